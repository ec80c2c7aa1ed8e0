//! Safra boards, their transitions, the greedy step and the automata.

pub mod automata;
mod chip;
mod greedy;
mod layout;
mod stack;
mod transition;

pub use chip::Chip;
pub use greedy::GreedyStep;
pub use layout::Board;
pub use stack::{Pile, Square, Stack};
pub use transition::ResetRule;
