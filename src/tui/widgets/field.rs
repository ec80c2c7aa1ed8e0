//! Text that is being typed. This is the one file that knows `tui-textarea`.

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
use tui_textarea::{CursorMove, TextArea};
use unicode_width::UnicodeWidthStr;

use super::canvas::{self, Canvas, cells};
use super::key::{ALT, CTRL, Key, KeyCode, KeyModifiers, Typed};
use super::theme::Role;
use crate::session::files::clean;

/// Stands for a line break in a single line. A pasted goal needs its breaks, since they end comments.
pub(crate) const BREAK: &str = "↵";

/// One line of text, or several, with a cursor.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    text: TextArea<'static>,
    has_lines: bool,
    /// The first line and the first cell that are drawn.
    scroll: (usize, usize),
    drawn: Rect,
}

impl Field {
    /// A single line, with the cursor at its end.
    pub(crate) fn line(text: &str) -> Self {
        let mut field = Self { has_lines: false, ..Self::area("") };
        field.text.insert_str(text.replace('\r', "").replace('\n', BREAK));
        field
    }

    /// A text area, with the cursor at its start.
    pub(crate) fn area(text: &str) -> Self {
        let mut text = TextArea::from(text.lines());
        text.set_max_histories(10_000);
        Self { text, has_lines: true, scroll: (0, 0), drawn: Rect::ZERO }
    }

