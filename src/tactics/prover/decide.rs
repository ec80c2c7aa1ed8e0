//! What a calculus implements to have a prover.

use std::fmt::Display;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Refutation;
use crate::base::{Budget, Refusal};
use crate::calculus::Calculus;
use crate::proof::{ProofGraph, System};

/// A calculus with a decision procedure. Register it with `Catalogue::add_prover`.
///
/// It is advice: the kernel checks each proof that it gives.
pub trait Decide: Calculus {
    /// Whether `valid` is still reported, as unchecked, when checking the proof would take much
    /// longer than finding it did. Otherwise the check gets all the time that there is.
    const STANDS_UNCHECKED: bool = false;

    /// Decides `sequent`, and refuses only at a limit.
    fn decide(&self, sequent: &Self::Sequent, budget: &Budget) -> Result<Answer, Refusal>;

    /// Whether the search may go on until a limit stops it, even on a goal that has a proof. Hints
    /// then prefer the cycles that the user has built.
    fn may_not_end(&self) -> bool {
        false
    }

    /// The same as [`Decide::decide`], with Refuter's strategy if there is no proof and the calculus can give one.
    fn decide_with_reason(
        &self,
        sequent: &Self::Sequent,
        budget: &Budget,
    ) -> Result<(Answer, Option<Refutation>), Refusal> {
        Ok((self.decide(sequent, budget)?, None))
    }
}

/// What a decision procedure says of a sequent.
#[non_exhaustive]
pub enum Answer {
    /// It has a proof.
    Valid(Box<dyn Witness>),
    /// It is false in this model.
    Invalid(Box<dyn CounterModel>),
    /// All that could be a proof of it has been searched, and none is.
    Unprovable,
}

/// What a prover keeps of a valid sequent, to give its proof when asked. A [`ProofGraph`] is one.
pub trait Witness: Send {
    /// A proof, with as little work as will do.
    fn graph(&self, budget: &Budget) -> Result<ProofGraph, Refusal>;

    /// A proof for people to read in `system`, which is worth more work. `None` means that it
    /// would have more than `max_nodes` nodes.
    fn short_graph(
        &self,
        _system: &System,
        _max_nodes: usize,
        budget: &Budget,
    ) -> Result<Option<ProofGraph>, Refusal> {
        self.graph(budget).map(Some)
    }
}

impl Witness for ProofGraph {
    fn graph(&self, _budget: &Budget) -> Result<ProofGraph, Refusal> {
        Ok(self.clone())
    }
}

/// A model in which a sequent is false. It displays as lines of text, so a `String` is one.
pub trait CounterModel: Display + Send + Sync {
    /// Where in it the sequent is false, such as "state 0", if it has several places.
    fn place(&self) -> Option<String> {
        None
    }

    /// The field `model` of `prove --json`.
    fn json(&self) -> serde_json::Value {
        self.to_string().into()
    }

    /// The model as a Graphviz graph, if it is one.
    fn graphviz(&self) -> Option<String> {
        None
    }
}

impl CounterModel for String {}

impl dyn CounterModel {
    /// "false", or "false at state 0".
    pub(crate) fn falsity(&self) -> String {
        self.place().map_or_else(|| "false".to_owned(), |place| format!("false at {place}"))
    }
}

/// The preproof of `goal` that has one node for each sequent, and there the rule that `choose` gives.
pub fn follow_rules<C: Calculus>(
    calculus: &C,
    goal: &C::Sequent,
    budget: &Budget,
    mut choose: impl FnMut(&C::Sequent) -> String,
) -> Result<ProofGraph, Refusal> {
    let mut sequents = IndexSet::<_, FxBuildHasher>::from_iter([goal.clone()]);
    let mut nodes = Vec::new();
    while let Some(sequent) = sequents.get_index(nodes.len()) {
        budget.check_holding(300 * sequents.len())?;
        let inference = calculus.apply(sequent, &choose(sequent))?;
        let premises = inference.premises.into_iter().map(|(it, _)| sequents.insert_full(it).0);
        nodes.push((inference.rule, premises.collect()));
    }
    Ok(ProofGraph::new(nodes))
}
