//! Deciding the μ-calculus: a proof or a counter-model for any goal.
//!
//! ```
//! use safra::base::Budget;
//! use safra::tactics::prove::{Decision, Question};
//!
//! let question = Question::parse("[]p -> <>p")?;
//! let Decision::Invalid(model) = question.decide(&Budget::default())? else { panic!() };
//! assert_eq!(model.to_string(), "state 0: nothing holds; no successor");
//! # Ok::<(), safra::base::Refusal>(())
//! ```

mod boards;
mod check;
mod derive;
mod layers;
mod local;
mod model;
mod outline;
mod parity;
mod plans;
mod product;
mod region;
mod sat;
mod search;
mod shrink;
mod stage;
mod table;

use std::sync::Arc;

pub use model::{Model, State};

use super::{Annotation, Draft, Keeping, Options, Preproof, annotate};
use crate::base::{Budget, Refusal};
use crate::proof::{Boards, Logic, Move, Node, Proof, System};
use crate::systems::mu::{self, Closure, Kmu, Rule, Sequent};
use outline::Writer;
use plans::Plans;
use search::{Search, Status};
use table::Table;

/// A sequent of the μ-calculus to be decided. It borrows nothing, so it can go to another thread.
#[derive(Clone, Debug)]
pub struct Question {
    closure: Arc<Closure>,
    sequent: Sequent,
}

/// The answer to a [`Question`].
pub enum Decision {
    /// Some formula of the sequent holds at every state of every model.
    Valid(Strategy),
    /// All its formulas are false at state 0 of this model, which a model checker has confirmed.
    Invalid(Model),
}

/// How to prove a valid sequent. It is a graph, and may be far smaller than any proof tree.
pub struct Strategy {
    table: Table,
    plans: Plans,
    plan: u32,
    sequent: Sequent,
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
        crate::proof::Calculus::warnings(&Kmu::over_failure(self.closure.clone()))
    }

    /// Decides it, and refuses only at a limit. Progress is reported in positions of the game.
    pub fn decide(&self, budget: &Budget) -> Result<Decision, Refusal> {
        let goal = self.sequent.formulas();
        let mut search = Search::new(Table::new(self.closure.clone()), goal, budget.clone());
        let status = search.run()?;
        let (table, plans, worlds) = search.into_winnings();
        match status {
            Status::Valid(plan) => {
                Ok(Decision::Valid(Strategy { table, plans, plan, sequent: self.sequent.clone() }))
            }
            Status::Invalid(world) => {
                shrink::counter_model(&self.closure, goal, (&worlds, world), budget)
                    .map(Decision::Invalid)
            }
            Status::Open => Err(defect("the search ended early")),
        }
    }
}

impl Strategy {
    fn writer<'a>(&'a self, options: &'a Options) -> Writer<'a> {
        let max_nodes = options.max_nodes.min(crate::base::limits::NODES);
        Writer { table: &self.table, plans: &self.plans, budget: &options.budget, max_nodes }
    }

    /// A plain cyclic proof of the sequent, for [`Draft::follow`]. It refuses only at a limit.
    pub fn moves(&self, options: &Options) -> Result<Vec<Move>, Refusal> {
        self.writer(options).proof(&self.sequent, self.plan)
    }

    /// The first step of that proof, as a command to type.
    pub fn next_step(&self, options: &Options) -> Result<String, Refusal> {
        let writer = self.writer(options);
        let formulas = self.sequent.formulas();
        Ok(match writer.opening(&self.sequent, self.plan)?.as_slice() {
            // The tactics of these names drop the side formulas themselves.
            [Rule::Wk(_), axiom @ (Rule::Ax | Rule::Tt)] => axiom.to_string(),
            [Rule::Wk(dropped), Rule::Mod]
                if dropped.iter().all(|&at| !self.is_diamond(formulas[at])) =>
            {
                let is_kept_box =
                    |at: &usize| !dropped.contains(at) && self.table.is_box(formulas[*at]);
                format!("mod {}", (0..formulas.len()).find(is_kept_box).map_or(1, |at| at + 1))
            }
            [first, ..] => first.to_string(),
            [] => return Err(defect("a step has no rule")),
        })
    }

    fn is_diamond(&self, formula: mu::Formula) -> bool {
        self.table.is_modal(formula) && !self.table.is_box(formula)
    }

    /// A reset proof in `system`, which must have been set up for the goal that was decided.
    pub fn reset_proof(&self, system: &System, options: &Options) -> Result<Annotation, Refusal> {
        let logic = Logic::new(Arc::new(Kmu::over_failure(self.table.closure.clone())))?;
        let same_goal =
            |other: &Logic| other.write(&other.goal()).ok() == logic.write(&logic.goal()).ok();
        if self.sequent != *self.table.closure.goal() || !same_goal(system.logic()) {
            return Err(Refusal::new("the system was set up for another goal"));
        }
        let boards = Boards::new(logic.clone(), crate::board::ResetRule::Standard);
        let mut plain = Proof::new(System::new(mu::LISTING.name, logic, boards))?;
        let moves = self.moves(options)?;
        Draft::attempt(&mut plain, |draft| draft.follow(0, &moves, "", Keeping::ByHand))?;
        let preproof = Preproof::of(&plain).translate(system.logic())?;
        drop(plain);
        Ok(annotate(&preproof, system, options)?)
    }
}

/// A check inside the prover has failed. That is no verdict, so it counts as giving up.
fn defect(what: &str) -> Refusal {
    Refusal::limit(format!("gave up on a defect in the prover ({what}); please report this goal"))
}
