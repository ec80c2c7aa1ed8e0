//! Proof search by deepening, for calculi with variables, multisets or lists, whose sequents may have no end.
//!
//! It grows one graph of sequents and the moves between them, a little deeper in each round. `steps.rs`
//! lists the rules to try, and `links.rs` adds back links up to weakening and substitution, each with
//! a cycle that has a good trace. `solve.rs` then plays the game on sequents and boards on that graph,
//! which picks moves that meet the trace condition together, or shows that none can.

mod links;
mod refutation;
mod solve;
mod steps;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::description::Description;
use super::inference::Sequent;
use super::terms::Terms;
use crate::base::{Budget, Refusal};
use crate::proof::Inference;
use crate::tactics::prover::Refutation;
use crate::tactics::prover::outline::Application;
use crate::trace::TraceMap;
use refutation::World;
use steps::Step;

/// Rules on one branch. The search recurses, and this keeps it well within a thread's stack.
const BRANCH: usize = 600;
/// Moves in the graph, after which the search gives up even if it has time left.
const MOVES: usize = 400_000;

/// How a search ends.
pub(super) enum Outcome {
    /// The nodes of a proof.
    Proved(Vec<Application<Sequent>>),
    Refuted(Refutation),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Open,
    /// By this move, with no cycle above it.
    Won(usize),
    /// In this world.
    Lost(usize),
}

/// Which moves a node has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    /// Only an axiom, or one rule that loses nothing.
    Forced,
    /// Only its links so far, since its rules have not been within reach.
    Waiting,
    /// All that the search will try.
    Choosing,
    /// It is a step within a link or a derivation by productions, and has that one move.
    Passing,
}

struct Move {
    /// A rule, perhaps after a weakening.
    rules: SmallVec<[String; 2]>,
    premises: Vec<(usize, TraceMap)>,
    /// How much of the depth it uses up.
    cost: usize,
    /// Whether the conclusion is provable only if the premises are.
    is_invertible: bool,
    /// A link only makes an infinite proof finite, so a refutation need not answer it.
    is_link: bool,
}

/// What the latest visit to a node found.
#[derive(Clone, Copy, Default)]
struct Visit {
    round: usize,
    depth: usize,
    is_closed: bool,
}

struct Node {
    sequent: Sequent,
    status: Status,
    stage: Stage,
    moves: Vec<Move>,
    /// Whether a proof, if there is one, can begin with one of the moves.
    is_exhaustive: bool,
    is_on_branch: bool,
    visit: Visit,
}

/// A node below the one in hand, and the trace map to the next on the branch.
struct Ancestor {
    node: usize,
    map: TraceMap,
}

struct Search<'a> {
    description: &'a Description,
    terms: &'a mut Terms,
    budget: &'a Budget,
    /// The first is the goal.
    nodes: Vec<Node>,
    known: FxHashMap<Sequent, usize>,
    branch: Vec<Ancestor>,
    /// Each node and ancestor that have been tried as bud and companion.
    compared: FxHashSet<(usize, usize)>,
    /// For such pairs, the depth that the ancestor needs as a hypothesis. It is the greatest once that is added.
    hypothesis_costs: FxHashMap<(usize, usize), usize>,
    worlds: Vec<World>,
    round: usize,
    /// Whether a node that one move closes still tries its others.
    is_thorough: bool,
    /// Whether this round has left something out for want of depth.
    is_cut_off: bool,
    move_count: usize,
    bytes: usize,
}

/// Searches until the goal is won or lost, and refuses at a limit.
pub(super) fn search(
    description: &Description,
    terms: &mut Terms,
    goal: &Sequent,
    budget: &Budget,
) -> Result<Outcome, Refusal> {
    let mut search = Search {
        description,
        terms,
        budget,
        nodes: Vec::new(),
        known: FxHashMap::default(),
        branch: Vec::new(),
        compared: FxHashSet::default(),
        hypothesis_costs: FxHashMap::default(),
        worlds: Vec::new(),
        round: 0,
        is_thorough: false,
        is_cut_off: false,
        move_count: 0,
        bytes: 0,
    };
    search.node(goal.clone());
    search.run()
}

