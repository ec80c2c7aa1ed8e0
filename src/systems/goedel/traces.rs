//! The trace interpretation of CGT: a trace follows one number through the contexts.

use super::syntax::{Sequent, Type};
use crate::base::Refusal;
use crate::proof::Value;
use crate::trace::{Element, Trace, TraceMap};

/// Where an entry of a premise's context comes from.
pub(super) enum Origin {
    /// This entry of the conclusion.
    Same(usize),
    /// One less than this entry of the conclusion: the only progress there is.
    Predecessor(usize),
    /// A computed value or an argument, of which nothing is known.
    New(Type),
}

/// The occurrences of N in the context, named after their positions.
pub(super) fn values(sequent: &Sequent) -> Vec<Value> {
    sequent
        .numbers()
        .map(|entry| Value { name: format!("N{}", entry + 1), items: vec![entry] })
        .collect()
}

/// The premise with these entries, and the trace map that leads to it.
pub(super) fn premise(
    conclusion: &Sequent,
    origins: &[Origin],
    result: Type,
) -> Result<(Sequent, TraceMap), Refusal> {
    let entry = |origin: &Origin| match origin {
        Origin::Same(entry) | Origin::Predecessor(entry) => conclusion.context[*entry].clone(),
        Origin::New(new) => new.clone(),
    };
    let premise = Sequent::new(origins.iter().map(entry).collect(), result)?;
    let sources: Vec<usize> = conclusion.numbers().collect();
    let trace = |(to, entry): (usize, usize)| {
        let (source, element) = match origins[entry] {
            Origin::Same(source) => (source, Element::ZERO),
            Origin::Predecessor(source) => (source, Element::PROGRESS),
            Origin::New(_) => return None,
        };
        Some(Trace::new(sources.binary_search(&source).ok()?, element, to))
    };
    let map = premise.numbers().enumerate().filter_map(trace).collect();
    Ok((premise, map))
}
