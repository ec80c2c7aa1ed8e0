//! Refutations on the command line and in the editor, and `safra differ`.

use assert_cmd::cargo::cargo_bin_cmd;
use safra::tui::Driver;
use serde_json::{Value, json};

use crate::support::*;

/// The exit code and standard output, in a folder in which `own.ron` holds `file`.
fn safra(file: &str, args: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("own.ron"), file).unwrap();
    let done = cargo_bin_cmd!("safra").current_dir(folder.path()).args(args).output().unwrap();
    (done.status.code().unwrap(), String::from_utf8(done.stdout).unwrap())
}

fn reported(file: &str, args: &[&str]) -> (i32, Value) {
    let (code, said) = safra(file, &[args, &["--json"]].concat());
    (code, serde_json::from_str(&said).unwrap())
}

#[test]
fn prove_gives_the_counterexample_and_the_refutation() {
    for (system, goal, field, expected) in [
        ("ltl", "F p", "model", json!({"states": [{"true": [], "next": [0]}]})),
        (
            "gl",
            "[]!p",
            "model",
            json!({"states": [{"true": [], "next": [1]}, {"true": ["p"], "next": []}]}),
        ),
        (
            "pdl",
            "<a*>[a]p",
            "model",
            json!({"states": [{"true": [], "next": [], "by": {"a": [0]}}]}),
        ),
        ("kleene", "a . b* <= a", "word", json!(["a", "b"])),
    ] {
        let (code, report) = reported("", &["prove", goal, "--system", system]);
        assert_eq!(
            (code, &report["verdict"], &report[field]),
            (1, &json!("unprovable"), &expected)
        );
        assert_eq!(report["refutation"]["whole"], true);
    }
    let (_, own) = reported(branching(), &["prove", "EF p", "--calculus", "own.ron"]);
    assert!(
        own["refutation"]["positions"][0]["choices"] == json!([]) && own.get("model").is_none()
    );

    let prove = |more: &[&str]| safra("", &[&["prove", "F p", "--system", "ltl"], more].concat()).1;
    let said = prove(&[]);
    assert!(
        said.contains("state 0: nothing holds; sees 0") && said.contains("X leads back to 0"),
        "{said}"
    );
    assert!(prove(&["--dot"]).starts_with("digraph model"));
    assert!(prove(&["--dot", "--refutation"]).contains("p0 -> p0 [label=\"X\", style=dashed]"));
}

#[test]
fn differ_finds_a_wrong_trace_and_a_missing_rule() {
    let careless =
        changed(LTL, r#"["Γ, A, X F A"],"#, r#"["Γ, A, X F A"], progress: ["F A to X F A"],"#);
    let (code, report) = reported(&careless, &["differ", "ltl", "own.ron"]);
    assert_eq!(
        (code, &report["goal"], &report["proved_by"]),
        (1, &json!("F p"), &json!("own.ron"))
    );
    assert_eq!(report["proof"][0]["rule"], "F");
    assert_eq!(report["model"]["states"][0]["next"], json!([0]));

    let without_top = changed(GL, r#"(name: "⊤", word: "tt", conclusion: "Γ, tt"),"#, "");
    let (code, said) = safra(&without_top, &["differ", "own.ron", "gl"]);
    assert!(
        code == 1 && said.starts_with("They differ on tt\n") && said.contains("gl proves it"),
        "{said}"
    );

    let kleene = include_str!("../../calculi/kleene.ron");
    let one_sided = changed(kleene, "Γ <= e . g, f . g, Δ", "Γ <= e . g, Δ");
    let (code, report) = reported(&one_sided, &["differ", "kleene", "own.ron", "--timeout", "600"]);
    assert_eq!(
        (code, &report["size"], &report["proved_by"]),
        (1, &json!(4), &json!("kleene")),
        "{report}"
    );
}

#[test]
fn differ_says_how_far_two_calculi_agree() {
    let atomic = changed(PDL, "Γ, A, !A", "Γ, p, !p");
    let (code, report) =
        reported(&atomic, &["differ", "pdl", "own.ron", "--max-size", "4", "--timeout", "600"]);
    assert_eq!((code, &report["verdict"], &report["size"]), (0, &json!("agree"), &json!(4)));
    assert!(report["goals"].as_u64().unwrap() > 100, "{report}");
    assert_eq!(safra("", &["differ", "gl", "gl", "--timeout", "0"]).0, 3);
    for other in ["kleene", "mu", "missing.ron", "nothing"] {
        assert_eq!(safra("", &["differ", "gl", other]).0, 2, "{other}");
    }
}

#[test]
fn the_editor_shows_the_refutation_and_lets_one_play_against_it() {
    let editing =
        |system, goal| Driver::editing(Chosen::shipped(system).session(goal, &[]).unwrap());
    let mut editor = editing("ltl", "F p").unwrap();
    let mut shows = |keys: &str, expected: &str| {
        editor.keys(keys);
        assert!(editor.screen().contains(expected), "{keys}\n{}", editor.screen());
    };
    shows("m", "X leads back to 0: a loop with no good trace");
    shows("p1", "p, X F p");
    shows("<enter>", "this is 0 again, and the loop has no good trace");
    shows("u:cut q<enter>", "Refuter takes premise 1 of 2");
    shows("m", "state 0: nothing holds; sees 0");
    shows("<esc>", "✗ unprovable");
    assert_eq!(editor.session().unwrap().proof().len(), 1);

    let mut editor = editing("mu", "p & []p").unwrap();
    editor.keys("mp1");
    assert!(editor.screen().contains("you are stuck"), "{}", editor.screen());
}
