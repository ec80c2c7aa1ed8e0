//! The kernel.

mod calculus;
mod shown;

pub use calculus::{Calculus, Inference, Move, Offer, Usage, Value};
pub use shown::{Piece, Shown, Span};
