//! `auto`: goals that follow by propositional reasoning, congruence and linear arithmetic.
//!
//! [`search`] finds a [`plan`] without applying any rule, so the menu can ask it too. It takes the
//! goal apart, and tries to falsify each branch. The branch's [`facts`] go to the [`simplex`]
//! method, which gives either a sum of them that is absurd, or values for the unknowns. Where those
//! are no counterexample, the search cuts a formula that excludes them: for fractions, one from
//! [`lattice`]. If it fails, [`counterexample`] looks for numbers that refute the goal.

mod counterexample;
mod facts;
mod lattice;
mod plan;
mod search;
mod simplex;

use search::Failure;

use super::Draft;
use crate::base::{Budget, Refusal};
use crate::syntax::Reader;
use crate::systems::arithmetic::syntax::Sequent;
use crate::systems::kit::Goal;

/// The [`Effort`] of the tactic, which is about a second, and of the menu, which must not lag.
const EFFORT: usize = 10_000_000;
const MENU_EFFORT: usize = 400_000;

/// The symbols and coefficients that a search may still handle. Unlike time, it gives the same
/// result on every machine.
struct Effort(usize);

impl Effort {
    fn spend(&mut self, amount: usize) -> Result<(), Refusal> {
        self.0 = self.0.checked_sub(amount).ok_or_else(too_hard)?;
        Ok(Budget::heed()?)
    }
}

fn too_hard() -> Refusal {
    Refusal::limit(
        "this goal is too large for `auto`; drop what is not needed with `wk`, or `cut` a step on \
         the way",
    )
}

pub(super) fn succeeds(sequent: &Sequent) -> bool {
    search::plan(sequent, Effort(MENU_EFFORT)).is_ok()
}

pub(super) fn auto(draft: &mut Draft<'_>, _: &mut Reader<'_>) -> Result<(), Refusal> {
    let goal = draft.sequent(Goal::ROOT);
    let (guess, refusal) = match search::plan(&goal, Effort(EFFORT)) {
        Ok(plan) => {
            draft.allow_more_work();
            return plan.carry_out(draft, Goal::ROOT);
        }
        Err(Failure::Limit(refusal)) => (counterexample::Guess::default(), refusal),
        Err(Failure::Open(guess)) => {
            let advice = "`auto` finds no proof, and no numbers that refute this goal; it does not \
                          choose terms for quantifiers or argue by induction, so try `exR`, `apply` \
                          or `cases` first";
            (guess, Refusal::new(advice))
        }
    };
    Budget::heed()?;
    let refuted = |numbers| Refusal::new(format!("this goal is false{numbers}"));
    Err(counterexample::find(&goal, &guess).map_or(refusal, refuted))
}
