//! Provers. A calculus that implements [`Decide`] gets `prove`, `hint` and the marks on false goals.
//!
//! Start at `decide.rs`, which has the traits. [`Prover`] asks a calculus of any type, and has the
//! kernel check the answer. `finish.rs` turns a proof graph into edits, and `hint.rs` into one step.
//! `outline.rs` shortens a proof graph first. Where there is no proof, `refutation.rs` says why, perhaps
//! with a `model.rs`, and `play.rs` lets a user try anyway.

mod decide;
mod finish;
mod hint;
pub(crate) mod model;
pub(crate) mod outline;
pub(crate) mod play;
pub(crate) mod refutation;

use std::time::Duration;

pub use decide::{Answer, CounterModel, Decide, Witness, follow_rules};
pub(crate) use finish::finish;
pub(crate) use hint::hint;
pub use model::{Model, State};
pub use play::{Play, Standing};
pub use refutation::{Counterexample, Refutation};

use crate::base::host::Instant;
use crate::base::{Budget, Refusal};
use crate::proof::{Logic, Sequent};

/// The check of a verdict that may stand without it gets twice the time of the search, or this.
const LEAST_SHARE: Duration = Duration::from_secs(1);

/// What to say of a `valid` that the kernel has not confirmed.
pub(crate) const UNCHECKED: &str =
    "this rests on the search alone: checking its proof reached a limit";

/// The decision procedure of a [`Logic`]. It borrows nothing, so it can go to another thread.
#[derive(Clone)]
pub struct Prover {
    logic: Logic,
    decide: fn(&Logic, &Sequent, &Budget) -> Result<Answer, Refusal>,
    explain: fn(&Logic, &Sequent, &Budget) -> Result<Explained, Refusal>,
    stands_unchecked: bool,
    pub(crate) may_not_end: bool,
}

type Explained = (Answer, Option<Refutation>);

pub(crate) struct Judgement {
    pub(crate) answer: Answer,
    /// Whether it is a proof that the kernel has confirmed.
    pub(crate) is_checked: bool,
    pub(crate) refutation: Option<Refutation>,
}

impl Prover {
    /// The prover of `logic`, if its calculus is a `C`.
    pub fn of<C: Decide>(logic: &Logic) -> Option<Self> {
        fn typed<C: Decide>(logic: &Logic) -> Result<&C, Refusal> {
            logic.calculus().ok_or_else(|| defect("another logic"))
        }
        let prover = Self {
            logic: logic.clone(),
            decide: |logic, sequent, budget| typed::<C>(logic)?.decide(sequent.get()?, budget),
            explain: |logic, sequent, budget| {
                typed::<C>(logic)?.decide_with_reason(sequent.get()?, budget)
            },
            stands_unchecked: C::STANDS_UNCHECKED,
            may_not_end: logic.calculus::<C>()?.may_not_end(),
        };
        Some(prover)
    }

    /// The calculus's own answer, which nothing has checked yet.
    pub fn decide(&self, sequent: &Sequent, budget: &Budget) -> Result<Answer, Refusal> {
        (self.decide)(&self.logic, sequent, budget)
    }

    /// The same, with Refuter's strategy if there is no proof and the calculus can give one.
    pub fn decide_with_reason(
        &self,
        sequent: &Sequent,
        budget: &Budget,
    ) -> Result<(Answer, Option<Refutation>), Refusal> {
        (self.explain)(&self.logic, sequent, budget)
    }

    /// The witness of a sequent, or a refusal that says why there is none.
    pub(crate) fn witness(
        &self,
        sequent: &Sequent,
        budget: &Budget,
    ) -> Result<Box<dyn Witness>, Refusal> {
        Err(Refusal::new(match self.decide_with_reason(sequent, budget)? {
            (Answer::Valid(witness), _) => return Ok(witness),
            (Answer::Invalid(model), _) => {
                format!("this goal has no proof, since it is {} here:\n{model}", model.falsity())
            }
            (Answer::Unprovable, None) => {
                "this goal has no proof: the whole search space holds none".into()
            }
            (Answer::Unprovable, Some(refutation)) => {
                format!("this goal has no proof.\n{}", refutation.summary())
            }
        }))
    }

    /// The answer, and whether it is a proof that the kernel has confirmed. A proof comes back
    /// unconfirmed only if the check reached a limit and [`Decide::STANDS_UNCHECKED`] allows that.
    pub fn decide_and_check(
        &self,
        sequent: &Sequent,
        budget: &Budget,
    ) -> Result<(Answer, bool), Refusal> {
        let start = Instant::now();
        let answer = self.decide(sequent, budget)?;
        let checked = self.check(&answer, sequent, start.elapsed(), budget)?;
        Ok((answer, checked))
    }

    /// As [`Prover::decide_and_check`], with the reason where there is no proof.
    pub(crate) fn judge(&self, sequent: &Sequent, budget: &Budget) -> Result<Judgement, Refusal> {
        let start = Instant::now();
        let (answer, refutation) = self.decide_with_reason(sequent, budget)?;
        let is_checked = self.check(&answer, sequent, start.elapsed(), budget)?;
        Ok(Judgement { answer, is_checked, refutation })
    }

    fn check(
        &self,
        answer: &Answer,
        sequent: &Sequent,
        searched: Duration,
        budget: &Budget,
    ) -> Result<bool, Refusal> {
        let Answer::Valid(witness) = answer else { return Ok(false) };
        let share = match self.stands_unchecked {
            true => budget.clone().with_at_most(LEAST_SHARE.max(2 * searched)),
            false => budget.clone(),
        };
        let graph = match witness.graph(&share) {
            Err(refusal) if refusal.stop().is_none() => return Err(refusal),
            graph => graph,
        };
        match graph.and_then(|graph| graph.check(&self.logic, sequent, &share)) {
            Ok(()) => Ok(true),
            Err(refusal) if !refusal.is_limit() => Err(defect(refusal.message())),
            Err(_) if self.stands_unchecked => Ok(false),
            Err(refusal) => Err(refusal),
        }
    }
}

/// A check of the prover's work has failed. That is no verdict, so it counts as giving up.
pub(crate) fn defect(what: &str) -> Refusal {
    Refusal::limit(format!("gave up on a defect in the prover ({what}); please report this goal"))
}
