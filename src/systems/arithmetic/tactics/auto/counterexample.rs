//! Numbers that refute a goal. They are shown only if the goal, evaluated at them, is false.

use indexmap::{IndexMap, IndexSet};

use super::facts::raised;
use crate::base::text;
use crate::syntax::Name;
use crate::systems::arithmetic::syntax::Connective::{And, Implies, Or};
use crate::systems::arithmetic::syntax::Quantifier::{Exists, Forall};
use crate::systems::arithmetic::syntax::{
    Form, Formula, Operator, Quantifier, Relation, Sequent, Shape, Side, Term,
};

/// The symbols that may be evaluated in all, and how deeply they may nest.
const STEPS: usize = 400_000;
const DEPTH: usize = 300;

/// The largest number that is tried for a variable, free or bound, unless a bound says more.
const LARGEST: i128 = 12;

/// What the search knew of a branch that stayed open.
#[derive(Default)]
pub(super) struct Guess {
    pub(super) values: IndexMap<Name, i128>,
    /// A predicate is taken to hold just where one of these says so.
    pub(super) hypotheses: Vec<Formula>,
}

/// Evaluation. Its `None` stands for what could not be found out.
struct World {
    values: IndexMap<Name, i128>,
    /// The values of the bound variables, the innermost last.
    bound: Vec<i128>,
    holding: IndexSet<(Name, Vec<i128>)>,
    steps: usize,
}

/// The end of "this goal is false": the guess if that refutes `goal`, or else small numbers that do.
pub(super) fn find(goal: &Sequent, guess: &Guess) -> Option<String> {
    let names: IndexSet<&Name> = goal.variables().collect();
    let mut values = guess.values.clone();
    names.iter().for_each(|&name| _ = values.entry(name.clone()).or_insert(0));
    let mut world = World { values, bound: Vec::new(), holding: IndexSet::new(), steps: STEPS };
    let mut trials = (1..=LARGEST).flat_map(|largest| tuples(names.len(), largest));
    while !world.refutes(goal, guess) {
        let trial = trials.next().filter(|_| world.steps > 0)?;
        world.values.extend(names.iter().map(|&name| name.clone()).zip(trial));
    }
    Some(world.describe(goal, names))
}

/// All lists of `length` numbers up to `largest`.
fn tuples(length: usize, largest: i128) -> impl Iterator<Item = Vec<i128>> {
    std::iter::successors(Some(vec![0; length]), move |last: &Vec<i128>| {
        let place = last.iter().position(|&number| number < largest)?;
        let mut next = last.clone();
        next[..place].fill(0);
        next[place] += 1;
        Some(next)
    })
}

impl World {
    fn refutes(&mut self, goal: &Sequent, guess: &Guess) -> bool {
        self.holding.clear();
        for hypothesis in &guess.hypotheses {
            if let Form::Atom(Relation::Predicate(name), terms) = hypothesis.kind()
                && let Some(arguments) = self.numbers(terms, 0)
            {
                self.holding.insert((name.clone(), arguments));
            }
        }
        goal.sided().all(|(side, formula)| self.truth(formula, 0) == Some(side == Side::Left))
    }

    fn describe(&self, goal: &Sequent, mut names: IndexSet<&Name>) -> String {
        names.sort();
        let value = |name: &&Name| format!("{} = {}", Term::variable(name), self.values[*name]);
        let numbers = match names.is_empty() {
            true => String::new(),
            false => format!(" for {}", text::list(names.iter().map(value))),
        };
        let atom = |(name, arguments): &(Name, Vec<i128>)| match arguments.is_empty() {
            true => name.to_string(),
            false => {
                let arguments = Vec::from_iter(arguments.iter().map(i128::to_string));
                format!("{name}({})", arguments.join(", "))
            }
        };
        let mut atoms = goal.formulas().iter().flat_map(Formula::atoms);
        if !atoms.any(|(relation, _)| matches!(relation, Relation::Predicate(_))) {
            numbers
        } else if self.holding.is_empty() {
            format!("{numbers} if no predicate holds")
        } else {
            format!("{numbers} if nothing holds but {}", text::list(self.holding.iter().map(atom)))
        }
    }

