//! The editor: [`run`] it in a terminal, or press its keys from a program with a [`Driver`].
//!
//! It is a stack of modes. Each mode has a table of actions, from which its keys, the bottom bar and
//! the help are made. Each of the four folders uses only those before it: `widgets` draw, `state` is
//! what the modes share, `modes` hold the keys, and `shell` has the terminal and the loop.

mod modes;
mod shell;
mod state;
mod widgets;

/// The files of `sessions/`, `lessons/` and `themes/`, each with its path in that folder.
mod shipped {
    include!(concat!(env!("OUT_DIR"), "/shipped.rs"));
}

use std::path::PathBuf;

#[cfg(feature = "terminal")]
pub use shell::driver::Driver;
#[cfg(feature = "terminal")]
pub(crate) use shell::rehearsal::{Played, play_lesson};
#[cfg(feature = "terminal")]
pub use shell::terminal::run;
pub use state::settings::Environment;

/// What the editor shows first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Start {
    /// The start screen.
    Home,
    /// A file, for editing.
    Open(PathBuf),
    /// A file, step by step.
    Replay(PathBuf),
    /// The guided course, at its list of lessons or at the lesson with this number.
    Tutorial(Option<usize>),
    /// A lesson from its file, or the list of the lessons in a folder.
    Lessons(PathBuf),
    /// A lesson, with the work on it in a file. That is begun if it is not there.
    Workbook {
        /// The lesson's file.
        lesson: PathBuf,
        /// The workbook's.
        file: PathBuf,
    },
    /// A copy of one proof in a workbook, which is only read.
    HandedIn {
        /// The workbook.
        file: PathBuf,
        /// The task, counted from 1.
        task: usize,
    },
    /// Endless exercises that each ask for a whole reset proof.
    ProofDrill {
        /// The same seed gives the same exercises. With none, one is chosen at random.
        seed: Option<u64>,
        /// The round to begin with, counted from 1.
        round: u64,
    },
    /// Endless exercises.
    Drill {
        /// The same seed gives the same exercises. With none, one is chosen at random.
        seed: Option<u64>,
        /// The round to begin with, counted from 1.
        round: u64,
    },
    /// The sandbox.
    Sandbox,
}