    pub(crate) fn text(&self) -> String {
        let text = self.text.lines().join("\n");
        if self.has_lines { text } else { text.replace(BREAK, "\n") }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The first line that was drawn, and how many there are in all.
    pub(crate) fn lines(&self) -> (usize, usize) {
        (self.scroll.0, self.text.lines().len())
    }

    /// Puts the cursor before a character of a line, both counted from 0.
    pub(crate) fn jump(&mut self, line: usize, column: usize) {
        self.text.move_cursor(CursorMove::Jump(cells(line), cells(column)));
    }

    /// Moves the cursor up or down.
    pub(crate) fn advance(&mut self, lines: isize) {
        let way = if lines < 0 { CursorMove::Up } else { CursorMove::Down };
        (0..lines.unsigned_abs()).for_each(|_| self.text.move_cursor(way));
    }

    pub(crate) fn undo(&mut self) {
        self.text.undo();
    }

    pub(crate) fn redo(&mut self) {
        self.text.redo();
    }

    pub(crate) fn click(&mut self, at: Position) {
        if self.drawn.contains(at) {
            let (x, y) = (usize::from(at.x - self.drawn.x), usize::from(at.y - self.drawn.y));
            self.jump(self.scroll.0 + y, self.scroll.1 + x);
        }
    }

    /// Edits the text, and says whether the input was meant for it. A pasted newline is never Enter.
    pub(crate) fn take(&mut self, typed: Typed<'_>) -> bool {
        match typed {
            Typed::Key(key) => return self.press(key),
            Typed::Paste(text) => {
                let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\t', "    ");
                let text = clean(&text);
                match self.has_lines {
                    true => self.text.insert_str(text),
                    false => self.text.insert_str(text.trim_end_matches('\n').replace('\n', BREAK)),
                }
            }
        };
        true
    }

    fn press(&mut self, key: Key) -> bool {
        const NONE: KeyModifiers = KeyModifiers::NONE;
        let (text, page) = (&mut self.text, self.drawn.height.max(1) as isize);
        match (key.code, key.held) {
            (KeyCode::Char(c), NONE) if !c.is_control() => text.insert_char(c),
            (KeyCode::Backspace, NONE) => _ = text.delete_char(),
            (KeyCode::Delete, NONE) | (KeyCode::Char('d'), CTRL) => _ = text.delete_next_char(),
            (KeyCode::Backspace, CTRL | ALT) | (KeyCode::Char('w'), CTRL) => _ = text.delete_word(),
            (KeyCode::Delete, CTRL | ALT) | (KeyCode::Char('d'), ALT) => {
                _ = text.delete_next_word()
            }
            (KeyCode::Char('u'), CTRL) => _ = text.delete_line_by_head(),
            (KeyCode::Char('k'), CTRL) => _ = text.delete_line_by_end(),
            (KeyCode::Char('y'), CTRL) => _ = text.paste(),
            (KeyCode::Left, NONE) | (KeyCode::Char('b'), CTRL) => {
                text.move_cursor(CursorMove::Back)
            }
            (KeyCode::Right, NONE) | (KeyCode::Char('f'), CTRL) => {
                text.move_cursor(CursorMove::Forward)
            }
            (KeyCode::Left, CTRL | ALT) | (KeyCode::Char('b'), ALT) => {
                text.move_cursor(CursorMove::WordBack)
            }
            (KeyCode::Right, CTRL | ALT) | (KeyCode::Char('f'), ALT) => {
                text.move_cursor(CursorMove::WordForward)
            }
            (KeyCode::Home, NONE) | (KeyCode::Char('a'), CTRL) => {
                text.move_cursor(CursorMove::Head)
            }
            (KeyCode::End, NONE) | (KeyCode::Char('e'), CTRL) => text.move_cursor(CursorMove::End),
            _ if !self.has_lines => return false,
            (KeyCode::Home, CTRL) => text.move_cursor(CursorMove::Top),
            (KeyCode::End, CTRL) => text.move_cursor(CursorMove::Bottom),
            (KeyCode::Tab, NONE) => _ = text.insert_str("    "),
            (KeyCode::Enter, NONE) => {
                let (line, column) = text.cursor();
                let indent = text.lines()[line].chars().take(column).take_while(|&c| c == ' ');
                text.insert_str(format!("\n{}", indent.collect::<String>()));
            }
            (KeyCode::Up, NONE) => self.advance(-1),
            (KeyCode::Down, NONE) => self.advance(1),
            (KeyCode::PageUp, NONE) => self.advance(-page),
            (KeyCode::PageDown, NONE) => self.advance(page),
            _ => return false,
        }
        true
    }

    /// Draws the text around the cursor. `fault` is a line and a character in it to point out.
    pub(crate) fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        fault: Option<(usize, usize)>,
    ) {
        self.drawn = area;
        if area.is_empty() {
            return;
        }
        let (theme, (line, column), lines) = (canvas.theme, self.text.cursor(), self.text.lines());
        let before = |line: usize, column: usize| {
            theme.safe(&lines[line].chars().take(column).collect::<String>()).width()
        };
        let (x, width) = (before(line, column), usize::from(area.width));
        // One cell is left for the ellipsis of a line that runs on.
        let left = if x + 1 < width {
            0
        } else {
            canvas::keep_in_view(self.scroll.1, x, (width - 1).max(1))
        };
        self.scroll = (canvas::keep_in_view(self.scroll.0, line, area.height.into()), left);
        for (row, text) in lines.iter().skip(self.scroll.0).take(area.height.into()).enumerate() {
            let text: String = text.chars().take(left + 2 * width).collect();
            let whole: Line<'static> = theme.line(text, Role::Text);
            canvas.line(area, row, &canvas::without_first(&whole, left));
        }
        if let Some((line, column)) =
            fault.filter(|(line, _)| (self.scroll.0..lines.len()).contains(line))
        {
            let place = canvas::row(area, line - self.scroll.0);
            let place =
                canvas::indent(place, before(line, column).checked_sub(left).unwrap_or(width));
            let style = theme.style(Role::Bad).add_modifier(ratatui::style::Modifier::UNDERLINED);
            canvas.fill(canvas::split_columns(place, 1).0, style);
        }
        let (x, y) = (cells(x.saturating_sub(left)), cells(line - self.scroll.0));
        canvas.cursor = Some(Position::new(area.x + x, area.y + y));
    }
}
