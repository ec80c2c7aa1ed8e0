//! Folding up again what annotation unfolded.
//!
//! Each branch is cut at the first node that unfolds to the same infinite tree as an ancestor. So
//! the infinite tree stays as it is, with its traces and, in Gödel's T, its program.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::preproof::join_notes;
use super::{PlainStep, Preproof};
use crate::base::{Budget, Refusal};
use crate::edit::{Change, Edit};
use crate::proof::{Proof, Rule};

/// As [`super::strip`], with every bud as low as it can be.
pub(crate) fn refold(proof: &Proof) -> Result<Vec<Edit>, Refusal> {
    let preproof = Preproof::of(proof);
    let (nodes, classes) = (preproof.nodes(), classes(&preproof)?);
    let (mut edits, mut numbers, mut next) = (Vec::new(), vec![None; nodes.len()], 0);
    // For each class, the new number of its node on the branch, and of its first node anywhere.
    let (mut on_branch, mut first) = (vec![None; nodes.len()], vec![None; nodes.len()]);
    let mut pending = vec![(0, false)];
    while let Some((old, is_leaving)) = pending.pop() {
        let class = classes[old];
        if is_leaving {
            on_branch[class] = None;
            continue;
        }
        let node = *numbers[old].insert(next);
        first[class].get_or_insert(node);
        next += 1;
        if let Some(companion) = on_branch[class] {
            edits.push(Edit { node, change: Change::Link(companion) });
        } else if let PlainStep::Rule(inference, premises) = &nodes[old].step {
            let rule = Rule { fold: nodes[old].fold.clone(), ..Rule::new(inference.rule.as_str()) };
            edits.push(Edit { node, change: Change::Apply(rule) });
            on_branch[class] = Some(node);
            pending.push((old, true));
            pending.extend(premises.iter().rev().map(|&premise| (premise, false)));
        }
    }
    // The note of a node that is cut off goes to the first node that unfolds alike.
    let mut notes = vec![None; next];
    for (old, plain) in nodes.iter().enumerate() {
        let Some((node, note)) = numbers[old].or(first[classes[old]]).zip(plain.note.as_deref())
        else {
            continue;
        };
        let known = notes[node].take();
        let is_new = !known.as_deref().is_some_and(|known: &str| known.contains(note));
        notes[node] = join_notes(known, is_new.then_some(note));
    }
    let noted = (0..).zip(notes).filter_map(|(node, note)| Some((node, note?)));
    edits.extend(noted.map(|(node, note)| Edit { node, change: Change::Note(note) }));
    Ok(edits)
}

/// A number for each node, which two share just if they unfold to the same infinite tree.
fn classes(preproof: &Preproof) -> Result<Vec<usize>, Refusal> {
    let nodes = preproof.nodes();
    let resolved = || (0..nodes.len()).map(|node| &nodes[preproof.resolve(node)]);
    let mut classes = numbered(resolved().map(|plain| match &plain.step {
        PlainStep::Rule(inference, _) => (&plain.sequent, Some(&inference.rule)),
        _ => (&plain.sequent, None),
    }));
    loop {
        Budget::heed()?;
        let finer = numbered(resolved().zip(&classes).map(|(plain, &class)| match &plain.step {
            PlainStep::Rule(_, premises) => (class, premises.iter().map(|&p| classes[p]).collect()),
            _ => (class, Vec::new()),
        }));
        if finer == classes {
            return Ok(classes);
        }
        classes = finer;
    }
}

/// For each key, the place of the first that equals it.
fn numbered<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut first = FxHashMap::default();
    keys.enumerate().map(|(place, key)| *first.entry(key).or_insert(place)).collect()
}
