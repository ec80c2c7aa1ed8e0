//! A branch of local rules above a sequent, as if every rule kept its principal formulas.
//!
//! A rule is applied only if each of its premises brings a new formula or a better trace, and it is
//! applied again when that is so again. Traces can improve only finitely often, so every branch
//! ends, and a loop such as that of `(a*)*` cannot starve another formula.

use std::collections::{BTreeSet, VecDeque};

use smallvec::SmallVec;

use super::closure::{Arc, Closure, Ground, Item, Kind, WHOLE};
use super::outcome::Thread;
use crate::trace::Element;

/// That an item is there, or with a root, that the best trace so far leads from that root to it.
pub(super) type Fact = (Item, Option<Item>);

/// A fact that a premise brought.
struct Gain {
    fact: Fact,
    /// For a trace: the item that it came through, and the element that it had before.
    through: Item,
    before: Option<Element>,
    /// Whether it makes the earlier trace needless.
    replaces: bool,
}

pub(super) struct Branch<'c> {
    pub(super) closure: &'c Closure,
    items: Vec<Item>,
    is_present: Vec<bool>,
    /// For each item, its roots. Parallel traces are joined: a good trace can take them in turn.
    traces: Vec<SmallVec<[(Item, Element); 2]>>,
    gains: Vec<Gain>,
    /// Instances with one premise that may bring something new.
    agenda: VecDeque<u32>,
    /// An axiom that applies.
    pub(super) axiom: Option<u32>,
    /// The items that are new or have a better trace, until the caller takes them.
    pub(super) changed: Vec<Item>,
}

impl<'c> Branch<'c> {
    pub(super) fn new(closure: &'c Closure) -> Self {
        let (is_present, traces) =
            (vec![false; closure.item_count()], vec![SmallVec::new(); closure.item_count()]);
        Self {
            closure,
            items: Vec::new(),
            is_present,
            traces,
            gains: Vec::new(),
            agenda: VecDeque::new(),
            axiom: None,
            changed: Vec::new(),
        }
    }

    /// Begins again at `sequent`, with a trace from each item that is `traced`.
    pub(super) fn start(&mut self, sequent: &[Item], traced: impl Fn(Item) -> bool) {
        for item in self.items.drain(..) {
            self.is_present[item as usize] = false;
            self.traces[item as usize].clear();
        }
        self.gains.clear();
        self.agenda.clear();
        self.changed.clear();
        self.axiom = None;
        for &item in sequent {
            let is_root = self.closure.class[item as usize].is_some() && traced(item);
            self.traces[item as usize].extend(is_root.then_some((item, Element::ZERO)));
            self.insert(item);
            self.notice(item);
        }
    }

    pub(super) fn items(&self) -> &[Item] {
        &self.items
    }

    pub(super) fn has(&self, item: Item) -> bool {
        self.is_present[item as usize]
    }

    fn traces(&self, item: Item) -> &[(Item, Element)] {
        &self.traces[item as usize]
    }

    pub(super) fn has_thread(&self, Thread { item, root, element }: &Thread) -> bool {
        self.trace(*item, *root).is_some_and(|own| self.closure.covers(own, *element))
    }

    /// The instances of this kind whose principal formulas are there.
    pub(super) fn applicable(&self, kind: Kind) -> impl Iterator<Item = (u32, &'c Ground)> + Clone {
        self.items.iter().flat_map(move |&item| {
            let uses = self.closure.uses[item as usize]
                .iter()
                .map(|&at| (at, &self.closure.instances[at as usize]));
            uses.filter(move |(_, it)| {
                it.kind == kind
                    && it.principal.first().is_none_or(|&first| first == item)
                    && self.applies(it)
            })
        })
    }

    /// An instance with one premise that brings something new.
    pub(super) fn next_unary(&mut self) -> Option<u32> {
        while let Some(number) = self.agenda.pop_front() {
            if !self.is_passed(&self.closure.instances[number as usize].premises[0]) {
                return Some(number);
            }
        }
        None
    }

    /// The instance to branch on: one with as few premises as possible that do not close at once,
    /// by an axiom or as `is_known`.
    pub(super) fn next_fork(&self, is_known: impl Fn(&[Arc]) -> bool) -> Option<u32> {
        let is_open = |ground: &Ground| {
            ground.premises.len() > 1 && !ground.premises.iter().any(|it| self.is_passed(it))
        };
        let merit = |&(number, ground): &(u32, &Ground)| {
            let open =
                ground.premises.iter().filter(|it| !self.closes(it) && !is_known(it)).count();
            (
                std::cmp::Reverse(open),
                self.closure.urgency[number as usize],
                std::cmp::Reverse(number),
            )
        };
        self.applicable(Kind::Local)
            .filter(|(_, ground)| is_open(ground))
            .max_by_key(merit)
            .map(|it| it.0)
    }

