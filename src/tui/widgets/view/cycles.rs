//! What a view knows about cycles: their states, which one is selected, and where that goes wrong.

use super::proof_view::{Diagnosis, ProofView};
use super::strokes::role_of;
use crate::board::Chip;
use crate::explain::{Culprit, CycleState, Judgement};
use crate::layout::buds::{NEARBY_BUDS, bud_through, is_on};
use crate::proof::{Node, Proof};
use crate::session::{Revision, Session};
use crate::tactics::fault::Fault;
use crate::tui::widgets::theme::Role;

/// A longer cycle is searched for its faults only when that is asked for.
const SHORT_CYCLE: usize = 200;

impl ProofView {
    /// The states of the cycles, which are undecided until [`ProofView::learn`] has been told.
    pub(crate) fn judgement(&self) -> &Judgement {
        self.judgement_at(self.seen.as_ref().map(|&(_, revision)| revision))
    }

    /// The same for a session that may have changed since it was last drawn.
    pub(crate) fn judgement_of(&self, session: &Session) -> &Judgement {
        self.judgement_at(Some(session.proof_revision()))
    }

    fn judgement_at(&self, revision: Option<Revision>) -> &Judgement {
        static UNDECIDED: Judgement = Judgement::UNDECIDED;
        static WITHHELD: Judgement = Judgement::WITHHELD;
        match &self.judged {
            _ if self.hides_verdicts => &WITHHELD,
            Some((own, known)) if Some(*own) == revision => known,
            _ => &UNDECIDED,
        }
    }

    /// Takes note of a judgement of the session's proof as it now is.
    pub(crate) fn learn(&mut self, session: &Session, judgement: Judgement) {
        self.follow(session);
        self.judged = Some((session.proof_revision(), judgement));
    }

    /// Finds the faults of the selected cycle. That walks it, so a long one waits for `thoroughly`.
    pub(crate) fn diagnose(&mut self, session: &Session, thoroughly: bool) {
        self.follow(session);
        let bud = self
            .bud(session.proof())
            .filter(|bud| bud.is_faulty() && !self.hides_verdicts && !self.hides_chips);
        if self.diagnosis.as_ref().map(|known| known.bud) == bud.map(Node::number) {
            return;
        }
        let is_short = |bud: &Node<'_>| {
            bud.companion().is_some_and(|to| bud.depth() - to.depth() <= SHORT_CYCLE)
        };
        self.diagnosis = bud.filter(|bud| thoroughly || is_short(bud)).map(|bud| {
            let faults = bud.faults();
            let culprit = faults.first().map(|fault| Culprit::of(bud, fault));
            Diagnosis { bud: bud.number(), faults, culprit }
        });
    }

    /// The bud of the selected cycle.
    pub(crate) fn bud<'a>(&self, proof: &'a Proof) -> Option<Node<'a>> {
        let node = self.node(proof);
        // A cycle may begin inside a folded tactic.
        let inside = || {
            let premises = self.folding.tactic(node).map(|_| self.folding.premises(node));
            premises?.take(NEARBY_BUDS).find_map(bud_through)
        };
        bud_through(node).or_else(inside)
    }

    /// The state to point out at `node`, if it is on a bad path or on the cycle of the selected `bud`.
    pub(super) fn emphasis(&self, node: Node<'_>, bud: Option<Node<'_>>) -> Option<CycleState> {
        let selected =
            || bud.filter(|&bud| is_on(node, bud)).map(|bud| self.judgement().of_bud(bud));
        self.judgement().bad_path(node).map(|_| CycleState::Bad).or_else(selected)
    }

    /// The faults of the selected cycle, once they have been found.
    pub(crate) fn faults(&self) -> &[Fault] {
        self.diagnosis.as_ref().map_or(&[], |known| &known.faults)
    }

    /// Where the selected cycle goes wrong, with the style of its state.
    pub(super) fn culprit(&self, proof: &Proof) -> Option<(&Culprit, Role)> {
        let known = self.diagnosis.as_ref()?;
        let state = self.judgement().of_bud(proof.node(known.bud).ok()?);
        Some((
            known
                .culprit
                .as_ref()
                .filter(|_| known.faults.first().is_some_and(|fault| state.minds(fault)))?,
            role_of(state),
        ))
    }

    /// The chip with which the selected cycle goes wrong, if `node` is on that cycle.
    pub(crate) fn faulty_chip(&self, node: Node<'_>) -> Option<Chip> {
        let known = self.diagnosis.as_ref()?;
        known
            .culprit
            .as_ref()?
            .chip
            .filter(|_| node.proof().node(known.bud).is_ok_and(|bud| is_on(node, bud)))
    }
}
