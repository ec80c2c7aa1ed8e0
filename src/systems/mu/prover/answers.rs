//! The ways in which Refuter can answer all conjunctions of a sequent, up to the next modalities.
//!
//! He picks one side of each conjunction, and must avoid the axioms and every cycle of ν that passes
//! no modality. That is a SAT problem with a variable for "this formula is reached", and one for each
//! side of a conjunction that a trace can take. Fewer modal formulas and fewer traces are never worse
//! for him, so only minimal answers are listed, and each rules out those that contain it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::outcome::{Outcome, Thread};
use super::table::{Table, reward};
use crate::base::{Budget, Stop};
use crate::systems::mu::{Formula, Shape};
use crate::tactics::game::Priority;
use crate::tactics::game::layers::{Link, good_layers};
use crate::tactics::game::sat::{Answer, Core, Literal, Sat};

/// A part of a formula, and the variable that says that the formula leads to it.
#[derive(Clone, Copy)]
struct Part {
    formula: u32,
    taken: u32,
}

#[derive(Clone, Copy)]
enum Parts {
    None,
    Modal,
    One(u32),
    Both(u32, u32),
    Either(Part, Part),
}

/// A step of the search for threads.
#[derive(Clone, Copy)]
struct Visit {
    part: Part,
    priority: Priority,
    from: Option<usize>,
}

#[derive(Default)]
pub(super) struct Answers {
    sat: Sat,
    /// The sequent, then all that it reaches without passing a modality. These are the first variables.
    cone: IndexSet<Formula, FxBuildHasher>,
    roots: usize,
    parts: Vec<Parts>,
    unwanted: Vec<u32>,
    /// The formulas that the present model reaches.
    reached: Vec<u32>,
    is_reached: Vec<bool>,
    best: Vec<Option<usize>>,
    visits: Vec<Visit>,
    /// How many of the sequent's branches have been offered to [`Answers::exclude`].
    pub(super) seen_branches: usize,
    /// Whether an outcome was excluded that Prover is not known to win.
    pub(super) has_exclusions: bool,
    /// How many models it has found.
    pub(super) models: usize,
}

impl Answers {
    /// Starts on a sequent. The same sequent always gets the same variables.
    pub(super) fn load(&mut self, table: &Table, sequent: &[Formula]) {
        (self.roots, self.seen_branches) = (sequent.len(), 0);
        (self.has_exclusions, self.models) = (false, 0);
        let variables = self.list_variables(table, sequent);
        self.sat.reset(variables, self.roots, &self.unwanted);
        let is = Literal::of;
        for (variable, &parts) in (0..).zip(&self.parts) {
            match (parts, table.shape(self.cone[variable as usize])) {
                (Parts::One(part), _) => self.sat.add([!is(variable), is(part)]),
                (Parts::Both(left, right), _) => {
                    self.sat.add([!is(variable), is(left)]);
                    self.sat.add([!is(variable), is(right)]);
                }
                (Parts::Either(left, right), _) => {
                    self.sat.add([!is(variable), is(left.taken), is(right.taken)]);
                    for part in [left, right].into_iter().filter(|part| part.taken != part.formula)
                    {
                        self.sat.add([!is(part.taken), is(part.formula)]);
                    }
                }
                (_, Shape::Constant(true)) => self.sat.add([!is(variable)]),
                (_, Shape::Literal(_, true)) => {
                    let negation = table.negation(self.cone[variable as usize]);
                    if let Some(negation) =
                        negation.and_then(|other| self.cone.get_index_of(&other))
                    {
                        self.sat.add([!is(variable), !is(negation as u32)]);
                    }
                }
                (_, Shape::Box(..)) => {
                    let boxed = self.cone[variable as usize];
                    let partners = table.pairs.iter().flat_map(|pairs| pairs.modal_partners(boxed));
                    for partner in partners.filter_map(|partner| self.cone.get_index_of(partner)) {
                        self.sat.add([!is(variable), !is(partner as u32)]);
                    }
                }
                _ => {}
            }
        }
    }

