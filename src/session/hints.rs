//! Hints on a session's proof, and the proof that the editor would have made in its place.

use std::time::Duration;

use super::convert::clearing;
use super::{Action, Assistance, Session, Step};
use crate::base::{Budget, Refusal};
use crate::edit::{Change, Edit};
use crate::explain::Hint;
use crate::proof::{Node, Proof};
use crate::tactics::hint::{self, Source};
use crate::tactics::{self, Options, Preproof, prover};

/// Before how many prunings the proof is looked up, for the cycles that the user had built.
const PRUNINGS: usize = 16;
/// How long the prover gets before those cycles are tried in its place.
const PATIENCE: Duration = Duration::from_secs(5);

impl Session {
    /// A hint on the selected proof: about the open goal `node`, or a faulty cycle through it. Without
    /// a node it is about the first open goal, or else the first faulty cycle.
    ///
    /// Taking each hint's step in turn ends in a reset proof, if the logical rules come from a trace
    /// graph, from a prover, or from cycles that are there already. It refuses at a limit.
    pub fn advise(&self, node: Option<usize>, budget: &Budget) -> Result<Hint, Refusal> {
        self.allow(Assistance::Hint)?;
        let Some(leaf) = blocker(self.proof(), node)? else {
            let lemma =
                self.proof().rests_on().into_iter().find(|it| it.proof().next_blocker(0).is_some());
            let sentence = lemma.map_or_else(
                || {
                    "This is a reset proof: no goal is open, and every cycle has an invariant."
                        .to_owned()
                },
                |lemma| format!("This proof is finished, but the lemma `{}` is not.", lemma.name()),
            );
            return Ok(Hint::saying(node.unwrap_or(0), sentence));
        };
        let keeps_program = self.catalogue().evaluator(&self.setup().system).is_ok();
        let advise =
            |source: &Source, budget: &Budget| hint::advise(leaf, source, keeps_program, budget);
        let built = || Source::Built(self.before_prunings());
        let prover = self.allow(Assistance::Prove).and_then(|()| self.prover());
        let advice = match (self.graph_rule(), prover) {
            (Some(rule), _) => advise(&Source::Graph(rule), budget)?,
            (None, Ok(prover)) => {
                if prover.may_not_end {
                    let earlier = self.before_prunings();
                    if self.proof().tally().open == 0 || !earlier.is_empty() {
                        let advice = advise(&Source::Built(earlier), budget)?;
                        if advice.step.is_some() {
                            return Ok(Hint::of(leaf, &advice));
                        }
                    }
                }
                let (source, soon) =
                    (Source::Prover(prover), budget.clone().with_at_most(PATIENCE));
                match advise(&source, &soon) {
                    Ok(advice) => advice,
                    // Where the prover is slow or gives up, the user's own cycles may be enough.
                    Err(limit) => match advise(&built(), budget) {
                        Ok(advice) if advice.step.is_some() => advice,
                        _ if limit.stop().is_some() => advise(&source, budget)?,
                        Ok(advice) => {
                            let why = Hint::of(leaf, &advice).why();
                            return Err(Refusal::limit(format!(
                                "the prover has no step ({limit}). {why}"
                            )));
                        }
                        Err(_) => return Err(limit),
                    },
                }
            }
            (None, Err(_)) => advise(&built(), budget)?,
        };
        Ok(Hint::of(leaf, &advice))
    }

    /// Whether its links are strict: they insert no Pop, Reset or Weak.
    pub fn is_strict(&self) -> bool {
        self.withheld.contains(&Assistance::Link)
    }

    /// Makes its links strict, or lets them insert the bookkeeping that gives an invariant.
    pub fn set_strict(&mut self, is_strict: bool) {
        self.withheld.remove(&Assistance::Link);
        self.withheld.extend(is_strict.then_some(Assistance::Link));
    }

    /// The one rule of a trace graph, if that is the goal.
    pub(super) fn graph_rule(&self) -> Option<String> {
        let logic = self.setup().goal.graph().map(|_| self.proof().system().logic())?;
        logic.offers(&logic.goal()).into_iter().next().map(|offer| offer.command)
    }

    /// The strips of the selected proof from before its last few prunings, the latest first.
    fn before_prunings(&self) -> Vec<Preproof> {
        let is_pruning = |step: &Step| {
            matches!(step.own_actions(), [Action::Edit(Edit { change: Change::Prune, .. })])
        };
        let is_local = |step: &Step| {
            step.lemma() == self.selected()
                && step.own_actions().iter().all(|action| matches!(action, Action::Edit(_)))
        };
        let recent = self.steps().rev().take_while(|step| is_local(step));
        let prunings = recent.filter(|step| is_pruning(step)).take(PRUNINGS).count();
        let mut strips = Vec::new();
        let mut earlier = (prunings > 0).then(|| self.clone());
        while let Some(session) = earlier.as_mut().filter(|_| strips.len() < prunings) {
            let Ok(step) = session.undo() else { break };
            strips.extend(is_pruning(&step).then(|| Preproof::of(session.proof())));
        }
        strips
    }

    /// The session with the editor's own reset proof in place of the selected one: the annotation of
    /// the trace graph, of the prover's proof, or else of the selected proof, refolded.
    pub(crate) fn by_machine(&self, options: &Options) -> Result<Self, Refusal> {
        let (proof, system) = (self.proof(), self.proof().system());
        let annotated =
            |plain: Preproof| Ok::<_, Refusal>(tactics::annotate(&plain, system, options)?.edits);
        let edits = match (self.graph_rule(), self.prover()) {
            (Some(rule), _) => annotated(Preproof::by_rule(system.logic(), &rule)?)?,
            (None, Ok(prover)) => {
                let witness = prover.witness(proof.root().sequent(), &options.budget)?;
                prover::finish(&*witness, proof.root(), options)?
            }
            (None, Err(_)) => {
                let mut refolded = Proof::new(system.clone())?;
                for edit in tactics::refold(proof)? {
                    refolded.perform(&edit)?;
                }
                annotated(Preproof::of(&refolded))?
            }
        };
        let mut session = self.clone();
        session.perform_here(Step::of(None, clearing(proof).chain(edits)))?;
        Ok(session)
    }
}

/// The open goal or faulty bud that a hint at `node` is about: the node itself, the bud of a faulty
/// cycle through it, or else the next one.
fn blocker(proof: &Proof, node: Option<usize>) -> Result<Option<Node<'_>>, Refusal> {
    let Some(node) = node.map(|number| proof.node(number)).transpose()? else {
        return Ok(proof.next_open(0).or_else(|| proof.next_blocker(0)));
    };
    let passes = |bud: &Node<'_>| {
        bud.is_faulty()
            && bud.companion().is_some_and(|companion| companion.depth() <= node.depth())
    };
    let bud = node.is_on_faulty_cycle().then(|| node.subtree().find(passes)).flatten();
    Ok(bud.or_else(|| proof.next_blocker(node.number())))
}
