//! The tactics of arithmetic.

use safra::proof::{Fold, Verdict};
use safra::session::files::{self, Source};
use safra::systems::Catalogue;

use crate::support::*;

const CA: &str = "arithmetic";

#[test]
fn each_tactic_leaves_the_goals_that_a_logician_expects() {
    let table = [
        ("P(x)", "cases x", "⇒ P(0); x1 < Sx1 ⇒ P(Sx1)"),
        ("0 < x => P(x)", "cases x as y", "0 < 0 ⇒ P(0); 0 < Sy, y < Sy ⇒ P(Sy)"),
        ("P(x + y)", "cases x + y", "x + y = 0 ⇒ P(0); x + y = Sn, n < Sn ⇒ P(Sn)"),
        ("p, x < y => Sx < Sy, q", "close", ""),
        ("p => x < Sx", "axiom", ""),
        ("x = y => y = x", "close", ""),
        ("Sx = 0 =>", "close", ""),
        ("2 < 5", "close", ""),
        ("SSx < x =>", "close", ""),
        ("6 = 2 * 3", "close", ""),
        ("2 + 2 = 5 =>", "close", ""),
        ("x * y < z, z < w + 1 => x * y < w", "close", ""),
        ("P(x)", "total x, Sy", "x < Sy ⇒ P(x); x = Sy ⇒ P(x); Sy < x ⇒ P(x)"),
        ("P(x * 2)", "simp", "⇒ P(0 + x + x)"),
        ("Sx = SSy => p", "simp", "x = Sy ⇒ p"),
        ("forall x y. P(x) & q -> P(y) | r", "intro", "P(x), q ⇒ P(y), r"),
        ("(p -> q) -> (q -> r) -> p -> r", "split", ""),
        ("p | q => q & r", "split", "p ⇒ q; p ⇒ r; q ⇒ r"),
        ("x = Sy, P(x) => Q(x)", "rewrite", "P(Sy) ⇒ Q(Sy)"),
        ("x = Sy => Q(Sy)", "rewrite back keep", "x = Sy ⇒ Q(x)"),
        ("forall a b. a + b = b + a => P(x + 1)", "rewrite", "∀a ∀b. a + b = b + a ⇒ P(1 + x)"),
        ("S(x + y) = S(x + z)", "cong", "⇒ y = z"),
        ("forall x. P(x) -> Q(Sx) => Q(3)", "apply", "∀x. P(x) → Q(Sx) ⇒ P(2)"),
        ("forall x. P(x) -> Q(Sx) => Q(3)", "apply keep", "∀x. P(x) → Q(Sx) ⇒ P(2), Q(3)"),
        ("forall x. P(x) -> Q(x), P(y) => r", "apply", "∀x. P(x) → Q(x), P(y), Q(y) ⇒ r"),
        ("forall x y. P(x, y) => r", "apply 1 0, Sz", "∀x ∀y. P(x, y), P(0, Sz) ⇒ r"),
        ("x = y => z = Sz", "sym", "x = y ⇒ Sz = z"),
        ("x = y => z = Sz", "sym 1", "y = x ⇒ z = Sz"),
        ("x + 0 = Sy => p", "sym", "Sy = x + 0 ⇒ p"),
        ("x = y + 0 => y = x", "close", ""),
        ("x = x + 0", "close", ""),
        ("exists x y. P(x, y)", "exR 1, z + 1", "⇒ P(1, z + 1)"),
        ("p => exists x y. P(x, y)", "exR 2 a b keep", "p ⇒ ∃x ∃y. P(x, y), P(a, b)"),
        ("forall x y z. P(x, y, z) => q", "allL 0, Sa", "∀z. P(0, Sa, z) ⇒ q"),
        ("a = b * c, b = 2 => P(a)", "rewrite {b *}", "b = 2 ⇒ P(b · c)"),
        ("a = b * c, b = 2 => P(a)", "eqL {b} in {a =}", "a = 2 · c ⇒ P(a)"),
        ("P(k), P(k1), q => r", "wk {k} {q}", "P(k1) ⇒ r"),
        (
            "Q(a) => exists x y. Q(x + y), exists x. P(x)",
            "exR {Q} 1, 2",
            "Q(a) ⇒ ∃x. P(x), Q(1 + 2)",
        ),
        ("P(x)", "cases x y; 8: use 0 x := y", "⇒ P(0); P(y), y < Sy ⇒ P(Sy)"),
    ];
    for (goal, commands, expected) in table {
        for system in [CA, "ra"] {
            let shown = goals(&on_goal(system, goal, commands)).replace("ε; ∅ | ", "");
            assert_eq!(shown, expected, "{goal} by {commands}");
        }
    }
}

