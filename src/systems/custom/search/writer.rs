//! From the steps of Prover's plans to rules on whole sequents.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::closure::{Closure, Ground, Item, Kind, WHOLE};
use super::derive::{Derivations, Step};
use super::plans::{Exit, Plans};
use crate::base::Refusal;
use crate::proof::Inference;
use crate::syntax::positions;
use crate::systems::custom::description::Description;
use crate::systems::custom::inference::Sequent;
use crate::systems::custom::instance::Formula;
use crate::systems::custom::rule::Part;
use crate::systems::custom::terms::Terms;
use crate::tactics::game::expand::Room;
use crate::tactics::prover::defect;
use crate::tactics::prover::outline::Application;

/// A sequent with more formulas is cut down on the way, so that the kernel has less to check.
const WIDE: usize = 10;

/// Where a node of the proof is among the plans.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Plan(u32),
    Step(usize),
}

/// A rule as it is typed, and its premises.
pub(super) struct Applied {
    pub(super) rule: String,
    pub(super) premises: SmallVec<[Sequent; 2]>,
}

impl From<Inference<Sequent>> for Applied {
    fn from(Inference { rule, premises, .. }: Inference<Sequent>) -> Self {
        Self { rule, premises: premises.into_iter().map(|premise| premise.0).collect() }
    }
}

impl Applied {
    /// The weakening to the formulas that `stay`.
    pub(super) fn weakening(sequent: &Sequent, stays: impl Fn(&Formula) -> bool) -> Self {
        let (kept, dropped): (Vec<usize>, Vec<usize>) =
            (0..sequent.0.len()).partition(|&at| stays(&sequent.0[at]));
        let premise = Sequent(kept.into_iter().map(|at| sequent.0[at]).collect());
        Self { rule: format!("wk{}", positions(&dropped)), premises: smallvec![premise] }
    }
}

