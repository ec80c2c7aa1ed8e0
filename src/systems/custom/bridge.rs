//! From a sequent to a more general one, for `link`, `use` and the search: by cuts, weakening and Subst.

use super::built_in::BuiltIn;
use super::description::Description;
use super::inference::Sequent;
use super::instance::Formula;
use super::pattern::Side;
use super::rule::Rule;
use super::terms::{Term, Terms};
use super::variables::Substitution;
use crate::base::Refusal;
use crate::calculus::Move;
use crate::proof::Inference;

/// Pairs of formulas that are compared while one sequent is looked for in another.
const COMPARISONS: usize = 20_000;
/// Ways in which it is found.
pub(super) const FITS: usize = 24;
/// Productions that are tried to derive one atom, and how deeply they may nest.
const DERIVING: usize = 200;
const DERIVATION_DEPTH: usize = 6;

/// A way to find a general sequent in another.
#[derive(Clone, Debug, Default)]
pub(super) struct Fit {
    pub(super) substitution: Substitution,
    /// The positions of the formulas that were found.
    found: Vec<usize>,
    /// The general formulas that were not.
    pub(super) missing: Vec<Formula>,
}

/// One rule on the way, and the premise in which the way goes on.
pub(super) struct Leg {
    pub(super) inference: Inference<Sequent>,
    pub(super) onward: usize,
    /// If it is a cut: the rules that close its other premise, in pre-order, or none if that stays open.
    pub(super) aside: Vec<String>,
}

/// The moves along some legs, with [`Move::Lemma`] at their end.
pub(super) fn moves(legs: &[Leg]) -> Vec<Move> {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for leg in legs {
        before.push(Move::Rule(leg.inference.rule.clone()));
        let mut aside: Vec<Move> = leg.aside.iter().cloned().map(Move::Rule).collect();
        aside.extend((aside.is_empty() && leg.inference.premises.len() > 1).then_some(Move::Leave));
        if leg.onward == 0 { after.push(aside) } else { before.extend(aside) }
    }
    before.into_iter().chain([Move::Lemma]).chain(after.into_iter().rev().flatten()).collect()
}

impl Sequent {
    /// The positions that it has beyond those of a `part`, if that is one.
    pub(super) fn beyond(&self, part: &Self) -> Option<Vec<usize>> {
        // Both are in the same order, so one pass finds them.
        let mut wanted = part.0.iter().peekable();
        let others =
            (0..self.0.len()).filter(|&at| wanted.next_if_eq(&&self.0[at]).is_none()).collect();
        wanted.next().is_none().then_some(others)
    }
}

impl Description {
    /// The ways to find `general` in `sequent` that extend `given`, those that miss the fewest first.
    /// At most `most` formulas may be missing, each of them one that `may_miss`.
    pub(super) fn fits(
        &self,
        terms: &Terms,
        [general, sequent]: [&Sequent; 2],
        given: Substitution,
        most: usize,
        may_miss: impl Fn(Formula) -> bool,
    ) -> Vec<Fit> {
        let (has_subst, is_of_sets) =
            (self.built_in.contains(&BuiltIn::Subst), terms.language.is_of_sets());
        let mut wanted = general.0.to_vec();
        wanted.sort_by_key(|&formula| {
            (may_miss(formula), std::cmp::Reverse(terms.size(formula.term)))
        });
        let mut pending = vec![Fit { substitution: given, ..Fit::default() }];
        let (mut fits, mut work) = (Vec::new(), 0);
        while let Some(fit) = pending.pop().filter(|_| work < COMPARISONS && fits.len() < 8 * FITS)
        {
            let Some(&next) = wanted.get(fit.found.len() + fit.missing.len()) else {
                fits.push(fit);
                continue;
            };
            if fit.missing.len() < most && may_miss(next) {
                pending.push(Fit { missing: [&fit.missing[..], &[next]].concat(), ..fit.clone() });
            }
            let mut substitution = fit.substitution.clone();
            for (position, formula) in sequent.0.iter().enumerate().rev() {
                work += 1;
                substitution.truncate(fit.substitution.len());
                if formula.side == next.side
                    && (is_of_sets || !fit.found.contains(&position))
                    && if has_subst {
                        terms.generalises(next.term, formula.term, &mut substitution)
                    } else {
                        next == *formula
                    }
                {
                    let found = [&fit.found[..], &[position]].concat();
                    pending.push(Fit {
                        substitution: substitution.clone(),
                        found,
                        missing: fit.missing.clone(),
                    });
                }
            }
        }
        fits.sort_by_key(|fit| fit.missing.len());
        fits.truncate(FITS);
        fits
    }

