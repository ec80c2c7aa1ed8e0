//! Proofs and boards in plain words: an inference in stages, and walks along infinite paths.
//!
//! Nothing here is trusted, and nothing here changes a proof.

mod inference;
mod sentences;
mod stage;
mod words;

pub use inference::{arrival, take_apart};
pub use stage::{Diagram, Stage, Transition};
