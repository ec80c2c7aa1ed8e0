//! The loop that hands input to the modes and draws them.
//!
//! Start with `app`. `terminal` runs it in a real terminal, and `driver` without one. `frame`
//! draws what surrounds every mode. `rehearsal` plays a
//! lesson's solutions.

mod app;
pub(crate) mod driver;
mod frame;
pub(crate) mod rehearsal;
pub(crate) mod terminal;
