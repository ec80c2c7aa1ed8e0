//! Teaching: the explanations, and the modes that show them.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[cfg(feature = "terminal")]
mod boards;
#[cfg(feature = "terminal")]
mod course;
mod drill;
mod laps;
mod lecturer;
#[cfg(feature = "terminal")]
mod modes;
mod questions;
#[cfg(feature = "terminal")]
mod replay;
mod sandbox;
#[cfg(feature = "terminal")]
mod screens;
mod stages;
mod support;
mod walks;
mod workbooks;
