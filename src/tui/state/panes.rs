//! What the editor's panes remember from one frame to the next.

use ratatui::layout::Rect;

use crate::proof::{NodeKey, Sequent};
use crate::session::Revision;
use crate::tui::widgets::chessboard::{Scroll, Squares};

/// Where the board is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arrangement {
    Beside,
    Below,
    Away,
}

/// Where the panes were drawn, and how they are being looked at.
#[derive(Default)]
pub(crate) struct Panes {
    pub(crate) proof: Rect,
    pub(crate) board: Rect,
    pub(crate) remarks: Rect,
    pub(crate) squares: Squares,
    pub(crate) scroll: Scroll,
    pub(crate) remarks_scroll: usize,
    pub(crate) search: String,
    /// Where the last jump to a companion came from.
    pub(crate) last_bud: usize,
    /// Where the jumps to lemmas came from, the latest last: a lemma or the theorem, and a node.
    pub(crate) citations: Vec<(Option<String>, usize)>,
    /// The state in which the highlighted trace was picked.
    pub(crate) picked: Option<Revision>,
    pub(crate) shown: Option<NodeKey>,
    /// The goal for which the system was asked for its abbreviations and its warnings.
    pub(crate) goal: Option<Sequent>,
    pub(crate) legend: Vec<(String, String)>,
    pub(crate) warnings: Vec<String>,
    /// Whether it was the user who made links strict, and not a lesson.
    pub(crate) chose_strict: bool,
    /// Where the board is, once the user has said so.
    pub(crate) arrangement: Option<Arrangement>,
}
