//! The trace condition, against a naive closure and against known verdicts.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod families;
mod limits;
mod naive;
mod properties;
mod random;
mod shapes;
