//! What becomes of traces on a loop.

use fastrand::Rng;
use safra::base::Budget;
use safra::explain::{Fate, Lap, Walk};
use safra::proof::Verdict;
use safra::session::{Context, Session};

use crate::support::*;

fn fates(algebra: &str, graph: &str) -> Vec<String> {
    let session = on_graph(algebra, graph, "explore");
    let lap = Lap::new(&session.proof().nodes().collect::<Vec<_>>()).unwrap();
    lap.fates.iter().map(|(name, fate)| format!("{name} {fate}")).collect()
}

#[test]
fn a_trace_is_good_or_stalls_or_fails_or_dies() {
    assert_eq!(
        fates("Failure", "f: s g d l f; f > f: s 0 s, g 1 g, l 1 d, f 2 f"),
        [
            "g is good: it makes progress again and again",
            "s stalls on s: it lives for ever, but without progress",
            "d dies between nodes 0 and 1",
            "l dies between nodes 0 and 1, in lap 2",
            "f fails between nodes 0 and 1, again and again",
        ]
    );
    assert_eq!(
        fates("Boolean", "f: x y; f > f: x 0 x, x 1 y")[0],
        "x stalls on x: its progress is on traces that do not keep it up"
    );
    assert_eq!(
        fates("Failure", "f: x; g: x; f > g: x 1 x; g > f: x 2 x"),
        ["x fails between nodes 1 and 2, again and again"]
    );
}

#[test]
fn nodes_that_are_no_loop_are_refused() {
    let session = boolean(MIX, "explore");
    assert!(Lap::new(&session.proof().nodes().collect::<Vec<_>>()).is_err());
    assert!(Lap::new(&[]).is_err());
}

/// The loops that a walk closes while it chooses at random.
fn random_laps(rng: &mut Rng, session: &Session) -> Vec<Lap> {
    let (proof, mut laps) = (session.proof(), Vec::new());
    let mut walk = Walk::to(proof.root());
    for _ in 0..40 {
        walk.choose(proof, rng.usize(0..walk.node(proof).children().len().max(1))).unwrap();
        walk.forward(proof).unwrap();
        laps.extend(walk.loop_places().map(|places| walk.lap(proof, places).unwrap()));
    }
    laps
}

#[test]
fn laps_agree_with_the_verdict() {
    let (mut rng, mut wrong, mut witnessed) = (Rng::with_seed(5), 0, 0);
    for _ in 0..200 {
        let mut session = random_preproof(&mut rng);
        let proof = session.proof();
        if let Verdict::NotAProof(lasso) = proof.verdict(&Budget::default()).unwrap() {
            let walk = Walk::along(proof, &lasso).unwrap();
            let lap = walk.lap(proof, walk.lasso().unwrap()).unwrap();
            assert!(lap.fates.iter().all(|(_, fate)| *fate != Fate::Good) && lap.witness.is_none());
            wrong += 1;
            continue;
        }
        assert!(random_laps(&mut rng, &session).iter().all(Lap::is_good));
        session.run(0, "annotate", &Context::default()).unwrap();
        for lap in random_laps(&mut rng, &session) {
            assert!(lap.is_good() && lap.witness.is_some());
            witnessed += 1;
        }
    }
    assert!(wrong > 30 && witnessed > 300, "{wrong} {witnessed}");
}
