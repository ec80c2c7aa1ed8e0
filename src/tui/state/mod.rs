//! What all modes share, and what a mode is.
//!
//! Start with `mode`. Each of its methods is given the `context`, which holds the open `document`,
//! the user's `settings` and the running `jobs`. A mode's keys are a table of `action`s.

pub(crate) mod action;
pub(crate) mod animation;
pub(crate) mod checks;
pub(crate) mod commands;
pub(crate) mod context;
pub(crate) mod document;
pub(crate) mod history;
pub(crate) mod jobs;
pub(crate) mod journal;
pub(crate) mod keymap;
pub(crate) mod mode;
pub(crate) mod notes;
pub(crate) mod panes;
pub(crate) mod progress;
pub(crate) mod settings;
pub(crate) mod syllabus;
pub(crate) mod teaching;
pub(crate) mod workbooks;
