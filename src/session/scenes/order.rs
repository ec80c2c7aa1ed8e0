//! A finished proof as the steps that would build it in order: from the root up, and from left to
//! right, with a rule, a tactic or a link in each.

use rustc_hash::FxHashMap;

use super::sentences::makes_link;
use crate::edit::{Change, Edit};
use crate::proof::{Fold, Kind, Node, Proof};

/// The edits of one rule, tactic or link, and those that set the notes of its nodes.
pub(super) struct Line {
    pub(super) edits: Vec<Edit>,
    pub(super) notes: Vec<Edit>,
}

/// The lines of `proof` in order. Their edits build it from its bare goal.
pub(super) fn lines(proof: &Proof) -> Vec<Line> {
    let (mut lines, mut pending) = (Vec::new(), vec![proof.root()]);
    while let Some(first) = pending.pop() {
        let (line, premises) = line(first);
        pending.extend(premises.into_iter().rev());
        lines.extend((!line.edits.is_empty() || !line.notes.is_empty()).then_some(line));
    }
    lines
}

/// Whether what stands at `node` is told with the line that begins at `first`. Thinning is not
/// worth a step of its own, and a tactic is told with the cycles that it has made.
fn belongs(node: Node<'_>, first: Node<'_>) -> bool {
    let continues = |node: Node<'_>| node.rule().is_some_and(|rule| rule.fold == Fold::Continues);
    let is_weakening = node.rule().is_some_and(|rule| rule.fold == Fold::Alone)
        && node
            .derivation()
            .is_some_and(|rule| rule.kind == Kind::Structural && rule.name != "Pop");
    let is_own_bud = node.companion().is_some_and(|companion| {
        let is_inner = companion.depth() >= first.depth() && node.parent().is_some_and(continues);
        is_inner || makes_link(first)
    });
    continues(node) || is_own_bud || is_weakening && node.note().is_none()
}

/// The line that begins at `first`, and its premises.
///
/// All that comes before `first` in pre-order has been told, and so has its final number. Within
/// the line, each premise still counts as one node.
fn line(first: Node<'_>) -> (Line, Vec<Node<'_>>) {
    let mut line = Line { edits: Vec::new(), notes: Vec::new() };
    let (mut premises, mut numbers, mut pending) = (Vec::new(), FxHashMap::default(), vec![first]);
    while let Some(node) = pending.pop() {
        let number = first.number() + numbers.len();
        numbers.insert(node.key(), number);
        if node != first && !belongs(node, first) {
            premises.push(node);
            continue;
        }
        let link = node.companion().and_then(|companion| numbers.get(&companion.key()));
        let change = link.map(|&companion| Change::Link(companion)).or_else(|| node.change());
        line.edits.extend(change.map(|change| Edit { node: number, change }));
        line.notes.extend(
            node.note().map(|note| Edit { node: number, change: Change::Note(note.into()) }),
        );
        pending.extend(node.children().rev());
    }
    (line, premises)
}
