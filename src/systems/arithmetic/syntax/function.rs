//! Functions that are defined by equations.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Shape, Term};
use crate::syntax::Name;

/// A function symbol with its equations. Functions of one name that are defined differently are different symbols.
#[derive(Clone, Debug)]
pub(crate) struct Function(Arc<Symbol>);

#[derive(Debug)]
struct Symbol {
    name: Name,
    arity: usize,
    /// `None` within its own group's equations, which therefore hold no cycle of references.
    group: Option<Arc<Group>>,
}

/// The equations of functions that may call each other.
#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) equations: Vec<Equation>,
    /// These equations and all that they rest on, with every function in them only [declared](Function::declared).
    pub(crate) source: BTreeSet<Arc<Equation>>,
    /// How deeply its right sides nest, with those of the functions that they call.
    pub(crate) depth: usize,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Equation {
    pub(crate) function: Name,
    pub(crate) patterns: Vec<Pattern>,
    /// The right side, with `Bound(i)` for the variable of the ith pattern.
    pub(crate) value: Term,
}

/// S…S0, or S…Sx if it is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pattern {
    pub(crate) successors: usize,
    pub(crate) is_open: bool,
}

impl Pattern {
    /// What is left of `term` under the pattern's S's, if it matches.
    fn rest(self, term: &Term) -> Option<&Term> {
        let rest = (0..self.successors).try_fold(term, |term, _| term.predecessor())?;
        (self.is_open || *rest.shape() == Shape::Zero).then_some(rest)
    }
}

impl Function {
    /// A function whose equations are being read.
    pub(crate) fn declared(name: Name, arity: usize) -> Self {
        Self(Arc::new(Symbol { name, arity, group: None }))
    }

    pub(crate) fn defined_by(&self, group: &Arc<Group>) -> Self {
        Self(Arc::new(Symbol {
            name: self.0.name.clone(),
            arity: self.0.arity,
            group: Some(group.clone()),
        }))
    }

    pub(crate) fn name(&self) -> &Name {
        &self.0.name
    }

    pub(crate) fn arity(&self) -> usize {
        self.0.arity
    }

    pub(crate) fn group(&self) -> Option<&Arc<Group>> {
        self.0.group.as_ref()
    }
}

impl Term {
    /// The right side of the defining equation whose left side this term is an instance of.
    pub(crate) fn unfolded(&self) -> Option<Self> {
        let Shape::Call(function, arguments) = self.shape() else { return None };
        let group = function.group()?;
        group.equations.iter().filter(|equation| equation.function == *function.name()).find_map(
            |equation| {
                let rests = equation
                    .patterns
                    .iter()
                    .zip(arguments)
                    .map(|(pattern, argument)| pattern.rest(argument));
                Some(instance(&equation.value, &rests.collect::<Option<Vec<_>>>()?, group))
            },
        )
    }
}

fn instance(value: &Term, variables: &[&Term], group: &Arc<Group>) -> Term {
    value.rewrite(&|term| match term.shape() {
        Shape::Bound(index) => Some(variables[*index].clone()),
        Shape::Call(function, arguments) if function.group().is_none() => {
            let arguments = arguments.iter().map(|argument| instance(argument, variables, group));
            Some(Term::of(Shape::Call(function.defined_by(group), arguments.collect())))
        }
        _ => None,
    })
}

/// By name first: the order numbers the formulas that saved rules refer to.
impl Ord for Function {
    fn cmp(&self, other: &Self) -> Ordering {
        self.name().cmp(other.name()).then_with(|| match (self.group(), other.group()) {
            (Some(own), Some(theirs)) if Arc::ptr_eq(own, theirs) => Ordering::Equal,
            (own, theirs) => own.map(|group| &group.source).cmp(&theirs.map(|group| &group.source)),
        })
    }
}

impl PartialOrd for Function {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}
