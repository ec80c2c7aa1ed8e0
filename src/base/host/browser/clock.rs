//! The page's clocks, with the methods of `std::time`.

use std::ops::{Add, Sub};
use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Milliseconds on a clock that never goes back.
    fn now() -> f64;
    /// Milliseconds since 1970.
    fn date() -> f64;
}

fn duration(milliseconds: f64) -> Duration {
    Duration::try_from_secs_f64(milliseconds / 1e3).unwrap_or_default()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Instant(Duration);

impl Instant {
    pub(crate) fn now() -> Self {
        Self(duration(now()))
    }

    pub(crate) fn elapsed(&self) -> Duration {
        Self::now() - *self
    }

    pub(crate) fn checked_add(&self, time: Duration) -> Option<Self> {
        self.0.checked_add(time).map(Self)
    }

    pub(crate) fn saturating_duration_since(&self, earlier: Self) -> Duration {
        self.0.saturating_sub(earlier.0)
    }
}

impl Add<Duration> for Instant {
    type Output = Self;

    fn add(self, time: Duration) -> Self {
        Self(self.0.saturating_add(time))
    }
}

impl Sub for Instant {
    type Output = Duration;

    fn sub(self, earlier: Self) -> Duration {
        self.saturating_duration_since(earlier)
    }
}

/// Milliseconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SystemTime(pub(crate) u64);

impl SystemTime {
    pub(crate) fn now() -> Self {
        Self(date() as u64)
    }

    /// The error says by how much `earlier` is later.
    pub(crate) fn duration_since(&self, earlier: Self) -> Result<Duration, Duration> {
        let distance = Duration::from_millis(self.0.abs_diff(earlier.0));
        if *self >= earlier { Ok(distance) } else { Err(distance) }
    }
}
