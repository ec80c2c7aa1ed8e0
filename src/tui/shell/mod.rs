//! The loop that hands input to the modes and draws them.
//!
//! Start with `app`. `terminal` runs it in a real terminal, `browser` in a web page, and `driver`
//! without either. `frame` draws what surrounds every mode. `rehearsal` plays a lesson's solutions.

mod app;
#[cfg(browser)]
mod browser;
#[cfg(feature = "terminal")]
pub(crate) mod driver;
mod frame;
#[cfg(feature = "terminal")]
pub(crate) mod rehearsal;
#[cfg(feature = "terminal")]
pub(crate) mod terminal;
