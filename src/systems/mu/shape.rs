//! What the formulas of a closure are made of.

use crate::syntax::pool;

/// A closed formula of a [`Closure`](super::Closure). The order is that of a sequent's formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula(pub(super) u32);

/// A binder of the goal. The order is linear and extends subsumption: outer binders come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Variable(pub(super) u32);

/// A proposition, or the name of a binder or an action, as the goal spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Name(pub(super) u32);

/// The label of a modality. □ and ◇ have an action of their own, which has no name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Action(u32);

impl Action {
    pub(crate) const UNNAMED: Self = Self(0);

    pub(super) fn named(name: Name) -> Self {
        Self(name.0 + 1)
    }

    pub(crate) fn name(self) -> Option<Name> {
        self.0.checked_sub(1).map(Name)
    }
}

impl Formula {
    /// Its place in the closure.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Variable {
    /// Its place in the linear order.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The least or the greatest fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    Mu,
    Nu,
}

impl Sign {
    pub(super) fn dual(self) -> Self {
        match self {
            Self::Mu => Self::Nu,
            Self::Nu => Self::Mu,
        }
    }
}

/// The main connective of a formula in negation normal form, with its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape<Part = Formula, Binder = Variable> {
    /// ⊤ or ⊥.
    Constant(bool),
    /// A proposition, or with `false` its negation.
    Literal(Name, bool),
    And(Part, Part),
    Or(Part, Part),
    Box(Action, Part),
    Diamond(Action, Part),
    /// In a closure, the part is the unfolding.
    Fix(Binder, Part),
}

impl<Part: Copy, Binder: Copy> Shape<Part, Binder> {
    /// The parts, from left to right.
    pub(crate) fn parts(self) -> impl DoubleEndedIterator<Item = Part> {
        let parts = match self {
            Self::Constant(_) | Self::Literal(..) => [None, None],
            Self::And(left, right) | Self::Or(left, right) => [Some(left), Some(right)],
            Self::Box(_, part) | Self::Diamond(_, part) | Self::Fix(_, part) => [Some(part), None],
        };
        parts.into_iter().flatten()
    }

    /// The action of a modality.
    pub(crate) fn action(self) -> Option<Action> {
        match self {
            Self::Box(action, _) | Self::Diamond(action, _) => Some(action),
            _ => None,
        }
    }

    /// The connective of its negation, over the same parts and binder.
    pub(super) fn dual(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Literal(name, positive) => Self::Literal(name, !positive),
            Self::And(left, right) => Self::Or(left, right),
            Self::Or(left, right) => Self::And(left, right),
            Self::Box(action, body) => Self::Diamond(action, body),
            Self::Diamond(action, body) => Self::Box(action, body),
            Self::Fix(..) => self,
        }
    }

    /// The same connective over other parts.
    pub(crate) fn map<P, B>(
        self,
        binder: impl FnOnce(Binder) -> B,
        mut part: impl FnMut(Part) -> P,
    ) -> Shape<P, B> {
        match self {
            Self::Constant(value) => Shape::Constant(value),
            Self::Literal(name, positive) => Shape::Literal(name, positive),
            Self::And(left, right) => Shape::And(part(left), part(right)),
            Self::Or(left, right) => Shape::Or(part(left), part(right)),
            Self::Box(action, body) => Shape::Box(action, part(body)),
            Self::Diamond(action, body) => Shape::Diamond(action, part(body)),
            Self::Fix(bound, body) => Shape::Fix(binder(bound), part(body)),
        }
    }
}

/// A subformula, which may have free variables. Its parts stand earlier in the same table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Var(Variable),
    Compound(Shape<usize>),
}

/// The connective of a formula in a [`pool::Pool`]. Traces follow variables, so a binder's name counts.
pub(super) type Head = Shape<(), (Sign, Name)>;

impl pool::Head for Head {
    fn binds(&self, _: usize) -> usize {
        usize::from(matches!(self, Self::Fix(..)))
    }
}

impl Head {
    pub(super) fn negated(self) -> Self {
        self.dual().map(|(sign, name)| (sign.dual(), name), |()| ())
    }

    pub(super) fn renamed(self, new: impl Fn(Name) -> Name) -> Self {
        let action = |action: Action| action.name().map_or(action, |name| Action::named(new(name)));
        match self {
            Self::Literal(name, positive) => Self::Literal(new(name), positive),
            Self::Box(old, ()) => Self::Box(action(old), ()),
            Self::Diamond(old, ()) => Self::Diamond(action(old), ()),
            _ => self.map(|(sign, name)| (sign, new(name)), |()| ()),
        }
    }
}
