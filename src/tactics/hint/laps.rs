//! Finding the cycles that a user is going round, but has not linked.

use std::iter::successors;

use crate::base::Budget;
use crate::proof::System;
use crate::tactics::{Plain, PlainStep, Preproof};
use crate::trace::{self, TraceGraph, TraceMap};

/// How far down a branch the beginning of a lap is sought.
const LONGEST_LAP: usize = 2_000;

/// The tree `plain`, cut off at a bud wherever an unfinished subtree only repeats the steps of an
/// ancestor, and the cycle from there has a good trace.
pub(super) fn with_laps_linked(plain: &Preproof, system: &System) -> Preproof {
    let mut tree = Tree::of(plain, system);
    let mut kept = Vec::new();
    let mut pending = vec![0];
    while let Some(node) = pending.pop() {
        if let Some(companion) = tree.is_unfinished[node].then(|| tree.lap_to(node)).flatten() {
            tree.nodes[node].step = PlainStep::Bud(companion);
        }
        kept.push(node);
        pending.extend(premises(&tree.nodes[node]).iter().rev());
    }
    let number = |old: usize| kept.partition_point(|&node| node < old);
    let renumbered = |&old: &usize| {
        let step = match &tree.nodes[old].step {
            PlainStep::Open => PlainStep::Open,
            PlainStep::Bud(companion) => PlainStep::Bud(number(*companion)),
            PlainStep::Rule(rule, premises) => {
                PlainStep::Rule(rule.clone(), premises.iter().copied().map(number).collect())
            }
        };
        Plain { step, ..tree.nodes[old].clone() }
    };
    plain.with_nodes(kept.iter().map(renumbered).collect())
}

fn premises(node: &Plain) -> &[usize] {
    if let PlainStep::Rule(_, premises) = &node.step { premises } else { &[] }
}

struct Tree<'a> {
    system: &'a System,
    /// The nodes, with the buds that have been found so far.
    nodes: Vec<Plain>,
    parents: Vec<Option<usize>>,
    /// Whether each has an open goal in its subtree.
    is_unfinished: Vec<bool>,
}

impl<'a> Tree<'a> {
    fn of(original: &Preproof, system: &'a System) -> Self {
        let nodes = original.nodes().to_vec();
        let (mut parents, mut is_unfinished) = (vec![None; nodes.len()], vec![false; nodes.len()]);
        for (node, plain) in nodes.iter().enumerate().rev() {
            premises(plain).iter().for_each(|&premise| parents[premise] = Some(node));
            is_unfinished[node] = matches!(plain.step, PlainStep::Open)
                || premises(plain).iter().any(|&premise| is_unfinished[premise]);
        }
        Self { system, nodes, parents, is_unfinished }
    }

    fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        successors(self.parents[node], |&node| self.parents[node])
    }

    /// The nearest ancestor from which a lap ends at `node`.
    fn lap_to(&self, node: usize) -> Option<usize> {
        self.ancestors(node).take(LONGEST_LAP).find(|&ancestor| {
            self.nodes[ancestor].sequent == self.nodes[node].sequent
                && self.repeats(node, ancestor)
                && self.has_good_trace(ancestor, node)
        })
    }

    /// Whether the subtree of `node` has only rules that going round again from `ancestor` would give.
    fn repeats(&self, node: usize, ancestor: usize) -> bool {
        // A rule that bookkeeping stands in for may be on one lap and not on another.
        let past_absorbed = |at: usize| match &self.nodes[at].step {
            PlainStep::Rule(rule, premises) if self.system.absorbs(rule) => {
                premises.first().copied()
            }
            _ => None,
        };
        let onwards = |&at: &usize| match self.nodes[at].step {
            _ if at == node => Some(ancestor),
            PlainStep::Bud(companion) => Some(companion),
            _ => past_absorbed(at),
        };
        let mut pairs = vec![(node, ancestor)];
        while let Some((copy, original)) = pairs.pop() {
            let copy = successors(Some(copy), |&at| past_absorbed(at)).last().unwrap_or(copy);
            let original = successors(Some(original), onwards)
                .take(self.nodes.len())
                .last()
                .unwrap_or(original);
            if let (PlainStep::Rule(rule, copies), PlainStep::Rule(other, originals)) =
                (&self.nodes[copy].step, &self.nodes[original].step)
            {
                if rule.rule != other.rule {
                    return false;
                }
                pairs.extend(copies.iter().copied().zip(originals.iter().copied()));
            }
        }
        true
    }

    fn has_good_trace(&self, companion: usize, bud: usize) -> bool {
        let algebra = self.system.logic().algebra();
        let values = self.nodes[bud].sequent.value_count();
        let (mut lap, mut next) = (TraceMap::identity(values), bud);
        for node in self.ancestors(bud).take_while(|&node| node >= companion) {
            let PlainStep::Rule(rule, premises) = &self.nodes[node].step else { return false };
            let Some(premise) = premises.iter().position(|&premise| premise == next) else {
                return false;
            };
            (lap, next) = (rule.premises[premise].1.then(&lap, algebra), node);
        }
        TraceGraph::new(algebra.clone(), vec![values]).is_ok_and(|mut graph| {
            graph.add_edge(0, 0, lap).is_ok()
                && trace::decide(&graph, &Budget::default()) == Ok(None)
        })
    }
}
