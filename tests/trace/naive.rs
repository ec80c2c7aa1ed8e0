//! The trace condition straight from its definition, sharing nothing with `decide`.

use std::collections::{HashSet, VecDeque};

use safra::trace::{Algebra, Lasso, TraceGraph, TraceMap};

/// Whether a closed walk with this map has a good trace when it is repeated: some power of the
/// map takes a value to itself with α.
pub fn repeats_well(map: &TraceMap, algebra: &Algebra) -> bool {
    let mut seen = HashSet::new();
    let mut power = map.clone();
    while !has_alpha_loop(&power, algebra) {
        if !seen.insert(power.clone()) {
            return false;
        }
        power = power.then(map, algebra);
    }
    true
}

fn has_alpha_loop(map: &TraceMap, algebra: &Algebra) -> bool {
    map.traces().iter().any(|trace| trace.from == trace.to && trace.element == algebra.alpha())
}

/// The length of a shortest bad closed walk from `start`, by the closure of all maps from there.
pub fn shortest_bad_walk(graph: &TraceGraph, start: usize) -> Option<usize> {
    let mut seen = HashSet::new();
    let mut queue = VecDeque::from([(start, TraceMap::identity(graph.value_count(start)), 0)]);
    while let Some((node, map, length)) = queue.pop_front() {
        for edge in graph.edges(node) {
            let longer = map.then(&edge.map, graph.algebra());
            if seen.insert((edge.to, longer.clone())) {
                if edge.to == start && !repeats_well(&longer, graph.algebra()) {
                    return Some(length + 1);
                }
                queue.push_back((edge.to, longer, length + 1));
            }
        }
    }
    None
}

/// Whether the trace condition holds on every cycle.
pub fn holds(graph: &TraceGraph) -> bool {
    (0..graph.node_count()).all(|start| shortest_bad_walk(graph, start).is_none())
}

/// The nodes that `start` reaches, itself included.
pub fn reached(graph: &TraceGraph, start: usize) -> HashSet<usize> {
    let (mut seen, mut pending) = (HashSet::from([start]), vec![start]);
    while let Some(node) = pending.pop() {
        pending.extend(graph.edges(node).iter().map(|edge| edge.to).filter(|&to| seen.insert(to)));
    }
    seen
}

/// Panics unless `lasso` is a path of `graph` that has no good trace.
pub fn assert_bad_path(graph: &TraceGraph, lasso: &Lasso) {
    let start = lasso.cycle.first().expect("a loop has a step").0;
    let mut at = if reached(graph, 0).contains(&start) { 0 } else { start };
    let mut follow = |steps: &[(usize, usize)]| {
        for &(node, edge) in steps {
            assert_eq!(node, at, "the lasso jumps");
            at = graph.edges(node)[edge].to;
        }
        assert_eq!(at, start, "the stem and the loop end where the loop starts");
    };
    follow(&lasso.stem);
    follow(&lasso.cycle);
    let maps = lasso.cycle.iter().map(|&(node, edge)| &graph.edges(node)[edge].map);
    let identity = TraceMap::identity(graph.value_count(start));
    let map = maps.fold(identity, |map, next| map.then(next, graph.algebra()));
    assert!(!repeats_well(&map, graph.algebra()), "the loop has a good trace: {lasso:?}");
}
