//! Cyclic arithmetic and Gödel's T, with RA and RGT.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod abbreviations;
mod arithmetic;
mod auto;
mod budget;
mod definitions;
#[cfg(feature = "terminal")]
mod eval;
mod goedel;
mod grammars;
#[allow(dead_code, reason = "the kernel's tests use the rest")]
#[path = "../kernel/support.rs"]
mod kernel;
mod limits;
mod meaning;
mod model;
mod naive;
mod programs;
mod refold;
mod reset;
mod ring;
#[cfg(feature = "terminal")]
mod rulebook;
mod shipped;
mod spellings;
mod support;
mod syntax;
mod tactics;