    /// How many gains there are, for [`Branch::leave`] to come back to.
    pub(super) fn mark(&self) -> usize {
        self.gains.len()
    }

    /// Goes on into a premise.
    pub(super) fn enter(&mut self, premise: &[Arc]) {
        let (first, news) = (self.gains.len(), SmallVec::<[_; 8]>::from_iter(self.news(premise)));
        for arc in premise {
            if !self.has(arc.to) {
                self.insert(arc.to);
                self.gains.push(Gain {
                    fact: (arc.to, None),
                    through: arc.to,
                    before: None,
                    replaces: true,
                });
            }
        }
        for (through, to, root, element) in news {
            let before = self.trace(to, root);
            let joined = self.closure.algebra.join(before.unwrap_or_default(), element);
            self.set_trace(to, root, Some(joined));
            self.gains.push(Gain {
                fact: (to, Some(root)),
                through,
                before,
                replaces: joined == element,
            });
        }
        for at in first..self.gains.len() {
            if at == first || self.gains[at - 1].fact.0 != self.gains[at].fact.0 {
                self.notice(self.gains[at].fact.0);
            }
        }
    }

    /// Comes back out of the premise that was entered at `mark`. If it brought anything that is among
    /// the `needs`, takes that out, and gives the traces that it needed for it.
    pub(super) fn leave(&mut self, mark: usize, needs: &mut BTreeSet<Fact>) -> Option<Vec<Fact>> {
        let (mut is_used, mut traces) = (false, Vec::new());
        while self.gains.len() > mark
            && let Some(Gain { fact: fact @ (item, root), through, before, replaces }) =
                self.gains.pop()
        {
            let is_needed = if replaces { needs.remove(&fact) } else { needs.contains(&fact) };
            is_used |= is_needed;
            if let Some(root) = root {
                traces.extend(is_needed.then_some((through, Some(root))));
                self.set_trace(item, root, before);
            } else {
                self.is_present[item as usize] = false;
                self.items.pop();
            }
        }
        self.agenda.clear();
        self.changed.clear();
        self.axiom = None;
        is_used.then_some(traces)
    }

    fn applies(&self, ground: &Ground) -> bool {
        ground.principal.iter().all(|&item| self.has(item))
    }

    fn insert(&mut self, item: Item) {
        self.is_present[item as usize] = true;
        self.items.push(item);
    }

    /// Looks at the instances on an item that is new or has a better trace.
    fn notice(&mut self, item: Item) {
        self.changed.push(item);
        for &number in &self.closure.uses[item as usize] {
            match &self.closure.instances[number as usize] {
                ground if !self.applies(ground) => {}
                Ground { kind: Kind::Axiom, .. } => self.axiom = self.axiom.or(Some(number)),
                Ground { kind: Kind::Local, premises, .. } if premises.len() == 1 => {
                    self.agenda.push_back(number)
                }
                _ => {}
            }
        }
    }

    pub(super) fn trace(&self, item: Item, root: Item) -> Option<Element> {
        self.traces(item).iter().find(|trace| trace.0 == root).map(|trace| trace.1)
    }

    fn set_trace(&mut self, item: Item, root: Item, element: Option<Element>) {
        self.traces[item as usize].retain(|trace| trace.0 != root);
        self.traces[item as usize].extend(element.map(|element| (root, element)));
    }

    /// The better traces that a premise brings: through which item, to which, from which root, and how.
    fn news(&self, premise: &[Arc]) -> impl Iterator<Item = (Item, Item, Item, Element)> {
        let traced = premise.iter().filter_map(|arc| Some((arc.to, arc.trace?)));
        let all = traced.flat_map(move |(to, (through, own))| {
            self.traces(through).iter().map(move |&(root, so_far)| {
                (through, to, root, self.closure.algebra.join(so_far, own))
            })
        });
        all.filter(|&(_, to, root, element)| {
            !self.trace(to, root).is_some_and(|own| self.closure.covers(own, element))
        })
    }

    /// Whether a premise brings nothing new.
    fn is_passed(&self, premise: &[Arc]) -> bool {
        premise.iter().all(|arc| self.has(arc.to)) && self.news(premise).next().is_none()
    }

    /// Whether a premise is an axiom.
    fn closes(&self, premise: &[Arc]) -> bool {
        let has = |&item: &Item| self.has(item) || premise.iter().any(|arc| arc.to == item);
        let mut uses = premise
            .iter()
            .filter(|arc| arc.to != WHOLE)
            .flat_map(|arc| &self.closure.uses[arc.to as usize])
            .map(|&at| &self.closure.instances[at as usize]);
        uses.any(|ground| ground.kind == Kind::Axiom && ground.principal.iter().all(has))
    }
}
