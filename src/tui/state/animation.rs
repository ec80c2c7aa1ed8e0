//! The clock of transitions that are being played.

use std::time::Duration;

use crate::base::host::Instant;

/// The time that one transition takes.
const LENGTH: Duration = Duration::from_millis(420);
const FRAME: Duration = Duration::from_millis(20);

/// How far some transitions have come. Any input ends them, and with none under way it asks for no frames.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Animation {
    /// When it ends, and the time that was left at the last frame.
    left: Option<(Instant, Duration)>,
}

impl Animation {
    pub(crate) fn of(transitions: usize) -> Self {
        let length = LENGTH * transitions.min(8) as u32;
        Self { left: (transitions > 0).then(|| (Instant::now() + length, length)) }
    }

    /// The time until the next frame.
    pub(crate) fn pace(self) -> Option<Duration> {
        self.left.map(|_| FRAME)
    }

    /// Goes on by a frame, or by as many as a slow terminal has missed.
    pub(crate) fn tick(&mut self) {
        let next = |(end, left): (Instant, Duration)| {
            (end, left.saturating_sub(FRAME).min(end.saturating_duration_since(Instant::now())))
        };
        self.left = self.left.map(next).filter(|(_, left)| !left.is_zero());
    }

    /// How many transitions come after the present one.
    pub(crate) fn waiting(self) -> usize {
        self.left.map_or(0, |(_, left)| {
            (left.div_duration_f32(LENGTH).ceil() as usize).saturating_sub(1)
        })
    }

    /// How far the present one has come, from 0 to 1. It is slow at both ends.
    pub(crate) fn progress(self) -> Option<f32> {
        let time = (self.waiting() + 1) as f32 - self.left?.1.div_duration_f32(LENGTH);
        Some(time * time * (3.0 - 2.0 * time))
    }
}
