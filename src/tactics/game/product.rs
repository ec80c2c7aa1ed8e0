//! The parity game on the (sequent, board) positions of an arena, and the strategies that win it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::arena::Arena;
use super::boards::{Board, Stepper};
use super::parity::{Game, Player, Solution};
use crate::base::{Budget, Stop};

/// The game while it is being built. A position leads to a vertex for each branch, that to one for
/// each move with other than one arc, that to one for each arc, which bears the priority, and that
/// to the next position.
#[derive(Default)]
struct Builder {
    game: Game<1>,
    positions: IndexSet<Box<[u32]>, FxBuildHasher>,
    vertex_of: Vec<u32>,
    /// For each vertex, the number of its position, branch or move. An arc has that of its move.
    meaning: Vec<u32>,
    is_visited: Vec<bool>,
    cost: usize,
    bytes: usize,
}

impl Builder {
    fn vertex(&mut self, owner: Player, priority: u32, meaning: usize) -> u32 {
        self.meaning.push(meaning as u32);
        self.game.add_vertex(owner, [priority])
    }

    fn successor(&mut self, from: u32, owner: Player, priority: u32, meaning: usize) -> u32 {
        let vertex = self.vertex(owner, priority, meaning);
        self.game.add_move(from, vertex);
        vertex
    }

    fn position(&mut self, words: &[u32]) -> u32 {
        if let Some(known) = self.positions.get_index_of(words) {
            return self.vertex_of[known];
        }
        let vertex = self.vertex(Player::Refuter, 0, self.positions.len());
        self.is_visited[words[0] as usize] = true;
        self.bytes += 80 + size_of_val(words);
        self.positions.insert(words.into());
        self.vertex_of.push(vertex);
        vertex
    }

    fn expand(
        &mut self,
        arena: &Arena,
        position: usize,
        stepper: &mut Stepper,
        words: &mut Vec<u32>,
    ) {
        stepper.start(arena.board(&self.positions[position]));
        for branch in arena.moves.branches(self.positions[position][0] as usize) {
            let choice = self.successor(self.vertex_of[position], Player::Prover, 0, branch);
            for number in arena.moves.moves(branch) {
                let arcs = arena.moves.arcs(number);
                let from = match arcs.len() {
                    1 => choice,
                    _ => self.successor(choice, Player::Refuter, 0, number),
                };
                for arc in arcs {
                    let (to, slides) = (arena.moves.targets[arc], arena.slides.leaving(arc));
                    words.clear();
                    words.push(to);
                    let squares = &arena.squares[to as usize];
                    let priority = stepper.step(slides.iter().map(|s| s.1), squares, words);
                    let step = self.successor(from, Player::Prover, priority, number);
                    let next = self.position(words);
                    self.game.add_move(step, next);
                    self.cost += 4 + (slides.len() + words.len()) / 8;
                }
            }
        }
    }
}

/// A winning strategy with finite memory. Each state is at a node, and has what is done there.
/// The first state at a node wins that node from any board.
pub(crate) type States<T> = Vec<(u32, T)>;

/// Prover's answer to a branch.
pub(crate) struct Choice {
    /// The number of her move.
    pub(crate) chosen: u32,
    /// For each of its arcs: the next state, and the labels of the traces that she relies on.
    pub(crate) arcs: SmallVec<[(u32, Vec<u32>); 1]>,
}

/// A solved game.
pub(crate) struct Product {
    arena: Arena,
    positions: IndexSet<Box<[u32]>, FxBuildHasher>,
    vertex_of: Vec<u32>,
    meaning: Vec<u32>,
    solution: Solution,
    /// Whether every position was expanded.
    pub(crate) is_whole: bool,
    pub(crate) cost: usize,
}

