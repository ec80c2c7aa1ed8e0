//! Multisets and lists: how contexts split, and traces that follow occurrences.

use safra::proof::Verdict;

use crate::support::*;

#[test]
fn a_multiset_has_neither_weakening_nor_contraction() {
    let mumall = Chosen::shipped("mumall");
    assert_eq!(mumall.goals("p par p", &["par"]), ["p, p"]);
    assert_eq!(mumall.goals("p -o p * p", &["par", "tensor with 1"]), ["p, ~p", "p"]);
    assert_eq!(mumall.goals("p, q, p & q", &["with"]), ["p, p, q", "p, q, q"]);
    assert_eq!(mumall.goals("p, q", &["cut with 2: 1 + r"]), ["q, 1 ⊕ r", "p, ⊥ & ~r"]);
    for (goal, rule, words) in [
        ("p, ~p, q", "ax", "needs a sequent of the form"),
        ("p, q", "wk 1", "only the rules of its file"),
        ("p, q * r", "tensor", "`with 1` or `with none`"),
        ("p, q * r", "tensor with 2", "cannot put formula 2"),
        ("p par q", "par keep", "expected the end"),
    ] {
        assert!(
            mumall.refusal(goal, rule).contains(words),
            "{rule}: {}",
            mumall.refusal(goal, rule)
        );
    }
    assert!(mumall.session("nu X. X par p", &["nu", "par", "link"]).is_err());
    let weakening = r#"rules: [(name: "Wk", conclusion: "Γ, A", premises: ["Γ"]),"#;
    let affine = Chosen::file(&changed(MUMALL, "rules: [", weakening));
    assert_eq!(
        verdict(&affine.session("nu X. X par p", &["nu", "par", "link"]).unwrap()),
        Verdict::CyclicProof
    );
}

#[test]
fn a_list_keeps_its_order() {
    let lambek = Chosen::shipped("lambek");
    assert_eq!(lambek.goals("b, a |- c \\ d", &["\\R"]), ["c, b, a ⊢ d"]);
    assert_eq!(
        lambek.goals("c, b, a, d \\ e, f |- g", &["\\L with 2 3"]),
        ["b, a ⊢ d", "c, e, f ⊢ g"]
    );
    assert_eq!(lambek.goals("c, e / d, b, a |- g", &["/L with 3"]), ["b ⊢ d", "c, e, a ⊢ g"]);
    assert_eq!(lambek.goals("c, b, a |- g", &["cut with 2: e"]), ["b ⊢ e", "c, e, a ⊢ g"]);
    assert_eq!(lambek.goals("c, b |- g", &["cut with none at 2: 1"]), ["⊢ 1", "c, 1, b ⊢ g"]);
    for (goal, rule) in [
        ("a, b |- b . a", ".R with 2"),
        ("a, b, c \\ d |- g", "\\L with 1"),
        ("a, b, c |- g", "cut with 1 3: e"),
    ] {
        assert!(lambek.refusal(goal, rule).contains("neighbours only"), "{rule}");
    }
    assert!(lambek.refusal("c \\ d, a |- g", "\\L with 2").contains("cannot put formula 2"));
}

#[test]
fn two_copies_of_a_formula_have_a_trace_each() {
    let session = Chosen::shipped("lambek").session("a*, a* |- b", &[]).unwrap();
    let logic = session.proof().system().logic();
    let (_, map) = &logic.apply(&logic.goal(), "*L 2").unwrap().premises[1];
    let traces: Vec<_> = map.traces().iter().map(|it| (it.from, it.element.0, it.to)).collect();
    assert_eq!(traces, [(0, 0, 0), (1, 0, 1), (1, 1, 2), (2, 0, 3)]);
}

#[test]
fn the_outermost_variable_that_is_unfolded_for_ever_decides() {
    let mumall = Chosen::shipped("mumall");
    for (goal, steps, is_proof) in [
        ("nu X. mu Y. X", ["nu", "mu", "link"], true),
        ("mu X. nu Y. X", ["mu", "nu", "link"], false),
        ("mu X. nu Y. Y", ["mu", "nu", "link"], true),
        ("nu X. mu Y. Y", ["nu", "mu", "link"], false),
    ] {
        let session = mumall.session(goal, &steps).unwrap();
        assert_eq!(verdict(&session).is_proof(), is_proof, "{goal}");
        assert_eq!(session.proof().system().logic().algebra().size(), 3);
    }
}

#[test]
#[cfg(feature = "terminal")]
fn the_editor_splits_a_context_by_marks_and_shows_the_premises() {
    let session = Chosen::shipped("mumall").session("~p, ~q, q * p", &[]).unwrap();
    let mut editor = safra::tui::Driver::editing(session).unwrap();
    editor.keys("<enter><enter>2");
    let screen = editor.screen();
    assert!(
        ["[ ] ~p", "[x] ~q", "q, ~q", "p, ~p"].iter().all(|it| screen.contains(it)),
        "{screen}"
    );
    editor.keys("<enter>");
    let root = editor.session().unwrap().proof().root();
    assert_eq!(root.derivation().map(|it| &*it.rule), Some("tensor 3 with 2"));
}
