//! How a proof is shown in a figure: the user's names, and what is folded away.

use rustc_hash::FxHashSet;

use super::Figure;
use crate::calculus::{Piece, Shown};
use crate::proof::{Node, Proof};
use crate::session::Names;

/// What a figure abbreviates and leaves out. Nodes are given by their numbers.
#[derive(Clone, Debug)]
pub(crate) struct Look {
    names: Names,
    /// The names that mean something else in the proof too, and so keep their `$`.
    ambiguous: FxHashSet<String>,
    /// Whether the rules of a tactic are one inference, unless it begins at one of `unfolded`.
    pub(crate) folds_tactics: bool,
    pub(crate) unfolded: FxHashSet<usize>,
    pub(crate) folds_bookkeeping: bool,
    /// The nodes that stand for their whole subtrees.
    pub(crate) collapsed: FxHashSet<usize>,
    /// A node with a frame around it.
    pub(super) marked: Option<usize>,
    /// Whether a sequent is followed by its whole board, or only by its control.
    pub(super) lists_stacks: bool,
}

impl Default for Look {
    fn default() -> Self {
        let (names, ambiguous, folds_tactics, unfolded, folds_bookkeeping, collapsed, marked) =
            Default::default();
        Self {
            names,
            ambiguous,
            folds_tactics,
            unfolded,
            folds_bookkeeping,
            collapsed,
            marked,
            lists_stacks: true,
        }
    }
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() && !"μν".contains(c) || "_'′".contains(c)
}

impl Look {
    /// With the folding that `figure` asks for.
    pub(crate) fn new(figure: &Figure) -> Self {
        Self {
            folds_tactics: figure.fold_tactics,
            folds_bookkeeping: figure.fold_bookkeeping,
            ..Self::default()
        }
    }

    /// With these names for formulas of `proof`.
    pub(crate) fn naming(self, names: &Names, proof: &Proof) -> Self {
        let (logic, mut seen) = (proof.system().logic(), FxHashSet::default());
        let mut ambiguous = FxHashSet::default();
        if names.iter().next().is_some() {
            let sequents = proof.nodes().map(Node::sequent).filter(|&sequent| seen.insert(sequent));
            let legend = logic.legend().into_iter().flat_map(|(name, meaning)| [name, meaning]);
            for text in sequents.flat_map(|sequent| logic.show(sequent).items()).chain(legend) {
                let used = names
                    .iter()
                    .filter(|(name, _)| text.split(|c| !is_in_name(c)).any(|word| word == *name));
                ambiguous.extend(used.map(|(name, _)| name.to_owned()));
            }
        }
        Self { names: names.clone(), ambiguous, ..self }
    }

    /// Without what it says of single nodes.
    pub(super) fn for_another_proof(&self) -> Self {
        let (unfolded, collapsed, marked) = Default::default();
        Self { unfolded, collapsed, marked, ..self.clone() }
    }

    /// Each name as a figure writes it, with the formula that it stands for.
    pub(super) fn names(&self) -> impl Iterator<Item = (String, &str)> {
        self.names.shown().map(|(name, meaning)| (self.spelling(name), meaning))
    }

    fn spelling(&self, name: &str) -> String {
        if self.ambiguous.contains(name) { format!("${name}") } else { name.to_owned() }
    }

    /// `shown` with the user's names in place of their formulas.
    pub(super) fn abbreviate(&self, shown: Shown) -> Shown {
        if self.names.iter().next().is_none() {
            return shown;
        }
        // A name takes the place of brackets too, and must not run into a letter before it.
        let mut shown =
            self.names.abbreviate_as(shown, |name| format!("\0{}", self.spelling(name)));
        for span in shown.spans.iter_mut().filter(|span| span.item.is_some()) {
            if let Piece::Text(text) = &mut span.piece {
                let gap = |part: &str| if part.ends_with(char::is_alphanumeric) { " " } else { "" };
                if let Some((before, last)) = text.rsplit_once('\0') {
                    *text = before
                        .split('\0')
                        .flat_map(|part| [part, gap(part)])
                        .chain([last])
                        .collect();
                }
            }
        }
        shown
    }
}
