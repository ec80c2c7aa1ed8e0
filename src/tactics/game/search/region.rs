//! The game on boards for one region, and its strategies as plans and worlds.

use rustc_hash::FxHashMap;

use super::{Branch, Move, Node, Reply, Search, Sequents, Status, World};
use crate::base::Stop;
use crate::tactics::game::arena::{Arena, Moves, Traces};
use crate::tactics::game::expand::{Expand, Planned, State, Trace};
use crate::tactics::game::layers::Link;
use crate::tactics::game::parity::Player;
use crate::tactics::game::product::{Choice, Product};

/// How many links cost as much as one unit of the search's work.
const LINKS_PER_UNIT: usize = 8;

/// Open nodes, with the place of each.
pub(super) struct Region {
    pub(super) nodes: Vec<u32>,
    places: FxHashMap<u32, u32>,
}

impl Region {
    pub(super) fn new(nodes: Vec<u32>) -> Self {
        Self { places: nodes.iter().copied().zip(0..).collect(), nodes }
    }

    pub(super) fn place(&self, node: u32) -> Option<u32> {
        self.places.get(&node).copied()
    }

    /// Whether a node lies outside, and may still go to either player.
    pub(super) fn is_exit<E: Expand>(&self, search: &Search<E>, node: u32) -> bool {
        search.status(node) == Status::Open && self.place(node).is_none()
    }

    /// Whether `player` can keep an open move from leaving the region.
    pub(super) fn holds<E: Expand>(
        &self,
        search: &Search<E>,
        chosen: &Move<E::Choice>,
        player: Player,
    ) -> bool {
        let mut premises = chosen.premises.iter();
        match player {
            Player::Prover => premises.all(|&node| !self.is_exit(search, node)),
            Player::Refuter => premises.any(|&node| self.place(node).is_some()),
        }
    }

    /// One of several classes that has a trace through every branch. Prover often wins by that alone,
    /// on far fewer boards and with a smaller proof.
    pub(super) fn focus<E: Expand>(&self, search: &Search<E>) -> Option<u32> {
        let (mut common, mut classes) = (None::<Vec<u32>>, Vec::new());
        let mut is_alone = true;
        for (_, branch) in self.nodes.iter().flat_map(|&node| search.living(node)) {
            classes.clear();
            for chosen in branch.open_moves().filter(|it| self.holds(search, it, Player::Prover)) {
                for premise in 0..chosen.premises.len() {
                    search.rules.traces(&branch.outcome, chosen.choice, premise, |trace| {
                        classes.extend(search.rules.class(trace.from.0));
                    });
                }
            }
            classes.sort_unstable();
            classes.dedup();
            is_alone &= classes.len() == 1;
            let common = common.get_or_insert_with(|| classes.clone());
            common.retain(|class| classes.binary_search(class).is_ok());
            common.first()?;
        }
        common?.pop().filter(|_| !is_alone)
    }
}

/// What the numbers of an arena stand for in the search.
#[derive(Default)]
struct Meaning {
    branches: Vec<u32>,
    /// Each is a branch, and the place of a move in it.
    moves: Vec<(u32, usize)>,
    /// The move and the premise of each arc.
    arcs: Vec<(u32, u32)>,
}

/// The solved game on a region.
pub(super) struct Solved<'a> {
    region: &'a Region,
    meaning: Meaning,
    pub(super) product: Product,
}

impl<'a> Solved<'a> {
    /// `player` loses wherever the game is unfinished. Gives `None` if the allowance does not even
    /// lay the region out. With a `focus`, only the traces of that class count.
    pub(super) fn new<E: Expand>(
        search: &Search<E>,
        region: &'a Region,
        player: Player,
        focus: Option<u32>,
        allowance: usize,
    ) -> Result<Option<Self>, Stop> {
        let mut links = 0;
        let spend = |more: usize| {
            links += more;
            search.budget.check_holding(search.bytes() + 60 * links).map_err(Some)?;
            if links / LINKS_PER_UNIT > allowance { Err(None) } else { Ok(()) }
        };
        let (arena, meaning) = match lay_out(search, region, player, focus, spend) {
            Ok(laid_out) => laid_out,
            Err(stop) => return stop.map_or(Ok(None), Err),
        };
        let mut product =
            Product::solve(arena, player, allowance, (&search.budget, search.bytes()))?;
        product.cost += links / LINKS_PER_UNIT;
        Ok(Some(Self { region, meaning, product }))
    }

