//! Trying small refutations first: a row of worlds of which the last leads back into the row.
//!
//! Whatever Prover chooses in one world, Refuter goes on in the next. The loop has no good trace if
//! each class has a world in it through which none of its traces pass. For a given length all of that is
//! one SAT problem. Not every refutation has this shape, but a goal whose game is huge often has one.

use smallvec::SmallVec;

use super::clauses::{Clauses, Reach};
use super::closure::{Ground, Item, Kind, WHOLE};
use super::outcome::sorted;
use super::refutation::World;
use crate::base::Refusal;
use crate::tactics::game::expand::Room;
use crate::tactics::game::sat::{Answer, Literal, Sat};
use crate::tactics::game::search::Reply;

/// The most variables and clauses of one problem.
const LARGEST: usize = 2_000_000;

/// The variables that each world has beside those of its local rules.
pub(super) struct Lassos<'c> {
    clauses: &'c Clauses<'c>,
    goal: &'c [Item],
    /// For an item with a class: that a trace comes into the world at it. The next variable says that
    /// such a trace reaches it, in a world where the class must end.
    entered: Vec<u32>,
    /// For each item with a class: that its class ends here, on the loop.
    ends: Vec<u32>,
    /// For a choice with several premises: that Refuter takes the first. The others follow.
    taken: Vec<u32>,
    /// That the last world leads here. The next variable says that this world is on the loop.
    start: u32,
    /// Whether the last world must be stuck. A loop would fold a word onto itself.
    is_finite: bool,
    /// The items that choices lead to.
    targets: Vec<Item>,
    /// The variables and clauses of one world.
    size: usize,
    sat: Sat,
    /// The length that [`Lassos::guess`] tries next.
    length: usize,
}

enum Attempt {
    Found(Vec<World>),
    Impossible,
    Undecided,
}

impl<'c> Lassos<'c> {
    pub(super) fn new(clauses: &'c Clauses<'c>, goal: &'c [Item], is_finite: bool) -> Self {
        let (closure, mut count) = (clauses.closure, clauses.variables as u32);
        let mut take = |more: usize| {
            count += more as u32;
            count - more as u32
        };
        let entered = closure.class.iter().map(|class| take(class.map_or(0, |_| 2))).collect();
        let mut by_class = vec![None; closure.item_count()];
        let mut end = |class: u32| *by_class[class as usize].get_or_insert_with(|| take(1));
        let ends = closure.class.iter().map(|class| class.map_or(0, &mut end)).collect();
        let is_fork = |ground: &Ground| ground.kind == Kind::Choice && ground.premises.len() > 1;
        let taken =
            closure.instances.iter().map(|it| take(usize::from(is_fork(it)) * it.premises.len()));
        let taken = taken.collect();
        let arcs = || closure.instances.iter().flat_map(|it| it.premises.iter().flatten());
        let choices = closure.instances.iter().filter(|ground| ground.kind == Kind::Choice);
        let targets = choices.flat_map(|it| it.premises.iter().flatten().map(|arc| arc.to));
        let (targets, size) = (sorted(targets.collect()), count as usize + arcs().count());
        let sat = Sat::default();
        Self {
            clauses,
            goal,
            entered,
            ends,
            taken,
            start: count,
            is_finite,
            targets,
            size,
            sat,
            length: 1,
        }
    }

    /// Goes on to ever longer lassos, for about `effort` work. One fits into any greater length, and is
    /// easier to find there than where it only just fits, so no length is tried twice.
    pub(super) fn guess(
        &mut self,
        effort: usize,
        room: Room<'_>,
    ) -> Result<Option<Vec<World>>, Refusal> {
        let limit = self.sat.work.saturating_add(effort);
        while self.sat.work + self.size * self.length < limit && self.size * self.length < LARGEST {
            let length = self.length;
            self.length += length.div_ceil(2);
            if let Attempt::Found(worlds) = self.attempt(length, limit, room)? {
                return Ok(Some(worlds));
            }
        }
        Ok(None)
    }

