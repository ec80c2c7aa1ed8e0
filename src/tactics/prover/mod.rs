//! Provers. A calculus that implements [`Decide`] gets `prove`, `hint` and the marks on false goals.
//!
//! Start at `decide.rs`, which has the traits. [`Prover`] asks a calculus of any type, and has the
//! kernel check the answer. `finish.rs` turns a proof graph into edits, and `hint.rs` into one step.
//! `outline.rs` shortens a proof graph first.

mod decide;
mod finish;
mod hint;
pub(crate) mod outline;

use std::time::Duration;

pub use decide::{Answer, CounterModel, Decide, Witness, follow_rules};
pub(crate) use finish::finish;
pub(crate) use hint::hint;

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
    stands_unchecked: bool,
}

impl Prover {
    /// The prover of `logic`, if its calculus is a `C`.
    pub fn of<C: Decide>(logic: &Logic) -> Option<Self> {
        let decide = |logic: &Logic, sequent: &Sequent, budget: &Budget| {
            logic
                .calculus::<C>()
                .ok_or_else(|| defect("another logic"))?
                .decide(sequent.get()?, budget)
        };
        let prover = Self { logic: logic.clone(), decide, stands_unchecked: C::STANDS_UNCHECKED };
        logic.calculus::<C>().map(|_| prover)
    }

    /// The calculus's own answer, which nothing has checked yet.
    pub fn decide(&self, sequent: &Sequent, budget: &Budget) -> Result<Answer, Refusal> {
        (self.decide)(&self.logic, sequent, budget)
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
        let Answer::Valid(witness) = &answer else { return Ok((answer, false)) };
        let share = match self.stands_unchecked {
            true => budget.clone().with_at_most(LEAST_SHARE.max(2 * start.elapsed())),
            false => budget.clone(),
        };
        let graph = match witness.graph(&share) {
            Err(refusal) if refusal.stop().is_none() => return Err(refusal),
            graph => graph,
        };
        match graph.and_then(|graph| graph.check(&self.logic, sequent, &share)) {
            Ok(()) => Ok((answer, true)),
            Err(refusal) if !refusal.is_limit() => Err(defect(refusal.message())),
            Err(_) if self.stands_unchecked => Ok((answer, false)),
            Err(refusal) => Err(refusal),
        }
    }
}

/// A check of the prover's work has failed. That is no verdict, so it counts as giving up.
pub(crate) fn defect(what: &str) -> Refusal {
    Refusal::limit(format!("gave up on a defect in the prover ({what}); please report this goal"))
}
