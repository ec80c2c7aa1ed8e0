//! Variables, binders, equations and inductive predicates.

use safra::proof::Verdict;

use crate::support::*;

fn clkid() -> Chosen {
    Chosen::shipped("clkid").defining(&[NAT, "e(x, y) => TC(x, y); e(x, y), TC(y, z) => TC(x, z)"])
}

#[test]
fn formulas_are_equal_up_to_bound_names_and_substitution_captures_nothing() {
    let clkid = clkid();
    assert_eq!(clkid.goals("forall x. P(x) |- forall y. P(y)", &["ax"]), [""; 0]);
    assert!(clkid.session("forall x. P(x, y) |- forall y. P(y, y)", &["ax"]).is_err());
    assert_eq!(
        clkid.goals("forall x. exists y. R(x, y) |-", &["allL s(y)"]),
        ["∃y1. R(s(y), y1) ⊢"]
    );
    assert_eq!(clkid.goals("x = s(y) |- exists y. R(x, y)", &["unify"]), ["⊢ ∃y1. R(s(y), y1)"]);
    assert_eq!(clkid.goals("x = 0 |- forall x. P(x)", &["unify"]), ["⊢ ∀x. P(x)"]);
    let abbreviating = Chosen::shipped("clkid").defining(&["Has(t) := exists y. R(t, y, z)"]);
    assert_eq!(
        abbreviating.goals("forall z. Has(y) & P(z)", &["allR u", "andR", "exR 0"])[0],
        "⊢ R(y, 0, z)"
    );
}

#[test]
fn a_fresh_variable_is_in_no_formula_of_the_conclusion() {
    let clkid = clkid();
    assert_eq!(clkid.goals("P(x) |- forall x. P(x)", &["allR"]), ["P(x) ⊢ P(x1)"]);
    assert_eq!(clkid.goals("P(y) |- forall x. P(x)", &["allR z"]), ["P(y) ⊢ P(z)"]);
    for (goal, rule) in [
        ("P(y) |- forall x. P(x)", "allR y"),
        ("exists x. R(x, y) |-", "exL y"),
        ("N(x) |- P(y)", "case y"),
        ("N(x) |-", "case x"),
    ] {
        assert!(clkid.refusal(goal, rule).contains("not fresh"), "{rule}");
    }
    let textbook = changed(
        CLKID,
        r#"fresh: "y", premises: ["Γ |- A[y/x], Δ"]"#,
        r#"fresh: "x", premises: ["Γ |- A, Δ"]"#,
    );
    assert_eq!(
        Chosen::file(&textbook).goals("P(z) |- forall z. P(z)", &["allR"]),
        ["P(z) ⊢ P(z1)"]
    );
}

#[test]
fn constructors_are_injective_and_distinct_but_may_have_cycles() {
    let clkid = clkid();
    assert_eq!(clkid.goals("c(x, s(y)) = c(0, s(z)) |- P(x, y)", &["unify"]), ["⊢ P(0, z)"]);
    assert_eq!(clkid.goals("s(x) = nil() |-", &["unify"]), [""; 0]);
    assert_eq!(clkid.goals("s(x) = s(s(x)) |-", &["unify"]), ["x = s(x) ⊢"]);
    assert!(clkid.refusal("x = s(x) |-", "unify").contains("cannot be solved"));
    assert_eq!(
        clkid.goals("P(x), x = s(x) |- Q(x)", &["rewrite 2 3"]),
        ["P(x), x = s(x) ⊢ Q(s(x))"]
    );
    let uninterpreted = Chosen::file(&changed(CLKID, ", constructors: true", "")).defining(&[NAT]);
    assert!(uninterpreted.refusal("s(x) = 0 |-", "unify").contains("cannot be solved"));
    assert_eq!(uninterpreted.goals("N(0) |-", &["case"]), ["⊢", "N(x), 0 = s(x) ⊢"]);
}

#[test]
fn productions_give_introduction_rules_and_a_case_rule() {
    let clkid = clkid();
    assert_eq!(clkid.goals("N(y) |- P(y)", &["case"]), ["⊢ P(0)", "N(y1) ⊢ P(s(y1))"]);
    assert_eq!(clkid.goals("N(s(y)) |-", &["case keep"]), ["N(y), N(s(y)) ⊢"]);
    assert_eq!(clkid.goals("TC(y, x) |-", &["case m"]), ["e(y, x) ⊢", "TC(m, x), e(y, m) ⊢"]);
    assert_eq!(clkid.goals("|- TC(a, b)", &["intro 1 2 c"]), ["⊢ e(a, c)", "⊢ TC(c, b)"]);
    assert!(clkid.refusal("|- TC(a, b)", "intro").contains("`intro 1 1`"));
    assert!(clkid.refusal("|- N(x)", "intro").contains("no production ends in N(x)"));
    assert!(clkid.refusal("e(x, y) |-", "case 1").contains("is not an inductive predicate"));
    for (definition, words) in [
        ("!P(x) => P(x)", "only predicates and equations"),
        ("=> x = x", "ends in a predicate"),
        ("=> P(0), P(s(0))", "one atom after its arrow"),
        ("=> P(0); => P(0, 0)", "another number of arguments"),
        ("=> N(s(0))", "defined twice"),
    ] {
        assert!(
            clkid.refusal("|- tt", &format!("define {definition}")).contains(words),
            "{definition}"
        );
    }
}

