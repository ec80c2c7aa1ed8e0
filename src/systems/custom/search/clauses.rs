//! The local rules as clauses, whose models are Refuter's branches.
//!
//! A variable for each item says that the branch reaches it. A rule with several premises has one for
//! each of those, which says that Refuter takes it.

use smallvec::SmallVec;

use super::closure::{Closure, Ground, Item, Kind, WHOLE};
use crate::tactics::game::sat::Literal;

/// The premise that Refuter takes of an instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pick {
    pub(super) instance: u32,
    pub(super) premise: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Premise {
    /// A premise that brings one item and no trace has that item's variable.
    pub(super) taken: u32,
    pub(super) is_traced: bool,
}

pub(super) struct Clauses<'c> {
    pub(super) closure: &'c Closure,
    /// For each instance, its premises if it is a local rule with several.
    pub(super) forks: Vec<SmallVec<[Premise; 2]>>,
    pub(super) variables: usize,
}

impl<'c> Clauses<'c> {
    pub(super) fn new(closure: &'c Closure) -> Self {
        let (mut variables, mut forks) = (closure.item_count(), Vec::new());
        for ground in &closure.instances {
            let is_fork = ground.kind == Kind::Local && ground.premises.len() > 1;
            let premise = |number: usize| {
                let is_traced = ground.steps(number).next().is_some();
                let items: SmallVec<[Item; 2]> = ground.brings(number).collect();
                match items[..] {
                    [taken] if !is_traced => Premise { taken, is_traced },
                    _ => {
                        variables += 1;
                        Premise { taken: variables as u32 - 1, is_traced }
                    }
                }
            };
            forks.push((0..ground.premises.len()).filter(|_| is_fork).map(premise).collect());
        }
        Self { closure, forks, variables }
    }

    /// Lists the clauses, with `first` added to each variable.
    pub(super) fn list(&self, first: u32, mut add: impl FnMut(&[Literal])) {
        let is = |variable: u32| Literal::of(first + variable);
        add(&[is(WHOLE)]);
        for (ground, fork) in self.closure.instances.iter().zip(&self.forks) {
            let mut implies = |options: &mut dyn Iterator<Item = u32>| {
                let principal = ground.principal.iter().map(|&item| !is(item));
                add(&principal.chain(options.map(is)).collect::<SmallVec<[Literal; 4]>>());
            };
            match ground.kind {
                Kind::Choice => {}
                Kind::Local if fork.is_empty() => {
                    ground.brings(0).for_each(|item| implies(&mut [item].into_iter()))
                }
                Kind::Local | Kind::Axiom => implies(&mut fork.iter().map(|it| it.taken)),
            }
            for (number, Premise { taken, .. }) in fork.iter().enumerate() {
                let others = ground.brings(number).filter(|item| item != taken);
                others.for_each(|item| add(&[!is(*taken), is(item)]));
            }
        }
    }

    /// A premise that costs Refuter nothing: it has no trace, and all that it brings is there.
    pub(super) fn free_premise(&self, instance: u32, holds: impl Fn(u32) -> bool) -> Option<u32> {
        let ground = &self.closure.instances[instance as usize];
        let is_free = |&(number, premise): &(usize, &Premise)| {
            !premise.is_traced && ground.brings(number).all(&holds)
        };
        self.forks[instance as usize].iter().enumerate().find(is_free).map(|it| it.0 as u32)
    }

    /// The premise that a model takes.
    pub(super) fn taken_premise(&self, instance: u32, holds: impl Fn(u32) -> bool) -> Option<u32> {
        let taken = || self.forks[instance as usize].iter().position(|it| holds(it.taken));
        self.free_premise(instance, &holds).or_else(|| Some(taken()? as u32))
    }
}

/// What a sequent leads to by local rules, as they keep their principal formulas.
pub(super) struct Reach {
    pub(super) items: Vec<Item>,
    /// The premises that were entered, and the choices that apply.
    pub(super) entered: Vec<Pick>,
    pub(super) choices: Vec<u32>,
    /// For each item: 0, or 1 once it is reached, or 2 once its instances have been looked at.
    stage: Vec<u8>,
}

impl Reach {
    pub(super) fn new(closure: &Closure) -> Self {
        let stage = vec![0; closure.item_count()];
        Self { items: Vec::new(), entered: Vec::new(), choices: Vec::new(), stage }
    }

    pub(super) fn has(&self, item: Item) -> bool {
        self.stage[item as usize] > 0
    }

    /// Begins again at `sequent`, and enters those premises of each local instance that `picks` gives.
    pub(super) fn follow<P: IntoIterator<Item = u32>>(
        &mut self,
        closure: &Closure,
        sequent: &[Item],
        mut picks: impl FnMut(u32) -> P,
    ) {
        self.items.drain(..).for_each(|item| self.stage[item as usize] = 0);
        self.entered.clear();
        self.choices.clear();
        sequent.iter().for_each(|&item| self.insert(item));
        let mut next = 0;
        while let Some(&item) = self.items.get(next) {
            next += 1;
            self.stage[item as usize] = 2;
            for &instance in &closure.uses[item as usize] {
                let ground = &closure.instances[instance as usize];
                if ground.principal.iter().any(|&other| self.stage[other as usize] < 2) {
                    continue;
                }
                match ground.kind {
                    Kind::Axiom => {}
                    Kind::Choice => self.choices.push(instance),
                    Kind::Local if ground.premises.len() == 1 => self.enter(ground, instance, 0),
                    Kind::Local => {
                        picks(instance).into_iter().for_each(|it| self.enter(ground, instance, it))
                    }
                }
            }
        }
    }

    /// The premises that were entered where there were several, in order.
    pub(super) fn picks(&self, closure: &Closure) -> Box<[Pick]> {
        let is_fork = |pick: &&Pick| closure.instances[pick.instance as usize].premises.len() > 1;
        let mut picks: Vec<Pick> = self.entered.iter().filter(is_fork).copied().collect();
        picks.sort_unstable();
        picks.into()
    }

    fn enter(&mut self, ground: &Ground, instance: u32, premise: u32) {
        self.entered.push(Pick { instance, premise });
        ground.brings(premise as usize).for_each(|item| self.insert(item));
    }

    fn insert(&mut self, item: Item) {
        if !self.has(item) {
            self.stage[item as usize] = 1;
            self.items.push(item);
        }
    }
}
