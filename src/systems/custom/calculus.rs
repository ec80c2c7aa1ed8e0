//! A calculus from a file as a [`Calculus`], with its menu of rules and its tactics.

use super::inference::{Custom, Sequent, read_goal, too_long};
use super::instance::{Formula, Instance};
use super::language::Range;
use super::pattern::Side;
use super::print::Style;
use super::rule::{Rule, WHOLE};
use super::terms::Terms;
use crate::base::{Budget, Refusal, limits, text};
use crate::calculus::{Calculus, Move, Offer, Shown, Usage};
use crate::proof::{Inference, Value};
use crate::syntax::positions;
use crate::trace::Algebra;

/// Bytes of a formula on the screen, and in the label of its row.
const DRAWN: usize = 20_000;
const LABEL: usize = 12;
/// Steps that `decompose` may make: each rule with two premises can double them.
const DECOMPOSED: usize = 10_000;

const BUILT_IN: [Usage; 3] = [
    Usage { syntax: "wk N...", about: "Drop the formulas at these positions" },
    Usage { syntax: "only N...", about: "Drop all formulas but those at these positions" },
    Usage {
        syntax: "decompose",
        about: "Apply the axioms and the eager rules for as long as they apply",
    },
];

impl Calculus for Custom {
    type Sequent = Sequent;

    fn algebra(&self) -> &Algebra {
        &self.description.algebra
    }

    fn goal(&self) -> Sequent {
        self.goal.clone()
    }

    fn values(&self, sequent: &Sequent) -> Vec<Value> {
        let terms = self.terms();
        let value = |at: usize| {
            let formula = text::cut(&terms.draw(sequent.0[at].term, 4 * LABEL), LABEL);
            Value { name: format!("{}:{formula}", at + 1), items: vec![at] }
        };
        let whole = Value { name: WHOLE.to_owned(), items: (0..sequent.0.len()).collect() };
        self.description
            .traced(sequent)
            .map(value)
            .chain(self.description.traces_whole.then_some(whole))
            .collect()
    }

    fn value_count(&self, sequent: &Sequent) -> usize {
        self.description.traced(sequent).len() + usize::from(self.description.traces_whole)
    }

    fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal> {
        self.infer(sequent, rule)
    }

    fn is_goal_of(&self, sequent: &Sequent, other: &Self) -> bool {
        self.states(sequent, other)
    }

    fn offers(&self, sequent: &Sequent) -> Vec<Offer> {
        let found = self.applicable(&mut self.terms(), sequent, |_| true).unwrap_or_default();
        let offer = |(rule, instance): &(&Rule, Instance)| {
            let command = format!("{}{}", rule.word, positions(&instance.principal));
            match rule.asks.is_empty() {
                true => Offer::ready(command),
                false => Offer::asking(command + " ", self.asked(rule)),
            }
        };
        let mut offers: Vec<Offer> = found.iter().map(offer).collect();
        let count = sequent.0.len();
        offers.extend((1..=count).filter(|_| count > 1).map(|at| Offer::ready(format!("wk {at}"))));
        let is_eager = |(rule, _): &(&Rule, Instance)| rule.eager && rule.asks.is_empty();
        offers.extend(found.iter().any(is_eager).then(|| Offer::ready("decompose")));
        offers.extend((count > 2).then(|| Offer::asking("only ", "the positions to keep")));
        offers
    }

    fn manual(&self) -> Vec<Usage> {
        [&self.description.manual[..], &BUILT_IN].concat()
    }

    fn show(&self, sequent: &Sequent) -> Shown {
        let (terms, mut shown) = (self.terms(), Shown::default());
        let middle = sequent.0.partition_point(|formula| formula.side == Side::Left);
        for at in 0..=sequent.0.len() {
            let (before, after) =
                (if at > 0 { " " } else { "" }, if at < sequent.0.len() { " " } else { "" });
            match self.description.turnstile(Style::Drawn, sequent.0.is_empty()) {
                Some(turnstile) if at == middle => {
                    shown.between(format!("{before}{turnstile}{after}"))
                }
                _ if at > 0 && at < sequent.0.len() => shown.between(", "),
                _ => {}
            }
            if let Some(formula) = sequent.0.get(at) {
                shown.item(at, terms.draw(formula.term, DRAWN));
            }
        }
        shown
    }

    fn write(&self, sequent: &Sequent) -> Result<String, Refusal> {
        let (terms, mut left) = (self.terms(), limits::SEQUENT_BYTES);
        let mut formulas = Vec::new();
        for formula in sequent.0.iter() {
            let written = terms.print(formula.term, Style::Typed, left).map_err(|_| too_long())?;
            left = left.saturating_sub(written.len());
            formulas.push((formula.side, written));
        }
        Ok(self.description.join(formulas.into_iter(), Style::Typed))
    }

    fn write_item(&self, sequent: &Sequent, item: usize) -> Result<Option<String>, Refusal> {
        let write = |it: &Formula| self.terms().print(it.term, Style::Typed, limits::SEQUENT_BYTES);
        sequent.0.get(item).map(write).transpose().map_err(|_| too_long())
    }

    fn show_item(&self, written: &str) -> Option<String> {
        let terms = &mut *self.terms();
        let (sequent, _) = read_goal(terms, written).ok()?;
        sequent.0.first().map(|formula| terms.draw(formula.term, DRAWN))
    }

