//! Proofs, boards and automata in other formats.

pub mod automaton;
mod colour;
mod json;

pub use colour::{Rgb, chip_colour};
pub(crate) use json::write_json;