    /// The ways to find `general` in `sequent` that miss only atoms on the left which follow from others.
    pub(super) fn closed_fits(
        &self,
        terms: &mut Terms,
        general: &Sequent,
        sequent: &Sequent,
    ) -> Vec<Fit> {
        let most = if self.cut_rule().is_some() { 2 } else { 0 };
        let may_miss = |it: Formula| it.side == Side::Left && terms.is_inductive(it.term);
        let mut fits = self.fits(terms, [general, sequent], Vec::new(), most, may_miss);
        fits.retain(|fit| {
            fit.missing.iter().all(|&formula| self.can_supply(terms, sequent, fit, formula))
        });
        fits
    }

    /// Whether the instance of a missing formula is an atom that follows from the left side, and is not there.
    pub(super) fn can_supply(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        fit: &Fit,
        missing: Formula,
    ) -> bool {
        terms.substitute(missing.term, &fit.substitution).is_ok_and(|term| {
            !sequent.0.contains(&Formula { side: Side::Left, term })
                && self
                    .derivation(terms, sequent, term, DERIVATION_DEPTH, &mut { DERIVING })
                    .is_some()
        })
    }

    /// The way from `sequent` to `general`. What the instance of `general` has more is cut in.
    pub(super) fn route(
        &self,
        terms: &mut Terms,
        [general, sequent]: [&Sequent; 2],
        substitution: &Substitution,
    ) -> Result<Vec<Leg>, Refusal> {
        let images = Self::images(terms, general, substitution)?;
        let (instance, present) = (Sequent::new(terms, images), sequent.formulas());
        let (mut legs, mut here) = (Vec::new(), sequent.clone());
        for &formula in instance.0.iter().filter(|&formula| !present.contains(formula)) {
            let leg = self.cut_in(terms, &here, formula)?;
            here = leg.inference.premises[leg.onward].0.clone();
            legs.push(leg);
        }
        let mut inferences = self.weaken_to(terms, &here, &instance)?;
        if instance != *general {
            inferences.push(self.subst_to(terms, &instance, general, substitution.clone())?);
        }
        legs.extend(inferences.into_iter().map(|inference| Leg {
            inference,
            onward: 0,
            aside: Vec::new(),
        }));
        Ok(legs)
    }

    /// The rule that asks for a formula, and has two premises and no principal formula to choose.
    pub(super) fn cut(&self) -> Option<&Rule> {
        self.rules.iter().find(|rule| {
            matches!(rule.asks[..], [letter] if rule.letters.all[letter].1.sort() == 0)
                && self.named(rule).next().is_none()
                && rule.premises.len() == 2
        })
    }

    /// The word of [`Description::cut`], if what a goal lacks is cut in unasked.
    pub(super) fn cut_rule(&self) -> Option<&str> {
        let is_wanted = self.terms.language.is_of_sets() && !self.is_propositional();
        self.cut().filter(|_| is_wanted).map(|rule| rule.word.as_str())
    }

    fn cut_in(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        formula: Formula,
    ) -> Result<Leg, Refusal> {
        let lacks = |terms: &Terms| {
            Refusal::new(format!(
                "the lemma needs the formula {}, which this goal lacks",
                terms.draw(formula.term, 200)
            ))
        };
        let line = format!(
            "{} {}",
            self.cut_rule().ok_or_else(|| lacks(terms))?,
            terms.write(formula.term)?
        );
        let inference = self.infer(terms, sequent, &line)?;
        let onward =
            inference.premises.iter().position(|(premise, _)| premise.0.contains(&formula));
        let onward = onward.ok_or_else(|| lacks(terms))?;
        let aside = self.derive(terms, &inference.premises[1 - onward].0, formula.term);
        Ok(Leg { aside: aside.unwrap_or_default(), inference, onward })
    }

