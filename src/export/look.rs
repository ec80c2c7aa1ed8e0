//! How a proof is shown in a figure: the user's names, what is folded away, and what is marked.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::contexts::Contexts;
use super::traces::{self, Chosen, Marked};
use super::underline::{Underlines, underline, underlines};
use super::{Figure, picture};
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
    /// The name of the proof, if it is a lemma.
    pub(super) lemma: Option<String>,
    /// The traces to mark. If there are none, one is found for each cycle.
    pub(crate) chosen: Chosen,
    marks_traces: bool,
    shortens: bool,
    prepared: Arc<Prepared>,
}

/// What [`Look::prepared`] works out for one tree.
#[derive(Debug, Default)]
struct Prepared {
    traces: Vec<Marked>,
    underlines: Underlines,
    contexts: Contexts,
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
            lemma: None,
            chosen: Chosen::default(),
            marks_traces: true,
            shortens: false,
            prepared: Arc::default(),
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
            marks_traces: figure.traces,
            shortens: figure.shorten,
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
        let (unfolded, collapsed, marked, chosen, prepared) = Default::default();
        Self { unfolded, collapsed, marked, chosen, prepared, ..self.clone() }
    }

    /// For a format that has a line for each node.
    pub(super) fn unfold_all(&mut self) {
        (self.folds_tactics, self.folds_bookkeeping, self.collapsed) = Default::default();
    }

    /// With the traces and the side formulas of the tree above `root`, for [`Look::show`].
    pub(super) fn prepared(&self, root: Node<'_>) -> Self {
        let (mut prepared, folding) = (Prepared::default(), picture::folding(root, self));
        if self.marks_traces {
            prepared.traces = traces::find(root, &self.chosen);
            prepared.underlines = underlines(root, &prepared.traces, &folding);
        }
        if self.shortens {
            prepared.contexts = Contexts::new(root, self, &folding, &prepared.underlines);
        }
        Self { prepared: Arc::new(prepared), ..self.clone() }
    }

    pub(super) fn traces(&self) -> &[Marked] {
        &self.prepared.traces
    }

    pub(super) fn has_underlines(&self) -> bool {
        !self.prepared.underlines.is_empty()
    }

    /// The legend of Γ and Δ.
    pub(super) fn contexts(&self) -> impl Iterator<Item = String> {
        self.prepared.contexts.legend()
    }

    /// The sequent of `node` with the user's names, with Γ and Δ, and with its traces.
    pub(super) fn show(&self, node: Node<'_>) -> Shown {
        let (mut shown, number) = (self.abbreviate(node.show()), node.number());
        self.prepared.contexts.shorten(number, &mut shown);
        if let Some(traced) = self.prepared.underlines.get(&number) {
            let values = node.proof().system().logic().values(node.sequent());
            for (value, progress) in traced.iter().filter_map(|(v, p)| Some((values.get(*v)?, *p)))
            {
                underline(&mut shown, node, value, progress);
            }
        }
        shown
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
