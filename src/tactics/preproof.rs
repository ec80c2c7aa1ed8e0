//! Plain preproofs: what is left of a proof when its annotations are stripped.

use std::sync::Arc;

use crate::base::{Budget, Refusal};
use crate::edit::{Change, Edit};
use crate::proof::{Fold, Inference, Logic, Node, Proof, ProofGraph, Rule, Sequent};
use crate::trace::{TraceGraph, TraceMap};

/// A preproof without annotations. Node 0 is its root.
#[derive(Clone)]
pub struct Preproof {
    logic: Logic,
    nodes: Vec<Plain>,
    is_tree: bool,
}

/// A node of a [`Preproof`].
#[derive(Clone, Debug)]
pub struct Plain {
    /// Its sequent.
    pub sequent: Sequent,
    /// What is done there.
    pub step: PlainStep,
    /// The notes of the nodes that it was stripped from.
    pub note: Option<Arc<str>>,
    /// The tactic that its rule is part of.
    pub fold: Fold,
}

/// What is done at a node of a [`Preproof`].
#[derive(Clone, Debug)]
pub enum PlainStep {
    /// Nothing yet.
    Open,
    /// A rule, and the nodes of its premises.
    Rule(Arc<Inference<Sequent>>, Vec<usize>),
    /// It is a bud of this node, which has a rule.
    Bud(usize),
}

/// The edits that build the plain cyclic proof of `proof`, from its goal in R(R).
pub fn strip(proof: &Proof) -> Vec<Edit> {
    Preproof::of(proof).edits()
}

impl Preproof {
    /// The strip of `proof`. Its nodes are in pre-order.
    pub fn of(proof: &Proof) -> Self {
        Self::above(proof.root())
    }

    /// The strip of the subtree of `root`, in which every bud must have its companion.
    pub(crate) fn above(root: Node<'_>) -> Self {
        let (proof, numbers) = (root.proof(), root.numbers());
        let mut stripped =
            Self { logic: proof.system().logic().clone(), nodes: Vec::new(), is_tree: true };
        // Bookkeeping strips to nothing, so it shares the plain node that follows it.
        let mut first: Vec<usize> = Vec::with_capacity(numbers.len());
        let mut last: Vec<usize> = Vec::with_capacity(numbers.len());
        let (mut note, mut fold) = (None, Fold::Alone);
        for node in root.subtree() {
            first.push(stripped.nodes.len());
            if let Some(parent) = node.parent().filter(|parent| {
                node != root && parent.derivation().is_some_and(|step| !step.plain.is_empty())
            }) {
                stripped.adopt(last[parent.number() - numbers.start]);
            }
            note = join_notes(note, node.note());
            if let Some(rule) = node.rule().filter(|_| !matches!(fold, Fold::Opens(_))) {
                fold = rule.fold.clone();
            }
            let companion = node.companion().map(|it| first[it.number() - numbers.start]);
            stripped.push(node, companion, &mut note, &mut fold);
            last.push(stripped.nodes.len().saturating_sub(1));
        }
        stripped
    }

    /// Makes the node that will be pushed next a premise of `parent`.
    fn adopt(&mut self, parent: usize) {
        let child = self.nodes.len();
        if let Some(Plain { step: PlainStep::Rule(_, premises), .. }) = self.nodes.get_mut(parent) {
            premises.push(child);
        }
    }

    fn push(
        &mut self,
        node: Node<'_>,
        companion: Option<usize>,
        note: &mut Option<Arc<str>>,
        fold: &mut Fold,
    ) {
        let mut sequent = node.sequent().clone();
        let Some(derivation) = node.derivation() else {
            let step = companion.map_or(PlainStep::Open, PlainStep::Bud);
            *fold = Fold::Alone;
            return self.nodes.push(Plain { sequent, step, note: note.take(), fold: Fold::Alone });
        };
        for (index, inference) in derivation.plain.iter().enumerate() {
            if index > 0 {
                self.adopt(self.nodes.len() - 1);
            }
            let next = inference.premises.first().map_or(&sequent, |(premise, _)| premise).clone();
            let step = PlainStep::Rule(inference.clone(), Vec::new());
            self.nodes.push(Plain { sequent, step, note: note.take(), fold: fold.advance() });
            sequent = next;
        }
    }

    /// The preproof in which every sequent reached from the goal is proved by `rule`, as in a
    /// trace graph. Each sequent is one node, so it is a graph rather than a tree.
    pub fn by_rule(logic: &Logic, rule: &str) -> Result<Self, Refusal> {
        let mut sequents =
            indexmap::IndexSet::<Sequent, rustc_hash::FxBuildHasher>::from_iter([logic.goal()]);
        let mut nodes = Vec::new();
        while let Some(sequent) = sequents.get_index(nodes.len()).cloned() {
            let inference = logic.apply(&sequent, rule)?;
            let premises = inference
                .premises
                .iter()
                .map(|(premise, _)| sequents.insert_full(premise.clone()).0)
                .collect();
            nodes.push(Plain {
                sequent,
                step: PlainStep::Rule(inference, premises),
                note: None,
                fold: Fold::Alone,
            });
        }
        Ok(Self { logic: logic.clone(), nodes, is_tree: false })
    }