#[test]
fn a_tactic_that_does_not_apply_says_why_and_changes_nothing() {
    let table = [
        ("P(x)", "cases y", "not a free variable"),
        ("forall x. P(x)", "cases x", "`intro` frees"),
        ("P(x)", "cases Sx", "a successor already"),
        ("P(x, y)", "cases x y", "not fresh"),
        ("2 + 2 = 5", "close", "no axiom"),
        ("0 + x = x", "simp", "nothing to simplify"),
        ("p", "intro", "nothing to take apart"),
        ("x = y => P(z)", "rewrite", "occurs in no formula"),
        ("x + y = y + x", "cong", "differ in one place"),
        ("forall x y. P(x) => P(0)", "apply", "give them for x and y"),
        ("x = x, p", "sym", "two different sides"),
        ("exists x. P(x) & exists y. P(y)", "exR a, b", "room for only 1 term"),
        ("x = 0, y = 0 => p", "rewrite {= 0}", "is in the formulas 1 and 2"),
        ("x = 0 => p", "wk {z}", "no formula of this goal has `z`"),
        ("x = 0 => p", "andL {x}", "needs a conjunction"),
        ("x = 0 => p", "wk {x", "`}` is missing"),
        ("P(x)", "use 0", "not an ancestor"),
    ];
    for (goal, command, reason) in table {
        let why = refusal(&mut on_goal(CA, goal, ""), command);
        assert!(why.contains(reason), "{goal} by {command}: {why}");
    }
}

#[test]
fn zero_plus_takes_five_commands_and_each_tactic_is_one_line() {
    let session = on_goal(CA, "0 + x = x", "cases x; close; simp; cong; link");
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    let title = |node: safra::proof::Node<'_>| match &node.rule()?.fold {
        Fold::Opens(title) => Some(title.to_string()),
        _ => None,
    };
    assert_eq!(
        session.proof().nodes().filter_map(title).collect::<Vec<_>>(),
        ["cases x", "simp", "cong", "link"]
    );
}

#[test]
fn link_prefers_an_ancestor_and_an_instance_with_a_descent() {
    // The nearest ancestor fits by a weakening alone, on a cycle without progress.
    let step = "P(0), forall x. P(x) -> P(Sx) => P(x)";
    let session = on_goal(CA, step, "cases x y; close; apply keep; link");
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    // The inequality is gone, so only the traces tell which of the three instances descends.
    let session = on_goal(CA, "P(x)", "cut P(z); 2: cut P(y); 4: cut y < x; 5: wk 1; 6: link 0");
    assert!(steps(&session).contains("sub x := y"), "{}", steps(&session));
    assert_eq!(verdict(&session), Verdict::Unfinished);
}

#[test]
fn a_lemma_closes_its_instances_or_becomes_a_hypothesis() {
    let open = |goal, commands| goals(&with_lemmas(CA, goal, commands).unwrap());
    assert_eq!(open("p => 0 + Sy = Sy", "use zero-plus.ron"), "");
    assert_eq!(open("P(a + 2)", "use commutativity.ron"), "a + 2 = 2 + a ⇒ P(a + 2)");
    assert_eq!(open("p", "use commutativity.ron x := y, y := x"), "y + x = x + y ⇒ p");
    let why = |commands| with_lemmas(CA, "p", commands).err().unwrap().to_string();
    assert!(why("use zero-plus.ron z := 0").contains("not a free variable of the lemma"));
    assert!(why("use two-descents.ron").contains("cannot be a lemma"));
    assert!(why("use ../goedel/add.ron").contains("another logic"));
}

