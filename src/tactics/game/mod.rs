//! The game of proof search on sequents and boards, for any calculus.
//!
//! Start at `expand.rs`, the trait by which a calculus lists Refuter's answers at a sequent, with the
//! help of `sat/` and `lemmas.rs`. `search/` builds the game from it. Where that has cycles it is laid
//! out as in `arena.rs`, and `layers.rs` finds the traces that can be good. `product.rs` pairs each
//! sequent with the boards of `boards.rs`, which makes a parity game, and has `parity.rs` solve it.

pub(crate) mod arena;
mod boards;
pub(crate) mod expand;
pub(crate) mod layers;
pub(crate) mod lemmas;
pub(crate) mod parity;
pub(crate) mod product;
pub(crate) mod sat;
pub(crate) mod search;

/// An infinite path is good if the highest priority that recurs on it is even.
pub(crate) type Priority = u32;
