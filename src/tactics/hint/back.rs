//! Whether going back would be far shorter than going on.

use super::{Advice, Adviser, PLANNED, Reason};
use crate::base::Refusal;
use crate::edit::Change;
use crate::proof::Node;
use crate::tactics::annotate::Plan;

/// Going back is advised if it takes less than half the nodes, and saves this many more.
const MARGIN: usize = 12;
/// How many other goals are counted, and up to how many logical nodes each. The cost of going on
/// is thereby underestimated, so pruning always brings the end nearer.
const OTHER_GOALS: usize = 32;
const OTHER_NODES: usize = 100;
/// Roughly how many nodes may be planned for all ancestors together.
const EFFORT: usize = 30_000;

impl Adviser<'_> {
    /// The pruning below `leaf` that saves most, if one saves much. `plan` is the leaf's own.
    pub(super) fn going_back(
        &mut self,
        leaf: Node<'_>,
        plan: Option<&Plan>,
    ) -> Result<Option<Advice>, Refusal> {
        let mut costs = vec![(leaf.number(), plan.map_or(PLANNED, |plan| plan.nodes))];
        let proof = leaf.proof();
        let blockers = std::iter::successors(proof.next_blocker(0), |last| {
            proof.first_from(last.number() + 1, |tally| tally.open + tally.faulty)
        });
        for other in blockers.filter(|&other| other != leaf).take(OTHER_GOALS) {
            let Ok(trail) = self.guide.trail(other, self.budget) else { continue };
            let plan = trail.plan(OTHER_NODES, self.budget)?;
            costs.push((other.number(), plan.map_or(OTHER_NODES, |plan| plan.nodes)));
        }
        let total: usize = costs.iter().map(|(_, cost)| cost).sum();
        let ancestors: Vec<Node<'_>> = leaf.ancestors().collect();
        let stride = ancestors.len().div_ceil((EFFORT / total).max(1)).max(1);
        let mut best: Option<(usize, Advice)> = None;
        for &ancestor in ancestors.iter().rev().step_by(stride) {
            let above = costs.iter().filter(|(number, _)| ancestor.numbers().contains(number));
            // A goal that was not counted takes a node at least.
            let tally = proof.tally_of(ancestor.numbers());
            let on = above.map(|(_, cost)| cost - 1).sum::<usize>()
                + (tally.open + tally.faulty) as usize;
            let most = on.saturating_sub(MARGIN) / 2;
            if most == 0 || best.as_ref().is_some_and(|(saved, _)| *saved >= on) {
                break;
            }
            let trail = self.guide.trail(ancestor, self.budget).ok();
            let Some(trail) = trail.filter(|trail| !self.keeps_rules || trail.is_copy()) else {
                continue;
            };
            let Some(Plan { nodes: back, .. }) = trail.plan(most, self.budget)? else { continue };
            if back <= most && best.as_ref().is_none_or(|(saved, _)| on - back >= *saved) {
                let advice = Advice::edit(ancestor, Change::Prune, Reason::Back { on, back });
                best = Some((on - back, advice));
            }
        }
        Ok(best.map(|(_, advice)| advice))
    }
}
