//! Trace graphs that scale, for tests and benchmarks. Each is a proof unless it says otherwise.

use fastrand::Rng;
use safra::trace::{Algebra, Element, NamedGraph, NodeNames, Trace, TraceGraph, TraceMap};

/// A Boolean map from triples (value, whether it falls, value).
pub fn map(triples: impl IntoIterator<Item = (usize, bool, usize)>) -> TraceMap {
    let trace = |(x, falls, y)| Trace::new(x, Element(u8::from(falls)), y);
    triples.into_iter().map(trace).collect()
}

/// A Boolean graph with the same number of values on each node.
pub fn graph(
    nodes: usize,
    values: usize,
    edges: impl IntoIterator<Item = (usize, usize, TraceMap)>,
) -> TraceGraph {
    let mut graph = TraceGraph::new(Algebra::boolean(), vec![values; nodes]).unwrap();
    edges.into_iter().for_each(|(from, to, map)| graph.add_edge(from, to, map).unwrap());
    graph
}

/// Turns the values by `by` places. The last one falls.
pub fn rotation(values: usize, by: usize) -> TraceMap {
    map((0..values).map(|x| (x, x + 1 == values, (x + by) % values)))
}

/// A hub with one value that falls on the way out to each leaf.
pub fn hub(leaves: usize) -> TraceGraph {
    let (out, back) = (rotation(1, 0), TraceMap::identity(1));
    graph(
        leaves + 1,
        1,
        (1..=leaves).flat_map(|leaf| [(0, leaf, out.clone()), (leaf, 0, back.clone())]),
    )
}

/// A hub whose values are turned on the way back from each leaf, by `by(leaf)` places.
pub fn rotating_hub(leaves: usize, values: usize, by: fn(usize) -> usize) -> TraceGraph {
    let spokes =
        |leaf| [(0, leaf, TraceMap::identity(values)), (leaf, 0, rotation(values, by(leaf)))];
    graph(leaves + 1, values, (1..=leaves).flat_map(spokes))
}

/// One cycle. Its last edge turns the values, and the others keep them.
pub fn ring(nodes: usize, values: usize) -> TraceGraph {
    let keep = TraceMap::identity(values);
    let edges = (1..nodes).map(|node| (node - 1, node, keep.clone()));
    graph(nodes, values, edges.chain([(nodes - 1, 0, rotation(values, 1))]))
}

/// Loop `k` lowers value `k`, keeps those before it and loses the rest.
pub fn lexicographic(values: usize) -> TraceGraph {
    graph(1, values, (0..values).map(|k| (0, 0, map((0..=k).map(|x| (x, x == k, x))))))
}

/// A swap and a turn, which generate every permutation.
pub fn shuffle(values: usize) -> TraceGraph {
    let swap = map((0..values).map(|x| (x, x == 0, if x < 2 { 1 - x } else { x })));
    graph(1, values, [(0, 0, swap), (0, 0, rotation(values, 1))])
}

/// Two maps on four values of which every mix is good, although no set of values lasts through
/// both, forwards or backwards. Only the closure can tell.
pub fn unranked() -> [TraceMap; 2] {
    // Value 2a + b is for a path that came by map a and goes on by map b.
    let triples = |this: usize| (0..4).map(move |x| (x & 2 | this, true, 2 * this + (x & 1)));
    [0, 1].map(|this| map(triples(this)))
}

/// A path of `depth` nodes with a bud beside each, whose companion is `companion(node)`. The
/// edges to the buds take the `maps` in turn.
pub fn deep_tree(
    depth: usize,
    values: usize,
    maps: &[TraceMap],
    mut companion: impl FnMut(usize) -> usize,
) -> TraceGraph {
    let keep = TraceMap::identity(values);
    let down = (1..depth).map(|node| (node - 1, node, keep.clone()));
    let buds = (0..depth).flat_map(|node| {
        let bud = depth + node;
        [(node, bud, maps[node % maps.len()].clone()), (bud, companion(node), keep.clone())]
    });
    graph(2 * depth, values, down.chain(buds))
}

/// A full binary tree in which each leaf returns to a random ancestor, by the `maps` in turn.
pub fn wide_tree(nodes: usize, values: usize, maps: &[TraceMap]) -> TraceGraph {
    let (keep, mut rng) = (TraceMap::identity(values), Rng::with_seed(1));
    let down = (1..nodes).map(|node| ((node - 1) / 2, node, keep.clone()));
    let back = (nodes / 2..nodes).map(|leaf| {
        let ancestor = ((leaf + 1) >> rng.u32(1..=(leaf + 1).ilog2())) - 1;
        (leaf, ancestor, maps[leaf % maps.len()].clone())
    });
    graph(nodes, values, down.chain(back))
}

/// The two calls of Ackermann's function.
pub fn ackermann() -> [TraceMap; 2] {
    [map([(0, true, 0)]), map([(0, false, 0), (1, true, 1)])]
}

/// Not a proof. One loop turns a wheel of each of these sizes; another lowers everything that it
/// keeps, and keeps a trace unless all wheels have turned a whole number of times. With coprime
/// sizes, the shortest bad loop is as long as their product.
pub fn wheels(sizes: &[usize]) -> TraceGraph {
    let firsts: Vec<usize> = (0..sizes.len()).map(|wheel| sizes[..wheel].iter().sum()).collect();
    let values: usize = sizes.iter().sum();
    let places = || firsts.iter().zip(sizes).flat_map(|(&f, &n)| (0..n).map(move |at| (f, n, at)));
    let turn = map(places().map(|(first, size, at)| (first + at, true, first + (at + 1) % size)));
    let off = places().filter(|place| place.2 != 0);
    let test =
        map(off.flat_map(|(first, _, at)| firsts.iter().map(move |&to| (first + at, true, to))));
    // Node 1 is entered by a turn, so that two tests never follow each other.
    graph(2, values, [(0, 1, turn.clone()), (1, 1, turn), (1, 0, test)])
}

/// `graph` with the nodes `n0`, `n1`, … and the values `x0`, `x1`, … on each.
pub fn named(graph: TraceGraph) -> NamedGraph {
    let names = (0..graph.node_count()).map(|node| NodeNames {
        name: format!("n{node}"),
        values: (0..graph.value_count(node)).map(|value| format!("x{value}")).collect(),
    });
    let names = names.collect();
    NamedGraph::new(graph, names).unwrap()
}
