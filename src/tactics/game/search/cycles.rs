//! Deciding the sequents that lie on cycles, one strongly connected region at a time.
//!
//! The game is unfinished, so each player is tried on the part where the other cannot leave it.

use super::region::{Region, Solved};
use super::{Search, Status};
use crate::base::Refusal;
use crate::tactics::game::expand::{Expand, Room};
use crate::tactics::game::parity::Player;
use crate::trace::digraph::Digraph;

impl<E: Expand> Search<E> {
    /// Decides what can be decided with about `allowance` work, and says how much it took.
    pub(super) fn solve_cycles(&mut self, allowance: usize) -> Result<usize, Refusal> {
        let open = self.reachable();
        let mut cost = 4 * open.len();
        open.iter().for_each(|&node| _ = self.try_lemmas(node));
        self.propagate()?;
        for nodes in self.cyclic_regions(&self.region(open)) {
            // Regions that come after an expensive one still get a fair try.
            let share = allowance.saturating_sub(cost).max(200 * nodes.len());
            cost += self.try_player(nodes.clone(), Player::Prover, share)?;
            cost += self.try_player(nodes, Player::Refuter, share)?;
        }
        Ok(cost)
    }

    /// Decides the nodes at which `player` wins without leaving `nodes`.
    fn try_player(
        &mut self,
        nodes: Vec<u32>,
        player: Player,
        allowance: usize,
    ) -> Result<usize, Refusal> {
        let (mut stack, mut cost) = (vec![nodes], 0);
        while let Some(nodes) = stack.pop().filter(|_| self.status(0) == Status::Open) {
            self.budget.check()?;
            let region = self.region(nodes);
            let (size, can_stay) = (region.nodes.len(), self.can_stay(&region, player));
            cost += 4 * size;
            if can_stay.len() < size {
                stack.extend(self.cyclic_regions(&Region::new(can_stay)).into_iter().rev());
            } else if size > 0 {
                let share = allowance.saturating_sub(cost).max(200 * size);
                let plans = self.rules.plan_count();
                if player == Player::Prover
                    && let Some(focus) = region.focus(self)
                {
                    cost += self.solve_region(&region, player, Some(focus), share)?;
                }
                if self.rules.plan_count() == plans {
                    cost += self.solve_region(&region, player, None, share)?;
                } else {
                    stack.push(region.nodes);
                }
            }
        }
        Ok(cost)
    }

    fn region(&self, mut nodes: Vec<u32>) -> Region {
        nodes.retain(|&node| self.status(node) == Status::Open);
        Region::new(nodes)
    }

    /// The strongly connected parts that have a cycle, each before those that lead to it.
    fn cyclic_regions(&self, region: &Region) -> Vec<Vec<u32>> {
        let mut graph = Digraph::with_capacity(region.nodes.len(), 0);
        for &node in &region.nodes {
            let inside = self.successors(node).filter_map(|child| region.place(child));
            inside.for_each(|to| graph.push(to, ()));
            graph.end_vertex();
        }
        let components = graph.components();
        let mut parts: Vec<Vec<u32>> = vec![Vec::new(); components.count];
        for (place, &node) in region.nodes.iter().enumerate() {
            if graph.leaving(place).iter().any(|&(to, ())| components.together(place as u32, to)) {
                parts[components.of[place] as usize].push(node);
            }
        }
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// Whether the game on the region is all there, so that one solution serves both players.
    fn is_finished(&self, region: &Region) -> bool {
        region.nodes.iter().all(|&node| {
            self.nodes[node as usize].exhausted
                && self.successors(node).all(|child| !region.is_exit(self, child))
        })
    }

    /// The nodes from which `player` can keep the play inside the region for ever.
    fn can_stay(&self, region: &Region, player: Player) -> Vec<u32> {
        // A node, a branch or a move is given up when `slack` more of its successors are.
        let size = region.nodes.len();
        let (mut slack, mut arcs) = (vec![0_u32; size], Vec::new());
        for (place, &node) in region.nodes.iter().enumerate() {
            for (_, branch) in self.living(node) {
                let vertex = slack.len();
                slack.push(u32::from(player == Player::Refuter));
                arcs.push((vertex as u32, place as u32, ()));
                slack[place] += 1;
                for chosen in branch.open_moves() {
                    let inside = chosen.premises.iter().filter_map(|&child| region.place(child));
                    arcs.extend(inside.clone().map(|child| (child, slack.len() as u32, ())));
                    arcs.push((slack.len() as u32, vertex as u32, ()));
                    slack[vertex] += u32::from(player == Player::Prover);
                    slack.push(match player {
                        Player::Prover => u32::from(region.holds(self, chosen, player)),
                        Player::Refuter => inside.count() as u32,
                    });
                }
            }
            if player == Player::Prover {
                slack[place] = slack[place].min(u32::from(self.nodes[node as usize].exhausted));
            }
        }
        let dependents = Digraph::from_arcs(slack.len(), arcs.iter().copied());
        let mut given_up: Vec<usize> = (0..slack.len()).filter(|&at| slack[at] == 0).collect();
        while let Some(vertex) = given_up.pop() {
            for &(dependent, ()) in dependents.leaving(vertex) {
                let slack = &mut slack[dependent as usize];
                given_up.extend((*slack == 1).then_some(dependent as usize));
                *slack = slack.saturating_sub(1);
            }
        }
        region
            .nodes
            .iter()
            .zip(slack)
            .filter(|&(_, slack)| slack > 0)
            .map(|(&node, _)| node)
            .collect()
    }

    fn solve_region(
        &mut self,
        region: &Region,
        player: Player,
        focus: Option<u32>,
        allowance: usize,
    ) -> Result<usize, Refusal> {
        let Some(solved) = Solved::new(self, region, player, focus, allowance)? else {
            return Ok(allowance);
        };
        let refuter_is_sure = player == Player::Refuter
            || focus.is_none() && solved.product.is_whole && self.is_finished(region);
        let worlds = if refuter_is_sure { solved.worlds(self) } else { Vec::new() };
        if player == Player::Prover {
            let first = self.rules.plan_count();
            let (nodes, states) =
                solved.states((&self.sequents, &self.nodes, &self.branches), first);
            self.rules.plan(&states, Room { budget: &self.budget, held: self.bytes })?;
            drop(states);
            for (plan, node) in (first..).zip(nodes) {
                if self.status(node) == Status::Open {
                    self.decide(node, Status::Valid(plan));
                }
            }
        }
        for (node, world) in worlds {
            if self.status(node) == Status::Open {
                self.decide(node, Status::Invalid(self.worlds.len() as u32));
            }
            self.worlds.push(world);
        }
        self.propagate()?;
        Ok(solved.product.cost)
    }
}
