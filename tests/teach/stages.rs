//! Inferences taken apart.

use std::collections::BTreeSet;

use fastrand::Rng;
use safra::board::Square;
use safra::explain::{Stage, Transition, arrival, follow, take_apart};
use safra::proof::Node;
use safra::session::{Context, Session};

use crate::support::*;

fn stages(session: &Session, node: usize) -> Vec<Stage> {
    let stages = take_apart(session.proof().node(node).unwrap(), 0).unwrap();
    stages.into_iter().map(|(_, stage)| stage).collect()
}

fn names(stages: &[Stage]) -> Vec<String> {
    stages.iter().map(|stage| stage.transition.to_string()).collect()
}

/// The stages lead without a gap from the parent's board to the kernel's own, and speak of it.
fn assert_faithful(node: Node<'_>) {
    let (Some(parent), stages) = (node.parent(), arrival(node).unwrap()) else { return };
    let mut board = parent.board();
    for stage in &stages {
        let sentence = &stage.sentence;
        assert_eq!(*stage.before.board, *board, "{sentence}");
        let is_whole = sentence.starts_with(char::is_uppercase) && sentence.ends_with('.');
        let has_gap = ["?", "  ", " .", " ,", ": ;"].iter().any(|gap| sentence.contains(gap));
        assert!(is_whole && !has_gap, "{sentence}");
        if stage.transition != Transition::Map {
            board = &stage.after.board;
        }
        if let ([chip], Transition::Cover | Transition::Rule(_)) =
            (&stage.born()[..], stage.transition)
        {
            assert!(sentence.contains(&format!("{chip}")), "{sentence}");
        }
    }
    assert_eq!(board, node.board());
}

#[test]
fn an_inference_is_its_map_move_cover_and_bookkeeping() {
    let stages = stages(&boolean(DESCENT, "pop; step; step; reset a; link 2"), 2);
    assert_eq!(names(&stages), ["Trace map", "Move", "Cover", "Reset a", "Jump"]);
    let sentences: Vec<&str> = stages.iter().map(|stage| stage.sentence.as_str()).collect();
    assert_eq!(
        sentences,
        [
            "In the trace map, n goes to n with progress.",
            "Stacks follow the traces: a moves from (n, 0) to (n, 1).",
            "A stack on α has made progress, so it returns to column 0 with a new chip on top: in row n, a becomes ab.",
            "Chip a is on top of no stack, so it is covered, and Reset clears all that lies above it: ab becomes a on (n, 0).",
            "Bud 4 goes on at its companion 2: the boards are equal, and the invariant is a.",
        ]
    );
    assert_eq!(stages[2].consequences(), ["Chip a is on top of no stack, so it is covered."]);
    assert_eq!(stages[3].consequences(), ["Chip b is in no stack now, so it leaves the control."]);
}

#[test]
fn only_the_squares_that_change_are_marked() {
    let stages = stages(&boolean("f: x y; f > f: x 0 x, y 1 y", "pop; step"), 1);
    let places = |squares: Vec<Square>| -> Vec<(u32, usize)> {
        squares.iter().map(|square| (square.value, square.element.index())).collect()
    };
    let (left, entered) = stages[1].changed();
    assert_eq!((places(left), places(entered)), (vec![(1, 0)], vec![(1, 1)]));
    assert_eq!(places(stages[2].changed().1), [(1, 0), (1, 1)]);
}

#[test]
fn every_inference_of_every_system_ends_in_the_board_of_the_kernel() {
    let proofs = reset_proofs();
    let systems: BTreeSet<_> = proofs.iter().map(|session| &session.setup().system).collect();
    assert_eq!(systems.len(), 10);
    for session in &proofs {
        session.proof().nodes().for_each(assert_faithful);
        let all = || session.proof().nodes().flat_map(|node| arrival(node).unwrap());
        let system = &session.setup().system;
        assert!(all().any(|stage| !stage.born().is_empty()), "no chip is made in {system}");
        assert!(all().any(|stage| matches!(stage.transition, Transition::Reset(_))), "{system}");
    }
}

#[test]
fn so_does_every_inference_of_random_reset_proofs() {
    let (mut rng, mut thinned) = (Rng::with_seed(3), 0);
    for round in 0..150 {
        let mut session = random_preproof(&mut rng);
        if round % 3 == 0 {
            session.run_all(["variant on"]).unwrap();
        }
        if session.run(0, "annotate", &Context::default()).is_ok() {
            session.proof().nodes().take(200).for_each(assert_faithful);
        }
        let mut grown = random_preproof(&mut rng);
        grown.run_all(["0: prune", "pop", "step", "step"]).unwrap();
        thinned += usize::from(grown.run_all(["thin"]).is_ok());
        grown.proof().nodes().for_each(assert_faithful);
    }
    assert!(thinned > 10);
}

#[test]
fn the_variant_reset_removes_only_the_children() {
    let stages = stages(&boolean(DESCENT, "variant on; pop; step; step; step; reset a"), 4);
    assert_eq!(
        stages[0].sentence,
        "Chip a is covered, and so is its child b, so RS takes just that chip out of every stack: abc becomes ac on (n, 0)."
    );
}

#[test]
fn a_leaf_says_why_it_has_no_stages() {
    let session = on_goal("mu", "(p | !p) & q", "and; or; ax");
    let why = |node| take_apart(session.proof().node(node).unwrap(), 0).err().unwrap().to_string();
    assert!(why(2).contains("axiom") && why(3).contains("open goal"));
    assert!(take_apart(session.proof().root(), 2).err().unwrap().to_string().contains("premise 3"));
}

#[test]
fn a_trace_is_followed_both_ways_and_ends_where_it_dies() {
    let session = boolean("f: x y; f > f: x 0 y, y 0 y", "step; step");
    let lit = |node, row| -> Vec<(usize, Vec<usize>)> {
        let lit = follow(session.proof().node(node).unwrap(), &[row], 10);
        lit.into_iter().map(|(node, rows)| (node.number(), rows)).collect()
    };
    assert_eq!(lit(1, 1), [(1, vec![1]), (0, vec![0, 1]), (2, vec![1])]);
    assert_eq!(lit(1, 0), [(1, vec![0]), (2, vec![1])]);
}
