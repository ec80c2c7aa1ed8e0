//! Styles, and the spans of text, chips and sequents that are drawn in them.

mod ascii;
mod depth;
mod file;

use std::borrow::Cow;

use ratatui::buffer::Buffer;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

pub(crate) use ascii::spell;
pub(crate) use depth::Depth;

use crate::base::text;
use crate::board::Chip;
use crate::calculus::{Piece, Shown};

macro_rules! roles {
    ($($(#[$doc:meta])* $role:ident = $name:literal,)*) => {
        /// What a piece of the screen is, which decides its style.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Role { $($(#[$doc])* $role,)* }

        /// The names of the roles in a theme's file.
        const ROLES: &[&str] = &[$($name),*];
    };
}

roles! {
    Text = "text",
    Dim = "dim",
    Title = "title",
    Border = "border",
    /// A key to press.
    Key = "key",
    Selected = "selected",
    Good = "good",
    Bad = "bad",
    /// An open goal.
    Open = "open",
    /// A logical rule.
    Rule = "rule",
    /// A bookkeeping rule.
    Structural = "structural",
    Note = "note",
    /// What was inserted, copied or changed, and where two boards differ.
    Changed = "changed",
    /// The formulas and rows of the selected trace.
    Trace = "trace",
    /// The sequents on a cycle that lacks an invariant.
    Cycle = "cycle",
    /// A cycle that lacks an invariant, which annotating will supply.
    Pending = "pending",
    LightSquare = "light-square",
    DarkSquare = "dark-square",
    SelectedSquare = "selected-square",
    /// A square with the chip at which a cycle goes wrong.
    FaultySquare = "faulty-square",
}

/// What a chip's tile says about it, in marks that need no colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ChipMarks {
    /// `(b)`
    pub(crate) covered: bool,
    /// `+c`
    pub(crate) new: bool,
    /// `a*`
    pub(crate) invariant: bool,
    /// `a✗`
    pub(crate) faulty: bool,
}

/// How everything looks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Theme {
    pub(crate) name: String,
    pub(crate) about: String,
    /// Whether to draw nothing but ASCII.
    pub(crate) ascii: bool,
    /// The colours that it has been fitted to.
    pub(crate) depth: Depth,
    /// What the dark squares of a board are filled with.
    pub(crate) shade: char,
    styles: [Style; ROLES.len()],
    chips: Vec<Style>,
}

impl Default for Theme {
    /// No styles at all.
    fn default() -> Self {
        let (name, about, depth, chips) = Default::default();
        Self {
            name,
            about,
            ascii: false,
            depth,
            shade: ' ',
            styles: [Style::new(); ROLES.len()],
            chips,
        }
    }
}

impl Theme {
    pub(crate) fn style(&self, role: Role) -> Style {
        self.styles[role as usize]
    }

    /// `text` as it may be drawn: without escape codes, and in ASCII if that is asked for.
    pub(crate) fn safe(&self, text: &str) -> String {
        match text::printable(text) {
            text if self.ascii && !text.is_ascii() => spell(&text),
            text => Cow::into_owned(text),
        }
    }

    pub(crate) fn span(&self, text: impl AsRef<str>, role: Role) -> Span<'static> {
        // Plain text takes on the style of what it is drawn over.
        let style = if role == Role::Text { Style::new() } else { self.style(role) };
        Span::styled(self.safe(text.as_ref()), style)
    }

    pub(crate) fn line(&self, text: impl AsRef<str>, role: Role) -> Line<'static> {
        self.span(text, role).into()
    }

    /// A sentence in which what stands in backticks is something to type.
    pub(crate) fn prose(&self, text: impl AsRef<str>, role: Role) -> Line<'static> {
        let text = text.as_ref();
        if text.matches('`').count() % 2 == 1 {
            return self.line(text, role);
        }
        let roles = [role, Role::Key].into_iter().cycle();
        text.split('`').zip(roles).map(|(part, role)| self.span(part, role)).collect()
    }

    fn chip_style(&self, chip: Chip) -> Style {
        self.chips.get(chip.0 as usize % self.chips.len().max(1)).copied().unwrap_or_default()
    }

    /// Whether a cell in this style is part of a chip.
    pub(crate) fn is_chip(&self, style: Style) -> bool {
        self.chips.iter().any(|chip| chip.bg.is_some() && chip.bg == style.bg)
    }

    pub(crate) fn chip(&self, chip: Chip) -> Span<'static> {
        Span::styled(chip.to_string(), self.chip_style(chip))
    }

    /// Chips in a row, or ε.
    pub(crate) fn run(&self, chips: &[Chip]) -> Vec<Span<'static>> {
        match chips {
            [] => vec![self.span("ε", Role::Dim)],
            _ => chips.iter().map(|&chip| self.chip(chip)).collect(),
        }
    }

    /// A chip as a tile, at least three cells wide.
    pub(crate) fn tile(&self, chip: Chip, marks: ChipMarks) -> Span<'static> {
        let mark = |is_marked: bool, mark: &'static str| match (is_marked, marks.covered) {
            (true, _) => mark,
            (false, true) => "",
            (false, false) => " ",
        };
        let cross = if self.ascii { "!" } else { "✗" };
        let after = if marks.faulty { cross } else { mark(marks.invariant, "*") };
        let name = format!("{}{chip}{after}", mark(marks.new, "+"));
        Span::styled(if marks.covered { format!("({name})") } else { name }, self.chip_style(chip))
    }

    /// A sequent, with the items `lit` as part of the selected trace.
    pub(crate) fn sequent(&self, shown: &Shown, lit: &[usize]) -> Vec<Span<'static>> {
        let draw = |span: &crate::calculus::Span| {
            let is_lit = span.item.is_some_and(|item| lit.contains(&item));
            self.piece(&span.piece, if is_lit { Role::Trace } else { Role::Text })
        };
        shown.spans.iter().flat_map(draw).collect()
    }

    pub(crate) fn piece(&self, piece: &Piece, role: Role) -> Vec<Span<'static>> {
        match piece {
            Piece::Text(text) | Piece::Traced { text, .. } => vec![self.span(text, role)],
            Piece::Chips(chips) => self.run(chips),
            Piece::Raised(chips) => [vec![self.span("^", Role::Dim)], self.run(chips)].concat(),
        }
    }

    /// The last pass over a frame, which leaves nothing in it that the terminal must not get.
    pub(crate) fn finish(&self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            match cell.symbol().chars().next() {
                Some(c) if c.is_control() => drop(cell.set_char('?')),
                // It has kept words together, and would be a nuisance in text that is copied.
                Some('\u{a0}') => drop(cell.set_char(' ')),
                Some(c) if self.ascii && !cell.symbol().is_ascii() => {
                    cell.set_char(ascii::drawn(c).unwrap_or('?'));
                }
                _ => {}
            }
        }
    }
}
