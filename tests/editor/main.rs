//! The editor, driven by its keys: without a terminal, and as the real binary in a pseudo-terminal.
#![cfg(feature = "terminal")]
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod building;
mod coaching;
mod cycles;
mod exporting;
mod frozen;
mod keeping;
mod lemmas;
mod looking;
mod monkey;
mod picture;
mod screens;
mod settings;
mod starting;
mod support;
mod systems;
#[cfg(unix)]
mod terminal;
mod typing;
