//! `safra hint`.

use crate::support::{Folder, project, session};

/// Appends each hint's step to the file that `text` writes for a list of steps, until there is none.
fn follow(folder: &Folder, text: impl Fn(&[String]) -> String) -> Vec<String> {
    let mut steps = Vec::new();
    while steps.len() < 200 {
        folder.write("work.ron", text(&steps));
        let hint = folder.run("hint work.ron --json").exits(0).json();
        assert!(hint["node"].is_u64() && hint["why"].is_string(), "{hint}");
        let Some(step) = hint["step"].as_str() else { break };
        steps.push(step.to_owned());
    }
    assert_eq!(folder.run("check work.ron --json").exits(0).json()["verdict"], "reset-proof");
    steps
}

#[test]
fn steps_can_be_appended_as_they_are() {
    let folder = Folder::new();
    let graph = std::fs::read_to_string(project("tests/data/graphs/lexicographic-2.ron")).unwrap();
    follow(&folder, |steps| {
        format!(r#"(version: 2, system: "graph", graph: {graph}, steps: {steps:?})"#)
    });
    let steps = follow(&folder, |steps| {
        session("mu", "nu X. []X", &format!("nu; mod; link 0; {}", steps.join(";")))
    });
    assert_eq!(steps, ["0: pop", "3: prune", "3: nu 1", "4: reset a", "5: link 2"]);
}

#[test]
fn hints_go_on_into_the_lemmas_that_a_finished_proof_rests_on() {
    let lemma = r#"(name: "box", goal: "nu X. []X", steps: [])"#;
    let steps = follow(&Folder::new(), |steps| {
        let steps = [&["use box".to_owned()], steps].concat();
        format!(
            r#"(version: 2, system: "mu", lemmas: [{lemma}], goal: "nu X. []X", steps: {steps:?})"#
        )
    });
    assert_eq!(steps[0], "in box: 0: pop");
}

#[test]
fn the_exit_code_says_whether_anything_can_help() {
    let folder = Folder::new();
    assert_eq!(folder.run("hint ackermann.ron --json").exits(0).json()["step"], "0: pop");
    folder.run("hint plain.ron --node 1").exits(0).prints("0: pop\n");
    folder.run("hint plain.ron --node 9").exits(2).remarks("there is no node 9");
    for file in ["wrong.ron", "open.ron", "each-loop-fine-mix-not.ron"] {
        assert!(folder.run(&format!("hint {file} --json")).exits(1).json()["step"].is_null());
    }
    let limited = folder.run("hint ackermann.ron --json --timeout 0").exits(3).json();
    assert!(limited["why"].as_str().unwrap().contains("--timeout"));
}

#[test]
fn a_proof_with_no_translation_is_no_matter_of_limits() {
    let folder = Folder::new();
    folder.write(
        "alpha.ron",
        session("mu", "nu X. []X, nu Y. []Y", "nu 1; nu 2; mod 2; alpha 1; link"),
    );
    let run = folder
        .run("annotate alpha.ron --system js -o out.ron")
        .exits(1)
        .remarks("no translation to `js`");
    assert!(!run.err.contains("--max-nodes"));
}
