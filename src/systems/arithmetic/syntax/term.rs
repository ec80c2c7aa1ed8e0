//! Terms: x, 0, S t, s + t, s · t, and calls of defined functions.

use indexmap::IndexMap;

use super::Function;
use crate::syntax::Name;
use crate::systems::kit::{Measure, Tree};

pub(crate) type Term = Tree<Node>;

/// Terms for variables, put in all at once.
pub(crate) type Substitution = IndexMap<Name, Term>;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(Shape<Term>);

/// The outermost symbol of a term, with a `T` for each argument.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Shape<T> {
    Zero,
    Variable(Name),
    /// Bound by the quantifier that has this many others between itself and here.
    Bound(usize),
    Successor(T),
    Binary(Operator, T, T),
    Call(Function, Box<[T]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Operator {
    Plus,
    Times,
}

impl Term {
    pub(crate) fn of(shape: Shape<Self>) -> Self {
        let parts = match &shape {
            Shape::Zero | Shape::Variable(_) => Measure::default(),
            Shape::Bound(_) => Measure { bound: true, ..Measure::default() },
            Shape::Successor(t) => t.measure(),
            Shape::Binary(_, s, t) => Measure::of([s.measure(), t.measure()]),
            Shape::Call(_, arguments) => {
                // Recursion through a list of arguments takes several frames.
                let parts = Measure::of(arguments.iter().map(Self::measure));
                Measure { depth: parts.depth + 9, ..parts }
            }
        };
        Self::new(Node(shape), parts)
    }

    pub(crate) fn zero() -> Self {
        Self::of(Shape::Zero)
    }

    pub(crate) fn variable(name: &Name) -> Self {
        Self::of(Shape::Variable(name.clone()))
    }

    pub(crate) fn successor(&self) -> Self {
        Self::of(Shape::Successor(self.clone()))
    }

    pub(crate) fn binary(&self, operator: Operator, right: &Self) -> Self {
        Self::of(Shape::Binary(operator, self.clone(), right.clone()))
    }

    pub(crate) fn shape(&self) -> &Shape<Self> {
        &self.kind().0
    }

    /// Its name, if it is a free variable.
    pub(crate) fn name(&self) -> Option<&Name> {
        if let Shape::Variable(name) = self.shape() { Some(name) } else { None }
    }

    /// The t of S t.
    pub(crate) fn predecessor(&self) -> Option<&Self> {
        if let Shape::Successor(t) = self.shape() { Some(t) } else { None }
    }

    /// How many S's it begins with, and the term under them.
    pub(crate) fn under_successors(&self) -> (usize, &Self) {
        std::iter::successors(Some(self), |term| term.predecessor())
            .enumerate()
            .last()
            .unwrap_or((0, self))
    }

    /// As [`Term::under_successors`], with `t + 2` and `2 + t` taken for SSt, which has the same value.
    pub(crate) fn under_increments(&self) -> (usize, &Self) {
        let (mut total, mut core) = self.under_successors();
        while let Shape::Binary(Operator::Plus, s, t) = core.shape() {
            let [(left, s), (right, t)] = [s, t].map(Self::under_successors);
            core = match (s.shape(), t.shape()) {
                (_, Shape::Zero) => s,
                (Shape::Zero, _) => t,
                _ => break,
            };
            total += left + right;
        }
        (total, core)
    }

    /// It and every term in it, outermost and leftmost first.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending: smallvec::SmallVec<[&Self; 8]> = smallvec::smallvec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            match term.shape() {
                Shape::Successor(t) => pending.push(t),
                Shape::Binary(_, s, t) => pending.extend([t, s]),
                Shape::Call(_, arguments) => pending.extend(arguments.iter().rev()),
                _ => {}
            }
            Some(term)
        })
    }

    /// The same term under one more quantifier.
    pub(crate) fn lifted(&self) -> Self {
        self.rewrite(&|term| {
            if let Shape::Bound(index) = term.shape() {
                Some(Self::of(Shape::Bound(index + 1)))
            } else {
                None
            }
        })
    }

    /// Puts `image(t)` for each outermost subterm t that has an image.
    pub(crate) fn rewrite(&self, image: &dyn Fn(&Self) -> Option<Self>) -> Self {
        self.changed(image).unwrap_or_else(|| self.clone())
    }

    fn changed(&self, image: &dyn Fn(&Self) -> Option<Self>) -> Option<Self> {
        if let Some(new) = image(self) {
            return Some(new);
        }
        match self.shape() {
            Shape::Successor(t) => Some(t.changed(image)?.successor()),
            Shape::Binary(operator, s, t) => {
                rebuild(*operator, [s, t], [s.changed(image), t.changed(image)])
            }
            Shape::Call(function, arguments) => rewrite_call(function, arguments, image),
            _ => None,
        }
    }
}

/// Kept apart so that the recursion above has small frames.
fn rebuild(
    operator: Operator,
    [s, t]: [&Term; 2],
    [left, right]: [Option<Term>; 2],
) -> Option<Term> {
    (left.is_some() || right.is_some())
        .then(|| left.as_ref().unwrap_or(s).binary(operator, right.as_ref().unwrap_or(t)))
}

fn rewrite_call(
    function: &Function,
    arguments: &[Term],
    image: &dyn Fn(&Term) -> Option<Term>,
) -> Option<Term> {
    let rewritten: Box<[Term]> = arguments.iter().map(|argument| argument.rewrite(image)).collect();
    (*rewritten != *arguments).then(|| Term::of(Shape::Call(function.clone(), rewritten)))
}
