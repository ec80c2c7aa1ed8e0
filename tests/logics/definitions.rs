//! Abbreviations, defined functions, and names in Gödel's T.

use safra::base::Budget;
use safra::proof::Verdict;
use safra::session::files::{self, Source};
use safra::session::{Context, Session};
use safra::systems::{Catalogue, Setup};
use safra::tactics::Options;

use crate::support::*;

const DOUBLE: &str = "double(0) = 0; double(Sx) = SS(double(x))";
const EVEN: &str = "Even(x) := exists y. x = double(y)";
const ACKERMANN: &str = "ack(0, n) = Sn; ack(Sm, 0) = ack(m, 1); ack(Sm, Sn) = ack(m, ack(Sm, n))";
const AG: &str = "AG(f) := nu X. f & []X";

fn catalogue(system: &str, definitions: &[&str]) -> Result<Catalogue, String> {
    let texts = Vec::from_iter(definitions.iter().map(ToString::to_string));
    Catalogue::standard().with_definitions(system, &texts).map_err(|(_, why)| why.to_string())
}

fn defined(system: &str, definitions: &[&str], goal: &str, steps: &[&str]) -> Session {
    let session = Session::new(catalogue(system, definitions).unwrap(), Setup::new(system, goal));
    let mut session = session.unwrap_or_else(|why| panic!("{goal}: {why}"));
    session.run_all(steps.iter().copied()).unwrap_or_else(|why| panic!("{goal}: {why}"));
    session
}

/// The last sequent in full, and as it is shown.
fn last(session: &Session) -> (String, String) {
    let (logic, node) = (session.proof().system().logic(), session.proof().nodes().last().unwrap());
    (logic.write(node.sequent()).unwrap(), logic.show(node.sequent()).to_string())
}

fn reloaded(session: &Session) -> Session {
    let text = files::session_text(session).unwrap();
    let opened =
        files::open(Catalogue::standard(), &Source::new("saved", &text)).and_then(|it| it.whole());
    let loaded = opened.unwrap_or_else(|why| panic!("{why}\n{text}"));
    assert_eq!(loaded.proof().root().edits(), session.proof().root().edits(), "{text}");
    assert_eq!(loaded.catalogue().definitions(), session.catalogue().definitions(), "{text}");
    loaded
}

#[test]
fn an_abbreviation_captures_nothing_and_is_shown_by_name() {
    let arithmetic = [
        DOUBLE,
        EVEN,
        "Odd(x) := Even(Sx)",
        "Below(x) := x < z",
        "Small := forall x < 2. P(x)",
        "n := q",
        "Both(z) := Below(Sz) & z = 0",
    ];
    let mu = [
        AG,
        "Safe := AG(!crash)",
        "Until(a, f, g) := mu X. g | f & <a>X",
        "Xor(f, g) := !(f <-> g)",
        "Unless(crash) := crash | Safe",
    ];
    for (system, goal, full, shown) in [
        ("ra", "Even(y)", "⇒ ∃y1. y = double(y1)", "⇒ Even(y)"),
        ("ra", "forall y. Odd(y + y)", "⇒ ∀y ∃y1. S(y + y) = double(y1)", "⇒ ∀y. Odd(y + y)"),
        (
            "ra",
            "Small => Small2 & P(n) | n",
            "∀x. x < 2 → P(x) ⇒ Small2 ∧ P(n) ∨ q",
            "Small ⇒ Small2 ∧ P(n) ∨ n",
        ),
        ("ra", "forall z. Below(z)", "⇒ ∀z1. z1 < z", "⇒ ∀z1. Below(z1)"),
        ("ra", "exists y. y = double(y)", "⇒ ∃y. y = double(y)", "⇒ ∃y. y = double(y)"),
        ("ra", "forall x < double(x). !Small", "⇒ ∀x1. x1 < double(x) → ¬∀x2. x2 < 2 → P(x2)", ""),
        ("ra", "Both(y)", "⇒ Sy < z ∧ y = 0", "⇒ Both(y)"),
        ("mu", "Unless(q)", "q | (nu X. !crash & []X)", "Unless(q)"),
        ("mu", "AG(AG(p))", "nu X. (nu X. p & []X) & []X", "AG(AG(p))"),
        ("mu", "nu X. AG(X)", "nu X. nu X1. X & []X1", "νX. AG(X)"),
        ("mu", "AG(p), X", "nu X1. p & []X1, X", "AG(p), X"),
        (
            "mu",
            "nu crash. Safe & <>crash",
            "nu crash1. (nu X. !crash & []X) & <>crash1",
            "νcrash1. Safe ∧ ◇crash1",
        ),
        (
            "js",
            "AG(p & mu Y. <>Y) -> q",
            "(mu X. (!p | (nu Y. []Y)) | <>X) | q",
            "¬AG(p ∧ (μY. ◇Y)) ∨ q",
        ),
        (
            "frk",
            "Until(go, p, Until(b, tt, q))",
            "mu X. (mu X. q | (tt & <b>X)) | (p & <go>X)",
            "Until(go, p, Until(b, ⊤, q))",
        ),
        ("mu", "Xor(p, []q)", "(p & <>!q) | ([]q & !p)", "Xor(p, □q)"),
    ] {
        let session =
            defined(system, if system == "ra" { &arithmetic[..] } else { &mu }, goal, &[]);
        let found = last(&session);
        assert_eq!(found.0, full, "{goal}");
        assert!(shown.is_empty() || found.1 == shown, "{goal}: {}", found.1);
    }
    assert_eq!(last(&defined("mu", &[AG], "AG(p)", &["nu"])).1, "p ∧ □AG(p)");
}

