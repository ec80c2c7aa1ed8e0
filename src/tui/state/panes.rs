//! The panes of a proof, its board and remarks: where every mode puts them, and what the editor's
//! remember from one frame to the next.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::board::Chip;
use crate::proof::{Node, NodeKey, Sequent};
use crate::session::{Revision, Session};
use crate::tui::widgets::board_pane::{BoardPane, OUTLINE_MARGINS};
use crate::tui::widgets::canvas;
use crate::tui::widgets::chessboard::{Marks, Scroll, Squares};
use crate::tui::widgets::theme::Theme;
use crate::tui::widgets::view::{self, ProofView};

/// From this width on, the board stays beside the proof however long the sequents are.
const ROOMY: usize = 100;
/// From this width on, the board has the whole height, and the remarks lie under the proof.
const WIDE: usize = 120;
/// From this height on, the board can go under the proof.
pub(crate) const TALL: u16 = 19;

/// Where the board is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrangement {
    Beside,
    Below,
    Away,
}

/// What a mode asks of the panes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wishes {
    /// Where the board is, once the user has said so.
    pub(crate) arrangement: Option<Arrangement>,
    /// The height of the remarks, if it is not the usual one.
    pub(crate) remarks: Option<usize>,
    /// The lines at the bottom that the mode keeps for itself.
    pub(crate) foot: usize,
}

/// A session that differs from the live one in a note.
pub(crate) struct Version {
    /// The state of the live one from which undo or redo leads to it.
    pub(crate) from: Revision,
    pub(crate) other: Session,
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
    /// The session before each correction of a note, and after each that has been undone.
    pub(crate) uncorrected: Vec<Version>,
    pub(crate) corrected: Vec<Version>,
}

impl Panes {
    /// The arrangement that follows the one that was drawn.
    pub(crate) fn next_arrangement(&self) -> Arrangement {
        match self.board {
            board if board.is_empty() => Arrangement::Beside,
            board if board.y == self.proof.y => Arrangement::Below,
            _ => Arrangement::Away,
        }
    }

    /// The board stands beside the proof, unless long sequents need the whole width of a narrow screen.
    pub(crate) fn lay_out(
        &mut self,
        whole: Rect,
        theme: &Theme,
        session: &Session,
        view: &mut ProofView,
        board: &BoardPane<'_>,
        wishes: Wishes,
    ) {
        view.follow(session);
        let sequent = view::sequent(session, view.node(session.proof()), 200);
        view.widen(Line::from(theme.sequent(&sequent, &[])).width());
        let area =
            canvas::split_rows(whole, usize::from(whole.height).saturating_sub(wishes.foot)).0;
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        let usual = if height < 9 { 0 } else { (height / 4).clamp(6, 9).min(height * 2 / 5) };
        let remarks = wishes.remarks.unwrap_or(usual).min(height);
        let (top, bottom) = canvas::split_rows(area, height - remarks);
        let (widest, wanted) = (view.widest(), view.wanted(area.width));
        let (left, right) = board.share(theme, if width >= WIDE { area } else { top }, wanted);
        let fitting = match usize::from(left.width) >= widest + OUTLINE_MARGINS {
            _ if width < 50 && whole.height < 16 => Arrangement::Away,
            false if whole.height >= TALL && width < ROOMY => Arrangement::Below,
            _ => Arrangement::Beside,
        };
        (self.proof, self.board, self.remarks) = match wishes.arrangement.unwrap_or(fitting) {
            Arrangement::Beside if width >= WIDE => {
                let (proof, remarks) = canvas::split_rows(left, height - remarks);
                (proof, right, remarks)
            }
            Arrangement::Beside => (left, right, bottom),
            Arrangement::Away => (top, Rect::ZERO, bottom),
            Arrangement::Below => {
                let lower = (height * 3 / 7).clamp(10, 24);
                let lower = wishes.remarks.map_or(lower, |lines| lines.max(height * 3 / 7));
                let (proof, bottom) = canvas::split_rows(area, height.saturating_sub(lower));
                // Remarks that ask for their height can use any width too.
                let wanted = if wishes.remarks.is_some() { width } else { 0 };
                let (remarks, board) = board.share(theme, bottom, wanted);
                (proof, board, remarks)
            }
        };
    }
}

/// What to point out on a node's board.
pub(crate) fn marks(view: &ProofView, node: Node<'_>) -> Marks {
    let invariant = view.bud(node.proof()).and_then(Node::invariant).map(<[Chip]>::to_vec);
    let changed = node.companion().map(|companion| node.board().differences(companion.board()));
    Marks {
        invariant: invariant.unwrap_or_default(),
        changed: changed.unwrap_or_default(),
        faulty: view.faulty_chip(node),
        lit_rows: view.trail.0.get(&node.key()).map(|lit| lit.rows.clone()).unwrap_or_default(),
        ..Marks::at(node)
    }
}
