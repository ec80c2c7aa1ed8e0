//! Annotated sequents, the rules of a reset system, and what the kernel checks about those rules.

use std::any::Any;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::{Inference, Lemma, Lemmas, Logic, Sequent};
use crate::base::{Refusal, text};
use crate::board::{Board, Chip};
use crate::trace::TraceMap;

/// All that the kernel asks of a reset system: the first methods of `ResetSystem`.
///
/// It trusts what they say about boards. It checks their plain sequents against the logic.
pub(crate) trait ResetRules: Send + Sync {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal>;
    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal>;
    fn sorts(&self) -> u32;
}

/// A sequent with its annotations. A bud's must equal its companion's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotated {
    /// What is left when the annotations are stripped.
    pub sequent: Sequent,
    /// For systems in which a formula can stand several times with different annotations: which
    /// item of the plain sequent each annotated formula is. `None` means each once, in order.
    pub copies: Option<Arc<[usize]>>,
    /// The control and the annotations, with a row for each that the reset system lists.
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

/// A logic with a reset system, set up for one goal. It dereferences to its `ResetSystem`.
#[derive(Clone)]
pub struct System {
    name: Arc<str>,
    logic: Logic,
    rules: Arc<dyn ResetRules>,
    attachment: Arc<dyn Any + Send + Sync>,
}

impl System {
    /// The kernel keeps `attachment` for the layers that draw and advise, and never looks into it.
    pub(crate) fn with_rules(
        name: &str,
        logic: Logic,
        rules: Arc<dyn ResetRules>,
        attachment: Arc<dyn Any + Send + Sync>,
    ) -> Self {
        Self { name: name.into(), logic, rules, attachment }
    }

    pub(crate) fn attachment(&self) -> &dyn Any {
        &*self.attachment
    }

    /// Its name on the command line, such as `mu`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its plain calculus.
    pub fn logic(&self) -> &Logic {
        &self.logic
    }

    /// The same system, in which these lemmas can be cited.
    pub(crate) fn with_lemmas(&self, lemmas: Lemmas) -> Self {
        Self { logic: self.logic.with_lemmas(lemmas), ..self.clone() }
    }

    /// Applies a rule of the reset system, or cites a lemma, whatever the annotations are.
    pub fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        match Lemma::name_in(rule) {
            Some(_) => Ok(Derivation::logical(self.logic.apply(&at.sequent, rule)?, Vec::new())),
            None => self.rules.apply(at, rule),
        }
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

    /// The annotated goal, which must strip to the logic's goal.
    pub(super) fn root(&self) -> Result<Annotated, Refusal> {
        let root = self.rules.start(self.logic.goal())?;
        if root.sequent != self.logic.goal() {
            return Err(self.defect("it starts from a sequent that is not the goal"));
        }
        Ok(root)
    }

    /// Checks that the plain rules of `step` are the logic's, and lead from `at` to its premises.
    pub(super) fn check_strip(&self, at: &Sequent, step: &Derivation) -> Result<(), Refusal> {
        let wrong = |what: &str| Err(self.defect(&format!("its rule `{}` {what}", step.rule)));
        let mut ends: SmallVec<[&Sequent; 2]> = smallvec![at];
        for claimed in &step.plain {
            let [conclusion] = ends[..] else {
                return wrong("strips to a rule that does not follow a single premise");
            };
            let real = self.logic.apply(conclusion, &claimed.rule);
            if !real.is_ok_and(|real| Arc::ptr_eq(&real, claimed) || real == *claimed) {
                return wrong("strips to an inference that the logic does not make");
            }
            ends = claimed.premises.iter().map(|(sequent, _)| sequent).collect();
        }
        if !step.premises.iter().map(|premise| &premise.annotated.sequent).eq(ends) {
            return wrong("has other premises than the plain rules that it strips to");
        }
        Ok(())
    }

    fn defect(&self, what: &str) -> Refusal {
        Refusal::new(format!("the system `{}` has a defect: {what}", self.name))
    }

    /// Whether one chip could be renamed to the other.
    pub(crate) fn same_sort(&self, a: Chip, b: Chip) -> bool {
        a.0.abs_diff(b.0).is_multiple_of(self.rules.sorts())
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
