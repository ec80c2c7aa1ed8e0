//! The traits that a logic and a reset system implement. Start with [`Calculus`] in `logic.rs`.
//!
//! Each trait begins with the few methods that the kernel trusts, and hands it only those. The
//! rest is advice: how sequents are drawn (`shown.rs`), menus and help (`help.rs`), tactics, and
//! where bookkeeping should go (`reset.rs`, and `boards.rs` for R(R)).

mod boards;
mod help;
mod logic;
mod reset;
mod shown;

pub(crate) use boards::{reach, spell};
pub use help::Offer;
pub use logic::{Calculus, LibraryLemma, Move};
pub use reset::{Bookkeeping, ResetSystem, Run, Wanted};
pub use shown::{Piece, Shown, Span};

pub use crate::edit::Usage;
pub(crate) use crate::edit::check_rule_name;
