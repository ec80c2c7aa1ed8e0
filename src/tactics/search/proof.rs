//! Preproofs of S(R) and their rules.

use std::sync::Arc;

use crate::base::{Refusal, limits};
use crate::board::{Board, Chip};
use crate::proof::{Annotated, Fold, Inference, Sequent, System};

/// A preproof of S(R). Node 0 is the root, and the others are numbered as they were made.
#[derive(Clone)]
pub struct SearchProof {
    pub(super) system: System,
    pub(super) nodes: Vec<SearchNode>,
}

#[derive(Clone)]
pub(super) struct SearchNode {
    pub(super) at: Annotated,
    pub(super) parent: Option<usize>,
    pub(super) step: SearchStep,
    /// What [`SearchProof::unfold`] carries over from the node that this one stands for.
    pub(super) note: Option<Arc<str>>,
    pub(super) fold: Fold,
    pub(super) is_copy: bool,
}

#[derive(Clone)]
pub(super) enum SearchStep {
    Open,
    /// The premises are the nodes from this number on.
    Rule(Arc<SearchRule>, usize),
    Bud(usize),
}

/// The rule R(Θ, σ): a rule of the logic, with the greedy step to each of its premises.
pub(super) struct SearchRule {
    pub(super) text: Arc<str>,
    /// The chips that are reset first, and whether Pop then adds a stack. All premises share these.
    pub(super) resets: Vec<Chip>,
    pub(super) pops: bool,
    /// The chips that each premise gets, or nothing if they bear the first free names anyway.
    pub(super) fresh: Vec<Vec<Chip>>,
    /// Each premise, and whether Thin drops a stack on the way to it.
    pub(super) premises: Vec<(Annotated, bool)>,
}

impl SearchRule {
    pub(super) fn new(
        system: &System,
        at: &Annotated,
        inference: &Inference<Sequent>,
    ) -> Result<Self, Refusal> {
        let (values, algebra) = (at.sequent.value_count(), system.logic().algebra());
        let mut rule = Self {
            text: inference.rule.as_str().into(),
            resets: Vec::new(),
            pops: false,
            fresh: Vec::new(),
            premises: Vec::new(),
        };
        let mut needs_names = false;
        for (sequent, map) in &inference.premises {
            let step = at.board.greedy(values, map, algebra, system.reset_rule())?;
            let reset: &Board = step.resets.last().map_or(&at.board, |(_, board)| board);
            rule.pops = *reset != step.populated;
            rule.resets = step.resets.iter().map(|&(chip, _)| chip).collect();
            needs_names |= !rule.resets.is_empty()
                && step.populated.successor(map, algebra)? != step.successor;
            rule.fresh.push(step.successor.born_since(&step.populated).to_vec());
            let thins = step.result != step.successor;
            rule.premises.push((Annotated::new(sequent.clone(), step.result), thins));
        }
        if !needs_names {
            rule.fresh.clear();
        }
        Ok(rule)
    }

    /// How many bookkeeping rules it expands to.
    pub(super) fn bookkeeping(&self) -> usize {
        let thins = self.premises.iter().filter(|(_, thins)| *thins).count();
        self.resets.len() + usize::from(self.pops) + thins
    }
}

impl SearchProof {
    /// The goal of `system` with the empty board. The system must be R(R), not a concrete one.
    pub fn new(system: &System) -> Result<Self, Refusal> {
        if system.shows_annotations() {
            return Err(Refusal::new(format!(
                "the greedy construction needs Weak and Pop on Safra boards, and `{}` has \
                 annotations of its own; use the default strategy",
                system.name()
            )));
        }
        let mut proof = Self { system: system.clone(), nodes: Vec::new() };
        proof.push(system.start(system.logic().goal())?, None);
        Ok(proof)
    }

    fn push(&mut self, at: Annotated, parent: Option<usize>) {
        let (step, fold) = (SearchStep::Open, Fold::Alone);
        self.nodes.push(SearchNode { at, parent, step, note: None, fold, is_copy: false });
    }

    /// How many nodes it has: its rules, buds and open goals.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The sequent and the board of a node.
    pub fn annotated(&self, node: usize) -> Option<&Annotated> {
        self.nodes.get(node).map(|node| &node.at)
    }

    /// The numbers of its open goals.
    pub fn open_goals(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| matches!(self.nodes[node].step, SearchStep::Open))
    }

    /// K: the most trace values that one of its sequents has. Under the standard Reset, each of
    /// its boards is K-sparse.
    pub fn sparseness(&self) -> usize {
        self.nodes.iter().map(|node| node.at.sequent.value_count()).max().unwrap_or(0)
    }

    /// Applies a rule of the logic to an open goal, and gives the numbers of its premises.
    pub fn apply(&mut self, node: usize, rule: &str) -> Result<std::ops::Range<usize>, Refusal> {
        let at = self.open_goal(node)?;
        let inference = self.system.logic().apply(&at.sequent, rule)?;
        if self.nodes.len() + inference.premises.len() > limits::NODES {
            return Err(Refusal::limit(format!("a proof may have {} nodes", limits::NODES)));
        }
        let rule = SearchRule::new(&self.system, at, &inference)?;
        Ok(self.attach(node, Arc::new(rule)))
    }

    pub(super) fn attach(&mut self, node: usize, rule: Arc<SearchRule>) -> std::ops::Range<usize> {
        let first = self.nodes.len();
        rule.premises.iter().for_each(|(premise, _)| self.push(premise.clone(), Some(node)));
        self.nodes[node].step = SearchStep::Rule(rule, first);
        first..self.nodes.len()
    }

    /// Makes an open goal a bud of an ancestor with the same sequent and the same board.
    pub fn link(&mut self, bud: usize, companion: usize) -> Result<(), Refusal> {
        let at = self.open_goal(bud)?;
        let parent = |&node: &usize| self.nodes[node].parent;
        let reason = if !std::iter::successors(parent(&bud), parent).any(|node| node == companion) {
            "a companion must be an ancestor of its bud"
        } else if at.sequent != self.nodes[companion].at.sequent {
            "their sequents differ"
        } else if *at != self.nodes[companion].at {
            "their boards differ, so the proof must be unfolded further"
        } else {
            self.nodes[bud].step = SearchStep::Bud(companion);
            return Ok(());
        };
        Err(Refusal::new(format!("node {bud} cannot be linked to {companion}: {reason}")))
    }

    fn open_goal(&self, node: usize) -> Result<&Annotated, Refusal> {
        match self.nodes.get(node) {
            Some(SearchNode { at, step: SearchStep::Open, .. }) => Ok(at),
            _ => Err(Refusal::new(format!("node {node} is not an open goal"))),
        }
    }

    /// The premises of a node, or its companion.
    pub(super) fn successors(&self, node: usize) -> std::ops::Range<usize> {
        match &self.nodes[node].step {
            SearchStep::Open => 0..0,
            SearchStep::Rule(rule, first) => *first..first + rule.premises.len(),
            SearchStep::Bud(companion) => *companion..companion + 1,
        }
    }
}
