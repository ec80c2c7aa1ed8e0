//! Deciding the trace condition.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Lasso, TraceGraph, TraceMap, components, useful_values};
use crate::base::{Budget, Stop};

/// Decides the trace condition on every cycle of `graph`: `None` if it holds, and otherwise an
/// infinite path without a good trace, which starts at the root if any does.
pub fn decide(graph: &TraceGraph, budget: &Budget) -> Result<Option<Lasso>, Stop> {
    let component = components(graph);
    let mut reached = vec![None; graph.node_count()];
    let mut queue = VecDeque::from([0]);
    while let Some(node) = queue.pop_front() {
        for (place, edge) in graph.edges(node).iter().enumerate() {
            if edge.to != 0 && reached[edge.to].is_none() {
                reached[edge.to] = Some((node, place));
                queue.push_back(edge.to);
            }
        }
    }
    // Every cycle has an edge that does not lead to a higher node.
    let mut starts: Vec<usize> = (0..graph.node_count())
        .flat_map(|node| graph.edges(node).iter().map(|edge| edge.to).filter(move |&to| to <= node))
        .collect();
    starts.sort_by_key(|&node| (node != 0 && reached[node].is_none(), node));
    starts.dedup();
    for start in starts {
        if let Some(cycle) = bad_cycle(graph, &component, start, budget)? {
            let back = std::iter::successors(reached[start], |&(node, _)| reached[node]);
            let mut stem: Vec<_> = back.collect();
            stem.reverse();
            return Ok(Some(Lasso { stem, cycle }));
        }
    }
    Ok(None)
}

fn bad_cycle(
    graph: &TraceGraph,
    component: &[usize],
    start: usize,
    budget: &Budget,
) -> Result<Option<Vec<(usize, usize)>>, Stop> {
    let values = graph.value_count(start);
    let mut paths = vec![(start, TraceMap::identity(values), 0, 0)];
    let mut seen = FxHashSet::default();
    let (mut next, mut bytes) = (0, 0);
    while let Some((node, map, ..)) = paths.get(next).cloned() {
        budget.check_holding(bytes)?;
        for (place, edge) in graph.edges(node).iter().enumerate() {
            if edge.to < start || component[edge.to] != component[start] {
                continue;
            }
            let longer = map.then(&edge.map, graph.algebra());
            if !seen.insert((edge.to, longer.clone())) {
                continue;
            }
            bytes += 200 + 24 * longer.traces().len();
            if edge.to == start && !is_good(graph, values, &longer) {
                let mut cycle = vec![(node, place)];
                while next != 0 {
                    let (.., before, place) = paths[next];
                    cycle.push((paths[before].0, place));
                    next = before;
                }
                cycle.reverse();
                return Ok(Some(cycle));
            }
            paths.push((edge.to, longer, next, place));
        }
        next += 1;
    }
    Ok(None)
}

fn is_good(graph: &TraceGraph, values: usize, map: &TraceMap) -> bool {
    TraceGraph::new(graph.algebra().clone(), vec![values]).is_ok_and(|mut only| {
        only.add_edge(0, 0, map.clone()).is_ok() && !useful_values(&only)[0].is_clear()
    })
}