    /// Prover's strategy, whose states are to be the plans from `first` on, and the node of each.
    pub(super) fn states<'s, E: Expand>(
        &self,
        (sequents, nodes, branches): (&'s Sequents<E::Formula>, &[Node], &'s [Branch<E>]),
        first: u32,
    ) -> (Vec<u32>, Vec<State<'s, E>>) {
        let planned = |Choice { chosen, arcs }: Choice| {
            let (branch, place) = self.meaning.moves[chosen as usize];
            let Branch { outcome, moves, .. } = &branches[branch as usize];
            let mut next = arcs.iter().map(|arc| first + arc.0);
            let plan = |&node: &u32| match nodes[node as usize].status {
                Status::Valid(plan) => Some(plan),
                _ => next.next(),
            };
            let plans = moves[place].premises.iter().filter_map(plan).collect();
            let mut labels: Vec<u32> = arcs.into_iter().flat_map(|arc| arc.1).collect();
            labels.sort_unstable();
            labels.dedup();
            Planned { outcome, choice: moves[place].choice, plans, labels }
        };
        let state = |(place, choices): (u32, Vec<Choice>)| {
            let node = self.region.nodes[place as usize];
            let moves = choices.into_iter().map(planned).collect();
            (node, State { sequent: &sequents[node as usize], moves })
        };
        self.product.prover().into_iter().map(state).unzip()
    }

    /// Refuter's strategy: new worlds, each with its node.
    pub(super) fn worlds<E: Expand>(&self, search: &Search<E>) -> Vec<(u32, World<E>)> {
        let first = search.worlds.len() as u32;
        let world = |(place, (branch, next)): (u32, (u32, Vec<(u32, u32)>))| {
            let branch = self.meaning.branches[branch as usize];
            let reply = |(arc, state): (u32, u32)| {
                let (chosen, premise) = self.meaning.arcs[arc as usize];
                let place = self.meaning.moves[chosen as usize].1;
                let choice = search.branches[branch as usize].moves[place].choice;
                Reply { choice, premise, world: first + state }
            };
            (self.region.nodes[place as usize], search.world(branch, next.into_iter().map(reply)))
        };
        self.product.refuter().into_iter().map(world).collect()
    }
}

/// The moves that stay in the region, and the traces along them.
fn lay_out<E: Expand, Halt>(
    search: &Search<E>,
    region: &Region,
    player: Player,
    focus: Option<u32>,
    mut spend: impl FnMut(usize) -> Result<(), Halt>,
) -> Result<(Arena, Meaning), Halt> {
    let (rules, width) = (&search.rules, search.rules.values());
    let sequent = |place: u32| &search.sequents[region.nodes[place as usize] as usize];
    let (mut moves, mut traces, mut meaning) =
        (Moves::default(), Traces::default(), Meaning::default());
    let mut firsts = Vec::new();
    for place in 0..region.nodes.len() as u32 {
        firsts.push(traces.values.len());
        let values =
            |&formula| std::iter::repeat_n((place, rules.class(formula).unwrap_or(0)), width);
        traces.values.extend(sequent(place).iter().flat_map(values));
    }
    let value = |place: u32, (formula, value): (E::Formula, usize)| {
        let at = sequent(place).partition_point(|&other| other < formula);
        (firsts[place as usize] + at * width + value) as u32
    };
    for (place, &node) in (0..).zip(&region.nodes) {
        moves.add_node();
        for (id, branch) in search.living(node) {
            let holds = |chosen| region.holds(search, chosen, player);
            if player == Player::Refuter && !branch.open_moves().all(holds) {
                continue;
            }
            moves.add_branch();
            meaning.branches.push(id);
            for (number, chosen) in branch.moves.iter().enumerate() {
                if chosen.is_lost || !holds(chosen) {
                    continue;
                }
                moves.add_move();
                for (premise, &child) in chosen.premises.iter().enumerate() {
                    let Some(next) = region.place(child) else { continue };
                    meaning.arcs.push((meaning.moves.len() as u32, premise as u32));
                    let (arc, mut count) = (moves.add_arc(next), 0);
                    rules.traces(&branch.outcome, chosen.choice, premise, |trace| {
                        let Trace { from, to, priority, label: tag } = trace;
                        if focus.is_none() || rules.class(from.0) == focus {
                            let (from, to) = (value(place, from), value(next, to));
                            traces.add(arc, Link { from, to, priority, tag });
                        }
                        count += 1;
                    });
                    spend(count)?;
                }
                meaning.moves.push((id, number));
            }
        }
    }
    Ok((Arena::new(moves, traces, spend)?, meaning))
}
