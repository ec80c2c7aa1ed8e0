//! How goals are read, and what rules do to sets of formulas and to their traces.

use safra::proof::Verdict;
use safra::session::files::{self, Source};
use safra::systems::Catalogue;

use crate::support::*;

/// The traces to the first premise of `rule`, by the names of the rows.
fn traces(system: &Chosen, goal: &str, rule: &str) -> Vec<String> {
    let session = system.session(goal, &[]).unwrap();
    let logic = session.proof().system().logic();
    let (premise, map) = &logic.apply(&logic.goal(), rule).unwrap().premises[0];
    let (below, above) = (logic.values(&logic.goal()), logic.values(premise));
    let name = |it: &safra::trace::Trace| {
        format!("{} {} {}", below[it.from as usize].name, it.element.0, above[it.to as usize].name)
    };
    map.traces().iter().map(name).collect()
}

#[test]
fn goals_are_read_with_the_usual_precedences_and_read_back() {
    for (system, typed, bracketed) in [
        ("ltl", "GFp & q U r -> !X p | q", "((G (F p)) & (q U r)) -> ((!(X p)) | q)"),
        ("ltl", "□◇p ∧ \\neg q", "(G (F p)) & (!q)"),
        ("gl", "[]p -> <>q -> p & q", "([]p) -> ((<>q) -> (p & q))"),
        ("pdl", "[a;b* + !p?;c]q | <(p&q)?*>r", "([(a;(b*)) + (((!p)?);c)]q) | (<((p&q)?)*>r)"),
        ("kleene", "a + b·c* ≤ (a + b)*.1", "(a + (b . (c*))) <= ((a + b)*)"),
        ("kleene", "(a b)^* a(b + ε) <= a(b a)* ∪ ∅", "((a.b)*) . a . (b + 1) <= a . ((b.a)*) + 0"),
        ("ltl", "(p̄ | \\overline{p & q} => ○p) <- q", "q -> ((!p | !(p & q)) -> X p)"),
        ("ltl", "p, G q |- p \\mathcal{U} q", "!p, !G q, p U q"),
        ("pdl", "\\langle a^{*} ∪ b\\rangle p", "<(a*) + b>p"),
    ] {
        let system = Chosen::shipped(system);
        let session = system.session(typed, &[]).unwrap();
        let logic = session.proof().system().logic();
        let (drawn, written) = (system.goals(typed, &[]), logic.write(&logic.goal()).unwrap());
        for same in [bracketed, &written, &drawn[0]] {
            assert_eq!(system.goals(same, &[]), drawn, "{same}");
        }
    }
    let refusal =
        |system, goal| Chosen::shipped(system).session(goal, &[]).err().unwrap().to_string();
    assert!(refusal("pdl", "[p & q]r").contains("makes a formula, but a program is needed"));
    assert!(refusal("kleene", "2 <= a").contains("no constant"));
    assert!(refusal("kleene", "a² <= a*").contains("`²` has no meaning"));
}

#[test]
fn a_name_that_looks_like_several_gets_a_warning() {
    for (system, goal, words) in [
        ("ltl", "pUq", "blanks around `U`"),
        ("ltl", "G(req -> Fack)", "blanks around `F`"),
        ("ltl", "GP", "blanks around `G`"),
        ("ltl", "Gtrue", "not as `G true`"),
        ("kleene", "(ab)* <= ba", "not as `a b`"),
    ] {
        let session = Chosen::shipped(system).session(goal, &[]).unwrap();
        assert!(session.proof().system().logic().warnings()[0].contains(words), "{goal}");
    }
}

#[test]
fn a_deep_formula_overflows_no_stack() {
    let goal = format!("!{}p", "X ".repeat(50_000));
    assert!(Chosen::shipped("ltl").goals(&goal, &["next", "next"])[0].starts_with("X X"));
}

