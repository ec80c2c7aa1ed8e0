//! What the background checks have found out about a proof.

use rustc_hash::FxHashMap;

use crate::base::Refusal;
use crate::explain::Hint;
use crate::proof::{NodeKey, Sequent, Verdict};
use crate::session::{Revision, Session};
use crate::tactics::LinkOption;
use crate::tactics::prover::{self, CounterModel};
use crate::trace::Lasso;

#[derive(Default)]
pub(crate) struct Checks {
    /// The state and the selection that have been seen to.
    pub(crate) done: Option<(Revision, usize)>,
    /// The state whose verdict was last asked for, and the answer once it has come.
    pub(crate) verdict: Option<(Revision, Option<Result<Verdict, Refusal>>)>,
    /// The goals that the prover has been given, and those that it has refuted.
    pub(crate) tried: FxHashMap<Sequent, Option<Refutation>>,
    pub(crate) findings: Findings,
    /// The first state that was seen, which the user did not reach in this sitting.
    pub(crate) opened_at: Option<Revision>,
    /// The last hint that was asked for.
    pub(crate) hint: Option<AskedHint>,
    /// The finished state that was last compared with the editor's own proof, and that proof once it is made.
    pub(crate) rival: Option<(Revision, Option<Session>)>,
}

/// A hint on one state of the proof.
pub(crate) struct AskedHint {
    pub(crate) revision: Revision,
    pub(crate) hint: Hint,
    /// How many of its sentences have been shown.
    pub(crate) shown: usize,
}

/// What takes a search to say about one node.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) about: Option<(Revision, NodeKey)>,
    pub(crate) is_thorough: bool,
    /// Of an open goal: the best way to link it.
    pub(crate) link: Option<LinkOption>,
    /// Whether some trace progresses on the cycle that it would make.
    pub(crate) is_promising: bool,
}

impl Checks {
    /// The verdict on the selected proof's own steps, or why there is none, unless it is still being decided.
    pub(crate) fn verdict(&self, session: &Session) -> Option<Result<&Verdict, &Refusal>> {
        let tally = session.proof().tally();
        match &self.verdict {
            _ if tally.faulty + tally.open == 0 => Some(Ok(&Verdict::ResetProof)),
            _ if tally.faulty == 0 => Some(Ok(&Verdict::Unfinished)),
            Some((revision, verdict)) if *revision == session.proof_revision() => {
                verdict.as_ref().map(Result::as_ref)
            }
            _ => None,
        }
    }

    /// For a trace graph on which no rule has been applied: its bad path, if it has one.
    pub(crate) fn of_graph(&self, session: &Session) -> Option<Result<Option<&Lasso>, &Refusal>> {
        let (_, verdict) =
            self.verdict.as_ref().filter(|(asked, _)| *asked == session.proof_revision())?;
        Some(verdict.as_ref()?.as_ref().map(|verdict| match verdict {
            Verdict::NotAProof(lasso) => Some(lasso),
            _ => None,
        }))
    }

    /// Whether a hint was asked for since the proof last changed.
    pub(crate) fn has_fresh_hint(&self, session: &Session) -> bool {
        self.hint.as_ref().is_some_and(|asked| asked.revision == session.proof_revision())
    }

    /// That hint, if it is about the node with this number.
    pub(crate) fn hint_on(&self, session: &Session, node: usize) -> Option<&AskedHint> {
        self.hint.as_ref().filter(|asked| self.has_fresh_hint(session) && asked.hint.node == node)
    }

    /// Has a verdict that was given up asked for again.
    pub(crate) fn retry(&mut self) {
        self.verdict.take_if(|(_, verdict)| matches!(verdict, Some(Err(_))));
        self.renew();
    }

    /// Has everything looked at again.
    pub(crate) fn renew(&mut self) {
        self.done = None;
    }
}

/// Why a goal has no proof.
pub(crate) struct Refutation {
    /// Without one, the search has tried all that could be a proof.
    pub(crate) model: Option<Box<dyn CounterModel>>,
    pub(crate) strategy: Option<prover::Refutation>,
}

impl Refutation {
    /// What such a goal is called.
    pub(crate) fn word(&self) -> &'static str {
        if self.model.is_some() { "false" } else { "unprovable" }
    }
}
