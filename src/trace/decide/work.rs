//! The accounts of one decision: effort, memory, and the walks made so far.

use super::walks::Walks;
use crate::base::{Budget, Stop};

/// Effort between two looks at the clock: well under a millisecond.
const STRIDE: usize = 1 << 14;

/// What every step of a decision shares.
pub(super) struct Work<'a> {
    budget: &'a Budget,
    pub(super) walks: Walks,
    spent: usize,
    next_check: usize,
    held: usize,
}

impl<'a> Work<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        Self { budget, walks: Walks::default(), spent: 0, next_check: STRIDE, held: 0 }
    }

    /// The effort so far, in units of a few machine instructions.
    pub(super) fn spent(&self) -> usize {
        self.spent
    }

    /// Records effort, and now and then asks whether work may go on.
    #[inline]
    pub(super) fn spend(&mut self, effort: usize) -> Result<(), Stop> {
        self.spent += effort;
        if self.spent < self.next_check {
            return Ok(());
        }
        self.next_check = self.spent + STRIDE;
        self.budget.report(self.walks.count());
        self.budget.check_holding(self.held + self.walks.bytes())
    }

    /// Asks whether there is room for `bytes` that are soon given back.
    #[inline]
    pub(super) fn afford(&self, bytes: usize) -> Result<(), Stop> {
        if bytes < STRIDE {
            return Ok(());
        }
        self.budget.check_holding(bytes.saturating_add(self.held + self.walks.bytes()))
    }

    /// Records memory that stays in use.
    pub(super) fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        self.held += bytes;
        self.spend(bytes / 64)
    }

    /// Records that memory was given back.
    pub(super) fn release(&mut self, bytes: usize) {
        self.held = self.held.saturating_sub(bytes);
    }

    /// Runs `job`, which gives back all the memory that it takes.
    pub(super) fn scoped<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let held = self.held;
        let result = job(self);
        self.held = held;
        result
    }
}
