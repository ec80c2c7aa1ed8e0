//! Families whose verdicts are known at every size.

use safra::base::Budget;
use safra::trace::{Algebra, Element, Lasso, Trace, TraceGraph, TraceMap, decide};

use crate::families::{self, ackermann, deep_tree, map, unranked, wide_tree};
use crate::naive;

fn lasso(graph: &TraceGraph) -> Option<Lasso> {
    decide(graph, &Budget::default()).unwrap().inspect(|lasso| naive::assert_bad_path(graph, lasso))
}

#[test]
fn small_members_of_the_families_agree_with_the_naive_closure() {
    for graph in [
        families::hub(5),
        families::rotating_hub(4, 4, |leaf| leaf),
        families::ring(5, 3),
        families::lexicographic(4),
        families::shuffle(3),
        deep_tree(6, 4, &unranked(), |node| node / 2),
        wide_tree(15, 2, &ackermann()),
    ] {
        assert!(naive::holds(&graph));
        assert_eq!(lasso(&graph), None);
    }
}

#[test]
fn large_members_of_the_families_are_proofs() {
    for graph in [
        families::hub(600),
        families::rotating_hub(30, 30, |_| 1),
        families::rotating_hub(100, 100, |leaf| leaf),
        families::ring(1, 600),
        families::ring(100_000, 2),
        families::lexicographic(40),
        families::shuffle(200),
        deep_tree(5_000, 2, &ackermann(), |node| node / 2),
        deep_tree(2_000, 4, &unranked(), |node| node.saturating_sub(3)),
        wide_tree(4_095, 4, &unranked()),
    ] {
        assert_eq!(lasso(&graph), None);
    }
}

#[test]
fn one_fault_deep_in_a_tree_gives_a_short_loop() {
    let mut graph = deep_tree(20_000, 2, &ackermann(), |node| node.saturating_sub(2));
    graph.add_edge(15_001, 15_000, map([(1, false, 1)])).unwrap();
    let lasso = lasso(&graph).unwrap();
    assert_eq!((lasso.stem.len(), lasso.cycle.len()), (15_000, 2));
}

#[test]
fn a_bad_mix_is_found_in_a_tangled_tree_with_little_memory() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut graph = deep_tree(5_000, 2, &ackermann(), |node| rng.usize(0..=node));
    graph.add_edge(2_500, 1_250, map([(1, true, 1)])).unwrap();
    let lasso = decide(&graph, &Budget::default().with_bytes(32 << 20)).unwrap().unwrap();
    naive::assert_bad_path(&graph, &lasso);
}

#[test]
fn a_long_loop_is_given_when_there_is_no_other() {
    assert_eq!(lasso(&families::wheels(&[2, 3, 5, 7])).unwrap().cycle.len(), 211);
}

#[test]
fn graphs_without_cycles_are_proofs() {
    assert_eq!(lasso(&families::graph(0, 0, [])), None);
    assert_eq!(lasso(&families::graph(2, 0, [(0, 1, map([]))])), None);
}

#[test]
fn a_fault_that_the_root_does_not_reach_has_no_stem() {
    let graph = families::graph(3, 0, [(1, 2, map([])), (2, 2, map([])), (2, 0, map([]))]);
    assert_eq!(lasso(&graph), Some(Lasso { stem: vec![], cycle: vec![(2, 0)] }));
}

#[test]
fn parallel_edges_stay_apart() {
    let graph = families::graph(1, 1, [true, false].map(|falls| (0, 0, map([(0, falls, 0)]))));
    assert_eq!(lasso(&graph).unwrap().cycle, [(0, 1)]);
}

/// Any two different atoms join to α, so each of the 62 is a mark of its own.
#[test]
fn the_widest_algebra_needs_two_different_atoms() {
    let join = |a: usize, b: usize| if a == 0 || b == 0 || a == b { a.max(b) } else { 63 };
    let table: Vec<Vec<usize>> = (0..64).map(|a| (0..64).map(|b| join(a, b)).collect()).collect();
    let algebra = Algebra::custom((0..64).map(|a| a.to_string()).collect(), &table, 63).unwrap();
    for (back, is_proof) in [([1, 61], true), ([1, 62], false)] {
        let mut graph = TraceGraph::new(algebra.clone(), vec![1, 1]).unwrap();
        for (from, atom) in [(0, 62), (1, back[0]), (1, back[1])] {
            let map = TraceMap::from_iter([Trace::new(0, Element(atom), 0)]);
            graph.add_edge(from, 1 - from, map).unwrap();
        }
        assert_eq!(lasso(&graph).is_none(), is_proof);
    }
}
