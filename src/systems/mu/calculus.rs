//! Kμ as a [`Calculus`].

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::closure::Closure;
use super::parser::GRAMMAR;
use super::rule::{Descendant, Rule};
use super::sequent::Sequent;
use super::shape::{Formula, Variable};
use super::tactics;
use super::traces::Interpretation;
use crate::base::Refusal;
use crate::calculus::{Calculus, Move, Offer, Shown, Usage};
use crate::proof::{Inference, Value};
use crate::systems::catalogue::Language;
use crate::trace::{Algebra, Trace, TraceMap};

/// The cyclic sequent calculus Kμ of the modal μ-calculus, set up for one goal.
///
/// ```
/// use safra::proof::Calculus;
/// use safra::systems::mu::{Interpretation, Kmu};
///
/// let kmu = Kmu::new("nu X. []X", Interpretation::Failure)?;
/// let unfolded = kmu.apply(&kmu.goal(), "nu")?;
/// assert_eq!(kmu.show(&unfolded.premises[0].0).to_string(), "□X");
/// # Ok::<(), safra::base::Refusal>(())
/// ```
#[derive(Clone, Debug)]
pub struct Kmu {
    closure: Arc<Closure>,
    interpretation: Interpretation,
    algebra: Algebra,
}

impl Kmu {
    /// Reads a goal: formulas separated by commas.
    pub fn new(goal: &str, interpretation: Interpretation) -> Result<Self, Refusal> {
        Self::read(goal, None, interpretation)
    }

    pub(super) fn read(
        goal: &str,
        language: Language<'_>,
        interpretation: Interpretation,
    ) -> Result<Self, Refusal> {
        let closure = Arc::new(Closure::read(language.unwrap_or(&GRAMMAR), goal)?);
        interpretation.check_size(&closure, closure.goal().formulas().iter().copied())?;
        Ok(Self { closure, interpretation, algebra: interpretation.algebra() })
    }

    /// The formulas that its sequents are made of.
    pub(crate) fn closure(&self) -> &Arc<Closure> {
        &self.closure
    }

    /// The same goal, with the interpretation that has the fewest values.
    pub(crate) fn over_failure(closure: Arc<Closure>) -> Self {
        Self { closure, interpretation: Interpretation::Failure, algebra: Algebra::failure() }
    }

    /// The number of the first trace value of each formula.
    fn first_values(&self, formulas: &[Formula]) -> Vec<usize> {
        let advance = |next: &mut usize, &formula: &Formula| {
            let count = self.interpretation.count(&self.closure, formula);
            Some(std::mem::replace(next, *next + count))
        };
        formulas.iter().scan(0, advance).collect()
    }

    fn premise(
        &self,
        conclusion: &[Formula],
        descendants: &[Descendant],
    ) -> Result<(Sequent, TraceMap), Refusal> {
        let (closure, interpretation) = (&*self.closure, self.interpretation);
        let premise: Sequent = descendants.iter().map(|d| d.formula).collect();
        interpretation.check_size(closure, premise.formulas().iter().copied())?;
        let (below, above) = (self.first_values(conclusion), self.first_values(premise.formulas()));
        let mut traces = Vec::new();
        for &descendant @ Descendant { formula, origin, .. } in descendants {
            let own = interpretation.follow(closure, conclusion[origin], descendant);
            let (from, to) = (below[origin], premise.position(formula).map_or(0, |at| above[at]));
            let place =
                |t: &Trace| Trace::new(from + t.from as usize, t.element, to + t.to as usize);
            traces.extend(own.traces().iter().map(place));
        }
        Ok((premise, traces.into_iter().collect()))
    }
}

/// Names the trace values of the formula at `position`: `2:X` is X in the second formula, and
/// `2:X#3` is the third of several binders of X there.
pub(super) fn name_values(
    closure: &Closure,
    interpretation: Interpretation,
    formula: Formula,
    position: usize,
) -> Vec<Value> {
    let variables = interpretation.variables(closure, formula);
    let mut copies: FxHashMap<Variable, (usize, usize)> = FxHashMap::default();
    for &variable in &variables {
        copies.entry(variable).or_default().1 += 1;
    }
    let name = |variable: Variable| {
        let (copy, total) = copies.entry(variable).or_default();
        *copy += 1;
        let copy = if *total > 1 { format!("#{copy}") } else { String::new() };
        let name = format!("{}:{}{copy}", position + 1, closure.label(variable));
        Value { name, items: vec![position] }
    };
    variables.into_iter().map(name).collect()
}

impl Calculus for Kmu {
    type Sequent = Sequent;

    fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    fn goal(&self) -> Sequent {
        self.closure.goal().clone()
    }

    fn values(&self, sequent: &Sequent) -> Vec<Value> {
        let name = |(at, &formula)| name_values(&self.closure, self.interpretation, formula, at);
        sequent.formulas().iter().enumerate().flat_map(name).collect()
    }

    fn value_count(&self, sequent: &Sequent) -> usize {
        sequent.formulas().iter().map(|&f| self.interpretation.count(&self.closure, f)).sum()
    }

    fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal> {
        let formulas = sequent.formulas();
        let rule = Rule::parse(&self.closure, formulas, rule)?;
        let premises = rule.premises(&self.closure, formulas);
        Ok(Inference {
            rule: rule.to_string(),
            name: rule.name(),
            principal: rule.principal(formulas.len()),
            premises: premises
                .iter()
                .map(|p| self.premise(formulas, p))
                .collect::<Result<_, _>>()?,
        })
    }

    fn is_goal_of(&self, sequent: &Sequent, other: &Self) -> bool {
        self.closure.is_goal_of(sequent.formulas(), &other.closure)
    }

    fn offers(&self, sequent: &Sequent) -> Vec<Offer> {
        tactics::offers(&self.closure, sequent.formulas())
    }

    fn manual(&self) -> Vec<Usage> {
        super::command::MANUAL.to_vec()
    }

    fn show(&self, sequent: &Sequent) -> Shown {
        let mut shown = Shown::default();
        for (position, &formula) in sequent.formulas().iter().enumerate() {
            if position > 0 {
                shown.between(", ");
            }
            shown.item(position, self.closure.show(formula));
        }
        shown
    }

    fn write(&self, sequent: &Sequent) -> Result<String, Refusal> {
        self.closure.write(sequent.formulas())
    }

    fn write_item(&self, sequent: &Sequent, item: usize) -> Result<Option<String>, Refusal> {
        sequent.formulas().get(item).map(|&formula| self.closure.write(&[formula])).transpose()
    }

    fn show_item(&self, written: &str) -> Option<String> {
        self.closure.find(written).map(|formula| self.closure.show(formula))
    }

    fn legend(&self) -> Vec<(String, String)> {
        self.closure.legend()
    }

    fn warnings(&self) -> Vec<String> {
        self.closure.warnings.clone()
    }

    fn bridges(&self, from: &Sequent, to: &Sequent) -> Vec<Vec<String>> {
        tactics::bridges(&self.closure, from, to)
    }

    fn tactic(&self, sequent: &Sequent, command: &str) -> Option<Result<Vec<Move>, Refusal>> {
        tactics::expand(&self.closure, sequent, command)
    }

    fn use_lemma(&self, sequent: &Sequent, lemma: &str, _: &str) -> Result<Vec<Move>, Refusal> {
        tactics::use_lemma(&self.closure, sequent.formulas(), lemma)
    }
}
