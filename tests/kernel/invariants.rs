//! Near-misses of the structural rules, of linking and of the invariant condition.

use safra::proof::Verdict;
use safra::session::Session;
use safra::trace::TraceGraph;

use crate::support::{assert_sound, loops, on_goal, on_graph, refusal, verdict};

fn descent() -> TraceGraph {
    loops(1, &[&[(0, 1, 0)]])
}

fn faults(session: &Session) -> String {
    assert_sound(session);
    let bud = session.proof().first_from(0, |tally| tally.faulty).expect("a faulty cycle");
    bud.faults().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// Links in the kernel, without the help that the command gives.
fn linked(mut session: Session, companion: usize) -> Session {
    let edit = format!("{}: link {companion}", session.proof().next_open(0).unwrap().number());
    session.perform(&safra::session::Step::of(None, [edit.parse().unwrap()])).unwrap();
    session
}

#[test]
fn a_lasting_chip_that_is_reset_is_an_invariant() {
    let session = linked(on_graph(&descent(), "pop; step; step; reset a"), 2);
    assert_eq!(verdict(&session), Verdict::ResetProof);
    assert_eq!(session.proof().node(4).unwrap().invariant().unwrap()[0].to_string(), "a");
}

#[test]
fn each_near_miss_has_its_reason() {
    let reason = |graph: &TraceGraph, commands: &str, companion: usize| {
        faults(&linked(on_graph(graph, commands), companion))
    };
    assert_eq!(
        reason(&descent(), "step", 0),
        "The companion has no chip, so no chip can last the cycle."
    );
    assert_eq!(
        reason(&descent(), "pop; step; step", 2),
        "Chip a lasts the whole cycle and is covered at node 3, but it is not reset. The boards of bud and companion differ at (x0, 0)."
    );
    // The name comes back, and is even reset, but the chip has left in between.
    assert_eq!(
        reason(&descent(), "pop; step; weak all; pop; step; step; reset a", 2),
        "Chip a leaves at node 3, so no prefix of the control lasts the cycle."
    );
    assert_eq!(
        reason(&descent(), "pop; step; step; reset a; step @ c", 3),
        "The boards differ only in their chips' names or order: ab at the companion, ac at the bud."
    );
    let mut stalls = TraceGraph::new(safra::trace::Algebra::boolean(), vec![1, 1]).unwrap();
    stalls.add_edge(0, 1, crate::support::map(&[(0, 1, 0)])).unwrap();
    stalls.add_edge(1, 1, crate::support::map(&[(0, 0, 0)])).unwrap();
    assert_eq!(
        reason(&stalls, "pop; step; step", 2),
        "Chip a lasts the whole cycle but is never covered."
    );
}

#[test]
fn a_reset_below_the_companion_or_on_a_sibling_does_not_count() {
    let graph = loops(1, &[&[(0, 1, 0)], &[(0, 0, 0)]]);
    let session = on_graph(&graph, "pop; step; step; reset a; step; reset a; link 4");
    assert!(session.proof().node(6).unwrap().invariant().is_some());
    let session = linked(session, 4);
    assert!(faults(&session).contains("never covered"));
    assert!(
        matches!(verdict(&session), Verdict::NotAProof(_)),
        "a wrong cycle outweighs open goals"
    );
}

#[test]
fn the_reset_of_a_chip_that_does_not_last_does_not_count() {
    // x1 progresses twice and is reset, but is dropped on the way; only x0's chip lasts.
    let mut graph = TraceGraph::new(safra::trace::Algebra::boolean(), vec![2; 4]).unwrap();
    for (from, to, traces) in [
        (0, 1, &[(0, 1, 0)][..]),
        (1, 2, &[(0, 0, 0), (1, 1, 1)]),
        (2, 3, &[(0, 0, 0), (1, 1, 1)]),
        (3, 1, &[(0, 0, 0)]),
    ] {
        graph.add_edge(from, to, crate::support::map(traces)).unwrap();
    }
    let session = linked(on_graph(&graph, "pop 1; step; pop; step; step; reset b; step"), 2);
    assert_eq!(faults(&session), "Chip a lasts the whole cycle but is never covered.");
}

#[test]
fn structural_rules_say_which_condition_fails() {
    let mut session = on_graph(&loops(2, &[&[(0, 1, 0), (1, 0, 1)]]), "pop; step");
    for (command, reason) in [
        ("reset a", "needs a to be covered, but it is on top of the stack a in row x0"),
        ("reset b", "chip b is not on this board"),
        ("reset", "no chip can be reset"),
        ("reset ab", "is not a chip"),
        ("pop", "would add nothing"),
        ("pop 3", "there is no row 3"),
        ("pop x2", "did you mean `x0`"),
        ("thin", "would drop nothing"),
        ("weak", "say what Weak drops"),
        ("weak 1:1", "no stack at `1:1`"),
        ("weak 1[b]", "no stack at `1[b]`"),
        ("weak 1:7", "no column is called `7`"),
        ("step @ a", "chip a is not fresh"),
        ("step @ b c", "makes 1 new chip here, but 2 names given"),
        ("step @ b / c", "has 1 premise"),
        ("stpe", "did you mean `step`"),
    ] {
        let said = refusal(&mut session, command);
        assert!(said.contains(reason), "`{command}`: {said}");
    }
}

#[test]
fn a_fresh_chip_avoids_chips_that_the_step_drops_and_its_siblings() {
    let mut session =
        on_graph(&loops(2, &[&[(1, 1, 0), (1, 1, 1)]]), "pop; step; weak 1[a]; pop; step");
    assert!(refusal(&mut session, "step @ d d").contains("twice"));
    let mut session = on_graph(&loops(2, &[&[(1, 1, 0)]]), "pop; step; pop");
    assert!(refusal(&mut session, "step @ a").contains("not fresh"));
}

#[test]
fn links_need_an_ancestor_with_the_same_sequent_and_a_rule_between() {
    let mut session = on_graph(&loops(1, &[&[(0, 1, 0)], &[(0, 1, 0)]]), "step; 1: step");
    assert!(refusal(&mut session, "4: link 1").contains("must be an ancestor"));
    assert!(refusal(&mut session, "2: link 2").contains("must be an ancestor"));
    assert!(refusal(&mut session, "2: link 3").contains("must be an ancestor"));
    assert!(refusal(&mut session, "2: link 9").contains("no node 9"));
    assert!(refusal(&mut session, "1: link 0").contains("not an open goal"));
    assert!(refusal(&mut on_graph(&descent(), "pop"), "link 0").contains("no logical rule"));
    assert!(refusal(&mut on_goal("mu", "nu X. []X", "nu"), "link 0").contains("sequents differ"));
}

#[test]
fn two_good_cycles_can_make_a_bad_proof() {
    let session = on_graph(&loops(2, &[&[(0, 1, 0)], &[(1, 1, 1)]]), "explore");
    let Verdict::NotAProof(lasso) = verdict(&session) else { panic!("accepted") };
    assert!(lasso.cycle.contains(&(0, 0)) && lasso.cycle.contains(&(0, 1)), "{lasso:?}");
}
