//! A small clause-learning SAT solver that is cheap to set up, and to ask about one sequent after another.

use std::ops::Not;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Literal(u32);

impl Literal {
    pub(crate) fn of(variable: u32) -> Self {
        Self(variable << 1)
    }

    fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// An unsatisfiable core: the assumptions that a conflict follows from.
/// The i-th is bit i modulo 128, so a set of more
/// than 128 is overestimated, which is safe.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Core(u128);

impl Core {
    pub(crate) const ALL: Self = Self(u128::MAX);

    pub(crate) fn with(self, assumption: usize) -> Self {
        Self(self.0 | 1 << (assumption % 128))
    }

    pub(crate) fn includes(self, assumption: usize) -> bool {
        self.0 >> (assumption % 128) & 1 == 1
    }
}

pub(crate) enum Answer {
    Satisfied,
    Refuted(Core),
    /// The conflicts that were allowed are used up.
    Undecided,
}

struct Clause {
    start: u32,
    end: u32,
    /// For a learnt clause, how many decisions it spans; 0 for one that was given.
    glue: u32,
    core: u128,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    level: u32,
    reason: Option<u32>,
    /// Its last place in [`Sat::recent`].
    recency: u32,
    was_true: bool,
    seen: bool,
    /// Set when it is assigned before any decision.
    core: u128,
}

/// Conflicts after which one search stops insisting on a minimal model.
const PATIENCE: usize = 300;
const RESTART: usize = 100;

#[derive(Default)]
pub(crate) struct Sat {
    variables: Vec<Variable>,
    /// For each literal, whether it is true.
    holds: Vec<bool>,
    literals: Vec<Literal>,
    clauses: Vec<Clause>,
    /// For each literal, the clauses that watch it, each with another of its literals.
    watches: Vec<Vec<(u32, Literal)>>,
    trail: Vec<Literal>,
    propagated: usize,
    decisions: Vec<usize>,
    /// Variables to keep false if possible, the most unwanted first, and how many are assigned.
    unwanted: Vec<u32>,
    unwanted_done: usize,
    /// Variables by their last conflict, and a place from which on all are assigned.
    recent: Vec<u32>,
    recent_done: usize,
    refuted: Option<Core>,
    /// Conflicts since the last model.
    conflicts: usize,
    learnt: usize,
    reductions: usize,
    /// What was there before [`Sat::enter`].
    lasting: Lasting,
    /// How many literals it has propagated, and more for long clauses.
    pub(crate) work: usize,
}

#[derive(Clone, Copy, Default)]
struct Lasting {
    clauses: usize,
    literals: usize,
    trail: usize,
    refuted: Option<Core>,
}

impl Sat {
    /// Starts again with no clauses. The first `assumed` variables are assumed true.
    pub(crate) fn reset(&mut self, variables: usize, assumed: usize, unwanted: &[u32]) {
        let used = self.holds.len();
        self.watches[..used].iter_mut().for_each(Vec::clear);
        self.watches.resize_with(self.watches.len().max(2 * variables), Vec::new);
        self.holds.clear();
        self.holds.resize(2 * variables, false);
        self.variables.clear();
        let variable = |recency| Variable { recency, ..Variable::default() };
        self.variables.extend((0..variables as u32).rev().map(variable));
        self.recent.clear();
        self.recent.extend((0..variables as u32).rev());
        self.unwanted.clear();
        self.unwanted.extend_from_slice(unwanted);
        self.literals.clear();
        self.clauses.clear();
        self.trail.clear();
        self.decisions.clear();
        (self.propagated, self.unwanted_done, self.recent_done) = (0, 0, variables);
        (self.refuted, self.conflicts, self.learnt, self.reductions) = (None, 0, 0, 0);
        self.lasting = Lasting::default();
        for variable in 0..assumed {
            self.settle(Literal::of(variable as u32), 1 << (variable % 128));
        }
    }

    /// Assumes these variables, and draws the consequences. They, and all clauses that are added or
    /// learnt from now on, hold until [`Sat::leave`].
    pub(crate) fn enter(&mut self, assumed: &[u32]) {
        self.propagate_for_good();
        self.lasting = Lasting {
            clauses: self.clauses.len(),
            literals: self.literals.len(),
            trail: self.trail.len(),
            refuted: self.refuted,
        };
        for (place, &variable) in assumed.iter().enumerate() {
            self.add_resting_on([Literal::of(variable)], Core::default().with(place));
        }
        self.propagate_for_good();
    }

