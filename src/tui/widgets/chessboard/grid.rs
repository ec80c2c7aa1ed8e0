//! Choosing the size of squares and chips.
//!
//! Squares are as large as the room allows, and shrink to one line. Then empty rows are gathered, then the stacks
//! lie flat, and only then does the board scroll.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::board::{Chessboard, Scroll};
use super::letters;
use super::pile::ChipSize;
use crate::board::{Square, Stack};
use crate::tui::widgets::canvas;
use crate::tui::widgets::theme::Theme;

/// The least width of a square: one chip, and a mark on each side of it.
const NARROWEST: usize = 5;
/// The width that low squares get if there is room.
const COMFORTABLE: usize = 7;
const LONGEST_HEADING: usize = 14;
const LONGEST_LABEL: usize = 40;
/// What a row takes beside its label and its squares: a pointer, and a wall on each side.
pub(super) const MARGINS: usize = 3;
/// The greatest height of squares between gathered rows.
const GATHERED_SIDE: usize = 3;

/// The measures of the part of a board that is drawn.
#[derive(Clone, Debug, Default)]
pub(super) struct Grid {
    /// The width of the labels of rows.
    pub(super) label: usize,
    pub(super) first_column: usize,
    /// The width of each column from the first that is drawn.
    pub(super) widths: Vec<usize>,
    pub(super) bands: Vec<Band>,
    pub(super) size: ChipSize,
    pub(super) chip_width: usize,
    /// Whether some rows are out of sight.
    pub(super) scrolls: bool,
}

/// One row of squares, or several empty rows gathered in one line.
#[derive(Clone, Debug)]
pub(super) struct Band {
    pub(super) rows: Range<usize>,
    pub(super) height: usize,
}

/// The most that any square of a row or of a column holds.
#[derive(Clone, Copy, Default)]
struct Load {
    stacks: usize,
    /// The height of a pile, in which the empty stack counts as one chip.
    chips: usize,
    /// Whether a mark keeps it from being gathered.
    is_marked: bool,
    /// Whether it is a row that gets no room of its own while it is empty.
    is_minor: bool,
    /// The height of the tallest pile that has another on the square above it.
    chips_under_pile: usize,
}

impl Load {
    fn is_spare(&self, gathers: bool) -> bool {
        (gathers || self.is_minor) && self.stacks == 0 && !self.is_marked
    }

    /// The lines that a row's piles take. Chips of one line have no edges, so a line is left between
    /// two piles, which would otherwise read as one.
    fn height(&self, size: ChipSize) -> usize {
        let apart = if size == ChipSize::Line { self.chips_under_pile + 1 } else { 0 };
        size.height(self.chips).max(apart)
    }
}

/// What some boards need of a grid that they share.
pub(super) struct Needs<'a> {
    boards: Vec<&'a Chessboard>,
    rows: Vec<Load>,
    columns: Vec<Load>,
    headings: Vec<usize>,
    /// The widest name of a row, and the widest meaning.
    name: usize,
    meaning: usize,
    /// The widest chip with its marks, in ordinary letters and in the dots of large ones.
    tile: usize,
    dots: usize,
    is_ascii: bool,
}

impl Grid {
    pub(super) fn width(&self) -> usize {
        self.label + MARGINS + self.widths.iter().sum::<usize>()
    }

    pub(super) fn height(&self) -> usize {
        height(&self.bands) + usize::from(self.scrolls)
    }

    /// How many chips of a flat stack fit on one line of a square.
    pub(super) fn chips_per_line(&self, width: usize) -> usize {
        (width.saturating_sub(2) / self.chip_width.max(1)).max(1)
    }
}

fn height(bands: &[Band]) -> usize {
    bands.iter().map(|band| band.height).sum()
}

/// The stacks of a board square by square, each with its row and the place of its column.
fn occupied(board: &Chessboard) -> impl Iterator<Item = (usize, usize, &[Stack])> {
    board.diagram.board.stacks().chunk_by(|a, b| a.square == b.square).filter_map(|stacks| {
        let square = stacks[0].square;
        let column = board.diagram.columns.iter().position(|&element| element == square.element)?;
        Some((square.value as usize, column, stacks))
            .filter(|(row, ..)| *row < board.diagram.rows.len())
    })
}

