//! The logics, a folder each: syntax, rules, traces, tactics and reset systems. Start with
//! [`Catalogue`], which opens a system by its name, and with `graph/`, the smallest logic. `kit/`
//! has the helpers that they are written with.

pub mod arithmetic;
mod catalogue;
mod custom;
mod definitions;
pub mod goedel;
pub mod graph;
pub mod kit;
pub mod mu;
mod rulebook;

pub use catalogue::{Catalogue, Goal, Listing, Setup};
pub(crate) use custom::CalculusText;
pub use rulebook::Rulebook;
pub(crate) use rulebook::Schema;
