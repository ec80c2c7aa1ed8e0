//! The menu of rules at a sequent, and the tactics that every calculus from a file has.

use super::built_in::BuiltIn;
use super::description::Description;
use super::inference::Sequent;
use super::instance::{Formula, Instance};
use super::pattern::Side;
use super::rule::Rule;
use super::terms::Terms;
use crate::base::{Budget, Refusal, text};
use crate::calculus::{Move, Offer};
use crate::proof::Inference;

/// Steps that `decompose` may make: each rule with two premises can double them.
const DECOMPOSED: usize = 10_000;

impl Description {
    pub(super) fn offers(&self, terms: &mut Terms, sequent: &Sequent) -> Vec<Offer> {
        let found = self.applicable(terms, sequent, |_| true).unwrap_or_default();
        let (asking, ready): (Vec<_>, Vec<_>) =
            found.iter().partition(|(rule, _)| !rule.asks.is_empty());
        let mut offers: Vec<Offer> =
            ready.iter().map(|(rule, it)| self.offer(terms, rule, it, sequent)).collect();
        offers.extend(self.built_in_offers(terms, sequent));
        offers.extend(asking.iter().map(|(rule, it)| self.offer(terms, rule, it, sequent)));
        let count = if terms.language.is_of_sets() { sequent.0.len() } else { 0 };
        offers.extend((1..=count).filter(|_| count > 1).map(|at| Offer::ready(format!("wk {at}"))));
        offers.extend(ready.iter().any(|(rule, _)| rule.eager).then(|| Offer::ready("decompose")));
        offers.extend((count > 2).then(|| Offer::asking("only ", "the positions to keep")));
        let has_subst = self.built_in.contains(&BuiltIn::Subst);
        offers.extend(has_subst.then(|| Offer::asking("subst ", "a more general sequent")));
        offers
    }

    pub(super) fn tactic(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        command: &str,
    ) -> Option<Result<Vec<Move>, Refusal>> {
        let (word, rest) = text::first_word(command);
        let inferences = match word.to_lowercase().as_str() {
            "only" if terms.language.is_of_sets() => self.only(terms, sequent, command),
            "subst" if self.built_in.contains(&BuiltIn::Subst) => {
                self.generalise(terms, sequent, command)
            }
            "decompose" if rest.is_empty() => return Some(self.decompose(terms, sequent)),
            "decompose" => {
                Err(Refusal::new("`decompose` works on the whole sequent: give no position"))
            }
            _ => {
                let rule = self.rule(word)?;
                let (instance, keep) = self.choose(terms, rule, sequent, command).ok()?;
                let steps = self.weaken_and_apply(terms, rule, &instance, sequent, keep).ok()?;
                Ok(Some(steps).filter(|steps| steps.len() > 1)?)
            }
        };
        Some(inferences.map(|steps| steps.into_iter().map(|step| Move::Rule(step.rule)).collect()))
    }

    /// The instances of the `wanted` rules: one axiom, then eager rules with the fewest premises
    /// first, then the others, and last those that ask for something.
    pub(super) fn applicable(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        wanted: impl Fn(&Rule) -> bool,
    ) -> Result<Vec<(&Rule, Instance)>, Refusal> {
        let mut found = Vec::new();
        for rule in self.rules.iter().filter(|rule| wanted(rule)) {
            let most = if rule.premises.is_empty() { 1 } else { 500 };
            let instances = self.instances(terms, rule, sequent)?.into_iter().take(most);
            found.extend(instances.map(|instance| (rule, instance)));
        }
        found.sort_by_key(|(rule, _)| {
            (!rule.asks.is_empty(), !rule.premises.is_empty(), !rule.eager, rule.premises.len())
        });
        Ok(found)
    }

    /// The positions that an instance can send to several premises.
    pub(super) fn free_positions(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        instance: &Instance,
        sequent: &Sequent,
    ) -> Vec<usize> {
        if rule.groups(terms.language.structure) == 0 {
            return Vec::new();
        }
        let candidates =
            rule.candidates(terms, instance, sequent).ok().flatten().unwrap_or_default();
        (0..candidates.len()).filter(|&at| rule.is_choice(&candidates[at])).collect()
    }

    fn offer(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        instance: &Instance,
        sequent: &Sequent,
    ) -> Offer {
        let command = self.heading(rule, instance);
        let nouns = rule
            .asks
            .iter()
            .map(|&letter| self.terms.language.noun(rule.letters.all[letter].1.sort()));
        let asked = text::intern(&text::list(nouns)).unwrap_or("its argument");
        match (self.free_positions(terms, rule, instance, sequent).is_empty(), rule.asks.is_empty())
        {
            (true, true) => Offer::ready(command),
            (true, false) => Offer::asking(command + " ", asked),
            (false, true) => Offer::splitting(&command, None),
            (false, false) => Offer::splitting(&command, Some(asked)),
        }
    }

    /// The uses of `unify` that apply.
    pub(super) fn unifications(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
    ) -> Vec<Inference<Sequent>> {
        let positions = self.equations(terms, sequent).into_iter();
        positions
            .filter_map(|at| self.unify(terms, sequent, &format!("unify {}", at + 1)).ok())
            .collect()
    }

