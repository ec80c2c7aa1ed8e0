//! Refuter's winning strategy, to be shown and to be played against.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::clauses::{Pick, Reach};
use super::closure::{Closure, Item, Kind};
use super::expand::Expander;
use crate::base::text;
use crate::calculus::Calculus;
use crate::proof::{self, Inference, Logic};
use crate::systems::custom::inference::{Custom, Sequent};
use crate::tactics::game::search::{Reply, Search};
use crate::tactics::prover::refutation::{Choice, Position, Strategy, Turn};

/// The characters of a principal formula in the name of a choice.
const PRINCIPAL: usize = 60;

/// A state of the strategy. It serves for every sequent whose formulas its branch reaches.
#[derive(Default)]
pub(super) struct World {
    pub(super) sequent: Box<[Item]>,
    /// In order.
    pub(super) picks: Box<[Pick]>,
    pub(super) replies: Box<[Reply<u32>]>,
}

impl World {
    /// The worlds of the search that `root` leads to, nearest first.
    pub(super) fn all_from(search: &mut Search<Expander<'_>>, root: u32) -> Vec<Self> {
        let (mut met, mut worlds) = (IndexSet::<u32, FxBuildHasher>::from_iter([root]), Vec::new());
        while let Some(&number) = met.get_index(worlds.len()) {
            let world = &mut search.worlds[number as usize];
            let mut replies = std::mem::take(&mut world.replies);
            replies.iter_mut().for_each(|it| it.world = met.insert_full(it.world).0 as u32);
            let sequent = search.sequents[world.node as usize].clone();
            worlds.push(Self { sequent, picks: std::mem::take(&mut world.answer), replies });
        }
        worlds
    }

    fn pick(&self, instance: u32) -> Option<u32> {
        let at = self.picks.binary_search_by_key(&instance, |pick| pick.instance).ok()?;
        Some(self.picks[at].premise)
    }

    pub(super) fn follow(&self, closure: &Closure, reach: &mut Reach) {
        reach.follow(closure, &self.sequent, |instance| self.pick(instance));
    }
}

/// The goal is at the first world.
pub(super) struct Refuter {
    /// With the terms that the search has made.
    pub(super) calculus: Custom,
    pub(super) closure: Closure,
    pub(super) worlds: Vec<World>,
}

impl Refuter {
    fn reach(&self, world: usize) -> Reach {
        let mut reach = Reach::new(&self.closure);
        self.worlds[world].follow(&self.closure, &mut reach);
        reach
    }

    fn draw(&self, items: impl Iterator<Item = Item>) -> String {
        let formulas = items.filter_map(|item| self.closure.formula(item));
        let sequent = Sequent::new(&self.calculus.terms(), formulas);
        self.calculus.show(&sequent).to_string()
    }

    /// The items of a branch that no local rule has taken apart.
    fn leaves(&self, reach: &Reach) -> Vec<Item> {
        let mut leaves = IndexSet::<Item, FxBuildHasher>::from_iter(reach.items.iter().copied());
        for pick in &reach.entered {
            let ground = &self.closure.instances[pick.instance as usize];
            let is_kept = |item: Item| ground.brings(pick.premise as usize).any(|it| it == item);
            for item in ground.principal.iter().filter(|&&item| !is_kept(item)) {
                leaves.swap_remove(item);
            }
        }
        leaves.into_iter().collect()
    }

    fn choice(&self, reply: &Reply<u32>) -> Choice {
        let (ground, terms) =
            (&self.closure.instances[reply.choice as usize], self.calculus.terms());
        let principal = ground.principal.iter().filter_map(|&item| self.closure.formula(item));
        let mut rule = self.calculus.description.rules[ground.rule].name.to_owned();
        if !ground.principal.is_empty() {
            let drawn =
                principal.map(|it| text::cut(&terms.draw(it.term, 4 * PRINCIPAL), PRINCIPAL));
            rule += &format!(" on {}", text::list(drawn));
        }
        if ground.premises.len() > 1 {
            rule += &format!(", by premise {},", reply.premise + 1);
        }
        Choice { rule, to: reply.world as usize }
    }

    /// The item of each formula of a session's sequent. The session numbers its terms in its own way.
    fn items(&self, logic: &Logic, sequent: &proof::Sequent) -> Option<Vec<Item>> {
        let own = logic.calculus::<Custom>()?;
        if sequent.get::<Sequent>().ok()?.0.is_empty() {
            return Some(Vec::new());
        }
        let written = own.write(sequent.get().ok()?).ok()?;
        let (sequent, _) =
            self.calculus.description.read_goal(&mut self.calculus.terms(), &written).ok()?;
        sequent
            .0
            .iter()
            .map(|it| Some(self.closure.formulas.get_index_of(it)? as Item + 1))
            .collect()
    }

    /// What the strategy says of an instance of a rule that asks for nothing.
    fn planned(&self, at: usize, rule: usize, principal: &[Item]) -> Option<Turn> {
        let uses = &self.closure.uses[principal.first().map_or(0, |&item| item as usize)];
        let fitting = uses.iter().filter(|&&instance| {
            let ground = &self.closure.instances[instance as usize];
            ground.rule == rule
                && ground.principal.iter().all(|item| principal.contains(item))
                && principal.iter().all(|item| ground.principal.contains(item))
        });
        let (&instance, world) = (fitting.into_iter().next()?, &self.worlds[at]);
        if self.closure.instances[instance as usize].kind == Kind::Choice {
            let reply = world.replies.iter().find(|reply| reply.choice == instance)?;
            return Some(Turn { premise: reply.premise as usize, at: reply.world as usize });
        }
        Some(Turn { premise: world.pick(instance).unwrap_or(0) as usize, at })
    }
}

impl Strategy for Refuter {
    fn positions(&self, most: usize) -> Vec<Position> {
        let mut reach = Reach::new(&self.closure);
        let position = |world: &World| {
            world.follow(&self.closure, &mut reach);
            Position {
                sequent: self.draw(world.sequent.iter().copied()),
                reached: self.draw(self.leaves(&reach).into_iter()),
                choices: world.replies.iter().map(|reply| self.choice(reply)).collect(),
            }
        };
        self.worlds.iter().take(most).map(position).collect()
    }

    fn reply(
        &self,
        at: usize,
        logic: &Logic,
        conclusion: &proof::Sequent,
        inference: &Inference<proof::Sequent>,
    ) -> Option<Turn> {
        let (rules, word) = (&self.calculus.description.rules, text::first_word(&inference.rule).0);
        let items = self.items(logic, conclusion)?;
        let principal: Vec<Item> = inference.principal.iter().map(|&at| items[at]).collect();
        let turns = match rules.iter().position(|rule| rule.word == word) {
            Some(rule) if rules[rule].asks.is_empty() => vec![self.planned(at, rule, &principal)?],
            _ => (0..inference.premises.len()).map(|premise| Turn { premise, at }).collect(),
        };
        turns.into_iter().find(|turn| {
            let (reach, premise) = (self.reach(turn.at), &inference.premises[turn.premise].0);
            self.items(logic, premise).is_some_and(|items| items.iter().all(|&it| reach.has(it)))
        })
    }
}
