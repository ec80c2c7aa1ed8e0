//! The search for a [`Plan`]. Formulas are only ever added to a branch, and a rule is left out of
//! the plan if one of its premises is proved without what it added.

use indexmap::IndexSet;

use super::counterexample::Guess;
use super::facts::{Factors, Facts, Outcome, raised};
use super::plan::{Plan, Rule, Step, equating};
use super::simplex::Point;
use super::{Effort, too_hard};
use crate::base::Refusal;
use crate::systems::arithmetic::matching::alike;
use crate::systems::arithmetic::syntax::Connective::{And, Implies, Or};
use crate::systems::arithmetic::syntax::Quantifier::{Exists, Forall};
use crate::systems::arithmetic::syntax::Side::{Left, Right};
use crate::systems::arithmetic::syntax::{Form, Formula, Sequent, Shape, Side, Term};

/// The rules on one branch, each of which takes a frame of the stack.
const DEPTH: usize = 250;

/// The cuts on one branch that could go on for ever: on fractions, on the values of factors, and on
/// the equations of defined functions.
const TRIES: Tries = Tries { fractions: 24, factors: 8, unfoldings: 32 };

pub(super) enum Failure {
    /// A branch stays open, with these numbers.
    Open(Guess),
    Limit(Refusal),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Limit(refusal)
    }
}

#[derive(Clone, Copy)]
struct Tries {
    fractions: usize,
    factors: usize,
    unfoldings: usize,
}

#[derive(Clone)]
struct Branch {
    sequent: Sequent,
    /// The formulas that have had their eigenvariable.
    opened: Vec<Formula>,
    depth: usize,
    tries: Tries,
}

/// What a rule adds to each of its premises.
type Additions = Vec<Vec<(Side, Formula)>>;

enum Next {
    Done(Plan),
    Apply(Rule, Additions),
}

/// Two formulas, or two calls, that are the same if some terms are.
struct Likeness {
    kind: Like,
    differences: Vec<(Term, Term)>,
}

enum Like {
    /// A hypothesis, and a formula on the right.
    Formulas(Formula, Formula),
    Calls(Term, Term),
}

struct Search {
    factors: Factors,
    effort: Effort,
}

pub(super) fn plan(goal: &Sequent, effort: Effort) -> Result<Plan, Failure> {
    let branch = Branch { sequent: goal.clone(), opened: Vec::new(), depth: 0, tries: TRIES };
    Search { factors: Factors::default(), effort }.prove(branch)
}

impl Search {
    fn prove(&mut self, mut branch: Branch) -> Result<Plan, Failure> {
        let (rule, additions) = match self.next(&mut branch)? {
            Next::Done(plan) => return Ok(plan),
            Next::Apply(rule, additions) => (rule, additions),
        };
        let (mut plans, mut needs) = (Vec::new(), Vec::new());
        for added in additions {
            let sequent = branch.sequent.changed(&[], added.clone())?;
            let plan = self.prove(Branch { sequent, depth: branch.depth + 1, ..branch.clone() })?;
            if plan.needs.sided().all(|(side, formula)| branch.sequent.has(side, formula)) {
                return Ok(plan);
            }
            let used = plan.needs.sided().map(|(side, formula)| (side, formula.clone()));
            needs.extend(used.filter(|used| !added.contains(used)));
            plans.push(plan);
        }
        if let Rule::Logical { side, principal, .. } = &rule {
            needs.push((*side, principal.clone()));
        }
        Ok(Plan { needs: Sequent::new(needs)?, step: Step::Rule(rule, plans) })
    }

    fn next(&mut self, branch: &mut Branch) -> Result<Next, Failure> {
        let sequent = &branch.sequent.clone();
        self.effort.spend(sequent.size())?;
        if let Some(needs) = axiom(sequent) {
            return Ok(Next::Done(Plan { needs: Sequent::new(needs)?, step: Step::Close }));
        }
        if branch.depth > DEPTH {
            return Err(too_hard().into());
        }
        let connective = match narrowest(sequent) {
            Some(Next::Apply(rule, additions)) if additions.len() == 1 => {
                return Ok(Next::Apply(rule, additions));
            }
            branching => branching,
        };
        if let Some(opening) = branch.open_quantifier() {
            return Ok(opening);
        }
        let likenesses = likenesses(sequent, &mut self.effort)?;
        if let Some(plan) = likenesses.iter().find_map(|likeness| likeness.plan(sequent)) {
            return Ok(Next::Done(plan));
        }
        let unequal = sequent.on(Right).iter().filter_map(Formula::equation);
        let differences = likenesses.iter().flat_map(|likeness| &likeness.differences);
        let compared = unequal.chain(differences.map(|(s, t)| (s, t))).flat_map(|(s, t)| [s, t]);
        let mut facts = Facts::new(&mut self.factors, sequent, compared)?;
        let point = match (facts.solve(&mut self.effort)?, connective) {
            (Outcome::Proved(plan), _) => return Ok(Next::Done(plan)),
            (_, Some(branching)) => return Ok(branching),
            (Outcome::Satisfied(point), None) => point,
        };
        let formula = match facts.split(&point, &mut self.effort)? {
            Some(split) => try_once(&mut branch.tries.fractions, Some(split)),
            None => branch.excluding(&mut facts, &point, &likenesses)?,
        };
        let Some(formula) = formula else {
            return Err(Failure::Open(guess(sequent, &mut facts, &point)?));
        };
        let additions = vec![vec![(Left, formula.clone())], vec![(Right, formula.clone())]];
        Ok(Next::Apply(Rule::Cut(formula), additions))
    }
}

