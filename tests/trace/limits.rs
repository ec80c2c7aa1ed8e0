//! What `decide` does when a graph is too hard for its budget.

use std::time::Duration;

use safra::base::{Budget, Stop};
use safra::trace::{TraceGraph, decide};

use crate::families::{self, map};

/// Its shortest bad loop has over 10^12 steps.
fn hard() -> TraceGraph {
    families::wheels(&[2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37])
}

#[test]
fn time_runs_out() {
    let budget = Budget::default().with_time(Duration::from_millis(20));
    assert_eq!(decide(&hard(), &budget), Err(Stop::Time));
}

#[test]
fn memory_runs_out() {
    assert_eq!(decide(&hard(), &Budget::default().with_bytes(1 << 20)), Err(Stop::Memory));
}

#[test]
fn another_thread_sees_progress_and_cancels() {
    let budget = Budget::default();
    std::thread::scope(|scope| {
        let check = scope.spawn(|| decide(&hard(), &budget));
        while budget.progress() == 0 && !check.is_finished() {
            std::thread::sleep(Duration::from_millis(1));
        }
        budget.cancel();
        assert_eq!(check.join().unwrap(), Err(Stop::Cancelled));
    });
}

#[test]
fn a_hard_component_hides_no_plain_fault() {
    let wheels = hard();
    let edges = (0..2).flat_map(|n| wheels.edges(n).iter().map(move |e| (n, e.to, e.map.clone())));
    let extra = [(1, 2, map([])), (2, 2, map([]))];
    let graph = families::graph(3, wheels.value_count(0), edges.chain(extra));
    assert_eq!(decide(&graph, &Budget::default()).unwrap().unwrap().cycle, [(2, 0)]);
}
