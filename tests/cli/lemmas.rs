//! Sessions with lemmas on the command line.

use serde_json::json;

use crate::certificates::certificate;
use crate::support::Folder;

const ALWAYS: &str = r#"["nu", "mod", "link"]"#;

/// The theorem cites `top`, which cites `base`. Nothing cites `spare`.
fn session(goal: &str, steps: &str) -> String {
    format!(
        r#"(version: 2, system: "mu", lemmas: [
            (name: "spare", goal: "ff"),
            (name: "base<&>_%", goal: "{goal}", steps: {steps}),
            (name: "top", goal: "[]({goal})", steps: ["mod", "use base<&>_%"]),
        ], goal: "p | []({goal})", steps: ["or", "use top"])"#
    )
}

#[test]
fn the_report_names_the_lemma_that_the_verdict_is_due_to() {
    let folder = Folder::new();
    for (goal, steps, verdict, exit) in [
        ("nu X. []X", "[]", "unfinished", 1),
        ("mu X. []X", r#"["mu", "mod", "link"]"#, "not-a-proof", 1),
        ("nu X. []X", r#"["use top"]"#, "error", 2),
    ] {
        let session = session(goal, steps);
        let report = folder.pipe(&session, "check --json -").exits(exit).json();
        assert_eq!((&report["verdict"], &report["lemma"]), (&json!(verdict), &json!("base<&>_%")));
        assert!(report["message"].as_str().unwrap().contains("`base<&>_%`"), "{report}");
        assert_eq!(report["lasso"].is_null(), verdict != "not-a-proof");
        folder.pipe(&session, "annotate - -o -").exits(exit).remarks("`base<&>_%`");
    }
    let plain = session("nu X. []X", ALWAYS);
    folder.pipe(&plain, "check --reset -").exits(1).prints("in the lemma `base<&>_%`: cycle 0 → 2");
    let report = folder.pipe(&plain, "check --json -").exits(0).json();
    assert!(report["lemma"].is_null());
    let spare =
        json!({"name": "spare", "needed": false, "nodes": 1, "open": 1, "cycles": 0, "faulty": 0});
    assert_eq!(report["lemmas"][0], spare);
}

#[test]
fn the_certificate_has_each_lemma_once() {
    let (folder, plain) = (Folder::new(), session("nu X. []X", ALWAYS));
    assert_eq!(certificate(&folder, &plain).check(), Ok(false));
    for system in ["mu", "mu-boolean", "frk", "brk", "js"] {
        let annotated =
            folder.pipe(&plain, &format!("annotate - --system {system} -o -")).exits(0).out;
        assert_eq!(certificate(&folder, &annotated).check(), Ok(true), "{system}");
        let stripped = folder.pipe(&annotated, "strip - -o -").exits(0).out;
        assert_eq!(certificate(&folder, &stripped).check(), Ok(false), "{system}");
    }
    let whole = folder.pipe(&plain, "export - --to json").exits(0).json();
    let (leaf, top) = (&whole["nodes"][2], &whole["lemmas"][2]);
    assert_eq!((&leaf["rule"], &leaf["lemma"]), (&json!("Lemma"), &top["name"]));
    assert_eq!(leaf["sequent"], top["nodes"][0]["sequent"]);
}

#[test]
fn every_figure_draws_the_lemmas_and_none_calls_an_unfinished_proof_a_proof() {
    let (folder, open) = (Folder::new(), session("nu X. []X", "[]"));
    for format in ["text", "dot", "svg", "latex", "ebproof", "latex --fragment"] {
        let figure = folder.pipe(&open, &format!("export - --to {format}")).exits(0).out;
        assert!(!figure.contains("spare"), "{format} has a lemma that nothing cites");
        for wanted in ["Lemma base", "Lemma top.", "Theorem."] {
            assert!(figure.contains(wanted), "{format} lacks `{wanted}`:\n{figure}");
        }
        assert!(!figure.contains("Reset proof"), "{format}:\n{figure}");
        assert!(format == "text" || !figure.contains("<&>"), "{format}:\n{figure}");
    }
    folder.pipe(&open, "export - --to text").prints("rests on the unfinished lemma base");
    folder.pipe(&open, "export - --to beamer").exits(0).prints("Lemma top. Step");
    for how in ["--print", "--transcript"] {
        folder
            .pipe(&open, &format!("replay - {how}"))
            .exits(0)
            .prints("the lemma top")
            .prints("Theorem. Plain preproof");
    }
}
