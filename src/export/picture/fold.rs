//! Drawing several rules as one inference.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::export::Figure;
use crate::export::notation::{self, Cycles, words};
use crate::proof::{Fold, Kind, Node, Piece};

/// The resets that one inference names.
const RESETS: usize = 3;

/// An inference that stands for several rules.
pub(super) struct Folded {
    pub(super) label: Vec<Piece>,
    pub(super) premises: Vec<usize>,
}

/// The nodes that a figure leaves out, and the inferences that take their rules in.
#[derive(Default)]
pub(super) struct Folding {
    pub(super) hidden: FxHashSet<usize>,
    pub(super) inferences: FxHashMap<usize, Folded>,
}

impl Folding {
    /// Leaves, companions, nodes with notes and the first node of a tactic always stay.
    pub(super) fn new(root: Node<'_>, figure: &Figure, cycles: &Cycles) -> Self {
        let mut folding = Self::default();
        for (number, node) in root.numbers().zip(root.subtree()).skip(1) {
            let is_hidden = match node.rule().map(|rule| &rule.fold) {
                None | Some(Fold::Opens(_)) => false,
                Some(Fold::Continues) if figure.fold_tactics => true,
                Some(_) => figure.fold_bookkeeping && node.is_structural(),
            };
            if is_hidden && cycles.at(number).is_none() && node.note().is_none() {
                folding.hidden.insert(number);
            }
        }
        for (number, node) in root.numbers().zip(root.subtree()) {
            if !folding.hidden.is_empty() && !folding.hidden.contains(&number) {
                let folded = folding.inference(node);
                folding.inferences.extend(folded.map(|folded| (number, folded)));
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