#[test]
fn what_is_no_definition_is_refused_with_the_reason() {
    for (system, definitions, reason) in [
        ("mu", &["A := p & A"][..], "cannot recur"),
        ("mu", &["A := B", "B := p"], "must be defined before it"),
        ("mu", &["A := p", "A(f) := f"], "defined twice"),
        ("mu", &["A(f, f) := f"], "`f` is taken"),
        ("mu", &[AG, "B := AG(p, q)"], "takes 1 argument"),
        ("mu", &["A(f) := mu X. f | !X"], "odd number of negations"),
        ("mu", &["f(0) = 0"], "NAME(PARAMETERS) := FORMULA"),
        ("goedel", &["F := N -> N"], "takes no definitions"),
        ("ra", &["A(x) := B(x)", "B(x) := x = 0"], "must be defined before it"),
        ("ra", &["f(x) = g(x)", "g(x) = x"], "defined before"),
        ("ra", &[DOUBLE, "double(x) = x"], "defined twice"),
        ("ra", &["sq(x) := x * x"], "define a function with `=`"),
        ("ra", &["f(Sx) = x"], "no equation covers the case `f(0)`"),
        (
            "ra",
            &["f(0, y) = 0; f(Sx, 0) = 1; f(SSx, Sy) = 2"],
            "no equation covers the case `f(1, Sy)`",
        ),
        ("ra", &["f(0, y) = 0; f(x, 0) = 0; f(Sx, Sy) = 1"], "both cover the case `f(0, 0)`"),
        ("ra", &["f(x) = 0; f(3) = 1"], "both cover the case `f(3)`"),
        ("ra", &["f(x + 1) = 0"], "no equation covers the case `f(0)`"),
        ("ra", &["f(x + y) = 0"], "no pattern"),
        ("ra", &["f(2 * x) = 0"], "no pattern"),
        ("ra", &["f(0) = 0; f(n) = f(n - 1)"], "`f(n + 1) = … f(n)`"),
        ("ra", &["f(0) = 0; f(n + 1) = f(1 + n)"], "fail the trace condition"),
        ("ra", &["f(0) = 0; f(n + 1) = f(n + n)"], "fail the trace condition"),
        ("ra", &["f(0) = 0; f(1) = 0; f(SSn) = f(S(n + 0) + 1)"], "fail the trace condition"),
        ("ra", &["f(x, x) = 0"], "stands twice"),
        ("ra", &["f(x) = y"], "`y` does not occur"),
        ("ra", &["f(0) = 0; f(Sx, y) = 0"], "takes 1 argument"),
        ("ra", &["f(x) = S(f(x))"], "`f(x)` calls `f(x)`"),
        ("ra", &["f(0) = S(f(0)); f(Sx) = f(x)"], "`f(0)` calls `f(0)`"),
        ("ra", &["f(0) = 0; f(Sx) = f(f(x))"], "`f(Sx)` calls `f(f(x))`"),
        ("ra", &["f(0) = 0; f(Sx) = g(x); g(x) = Sf(Sx)"], "`g(x)` calls `f(Sx)`"),
        (
            "ra",
            &["f(0, y) = 0; f(Sx, 0) = 0; f(Sx, Sy) = f(x, SSy) + f(SSx, y)"],
            "fail the trace condition",
        ),
    ] {
        let why = catalogue(system, definitions).err().unwrap_or_else(|| panic!("{definitions:?}"));
        assert!(why.contains(reason), "{definitions:?}: {why}");
    }
}

