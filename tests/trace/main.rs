//! The trace condition, its automata and the search system, against a naive closure and known verdicts.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod automata;
mod families;
mod limits;
mod naive;
mod properties;
mod random;
mod search;
mod shapes;
