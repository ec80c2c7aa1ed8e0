//! Which nodes are shown: folded subtrees, tactics as one line, and hidden bookkeeping.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::proof::{Fold, Node, NodeKey};

/// What is folded away.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folding {
    pub(crate) hides_bookkeeping: bool,
    /// Shown even if it is bookkeeping.
    pub(super) selected: usize,
    folded: FxHashSet<NodeKey>,
    /// Tactics are folded unless their first step is here.
    opened: FxHashSet<NodeKey>,
    /// The number of the first step of a node's tactic, since a lemma can be long to climb down.
    openers: RefCell<FxHashMap<NodeKey, Option<usize>>>,
}

fn fold(node: Node<'_>) -> &Fold {
    node.rule().map_or(&Fold::Alone, |rule| &rule.fold)
}

impl Folding {
    /// Whether the subtree above `node` is folded away.
    pub(crate) fn is_folded(&self, node: Node<'_>) -> bool {
        self.folded.contains(&node.key()) && node.children().len() > 0
    }

    /// The title of the tactic that `node` stands for, if it is the line of a folded one.
    pub(crate) fn tactic<'a>(&self, node: Node<'a>) -> Option<&'a str> {
        match fold(node) {
            Fold::Opens(title) if !self.opened.contains(&node.key()) => Some(title),
            _ => None,
        }
    }

    /// Opens what is folded at `node`, or else folds its tactic or its subtree.
    pub(crate) fn toggle(&mut self, node: Node<'_>) {
        if self.folded.remove(&node.key()) {
            return;
        }
        if self.tactic(node).is_some() {
            self.opened.insert(node.key());
        } else if !self.opened.remove(&node.key()) {
            self.folded.insert(node.key());
        }
    }

    /// Folds every finished subtree that is not on the way to the selected node. Says how many.
    pub(crate) fn fold_finished(&mut self, root: Node<'_>) -> usize {
        let (before, mut next) = (self.folded.len(), Some(root));
        while let Some(node) = next {
            let numbers = node.numbers();
            let tally = node.proof().tally_of(numbers.clone());
            let folds = tally.open + tally.faulty == 0
                && numbers.len() > 1
                && !numbers.contains(&self.selected)
                && !self.is_hidden(node);
            self.folded.extend(folds.then(|| node.key()));
            next = if folds { node.after_subtree() } else { node.next() };
        }
        self.folded.len() - before
    }

    pub(crate) fn unfold_all(&mut self) {
        self.folded.clear();
        self.opened.clear();
    }

    pub(crate) fn unfold_subtrees(&mut self) {
        self.folded.clear();
    }

    /// The line that stands for `node`: itself, or whatever it is folded into.
    pub(super) fn line_of<'a>(&self, node: Node<'a>) -> Node<'a> {
        let ancestors = node.ancestors().take_while(|_| !self.folded.is_empty());
        self.owner(ancestors.filter(|&ancestor| self.is_folded(ancestor)).last().unwrap_or(node))
    }

    /// The first line of the branch after that of `node`.
    pub(crate) fn next_branch<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        self.first_from(node.after_subtree())
    }

    /// The first line of the branch before that of `node`, or else the line that this forks from.
    pub(crate) fn branch_before<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        let head = self.first_from(node.fork())?;
        self.elder(head).or_else(|| self.parent(head))
    }

    pub(super) fn forget(&mut self) {
        self.openers = RefCell::default();
    }

    pub(super) fn reveal(&mut self, node: Node<'_>) {
        self.forget();
        self.opened.extend(self.hiding_tactic(node).map(Node::key));
        for ancestor in node.ancestors() {
            if self.folded.is_empty() {
                break;
            }
            self.folded.remove(&ancestor.key());
        }
    }

    /// The first step of the tactic that made the step at `node`.
    fn opener<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        let (mut openers, mut climbed, mut at) =
            (self.openers.borrow_mut(), Vec::new(), Some(node));
        let number = loop {
            let Some(node) = at else { break None };
            match (fold(node), openers.get(&node.key())) {
                (Fold::Alone, _) => break None,
                (Fold::Opens(_), _) => break Some(node.number()),
                (Fold::Continues, Some(&known)) => break known,
                (Fold::Continues, None) => climbed.push(node.key()),
            }
            at = node.parent();
        };
        openers.extend(climbed.into_iter().map(|key| (key, number)));
        node.proof().node(number?).ok()
    }

    /// The folded tactic that has `node` inside it. A good cycle within a tactic is inside it too.
    fn hiding_tactic<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        let opener = match node.companion() {
            Some(companion) if !node.is_faulty() => {
                self.opener(node.parent()?).filter(|opener| opener.depth() < companion.depth())
            }
            _ if *fold(node) == Fold::Continues => self.opener(node),
            _ => None,
        };
        opener.filter(|opener| !self.opened.contains(&opener.key()))
    }

    /// The line of the folded tactic that hides `node`, or else the node itself.
    pub(super) fn owner<'a>(&self, node: Node<'a>) -> Node<'a> {
        self.hiding_tactic(node).unwrap_or(node)
    }

    fn is_hidden(&self, node: Node<'_>) -> bool {
        let is_bookkeeping = self.hides_bookkeeping
            && node.is_structural()
            && self.tactic(node).is_none()
            && !self.is_folded(node);
        (is_bookkeeping || self.hiding_tactic(node).is_some()) && node.number() != self.selected
    }

    /// The first line from `node` on.
    pub(super) fn first_from<'a>(&self, node: Option<Node<'a>>) -> Option<Node<'a>> {
        std::iter::successors(node, |node| node.next()).find(|&node| !self.is_hidden(node))
    }

    /// The line after that of `node`.
    pub(super) fn after<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        self.first_from(if self.is_folded(node) { node.after_subtree() } else { node.next() })
    }

    /// The line before that of `node`.
    pub(super) fn before<'a>(&self, mut node: Node<'a>) -> Option<Node<'a>> {
        loop {
            let (depth, last) =
                (node.depth(), node.proof().node(node.number().checked_sub(1)?).ok()?);
            let closed = last
                .ancestors()
                .take_while(|ancestor| !self.folded.is_empty() && ancestor.depth() >= depth)
                .filter(|&ancestor| self.is_folded(ancestor));
            node = closed.last().unwrap_or(last);
            if !self.is_hidden(node) {
                return Some(node);
            }
        }
    }

    /// The nearest ancestor that is shown.
    pub(crate) fn parent<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        let down = |node: &Node<'a>| node.parent().map(|parent| self.owner(parent));
        std::iter::successors(down(&node), down).find(|&node| !self.is_hidden(node))
    }

    /// The shown nodes whose [`Folding::parent`] is `node`.
    pub(crate) fn premises<'a>(&self, node: Node<'a>) -> impl Iterator<Item = Node<'a>> {
        self.siblings(node, self.after(node))
    }

    /// The premises of `parent` from `first` on.
    pub(crate) fn siblings<'a>(
        &self,
        parent: Node<'a>,
        first: Option<Node<'a>>,
    ) -> impl Iterator<Item = Node<'a>> {
        let end = parent.numbers().end;
        std::iter::successors(first, |node| self.first_from(node.after_subtree()))
            .take_while(move |node| node.number() < end)
    }

    /// The premise of the same shown parent that comes before `node`.
    pub(crate) fn elder<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        let parent = self.parent(node)?;
        if self.tactic(parent).is_some() {
            return self.premises(parent).take_while(|&other| other != node).last();
        }
        let head = node.fork().filter(|head| head.parent() == Some(parent))?;
        self.first_from(parent.children().nth(head.premise().checked_sub(1)?))
    }
}