impl<'a> Needs<'a> {
    pub(super) fn of(theme: &Theme, boards: &[&'a Chessboard]) -> Self {
        let most = |measure: &dyn Fn(&Chessboard) -> Option<usize>| {
            boards.iter().filter_map(|board| measure(board)).max().unwrap_or(0)
        };
        let widest = |texts: &[String]| texts.iter().map(|text| theme.safe(text).width()).max();
        let tiles = |board: &Chessboard, measure: fn(&str) -> usize| {
            let control = board.diagram.board.control().iter();
            control.map(|&chip| measure(&theme.tile(chip, board.chip_marks(chip)).content)).max()
        };
        let heading = |column: usize| {
            let is_there =
                |board: &Chessboard| board.has_heading() && column < board.diagram.columns.len();
            most(&|board| is_there(board).then(|| theme.safe(&board.heading(column)).width()))
                .min(LONGEST_HEADING)
        };
        let columns = most(&|board| Some(board.diagram.columns.len()));
        let mut needs = Self {
            boards: boards.to_vec(),
            rows: vec![Load::default(); most(&|board| Some(board.diagram.rows.len()))],
            columns: vec![Load::default(); columns],
            headings: (0..columns).map(heading).collect(),
            name: most(&|board| widest(&board.diagram.rows)).min(LONGEST_LABEL),
            meaning: most(&|board| widest(&board.meanings)).min(LONGEST_LABEL),
            tile: most(&|board| tiles(board, str::width)).max(3),
            dots: most(&|board| tiles(board, letters::width)).max(letters::width("ε")),
            is_ascii: theme.ascii,
        };
        boards.iter().for_each(|board| needs.add(board));
        needs
    }

    fn add(&mut self, board: &Chessboard) {
        for (row, column, stacks) in occupied(board) {
            let chips = stacks.iter().map(|stack| stack.pile.height()).fold(1, usize::max);
            for load in [&mut self.rows[row], &mut self.columns[column]] {
                (load.stacks, load.chips) = (load.stacks.max(stacks.len()), load.chips.max(chips));
            }
            let above =
                row.checked_sub(1).map(|above| Square { value: above as u32, ..stacks[0].square });
            if above.is_some_and(|above| !board.diagram.board.on(above).is_empty()) {
                self.rows[row].chips_under_pile = self.rows[row].chips_under_pile.max(chips);
            }
        }
        board.minor_rows().for_each(|row| self.rows[row].is_minor = true);
        let squares = board.marks.changed.iter().chain(&board.marks.cursor);
        for row in
            squares.map(|square| square.value as usize).chain(board.marks.lit_rows.iter().copied())
        {
            self.rows.get_mut(row).into_iter().for_each(|load| load.is_marked = true);
        }
    }

    pub(super) fn width(&self, side: usize) -> usize {
        self.name.max(self.meaning / 2)
            + MARGINS
            + self.widths(ChipSize::Line, side + 1).iter().sum::<usize>()
    }

    pub(super) fn height(&self, side: usize) -> usize {
        height(&self.bands(false, |row| self.rows[row].height(ChipSize::Line).max(side)))
    }

    /// The best grid that fits. It brings `scroll` within the board, and the cursor into view.
    pub(super) fn fit(&self, width: usize, height: usize, scroll: &mut Scroll) -> Grid {
        let is_zoomed = self.boards.iter().any(|board| board.is_zoomed);
        let tallest = height / self.rows.iter().filter(|load| !load.is_spare(false)).count().max(1);
        let largest = |size: ChipSize, sides: Range<usize>, gathers: bool| {
            sides
                .rev()
                .find_map(|side| Some((side, self.upright(size, side, gathers, (width, height))?)))
        };
        let large = ChipSize::Large(if self.is_ascii { 2 } else { 1 });
        let upright =
            largest(large, large.height(1)..if is_zoomed { tallest + 1 } else { 0 }, false)
                .or_else(|| largest(ChipSize::Line, 1..tallest + 1, false))
                .map(|(side, grid)| self.with_larger_chips(grid, side, is_zoomed, (width, height)))
                .or_else(|| Some(largest(ChipSize::Line, 1..GATHERED_SIDE + 1, true)?.1));
        let mut grid = match upright {
            Some(grid) => {
                *scroll = Scroll::default();
                grid
            }
            None => self.compact((width, height), scroll),
        };
        // Labels get what the squares leave.
        let is_low = grid.bands.iter().any(|band| band.height == 1 && band.rows.len() == 1);
        let label = if is_low && self.meaning > 0 {
            self.name + 1 + self.meaning
        } else {
            self.name.max(self.meaning)
        };
        grid.label = label.min(grid.label + width.saturating_sub(grid.width()));
        grid
    }

    /// Room is kept for a few chips on a pile, so that their size seldom changes from one node to the next.
    fn with_larger_chips(
        &self,
        grid: Grid,
        side: usize,
        is_zoomed: bool,
        room: (usize, usize),
    ) -> Grid {
        let tallest = self.rows.iter().map(|load| load.chips).fold(1, usize::max);
        // Letters of an odd scale need half blocks.
        let scales = (1..=4).rev().filter(|scale| !self.is_ascii || scale % 2 == 0);
        let large = scales.map(|scale| {
            (ChipSize::Large(scale), if is_zoomed { 1 } else { 2 + usize::from(scale > 1) })
        });
        let sizes = large.chain((grid.size == ChipSize::Line).then_some((ChipSize::Block, 2)));
        let mut fitting = sizes.filter(|&(size, kept)| size.height(tallest.max(kept)) <= side);
        fitting.find_map(|(size, _)| self.upright(size, side, false, room)).unwrap_or(grid)
    }

    fn least_label(&self, width: usize) -> usize {
        self.name.min(width / 3).max(self.meaning.min(width / 4))
    }

    fn widths(&self, size: ChipSize, side: usize) -> Vec<usize> {
        let chip = size.widths(self.tile, self.dots).start;
        let width = |(load, &heading): (&Load, &usize)| {
            let held = if size == ChipSize::Flat {
                load.chips * chip + 2
            } else {
                load.stacks * (chip + 1) + 1
            };
            // A character is about twice as high as it is wide.
            held.max((2 * side).saturating_sub(1)).max(heading).max(NARROWEST)
        };
        self.columns.iter().zip(&self.headings).map(width).collect()
    }

    /// The grid with upright piles and squares at least `side` lines high, if it fits.
    fn upright(
        &self,
        size: ChipSize,
        side: usize,
        gathers: bool,
        room: (usize, usize),
    ) -> Option<Grid> {
        let (label, mut widths) = (self.least_label(room.0), self.widths(size, side));
        let squares = room
            .0
            .checked_sub(label + MARGINS)
            .filter(|&squares| widths.iter().sum::<usize>() <= squares)?;
        let bands = self.bands(gathers, |row| self.rows[row].height(size).max(side));
        let widest = widths.iter().copied().fold(0, usize::max);
        let even = widest.max(COMFORTABLE.max(2 * side + 1).min(squares / widths.len().max(1)));
        if even * widths.len() <= squares && even <= (3 * side + 4).max(2 * COMFORTABLE) {
            widths.fill(even);
        }
        let wanted = size.widths(self.tile, self.dots);
        let shares = self
            .columns
            .iter()
            .zip(&widths)
            .map(|(load, width)| (width - 1) / load.stacks.max(1) - 1);
        let chip_width =
            shares.fold((side + 2).max(wanted.end * (side / 5).min(1)).min(wanted.end), usize::min);
        // An odd width has a middle for the letter.
        let chip_width = (chip_width - (chip_width + 1) % 2).max(wanted.start);
        (height(&bands) <= room.1).then_some(Grid {
            label,
            widths,
            bands,
            size,
            chip_width,
            ..Grid::default()
        })
    }

    fn bands(&self, gathers: bool, height: impl Fn(usize) -> usize) -> Vec<Band> {
        let is_spare = |load: &Load| load.is_spare(gathers);
        let mut next = 0;
        let band = |run: &[Load]| {
            let rows = next..next + run.len();
            next = rows.end;
            Band {
                height: if run.len() > 1 || run[0].is_spare(false) {
                    1
                } else {
                    height(rows.start)
                },
                rows,
            }
        };
        self.rows.chunk_by(|a, b| is_spare(a) && is_spare(b)).map(band).collect()
    }

    /// The form that fits any room: stacks lie flat, one under another, and the board scrolls.
    fn compact(&self, room: (usize, usize), scroll: &mut Scroll) -> Grid {
        let mut grid =
            Grid { label: self.least_label(room.0), chip_width: self.tile, ..Grid::default() };
        self.choose_columns(&mut grid, room.0, scroll);
        let mut lines = vec![1; self.rows.len()];
        for (row, column, stacks) in self.boards.iter().flat_map(|board| occupied(board)) {
            let Some(&width) =
                column.checked_sub(grid.first_column).and_then(|at| grid.widths.get(at))
            else {
                continue;
            };
            let of_stack =
                |stack: &Stack| stack.pile.height().max(1).div_ceil(grid.chips_per_line(width));
            lines[row] = lines[row].max(stacks.iter().map(of_stack).sum());
        }
        grid.bands =
            self.bands(lines.iter().sum::<usize>() > room.1, |row| lines[row].min(room.1.max(1)));
        if height(&grid.bands) > room.1 {
            // If it has to scroll anyway, low piles may as well stand.
            let is_low = self.rows.iter().all(|load| load.chips <= room.1 / 3);
            grid = self
                .upright(ChipSize::Line, 1, true, (room.0, usize::MAX))
                .filter(|_| is_low)
                .unwrap_or(grid);
            // The last line says which rows these are.
            grid.scrolls = room.1 > 1;
            self.choose_rows(&mut grid, room.1 - usize::from(room.1 > 1), scroll);
        } else {
            scroll.row = 0;
        }
        grid
    }

    /// Takes the columns that can fit, and narrows the widest until they do.
    fn choose_columns(&self, grid: &mut Grid, width: usize, scroll: &mut Scroll) {
        let room = width.saturating_sub(grid.width());
        let least = self.tile + 2;
        let count = (room / least).clamp(1, self.columns.len().max(1));
        scroll.column = scroll.column.min(self.columns.len().saturating_sub(count));
        let cursor = |board: &&Chessboard| {
            let element = board.marks.cursor?.element;
            board.diagram.columns.iter().position(|&column| column == element)
        };
        if let Some(column) = self.boards.iter().find_map(cursor) {
            scroll.column = canvas::keep_in_view(scroll.column, column, count);
        }
        let wanted = self.widths(ChipSize::Flat, 1).into_iter().skip(scroll.column).take(count);
        let wanted: Vec<usize> = wanted.collect();
        let fits =
            |&most: &usize| wanted.iter().map(|&width| width.min(most)).sum::<usize>() <= room;
        let most = (least..=room).rfind(fits).unwrap_or(least);
        (grid.first_column, grid.widths) =
            (scroll.column, wanted.iter().map(|&width| width.min(most)).collect());
    }

    /// Keeps the bands of one page.
    fn choose_rows(&self, grid: &mut Grid, room: usize, scroll: &mut Scroll) {
        let bands = &mut grid.bands;
        bands.iter_mut().for_each(|band| band.height = band.height.min(room));
        let band_of =
            |row: usize| bands.partition_point(|band| band.rows.end <= row).min(bands.len() - 1);
        // The first row of the page that ends with `row`.
        let page_to = |row: usize| {
            let mut used = 0;
            let fitting = bands[..=band_of(row)].iter().rev().take_while(|band| {
                used += band.height;
                used <= room
            });
            fitting.last().map_or(row, |band| band.rows.start)
        };
        scroll.row = scroll.row.min(page_to(self.rows.len() - 1));
        if let Some(row) =
            self.boards.iter().find_map(|board| Some(board.marks.cursor?.value as usize))
        {
            scroll.row = scroll.row.max(page_to(row)).min(row);
        }
        let (first, mut used) = (band_of(scroll.row), 0);
        bands.drain(..first);
        bands.retain(|band| {
            used += band.height;
            used <= room
        });
    }
}
