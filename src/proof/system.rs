//! Reset systems: how the sequents of a logic are annotated, and the rules for the annotations.

use std::ops::Deref;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::{Inference, Logic, Offer, Sequent, Shown, Usage, Value};
use crate::base::{Refusal, text};
use crate::board::{Board, Chip, ResetRule};
use crate::trace::{Element, TraceMap};

/// A sequent with its annotations. A bud's must equal its companion's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotated {
    /// What is left when the annotations are stripped.
    pub sequent: Sequent,
    /// For systems in which a formula can stand several times with different annotations: which
    /// item of the plain sequent each annotated formula is. `None` means each once, in order.
    pub copies: Option<Arc<[usize]>>,
    /// The control and the annotations, with a row for each of [`ResetSystem::rows`].
    pub board: Arc<Board>,
}

impl Annotated {
    /// A sequent in which each item stands once.
    pub fn new(sequent: Sequent, board: Board) -> Self {
        Self { sequent, copies: None, board: Arc::new(board) }
    }

    /// The same sequent with another board.
    #[must_use]
    pub fn with(&self, board: Board) -> Self {
        Self { sequent: self.sequent.clone(), copies: self.copies.clone(), board: Arc::new(board) }
    }

    /// Whether the two are equal once their chips are renamed.
    pub fn same_up_to_names(&self, other: &Self) -> bool {
        self.sequent == other.sequent
            && self.copies == other.copies
            && self.board.same_up_to_names(&other.board)
    }
}

/// What a rule is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule of the logic.
    Logical,
    /// Bookkeeping other than Reset: Weak, Pop, Merge, Focus and the like.
    Structural,
    /// Reset on this chip.
    Reset(Chip),
}

/// A premise of a [`Derivation`].
#[derive(Clone, Debug)]
pub struct Premise {
    /// Its sequent and board.
    pub annotated: Annotated,
    /// How the rows of the two boards are related. `None` is the identity.
    pub map: Option<TraceMap>,
}

/// A rule of a reset system, applied to an annotated conclusion.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The rule in the one spelling that sessions store. The only chips that it may name are the
    /// argument of `reset` and runs in square brackets, so that they can be renamed.
    pub rule: Arc<str>,
    /// The rule's name in print.
    pub name: &'static str,
    /// Whether it is logical or bookkeeping.
    pub kind: Kind,
    /// The items of the conclusion that it acts on, counted from 0.
    pub principal: Vec<usize>,
    /// What it strips to: plain rules in a row, of which only the last may branch.
    pub plain: Vec<Arc<Inference<Sequent>>>,
    /// Its premises, whose plain sequents are those that `plain` ends in.
    pub premises: Vec<Premise>,
}

impl Derivation {
    /// A logical rule that strips to `inference` and is spelt like it.
    pub fn logical(inference: Arc<Inference<Sequent>>, premises: Vec<Premise>) -> Self {
        let (rule, name, principal) =
            (inference.rule.as_str().into(), inference.name, inference.principal.clone());
        Self { rule, name, kind: Kind::Logical, principal, plain: vec![inference], premises }
    }

    /// A rule that changes only the board, and strips to nothing.
    pub fn structural(rule: &str, name: &'static str, annotated: Annotated) -> Self {
        let premises = vec![Premise { annotated, map: None }];
        Self {
            rule: rule.into(),
            name,
            kind: Kind::Structural,
            principal: Vec::new(),
            plain: Vec::new(),
            premises,
        }
    }

    /// Reset on `chip`, which must have been checked.
    pub fn reset(chip: Chip, annotated: Annotated) -> Self {
        Self {
            kind: Kind::Reset(chip),
            ..Self::structural(&format!("reset {chip}"), "Reset", annotated)
        }
    }
}

/// The annotated sequents and rules of one reset system. The kernel trusts `start` and `apply`.
///
/// Where each item stands once, every rule of the logic applies under its own spelling and gives
/// the same plain premises. A new chip goes to the end of the control, under a name that the
/// conclusion's control lacks; the kernel renames it if the user asks for that.
pub trait ResetSystem: Bookkeeping + Send + Sync {
    /// The annotated form of the goal.
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal>;

