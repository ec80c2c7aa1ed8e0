//! Sessions: a theorem and its lemmas, with the steps that made their proofs.
//!
//! Start with [`Session`] in `history.rs`, which takes, undoes and redoes a [`Step`] on the proofs
//! in `state.rs`. `command/` turns a typed line into a step, `annotate.rs` and `convert.rs` rebuild
//! whole proofs, `import.rs` brings lemmas in, `redefine.rs` changes the definitions, and
//! [`files`] reads and writes sessions.

mod act;
mod annotate;
mod assistance;
mod command;
mod compare;
mod convert;
pub mod files;
mod hints;
mod history;
mod import;
mod names;
mod redefine;
#[cfg_attr(not(feature = "terminal"), allow(dead_code, reason = "only the editor has a timeline"))]
mod scenes;
mod state;
mod step;

pub use assistance::Assistance;
pub use command::{Context, Outcome};
pub use compare::Comparison;
pub use history::{Revision, Session};
pub use names::Names;
pub(crate) use scenes::{Amendment, Moment, Scenes, Spot, Story, heading};
pub use step::{Action, Step};

pub use crate::edit::COMMANDS;
