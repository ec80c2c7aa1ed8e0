//! The modal μ-calculus: the calculus Kμ under its two trace interpretations.

mod calculus;
mod closure;
mod lexer;
mod normal;
mod parser;
mod print;
mod rule;
mod sequent;
mod shape;
mod tactics;
mod traces;

pub use calculus::Kmu;
pub(crate) use closure::Closure;
pub use sequent::Sequent;
pub use traces::Interpretation;

use super::Catalogue;

pub(super) fn register(_catalogue: &mut Catalogue) {}
