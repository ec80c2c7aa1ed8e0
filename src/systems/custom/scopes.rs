//! No bound variable may get out of its binder. In `forall x. A`, A may hold x, so A can stand only
//! under a binder of x, as `A[t/x]`, or where x is made a fresh variable.

use std::collections::BTreeSet;

use super::language::Language;
use super::pattern::{Code, Letters, Pattern};
use crate::base::Refusal;

/// The bound variables that each letter of a rule or an equation may hold.
pub(super) struct Scopes<'a> {
    language: &'a Language,
    letters: &'a Letters,
    held: Vec<BTreeSet<usize>>,
}

impl<'a> Scopes<'a> {
    /// `matched` are the patterns that give the letters their values. Those from the place `known` on
    /// get none, and can only be bound.
    pub(super) fn of(
        language: &'a Language,
        letters: &'a Letters,
        matched: &[&Pattern],
        known: usize,
    ) -> Result<Self, Refusal> {
        let mut held = vec![BTreeSet::new(); letters.all.len()];
        for pattern in matched {
            let mut around: Vec<BTreeSet<usize>> = vec![BTreeSet::new()];
            for code in pattern.0.iter().rev() {
                let mut binders = around.pop().unwrap_or_default();
                match *code {
                    Code::Letter(letter) => held[letter].extend(&binders),
                    Code::Close { letter, ref name, .. } if !binders.insert(letter) => {
                        return Err(Refusal::new(format!(
                            "`{name}` is bound twice, one binder within the other; use another letter for one"
                        )));
                    }
                    _ => {}
                }
                around.extend(std::iter::repeat_n(binders, language.arity(code)));
            }
        }
        let bound = matched.iter().flat_map(|pattern| pattern.binders());
        for letter in bound.chain(known..letters.all.len()) {
            held[letter] = BTreeSet::from([letter]);
        }
        Ok(Self { language, letters, held })
    }

    /// Refuses a pattern that would leave a bound variable free, unless that is one of `fresh`.
    pub(super) fn check(&self, pattern: &Pattern, fresh: &[usize]) -> Result<(), Refusal> {
        // For each part, the variables that it leaves free, each with the letter that holds it.
        let mut parts: Vec<Vec<(usize, usize)>> = Vec::new();
        for code in &pattern.0 {
            let mut inner = parts.split_off(parts.len().saturating_sub(self.language.arity(code)));
            match (code, inner.first_mut()) {
                (&Code::Letter(letter), _) => {
                    inner.push(
                        self.held[letter].iter().map(|&variable| (variable, letter)).collect(),
                    );
                }
                (&(Code::Close { letter, .. } | Code::Substitute(letter)), Some(body)) => {
                    body.retain(|&(variable, _)| variable != letter);
                }
                _ => {}
            }
            parts.push(inner.concat());
        }
        let free = parts.concat().into_iter().find(|(variable, _)| !fresh.contains(variable));
        let Some((variable, letter)) = free else { return Ok(()) };
        let [x, holder] = [variable, letter].map(|letter| &self.letters.all[letter].0);
        Err(Refusal::new(match variable == letter {
            true => format!(
                "`{x}` is bound elsewhere, but free here; use another letter for one of the two"
            ),
            false => format!(
                "`{holder}` may hold the bound variable `{x}`, which nothing binds here; write `{holder}[t/{x}]` \
                 for some t, or add `fresh: \"{x}\"` to a rule that makes it a new variable"
            ),
        }))
    }
}

/// Nothing says what A and t are in a formula that is to match `A[t/x]`.
pub(super) fn check_matchable(pattern: &Pattern) -> Result<(), Refusal> {
    match pattern.substituted().next() {
        None => Ok(()),
        Some(_) => Err(Refusal::new(
            "a substitution cannot be matched, since nothing says which occurrences are meant; \
                 write it in a premise, or on the right of an equation",
        )),
    }
}