#[test]
fn link_and_use_find_the_instance() {
    let clkid = clkid();
    let steps = ["case", "intro", "intro", "link"];
    let halves = clkid.defining(&[NAT, "=> M(0); M(x) => M(s(x))"]);
    let session = halves.session("N(x), P(x) |- M(x)", &[&["wk 2"], &steps[..]].concat()).unwrap();
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    let wrong =
        halves.session("N(x) |- P(x)", &["cut N(s(x))", "intro", "ax", "wk 1", "case", "link"]);
    assert!(matches!(verdict(&wrong.unwrap()), Verdict::NotAProof(_)));
    let lemma = ["lemma l N(x), P(x, y) |- Q(y, x)", "theorem"];
    let after = |goal: &str, command: &str| clkid.goals(goal, &[&lemma[..], &[command]].concat());
    assert_eq!(after("N(y), P(s(y), x), R |- Q(x, s(y))", "use l"), [""; 0]);
    assert_eq!(after("N(a), P(a, 0) |- R", "use l"), ["N(a), P(a, 0), Q(0, a) ⊢ R"]);
    assert_eq!(after("N(0) |- Q(b, 0)", "use l y := b"), ["N(0) ⊢ P(0, b), Q(b, 0)"]);
    assert_eq!(clkid.goals("P(0, 0), R |- Q(0)", &["subst P(x, y) |- Q(y)"]), ["P(x, y) ⊢ Q(y)"]);
    assert!(clkid.refusal("P(0, s(0)) |-", "subst P(x, x) |-").contains("no instance"));
}

/// Each is a passage of `clkid`, what it is changed to, and words of the message.
const MISTAKES: &[(&str, &str, &str)] = &[
    (
        r#"fresh: "y", premises: ["Γ |- A[y/x], Δ"]"#,
        r#"premises: ["Γ |- A[y/x], Δ"]"#,
        "add `fresh: \"y\"`",
    ),
    ("Γ, A[t/x] |- Δ", "Γ, A |- Δ", "`A` may hold the bound variable `x`"),
    ("Γ, A[t/x] |- Δ", "Γ, A[t/u] |- Δ", "`u` must stand for a variable"),
    ("Γ, A[t/x] |- Δ", "Γ, A[A/x] |- Δ", "`A` is a formula, but a term is needed"),
    ("Γ, forall x. A |- Δ", "Γ, forall x. A, x = x |- Δ", "bound elsewhere, but free here"),
    ("Γ, forall x. A |- Δ", "Γ, forall x. forall x. A |- Δ", "bound twice"),
    ("Γ, A |- A, Δ", "Γ, A[t/x] |- Δ", "a substitution cannot be matched"),
    (
        r#"Δ", fresh: "y", premises: ["Γ |- A[y"#,
        r#"y = y, Δ", fresh: "y", premises: ["Γ |- A[y"#,
        "cannot be fresh",
    ),
    ("t != u = !(t = u)", "!(forall x. A) = !A", "may hold the bound variable"),
    (r#"equality: "t = u""#, r#"equality: "A & B2""#, "repeats the `form`"),
    ("inductive: true", "inductive: true, sequents: Lists", "need sequents of sets"),
    ("inductive: true", r#"follows: "trem""#, "did you mean `term`"),
    (r#"(form: "tt")"#, r#"(form: "tt", fixed_point: true)"#, "a fixed point is like"),
    (r#"word: "refl""#, r#"word: "case""#, "two rules are typed as `case`"),
];

#[test]
fn each_mistake_with_variables_is_told_at_its_line() {
    for &(old, new, words) in MISTAKES {
        let error = Chosen::read(&changed(CLKID, old, new))
            .err()
            .unwrap_or_else(|| panic!("{new} is accepted"));
        let line = CLKID.lines().position(|line| line.contains(old)).unwrap() + 1;
        assert!(error.to_string().contains(words), "{new}: {error}");
        assert_eq!(error.position().map(|place| place.0), Some(line), "{new}: {error}");
    }
}

#[test]
fn brackets_can_be_declared_and_equations_can_bind() {
    let ctl = Chosen::file(&changed(
        &changed(KMU, r#"(form: "tt"),"#, r#"(form: "tt"), (form: "E[A U B]"),"#),
        "normal_form: [",
        r#"normal_form: ["E[A U B] = mu X. B | (A & <>X)","#,
    ));
    assert_eq!(ctl.goals("E[X U E[p U X]]", &[]), ["μX1. (μX2. X ∨ p ∧ ◇X2) ∨ X ∧ ◇X1"]);
    assert!(ctl.is_provable("E[p U E[p U q]] -> E[p U q]"));
    let kept = Chosen::file(&changed(
        GL,
        r#"(form: "tt"),"#,
        r#"(form: "tt"), (form: "E[A U B]"), (form: "<<A>>"),"#,
    ));
    assert_eq!(kept.goals("E[p & q U <<(q | p)>>]", &[]), ["E[p ∧ q U <<q ∨ p>>]"]);
}

#[test]
fn an_operator_can_bind_two_variables_by_two_binders() {
    let closure = Chosen::file(include_str!("../data/calculi/transitive-closure.ron"));
    let closure = closure.defining(&["T(v, w) := rtc(from x. to y. e(x, y), v, w)"]);
    assert!(closure.is_provable("T(y, x), T(x, z) |- T(y, z)"));
}

#[test]
fn traces_can_follow_terms() {
    let ordinals = Chosen::file(include_str!("../data/calculi/sprenger-dam.ron"));

    assert_eq!(
        verdict(&ordinals.session("mu X. X |-", &["muL", "approx", "link"]).unwrap()),
        Verdict::CyclicProof
    );
    assert!(ordinals.is_provable("mu X. p | <>X |- mu Y. p | q | <>Y"));
    let forgetful = ordinals.session("|- mu X. X", &["muR", "link"]).unwrap();
    assert!(matches!(verdict(&forgetful), Verdict::NotAProof(_)));
}