    pub(crate) fn leave(&mut self) {
        self.backtrack(0);
        self.take_new_clauses();
        for literal in self.trail.drain(self.lasting.trail..) {
            self.variables[literal.variable()].core = 0;
            self.holds[literal.0 as usize] = false;
        }
        (self.propagated, self.refuted) = (self.trail.len(), self.lasting.refuted);
        (self.conflicts, self.learnt, self.reductions) = (0, 0, 0);
    }

    /// Decides only these variables from now on. The caller vouches that any model of the clauses on
    /// them extends to the rest.
    pub(crate) fn restrict(&mut self, variables: &[u32], unwanted: &[u32]) {
        self.recent.clear();
        for (place, &variable) in (0..).zip(variables.iter().rev()) {
            self.recent.push(variable);
            self.variables[variable as usize].recency = place;
            self.variables[variable as usize].was_true = false;
        }
        unwanted.clone_into(&mut self.unwanted);
        (self.unwanted_done, self.recent_done) = (0, variables.len());
    }

    pub(crate) fn is_false(&self, variable: u32) -> bool {
        self.holds(!Literal::of(variable))
    }

    pub(crate) fn is_true(&self, variable: u32) -> bool {
        self.holds(Literal::of(variable))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.variables.len() * 160 + self.literals.len() * 8 + self.clauses.len() * 64
    }

    /// Adds a clause, and forgets the last model.
    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.add_resting_on(clause, Core::default());
    }

    /// Adds a clause that holds only under some assumptions.
    pub(crate) fn add_resting_on(&mut self, clause: impl IntoIterator<Item = Literal>, core: Core) {
        self.backtrack(0);
        self.add_given(clause, core.0, 0);
    }

    fn propagate_for_good(&mut self) {
        if self.refuted.is_none() {
            self.refuted = self.propagate().map(|clause| Core(self.core_of(clause)));
        }
    }

    /// Takes out the clauses that do not last. It gives them, and their literals.
    fn take_new_clauses(&mut self) -> (Vec<Clause>, Vec<Literal>) {
        let first = self.lasting.clauses as u32;
        let clauses = self.clauses.split_off(self.lasting.clauses);
        let watched =
            clauses.iter().flat_map(|clause| &self.literals[clause.start as usize..][..2]);
        let mut watched: Vec<Literal> = watched.copied().collect();
        watched.sort_unstable();
        watched.dedup();
        for literal in watched {
            self.watches[literal.0 as usize].retain(|watch| watch.0 < first);
        }
        (clauses, self.literals.split_off(self.lasting.literals))
    }

    fn add_given(&mut self, clause: impl IntoIterator<Item = Literal>, mut core: u128, glue: u32) {
        let start = self.literals.len();
        for literal in clause {
            if self.holds(literal) || self.literals.get(start) == Some(&!literal) {
                return self.literals.truncate(start);
            } else if self.holds(!literal) {
                core |= self.variables[literal.variable()].core;
            } else if self.literals.get(start) != Some(&literal) {
                self.literals.push(literal);
            }
        }
        match self.literals[start..] {
            [] => self.refuted = self.refuted.or(Some(Core(core))),
            [unit] => {
                self.literals.truncate(start);
                self.settle(unit, core);
            }
            _ => _ = self.attach(start, core, glue),
        }
    }

    /// Looks for a model whose true unwanted variables are a minimal set, unless that proves hard.
    pub(crate) fn solve(&mut self, mut conflicts: usize) -> Answer {
        loop {
            if let Some(core) = self.refuted {
                return Answer::Refuted(core);
            }
            match self.propagate() {
                Some(clause) if self.decisions.is_empty() => {
                    self.refuted = Some(Core(self.core_of(clause)));
                }
                Some(clause) => {
                    self.learn(clause);
                    self.conflicts += 1;
                    if self.conflicts.is_multiple_of(RESTART) {
                        self.restart();
                    }
                    conflicts = conflicts.saturating_sub(1);
                    if conflicts == 0 {
                        return Answer::Undecided;
                    }
                }
                None => {
                    let Some(literal) = self.choose() else {
                        self.conflicts = 0;
                        return Answer::Satisfied;
                    };
                    self.decisions.push(self.trail.len());
                    self.assign(literal, None);
                }
            }
        }
    }

