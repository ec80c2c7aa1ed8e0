//! The sessions in `sessions/arithmetic` and `sessions/goedel`.

use safra::proof::Verdict;

use crate::support::*;

#[test]
fn the_arithmetic_sessions_prove_what_their_names_say_in_both_systems() {
    let table = [
        ("zero-plus", "0 + x = x"),
        ("successor-plus", "Sx + y = S(x + y)"),
        ("commutativity", "x + y = y + x"),
        ("times-commutes", "x * y = y * x"),
        (
            "hydra",
            "p(0, 0) & p(1, 0) & (forall x. p(x, 1)), forall x y. p(x, y) -> p(Sx, SSy), \
             forall y. p(Sy, y) -> p(0, SSy), forall x. p(Sx, x) -> p(SSx, 0) => p(x, y)",
        ),
        ("even-or-odd", "exists y. x = 2 * y | x = S(2 * y)"),
        ("induction", "P(0) & (forall x. P(x) -> P(Sx)) -> forall x. P(x)"),
        ("strong-induction-ra", "forall x. (forall y < x. P(y)) -> P(x) => P(x)"),
        (
            "ackermann",
            "forall n. A(0, n, Sn), forall m k. A(m, 1, k) -> A(Sm, 0, k), \
          forall m n j k. A(Sm, n, j) & A(m, j, k) -> A(Sm, Sn, k) => exists k. A(x, y, k)",
        ),
    ];
    for (name, goal) in table {
        let session = shipped("arithmetic", name);
        let (proof, logic) = (session.proof(), session.proof().system().logic());
        assert_eq!(logic.write(proof.root().sequent()).unwrap(), written("arithmetic", goal));
        assert!(verdict(&session).is_proof(), "{name}");
        let first_rule = proof.nodes().find(|node| node.note().is_some()).unwrap();
        assert_eq!(first_rule.sequent(), proof.root().sequent(), "{name} begins with a note");
        let reset = after(&session, "annotate ra");
        assert_eq!(verdict(&reset), Verdict::ResetProof, "{name}");
        assert_eq!(verdict(&after(&reset, "embed")), Verdict::ResetProof, "{name}");
        assert_eq!(verdict(&after(&reset, "strip")), Verdict::CyclicProof, "{name}");
    }
}

#[test]
fn the_proof_that_root_two_is_irrational_is_small() {
    let session = shipped("arithmetic", "root-two");
    let (proof, logic) = (session.proof(), session.proof().system().logic());
    assert_eq!(logic.write(proof.root().sequent()).unwrap(), "x · x = 2 · (y · y) ⇒ y = 0");
    assert_eq!(verdict(&session), Verdict::ResetProof);
    let of_lemmas = proof.lemmas().iter().map(|lemma| lemma.proof().nodes().count());
    let nodes = proof.nodes().count() + of_lemmas.sum::<usize>();
    assert!(nodes < 2_000, "{nodes}");
}

#[test]
fn the_false_proof_fails_only_on_a_mix_of_its_cycles() {
    let session = shipped("arithmetic", "two-descents");
    let Verdict::NotAProof(lasso) = verdict(&session) else { panic!("it is a proof") };
    let buds: Vec<usize> = session
        .proof()
        .nodes()
        .filter(|node| node.companion().is_some())
        .map(|node| node.number())
        .collect();
    assert_eq!(buds.len(), 2);
    for bud in buds {
        assert!(lasso.cycle.iter().any(|step| step.0 == bud));
        assert_eq!(verdict(&after(&session, &format!("{bud}: prune"))), Verdict::Unfinished);
    }
}

fn ackermann(m: u64, n: u64) -> u64 {
    match (m, n) {
        (0, _) => n + 1,
        (_, 0) => ackermann(m - 1, 1),
        _ => ackermann(m - 1, ackermann(m, n - 1)),
    }
}

#[test]
fn the_programs_compute_what_their_names_say_in_both_systems() {
    type Function = fn(u64, u64) -> u64;
    let table: [(&str, Function); 4] = [
        ("add", |x, y| x + y),
        ("add-rgt", |x, y| x + y),
        ("multiply", |x, y| x * y),
        ("ackermann", ackermann),
    ];
    for (name, meant) in table {
        let session = shipped("goedel", name);
        for other in [after(&session, "annotate goedel"), after(&session, "annotate rgt"), session]
        {
            for (x, y) in (0..4).flat_map(|x| (0..4).map(move |y| (x, y))) {
                assert_eq!(eval(&other, &format!("{x} {y}")), Ok(meant(x, y)), "{name}");
            }
        }
    }
    assert_eq!(eval(&shipped("goedel", "power"), "10"), Ok(1024));
    let iterated =
        "cut N -> N; right; use multiply.ron 3 3; use iterate.ron keep; call 4 3 1 2; id 5";
    assert_eq!(eval(&with_lemmas("goedel", "N, N => N", iterated).unwrap(), "2 3"), Ok(81));
    assert!(
        eval(&shipped("goedel", "loop"), "0").unwrap_err().message().contains("trace condition")
    );
}

#[test]
fn every_number_above_1_has_a_prime_divisor_in_at_most_25_commands() {
    let session = shipped("arithmetic", "prime-divisor");
    assert_eq!(session.proof().root().show().to_string(), "1 < n ⇒ ∃p. Prime(p) ∧ Div(p, n)");
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    assert!(session.steps().len() <= 25, "{}", session.steps().len());
}
