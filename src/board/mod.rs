//! Safra boards. Start with [`Board`] in `layout.rs`, which holds chips (`chip.rs`) in stacks
//! (`stack.rs`). `transition.rs` has Move, Cover, Weak, Thin, Reset and Pop. The greedy step,
//! the search in `reach.rs` and the [`automata`] are built from those, and no verdict rests on them.

pub mod automata;
mod chip;
mod greedy;
mod layout;
mod reach;
mod stack;
mod transition;

pub use chip::Chip;
pub use greedy::GreedyStep;
pub use layout::Board;
pub(crate) use reach::{BoardRule, Naming, Target};
pub use stack::{Pile, Square, Stack};
pub use transition::ResetRule;
