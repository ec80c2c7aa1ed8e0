//! The rules of CA, their near-misses and their trace maps.

use safra::proof::Verdict;

use crate::support::*;

const CA: &str = "arithmetic";

#[test]
fn every_rule_gives_the_premises_of_the_paper() {
    assert_premises(
        CA,
        &[
            ("p, q => q, r", "ax", ""),
            ("forall x. P(x) => forall y. P(y)", "ax", ""),
            ("p, false => q", "botL", ""),
            ("p => x + 1 = x + S0, q", "eqR", ""),
            // The paper prints the two formulas the other way round.
            ("p -> q => r", "impL", "⇒ p, r; q ⇒ r"),
            ("not p =>", "impL", "⇒ p; ⊥ ⇒"),
            ("p -> q", "impR", "p ⇒ q"),
            ("p & q => r", "andL", "p, q ⇒ r"),
            ("p & q => r", "∧L keep", "p ∧ q, p, q ⇒ r"),
            ("p & q", "andR", "⇒ p; ⇒ q"),
            ("p | q => r", "orL", "p ⇒ r; q ⇒ r"),
            ("p | q", "ORR", "⇒ p, q"),
            ("forall x. P(x) => q", "allL y + 1", "P(y + 1) ⇒ q"),
            ("forall x. P(x) => q", "allL 1 2 keep", "∀x. P(x), P(2) ⇒ q"),
            ("forall x. P(x)", "allR", "⇒ P(x)"),
            ("Q(x) => forall x. P(x)", "allR", "Q(x) ⇒ P(x1)"),
            ("exists x. P(x) => Q(x)", "exL z", "P(z) ⇒ Q(x)"),
            ("exists x. P(x)", "exR 2", "⇒ P(2)"),
            ("exists x. P(x)", "exR 1 + y", "⇒ P(1 + y)"),
            ("x = Sy, P(x) => Q(x + x)", "eqL", "P(Sy) ⇒ Q(Sy + Sy)"),
            ("x = Sy, P(SSy) => Q(Sy)", "eqL back in 1 keep", "P(Sx), x = Sy ⇒ Q(Sy)"),
            ("x = y => P(x, y, x)", "eqL to => P(y, x, x)", "⇒ P(y, x, x)"),
            ("0 < x + y => p", "succ z", "x + y = Sz ⇒ p"),
            ("p, q => r", "wk 1 3", "q ⇒"),
            ("p => q", "cut x < y", "p, x < y ⇒ q; p ⇒ q, x < y"),
            ("P(Sy, y)", "sub x := Sy", "⇒ P(x, y)"),
            ("P(y, x)", "sub x := y, y := x", "⇒ P(x, y)"),
            ("P(0, 0)", "sub x := 0 in P(x, 0)", "⇒ P(x, 0)"),
            ("P(0)", "sub x := 0, y := 0 in P(x), P(y)", "⇒ P(x), P(y)"),
        ],
    );
}

#[test]
fn every_axiom_closes_its_instances_and_not_their_neighbours() {
    let axioms = [
        ("trans", "x < 1, 1 < z => x < z", "x < 1, 2 < z => x < z"),
        ("asym", "x < Sy, Sy < x =>", "x < Sy, SSy < x =>"),
        ("asym", "x < x =>", "x < y =>"),
        ("discrete", "x < y, y < Sx =>", "x < y, y < SSx =>"),
        ("least", "x + y < 0 =>", "x < 1 =>"),
        ("mono", "x < y => Sx < Sy", "x < y => SSx < Sy"),
        ("total", "x < y, x = y, y < x", "x < y, y < x"),
        ("next", "2 < 3", "x < Sy"),
        ("add0", "Sx + 0 = Sx", "0 + x = x"),
        ("addS", "x + 1 = S(x + 0)", "Sx + y = S(x + y)"),
        ("mul0", "x * 0 = 0", "0 * x = 0"),
        ("mulS", "x * Sy = x * y + x", "x * Sy = x * y + y"),
    ];
    for (name, instance, neighbour) in axioms {
        let rule = format!("axiom {name}");
        assert_premises(CA, &[(instance, &rule, ""), (instance, "axiom", "")]);
        assert_misses(
            CA,
            &[(neighbour, &rule, "no instance of the axiom"), (neighbour, "axiom", "no instance")],
        );
    }
}

