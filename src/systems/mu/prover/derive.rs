//! From Prover's plans to the rules between modal steps, keeping only what the proof needs.
//!
//! Needs flow backwards from the axioms and the good traces. A step that gives nothing needed is
//! left out, and so is a conjunction with a side whose proof does not use it.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::outcome::Thread;
use super::pairs::{Pair, Play};
use super::plans::{PlannedMove, Plans};
use super::saturation::{Fact, Focus, Saturation};
use super::table::Table;
use crate::base::{Budget, Refusal};
use crate::systems::mu::Formula;

/// A step of a derivation, which applies to any sequent that holds the formulas it needs.
#[derive(Clone)]
pub(super) enum PlannedRule {
    /// Ax or ⊤ on these formulas.
    Axiom(Vec<Formula>),
    /// Mod on these formulas.
    Modal(Vec<Formula>, Next),
    Logical {
        formula: Formula,
        keep: bool,
        /// On a cycle without Mod: the only other formulas to stay.
        beside: Option<Rc<[Formula]>>,
        premises: SmallVec<[usize; 2]>,
    },
}

/// What follows Mod.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Plan(u32),
    PlannedRule(usize),
}

/// The first step of a derivation, and the facts that it needs.
struct Derived {
    step: usize,
    needs: BTreeSet<Fact>,
}

impl Derived {
    /// Takes the facts out that `gains` supplies, and gives what they need of its principal formula.
    fn supplied_by(&mut self, principal: Formula, gains: &[Fact]) -> Vec<Fact> {
        gains
            .iter()
            .filter(|&gain| self.needs.remove(gain))
            .map(|gain| (principal, gain.1))
            .collect()
    }
}

fn mentions(needs: &BTreeSet<Fact>, formula: Formula) -> bool {
    needs.range((formula, None)..).next().is_some_and(|need| need.0 == formula)
}

/// A trace to a formula brings the formula with it.
fn require(needs: &mut BTreeSet<Fact>, facts: impl IntoIterator<Item = Fact>) {
    for fact @ (formula, root) in facts {
        if root.is_some() {
            needs.remove(&(formula, None));
            needs.insert(fact);
        } else if !mentions(needs, formula) {
            needs.insert(fact);
        }
    }
}

/// A conjunction, or a cycle without Mod, whose premises are being derived.
struct Fork {
    saturation: Saturation,
    /// The steps that led to it.
    before: Vec<(Formula, Vec<Fact>)>,
    foci: Vec<Focus>,
    is_cycle: bool,
    /// The answers of Refuter that tell something new, each a conjunction and a side.
    answers: Vec<(Formula, Formula)>,
    /// What the answer at hand has given.
    gains: Vec<Fact>,
    /// For the answers before it: the first step, and the needs.
    premises: Vec<usize>,
    needs: BTreeSet<Fact>,
    of_principal: Vec<Fact>,
}

#[derive(Default)]
struct Entry {
    first_step: usize,
    /// The formulas of its sequent that it needs, in order. They only grow.
    needed: Vec<Formula>,
    users: BTreeSet<u32>,
}

/// What a derivation hands on to the plans that it leads to.
#[derive(Clone, Copy)]
pub(super) enum Keep<'a> {
    /// Their whole sequents. Each plan is then derived once, which is quickest.
    All,
    /// Only the formulas that they need, and no traces of these classes.
    Needed(&'a [u32]),
}

/// The derivations of a plan and of those that it leads to.
pub(super) struct Derivations<'a> {
    table: &'a Table,
    plans: &'a Plans,
    budget: &'a Budget,
    keep: Keep<'a>,
    pub(super) steps: Vec<PlannedRule>,
    /// The classes whose traces were kept.
    pub(super) classes: BTreeSet<u32>,
    entries: FxHashMap<u32, Entry>,
    /// Plans to derive again, because one that they lead to needs more.
    stale: BTreeSet<u32>,
    /// The step of each pair that has been met.
    pairs: IndexMap<Pair, usize, FxBuildHasher>,
    forks_left: usize,
}

