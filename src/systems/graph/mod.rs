//! A trace graph as a calculus: a node is a sequent with one rule, whose premises are its edges.

use std::sync::Arc;

use super::Listing;
use crate::base::{Refusal, text};
use crate::calculus::{Calculus, Move, Offer, Shown, Usage};
use crate::proof::{Inference, Value};
use crate::trace::{Algebra, NamedGraph};

pub(super) const LISTING: Listing = Listing {
    name: "graph",
    logic: "graph",
    plain: "graph",
    about: "A trace graph over any activation algebra, with Safra boards",
    example: "",
};

pub(super) fn rulebook() -> super::Rulebook {
    let traces = "Each graph names an algebra of its own, the trace values of its nodes and the \
        traces along its edges.";
    super::Rulebook::of_table(
        traces,
        "step | Step | v | w₁; w₂ | one premise for each edge of v, here two",
    )
}

const EXPLORE: &str = "explore";

/// Nodes that [`EXPLORE`] may make: paths that meet again can double them at every node.
const EXPLORED: usize = 200_000;

/// The calculus of one trace graph. Its goal is the first node, or for a lemma any other.
pub struct Graph {
    named: Arc<NamedGraph>,
    goal: usize,
}

impl Graph {
    /// The one rule.
    pub const RULE: &str = "step";

    /// The calculus of `named`.
    pub fn new(named: Arc<NamedGraph>) -> Self {
        Self { named, goal: 0 }
    }

    /// The same calculus, with the node of that name as its goal.
    pub(super) fn at(named: Arc<NamedGraph>, node: &str) -> Result<Self, Refusal> {
        let names = || named.names().iter().map(|node| node.name.as_str());
        let goal = names().position(|name| name == node).ok_or_else(|| {
            Refusal::new(format!(
                "the graph has no node `{node}`{}",
                text::suggestion(node, names())
            ))
        })?;
        Ok(Self { named, goal })
    }

    /// The graph itself.
    pub fn named(&self) -> &NamedGraph {
        &self.named
    }

    /// The graph as a tree with buds, from `start`.
    fn explore(&self, start: usize) -> Result<Vec<Move>, Refusal> {
        let graph = self.named.graph();
        let mut moves = Vec::new();
        let mut on_branch: Vec<Option<usize>> = vec![None; graph.node_count()];
        let mut pending = vec![(start, false)];
        while let Some((node, leaving)) = pending.pop() {
            match on_branch[node] {
                _ if leaving => on_branch[node] = None,
                Some(companion) => moves.push(Move::Link(companion)),
                None => {
                    on_branch[node] = Some(moves.len());
                    moves.push(Move::Rule(Self::RULE.to_owned()));
                    pending.push((node, true));
                    pending.extend(graph.edges(node).iter().rev().map(|edge| (edge.to, false)));
                }
            }
            if moves.len() > EXPLORED {
                return Err(Refusal::limit(format!(
                    "as a tree, this graph has more than {EXPLORED} nodes"
                )));
            }
        }
        Ok(moves)
    }

    fn unreached(&self) -> Vec<usize> {
        let graph = self.named.graph();
        let mut reached = vec![false; graph.node_count()];
        let mut pending = Vec::with_capacity(reached.len());
        pending.push(0);
        reached[0] = true;
        while let Some(node) = pending.pop() {
            for edge in graph.edges(node) {
                if !std::mem::replace(&mut reached[edge.to], true) {
                    pending.push(edge.to);
                }
            }
        }
        (0..reached.len()).filter(|&node| !reached[node]).collect()
    }
}

impl Calculus for Graph {
    type Sequent = usize;

    fn algebra(&self) -> &Algebra {
        self.named.graph().algebra()
    }

    fn goal(&self) -> usize {
        self.goal
    }

    fn values(&self, node: &usize) -> Vec<Value> {
        self.named
            .value_names(*node)
            .into_iter()
            .map(|name| Value { name, items: vec![0] })
            .collect()
    }

    fn value_count(&self, node: &usize) -> usize {
        self.named.graph().value_count(*node)
    }

    fn apply(&self, node: &usize, rule: &str) -> Result<Inference<usize>, Refusal> {
        if !rule.trim().eq_ignore_ascii_case(Self::RULE) {
            let hint = text::suggestion(rule, [Self::RULE, "pop", "reset", "weak", "thin", "link"]);
            return Err(Refusal::new(format!("a trace graph has no rule `{rule}`{hint}")).at(0));
        }
        let premises = self
            .named
            .graph()
            .edges(*node)
            .iter()
            .map(|edge| (edge.to, edge.map.clone()))
            .collect();
        Ok(Inference {
            rule: Self::RULE.to_owned(),
            name: Self::RULE,
            principal: vec![0],
            premises,
        })
    }

    fn is_goal_of(&self, node: &usize, other: &Self) -> bool {
        *node == other.goal && self.named == other.named
    }

    fn offers(&self, _node: &usize) -> Vec<Offer> {
        vec![Offer::ready(Self::RULE), Offer::ready(EXPLORE)]
    }

    fn manual(&self) -> Vec<Usage> {
        vec![
            Usage {
                syntax: Self::RULE,
                about: "Follow every edge of the node, in order. A node without edges is an axiom.",
            },
            Usage {
                syntax: EXPLORE,
                about: "Take steps until every branch repeats a node, and link there.",
            },
        ]
    }

    fn tactic(&self, node: &usize, command: &str) -> Option<Result<Vec<Move>, Refusal>> {
        command.trim().eq_ignore_ascii_case(EXPLORE).then(|| self.explore(*node))
    }

    fn show(&self, node: &usize) -> Shown {
        Shown::single(&*self.named.name(*node))
    }

    fn warnings(&self) -> Vec<String> {
        const NAMED: usize = 8;
        let unreached = self.unreached();
        if unreached.is_empty() {
            return Vec::new();
        }
        let names = unreached
            .iter()
            .take(NAMED)
            .map(|&node| self.named.name(node))
            .chain((unreached.len() > NAMED).then_some("others".into()));
        let count = text::count(unreached.len(), "node");
        vec![format!(
            "The proof leaves out {count} that the first node does not reach: {}.",
            text::list(names)
        )]
    }
}
