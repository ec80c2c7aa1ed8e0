//! The one trait that a logic implements.

use std::any::Any;
use std::hash::Hash;
use std::sync::Arc;

use super::{Offer, Shown, Usage, check_rule_name};
use crate::base::Refusal;
use crate::proof::{Inference, Logic, Rules, Sequent, Value};
use crate::trace::Algebra;

/// A cyclic proof system with a trace interpretation, set up for one goal.
///
/// Boards, Weak, Pop, Reset, invariants, annotation, every view and every export follow from it.
/// A verdict rests on the equality of sequents and on the methods up to [`Calculus::is_goal_of`].
/// The others draw sequents and suggest rules, and the kernel cannot call them.
///
/// Rules are text, as a user types them and as a session stores them: a word, then arguments.
/// Items of a sequent are numbered from 1 in rules. A rule has no `@` or `#`. Its word must not be
/// that of a command, such as `weak` or `link`: [`Logic::new`] refuses a calculus whose manual has
/// one. Names and help that are read at run time come from [`crate::base::text::intern`].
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

    /// Whether `sequent` is the goal of `other`, which is this calculus set up for a lemma. If so, a
    /// leaf with that sequent may cite the lemma.
    ///
    /// By default the two must be equal. You must override it if a sequent means something only
    /// together with its goal, as a list of indices does. Compare structure, never printed text:
    /// the default looks at [`Calculus::write`] only to refuse more, in case you have forgotten.
    fn is_goal_of(&self, sequent: &Self::Sequent, other: &Self) -> bool
    where
        Self: Sized,
    {
        let goal = Calculus::goal(other);
        *sequent == goal && self.write(sequent).ok() == other.write(&goal).ok()
    }

    // From here on, nothing is trusted.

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

    /// Whether the order of a sequent's items matters. If not, a figure may write Γ for some that
    /// do not stand together.
    fn order_matters(&self) -> bool {
        true
    }

    /// The abbreviations that [`Calculus::show`] uses, each with its meaning.
    fn legend(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// What a user should know about this goal before starting.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// Rows of rules that lead from `from` to exactly `to`, the likeliest first: the weakenings,
    /// exchanges and substitutions that turn a leaf into a bud of an ancestor. A rule with several
    /// premises is followed by rules that close all but the last.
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

    /// Lemmas that `use NAME` and [`Move::Cite`] bring into a session when they are first needed.
    fn library(&self) -> &'static [LibraryLemma] {
        &[]
    }
}

/// A lemma that comes with a calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LibraryLemma {
    /// What it is called, unless a session has that name already.
    pub name: &'static str,
    /// Its statement, as a goal is typed.
    pub goal: &'static str,
    /// Commands that prove it in R(R). They may use the lemmas before it in the library.
    pub steps: &'static [&'static str],
}

impl LibraryLemma {
    /// A lemma with this name, statement and proof.
    pub const fn new(
        name: &'static str,
        goal: &'static str,
        steps: &'static [&'static str],
    ) -> Self {
        Self { name, goal, steps }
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
    /// Ends in the lemma that [`Calculus::use_lemma`] was given.
    Lemma,
    /// Cites the lemma of this name in [`Calculus::library`], whose goal is exactly this sequent.
    Cite(String),
}

impl<C: Calculus> Rules for C {
    type Sequent = C::Sequent;

    fn algebra(&self) -> &Algebra {
        Calculus::algebra(self)
    }

    fn goal(&self) -> C::Sequent {
        Calculus::goal(self)
    }

    fn values(&self, sequent: &C::Sequent) -> Vec<Value> {
        Calculus::values(self, sequent)
    }

    fn value_count(&self, sequent: &C::Sequent) -> usize {
        Calculus::value_count(self, sequent)
    }

    fn apply(&self, sequent: &C::Sequent, rule: &str) -> Result<Inference<C::Sequent>, Refusal> {
        Calculus::apply(self, sequent, rule)
    }

    fn is_goal_of(&self, sequent: &C::Sequent, other: &Self) -> bool {
        Calculus::is_goal_of(self, sequent, other)
    }
}

impl Logic {
    /// Wraps a calculus. It refuses one with a rule that has a command's name, or whose goal has too
    /// many trace values.
    pub fn new<C: Calculus>(calculus: Arc<C>) -> Result<Self, Refusal> {
        calculus.manual().iter().try_for_each(|usage| check_rule_name(usage.word()))?;
        let advice: Box<dyn Advice> = Box::new(Erased(calculus.clone()));
        Self::with_rules(calculus, Box::new(advice))
    }

    /// The calculus itself, if it is a `C`.
    pub fn calculus<C: Calculus>(&self) -> Option<&C> {
        (self.advice() as &dyn Any).downcast_ref::<Erased<C>>().map(|erased| &*erased.0)
    }

    #[expect(clippy::expect_used, reason = "`new` makes every logic")]
    fn advice(&self) -> &dyn Advice {
        &**self.attachment().downcast_ref::<Box<dyn Advice>>().expect("a logic has its calculus")
    }
}

struct Erased<C>(Arc<C>);

/// Makes each of these untrusted methods of [`Calculus`] a method of [`Logic`] too.
macro_rules! questions {
    ($c:ident; $(fn $name:ident($($arg:ident: $type:ty),*) -> $answer:ty = $body:expr;)*) => {
        /// The untrusted methods of a calculus whose type is erased.
        trait Advice: Any + Send + Sync {
            $(fn $name(&self, $($arg: $type),*) -> $answer;)*
        }

        impl<C: Calculus> Advice for Erased<C> {
            $(fn $name(&self, $($arg: $type),*) -> $answer {
                let $c = &*self.0;
                $body
            })*
        }

        impl Logic {
            $(#[doc = concat!("See [`Calculus::", stringify!($name), "`].")]
            pub fn $name(&self, $($arg: $type),*) -> $answer {
                self.advice().$name($($arg),*)
            })*
        }
    };
}

questions! { c;
    fn manual() -> Vec<Usage> = c.manual();
    fn library() -> &'static [LibraryLemma] = c.library();
    fn order_matters() -> bool = c.order_matters();
    fn legend() -> Vec<(String, String)> = c.legend();
    fn warnings() -> Vec<String> = c.warnings();
    fn offers(sequent: &Sequent) -> Vec<Offer> =
        sequent.get().map(|s| c.offers(s)).unwrap_or_default();
    fn show(sequent: &Sequent) -> Shown = sequent.get().map(|s| c.show(s)).unwrap_or_default();
    fn write(sequent: &Sequent) -> Result<String, Refusal> = c.write(sequent.get()?);
    fn write_item(sequent: &Sequent, item: usize) -> Result<Option<String>, Refusal> =
        c.write_item(sequent.get()?, item);
    fn show_item(written: &str) -> Option<String> = c.show_item(written);
    fn bridges(from: &Sequent, to: &Sequent) -> Vec<Vec<String>> =
        from.get().and_then(|from| Ok(c.bridges(from, to.get()?))).unwrap_or_default();
    fn tactic(sequent: &Sequent, command: &str) -> Option<Result<Vec<Move>, Refusal>> =
        c.tactic(sequent.get().ok()?, command);
    fn use_lemma(sequent: &Sequent, lemma: &str, arguments: &str) -> Result<Vec<Move>, Refusal> =
        c.use_lemma(sequent.get()?, lemma, arguments);
}
