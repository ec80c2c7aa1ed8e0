//! Proof search for any calculus from a file: the paper's S(R), solved as a game.
//!
//! `closure.rs` lists the formulas that the goal can lead to, and the rules on them. `branch.rs` and
//! `derive.rs` apply the rules that keep their side formulas. `game.rs` is the game on what is left,
//! `cycles.rs` adds boards to it, and `plans.rs` turns Prover's strategy into a proof. Start at `game.rs`.

mod branch;
mod closure;
mod cycles;
mod derive;
mod game;
mod plans;

use super::inference::{Custom, Sequent};
use crate::base::{Budget, Refusal, limits, text};
use crate::proof::{ProofGraph, System};
use crate::tactics::prover::outline::{Checker, Outline, READABLE};
use crate::tactics::prover::{Answer, Decide, Witness};
use closure::Closure;
use game::{Game, Status};

/// The work of the first round. Each later one gets half as much again.
const FIRST_EFFORT: usize = 4_000;

impl Decide for Custom {
    /// Rules may make ever larger formulas, so the search takes ever more of the closure.
    fn decide(&self, sequent: &Sequent, budget: &Budget) -> Result<Answer, Refusal> {
        let (description, mut terms) = (&*self.description, self.terms().clone());
        if !description.is_propositional() {
            return Err(Refusal::limit("gave up: there is no search for this calculus"));
        }
        let mut most = sequent
            .0
            .iter()
            .map(|it| terms.size(it.term))
            .fold(8, usize::saturating_add)
            .saturating_mul(8);
        loop {
            most = most.min(limits::FORMULA_SIZE);
            let closure = Closure::new(description, &mut terms, sequent, most, budget)?;
            let mut game = Game::new(&closure, sequent.0.len(), budget);
            if let Some(plan) = game.run()? {
                let outline = game.plans.outline(
                    (description, &mut terms, &closure),
                    sequent,
                    plan,
                    budget,
                )?;
                return Ok(Answer::Valid(Box::new(Found {
                    calculus: self.with_terms(terms),
                    outline,
                })));
            } else if closure.is_whole {
                return self.exhausted();
            } else if most == limits::FORMULA_SIZE {
                return Err(Refusal::limit(format!(
                    "gave up: the rules lead to more than {most} formulas"
                )));
            }
            most *= 4;
        }
    }
}

/// A proof, and the calculus with the terms that the search has made for it.
struct Found {
    calculus: Custom,
    outline: Outline<Sequent>,
}

impl Witness for Found {
    fn graph(&self, _: &Budget) -> Result<ProofGraph, Refusal> {
        Ok(self.outline.graph())
    }

    fn short_graph(
        &self,
        _: &System,
        max_nodes: usize,
        budget: &Budget,
    ) -> Result<Option<ProofGraph>, Refusal> {
        let mut outline = self.outline.clone();
        if outline.node_count() <= READABLE {
            outline.close_early(&mut Checker::new(&self.calculus, budget))?;
        }
        Ok(outline.tree_size(max_nodes).map(|_| outline.graph()))
    }
}

impl Custom {
    /// The answer when no proof is left but those with a rule that asks for something.
    fn exhausted(&self) -> Result<Answer, Refusal> {
        let untried =
            self.description.rules.iter().filter(|rule| !rule.asks.is_empty() && !rule.admissible);
        match text::list(untried.map(|rule| format!("`{}`", rule.word))).as_str() {
            "" => Ok(Answer::Unprovable),
            untried => Err(Refusal::limit(format!(
                "gave up: there is no proof without {untried}, and the search cannot guess arguments; \
                 `admissible: true` on a rule says that no proof needs it"
            ))),
        }
    }
}

impl Game<'_> {
    /// Explores and solves in turn, until the goal is lost or some plan wins it.
    fn run(&mut self) -> Result<Option<u32>, Refusal> {
        let (mut width, mut effort) = (2_usize, FIRST_EFFORT);
        loop {
            // One outcome of each node is all that Refuter needs, so those go deep before the rest go wide.
            self.explore(1, effort)?;
            self.explore(width, effort)?;
            let open = self.explore(usize::MAX, 0)?;
            self.solve(open, effort)?;
            match self.status(0) {
                Status::Won(plan) => return Ok(Some(plan)),
                Status::Lost => return Ok(None),
                Status::Open => self.budget.check()?,
            }
            (width, effort) = (width.saturating_mul(2), effort.saturating_add(effort / 2));
        }
    }
}
