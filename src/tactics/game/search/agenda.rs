//! Which sequent to explore next: depth first where a verdict needs it, and now and then breadth first.

use super::{Branch, Search, Status};
use crate::base::Refusal;
use crate::tactics::game::expand::Expand;

/// One step in this many goes breadth first, so that no deep dive hides a short way.
const WIDENING: usize = 6;

impl<E: Expand> Search<E> {
    /// Gives some node one more branch, and says whether any could get one.
    pub(super) fn explore(&mut self, step: usize) -> Result<bool, Refusal> {
        let widen = step.is_multiple_of(WIDENING);
        loop {
            let in_turn = (widen || self.without_branch.is_empty())
                .then(|| self.rotation.pop_front())
                .flatten();
            let Some(id) = in_turn.or_else(|| self.without_branch.pop_back()) else {
                return Ok(false);
            };
            self.nodes[id as usize].in_rotation &= in_turn.is_none();
            let node = &self.nodes[id as usize];
            let has_use =
                node.living == 0 || in_turn.is_some() && !node.exhausted && self.can_cycle(id);
            if node.status == Status::Open && has_use && self.is_wanted(id) {
                self.advance(id, in_turn.is_none())?;
                self.rotate(id);
                self.propagate()?;
                return Ok(true);
            }
        }
    }

    /// Otherwise Prover wins a branch in finitely many moves or not at all, so one at a time will do.
    fn can_cycle(&self, node: u32) -> bool {
        self.rules.can_cycle(&self.sequents[node as usize])
    }

    fn is_wanted(&mut self, id: u32) -> bool {
        let needs_it = |&(branch, _): &(u32, u32)| {
            let Branch { node, alive, .. } = self.branches[branch as usize];
            alive && self.nodes[node as usize].wanted && self.status(node) == Status::Open
        };
        let node = &self.nodes[id as usize];
        let wanted = id == 0 || node.wanted && node.parents.iter().rev().any(needs_it);
        self.nodes[id as usize].wanted = wanted;
        wanted
    }

    fn rotate(&mut self, id: u32) {
        let node = &mut self.nodes[id as usize];
        if !node.exhausted && !std::mem::replace(&mut node.in_rotation, true) {
            self.rotation.push_back(id);
        }
    }

    /// Puts a node, and all that it leads to, on the agenda.
    pub(super) fn want(&mut self, first: u32, urgent: bool) {
        let mut stack = smallvec::SmallVec::<[u32; 8]>::from_slice(&[first]);
        while let Some(id) = stack.pop() {
            let node = &mut self.nodes[id as usize];
            if node.status != Status::Open || std::mem::replace(&mut node.wanted, true) {
                continue;
            }
            match (node.living, urgent) {
                (0, true) => self.without_branch.push_back(id),
                (0, false) => self.without_branch.push_front(id),
                _ => stack.extend(self.successors(id)),
            }
            self.rotate(id);
        }
    }

    /// The open nodes that the goal leads to, which from now on are exactly the wanted ones.
    pub(super) fn reachable(&mut self) -> Vec<u32> {
        let mut is_reached = vec![false; self.nodes.len()];
        let mut reached = vec![0];
        is_reached[0] = true;
        let mut next = 0;
        while let Some(&id) = reached.get(next) {
            next += 1;
            for child in self.successors(id) {
                if self.status(child) == Status::Open
                    && !std::mem::replace(&mut is_reached[child as usize], true)
                {
                    reached.push(child);
                }
            }
        }
        self.nodes
            .iter_mut()
            .zip(is_reached)
            .for_each(|(node, is_reached)| node.wanted &= is_reached);
        reached.iter().for_each(|&id| self.want(id, false));
        reached
    }
}
