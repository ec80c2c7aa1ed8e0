//! The local rules above the sequent of a plan, with only the steps that its leaves need.
//!
//! Needs flow back from the leaves. If the first premise of a rule brings nothing that is needed,
//! the rule is left out, and its other premises are never looked at. Each finished derivation is
//! kept with its needs, and closes every later branch that has them, as a learnt clause would.

use std::cell::Cell;
use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::branch::{Branch, Fact};
use super::closure::{Arc, Closure, Item, Kind, WHOLE};
use super::outcome::{Thread, sorted};
use super::plans::{Exit, Plan, PlannedMove, Plans};
use crate::base::Refusal;
use crate::tactics::game::expand::Room;
use crate::tactics::prover::defect;

/// A step of a derivation. It applies to any sequent that holds what it needs.
pub(super) enum Step {
    Local {
        /// An axiom or a local rule.
        instance: u32,
        keep: bool,
        /// The step at each premise.
        premises: SmallVec<[usize; 2]>,
        /// Its place among the [`Known`] ones, if it has several premises.
        known: Option<u32>,
    },
    Exit(Exit),
}

/// A derivation that may be used again.
pub(super) struct Known {
    step: usize,
    /// What it needs. The items are in order.
    pub(super) items: Box<[Item]>,
    threads: Box<[Thread]>,
    /// The plan that it was made for. Without threads it also serves those that are newer than all
    /// that it leads to, which lie below `bound`.
    owner: u32,
    bound: u32,
    pub(super) is_shared: bool,
    /// The item that was last found missing, and is likely to be so again.
    lacked: Cell<Item>,
}

/// The first step of a derivation, the facts that it needs, and a bound on the plans that it leads to.
#[derive(Default)]
struct Derived {
    step: usize,
    needs: BTreeSet<Fact>,
    bound: u32,
}

/// A rule whose premises are being derived.
struct Frame {
    instance: u32,
    mark: usize,
    /// The premises still to come, the next one last.
    pending: SmallVec<[usize; 2]>,
    at: usize,
    steps: SmallVec<[usize; 2]>,
    /// What the premises so far need: apart from the rule, and of its principal formulas.
    so_far: Derived,
    traces: Vec<Fact>,
}

pub(super) struct Derivations<'a> {
    plans: &'a Plans,
    branch: Branch<'a>,
    pub(super) steps: Vec<Step>,
    pub(super) known: Vec<Known>,
    /// For each item, the known derivations that wait for it, or for a better trace to it.
    waiting: Vec<Vec<u32>>,
    /// Those that are yet to be given an item to wait for.
    fresh: Vec<u32>,
    /// The plan that is being derived.
    plan: u32,
    pub(super) bytes: usize,
}

impl<'a> Derivations<'a> {
    pub(super) fn new(closure: &'a Closure, plans: &'a Plans) -> Self {
        let (steps, known, fresh) = Default::default();
        let (branch, waiting) = (Branch::new(closure), vec![Vec::new(); closure.item_count()]);
        Self { plans, branch, steps, known, waiting, fresh, plan: 0, bytes: 0 }
    }

    /// Gives the first step.
    pub(super) fn derive(&mut self, plan: u32, room: Room<'_>) -> Result<usize, Refusal> {
        let Plan { needed, moves, .. } = &self.plans.all[plan as usize];
        self.plan = plan;
        for PlannedMove { exit, items, threads } in moves {
            self.add_exit(exit.clone(), items.clone(), threads);
        }
        self.waiting[WHOLE as usize].append(&mut self.fresh);
        let roots = sorted(moves.iter().flat_map(|it| &it.threads).map(|it| it.root).collect());
        let sequent = [&[WHOLE], &needed[..]].concat();
        self.branch.start(&sequent, |item| roots.binary_search(&item).is_ok());
        let mut frames = Vec::new();
        for round in 0_usize.. {
            if round.is_multiple_of(64) {
                room.check(self.bytes)?;
            }
            let leaf = if let Some(instance) = self.branch.axiom {
                let principal = self.branch.closure.instances[instance as usize].principal.iter();
                let needs = principal.map(|&item| (item, None)).collect();
                let premises = SmallVec::new();
                let step = self.add(Step::Local { instance, keep: false, premises, known: None });
                Derived { step, needs, bound: 0 }
            } else if let Some(known) = self.next_known() {
                self.known[known as usize].is_shared = true;
                self.reuse(known)
            } else if let Some(instance) = self.branch.next_unary().or_else(|| self.next_fork()) {
                frames.push(Frame::enter(&mut self.branch, instance));
                continue;
            } else {
                let known = self.by_lemmas().ok_or_else(|| defect("a plan has a gap"))?;
                self.reuse(known)
            };
            if let Some(whole) = self.unwind(&mut frames, leaf) {
                return Ok(whole.step);
            }
        }
        Err(defect("a derivation has no end"))
    }