#[test]
fn close_computes_with_the_equations_and_proves_nothing_false() {
    let definitions = [
        DOUBLE,
        ACKERMANN,
        "fact(0) = 1; fact(Sn) = Sn * fact(n)",
        "even(0) = 1; even(Sx) = odd(x); odd(0) = 0; odd(Sx) = even(x);",
        "fib(0) = 0; fib(1) = 1; fib(SSn) = fib(Sn) + fib(n)",
        "luc(0) = 2; luc(1) = 1; luc(n + 2) = luc(n + 1) + luc(n)",
        "sum(0, a) = a; sum(1 + n, a) = sum(n, a + 2)",
        "swap(0, y) = y; swap(Sx, y) = S(swap(y, x))",
    ];
    for (term, value) in [
        ("double(2)", 4),
        ("ack(2, 1)", 5),
        ("fact(3)", 6),
        ("odd(3)", 1),
        ("fib(5)", 5),
        ("luc(4)", 7),
        ("sum(3, 1)", 7),
        ("swap(2, 1)", 3),
    ] {
        let proved = defined("arithmetic", &definitions, &format!("{term} = {value}"), &["close"]);
        assert_eq!(verdict(&reloaded(&proved)), Verdict::ResetProof, "{term}");
        let mut wrong = defined("arithmetic", &definitions, &format!("{term} = S{value}"), &[]);
        assert!(wrong.run_all(["close"]).is_err() && wrong.run_all(["axiom"]).is_err(), "{term}");
    }
    let mut stuck =
        defined("arithmetic", &definitions, "double(x) = 0, ack(Sx, y) = ack(x, 1)", &[]);
    assert!(
        ["axiom double", "axiom ack", "simp"].iter().all(|rule| stuck.run_all([*rule]).is_err())
    );
}

#[test]
fn an_equation_with_sums_holds_as_it_was_written() {
    let fib = ["fib(0) = 0; fib(1) = 1; fib(n + 2) = fib(n + 1) + fib(n)"];
    let session = defined("arithmetic", &fib, "fib(k + 2) = fib(k + 1) + fib(k)", &["close"]);
    assert_eq!(verdict(&reloaded(&session)), Verdict::ResetProof);
}

#[test]
fn a_cycle_follows_a_variable_inside_a_call() {
    for system in ["arithmetic", "ra"] {
        let steps = ["cases x y", "close", "simp", "cong", "link"];
        let mut session = defined(
            system,
            &["id(0, z) = 0; id(Sx, z) = S(id(x, Sz))"],
            "forall z. id(x, z) = x",
            &[],
        );
        session.run_all(["goal id(x, z) = x"].into_iter().chain(steps)).unwrap();
        session.annotate(None, &Options::default()).unwrap();
        assert_eq!(verdict(&reloaded(&session)), Verdict::ResetProof);
    }
    let dropped =
        defined("ra", &[ACKERMANN], "P(ack(x, y))", &["focus ack(x, y), x", "wk ack(x, y), x"]);
    assert!(dropped.proof().nodes().last().unwrap().board().stacks().is_empty());
}

#[test]
fn definitions_are_steps_that_undo_redo_and_save() {
    let mut session =
        defined("arithmetic", &[], "Even(2) => Even(2)", &["cut Even(2)", "ax", "ax"]);
    let (before, steps) = (last(&session), session.steps().len());
    let mut run = |line: &str| {
        session.run(0, line, &Context::default()).map(|it| it.message).map_err(|it| it.to_string())
    };
    assert_eq!(run(&format!("define {DOUBLE}")), Ok("Defined double.".into()));
    assert!(run(&format!("define {EVEN}")).unwrap().contains("changes the meaning of the theorem"));
    assert!(run("undefine double").unwrap_err().contains("would no longer be a definition"));
    run("lemma two double(1) = 2").and(run("close")).unwrap();
    assert!(run("define double(x) = x").unwrap_err().contains("of `two` would no longer apply"));
    run("theorem").unwrap();
    assert_eq!(last(&reloaded(&session)), last(&session));
    assert_eq!(last(&reloaded(&session.compacted().unwrap())), last(&session));
    let (after, all) = (last(&session), session.steps().len());
    session.seek(steps).unwrap();
    assert_eq!((last(&session), session.catalogue().definitions().len()), (before, 0));
    session.seek(all).and_then(|()| session.select(None)).unwrap();
    assert_eq!((last(&session), verdict(&session)), (after, Verdict::ResetProof));
    let text = files::session_text(&session).unwrap();
    assert!(text.contains(&format!("definitions: [\n        \"{DOUBLE}\",\n    ]")), "{text}");
}

