//! A file of version 1 keeps its meaning, and one of version 2 is read as it looks.

use safra::base::Budget;
use safra::session::files::{self, Opened, Source};
use safra::systems::Catalogue;

fn open_text(text: &str) -> Opened {
    let opened = files::open(Catalogue::standard(), &Source::new("file", text)).unwrap();
    assert!(opened.stopped.is_none(), "{}", opened.stopped.unwrap());
    opened
}

fn open(version: u32, system: &str, goal: &str, steps: &str) -> Opened {
    let goal = goal.replace('\\', "\\\\");
    open_text(&format!(
        "(version: {version}, system: \"{system}\", goal: \"{goal}\", steps: [{steps}])"
    ))
}

/// Every sequent in full.
fn sequents(opened: &Opened) -> String {
    let proof = opened.session.proof();
    Vec::from_iter(proof.nodes().map(|node| proof.system().logic().write(node.sequent()).unwrap()))
        .join("; ")
}

#[test]
fn what_version_2_would_read_otherwise_warns_and_is_saved_with_its_meaning() {
    for (system, goal, steps, meaning) in [
        ("mu", "<>true | []false", "", r#"<>"true" | []"false""#),
        ("mu", "p̄ ∨ p", r#""or""#, r#""p̄" | p; "p̄", p"#),
        ("js", "νXμY.(□X ∨ ◇Y)", "", r#"nu "XμY". []X | <>Y"#),
        ("mu", "p", r#""goal TT | p", "or 1""#, r#""TT" | p; "TT", p"#),
        ("mu", "p", r#"(edits: [Restart(system: "frk", goal: "not")])"#, r#""not""#),
        ("arithmetic", "∀xP(x) ⊢ P(0)", "", "∀xP. x ⇒ P(0)"),
        ("arithmetic", "forall x in N. p", "", "⇒ ∀x ∀in ∀N. p"),
        ("arithmetic", "forall x p, q", "", "⇒ ∀x. p, q"),
        ("arithmetic", "∀ā p, q", "", r#"⇒ ∀"ā". p, q"#),
        ("arithmetic", "forall n : nat, q", "", "⇒ ∀n. nat, q"),
        ("arithmetic", "exists y. P(y)", r#""exR 1x""#, "⇒ ∃y. P(y); ⇒ P(x)"),
        ("arithmetic", "exists y. P(y)", r#""0: exR 1 x̄ # exR x̄""#, r#"⇒ ∃y. P(y); ⇒ P("x̄")"#),
        ("ra", "p", r#"(edits: ["0: cut p̄", "0: note true p̄"])"#, r#"⇒ p; "p̄" ⇒ p; ⇒ p, "p̄""#),
        ("arithmetic", "p", r#""let A = 0 = 0", "cut $A""#, "⇒ p; A ⇒ p; ⇒ A, p"),
    ] {
        let old = open(1, system, goal, steps);
        assert_eq!(sequents(&old), meaning, "{goal}");
        assert!(old.warnings[0].contains("version 1"), "{goal}: {:?}", old.warnings);
        let saved = files::session_text(&old.session).unwrap();
        assert!(saved.contains("version: 3"), "{saved}");
        assert_eq!(sequents(&open_text(&saved)), meaning, "{saved}");
    }
}

#[test]
fn what_both_versions_read_alike_has_no_warning() {
    for (system, goal, steps) in [
        ("mu", "νX. □X ∨ tt", r#""nu", "or 1", "note true or false""#),
        ("mu", "not p or true", r#""or""#),
        ("arithmetic", "∀x ∃y. 2x = y", r#""allR", "exR 1 2x", "eqR""#),
        ("arithmetic", "p", r#""let A = Sx = 0", "cut $p$", "cut (Sx = 0)""#),
    ] {
        let [old, new] = [1, 2].map(|version| open(version, system, goal, steps));
        assert_eq!((sequents(&old), old.warnings), (sequents(&new), Vec::new()));
    }
}

#[test]
fn a_step_written_by_hand_uses_the_names() {
    for step in [r#""cut $A""#, r#"(edits: ["0: cut $A"])"#, r#""let B := $A", "0: cut $B""#] {
        let opened = open(2, "arithmetic", "p", &format!(r#""let A = 0 = 0", {step}"#));
        assert_eq!(sequents(&opened), "⇒ p; 0 = 0 ⇒ p; ⇒ p, 0 = 0");
    }
    let misspelt =
        Source::new("file", r#"(version: 2, system: "ra", goal: "p", steps: ["cut $A"])"#);
    let error = files::open(Catalogue::standard(), &misspelt).unwrap().stopped.unwrap();
    assert!(error.to_string().contains("nothing is named `A`"), "{error}");
}

#[test]
fn a_proof_of_another_goal_than_the_first_gets_a_warning() {
    let opened = open(2, "arithmetic", "0 = 1", r#""goal 0 = 0", "eqR""#);
    assert!(opened.session.proof().verdict(&Budget::default()).unwrap().is_proof());
    assert!(
        opened.warnings[0].contains("`⇒ 0 = 1`, but a step changes it"),
        "{:?}",
        opened.warnings
    );
    assert!(open(2, "arithmetic", "0 = 1", r#""goal p", "goal |- 0 = S0""#).warnings.is_empty());
}

#[test]
fn so_does_a_lemma_that_a_step_states_anew() {
    let warnings = |steps: &str| {
        let lemma = format!(r#"(name: "a", goal: "0 = 1", steps: [{steps}])"#);
        let text = format!(r#"(version: 2, system: "ra", lemmas: [{lemma}], goal: "0 = 0")"#);
        files::open(Catalogue::standard(), &Source::new("file", &text)).unwrap().warnings
    };
    assert!(warnings(r#""goal 0 = 0", "eqR""#)[0].contains("lemma `a` as `⇒ 0 = 1`, but a step"));
    assert!(warnings(r#""goal p", "goal 0 = S0""#).is_empty());
}

#[test]
fn a_number_after_wk_is_a_term_where_it_can_be_no_position() {
    let dropped = open(2, "ra", "P(2)", r#""focus 2", "wk 2""#);
    assert!(
        sequents(&dropped).ends_with("⇒ P(2)")
            && dropped.session.proof().node(2).unwrap().board().stacks().is_empty()
    );
    assert!(open(2, "ra", "P(1), q", r#""focus 1", "wk 1""#).warnings[0].contains("`wk ; 1`"));
    let term = open(2, "ra", "P(1), q", r#""focus 1", "wk ; 1""#);
    assert!(sequents(&term).ends_with("⇒ P(1), q") && term.warnings.is_empty());
}