    /// The shortest lasso with fewer than `worlds` worlds, as far as `effort` work finds it.
    pub(super) fn shortest(
        &mut self,
        worlds: usize,
        effort: usize,
        room: Room<'_>,
    ) -> Result<Option<Vec<World>>, Refusal> {
        let limit = self.sat.work.saturating_add(effort);
        for length in 1..worlds {
            if self.sat.work + self.size * length > limit {
                break;
            }
            match self.attempt(length, limit, room)? {
                Attempt::Found(worlds) => return Ok(Some(worlds)),
                Attempt::Impossible => {}
                Attempt::Undecided => break,
            }
        }
        Ok(None)
    }

    fn attempt(&mut self, length: usize, limit: usize, room: Room<'_>) -> Result<Attempt, Refusal> {
        if room.check(200 * self.size * length).is_err() {
            room.budget.check()?;
            return Ok(Attempt::Undecided);
        }
        let mut sat = std::mem::take(&mut self.sat);
        sat.reset(self.first(length + 1) as usize, 0, &[]);
        sat.work += self.size * length;
        self.goal.iter().for_each(|&item| sat.add([Literal::of(item)]));
        for world in 0..length {
            self.clauses.list(self.first(world), |clause| sat.add(clause.iter().copied()));
            self.list_traces(world, &mut sat);
            self.list_loop(world, length, &mut sat);
        }
        let somewhere = |variable: u32| (0..length).map(move |world| (world, variable));
        let classes = self.clauses.closure.class.iter().zip(&self.ends);
        let ends = classes.filter_map(|(class, &end)| class.and(Some(end)));
        for variable in sorted(ends.chain([self.start]).collect()) {
            sat.add(somewhere(variable).map(|(world, variable)| self.is(world, variable)));
        }
        if self.is_finite {
            sat.add([!self.is(length, WHOLE)]);
        }
        self.sat = sat;
        loop {
            match self.sat.solve(100) {
                Answer::Satisfied => return Ok(Attempt::Found(self.worlds(length))),
                Answer::Refuted(_) => return Ok(Attempt::Impossible),
                Answer::Undecided if self.sat.work > limit => return Ok(Attempt::Undecided),
                Answer::Undecided => room.budget.check()?,
            }
        }
    }

    /// The first variable of a world. The one after the last stands for the start of the loop.
    fn first(&self, world: usize) -> u32 {
        world as u32 * (self.start + 2)
    }

    fn is(&self, world: usize, variable: u32) -> Literal {
        Literal::of(self.first(world) + variable)
    }

    /// What the choices bring into the next world, and where traces go that must end.
    fn list_traces(&self, world: usize, sat: &mut Sat) {
        let closure = self.clauses.closure;
        let [here, next] = [world, world + 1].map(|world| move |it: u32| self.is(world, it));
        let alive = |item: Item| here(self.entered[item as usize] + 1);
        for item in (0..closure.item_count()).filter(|&item| closure.class[item].is_some()) {
            sat.add([!here(self.ends[item]), !here(self.entered[item]), alive(item as Item)]);
            sat.add([!here(self.ends[item]), here(self.start + 1)]);
        }
        for (instance, ground) in closure.instances.iter().enumerate() {
            let principal = ground.principal.iter().map(|&item| !here(item));
            let taken = |premise: usize| match ground.kind {
                _ if ground.premises.len() == 1 => None,
                Kind::Choice => Some(here(self.taken[instance] + premise as u32)),
                _ => Some(here(self.clauses.forks[instance][premise].taken)),
            };
            if ground.kind == Kind::Choice && ground.premises.len() > 1 {
                sat.add(principal.clone().chain((0..ground.premises.len()).filter_map(taken)));
            }
            for (premise, arcs) in ground.premises.iter().enumerate() {
                let unless: SmallVec<[Literal; 3]> =
                    principal.clone().chain(taken(premise).map(|it| !it)).collect();
                let mut add = |more: &[Literal]| sat.add(unless.iter().chain(more).copied());
                if ground.kind == Kind::Local {
                    ground.steps(premise).for_each(|it| add(&[!alive(it.from), alive(it.to)]));
                    continue;
                }
                for arc in arcs {
                    add(&[!here(arc.needs), next(arc.to)]);
                    if let Some((from, _)) = arc.trace {
                        add(&[!here(from), next(self.entered[arc.to as usize])]);
                        add(&[!alive(from)]);
                    }
                }
            }
        }
    }

