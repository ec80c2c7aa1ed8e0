//! The rules of Kμ: their premises, their near-misses, their meaning and their traces.

use fastrand::Rng;
use safra::proof::{Calculus, Verdict};
use safra::session::{Context, Session};
use safra::systems::mu::{Interpretation, Kmu};

use crate::support::*;
use crate::{meaning, random};

/// The premises of a rule of the kernel, in full and separated by semicolons.
fn premises(goal: &str, rule: &str) -> Result<String, String> {
    let kmu = Kmu::new(goal, Interpretation::Failure).unwrap();
    let inference = kmu.apply(&kmu.goal(), rule).map_err(|why| why.to_string())?;
    let written: Vec<String> =
        inference.premises.iter().map(|it| kmu.write(&it.0).unwrap()).collect();
    Ok(written.join("; "))
}

#[test]
fn each_rule_gives_its_premises() {
    for (goal, rule, expected) in [
        ("p, !p", "ax", ""),
        ("tt", "tt", ""),
        ("p | q, r", "or", "p, q, r"),
        ("p | p, p", "OR 1", "p"),
        ("p | q", "∨ 1 keep", "p | q, p, q"),
        ("r, p & q", "and 2", "r, p; r, q"),
        ("mu X. <>X", "mu", "<>(mu X. <>X)"),
        ("nu X. []X", "ν1 keep", "nu X. []X, [](nu X. []X)"),
        ("nu X. p", "nu", "p"),
        ("<>p, []q, <>r", "mod", "p, q, r"),
        ("p, q, r", "wk 1 3", "q"),
    ] {
        assert_eq!(premises(goal, rule).as_deref(), Ok(expected), "{rule} on {goal}");
    }
}

#[test]
fn a_near_miss_says_which_condition_failed() {
    for (goal, rule, cause) in [
        ("p, !q", "ax", "a proposition and its negation"),
        ("p", "ax", "a proposition and its negation"),
        ("[]p, <>!p", "ax", "a proposition and its negation"),
        ("tt, ff", "ax", "a proposition and its negation"),
        ("p, !p, q", "ax", "no side formulas"),
        ("ff", "tt", "no formula here is ⊤"),
        ("[]tt", "tt", "no formula here is ⊤"),
        ("tt, p", "tt", "no side formulas"),
        ("p & q", "or", "no formula here is a disjunction"),
        ("[](p | q)", "or 1", "is not a disjunction"),
        ("p | q, q | r", "or", "add a position"),
        ("p | q, q | r", "or 1 2", "one position"),
        ("p | q", "and 1", "is not a conjunction"),
        ("p & q", "and 0", "not a position"),
        ("p & q", "and 2", "not a position"),
        ("nu X. X", "mu", "no formula here is a least fixed point"),
        ("mu X. X", "nu 1", "is not a greatest fixed point"),
        ("!(nu X. X)", "nu", "no formula here is a greatest fixed point"),
        ("<>p, <>!p", "mod", "no formula here is a □-formula"),
        ("[]p, []!p", "mod 1", "no side formulas"),
        ("[]p, !p", "mod", "no side formulas"),
        ("[]p, <>q", "mod 2", "is not a □-formula"),
        ("[]p", "mod keep", "can keep"),
        ("p, q", "wk", "which formulas"),
        ("p, q", "wk 1 2", "every formula"),
        ("p", "cut q", "no rule `cut`"),
    ] {
        let why = premises(goal, rule).expect_err(rule);
        assert!(why.contains(cause), "{rule} on {goal}: {why}");
    }
}

#[test]
fn tactics_supply_their_weakenings() {
    for system in SYSTEMS {
        let mut session = session(system, "q, [](p | !p | r), []r, <>s", "mod 2; decompose");
        assert_eq!(verdict(&session), Verdict::ResetProof);
        session.run_all(["0: prune", "only 2 3"]).unwrap();
        assert_eq!(written(&session, 1), "[](p | !p | r), []r");
        assert!(refusal(&mut session, "decompose").contains("try `mod`"));
    }
}

