//! Drawing several rules as one inference.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::Piece;
use crate::export::Look;
use crate::export::notation::{self, Cycles, words};
use crate::proof::{Fold, Kind, Node};

/// The resets that one inference names.
const RESETS: usize = 3;

/// An inference that stands for several rules.
pub(super) struct Folded {
    pub(super) label: Vec<Piece>,
    pub(super) premises: Vec<usize>,
}

/// The nodes above `root` in pre-order, without those above a collapsed one.
pub(in crate::export) fn shown<'a>(root: Node<'a>, look: &Look) -> Vec<Node<'a>> {
    let next = |node: &Node<'a>| {
        let is_collapsed = look.collapsed.contains(&node.number());
        let next = if is_collapsed { node.numbers().end } else { node.number() + 1 };
        root.proof().node(next).ok().filter(|_| root.numbers().contains(&next))
    };
    std::iter::successors(Some(root), next).collect()
}

/// The nodes that a figure leaves out, and the inferences that take their rules in.
#[derive(Default)]
pub(super) struct Folding {
    pub(super) hidden: FxHashSet<usize>,
    pub(super) inferences: FxHashMap<usize, Folded>,
}

impl Folding {
    /// Leaves, companions, nodes with notes and the first node of a tactic always stay.
    pub(super) fn new(shown: &[Node<'_>], look: &Look, cycles: &Cycles) -> Self {
        let (mut folding, mut unfolded) = (Self::default(), look.unfolded.clone());
        for node in shown.iter().skip(1) {
            let (number, fold) = (node.number(), node.rule().map(|rule| &rule.fold));
            let follows_unfolded =
                node.parent().is_some_and(|parent| unfolded.contains(&parent.number()));
            if follows_unfolded && fold == Some(&Fold::Continues) {
                unfolded.insert(number);
            }
            let is_hidden = match fold {
                None | Some(Fold::Opens(_)) => false,
                Some(Fold::Continues) if look.folds_tactics && !follows_unfolded => true,
                Some(_) => look.folds_bookkeeping && node.is_structural(),
            };
            let is_wanted = look.collapsed.contains(&number) || look.marked == Some(number);
            if is_hidden && !is_wanted && cycles.at(number).is_none() && node.note().is_none() {
                folding.hidden.insert(number);
            }
        }
        for &node in shown {
            if !folding.hidden.is_empty() && !folding.hidden.contains(&node.number()) {
                let folded = folding.inference(node);
                folding.inferences.extend(folded.map(|folded| (node.number(), folded)));
            }
        }
        folding
    }

    fn inference(&self, node: Node<'_>) -> Option<Folded> {
        let (mut premises, mut inside) = (Vec::new(), Vec::new());
        let mut pending: Vec<Node<'_>> = node.children().rev().collect();
        while let Some(above) = pending.pop() {
            if self.hidden.contains(&above.number()) {
                pending.extend(above.children().rev());
                inside.push(above);
            } else {
                premises.push(above.number());
            }
        }
        (!inside.is_empty()).then(|| Folded { label: label(node, &inside), premises })
    }
}

/// The tactic or the first rule, and then the resets, on which the invariants rest.
fn label(first: Node<'_>, inside: &[Node<'_>]) -> Vec<Piece> {
    let is_tactic = inside.iter().any(|node| !node.is_structural());
    let (mut label, is_named) = match first.rule().map(|rule| &rule.fold) {
        Some(Fold::Opens(title)) if is_tactic => (vec![words(&**title)], true),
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
