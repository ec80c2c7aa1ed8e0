//! Every logic and system through the same editor, and proofs going in and out.

use std::fs;

use safra::systems::Catalogue;
use tempfile::tempdir;

use crate::support::*;

#[test]
fn every_shipped_session_is_in_the_binary() {
    let logics = fs::read_dir(repository("sessions")).unwrap().map(|entry| entry.unwrap().path());
    let mut editor = home();
    for path in
        logics.flat_map(|logic| fs::read_dir(logic).unwrap()).map(|entry| entry.unwrap().path())
    {
        let name = path.strip_prefix(repository("sessions")).unwrap();
        editor.run(&format!("example {}", name.display()).replace('\\', "/"));
        editor.shows(&format!("{} ", path.file_stem().unwrap().display())[..4]);
        assert_eq!(
            editor.nodes(),
            safra::session::files::load(Catalogue::standard(), &path).unwrap().proof().len()
        );
    }
    let editor = after("<down><down><enter><enter>");
    assert!(editor.nodes() > 1);
}

#[test]
fn a_proof_goes_to_each_system_of_its_logic_and_back() {
    for (example, systems) in [
        ("mu/first-cycle", &["mu-boolean", "frk", "brk", "js", "mu"][..]),
        ("arithmetic/zero-plus", &["ra", "arithmetic"]),
        ("goedel/add", &["rgt", "goedel"]),
    ] {
        let mut editor = after(&format!(":example {example}<enter>"));
        editor.run("compare");
        systems.iter().for_each(|system| editor.shows(&format!("{system} ")));
        editor.keys("<esc>");
        for system in systems {
            editor.run(&format!("annotate {system}"));
            editor.shows(&format!("{system} ✓ reset proof"));
            editor.shows("✓ invariant");
        }
        editor.run("strip");
        editor.shows("cyclic proof");
    }
}

#[test]
fn the_variant_reset_is_named_in_the_header() {
    let mut editor = after(FIRST_CYCLE);
    editor.run("variant on");
    editor.keys("a");
    editor.shows("mu, RS(κ) ✓ reset proof");
}

#[test]
fn a_program_is_run() {
    let mut editor = after(":example goedel/ackermann<enter>:eval 3 3<enter>");
    editor.shows("(3, 3) ↦ 61");
    editor.keys(":example goedel/loop<enter>:eval 1<enter>");
    editor.lacks("↦");
    editor.shows("trace condition");
}

#[test]
fn a_lemma_is_found_beside_the_file_and_shown_as_one_line() {
    let folder = tempdir().unwrap();
    after(":example zero-plus<enter>")
        .run(&format!("w {}", folder.path().join("lemma.ron").display()));
    let mut editor = proving("arithmetic", "0 + y = y", &[]);
    editor.run(&format!("w {}", folder.path().join("main.ron").display()));
    editor.run("use lemma.ron");
    editor.shows("▸ use lemma.ron");
    assert_eq!(editor.session().unwrap().proof().tally().open, 0);
}

#[test]
fn the_proof_or_a_part_of_it_is_exported() {
    let folder = tempdir().unwrap();
    let mut editor = proving("mu", "[]apple & []pear", &["and"]);
    let export = |editor: &mut safra::tui::Driver, part: &str, name: &str| {
        editor.run(&format!("export {part} {}", folder.path().join(name).display()));
        fs::read_to_string(folder.path().join(name)).unwrap()
    };
    for (name, start) in [
        ("a.svg", "<svg"),
        ("a.tex", "\\documentclass"),
        ("a.dot", "digraph"),
        ("a.json", "\"nodes\""),
        ("a.txt", "apple"),
    ] {
        let whole = export(&mut editor, "", name);
        assert!(whole.contains(start) && whole.contains("pear"), "{whole}");
    }
    let part = export(&mut editor, "subtree", "b.txt");
    assert!(part.contains("apple") && !part.contains("pear"), "{part}");
    assert!(!export(&mut editor, "fragment", "b.tex").contains("\n\\begin{document}"));
    assert!(export(&mut editor, "subtree", "a.txt").contains("pear"));
    editor.shows("exists already");
}

#[test]
fn a_graph_from_cyclist_opens_and_annotates() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("prover.json");
    fs::write(
        &path,
        r#"{"Node": [[7, [1]], [8, [1]]], "Edge": [[[7, 8], [[1, 1, 1]]], [[8, 7], [[1, 1, 0]]]]}"#,
    )
    .unwrap();
    let mut editor = opening(&path);
    editor.shows("n7");
    editor.shows("The graph satisfies the trace condition");
    editor.keys("a");
    editor.shows("✓ reset proof");
}
