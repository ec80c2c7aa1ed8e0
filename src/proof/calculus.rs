//! The one trait that a logic implements.

use std::hash::Hash;

use super::Shown;
use crate::base::{Refusal, text};
use crate::trace::{Algebra, TraceMap};

/// A cyclic proof system with a trace interpretation, set up for one goal.
///
/// Boards, Weak, Pop, Reset, invariants, annotation, every view and every export follow from it.
/// The kernel trusts [`Calculus::apply`] and the equality of sequents. The provided methods only
/// make suggestions, which come back through `apply`.
///
/// Rules are text, as a user types them and as a session stores them: a word, then arguments.
/// Items of a sequent are numbered from 1 in rules. A rule has no `@` or `#`, and does not begin with
/// `pop`, `weak`, `thin`, `reset`, `link`, `prune`, `insert`, `remove`, `note`, `goal` or `let`.
pub trait Calculus: Send + Sync + 'static {
    /// Equal sequents must have the same trace values in the same order.
    type Sequent: Clone + Eq + Hash + Send + Sync + 'static;

    /// The algebra of the trace interpretation.
    fn algebra(&self) -> &Algebra;

    /// The sequent to be proved.
    fn goal(&self) -> Self::Sequent;

    /// The trace values of a sequent: the rows of its board.
    fn values(&self, sequent: &Self::Sequent) -> Vec<Value>;

    /// How many [`Calculus::values`] there are. Override it if naming them is costly.
    fn value_count(&self, sequent: &Self::Sequent) -> usize {
        self.values(sequent).len()
    }

    /// Applies `rule` backwards, or says which of its conditions fails.
    fn apply(
        &self,
        sequent: &Self::Sequent,
        rule: &str,
    ) -> Result<Inference<Self::Sequent>, Refusal>;

    /// The rules that apply to a sequent, the likeliest first, and then the tactics that do.
    fn offers(&self, sequent: &Self::Sequent) -> Vec<Offer>;

    /// Every rule and tactic, for help and completion.
    fn manual(&self) -> Vec<Usage>;

    /// The sequent as screens and figures draw it. It may abbreviate.
    fn show(&self, sequent: &Self::Sequent) -> Shown;

    /// The sequent in full, so that it can be read back as a goal.
    fn write(&self, sequent: &Self::Sequent) -> Result<String, Refusal> {
        Ok(self.show(sequent).to_string())
    }

    /// One item of a sequent in full, so that it can be read back. They are counted from 0.
    fn write_item(&self, sequent: &Self::Sequent, item: usize) -> Result<Option<String>, Refusal> {
        Ok(self.show(sequent).items().into_iter().nth(item))
    }

    /// How [`Calculus::show`] draws an item that [`Calculus::write_item`] wrote, if that differs.
    fn show_item(&self, _written: &str) -> Option<String> {
        None
    }

    /// The abbreviations that [`Calculus::show`] uses, each with its meaning.
    fn legend(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// What a user should know about this goal before starting.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// Rows of rules with one premise each that lead from `from` to exactly `to`, the likeliest
    /// first: the weakenings, exchanges and substitutions that turn a leaf into a bud of an ancestor.
    fn bridges(&self, from: &Self::Sequent, to: &Self::Sequent) -> Vec<Vec<String>> {
        Vec::from_iter((from == to).then(Vec::new))
    }

    /// Expands `command` into rules, or gives `None` if it is not a tactic. It is asked before
    /// `apply`, so a tactic may bear a rule's name and supply the steps that the rule needs first.
    fn tactic(
        &self,
        _sequent: &Self::Sequent,
        _command: &str,
    ) -> Option<Result<Vec<Move>, Refusal>> {
        None
    }

    /// Steps that use a proved sequent, given as [`Calculus::write`] wrote it. They hold a
    /// [`Move::Lemma`] at a leaf that is exactly that sequent.
    fn use_lemma(
        &self,
        sequent: &Self::Sequent,
        lemma: &str,
        _arguments: &str,
    ) -> Result<Vec<Move>, Refusal> {
        if self.write(sequent)? == lemma {
            Ok(vec![Move::Lemma])
        } else {
            Err(Refusal::new(format!("the lemma proves {lemma}, which is not this goal")))
        }
    }
}

/// A trace value of a sequent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    /// The label of its row.
    pub name: String,
    /// The items of the sequent that it lives in, counted from 0.
    pub items: Vec<usize>,
}

/// A rule applied to a conclusion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inference<S> {
    /// The rule in the one spelling that sessions store. Applying it gives this inference again.
    pub rule: String,
    /// The rule's name in print, such as `ν` or `→L`.
    pub name: &'static str,
    /// The items of the conclusion that the rule acts on, counted from 0.
    pub principal: Vec<usize>,
    /// Each premise, with the trace map that leads to it.
    pub premises: Vec<(S, TraceMap)>,
}

/// An entry in the menu of what applies at a node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    /// A rule or tactic as it is typed, or its beginning if `asks` is set.
    pub command: String,
    /// What the user has still to type, such as "a term".
    pub asks: Option<&'static str>,
}

impl Offer {
    /// A command that can be run as it stands.
    pub fn ready(command: impl Into<String>) -> Self {
        Self { command: command.into(), asks: None }
    }

    /// The beginning of a command, and what it lacks.
    pub fn asking(command: impl Into<String>, asks: &'static str) -> Self {
        Self { command: command.into(), asks: Some(asks) }
    }
}

/// A line of help on a rule or a tactic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    /// Its word and arguments, such as `cut FORMULA`.
    pub syntax: &'static str,
    /// What it does, in a sentence.
    pub about: &'static str,
}

impl Usage {
    /// The word that it is about.
    pub(crate) fn word(&self) -> &'static str {
        text::first_word(self.syntax).0
    }
}

/// What a tactic does at one node. A tactic lists its moves in pre-order; leaves that the list
/// does not reach stay open.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// Applies a rule. The moves for its premises follow.
    Rule(String),
    /// Links to the node at which the move with this index was made.
    Link(usize),
    /// Leaves the goal open.
    Leave,
    /// Copies the lemma's proof here.
    Lemma,
}
