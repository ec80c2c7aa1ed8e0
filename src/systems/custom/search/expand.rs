//! A calculus from a file in the game. One SAT solver lists Refuter's branches at every sequent.
//!
//! Fewer items and fewer traces are never worse for him, so only minimal outcomes are listed, and each
//! rules out those that contain it. Each lemma stays in the solver as a clause.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::clauses::{Clauses, Pick, Reach};
use super::closure::{Closure, Item, Kind, WHOLE};
use super::outcome::{Outcome, sorted};
use super::plans::{Exit, Plan, PlannedMove, Plans};
use crate::base::Refusal;
use crate::tactics::game::expand::{
    Expand, Expansion, Found, Living, Planned, Position, Premises, Room, State, Trace,
};
use crate::tactics::game::lemmas::Lemmas;
use crate::tactics::game::sat::{Answer, Core, Literal, Sat};
use crate::trace::Element;

/// The conflicts after which the solver looks at the clock, or gives up on a smaller lemma.
const CONFLICTS: usize = 200;
/// How many formulas a lemma is tried without.
const MINIMISED: usize = 64;
/// Beyond this much work, trying that gets a quarter of all.
const FREE_MINIMISING: usize = 100_000;

enum Solved {
    /// Prover's choices at its end, with their premises.
    Branch(Vec<(u32, Premises<Item>)>),
    Won(Core),
    Undecided,
}

pub(super) struct Expander<'c> {
    closure: &'c Closure,
    clauses: &'c Clauses<'c>,
    pub(super) plans: Plans,
    sat: Sat,
    reach: Reach,
    /// Whether a choice uses each item.
    is_used: Vec<bool>,
    /// Sets of items with which Prover wins, that the solver is yet to keep for good.
    winning: Vec<Vec<Item>>,
    /// A trace must join to α again and again, so a trace value is an item with the join since it
    /// last did: one of these. Over the Booleans and the failure algebra that is always 0.
    joins: Vec<Element>,
    work: usize,
    /// How much of that went into smaller lemmas.
    minimising: usize,
}

impl<'c> Expander<'c> {
    pub(super) fn new(clauses: &'c Clauses<'c>) -> Self {
        let (closure, mut sat) = (clauses.closure, Sat::default());
        sat.reset(clauses.variables, 0, &[]);
        clauses.list(0, |clause| sat.add(clause.iter().copied()));
        let mut is_used = vec![false; closure.item_count()];
        for ground in closure.instances.iter().filter(|ground| ground.kind == Kind::Choice) {
            let members = ground.premises.iter().flatten().map(|arc| &arc.needs);
            members.chain(&ground.principal).for_each(|&item| is_used[item as usize] = true);
        }
        let algebra = &closure.algebra;
        let is_short = |&it: &Element| algebra.is_below_alpha(it) && it != algebra.alpha();
        Self {
            closure,
            clauses,
            plans: Plans::default(),
            sat,
            reach: Reach::new(closure),
            is_used,
            winning: Vec::new(),
            joins: algebra.elements().filter(is_short).collect(),
            work: 0,
            minimising: 0,
        }
    }

    /// Has the solver assume `sequent`, and decide only what that can lead to.
    fn enter(&mut self, sequent: &[Item]) {
        let Self { closure, clauses, sat, reach, .. } = self;
        self.winning.drain(..).for_each(|items| sat.add(not_all(items)));
        sat.enter(sequent);
        reach.follow(closure, sequent, |instance| {
            let free = clauses.free_premise(instance, |item| sat.is_true(item));
            let possible =
                (0..).zip(&clauses.forks[instance as usize]).filter(|(number, premise)| {
                    free.map_or(!sat.is_false(premise.taken), |it| it == *number)
                });
            possible.map(|it| it.0).collect::<SmallVec<[u32; 2]>>()
        });
        let premises = reach
            .entered
            .iter()
            .filter_map(|pick| clauses.forks[pick.instance as usize].get(pick.premise as usize));
        // Refuter would rather end a trace than avoid an item.
        let traced = premises.clone().filter(|it| it.is_traced).map(|it| it.taken);
        let used = reach.items.iter().copied().filter(|&item| self.is_used[item as usize]);
        let unwanted: Vec<u32> = traced.chain(used).collect();
        let own = premises.map(|it| it.taken).filter(|&it| it as usize >= closure.item_count());
        let variables: Vec<u32> = reach.items.iter().copied().chain(own).collect();
        sat.restrict(&variables, &unwanted);
        self.work += variables.len();
    }