impl Product {
    /// Expands positions for about `allowance` work; `player` loses at those that are left. The
    /// caller already holds `bytes` of the budget's memory.
    pub(crate) fn solve(
        arena: Arena,
        player: Player,
        allowance: usize,
        (budget, bytes): (&Budget, usize),
    ) -> Result<Self, Stop> {
        let mut builder = Builder {
            is_visited: vec![false; arena.moves.node_count()],
            bytes: bytes + 60 * arena.slides.arcs().count(),
            ..Builder::default()
        };
        let (mut stepper, mut words, reported) =
            (Stepper::default(), Vec::new(), budget.progress());
        let (mut expanded, mut checked, mut starts) = (0, 0, 0..arena.moves.node_count());
        while builder.cost < allowance {
            if expanded == builder.positions.len() {
                let Some(start) = starts.find(|&node| !builder.is_visited[node]) else { break };
                builder
                    .position(&[vec![start as u32], Board::first(&arena.squares[start])].concat());
            }
            builder.expand(&arena, expanded, &mut stepper, &mut words);
            expanded += 1;
            if builder.cost > checked + 4_096 {
                checked = builder.cost;
                budget.report(reported as usize + expanded);
                budget.check_holding(builder.bytes + builder.game.bytes())?;
            }
        }
        let is_whole = expanded == builder.positions.len();
        let stuck = builder.vertex(player, 0, 0);
        let Builder { mut game, positions, vertex_of, meaning, cost, .. } = builder;
        vertex_of[expanded..].iter().for_each(|&vertex| game.add_move(vertex, stuck));
        let solution = game.solve(budget)?;
        let cost = cost + solution.work / 8;
        Ok(Self { arena, positions, vertex_of, meaning, solution, is_whole, cost })
    }

    /// Prover's strategy, with a choice for each branch. It counts if the game is whole, or if she
    /// loses where it is not.
    pub(crate) fn prover(&self) -> States<Vec<Choice>> {
        self.extract(Player::Prover, |vertex, number| {
            let choose = |branch: u32| {
                let next = self.solution.choice[branch as usize];
                let chosen = self.meaning[next as usize];
                let arcs = self.arena.moves.arcs(chosen as usize);
                let steps: SmallVec<[u32; 2]> = if arcs.len() == 1 {
                    [next].into_iter().collect()
                } else {
                    self.after(next).collect()
                };
                let arcs = arcs.zip(steps).map(|(arc, step)| {
                    let to = self.solution.choice[step as usize];
                    (number(to), self.labels(vertex, arc, to))
                });
                Choice { chosen, arcs: arcs.collect() }
            };
            self.after(vertex).map(choose).collect()
        })
    }

    /// Refuter's strategy: his branch, and for each move there his arc and the state that it leads to.
    pub(crate) fn refuter(&self) -> States<(u32, Vec<(u32, u32)>)> {
        self.extract(Player::Refuter, |vertex, number| {
            let branch = self.solution.choice[vertex as usize];
            let reply = |next: u32| {
                let arcs = self.arena.moves.arcs(self.meaning[next as usize] as usize);
                let (place, step) = if arcs.len() == 1 {
                    (0, next)
                } else {
                    let step = self.solution.choice[next as usize];
                    (self.after(next).position(|other| other == step)?, step)
                };
                Some(((arcs.start + place) as u32, number(self.after(step).next()?)))
            };
            (self.meaning[branch as usize], self.after(branch).filter_map(reply).collect())
        })
    }

    fn after(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let moves = self.solution.moves.leaving(vertex as usize).iter();
        moves.map(|&(to, ())| to).filter(move |&to| to != vertex)
    }

    fn position(&self, vertex: u32) -> &[u32] {
        &self.positions[self.meaning[vertex as usize] as usize]
    }

    /// A good trace has a chip from some time on, so traces between empty squares are left out.
    fn labels(&self, from: u32, arc: usize, to: u32) -> Vec<u32> {
        let [before, after] = [from, to].map(|vertex| self.arena.board(self.position(vertex)));
        let slides = self.arena.slides.leaving(arc).iter().map(|&(_, slide)| slide);
        let slides = slides.filter(|slide| before.has_chip(slide.from) && after.has_chip(slide.to));
        slides.map(|slide| slide.label).collect()
    }

    /// Follows the winner's strategy from one position of each node, numbering the positions that
    /// it meets. `make` turns one into a state, given a way to number others.
    fn extract<T>(
        &self,
        winner: Player,
        make: impl Fn(u32, &mut dyn FnMut(u32) -> u32) -> T,
    ) -> States<T> {
        let mut met: IndexSet<u32, FxBuildHasher> = IndexSet::default();
        let (mut states, mut has_state) = (Vec::new(), vec![false; self.arena.moves.node_count()]);
        for &start in &self.vertex_of {
            if self.solution.winner[start as usize] == winner
                && !has_state[self.position(start)[0] as usize]
            {
                met.insert(start);
            }
            while let Some(&vertex) = met.get_index(states.len()) {
                let node = self.position(vertex)[0];
                has_state[node as usize] = true;
                states.push((node, make(vertex, &mut |next| met.insert_full(next).0 as u32)));
            }
        }
        states
    }
}