pub(super) struct Writer<'a> {
    description: &'a Description,
    terms: &'a mut Terms,
    closure: &'a Closure,
    plans: &'a Plans,
    room: Room<'a>,
    derivations: Derivations<'a>,
    /// The first step of each plan that has been derived.
    firsts: FxHashMap<u32, usize>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        (description, terms, closure): (&'a Description, &'a mut Terms, &'a Closure),
        plans: &'a Plans,
        room: Room<'a>,
    ) -> Self {
        let (derivations, firsts) = (Derivations::new(closure, plans), FxHashMap::default());
        Self { description, terms, closure, plans, room, derivations, firsts }
    }

    /// The nodes of the proof of `goal` by `plan`. Each plan begins by dropping what it does not need.
    pub(super) fn proof(
        mut self,
        goal: &Sequent,
        plan: u32,
    ) -> Result<Vec<Application<Sequent>>, Refusal> {
        let first = (self.settle(Place::Plan(plan), goal)?, goal.clone());
        let (mut met, mut nodes) = (IndexSet::<_, FxBuildHasher>::from_iter([first]), Vec::new());
        while let Some((place, sequent)) = met.get_index(nodes.len()).cloned() {
            self.room.held += 300 + size_of_val(&*sequent.0);
            self.room.check(self.derivations.bytes)?;
            let (applied, places) = self.rule(place, &sequent)?;
            let mut premises = SmallVec::new();
            for (place, premise) in places.into_iter().zip(applied.premises) {
                premises.push(met.insert_full((self.settle(place, &premise)?, premise)).0);
            }
            nodes.push(Application { sequent, rules: smallvec![applied.rule], premises });
        }
        Ok(nodes)
    }

    /// Passes what takes no rule: a plan that drops nothing, and an exit without a rule.
    fn settle(&mut self, mut place: Place, sequent: &Sequent) -> Result<Place, Refusal> {
        loop {
            place = match place {
                Place::Plan(plan)
                    if self.plans.all[plan as usize].needed.len() == sequent.0.len() =>
                {
                    Place::Step(self.first_step(plan)?)
                }
                Place::Step(step) => match &self.derivations.steps[step] {
                    Step::Exit(Exit { instance: None, plans }) => Place::Plan(plans[0]),
                    _ => return Ok(place),
                },
                Place::Plan(_) => return Ok(place),
            };
        }
    }

    fn first_step(&mut self, plan: u32) -> Result<usize, Refusal> {
        if let Some(&step) = self.firsts.get(&plan) {
            return Ok(step);
        }
        let step = self.derivations.derive(plan, self.room)?;
        self.firsts.insert(plan, step);
        Ok(step)
    }

    /// The next rule at a place, and the place of each premise.
    fn rule(
        &mut self,
        place: Place,
        sequent: &Sequent,
    ) -> Result<(Applied, SmallVec<[Place; 2]>), Refusal> {
        let closure = self.closure;
        let step = match place {
            Place::Plan(plan) => {
                let needed = &self.plans.all[plan as usize].needed;
                return Ok((self.only(needed, sequent)?, smallvec![place]));
            }
            Place::Step(step) => &self.derivations.steps[step],
        };
        let (instance, keep, places) = match step {
            Step::Local { known: Some(known), .. } if self.is_worth_cutting(*known, sequent) => {
                let needed = &self.derivations.known[*known as usize].items;
                return Ok((self.only(needed, sequent)?, smallvec![place]));
            }
            Step::Local { instance, keep, premises, .. } => {
                (*instance, *keep, premises.iter().map(|&it| Place::Step(it)).collect())
            }
            Step::Exit(Exit { instance, plans }) => {
                let instance = instance.ok_or_else(|| defect("a cycle has no rule"))?;
                let keeps = closure.instances[instance as usize].keeps;
                (instance, keeps, plans.iter().map(|&it| Place::Plan(it)).collect())
            }
        };
        let ground = &closure.instances[instance as usize];
        let position = |&item: &Item| {
            let formula = closure.formula(item);
            let found = sequent.0.iter().position(|&it| Some(it) == formula);
            found.ok_or_else(|| defect("a step lacks a formula"))
        };
        let mut instance = ground.instance.clone();
        instance.principal = ground.principal.iter().map(position).collect::<Result<_, _>>()?;
        if let Some(applied) = self.quickly(ground, &instance.principal, keep, sequent) {
            return Ok((applied, places));
        }
        let rule = &self.description.rules[ground.rule];
        let mut steps =
            self.description.weaken_and_apply(self.terms, rule, &instance, sequent, keep)?;
        let places = if steps.len() > 1 { smallvec![place] } else { places };
        Ok((steps.swap_remove(0).into(), places))
    }

    /// Whether to drop what a derivation does not need. Only then can several branches share it.
    fn is_worth_cutting(&self, known: u32, sequent: &Sequent) -> bool {
        let (known, width) = (&self.derivations.known[known as usize], sequent.0.len());
        let needless = width.saturating_sub(known.items.iter().filter(|&&it| it != WHOLE).count());
        width > WIDE && needless > if known.is_shared { 0 } else { width / 4 }
    }

    fn only(&self, needed: &[Item], sequent: &Sequent) -> Result<Applied, Refusal> {
        let applied = Applied::weakening(sequent, |formula| {
            let place = self.closure.formulas.get_index_of(formula);
            place.is_some_and(|place| needed.binary_search(&(place as Item + 1)).is_ok())
        });
        match applied.premises[0].0.len() == needed.iter().filter(|&&it| it != WHOLE).count() {
            true => Ok(applied),
            false => Err(defect("a derivation lacks a formula")),
        }
    }

    /// An axiom or a local rule, if the closure tells its premises and its spelling. That spares
    /// matching every side formula, which the kernel will do anyway.
    fn quickly(
        &self,
        ground: &Ground,
        principal: &[usize],
        keep: bool,
        sequent: &Sequent,
    ) -> Option<Applied> {
        let rule = &self.description.rules[ground.rule];
        let contexts = || rule.conclusion.iter().filter(|part| part.context.is_some());
        let has_place = |it: &Formula| contexts().any(|part| part.side == it.side);
        let premises = 0..ground.premises.len();
        let repeats = premises
            .clone()
            .flat_map(|it| ground.brings(it))
            .any(|it| ground.principal.contains(&it));
        let is_plain = ground.kind != Kind::Choice
            && self.closure.is_whole
            && rule.asks.is_empty()
            && contexts().all(Part::is_bare)
            && [sequent.0.first()?, sequent.0.last()?].into_iter().all(has_place)
            && !(keep && repeats);
        let premise = |number: usize| {
            let sides =
                sequent.0.iter().enumerate().filter(|(at, _)| keep || !principal.contains(at));
            let mut formulas: Vec<Formula> = sides.map(|side| *side.1).collect();
            for new in ground.brings(number).filter_map(|item| self.closure.formula(item)) {
                let order = |it: &Formula| {
                    it.side.cmp(&new.side).then_with(|| self.terms.compare(it.term, new.term))
                };
                if let Err(at) = formulas.binary_search_by(order) {
                    formulas.insert(at, new);
                }
            }
            Sequent(formulas.into())
        };
        is_plain.then(|| Applied {
            rule: format!(
                "{}{}{}",
                rule.word,
                positions(principal),
                if keep { " keep" } else { "" }
            ),
            premises: premises.map(premise).collect(),
        })
    }
}