    fn add(&mut self, step: Step) -> usize {
        self.bytes += size_of::<Step>();
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn add_exit(&mut self, exit: Exit, items: Vec<Item>, threads: &[Thread]) -> u32 {
        let bound = exit.plans.iter().max().map_or(0, |plan| plan + 1);
        let step = self.add(Step::Exit(exit));
        self.learn(step, sorted(items), threads.into(), bound)
    }

    fn learn(&mut self, step: usize, items: Vec<Item>, threads: Box<[Thread]>, bound: u32) -> u32 {
        self.bytes += 100 + size_of_val(&*items) + size_of_val(&*threads);
        let (items, owner, number) = (items.into(), self.plan, self.known.len() as u32);
        self.known.push(Known {
            step,
            items,
            threads,
            owner,
            bound,
            is_shared: false,
            lacked: Cell::new(WHOLE),
        });
        self.fresh.push(number);
        number
    }

    fn reuse(&self, known: u32) -> Derived {
        let Known { step, items, threads, bound, .. } = &self.known[known as usize];
        let traces = threads.iter().map(|thread| (thread.item, Some(thread.root)));
        let needs = items.iter().map(|&item| (item, None)).chain(traces).collect();
        Derived { step: *step, needs, bound: *bound }
    }

    /// A way out of a branch on which no rule is left, by older plans alone.
    fn by_lemmas(&mut self) -> Option<u32> {
        let (Self { plans, branch, .. }, closure) = (&*self, self.branch.closure);
        let (older, has) = (plans.all[self.plan as usize].older, |item| branch.has(item));
        let exit =
            plans.by_lemmas(None, &[sorted(branch.items().to_vec())], older).or_else(|| {
                let mut choices = branch.applicable(Kind::Choice).map(|choice| choice.0);
                choices.find_map(|it| plans.by_lemmas(Some(it), &closure.premises(it, has), older))
            })?;
        let items = plans.sources(closure, &exit, has);
        Some(self.add_exit(exit, items, &[]))
    }

    fn serves(&self, known: &Known) -> bool {
        known.owner == self.plan
            || known.threads.is_empty() && known.bound <= self.plans.all[self.plan as usize].older
    }

    /// An item that a known derivation has to wait for, if the branch is to get those of `premise`.
    fn missing(&self, known: &Known, premise: &[Arc]) -> Option<Item> {
        let items = [known.lacked.get()].into_iter().chain(known.items.iter().rev().copied());
        let is_not_brought = |&item: &Item| premise.iter().all(|arc| arc.to != item);
        let item = items.filter(|&item| !self.branch.has(item)).find(is_not_brought);
        let threads = known.threads.iter().filter(|thread| !self.branch.has_thread(thread));
        item.inspect(|&item| known.lacked.set(item))
            .or_else(|| threads.map(|thread| thread.item).find(is_not_brought))
    }

    /// A known derivation whose last need the branch has just met.
    fn next_known(&mut self) -> Option<u32> {
        while let Some(item) = self.branch.changed.pop() {
            let (mut found, mut staying) = (None, Vec::new());
            for number in std::mem::take(&mut self.waiting[item as usize]) {
                let known = &self.known[number as usize];
                if found.is_some() || !self.serves(known) {
                    let may_serve = known.owner == self.plan || known.threads.is_empty();
                    staying.extend(may_serve.then_some(number));
                } else if let Some(other) = self.missing(known, &[]) {
                    self.waiting[other as usize].push(number);
                } else {
                    found = Some(number);
                    staying.push(number);
                }
            }
            self.waiting[item as usize].append(&mut staying);
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn next_fork(&self) -> Option<u32> {
        self.branch.next_fork(|premise| {
            let brought = premise.iter().filter(|arc| arc.to != WHOLE);
            let waiting = brought.flat_map(|arc| &self.waiting[arc.to as usize]);
            let mut waiting = waiting.map(|&number| &self.known[number as usize]);
            waiting.any(|known| self.serves(known) && self.missing(known, premise).is_none())
        })
    }

    /// Hands a finished derivation down to the first rule that has another premise, and enters that.
    /// If there is none, the derivation of the whole sequent is done.
    fn unwind(&mut self, frames: &mut Vec<Frame>, mut derived: Derived) -> Option<Derived> {
        while let Some(mut frame) = frames.pop() {
            let ground = &self.branch.closure.instances[frame.instance as usize];
            let Some(traces) = self.branch.leave(frame.mark, &mut derived.needs) else { continue };
            for item in ground.brings(frame.at) {
                derived.needs.remove(&(item, None));
            }
            frame.steps[frame.at] = derived.step;
            frame.traces.extend(traces);
            if derived.needs.len() > frame.so_far.needs.len() {
                std::mem::swap(&mut derived.needs, &mut frame.so_far.needs);
            }
            frame.so_far.needs.extend(derived.needs);
            frame.so_far.bound = frame.so_far.bound.max(derived.bound);
            let Some(at) = frame.pending.pop() else {
                derived = self.finish(frame);
                continue;
            };
            for number in std::mem::take(&mut self.fresh) {
                let item = self.missing(&self.known[number as usize], &[]).unwrap_or(WHOLE);
                self.waiting[item as usize].push(number);
            }
            self.branch.enter(&ground.premises[at]);
            frames.push(Frame { at, ..frame });
            return None;
        }
        Some(derived)
    }

    fn finish(&mut self, frame: Frame) -> Derived {
        let Frame { instance, so_far: Derived { mut needs, bound, .. }, traces, steps, .. } = frame;
        let principal = &self.branch.closure.instances[instance as usize].principal;
        let is_needed =
            |&item: &Item| needs.range((item, None)..).next().is_some_and(|it| it.0 == item);
        let keep = principal.iter().any(is_needed);
        needs.extend(traces.into_iter().chain(principal.iter().map(|&item| (item, None))));
        let known = (steps.len() > 1).then(|| {
            let thread = |&(item, root): &Fact| {
                Some(Thread { item, root: root?, element: self.branch.trace(item, root?)? })
            };
            let threads = needs.iter().filter_map(thread).collect();
            let mut items: Vec<Item> = needs.iter().map(|need| need.0).collect();
            items.dedup();
            self.learn(self.steps.len(), items, threads, bound)
        });
        let step = self.add(Step::Local { instance, keep, premises: steps, known });
        Derived { step, needs, bound }
    }
}

impl Frame {
    /// Goes into the premise with the fewest traces first, since Refuter likes that one best.
    fn enter(branch: &mut Branch<'_>, instance: u32) -> Self {
        let ground = &branch.closure.instances[instance as usize];
        let mut pending: SmallVec<[usize; 2]> = (0..ground.premises.len()).rev().collect();
        pending.sort_by_key(|&at| std::cmp::Reverse(ground.steps(at).count()));
        let (at, mark) = (pending.pop().unwrap_or(0), branch.mark());
        let steps = SmallVec::from_elem(0, ground.premises.len());
        branch.enter(&ground.premises[at]);
        Self { instance, mark, pending, at, steps, so_far: Derived::default(), traces: Vec::new() }
    }
}
