//! Trace graphs: all that the trace condition sees of a preproof.

use smallvec::SmallVec;

use super::{Algebra, TraceMap};
use crate::base::{Refusal, limits};

/// An edge of a [`TraceGraph`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The node that it leads to.
    pub to: usize,
    /// How the values of the two nodes are related.
    pub map: TraceMap,
}

/// A graph with trace values on its nodes and a trace map on each edge. Node 0 is the root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceGraph {
    algebra: Algebra,
    values: Vec<usize>,
    edges: Vec<SmallVec<[Edge; 1]>>,
}

impl TraceGraph {
    /// A graph without edges whose node `i` has `values[i]` trace values.
    pub fn new(algebra: Algebra, values: Vec<usize>) -> Result<Self, Refusal> {
        if let Some(many) = values.iter().find(|&&count| count > limits::VALUES) {
            let limit = limits::VALUES;
            return Err(Refusal::limit(format!(
                "a node has {many} trace values, and the limit is {limit}"
            )));
        }
        Ok(Self { algebra, edges: vec![SmallVec::new(); values.len()], values })
    }

    /// Adds an edge after those that `from` has. Parallel edges stay apart.
    pub fn add_edge(&mut self, from: usize, to: usize, map: TraceMap) -> Result<(), Refusal> {
        match (self.values.get(from), self.values.get(to)) {
            (Some(&sources), Some(&targets)) if map.fits(sources, &self.algebra, targets) => {
                self.edges[from].push(Edge { to, map });
                Ok(())
            }
            _ => Err(Refusal::new(format!(
                "the edge from {from} to {to} names a node, value or element that does not exist"
            ))),
        }
    }

    /// The algebra of its traces.
    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// How many nodes it has.
    pub fn node_count(&self) -> usize {
        self.values.len()
    }

    /// How many edges it has.
    pub fn edge_count(&self) -> usize {
        self.edges.iter().map(SmallVec::len).sum()
    }

    /// How many trace values `node` has.
    pub fn value_count(&self, node: usize) -> usize {
        self.values.get(node).copied().unwrap_or(0)
    }

    /// The edges that leave `node`, in order.
    pub fn edges(&self, node: usize) -> &[Edge] {
        self.edges.get(node).map_or(&[], SmallVec::as_slice)
    }
}

/// What a node of a [`NamedGraph`] and its values are called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeNames {
    /// The node's name.
    pub name: String,
    /// The names of its trace values, in order.
    pub values: Vec<String>,
}

/// A trace graph as people write it: at least one node, and a name for each node and value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedGraph {
    graph: TraceGraph,
    names: Vec<NodeNames>,
}

impl NamedGraph {
    /// Gives `graph` these names, which must be as many as its nodes and values.
    pub fn new(graph: TraceGraph, names: Vec<NodeNames>) -> Result<Self, Refusal> {
        if names.is_empty() {
            return Err(Refusal::new("the graph has no nodes; add one, which will be the goal"));
        }
        if !names.iter().map(|node| node.values.len()).eq(graph.values.iter().copied()) {
            return Err(Refusal::new("every node and every trace value needs exactly one name"));
        }
        Ok(Self { graph, names })
    }

    /// The graph itself.
    pub fn graph(&self) -> &TraceGraph {
        &self.graph
    }

    /// The names, node by node.
    pub fn names(&self) -> &[NodeNames] {
        &self.names
    }
}

/// An infinite path: `stem`, then `cycle` for ever. A step is a node and which of its edges to take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso {
    /// From the root to the start of the cycle. Empty if the root is on it, or does not reach it.
    pub stem: Vec<(usize, usize)>,
    /// At least one step, ending where it starts.
    pub cycle: Vec<(usize, usize)>,
}
