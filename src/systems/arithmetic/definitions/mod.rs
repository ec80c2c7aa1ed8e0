//! A user's own predicates and functions.
//!
//! [`abbreviations`] finds predicates again in what is shown. [`equations`] reads functions, and [`admission`]
//! checks that their equations define total functions, which is what lets them be axioms.

mod abbreviations;
mod admission;
mod equations;

pub(super) use abbreviations::{Predicates, by_name};

use crate::base::Refusal;
use crate::syntax::Grammar;

/// Adds one entry of a session's `definitions` to `grammar`.
pub(super) fn define(grammar: &mut Grammar, text: &str) -> Result<(), Refusal> {
    let definition = match grammar.read_abbreviation(text)? {
        Some(abbreviation) => abbreviations::definition(grammar, abbreviation)?,
        None => equations::definition(grammar, text)?,
    };
    grammar.define(definition)
}
