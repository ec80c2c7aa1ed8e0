//! Refuter's strategy, as it is shown.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Search;
use crate::systems::custom::print::Style;
use crate::tactics::prover::Refutation;
use crate::tactics::prover::refutation::{Choice, Position, Strategy};

/// The positions that are drawn, and the bytes of a formula in one.
const POSITIONS: usize = 501;
const DRAWN: usize = 2_000;

/// A state of the strategy.
pub(super) struct World {
    pub(super) node: usize,
    /// The world that a rule which loses nothing leads to. Prover then has no other choice worth trying.
    pub(super) comes_to: Option<usize>,
    /// Else each of her rules, and the world in which Refuter goes on.
    pub(super) replies: Vec<(String, usize)>,
}

struct Drawn(Vec<Position>);

impl Strategy for Drawn {
    fn positions(&self, most: usize) -> Vec<Position> {
        self.0.iter().take(most).cloned().collect()
    }
}

impl Search<'_> {
    pub(super) fn refutation(&self, first: usize) -> Refutation {
        let draw = |world: &World| {
            let formulas = self.nodes[world.node].sequent.0.iter();
            self.description
                .join(formulas.map(|it| (it.side, self.terms.draw(it.term, DRAWN))), Style::Drawn)
        };
        let (mut met, mut positions) =
            (IndexSet::<usize, FxBuildHasher>::from_iter([first]), Vec::new());
        while let Some(&next) =
            met.get_index(positions.len()).filter(|_| positions.len() < POSITIONS)
        {
            let world = &self.worlds[next];
            let onward =
                std::iter::successors(Some(world), |world| Some(&self.worlds[world.comes_to?]));
            let end = onward.last().unwrap_or(world);
            let choice = |(rule, to): &(String, usize)| Choice {
                rule: rule.clone(),
                to: met.insert_full(*to).0,
            };
            positions.push(Position {
                sequent: draw(world),
                reached: draw(end),
                choices: end.replies.iter().map(choice).collect(),
            });
        }
        Refutation::new(Drawn(positions), None)
    }
}
