//! Playing and pausing, at a chosen speed.

use std::time::Duration;

use crate::tui::state::action::{Reply, require};

/// The speeds, each with the milliseconds that a step stays on screen.
const SPEEDS: [(&str, u64); 7] =
    [("1/4", 4000), ("1/2", 2000), ("1", 1000), ("2", 500), ("4", 250), ("10", 100), ("40", 25)];

/// Whether a mode moves on by itself, and how fast.
#[derive(Clone, Copy, Debug)]
pub(super) struct Player {
    pub(super) is_playing: bool,
    speed: usize,
}

impl Default for Player {
    fn default() -> Self {
        Self { is_playing: false, speed: 2 }
    }
}

impl Player {
    pub(super) fn pace(self) -> Option<Duration> {
        self.is_playing.then(|| Duration::from_millis(SPEEDS[self.speed].1))
    }

    /// Whether a step stays long enough for chips to be seen in motion.
    pub(super) fn is_slow(self) -> bool {
        !self.is_playing || SPEEDS[self.speed].1 >= 1_000
    }

    pub(super) fn faster(&mut self) -> Reply {
        require(self.speed + 1 < SPEEDS.len(), "this is the highest speed")?;
        self.speed += 1;
        Ok(())
    }

    pub(super) fn slower(&mut self) -> Reply {
        require(self.speed > 0, "this is the lowest speed")?;
        self.speed -= 1;
        Ok(())
    }

    /// "playing, speed 2×".
    pub(super) fn state(self) -> String {
        let state = if self.is_playing { "playing" } else { "paused" };
        format!("{state}, speed {}×", SPEEDS[self.speed].0)
    }
}