    fn holds(&self, literal: Literal) -> bool {
        self.holds[literal.0 as usize]
    }

    fn is_free(&self, variable: u32) -> bool {
        !self.holds(Literal::of(variable)) && !self.holds(!Literal::of(variable))
    }

    fn clause(&self, clause: u32) -> &[Literal] {
        let Clause { start, end, .. } = self.clauses[clause as usize];
        &self.literals[start as usize..end as usize]
    }

    fn core_of(&self, clause: u32) -> u128 {
        let cores = self.clause(clause).iter().map(|l| self.variables[l.variable()].core);
        cores.fold(self.clauses[clause as usize].core, |all, one| all | one)
    }

    /// Makes the literals from `start` on a clause that watches the first two.
    fn attach(&mut self, start: usize, core: u128, glue: u32) -> u32 {
        let (id, first, second) =
            (self.clauses.len() as u32, self.literals[start], self.literals[start + 1]);
        self.watches[first.0 as usize].push((id, second));
        self.watches[second.0 as usize].push((id, first));
        self.clauses.push(Clause {
            start: start as u32,
            end: self.literals.len() as u32,
            glue,
            core,
        });
        id
    }

    /// Assigns for good.
    fn settle(&mut self, literal: Literal, core: u128) {
        self.assign(literal, None);
        self.variables[literal.variable()].core = core;
    }

    fn assign(&mut self, literal: Literal, reason: Option<u32>) {
        let level = self.decisions.len() as u32;
        let core = reason.filter(|_| level == 0).map_or(0, |reason| self.core_of(reason));
        let variable = &mut self.variables[literal.variable()];
        (variable.level, variable.reason, variable.core) = (level, reason, core);
        self.holds[literal.0 as usize] = true;
        self.trail.push(literal);
    }

    /// Draws the consequences of the trail, and gives a clause that fails, if one does.
    fn propagate(&mut self) -> Option<u32> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;
            if self.watches[(!literal).0 as usize].is_empty() {
                continue;
            }
            let mut watches = std::mem::take(&mut self.watches[(!literal).0 as usize]);
            let mut conflict = None;
            watches.retain_mut(|(clause, other)| {
                if conflict.is_some() || self.holds(*other) {
                    return true;
                }
                let Some(last) = self.rewatch(*clause, !literal) else { return false };
                *other = last;
                if self.holds(!last) {
                    conflict = Some(*clause);
                } else if !self.holds(last) {
                    self.assign(last, Some(*clause));
                }
                true
            });
            self.watches[(!literal).0 as usize] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Moves a watch off a false literal, or else gives the clause's other watched literal.
    fn rewatch(&mut self, clause: u32, failed: Literal) -> Option<Literal> {
        let Clause { start, end, .. } = self.clauses[clause as usize];
        let literals = &mut self.literals[start as usize..end as usize];
        if literals[0] == failed {
            literals.swap(0, 1);
        }
        let fails = |literal: Literal| self.holds[(!literal).0 as usize];
        let found = (2..literals.len()).find(|&at| !fails(literals[at]));
        self.work += found.unwrap_or(literals.len()) / 16;
        match found {
            Some(at) if !fails(!literals[0]) => {
                literals.swap(1, at);
                self.watches[literals[1].0 as usize].push((clause, literals[0]));
                None
            }
            _ => Some(literals[0]),
        }
    }

