//! The screens, menus and panels. Each holds its own state and a table of its keys.
//!
//! Start with `pager`, the smallest. `editor` builds proofs, `teach` explains them, `documents`
//! opens and saves them, and `global` has the keys and commands that work everywhere.

pub(crate) mod command_line;
pub(crate) mod documents;
pub(crate) mod editor;
pub(crate) mod export;
pub(crate) mod global;
pub(crate) mod help;
pub(crate) mod home;
pub(crate) mod menu;
pub(crate) mod pager;
pub(crate) mod refuting;
pub(crate) mod teach;
