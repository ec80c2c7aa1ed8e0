//! Bounds on long work, and the means to watch and cancel it from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use super::host::{self, Instant};
use super::limits;

/// Why long work ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The time ran out.
    #[error("gave up: the time limit was reached")]
    Time,
    /// The work needed more memory than it was allowed.
    #[error("gave up: the memory limit was reached")]
    Memory,
    /// Someone called [`Budget::cancel`].
    #[error("stopped on request")]
    Cancelled,
}

/// The time and memory that a piece of work may use. Clones share cancellation and progress.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    bytes: usize,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    progress: AtomicU64,
}

impl Default for Budget {
    /// No time limit, and [`limits::WORKING_BYTES`] of memory.
    fn default() -> Self {
        Self { deadline: None, bytes: limits::WORKING_BYTES, shared: Arc::default() }
    }
}

impl Budget {
    /// Ends `time` from now.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(time), ..self }
    }

    /// Ends `time` from now, unless it would end sooner.
    #[must_use]
    pub(crate) fn with_at_most(self, time: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        Self { deadline, ..self }
    }

    /// The time until it ends, if it has a time limit.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        Some(self.deadline?.saturating_duration_since(Instant::now()))
    }

    /// Allows about this much working memory.
    #[must_use]
    pub fn with_bytes(self, bytes: usize) -> Self {
        Self { bytes, ..self }
    }

    /// Makes the next [`Budget::check`] of every clone fail.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether work may go on. This reads the clock, so hot loops call it now and then.
    pub fn check(&self) -> Result<(), Stop> {
        if self.shared.cancelled.load(Ordering::Relaxed) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    /// As [`Budget::check`], for work that now holds about `bytes` of memory.
    pub fn check_holding(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.bytes { Err(Stop::Memory) } else { self.check() }
    }

    /// Records how many units (nodes, positions, relations) the work has reached.
    pub fn report(&self, units: usize) {
        self.shared.progress.store(units as u64, Ordering::Relaxed);
        host::report(units);
    }

    /// The last number given to [`Budget::report`].
    pub fn progress(&self) -> u64 {
        self.shared.progress.load(Ordering::Relaxed)
    }
}
