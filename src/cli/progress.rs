//! A sign of life on standard error while long work runs.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use crate::base::Budget;

/// Quick work shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work`. On a terminal, shows what it is `doing` and how many `units` it has reported to
/// `budget`, and clears that line at the end.
pub(super) fn watch<T>(doing: &str, units: &str, budget: &Budget, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    let show = move || {
        let lasts = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        if !lasts(PATIENCE) {
            return;
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
        let bar = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        while lasts(TICK) {
            bar.set_message(format!("{doing}: {} {units}", HumanCount(budget.progress())));
            bar.tick();
        }
        bar.finish_and_clear();
    };
    thread::scope(|scope| {
        // Without a thread there is no spinner, and the work goes on.
        drop(thread::Builder::new().spawn_scoped(scope, show));
        let result = work();
        drop(running);
        result
    })
}