    /// Resolves a conflict back to its first unique implication point, and asserts what it learns.
    fn learn(&mut self, mut clause: u32) {
        let level = self.decisions.len() as u32;
        let (mut lower, mut met): (Vec<Literal>, Vec<usize>) = (Vec::new(), Vec::new());
        let (mut core, mut open, mut at) = (0, 0, self.trail.len());
        let asserted = loop {
            let Clause { start, end, core: own, .. } = self.clauses[clause as usize];
            core |= own;
            for &literal in &self.literals[start as usize..end as usize] {
                let variable = &mut self.variables[literal.variable()];
                core |= variable.core;
                if variable.level > 0 && !std::mem::replace(&mut variable.seen, true) {
                    met.push(literal.variable());
                    if variable.level == level { open += 1 } else { lower.push(literal) }
                }
            }
            let is_met = |literal: &Literal| self.variables[literal.variable()].seen;
            at = self.trail[..at].iter().rposition(is_met).unwrap_or(0);
            open -= 1;
            match self.variables[self.trail[at].variable()].reason {
                Some(reason) if open > 0 => clause = reason,
                _ => break !self.trail[at],
            }
        };
        lower.retain(|&literal| self.implied(literal).map(|more| core |= more).is_none());
        self.bump(met);
        let level_of = |literal: &Literal| self.variables[literal.variable()].level;
        lower.sort_unstable_by_key(|literal| std::cmp::Reverse(level_of(literal)));
        let glue = 1 + lower.chunk_by(|a, b| level_of(a) == level_of(b)).count() as u32;
        self.backtrack(lower.first().map_or(0, level_of) as usize);
        if lower.is_empty() {
            return self.settle(asserted, core);
        }
        let start = self.literals.len();
        self.literals.push(asserted);
        self.literals.extend(lower);
        let learnt = self.attach(start, core, glue);
        self.learnt += 1;
        self.assign(asserted, Some(learnt));
    }

    /// If the other literals of the clause being learnt make this one needless, on whose account.
    fn implied(&self, literal: Literal) -> Option<u128> {
        let reason = self.variables[literal.variable()].reason?;
        let mut causes = self.clause(reason).iter().map(|cause| &self.variables[cause.variable()]);
        causes.all(|cause| cause.seen || cause.level == 0).then(|| self.core_of(reason))
    }

    fn bump(&mut self, mut met: Vec<usize>) {
        met.sort_unstable_by_key(|&variable| self.variables[variable].recency);
        for variable in met {
            self.variables[variable].seen = false;
            self.variables[variable].recency = self.recent.len() as u32;
            self.recent.push(variable as u32);
        }
        if self.recent.len() > 3 * self.variables.len() {
            let mut place = 0..;
            self.recent.retain(|&v| Some(self.variables[v as usize].recency) == place.next());
            for (place, &variable) in self.recent.iter().enumerate() {
                self.variables[variable as usize].recency = place as u32;
            }
            self.recent_done = self.recent.len();
        }
    }

    fn choose(&mut self) -> Option<Literal> {
        while let Some(&variable) =
            self.unwanted.get(self.unwanted_done).filter(|_| self.conflicts < PATIENCE)
        {
            self.unwanted_done += 1;
            if self.is_free(variable) {
                return Some(!Literal::of(variable));
            }
        }
        let undone = &self.recent[..self.recent_done.min(self.recent.len())];
        self.recent_done = 1 + undone.iter().rposition(|&v| self.is_free(v))?;
        let variable = self.recent[self.recent_done - 1];
        let literal = Literal::of(variable);
        Some(if self.variables[variable as usize].was_true { literal } else { !literal })
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&keep) = self.decisions.get(level) else { return };
        for literal in self.trail.drain(keep..) {
            self.holds[literal.0 as usize] = false;
            let variable = &mut self.variables[literal.variable()];
            variable.was_true = literal.0 & 1 == 0;
            self.recent_done = self.recent_done.max(variable.recency as usize + 1);
        }
        self.decisions.truncate(level);
        (self.propagated, self.unwanted_done) = (keep, 0);
    }

    /// Now and then, also forgets the less useful half of the learnt clauses.
    fn restart(&mut self) {
        self.backtrack(0);
        if self.learnt < 2_000 + 300 * self.reductions {
            return;
        }
        (self.learnt, self.reductions) = (0, self.reductions + 1);
        let (mut clauses, literals) = self.take_new_clauses();
        clauses.sort_by_key(|clause| (clause.glue, std::cmp::Reverse(clause.start)));
        let kept = clauses.partition_point(|clause| clause.glue <= 2).midpoint(clauses.len());
        for &Clause { start, end, glue, core } in &clauses[..kept] {
            let [start, end] = [start, end].map(|at| at as usize - self.lasting.literals);
            self.add_given(literals[start..end].iter().copied(), core, glue);
        }
    }
}

#[cfg(test)]
mod tests;
