//! Safra boards and their transitions.

mod chip;

pub use chip::Chip;
