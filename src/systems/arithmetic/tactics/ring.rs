//! `ring`: equations of sums, products and numerals.
//!
//! Both sides are rewritten, from the inside out, with the axioms of + and · and the laws of the
//! [library](crate::systems::arithmetic::library). They end as S…S(m₁ + (m₂ + …)), where the
//! monomials are in order and each is a product of factors in order.

use super::polynomial::Polynomial;
use super::rewrite::difference;
use super::{Draft, choose, close, cut, instance, keep_given, on_left, weaken};
use crate::base::Refusal;
use crate::syntax::{Reader, Token};
use crate::systems::arithmetic::library::Law;
use crate::systems::arithmetic::syntax::Operator::{Plus, Times};
use crate::systems::arithmetic::syntax::Side::Right;
use crate::systems::arithmetic::syntax::{Formula, Operator, Sequent, Shape, Term, read_formula};
use crate::systems::kit::Goal;

/// One step towards the normal form, and the law that allows it. Without one, an axiom does.
struct Rewrite {
    old: Term,
    new: Term,
    law: Option<Law>,
}

/// The two arguments of `term`, if `operator` is its outermost symbol.
fn operands(term: &Term, operator: Operator) -> Option<(&Term, &Term)> {
    match term.shape() {
        Shape::Binary(own, s, t) if *own == operator => Some((s, t)),
        _ => None,
    }
}

/// The factors of a monomial in normal form, by which monomials are sorted.
fn factors(monomial: &Term) -> impl Iterator<Item = &Term> {
    let tails = std::iter::successors(Some(monomial), |tail| Some(operands(tail, Times)?.1));
    tails.map(|tail| operands(tail, Times).map_or(tail, |(head, _)| head))
}

/// The rewrite at the top of `s operator t`, where s and t are in normal form.
fn rewrite_at(operator: Operator, s: &Term, t: &Term) -> Option<(Term, Option<Law>)> {
    let (plus, times) =
        (|a: &Term, b: &Term| a.binary(Plus, b), |a: &Term, b: &Term| a.binary(Times, b));
    Some(match (operator, s.shape(), t.shape()) {
        (Plus, _, Shape::Zero) => (s.clone(), None),
        (Plus, Shape::Zero, _) => (t.clone(), Some(Law::ZeroPlus)),
        (Plus, _, Shape::Successor(t)) => (plus(s, t).successor(), None),
        (Plus, Shape::Successor(s), _) => (plus(s, t).successor(), Some(Law::SuccessorPlus)),
        (Times, _, Shape::Zero) => (Term::zero(), None),
        (Times, Shape::Zero, _) => (Term::zero(), Some(Law::ZeroTimes)),
        (Times, _, Shape::Successor(t)) => (times(s, t).binary(Plus, s), None),
        (Times, Shape::Successor(s), _) => (times(s, t).binary(Plus, t), Some(Law::SuccessorTimes)),
        (Times, _, Shape::Binary(Plus, b, q)) => {
            (times(s, b).binary(Plus, &times(s, q)), Some(Law::Distributes))
        }
        (Times, Shape::Binary(Plus, ..), _) => (times(t, s), Some(Law::Commutes(Times))),
        _ => return merge(operator, s, t).map(|(new, law)| (new, Some(law))),
    })
}

/// A step in merging two sorted sums, or two sorted products: the least part moves to the front.
fn merge(operator: Operator, s: &Term, t: &Term) -> Option<(Term, Law)> {
    let join = |a: &Term, b: &Term| a.binary(operator, b);
    let (left, right) = (operands(s, operator), operands(t, operator));
    let (a, b) = (left.map_or(s, |(a, _)| a), right.map_or(t, |(b, _)| b));
    let order = factors(a).cmp(factors(b));
    match (left, right) {
        (None, _) if order.is_le() => None,
        (Some((_, p)), _) if order.is_lt() || order.is_eq() && right.is_some() => {
            Some((join(a, &join(p, t)), Law::Associates(operator)))
        }
        (_, Some((_, q))) => Some((join(b, &join(s, q)), Law::Swaps(operator))),
        (_, None) => Some((join(t, s), Law::Commutes(operator))),
    }
}

/// The innermost rewrite of `term`, unless it is in normal form.
fn first_rewrite(term: &Term) -> Option<Rewrite> {
    let outermost_first: Vec<&Term> = term.subterms().collect();
    outermost_first.into_iter().rev().find_map(|old| {
        let Shape::Binary(operator, s, t) = old.shape() else { return None };
        let (new, law) = rewrite_at(*operator, s, t)?;
        Some(Rewrite { old: old.clone(), new, law })
    })
}

