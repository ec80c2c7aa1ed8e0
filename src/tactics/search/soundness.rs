//! The soundness condition of S(R): along every infinite path, some chip is in every control from
//! some point on, and is covered infinitely often.

use super::SearchProof;
use crate::board::Chip;
use crate::trace::digraph::Digraph;

impl SearchProof {
    /// Whether no goal is open and the soundness condition holds.
    pub fn is_proof(&self) -> bool {
        self.open_goals().next().is_none() && self.unsound_nodes().is_none()
    }

    /// `None` if the soundness condition holds. Otherwise the nodes, ascending, that some infinite
    /// path visits infinitely often, where no chip is in all their controls and covered at one.
    pub fn unsound_nodes(&self) -> Option<Vec<usize>> {
        let mut pending = self.components(&(0..self.nodes.len()).collect::<Vec<_>>());
        while let Some(mut nodes) = pending.pop() {
            let mut lasting: Vec<Chip> = self.nodes[nodes[0]].at.board.control().to_vec();
            for &node in &nodes {
                lasting.retain(|&chip| self.nodes[node].at.board.place(chip).is_some());
            }
            // A path that stays here and returns to a node with a lasting covered chip is sound.
            // That leaves the paths which avoid all such nodes.
            let before = nodes.len();
            nodes.retain(|&node| {
                let covered = self.system.resettable(&self.nodes[node].at);
                !covered.iter().any(|chip| lasting.contains(chip))
            });
            if nodes.len() == before {
                return Some(nodes);
            }
            pending.extend(self.components(&nodes));
        }
        None
    }

    /// The strongly connected sets with a cycle among these ascending nodes.
    fn components(&self, nodes: &[usize]) -> Vec<Vec<usize>> {
        let mut graph = Digraph::with_capacity(nodes.len(), nodes.len());
        for &node in nodes {
            for place in self.successors(node).filter_map(|next| nodes.binary_search(&next).ok()) {
                graph.push(place as u32, ());
            }
            graph.end_vertex();
        }
        let components = graph.components();
        let mut sets = vec![Vec::new(); components.count];
        nodes.iter().zip(components.of).for_each(|(&node, of)| sets[of as usize].push(node));
        // A bud is never its own companion, so a cycle has two nodes at least.
        sets.retain(|set| set.len() > 1);
        sets
    }
}