    /// Has the solver find a branch that no lemma wins, within some conflicts, and follows it.
    fn solve(&mut self, sequent: &[Item], room: Room<'_>) -> Result<Solved, Refusal> {
        let (closure, clauses) = (self.closure, self.clauses);
        loop {
            room.check(self.bytes())?;
            match self.sat.solve(CONFLICTS) {
                Answer::Refuted(core) => return Ok(Solved::Won(core)),
                Answer::Undecided => return Ok(Solved::Undecided),
                Answer::Satisfied => {}
            }
            let Self { sat, reach, plans, .. } = self;
            let holds = |variable| sat.is_true(variable);
            reach.follow(closure, sequent, |instance| clauses.taken_premise(instance, holds));
            let (known, has) = (self.winning.len(), |item| reach.has(item));
            let (mut choices, mut formulas) = (Vec::new(), 0);
            for &choice in &reach.choices {
                let premises = closure.premises(choice, has);
                formulas += premises.iter().map(Vec::len).sum::<usize>();
                if let Some(exit) = plans.by_lemmas(Some(choice), &premises, u32::MAX) {
                    self.winning.push(plans.sources(closure, &exit, has));
                }
                choices.push((choice, premises));
                if formulas > 10_000 {
                    room.check(formulas * size_of::<Item>())?;
                }
            }
            self.work += reach.items.len() + formulas;
            if self.winning.len() == known {
                return Ok(Solved::Branch(choices));
            }
            self.winning[known..].iter().for_each(|items| sat.add(not_all(items.clone())));
        }
    }

    /// An outcome that no lemma wins, or else the formulas of the sequent that leave none.
    fn next(
        &mut self,
        sequent: &[Item],
        room: Room<'_>,
    ) -> Result<Result<Found<Self>, Core>, Refusal> {
        loop {
            match self.solve(sequent, room)? {
                Solved::Won(core) => return Ok(Err(core)),
                Solved::Undecided => {}
                Solved::Branch(choices) => {
                    let outcome = Outcome::of(self.clauses, sequent, &self.reach);
                    return Ok(Ok(Found { outcome, choices }));
                }
            }
        }
    }

    /// Tries a won sequent without each of its formulas. A core has what the solver happened to use,
    /// and a lemma with a formula too many passes that on to all the lemmas that it helps to prove.
    fn minimise(&mut self, mut needed: Vec<Item>, room: Room<'_>) -> Result<Vec<Item>, Refusal> {
        let before = self.work();
        if self.minimising > FREE_MINIMISING + before / 4 {
            return Ok(needed);
        }
        for item in needed.clone().into_iter().rev().take(MINIMISED) {
            let others = needed.iter().copied().filter(|&other| other != item);
            let rest: Vec<Item> = [WHOLE].into_iter().chain(others).collect();
            if rest.len() == needed.len() && rest.len() > 1 {
                self.enter(&rest);
                let solved = self.solve(&rest, room);
                self.sat.leave();
                if let Solved::Won(core) = solved? {
                    needed = within(&rest, core);
                }
            }
        }
        self.minimising += self.work() - before;
        Ok(needed)
    }

    /// Rules out the outcomes that this one dominates.
    fn exclude(&mut self, outcome: &Outcome) {
        let variables = outcome.items.iter().copied().chain(outcome.reasons(|_| true));
        self.sat.add(not_all(variables.collect()));
        self.work += outcome.items.len() / 8;
    }

