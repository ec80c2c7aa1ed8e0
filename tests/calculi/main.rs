//! Calculi that are written as files: reading them, their rules, their sessions and the search.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod binders;
#[cfg(feature = "terminal")]
mod commands;
mod deepen;
mod meaning;
mod mistakes;
mod models;
mod notation;
#[cfg(feature = "terminal")]
mod reasons;
mod refutations;
#[cfg(feature = "terminal")]
mod rulebook;
mod rules;
mod search;
mod soundness;
mod structures;
mod support;
