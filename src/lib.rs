//! Cyclic proofs with Safra boards.

pub mod base;
pub mod board;
pub mod proof;
pub mod systems;
pub mod trace;