    fn list_loop(&self, world: usize, length: usize, sat: &mut Sat) {
        let start = self.is(world, self.start);
        let earlier = world.checked_sub(1).map(|before| self.is(before, self.start + 1));
        sat.add([!self.is(world, self.start + 1), start].into_iter().chain(earlier));
        for &item in &self.targets {
            let entered =
                self.clauses.closure.class[item as usize].map(|_| self.entered[item as usize]);
            for variable in [item].into_iter().chain(entered) {
                sat.add([!start, !self.is(length, variable), self.is(world, variable)]);
            }
        }
    }

    /// The worlds of the model, with only the formulas that the goal leads to.
    fn worlds(&self, length: usize) -> Vec<World> {
        let closure = self.clauses.closure;
        let holds = |world: usize| move |it: u32| self.sat.is_true(self.first(world) + it);
        let start = (0..length).find(|&world| holds(world)(self.start)).unwrap_or(0);
        let (mut worlds, mut reach) = (Vec::<World>::new(), Reach::new(closure));
        let (mut at, mut arriving) = (0, self.goal.to_vec());
        while !arriving.is_empty() {
            worlds.resize_with(worlds.len().max(at + 1), World::default);
            let sequent = sorted([&worlds[at].sequent[..], &arriving].concat());
            if sequent.len() == worlds[at].sequent.len() {
                break;
            }
            reach.follow(closure, &sequent, |it| self.clauses.taken_premise(it, holds(at)));
            let (next, mut replies) = (if at + 1 == length { start } else { at + 1 }, Vec::new());
            arriving.clear();
            for &choice in &reach.choices {
                let premises = closure.premises(choice, |item| reach.has(item));
                let is_taken = |&it: &u32| holds(at)(self.taken[choice as usize] + it);
                let premise = (1..premises.len() as u32).find(is_taken).unwrap_or(0);
                arriving.extend(&premises[premise as usize]);
                replies.push(Reply { choice, premise, world: next as u32 });
            }
            let picks = reach.picks(closure);
            worlds[at] = World { sequent: sequent.into(), picks, replies: replies.into() };
            at = next;
        }
        worlds
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Budget;
    use crate::systems::custom::inference::Custom;
    use crate::systems::custom::search::closure::{Arguments, Closure};
    use crate::systems::custom::search::items;
    use crate::systems::{Catalogue, Setup};

    /// The game decides small goals before lassos get a turn, so they are asked here directly.
    #[test]
    fn no_valid_goal_has_a_lasso_and_most_others_have_one() {
        let (catalogue, budget, mut found) = (Catalogue::standard(), Budget::default(), [0; 2]);
        for line in include_str!("../../../../tests/data/goals.tsv").lines().skip(1) {
            let row: Vec<&str> = line.split('\t').collect();
            let system = catalogue.open(&Setup::new(row[0], row[2])).unwrap();
            let calculus = system.logic().calculus::<Custom>().unwrap();
            let (goal, bounds) = (&calculus.goal, (10_000, &Arguments::default()));
            let closure =
                Closure::new(&calculus.description, &mut calculus.terms(), goal, bounds, &budget);
            let (closure, items) = (closure.unwrap(), items(goal));
            let clauses = Clauses::new(&closure);
            let room = Room { budget: &budget, held: 0 };
            let lasso = Lassos::new(&clauses, &items, false).shortest(6, 1 << 24, room).unwrap();
            if row[1] == "valid" {
                assert!(lasso.is_none(), "{line}");
            } else {
                found[usize::from(lasso.is_some())] += 1;
            }
        }
        assert!(found[1] > 4 * found[0], "{found:?}");
    }
}
