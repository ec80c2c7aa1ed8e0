//! The trace condition, its automata and the search system, against a naive closure and known verdicts.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod automata;
mod data;
mod families;
mod formats;
mod limits;
mod naive;
mod properties;
mod random;
mod search;
mod shapes;
mod verdicts;
