//! The one seam to the machine: clocks, threads, files and the environment.
//!
//! `native` gives them from the operating system, and `browser` from a web page. Outside the command
//! line and the terminal's shell, nothing else asks the machine for them, as
//! `tests/project/seam.rs` checks.

#[cfg(browser)]
mod browser;
#[cfg(not(browser))]
mod native;

#[cfg(browser)]
pub(crate) use browser::*;
#[cfg(not(browser))]
pub(crate) use native::*;

/// Slow work, such as writing a journal, that is done in order and behind the editor's back.
pub(crate) trait Service: Send + 'static {
    type Order: Send;

    /// Carries out the orders that have come since the last call.
    fn serve(&mut self, orders: Vec<Self::Order>);

    /// Called when no order has come for a moment.
    fn idle(&mut self) {}

    /// Called when no more will come.
    fn end(&mut self) {}
}