/// Takes random steps from the menu, and links where it can if `links` is set.
fn wander(rng: &mut Rng, session: &mut Session, steps: usize, links: bool) {
    for _ in 0..steps {
        let Some(node) = first_open(session) else { return };
        if links && rng.u8(..3) > 0 && session.run(node, "link", &Context::default()).is_ok() {
            continue;
        }
        let proof = session.proof();
        let mut offers = proof.system().logic().offers(proof.node(node).unwrap().sequent());
        let weakens = rng.u8(..4) == 0;
        offers.retain(|it| it.asks.is_none() && (weakens || !it.command.starts_with("wk")));
        let Some(offer) = rng.choice(offers) else { return };
        let can_keep = ["or ", "and ", "mu ", "nu "].iter().any(|it| offer.command.starts_with(it));
        let keep = if can_keep && rng.u8(..6) == 0 { " keep" } else { "" };
        session.run(node, &(offer.command + keep), &Context::default()).unwrap();
    }
}

#[test]
fn every_rule_preserves_truth_and_every_sequent_reads_back() {
    let mut rules = std::collections::BTreeSet::new();
    for mut rng in random::seeds(150) {
        let mut session = session("mu", &random::goal(&mut rng, 8, false), "");
        wander(&mut rng, &mut session, 8, false);
        let text = |node: safra::proof::Node<'_>| written(&session, node.number());
        for node in session.proof().nodes().filter(|node| !node.is_open()).take(20) {
            let conclusion = meaning::read(&text(node));
            let premises: Vec<_> = node.children().map(|it| meaning::read(&text(it))).collect();
            for model in (0..4).map(|_| meaning::model(&mut rng)) {
                let hold = premises.iter().all(|premise| premise.is_true_throughout(&model));
                assert!(!hold || conclusion.is_true_throughout(&model), "{}\n{model}", text(node));
            }
            assert!(Kmu::new(&text(node), Interpretation::Failure).is_ok(), "{}", text(node));
            rules.insert(node.derivation().unwrap().name);
        }
    }
    assert_eq!(rules.len(), 8, "{rules:?}");
}

#[test]
fn the_two_interpretations_agree_and_accept_only_valid_goals() {
    let (mut proofs, mut refuted) = (0, 0);
    for mut rng in random::seeds(1_000) {
        let size = rng.usize(4..14);
        let goal = random::formula(&mut rng, size, false);
        let mut failure = session("mu", &goal, "");
        wander(&mut rng, &mut failure, 30, true);
        let mut boolean = session("mu-boolean", &goal, "");
        failure.steps().for_each(|step| drop(boolean.perform(step).unwrap()));
        let judged = verdict(&failure);
        assert_eq!(judged.name(), verdict(&boolean).name(), "{goal}");
        assert!(!judged.is_proof() || counter_model(&goal).is_none(), "{goal}");
        proofs += usize::from(judged == Verdict::CyclicProof);
        refuted += usize::from(matches!(judged, Verdict::NotAProof(_)));
    }
    assert!(proofs > 30 && refuted > 30, "{proofs} proofs and {refuted} refuted");
}

#[test]
fn subsumption_is_transitive() {
    // X is not free in Z's fixed point, yet unfolding X must spoil a trace of Z.
    let goal = "mu X. nu Y. ([]X | nu Z. ([]Y | []Z))";
    let through_all = "mu; nu; or; only 2; nu; or; mod 1; nu; or; mod 1; link 0";
    for system in SYSTEMS {
        assert!(matches!(verdict(&session(system, goal, through_all)), Verdict::NotAProof(_)));
        let inner = session(system, goal, "mu; nu; or; only 2; nu; or; mod 2; link");
        assert!(verdict(&inner).is_proof());
    }
}

#[test]
fn a_kept_formula_has_the_identity_trace() {
    for system in ["mu", "mu-boolean"] {
        let idle = session(system, "nu X. []X & p", "nu keep; only 1; link 0");
        assert!(matches!(verdict(&idle), Verdict::NotAProof(_)));
        let kept = session(system, "nu X. []X", "nu keep; only 1; nu; mod; link 0");
        assert_eq!(verdict(&kept), Verdict::CyclicProof);
    }
}
