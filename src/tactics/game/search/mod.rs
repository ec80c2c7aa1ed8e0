//! The game on sequents, built only as far as the verdict needs.
//!
//! Who wins depends on the sequent alone, so boards come in only where sequents lie on a cycle.
//! `agenda.rs` chooses what to explore, and `verdicts.rs` passes verdicts back. `cycles.rs` finds the
//! regions that need boards, and `region.rs` solves one.

mod agenda;
mod cycles;
mod region;
mod verdicts;

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::expand::{Expand, Expansion, Found, Living, Position, Room};
use crate::base::{Budget, Refusal};
use crate::tactics::prover::defect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Open,
    /// By this plan.
    Valid(u32),
    /// In this world.
    Invalid(u32),
}

/// How a search ends.
pub(crate) enum Ending<T> {
    /// Prover wins by this plan.
    Proved(u32),
    /// Refuter wins from this world.
    Refuted(u32),
    /// A cheaper method has found this.
    Guessed(T),
}

/// A state of a winning strategy for Refuter.
pub(crate) struct World<E: Expand> {
    /// The place of its sequent.
    pub(crate) node: u32,
    pub(crate) answer: E::Answer,
    /// One for each choice that Prover then has. Without any she is stuck.
    pub(crate) replies: Box<[Reply<E::Choice>]>,
}

/// The premise that Refuter picks for a choice, and the world in which he goes on.
#[derive(Clone, Copy)]
pub(crate) struct Reply<C> {
    pub(crate) choice: C,
    pub(crate) premise: u32,
    pub(crate) world: u32,
}

struct Node {
    status: Status,
    branches: SmallVec<[u32; 4]>,
    /// How many of them are alive.
    living: u32,
    /// The moves that lead here: each a branch, and a place in it.
    parents: SmallVec<[(u32, u32); 2]>,
    /// Whether Refuter has no more branches worth taking.
    exhausted: bool,
    /// Whether the verdict may depend on it.
    wanted: bool,
    in_rotation: bool,
}

struct Move<C> {
    choice: C,
    premises: SmallVec<[u32; 2]>,
    /// Whether a premise is known to be invalid.
    is_lost: bool,
}

struct Branch<E: Expand> {
    node: u32,
    /// False once Prover is known to win one of its moves.
    alive: bool,
    /// How many of its moves are not lost.
    undecided: u32,
    moves: Box<[Move<E::Choice>]>,
    outcome: E::Outcome,
}

impl<E: Expand> Branch<E> {
    fn open_moves(&self) -> impl Iterator<Item = &Move<E::Choice>> + Clone {
        self.moves.iter().filter(|chosen| !chosen.is_lost)
    }
}

struct BranchesOf<'a, E: Expand>(&'a Node, &'a [Branch<E>]);

impl<E: Expand> Living<E::Outcome> for BranchesOf<'_, E> {
    fn count(&self) -> usize {
        self.0.living as usize
    }

    fn ever(&self) -> usize {
        self.0.branches.len()
    }

    fn after<'a>(&'a self, skipped: usize) -> impl Iterator<Item = &'a E::Outcome>
    where
        E::Outcome: 'a,
    {
        let branches = self.0.branches[skipped..].iter().map(|&id| &self.1[id as usize]);
        branches.filter(|branch| branch.alive).map(|branch| &branch.outcome)
    }
}

/// The work on cycles: how far exploring was at the last round, its cost, and that of all rounds.
#[derive(Clone, Copy, Default)]
struct Solving {
    at: usize,
    last: usize,
    all: usize,
}

pub(crate) type Sequents<F> = IndexSet<Box<[F]>, FxBuildHasher>;

pub(crate) struct Search<E: Expand> {
    pub(crate) rules: E,
    /// The first is the goal.
    pub(crate) sequents: Sequents<E::Formula>,
    pub(crate) worlds: Vec<World<E>>,
    budget: Budget,
    nodes: Vec<Node>,
    branches: Vec<Branch<E>>,
    /// Nodes without a living branch. They are taken from the back.
    without_branch: VecDeque<u32>,
    /// Nodes that may have more branches, in turn.
    rotation: VecDeque<u32>,
    /// Nodes whose parents have yet to learn of their verdict.
    decided: Vec<u32>,
    solving: Solving,
    bytes: usize,
}

impl<E: Expand> Search<E> {
    pub(crate) fn new(rules: E, goal: &[E::Formula], budget: &Budget) -> Self {
        let mut search = Self {
            rules,
            sequents: IndexSet::default(),
            worlds: Vec::new(),
            budget: budget.clone(),
            nodes: Vec::new(),
            branches: Vec::new(),
            without_branch: VecDeque::new(),
            rotation: VecDeque::new(),
            decided: Vec::new(),
            solving: Solving::default(),
            bytes: 0,
        };
        let root = search.node(goal.to_vec());
        search.want(root, true);
        search
    }

    /// Decides the goal. After `effort` work, and whenever that has grown by `factor`, `guess` may try
    /// something cheaper, such as small models. It is told the work so far, and may begin the search anew.
    pub(crate) fn run<T>(
        &mut self,
        mut effort: usize,
        factor: usize,
        mut guess: impl FnMut(&mut Self, usize) -> Result<Option<T>, Refusal>,
    ) -> Result<Ending<T>, Refusal> {
        loop {
            match self.run_until(effort)? {
                Status::Valid(plan) => return Ok(Ending::Proved(plan)),
                Status::Invalid(world) => return Ok(Ending::Refuted(world)),
                Status::Open => {}
            }
            if let Some(found) = guess(self, effort)? {
                return Ok(Ending::Guessed(found));
            }
            effort = effort.saturating_mul(factor);
        }
    }

