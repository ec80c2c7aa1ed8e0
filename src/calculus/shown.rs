//! Sequents as screens and figures draw them.

use std::fmt;

use crate::board::Chip;

/// A run of a drawn sequent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece {
    /// Names and logical symbols, in Unicode.
    Text(String),
    /// A control or an annotation on the line. No chips are drawn as ε.
    Chips(Vec<Chip>),
    /// An annotation as a superscript. No chips are drawn as ε.
    Raised(Vec<Chip>),
    /// Text that a figure marks as part of a trace. A calculus has no need to make it.
    Traced {
        /// As in [`Piece::Text`].
        text: String,
        /// Whether the trace has just progressed.
        progress: bool,
    },
}

/// A [`Piece`] and the item of the sequent that it belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// What to draw.
    pub piece: Piece,
    /// The formula or context entry, counted from 0; `None` for commas, turnstiles and controls.
    pub item: Option<usize>,
}

/// A sequent cut into spans, so that a view can colour chips and mark single formulas.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shown {
    /// From left to right.
    pub spans: Vec<Span>,
}

impl Shown {
    /// A sequent that is one item.
    pub fn single(text: impl Into<String>) -> Self {
        let mut shown = Self::default();
        shown.item(0, text);
        shown
    }

    /// Appends a piece.
    pub fn push(&mut self, item: Option<usize>, piece: Piece) {
        self.spans.push(Span { piece, item });
    }

    /// Appends text that belongs to an item.
    pub fn item(&mut self, item: usize, text: impl Into<String>) {
        self.push(Some(item), Piece::Text(text.into()));
    }

    /// Appends text that stands between items.
    pub fn between(&mut self, text: impl Into<String>) {
        self.push(None, Piece::Text(text.into()));
    }

    /// The text of each item, without annotations.
    pub fn items(&self) -> Vec<String> {
        let mut items: Vec<String> = Vec::new();
        for span in &self.spans {
            if let (Some(item), Piece::Text(text) | Piece::Traced { text, .. }) =
                (span.item, &span.piece)
            {
                items.resize(items.len().max(item + 1), String::new());
                items[item].push_str(text);
            }
        }
        items
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) | Self::Traced { text, .. } => f.write_str(text),
            Self::Chips(chips) => f.write_str(&Chip::write_run(chips.iter().copied())),
            Self::Raised(chips) => write!(f, "^{{{}}}", Chip::write_run(chips.iter().copied())),
        }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spans.iter().try_for_each(|span| span.piece.fmt(f))
    }
}
