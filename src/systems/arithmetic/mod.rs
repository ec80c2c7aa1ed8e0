//! Cyclic arithmetic (CA) with uninterpreted predicates, and its reset system RA.

mod applied;
mod axioms;
mod definitions;
mod equality;
mod library;
mod logical;
mod matching;
mod reset;
mod rulebook;
mod rules;
mod syntax;
mod tactics;
mod traces;

use std::sync::Arc;

pub use syntax::Sequent;
use syntax::{GRAMMAR, read_goal, read_sequent};

use super::catalogue::Language;
use super::kit;
use super::{Catalogue, Listing};
use crate::base::Refusal;
use crate::calculus::{Calculus, LibraryLemma, Move, Offer, Shown, Usage};
use crate::proof::{Inference, Value};
use crate::syntax::{Grammar, Reader};
use crate::trace::Algebra;

const PLAIN: Listing = Listing {
    name: "arithmetic",
    logic: "arithmetic",
    plain: "arithmetic",
    about: "Cyclic arithmetic with Safra boards, R(CA)",
    example: "0 + x = x",
};

const RA: Listing = Listing {
    name: "ra",
    about: "Reset arithmetic: assignments to terms, with Focus, <L and Reset",
    ..PLAIN
};

/// How many substitutions a link tries in search of a descent.
const BRIDGES: usize = 9;

pub(super) fn register(catalogue: &mut Catalogue) {
    catalogue.add_in_language(PLAIN, Arithmetic::read);
    catalogue.add_concrete_in_language(RA, Arithmetic::read, reset::Ra::new);
    catalogue.add_definer(PLAIN.logic, || Ok(Grammar::clone(&GRAMMAR)), definitions::define);
    catalogue.add_rulebook(PLAIN.logic, || Ok(rulebook::rulebook()));
    catalogue.add_grammar(PLAIN.logic, || &GRAMMAR);
}

/// The calculus CA, set up for one goal. Its rules do not depend on the goal.
#[derive(Clone, Debug)]
pub struct Arithmetic {
    goal: Sequent,
    /// With the session's definitions.
    grammar: Arc<Grammar>,
    predicates: Arc<definitions::Predicates>,
    algebra: Algebra,
    warnings: Vec<String>,
}

impl Arithmetic {
    /// Reads a goal such as `0 + x = x` or `P(0), forall x. P(x) -> P(Sx) => P(y)`.
    pub fn new(goal: &str) -> Result<Self, Refusal> {
        Self::read(goal, None)
    }

    fn read(goal: &str, language: Language<'_>) -> Result<Self, Refusal> {
        let grammar = language.unwrap_or(&GRAMMAR).clone();
        let (goal, warnings) = read_goal(&grammar, goal)?;
        let predicates = Arc::new(definitions::Predicates::of(&grammar));
        Ok(Self { goal, grammar, predicates, algebra: Algebra::boolean(), warnings })
    }

    /// Appends a sequent to `shown`, with abbreviations by name.
    fn draw(&self, sequent: &Sequent, shown: &mut Shown) {
        sequent.draw(shown, |formula| self.predicates.by_name(formula));
    }
}

impl Calculus for Arithmetic {
    type Sequent = Sequent;

    fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    fn goal(&self) -> Sequent {
        self.goal.clone()
    }

    fn values(&self, sequent: &Sequent) -> Vec<Value> {
        traces::values(sequent)
    }

    fn value_count(&self, sequent: &Sequent) -> usize {
        traces::Terms::of(sequent).len()
    }

    fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal> {
        rules::apply(&self.grammar, kit::rule(rules::RULES, tactics::TACTICS, rule)?, sequent, rule)
    }

    fn is_goal_of(&self, sequent: &Sequent, other: &Self) -> bool {
        *sequent == other.goal
    }

    fn offers(&self, sequent: &Sequent) -> Vec<Offer> {
        tactics::offers(&self.grammar, sequent)
    }

    fn manual(&self) -> Vec<Usage> {
        kit::manual(rules::RULES, tactics::TACTICS)
    }

    fn show(&self, sequent: &Sequent) -> Shown {
        let mut shown = Shown::default();
        self.draw(sequent, &mut shown);
        shown
    }

    fn write(&self, sequent: &Sequent) -> Result<String, Refusal> {
        Ok(sequent.to_string())
    }

    fn write_item(&self, sequent: &Sequent, item: usize) -> Result<Option<String>, Refusal> {
        Ok(sequent.formulas().get(item).map(ToString::to_string))
    }

    fn show_item(&self, written: &str) -> Option<String> {
        self.grammar.definitions().next()?;
        let formula = syntax::read_formula(&mut Reader::new(&self.grammar, written).ok()?).ok()?;
        Some(self.predicates.by_name(&formula).to_string())
    }

    fn order_matters(&self) -> bool {
        false
    }

    fn legend(&self) -> Vec<(String, String)> {
        self.grammar.legend()
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    fn bridges(&self, from: &Sequent, to: &Sequent) -> Vec<Vec<String>> {
        tactics::bridges(from, to).take(BRIDGES).collect()
    }

    fn tactic(&self, sequent: &Sequent, command: &str) -> Option<Result<Vec<Move>, Refusal>> {
        tactics::expand(self, sequent, command)
    }

    fn library(&self) -> &'static [LibraryLemma] {
        library::LIBRARY
    }

    fn use_lemma(
        &self,
        sequent: &Sequent,
        lemma: &str,
        arguments: &str,
    ) -> Result<Vec<Move>, Refusal> {
        tactics::use_lemma(
            self,
            sequent,
            &read_sequent(&mut Reader::new(&self.grammar, lemma)?)?,
            arguments,
        )
    }
}
