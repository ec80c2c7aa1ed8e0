//! Which nodes are shown: folded subtrees, tactics as one line, and hidden bookkeeping.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::proof::{Fold, Node, NodeKey};

/// What is folded away.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folding {
    pub(crate) hides_bookkeeping: bool,
    /// Shown even if it is bookkeeping.
    pub(crate) selected: usize,
    folded: FxHashSet<NodeKey>,
    /// Tactics are folded unless their first step is here.
    opened: FxHashSet<NodeKey>,
    /// Nodes that have a line whatever is folded. The rest of a tactic is folded into such a line.
    kept: FxHashSet<NodeKey>,
    /// The way to the first step of a node's tactic, since a lemma can be long to climb down.
    openers: RefCell<FxHashMap<NodeKey, Leap>>,
    /// The way over a run of steps that tactics hide, forwards or backwards.
    runs: RefCell<FxHashMap<(NodeKey, bool), Leap>>,
}

/// A remembered way from one node to another, which outlasts edits elsewhere.
#[derive(Clone, Copy, Debug)]
struct Leap {
    by: isize,
    to: NodeKey,
}

impl Leap {
    fn between(from: Node<'_>, to: Node<'_>) -> Self {
        Self { by: to.number() as isize - from.number() as isize, to: to.key() }
    }

