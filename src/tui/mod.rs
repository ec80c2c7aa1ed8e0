//! The editor: [`run`] it in a terminal, or press its keys from a program with a [`Driver`].
//!
//! It is a stack of modes around one desk. Each mode has a table of actions, from which its keys,
//! the bottom bar and the help are made.

mod action;
mod app;
mod canvas;
mod chessboard;
mod command_line;
mod desk;
mod documents;
mod driver;
mod editor;
mod field;
mod frame;
mod global;
mod help;
mod home;
mod jobs;
mod key;
mod keymap;
mod menu;
mod mode;
mod pager;
mod settings;
mod teach;
mod terminal;
mod theme;
mod view;
mod work;

/// The files of `sessions/`, `lessons/` and `themes/`, each with its path in that folder.
mod shipped {
    include!(concat!(env!("OUT_DIR"), "/shipped.rs"));
}

use std::path::PathBuf;

pub use driver::Driver;
pub use settings::Environment;
pub use terminal::run;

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
    /// The sandbox.
    Sandbox,
}
