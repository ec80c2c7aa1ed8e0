//! The game on sequents and boards, played on the graph as far as it has grown.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Move, Node, Search, Stage, Status, World};
use crate::base::Refusal;
use crate::systems::custom::inference::Sequent;
use crate::tactics::game::arena::{Arena, Moves, Traces};
use crate::tactics::game::layers::Link;
use crate::tactics::game::parity::Player;
use crate::tactics::game::product::{Choice, Product};
use crate::tactics::prover::outline::Application;
use crate::trace::Element;
use crate::trace::digraph::Digraph;

/// The work that one game may take for each move of the graph, and at least.
const WORK_PER_MOVE: usize = 2_000;
const LEAST_WORK: usize = 2_000_000;

/// A solved game, and what its numbers stand for.
struct Solved {
    product: Product,
    nodes: IndexSet<usize, FxBuildHasher>,
    /// For each move of the game, its place among those of its node. `None` wins at once.
    moves: Vec<Option<usize>>,
}

impl Search<'_> {
    /// The nodes of a proof, if the moves so far hold one.
    pub(super) fn proof(&mut self) -> Result<Option<Vec<Application<Sequent>>>, Refusal> {
        let is_alive = self.alive();
        if !is_alive[0] {
            return Ok(None);
        }
        let playable = |node: &Node| match node.status {
            Status::Won(place) => vec![Some(place)],
            _ => {
                let is_playable =
                    |&place: &usize| node.moves[place].premises.iter().all(|it| is_alive[it.0]);
                (0..node.moves.len()).filter(is_playable).map(Some).collect()
            }
        };
        let solved = self.play(Player::Prover, playable)?;
        let states = solved.product.prover();
        let application = |(node, choices): &(u32, Vec<Choice>)| {
            let (node, choice) = (&self.nodes[solved.nodes[*node as usize]], choices.first()?);
            let rules = node.moves[solved.moves[choice.chosen as usize]?].rules.clone();
            let premises = choice.arcs.iter().map(|arc| arc.0 as usize).collect();
            Some(Application { sequent: node.sequent.clone(), rules, premises })
        };
        let wins_goal = states.first().is_some_and(|state| state.0 == 0);
        Ok(wins_goal.then(|| states.iter().map(application).collect()).flatten())
    }

    /// Marks the nodes at which Refuter wins even if Prover wins all that has not been searched. There must be
    /// no loop of forced moves.
    pub(super) fn refute(&mut self) -> Result<(), Refusal> {
        let playable = |node: &Node| match node.status {
            Status::Lost(_) => Vec::new(),
            Status::Open if node.is_exhaustive => (0..node.moves.len())
                .filter(|&place| !node.moves[place].is_link)
                .map(Some)
                .collect(),
            _ => vec![None],
        };
        let solved = self.play(Player::Refuter, playable)?;
        let states = solved.product.refuter();
        let (node_at, first) =
            (|state: usize| solved.nodes[states[state].0 as usize], self.worlds.len());
        let statuses: Vec<Status> =
            (0..states.len()).map(|state| self.nodes[node_at(state)].status).collect();
        if !statuses.contains(&Status::Open) {
            return Ok(());
        }
        for (state, (_, (_, answers))) in states.iter().enumerate() {
            let (node, replies) =
                (node_at(state), answers.iter().map(|&(_, to)| first + to as usize));
            let moves = self.nodes[node].moves.iter().filter(|chosen| !chosen.is_link);
            let replies = moves.map(|chosen| chosen.rules.join(", ")).zip(replies).collect();
            self.lose(match statuses[state] {
                Status::Lost(world) => World { node, comes_to: Some(world), replies: Vec::new() },
                _ => World { node, comes_to: None, replies },
            });
        }
        Ok(())
    }

    /// A loop of forced moves could starve the other formulas, so one of its nodes gets all its moves.
    /// Says whether there was one.
    pub(super) fn widen_loops(&mut self) -> Result<bool, Refusal> {
        let is_forced = |node: &&Node| node.stage == Stage::Forced && node.status == Status::Open;
        let arcs: Vec<(u32, u32, ())> = (self.nodes.iter().enumerate())
            .filter(|(_, node)| is_forced(node))
            .flat_map(|(from, node)| {
                premises(&node.moves).map(move |to| (from as u32, to as u32, ()))
            })
            .collect();
        let components = Digraph::from_arcs(self.nodes.len(), arcs.iter().copied()).components();
        // Every loop has an arc that leads to no later node.
        let closing =
            arcs.iter().filter(|&&(from, to, ())| to <= from && components.together(from, to));
        let looping: BTreeSet<u32> = closing.map(|&(_, to, ())| to).collect();
        looping.iter().try_for_each(|&node| self.widen(node as usize))?;
        Ok(!looping.is_empty())
    }

    /// For each node, whether Prover can go on from it for ever or until an axiom.
    fn alive(&self) -> Vec<bool> {
        let mut users: Vec<Vec<usize>> = vec![Vec::new(); self.nodes.len()];
        for (user, node) in self.nodes.iter().enumerate() {
            premises(&node.moves).for_each(|premise| users[premise].push(user));
        }
        users.iter_mut().for_each(Vec::dedup);
        let (mut is_alive, mut pending) =
            (vec![true; self.nodes.len()], Vec::from_iter(0..self.nodes.len()));
        let mut is_pending = is_alive.clone();
        while let Some(next) = pending.pop() {
            let Node { status, moves, .. } = &self.nodes[next];
            is_pending[next] = false;
            is_alive[next] = !matches!(status, Status::Lost(_))
                && moves
                    .iter()
                    .any(|chosen| chosen.premises.iter().all(|premise| is_alive[premise.0]));
            let affected = users[next].iter().filter(|&&user| !is_alive[next] && is_alive[user]);
            pending
                .extend(affected.filter(|&&user| !std::mem::replace(&mut is_pending[user], true)));
        }
        is_alive
    }

    /// Solves the game with the `playable` moves that the goal leads to. `player` loses where it is too large.
    fn play(
        &mut self,
        player: Player,
        playable: impl Fn(&Node) -> Vec<Option<usize>>,
    ) -> Result<Solved, Refusal> {
        let algebra = &self.description.algebra;
        // A trace collects elements until they come to α. Any that is not below α ends it.
        let collected: Vec<Element> = algebra
            .elements()
            .filter(|&it| algebra.is_below_alpha(it) && it != algebra.alpha())
            .collect();
        let (mut game, mut traces, mut moves) = (Moves::default(), Traces::default(), Vec::new());
        let (mut nodes, mut first_values) =
            (IndexSet::<usize, FxBuildHasher>::from_iter([0]), Vec::new());
        let mut arcs = Vec::new();
        while let Some(&number) = nodes.get_index(first_values.len()) {
            let (node, from) = (&self.nodes[number], first_values.len());
            first_values.push(traces.values.len());
            let values = self.description.value_count(self.terms, &node.sequent) * collected.len();
            traces.values.extend(std::iter::repeat_n((from as u32, 0), values));
            game.add_node();
            game.add_branch();
            for place in playable(node) {
                game.add_move();
                moves.push(place);
                for (premise, map) in place.iter().flat_map(|&place| &node.moves[place].premises) {
                    let to = nodes.insert_full(*premise).0;
                    arcs.push((game.add_arc(to as u32), from, map, to));
                }
            }
        }
        for (arc, from, map, to) in arcs {
            for (trace, (before, &element)) in map
                .traces()
                .iter()
                .flat_map(|it| collected.iter().enumerate().map(move |so_far| (it, so_far)))
            {
                let joined = algebra.join(element, trace.element);
                let (after, priority) =
                    if joined == algebra.alpha() { (Element::ZERO, 2) } else { (joined, 1) };
                let Some(after) = collected.iter().position(|&it| it == after) else { continue };
                let value = |node: usize, value: u32, state: usize| {
                    (first_values[node] + value as usize * collected.len() + state) as u32
                };
                traces.add(
                    arc,
                    Link {
                        from: value(from, trace.from, before),
                        to: value(to, trace.to, after),
                        priority,
                        tag: 0,
                    },
                );
            }
        }
        let arena =
            Arena::new(game, traces, |links| self.budget.check_holding(self.bytes + 60 * links))?;
        let allowance = LEAST_WORK.max(WORK_PER_MOVE * moves.len());
        Ok(Solved {
            product: Product::solve(arena, player, allowance, (self.budget, self.bytes))?,
            nodes,
            moves,
        })
    }
}

fn premises(moves: &[Move]) -> impl Iterator<Item = usize> {
    moves.iter().flat_map(|chosen| &chosen.premises).map(|&(premise, _)| premise)
}