    /// Explores and solves in turn, with about as much work for each, until the goal is decided or
    /// the work so far passes `pause`.
    fn run_until(&mut self, pause: usize) -> Result<Status, Refusal> {
        let mut step = 0_usize;
        while self.status(0) == Status::Open && self.rules.work() + self.solving.all < pause {
            let Solving { at: work_then, last: last_cost, all: all_costs } = self.solving;
            if step.is_multiple_of(32) {
                self.budget.report(self.nodes.len());
                self.budget.check_holding(self.bytes())?;
            }
            step += 1;
            let is_idle = !self.explore(step)?;
            let due = if self.without_branch.is_empty() {
                last_cost
            } else {
                (3 * last_cost).max(work_then).max(2_000)
            };
            let work = self.rules.work();
            if self.status(0) == Status::Open && (is_idle || work - work_then > due) {
                let allowance = 50_000 + 2 * (work + all_costs);
                let before = (self.rules.plan_count(), self.worlds.len(), Status::Open);
                let last = self.solve_cycles(allowance)?;
                self.solving = Solving { at: self.rules.work(), last, all: all_costs + last };
                let is_stuck = before
                    == (self.rules.plan_count(), self.worlds.len(), self.status(0))
                    && self.without_branch.is_empty()
                    && self.rotation.is_empty();
                if is_idle && is_stuck && last < allowance {
                    return Err(defect("the finished game has no winner"));
                }
            }
        }
        Ok(self.status(0))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes + self.rules.bytes() + 100 * self.worlds.len()
    }

    /// The living branches of a node.
    fn living(&self, node: u32) -> impl Iterator<Item = (u32, &Branch<E>)> + Clone {
        let branches = self.nodes[node as usize].branches.iter();
        branches.map(|&id| (id, &self.branches[id as usize])).filter(|(_, branch)| branch.alive)
    }

    /// The premises of their open moves.
    fn successors(&self, node: u32) -> impl Iterator<Item = u32> {
        let moves = self.living(node).flat_map(|(_, branch)| branch.open_moves());
        moves.flat_map(|chosen| chosen.premises.iter().copied())
    }

    fn status(&self, node: u32) -> Status {
        self.nodes[node as usize].status
    }

    fn node(&mut self, sequent: Vec<E::Formula>) -> u32 {
        let (id, new) = self.sequents.insert_full(sequent.into());
        if new {
            self.bytes += 220 + size_of_val(&*self.sequents[id]);
            self.nodes.push(Node {
                status: Status::Open,
                branches: SmallVec::new(),
                living: 0,
                parents: SmallVec::new(),
                exhausted: false,
                wanted: false,
                in_rotation: false,
            });
        }
        id as u32
    }

    /// Decides a node if a lemma that came after it does.
    fn try_lemmas(&mut self, id: u32) -> bool {
        let lemma = self.rules.lemmas().within(&self.sequents[id as usize], u32::MAX);
        lemma.map(|plan| self.decide(id, Status::Valid(plan))).is_some()
    }

    /// Finds a node's next branches, or that it has none.
    fn advance(&mut self, id: u32, urgent: bool) -> Result<(), Refusal> {
        if self.try_lemmas(id) {
            return Ok(());
        }
        let living = BranchesOf(&self.nodes[id as usize], &self.branches);
        let position = Position { node: id, sequent: &self.sequents[id as usize], living };
        match self.rules.expand(position, Room { budget: &self.budget, held: self.bytes })? {
            Expansion::Won(plan) => self.decide(id, Status::Valid(plan)),
            Expansion::Branches { found, is_exhausted } => {
                self.nodes[id as usize].exhausted = is_exhausted;
                for branch in found {
                    if self.status(id) == Status::Open {
                        self.add_branch(id, branch, urgent);
                    }
                }
            }
        }
        Ok(())
    }

    fn add_branch(&mut self, node: u32, Found { outcome, choices }: Found<E>, urgent: bool) {
        let id = self.branches.len() as u32;
        let (mut moves, mut undecided) = (Vec::with_capacity(choices.len()), 0);
        for (place, (choice, premises)) in (0..).zip(choices) {
            let premises: SmallVec<[u32; 2]> =
                premises.into_iter().map(|premise| self.node(premise)).collect();
            let is_lost =
                premises.iter().any(|&child| matches!(self.status(child), Status::Invalid(_)));
            for &child in &premises {
                if !is_lost && self.status(child) == Status::Open {
                    self.nodes[child as usize].parents.push((id, place));
                    self.want(child, urgent);
                }
            }
            undecided += u32::from(!is_lost);
            moves.push(Move { choice, premises, is_lost });
        }
        self.bytes += 140 + E::outcome_bytes(&outcome) + 40 * moves.len();
        self.branches.push(Branch { node, alive: true, undecided, moves: moves.into(), outcome });
        self.nodes[node as usize].branches.push(id);
        self.nodes[node as usize].living += 1;
        if undecided == 0 {
            self.refute(id);
        }
    }
}
