//! From a won game to a reset proof.

use super::derive::Keep;
use super::plans::Plans;
use super::table::Table;
use super::writer::Writer;
use super::{Decision, Question};
use crate::base::{Budget, Refusal, Stop, limits};
use crate::edit::Edit;
use crate::proof::{Node, ProofGraph, System};
use crate::systems::mu::{self, Sequent};
use crate::tactics::Options;
use crate::tactics::prover::outline::Outline;
use crate::tactics::prover::{self, Witness};

/// The work that may go into pairs for the sake of a shorter proof.
const SHORTENING: usize = 2_000_000;

/// How to prove a valid sequent. It is a graph, and may be far smaller than any proof tree.
pub struct Strategy {
    pub(super) question: Question,
    pub(super) table: Table,
    pub(super) plans: Plans,
    pub(super) plan: u32,
}

impl Strategy {
    /// The smaller of the outlines with pairs and without. A short one is taken as it is.
    fn outline(
        &self,
        system: &System,
        max_nodes: usize,
        budget: &Budget,
    ) -> Result<Option<Outline<Sequent>>, Refusal> {
        const SHORT: usize = 12;
        let size = |outline: &Option<Outline<Sequent>>| {
            outline.as_ref().and_then(|it| it.tree_size(max_nodes)).unwrap_or(usize::MAX)
        };
        let own = self.own_outline(system, max_nodes, budget)?;
        let own_size = size(&own);
        if own_size > SHORT
            && let Some(table) = self.question.with_pairs(&self.table, SHORTENING, budget)?
            && let Decision::Valid(other) = self.question.search(table, budget)?
        {
            let other = other.own_outline(system, max_nodes, budget)?;
            if own.is_none() || size(&other) < own_size {
                return Ok(other);
            }
        }
        Ok(own)
    }

    fn own_outline(
        &self,
        system: &System,
        max_nodes: usize,
        budget: &Budget,
    ) -> Result<Option<Outline<Sequent>>, Refusal> {
        let (table, plans, keeps_diamonds) = (&self.table, &self.plans, system.name() == mu::JS);
        let writer = Writer { table, plans, budget, max_nodes, keeps_diamonds };
        writer.proof(&self.question.sequent, self.plan)
    }

    /// Edits that finish `goal`, an open goal with the sequent that was decided, so that every new
    /// cycle has an invariant. It refuses only at a limit.
    pub fn finish(&self, goal: Node<'_>, options: &Options) -> Result<Vec<Edit>, Refusal> {
        if !goal.is_open() || goal.sequent().get::<Sequent>().ok() != Some(&self.question.sequent) {
            return Err(Refusal::new("this is not the open goal that was decided"));
        }
        prover::finish(self, goal, options)
    }
}

impl Witness for Strategy {
    fn graph(&self, budget: &Budget) -> Result<ProofGraph, Refusal> {
        let (table, plans, max_nodes) = (&self.table, &self.plans, limits::NODES);
        let writer = Writer { table, plans, budget, max_nodes, keeps_diamonds: false };
        let (outline, _) =
            writer.outline(&self.question.sequent, self.plan, Keep::All)?.ok_or(Stop::Memory)?;
        Ok(outline.graph())
    }

    fn short_graph(
        &self,
        system: &System,
        max_nodes: usize,
        budget: &Budget,
    ) -> Result<Option<ProofGraph>, Refusal> {
        Ok(self.outline(system, max_nodes, budget)?.map(|outline| outline.graph()))
    }
}
