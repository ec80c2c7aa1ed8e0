//! How every logic reads, stores and prints terms.
//!
//! A logic lists its symbols and their precedences in a [`Grammar`], which may be made at run time. Each
//! [`Symbol`] has the same spellings in every logic. A [`Reader`] cuts a text into tokens, and the parser makes a
//! [`Syntax`] tree of them, which the logic turns into its own formulas. A grammar also holds the user's
//! [`Definition`]s, and the reader writes abbreviations out, on a [`pool`] of terms. [`printer`] is the parser's
//! inverse. Every error is a
//! [`Refusal`](crate::base::Refusal) that points at a byte. Start at [`read_goal`].

mod definitions;
mod expand;
mod grammar;
mod lexer;
mod names;
mod parser;
pub(crate) mod pool;
pub(crate) mod printer;
mod reader;
mod shorthand;
mod spellings;
mod tree;
mod version1;
pub(crate) mod warnings;

pub(crate) use definitions::Definition;
pub(crate) use expand::Abbreviation;
pub use grammar::{Grammar, Grouping, Level, Role};
pub(crate) use lexer::{Lexeme, Pass, Token};
pub use names::Name;
pub use reader::Reader;
pub(crate) use reader::positions;
pub use spellings::Symbol;
use tree::Referent;
pub use tree::{Kind, Node, Sides, Syntax};
pub(crate) use version1::read_goal;
