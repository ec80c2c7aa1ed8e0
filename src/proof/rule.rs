//! A rule as a node records it.

use std::sync::Arc;

use crate::base::Refusal;
use crate::board::Chip;

/// A rule as a session stores it: `step @ a b / c # title`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The rule and its arguments.
    pub text: Arc<str>,
    /// After `@`: names for the fresh chips of each premise. No names leaves the choice open.
    pub fresh: Vec<Vec<Chip>>,
    /// After `#`: the tactic that it is part of.
    pub fold: Fold,
}

/// How a step belongs to a tactic, which views can show as one line. It has no bearing on soundness.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Fold {
    /// It was made on its own.
    #[default]
    Alone,
    /// It is the first step of this tactic.
    Opens(Arc<str>),
    /// It belongs to the same tactic as its parent.
    Continues,
}

impl Rule {
    /// A rule on its own, whose fresh chips take the first free names.
    pub fn new(text: impl Into<Arc<str>>) -> Self {
        Self { text: text.into(), fresh: Vec::new(), fold: Fold::Alone }
    }

    /// The refusal of a rule whose stored spelling, `rule`, would not give the same step again.
    pub(super) fn unreadable(rule: &str) -> Refusal {
        Refusal::new(format!(
            "this step would be saved as `{rule:.200}`, which does not read back; please report that"
        ))
    }
}
