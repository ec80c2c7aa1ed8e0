//! How a proof is being looked at: the selected node, what is folded, and what is pointed out.

use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashMap;

use super::changes::Changes;
use crate::explain::{Culprit, Judgement};
use crate::layout::Folding;
use crate::proof::{Node, NodeKey, Proof, Sequent};
use crate::session::{Revision, Session};
use crate::tactics::fault::Fault;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::Role;

/// Where a trace runs at one node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lit {
    pub(crate) rows: Vec<usize>,
    pub(crate) items: Vec<usize>,
}

/// A trace along a branch.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail(pub(crate) FxHashMap<NodeKey, Lit>);

/// A part of a node whose trace is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pick {
    Row(usize),
    Item(usize),
}

/// Why the cycle of a bud lacks an invariant.
#[derive(Clone, Debug)]
pub(super) struct Diagnosis {
    pub(super) bud: usize,
    pub(super) faults: Vec<Fault>,
    pub(super) culprit: Option<Culprit>,
}

/// All that is needed to draw a session's proof.
#[derive(Clone, Debug, Default)]
pub(crate) struct ProofView {
    pub(crate) is_gentzen: bool,
    /// Whether to keep from a learner what is right and wrong with the cycles.
    pub(crate) hides_verdicts: bool,
    /// Whether a lesson has not come to boards yet, so that nothing speaks of chips or invariants.
    pub(crate) hides_chips: bool,
    pub(crate) trail: Trail,
    pub(crate) changes: Changes,
    /// Goals that are known to be false.
    pub(crate) refuted: FxHashMap<Sequent, &'static str>,
    pub(crate) folding: Folding,
    /// The number of the outline's first line.
    pub(super) top: usize,
    /// The proof that the keys above belong to, told by its goal, and its last known state.
    pub(super) seen: Option<(Sequent, Revision)>,
    /// The last state that was judged. Undoing may bring it back.
    pub(super) judged: Option<(Revision, Judgement)>,
    /// Of the selected cycle.
    pub(super) diagnosis: Option<Diagnosis>,
    /// Where each node was drawn, and each formula of the selected one.
    pub(super) drawn: Vec<(Rect, usize, Option<usize>)>,
    pub(super) widest: usize,
}

impl ProofView {
    /// The number of the selected node.
    pub(crate) fn selected(&self) -> usize {
        self.folding.selected
    }

    /// The selected node.
    pub(crate) fn node<'a>(&self, proof: &'a Proof) -> Node<'a> {
        proof.node(self.selected().min(proof.len() - 1)).unwrap_or(proof.root())
    }

    /// Selects a node, and unfolds whatever hides it.
    pub(crate) fn select(&mut self, proof: &Proof, number: usize) {
        self.folding.selected = number.min(proof.len() - 1);
        self.folding.reveal(self.node(proof));
    }

    /// Selects a node, or the line of the folded tactic that it is part of.
    pub(crate) fn select_near(&mut self, proof: &Proof, number: usize) {
        let node = proof.node(number.min(proof.len() - 1)).unwrap_or(proof.root());
        self.select(proof, self.folding.owner(node).number());
    }

    /// Selects a node and gives it a line, but unfolds nothing around it.
    pub(crate) fn select_alone(&mut self, node: Node<'_>) {
        self.folding.selected = node.number();
    }

    /// Moves the selection by this many lines of the outline, or as far as there are lines.
    pub(crate) fn advance(&mut self, proof: &Proof, lines: isize) {
        let step = |node: &Node<'_>| -> Option<usize> {
            let next =
                if lines < 0 { self.folding.before(*node) } else { self.folding.after(*node) };
            next.map(Node::number)
        };
        let nodes =
            std::iter::successors(Some(self.node(proof)), |node| proof.node(step(node)?).ok());
        self.folding.selected = nodes.take(lines.unsigned_abs() + 1).last().map_or(0, Node::number);
    }

    /// The node that was drawn at `position`.
    pub(crate) fn node_at(&self, position: Position) -> Option<usize> {
        self.hit(position).map(|(node, _)| node)
    }

    /// The node that was drawn at `position`, and the item of its sequent if one is there.
    pub(crate) fn hit(&self, position: Position) -> Option<(usize, Option<usize>)> {
        let hit = self.drawn.iter().rfind(|(area, ..)| area.contains(position));
        hit.map(|&(_, node, item)| (node, item))
    }

    /// The numbers of the nodes that were drawn last.
    pub(crate) fn in_sight(&self) -> impl Iterator<Item = usize> + '_ {
        self.drawn.iter().filter(|(.., item)| item.is_none()).map(|&(_, node, _)| node)
    }

    /// The width of the widest sequent that the outline has had to draw.
    pub(crate) fn widest(&self) -> usize {
        self.widest
    }

    /// The width of sequents that it would like room for, out of `all`. The Gentzen tree can use any.
    pub(crate) fn wanted(&self, all: u16) -> usize {
        if self.is_gentzen { all.into() } else { self.widest }
    }

    /// Counts a sequent that is about to be drawn.
    pub(crate) fn widen(&mut self, width: usize) {
        self.widest = self.widest.max(width);
    }

    /// Selects the last line.
    pub(crate) fn select_last(&mut self, proof: &Proof) {
        let last = proof.node(proof.len() - 1).unwrap_or(proof.root());
        self.folding.selected = self.folding.line_up_to(last).number();
    }

    /// Drops what it knows about an earlier state of the session.
    pub(crate) fn follow(&mut self, session: &Session) {
        let now = (session.proof().root().sequent().clone(), session.proof_revision());
        match self.seen.replace(now.clone()) {
            Some(seen) if seen == now => return,
            Some((goal, _)) if goal != now.0 => {
                self.folding = self.folding.afresh();
                self.refuted.clear();
                self.widest = 0;
            }
            _ => {}
        }
        (self.changes, self.diagnosis) = Default::default();
        self.folding.selected = self.selected().min(session.proof().len() - 1);
    }

    /// Draws the proof in a frame.
    pub(crate) fn draw(&mut self, session: &Session, canvas: &mut Canvas<'_>, area: Rect) {
        self.diagnose(session, false);
        self.drawn.clear();
        let hidden = if self.folding.hides_bookkeeping { ", without bookkeeping" } else { "" };
        let inside = canvas.pane(area, &format!("Proof{hidden}"));
        if inside.is_empty() {
            return;
        }
        match self.is_gentzen {
            true => self.draw_gentzen(session, canvas, inside),
            false => self.draw_outline(session, canvas, inside),
        }
        let nodes = session.proof().len();

        if let Some(count) = self.changes.count() {
            let (edge, count) = (
                canvas::row(canvas::padded(area), usize::from(area.height) - 1),
                format!(" {count} "),
            );
            canvas.line(edge, 0, &canvas.theme.line(count, Role::Changed));
        } else if self.in_sight().count() < nodes {
            canvas.footer(area, &format!("{nodes} nodes"));
        }
    }
}
