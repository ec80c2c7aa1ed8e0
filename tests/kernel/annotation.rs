//! Annotation succeeds exactly on sound proofs, and keeps them small.

use fastrand::Rng;
use safra::base::Budget;
use safra::board::ResetRule;
use safra::proof::{Node, Verdict};
use safra::session::Session;
use safra::systems::Setup;
use safra::tactics::{Mark, Options, Unannotated};
use safra::trace::{self, TraceGraph};

use crate::support::*;
use crate::{eager, random};

fn lexicographic(k: usize) -> TraceGraph {
    let falls = |x: usize| (0..=x).map(|y| (y, u8::from(y == x), y)).collect::<Vec<_>>();
    let maps: Vec<_> = (0..k).map(falls).collect();
    loops(k, &maps.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

fn annotate(session: &mut Session, max_nodes: usize) -> Result<(), Unannotated> {
    session.annotate(None, &Options { max_nodes, ..Options::default() }).map(drop)
}

#[test]
fn the_known_least_sizes_are_reached() {
    let ackermann = loops(2, &[&[(0, 1, 0)], &[(0, 1, 0)], &[(0, 0, 0), (1, 1, 1)]]);
    for (graph, size) in
        [(lexicographic(2), 13), (ackermann, 31), (lexicographic(3), 127), (lexicographic(4), 7225)]
    {
        // Both from the bare graph and from its plain proof.
        for commands in
            ["annotate", "explore; annotate"].iter().take(if size > 1000 { 1 } else { 2 })
        {
            let session = on_graph(&graph, commands);
            assert_eq!(
                (verdict(&session), logical_size(session.proof())),
                (Verdict::ResetProof, size)
            );
        }
    }
    assert_eq!(eager::size(&lexicographic(3), 1000), Some(127));
}

#[test]
fn at_the_limit_nothing_changes() {
    let mut session = on_graph(&lexicographic(5), "explore");
    let before = (session.revision(), picture(session.proof()));
    assert_eq!(annotate(&mut session, 2_000), Err(Unannotated::TooLarge(2_000)));
    assert_eq!((session.revision(), picture(session.proof())), before);
}

#[test]
fn the_limit_counts_every_node() {
    let nodes = on_graph(&lexicographic(2), "annotate").proof().len();
    assert_eq!(annotate(&mut on_graph(&lexicographic(2), ""), nodes), Ok(()));
    assert!(annotate(&mut on_graph(&lexicographic(2), ""), nodes - 1).is_err());
}

#[test]
fn it_succeeds_exactly_when_the_trace_condition_holds() {
    let (mut sound, mut wrong, mut disturbed) = (0, 0, 0);
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let reset = if seed % 2 == 0 { ResetRule::Variant } else { ResetRule::Standard };
        let mut session =
            start(Setup { reset, ..setup(&random::graph(&mut rng, 3, 3)) }, "explore");
        let holds =
            trace::decide(&session.proof().graph().unwrap(), &Budget::default()).unwrap().is_none();
        let before = picture(session.proof());
        match annotate(&mut session, 500) {
            Ok(()) => {
                assert!(holds && verdict(&session) == Verdict::ResetProof, "seed {seed}");
                assert_sound(&session);
                let revision = session.revision();
                annotate(&mut session, 500).unwrap();
                assert_eq!(session.revision(), revision, "a reset proof stays as it is");
                sound += 1;
                if session.proof().len() < 60 {
                    disturbed += disturb(&mut rng, &mut session, 20);
                }
            }
            Err(Unannotated::NotAProof(lasso)) => {
                assert!(!holds && picture(session.proof()) == before, "seed {seed}");
                assert_eq!(verdict(&session), Verdict::NotAProof(lasso));
                wrong += 1;
            }
            Err(other) => {
                assert!(holds && other == Unannotated::TooLarge(500), "seed {seed}: {other}")
            }
        }
    }
    assert!(sound > 100 && wrong > 100 && disturbed > 100, "{sound} {wrong} {disturbed}");
}

#[test]
fn it_beats_the_eager_procedure() {
    let (mut ours, mut theirs) = (0, 0);
    for seed in 0..400 {
        let graph = random::graph(&mut Rng::with_seed(seed), 3, 3);
        let is_sound = trace::decide(&graph, &Budget::default()).unwrap().is_none();
        let Some(eager) = is_sound.then(|| eager::size(&graph, 400)).flatten() else { continue };
        let size = logical_size(on_graph(&graph, "annotate").proof()) as usize;
        assert!(size <= eager, "seed {seed}: {size} against {eager}");
        (ours, theirs) = (ours + size, theirs + eager);
    }
    assert!(theirs > 1000 && 2 * ours < theirs, "{ours} against {theirs}");
}

#[test]
fn the_first_cycle_is_unfolded_once_and_keeps_its_notes() {
    let mut session =
        on_goal("mu", "nu X. []X", "nu; mod; link 0; 0: note start; 1: note box; 2: note bud");
    let outcome = session.annotate(None, &Options::default()).unwrap();
    assert_eq!(steps(&session), "pop; nu 1; mod; nu 1; reset a; link 2");
    let notes: Vec<_> = session.proof().nodes().map(Node::note).collect();
    assert_eq!(notes, [None, Some("start"), Some("box"), Some("bud"), None, None]);
    let (inserted, copied) = (Some(Mark::Inserted), Some(Mark::Copied));
    assert_eq!(outcome.marks, [inserted, None, None, copied, inserted, copied]);
    session.undo().unwrap();
    assert_eq!(steps(&session), "nu 1; mod; link 0");
}

#[test]
fn the_users_steps_stay_even_where_fewer_would_do() {
    let session = on_graph(&loops(1, &[&[(0, 1, 0)]]), "step; step; step; step; link 3; annotate");
    assert_eq!((logical_size(session.proof()), verdict(&session)), (5, Verdict::ResetProof));
}

#[test]
fn a_missing_reset_is_inserted_among_the_users_own_bookkeeping() {
    let mut session = on_graph(&loops(1, &[&[(0, 1, 0)]]), "pop; step @ k; step");
    session.perform(&safra::session::Step::of(None, ["3: link 2".parse().unwrap()])).unwrap();
    session.run_all(["annotate"]).unwrap();
    assert_eq!(steps(&session), "pop; step @ k; step; reset k; link 2");
}

#[test]
fn progress_on_the_way_in_saves_an_unfolding() {
    let mut graph = TraceGraph::new(trace::Algebra::boolean(), vec![1, 1]).unwrap();
    [0, 1].into_iter().for_each(|from| graph.add_edge(from, 1, map(&[(0, 1, 0)])).unwrap());
    assert_eq!(logical_size(on_graph(&graph, "explore; annotate").proof()), 3);
}

#[test]
fn an_unfinished_proof_says_that_goals_were_copied() {
    let mut session = on_goal("mu", "nu X. []X & p", "nu; and; mod; link 0");
    let outcome = session.annotate(None, &Options::default()).unwrap();
    assert_eq!((verdict(&session), session.proof().tally().faulty), (Verdict::Unfinished, 0));
    assert_eq!(session.proof().tally().open, 1, "this cycle closes before the conjunction");
    assert!(!outcome.message.contains("open goal"));

    let mut graph = TraceGraph::new(trace::Algebra::boolean(), vec![1, 0]).unwrap();
    graph.add_edge(0, 0, map(&[(0, 1, 0)])).unwrap();
    graph.add_edge(0, 1, map(&[])).unwrap();
    let mut session = on_graph(&graph, "step; link 0");
    let outcome = session.annotate(None, &Options::default()).unwrap();
    assert!(outcome.message.ends_with("Unfolding had to copy 1 open goal."), "{}", outcome.message);
    assert_eq!(session.proof().tally().open, 2);
}

#[test]
fn the_variant_reset_is_recorded_and_used() {
    let mut session = on_graph(&loops(1, &[&[(0, 1, 0)]]), "variant on; pop; step; step");
    assert!(refusal(&mut session, "reset a").contains("RS needs"));
    session.run_all(["step", "reset a", "step", "reset a", "link"]).unwrap();
    assert_eq!(
        (verdict(&session), session.setup().reset),
        (Verdict::ResetProof, ResetRule::Variant)
    );
}