    /// The numbers of productions that derive an atom from the left side, in pre-order, with `None` for
    /// an axiom. Productions that need arguments are not tried.
    fn derivation(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        atom: Term,
        depth: usize,
        fuel: &mut usize,
    ) -> Option<Vec<(Term, Option<usize>)>> {
        let is_trivial = self.as_equation(terms, atom).is_some_and(|(left, right)| left == right);
        if is_trivial || sequent.0.contains(&Formula { side: Side::Left, term: atom }) {
            return Some(vec![(atom, None)]);
        }
        let depth = depth.checked_sub(1)?;
        terms.fitting_productions(atom).into_iter().find_map(
            |(number, production, substitution)| {
                *fuel = fuel.checked_sub(1)?;
                let mut steps = (substitution.len() == production.variables.len())
                    .then(|| vec![(atom, Some(number))])?;
                for &condition in &production.body {
                    let condition = terms.substitute(condition, &substitution).ok()?;
                    steps.extend(self.derivation(terms, sequent, condition, depth, fuel)?);
                }
                Some(steps)
            },
        )
    }

    /// Rules that prove `sequent` by deriving this atom of its right side, in pre-order.
    pub(super) fn derive(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        atom: Term,
    ) -> Option<Vec<String>> {
        let (mut rules, mut goals) = (Vec::new(), vec![sequent.clone()]);
        for (term, production) in
            self.derivation(terms, sequent, atom, DERIVATION_DEPTH, &mut { DERIVING })?
        {
            let goal = goals.pop()?;
            let position =
                goal.0.iter().position(|&it| it == Formula { side: Side::Right, term })?;
            let line = match production {
                Some(number) => format!("intro {} {}", position + 1, number + 1),
                None => {
                    let axioms =
                        self.applicable(terms, &goal, |rule| rule.premises.is_empty()).ok()?;
                    axioms.first().map(|(rule, instance)| self.heading(rule, instance))?
                }
            };
            let inference = self.infer(terms, &goal, &line).ok()?;
            goals.extend(inference.premises.into_iter().rev().map(|(premise, _)| premise));
            rules.push(inference.rule);
        }
        Some(rules)
    }

    /// The weakenings from one sequent to a part of it: Wk, or else rules of the file that drop a formula.
    pub(super) fn weaken_to(
        &self,
        terms: &mut Terms,
        from: &Sequent,
        to: &Sequent,
    ) -> Result<Vec<Inference<Sequent>>, Refusal> {
        let lacks =
            || Refusal::new("this goal lacks a formula, or has it too seldom or in another order");
        let dropped = from.beyond(to).ok_or_else(lacks)?;
        if terms.language.is_of_sets() && !dropped.is_empty() {
            return Ok(vec![self.weaken(terms, from, &dropped)?]);
        }
        let (mut inferences, mut here) = (Vec::new(), from.clone());
        for &position in dropped.iter().rev() {
            let rest = Sequent([&here.0[..position], &here.0[position + 1..]].concat().into());
            let rules = self.applicable(terms, &here, |rule| {
                rule.premises.len() == 1 && rule.asks.is_empty()
            })?;
            let drops = rules.iter().filter(|(_, instance)| instance.principal.contains(&position));
            let mut tried = drops.filter_map(|(rule, instance)| {
                self.weaken_and_apply(terms, rule, instance, &here, false).ok()?.pop()
            });
            let Some(inference) = tried.find(|inference| inference.premises[0].0 == rest) else {
                let formula = terms.draw(here.0[position].term, 200);
                return Err(Refusal::new(format!(
                    "{formula} is left over, and no rule of this calculus drops it"
                )));
            };
            inferences.push(inference);
            here = rest;
        }
        Ok(inferences)
    }
}
