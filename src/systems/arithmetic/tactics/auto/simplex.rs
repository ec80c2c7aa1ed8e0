//! Whether linear inequalities have a solution in the non-negative rationals.

use std::collections::BTreeMap;

use super::{Effort, too_hard};
use crate::base::Refusal;

/// A constant plus a multiple of each of some unknowns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Linear {
    pub(super) constant: i128,
    /// None is 0.
    pub(super) coefficients: BTreeMap<usize, i128>,
}

/// Rational values for the unknowns.
pub(super) struct Point {
    pub(super) numerators: Vec<i128>,
    pub(super) denominator: i128,
}

pub(super) enum Solution {
    Point(Point),
    /// A factor for some of the inequalities. Their sum has no positive coefficient, and a negative
    /// constant.
    Absurd(Vec<(usize, i128)>),
}

/// An equation `form` = 0, which gives `basic`. Its coefficient there is negative, and no other row has it.
struct Row {
    basic: usize,
    form: Linear,
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// a · x + b · y. Results stay so small that negating or adding a few cannot overflow.
pub(super) fn combine(a: i128, x: i128, b: i128, y: i128) -> Result<i128, Refusal> {
    let sum = || a.checked_mul(x)?.checked_add(b.checked_mul(y)?);
    sum().filter(|sum| sum.unsigned_abs() < 1 << 100).ok_or_else(too_hard)
}

impl Linear {
    pub(super) fn unknown(index: usize) -> Self {
        Self { constant: 0, coefficients: [(index, 1)].into() }
    }

    pub(super) fn coefficient(&self, index: usize) -> i128 {
        self.coefficients.get(&index).copied().unwrap_or(0)
    }

    /// `a` times this, plus `b` times `other`.
    pub(super) fn combined(&self, a: i128, other: &Self, b: i128) -> Result<Self, Refusal> {
        let mut coefficients = BTreeMap::new();
        for &index in self.coefficients.keys().chain(other.coefficients.keys()) {
            let sum = combine(a, self.coefficient(index), b, other.coefficient(index))?;
            coefficients.extend((sum != 0).then_some((index, sum)));
        }
        Ok(Self { constant: combine(a, self.constant, b, other.constant)?, coefficients })
    }

    pub(super) fn negated(&self) -> Result<Self, Refusal> {
        self.combined(-1, &Self::default(), 0)
    }

    fn reduced(mut self) -> Self {
        let divisor = self.coefficients.values().fold(self.constant, |a, &b| gcd(a, b)).max(1);
        self.coefficients.values_mut().for_each(|coefficient| *coefficient /= divisor);
        Self { constant: self.constant / divisor, ..self }
    }
}

impl Point {
    /// The value of `form` here, times the denominator.
    pub(super) fn numerator(&self, form: &Linear) -> Result<i128, Refusal> {
        let constant = combine(form.constant, self.denominator, 0, 0)?;
        form.coefficients.iter().try_fold(constant, |sum, (&index, &coefficient)| {
            combine(1, sum, coefficient, self.numerators[index])
        })
    }
}

/// Solves `form` ≥ 0 for all `forms`. Each gets a slack unknown, numbered after the others, and
/// Bland's rule picks the pivots, so that they cannot cycle.
pub(super) fn solve(
    forms: &[Linear],
    unknowns: usize,
    effort: &mut Effort,
) -> Result<Solution, Refusal> {
    let with_slack = |(form, basic): (&Linear, usize)| {
        Ok(Row { basic, form: form.combined(1, &Linear::unknown(basic), -1)? })
    };
    let mut rows: Vec<Row> =
        forms.iter().zip(unknowns..).map(with_slack).collect::<Result<_, Refusal>>()?;
    loop {
        let negative = (0..rows.len()).filter(|&row| rows[row].form.constant < 0);
        let Some(leaving) = negative.min_by_key(|&row| rows[row].basic) else {
            return point(&rows, unknowns).map(Solution::Point);
        };
        let pivot = rows[leaving].form.clone();
        let Some((&entering, &gain)) = pivot.coefficients.iter().find(|(_, gain)| **gain > 0)
        else {
            let slacks = pivot.coefficients.range(unknowns..);
            let factors = slacks.map(|(slack, factor)| (slack - unknowns, -factor));
            return Ok(Solution::Absurd(factors.collect()));
        };
        rows[leaving] = Row { basic: entering, form: pivot.negated()? };
        effort.spend(rows.len())?;
        for row in rows.iter_mut().filter(|row| row.basic != entering) {
            let share = row.form.coefficient(entering);
            if share != 0 {
                effort.spend(row.form.coefficients.len() + pivot.coefficients.len())?;
                row.form = row.form.combined(gain, &pivot, -share)?.reduced();
            }
        }
    }
}

/// The solution in which every unknown that is not basic is 0.
fn point(rows: &[Row], unknowns: usize) -> Result<Point, Refusal> {
    let fractions = rows.iter().filter(|row| row.basic < unknowns).map(|row| {
        let (numerator, denominator) = (row.form.constant, -row.form.coefficient(row.basic));
        let divisor = gcd(numerator, denominator);
        (row.basic, numerator / divisor, denominator / divisor)
    });
    let denominator = fractions
        .clone()
        .try_fold(1, |common, (_, _, next)| combine(common / gcd(common, next), next, 0, 0))?;
    let mut numerators = vec![0; unknowns];
    for (index, numerator, part) in fractions {
        numerators[index] = combine(numerator, denominator / part, 0, 0)?;
    }
    Ok(Point { numerators, denominator })
}
