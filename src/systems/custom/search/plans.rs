//! What the search has won: derivations, each with the formulas that it needs.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::branch::{Branch, Facts};
use super::closure::{Arc, Closure, Item, Kind, WHOLE};
use super::derive::{Exit, Step, derive};
use crate::base::{Budget, Refusal};
use crate::proof::Inference;
use crate::systems::custom::description::Description;
use crate::systems::custom::inference::Sequent;
use crate::systems::custom::terms::Terms;
use crate::tactics::prover::defect;
use crate::tactics::prover::outline::{Application, Outline};

#[derive(Default)]
pub(super) struct Plan {
    /// In order. It proves every sequent that holds these.
    pub(super) needed: Vec<Item>,
    step: usize,
}

/// A state of Prover's strategy, which is to become a plan.
pub(super) struct State<'s> {
    pub(super) sequent: &'s [Item],
    pub(super) moves: Vec<PlannedMove>,
}

/// Her answer to one outcome.
pub(super) struct PlannedMove {
    pub(super) exit: Exit,
    /// The items of the outcome, in order.
    pub(super) items: Vec<Item>,
    /// The traces that she relies on.
    pub(super) traces: Facts,
}

#[derive(Default)]
pub(super) struct Plans {
    pub(super) all: Vec<Plan>,
    steps: Vec<Step>,
    /// The finished plans, each under the last item that it needs.
    lemmas: FxHashMap<Item, Vec<u32>>,
}

impl Plans {
    pub(super) fn bytes(&self) -> usize {
        64 * self.steps.len() + 200 * self.all.len()
    }

    /// The earliest finished plan that needs only some of these items, which are in order.
    pub(super) fn lemma_within(&self, items: &[Item]) -> Option<u32> {
        let fits = |&&plan: &&u32| {
            self.all[plan as usize].needed.iter().all(|item| items.binary_search(item).is_ok())
        };
        items.iter().filter_map(|item| self.lemmas.get(item)?.iter().find(fits)).min().copied()
    }

    /// A way out of a branch on which no rule is left, by finished plans alone.
    pub(super) fn exit(&self, branch: &Branch<'_>) -> Option<(Facts, Exit)> {
        if self.lemmas.is_empty() {
            return None;
        }
        let (closure, has) = (branch.closure, |item| branch.has(item));
        let by = |instance: Option<u32>| {
            let premises = premises(branch, instance);
            let plans =
                premises.iter().map(|premise| self.lemma_within(premise)).collect::<Option<_>>()?;
            Some(Exit { instance, plans })
        };
        let exit = [None]
            .into_iter()
            .chain(branch.applicable(Kind::Choice).map(|it| Some(it.0)))
            .find_map(by)?;
        Some((self.sources(closure, &exit, has), exit))
    }

    /// The items that an exit needs, among those that a branch `has`.
    fn sources(&self, closure: &Closure, exit: &Exit, has: impl Fn(Item) -> bool) -> Facts {
        let needed = |plan: &u32| &self.all[*plan as usize].needed;
        let mut items: Vec<Item> = Vec::new();
        match exit.instance.map(|at| &closure.instances[at as usize]) {
            None => items.extend(exit.plans.iter().flat_map(needed)),
            Some(ground) => {
                items.extend(&ground.principal);
                for (premise, needed) in ground.premises.iter().zip(exit.plans.iter().map(needed)) {
                    let mut missing: BTreeSet<Item> = needed.iter().copied().collect();
                    let arcs =
                        premise.iter().filter(|arc| has(arc.needs) && missing.remove(&arc.to));
                    items.extend(arcs.map(|arc| arc.needs));
                }
            }
        }
        items.into_iter().map(|item| ((item, None), Default::default())).collect()
    }