fn try_once(tries: &mut usize, formula: Option<Formula>) -> Option<Formula> {
    let formula = formula?;
    *tries = tries.checked_sub(1)?;
    Some(formula)
}

impl Branch {
    /// ∀R or ∃L.
    fn open_quantifier(&mut self) -> Option<Next> {
        let (side, principal, hint) = self.sequent.sided().find_map(|(side, formula)| {
            let hint = formula.binder(if side == Left { Exists } else { Forall })?;
            (!self.opened.contains(formula)).then(|| (side, formula.clone(), hint))
        })?;
        let variable = Term::variable(&self.sequent.fresh(hint));
        let additions = vec![vec![(side, principal.instance(&variable))]];
        self.opened.push(principal.clone());
        let word = if side == Left { "exL" } else { "allR" };
        let rule = Rule::Logical { word, side, principal, eigenvariable: Some(variable) };
        Some(Next::Apply(rule, additions))
    }

    /// A formula to cut, if the whole numbers at `point` overlook something that the branch says.
    fn excluding(
        &mut self,
        facts: &mut Facts<'_>,
        point: &Point,
        likenesses: &[Likeness],
    ) -> Result<Option<Formula>, Refusal> {
        let sequent = &self.sequent;
        let is_new =
            |formula: &Formula| !sequent.has(Left, formula) && !sequent.has(Right, formula);
        let mut agree = |s: &Term, t: &Term| {
            Ok::<bool, Refusal>(facts.value(s, point)? == facts.value(t, point)?)
        };
        for (s, t) in sequent.on(Right).iter().filter_map(Formula::equation) {
            if agree(s, t)? {
                return Ok([Formula::less(s, t), Formula::less(t, s)].into_iter().find(is_new));
            }
        }
        for Likeness { kind, differences } in likenesses {
            let mut pairs = Vec::from_iter(differences.iter().map(|(s, t)| (s, t)));
            if !pairs.iter().try_fold(true, |all, (s, t)| Ok::<_, Refusal>(all && agree(s, t)?))? {
                continue;
            }
            if let Like::Calls(s, t) = kind {
                pairs.push((s, t));
            }
            if let Some((s, t)) = pairs.iter().find(|(s, t)| equating(sequent, s, t).is_none()) {
                return Ok(Some(Formula::equal(s, t)).filter(is_new));
            }
        }
        let unfolding = |call: &Term| Some(Formula::equal(call, &call.unfolded()?));
        let unfolding = calls(sequent).into_iter().filter_map(unfolding).find(is_new);
        if let Some(equation) = try_once(&mut self.tries.unfoldings, unfolding) {
            return Ok(Some(equation));
        }
        // A product is linear once its factors are pinned between two bounds. Small values say most.
        let mut factors = facts.misvalued(point)?;
        factors.sort_by_key(|(value, _)| *value);
        for (value, factor) in factors {
            let Ok(numeral) = raised(Term::zero(), value) else { break };
            let below = (value > 0).then(|| Formula::less(&factor, &numeral));
            let mut pin = [Formula::less(&factor, &numeral.successor())].into_iter().chain(below);
            if let Some(bound) = try_once(&mut self.tries.factors, pin.find(is_new)) {
                return Ok(Some(bound));
            }
        }
        Ok(None)
    }
}

fn guess(sequent: &Sequent, facts: &mut Facts<'_>, point: &Point) -> Result<Guess, Refusal> {
    let mut guess = Guess { hypotheses: sequent.on(Left).to_vec(), ..Guess::default() };
    for name in sequent.variables() {
        guess.values.insert(name.clone(), facts.value(&Term::variable(name), point)?);
    }
    Ok(guess)
}

/// The formulas of an axiom that linear arithmetic does not see.
fn axiom(sequent: &Sequent) -> Option<Vec<(Side, Formula)>> {
    sequent.sided().find_map(|(side, formula)| {
        let others = match (side, formula.equation()) {
            (Left, _) if *formula.kind() == Form::Falsum => Vec::new(),
            (Left, _) => vec![formula.clone()],
            (Right, Some((s, t))) if s == t || s.unfolded().as_ref() == Some(t) => Vec::new(),
            (Right, Some((s, t))) => vec![Formula::less(s, t), Formula::less(t, s)],
            (Right, None) => return None,
        };
        let is_there = others.iter().all(|other| sequent.has(Right, other));
        let others = others.into_iter().map(|other| (Right, other));
        is_there.then(|| others.chain([(side, formula.clone())]).collect())
    })
}

