//! What a sequent says about numbers if it is false, as linear inequalities over monomials.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{Plan, Summand};
use super::simplex::{self, Linear, Point, Solution};
use super::{Effort, lattice, too_hard};
use crate::base::Refusal;
use crate::systems::arithmetic::syntax::Operator::{Plus, Times};
use crate::systems::arithmetic::syntax::{Formula, Sequent, Term};
use crate::systems::arithmetic::tactics::order::Bound;
use crate::systems::arithmetic::tactics::polynomial::Polynomial;

/// How many multiples of its facts a branch may get.
const MULTIPLES: usize = 400;

/// Numerals are unary, so a sum with more summands than this is past what `ring` can sort.
const SUMMANDS: i128 = 1_200;

/// The indices of some [`Factors`], in order.
type Monomial = Vec<usize>;

/// The variables and calls that a search has met, and its terms as polynomials in those.
#[derive(Default)]
pub(super) struct Factors {
    terms: IndexSet<Term>,
    polynomials: FxHashMap<Term, Polynomial<usize>>,
}

/// A [`Bound`] with both sides multiplied by a monomial.
struct Fact {
    bound: usize,
    multiplier: Monomial,
}

/// The inequalities of one branch. Each monomial is an unknown.
pub(super) struct Facts<'f> {
    factors: &'f mut Factors,
    bounds: Vec<Bound>,
    monomials: IndexSet<Monomial>,
    /// How many of those occur before the bounds are multiplied.
    given: usize,
    facts: Vec<Fact>,
    /// For each fact, its high side less its low side.
    forms: Vec<Linear>,
}

pub(super) enum Outcome {
    /// The facts contradict each other.
    Proved(Plan),
    Satisfied(Point),
}