    /// Makes a plan of each state. Their exits number the new plans from `self.all.len()` on. A plan
    /// is derived again whenever one that it leads to turns out to need more.
    pub(super) fn add(
        &mut self,
        branch: &mut Branch<'_>,
        states: &[State<'_>],
        (budget, bytes): (&Budget, usize),
    ) -> Result<(), Refusal> {
        let first = self.all.len();
        self.all.resize_with(first + states.len(), Plan::default);
        let mut users = vec![Vec::new(); states.len()];
        for (user, state) in states.iter().enumerate() {
            let used = state.moves.iter().flat_map(|planned| &planned.exit.plans);
            used.filter_map(|&plan| (plan as usize).checked_sub(first))
                .for_each(|used| users[used].push(user));
        }
        let mut stale: BTreeSet<usize> = (0..states.len()).collect();
        while let Some(at) = stale.pop_last() {
            let exit = |planned: &PlannedMove| {
                let has = |item| planned.items.binary_search(&item).is_ok();
                (
                    [self.sources(branch.closure, &planned.exit, has), planned.traces.clone()]
                        .concat(),
                    planned.exit.clone(),
                )
            };
            let State { sequent, moves } = &states[at];
            let exits = moves.iter().map(exit).collect();
            let roots: BTreeSet<Item> =
                moves.iter().flat_map(|it| &it.traces).filter_map(|fact| fact.0.1).collect();
            branch.start(sequent, |item| roots.contains(&item));
            let mut steps = std::mem::take(&mut self.steps);
            let derived =
                derive(branch, &mut steps, exits, (budget, bytes), |branch| self.exit(branch))?;
            let derived = derived.ok_or_else(|| defect("a plan has a gap"))?;
            self.steps = steps;
            let plan = &mut self.all[first + at];
            let needed = BTreeSet::from_iter(
                derived.needs.iter().map(|need| need.0).chain(plan.needed.iter().copied()),
            );
            if needed.iter().filter(|&&item| item != WHOLE).count() > plan.needed.len() {
                stale.extend(&users[at]);
            }
            *plan = Plan {
                needed: needed.into_iter().filter(|&item| item != WHOLE).collect(),
                step: derived.step,
            };
        }
        for (number, plan) in self.all.iter().enumerate().skip(first) {
            self.lemmas
                .entry(plan.needed.last().copied().unwrap_or(WHOLE))
                .or_default()
                .push(number as u32);
        }
        Ok(())
    }

    /// The proof of `goal` by `plan`. Each plan begins by dropping what it does not need.
    pub(super) fn outline(
        &self,
        (description, terms, closure): (&Description, &mut Terms, &Closure),
        goal: &Sequent,
        plan: u32,
        budget: &Budget,
    ) -> Result<Outline<Sequent>, Refusal> {
        let mut met = IndexSet::<_, FxBuildHasher>::from_iter([(Place::Plan(plan), goal.clone())]);
        let (mut nodes, mut bytes) = (Vec::new(), 0);
        while let Some((place, sequent)) = met.get_index(nodes.len()).cloned() {
            bytes += 300 + size_of_val(&*sequent.0);
            budget.check_holding(bytes)?;
            let (inference, places) = self.rule((description, terms, closure), place, &sequent)?;
            let premises = places.into_iter().zip(inference.premises);
            let premises = premises.map(|(place, (sequent, _))| {
                met.insert_full((self.settle(place, &sequent), sequent)).0
            });
            nodes.push(Application {
                sequent,
                rules: [inference.rule].into_iter().collect(),
                premises: premises.collect(),
            });
        }
        Ok(Outline::new(nodes))
    }

    /// Passes what takes no rule: a plan that drops nothing, and an exit without a rule.
    fn settle(&self, mut place: Place, sequent: &Sequent) -> Place {
        for _ in 0..=2 * self.all.len() {
            place = match place {
                Place::Plan(plan) if self.all[plan as usize].needed.len() == sequent.0.len() => {
                    Place::Step(self.all[plan as usize].step)
                }
                Place::Step(step) => match &self.steps[step] {
                    Step::Exit(Exit { instance: None, plans }) => Place::Plan(plans[0]),
                    _ => break,
                },
                Place::Plan(_) => break,
            };
        }
        place
    }

    /// The next rule at a place, and the place of each premise.
    fn rule(
        &self,
        (description, terms, closure): (&Description, &mut Terms, &Closure),
        place: Place,
        sequent: &Sequent,
    ) -> Result<(Inference<Sequent>, SmallVec<[Place; 2]>), Refusal> {
        let (place, formulas) = (self.settle(place, sequent), sequent.formulas());
        let position = |&item: &Item| {
            closure
                .formula(item)
                .and_then(|it| formulas.get_index_of(&it))
                .ok_or_else(|| defect("a step lacks a formula"))
        };
        let (instance, keep, places) = match place {
            Place::Plan(plan) => {
                let kept: BTreeSet<usize> = self.all[plan as usize]
                    .needed
                    .iter()
                    .map(position)
                    .collect::<Result<_, _>>()?;
                let dropped: Vec<usize> =
                    (0..formulas.len()).filter(|at| !kept.contains(at)).collect();
                return Ok((
                    description.weaken(terms, sequent, &dropped)?,
                    [place].into_iter().collect(),
                ));
            }
            Place::Step(step) => match &self.steps[step] {
                Step::Local { instance, keep, premises } => {
                    (*instance, *keep, premises.iter().map(|&it| Place::Step(it)).collect())
                }
                Step::Exit(Exit { instance, plans }) => {
                    let instance = instance.ok_or_else(|| defect("a cycle has no rule"))?;
                    (
                        instance,
                        closure.instances[instance as usize].keeps,
                        plans.iter().map(|&it| Place::Plan(it)).collect(),
                    )
                }
            },
        };
        let ground = &closure.instances[instance as usize];
        let mut instance = ground.instance.clone();
        instance.principal = ground.principal.iter().map(position).collect::<Result<_, _>>()?;
        let mut steps = description.weaken_and_apply(
            terms,
            &description.rules[ground.rule],
            &instance,
            sequent,
            keep,
        )?;
        let places = if steps.len() > 1 { [place].into_iter().collect() } else { places };
        Ok((steps.swap_remove(0), places))
    }
}

/// Where a node of the proof is among the plans.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Plan(u32),
    Step(usize),
}

/// The premises of a choice on a branch, or without one the branch itself. Each is in order.
pub(super) fn premises(branch: &Branch<'_>, instance: Option<u32>) -> SmallVec<[Vec<Item>; 1]> {
    let mut premises: SmallVec<[Vec<Item>; 1]> =
        match instance.map(|at| &branch.closure.instances[at as usize]) {
            None => [branch.items().to_vec()].into(),
            Some(ground) => {
                let premise = |arcs: &Vec<Arc>| {
                    arcs.iter().filter(|arc| branch.has(arc.needs)).map(|arc| arc.to).collect()
                };
                ground.premises.iter().map(premise).collect()
            }
        };
    for premise in &mut premises {
        premise.sort_unstable();
        premise.dedup();
    }
    premises
}
