//! Completeness as a construction: unfolding a preproof into S(R).

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::SearchProof;
use super::proof::{SearchNode, SearchRule, SearchStep};
use crate::base::{Refusal, limits};
use crate::board::Board;
use crate::proof::System;
use crate::tactics::{Options, PlainStep, Preproof, Unannotated};

/// A node of the preproof, with a board.
type Position = (usize, Arc<Board>);

/// What is known of a position: its rule, and the node that stands for it on the current branch.
struct Known {
    rule: Arc<SearchRule>,
    on_branch: Option<usize>,
}

enum Task {
    /// Works on this open goal, which stands for that node of the preproof.
    Enter(usize, usize),
    /// Everything above this position is done.
    Leave(Position),
}

impl SearchProof {
    /// Unfolds `preproof` with greedy boards, and closes each branch where a node of the preproof
    /// first comes back with the same board. The result is sound exactly if the preproof is.
    ///
    /// The limit on nodes in `options` applies to the size after [`expand`](super::expand).
    pub fn unfold(
        preproof: &Preproof,
        system: &System,
        options: &Options,
    ) -> Result<Self, Unannotated> {
        let mut proof = Self::new(system)?;
        let max_nodes = options.max_nodes.min(limits::NODES);
        let mut known: FxHashMap<Position, Known> = FxHashMap::default();
        let mut visited = vec![false; preproof.nodes().len()];
        let (mut size, mut bytes) = (1, 0);
        let mut tasks = vec![Task::Enter(0, 0)];
        while let Some(task) = tasks.pop() {
            if size > max_nodes {
                return Err(Unannotated::TooLarge(max_nodes));
            }
            let (node, arrived) = match task {
                Task::Enter(node, arrived) => (node, arrived),
                Task::Leave(position) => {
                    known.entry(position).and_modify(|known| known.on_branch = None);
                    continue;
                }
            };
            options.budget.report(size);
            let held = bytes + proof.nodes.capacity() * size_of::<SearchNode>();
            options.budget.check_holding(held).map_err(Refusal::from)?;
            let original = preproof.resolve(arrived);
            let (plain, here) = (&preproof.nodes()[original], &mut proof.nodes[node]);
            here.is_copy = std::mem::replace(&mut visited[arrived], true);
            here.note = preproof.nodes()[arrived].note.clone().filter(|_| !here.is_copy);
            let PlainStep::Rule(inference, premises) = &plain.step else { continue };
            let position = (original, here.at.board.clone());
            let known = match known.entry(position.clone()) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    let rule = SearchRule::new(system, &here.at, inference)?;
                    bytes +=
                        400 + rule.premises.iter().map(|p| 100 + p.0.board.bytes()).sum::<usize>();
                    entry.insert(Known { rule: Arc::new(rule), on_branch: None })
                }
            };
            if let Some(companion) = known.on_branch {
                here.step = SearchStep::Bud(companion);
                continue;
            }
            here.is_copy |= arrived != original;
            here.fold = plain.fold.clone();
            known.on_branch = Some(node);
            size += premises.len() + known.rule.bookkeeping();
            tasks.push(Task::Leave(position));
            let goals = proof.attach(node, known.rule.clone()).zip(premises);
            tasks.extend(goals.rev().map(|(goal, &premise)| Task::Enter(goal, premise)));
        }
        Ok(proof)
    }
}