impl<'f> Facts<'f> {
    /// The facts of `sequent`. A solution will also give values to the terms that are `compared`.
    pub(super) fn new<'t>(
        factors: &'f mut Factors,
        sequent: &Sequent,
        compared: impl Iterator<Item = &'t Term>,
    ) -> Result<Self, Refusal> {
        let (bounds, monomials) = (Bound::all(sequent), IndexSet::new());
        let mut new = Self { factors, bounds, monomials, given: 0, facts: vec![], forms: vec![] };
        for (index, bound) in new.bounds.clone().iter().enumerate() {
            let form = new.linear(&bound.high)?.combined(1, &new.linear(&bound.low)?, -1)?;
            new.forms.push(form);
            new.facts.push(Fact { bound: index, multiplier: Vec::new() });
        }
        for term in compared {
            new.linear(term)?;
        }
        Ok(Self { given: new.monomials.len(), ..new })
    }

    fn linear(&mut self, term: &Term) -> Result<Linear, Refusal> {
        let Factors { terms, polynomials } = &mut *self.factors;
        if !polynomials.contains_key(term) {
            let index = |factor: &Term, _| terms.insert_full(factor.clone()).0;
            polynomials.insert(term.clone(), Polynomial::with_factors(term, index)?);
        }
        let mut form = Linear::default();
        for (monomial, coefficient) in polynomials[term].monomials() {
            if monomial.is_empty() {
                form.constant = coefficient.into();
            } else {
                let index = self.monomials.insert_full(monomial.to_vec()).0;
                form.coefficients.insert(index, coefficient.into());
            }
        }
        Ok(form)
    }

    /// Tries the facts as they are first, since that gives the smaller proof.
    pub(super) fn solve(&mut self, effort: &mut Effort) -> Result<Outcome, Refusal> {
        let mut solution = simplex::solve(&self.forms, self.monomials.len(), effort)?;
        if matches!(solution, Solution::Point(_)) && self.multiply(effort)? {
            solution = simplex::solve(&self.forms, self.monomials.len(), effort)?;
        }
        match solution {
            Solution::Point(point) => Ok(Outcome::Satisfied(point)),
            Solution::Absurd(factors) => self.plan(&factors).map(Outcome::Proved),
        }
    }

    /// Adds the multiples of bounds that speak of a product which occurs, as d · k = p · j · k does
    /// of d · k. Says whether there are any.
    fn multiply(&mut self, effort: &mut Effort) -> Result<bool, Refusal> {
        let degree = 2 * self.monomials.iter().map(Vec::len).max().unwrap_or(0);
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(product) = self.monomials.get_index(next).cloned() {
            next += 1;
            for bound in (0..self.bounds.len()).filter(|_| product.len() > 1) {
                let parts = self.forms[bound].coefficients.keys().map(|&i| &self.monomials[i]);
                effort.spend(parts.len() * product.len())?;
                let room = degree - parts.clone().map(Vec::len).max().unwrap_or(0);
                let quotients = Vec::from_iter(parts.filter_map(|part| quotient(&product, part)));
                for multiplier in quotients.into_iter().filter(|q| (1..=room).contains(&q.len())) {
                    if seen.len() < MULTIPLES && seen.insert((bound, multiplier.clone())) {
                        self.add_multiple(Fact { bound, multiplier });
                    }
                }
            }
        }
        Ok(!seen.is_empty())
    }

    fn add_multiple(&mut self, fact: Fact) {
        let Linear { constant, coefficients } = self.forms[fact.bound].clone();
        let parts = coefficients.into_iter().map(|(index, a)| (self.monomials[index].clone(), a));
        let parts = Vec::from_iter(parts.chain((constant != 0).then(|| (Vec::new(), constant))));
        let multiplied = parts.into_iter().map(|(mut monomial, coefficient): (Monomial, i128)| {
            monomial.extend(&fact.multiplier);
            monomial.sort_unstable();
            (self.monomials.insert_full(monomial).0, coefficient)
        });
        self.forms.push(Linear { constant: 0, coefficients: multiplied.collect() });
        self.facts.push(fact);
    }

    fn plan(&mut self, factors: &[(usize, i128)]) -> Result<Plan, Refusal> {
        let (mut summands, mut sum, mut lows) = (Vec::new(), Linear::default(), 0);
        for &(index, factor) in factors {
            let bound = self.bounds[self.facts[index].bound].clone();
            let low = self.linear(&bound.low)?;
            let weight = low.constant + low.coefficients.values().sum::<i128>();
            lows = simplex::combine(1, lows, factor, weight)?;
            sum = sum.combined(1, &self.forms[index], factor)?;
            let multiplier = self.multiple(&self.facts[index].multiplier, factor)?;
            summands.push(Summand { bound, multiplier });
        }
        if lows > SUMMANDS {
            return Err(too_hard());
        }
        // The low sides add up to the high sides, plus 1, plus this.
        let excess = Linear { constant: sum.constant + 1, ..sum }.negated()?;
        Plan::sum(summands, self.term(&excess)?)
    }

    /// `monomial` times `factor`, or `None` for 1.
    fn multiple(&self, monomial: &[usize], factor: i128) -> Result<Option<Term>, Refusal> {
        let numeral = (factor != 1).then(|| raised(Term::zero(), factor)).transpose()?;
        let factors = monomial.iter().map(|&index| self.factors.terms[index].clone());
        let product = factors.rev().reduce(|tail, head| head.binary(Times, &tail));
        Ok(product.into_iter().chain(numeral).reduce(|s, t| s.binary(Times, &t)))
    }

    /// The positive part of `form`.
    fn term(&self, form: &Linear) -> Result<Term, Refusal> {
        let mut summands = Vec::new();
        for (&index, &coefficient) in form.coefficients.iter().filter(|(_, a)| **a > 0) {
            summands.extend(self.multiple(&self.monomials[index], coefficient)?);
        }
        let sum = summands.into_iter().reduce(|s, t| s.binary(Plus, &t));
        raised(sum.unwrap_or_else(Term::zero), form.constant)
    }

    /// An inequality such that `point` solves neither it nor its negation, if `point` is not whole.
    pub(super) fn split(
        &self,
        point: &Point,
        effort: &mut Effort,
    ) -> Result<Option<Formula>, Refusal> {
        let unmultiplied = &self.forms[..self.bounds.len()];
        let Some(form) = lattice::fractional_form(unmultiplied, self.given, point, effort)? else {
            return Ok(None);
        };
        let ceiling = point.numerator(&form)?.div_euclid(point.denominator) + 1;
        let form = Linear { constant: -ceiling, ..form };
        Ok(Some(Formula::less(&self.term(&form)?, &self.term(&form.negated()?)?)))
    }

    /// The value of a term at a whole `point`, where an unknown that is new is 0.
    pub(super) fn value(&mut self, term: &Term, point: &Point) -> Result<i128, Refusal> {
        let mut form = self.linear(term)?;
        form.coefficients.retain(|&index, _| index < point.numerators.len());
        Ok(point.numerator(&form)? / point.denominator)
    }

    /// The factors of each product whose value at `point` is not the product of theirs.
    pub(super) fn misvalued(&mut self, point: &Point) -> Result<Vec<(i128, Term)>, Refusal> {
        let mut found = Vec::new();
        for index in 0..self.given {
            let mut factors = Vec::new();
            for factor in self.monomials[index].clone() {
                let term = self.factors.terms[factor].clone();
                factors.push((self.value(&term, point)?, term));
            }
            let product = factors.iter().try_fold(1, |product, (a, _)| a.checked_mul(product));
            if product != Some(point.numerators[index] / point.denominator) {
                found.extend(factors);
            }
        }
        Ok(found)
    }
}

/// What is left of `product` without `part`, if it has that.
fn quotient(product: &[usize], part: &[usize]) -> Option<Monomial> {
    let mut rest = product.to_vec();
    for factor in part {
        rest.remove(rest.binary_search(factor).ok()?);
    }
    Some(rest)
}

/// `term` under so many S's, if that is a positive number.
pub(super) fn raised(term: Term, successors: i128) -> Result<Term, Refusal> {
    if successors > SUMMANDS {
        return Err(too_hard());
    }
    Ok((0..successors).fold(term, |term, _| term.successor()))
}