#[test]
fn a_file_has_its_own_definitions_and_hands_them_to_whoever_uses_it() {
    let folder = tempfile::tempdir().unwrap();
    let file = format!(
        r#"(version: 2, system: "ra", definitions: ["{DOUBLE}"], goal: "double(1) = 2", steps: ["close"])"#
    );
    std::fs::write(folder.path().join("two.ron"), &file).unwrap();
    let context = Context {
        folder: folder.path().to_owned(),
        budget: Budget::default(),
        ..Context::default()
    };
    let mut without = defined("arithmetic", &[], "0 = 0", &[]);
    without.run(0, "import two.ron", &context).unwrap();
    assert_eq!(reloaded(&without).catalogue().definitions(), [DOUBLE]);
    let mut other = defined("arithmetic", &["double(x) = 0"], "double(1) = 2", &[]);
    assert!(
        other
            .run(0, "use two.ron", &context)
            .unwrap_err()
            .message()
            .contains("means something else here")
    );

    let uninterpreted = r#"(version: 2, system: "ra", goal: "P(x) => P(x)", steps: ["ax"])"#;
    std::fs::write(folder.path().join("p.ron"), uninterpreted).unwrap();
    let mut defining = defined("arithmetic", &["P(x) := x < x"], "0 = 0", &[]);
    let refusal = defining.run(0, "import p.ron", &context).unwrap_err();
    assert!(refusal.message().contains("is defined here") && defining.lemma_names().count() == 0);

    let open = |text: String| files::open(Catalogue::standard(), &Source::new("f", &text));
    let error = open(file.replace("double(0) = 0; ", "")).err().unwrap();
    assert!(
        error.to_string().starts_with("f:1:") && error.to_string().contains("`double(0)`"),
        "{error}"
    );
    let redefined = open(file.replace(r#""close""#, r#""define double(x) = 2", "close""#)).unwrap();
    assert!(redefined.warnings[0].contains("changes a definition"), "{:?}", redefined.warnings);
}

#[test]
fn a_new_goal_can_bring_its_definitions() {
    let begin = |typed: &str| Session::with_where(Catalogue::standard().into(), "ra", typed);
    let session = begin(&format!("Even(4) where {DOUBLE} where {EVEN}")).unwrap();
    assert_eq!(last(&session).0, "⇒ ∃y. 4 = double(y)");
    assert_eq!(begin("f(0) = 0 where f(x) = y").err().unwrap().offset(), Some(15));
}

#[test]
fn entries_of_a_context_are_named_and_positions_are_stored() {
    for system in ["goedel", "rgt"] {
        let named = defined(
            system,
            &[],
            "f: N -> N, x: N, y: N => N",
            &["cond y", "id x", "call f x", "pick f z y", "link"],
        );
        let counted = defined(
            system,
            &[],
            "N -> N, N, N => N",
            &["cond 3", "id 2", "call 1 2", "pick 1 4 3", "link"],
        );
        assert!(named.steps().eq(counted.steps()));
    }
    let unnamed = defined("goedel", &[], "N -> N -> N", &["intro", "cond x", "id y", "succ x"]);
    assert_eq!(eval(&unnamed, "0 7").unwrap() + eval(&unnamed, "3 7").unwrap(), 10);
    assert!(read("goedel", "x: N, x: N => N").err().unwrap().message().contains("two entries"));
}

#[test]
fn an_action_is_not_the_bound_variable_of_its_name() {
    let definitions = ["Inf(a) := nu a. <a>a", "Can := <a>tt"];
    let written = |goal| last(&defined("mu", &definitions, goal, &[])).0;
    assert_eq!(written("Inf(b) -> Inf(c)"), "(mu a1. [b]a1) | (nu a1. <c>a1)");
    assert_eq!(written("(nu a. <a>a) -> Can"), "(mu a1. [a]a1) | <a>tt");
    assert_eq!(written("[Can]Can"), "[Can]<a>tt");
}

#[test]
fn a_renamed_binder_is_not_taken_for_a_parameter() {
    let definitions = ["AllZero(x1) := forall x. x = 0"];
    let session = defined("arithmetic", &definitions, "x = 0 => AllZero(x)", &[]);
    assert_eq!(last(&session).0, "x = 0 ⇒ ∀x1. x1 = 0");
}
