//! A proof as a graph of rule applications, which is shortened by linking equal sequents.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::base::{Budget, Refusal};
use crate::calculus::Calculus;
use crate::proof::ProofGraph;
use crate::trace::{self, TraceGraph, TraceMap};

/// Outlines larger than this are not worth shortening for a reader.
pub(crate) const READABLE: usize = 3_000;

/// How many nodes the trace checks that shorten one proof may look at, in all.
const CHECKED_NODES: usize = 200_000;

/// A rule, perhaps after a weakening.
#[derive(Clone)]
pub(crate) struct Application<S> {
    pub(crate) sequent: S,
    pub(crate) rules: SmallVec<[String; 2]>,
    pub(crate) premises: SmallVec<[usize; 2]>,
}

/// Node 0 is the root. An arc to node `n` leads to `stand_in[n]`, which has the same sequent.
#[derive(Clone)]
pub(crate) struct Outline<S> {
    nodes: Vec<Application<S>>,
    stand_in: Vec<usize>,
    /// For each node, the trace map to each premise, once a check has needed them.
    maps: Vec<SmallVec<[TraceMap; 2]>>,
}

impl<S: Clone + Eq + Hash> Outline<S> {
    pub(crate) fn new(nodes: Vec<Application<S>>) -> Self {
        Self { stand_in: (0..nodes.len()).collect(), nodes, maps: Vec::new() }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn premises(&self, node: usize) -> impl DoubleEndedIterator<Item = usize> {
        self.nodes[node].premises.iter().map(|&premise| self.stand_in[premise])
    }

    /// The nodes that the root leads to, nearest first.
    fn reachable(&self) -> IndexSet<usize, FxBuildHasher> {
        let mut met = IndexSet::from_iter([0]);
        let mut next = 0;
        while let Some(&node) = met.get_index(next) {
            met.extend(self.premises(node));
            next += 1;
        }
        met
    }

    /// Lets earlier nodes stand in for later ones with the same sequent, while the trace condition holds.
    pub(crate) fn close_early<C: Calculus<Sequent = S>>(
        &mut self,
        checker: &mut Checker<'_, C>,
    ) -> Result<(), Refusal> {
        const COUNTED: usize = 20 * READABLE;
        let size = |outline: &Self| outline.tree_size(COUNTED).unwrap_or(usize::MAX);
        let mut best = size(self);
        let mut earlier: FxHashMap<S, Vec<usize>> = FxHashMap::default();
        let mut reachable = self.reachable();
        for node in 0..self.nodes.len() {
            if !reachable.contains(&node) {
                continue;
            }
            let alike = earlier.entry(self.nodes[node].sequent.clone()).or_default();
            for &other in alike.iter().filter(|other| reachable.contains(*other)) {
                self.stand_in[node] = other;
                if checker.is_sound(self)? {
                    let now = size(self);
                    checker.left = checker.left.saturating_sub(now.min(COUNTED) / 50);
                    if now <= best {
                        best = now;
                        break;
                    }
                }
                self.stand_in[node] = node;
            }
            if self.stand_in[node] == node {
                alike.push(node);
            } else {
                reachable = self.reachable();
            }
        }
        Ok(())
    }

    /// The size of the tree in which a node that recurs on its branch is a bud, unless that passes
    /// `limit`. Weakenings are not counted if they stand before a rule.
    pub(crate) fn tree_size(&self, limit: usize) -> Option<usize> {
        let mut on_branch = vec![false; self.nodes.len()];
        let (mut stack, mut size) = (vec![(0, false)], 0);
        while let Some((node, is_done)) = stack.pop() {
            size += usize::from(!is_done);
            if size > limit {
                return None;
            }
            if !std::mem::replace(&mut on_branch[node], !is_done) {
                stack.push((node, true));
                stack.extend(self.premises(node).map(|premise| (premise, false)));
            }
        }
        Some(size)
    }

    /// The same proof with a node for each rule.
    pub(crate) fn graph(&self) -> ProofGraph {
        let reachable = self.reachable();
        let (mut firsts, mut count) = (vec![0; self.nodes.len()], 0);
        for &node in &reachable {
            firsts[node] = count;
            count += self.nodes[node].rules.len();
        }
        let mut rules = Vec::with_capacity(count);
        for &node in &reachable {
            let own = &self.nodes[node].rules;
            for (index, rule) in own.iter().enumerate() {
                let premises = match index + 1 == own.len() {
                    true => self.premises(node).map(|premise| firsts[premise]).collect(),
                    false => vec![rules.len() + 1],
                };
                rules.push((rule.clone(), premises));
            }
        }
        ProofGraph::new(rules)
    }
}

/// Checks the trace condition on outlines, until its allowance is spent.
pub(crate) struct Checker<'a, C> {
    calculus: &'a C,
    budget: &'a Budget,
    left: usize,
}

impl<'a, C: Calculus> Checker<'a, C> {
    pub(crate) fn new(calculus: &'a C, budget: &'a Budget) -> Self {
        Self { calculus, budget, left: CHECKED_NODES }
    }

    /// Whether the outline is known to be a proof.
    pub(crate) fn is_sound(&mut self, outline: &mut Outline<C::Sequent>) -> Result<bool, Refusal> {
        if self.left == 0 {
            return Ok(false);
        }
        if outline.maps.is_empty() {
            outline.maps =
                outline.nodes.iter().map(|node| self.maps(node)).collect::<Result<_, _>>()?;
        }
        let reachable = outline.reachable();
        self.left = self.left.saturating_sub(reachable.len());
        let values =
            reachable.iter().map(|&node| self.calculus.value_count(&outline.nodes[node].sequent));
        let mut graph = TraceGraph::new(self.calculus.algebra().clone(), values.collect())?;
        for (from, &node) in reachable.iter().enumerate() {
            for (premise, map) in outline.premises(node).zip(&outline.maps[node]) {
                graph.add_edge(from, reachable.get_index_of(&premise).unwrap_or(0), map.clone())?;
            }
        }
        Ok(trace::decide(&graph, self.budget)?.is_none())
    }

    fn maps(&self, node: &Application<C::Sequent>) -> Result<SmallVec<[TraceMap; 2]>, Refusal> {
        let mut ends = vec![(
            node.sequent.clone(),
            TraceMap::identity(self.calculus.value_count(&node.sequent)),
        )];
        for rule in &node.rules {
            let Some((sequent, so_far)) = ends.pop() else { break };
            let premises = self.calculus.apply(&sequent, rule)?.premises;
            ends.extend(
                premises
                    .into_iter()
                    .map(|(premise, map)| (premise, so_far.then(&map, self.calculus.algebra()))),
            );
        }
        Ok(ends.into_iter().map(|(_, map)| map).collect())
    }
}