    fn from(self, node: Node<'_>) -> Option<Node<'_>> {
        let there = node.proof().node(node.number().checked_add_signed(self.by)?).ok()?;
        (there.key() == self.to).then_some(there)
    }
}

fn previous(node: Node<'_>) -> Option<Node<'_>> {
    node.proof().node(node.number().checked_sub(1)?).ok()
}

fn fold(node: Node<'_>) -> &Fold {
    node.rule().map_or(&Fold::Alone, |rule| &rule.fold)
}

impl Folding {
    /// Whether the subtree above `node` is folded away.
    pub(crate) fn is_folded(&self, node: Node<'_>) -> bool {
        self.folded.contains(&node.key()) && node.children().len() > 0
    }

    /// Whether nothing is drawn above `node`.
    pub(crate) fn is_leaf(&self, node: Node<'_>) -> bool {
        node.derivation().is_none() || self.is_folded(node)
    }

    /// Folds away the subtree above `node`.
    pub(crate) fn fold_subtree(&mut self, node: Node<'_>) {
        self.folded.insert(node.key());
    }

    /// Shows the steps of the tactic that begins at `node`.
    pub(crate) fn open_tactic(&mut self, node: Node<'_>) {
        self.opened.insert(node.key());
    }

    /// Gives `node` a line of its own. Nodes must be kept in pre-order, before any line is asked for.
    pub(crate) fn keep(&mut self, node: Node<'_>) {
        if *fold(node) == Fold::Continues && self.hiding_tactic(node).is_none() {
            self.open_tactic(node);
        }
        self.kept.insert(node.key());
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
        self.runs = RefCell::default();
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

    /// The same choices, for another proof.
    pub(crate) fn afresh(&self) -> Self {
        Self {
            hides_bookkeeping: self.hides_bookkeeping,
            selected: self.selected,
            ..Self::default()
        }
    }

    pub(crate) fn unfold_subtrees(&mut self) {
        self.folded.clear();
    }

    /// The last line that does not come after `node`.
    pub(crate) fn line_up_to<'a>(&self, node: Node<'a>) -> Node<'a> {
        let ancestors = node.ancestors().take_while(|_| !self.folded.is_empty());
        let node = ancestors.filter(|&ancestor| self.is_folded(ancestor)).last().unwrap_or(node);
        self.hiding_tactic(node).and_then(|_| self.before(node)).unwrap_or(node)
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

    pub(crate) fn reveal(&mut self, node: Node<'_>) {
        if let Some(opener) = self.hiding_tactic(node) {
            self.opened.insert(opener.key());
            self.runs = RefCell::default();
        }
        for ancestor in node.ancestors() {
            if self.folded.is_empty() {
                break;
            }
            self.folded.remove(&ancestor.key());
        }
    }

    /// The first step of the tactic that made the step at `node`.
    fn opener<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        let (mut openers, mut climbed, mut at) = (self.openers.borrow_mut(), Vec::new(), node);
        let opener = loop {
            match fold(at) {
                Fold::Alone => return None,
                Fold::Opens(_) => break at,
                Fold::Continues if self.kept.contains(&at.key()) => break at,
                Fold::Continues => {}
            }
            if let Some(known) = openers.get(&at.key()).and_then(|leap| leap.from(at)) {
                break known;
            }
            climbed.push(at);
            at = at.parent()?;
        };
        openers.extend(climbed.into_iter().map(|node| (node.key(), Leap::between(node, opener))));
        Some(opener)
    }

    /// The far end, in pre-order or against it, of the run of nodes from `node` on that folded
    /// tactics hide.
    fn run_end<'a>(&self, node: Node<'a>, forwards: bool) -> Node<'a> {
        let known =
            self.runs.borrow().get(&(node.key(), forwards)).and_then(|leap| leap.from(node));
        let is_intact = |end: &Node<'_>| {
            let (a, b) = (node.number(), end.number());
            let tally = node.proof().tally_of(a.min(b)..a.max(b) + 1);
            tally.open + tally.faulty == 0
        };
        let step = |node: &Node<'a>| if forwards { node.next() } else { previous(*node) };
        known.filter(is_intact).unwrap_or_else(|| {
            let run = std::iter::successors(Some(node), step)
                .take_while(|&node| self.hiding_tactic(node).is_some());
            let end = run.last().unwrap_or(node);
            self.runs
                .borrow_mut()
                .extend((end != node).then(|| ((node.key(), forwards), Leap::between(node, end))));
            end
        })
    }

    /// The folded tactic that has `node` inside it. A good cycle within a tactic is inside it too.
    fn hiding_tactic<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        let opener = match node.companion() {
            _ if self.kept.contains(&node.key()) => None,
            Some(companion) if !node.is_faulty() => {
                self.opener(node.parent()?).filter(|opener| opener.depth() < companion.depth())
            }
            _ if *fold(node) == Fold::Continues => self.opener(node),
            _ => None,
        };
        opener.filter(|opener| !self.opened.contains(&opener.key()))
    }

    /// The line of the folded tactic that hides `node`, or else the node itself.
    pub(crate) fn owner<'a>(&self, node: Node<'a>) -> Node<'a> {
        self.hiding_tactic(node).unwrap_or(node)
    }

    pub(crate) fn is_hidden(&self, node: Node<'_>) -> bool {
        let is_bookkeeping = self.hides_bookkeeping
            && node.is_structural()
            && self.tactic(node).is_none()
            && !self.is_folded(node)
            && !self.kept.contains(&node.key());
        (is_bookkeeping || self.hiding_tactic(node).is_some()) && node.number() != self.selected
    }

    /// The first line from `node` on.
    pub(crate) fn first_from<'a>(&self, node: Option<Node<'a>>) -> Option<Node<'a>> {
        let mut node = node?;
        while self.is_hidden(node) {
            node = self.run_end(node, true).next()?;
        }
        Some(node)
    }

    /// The line after that of `node`.
    pub(crate) fn after<'a>(&self, node: Node<'a>) -> Option<Node<'a>> {
        self.first_from(if self.is_folded(node) { node.after_subtree() } else { node.next() })
    }

    /// The line before that of `node`.
    pub(crate) fn before<'a>(&self, mut node: Node<'a>) -> Option<Node<'a>> {
        loop {
            let (depth, last) = (node.depth(), previous(node)?);
            let closed = last
                .ancestors()
                .take_while(|ancestor| !self.folded.is_empty() && ancestor.depth() >= depth)
                .filter(|&ancestor| self.is_folded(ancestor));
            node = closed.last().unwrap_or(last);
            if !self.is_hidden(node) {
                return Some(node);
            }
            if self.folded.is_empty() {
                node = self.run_end(node, false);
            }
        }
    }

    /// The lines of the subtree of `root`, which is one itself, in pre-order.
    pub(crate) fn lines<'a>(&self, root: Node<'a>) -> impl Iterator<Item = Node<'a>> {
        let end = root.numbers().end;
        std::iter::successors(Some(root), |&node| self.after(node))
            .take_while(move |node| node.number() < end)
    }

    /// The hidden nodes whose rules are part of the inference at `node`, in pre-order.
    pub(crate) fn inside<'a>(&self, node: Node<'a>) -> Vec<Node<'a>> {
        let (mut inside, mut pending) = (Vec::new(), Vec::from_iter(node.children().rev()));
        while let Some(above) = pending.pop() {
            if self.is_hidden(above) {
                pending.extend(above.children().rev());
                inside.push(above);
            }
        }
        inside
    }

    /// A companion from this number on is `node`, or bookkeeping that is hidden under it.
    pub(super) fn first_above_parent(&self, node: Node<'_>) -> usize {
        self.parent(node).map_or(0, |parent| parent.number() + 1)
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
        if self.tactic(parent).is_some() || self.kept.contains(&parent.key()) {
            let earlier = std::iter::successors(self.before(node), |&line| self.parent(line));
            return earlier.take_while(|&line| line != parent).last();
        }
        let head = node.fork().filter(|head| head.parent() == Some(parent))?;
        self.first_from(parent.children().nth(head.premise().checked_sub(1)?))
    }
}
