//! Deciding the μ-calculus: a proof or a counter-model for any goal.
//!
//! Start at `expand.rs`, its rules in the game on sequents. `answers.rs` lists Refuter's answers with
//! a SAT solver. `derive.rs`
//! and `writer.rs` turn Prover's strategy into rules. `shrink.rs` makes Refuter's a small model,
//! which `check.rs` confirms. `guess.rs` and `pairs.rs` are cheaper methods that often suffice.
//!
//! ```
//! use safra::base::Budget;
//! use safra::systems::mu::prover::{Decision, Question};
//!
//! let question = Question::parse("[]p -> <>p")?;
//! let Decision::Invalid(model) = question.decide(&Budget::default())? else { panic!() };
//! assert_eq!(model.to_string(), "state 0: nothing holds; no successor");
//! # Ok::<(), safra::base::Refusal>(())
//! ```

mod answers;
mod check;
mod derive;
mod expand;
mod guess;
mod outcome;
mod pairs;
mod plans;
mod refuter;
mod saturation;
mod shrink;
mod strategy;
mod table;
mod writer;

use std::sync::Arc;

pub use crate::tactics::prover::model::{Model, State};
pub use strategy::Strategy;

use crate::base::{Budget, Refusal, Stop};
use crate::proof::Node;
use crate::systems::mu::{Closure, Kmu, Sequent};
use crate::tactics::game::search::{Ending, Search};
use crate::tactics::prover::{self, Answer, Decide, Prover, Refutation, defect};
use expand::Expander;
use pairs::Pairs;
use refuter::Refuter;
use table::Table;

/// The work after which the search first lets other methods try, and last does.
const FIRST_PAUSE: usize = 100_000;
const LAST_PAUSE: usize = 30_000_000;

/// A sequent of the μ-calculus to be decided. It borrows nothing, so it can go to another thread.
#[derive(Clone, Debug)]
pub struct Question {
    closure: Arc<Closure>,
    sequent: Sequent,
}

/// The answer to a [`Question`].
#[allow(clippy::large_enum_variant, reason = "its shape is public, and there is one for each goal")]
pub enum Decision {
    /// Some formula of the sequent holds at every state of every model.
    Valid(Strategy),
    /// All its formulas are false at state 0 of this model, which a model checker has confirmed.
    Invalid(Model),
}

impl Question {
    /// Reads a goal: formulas separated by commas.
    pub fn parse(goal: &str) -> Result<Self, Refusal> {
        let closure = Arc::new(Closure::parse(goal)?);
        Ok(Self { sequent: closure.goal().clone(), closure })
    }

    /// The plain sequent of a node, if its proof is in a system of the μ-calculus.
    pub fn at(node: Node<'_>) -> Option<Self> {
        let closure = node.proof().system().logic().calculus::<Kmu>()?.closure().clone();
        Some(Self { closure, sequent: node.sequent().get::<Sequent>().ok()?.clone() })
    }

    /// What a user should know about how the goal was read.
    pub fn warnings(&self) -> Vec<String> {
        crate::calculus::Calculus::warnings(&Kmu::over_failure(self.closure.clone()))
    }

    /// Decides it, and refuses only at a limit. Progress is reported in positions of the game.
    pub fn decide(&self, budget: &Budget) -> Result<Decision, Refusal> {
        self.search(Table::new(self.closure.clone()), budget)
    }

    /// Whenever the game has grown fourfold, tiny models and pairs of formulas get their turn.
    fn search(&self, table: Table, budget: &Budget) -> Result<Decision, Refusal> {
        let (closure, goal) = (&self.closure, self.sequent.formulas());
        let mut search = Search::new(Expander::new(table), goal, budget);
        let ending = search.run(FIRST_PAUSE, 4, |search, effort| {
            if effort > LAST_PAUSE {
                return Ok(None);
            }
            let states = guess::guess(closure, goal, effort / 16, budget)?;
            if states.is_none()
                && let Some(table) = self.with_pairs(&search.rules.table, effort, budget)?
            {
                *search = Search::new(Expander::new(table), goal, budget);
            }
            Ok(states)
        })?;
        let states = match ending {
            Ending::Proved(plan) => {
                let Expander { table, plans, .. } = search.rules;
                return Ok(Decision::Valid(Strategy {
                    question: self.clone(),
                    table,
                    plans,
                    plan,
                }));
            }
            Ending::Refuted(world) => shrink::states(&search.rules.table, &search.worlds, world),
            Ending::Guessed(states) => states,
        };
        drop(search);
        shrink::counter_model(closure, goal, states, budget).map(Decision::Invalid)
    }

    /// The table with its pairs, if it lacks them and they can be found with this much work.
    fn with_pairs(
        &self,
        table: &Table,
        effort: usize,
        budget: &Budget,
    ) -> Result<Option<Table>, Stop> {
        if table.pairs.is_some() {
            return Ok(None);
        }
        match Pairs::find(table, self.sequent.formulas(), effort, budget) {
            Ok(Some(pairs)) => Ok(Some(Table::new(self.closure.clone()).with(pairs))),
            Ok(None) | Err(Stop::Memory) => Ok(None),
            Err(stop) => Err(stop),
        }
    }
}

impl Decide for Kmu {
    const STANDS_UNCHECKED: bool = true;

    fn decide(&self, sequent: &Sequent, budget: &Budget) -> Result<Answer, Refusal> {
        Ok(self.decide_with_reason(sequent, budget)?.0)
    }

    fn decide_with_reason(
        &self,
        sequent: &Sequent,
        budget: &Budget,
    ) -> Result<(Answer, Option<Refutation>), Refusal> {
        let question = Question { closure: self.closure().clone(), sequent: sequent.clone() };
        Ok(match question.decide(budget)? {
            Decision::Valid(strategy) => (Answer::Valid(Box::new(strategy)), None),
            Decision::Invalid(model) => {
                let refuter = Refuter::new(self.clone(), sequent.clone(), model.clone());
                (Answer::Invalid(Box::new(model)), Some(Refutation::new(refuter, None)))
            }
        })
    }
}

/// A command that brings the open goal nearer to a proof, or else why it has none: the goal is
/// false, or a limit was reached.
pub fn hint(goal: Node<'_>, budget: &Budget) -> Result<String, Refusal> {
    let kmu = Prover::of::<Kmu>(goal.proof().system().logic());
    let other_logic = || Refusal::new("this is not a goal of the μ-calculus");
    prover::hint(&kmu.ok_or_else(other_logic)?, goal, budget)
}