#[test]
fn coinciding_formulas_merge_their_traces_and_a_principal_formula_may_stay() {
    let ltl = Chosen::shipped("ltl");
    assert_eq!(traces(&ltl, "p, G p", "g"), ["1:p 0 1:p", "2:G p 0 1:p"]);
    assert_eq!(ltl.goals("G p", &["g keep"]), ["p, G p", "G p, X G p"]);
    assert_eq!(traces(&ltl, "G p", "g keep"), ["1:G p 0 1:p", "1:G p 0 2:G p"]);
    assert_eq!(traces(&ltl, "q", "cut F p"), ["1:q 0 1:q"]);
    let failing = changed(
        LTL,
        r#"premises: ["Γ, A, X F A"]"#,
        r#"premises: ["Γ, A, X F A"], traces: [("F A", "2", "X F A"), ("F A", "none", "A")]"#,
    );
    let failing = Chosen::file(&changed(&failing, "rules:", "algebra: Failure, rules:"));
    assert_eq!(traces(&failing, "F p", "f"), ["1:F p 2 2:X F p"]);
}

#[test]
fn contexts_take_the_formulas_of_their_form() {
    let (gl, pdl, kleene) =
        (Chosen::shipped("gl"), Chosen::shipped("pdl"), Chosen::shipped("kleene"));
    assert_eq!(gl.goals("r, <>p, []q", &["box"]), ["p, q, ◇p"]);
    assert_eq!(pdl.goals("<a>p, <b>q, [a]r, <a*>s", &["mod"]), ["p, r"]);
    assert_eq!(kleene.goals("a.b <= a, a.c, b.d", &["read"]), ["b ≤ c, 1"]);
    let refusal = gl.session("[]p, []q", &["box"]).err().unwrap().to_string();
    assert!(refusal.contains("`box 1` and `box 2`"), "{refusal}");

    let exact = Chosen::file(&changed(GL, "Δ, <>Γ, []A", "<>Γ, []A"));
    let session = exact.session("r, <>p, []q", &["box"]).unwrap();
    assert_eq!(session.proof().root().derivation().map(|it| &*it.rule), Some("wk 1"));
    let logic = session.proof().system().logic();
    assert!(logic.apply(&logic.goal(), "box").unwrap_err().message().contains("no place for r"));
    assert!(exact.is_provable("[]([]p -> p) -> []p | r"));
}

#[test]
fn a_session_carries_its_calculus_with_its_definitions_and_lemmas() {
    let file = r#"(version: 2, system: "file:branching", calculus: CALCULUS,
        definitions: ["Safe(f) := AG(f & f)"],
        lemmas: [(name: "now", goal: "EF !p, p", steps: ["ef", "ax"])],
        goal: "AG p -> Safe(p)",
        steps: ["or", "ag", "and", "use now", "use now", "ef", "mod", "link"])"#;
    let open = |text: &str| {
        files::open(Catalogue::standard(), &Source::new("own.ron", text)).and_then(|it| it.whole())
    };
    let mut session =
        open(&file.replace("CALCULUS", branching())).unwrap_or_else(|why| panic!("{why}"));
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    session.run_all(["annotate"]).unwrap();
    let saved = files::session_text(&session).unwrap();
    let again = open(&saved).unwrap_or_else(|why| panic!("{why}\n{saved}"));
    assert_eq!(
        (verdict(&again), files::session_text(&again).unwrap()),
        (Verdict::ResetProof, saved.clone())
    );

    let posing =
        open(&saved.replace("system: \"file:branching\"", "system: \"ltl\"")).err().unwrap();
    assert!(posing.to_string().contains("file:branching"), "{posing}");
}

#[test]
fn a_lemma_is_cited_only_by_its_own_formula_however_the_two_print() {
    let file = |goal: &str, step: &str| {
        format!(
            r#"(version: 2, system: "file:c", goal: "{goal}", steps: ["{step}"],
            calculus: (name: "c", example: "p", sorts: [(name: "formula", letters: "A B", atoms: "p")],
                operators: [(form: "+A"), (form: "++A")],
                rules: [(name: "Ax", conclusion: "Γ, ++A"),
                        (name: "plus", conclusion: "Γ, +A", premises: ["Γ, A"], progress: ["+A to A"])]),
            lemmas: [(name: "l", goal: "++p", steps: ["ax"])])"#
        )
    };
    let open = |text: String| {
        files::open(Catalogue::standard(), &Source::new("own.ron", &text)).and_then(|it| it.whole())
    };
    for step in ["0: use l", "use l"] {
        assert!(verdict(&open(file("++p", step)).unwrap()).is_proof());
        assert!(open(file("+ +p", step)).is_err());
    }
}
