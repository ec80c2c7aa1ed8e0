//! Comparing formulas symbol by symbol, and finding the instances of patterns in a sequent.

use smallvec::{SmallVec, smallvec};

use super::syntax::{Form, Formula, Sequent, Shape, Side, Substitution, Term};

/// Symbols that one search may compare. A search is only ever a suggestion, so it may give up.
const EFFORT: usize = 400_000;

/// Whether two formulas have the same logical structure and `agree` accepts each pair of
/// corresponding terms. If it says `None`, the two must have the same outermost symbol, and it is
/// asked about their arguments.
pub(super) fn alike(
    first: &Formula,
    second: &Formula,
    mut agree: impl FnMut(&Term, &Term) -> Option<bool>,
) -> bool {
    alike_under(first, second, |s, t, _| agree(s, t))
}

/// As [`alike`], and `agree` is told how many quantifiers stand around the terms.
pub(super) fn alike_under(
    first: &Formula,
    second: &Formula,
    mut agree: impl FnMut(&Term, &Term, usize) -> Option<bool>,
) -> bool {
    let mut pending: SmallVec<[_; 8]> = smallvec![(first, second, 0)];
    while let Some((first, second, depth)) = pending.pop() {
        match (first.kind(), second.kind()) {
            (Form::Falsum, Form::Falsum) => {}
            (Form::Binary(c, a, b), Form::Binary(d, e, f)) if c == d => {
                pending.extend([(b, f, depth), (a, e, depth)])
            }
            (Form::Quantified(q, _, a), Form::Quantified(r, _, b)) if q == r => {
                pending.push((a, b, depth + 1))
            }
            (Form::Atom(p, these), Form::Atom(q, those))
                if p == q
                    && these.len() == those.len()
                    && these
                        .iter()
                        .zip(those)
                        .all(|(s, t)| terms_alike(s, t, |s, t| agree(s, t, depth))) => {}
            _ => return false,
        }
    }
    true
}

pub(super) fn terms_alike(
    first: &Term,
    second: &Term,
    mut agree: impl FnMut(&Term, &Term) -> Option<bool>,
) -> bool {
    let mut pending = vec![(first, second)];
    while let Some((first, second)) = pending.pop() {
        match (agree(first, second), first.shape(), second.shape()) {
            (Some(true), ..) => {}
            (None, Shape::Successor(s), Shape::Successor(t)) => pending.push((s, t)),
            (None, Shape::Binary(o, a, b), Shape::Binary(p, c, d)) if o == p => {
                pending.extend([(b, d), (a, c)])
            }
            (None, Shape::Call(f, these), Shape::Call(g, those)) if f == g => {
                pending.extend(these.iter().zip(those).rev())
            }
            (None, Shape::Zero | Shape::Variable(_) | Shape::Bound(_), _) if first == second => {}
            _ => return false,
        }
    }
    true
}

/// Lets a variable of a pattern stand for `term`, if it stands for no other.
fn bind(substitution: &mut Substitution, pattern: &Term, term: &Term) -> Option<bool> {
    let name = pattern.name()?;
    Some(
        !term.measure().bound
            && substitution.entry(name.clone()).or_insert_with(|| term.clone()) == term,
    )
}

/// The extension of `given` that turns `pattern` into a term of `formulas`: the first, outermost.
pub(super) fn first_instance<'a>(
    pattern: &Term,
    formulas: impl Iterator<Item = &'a Formula>,
    given: &Substitution,
) -> Option<Substitution> {
    let mut substitution = given.clone();
    let found = formulas.flat_map(Formula::subterms).any(|term| {
        substitution.truncate(given.len());
        terms_alike(pattern, term, |pattern, term| bind(&mut substitution, pattern, term))
    });
    found.then_some(substitution)
}

/// The extensions of a substitution under which every pattern is a formula on its side of a sequent.
pub(super) struct Embeddings<'a> {
    patterns: Vec<(Side, &'a Formula)>,
    sequent: &'a Sequent,
    substitution: Substitution,
    /// For each pattern being tried: its next candidate, and how many variables were bound before it.
    trail: Vec<(usize, usize)>,
    effort: usize,
}

impl<'a> Embeddings<'a> {
    pub(super) fn new(
        patterns: Vec<(Side, &'a Formula)>,
        sequent: &'a Sequent,
        given: Substitution,
    ) -> Self {
        Self {
            patterns,
            sequent,
            trail: vec![(0, given.len())],
            substitution: given,
            effort: EFFORT + 2 * sequent.size(),
        }
    }

    /// Those of a whole sequent. Its succedent comes first, since that says most about the instance.
    pub(super) fn of(pattern: &'a Sequent, sequent: &'a Sequent, given: Substitution) -> Self {
        Self::new(pattern.sided().rev().collect(), sequent, given)
    }
}

impl Iterator for Embeddings<'_> {
    type Item = Substitution;

    fn next(&mut self) -> Option<Substitution> {
        while let Some((candidate, bound)) = self.trail.pop() {
            self.substitution.truncate(bound);
            let Some(&(side, pattern)) = self.patterns.get(self.trail.len()) else {
                self.effort = self.effort.saturating_sub(bound);
                return Some(self.substitution.clone());
            };
            // Both sides are sorted, and the patterns come from the last, so this order meets a match soon.
            let Some(formula) = self.sequent.on(side).iter().rev().nth(candidate) else { continue };
            self.trail.push((candidate + 1, bound));
            let mut compared = 1;
            let matches = alike(pattern, formula, |pattern, term| {
                compared += 1;
                bind(&mut self.substitution, pattern, term)
            });
            self.effort = self.effort.checked_sub(compared)?;
            if matches {
                self.trail.push((0, self.substitution.len()));
            }
        }
        None
    }
}
