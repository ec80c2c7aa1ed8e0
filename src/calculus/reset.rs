//! The traits that a reset system implements, and [`Run`], on which its advice tries rules out.

use std::any::Any;
use std::ops::Deref;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::{Offer, Shown, Usage};
use crate::base::Refusal;
use crate::board::{Board, Chip, ResetRule, Stack};
use crate::proof::{
    Annotated, Boards, Derivation, Inference, Logic, Node, ResetRules, Sequent, System, Value,
};
use crate::trace::{Element, TraceMap};

/// The annotated sequents and rules of one reset system.
///
/// A verdict rests on the boards that the first three methods allow. The kernel checks the plain
/// sequents itself, and cannot call the other methods.
///
/// Where each item stands once, every rule of the logic applies under its own spelling and gives
/// the same plain premises. A new chip goes to the end of the control, under a name that the
/// conclusion's control lacks; the kernel renames it if the user asks for that.
pub trait ResetSystem: Bookkeeping + Send + Sync {
    /// The annotated form of the goal.
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal>;

    /// Applies `rule` backwards, or says which of its conditions fails.
    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal>;

    /// Two chips can stand for each other only if their numbers are equal modulo this. JS uses it
    /// to give each variable names of its own.
    fn sorts(&self) -> u32 {
        1
    }

    // From here on, nothing is trusted.

    /// The logical rules and tactics that apply here, and then the bookkeeping that does.
    fn offers(&self, at: &Annotated) -> Vec<Offer>;

    /// The rules that this system adds to its logic, or changes.
    fn manual(&self) -> Vec<Usage>;

    /// The sequent in this system's notation.
    fn show(&self, at: &Annotated) -> Shown;

    /// The rows of the board.
    fn rows(&self, at: &Annotated) -> Vec<Value>;

    /// The columns of the board.
    fn columns(&self) -> Vec<Element> {
        vec![Element::ZERO]
    }

    /// Whether [`ResetSystem::show`] writes the control and the annotations into the sequent.
    fn shows_annotations(&self) -> bool {
        true
    }

    /// The annotations as a board of R(R), whose rows are the plain sequent's values, if they are one.
    fn as_board(&self, at: &Annotated) -> Option<Board> {
        Some(Board::clone(&at.board))
    }

    /// Which reset transition its Reset is.
    fn reset_rule(&self) -> ResetRule {
        ResetRule::Standard
    }

    /// The chips on which Reset applies here, oldest first.
    fn resettable(&self, at: &Annotated) -> Vec<Chip> {
        at.board.resettable(self.reset_rule())
    }

    /// What a user should know about this goal in this system.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// If `rule` could be meant in two ways here: how it is read, and how to write the other.
    fn doubt(&self, _at: &Annotated, _rule: &str) -> Option<String> {
        None
    }
}

/// The trace values of a plain sequent that are worth following. `None` means all.
pub type Wanted<'a> = Option<&'a FixedBitSet>;

/// Where a system would put its bookkeeping rules: Pop, Weak, Reset and the like. This is advice.
pub trait Bookkeeping {
    /// Before a logical rule: start the traces that are `wanted` (Pop, Focus).
    fn prepare(&self, _run: &mut Run<'_>, _wanted: Wanted<'_>) -> Result<(), Refusal> {
        Ok(())
    }

    /// After a logical rule: leave each item once and each square with one stack at most, drop
    /// what is not `wanted` if the system can, and then reset all that can be reset.
    fn settle(&self, run: &mut Run<'_>, wanted: Wanted<'_>) -> Result<(), Refusal>;

    /// Rules after which each item stands once, so that the logic's own rules apply as spelt.
    fn merge_copies(&self, _run: &mut Run<'_>) -> Result<(), Refusal> {
        Ok(())
    }

    /// One rule that does what the plain rules `first` and `second` do in a row, if there is one.
    fn fuse(
        &self,
        _at: &Annotated,
        _first: &Inference<Sequent>,
        _second: &Inference<Sequent>,
    ) -> Option<String> {
        None
    }

