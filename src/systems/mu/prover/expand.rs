//! The μ-calculus in the game: Refuter answers all conjunctions, and Prover then picks a □.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::answers::Answers;
use super::outcome::Outcome;
use super::pairs::Pairs;
use super::plans::{Plan, PlannedMove, Plans};
use super::table::Table;
use crate::base::{Refusal, Stop};
use crate::systems::mu::{Formula, Name};
use crate::tactics::game::expand::{
    Expand, Expansion, Found, Living, Planned, Position, Room, State, Trace,
};
use crate::tactics::game::lemmas::Lemmas;
use crate::tactics::game::sat::Core;

/// A sequent's SAT solver is kept between its branches once setting it up again would cost this many models.
const WORTH_KEEPING: usize = 8;

pub(super) struct Expander {
    pub(super) table: Table,
    pub(super) plans: Plans,
    /// The solvers that are kept, by node, and their bytes.
    kept: FxHashMap<u32, Box<Answers>>,
    kept_bytes: usize,
    spare: Option<Box<Answers>>,
    work: usize,
}

impl Expander {
    pub(super) fn new(table: Table) -> Self {
        let (plans, kept) = Default::default();
        Self { table, plans, kept, kept_bytes: 0, spare: None, work: 0 }
    }

    /// A solver for the position that knows of all its living branches.
    fn take_answers(
        &mut self,
        Position { node, sequent, living }: &Position<'_, Formula, impl Living<Outcome>>,
    ) -> Box<Answers> {
        let kept = self.kept.remove(node).inspect(|kept| self.kept_bytes -= kept.bytes());
        let mut answers = kept.unwrap_or_else(|| {
            let mut answers = self.spare.take().unwrap_or_default();
            answers.load(&self.table, sequent);
            answers
        });
        living.after(answers.seen_branches).for_each(|outcome| answers.exclude(outcome));
        answers.seen_branches = living.ever();
        answers
    }

    /// An outcome that no lemma wins and no living branch dominates.
    fn next_outcome(
        &mut self,
        living: &impl Living<Outcome>,
        answers: &mut Answers,
        room: Room<'_>,
    ) -> Result<Result<Found<Self>, Core>, Stop> {
        loop {
            self.work += answers.size();
            let outcome = match answers.next(&self.table, room.budget)? {
                Ok(outcome) => outcome,
                Err(core) => return Ok(Err(core)),
            };
            self.work += outcome.threads.len() / 4;
            if answers.models.is_multiple_of(32) || answers.size() + outcome.threads.len() > 1_000 {
                room.check(self.bytes() + answers.bytes())?;
            }
            let (mut is_won, mut choices, mut formulas) = (false, Vec::new(), 0);
            for &boxed in outcome.modal.iter().filter(|&&formula| self.table.is_box(formula)) {
                // A wide branch has quadratically many formulas in all its premises.
                if outcome.modal.len() > 256 {
                    room.check(self.bytes() + formulas * size_of::<Formula>())?;
                }
                let premise = self.table.successor(&outcome.modal, boxed);
                if let Some(lemma) = self.plans.lemmas.within(&premise, u32::MAX) {
                    answers
                        .forbid(self.table.sources(boxed, &self.plans.all[lemma as usize].sequent));
                    is_won = true;
                }
                formulas += premise.len();
                choices.push((boxed, smallvec![premise]));
            }
            if is_won {
                continue;
            }
            if outcome.threads.is_empty() || !living.after(0).any(|it| it.dominates(&outcome)) {
                self.work += formulas;
                choices.reverse();
                return Ok(Ok(Found { outcome, choices }));
            }
            answers.exclude(&outcome);
        }
    }

    /// Prover wins every branch of the sequent, and needs only the formulas that are in the core.
    fn conclude(&mut self, sequent: &[Formula], core: Core) -> u32 {
        let needed = sequent.iter().enumerate().filter(|&(at, _)| core.includes(at));
        let (sequent, plan) = (needed.map(|(_, &formula)| formula).collect(), self.plans.count());
        self.plans.push(Plan { sequent, older: plan, moves: Vec::new() });
        plan
    }
}

