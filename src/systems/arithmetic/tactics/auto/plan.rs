//! The outline of a proof that the search has found, and the rules that it stands for.

use crate::base::Refusal;
use crate::systems::arithmetic::library::Law;
use crate::systems::arithmetic::syntax::Operator::{Plus, Times};
use crate::systems::arithmetic::syntax::Side::{Left, Right};
use crate::systems::arithmetic::syntax::{Formula, Sequent, Shape, Side, Term};
use crate::systems::arithmetic::tactics::order::{self, Bound};
use crate::systems::arithmetic::tactics::{
    Draft, close, conclude, cut, instance, on_left, ring, rule_on, weaken,
};
use crate::systems::kit::Goal;

pub(super) struct Plan {
    /// The formulas that it uses. The others are weakened first.
    pub(super) needs: Sequent,
    pub(super) step: Step,
}

pub(super) enum Step {
    /// The sequent has a [`close::Reason`].
    Close,
    /// The formula on the right is one on the left, but for terms that the other hypotheses equate.
    Congruence,
    /// The equation on the right is between two calls whose arguments the hypotheses equate.
    Calls,
    /// The low sides add up to the high sides, plus 1, plus `excess`.
    Sum {
        summands: Vec<Summand>,
        excess: Term,
    },
    Rule(Rule, Vec<Plan>),
}

pub(super) struct Summand {
    pub(super) bound: Bound,
    pub(super) multiplier: Option<Term>,
}

pub(super) enum Rule {
    Cut(Formula),
    Logical { word: &'static str, side: Side, principal: Formula, eigenvariable: Option<Term> },
}

impl Plan {
    pub(super) fn sum(summands: Vec<Summand>, excess: Term) -> Result<Self, Refusal> {
        let needs = Sequent::new(summands.iter().filter_map(|summand| summand.bound.origin()))?;
        Ok(Self { needs, step: Step::Sum { summands, excess } })
    }

    /// Closes `goal`, which has all that this plan needs.
    pub(super) fn carry_out(&self, draft: &mut Draft<'_>, goal: Goal) -> Result<(), Refusal> {
        let mut pending = vec![(self, goal)];
        while let Some((Self { needs, step }, goal)) = pending.pop() {
            let goal = weaken(draft, goal, |side, formula| needs.has(side, formula))?;
            if close::attempt(draft, goal)? {
                continue;
            } else if let Some(item) = ring::identities(needs).next() {
                ring::prove(draft, goal, needs.formulas()[item].clone())?;
                continue;
            }
            match step {
                Step::Close => close::require(draft, goal)?,
                Step::Congruence => by_congruence(draft, goal)?,
                Step::Calls => by_arguments(draft, goal)?,
                // Where the order alone does it, no lemma has to come into the session.
                Step::Sum { .. } if order::attempt(draft, goal)? => {}
                Step::Sum { summands, excess } => by_sum(draft, goal, summands, excess)?,
                Step::Rule(rule, plans) => {
                    let premises = draft.branch(goal, &rule.spelling(draft, goal, plans)?)?;
                    pending.extend(plans.iter().zip(premises));
                }
            }
        }
        Ok(())
    }
}

impl Rule {
    fn spelling(&self, draft: &Draft<'_>, goal: Goal, plans: &[Plan]) -> Result<String, Refusal> {
        match self {
            Self::Cut(formula) => Ok(format!("cut {formula}")),
            Self::Logical { word, side, principal, eigenvariable } => {
                let name = eigenvariable.as_ref().map(Term::to_string).unwrap_or_default();
                let is_needed = plans.iter().any(|plan| plan.needs.has(*side, principal));
                let rest = if is_needed { name + " keep" } else { name };
                rule_on(draft, goal, word, (*side, principal), &rest)
            }
        }
    }
}

/// Each equation replaces its larger side, which the other side cannot hold.
fn by_congruence(draft: &mut Draft<'_>, mut goal: Goal) -> Result<(), Refusal> {
    loop {
        let sequent = draft.sequent(goal);
        let with_sides = |formula| Some((formula, Formula::equation(formula)?));
        let Some((equation, (s, t))) = sequent.on(Left).iter().find_map(with_sides) else {
            return close::require(draft, goal);
        };
        let way = if s.measure().size < t.measure().size { "back" } else { "" };
        [goal] = on_left(draft, goal, "eqL", equation, way)?;
    }
}

/// The hypothesis s = t or t = s.
pub(super) fn equating(sequent: &Sequent, s: &Term, t: &Term) -> Option<Formula> {
    [Formula::equal(s, t), Formula::equal(t, s)].into_iter().find(|it| sequent.has(Left, it))
}

/// Turns the arguments of the one call into those of the other, one at a time.
fn by_arguments(draft: &mut Draft<'_>, mut goal: Goal) -> Result<(), Refusal> {
    let given = draft.sequent(goal);
    if let Some((s, t)) = given.on(Right).iter().find_map(Formula::equation)
        && let (Shape::Call(function, these), Shape::Call(_, those)) = (s.shape(), t.shape())
    {
        let mut arguments = these.to_vec();
        for (place, wanted) in those.iter().enumerate() {
            let Some(equation) = equating(&given, &arguments[place], wanted) else { continue };
            arguments[place] = wanted.clone();
            let call = Term::of(Shape::Call(function.clone(), arguments.clone().into()));
            goal = conclude(draft, goal, &equation, (Right, Formula::equal(&call, t)))?;
        }
    }
    close::require(draft, goal)
}

/// Adds `formula`, which `law` gives from the hypotheses.
fn by_law(draft: &mut Draft<'_>, goal: Goal, formula: &Formula, law: Law) -> Result<Goal, Refusal> {
    let [assumed, proved] = cut(draft, goal, formula)?;
    instance::cite(draft, proved, law).map(|()| assumed)
}

/// Adds the bounds up to low ≤ high, and shows that high < low as well.
fn by_sum(
    draft: &mut Draft<'_>,
    mut goal: Goal,
    summands: &[Summand],
    excess: &Term,
) -> Result<(), Refusal> {
    let at_most = |(low, high): &(Term, Term)| Formula::less(low, &high.successor());
    let mut sum: Option<(Term, Term)> = None;
    for (place, Summand { bound, multiplier }) in summands.iter().enumerate() {
        goal = bound.assume(draft, goal)?;
        let mut sides = (bound.low.clone(), bound.high.clone());
        if let Some(factor) = multiplier {
            sides = (sides.0.binary(Times, factor), sides.1.binary(Times, factor));
            goal = by_law(draft, goal, &at_most(&sides), Law::TimesMonotone)?;
        }
        if let Some((low, high)) = &sum {
            sides = (low.binary(Plus, &sides.0), high.binary(Plus, &sides.1));
            goal = by_law(draft, goal, &at_most(&sides), Law::BoundsAdd)?;
        }
        let later = summands[place + 1..].iter().filter_map(|summand| summand.bound.origin());
        let needed = Sequent::new(later.chain([(Left, at_most(&sides))]))?;
        goal = weaken(draft, goal, |side, formula| needed.has(side, formula))?;
        sum = Some(sides);
    }
    if let Some((low, high)) = sum {
        let above = high.binary(Plus, excess).successor();
        goal = by_law(draft, goal, &Formula::less(&high, &above), Law::PlusGrows)?;
        let identity = Formula::equal(&low, &above);
        let [assumed, proved] = cut(draft, goal, &identity)?;
        ring::prove(draft, proved, identity.clone())?;
        goal = conclude(draft, assumed, &identity, (Left, Formula::less(&high, &low)))?;
    }
    close::require(draft, goal)
}
