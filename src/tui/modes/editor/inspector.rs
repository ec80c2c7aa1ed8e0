//! The board with a cursor on it: the trace of the cursor's row is highlighted in the proof, and
//! what can be done at its square is listed with the result.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{board_moves, editing, moving, offers, panes, pointing};
use crate::base::Refusal;
use crate::board::Square;
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::{self, Context};
use crate::tui::state::mode::{Mode, Pointer, Typed};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::Role;
use crate::tui::widgets::view::Pick;

pub(crate) struct Inspector {
    cursor: Square,
    is_zoomed: bool,
    /// The commands that were listed last, each with the lines that it took.
    listed: Vec<(Rect, String)>,
}

/// The height of that list, with its frame, where it has no pane to take over.
const LIST: usize = 5;

pub(super) fn open(cx: &mut Context) -> Reply {
    let doc = cx.doc()?;
    let lit = doc.view.trail.0.get(&doc.node().key()).and_then(|lit| lit.rows.first());
    open_at(cx, Square::zero(lit.map_or(0, |&row| row as u32)))
}

pub(super) fn open_at(cx: &mut Context, cursor: Square) -> Reply {
    let mut inspector =
        Inspector { cursor, is_zoomed: cx.doc()?.panes.board.height < 7, listed: Vec::new() };
    inspector.shift(cx, 0, 0)?;
    cx.open(inspector);
    Ok(())
}

impl Inspector {
    fn shift(&mut self, cx: &mut Context, down: isize, right: isize) -> Reply {
        let doc = cx.doc_mut()?;
        let system = doc.session.proof().system();
        let (rows, columns) = (system.rows(doc.node().annotated()).len(), system.columns());
        require(rows > 0, "this sequent has no trace values, so its board has no squares")?;
        let row = (self.cursor.value as usize).saturating_add_signed(down).min(rows - 1);
        let column =
            columns.iter().position(|&element| element == self.cursor.element).unwrap_or(0);
        let element = columns.get(column.saturating_add_signed(right)).copied();
        self.cursor = Square { value: row as u32, element: element.unwrap_or(self.cursor.element) };
        doc.panes.pick(&doc.session, &mut doc.view, Some(Pick::Row(row)));
        Ok(())
    }

    /// Selects another node, and keeps the cursor on the trace if that gets there.
    fn travel(&mut self, cx: &mut Context, lines: isize) -> Reply {
        moving::vertically(cx, lines)?;
        let doc = cx.doc()?;
        let lit = doc.view.trail.0.get(&doc.node().key()).and_then(|lit| lit.rows.first());
        self.cursor.value = lit.map_or(0, |&row| row as u32);
        Ok(())
    }

    fn pop(&self, cx: &mut Context) -> Reply {
        run(cx, board_moves::pop(cx.doc()?.node(), self.cursor))
    }

    fn weak(&self, cx: &mut Context) -> Reply {
        let node = cx.doc()?.node();
        let stacks = node.board().on(self.cursor);
        require(!stacks.is_empty(), "this square has no stack to drop")?;
        run(cx, board_moves::weak(node, stacks))
    }

    /// Resets the covered chip of this square, or else offers all that can be reset.
    fn reset(&self, cx: &mut Context) -> Reply {
        match board_moves::resettable(cx.doc()?.node(), self.cursor).as_slice() {
            [chip] => editing::run(cx, &format!("reset {chip}")),
            _ => offers::reset(cx),
        }
    }

    /// Lists what can be done at the cursor, each with the board that it gives.
    fn draw_list(&mut self, cx: &Context, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, Ok(doc)) = (canvas.theme, cx.doc()) else { return };
        let commands = board_moves::at(doc.node(), self.cursor);
        canvas.clear(area);
        let mut rest = canvas::padded(canvas.pane_in(area, "At this square", Role::Key));
        if commands.is_empty() {
            canvas.line(rest, 0, &theme.line("No Pop, Reset or Weak applies.", Role::Dim));
        }
        let each = (usize::from(rest.height) / commands.len().max(1)).max(1);
        if commands.len() > rest.height.into() {
            canvas.footer(area, &format!("{} more", commands.len() - usize::from(rest.height)));
        }
        for (command, number) in commands.into_iter().zip(1..=9) {
            let mut line = Line::from(vec![
                theme.span(format!("{number} "), Role::Key),
                theme.span(&command, Role::Structural),
                theme.span(" gives ", Role::Dim),
            ]);
            line.extend(board_moves::result(theme, doc.node(), &command).unwrap_or_default());
            let place;
            (place, rest) =
                canvas::split_rows(rest, canvas::wrap(&line, rest.width).len().min(each));
            canvas.text_cut(place, &[line]);
            self.listed.push((place, command));
        }
    }
}

