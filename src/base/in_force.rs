//! The budgets in force on a thread.
//!
//! `Calculus::tactic` takes no budget, and one command may run others, as when it proves a lemma
//! of the library. So whoever has a budget puts it in force, and the work below heeds them all.

use std::cell::RefCell;

use super::{Budget, Stop};

thread_local! {
    static IN_FORCE: RefCell<Vec<Budget>> = const { RefCell::new(Vec::new()) };
}

/// Takes the innermost budget out of force, even when a panic unwinds.
struct Scope;

impl Drop for Scope {
    fn drop(&mut self) {
        IN_FORCE.with_borrow_mut(Vec::pop);
    }
}

impl Budget {
    /// Does `work` with this budget in force, beside those that are already.
    pub(crate) fn enforce<T>(&self, work: impl FnOnce() -> T) -> T {
        IN_FORCE.with_borrow_mut(|budgets| budgets.push(self.clone()));
        let _scope = Scope;
        work()
    }

    /// [`Budget::check`] for the budgets of the commands that are running on this thread. A tactic
    /// that may take long calls this as it goes; `systems::kit::Draft` does so at each rule.
    pub fn heed() -> Result<(), Stop> {
        IN_FORCE.with_borrow(|budgets| budgets.iter().try_for_each(Self::check))
    }
}
