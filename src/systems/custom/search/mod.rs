//! Proof search for any calculus from a file: the paper's S(R), solved as a game.
//!
//! `closure.rs` lists the formulas that the goal can lead to, and the rules on them. `expand.rs` plays
//! them in the game, with the `clauses.rs` of the rules that keep their side formulas. `lasso.rs` and
//! `gather.rs` are cheaper methods that often suffice. `derive.rs` and `writer.rs` turn Prover's plans
//! into a proof. `refutation.rs` has Refuter's strategy, and `reading.rs` makes that a counterexample.
//! `differ.rs` compares two calculi.

mod branch;
mod clauses;
mod closure;
mod derive;
mod differ;
mod expand;
mod gather;
mod lasso;
mod outcome;
mod plans;
mod reading;
mod refutation;
mod writer;

pub(super) use reading::Reading;

use super::deepen;
use super::description::Description;
use super::inference::{Custom, Sequent};
use super::terms::Terms;
use super::text::Shape;
use crate::base::{Budget, Refusal, limits, text};
use crate::proof::{ProofGraph, System};
use crate::tactics::game::expand::{Expand, Room};
use crate::tactics::game::search::{Ending, Search};
use crate::tactics::prover::outline::{Application, Checker, Outline, READABLE};
use crate::tactics::prover::{Answer, Decide, Refutation, Witness};
use clauses::Clauses;
use closure::{Arguments, Closure, Item};
use expand::Expander;
use gather::Gathered;
use lasso::Lassos;
use refutation::{Refuter, World};
use writer::Writer;

/// The work after which lassos first get their turn.
const FIRST_PAUSE: usize = 50_000;
/// Up to this much work they get as much as the game, and beyond it a small part.
const EVEN_SHARE: usize = 4_000_000;
/// The pause at which formulas are gathered.
const GATHERING: usize = 4 * FIRST_PAUSE;
/// The work that may go into a shorter refutation.
const SHORTENING: usize = 400_000;

/// Who wins on one closure, and how.
enum Winner {
    /// The nodes of a proof.
    Prover(Vec<Application<Sequent>>),
    Refuter(Box<Closure>, Vec<World>),
}

/// What a cheaper method than the game has found.
enum Guess {
    Lasso(Vec<World>),
    Proof(Vec<Application<Sequent>>),
}

impl Decide for Custom {
    fn may_not_end(&self) -> bool {
        !self.description.is_propositional()
    }

    fn decide(&self, sequent: &Sequent, budget: &Budget) -> Result<Answer, Refusal> {
        if !self.description.is_propositional() {
            return Ok(self.decide_by_deepening(sequent, budget)?.0);
        }
        Ok(self
            .search(sequent, budget)?
            .map_or(Answer::Unprovable, |it| Answer::Valid(Box::new(it))))
    }

    fn decide_with_reason(
        &self,
        sequent: &Sequent,
        budget: &Budget,
    ) -> Result<(Answer, Option<Refutation>), Refusal> {
        if !self.description.is_propositional() {
            return self.decide_by_deepening(sequent, budget);
        }
        let mut refuter = match self.search(sequent, budget)? {
            Ok(found) => return Ok((Answer::Valid(Box::new(found)), None)),
            Err(refuter) => refuter,
        };
        // The verdict stands even if the time runs out now.
        let (clauses, goal) = (Clauses::new(&refuter.closure), items(sequent));
        let room = Room { budget, held: 0 };
        let shorter = self.lassos(&clauses, &goal).shortest(refuter.worlds.len(), SHORTENING, room);
        refuter.worlds = shorter.ok().flatten().unwrap_or(refuter.worlds);
        let reading = Reading::new(&self.description).map_err(|misread| misread.refusal)?;
        let read = reading.map(|it| it.counterexample(&refuter, sequent, &Budget::default()));
        let counterexample = read.and_then(Result::ok).flatten();
        Ok((Answer::Unprovable, Some(Refutation::new(*refuter, counterexample))))
    }
}

/// A goal is the first formulas of its closure.
fn items(goal: &Sequent) -> Vec<Item> {
    (0..=goal.0.len() as Item).collect()
}

impl Custom {
    fn decide_by_deepening(
        &self,
        goal: &Sequent,
        budget: &Budget,
    ) -> Result<(Answer, Option<Refutation>), Refusal> {
        let mut terms = self.terms().clone();
        Ok(match deepen::search(&self.description, &mut terms, goal, budget)? {
            deepen::Outcome::Proved(nodes) => {
                let found =
                    Found { calculus: self.with_terms(terms), outline: Outline::new(nodes) };
                (Answer::Valid(Box::new(found)), None)
            }
            deepen::Outcome::Refuted(refutation) => (Answer::Unprovable, Some(refutation)),
        })
    }

