//! Cyclic Gödel's T (CGT), whose proofs are programs, and its reset system RGT.

mod machine;
mod names;
mod program;
mod reset;
mod rulebook;
mod rules;
mod syntax;
mod tactics;
mod traces;

pub use crate::released::goedel::*;
pub use program::{Program, evaluate};
pub use syntax::Sequent;

use super::definitions::Namer;
use super::kit;
use super::{Catalogue, Listing};
use crate::base::Refusal;
use crate::calculus::{Calculus, Move, Offer, Shown, Usage};
use crate::proof::{Inference, Value};
use crate::trace::Algebra;

const PLAIN: Listing = Listing {
    name: "goedel",
    logic: "goedel",
    plain: "goedel",
    about: "Cyclic Gödel's T with Safra boards, R(CGT): its proofs are programs",
    example: "N, N => N",
};

const RGT: Listing = Listing {
    name: "rgt",
    about: "Reset Gödel's T: annotated contexts, with Cond making the chips",
    ..PLAIN
};

pub(super) fn register(catalogue: &mut Catalogue) {
    catalogue.add(PLAIN, Goedel::new);
    catalogue.add_concrete(RGT, Goedel::new, |_, logic| reset::Rgt::new(logic));
    catalogue
        .namers
        .insert(PLAIN.logic, Namer { names: names::at, by_position: names::by_position });
    catalogue.add_rulebook(PLAIN.logic, || Ok(rulebook::rulebook()));
    catalogue.add_grammar(PLAIN.logic, || &syntax::GRAMMAR);
    catalogue.add_evaluator::<Goedel>();
}

/// The calculus CGT, set up for one goal.
#[derive(Clone, Debug)]
pub struct Goedel {
    goal: Sequent,
    /// What the goal calls each entry of its context.
    names: Vec<Option<String>>,
    algebra: Algebra,
}

impl Goedel {
    /// Reads a goal such as `N, N => N`, `x: N, y: N => N` or `(N -> N) -> N`.
    pub fn new(goal: &str) -> Result<Self, Refusal> {
        let (goal, names) = Sequent::read(goal)?;
        Ok(Self { goal, names, algebra: Algebra::boolean() })
    }
}

impl Calculus for Goedel {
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
        sequent.numbers().count()
    }

    fn apply(&self, sequent: &Sequent, rule: &str) -> Result<Inference<Sequent>, Refusal> {
        rules::apply(kit::rule(rules::RULES, tactics::TACTICS, rule)?, sequent, rule)
    }

    fn offers(&self, sequent: &Sequent) -> Vec<Offer> {
        tactics::offers(sequent)
    }

    fn manual(&self) -> Vec<Usage> {
        kit::manual(rules::RULES, tactics::TACTICS)
    }

    fn show(&self, sequent: &Sequent) -> Shown {
        let mut shown = Shown::default();
        sequent.draw(&mut shown, |_| None);
        shown
    }

    fn bridges(&self, from: &Sequent, to: &Sequent) -> Vec<Vec<String>> {
        Vec::from_iter(tactics::bridge(from, to))
    }

    fn tactic(&self, sequent: &Sequent, command: &str) -> Option<Result<Vec<Move>, Refusal>> {
        tactics::expand(self, sequent, command)
    }

    fn use_lemma(
        &self,
        sequent: &Sequent,
        lemma: &str,
        arguments: &str,
    ) -> Result<Vec<Move>, Refusal> {
        tactics::use_lemma(self, sequent, &Sequent::read(lemma)?.0, arguments)
    }
}
