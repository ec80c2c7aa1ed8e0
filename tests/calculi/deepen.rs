//! The search by deepening: on Cyclist's first-order benchmarks, on linear logics, and against the μ-calculus prover.

use safra::base::Budget;
use safra::proof::Verdict;

use crate::support::*;

fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

fn assert_verdict(system: &Chosen, goal: &str, is_valid: bool) {
    assert_eq!(
        system.decide(goal, &Budget::default().with_bytes(50 << 20)),
        Ok(is_valid),
        "{goal}"
    );
    if is_valid {
        assert_eq!(
            verdict(&system.session(goal, &["prove"]).unwrap()),
            Verdict::ResetProof,
            "{goal}"
        );
    }
}

#[test]
fn the_first_order_benchmarks_get_their_verdicts_and_reset_proofs() {
    for row in rows(include_str!("../data/clkid.tsv")) {
        let parts: Vec<&str> = row[3].split(" where ").collect();
        assert_verdict(
            &Chosen::shipped("clkid").defining(&parts[1..]),
            parts[0],
            row[1] == "valid",
        );
    }
}

#[test]
fn other_goals_get_their_verdicts() {
    let closure = "e(x, y) => TC(x, y); e(x, y), TC(y, z) => TC(x, z)";
    let double = "=> D(0, 0); D(x, y) => D(s(x), s(s(y)))";
    let clkid = Chosen::shipped("clkid").defining(&[NAT, closure, double, "Loop(x) => Loop(x)"]);
    let (mumall, lambek) = (Chosen::shipped("mumall"), Chosen::shipped("lambek"));
    for (system, goal, is_valid) in [
        (&clkid, "TC(x, y), TC(y, z) |- TC(x, z)", true),
        (&clkid, "N(x) |- exists y. D(x, y)", true),
        (&clkid, "D(x, y), D(x, z) |- y = z", true),
        (&clkid, "N(x) |- x != s(x)", true),
        (&clkid, "Loop(a) |-", true),
        (&clkid, "exists x. forall y. R(x, y) |- forall y. exists x. R(x, y)", true),
        (&clkid, "|- exists x. P(x) -> forall y. P(y)", true),
        (&clkid, "TC(x, y) |- TC(y, x)", false),
        (&clkid, "|- N(x)", false),
        (&clkid, "|- Loop(a)", false),
        (&mumall, "(mu X. 1 + p * X) -o (mu Y. 1 + Y * p)", true),
        (&mumall, "p * (q + r) -o p * q + p * r", true),
        (&mumall, "(mu X. 1 + X) -o (mu X. 1 + X) * (mu X. 1 + X)", true),
        (&mumall, "(mu X. nu Y. X + Y & p) -o (nu Y. mu X. X + Y & p)", true),
        (&mumall, "p -o p * p", false),
        (&mumall, "p * q -o p", false),
        (&mumall, "(nu X. p + X) -o (mu X. p + X)", false),
        (&lambek, "a*, a* |- a*", true),
        (&lambek, "(a + b)* |- (a* . b)* . a* + (b + a)*", true),
        (&lambek, "a |- b / (a \\ b)", true),
        (&lambek, "a, (a \\ a)* |- a", true),
        (&lambek, "a . a* |- a* . a", true),
        (&lambek, "a . b |- b . a", false),
        (&lambek, "a* |- (a . a)*", false),
        (&lambek, "b |- (1 + a)*", false),
    ] {
        assert_verdict(system, goal, is_valid);
    }
}

#[test]
fn unprovable_is_not_said_where_something_has_not_been_tried() {
    let (clkid, budget) = (Chosen::shipped("clkid"), Budget::default().with_bytes(2 << 20));
    for goal in ["x = s(x), x = t(x) |-", "|- exists x. x = c(0, c(0, 0)) & tt | ff", "x = s(x) |-"]
    {
        assert_ne!(clkid.decide(goal, &budget), Ok(false), "{goal}");
    }
    let with_cut = Chosen::file(&changed(MUMALL, ", admissible: true", ""));
    assert!(with_cut.decide("p", &budget).unwrap_err().is_limit());
}

#[test]
fn the_mu_calculus_as_a_file_agrees_with_the_one_that_is_built_in() {
    let (file, budget) = (Chosen::file(KMU), Budget::default().with_bytes(12 << 20));
    let mut undecided = Vec::new();
    for row in rows(include_str!("../data/formulas.tsv")) {
        match file.decide(row[2], &budget) {
            Ok(is_provable) => assert_eq!(is_provable, row[1] == "valid", "{}", row[0]),
            Err(refusal) => undecided.push(format!("{}: {refusal}", row[0])),
        }
    }
    // Unguarded variables can be unfolded in very many orders, and a refutation has to answer them all.
    assert!(
        undecided.len() <= 3 && undecided.iter().all(|it| it.contains("invalid")),
        "{undecided:?}"
    );
}

#[test]
fn hints_lead_to_a_proof() {
    let clkid =
        Chosen::shipped("clkid").defining(&[NAT, "=> E(0); O(x) => E(s(x)); E(x) => O(s(x))"]);
    for (system, goal) in [
        (clkid, "N(x) |- E(x) | O(x)"),
        (Chosen::shipped("mumall"), "(mu X. 1 + p * X) -o (mu Y. 1 + Y * p)"),
        (Chosen::shipped("lambek"), "a*, a* |- a*"),
    ] {
        let mut session = system.session(goal, &[]).unwrap();
        for _ in 0..100 {
            let Some(node) = session.proof().next_open(0).map(|node| node.number()) else { break };
            session.run_all([session.hint(node, &Budget::default()).unwrap().as_str()]).unwrap();
        }
        assert!(verdict(&session).is_proof(), "{goal}");
    }
}
