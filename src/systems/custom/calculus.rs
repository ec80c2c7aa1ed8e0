//! A calculus from a file as a [`Calculus`]. Its menu and its tactics are in `tactics.rs`.

use super::bridge::{self, Leg};
use super::built_in::BuiltIn;
use super::inference::{Custom, Sequent};
use super::pattern::Side;
use super::print::Style;
use super::rule::WHOLE;
use super::values::{Row, Values};
use crate::base::{Refusal, text};
use crate::calculus::{Calculus, Move, Offer, Shown, Usage};
use crate::proof::{Inference, Value};
use crate::syntax::Reader;
use crate::trace::Algebra;

/// Bytes of a formula on the screen, and in the label of its row.
const DRAWN: usize = 20_000;
const LABEL: usize = 12;
/// Formulas of a lemma that `use` may cut in.
const CUT_IN: usize = 4;

const ONLY: Usage =
    Usage { syntax: "only N...", about: "Drop all formulas but those at these positions" };
const DECOMPOSE: Usage = Usage {
    syntax: "decompose",
    about: "Apply the axioms and the eager rules for as long as they apply",
};

impl Calculus for Custom {
    type Sequent = Sequent;

    fn algebra(&self) -> &Algebra {
        &self.description.algebra
    }

    fn goal(&self) -> Sequent {
        self.goal.clone()
    }

    /// The rows of a sequent were found once when it was made, so that cannot fail here.
    fn values(&self, sequent: &Sequent) -> Vec<Value> {
        let (description, terms) = (&self.description, &mut *self.terms());
        let rows = description.rows(terms, sequent).unwrap_or_default();
        let label = |term| text::cut(&terms.draw(term, 4 * LABEL), LABEL);
        let value = |&Row { position, term }: &Row| match (position, terms.as_fixed_point(term)) {
            (Some(at), Some((_, hint))) if description.values == Values::FixedPoints => {
                Value { name: format!("{}:{}", at + 1, text::cut(&hint.0, LABEL)), items: vec![at] }
            }
            (Some(at), _) => Value { name: format!("{}:{}", at + 1, label(term)), items: vec![at] },
            (None, _) => {
                let holds = |&at: &usize| terms.subterms([sequent.0[at].term]).contains(&term);
                Value { name: label(term), items: (0..sequent.0.len()).filter(holds).collect() }
            }
        };
        let whole = Value { name: WHOLE.to_owned(), items: (0..sequent.0.len()).collect() };
        rows.iter().map(value).chain(description.traces_whole.then_some(whole)).collect()
    }

    fn value_count(&self, sequent: &Sequent) -> usize {
        self.description.value_count(&mut self.terms(), sequent)
    }

    fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal> {
        self.description.infer(&mut self.terms(), sequent, rule)
    }

    fn is_goal_of(&self, sequent: &Sequent, other: &Self) -> bool {
        self.states(sequent, other)
    }

    fn offers(&self, sequent: &Sequent) -> Vec<Offer> {
        self.description.offers(&mut self.terms(), sequent)
    }

    fn manual(&self) -> Vec<Usage> {
        let only = self.description.terms.language.is_of_sets().then_some(ONLY);
        self.description.manual.iter().copied().chain(only).chain([DECOMPOSE]).collect()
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
        self.description.write(&self.terms(), sequent)
    }

    fn write_item(&self, sequent: &Sequent, item: usize) -> Result<Option<String>, Refusal> {
        sequent.0.get(item).map(|formula| self.terms().write(formula.term)).transpose()
    }

    fn show_item(&self, written: &str) -> Option<String> {
        let terms = &mut *self.terms();
        let (sequent, _) = self.description.read_goal(terms, written).ok()?;
        sequent.0.first().map(|formula| terms.draw(formula.term, DRAWN))
    }

    fn legend(&self) -> Vec<(String, String)> {
        self.terms().grammar.legend()
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    fn bridges(&self, from: &Sequent, to: &Sequent) -> Vec<Vec<String>> {
        let (description, terms) = (&self.description, &mut *self.terms());
        let mut substitutions = Vec::from_iter(from.beyond(to).map(|_| Vec::new()));
        if description.built_in.contains(&BuiltIn::Subst) {
            substitutions.extend(
                description.closed_fits(terms, to, from).into_iter().map(|fit| fit.substitution),
            );
        }
        let mut bridges: Vec<Vec<String>> = Vec::new();
        for substitution in substitutions {
            let Ok(legs) = description.route(terms, [to, from], &substitution) else { continue };
            let rules =
                |leg: &Leg| [std::slice::from_ref(&leg.inference.rule), &leg.aside].concat();
            let bridge = legs.iter().flat_map(rules).collect();
            if legs.iter().all(|leg| leg.onward + 1 == leg.inference.premises.len())
                && !bridges.contains(&bridge)
            {
                bridges.push(bridge);
            }
        }
        bridges
    }

    fn tactic(&self, sequent: &Sequent, command: &str) -> Option<Result<Vec<Move>, Refusal>> {
        self.description.tactic(&mut self.terms(), sequent, command)
    }

    /// Finds the instance that leaves the least to be cut in.
    fn use_lemma(
        &self,
        sequent: &Sequent,
        lemma: &str,
        arguments: &str,
    ) -> Result<Vec<Move>, Refusal> {
        let (description, terms) = (&self.description, &mut *self.terms());
        let (general, grammar) = (description.read_goal(terms, lemma)?.0, terms.grammar.clone());
        let mut substitution = Vec::new();
        if description.built_in.contains(&BuiltIn::Subst) {
            let mut reader = Reader::new(&grammar, arguments)?;
            reader.take_word("with");
            let given = description
                .read_substitution(terms, &mut reader, &general)
                .map_err(Refusal::nowhere)?;
            let fit = |most| {
                description
                    .fits(terms, [&general, sequent], given.clone(), most, |_| true)
                    .into_iter()
                    .next()
            };
            substitution = (0..=CUT_IN).find_map(fit).map_or(given, |fit| fit.substitution);
        }
        Ok(bridge::moves(&description.route(terms, [&general, sequent], &substitution)?))
    }
}