    /// As many new branches as there are living ones, since those have to be excluded each time. If
    /// there is neither, the formulas that leave none.
    fn branches(
        &mut self,
        sequent: &[Item],
        living: &impl Living<Outcome>,
        room: Room<'_>,
    ) -> Result<Result<Expansion<Self>, Core>, Refusal> {
        living.after(0).for_each(|outcome| self.exclude(outcome));
        let mut found: SmallVec<[Found<Self>; 1]> = SmallVec::new();
        while found.len() < living.count().max(1) {
            let branch = match self.next(sequent, room)? {
                Ok(branch) => branch,
                Err(core) if living.count() == 0 => return Ok(Err(core)),
                Err(_) => return Ok(Ok(Expansion::Branches { found, is_exhausted: true })),
            };
            self.exclude(&branch.outcome);
            room.check(self.bytes() + found.len() * branch.outcome.bytes())?;
            let dominates = |rival: &Outcome| rival.dominates(&branch.outcome, self.closure);
            // Only parallel traces can make the threads of an excluded outcome for other reasons.
            let is_dominated = self.closure.has_parallel_traces
                && living.after(0).chain(found.iter().map(|it| &it.outcome)).any(dominates);
            if !is_dominated {
                found.push(branch);
            }
        }
        let is_exhausted =
            self.can_cycle(sequent) && matches!(self.sat.solve(16), Answer::Refuted(_));
        Ok(Ok(Expansion::Branches { found, is_exhausted }))
    }

    fn publish(&mut self, plan: Plan) {
        self.winning.push(plan.needed.clone());
        self.plans.push(plan);
    }

    /// The formulas of a state's sequent that leave Refuter no branch but those that `moves` answer.
    fn needed(
        &mut self,
        state: &State<'_, Self>,
        moves: &[PlannedMove],
        room: Room<'_>,
    ) -> Result<Vec<Item>, Refusal> {
        self.enter(state.sequent);
        for (Planned { outcome, .. }, planned) in state.moves.iter().zip(moves) {
            let roots = sorted(planned.threads.iter().map(|thread| thread.root).collect());
            let places = roots.iter().filter_map(|root| state.sequent.binary_search(root).ok());
            let reasons = outcome.reasons(|root| roots.binary_search(&root).is_ok());
            let variables = planned.items.iter().copied().chain(reasons).collect();
            self.sat.add_resting_on(not_all(variables), places.fold(Core::default(), Core::with));
        }
        let found = self.next(state.sequent, room);
        self.sat.leave();
        // An outcome that is left has the threads of an answered one, for other reasons.
        Ok(within(state.sequent, found?.err().unwrap_or(Core::ALL)))
    }
}

/// The clause that not all of these variables are true.
fn not_all(variables: Vec<u32>) -> impl Iterator<Item = Literal> {
    sorted(variables).into_iter().map(|variable| !Literal::of(variable))
}

fn within(sequent: &[Item], core: Core) -> Vec<Item> {
    let places = sequent.iter().enumerate();
    places.filter(|&(at, &item)| item != WHOLE && core.includes(at)).map(|it| *it.1).collect()
}

