//! Where a rule applies to a set of formulas, and what its premises then are.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::pattern::Side;
use super::rule::{Part, Rule};
use super::split::Split;
use super::terms::{Bindings, Term, Terms};
use crate::base::{Refusal, limits};
use crate::syntax::Name;
use crate::trace::Element;

/// A formula on a side of a sequent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Formula {
    pub(super) side: Side,
    pub(super) term: Term,
}

/// Formulas in some order. A position is a place in it.
pub(super) type Formulas = IndexSet<Formula, FxBuildHasher>;

/// Formulas with positions: a set, or the occurrences in a sequent.
pub(super) trait Positions {
    fn count(&self) -> usize;
    fn at(&self, position: usize) -> Formula;
    /// Positions that include all those of `formula`.
    fn around(&self, formula: Formula) -> Range<usize>;
}

impl Positions for Formulas {
    fn count(&self) -> usize {
        self.len()
    }

    fn at(&self, position: usize) -> Formula {
        self[position]
    }

    fn around(&self, formula: Formula) -> Range<usize> {
        self.get_index_of(&formula).map_or(0..0, |at| at..at + 1)
    }
}

impl Positions for [Formula] {
    fn count(&self) -> usize {
        self.len()
    }

    fn at(&self, position: usize) -> Formula {
        self[position]
    }

    fn around(&self, _: Formula) -> Range<usize> {
        0..self.len()
    }
}

/// A choice of principal formulas for a rule.
#[derive(Clone, Debug, Default)]
pub(super) struct Instance {
    pub(super) bindings: Bindings,
    /// Their positions, in the order of the rule's conclusion.
    pub(super) principal: SmallVec<[usize; 2]>,
    /// What the user has chosen, beyond the arguments. Most rules have no such choice.
    pub(super) choices: Option<Box<Choices>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Choices {
    pub(super) split: Split,
    /// Names for the first fresh variables.
    pub(super) names: Vec<Name>,
}

/// A formula of a premise, and how it comes about. One formula may come about in several ways.
pub(super) struct Descendant {
    pub(super) premise: usize,
    pub(super) formula: Formula,
    /// The position of the side formula that it comes from, if it comes from a context.
    pub(super) member: Option<usize>,
    /// The positions whose traces lead to it.
    pub(super) traces: SmallVec<[(usize, Element); 1]>,
}

impl Rule {
    /// Every instance that has a principal formula from the position `newest` on, in the order of
    /// their positions. Without principal formulas there is one, which counts as at position 0.
    pub(super) fn instances(
        &self,
        terms: &mut Terms,
        formulas: &(impl Positions + ?Sized),
        newest: usize,
    ) -> Result<Vec<Instance>, Refusal> {
        let blank = Instance {
            bindings: SmallVec::from_elem(None, self.letters.all.len()),
            principal: SmallVec::from_elem(0, self.principal.len()),
            choices: None,
        };
        let (mut found, mut work) = (vec![blank], 0);
        let first = if self.principal.len() == 1 { newest } else { 0 };
        for place in self.matching_order() {
            let Part { side, pattern, .. } = &self.conclusion[self.principal[place]];
            for instance in std::mem::take(&mut found) {
                let is_known = pattern.letters().all(|letter| instance.bindings[letter].is_some());
                let known =
                    is_known.then(|| terms.build(pattern, &instance.bindings)).transpose()?;
                let positions = match known {
                    Some(term) => formulas.around(Formula { side: *side, term }),
                    None => first..formulas.count(),
                };
                work += positions.len();
                if work > limits::MATCHES {
                    return Err(Refusal::limit(format!(
                        "`{}` can be matched in too many ways; drop some formulas",
                        self.word
                    )));
                }
                for position in positions.filter(|&position| formulas.at(position).side == *side) {
                    let (term, mut next) = (formulas.at(position).term, instance.clone());
                    next.principal[place] = position;
                    let fits = match known {
                        Some(known) => known == term,
                        None => {
                            terms.matches((pattern, &self.letters), term, &mut next.bindings)?
                        }
                    };
                    found.extend(fits.then_some(next));
                }
            }
        }
        found.retain(|instance| instance.principal.iter().max().map_or(0, |&last| last) >= newest);
        found.sort_by(|one, other| one.principal.cmp(&other.principal));
        Ok(found)
    }

    /// What the principal formulas and the arguments put into the premises.
    pub(super) fn replacements(
        &self,
        terms: &mut Terms,
        instance: &Instance,
    ) -> Result<Vec<Descendant>, Refusal> {
        let position =
            |part: usize| instance.principal[self.principal.partition_point(|&other| other < part)];
        let mut descendants = Vec::new();
        for (premise, part) in self.premise_parts().filter(|(_, part)| part.context.is_none()) {
            let formula =
                Formula { side: part.side, term: terms.build(&part.pattern, &instance.bindings)? };
            let traces =
                part.traces.iter().map(|&(source, element)| (position(source), element)).collect();
            descendants.push(Descendant { premise, formula, member: None, traces });
        }
        Ok(descendants)
    }

    /// Puts the formula at `position` into the contexts that it fits, adds what becomes of it to
    /// `descendants`, and says whether any context took it. A context with a form, such as `□Γ`,
    /// has the first choice; a bare one then takes the formula too only with `keep`.
    pub(super) fn place(
        &self,
        terms: &mut Terms,
        instance: &Instance,
        (position, formula): (usize, Formula),
        keep: bool,
        descendants: &mut Vec<Descendant>,
    ) -> Result<bool, Refusal> {
        let mut is_taken = false;
        for bare in [false, true] {
            if is_taken && !keep {
                break;
            }
            let is_next = |own: &&Part| {
                own.context.is_some() && own.side == formula.side && own.is_bare() == bare
            };
            for own in self.conclusion.iter().filter(is_next) {
                let mut bindings = instance.bindings.clone();
                if let Some(letter) = own.context.filter(|_| bare) {
                    bindings[letter] = Some(formula.term);
                } else if !terms.matches(
                    (&own.pattern, &self.letters),
                    formula.term,
                    &mut bindings,
                )? {
                    continue;
                }
                is_taken = true;
                for (premise, part) in
                    self.premise_parts().filter(|(_, part)| part.context == own.context)
                {
                    let term = match bare && part.is_bare() {
                        true => formula.term,
                        false => terms.build(&part.pattern, &bindings)?,
                    };
                    let formula = Formula { side: part.side, term };
                    let traces =
                        part.traces.iter().map(|&(_, element)| (position, element)).collect();
                    descendants.push(Descendant {
                        premise,
                        formula,
                        member: Some(position),
                        traces,
                    });
                }
            }
        }
        Ok(is_taken)
    }

    /// Every part of every premise, with that premise's number.
    pub(super) fn premise_parts(&self) -> impl Iterator<Item = (usize, &Part)> {
        self.premises
            .iter()
            .enumerate()
            .flat_map(|(premise, parts)| parts.iter().map(move |part| (premise, part)))
    }
}