/// The propositional rule for `formula` on that side.
fn connective(side: Side, formula: &Formula) -> Option<(&'static str, Additions)> {
    let Form::Binary(connective, a, b) = formula.kind() else { return None };
    let (a, b) = (a.clone(), b.clone());
    Some(match (side, connective) {
        (Left, And) => ("andL", vec![vec![(Left, a), (Left, b)]]),
        (Right, Or) => ("orR", vec![vec![(Right, a), (Right, b)]]),
        (Right, Implies) => ("impR", vec![vec![(Left, a), (Right, b)]]),
        (Left, Or) => ("orL", vec![vec![(Left, a)], vec![(Left, b)]]),
        (Right, And) => ("andR", vec![vec![(Right, a)], vec![(Right, b)]]),
        (Left, Implies) => ("impL", vec![vec![(Right, a)], vec![(Left, b)]]),
    })
}

/// Of the propositional rules that add something to each premise, the one that branches least.
fn narrowest(sequent: &Sequent) -> Option<Next> {
    let is_known = |added: &Vec<(Side, Formula)>| added.iter().all(|(s, f)| sequent.has(*s, f));
    let useful = sequent.sided().filter_map(|(side, formula)| {
        let (word, additions) = connective(side, formula)?;
        let rule = Rule::Logical { word, side, principal: formula.clone(), eigenvariable: None };
        (!additions.iter().any(is_known)).then_some((rule, additions))
    });
    let (rule, additions) =
        useful.min_by_key(|(_, additions)| (additions.len(), width(sequent, additions, 6)))?;
    Some(Next::Apply(rule, additions))
}

/// About how many of the branches stay open, looking `depth` connectives ahead.
fn width(sequent: &Sequent, additions: &Additions, depth: usize) -> usize {
    let of_formula = |(side, formula): &(Side, Formula)| {
        let opposite = if *side == Left { Right } else { Left };
        if sequent.has(opposite, formula) || (*side, formula.kind()) == (Left, &Form::Falsum) {
            return 0;
        }
        let further = connective(*side, formula).filter(|_| depth > 0);
        further.map_or(1, |(_, additions)| width(sequent, &additions, depth - 1))
    };
    additions.iter().filter_map(|added| added.iter().map(of_formula).min()).sum()
}

fn calls(sequent: &Sequent) -> IndexSet<&Term> {
    let is_call = |term: &&Term| matches!(term.shape(), Shape::Call(..)) && !term.measure().bound;
    sequent.formulas().iter().flat_map(Formula::subterms).filter(is_call).collect()
}

fn likenesses(sequent: &Sequent, effort: &mut Effort) -> Result<Vec<Likeness>, Refusal> {
    let is_opaque = |formula: &&Formula| {
        let is_arithmetical = formula.equation().or(formula.inequality()).is_some();
        !is_arithmetical && !matches!(formula.kind(), Form::Binary(..))
    };
    let mut found = Vec::new();
    for hypothesis in sequent.on(Left).iter().filter(is_opaque) {
        for aim in sequent.on(Right).iter().filter(is_opaque) {
            effort.spend(aim.measure().size)?;
            let mut differences = Vec::new();
            let is_alike = alike(hypothesis, aim, |s, t| {
                let are_closed = !s.measure().bound && !t.measure().bound;
                differences.extend((are_closed && s != t).then(|| (s.clone(), t.clone())));
                are_closed.then_some(true)
            });
            let kind = Like::Formulas(hypothesis.clone(), aim.clone());
            found.extend(is_alike.then_some(Likeness { kind, differences }));
        }
    }
    let calls = calls(sequent);
    for (place, &s) in calls.iter().enumerate() {
        effort.spend(place * s.measure().size)?;
        for &t in calls.iter().take(place) {
            if let (Shape::Call(f, these), Shape::Call(g, those)) = (s.shape(), t.shape())
                && f == g
            {
                let pairs = these.iter().cloned().zip(those.iter().cloned());
                let differences = pairs.filter(|(a, b)| a != b).collect();
                found.push(Likeness { kind: Like::Calls(s.clone(), t.clone()), differences });
            }
        }
    }
    Ok(found)
}

impl Likeness {
    /// The proof of `sequent` from this, if it has an equation for each difference.
    fn plan(&self, sequent: &Sequent) -> Option<Plan> {
        let equations =
            self.differences.iter().map(|(s, t)| Some((Left, equating(sequent, s, t)?)));
        let mut needs: Vec<(Side, Formula)> = equations.collect::<Option<_>>()?;
        let step = match &self.kind {
            Like::Formulas(hypothesis, aim) => {
                needs.extend([(Left, hypothesis.clone()), (Right, aim.clone())]);
                Step::Congruence
            }
            Like::Calls(s, t) => {
                let mut aims = [Formula::equal(s, t), Formula::equal(t, s)].into_iter();
                needs.push((Right, aims.find(|aim| sequent.has(Right, aim))?));
                Step::Calls
            }
        };
        Some(Plan { needs: Sequent::new(needs).ok()?, step })
    }
}
