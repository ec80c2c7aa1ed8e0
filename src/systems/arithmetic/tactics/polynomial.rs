//! Terms as polynomials with natural coefficients. This tells `ring` at once whether an equation
//! holds and shows why not, and gives `auto` its unknowns.

use std::collections::BTreeMap;
use std::fmt;

use crate::base::Refusal;
use crate::systems::arithmetic::syntax::{Operator, Shape, Term};

/// More monomials than this would not fit into a proof.
const MONOMIALS: usize = 2_000;

/// The coefficient of each monomial, which is the sorted list of its factors. For `ring` those
/// are as they are printed.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Polynomial<F = String>(BTreeMap<Vec<F>, u64>);

impl<F> Default for Polynomial<F> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

fn too_large() -> Refusal {
    Refusal::limit("this equation is too large to multiply out; prove a part of it as a lemma")
}

impl Polynomial {
    pub(super) fn of(term: &Term) -> Result<Self, Refusal> {
        Self::with_factors(term, |factor, arguments| match factor.shape() {
            Shape::Call(function, _) => {
                let arguments = Vec::from_iter(arguments.iter().map(Self::to_string));
                format!("{}({})", function.name(), arguments.join(", "))
            }
            _ => factor.to_string(),
        })
    }
}

impl<F: Clone + Ord> Polynomial<F> {
    /// `factor` says what stands for a variable, or for a call with these arguments.
    pub(super) fn with_factors(
        term: &Term,
        mut factor: impl FnMut(&Term, Vec<Self>) -> F,
    ) -> Result<Self, Refusal> {
        // Each subterm comes after its parts here, so a stack takes the place of recursion.
        let (outermost_first, mut stack) = (Vec::from_iter(term.subterms()), Vec::<Self>::new());
        for term in outermost_first.into_iter().rev() {
            let mut part = || stack.pop().unwrap_or_default();
            let value = match term.shape() {
                Shape::Zero => Self::default(),
                Shape::Successor(_) => part().plus([(Vec::new(), 1)])?,
                Shape::Binary(Operator::Plus, ..) => part().plus(part().0)?,
                Shape::Binary(Operator::Times, ..) => part().times(&part())?,
                Shape::Call(_, arguments) => {
                    Self::factor(factor(term, arguments.iter().map(|_| part()).collect()))
                }
                Shape::Variable(_) | Shape::Bound(_) => Self::factor(factor(term, Vec::new())),
            };
            stack.push(value);
        }
        Ok(stack.pop().unwrap_or_default())
    }

    fn factor(factor: F) -> Self {
        Self([(vec![factor], 1)].into())
    }

    /// Each monomial with its coefficient.
    pub(super) fn monomials(&self) -> impl Iterator<Item = (&[F], u64)> {
        self.0.iter().map(|(monomial, coefficient)| (monomial.as_slice(), *coefficient))
    }

    fn plus(mut self, other: impl IntoIterator<Item = (Vec<F>, u64)>) -> Result<Self, Refusal> {
        for (monomial, coefficient) in other {
            let sum = self.0.entry(monomial).or_default();
            *sum = sum.checked_add(coefficient).ok_or_else(too_large)?;
        }
        if self.0.len() > MONOMIALS { Err(too_large()) } else { Ok(self) }
    }

    fn times(&self, other: &Self) -> Result<Self, Refusal> {
        let mut pairs = self.0.iter().flat_map(|one| other.0.iter().map(move |other| (one, other)));
        pairs.try_fold(Self::default(), |sum, ((these, a), (those, b))| {
            let mut monomial = [these.as_slice(), those].concat();
            monomial.sort_unstable();
            sum.plus([(monomial, a.checked_mul(*b).ok_or_else(too_large)?)])
        })
    }
}

impl fmt::Display for Polynomial {
    /// As a term that reads back, with the highest degree first.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut monomials = Vec::from_iter(&self.0);
        monomials.sort_by_key(|(factors, _)| std::cmp::Reverse(factors.len()));
        let write = |(factors, &coefficient): (&Vec<String>, &u64)| {
            let number = (coefficient > 1 || factors.is_empty()).then(|| coefficient.to_string());
            Vec::from_iter(number.into_iter().chain(factors.iter().cloned())).join(" · ")
        };
        let sum = Vec::from_iter(monomials.into_iter().map(write)).join(" + ");
        f.write_str(if sum.is_empty() { "0" } else { &sum })
    }
}