#[test]
fn a_session_with_a_lemma_needs_no_other_file() {
    let goal = "forall y. y < x -> P(y) => 0 + x = x";
    let text = files::session_text(&with_lemmas(CA, goal, "use zero-plus.ron").unwrap()).unwrap();
    let source = Source::new("alone.ron", &text.replace("zero-plus.ron", "missing.ron"));
    let session = files::open(Catalogue::standard(), &source).unwrap().whole().unwrap();
    assert_eq!(verdict(&session), Verdict::CyclicProof);
}

#[test]
fn the_tactics_reach_the_laws_of_addition_and_multiplication() {
    let table = [
        ("(x + y) + z = x + (y + z)", "cases z; close; simp; cong; link"),
        ("0 * x = 0", "cases x; close; simp; link"),
        ("1 * x = x", "cases x; close; simp; cong; link"),
        ("x + z = y + z => x = y", "cases z; close; simp; link"),
        ("x != Sx", "intro; cases x; close; simp; link"),
        ("x <= x + y", "cases y z; simp; intro; simp; use 0 y := z; split; close; close"),
    ];
    for (goal, commands) in table {
        assert_eq!(
            verdict(&with_lemmas(CA, goal, commands).unwrap()),
            Verdict::CyclicProof,
            "{goal}"
        );
    }
}

#[test]
fn link_and_use_turn_equations_round() {
    let table = [
        ("0 + x = x", "cases x y; close; simp; cong; sym; link"),
        ("0 + x = x", "cases x y; close; simp; cong; sym; link 0"),
        ("0 + x = x", "cases x y; close; simp; cong; sym; use 0"),
        ("0 + x = y => y = x", "cases x n; close; cases y m; close; simp; cong; sym 1; sym; link"),
    ];
    for (goal, commands) in table {
        for system in [CA, "ra"] {
            let session = on_goal(system, goal, commands);
            assert_eq!(verdict(&session), Verdict::CyclicProof, "{goal} by {commands}");
            assert_eq!(verdict(&after(&session, "annotate")), Verdict::ResetProof);
        }
    }
    for (goal, left) in [("a = 0 + a", ""), ("P(0 + a)", "0 + a = a ⇒ P(0 + a)")] {
        assert_eq!(goals(&with_lemmas(CA, goal, "use zero-plus.ron").unwrap()), left);
    }
    let backwards = with_lemmas(CA, "P(S(a + b))", "use successor-plus.ron; rewrite back").unwrap();
    assert_eq!(goals(&backwards), "⇒ P(Sa + b)");
}

#[test]
fn intro_leaves_an_abbreviation_whole_unless_it_is_named() {
    let mut session = on_goal(CA, "p", "");
    let commands = [
        "define Div(d, n) := exists k. n = d * k",
        "define Proper(d, n) := 1 < d & Div(d, n)",
        "goal (exists d. Proper(d, n) & q) -> r",
    ];
    session.run_all(commands).unwrap();
    assert_eq!(goals(&after(&session, "intro")), "Proper(d, n), q ⇒ r");
    assert_eq!(goals(&after(&session, "intro Proper")), "Div(d, n), q, 1 < d ⇒ r");
    assert_eq!(goals(&after(&session, "intro all")), "q, n = d · k, 1 < d ⇒ r");
    assert_eq!(goals(&after(&session, "intro; andL {Proper}")), "Div(d, n), q, 1 < d ⇒ r");
    assert!(refusal(&mut after(&session, "intro"), "intro").contains("`intro Proper` opens"));
    assert!(refusal(&mut session, "intro Prime").contains("the name of an abbreviation"));
}

#[test]
fn intro_in_a_file_of_version_2_still_opens_abbreviations() {
    let goals_in = |version: u32| {
        let text = format!(
            r#"(version: {version}, system: "arithmetic", definitions: ["Big(x) := 9 < x & p"],
                goal: "Big(y) -> q", steps: ["intro"])"#
        );
        let opened = files::open(Catalogue::standard(), &Source::new("old.ron", &text));
        goals(&opened.unwrap().whole().unwrap())
    };
    assert_eq!([2, 3].map(goals_in), ["p, 9 < y ⇒ q", "Big(y) ⇒ q"]);
}