#[test]
fn an_eigenvariable_must_be_fresh() {
    assert_misses(
        CA,
        &[
            ("P(y) => forall x. P(x)", "allR y", "y is not fresh: it is free in formula 1"),
            ("forall x. P(x), not P(y)", "allR y", "not fresh"),
            ("forall x. x = y", "allR y", "not fresh"),
            ("forall x. P(x), forall z. Q(z, y)", "allR 1 y", "not fresh"),
            ("exists x. P(x) => P(y)", "exL y", "not fresh"),
            ("exists x. y < x =>", "exL y keep", "not fresh"),
            ("exists x. P(x), not P(SSy) =>", "exL y", "not fresh"),
            ("0 < x =>", "succ x", "not fresh"),
            ("0 < x => x = Sy", "succ y", "not fresh"),
            ("forall x. P(x)", "allR 1 0", "expected a variable"),
            ("forall x. P(x)", "allR Sy", "cannot be a variable"),
            ("forall x. P(x)", "allR y + z", "expected the end"),
        ],
    );
}

#[test]
fn substitution_never_captures() {
    assert_premises(
        CA,
        &[
            ("forall x. exists y. x < y =>", "allL y", "∃y1. y < y1 ⇒"),
            ("exists x. forall y. y = x", "exR Sy", "⇒ ∀y1. y1 = Sy"),
            ("forall x. forall y. P(x, y)", "allR y", "⇒ ∀y1. P(y, y1)"),
            ("forall x. P(x) & forall x. Q(x) =>", "allL 0", "P(0) ∧ ∀x. Q(x) ⇒"),
            ("x = y => exists y. x < y", "eqL", "⇒ ∃y1. y < y1"),
            ("x = 0 => forall x. P(x)", "eqL", "⇒ ∀x. P(x)"),
            ("forall y. P(y)", "sub x := y", "⇒ ∀y. P(y)"),
            ("forall x. exists y. x < y & y1 =>", "allL y", "∃y2. y < y2 ∧ y1 ⇒"),
        ],
    );
    assert_misses(
        CA,
        &[
            ("exists y. y < y", "sub x := y in exists y. x < y", "gives ⇒ ∃y1. y < y1"),
            ("x = 0 => forall x. x = 0", "eqL to => forall x. 0 = 0", "comes from no formula"),
            ("x = y => exists y. x < y", "eqL to => exists y. y < y", "comes from no formula"),
            ("forall x. exists y. P(x, y) => forall y. exists x. P(x, y)", "ax", "there is none"),
        ],
    );
}

