//! Where the squares of a board lie on the screen, and painting them.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::board::{Chessboard, Scroll};
use super::grid::{Grid, MARGINS, Needs};
use super::pile::{ChipSize, Painter, Point};
use crate::base::text;
use crate::board::{Board, Chip, Square, Stack};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};

/// Where a board and each of its squares are drawn.
#[derive(Clone, Debug, Default)]
pub(crate) struct Squares {
    grid: Grid,
    /// All the room that the board was given.
    area: Rect,
    /// The control and the headings.
    above: Rect,
    /// The labels and the squares.
    pub(crate) body: Rect,
    /// The lines of each row, or of rows that are gathered.
    strips: Vec<(Rect, Range<usize>)>,
    /// Sorted by square.
    squares: Vec<(Rect, Square)>,
}

impl Squares {
    /// Puts `grid` in the middle of `area`, under so many lines.
    pub(super) fn new(board: &Chessboard, grid: Grid, area: Rect, lines_above: usize) -> Self {
        let spare = usize::from(area.height).saturating_sub(lines_above + grid.height());
        let lines_above = lines_above + usize::from(spare >= 2 && board.has_heading());
        let (above, rest) =
            canvas::split_rows(canvas::below(area, spare.saturating_sub(1) / 2), lines_above);
        let body = canvas::split_rows(canvas::centred(rest, grid.width()), grid.height()).0;
        let (mut strips, mut squares, mut rest) = (Vec::new(), Vec::new(), body);
        for band in grid.bands.iter().take_while(|band| band.rows.start < board.diagram.rows.len())
        {
            let strip;
            (strip, rest) = canvas::split_rows(rest, band.height);
            strips.push((strip, band.rows.start..band.rows.end.min(board.diagram.rows.len())));
            if band.rows.len() == 1 {
                let elements = board.diagram.columns.iter().skip(grid.first_column);
                let on = |&element| Square { value: band.rows.start as u32, element };
                squares.extend(columns(&grid, strip).zip(elements.map(on)));
            }
        }
        squares.retain(|(area, _)| !area.is_empty());
        Self { grid, area, above, body, strips, squares }
    }

    pub(crate) fn at(&self, position: Position) -> Option<Square> {
        self.squares.iter().find(|(area, _)| area.contains(position)).map(|(_, square)| *square)
    }

    /// The lines of every row, if each is in sight and has lines of its own.
    pub(crate) fn lines_of_rows(&self) -> Option<Vec<Range<u16>>> {
        let lines = |(strip, rows): &(Rect, Range<usize>)| {
            (rows.len() == 1 && !strip.is_empty() && !self.grid.scrolls)
                .then(|| strip.top()..strip.bottom())
        };
        self.strips.iter().map(lines).collect()
    }

    /// Where the chip at `level` of a stack of `board` lies, if its square is in sight.
    pub(crate) fn place(&self, board: &Board, stack: &Stack, level: usize) -> Option<Point> {
        let (area, _) =
            self.squares[self.squares.binary_search_by_key(&stack.square, |(_, on)| *on).ok()?];
        let (stacks, Grid { size, chip_width, .. }) = (board.on(stack.square), &self.grid);
        let before = &stacks[..stacks.binary_search(stack).ok()?];
        let (right, down) = if *size == ChipSize::Flat {
            let per_line = self.grid.chips_per_line(area.width.into());
            let lines = before.iter().map(|other| other.pile.height().max(1).div_ceil(per_line));
            (1 + level % per_line * chip_width, (lines.sum::<usize>() + level / per_line) as isize)
        } else {
            let margin =
                (usize::from(area.width) + 1).saturating_sub(stacks.len() * (chip_width + 1)) / 2;
            (
                margin + before.len() * (chip_width + 1),
                area.height as isize - 1 + size.offset(level, 0).1,
            )
        };
        Some((area.x as isize + right as isize, area.y as isize + down))
    }

    /// How far the middle of a pile of so many chips lies from its foot.
    pub(crate) fn middle(&self, chips: usize) -> Point {
        (self.grid.chip_width as isize / 2, -(self.grid.size.height(chips.max(1)) as isize / 2))
    }