    fn legend(&self) -> Vec<(String, String)> {
        self.terms().grammar.legend()
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    fn bridges(&self, from: &Sequent, to: &Sequent) -> Vec<Vec<String>> {
        Vec::from_iter(weakening(from, to).ok().map(Vec::from_iter))
    }

    fn tactic(&self, sequent: &Sequent, command: &str) -> Option<Result<Vec<Move>, Refusal>> {
        let (word, rest) = text::first_word(command);
        let rules = match word.to_lowercase().as_str() {
            "only" => self.description.positions(command, sequent).and_then(|kept| {
                let kept = Sequent(kept.into_iter().map(|at| sequent.0[at]).collect());
                let rule = weakening(sequent, &kept).ok().flatten();
                Ok(vec![rule.ok_or_else(|| Refusal::new("that keeps every formula"))?])
            }),
            "decompose" if rest.is_empty() => return Some(self.decompose(sequent)),
            "decompose" => {
                Err(Refusal::new("`decompose` works on the whole sequent: give no position"))
            }
            _ => {
                let (terms, rule) = (&mut *self.terms(), self.description.rule(word)?);
                let (instance, keep) =
                    self.description.choose(terms, rule, sequent, command).ok()?;
                let steps = self
                    .description
                    .weaken_and_apply(terms, rule, &instance, sequent, keep)
                    .ok()?;
                Ok(Some(steps)
                    .filter(|steps| steps.len() > 1)?
                    .into_iter()
                    .map(|step| step.rule)
                    .collect())
            }
        };
        Some(rules.map(|rules| rules.into_iter().map(Move::Rule).collect()))
    }

    fn use_lemma(&self, sequent: &Sequent, lemma: &str, _: &str) -> Result<Vec<Move>, Refusal> {
        let terms = &mut *self.terms();
        let weakening = weakening(sequent, &read_goal(terms, lemma)?.0).map_err(|missing| {
            Refusal::new(format!(
                "the lemma needs the formula {}, which this goal lacks",
                terms.draw(missing.term, 200)
            ))
        })?;
        Ok(weakening.map(Move::Rule).into_iter().chain([Move::Lemma]).collect())
    }
}

/// The weakening from one sequent to the other, if they differ, or else a formula that is missing.
fn weakening(from: &Sequent, to: &Sequent) -> Result<Option<String>, Formula> {
    // Both are in the same order, so one pass finds what is dropped.
    let mut wanted = to.0.iter().peekable();
    let dropped: Vec<usize> =
        (0..from.0.len()).filter(|&at| wanted.next_if_eq(&&from.0[at]).is_none()).collect();
    match wanted.next() {
        Some(&missing) => Err(missing),
        None => Ok((!dropped.is_empty()).then(|| format!("wk{}", positions(&dropped)))),
    }
}

impl Custom {
    /// The instances of the `wanted` rules: one axiom, then eager rules with the fewest premises
    /// first, then the others, and last those that ask for something.
    fn applicable(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        wanted: impl Fn(&Rule) -> bool,
    ) -> Result<Vec<(&Rule, Instance)>, Refusal> {
        let (formulas, mut found) = (sequent.formulas(), Vec::new());
        for rule in self.description.rules.iter().filter(|rule| wanted(rule)) {
            let most = if rule.premises.is_empty() { 1 } else { 500 };
            found.extend(
                rule.instances(terms, &formulas, 0)?
                    .into_iter()
                    .take(most)
                    .map(|instance| (rule, instance)),
            );
        }
        found.sort_by_key(|(rule, _)| {
            (!rule.asks.is_empty(), !rule.premises.is_empty(), !rule.eager, rule.premises.len())
        });
        Ok(found)
    }

    /// "a formula", "a formula and a program".
    fn asked(&self, rule: &Rule) -> &'static str {
        let noun = |&letter: &usize| match rule.letters.all[letter].1 {
            Range::Any(sort) | Range::Atom(sort) => self.description.terms.language.noun(sort),
            Range::Context => String::new(),
        };
        text::intern(&text::list(rule.asks.iter().map(noun))).unwrap_or("its argument")
    }

    /// A branch applies a rule to the same formulas only once, so loops such as `(a*)*` end too.
    fn decompose(&self, sequent: &Sequent) -> Result<Vec<Move>, Refusal> {
        let (terms, mut moves) = (&mut *self.terms(), Vec::new());
        let mut goals = vec![(sequent.clone(), Vec::new())];
        while let Some((goal, mut done)) = goals.pop() {
            Budget::heed()?;
            if moves.len() > DECOMPOSED || done.len() > DECOMPOSED / 10 {
                return Err(Refusal::limit(
                    "that would take too many steps: drop some formulas first",
                ));
            }
            let is_safe =
                |rule: &Rule| rule.asks.is_empty() && (rule.eager || rule.premises.is_empty());
            let key = |(rule, instance): &(&Rule, Instance)| {
                (
                    rule.word.clone(),
                    instance.principal.iter().map(|&at| goal.0[at]).collect::<Vec<Formula>>(),
                )
            };
            let Some(next) = self
                .applicable(terms, &goal, is_safe)?
                .into_iter()
                .find(|it| !done.contains(&key(it)))
            else {
                moves.push(Move::Leave);
                continue;
            };
            done.push(key(&next));
            let steps = self.description.weaken_and_apply(terms, next.0, &next.1, &goal, false)?;
            let premises = steps.last().into_iter().flat_map(|last| last.premises.iter().rev());
            goals.extend(premises.map(|(premise, _)| (premise.clone(), done.clone())));
            moves.extend(steps.into_iter().map(|step| Move::Rule(step.rule)));
        }
        if moves == [Move::Leave] {
            return Err(Refusal::new("no axiom and no eager rule applies here"));
        }
        Ok(moves)
    }
}
