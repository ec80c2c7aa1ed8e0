//! What the logics have in common: tokens, syntax trees, tables of commands, drafts of tactics, and
//! the rules that their reset systems share.

mod command;
mod draft;
mod reader;
pub(super) mod reset;
mod token;
mod tree;

pub(super) use command::{Command, manual, rule};
pub(super) use draft::{Draft, Goal};
pub(super) use reader::{Reader, positions};
pub(super) use token::{Name, Symbol, Token, is_name};
pub(super) use tree::{Measure, Tree};
