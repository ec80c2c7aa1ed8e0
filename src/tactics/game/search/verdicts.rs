//! Recording verdicts, and passing them back to the sequents that wait for them.

use super::{Move, Node, Reply, Search, Status, World};
use crate::base::Refusal;
use crate::tactics::game::expand::Expand;

impl<E: Expand> Search<E> {
    /// Every move of the branch has an invalid premise.
    pub(super) fn refute(&mut self, branch: u32) {
        let world = self.world(branch, []);
        self.worlds.push(world);
        self.decide(
            self.branches[branch as usize].node,
            Status::Invalid(self.worlds.len() as u32 - 1),
        );
    }

    /// A branch as a world, with replies to its lost moves and then the `others`.
    pub(super) fn world(
        &self,
        branch: u32,
        others: impl IntoIterator<Item = Reply<E::Choice>>,
    ) -> World<E> {
        let branch = &self.branches[branch as usize];
        let known = |Move { choice, premises, .. }: &Move<E::Choice>| {
            (0..).zip(premises).find_map(|(premise, &child)| match self.status(child) {
                Status::Invalid(world) => Some(Reply { choice: *choice, premise, world }),
                _ => None,
            })
        };
        let replies = branch.moves.iter().filter_map(known).chain(others).collect();
        World { node: branch.node, answer: E::answer(&branch.outcome), replies }
    }

    /// Records a verdict, for [`Search::propagate`] to pass on.
    pub(super) fn decide(&mut self, id: u32, status: Status) {
        let node = &mut self.nodes[id as usize];
        node.status = status;
        self.rules.forget(id);
        for branch in std::mem::take(&mut node.branches) {
            self.drop_branch(branch);
        }
        self.decided.push(id);
    }

    fn drop_branch(&mut self, id: u32) {
        let branch = &mut self.branches[id as usize];
        if std::mem::replace(&mut branch.alive, false) {
            self.bytes -= E::outcome_bytes(&std::mem::take(&mut branch.outcome));
            branch.moves = Box::default();
            self.nodes[branch.node as usize].living -= 1;
        }
    }

    /// Draws all consequences of the new verdicts that need no reasoning about cycles.
    pub(super) fn propagate(&mut self) -> Result<(), Refusal> {
        let mut weakened: Vec<u32> = Vec::new();
        loop {
            while let Some(child) = self.decided.pop() {
                for (branch, chosen) in std::mem::take(&mut self.nodes[child as usize].parents) {
                    weakened.extend(self.judge(branch, chosen as usize));
                }
            }
            let Some(id) = weakened.pop() else { return Ok(()) };
            match self.nodes[id as usize] {
                Node { status: Status::Open, living: 0, exhausted: true, .. } => {
                    self.budget.check()?;
                    self.advance(id, true)?;
                }
                Node { status: Status::Open, living: 0, .. } => self.without_branch.push_back(id),
                _ => {}
            }
        }
    }

    /// Sees whether a move is now won or lost. If that ends its branch, gives the branch's node.
    fn judge(&mut self, id: u32, chosen: usize) -> Option<u32> {
        let branch = &mut self.branches[id as usize];
        let chosen = branch.moves.get_mut(chosen).filter(|chosen| !chosen.is_lost)?;
        let mut verdicts = chosen.premises.iter().map(|&node| self.nodes[node as usize].status);
        if verdicts.clone().all(|status| matches!(status, Status::Valid(_))) {
            let node = branch.node;
            self.drop_branch(id);
            return Some(node);
        }
        if verdicts.any(|status| matches!(status, Status::Invalid(_))) {
            chosen.is_lost = true;
            branch.undecided -= 1;
            if branch.undecided == 0 {
                self.refute(id);
            }
        }
        None
    }
}