/// The next rewrite towards equal sides. If they differ in one place only, the rest is left alone.
fn next_rewrite(s: &Term, t: &Term) -> Option<Rewrite> {
    let agree = |(a, b): &(&Term, &Term)| matches!((Polynomial::of(a), Polynomial::of(b)), (Ok(a), Ok(b)) if a == b);
    let (s, t) = difference(s, t).filter(agree).unwrap_or((s, t));
    (s != t).then(|| first_rewrite(s).or_else(|| first_rewrite(t)))?
}

/// Refuses an equation whose sides are different polynomials, and shows those.
fn require_identity(equation: &Formula) -> Result<(), Refusal> {
    let (s, t) = equation.equation().ok_or_else(|| Refusal::new("`ring` needs an equation"))?;
    let (left, right) = (Polynomial::of(s)?, Polynomial::of(t)?);
    if left == right {
        return Ok(());
    }
    Err(Refusal::new(format!(
        "the laws of + and · do not give this equation: its left side is {left}, and its right \
         side is {right}"
    )))
}

/// The equations on the right that `ring` proves.
pub(super) fn identities(sequent: &Sequent) -> impl Iterator<Item = usize> {
    sequent.items(Right).filter(|&item| require_identity(&sequent.formulas()[item]).is_ok())
}

/// Closes `goal`, which has the identity `equation` on its right.
pub(super) fn prove(
    draft: &mut Draft<'_>,
    goal: Goal,
    mut equation: Formula,
) -> Result<(), Refusal> {
    draft.allow_more_work();
    let mut goal = weaken(draft, goal, |side, formula| side == Right && *formula == equation)?;
    while let Some(rewrite) = equation.equation().and_then(|(s, t)| next_rewrite(s, t)) {
        let step = Formula::equal(&rewrite.old, &rewrite.new);
        if step == equation {
            return justify(draft, goal, &step, rewrite.law);
        }
        let [assumed, proved] = cut(draft, goal, &step)?;
        justify(draft, proved, &step, rewrite.law)?;
        [goal] = on_left(draft, assumed, "eqL", &step, "")?;
        equation = equation.replace(&rewrite.old, &rewrite.new);
    }
    close::require(draft, goal)
}

/// Closes `goal`, which has on its right the instance `step` of a law or an axiom.
fn justify(
    draft: &mut Draft<'_>,
    goal: Goal,
    step: &Formula,
    law: Option<Law>,
) -> Result<(), Refusal> {
    let goal = weaken(draft, goal, |side, formula| side == Right && formula == step)?;
    match law {
        Some(law) => instance::cite(draft, goal, law),
        None => close::require(draft, goal),
    }
}

pub(super) fn ring(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let given = draft.sequent(Goal::ROOT);
    let is_position = matches!(reader.peek(), Token::Number(_)) && *reader.ahead(1) == Token::End;
    if !reader.is_done() && !is_position {
        return rewrite_with(draft, &read_formula(reader)?);
    }
    let is_equation = |&item: &usize| given.formulas()[item].equation().is_some();
    let fitting = match identities(&given).next().filter(|_| reader.is_done()) {
        Some(item) => vec![item],
        None => given.items(Right).filter(is_equation).collect(),
    };
    let item = choose(reader, &given, "ring", "an equation on the right", &fitting)?;
    require_identity(&given.formulas()[item])?;
    prove(draft, Goal::ROOT, given.formulas()[item].clone())
}

/// Proves s = t, and puts t for s in the goal.
fn rewrite_with(draft: &mut Draft<'_>, equation: &Formula) -> Result<(), Refusal> {
    require_identity(equation)?;
    let given = draft.sequent(Goal::ROOT);
    let mut terms = given.formulas().iter().flat_map(Formula::subterms);
    if let Some((s, _)) = equation.equation().filter(|(s, _)| terms.all(|term| term != *s)) {
        return Err(Refusal::new(format!(
            "{s} does not occur in this goal, so nothing would change"
        )));
    }
    let [assumed, proved] = cut(draft, Goal::ROOT, equation)?;
    prove(draft, proved, equation.clone())?;
    let [rewritten] = on_left(draft, assumed, "eqL", equation, keep_given(draft, equation))?;
    close::attempt(draft, rewritten).map(drop)
}