impl Search<'_> {
    fn run(&mut self) -> Result<Outcome, Refusal> {
        let (mut depth, mut solved_at) = (0, 0);
        while depth <= BRANCH {
            let before = (self.move_count, self.worlds.len(), self.is_thorough);
            (self.round, self.is_cut_off) = (self.round + 1, false);
            let is_closed = self.visit(0, depth)?;
            if let Status::Lost(world) = self.nodes[0].status {
                return Ok(Outcome::Refuted(self.refutation(world)));
            }
            // A game costs far more than a round, so it waits until the graph has grown or is whole.
            let has_grown = self.move_count > solved_at + solved_at / 2;
            let is_widened = (has_grown || !self.is_cut_off) && self.widen_loops()?;
            let is_due = has_grown || !(self.is_cut_off || is_widened);
            if (is_due || (is_closed && !self.is_thorough))
                && let Some(proof) = self.proof()?
            {
                return Ok(Outcome::Proved(proof));
            }
            if is_due {
                solved_at = self.move_count;
            }
            if is_due && !is_widened {
                self.refute()?;
            }
            if is_closed && !self.is_thorough {
                self.is_thorough = true;
            } else if self.is_cut_off {
                depth += 1 + depth / 12;
            } else if !self.is_thorough {
                self.is_thorough = true;
            } else if before == (self.move_count, self.worlds.len(), self.is_thorough) {
                return Err(Refusal::limit(
                    "gave up: there is no proof with the arguments that the search can guess",
                ));
            }
        }
        Err(Refusal::limit(format!(
            "gave up: there is no proof with up to {BRANCH} rules on a branch"
        )))
    }

    fn node(&mut self, sequent: Sequent) -> usize {
        if let Some(&known) = self.known.get(&sequent) {
            return known;
        }
        self.known.insert(sequent.clone(), self.nodes.len());
        self.add_node(sequent, Stage::New)
    }

    fn add_node(&mut self, sequent: Sequent, stage: Stage) -> usize {
        self.bytes += 250 + size_of_val(&*sequent.0);
        let (status, moves, visit) = (Status::Open, Vec::new(), Visit::default());
        self.nodes.push(Node {
            sequent,
            status,
            stage,
            moves,
            is_exhaustive: false,
            is_on_branch: false,
            visit,
        });
        self.nodes.len() - 1
    }

    fn add_move(&mut self, node: usize, chosen: Move) -> Result<(), Refusal> {
        let maps = chosen.premises.iter().map(|(_, map)| 60 + size_of_val(map.traces()));
        self.bytes += 200 + maps.chain(chosen.rules.iter().map(String::len)).sum::<usize>();
        self.move_count += 1;
        self.nodes[node].moves.push(chosen);
        if self.move_count > MOVES {
            return Err(Refusal::limit(format!("gave up after trying {MOVES} steps")));
        }
        self.budget.report(self.nodes.len());
        Ok(self.budget.check_holding(self.bytes + 100 * self.terms.count())?)
    }

    fn add_step(
        &mut self,
        node: usize,
        Step { inferences, cost, is_invertible }: Step,
    ) -> Result<(), Refusal> {
        let (mut rules, mut premises) = (SmallVec::new(), Vec::<(Sequent, TraceMap)>::new());
        for Inference { rule, premises: next, .. } in inferences {
            let before = premises.pop().map(|(_, map)| map);
            let onward = |(sequent, map): (Sequent, TraceMap)| match &before {
                Some(before) => (sequent, before.then(&map, &self.description.algebra)),
                None => (sequent, map),
            };
            premises = next.into_iter().map(onward).collect();
            rules.push(rule);
        }
        let premises =
            premises.into_iter().map(|(sequent, map)| (self.node(sequent), map)).collect();
        self.add_move(node, Move { rules, premises, cost, is_invertible, is_link: false })
    }

    /// Gives a node all its moves.
    fn widen(&mut self, node: usize) -> Result<(), Refusal> {
        let choices =
            self.description.choices(self.terms, &self.nodes[node].sequent, self.budget)?;
        let node_in_hand = &mut self.nodes[node];
        node_in_hand.moves.retain(|chosen| chosen.is_link);
        (node_in_hand.stage, node_in_hand.is_exhaustive) = (Stage::Choosing, choices.is_exhaustive);
        choices.steps.into_iter().try_for_each(|step| self.add_step(node, step))
    }

    /// Gives a node the moves that are within reach at this depth, the cheapest first.
    fn expand(&mut self, node: usize, depth: usize) -> Result<(), Refusal> {
        if self.nodes[node].stage == Stage::New && self.close_by_productions(node)? {
            self.nodes[node].stage = Stage::Passing;
        } else if self.nodes[node].stage == Stage::New {
            let forced = self.description.forced(self.terms, &self.nodes[node].sequent)?;
            self.nodes[node].stage = if forced.is_some() { Stage::Forced } else { Stage::Waiting };
            self.nodes[node].is_exhaustive = forced.is_some();
            forced.into_iter().try_for_each(|step| self.add_step(node, step))?;
        }
        if self.nodes[node].stage == Stage::Waiting && depth > 0 {
            self.widen(node)?;
        }
        if matches!(self.nodes[node].stage, Stage::Waiting | Stage::Choosing) {
            self.add_links(node, depth)?;
            self.nodes[node].moves.sort_by_key(|chosen| chosen.cost);
        }
        Ok(())
    }

    /// Whether every branch from this node can be closed within `depth`, if any cycle will do.
    fn visit(&mut self, node: usize, depth: usize) -> Result<bool, Refusal> {
        let Node { status, is_on_branch, visit, .. } = self.nodes[node];
        let is_remembered = visit.depth >= depth || (visit.is_closed && !self.is_thorough);
        if status != Status::Open || is_on_branch {
            return Ok(!matches!(status, Status::Lost(_)));
        } else if visit.round == self.round && is_remembered {
            return Ok(visit.is_closed);
        } else if self.branch.len() >= BRANCH {
            self.is_cut_off = true;
            return Ok(false);
        }
        self.budget.check()?;
        self.expand(node, depth)?;
        self.nodes[node].is_on_branch = true;
        let mut is_closed = false;
        for place in 0..self.nodes[node].moves.len() {
            is_closed |= self.try_move(node, place, depth)?;
            if self.nodes[node].status != Status::Open || (is_closed && !self.is_thorough) {
                break;
            }
        }
        self.is_cut_off |= self.nodes[node].stage == Stage::Waiting;
        self.nodes[node].is_on_branch = false;
        self.nodes[node].visit = Visit { round: self.round, depth, is_closed };
        self.lose_if_no_move_is_left(node);
        Ok(is_closed && !matches!(self.nodes[node].status, Status::Lost(_)))
    }

    fn try_move(&mut self, node: usize, place: usize, depth: usize) -> Result<bool, Refusal> {
        let Some(depth) = depth.checked_sub(self.nodes[node].moves[place].cost) else {
            self.is_cut_off = true;
            return Ok(false);
        };
        let mut is_closed = true;
        for number in 0..self.nodes[node].moves[place].premises.len() {
            if self.lost_premise(&self.nodes[node].moves[place]).is_some() {
                break;
            }
            let (premise, map) = self.nodes[node].moves[place].premises[number].clone();
            self.branch.push(Ancestor { node, map });
            // After a premise that stays open, the others can only show that the move is lost.
            is_closed &= self.visit(premise, if is_closed { depth } else { depth / 2 })?;
            self.branch.pop();
        }
        let chosen = &self.nodes[node].moves[place];
        if let Some(world) = self.lost_premise(chosen) {
            if chosen.is_invertible {
                self.lose(World { node, comes_to: Some(world), replies: Vec::new() });
            }
            return Ok(false);
        } else if chosen
            .premises
            .iter()
            .all(|&(it, _)| matches!(self.nodes[it].status, Status::Won(_)))
        {
            self.nodes[node].status = Status::Won(place);
        }
        Ok(is_closed)
    }

    /// The world in which Refuter wins a premise of a move.
    fn lost_premise(&self, chosen: &Move) -> Option<usize> {
        chosen.premises.iter().find_map(|&(premise, _)| match self.nodes[premise].status {
            Status::Lost(world) => Some(world),
            _ => None,
        })
    }

    fn lose_if_no_move_is_left(&mut self, node: usize) {
        let Node { status: Status::Open, is_exhaustive: true, moves, .. } = &self.nodes[node]
        else {
            return;
        };
        let moves = moves.iter().filter(|chosen| !chosen.is_link);
        if moves.clone().all(|chosen| self.lost_premise(chosen).is_some()) {
            let replies = moves
                .filter_map(|it| Some((it.rules.join(", "), self.lost_premise(it)?)))
                .collect();
            self.lose(World { node, comes_to: None, replies });
        }
    }

    fn lose(&mut self, world: World) {
        if self.nodes[world.node].status == Status::Open {
            self.nodes[world.node].status = Status::Lost(self.worlds.len());
        }
        self.worlds.push(world);
    }
}
