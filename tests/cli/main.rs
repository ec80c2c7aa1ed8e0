//! The real binary, held to what the manual promises to people and to other programs.
#![cfg(feature = "terminal")]
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod certificates;
mod check;
mod checker;
mod convert;
mod figures;
mod files;
mod formulas;
mod hints;
mod lemmas;
mod lessons;
#[cfg(target_os = "linux")]
mod limits;
mod marking;
mod pages;
mod papers;
mod slides;
mod support;
mod usage;
