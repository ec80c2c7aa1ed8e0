//! Deciding the trace condition, beside the naive closure where that ends in time.
//!
//! The rows on the Cyclist corpus need `SAFRA_CYCLIST_DATA`.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, missing_docs)]

#[allow(dead_code)]
#[path = "../tests/trace/data.rs"]
mod data;
#[allow(dead_code)]
#[path = "../tests/trace/families.rs"]
mod families;
#[allow(dead_code)]
#[path = "../tests/trace/naive.rs"]
mod naive;

use std::hint::black_box;
use std::time::{Duration, Instant};

use fastrand::Rng;
use safra::base::Budget;
use safra::trace::{TraceGraph, decide};

use families::{ackermann, deep_tree, rotating_hub, unranked, wide_tree};

fn holds(graph: &TraceGraph) -> bool {
    decide(graph, &Budget::default()).expect("within the budget").is_none()
}

/// Whether the arguments, if there are any, ask for the row of this name.
fn is_wanted(name: &str) -> bool {
    let filters: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    filters.is_empty() || filters.iter().any(|filter| name.contains(filter))
}

/// Prints the median time of the runs that fit into half a second, of which there are at least three.
fn time(name: &str, work: impl Fn()) {
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < 3 || start.elapsed() < Duration::from_millis(500) {
        let run = Instant::now();
        work();
        times.push(run.elapsed());
    }
    times.sort();
    println!("{name:40} {:>12.3?}", times[times.len() / 2]);
}

/// Times `method` on a graph that is only built if the row is asked for.
fn row(
    name: &str,
    method: fn(&TraceGraph) -> bool,
    (build, is_proof): (&dyn Fn() -> TraceGraph, bool),
) {
    if is_wanted(name) {
        let graph = build();
        time(name, || assert_eq!(method(black_box(&graph)), is_proof));
    }
}

fn corpus() {
    let Some(cases) = data::cyclist_folder().map(|folder| data::corpus(&folder)) else {
        return println!("Cyclist corpus: skipped, since SAFRA_CYCLIST_DATA is not set");
    };
    let methods =
        [("corpus/decide", holds as fn(&TraceGraph) -> bool), ("corpus/naive", naive::holds)];
    for (name, method) in methods.into_iter().filter(|(name, _)| is_wanted(name)) {
        time(name, || assert!(cases.iter().all(|case| method(black_box(&case.1)) == case.2)));
    }
}

fn beside_naive() {
    let rows: [(&str, &dyn Fn() -> TraceGraph); 6] = [
        ("hub-600", &|| families::hub(600)),
        ("hub-30-30", &|| rotating_hub(30, 30, |_| 1)),
        ("rotation-600", &|| families::ring(1, 600)),
        ("shuffle-5", &|| families::shuffle(5)),
        ("lexicographic-8", &|| families::lexicographic(8)),
        ("unranked-tree-63", &|| wide_tree(63, 4, &unranked())),
    ];
    for (name, build) in rows {
        row(&format!("{name}/decide"), holds, (build, true));
        row(&format!("{name}/naive"), naive::holds, (build, true));
    }
}

fn harder() {
    let rows: [(&str, &dyn Fn() -> TraceGraph); 5] = [
        ("hub-30-30-each-its-own-turn", &|| rotating_hub(30, 30, |leaf| leaf)),
        ("hub-300-300", &|| rotating_hub(300, 300, |leaf| leaf)),
        ("rotation-20000", &|| families::ring(1, 20_000)),
        ("shuffle-1000", &|| families::shuffle(1_000)),
        ("lexicographic-100", &|| families::lexicographic(100)),
    ];
    for (name, build) in rows {
        row(name, holds, (build, true));
    }
    row("wheels-2310", holds, (&|| families::wheels(&[2, 3, 5, 7, 11]), false));
}

/// A name, a graph of any size, and whether that is a proof.
type Family<'a> = (&'a str, &'a dyn Fn(usize) -> TraceGraph, bool);

fn large() {
    let anywhere = |nodes: usize| {
        let mut rng = Rng::with_seed(1);
        deep_tree(nodes / 2, 2, &ackermann(), |node| rng.usize(0..=node))
    };
    let nearby = |nodes: usize| deep_tree(nodes / 2, 4, &unranked(), |n| n.saturating_sub(3));
    let faulty = |nodes: usize| {
        let mut graph = anywhere(nodes);
        graph.add_edge(nodes / 4, nodes / 8, families::map([(1, true, 1)])).unwrap();
        graph
    };
    let rows: [Family<'_>; 6] = [
        ("ring", &|nodes| families::ring(nodes, 2), true),
        ("deep", &anywhere, true),
        ("deep-faulty", &faulty, false),
        ("deep-unranked", &nearby, true),
        ("wide", &|nodes| wide_tree(nodes, 2, &ackermann()), true),
        ("wide-unranked", &|nodes| wide_tree(nodes, 4, &unranked()), true),
    ];
    for (name, build, is_proof) in rows {
        for nodes in [10_000, 100_000, 1_000_000] {
            row(&format!("{name}/{nodes}"), holds, (&|| build(nodes), is_proof));
        }
    }
}

fn main() {
    corpus();
    beside_naive();
    harder();
    large();
}
