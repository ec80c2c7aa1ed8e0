//! Teaching: the explanations, and the modes that show them.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod laps;
mod sandbox;
mod stages;
mod support;
mod walks;
