//! What arithmetic and Gödel's T have in common: tokens, syntax trees, and drafts of tactics.

mod draft;
mod reader;
mod token;
mod tree;

pub(super) use draft::{Draft, Goal};
pub(super) use reader::{Command, Reader, positions, unknown};
pub(super) use token::{Name, Symbol, Token, is_name};
pub(super) use tree::{Measure, Tree};
