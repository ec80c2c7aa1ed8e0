//! Where to split a problem whose rational solution is not whole.
//!
//! Splitting on one unknown never refutes 2x = 2y + 1. Euclid's algorithm on the inequalities that
//! the solution meets exactly finds a sum of unknowns that they force to be a fraction, here x − y.

use super::Effort;
use super::simplex::{Linear, Point};
use crate::base::Refusal;

/// A form without a constant that is no whole number at `point`, unless the first `unknowns` are
/// all whole. `forms` are the inequalities on those.
pub(super) fn fractional_form(
    forms: &[Linear],
    unknowns: usize,
    point: &Point,
    effort: &mut Effort,
) -> Result<Option<Linear>, Refusal> {
    let is_whole = |index: &usize| point.numerators[*index] % point.denominator == 0;
    let Some(fraction) = (0..unknowns).find(|index| !is_whole(index)) else { return Ok(None) };
    effort.spend(forms.len() * forms.len())?;
    let mut tight = Vec::from_iter(forms.iter().filter(|form| point.numerator(form) == Ok(0)));
    // An equation holds on both sides of any split, so it says most.
    tight.sort_by_cached_key(|form| !form.negated().is_ok_and(|other| forms.contains(&other)));
    let zeros = (0..unknowns).filter(|&index| point.numerators[index] == 0).map(Linear::unknown);
    let equations = tight.into_iter().cloned().chain(zeros).collect();
    // Large coefficients make large proofs, and may grow without end.
    let bound = 2 * forms.iter().map(largest).max().unwrap_or(1);
    let forced = forced_fraction(equations, unknowns, point, effort)?;
    Ok(Some(forced.filter(|form| largest(form) <= bound).unwrap_or(Linear::unknown(fraction))))
}

fn largest(form: &Linear) -> i128 {
    form.coefficients.values().map(|coefficient| coefficient.abs()).max().unwrap_or(0)
}

/// Changes the unknowns, in a way that keeps whole numbers whole, until each equation fixes just
/// one more of them. Gives the first that is fixed at a fraction, in terms of the old ones.
fn forced_fraction(
    mut equations: Vec<Linear>,
    unknowns: usize,
    point: &Point,
    effort: &mut Effort,
) -> Result<Option<Linear>, Refusal> {
    let mut meanings: Vec<Linear> = (0..unknowns).map(Linear::unknown).collect();
    let mut is_fixed = vec![false; unknowns];
    for current in 0..equations.len() {
        loop {
            let entries = equations[current].coefficients.iter();
            let mut free: Vec<(usize, i128)> =
                entries.map(|(&index, &a)| (index, a)).filter(|(i, _)| !is_fixed[*i]).collect();
            free.sort_by_key(|(_, coefficient)| coefficient.abs());
            match free[..] {
                [] => break,
                [(only, _)] if point.numerator(&meanings[only])? % point.denominator != 0 => {
                    return Ok(Some(meanings.swap_remove(only)));
                }
                [(only, _)] => is_fixed[only] = true,
                [(small, a), (large, b), ..] => {
                    effort.spend(equations.len() * free.len())?;
                    meanings[small] = meanings[small].combined(1, &meanings[large], b / a)?;
                    let shift = Linear::unknown(large).combined(b / a, &Linear::default(), 0)?;
                    for equation in &mut equations[current..] {
                        *equation = equation.combined(1, &shift, -equation.coefficient(small))?;
                    }
                }
            }
        }
    }
    Ok(None)
}
