//! Drawing several rules as one inference.

use crate::calculus::Piece;
use crate::export::Look;
use crate::export::notation::{self, words};
use crate::layout::Folding;
use crate::proof::{Fold, Kind, Node};

/// The resets that one inference names.
const RESETS: usize = 3;

/// What `look` folds above `root`. Companions and nodes with notes always have a line.
pub(in crate::export) fn folding(root: Node<'_>, look: &Look) -> Folding {
    let mut folding = Folding::default();
    (folding.hides_bookkeeping, folding.selected) = (look.folds_bookkeeping, root.number());
    let companions: rustc_hash::FxHashSet<_> =
        root.subtree().filter_map(Node::companion).map(Node::key).collect();
    for (number, node) in root.numbers().zip(root.subtree()) {
        let fold = node.rule().map(|rule| &rule.fold);
        let is_unfolded = !look.folds_tactics || look.unfolded.contains(&number);
        let opens = matches!(fold, Some(Fold::Opens(_)));
        if is_unfolded && (opens || node == root) {
            folding.open_tactic(node);
        }
        let is_collapsed = look.collapsed.contains(&number);
        if is_collapsed {
            folding.fold_subtree(node);
        }
        let is_wanted = opens || is_collapsed || node == root || look.marked == Some(number);
        if is_wanted || companions.contains(&node.key()) || node.note().is_some() {
            folding.keep(node);
        }
    }
    folding
}

/// The tactic or the rule at `first`, and then the resets `inside` its inference, on which the
/// invariants rest.
pub(in crate::export) fn label(first: Node<'_>, inside: &[Node<'_>]) -> Vec<Piece> {
    let is_tactic = inside.iter().any(|node| !node.is_structural());
    let (mut label, is_named) = match first.rule().map(|rule| &rule.fold) {
        Some(Fold::Opens(title)) if is_tactic => {
            (notation::tactic(title, [first].into_iter().chain(inside.iter().copied())), true)
        }
        _ => (notation::rule(first).unwrap_or_default(), !is_tactic),
    };
    let is_reset =
        |node: &&Node<'_>| node.derivation().is_some_and(|it| matches!(it.kind, Kind::Reset(_)));
    let mut resets = inside.iter().filter(is_reset);
    for &reset in resets.by_ref().take(RESETS) {
        label.extend([words(", ")].into_iter().chain(notation::rule(reset).unwrap_or_default()));
    }
    label.extend((!is_named || resets.next().is_some()).then(|| words(", …")));
    label
}
