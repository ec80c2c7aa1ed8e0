//! What the search has won: Prover's plans, each with the formulas that it needs.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::closure::{Closure, Item};
use super::outcome::Thread;
use crate::tactics::game::lemmas::Lemmas;

/// A state of a winning strategy for Prover. However Refuter answers the local rules, she has an
/// axiom, an older lemma, or one of `moves`.
pub(super) struct Plan {
    /// In order. It proves every sequent that holds these.
    pub(super) needed: Vec<Item>,
    /// The plans below this number were complete when this one was made.
    pub(super) older: u32,
    pub(super) moves: Vec<PlannedMove>,
}

/// Her answer to the branches that reach some items, by some threads that she relies on.
pub(super) struct PlannedMove {
    pub(super) exit: Exit,
    pub(super) items: Vec<Item>,
    pub(super) threads: Vec<Thread>,
}

/// How a branch goes on where the local rules end.
#[derive(Clone)]
pub(super) struct Exit {
    /// Prover's choice, or else none: the sequent has a plan as it is.
    pub(super) instance: Option<u32>,
    /// The plan for each premise.
    pub(super) plans: SmallVec<[u32; 1]>,
}

#[derive(Default)]
pub(super) struct Plans {
    pub(super) all: Vec<Plan>,
    pub(super) lemmas: Lemmas<Item>,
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
        let size = |it: &PlannedMove| 100 + size_of_val(&*it.items) + size_of_val(&*it.threads);
        self.bytes += 100 + size_of_val(&*plan.needed) + plan.moves.iter().map(size).sum::<usize>();
        self.lemmas.insert(&plan.needed, self.count());
        self.all.push(plan);
    }

    /// The exit by `instance`, if a plan below `older` wins each of its premises.
    pub(super) fn by_lemmas(
        &self,
        instance: Option<u32>,
        premises: &[Vec<Item>],
        older: u32,
    ) -> Option<Exit> {
        let plans = premises.iter().map(|premise| self.lemmas.within(premise, older));
        Some(Exit { instance, plans: plans.collect::<Option<_>>()? })
    }

    /// The items that an exit needs, among those that a branch `has`.
    pub(super) fn sources(
        &self,
        closure: &Closure,
        exit: &Exit,
        has: impl Fn(Item) -> bool,
    ) -> Vec<Item> {
        let needed = exit.plans.iter().map(|&plan| &self.all[plan as usize].needed);
        let Some(ground) = exit.instance.map(|at| &closure.instances[at as usize]) else {
            return needed.flatten().copied().collect();
        };
        let mut items = ground.principal.to_vec();
        for (premise, needed) in ground.premises.iter().zip(needed) {
            let mut missing: BTreeSet<Item> = needed.iter().copied().collect();
            let arcs = premise.iter().filter(|arc| has(arc.needs) && missing.remove(&arc.to));
            items.extend(arcs.map(|arc| arc.needs));
        }
        items
    }
}