    /// Lists the cone, its parts and the unwanted variables, and counts all variables.
    fn list_variables(&mut self, table: &Table, sequent: &[Formula]) -> usize {
        self.cone.clear();
        self.cone.extend(sequent);
        self.parts.clear();
        while let Some(&formula) = self.cone.get_index(self.parts.len()) {
            let mut variable = |part: Formula| self.cone.insert_full(part).0 as u32;
            let part = |formula: u32| Part { formula, taken: formula };
            self.parts.push(match table.shape(formula) {
                Shape::Constant(_) | Shape::Literal(..) => Parts::None,
                Shape::Box(..) | Shape::Diamond(..) => Parts::Modal,
                Shape::Fix(_, body) => Parts::One(variable(body)),
                Shape::Or(left, right) => Parts::Both(variable(left), variable(right)),
                Shape::And(left, right) => {
                    Parts::Either(part(variable(left)), part(variable(right)))
                }
            });
        }
        let mut next = self.cone.len() as u32;
        self.unwanted.clear();
        for (parts, &formula) in self.parts.iter_mut().zip(&self.cone) {
            let Parts::Either(left, right) = parts else { continue };
            for part in [left, right] {
                if table.tracks(formula, self.cone[part.formula as usize]) {
                    part.taken = next;
                    self.unwanted.push(next);
                    next += 1;
                }
            }
        }
        // Refuter would rather end a trace than avoid a □, and rather avoid a □ than a ◇.
        for boxes in [true, false] {
            let is_wanted = |&at: &u32| {
                matches!(self.parts[at as usize], Parts::Modal)
                    && table.is_box(self.cone[at as usize]) == boxes
            };
            self.unwanted.extend((0..self.cone.len() as u32).filter(is_wanted));
        }
        next as usize
    }

    /// A measure of the work of one model.
    pub(super) fn size(&self) -> usize {
        self.cone.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.sat.bytes() + 80 * self.cone.len()
    }

    /// Rules out the outcomes that this one dominates.
    pub(super) fn exclude(&mut self, outcome: &Outcome) {
        self.has_exclusions = true;
        self.sat.add(outcome.witnesses.iter().map(|&variable| !Literal::of(variable)));
    }

    /// Rules out the outcomes that hold all of these modal formulas, with which Prover wins.
    pub(super) fn forbid(&mut self, modal: impl Iterator<Item = Formula>) {
        let variables = modal.filter_map(|formula| self.cone.get_index_of(&formula));
        self.sat.add(variables.map(|variable| !Literal::of(variable as u32)));
    }

    /// Whether it is easy to see that no outcome is left.
    pub(super) fn is_plainly_exhausted(&mut self) -> bool {
        matches!(self.sat.solve(16), Answer::Refuted(_))
    }

    /// The next outcome, or else the formulas of the sequent that leave none.
    pub(super) fn next(
        &mut self,
        table: &Table,
        budget: &Budget,
    ) -> Result<Result<Outcome, Core>, Stop> {
        loop {
            match self.sat.solve(200) {
                Answer::Refuted(core) => return Ok(Err(core)),
                Answer::Undecided => {}
                Answer::Satisfied => {
                    self.models += 1;
                    self.reach();
                    if !(table.unguarded && self.forbid_good_cycle(table, budget)?) {
                        return Ok(Ok(self.outcome(table)));
                    }
                }
            }
            budget.check_holding(self.bytes())?;
        }
    }

    /// The parts that a formula leads to in the present model. A side without a trace is preferred.
    fn taken(&self, formula: u32) -> impl Iterator<Item = Part> + use<> {
        let always = |formula: u32| Some(Part { formula, taken: formula });
        let parts = match self.parts[formula as usize] {
            Parts::None | Parts::Modal => [None, None],
            Parts::One(part) => [always(part), None],
            Parts::Both(left, right) => [always(left), always(right)],
            Parts::Either(left, right) => {
                let merit = |part: Part| (self.sat.is_true(part.taken), part.taken == part.formula);
                [Some(if merit(left) >= merit(right) { left } else { right }), None]
            }
        };
        parts.into_iter().flatten()
    }

    fn reach(&mut self) {
        self.is_reached.clear();
        self.is_reached.resize(self.cone.len(), false);
        self.is_reached[..self.roots].fill(true);
        self.reached.clear();
        self.reached.extend(0..self.roots as u32);
        let mut next = 0;
        while let Some(&formula) = self.reached.get(next) {
            next += 1;
            for part in self.taken(formula) {
                if !std::mem::replace(&mut self.is_reached[part.formula as usize], true) {
                    self.reached.push(part.formula);
                }
            }
        }
    }

