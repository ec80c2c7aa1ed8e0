//! The search system S(R), `expand`, and the greedy strategy.

use fastrand::Rng;
use safra::base::Budget;
use safra::board::{Board, ResetRule};
use safra::proof::{Edit, Proof, System, Verdict};
use safra::session::Session;
use safra::systems::graph::Graph;
use safra::systems::{Catalogue, Setup};
use safra::tactics::search::{SearchProof, expand};
use safra::tactics::{Options, Preproof, Strategy, Unannotated};
use safra::trace::TraceGraph;

use crate::families::{self, map, named};
use crate::{naive, random};

fn system(graph: &TraceGraph, reset: ResetRule) -> System {
    Catalogue::standard().open(&Setup { reset, ..Setup::graph(named(graph.clone())) }).unwrap()
}

fn greedy(max_nodes: usize) -> Options {
    Options { strategy: Strategy::Greedy, max_nodes, ..Options::default() }
}

fn unfold(system: &System, max_nodes: usize) -> Result<SearchProof, Unannotated> {
    let preproof = Preproof::by_rule(system.logic(), Graph::RULE).unwrap();
    SearchProof::unfold(&preproof, system, &greedy(max_nodes))
}

fn kernel(system: &System, edits: &[Edit]) -> Proof {
    let mut proof = Proof::new(system.clone()).unwrap();
    edits.iter().for_each(|edit| drop(proof.perform(edit).unwrap()));
    proof
}

#[test]
fn an_unfolding_is_sound_and_expands_to_a_reset_proof_exactly_if_the_graph_is_a_proof() {
    let mut verdicts = [0, 0];
    for mut rng in (0..400).map(Rng::with_seed) {
        let graph = random::graph(&mut rng, 3, 3);
        let system = system(&graph, ResetRule::Standard);
        let Ok(search) = unfold(&system, 400) else { continue };
        let reached = naive::reached(&graph, 0);
        let holds = reached.iter().all(|&node| naive::shortest_bad_walk(&graph, node).is_none());
        assert_eq!(search.is_proof(), holds, "{graph:?}");
        let mut boards =
            (0..search.node_count()).map(|node| &search.annotated(node).unwrap().board);
        assert!(boards.all(|board| board.is_sparse(search.sparseness(), graph.algebra())));
        let proof = kernel(&system, &expand(&search));
        assert_eq!(proof.len() - proof.tally().structural as usize, search.node_count());
        let verdict = proof.verdict(&Budget::default()).unwrap();
        assert_eq!(
            (verdict == Verdict::ResetProof, verdict.is_proof()),
            (holds, holds),
            "{graph:?}"
        );
        verdicts[usize::from(holds)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 40), "both verdicts are common: {verdicts:?}");
}

#[test]
fn under_the_variant_reset_a_sound_unfolding_expands_to_a_reset_proof_too() {
    let mut sound = 0;
    for mut rng in (0..200).map(Rng::with_seed) {
        let system = system(&random::graph(&mut rng, 2, 3), ResetRule::Variant);
        if let Some(search) = unfold(&system, 400).ok().filter(SearchProof::is_proof) {
            let verdict = kernel(&system, &expand(&search)).verdict(&Budget::default());
            assert_eq!(verdict, Ok(Verdict::ResetProof));
            sound += 1;
        }
    }
    assert!(sound > 20);
}

#[test]
fn a_proof_can_be_built_by_hand() {
    let system = system(&families::ring(1, 1), ResetRule::Standard);
    let mut search = SearchProof::new(&system).unwrap();
    assert_eq!(search.apply(0, Graph::RULE), Ok(1..2));
    assert!(search.link(1, 0).unwrap_err().message().contains("boards differ"));
    assert!(search.link(1, 1).unwrap_err().message().contains("ancestor"));
    assert!(search.apply(0, Graph::RULE).unwrap_err().message().contains("not an open goal"));
    // The boards are a, ab, ac and ab again: the step that drops b may not use that name.
    for node in 1..4 {
        search.apply(node, Graph::RULE).unwrap();
    }
    assert!(!search.is_proof() && search.link(4, 3).is_err());
    search.link(4, 2).unwrap();
    assert!(search.is_proof());
    let edits: Vec<String> = expand(&search).iter().map(Edit::to_string).collect();
    assert_eq!(
        edits.join("; "),
        "0: pop; 1: step; 2: step; 3: reset a; 4: step @ c; 5: reset a; 6: step; 7: link 3"
    );
}

#[test]
fn a_cycle_without_a_covered_chip_is_named() {
    let system =
        system(&families::graph(1, 1, [(0, 0, map([(0, false, 0)]))]), ResetRule::Standard);
    assert_eq!(unfold(&system, 100).unwrap().unsound_nodes(), Some(vec![1, 2]));
}

#[test]
fn the_greedy_strategy_counts_every_node_against_its_limit() {
    let annotated = |max_nodes| {
        let setup = Setup::graph(named(families::lexicographic(2)));
        let mut session = Session::new(Catalogue::standard(), setup).unwrap();
        session.annotate(None, &greedy(max_nodes)).map(|_| session.proof().tally())
    };
    let tally = annotated(10_000).unwrap();
    assert_eq!((tally.nodes - tally.structural, tally.faulty, tally.open), (305, 0, 0));
    let nodes = tally.nodes as usize;
    assert!(annotated(nodes).is_ok());
    assert_eq!(annotated(nodes - 1).err(), Some(Unannotated::TooLarge(nodes - 1)));
}

/// The size of the greedy unfolding of a graph with one node, if a fresh chip may take a name that
/// the resets of its own step have dropped. That is allowed in R(R), but not in S(R).
fn size_with_reuse(graph: &TraceGraph, board: Board, branch: &[Board]) -> usize {
    if branch.contains(&board) {
        return 1;
    }
    let branch = [branch, std::slice::from_ref(&board)].concat();
    let premises = graph.edges(0).iter().map(|edge| {
        let step = board.greedy(2, &edge.map, graph.algebra(), ResetRule::Standard).unwrap();
        let next = step.populated.successor(&edge.map, graph.algebra()).unwrap().thin();
        size_with_reuse(graph, next, &branch)
    });
    1 + premises.sum::<usize>()
}

#[test]
fn keeping_dropped_names_out_of_a_step_makes_greedy_proofs_larger() {
    let [outer, inner] = families::ackermann();
    let ackermann = families::graph(1, 2, [outer.clone(), outer, inner].map(|map| (0, 0, map)));
    for (graph, sizes) in [(families::lexicographic(2), (305, 79)), (ackermann, (3517, 532))] {
        let search = unfold(&system(&graph, ResetRule::Standard), 100_000).unwrap();
        assert_eq!((search.node_count(), size_with_reuse(&graph, Board::default(), &[])), sizes);
    }
}

#[test]
fn a_concrete_system_is_refused() {
    let system = Catalogue::standard().open(&Setup::new("frk", "nu X. []X")).unwrap();
    assert!(SearchProof::new(&system).err().unwrap().message().contains("default strategy"));
}