impl Expand for Expander<'_> {
    type Formula = Item;
    type Outcome = Outcome;
    /// An instance.
    type Choice = u32;
    type Answer = Box<[Pick]>;

    fn expand(
        &mut self,
        Position { sequent, living, .. }: Position<'_, Item, impl Living<Outcome>>,
        room: Room<'_>,
    ) -> Result<Expansion<Self>, Refusal> {
        self.enter(sequent);
        let expansion = self.branches(sequent, &living, room);
        self.sat.leave();
        expansion?.or_else(|core| {
            let (needed, plan) = (self.minimise(within(sequent, core), room)?, self.plans.count());
            self.publish(Plan { needed, older: plan, moves: Vec::new() });
            Ok(Expansion::Won(plan))
        })
    }

    /// Each plan is cut down to the formulas that it needs, so that it settles more. It is looked at
    /// again whenever one that it leads to turns out to need more.
    fn plan(&mut self, states: &[State<'_, Self>], room: Room<'_>) -> Result<(), Refusal> {
        let older = self.plans.count();
        let mut users = vec![Vec::new(); states.len()];
        for (user, state) in states.iter().enumerate() {
            let used = state.moves.iter().flat_map(|planned| &planned.plans);
            used.filter_map(|plan| plan.checked_sub(older))
                .for_each(|used| users[used as usize].push(user));
            self.plans.all.push(Plan { needed: Vec::new(), older, moves: Vec::new() });
        }
        let mut stale: BTreeSet<usize> = (0..states.len()).collect();
        while let Some(at) = stale.pop_last() {
            room.check(self.bytes())?;
            let planned = |Planned { outcome, choice, plans, labels }: &Planned<'_, Self>| {
                let exit = Exit { instance: Some(*choice), plans: plans.clone() };
                let threads: Vec<_> =
                    labels.iter().map(|&it| outcome.threads[it as usize]).collect();
                let has = |item| outcome.items.binary_search(&item).is_ok();
                let mut items = self.plans.sources(self.closure, &exit, has);
                items.extend(threads.iter().map(|thread| thread.item));
                PlannedMove { exit, items, threads }
            };
            let moves: Vec<PlannedMove> = states[at].moves.iter().map(planned).collect();
            let mut needed = self.needed(&states[at], &moves, room)?;
            let plan = &mut self.plans.all[older as usize + at];
            needed.extend(&plan.needed);
            let needed = sorted(needed);
            if needed.len() > plan.needed.len() {
                stale.extend(&users[at]);
            }
            *plan = Plan { needed, older, moves };
        }
        self.plans.all.split_off(older as usize).into_iter().for_each(|plan| self.publish(plan));
        Ok(())
    }

    fn plan_count(&self) -> u32 {
        self.plans.count()
    }

    fn lemmas(&self) -> &Lemmas<Item> {
        &self.plans.lemmas
    }

    fn class(&self, item: Item) -> Option<u32> {
        self.closure.class[item as usize]
    }

    fn can_cycle(&self, sequent: &[Item]) -> bool {
        sequent.iter().any(|&item| self.closure.leads_to_class[item as usize])
    }

    fn values(&self) -> usize {
        self.joins.len()
    }

    fn traces(
        &self,
        outcome: &Outcome,
        choice: u32,
        premise: usize,
        mut list: impl FnMut(Trace<Item>),
    ) {
        let algebra = &self.closure.algebra;
        for arc in &self.closure.instances[choice as usize].premises[premise] {
            let Some((item, element)) = arc.trace else { continue };
            let first = outcome.threads.partition_point(|thread| thread.item < item);
            let threads = (first as u32..).zip(&outcome.threads[first..]);
            for (label, thread) in threads.take_while(|(_, thread)| thread.item == item) {
                for (before, &join) in self.joins.iter().enumerate() {
                    let join = algebra.join(join, algebra.join(thread.element, element));
                    let after = self.joins.iter().position(|&short| short == join);
                    let (from, to) = ((thread.root, before), (arc.to, after.unwrap_or(0)));
                    list(Trace { from, to, priority: if after.is_some() { 1 } else { 2 }, label });
                }
            }
        }
    }

    fn answer(outcome: &Outcome) -> Box<[Pick]> {
        outcome.picks.clone()
    }

    fn work(&self) -> usize {
        self.work + self.sat.work / 4
    }

    fn bytes(&self) -> usize {
        self.closure.bytes + self.sat.bytes() + self.plans.bytes()
    }

    fn outcome_bytes(outcome: &Outcome) -> usize {
        outcome.bytes()
    }
}
