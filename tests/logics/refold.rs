//! `strip refold` undoes the unfolding of annotation, and keeps the infinite tree.

use std::collections::HashSet;

use fastrand::Rng;
use safra::proof::{Node, Proof};
use safra::session::{Context, Session};

use crate::support::*;

fn refolded(session: &Session) -> Session {
    let mut session = session.clone();
    session.refold().unwrap();
    session
}

/// Whether two plain proofs unfold to one infinite tree, by walking both at once.
fn unfold_alike(first: &Proof, second: &Proof) -> bool {
    let (mut pending, mut seen) = (vec![(first.root(), second.root())], HashSet::new());
    while let Some((a, b)) = pending.pop() {
        let (a, b) = (a.companion().unwrap_or(a), b.companion().unwrap_or(b));
        let label = |it: Node<'_>| (it.show().to_string(), it.rule().map(|rule| rule.text.clone()));
        if label(a) != label(b) {
            return false;
        }
        if seen.insert((a.number(), b.number())) {
            pending.extend(a.children().zip(b.children()));
        }
    }
    true
}

#[test]
fn refolding_gives_back_the_proof_that_was_annotated() {
    let plain = on_goal("arithmetic", "0 + x = x", "cases x y; close; simp; cong; link");
    let annotated = after(&plain, "annotate");
    assert!(after(&annotated, "strip").proof().len() > plain.proof().len());
    assert_eq!(steps(&refolded(&annotated)), steps(&plain));
}

#[test]
fn refolding_keeps_the_infinite_tree_and_every_note() {
    let shipped = [
        ("arithmetic", "ackermann"),
        ("arithmetic", "two-descents"),
        ("goedel", "add"),
        ("mu", "alternation"),
    ];
    for (logic, name) in shipped {
        let plain = after(&crate::support::shipped(logic, name), "strip");
        for mut rng in (0..5).map(Rng::with_seed) {
            let mut unfolded = plain.clone();
            for round in 0..3 {
                let buds = unfolded.proof().nodes().filter(|node| node.companion().is_some());
                let bud = rng.choice(Vec::from_iter(buds.map(Node::number))).unwrap();
                unfolded.run(bud, "unfold", &Context::default()).unwrap();
                unfolded.run(bud + 1, &format!("note round {round}"), &Context::default()).unwrap();
            }
            let folded = refolded(&unfolded);
            assert!(unfold_alike(folded.proof(), plain.proof()), "{name}");
            assert!(folded.proof().len() <= plain.proof().len(), "{name}");
            assert_eq!(verdict(&folded).name(), verdict(&plain).name(), "{name}");
            for note in unfolded.proof().nodes().filter_map(Node::note) {
                let mut kept = folded.proof().nodes().filter_map(Node::note);
                assert!(kept.any(|kept| kept.contains(note)), "{name}: {note}");
            }
        }
    }
}

#[test]
fn equal_sequents_with_different_proofs_stay_apart() {
    let session = on_goal("goedel", "N => N", "ctr; wk; id");
    assert_eq!(steps(&refolded(&session)), steps(&session));
}
