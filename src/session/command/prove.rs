//! The commands that ask the prover about a goal.

use super::{Outcome, Session};
use crate::base::{Budget, Refusal, text};
use crate::edit::Command;
use crate::session::Assistance;
use crate::tactics::Options;
use crate::tactics::prover::{self, Answer, Judgement, Prover};

impl Session {
    /// The prover of its logic, or a refusal that names the systems that have one.
    pub fn prover(&self) -> Result<Prover, Refusal> {
        let missing = || self.catalogue().no_prover(&self.setup().system);
        self.catalogue().prover(self.proof().system()).ok_or_else(missing)
    }

    /// A command for [`Session::run`] that brings the open goal `node` nearer to a proof. It
    /// refuses if the goal is false, with a counter-model in the message, or at a limit.
    pub fn hint(&self, node: usize, budget: &Budget) -> Result<String, Refusal> {
        self.require_open(node)?;
        prover::hint(&self.prover()?, self.proof().node(node)?, budget)
    }

    pub(super) fn suggest(&self, node: usize, budget: &Budget) -> Result<Outcome, Refusal> {
        self.allow(Assistance::Prove)?;
        let hint = self.advise(Some(node), budget)?;
        let goal = self.proof().node(node)?;
        let goes_on =
            hint.step.as_ref().is_some_and(|step| Command::of(step) != Some(Command::Prune));
        // A goal that has no proof is refused, with its counterexample.
        if let (true, Ok(prover)) = (goal.is_open() && !goes_on, self.prover())
            && let Err(why) = prover.witness(goal.sequent(), budget)
            && !why.is_limit()
        {
            return Err(Refusal::new(format!("{} As it stands, {why}", hint.why())));
        }
        let message = hint.why();
        Ok(Outcome { message, focus: node, ..Outcome::default() })
    }

    pub(super) fn decide(&self, node: usize, budget: &Budget) -> Result<Outcome, Refusal> {
        self.allow(Assistance::Prove)?;
        let sequent = self.proof().node(node)?.sequent();
        let Judgement { answer, is_checked, refutation } = self.prover()?.judge(sequent, budget)?;
        let message = match (answer, is_checked) {
            (Answer::Valid(_), true) => "The sequent is valid.".to_owned(),
            (Answer::Valid(_), false) => {
                format!("The sequent is valid, but {}.", prover::UNCHECKED)
            }
            (Answer::Invalid(model), _) => {
                format!("The sequent is {} here:\n{model}", model.falsity())
            }
            (Answer::Unprovable, _) => {
                let reason = refutation.map(|it| format!("\n{}", it.summary())).unwrap_or_default();
                format!("The sequent has no proof in this calculus.{reason}")
            }
        };
        Ok(Outcome { message, focus: node, ..Outcome::default() })
    }

    pub(super) fn prove(&mut self, node: usize, options: &Options) -> Result<Outcome, Refusal> {
        self.require_open(node)?;
        let goal = self.proof().node(node)?;
        let witness = self.prover()?.witness(goal.sequent(), &options.budget)?;
        let edits = prover::finish(&*witness, goal, options);
        let edits = edits.map_err(|refusal| refusal.within("the goal is valid"))?;
        let outcome = self.advance(node, "prove", |draft| {
            edits.iter().try_for_each(|edit| {
                options.budget.check()?;
                draft.perform(edit)
            })
        })?;
        let nodes = text::count(self.proof().node(node)?.numbers().len(), "node");
        Ok(Outcome { message: format!("Proved in {nodes}."), ..outcome })
    }
}
