//! Infinite paths, and the lives of chips and traces on them.

use safra::board::Chip;
use safra::explain::{Beat, Life, Thread, Walk};
use safra::session::Session;
use safra::trace::Lasso;

use crate::support::*;

#[test]
fn a_chip_is_born_reset_and_dropped() {
    let session = boolean(DESCENT, "pop; step; step; reset a; link 2");
    let (proof, [a, b]) = (session.proof(), [Chip(0), Chip(1)]);
    let walk = Walk::to(proof.root());
    assert_eq!(walk.path()[..9], [0, 1, 2, 3, 4, 2, 3, 4, 2]);
    assert_eq!(walk.lives(proof, 2), [(a, Life::Born)]);
    assert_eq!(walk.lives(proof, 3), [(a, Life::Reset), (b, Life::Born)]);
    assert_eq!(walk.lives(proof, 4), [(a, Life::OnTop), (b, Life::Dropped)]);
    assert_eq!(walk.lives(proof, 5), [(a, Life::OnTop)]);
}

#[test]
fn a_chip_that_the_companion_lacks_is_unmatched() {
    let session = boolean(DESCENT, "pop; step; link 1");
    let walk = Walk::to(session.proof().root());
    assert_eq!(walk.lives(session.proof(), 3), [(Chip(0), Life::Unmatched)]);
}

#[test]
fn a_choice_is_kept_until_another_is_made() {
    let session = boolean(MIX, "explore");
    let (proof, mut walk) = (session.proof(), Walk::to(session.proof().root()));
    walk.seek(proof, 2);
    walk.choose(proof, 1).unwrap();
    assert_eq!(walk.path()[..8], [0, 1, 0, 2, 0, 2, 0, 2]);
    assert!(walk.choose(proof, 2).unwrap_err().message().contains("2 ways"));
    walk.seek(proof, 4);
    assert_eq!(walk.loop_places(), Some(0..4), "both cycles");
    walk.seek(proof, 6);
    assert_eq!(walk.loop_places(), Some(4..6), "the one that repeats");
}

#[test]
fn a_path_that_ends_says_so() {
    let session = boolean(DESCENT, "step");
    let mut walk = Walk::to(session.proof().node(1).unwrap());
    assert!(walk.forward(session.proof()).unwrap_err().message().contains("open goal"));
}

#[test]
fn a_lasso_of_another_proof_is_refused() {
    let session = boolean(MIX, "explore");
    for cycle in [vec![], vec![(0, 0), (2, 0)], vec![(7, 0)]] {
        assert!(Walk::along(session.proof(), &Lasso { stem: vec![], cycle }).is_err());
    }
}

fn beats(session: &Session, row: usize) -> Vec<Beat> {
    let walk = Walk::to(session.proof().root());
    Thread::new(0, vec![row]).beats(&walk, session.proof(), 0..5)
}

#[test]
fn beats_show_the_progress_of_the_traces_that_last() {
    use Beat::*;
    let graph = "f: g s d f; f > f: g 1 g, s 0 s, s 1 d, f 2 f";
    let session = on_graph("Failure", graph, "explore");
    assert_eq!(beats(&session, 0), [Carried, Progress, Carried, Progress, Carried]);
    assert_eq!(beats(&session, 1), [Carried; 5], "its progress leads to d, which dies");
    assert_eq!(beats(&session, 2), [Carried, Died, Absent, Absent, Absent]);
    assert_eq!(beats(&session, 3), [Carried, Failure, Carried, Failure, Carried]);
    let once = boolean("f: x y; f > f: x 0 x, x 1 y, y 0 y", "explore");
    assert_eq!(beats(&once, 0), [Carried, Progress, Carried, Carried, Carried], "no trace has two");
}
