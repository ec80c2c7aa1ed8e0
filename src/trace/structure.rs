//! What can be read off a trace graph in linear time: its components and its useful values.

use fixedbitset::FixedBitSet;

use super::digraph::Digraph;
use super::{Element, TraceGraph};

/// The nodes of `graph`, each arc labelled with its place among the edges of its source.
pub(super) fn skeleton(graph: &TraceGraph) -> Digraph<u32> {
    let mut skeleton = Digraph::with_capacity(graph.node_count(), graph.node_count());
    for node in 0..graph.node_count() {
        for (place, edge) in graph.edges(node).iter().enumerate() {
            skeleton.push(edge.to as u32, place as u32);
        }
        skeleton.end_vertex();
    }
    skeleton
}

/// The strongly connected component of each node. No edge leads to a higher number.
pub fn components(graph: &TraceGraph) -> Vec<usize> {
    skeleton(graph).components().of.into_iter().map(|component| component as usize).collect()
}

/// For each node, the values that a good trace can visit infinitely often.
///
/// They lie on a strongly connected part of the graph of values that uses only elements below α
/// and whose elements join to α. Dropping every other value changes no verdict.
pub fn useful_values(graph: &TraceGraph) -> Vec<FixedBitSet> {
    let algebra = graph.algebra();
    let nodes = 0..graph.node_count();
    let mut first = vec![0];
    nodes.clone().for_each(|node| first.push(first[node] + graph.value_count(node)));
    let mut values = Digraph::with_capacity(first[nodes.end], first[nodes.end]);
    for node in nodes.clone() {
        for value in 0..graph.value_count(node) as u32 {
            for edge in graph.edges(node) {
                for trace in edge.map.leaving(value) {
                    if algebra.is_below_alpha(trace.element) {
                        values.push(first[edge.to] as u32 + trace.to, trace.element);
                    }
                }
            }
            values.end_vertex();
        }
    }
    let parts = values.components();
    let mut joins = vec![Element::ZERO; parts.count];
    for (from, _, element) in values.arcs().filter(|arc| parts.of[arc.0] == parts.of[arc.1]) {
        let join = &mut joins[parts.of[from] as usize];
        *join = algebra.join(*join, element);
    }
    let useful = |node: usize| {
        let mut set = FixedBitSet::with_capacity(graph.value_count(node));
        let good = |&x: &usize| joins[parts.of[first[node] + x] as usize] == algebra.alpha();
        set.extend((0..graph.value_count(node)).filter(good));
        set
    };
    nodes.map(useful).collect()
}