    /// The height of one chip.
    pub(crate) fn chip_height(&self) -> isize {
        self.grid.size.height(1) as isize
    }
}

/// The parts of a strip of the board that lie in each of its columns.
fn columns(grid: &Grid, strip: Rect) -> impl Iterator<Item = Rect> {
    grid.widths.iter().scan(canvas::indent(strip, grid.label + MARGINS - 1), |rest, &width| {
        let column;
        (column, *rest) = canvas::split_columns(*rest, width);
        Some(column)
    })
}

impl Chessboard {
    pub(crate) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, scroll: &mut Scroll) -> Squares {
        let [squares] = Self::lay_out(canvas.theme, [(self, area)], scroll);
        self.paint(canvas, &squares);
        self.paint_piles(canvas, &squares, |_| true);
        squares
    }

    /// Lays boards out alike, in areas of one size, so that their rows are level with each other.
    pub(crate) fn lay_out<const N: usize>(
        theme: &Theme,
        boards: [(&Self, Rect); N],
        scroll: &mut Scroll,
    ) -> [Squares; N] {
        let needs = Needs::of(theme, &boards.map(|(board, _)| board));
        let above = |(board, area): &(&Self, Rect)| board.lines_above(theme, *area);
        let above = boards.iter().map(above).max().unwrap_or(0);
        let room = boards.first().map_or(Rect::ZERO, |(_, area)| canvas::below(*area, above));
        let grid = needs.fit(room.width.into(), room.height.into(), scroll);
        boards.map(|(board, area)| Squares::new(board, grid.clone(), area, above))
    }

    /// The width with which its squares are `side` lines high and nothing is cut short.
    pub(crate) fn width(&self, theme: &Theme, side: usize) -> usize {
        Needs::of(theme, &[self]).width(side)
    }

    /// The height with which its squares are `side` lines high.
    pub(crate) fn height(&self, theme: &Theme, side: usize) -> usize {
        Needs::of(theme, &[self]).height(side).max(1) + 1 + usize::from(self.has_heading())
    }

    /// Paints all but the stacks.
    pub(crate) fn paint(&self, canvas: &mut Canvas<'_>, on: &Squares) {
        let theme = canvas.theme;
        self.paint_above(canvas, on);
        if self.diagram.rows.is_empty() {
            let words = theme.line("No trace values.", Role::Dim);
            let under = Rect { y: on.above.bottom(), height: 1, ..on.area }.intersection(on.area);
            return canvas.centre(under, 0, &words);
        }
        for (strip, rows) in &on.strips {
            let (label, rest) = canvas::split_columns(*strip, on.grid.label + MARGINS - 2);
            match rows.len() {
                1 => self.paint_label(canvas, label, rows.start),
                _ => self.paint_gathered(canvas, *strip, rest, rows),
            }
            // Without colours, nothing else shows where a light square ends.
            if theme.style(Role::LightSquare).bg.is_none() && rows.len() == 1 {
                for line in 0..rest.height.into() {
                    canvas.line(rest, line, &theme.line("│", Role::Border));
                    canvas.right(rest, line, &theme.line("│", Role::Border));
                }
            }
        }
        on.squares
            .iter()
            .for_each(|&(area, square)| self.paint_square(canvas, area, square, on.grid.size));
        if let (true, Some((_, first)), Some((_, last))) =
            (on.grid.scrolls, on.strips.first(), on.strips.last())
        {
            let range =
                format!("rows {}-{} of {}", first.start + 1, last.end, self.diagram.rows.len());
            let under = Rect { y: on.body.y, height: on.body.height, ..on.area };
            canvas.centre(under, on.grid.height() - 1, &theme.line(range, Role::Dim));
        }
    }

    /// Paints the stacks that `is_shown` accepts.
    pub(crate) fn paint_piles(
        &self,
        canvas: &mut Canvas<'_>,
        on: &Squares,
        is_shown: impl Fn(&Stack) -> bool,
    ) {
        let board = &self.diagram.board;
        for &(area, square) in &on.squares {
            let per_line = match on.grid.size {
                ChipSize::Flat => on.grid.chips_per_line(area.width.into()),
                _ => usize::MAX,
            };
            let is_in_sight = |&(_, y): &Point| y < area.bottom() as isize;
            for stack in board.on(square).iter().filter(|stack| is_shown(stack)) {
                let chips = board.chips(&stack.pile);
                let runs = (0..chips.len().max(1)).step_by(per_line);
                for (level, foot) in
                    runs.filter_map(|level| Some((level, on.place(board, stack, level)?)))
                {
                    if !is_in_sight(&foot) {
                        mark(canvas, area, (usize::MAX, usize::MAX), "⋮");
                        break;
                    }
                    let run = &chips[level..chips.len().min(level.saturating_add(per_line))];
                    self.paint_chips(canvas, on, area, foot, run);
                    // A flat stack begins at a bracket, so that two of them are not taken for one pile.
                    if on.grid.size == ChipSize::Flat
                        && !chips.is_empty()
                        && (foot.1 > area.y as isize || self.marks.cursor != Some(square))
                    {
                        mark(
                            canvas,
                            area,
                            (0, (foot.1 - area.y as isize) as usize),
                            if level > 0 { "›" } else { "[" },
                        );
                    }
                }
                if !on.place(board, stack, 0).as_ref().is_some_and(is_in_sight) {
                    break;
                }
            }
        }
    }

    /// Paints a pile of these chips anywhere within `clip`, in the size that they have on the board.
    pub(crate) fn paint_chips(
        &self,
        canvas: &mut Canvas<'_>,
        on: &Squares,
        clip: Rect,
        foot: Point,
        chips: &[Chip],
    ) {
        let (theme, Grid { size, chip_width, .. }) = (canvas.theme, &on.grid);
        let tiles: Vec<Span<'_>> =
            chips.iter().map(|&chip| theme.tile(chip, self.chip_marks(chip))).collect();
        Painter {
            buffer: canvas.buffer,
            clip,
            size: *size,
            width: *chip_width,
            is_ascii: theme.ascii,
        }
        .pile(foot, &tiles);
    }

    fn paint_above(&self, canvas: &mut Canvas<'_>, on: &Squares) {
        let (theme, grid) = (canvas.theme, &on.grid);
        let lines = usize::from(on.above.height).saturating_sub(self.has_heading().into());
        let (control, heading) = canvas::split_rows(on.above, lines.max(1));
        let tiles = self.control(theme, control.width);
        let spare = usize::from(control.width)
            .saturating_sub(tiles.iter().map(Line::width).max().unwrap_or(0));
        let control = canvas::indent(
            control,
            spare.min(usize::from(on.body.x - on.area.x) + grid.label + MARGINS - 1),
        );
        if !self.marks.is_blank {
            canvas.lines_cut(control, &tiles);
        }
        if !self.has_heading() || self.diagram.rows.is_empty() {
            return;
        }
        let heading = Rect { x: on.body.x, width: on.body.width, ..heading };
        let shown = grid.first_column
            ..self.diagram.columns.len().min(grid.first_column + grid.widths.len());
        for (area, column) in columns(grid, heading).zip(shown.clone()) {
            canvas.centre(area, 0, &theme.line(self.heading(column), Role::Title));
        }
        if shown.start > 0 {
            canvas.line(
                canvas::indent(heading, grid.label + MARGINS - 2),
                0,
                &theme.line("◂", Role::Dim),
            );
        }
        if shown.end < self.diagram.columns.len() {
            canvas.right(heading, 0, &theme.line("▸", Role::Dim));
        }
    }

    /// The name of a row, with what it stands for under it or after it.
    fn paint_label(&self, canvas: &mut Canvas<'_>, area: Rect, row: usize) {
        let lines = self.label(canvas.theme, row, area.width.saturating_sub(1), area.height.into());
        let top = usize::from(area.height).saturating_sub(lines.len()) / 2;
        let (pointer, area) = canvas::split_columns(area, 1);
        for (line, text) in lines.iter().enumerate() {
            // Names that are followed by their meanings begin in one column.
            if text.spans.len() > 1 {
                canvas.line(area, top + line, text)
            } else {
                canvas.right(area, top + line, text)
            }
        }
        if self.marks.lit_rows.contains(&row) {
            canvas.line(pointer, top, &Line::styled("▸", canvas.theme.style(Role::Changed)));
        }
    }

    fn label(&self, theme: &Theme, row: usize, width: u16, height: usize) -> Vec<Line<'static>> {
        let role = if self.marks.lit_rows.contains(&row) { Role::Trace } else { Role::Title };
        let mut name = theme.line(&self.diagram.rows[row], role);
        let meaning = self.meanings.get(row).filter(|meaning| !meaning.is_empty());
        if height <= 1 {
            name.extend(meaning.map(|meaning| theme.span(format!(" {meaning}"), Role::Text)));
            return vec![name];
        }
        let whole: Vec<Line<'_>> =
            [name].into_iter().chain(meaning.map(|text| theme.line(text, Role::Text))).collect();
        let mut lines = canvas::wrap_all(&whole, width);
        if lines.len() > height {
            lines.truncate(height);
            lines[height - 1].spans.iter_mut().for_each(|span| span.content.to_mut().push('…'));
        }
        lines
    }

    fn paint_gathered(
        &self,
        canvas: &mut Canvas<'_>,
        strip: Rect,
        squares: Rect,
        rows: &Range<usize>,
    ) {
        let (theme, names) = (canvas.theme, &self.diagram.rows);
        let counted = text::count(rows.len(), "empty row");
        let named = format!("{} to {}: empty", names[rows.start], names[rows.end - 1]);
        let listed = format!("{}: empty", names[rows.clone()].join(", "));
        let fitting = [listed, named, counted.clone()].map(|words| theme.line(words, Role::Dim));
        match fitting.iter().find(|line| line.width() <= squares.width.into()) {
            Some(line) => canvas.centre(squares, 0, line),
            None => canvas.right(strip, 0, &theme.line(counted, Role::Dim)),
        }
    }

    fn paint_square(&self, canvas: &mut Canvas<'_>, area: Rect, square: Square, size: ChipSize) {
        let (theme, board) = (canvas.theme, &self.diagram.board);
        let is_dark = (square.value as usize + square.element.index()).is_multiple_of(2);
        let faulty = self.marks.faulty.and_then(|chip| board.place(chip));
        let is_faulty = board
            .on(square)
            .iter()
            .any(|stack| stack.pile.places().any(|place| Some(place) == faulty));
        let is_cursor = self.marks.cursor == Some(square);
        let mut style = theme.style(if is_dark { Role::DarkSquare } else { Role::LightSquare });
        style = if is_faulty { style.patch(theme.style(Role::FaultySquare)) } else { style };
        style = if is_cursor { style.patch(theme.style(Role::SelectedSquare)) } else { style };
        let shade = if is_dark { theme.shade } else { ' ' };
        let ground = Line::styled(shade.to_string().repeat(area.width.into()), style);
        (0..area.height.into()).for_each(|line| canvas.line(area, line, &ground));
        let last = usize::MAX;
        if is_cursor && area.height > 2 && size != ChipSize::Flat {
            let corners = [((0, 0), "┏"), ((last, 0), "┓"), ((0, last), "┗"), ((last, last), "┛")];
            corners.into_iter().for_each(|(corner, symbol)| mark(canvas, area, corner, symbol));
        }
        if is_cursor {
            let line = if size == ChipSize::Flat { 0 } else { usize::from(area.height - 1) / 2 };
            mark(canvas, area, (0, line), "▸");
        }
        if self.marks.changed.contains(&square) {
            mark(canvas, area, (last, 0), "!");
        }
    }
}

/// Puts a symbol on a square. A place beyond the square is at its edge.
fn mark(canvas: &mut Canvas<'_>, square: Rect, (x, y): (usize, usize), symbol: &'static str) {
    let (x, y) = (x.min(usize::from(square.width) - 1), y.min(usize::from(square.height) - 1));
    canvas.line(
        canvas::indent(square, x),
        y,
        &Line::styled(symbol, Style::new().add_modifier(Modifier::BOLD)),
    );
}