    /// Whether [`Bookkeeping::settle`] does all that this plain rule does, so that annotation can
    /// leave it out. It must have one premise, equal to its conclusion.
    fn absorbs(&self, _rule: &Inference<Sequent>) -> bool {
        false
    }

    /// The rule that drops just these stacks, which are sorted, if the system has one.
    fn write_weak(&self, _at: &Annotated, _dropped: &[Stack]) -> Option<String> {
        None
    }

    /// The rule that puts the empty stack on these rows, if the system has one.
    fn write_pop(&self, _at: &Annotated, _rows: &[usize]) -> Option<String> {
        None
    }

    /// Bookkeeping rules that lead from `from` to `to`, up to the names of chips.
    fn reach(&self, from: &Annotated, to: &Annotated) -> Option<Vec<String>> {
        from.same_up_to_names(to).then(Vec::new)
    }
}

impl ResetRules for Arc<dyn ResetSystem> {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal> {
        (**self).start(goal)
    }

    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        (**self).apply(at, rule)
    }

    fn sorts(&self) -> u32 {
        (**self).sorts()
    }
}

impl System {
    /// `rules` must annotate the sequents of `logic`.
    pub fn new(name: &str, logic: Logic, rules: impl ResetSystem + 'static) -> Self {
        // The kernel has the rules of R(R) itself, so nothing in this folder comes between.
        let boards = (&rules as &dyn Any).downcast_ref::<Boards>();
        let boards = boards.map(|boards| Boards::new(boards.logic.clone(), boards.reset));
        let system: Arc<dyn ResetSystem> = Arc::new(rules);
        let trusted: Arc<dyn ResetRules> = match boards {
            Some(boards) => Arc::new(boards),
            None => Arc::new(system.clone()),
        };
        Self::with_rules(name, logic, trusted, Arc::new(system))
    }

    /// What a user should know about the goal: first from the logic, then from the reset system.
    pub(crate) fn all_warnings(&self) -> Vec<String> {
        [self.logic().warnings(), self.warnings()].concat()
    }
}

impl Deref for System {
    type Target = dyn ResetSystem;

    #[expect(clippy::expect_used, reason = "`new` makes every system")]
    fn deref(&self) -> &Self::Target {
        &**self.attachment().downcast_ref::<Arc<dyn ResetSystem>>().expect("a system has its rules")
    }
}

impl Node<'_> {
    /// Its sequent in the notation of the proof's system.
    pub fn show(self) -> Shown {
        self.proof().system().show(self.annotated())
    }

    /// How the rows of its parent's board are related to its own. `None` at the root.
    pub fn arrival(self) -> Option<TraceMap> {
        let map = self.parent()?.derivation()?.premises.get(self.premise())?.map.clone();
        Some(map.unwrap_or_else(|| {
            TraceMap::identity(self.proof().system().rows(self.annotated()).len())
        }))
    }
}

/// Bookkeeping rules in a row, tried out on one sequent without touching any proof.
pub struct Run<'a> {
    system: &'a System,
    at: Annotated,
    steps: Vec<Derivation>,
}

impl<'a> Run<'a> {
    /// Starts at `at` with no steps.
    pub fn new(system: &'a System, at: Annotated) -> Self {
        Self { system, at, steps: Vec::new() }
    }

    /// The sequent that the steps so far lead to.
    pub fn at(&self) -> &Annotated {
        &self.at
    }

    /// Applies a rule with one premise.
    pub fn apply(&mut self, rule: &str) -> Result<(), Refusal> {
        let derivation = self.system.apply(&self.at, rule)?;
        let [premise] = derivation.premises.as_slice() else {
            return Err(Refusal::new(format!("`{rule}` does not have exactly one premise")));
        };
        self.at = premise.annotated.clone();
        self.steps.push(derivation);
        Ok(())
    }

    /// Resets until nothing can be reset. Oldest first: that clears the younger chips above it too.
    pub fn reset_all(&mut self) -> Result<(), Refusal> {
        while let Some(chip) = self.system.resettable(&self.at).first() {
            self.apply(&format!("reset {chip}"))?;
        }
        Ok(())
    }

    /// The steps so far.
    pub fn into_steps(self) -> Vec<Derivation> {
        self.steps
    }
}
