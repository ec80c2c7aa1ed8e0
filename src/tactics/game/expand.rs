//! What the search asks of a calculus.
//!
//! At a sequent Refuter picks a branch of the rules that lose nothing, up to its outcome. Prover
//! then chooses one of the other rules, such as Mod, and Refuter one of its premises.

use std::hash::Hash;

use smallvec::SmallVec;

use super::Priority;
use super::lemmas::Lemmas;
use crate::base::{Budget, Refusal, Stop};

/// The rules of a calculus on the formulas that one goal leads to. A sequent is a sorted set of
/// these. It keeps Prover's plans, which are numbered in the order in which they are made.
pub(crate) trait Expand {
    type Formula: Copy + Ord + Hash;
    /// The end of a branch.
    type Outcome: Default;
    /// A rule that Prover may choose there.
    type Choice: Copy;
    /// What a refutation keeps of an outcome.
    type Answer;

    /// More branches of a sequent, which no lemma wins and no living branch dominates.
    fn expand(
        &mut self,
        position: Position<'_, Self::Formula, impl Living<Self::Outcome>>,
        room: Room<'_>,
    ) -> Result<Expansion<Self>, Refusal>;

    /// Makes a plan and a lemma of each state, in this order.
    fn plan(&mut self, states: &[State<'_, Self>], room: Room<'_>) -> Result<(), Refusal>;

    fn plan_count(&self) -> u32;

    fn lemmas(&self) -> &Lemmas<Self::Formula>;

    /// An infinite trace ends up in one class of formulas. `None` if no good trace passes this one.
    fn class(&self, formula: Self::Formula) -> Option<u32>;

    /// Whether a good path can pass the sequent infinitely often.
    fn can_cycle(&self, sequent: &[Self::Formula]) -> bool;

    /// How many trace values each formula has.
    fn values(&self) -> usize {
        1
    }

    /// Lists the traces from a sequent through its outcome to one premise of a choice.
    fn traces(
        &self,
        outcome: &Self::Outcome,
        choice: Self::Choice,
        premise: usize,
        list: impl FnMut(Trace<Self::Formula>),
    );

    fn answer(outcome: &Self::Outcome) -> Self::Answer;

    /// The node has its verdict, and is not expanded again.
    fn forget(&mut self, _node: u32) {}

    /// Roughly how many formulas it has handled.
    fn work(&self) -> usize;

    fn bytes(&self) -> usize;

    fn outcome_bytes(outcome: &Self::Outcome) -> usize;
}

/// A budget, and the memory that the caller already holds of it.
#[derive(Clone, Copy)]
pub(crate) struct Room<'a> {
    pub(crate) budget: &'a Budget,
    pub(crate) held: usize,
}

impl Room<'_> {
    pub(crate) fn check(self, more: usize) -> Result<(), Stop> {
        self.budget.check_holding(self.held + more)
    }
}

/// A sequent that is to be expanded.
pub(crate) struct Position<'a, F, L> {
    pub(crate) node: u32,
    pub(crate) sequent: &'a [F],
    pub(crate) living: L,
}

/// The branches of a sequent that Prover is not known to win.
pub(crate) trait Living<O> {
    fn count(&self) -> usize;

    /// How many branches the sequent has had, living or not.
    fn ever(&self) -> usize;

    /// The outcomes of the living ones, but for the first `skipped` that it ever had.
    fn after<'a>(&'a self, skipped: usize) -> impl Iterator<Item = &'a O>
    where
        O: 'a;
}

pub(crate) enum Expansion<E: Expand + ?Sized> {
    /// No branch is living or left, and this new plan wins them all.
    Won(u32),
    Branches {
        found: SmallVec<[Found<E>; 1]>,
        /// Whether Refuter is known to have no others worth taking.
        is_exhausted: bool,
    },
}

/// An outcome, and each of Prover's choices there with its premises.
pub(crate) struct Found<E: Expand + ?Sized> {
    pub(crate) outcome: E::Outcome,
    pub(crate) choices: Vec<(E::Choice, Premises<E::Formula>)>,
}

pub(crate) type Premises<F> = SmallVec<[Vec<F>; 1]>;

/// A trace between two values, each a formula and one of its [`Expand::values`].
pub(crate) struct Trace<F> {
    pub(crate) from: (F, usize),
    pub(crate) to: (F, usize),
    pub(crate) priority: Priority,
    /// What [`Planned::labels`] calls it.
    pub(crate) label: u32,
}

/// A state of a winning strategy for Prover, with her answer to each living branch.
pub(crate) struct State<'a, E: Expand + ?Sized> {
    pub(crate) sequent: &'a [E::Formula],
    pub(crate) moves: Vec<Planned<'a, E>>,
}

pub(crate) struct Planned<'a, E: Expand + ?Sized> {
    pub(crate) outcome: &'a E::Outcome,
    pub(crate) choice: E::Choice,
    /// The plan for each premise, which may be that of another state.
    pub(crate) plans: SmallVec<[u32; 1]>,
    /// The traces that she relies on, in order.
    pub(crate) labels: Vec<u32>,
}
