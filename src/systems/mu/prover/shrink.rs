//! From Refuter's strategy to a small counter-model that the model checker has confirmed.

use super::check::{Checker, State};
use super::expand::Expander;
use super::table::Table;
use crate::base::{Budget, Refusal, Stop};
use crate::systems::mu::{Closure, Formula};
use crate::tactics::game::search::{Reply, World};
use crate::tactics::prover::model::{Model, merge_bisimilar, reachable, redirect};

/// How many pairs the model checker may visit in trying out smaller models.
const TRIALS: usize = 150_000;

/// The worlds that `root` leads to.
pub(super) fn states(table: &Table, worlds: &[World<Expander>], root: u32) -> Vec<State> {
    reachable(root as usize, |world| {
        let World { answer: holding, replies, .. } = &worlds[world];
        let mut holding: Vec<String> =
            holding.iter().map(|&name| table.closure.name(name).to_owned()).collect();
        holding.sort_unstable();
        let arc = |reply: &Reply<Formula>| (table.action(reply.choice), reply.world as usize);
        State { holding, next: replies.iter().map(arc).collect() }
    })
}

pub(super) fn counter_model(
    closure: &Closure,
    goal: &[Formula],
    states: Vec<State>,
    budget: &Budget,
) -> Result<Model, Refusal> {
    let mut shrinker = Shrinker {
        allowance: TRIALS,
        states: merge_bisimilar(states),
        checker: Checker::new(closure, goal, budget),
    };
    if !shrinker.checker.is_falsified(&shrinker.states)? {
        return Err(super::defect("the model checker rejects the counter-model"));
    }
    // The verdict stands even if the time runs out now.
    _ = shrinker.shrink();
    Model::of(shrinker.states, |action| action.name().map(|name| closure.name(name)))
}

struct Shrinker<'a> {
    states: Vec<State>,
    checker: Checker<'a>,
    allowance: usize,
}

impl Shrinker<'_> {
    fn has_time(&self) -> bool {
        self.checker.work < self.allowance
    }

    /// Takes the model if it falsifies the goal too.
    fn adopt(&mut self, states: Vec<State>) -> Result<bool, Stop> {
        let is_good = self.checker.is_falsified(&states)?;
        if is_good {
            // Trials go on for longer while they save states.
            if states.len() < self.states.len() {
                self.allowance = (self.checker.work + TRIALS).min(10 * TRIALS);
            }
            self.states = states;
        }
        Ok(is_good)
    }

    fn shrink(&mut self) -> Result<(), Stop> {
        while self.has_time() {
            let before = self.states.clone();
            self.drop_items(|state| state.next.len(), |state, at| _ = state.next.remove(at))?;
            self.merge_states()?;
            self.drop_items(|state| state.holding.len(), |state, at| _ = state.holding.remove(at))?;
            if self.states == before {
                break;
            }
        }
        Ok(())
    }

    /// Tries the model without each arc, or each true proposition.
    fn drop_items(
        &mut self,
        count: fn(&State) -> usize,
        remove: fn(&mut State, usize),
    ) -> Result<(), Stop> {
        let (mut state, mut item) = (0, 0);
        while state < self.states.len() && self.has_time() {
            if item >= count(&self.states[state]) {
                (state, item) = (state + 1, 0);
                continue;
            }
            let mut states = self.states.clone();
            remove(&mut states[state], item);
            item += usize::from(!self.adopt(redirect(&states, |same| same))?);
        }
        Ok(())
    }

    /// Tries one state in the place of two: either of them, or one with all that both have.
    fn merge_states(&mut self) -> Result<(), Stop> {
        let (mut early, mut late) = (0, 1);
        while late < self.states.len() && self.has_time() {
            let [one, other] = [early, late].map(|state| self.states[state].clone());
            let mut both = State {
                holding: [&one.holding[..], &other.holding].concat(),
                next: [&one.next[..], &other.next].concat(),
            };
            both.holding.sort_unstable();
            both.holding.dedup();
            let mut is_merged = false;
            for merged in [one, other, both] {
                let mut states = self.states.clone();
                states[early] = merged;
                is_merged = self
                    .adopt(redirect(&states, |state| if state == late { early } else { state }))?;
                if is_merged {
                    break;
                }
            }
            (early, late) = match is_merged {
                true => (0, late),
                false if early + 1 < late => (early + 1, late),
                false => (0, late + 1),
            };
        }
        Ok(())
    }
}