    /// Applies `rule` backwards, or says which of its conditions fails.
    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal>;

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

    /// Two chips can stand for each other only if their numbers are equal modulo this. JS uses it
    /// to give each variable names of its own.
    fn sorts(&self) -> u32 {
        1
    }

    /// What a user should know about this goal in this system.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }
}

/// The trace values of a plain sequent that are worth following. `None` means all.
pub type Wanted<'a> = Option<&'a FixedBitSet>;

/// How a system keeps its books greedily. This is advice: all of it goes through the kernel.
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

    /// Bookkeeping rules that lead from `from` to `to`, up to the names of chips.
    fn reach(&self, from: &Annotated, to: &Annotated) -> Option<Vec<String>> {
        from.same_up_to_names(to).then(Vec::new)
    }
}

/// A logic with a reset system, set up for one goal. It dereferences to its [`ResetSystem`].
#[derive(Clone)]
pub struct System {
    name: Arc<str>,
    logic: Logic,
    rules: Arc<dyn ResetSystem>,
}

impl System {
    /// `rules` must annotate the sequents of `logic`.
    pub fn new(name: &str, logic: Logic, rules: impl ResetSystem + 'static) -> Self {
        Self { name: name.into(), logic, rules: Arc::new(rules) }
    }

    /// Its name on the command line, such as `mu`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What a user should know about the goal: first from the logic, then from the reset system.
    pub(crate) fn all_warnings(&self) -> Vec<String> {
        [self.logic.warnings(), self.rules.warnings()].concat()
    }

    /// Its plain calculus.
    pub fn logic(&self) -> &Logic {
        &self.logic
    }

    /// Applies `rule`, giving the fresh chips of premise `i` the names `fresh[i]`, if it has any.
    pub fn derive(
        &self,
        at: &Annotated,
        rule: &str,
        fresh: &[Vec<Chip>],
    ) -> Result<Derivation, Refusal> {
        let mut derivation = self.apply(at, rule)?;
        if fresh.len() > derivation.premises.len() {
            let premises = text::count(derivation.premises.len(), "premise");
            return Err(Refusal::new(format!(
                "the rule has {premises}, but chips are named for {}",
                fresh.len()
            )));
        }
        for (premise, names) in
            derivation.premises.iter_mut().zip(fresh).filter(|(_, names)| !names.is_empty())
        {
            premise.annotated = premise.annotated.with(self.name_fresh(
                &at.board,
                &premise.annotated.board,
                names,
            )?);
        }
        Ok(derivation)
    }

    /// Whether one chip could be renamed to the other.
    pub(crate) fn same_sort(&self, a: Chip, b: Chip) -> bool {
        a.0.abs_diff(b.0).is_multiple_of(self.sorts())
    }

    fn name_fresh(
        &self,
        conclusion: &Board,
        premise: &Board,
        names: &[Chip],
    ) -> Result<Board, Refusal> {
        let (old, new) = premise
            .control()
            .split_at(premise.control().len() - premise.born_since(conclusion).len());
        if new.len() != names.len() {
            let made = text::count(new.len(), "new chip");
            return Err(Refusal::new(format!(
                "the rule makes {made} here, but {} given",
                text::count(names.len(), "name")
            )));
        }
        if let Some(stale) = names.iter().find(|&&name| conclusion.place(name).is_some()) {
            return Err(Refusal::new(format!(
                "chip {stale} is not fresh: it is in the conclusion's control"
            )));
        }

        if let Some((chip, name)) =
            new.iter().zip(names).find(|&(&chip, &name)| !self.same_sort(chip, name))
        {
            return Err(Refusal::new(format!(
                "{name} is not a name of the variable that {chip} belongs to"
            )));
        }
        premise.renamed(&[old, names].concat())
    }
}

impl Deref for System {
    type Target = dyn ResetSystem;

    fn deref(&self) -> &Self::Target {
        &*self.rules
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
