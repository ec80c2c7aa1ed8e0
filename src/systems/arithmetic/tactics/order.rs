//! Goals that hold by 0, S, < and = alone, with sums and products taken as unknowns.
//!
//! To falsify such a goal is to satisfy bounds like SSx ≤ Sy. That is impossible exactly if some
//! of them form a cycle that gains S's, and chaining those gives the proof.

use indexmap::IndexSet;

use super::cases::trichotomy;
use super::{Draft, close, conclude, cut, derive};
use crate::base::Refusal;
use crate::systems::arithmetic::syntax::Side::{Left, Right};
use crate::systems::arithmetic::syntax::{Formula, Sequent, Side, Term};
use crate::systems::kit::Goal;

/// How many bounds are looked at, and how many equations on the right, each of which doubles the proof.
const BOUNDS: usize = 64;
const EQUATIONS: usize = 4;

/// `low` ≤ `high`, which is written as the hypothesis `low` < S`high`.
#[derive(Clone)]
pub(super) struct Bound {
    pub(super) low: Term,
    pub(super) high: Term,
    source: Source,
}

/// The formula of the goal that gives a [`Bound`].
#[derive(Clone)]
enum Source {
    /// An inequality on the left.
    Less,
    /// This equation on the left.
    Equal(Formula),
    /// `high` < `low` on the right.
    NotLess,
    /// None: `low` is 0.
    Least,
}

/// The term under its S's, and their number.
fn base(term: &Term) -> (&Term, i64) {
    let rungs = close::rungs(term).zip(0..);
    rungs.last().unwrap_or((term, 0))
}

fn bounds(sequent: &Sequent) -> Vec<Bound> {
    let mut bounds = Bound::all(sequent);
    bounds.truncate(BOUNDS);
    let unknowns: IndexSet<Term> = bounds.iter().map(|bound| base(&bound.low).0.clone()).collect();
    let least = |high| Bound { low: Term::zero(), high, source: Source::Least };
    bounds.extend(unknowns.into_iter().map(least));
    bounds
}

/// Bounds that contradict each other, each beginning at the unknown at which the last one ends.
fn cycle(sequent: &Sequent) -> Option<Vec<Bound>> {
    let (bounds, mut unknowns) = (bounds(sequent), IndexSet::new());
    let mut edge = |bound: &Bound| {
        let [(from, below), (to, above)] = [&bound.low, &bound.high].map(base);
        (unknowns.insert_full(from.clone()).0, unknowns.insert_full(to.clone()).0, below - above)
    };
    let edges: Vec<(usize, usize, i64)> = bounds.iter().map(&mut edge).collect();
    // Bellman and Ford: raise each unknown as far as the bounds force, and note which one did.
    let (mut least, mut forced, mut raised) =
        (vec![0; unknowns.len()], vec![None; unknowns.len()], None);
    for _ in 0..unknowns.len() {
        raised = None;
        for (index, &(from, to, gain)) in edges.iter().enumerate() {
            if least[from] + gain > least[to] {
                (least[to], forced[to], raised) = (least[from] + gain, Some(index), Some(index));
            }
        }
    }
    let mut back =
        std::iter::successors(raised, |&index| forced[edges[index].0]).skip(unknowns.len());
    let last = back.next()?;
    let cycle: Vec<usize> =
        [last].into_iter().chain(back.take_while(|&index| index != last)).collect();
    Some(cycle.into_iter().rev().map(|index| bounds[index].clone()).collect())
}

fn equations(sequent: &Sequent) -> Vec<(&Term, &Term)> {
    sequent.on(Right).iter().filter_map(Formula::equation).take(EQUATIONS).collect()
}

/// Whether there is a [`cycle`] however the sides of these equations differ.
fn holds_by(sequent: &Sequent, equations: &[(&Term, &Term)]) -> bool {
    let in_each_case = |(&(s, t), rest): (&(&Term, &Term), _)| {
        let case = |(s, t)| sequent.changed(&[], [(Left, Formula::less(s, t))]);
        [(s, t), (t, s)]
            .into_iter()
            .all(|sides| case(sides).is_ok_and(|case| holds_by(&case, rest)))
    };
    cycle(sequent).is_some() || equations.split_first().is_some_and(in_each_case)
}

pub(super) fn holds(sequent: &Sequent) -> bool {
    holds_by(sequent, &equations(sequent))
}

/// Closes `goal` if it [`holds`], and says whether it does.
pub(super) fn attempt(draft: &mut Draft<'_>, goal: Goal) -> Result<bool, Refusal> {
    let given = draft.sequent(goal);
    if holds(&given) { prove(draft, goal, &equations(&given)).map(|()| true) } else { Ok(false) }
}