    /// Analytic rules make the game far larger, so they come in only if there is no proof without.
    fn search(
        &self,
        goal: &Sequent,
        budget: &Budget,
    ) -> Result<Result<Found, Box<Refuter>>, Refusal> {
        let (description, mut terms) = (&*self.description, self.terms().clone());
        let rules = || description.rules.iter().zip(&description.text.rules);
        let needed = || rules().filter(|(rule, _)| !rule.asks.is_empty() && !rule.admissible);
        let mut winner = self.deepen(&mut terms, goal, &Arguments::default(), true, budget)?;
        if let Winner::Refuter(closure, _) = &winner
            && needed().any(|(_, text)| text.analytic)
        {
            let arguments = Arguments::of(&terms, closure);
            winner = self.deepen(&mut terms, goal, &arguments, false, budget)?;
        }
        let calculus = self.with_terms(terms);
        let untried = needed().filter(|(_, text)| !text.analytic);
        let untried = text::list(untried.map(|(rule, _)| format!("`{}`", rule.word)));
        match winner {
            Winner::Prover(nodes) => Ok(Ok(Found { calculus, outline: Outline::new(nodes) })),
            Winner::Refuter(closure, worlds) if untried.is_empty() => {
                Ok(Err(Box::new(Refuter { calculus, closure: *closure, worlds })))
            }
            Winner::Refuter(..) => Err(Refusal::limit(format!(
                "gave up: there is no proof without {untried}, and the search cannot guess arguments; \
                 `admissible: true` on a rule says that no proof needs it, and `analytic: true` that \
                 the formulas of the closure will do"
            ))),
        }
    }

    /// Rules may make ever larger formulas, so this takes ever more of the closure.
    fn deepen(
        &self,
        terms: &mut Terms,
        goal: &Sequent,
        arguments: &Arguments,
        may_gather: bool,
        budget: &Budget,
    ) -> Result<Winner, Refusal> {
        let size = goal.0.iter().map(|it| terms.size(it.term)).fold(8, usize::saturating_add);
        let mut most = size.saturating_mul(8);
        loop {
            most = most.min(limits::FORMULA_SIZE);
            let closure = Closure::new(&self.description, terms, goal, (most, arguments), budget)?;
            match self.play(terms, goal, closure, may_gather, budget)? {
                Winner::Refuter(closure, _) if !closure.is_whole => {}
                winner => return Ok(winner),
            }
            if most == limits::FORMULA_SIZE {
                let cause = format!("gave up: the rules lead to more than {most} formulas");
                return Err(Refusal::limit(cause));
            }
            most *= 4;
        }
    }

    fn lassos<'c>(&self, clauses: &'c Clauses<'c>, goal: &'c [Item]) -> Lassos<'c> {
        Lassos::new(clauses, goal, self.description.text.counterexample.shape == Shape::Word)
    }

    fn play(
        &self,
        terms: &mut Terms,
        goal: &Sequent,
        closure: Closure,
        may_gather: bool,
        budget: &Budget,
    ) -> Result<Winner, Refusal> {
        let (description, clauses, items) =
            (&*self.description, Clauses::new(&closure), items(goal));
        let mut search = Search::new(Expander::new(&clauses), &items, budget);
        let mut lassos = None;
        let ending = search.run(FIRST_PAUSE, 2, |search, effort| {
            let lassos = lassos.get_or_insert_with(|| self.lassos(&clauses, &items));
            let share = effort.min(EVEN_SHARE + effort / 16);
            if let Some(worlds) = lassos.guess(share, Room { budget, held: search.bytes() })? {
                return Ok(Some(Guess::Lasso(worlds)));
            }
            if effort == GATHERING
                && may_gather
                && let Some(gathered) = Gathered::of((description, terms, &closure), goal, budget)?
                && let Winner::Prover(last) =
                    self.deepen(terms, &gathered.sequent, &Arguments::default(), false, budget)?
            {
                return Ok(Some(Guess::Proof(gathered.finish(last))));
            }
            Ok(None)
        })?;
        drop(lassos);
        let worlds = match ending {
            Ending::Proved(plan) => {
                return write((description, terms, &closure), search, goal, plan, budget)
                    .map(Winner::Prover);
            }
            Ending::Guessed(Guess::Proof(nodes)) => return Ok(Winner::Prover(nodes)),
            Ending::Refuted(world) => World::all_from(&mut search, world),
            Ending::Guessed(Guess::Lasso(worlds)) => worlds,
        };
        drop(search);
        Ok(Winner::Refuter(Box::new(closure), worlds))
    }
}

/// The nodes of the proof by a plan of a finished search.
fn write(
    rules: (&Description, &mut Terms, &Closure),
    mut search: Search<Expander<'_>>,
    goal: &Sequent,
    plan: u32,
    budget: &Budget,
) -> Result<Vec<Application<Sequent>>, Refusal> {
    let room = Room { budget, held: search.rules.bytes() };
    let plans = std::mem::take(&mut search.rules.plans);
    drop(search);
    Writer::new(rules, &plans, room).proof(goal, plan)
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