/// Runs a Pop or a Weak, if the system has it.
fn run(cx: &mut Context, command: Option<String>) -> Reply {
    let Some(command) = command else {
        let name = cx.doc()?.session.proof().system().name();
        return Err(Refusal::new(format!(
            "`{name}` has bookkeeping rules of its own, in the menu of rules"
        )));
    };
    editing::run(cx, &command)
}

type A = Action<Inspector>;

impl Mode for Inspector {
    const NAME: &'static str = "board";
    const ACTIONS: &'static [A] = &[
        A::new(
            "close",
            "esc b q enter",
            "Back to the proof. The trace stays highlighted.",
            context::close,
        )
        .bar("back"),
        A::new("down", "down j", "The row below.", |m, d| m.shift(d, 1, 0)),
        A::new("up", "up k", "The row above.", |m, d| m.shift(d, -1, 0)),
        A::new("left", "left h", "The column to the left.", |m, d| m.shift(d, 0, -1)),
        A::new("right", "right l", "The column to the right.", |m, d| m.shift(d, 0, 1)),
        A::new("page-down", "pagedown", "Ten rows down.", |m, d| m.shift(d, 10, 0)),
        A::new("page-up", "pageup", "Ten rows up.", |m, d| m.shift(d, -10, 0)),
        A::new("pop", "p", "Pop on this row alone.", |m, d| m.pop(d)).bar("pop"),
        A::new("weak", "x W delete", "Weak: drop the stacks of this square.", |m, d| m.weak(d))
            .bar("drop"),
        A::new("reset", "r", "Reset a covered chip, of this square if it has one.", |m, d| {
            m.reset(d)
        })
        .bar("reset"),
        A::new("zoom", "z", "Give the board the whole screen, or give it back.", |m, _| {
            m.is_zoomed ^= true;
            Ok(())
        })
        .bar("zoom"),
        A::new("next", "J ]", "The board of the next node.", |m, d| m.travel(d, 1))
            .bar("next node"),
        A::new("previous", "K [", "The board of the node before.", |m, d| m.travel(d, -1)),
        A::new("undo", "u", "Take the last step back.", |_, d| editing::undo(d)).bar("undo"),
    ];

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        self.listed.clear();
        let (board, under) =
            canvas::split_rows(area, usize::from(area.height).saturating_sub(LIST));
        let list = match &mut cx.doc {
            Some(doc) if self.is_zoomed => {
                panes::draw_zoomed(doc, canvas, board, self.cursor);
                under
            }
            _ => {
                panes::draw(cx, canvas, area, Some(self.cursor));
                cx.doc().map_or(Rect::ZERO, |doc| doc.panes.remarks)
            }
        };
        self.draw_list(cx, canvas, list);
    }

    fn typed(&mut self, cx: &mut Context, typed: Typed<'_>) -> Option<Reply> {
        let Typed::Key(key) = typed else { return None };
        let index = (key.character()?.to_digit(10)? as usize).checked_sub(1)?;
        let command = board_moves::at(cx.doc().ok()?.node(), self.cursor).into_iter().nth(index)?;
        Some(editing::run(cx, &command))
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        super::commands::run(cx, line)
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        let is_clicked = |place: &Rect| matches!(pointer, Pointer::Click(at) if place.contains(at));
        if let Some((_, command)) = self.listed.iter().find(|(place, _)| is_clicked(place)) {
            return editing::run(cx, command);
        }
        match pointer {
            Pointer::Wheel(_, notches) => self.shift(cx, notches, 0),
            Pointer::Click(at) => match cx.doc()?.panes.squares.at(at) {
                Some(square) => {
                    self.cursor = square;
                    self.shift(cx, 0, 0)
                }
                None if self.is_zoomed => Ok(()),
                None => context::close(self, cx).and_then(|()| pointing::point(cx, pointer)),
            },
        }
    }
}