impl<'a> Derivations<'a> {
    /// Gives `None` if it takes more than `forks` splits.
    pub(super) fn new(
        (table, plans, budget): (&'a Table, &'a Plans, &'a Budget),
        root: u32,
        keep: Keep<'a>,
        forks: usize,
    ) -> Result<Option<Self>, Refusal> {
        let (steps, classes, stale) = (Vec::new(), BTreeSet::new(), BTreeSet::from([root]));
        let entries = FxHashMap::from_iter([(root, Entry::default())]);
        let mut all = Self {
            table,
            plans,
            budget,
            keep,
            steps,
            classes,
            entries,
            stale,
            pairs: IndexMap::default(),
            forks_left: forks,
        };
        while let Some(plan) = all.stale.pop_first() {
            let Some(Derived { step, needs }) = all.derive(plan)? else { return Ok(None) };
            let entry = all.entries.entry(plan).or_default();
            let before = entry.needed.len();
            entry.first_step = step;
            entry.needed.extend(needs.iter().map(|need| need.0));
            entry.needed.sort_unstable();
            entry.needed.dedup();
            if entry.needed.len() > before && !matches!(keep, Keep::All) {
                all.stale.extend(&entry.users);
            }
        }
        Ok(Some(all))
    }

    pub(super) fn first_step(&self, next: Next) -> usize {
        match next {
            Next::Plan(plan) => self.entries.get(&plan).map_or(0, |entry| entry.first_step),
            Next::PlannedRule(step) => step,
        }
    }

    /// The first step of the proof of a pair that Prover wins.
    fn follow(&mut self, pair: Pair) -> Option<Derived> {
        let pairs = self.table.pairs.as_ref()?;
        let settle = |pair: Pair| match pairs.play(pair) {
            Some(&Play::Only(formula)) => [formula; 2],
            _ => pair,
        };
        let (known, first) = (self.pairs.len(), self.steps.len());
        let number = |met: &mut IndexMap<Pair, usize, FxBuildHasher>, pair: Pair| {
            let fresh = first + met.len() - known;
            *met.entry(settle(pair)).or_insert(fresh)
        };
        let step = number(&mut self.pairs, pair);
        while let Some((&pair, _)) = self.pairs.get_index(known + self.steps.len() - first) {
            let formulas = pair[usize::from(pair[0] == pair[1])..].to_vec();
            let mut number = |premise: &Pair| number(&mut self.pairs, *premise);
            self.steps.push(match pairs.play(pair)? {
                Play::Axiom | Play::Only(_) => PlannedRule::Axiom(formulas),
                Play::Mod(premise) => {
                    PlannedRule::Modal(formulas, Next::PlannedRule(number(premise)))
                }
                &Play::Logical(formula, ref premises) => {
                    let premises = premises.iter().map(number).collect();
                    PlannedRule::Logical { formula, keep: false, beside: None, premises }
                }
            });
        }
        Some(Derived { step, needs: settle(pair).map(|formula| (formula, None)).into() })
    }

    /// The formulas that Mod must give a plan.
    fn needed(&self, plan: u32) -> &[Formula] {
        match self.keep {
            Keep::All => &self.plans.all[plan as usize].sequent,
            Keep::Needed(_) => self.entries.get(&plan).map_or(&[], |entry| &entry.needed),
        }
    }

    fn add(&mut self, step: PlannedRule) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn threads(&self, planned: &'a PlannedMove) -> impl Iterator<Item = Thread> + use<'a> {
        let table = self.table;
        let ignored = if let Keep::Needed(ignored) = self.keep { ignored } else { &[] };
        let is_kept =
            move |t: &Thread| table.class(t.root).is_some_and(|class| !ignored.contains(&class));
        planned.threads.iter().copied().filter(is_kept)
    }

    fn derive(&mut self, plan: u32) -> Result<Option<Derived>, Refusal> {
        let own = &self.plans.all[plan as usize];
        let traced: BTreeSet<Formula> =
            own.moves.iter().flat_map(|m| self.threads(m)).map(|t| t.root).collect();
        let mut saturation = Saturation::new(&own.sequent, |root| traced.contains(&root));
        let mut forks: Vec<Fork> = Vec::new();
        loop {
            self.budget.check_holding(64 * (self.steps.len() + forks.len() * saturation.size()))?;
            let before = saturation.saturate(self.table);
            let next = match self.close(plan, &saturation) {
                Some(leaf) => self.unwind(&mut forks, &before, leaf),
                None if self.forks_left == 0 => return Ok(None),
                None => match self.fork(saturation, before)? {
                    mut cycle if cycle.answers.is_empty() => {
                        let derived = self.assemble(&mut cycle);
                        self.unwind(&mut forks, &cycle.before, derived)
                    }
                    fork => ControlFlow::Continue(fork),
                },
            };
            let mut fork = match next {
                ControlFlow::Break(derived) => return Ok(Some(derived)),
                ControlFlow::Continue(fork) => fork,
            };
            let (conjunction, side) = fork.answers[fork.premises.len()];
            saturation = fork.saturation.clone();
            fork.gains = saturation.pass(self.table, conjunction, side);
            forks.push(fork);
        }
    }

    /// Hands a finished branch down to the first fork that has another answer to see to.
    fn unwind(
        &mut self,
        forks: &mut Vec<Fork>,
        before: &[(Formula, Vec<Fact>)],
        leaf: Derived,
    ) -> ControlFlow<Derived, Fork> {
        let mut derived = self.prepend(before, leaf);
        while let Some(mut fork) = forks.pop() {
            let Some(whole) = self.join(&mut fork, derived) else {
                return ControlFlow::Continue(fork);
            };
            derived = self.prepend(&fork.before, whole);
        }
        ControlFlow::Break(derived)
    }

    /// Puts those of the steps before a derivation that it needs.
    fn prepend(&mut self, steps: &[(Formula, Vec<Fact>)], mut derived: Derived) -> Derived {
        for &(formula, ref gains) in steps.iter().rev() {
            let needs = derived.supplied_by(formula, gains);
            if !needs.is_empty() {
                let (keep, premises) = (mentions(&derived.needs, formula), smallvec![derived.step]);
                derived.step =
                    self.add(PlannedRule::Logical { formula, keep, beside: None, premises });
                require(&mut derived.needs, needs);
            }
        }
        derived
    }

    fn fork(
        &mut self,
        saturation: Saturation,
        before: Vec<(Formula, Vec<Fact>)>,
    ) -> Result<Fork, Refusal> {
        self.forks_left -= 1;
        let table = self.table;
        let conjunction = saturation.conjunction(table);
        let foci = match conjunction {
            Some(formula) => vec![(formula, table.shape(formula).parts().collect())],
            None => saturation
                .endless_focus(table, self.budget)?
                .ok_or_else(|| super::defect("a plan has a gap"))?,
        };
        let sides =
            foci.iter().flat_map(|(formula, parts)| parts.iter().map(|&part| (*formula, part)));
        let answers =
            sides.filter(|&(formula, part)| !saturation.is_passed(table, formula, part)).collect();
        Ok(Fork {
            saturation,
            before,
            foci,
            is_cycle: conjunction.is_none(),
            answers,
            gains: Vec::new(),
            premises: Vec::new(),
            needs: BTreeSet::new(),
            of_principal: Vec::new(),
        })
    }

    /// Takes the derivation for a fork's present answer, and gives the fork's own if it is complete.
    fn join(&mut self, fork: &mut Fork, mut derived: Derived) -> Option<Derived> {
        let needs = derived.supplied_by(fork.answers[fork.premises.len()].0, &fork.gains);
        if needs.is_empty() {
            return Some(derived);
        }
        fork.premises.push(derived.step);
        fork.of_principal.extend(needs);
        require(&mut fork.needs, derived.needs);
        (fork.premises.len() == fork.answers.len()).then(|| self.assemble(fork))
    }

    fn assemble(&mut self, fork: &mut Fork) -> Derived {
        let (mut needs, step) = (std::mem::take(&mut fork.needs), self.steps.len());
        let mut beside = None;
        if fork.is_cycle {
            // The focus brings each conjunction along, but the traces into it must wait beside the cycle.
            require(&mut needs, fork.of_principal.drain(..).filter(|need| need.1.is_some()));
            beside = Some(needs.iter().map(|need| need.0).collect::<Rc<[Formula]>>());
        }
        let turn = |formula: Formula, part: Formula| match fork
            .answers
            .iter()
            .position(|&a| a == (formula, part))
        {
            Some(answer) => fork.premises[answer],
            None => step + fork.foci.iter().position(|focus| focus.0 == part).unwrap_or(0),
        };
        for &(formula, ref parts) in &fork.foci {
            let premises = parts.iter().map(|&part| turn(formula, part)).collect();
            self.add(PlannedRule::Logical {
                formula,
                keep: mentions(&needs, formula),
                beside: beside.clone(),
                premises,
            });
        }
        require(&mut needs, fork.of_principal.drain(..).chain([(fork.foci[0].0, None)]));
        Derived { step, needs }
    }

    /// Ends a branch by an axiom, a pair, a lemma or a move of the plan, if one is at hand.
    fn close(&mut self, plan: u32, saturation: &Saturation) -> Option<Derived> {
        let table = self.table;
        if let Some(pair) =
            saturation.formulas().find_map(|formula| saturation.axiom(table, formula))
        {
            let needs = pair.iter().map(|&formula| (formula, None)).collect();
            return Some(Derived { step: self.add(PlannedRule::Axiom(pair)), needs });
        }
        if let Some(pair) = saturation.pair(table) {
            return self.follow(pair);
        }
        let (boxed, next, threads) =
            self.lemma(plan, saturation).or_else(|| self.planned(plan, saturation))?;
        let entry = self.entries.entry(next).or_insert_with(|| {
            self.stale.insert(next);
            Entry::default()
        });
        entry.users.insert(plan);
        let sources = table.sources(boxed, self.needed(next)).map(|formula| (formula, None));
        let mut needs = BTreeSet::new();
        require(&mut needs, sources.chain(threads.iter().map(|t| (t.modal, Some(t.root)))));
        self.classes.extend(threads.iter().filter_map(|thread| table.class(thread.root)));
        Some(Derived {
            step: self.add(PlannedRule::Modal(
                needs.iter().map(|need| need.0).collect(),
                Next::Plan(next),
            )),
            needs,
        })
    }

    fn lemma(&self, plan: u32, saturation: &Saturation) -> Option<(Formula, u32, Vec<Thread>)> {
        let modal: Vec<Formula> =
            saturation.formulas().filter(|&formula| self.table.is_modal(formula)).collect();
        let older = self.plans.all[plan as usize].older;
        let lemmas =
            modal.iter().filter(|&&formula| self.table.is_box(formula)).filter_map(|&boxed| {
                Some((
                    self.plans.lemmas.within(&self.table.successor(&modal, boxed), older)?,
                    boxed,
                ))
            });
        lemmas.min().map(|(lemma, boxed)| (boxed, lemma, Vec::new()))
    }

    fn planned(&self, plan: u32, saturation: &Saturation) -> Option<(Formula, u32, Vec<Thread>)> {
        let is_ready = |planned: &&'a PlannedMove| {
            let needed = self.needed(planned.next);
            self.table.sources(planned.boxed, needed).all(|formula| saturation.has(formula))
                && self.threads(planned).all(|thread| saturation.has_thread(thread))
        };
        let planned = self.plans.all[plan as usize].moves.iter().find(is_ready)?;
        Some((planned.boxed, planned.next, self.threads(planned).collect()))
    }
}