fn prove(draft: &mut Draft<'_>, goal: Goal, equations: &[(&Term, &Term)]) -> Result<(), Refusal> {
    let sequent = draft.sequent(goal);
    match (cycle(&sequent), equations.split_first()) {
        (Some(cycle), _) => refute(draft, goal, &cycle),
        (None, Some((_, rest))) if holds_by(&sequent, rest) => prove(draft, goal, rest),
        (None, Some((&(s, t), rest))) => {
            let [below, equal, above] = trichotomy(draft, goal, s, t)?;
            close::require(draft, equal)?;
            prove(draft, below, rest).and_then(|()| prove(draft, above, rest))
        }
        (None, None) => close::require(draft, goal),
    }
}

fn refute(draft: &mut Draft<'_>, mut goal: Goal, cycle: &[Bound]) -> Result<(), Refusal> {
    let mut chained: Option<Bound> = None;
    for next in cycle {
        let mut next = next.clone();
        goal = next.assume(draft, goal)?;
        if let Some(mut first) = chained {
            while first.high != next.low {
                let lower =
                    if base(&first.high).1 < base(&next.low).1 { &mut first } else { &mut next };
                (lower.low, lower.high) = (lower.low.successor(), lower.high.successor());
                goal = derive(draft, goal, &lower.formula())?;
            }
            goal = squeeze(draft, goal, &first, &next)?;
            next.low = first.low;
        }
        chained = Some(next);
    }
    close::require(draft, goal)
}

impl Bound {
    /// Those that hold if `sequent` is false.
    pub(super) fn all(sequent: &Sequent) -> Vec<Self> {
        let bound =
            |low: &Term, high: &Term, source| Self { low: low.clone(), high: high.clone(), source };
        let mut bounds = Vec::new();
        for (side, formula) in sequent.sided() {
            match (side, formula.inequality(), formula.equation()) {
                (Left, Some((s, t)), _) => bounds.push(bound(&s.successor(), t, Source::Less)),
                (Right, Some((s, t)), _) => bounds.push(bound(t, s, Source::NotLess)),
                (Left, _, Some((s, t))) => bounds.extend(
                    [(s, t), (t, s)].map(|(s, t)| bound(s, t, Source::Equal(formula.clone()))),
                ),
                _ => {}
            }
        }
        bounds
    }

    /// The formula of the goal that gives it.
    pub(super) fn origin(&self) -> Option<(Side, Formula)> {
        match &self.source {
            Source::Less => Some((Left, Formula::less(self.low.predecessor()?, &self.high))),
            Source::Equal(equation) => Some((Left, equation.clone())),
            Source::NotLess => Some((Right, Formula::less(&self.high, &self.low))),
            Source::Least => None,
        }
    }

    fn formula(&self) -> Formula {
        Formula::less(&self.low, &self.high.successor())
    }

    /// Adds its formula to the left of `goal`.
    pub(super) fn assume(&self, draft: &mut Draft<'_>, goal: Goal) -> Result<Goal, Refusal> {
        let (wanted, next) = (self.formula(), Formula::less(&self.high, &self.high.successor()));
        match &self.source {
            Source::Less => derive(draft, goal, &wanted),
            Source::Equal(equation) => {
                let goal = derive(draft, goal, &next)?;
                conclude(draft, goal, equation, (Left, wanted))
            }
            Source::NotLess | Source::Least => {
                let [assumed, proved] = cut(draft, goal, &wanted)?;
                let proved = derive(draft, proved, &next)?;
                by_cases(draft, proved, &self.low, &self.high, wanted).map(|()| assumed)
            }
        }
    }
}

/// From a ≤ b and b ≤ c, adds a ≤ c.
fn squeeze(
    draft: &mut Draft<'_>,
    goal: Goal,
    first: &Bound,
    next: &Bound,
) -> Result<Goal, Refusal> {
    let wanted = Formula::less(&first.low, &next.high.successor());
    let [assumed, proved] = cut(draft, goal, &wanted)?;
    by_cases(draft, proved, &first.low, &first.high, wanted).map(|()| assumed)
}

/// Proves `wanted`, which is a < c, from b < c at a goal where b < a is absurd.
fn by_cases(
    draft: &mut Draft<'_>,
    goal: Goal,
    a: &Term,
    b: &Term,
    wanted: Formula,
) -> Result<(), Refusal> {
    if close::attempt(draft, goal)? {
        return Ok(());
    }
    let [below, equal, above] = trichotomy(draft, goal, a, b)?;
    let equal = conclude(draft, equal, &Formula::equal(a, b), (Left, wanted))?;
    [below, equal, above].into_iter().try_for_each(|case| close::require(draft, case))
}