    fn built_in_offers(&self, terms: &mut Terms, sequent: &Sequent) -> Vec<Offer> {
        let mut offers: Vec<Offer> =
            self.unifications(terms, sequent).into_iter().map(|it| Offer::ready(it.rule)).collect();
        for at in sequent.positions(Side::Right, |term| terms.is_inductive(term)) {
            for (number, production, substitution) in terms.fitting_productions(sequent.0[at].term)
            {
                let command = format!("intro {} {}", at + 1, number + 1);
                offers.push(match production.variables.len() - substitution.len() {
                    0 => Offer::ready(command),
                    1 => Offer::asking(
                        command + " ",
                        "a term for the variable that its conclusion lacks",
                    ),
                    _ => Offer::asking(
                        command + " ",
                        "terms for the variables that its conclusion lacks",
                    ),
                });
            }
        }
        let atoms = sequent.positions(Side::Left, |term| terms.is_inductive(term));
        for keep in ["", " keep"] {
            offers.extend(atoms.iter().map(|at| Offer::ready(format!("case {}{keep}", at + 1))));
        }
        for at in self.equations(terms, sequent) {
            let commands = ["", " back"].map(|way| format!("rewrite {}{way}", at + 1));
            offers.extend(
                commands
                    .into_iter()
                    .filter(|it| self.rewrite(terms, sequent, it).is_ok())
                    .map(Offer::ready),
            );
        }
        offers
    }

    fn only(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        command: &str,
    ) -> Result<Vec<Inference<Sequent>>, Refusal> {
        let kept = Sequent(
            self.positions(command, sequent)?.into_iter().map(|at| sequent.0[at]).collect(),
        );
        if kept == *sequent {
            return Err(Refusal::new("that keeps every formula"));
        }
        self.weaken_to(terms, sequent, &kept)
    }

    /// `subst` with the rest of its substitution, after the weakening that it needs.
    fn generalise(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        command: &str,
    ) -> Result<Vec<Inference<Sequent>>, Refusal> {
        let (general, given) = self.read_subst(terms, command)?;
        let fit = self.fits(terms, [&general, sequent], given, 0, |_| false).into_iter().next();
        let fit =
            fit.ok_or_else(|| Refusal::new("no instance of that sequent is part of this goal"))?;
        let legs = self.route(terms, [&general, sequent], &fit.substitution)?;
        Ok(legs.into_iter().map(|leg| leg.inference).collect())
    }

    /// The axiom, or the first eager rule that needs no choice and whose word and formulas are not `done`.
    fn safe_step(
        &self,
        terms: &mut Terms,
        goal: &Sequent,
        done: &mut Vec<(String, Vec<Formula>)>,
    ) -> Result<Vec<Inference<Sequent>>, Refusal> {
        let is_safe =
            |rule: &Rule| rule.asks.is_empty() && (rule.eager || rule.premises.is_empty());
        for (rule, instance) in self.applicable(terms, goal, is_safe)? {
            let named = self.named_positions(rule, &instance);
            let key = (rule.word.clone(), named.iter().map(|&at| goal.0[at]).collect());
            // Each copy of a formula in a multiset or a list is taken apart, unless it may come back.
            let may_recur = terms.language.is_of_sets() || rule.may_recur();
            if !done.contains(&key) && self.free_positions(terms, rule, &instance, goal).is_empty()
            {
                done.push(if may_recur { key } else { Default::default() });
                return self.weaken_and_apply(terms, rule, &instance, goal, false);
            }
        }
        Ok(self.unifications(terms, goal).into_iter().take(1).collect())
    }

    /// A branch applies a rule to the same formulas only once, so loops such as `(a*)*` end too.
    fn decompose(&self, terms: &mut Terms, sequent: &Sequent) -> Result<Vec<Move>, Refusal> {
        let (mut goals, mut moves) = (vec![(sequent.clone(), Vec::new())], Vec::new());
        while let Some((goal, mut done)) = goals.pop() {
            Budget::heed()?;
            if moves.len() > DECOMPOSED || done.len() > DECOMPOSED / 10 {
                return Err(Refusal::limit(
                    "that would take too many steps: drop some formulas first",
                ));
            }
            let steps = self.safe_step(terms, &goal, &mut done)?;
            let premises = steps.last().into_iter().flat_map(|last| last.premises.iter().rev());
            goals.extend(premises.map(|(premise, _)| (premise.clone(), done.clone())));
            moves.extend(steps.is_empty().then_some(Move::Leave));
            moves.extend(steps.into_iter().map(|step| Move::Rule(step.rule)));
        }
        if moves == [Move::Leave] {
            return Err(Refusal::new("no axiom and no eager rule applies here"));
        }
        Ok(moves)
    }
}

impl Rule {
    /// Whether a premise has a formula that need not be smaller than the largest principal one.
    pub(super) fn may_recur(&self) -> bool {
        let largest =
            self.principal.iter().map(|&part| self.conclusion[part].pattern.0.len()).max();
        self.premise_parts().any(|(_, part)| {
            let length = part.pattern.0.len();
            part.context.is_none() && length > 1 && Some(length) >= largest
        })
    }
}
