//! Abbreviations such as `AG(f)`. A closure holds them written out, and screens show their names again.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::closure::Closure;
use super::shape::{Action, Shape, Term, Variable};
use crate::base::Refusal;
use crate::syntax::{Definition, Grammar, Name};

/// Pairs of subformulas that one attempt to find an abbreviation may compare.
const EFFORT: usize = 20_000;

/// The body of an abbreviation as a goal, in which its parameters are propositions.
pub(super) struct Operator {
    name: Name,
    parameters: Vec<Name>,
    body: Closure,
}

/// A subformula, or with `true` its negation.
pub(super) type Signed = (usize, bool);

/// A subformula as an abbreviation with arguments, or as the negation of one.
#[derive(Clone, Debug)]
pub(super) struct Instance {
    /// With a `¬` if it is negated.
    pub(super) name: String,
    is_negated: bool,
    pub(super) arguments: Vec<Argument>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Argument {
    Formula(Signed),
    Action(Action),
}

/// Adds one entry of a session's `definitions` to `grammar`.
pub(super) fn define(grammar: &mut Grammar, text: &str) -> Result<(), Refusal> {
    let abbreviation = grammar.read_abbreviation(text)?.ok_or_else(|| {
        Refusal::new(
            "a definition is `NAME(PARAMETERS) := FORMULA`, such as `AG(f) := nu X. f & []X`",
        )
        .at(0)
    })?;
    let mut body = Closure::of_syntax(&Arc::new(grammar.clone()), &abbreviation.body)?;
    let root = body.goal().formulas()[0];
    let (by_name, is_dual) = (
        body.show(root),
        body.instance((body.term_of(root), false)).is_some_and(|it| it.is_negated),
    );
    // Otherwise each definition would hold on to a copy of the grammar.
    body.grammar = super::parser::GRAMMAR.clone();
    body.instances.clear();
    // `¬AG(¬f)` would be a poor explanation of `EF(f)`.
    let shown = if is_dual { body.show(root) } else { by_name };
    let operator = Operator {
        name: abbreviation.name.clone(),
        parameters: abbreviation.parameters.clone(),
        body,
    };
    grammar.define(Definition::of(abbreviation, shown, operator))
}

impl Closure {
    /// The largest abbreviation that a subformula is an instance of, or else the negation of one.
    pub(super) fn instance(&self, (term, dual): Signed) -> Option<&Instance> {
        let find = || {
            let operators = self.grammar.meanings::<Operator>();
            let ways = operators.flat_map(|operator| [(operator, true), (operator, false)]);
            let found = ways.filter_map(|(operator, is_negated)| {
                let arguments = operator.arguments(self, (term, dual != is_negated))?;
                let name = format!("{}{}", if is_negated { "¬" } else { "" }, operator.name);
                let instance = Instance { name, is_negated, arguments };
                (!operator.disguises(self, &instance))
                    .then_some((operator.body.terms.len(), instance))
            });
            Some(found.max_by_key(|(size, instance)| (*size, !instance.is_negated))?.1)
        };
        self.instances.get(term)?[usize::from(dual)].get_or_init(find).as_ref()
    }

    /// Whether a subformula mentions a variable for which `is_meant` holds.
    fn mentions(&self, term: usize, is_meant: impl Fn(Variable) -> bool) -> bool {
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            match self.terms[next].term {
                _ if self.terms[next].closed => {}
                Term::Var(variable) if is_meant(variable) => return true,
                Term::Var(_) => {}
                Term::Compound(shape) => pending.extend(shape.parts()),
            }
        }
        false
    }
}

impl Operator {
    /// Whether an instance brings in negations only to fit, as `¬AX(¬p)` does for `◇p`.
    fn disguises(&self, closure: &Closure, instance: &Instance) -> bool {
        let is_negative = |argument: &Argument| {
            matches!(*argument, Argument::Formula((term, true))
                if matches!(closure.terms[term].term, Term::Var(_) | Term::Compound(Shape::Literal(_, true))))
        };
        let is_telling = !self.body.binders.is_empty()
            || (self.parameters.is_empty() && self.body.terms.len() > 1);
        !is_telling && (instance.is_negated || instance.arguments.iter().any(is_negative))
    }

    /// The arguments for which it is a subformula of `closure`, or with `dual` its negation.
    fn arguments(&self, closure: &Closure, (target, dual): Signed) -> Option<Vec<Argument>> {
        let (body, root) = (&self.body, self.body.term_of(self.body.goal().formulas()[0]));
        let parameter =
            |name| self.parameters.iter().position(|parameter| **parameter == *body.name(name));
        let class = |(term, dual): Signed| closure.class(closure.terms[term].formula, dual);
        let mut arguments: Vec<Option<Argument>> = vec![None; self.parameters.len()];
        let mut bind =
            |place: usize, new: Argument| match (*arguments[place].get_or_insert(new), new) {
                (first, _) if first == new => true,
                (Argument::Formula(first), Argument::Formula(new)) => class(first) == class(new),
                _ => false,
            };
        // The closure's variables that have been matched, each with the body's.
        let mut bound: FxHashMap<Variable, Variable> = FxHashMap::default();
        let mut pending = vec![(root, target)];
        for _ in 0..EFFORT {
            let Some((pattern, term)) = pending.pop() else {
                return arguments.into_iter().collect();
            };
            let agrees = match (body.terms[pattern].term, closure.terms[term].term) {
                (Term::Compound(Shape::Literal(name, positive)), _)
                    if parameter(name).is_some() =>
                {
                    pattern != root
                        && !closure.mentions(term, |variable| bound.contains_key(&variable))
                        && bind(parameter(name)?, Argument::Formula((term, dual == positive)))
                }
                (Term::Var(x), Term::Var(y)) => bound.get(&y) == Some(&x),
                (Term::Compound(wanted), Term::Compound(found)) => {
                    pending.extend(wanted.parts().zip(found.parts()));
                    match (wanted, if dual { found.dual() } else { found }) {
                        (Shape::Constant(a), Shape::Constant(b)) => a == b,
                        (Shape::Literal(p, a), Shape::Literal(q, b)) => {
                            body.name(p) == closure.name(q) && a == b
                        }
                        (Shape::And(..), Shape::And(..)) | (Shape::Or(..), Shape::Or(..)) => true,
                        (Shape::Fix(x, _), Shape::Fix(y, _)) => {
                            bound.insert(y, x);
                            (body.sign(x) != closure.sign(y)) == dual
                        }
                        (Shape::Box(a, _), Shape::Box(b, _))
                        | (Shape::Diamond(a, _), Shape::Diamond(b, _)) => {
                            match a.name().and_then(parameter) {
                                Some(place) => {
                                    b.name().is_some() && bind(place, Argument::Action(b))
                                }
                                None => {
                                    a.name().map(|a| body.name(a))
                                        == b.name().map(|b| closure.name(b))
                                }
                            }
                        }
                        _ => false,
                    }
                }
                _ => false,
            };
            agrees.then_some(())?;
        }
        None
    }
}
