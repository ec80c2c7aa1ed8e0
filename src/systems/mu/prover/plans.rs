//! What the search has won: Prover's strategies, found again by the sequents that they prove.

use super::outcome::Thread;
use crate::systems::mu::Formula;
use crate::tactics::game::lemmas::Lemmas;

/// A state of a winning strategy for Prover. However Refuter answers the conjunctions of `sequent`,
/// she has an axiom, a cycle without modalities, an older lemma, or one of `moves`.
pub(super) struct Plan {
    pub(super) sequent: Box<[Formula]>,
    /// The plans below this number were complete when this one was made.
    pub(super) older: u32,
    pub(super) moves: Vec<PlannedMove>,
}

/// Mod on `boxed`, to go on with the plan `next`. The good traces run along `threads`.
pub(super) struct PlannedMove {
    pub(super) boxed: Formula,
    pub(super) next: u32,
    pub(super) threads: Box<[Thread]>,
}

#[derive(Default)]
pub(super) struct Plans {
    pub(super) all: Vec<Plan>,
    pub(super) lemmas: Lemmas<Formula>,
    bytes: usize,
}

impl Plans {
    pub(super) fn count(&self) -> u32 {
        self.all.len() as u32
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes + self.lemmas.bytes()
    }

    pub(super) fn push(&mut self, plan: Plan) {
        let moves = plan.moves.iter().map(|planned| 48 + size_of_val(&*planned.threads));
        self.bytes += 100 + size_of_val(&*plan.sequent) + moves.sum::<usize>();
        self.lemmas.insert(&plan.sequent, self.all.len() as u32);
        self.all.push(plan);
    }
}