    /// Rules the model out if a ν recurs in it without a modality, and says whether it did.
    fn forbid_good_cycle(&mut self, table: &Table, budget: &Budget) -> Result<bool, Stop> {
        let mut links = Vec::new();
        for &from in &self.reached {
            let formula = self.cone[from as usize];
            for Part { formula: to, taken } in self.taken(from) {
                let part = self.cone[to as usize];
                if table.tracks(formula, part) && table.depth(formula) == table.depth(part) {
                    links.push(Link { from, to, priority: table.priority(formula), tag: taken });
                }
            }
        }
        if links.is_empty() {
            return Ok(false);
        }
        let mut bytes = 0;
        let layers = good_layers(self.cone.len(), &links, |count| {
            bytes += count * size_of::<Link>();
            budget.check_holding(bytes)
        })?;
        for layer in &layers {
            let mut cycle: Vec<u32> = layer.links.iter().map(|link| link.tag).collect();
            cycle.sort_unstable();
            cycle.dedup();
            self.sat.add(cycle.into_iter().map(|variable| !Literal::of(variable)));
        }
        Ok(!layers.is_empty())
    }

    fn outcome(&mut self, table: &Table) -> Outcome {
        let (mut modal, mut holding, mut witnesses) = (Vec::new(), Vec::new(), Vec::new());
        for &variable in &self.reached {
            let formula = self.cone[variable as usize];
            match table.shape(formula) {
                Shape::Literal(name, false) => holding.push(name),
                Shape::Box(..) | Shape::Diamond(..) => {
                    modal.push(formula);
                    witnesses.push(variable);
                }
                _ => {}
            }
        }
        let mut threads = Vec::new();
        self.best.resize(self.cone.len(), None);
        for root in 0..self.roots {
            if table.class(self.cone[root]).is_some() {
                self.follow(table, root as u32, &mut threads, &mut witnesses);
            }
        }
        modal.sort_unstable();
        threads.sort_unstable();
        witnesses.sort_unstable();
        witnesses.dedup();
        let (modal, threads, holding) = (modal.into(), threads.into(), holding.into());
        Outcome { modal, threads, holding, witnesses: witnesses.into() }
    }

    /// Adds the threads from one formula of the sequent, and the choices that make them.
    fn follow(
        &mut self,
        table: &Table,
        root: u32,
        threads: &mut Vec<Thread>,
        witnesses: &mut Vec<u32>,
    ) {
        let source = self.cone[root as usize];
        self.visits.clear();
        self.visits.push(Visit {
            part: Part { formula: root, taken: root },
            priority: 0,
            from: None,
        });
        self.best[root as usize] = Some(0);
        let mut next = 0;
        while let Some(&Visit { part: Part { formula, .. }, priority, .. }) = self.visits.get(next)
        {
            let priority = priority.max(table.priority(self.cone[formula as usize]));
            for part in self.taken(formula) {
                let known = self.best[part.formula as usize].map(|at| self.visits[at].priority);
                if table.tracks(source, self.cone[part.formula as usize])
                    && known.is_none_or(|known| reward(priority) > reward(known))
                {
                    self.best[part.formula as usize] = Some(self.visits.len());
                    self.visits.push(Visit { part, priority, from: Some(next) });
                }
            }
            next += 1;
        }
        for at in (0..self.visits.len()).rev() {
            let Visit { part: Part { formula, .. }, priority, .. } = self.visits[at];
            let is_best = self.best[formula as usize].take().is_some();
            if is_best && matches!(self.parts[formula as usize], Parts::Modal) {
                threads.push(Thread { root: source, modal: self.cone[formula as usize], priority });
                // Taking `from` cuts the path, so that shared beginnings are walked once.
                let mut step = Some(at);
                while let Some(visit) = step.map(|at| &mut self.visits[at]) {
                    witnesses.extend(Some(visit.part.taken).filter(|&t| t != visit.part.formula));
                    step = visit.from.take();
                }
            }
        }
    }
}
