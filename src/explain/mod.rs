//! Proofs and boards in plain words: an inference in stages, walks along infinite paths, and a
//! board to play with.
//!
//! Start with [`take_apart`] in `inference.rs`, or with [`Walk`]. Nothing here is trusted, and
//! nothing here changes a proof.
//!
//! ```
//! use safra::explain::take_apart;
//! use safra::session::Session;
//! use safra::systems::{Catalogue, Setup};
//!
//! let mut session = Session::new(Catalogue::standard(), Setup::new("mu", "nu X. []X"))?;
//! session.run_all(["pop", "nu"])?;
//! let stages = take_apart(session.proof().node(1)?, 0)?;
//! let names: Vec<String> = stages.iter().map(|(_, stage)| stage.transition.to_string()).collect();
//! assert_eq!(names, ["Trace map", "Move", "Cover"]);
//! assert!(stages[2].1.sentence.ends_with("the empty stack becomes a."));
//! # Ok::<(), safra::base::Refusal>(())
//! ```

mod cycles;
mod diagram;
mod help;
mod hints;
mod inference;
mod lap;
mod question;
mod rows;
mod sandbox;
mod sentences;
mod stage;
mod thread;
mod walk;
mod words;

pub(crate) use cycles::{Culprit, CycleState, Judgement, no_reset_helps, route};
pub use diagram::Diagram;
pub(crate) use help::help_on;
pub use hints::Hint;
pub use inference::{arrival, take_apart};
pub use lap::{Fate, Lap};
pub use question::{Alternative, Answer, Question, Topic};
pub(crate) use rows::{
    bookkeeping, inserted, row_doubt, row_meanings, rows_by_label, rows_by_number, uncovered,
};
pub use sandbox::Sandbox;
pub use stage::{Stage, Transition};
pub use thread::{Beat, Thread, follow};
pub use walk::{Life, Walk};
