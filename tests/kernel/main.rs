//! Boards, the kernel, tactics and annotation.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod annotation;
mod boards;
mod closing;
mod commands;
mod concrete;
mod eager;
mod edits;
mod graphs;
mod hints;
mod invariants;
mod lemmas;
mod lying;
mod outside;
#[path = "../trace/random.rs"]
mod random;
mod spelling;
mod support;
