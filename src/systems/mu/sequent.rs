//! Sequents of Kμ.

use std::sync::Arc;

use super::shape::Formula;

/// A set of formulas of one goal's closure, in the order in which the goal first shows them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequent(Arc<[Formula]>);

impl Sequent {
    /// Its formulas, in order.
    pub(crate) fn formulas(&self) -> &[Formula] {
        &self.0
    }

    /// The place of a formula, counted from 0.
    pub(crate) fn position(&self, formula: Formula) -> Option<usize> {
        self.0.binary_search(&formula).ok()
    }
}

impl FromIterator<Formula> for Sequent {
    fn from_iter<I: IntoIterator<Item = Formula>>(formulas: I) -> Self {
        let mut formulas: Vec<Formula> = formulas.into_iter().collect();
        formulas.sort_unstable();
        formulas.dedup();
        Self(formulas.into())
    }
}
