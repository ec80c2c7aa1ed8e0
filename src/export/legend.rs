//! What the abbreviations in a figure's sequents stand for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::look::{Look, is_in_name};
use crate::proof::Node;

/// The lines of the legend that the sequents of `nodes` need, or that those lines need: first the
/// user's names, and then the logic's own abbreviations.
pub(super) fn legend<'a>(nodes: impl IntoIterator<Item = Node<'a>>, look: &Look) -> Vec<String> {
    let mut nodes = nodes.into_iter().peekable();
    let Some(logic) = nodes.peek().map(|node| node.proof().system().logic()) else {
        return Vec::new();
    };
    let own = look.names().map(|(name, meaning)| (name, meaning.to_owned()));
    let entries: Vec<(String, String)> = own.chain(logic.legend()).collect();
    let mut unused: FxHashMap<&str, Vec<String>> = FxHashMap::default();
    for (name, meaning) in entries.iter().filter(|(name, _)| head(name).chars().all(is_in_word)) {
        unused.entry(head(name)).or_default().push(meaning.clone());
    }
    let mut seen = FxHashSet::default();
    for node in nodes {
        if unused.is_empty() {
            break;
        } else if seen.insert(node.sequent()) {
            let mut formulas = look.abbreviate(logic.show(node.sequent())).items();
            while let Some(formula) = formulas.pop() {
                // In Sf(x) the name is f.
                let names = free_names(&formula).flat_map(|it| [it, it.trim_start_matches('S')]);
                formulas.extend(names.filter_map(|name| unused.remove(name)).flatten());
            }
        }
    }
    let needed = entries.iter().filter(|(name, _)| !unused.contains_key(head(name)));
    needed.map(|(name, meaning)| format!("{name} := {meaning}")).collect()
}

/// A name without its parameters.
fn head(name: &str) -> &str {
    name.split('(').next().unwrap_or(name)
}

fn is_in_word(c: char) -> bool {
    is_in_name(c) || c == '$'
}

/// A name with a dot after it is bound there, so the formula itself says what it stands for.
fn free_names(formula: &str) -> impl Iterator<Item = &str> {
    let words = formula.split_inclusive(|c| !is_in_word(c));
    let bound: FxHashSet<&str> = words.filter_map(|word| word.strip_suffix('.')).collect();
    formula.split(|c| !is_in_word(c)).filter(move |name| !bound.contains(name))
}
