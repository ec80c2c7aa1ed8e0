//! A model checker. It knows nothing of sequents, boards or the search.
//!
//! It plays the evaluation game on pairs of a state and a formula. The solver's word is not taken for
//! it: Refuter's strategy is followed to every end, and searched for a cycle that he would lose.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::table::priorities;
use crate::base::{Budget, Stop};
use crate::systems::mu::{Action, Closure, Formula, Shape};
use crate::tactics::game::Priority;
use crate::tactics::game::layers::{Link, good_layers};
use crate::tactics::game::parity::{Game, Player, Solution};
use crate::tactics::prover::model::Point;

/// A state of a model for one closure. Each arc has an action.
pub(super) type State = Point<Action>;

/// The solved game on the pairs that the goal leads to.
pub(super) struct Evaluation {
    pairs: IndexSet<(u32, Formula), FxBuildHasher>,
    vertices: Vec<Vertex>,
    solution: Solution,
}

impl Evaluation {
    /// Refuter's move at a pair that is his, if the formula is false there.
    pub(super) fn answer(&self, state: usize, formula: Formula) -> Option<(usize, Formula)> {
        let vertex = self.pairs.get_index_of(&(state as u32, formula))?;
        let (state, part) = self.pairs[self.solution.choice[vertex] as usize];
        (self.solution.winner[vertex] == Player::Refuter).then_some((state as usize, part))
    }
}

pub(super) struct Checker<'a> {
    closure: &'a Closure,
    goal: &'a [Formula],
    priorities: Vec<Priority>,
    budget: &'a Budget,
    /// Pairs visited so far.
    pub(super) work: usize,
}

/// Who moves at a pair, its priority, and whether that player can.
type Vertex = (Player, Priority, bool);

impl<'a> Checker<'a> {
    pub(super) fn new(closure: &'a Closure, goal: &'a [Formula], budget: &'a Budget) -> Self {
        Self { closure, goal, priorities: priorities(closure), budget, work: 0 }
    }

    /// Whether every formula of the goal is false at state 0.
    pub(super) fn is_falsified(&mut self, states: &[State]) -> Result<bool, Stop> {
        let Evaluation { vertices, solution, .. } = self.evaluate(states)?;
        let is_claimed =
            solution.winner[..self.goal.len()].iter().all(|&winner| winner == Player::Refuter);
        Ok(is_claimed && refuter_wins(&vertices, &solution, self.goal.len(), self.budget)?)
    }

    pub(super) fn evaluate(&mut self, states: &[State]) -> Result<Evaluation, Stop> {
        let mut pairs: IndexSet<(u32, Formula), FxBuildHasher> =
            self.goal.iter().map(|&f| (0, f)).collect();
        let (mut game, mut vertices) = (Game::default(), Vec::new());
        while let Some(&(state, formula)) = pairs.get_index(vertices.len()) {
            if vertices.len().is_multiple_of(4096) {
                self.budget.check_holding(game.bytes() + 40 * pairs.len())?;
            }
            let (shape, State { holding, next }) =
                (self.closure.shape(formula), &states[state as usize]);
            // Who cannot move loses, so a true atom is Refuter's.
            let is_refuters = match shape {
                Shape::Constant(value) => value,
                Shape::Literal(name, positive) => {
                    holding.iter().any(|p| p == self.closure.name(name)) == positive
                }
                Shape::And(..) | Shape::Box(..) => true,
                Shape::Or(..) | Shape::Diamond(..) | Shape::Fix(..) => false,
            };
            let owner = if is_refuters { Player::Refuter } else { Player::Prover };
            let priority = if let Shape::Fix(variable, _) = shape {
                self.priorities[variable.index()]
            } else {
                0
            };
            let (vertex, mut can_move) = (game.add_vertex(owner, [priority]), false);
            let mut go = |state: u32, part: Formula| {
                game.add_move(vertex, pairs.insert_full((state, part)).0 as u32);
                can_move = true;
            };
            match shape {
                Shape::Box(action, body) | Shape::Diamond(action, body) => {
                    let arcs = next.iter().filter(|arc| arc.0 == action);
                    arcs.for_each(|&(_, next)| go(next as u32, body))
                }
                _ => shape.parts().for_each(|part| go(state, part)),
            }
            vertices.push((owner, priority, can_move));
        }
        let solution = game.solve(self.budget)?;
        self.work += vertices.len() + states.len() + solution.work / 16;
        Ok(Evaluation { pairs, vertices, solution })
    }
}

/// Whether Refuter wins every play from the first `starts` vertices by the solution's choices.
fn refuter_wins(
    vertices: &[Vertex],
    solution: &Solution,
    starts: usize,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut is_met: Vec<bool> = (0..vertices.len()).map(|vertex| vertex < starts).collect();
    let mut stack: Vec<usize> = (0..starts).collect();
    let mut links = Vec::new();
    while let Some(from) = stack.pop() {
        let (owner, priority, can_move) = vertices[from];
        let before = links.len();
        for &(to, ()) in solution.moves.leaving(from).iter().filter(|_| can_move) {
            if owner == Player::Prover || to == solution.choice[from] {
                links.push(Link { from: from as u32, to, priority, tag: 0 });
                stack.extend(
                    (!std::mem::replace(&mut is_met[to as usize], true)).then_some(to as usize),
                );
            }
        }
        if owner == Player::Refuter && links.len() == before {
            return Ok(false);
        }
    }
    Ok(good_layers(vertices.len(), &links, |_| budget.check())?.is_empty())
}
