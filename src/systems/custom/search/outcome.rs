//! What a branch comes to, and when one is no better for Refuter than another.

use smallvec::SmallVec;

use super::clauses::{Clauses, Pick, Reach};
use super::closure::{Closure, Item, Step, WHOLE};
use crate::trace::Element;

/// The traces from a formula of the sequent to an item that a choice carries on. Parallel traces are
/// joined: a good trace can take them in turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Thread {
    pub(super) item: Item,
    pub(super) root: Item,
    pub(super) element: Element,
}

#[derive(Default)]
pub(super) struct Outcome {
    /// In order: the items that Prover's choices use.
    pub(super) items: Box<[Item]>,
    /// In order.
    pub(super) threads: Box<[Thread]>,
    /// Each is a root, and one of the variables that together make its threads.
    reasons: Box<[(Item, u32)]>,
    pub(super) picks: Box<[Pick]>,
}

impl Outcome {
    pub(super) fn of(clauses: &Clauses<'_>, sequent: &[Item], reach: &Reach) -> Self {
        let closure = clauses.closure;
        let (mut items, mut carried) = (vec![WHOLE], Vec::new());
        for ground in reach.choices.iter().map(|&choice| &closure.instances[choice as usize]) {
            items.extend(&ground.principal);
            for arc in ground.premises.iter().flatten().filter(|arc| reach.has(arc.needs)) {
                items.push(arc.needs);
                carried.extend(arc.trace.map(|trace| trace.0));
            }
        }
        let (items, carried) = (sorted(items), sorted(carried));
        let mut steps: Vec<(Step, Pick)> = Vec::new();
        for &pick in &reach.entered {
            let ground = &closure.instances[pick.instance as usize];
            steps.extend(ground.steps(pick.premise as usize).map(|step| (step, pick)));
        }
        steps.sort_unstable_by_key(|(step, _)| step.from);
        let (mut threads, mut reasons) = (Vec::new(), Vec::new());
        for &root in sequent.iter().filter(|&&root| closure.class[root as usize].is_some()) {
            let (reached, picks) = follow(closure, root, &steps);
            let before = threads.len();
            threads
                .extend(reached.into_iter().filter(|it| carried.binary_search(&it.item).is_ok()));
            for pick in picks.into_iter().filter(|_| threads.len() > before) {
                let fork = clauses.forks[pick.instance as usize].get(pick.premise as usize);
                let principal = &closure.instances[pick.instance as usize].principal;
                let others = principal.iter().copied().filter(|_| principal.len() > 1);
                reasons.extend(others.chain(fork.map(|it| it.taken)).map(|it| (root, it)));
            }
        }
        let (threads, reasons) = (sorted(threads).into(), sorted(reasons).into());
        Self { items: items.into(), threads, reasons, picks: reach.picks(closure) }
    }

    /// The variables that make the threads from the `chosen` roots.
    pub(super) fn reasons(&self, chosen: impl Fn(Item) -> bool) -> impl Iterator<Item = u32> {
        self.reasons.iter().filter(move |reason| chosen(reason.0)).map(|reason| reason.1)
    }

    /// Whether Prover can do in `other` all that she can do here.
    pub(super) fn dominates(&self, other: &Self, closure: &Closure) -> bool {
        let is_matched = |thread: &Thread| {
            let key = (thread.item, thread.root);
            let found = other.threads.binary_search_by_key(&key, |it| (it.item, it.root));
            found.is_ok_and(|at| closure.covers(other.threads[at].element, thread.element))
        };
        self.items.len() <= other.items.len()
            && self.threads.iter().all(is_matched)
            && self.items.iter().all(|item| other.items.binary_search(item).is_ok())
    }

    pub(super) fn bytes(&self) -> usize {
        100 + size_of_val(&*self.items)
            + size_of_val(&*self.threads)
            + size_of_val(&*self.reasons)
            + size_of_val(&*self.picks)
    }
}

pub(super) fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// The best traces from `root` by some steps, which are in order, and the picks that made them.
fn follow(
    closure: &Closure,
    root: Item,
    steps: &[(Step, Pick)],
) -> (SmallVec<[Thread; 8]>, SmallVec<[Pick; 8]>) {
    let start = Thread { item: root, root, element: Element::ZERO };
    let (mut reached, mut picks) = (SmallVec::<[Thread; 8]>::from_slice(&[start]), SmallVec::new());
    let mut agenda = reached.clone();
    while let Some(from) = agenda.pop() {
        let leaving = &steps[steps.partition_point(|(step, _)| step.from < from.item)..];
        for (step, pick) in leaving.iter().take_while(|(step, _)| step.from == from.item) {
            let element = closure.algebra.join(from.element, step.element);
            let better = match reached.iter_mut().find(|known| known.item == step.to) {
                Some(known) if closure.covers(known.element, element) => continue,
                Some(known) => {
                    known.element = closure.algebra.join(known.element, element);
                    *known
                }
                None => {
                    reached.push(Thread { item: step.to, root, element });
                    reached[reached.len() - 1]
                }
            };
            agenda.push(better);
            picks.push(*pick);
        }
    }
    (reached, picks)
}