    /// The preproof of `root` that `graph` describes.
    pub(crate) fn of_graph(
        logic: &Logic,
        root: &Sequent,
        graph: &ProofGraph,
    ) -> Result<Self, Refusal> {
        let derived = graph.derive(logic, root, &Budget::default())?;
        let plain = |((sequent, inference), (_, premises)): (_, &(String, Vec<usize>))| {
            let step = PlainStep::Rule(inference, premises.clone());
            Plain { sequent, step, note: None, fold: Fold::Alone }
        };
        let nodes = derived.into_iter().zip(graph.nodes()).map(plain).collect();
        Ok(Self { logic: logic.clone(), nodes, is_tree: false })
    }

    /// The same rules in another set-up of the same logic, such as another trace interpretation.
    pub fn translate(&self, logic: &Logic) -> Result<Self, Refusal> {
        let mut nodes = self.nodes.clone();
        nodes[0].sequent = logic.goal();
        // Every node comes after a node that it is a premise of.
        for index in 0..nodes.len() {
            let PlainStep::Rule(old, premises) = nodes[index].step.clone() else { continue };
            let inference = logic.apply(&nodes[index].sequent, &old.rule)?;
            if inference.premises.len() != premises.len() {
                return Err(Refusal::new(format!(
                    "`{}` has other premises in the two systems",
                    old.rule
                )));
            }
            premises
                .iter()
                .zip(&inference.premises)
                .for_each(|(&node, (sequent, _))| nodes[node].sequent = sequent.clone());
            nodes[index].step = PlainStep::Rule(inference, premises);
        }
        Ok(Self { logic: logic.clone(), nodes, is_tree: self.is_tree })
    }

    /// The tree of these nodes, which are in pre-order, in the same logic.
    pub(super) fn with_nodes(&self, nodes: Vec<Plain>) -> Self {
        Self { logic: self.logic.clone(), nodes, is_tree: true }
    }

    /// Its logic.
    pub fn logic(&self) -> &Logic {
        &self.logic
    }

    /// Its nodes.
    pub fn nodes(&self) -> &[Plain] {
        &self.nodes
    }

    /// Whether it is a tree with buds, rather than a graph made by [`Preproof::by_rule`].
    pub(crate) fn is_tree(&self) -> bool {
        self.is_tree
    }

    /// The companion of `node` if it is a bud, and otherwise `node`.
    pub(crate) fn resolve(&self, node: usize) -> usize {
        match self.nodes.get(node).map(|plain| &plain.step) {
            Some(PlainStep::Bud(companion)) => *companion,
            _ => node,
        }
    }

    /// Its trace graph, with the same numbers.
    pub fn graph(&self) -> Result<TraceGraph, Refusal> {
        let values = self.nodes.iter().map(|node| node.sequent.value_count()).collect();
        let mut graph = TraceGraph::new(self.logic.algebra().clone(), values)?;
        for (from, node) in self.nodes.iter().enumerate() {
            match &node.step {
                PlainStep::Open => {}
                PlainStep::Bud(to) => {
                    graph.add_edge(from, *to, TraceMap::identity(node.sequent.value_count()))?
                }
                PlainStep::Rule(inference, premises) => {
                    premises
                        .iter()
                        .zip(&inference.premises)
                        .try_for_each(|(&to, (_, map))| graph.add_edge(from, to, map.clone()))?;
                }
            }
        }
        Ok(graph)
    }

    fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for (node, plain) in self.nodes.iter().enumerate() {
            let change = match &plain.step {
                PlainStep::Open => None,
                PlainStep::Rule(inference, _) => Some(Change::Apply(Rule {
                    fold: plain.fold.clone(),
                    ..Rule::new(inference.rule.as_str())
                })),
                PlainStep::Bud(companion) => Some(Change::Link(*companion)),
            };
            edits.extend(
                change
                    .into_iter()
                    .chain(plain.note.clone().map(Change::Note))
                    .map(|change| Edit { node, change }),
            );
        }
        edits
    }
}

/// Two notes that have come to stand on one node.
pub(super) fn join_notes(first: Option<Arc<str>>, second: Option<&str>) -> Option<Arc<str>> {
    match (first, second) {
        (Some(first), Some(second)) => Some(format!("{first} {second}").into()),
        (first, second) => first.or(second.map(Arc::from)),
    }
}