    /// Counts a step, and gives the depth of the parts.
    fn descend(&mut self, depth: usize) -> Option<usize> {
        self.steps = self.steps.checked_sub(1)?;
        (depth < DEPTH).then_some(depth + 1)
    }

    fn numbers(&mut self, terms: &[Term], depth: usize) -> Option<Vec<i128>> {
        terms.iter().map(|term| self.number(term, depth)).collect()
    }

    fn number(&mut self, term: &Term, depth: usize) -> Option<i128> {
        let (depth, (successors, base)) = (self.descend(depth)?, term.under_successors());
        self.steps = self.steps.saturating_sub(successors / 4);
        let value = match base.shape() {
            Shape::Zero | Shape::Successor(_) => 0,
            Shape::Variable(name) => *self.values.get(name)?,
            Shape::Bound(index) => *self.bound.iter().rev().nth(*index)?,
            Shape::Binary(operator, s, t) => {
                let (a, b) = (self.number(s, depth)?, self.number(t, depth)?);
                if *operator == Operator::Plus { a.checked_add(b)? } else { a.checked_mul(b)? }
            }
            Shape::Call(function, arguments) => {
                let numerals = self.numbers(arguments, depth)?.into_iter();
                let numerals = numerals.map(|number| raised(Term::zero(), number).ok());
                let call =
                    Term::of(Shape::Call(function.clone(), numerals.collect::<Option<_>>()?));
                self.number(&call.unfolded()?, depth + 1)?
            }
        };
        value.checked_add(successors.try_into().ok()?)
    }

    fn truth(&mut self, formula: &Formula, depth: usize) -> Option<bool> {
        let depth = self.descend(depth)?;
        match formula.kind() {
            Form::Falsum => Some(false),
            Form::Atom(relation, terms) => {
                let numbers = self.numbers(terms, depth)?;
                Some(match relation {
                    Relation::Equal => numbers.first() == numbers.last(),
                    Relation::Less => numbers.first() < numbers.last(),
                    Relation::Predicate(name) => self.holding.contains(&(name.clone(), numbers)),
                })
            }
            Form::Binary(connective, a, b) => {
                // Either part settles it if it has this value, with the premise of → negated.
                let settling = Some(*connective != And);
                let first = self.truth(a, depth).map(|truth| truth != (*connective == Implies));
                let second = if first == settling { first } else { self.truth(b, depth) };
                if second == settling { settling } else { first.and(second) }
            }
            Form::Quantified(quantifier, _, body) => {
                self.bound.push(0);
                let truth = self.quantified(*quantifier, body, depth);
                self.bound.pop();
                truth
            }
        }
    }

    /// One instance can settle a quantifier. All that are tried settle it only if it is bounded.
    fn quantified(&mut self, quantifier: Quantifier, body: &Formula, depth: usize) -> Option<bool> {
        let settling = Some(quantifier == Exists);
        let largest = upper_bound(quantifier, body).and_then(|term| self.number(term, depth));
        let mut is_known = largest.is_some();
        for value in 0..=largest.unwrap_or(LARGEST) {
            self.descend(depth)?;
            *self.bound.last_mut()? = value;
            match self.truth(body, depth) {
                truth if truth == settling => return settling,
                truth => is_known &= truth.is_some(),
            }
        }
        is_known.then_some(quantifier == Forall)
    }
}

/// The t of a body that begins with x < t or x ≤ t, for the variable x that is being bound.
fn upper_bound(quantifier: Quantifier, body: &Formula) -> Option<&Term> {
    let guard = body.parts(if quantifier == Forall { Implies } else { And })?.0;
    let (x, t) = match guard.parts(Or) {
        Some((less, equal)) => {
            less.inequality().filter(|&sides| equal.equation() == Some(sides))?
        }
        None => guard.inequality()?,
    };
    let is_variable = |term: &Term| *term.shape() == Shape::Bound(0);
    (is_variable(x) && !t.subterms().any(is_variable)).then_some(t)
}
