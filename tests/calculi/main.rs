//! Calculi that are written as files: reading them, their rules, their sessions and the search.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[cfg(feature = "terminal")]
mod commands;
mod meaning;
mod mistakes;
#[cfg(feature = "terminal")]
mod reasons;
mod refutations;
mod rules;
mod search;
mod support;