impl Expand for Expander {
    type Formula = Formula;
    type Outcome = Outcome;
    /// Mod on this □-formula.
    type Choice = Formula;
    /// The propositions that hold.
    type Answer = Box<[Name]>;

    fn expand(
        &mut self,
        position: Position<'_, Formula, impl Living<Outcome>>,
        room: Room<'_>,
    ) -> Result<Expansion<Self>, Refusal> {
        let mut answers = self.take_answers(&position);
        let Position { node, sequent, living } = position;
        let found = loop {
            match self.next_outcome(&living, &mut answers, room)? {
                // An exclusion names formulas that the proof does not need, so do without.
                Err(_) if answers.has_exclusions && living.count() == 0 => {
                    answers.load(&self.table, sequent);
                }
                found => break found,
            }
        };
        let keep = answers.models + living.count() >= WORTH_KEEPING;
        let expansion = match found {
            Ok(found) => {
                let is_exhausted = !keep && self.can_cycle(sequent) && {
                    answers.exclude(&found.outcome);
                    answers.is_plainly_exhausted()
                };
                Expansion::Branches { found: smallvec![found], is_exhausted }
            }
            Err(core) if living.count() == 0 => Expansion::Won(self.conclude(sequent, core)),
            Err(_) => Expansion::Branches { found: SmallVec::new(), is_exhausted: true },
        };
        if keep && matches!(expansion, Expansion::Branches { is_exhausted: false, .. }) {
            self.kept_bytes += answers.bytes();
            self.kept.insert(node, answers);
        } else {
            self.spare = Some(answers);
        }
        Ok(expansion)
    }

    fn plan(&mut self, states: &[State<'_, Self>], _: Room<'_>) -> Result<(), Refusal> {
        let older = self.plans.count();
        let planned = |Planned { outcome, choice, plans, labels }: &Planned<'_, Self>| {
            let threads = labels.iter().map(|&label| outcome.threads[label as usize]).collect();
            PlannedMove { boxed: *choice, next: plans[0], threads }
        };
        for State { sequent, moves } in states {
            let moves = moves.iter().map(planned).collect();
            self.plans.push(Plan { sequent: (*sequent).into(), older, moves });
        }
        Ok(())
    }

    fn plan_count(&self) -> u32 {
        self.plans.count()
    }

    fn lemmas(&self) -> &Lemmas<Formula> {
        &self.plans.lemmas
    }

    fn class(&self, formula: Formula) -> Option<u32> {
        self.table.class(formula)
    }

    fn can_cycle(&self, sequent: &[Formula]) -> bool {
        sequent.iter().any(|&formula| self.table.closure.address_count(formula) > 0)
    }

    fn traces(
        &self,
        outcome: &Outcome,
        boxed: Formula,
        _: usize,
        mut list: impl FnMut(Trace<Formula>),
    ) {
        for (label, thread) in (0..).zip(&outcome.threads) {
            if self.table.passes(boxed, thread.modal) {
                let (from, to) = ((thread.root, 0), (self.table.body(thread.modal), 0));
                list(Trace { from, to, priority: thread.priority, label });
            }
        }
    }

    fn answer(outcome: &Outcome) -> Box<[Name]> {
        outcome.holding.clone()
    }

    fn forget(&mut self, node: u32) {
        self.kept_bytes -= self.kept.remove(&node).map_or(0, |kept| kept.bytes());
    }

    fn work(&self) -> usize {
        self.work
    }

    fn bytes(&self) -> usize {
        self.kept_bytes + self.table.pairs.as_ref().map_or(0, Pairs::bytes) + self.plans.bytes()
    }

    fn outcome_bytes(outcome: &Outcome) -> usize {
        outcome.bytes()
    }
}
