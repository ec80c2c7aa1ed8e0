//! A counter-model as a strategy: Refuter keeps to formulas that are false at the present state.

use std::sync::OnceLock;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::check::{Checker, Evaluation, State};
use crate::base::{Budget, Refusal};
use crate::calculus::Calculus;
use crate::proof::{self, Inference, Logic};
use crate::systems::mu::{Action, Closure, Connective, Formula, Kmu, Rule, Sequent, Shape};
use crate::tactics::prover::model::Model;
use crate::tactics::prover::refutation::{Choice, Position, Strategy, Turn};

impl Model {
    /// Whether every formula of `goal`, in the μ-calculus, is false at state 0.
    pub fn falsifies(&self, goal: &str, budget: &Budget) -> Result<bool, Refusal> {
        let closure = Closure::parse(goal)?;
        let mut checker = Checker::new(&closure, closure.goal().formulas(), budget);
        Ok(checker.is_falsified(&states(self, &closure))?)
    }
}

/// The states of a model, with the actions that `closure` has.
fn states(model: &Model, closure: &Closure) -> Vec<State> {
    let actions = closure.actions();
    let state = |(number, own): (usize, &super::State)| {
        let arcs = |&action: &Action| {
            let named = action.name().map(|name| model.successors(number, closure.name(name)));
            Vec::from_iter(named.unwrap_or(&own.next).iter().map(|&to| (action, to)))
        };
        State { holding: own.holding.clone(), next: actions.iter().flat_map(arcs).collect() }
    };
    model.states().iter().enumerate().map(state).collect()
}

/// The state of the strategy is a state of the model.
pub(super) struct Refuter {
    kmu: Kmu,
    goal: Sequent,
    model: Model,
    /// Made when it is first asked for, since most callers want only the model.
    evaluation: OnceLock<Option<Evaluation>>,
}

impl Refuter {
    pub(super) fn new(kmu: Kmu, goal: Sequent, model: Model) -> Self {
        Self { kmu, goal, model, evaluation: OnceLock::new() }
    }

    /// Where he goes from a conjunction or a □.
    fn answer(&self, state: usize, formula: Formula) -> Option<(usize, Formula)> {
        let evaluate = || {
            let (closure, budget) = (self.kmu.closure(), Budget::default());
            let mut checker = Checker::new(closure, self.goal.formulas(), &budget);
            checker.evaluate(&states(&self.model, closure)).ok()
        };
        self.evaluation.get_or_init(evaluate).as_ref()?.answer(state, formula)
    }

    /// The literals and modal formulas that a sequent comes to at a state.
    fn leaves(&self, state: usize, sequent: &Sequent) -> Sequent {
        let mut met = IndexSet::<_, FxBuildHasher>::from_iter(sequent.formulas().iter().copied());
        let (mut leaves, mut next) = (Vec::new(), 0);
        while let Some(&formula) = met.get_index(next) {
            next += 1;
            match self.kmu.closure().shape(formula) {
                Shape::And(..) => met.extend(self.answer(state, formula).map(|it| it.1)),
                shape @ (Shape::Or(..) | Shape::Fix(..)) => met.extend(shape.parts()),
                _ => leaves.push(formula),
            }
        }
        leaves.into_iter().collect()
    }
}

impl Strategy for Refuter {
    fn positions(&self, most: usize) -> Vec<Position> {
        let (closure, show) = (self.kmu.closure(), |it: &Sequent| self.kmu.show(it).to_string());
        let mut met = IndexSet::<_, FxBuildHasher>::from_iter([(0, self.goal.clone())]);
        let mut positions = Vec::new();
        while let Some((state, sequent)) = met.get_index(positions.len()).cloned()
            && positions.len() < most
        {
            let (leaves, mut choices) = (self.leaves(state, &sequent), Vec::new());
            for &boxed in leaves.formulas() {
                let Shape::Box(..) = closure.shape(boxed) else { continue };
                let Some((next, body)) = self.answer(state, boxed) else { continue };
                let diamonds = leaves.formulas().iter().filter(|&&it| closure.goes_with(boxed, it));
                let premise = diamonds.flat_map(|&it| closure.shape(it).parts()).chain([body]);
                let rule = format!("Mod on {}", show(&[boxed].into_iter().collect()));
                choices.push(Choice { rule, to: met.insert_full((next, premise.collect())).0 });
            }
            positions.push(Position { sequent: show(&sequent), reached: show(&leaves), choices });
        }
        positions
    }

    fn reply(
        &self,
        at: usize,
        _: &Logic,
        conclusion: &proof::Sequent,
        inference: &Inference<proof::Sequent>,
    ) -> Option<Turn> {
        let (closure, formulas) =
            (self.kmu.closure(), conclusion.get::<Sequent>().ok()?.formulas());
        match Rule::parse(closure, formulas, &inference.rule).ok()? {
            Rule::Logical { connective: Connective::And, position, .. } => {
                let (_, taken) = self.answer(at, formulas[position])?;
                let premise =
                    closure.shape(formulas[position]).parts().position(|it| it == taken)?;
                Some(Turn { premise, at })
            }
            Rule::Mod => {
                let boxed =
                    formulas.iter().find(|&&it| matches!(closure.shape(it), Shape::Box(..)))?;
                Some(Turn { premise: 0, at: self.answer(at, *boxed)?.0 })
            }
            Rule::Logical { .. } | Rule::Wk(_) => Some(Turn { premise: 0, at }),
            _ => None,
        }
    }
}
