//! What every other folder needs: refusals, limits, and handling of text that users typed.

mod budget;
pub mod limits;
mod refusal;
pub mod text;

pub use budget::{Budget, Stop};
pub use refusal::Refusal;