#[test]
fn a_rule_that_does_not_apply_says_which_condition_failed() {
    assert_misses(
        CA,
        &[
            ("P(x) => P(y)", "ax", "a formula on the left that is also on the right"),
            ("p, q => q", "ax 1", "but formula 1 is p on the left"),
            ("false", "botL", "⊥ on the left"),
            ("x = x =>", "eqR", "t = t on the right"),
            ("x + y = y + x", "eqR", "t = t on the right"),
            ("p -> q", "impL 1", "formula 1 is p → q on the right"),
            ("p | q =>", "andL", "a conjunction on the left"),
            ("p & q, r & s", "andR", "fits at 1 and 2; give a position"),
            ("exists x. P(x)", "allR", "∀x. φ on the right"),
            ("forall x. P(x)", "allL 0", "∀x. φ on the left"),
            ("exists x. P(x)", "exR", "expected a term"),
            ("x = y", "eqL", "an equation on the left"),
            ("x = y => P(x)", "eqL to => P(z)", "comes from no formula"),
            ("x = y => P(x)", "eqL to P(y) => P(x)", "comes from no formula on that side"),
            ("x = y, q => P(x)", "eqL to => P(y)", "the premise lacks q"),
            ("1 < x =>", "succ", "0 < t on the left"),
            ("0 < x", "succ", "0 < t on the left"),
            ("P(x)", "sub x := 0 in P(x)", "gives ⇒ P(0)"),
            ("P(Sx, x)", "sub x := Sx", "an instance of the premise"),
            ("P(x)", "sub y := 0, y := 1", "two terms"),
            ("p => x < Sx", "axiom", "no instance"),
            ("x < Sx", "axiom nxt", "did you mean `next`"),
            ("p", "wk 2", "a position from 1 to 1"),
            ("p", "cut x + 1", "a formula is needed"),
            ("p", "andRR", "did you mean `andR`"),
            ("p", "simp", "is a tactic"),
        ],
    );
}

#[test]
fn traces_follow_precursors_and_progress_at_inequalities_of_the_premise() {
    let table = [
        ("P(x)", "cut y < x", 0, "x > y, x ~ x"),
        ("P(x)", "cut y < x", 1, "x ~ x"),
        ("y < x => P(x, y)", "wk 1", 0, "x ~ x, y ~ y"),
        ("y < x => p", "wk 2", 0, "x > y, x ~ x, y ~ y"),
        ("P(Sy)", "sub x := Sy", 0, "Sy ~ x"),
        ("P(Sx)", "sub x := Sx", 0, "Sx ~ x"),
        ("P(Sy)", "sub x := y", 0, "Sy ~ Sx, y ~ x"),
        // It is the precursor x that must be the larger term, not the term z that it comes from.
        ("y < z =>", "sub x := z", 0, "y ~ y, z > y, z ~ x"),
        ("x = y => P(Sx)", "eqL", 0, "Sx ~ Sy, x ~ y, y ~ y"),
        ("x = 0 => P(x + x)", "eqL to => P(x + 0)", 0, "0 ~ 0, 0 ~ x, x + x ~ x + 0, x ~ 0, x ~ x"),
        ("0 < x =>", "succ y", 0, "x ~ x"),
        // The x under the quantifier is not the x that is traced, and neither is Sx a term.
        ("forall x. P(Sx, y) => Q(x)", "allL x", 0, "x ~ x, y ~ y"),
        ("forall x. x < y -> P(x)", "allR", 0, "y ~ y"),
    ];
    for (goal, rule, premise, expected) in table {
        assert_eq!(traces(CA, goal, rule, premise), expected, "{goal} by {rule}");
    }
}

#[test]
fn descents_that_only_look_like_descents_are_refuted() {
    let wrong = [
        ("P(x)", "cases x y; 8: use 0 x := Sy"),
        ("P(x)", "cut y < x; 2: wk 2; link 0"),
        // Each lap has a new x, about which nothing is known.
        ("forall x. P(x)", "allR keep; cases x y; 9: wk 1 3; link 0"),
        ("forall x. exists y. y < x =>", "allL x keep; exL y; wk 2; link 0"),
        ("P(x)", "cut x < y; use 0 x := y"),
    ];
    for (goal, commands) in wrong {
        assert!(
            matches!(verdict(&on_goal(CA, goal, commands)), Verdict::NotAProof(_)),
            "{commands}"
        );
    }
    let descent = on_goal(CA, "forall x. exists y. y < x =>", "allL x keep; exL y; wk 2");
    assert_eq!(goals(&descent), "∀x ∃y. y < x ⇒");
    let right = "allL x keep; exL y; allL y keep; exL z; link";
    assert_eq!(verdict(&on_goal(CA, "forall x. exists y. y < x =>", right)), Verdict::CyclicProof);
}
