//! Random edits: the kernel's books against naive ones, soundness, and undo.

use std::cell::Cell;

use fastrand::Rng;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use safra::board::ResetRule;
use safra::proof::{Edit, Node, Proof};
use safra::session::{Action, Context, Session};
use safra::systems::Setup;
use safra::tactics::BookkeepingMode;

use crate::random;
use crate::support::{assert_sound, loops, on_graph, picture, random_bookkeeping, setup, start};

fn assert_books(proof: &Proof) {
    let nodes: Vec<Node<'_>> = proof.nodes().collect();
    let count = |is: fn(Node<'_>) -> bool| nodes.iter().filter(|&&node| is(node)).count() as u32;
    let tally = proof.tally();
    assert_eq!(proof.len(), nodes.len());
    assert_eq!(
        (tally.open, tally.faulty, tally.structural),
        (count(|n| n.is_open()), count(|n| n.is_faulty()), count(|n| n.is_structural()))
    );
    let mut on_faulty = vec![false; nodes.len()];
    for bud in nodes.iter().filter(|node| node.is_faulty()) {
        let cycle = bud.ancestors().take(bud.depth() - bud.companion().unwrap().depth());
        cycle.chain([*bud]).for_each(|node| on_faulty[node.number()] = true);
        assert!(!bud.faults().is_empty());
    }
    for (number, &node) in nodes.iter().enumerate() {
        assert!(node.number() == number && proof.node(number).unwrap() == node);
        assert_eq!(
            node.numbers().len(),
            1 + node.children().map(|child| child.numbers().len()).sum::<usize>()
        );
        assert_eq!(node.is_on_faulty_cycle(), on_faulty[number]);
        let next = (number..nodes.len()).chain(0..number).find(|&other| nodes[other].is_open());
        assert_eq!(proof.next_open(number).map(Node::number), next);
    }
}

fn random_command(rng: &mut Rng, proof: &Proof) -> (usize, String) {
    let anywhere = proof.node(rng.usize(0..proof.len())).unwrap();
    let leaf = proof.next_open(anywhere.number()).unwrap_or(anywhere);
    let (node, command) = match rng.u8(0..20) {
        0..=6 if proof.len() < 60 => (leaf, "step".to_owned()),
        7..=10 => (leaf, "link".to_owned()),
        11 => (leaf, format!("link {}", rng.usize(0..proof.len()))),
        12 => (
            anywhere,
            rng.choice(["prune", "note hello", "note", "replace step", "insert step", "repeat"])
                .unwrap()
                .to_owned(),
        ),
        13..=15 => (leaf, random_bookkeeping(rng, leaf)),
        _ => (anywhere, random_bookkeeping(rng, anywhere)),
    };
    (node.number(), command)
}

/// Each command has a seed of its own, so a failing session shrinks by losing commands.
#[test]
fn random_sessions_are_sound_and_undo_to_every_earlier_state() {
    let rounds = std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let (cases, rng_seed) = (120 * rounds, RngSeed::Fixed(0));
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let seed = || any::<u64>().no_shrink();
    let sessions = (seed(), proptest::bool::weighted(0.3), vec(seed(), 0..80));
    let invariants = Cell::new(0);
    let result = TestRunner::new(config).run(&sessions, |(graph, is_variant, commands)| {
        let reset = if is_variant { ResetRule::Variant } else { ResetRule::Standard };
        let graph = random::graph(&mut Rng::with_seed(graph), 2, 2);
        let session = start(Setup { reset, ..setup(&graph) }, "");
        invariants.set(invariants.get() + run_and_undo(session, &commands));
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(invariants.get() > 500, "only {} invariants were met", invariants.get());
}

/// Runs a random command for each seed, and counts the invariants met on the way.
fn run_and_undo(mut session: Session, seeds: &[u64]) -> u32 {
    let (mut pictures, mut invariants) = (vec![picture(session.proof())], 0);
    for &seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let (node, command) = random_command(&mut rng, session.proof());
        let keeping =
            if rng.u8(0..4) > 0 { BookkeepingMode::Greedy } else { BookkeepingMode::ByHand };
        if session.proof().len() < 150
            && session.run(node, &command, &Context { keeping, ..Context::default() }).is_ok()
        {
            assert_books(session.proof());
            assert_sound(&session);
            invariants += session.proof().tally().buds - session.proof().tally().faulty;
        }
        pictures.resize(session.steps().len() + 1, picture(session.proof()));
        assert_eq!(pictures.last(), Some(&picture(session.proof())), "`{node}: {command}`");
    }
    assert_replays(&session);
    for steps in (0..pictures.len()).rev().chain(0..pictures.len()) {
        session.seek(steps).unwrap();
        assert_eq!(picture(session.proof()), pictures[steps], "after {steps} steps");
    }
    invariants
}

/// The stored edits, written out and read back, build the same proof.
fn assert_replays(session: &Session) {
    let mut proof = Proof::new(session.proof().system().clone()).unwrap();
    for action in session.steps().flat_map(|step| &step.actions) {
        let edit = match action {
            Action::Edit(edit) => edit,
            Action::Help(_) => continue,
            _ => panic!("only edits were made"),
        };
        assert_eq!(&edit.to_string().parse::<Edit>().unwrap(), edit);
        proof.perform(edit).unwrap();
    }
    assert_eq!(picture(&proof), picture(session.proof()));
    assert_eq!(picture(session.compacted().unwrap().proof()), picture(session.proof()));
}

#[test]
fn a_deep_proof_needs_no_deep_stack() {
    const DEPTH: usize = 20_000;
    let work = || {
        let mut session = on_graph(&loops(1, &[&[(0, 0, 0)]]), "");
        let edits = (0..DEPTH).map(|node| Edit::apply(node, "step"));
        session.perform(&safra::session::Step::of(None, edits)).unwrap();
        session.run_all(["link 0", "0: insert pop", "strip", "0: prune"]).unwrap();
        session.undo().unwrap();
        session.proof().len()
    };
    assert_eq!(
        std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap(),
        DEPTH + 1
    );
}
