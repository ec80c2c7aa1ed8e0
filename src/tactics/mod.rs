//! Tactics. They only propose edits to the kernel, so a bug here cannot make a false proof.
//!
//! Start with `draft.rs`: a tactic that works at one node makes its edits through a draft, which
//! takes them all back if one is refused. `apply.rs` runs a rule or a logic's tactic, `link.rs`
//! closes a cycle with the bookkeeping that `closing.rs` finds, and `replace.rs` changes a step and keeps those above it by `reapply.rs`.
//! Tactics that rebuild a whole proof (`annotate/`, `embed.rs`, `search/`) work on a [`Preproof`]
//! and return their edits. `hint/` advises on one step at a time.

mod annotate;
mod apply;
mod closing;
mod copy;
mod draft;
mod embed;
mod evaluate;
pub(crate) mod fault;
pub(crate) mod game;
pub(crate) mod hint;
mod link;
mod positions;
mod preproof;
pub mod prover;
mod reapply;
mod refold;
mod rename;
mod replace;
pub mod search;

pub(crate) use annotate::annotate_from;
pub use annotate::{Annotation, Mark, Options, Strategy, Unannotated, annotate};
pub use apply::BookkeepingMode;
pub(crate) use apply::Leaf;
pub(crate) use copy::Original;
pub(crate) use draft::{Draft, Drafted};
pub use embed::embed;
pub(crate) use evaluate::Evaluator;
pub use evaluate::{Evaluate, Unrunnable};
pub use link::{LinkOption, link_options};
pub(crate) use link::{links, no_match};
pub use preproof::{Plain, PlainStep, Preproof, strip};
pub(crate) use reapply::reapply;
pub(crate) use refold::refold;

pub use crate::released::tactics::*;
