//! What is drawn: a board, its marks, and what its rows stand for.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::board::{Chip, Square};
use crate::calculus::Shown;
use crate::explain::{self, Diagram};
use crate::proof::Node;
use crate::tui::widgets::theme::{ChipMarks, Role, Theme};

/// What to point out on a board. Which chips are covered is read off the board itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    pub(crate) new: Vec<Chip>,
    pub(crate) invariant: Vec<Chip>,
    /// The chip at which a cycle goes wrong.
    pub(crate) faulty: Option<Chip>,
    pub(crate) changed: Vec<Square>,
    pub(crate) lit_rows: Vec<usize>,
    pub(crate) cursor: Option<Square>,
    /// Whether covered chips go unmarked, because a question asks for them.
    pub(crate) hides_covered: bool,
    /// Whether it only shows the squares to which stacks will come, and so has no control yet.
    pub(crate) is_blank: bool,
}

impl Marks {
    /// The chips that are new at a node, and its invariant if it is a bud.
    pub(crate) fn at(node: Node<'_>) -> Self {
        let new = node.parent().map(|parent| node.board().born_since(parent.board()));
        let invariant = node.invariant().unwrap_or_default().to_vec();
        Self { new: new.unwrap_or_default().to_vec(), invariant, ..Self::default() }
    }
}

/// The first row and column that are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scroll {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

impl Scroll {
    /// Drawing brings it back within the board.
    pub(crate) fn shift(&mut self, rows: isize, columns: isize) {
        self.row = self.row.saturating_add_signed(rows);
        self.column = self.column.saturating_add_signed(columns);
    }
}

/// A board with all that is needed to draw it.
#[derive(Clone)]
pub(crate) struct Chessboard {
    pub(crate) diagram: Diagram,
    pub(crate) marks: Marks,
    /// What each row stands for, where its name does not say.
    pub(super) meanings: Vec<String>,
    /// Sorted.
    covered: Vec<Chip>,
    /// Whether letters are drawn large wherever they can be.
    pub(crate) is_zoomed: bool,
    /// Whether empty rows of little interest are gathered even if there is room for them.
    pub(crate) gathers_minor_rows: bool,
}

impl Chessboard {
    pub(crate) fn new(diagram: Diagram, marks: Marks) -> Self {
        let mut covered = diagram.board.covered();
        covered.sort_unstable();
        Self {
            diagram,
            marks,
            meanings: Vec::new(),
            covered,
            is_zoomed: false,
            gathers_minor_rows: false,
        }
    }

    /// The same board, with rows that say what they stand for in `shown`, the sequent of `node`.
    pub(crate) fn explained_by(self, node: Node<'_>, shown: &Shown) -> Self {
        Self { meanings: explain::row_meanings(node, shown), ..self }
    }

    /// The rows of numerals, on which no trace descends for ever. On a board of many rows, also those of
    /// compound terms, and all of them once some row has a stack.
    pub(super) fn minor_rows(&self) -> impl Iterator<Item = usize> + '_ {
        const MANY: usize = 5;
        let Diagram { rows, board, .. } = &self.diagram;
        let is_minor = move |name: &str| {
            let is_compound = name.contains([' ', '(']) && !name.contains(':');
            name.parse::<u64>().is_ok()
                || rows.len() >= MANY && (is_compound || !board.stacks().is_empty())
        };
        (0..rows.len()).filter(move |&row| self.gathers_minor_rows && is_minor(&rows[row]))
    }

    /// What the marks on it mean. A changed square is called `changed`.
    pub(crate) fn legend(&self, changed: &str) -> Vec<String> {
        let marks = &self.marks;
        let meanings = [
            (marks.faulty.is_some(), "✗ at fault".to_owned()),
            (!marks.hides_covered && !self.covered.is_empty(), "( ) covered".to_owned()),
            (!marks.invariant.is_empty(), "* invariant".to_owned()),
            (!marks.changed.is_empty(), format!("! {changed}")),
            (!marks.new.is_empty(), "+ new".to_owned()),
        ];
        meanings.into_iter().filter_map(|(is_used, text)| is_used.then_some(text)).collect()
    }

    pub(super) fn chip_marks(&self, chip: Chip) -> ChipMarks {
        ChipMarks {
            covered: !self.marks.hides_covered && self.covered.binary_search(&chip).is_ok(),
            new: self.marks.new.contains(&chip),
            invariant: self.marks.invariant.contains(&chip),
            faulty: self.marks.faulty == Some(chip),
        }
    }

    pub(super) fn control(&self, theme: &Theme, width: u16) -> Vec<Line<'static>> {
        let control = self.diagram.board.control();
        let tile = |&chip: &Chip| theme.tile(chip, self.chip_marks(chip));
        let empty = control.is_empty().then(|| theme.span("ε", Role::Dim));
        let tiles: Vec<Span<'_>> = control.iter().map(tile).chain(empty).collect();
        let mut lines = vec![theme.line("control ", Role::Dim)];
        let is_spaced =
            tiles.iter().map(|tile| tile.width() + 1).sum::<usize>() + 7 <= width.into();
        for (place, tile) in tiles.into_iter().enumerate() {
            match lines.last_mut() {
                Some(line) if line.width() + tile.width() <= width.into() => {
                    line.extend((is_spaced && place > 0).then(|| Span::raw(" ")));
                    line.push_span(tile);
                }
                _ => lines.push(tile.into()),
            }
        }
        lines
    }

    /// The lines of the control and the headings of the columns.
    pub(super) fn lines_above(&self, theme: &Theme, area: Rect) -> usize {
        let control = self.control(theme, area.width).len().min(1 + usize::from(area.height) / 4);
        control + usize::from(self.has_heading())
    }

    /// A system with annotations of its own has one column, which needs no name.
    pub(super) fn has_heading(&self) -> bool {
        self.diagram.columns.len() > 1
    }

    pub(super) fn heading(&self, column: usize) -> String {
        let (algebra, element) = (&self.diagram.algebra, self.diagram.columns[column]);
        format!("{}{}", algebra.name(element), if element == algebra.alpha() { " = α" } else { "" })
    }
}
