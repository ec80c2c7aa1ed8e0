//! A replay as a lecture: beats, the told order, notes that change in place, and the panes.

use std::path::{Path, PathBuf};

use safra::export::{self, Figure, Format};
use safra::session::{Session, files};
use safra::systems::Catalogue;
use safra::tui::{Driver, Start};

use crate::support::*;

fn shipped(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("sessions/{name}.ron"))
}

fn load(path: &Path) -> Session {
    files::load(Catalogue::standard(), path).unwrap()
}

fn replaying(path: &Path) -> Driver {
    let mut editor = Driver::new(Catalogue::standard(), Start::Replay(path.to_owned())).unwrap();
    editor.resize(200, 40);
    editor
}

fn editing(session: Session, keys: &str) -> Driver {
    let mut editor = Driver::editing(session).unwrap();
    editor.resize(200, 40);
    editor.keys(keys);
    editor
}

/// Presses keys, after which the screen has `text`.
#[track_caller]
fn expect(editor: &mut Driver, keys: &str, text: &str) {
    editor.keys(keys);
    assert!(editor.screen().contains(text), "{text}\n{}", editor.screen());
}

/// The screens from here to the last beat of the last step.
fn screens(editor: &mut Driver) -> Vec<String> {
    let mut next = || {
        editor.keys("<right>");
        Some(editor.screen()).filter(|screen| !screen.contains("this is the last step"))
    };
    std::iter::from_fn(&mut next).collect()
}

fn notes(session: &Session) -> Vec<(usize, &str)> {
    session.proof().nodes().filter_map(|node| Some((node.number(), node.note()?))).collect()
}

fn text(session: &Session) -> String {
    files::session_text(session).unwrap()
}

#[test]
fn annotation_has_a_beat_for_each_pop_reset_unfolding_and_cycle() {
    let mut editor = replaying(&shipped("graph/lexicographic"));
    editor.keys(":3<enter>");
    let beats = screens(&mut editor);
    let count = |words: &str| beats.iter().filter(|screen| screen.contains(words)).count();
    // Three nodes have become thirteen: five of its six rules are applied where a bud was.
    let kinds = ["Pop starts to follow", "Reset clears", "the cycle is unfolded", "closes a cycle"];
    assert_eq!(kinds.map(count), [3, 7, 5, 7]);
    assert_eq!((beats.len(), count("Step 4 of 4, beat")), (22, 22));
    expect(&mut editor, "<left>", "beat 21/22");
    expect(&mut editor, "[", "Step 3 of 4");
    expect(&mut editor, "<right><right>]", "✓ reset proof");
    expect(&mut editor, "[]", "beat 22/22");
}

#[test]
fn the_prover_and_a_link_with_bookkeeping_have_beats() {
    let mut editor = editing(on_goal("mu", "nu X. []X & []X", "prove"), "R");
    let beats = screens(&mut editor).concat();
    for words in ["The rule ∧ splits", "Reset clears", "is its invariant", "The prover finds"] {
        assert!(beats.contains(words), "{words}\n{beats}");
    }
    let mut editor = editing(boolean(DESCENT, "pop; step; step; link 2"), "R:3<enter>");
    expect(&mut editor, "<right>", "ab becomes a on (n, 0)");
    expect(&mut editor, "<right>", "Node 4 repeats node 2");
}

#[test]
fn telling_in_order_builds_the_finished_proof_with_its_notes() {
    let names = "mu/alternation mu/fairness mu/js-names graph/refuted-mix arithmetic/root-two \
        arithmetic/ackermann goedel/power goedel/add-rgt kleene/sliding";
    let mut rng = fastrand::Rng::with_seed(24);
    let random = (0..12).map(|_| {
        let mut session = random_preproof(&mut rng);
        _ = session.run_all(["annotate"]);
        session
    });
    let shipped = names.split_whitespace().map(|name| load(&shipped(name)));
    for session in shipped.chain(random).chain(reset_proofs()) {
        let edits = session.proof().root().edits();
        let editor = editing(session, "RtGe");
        assert_eq!(editor.context(), "proof");
        assert_eq!(editor.session().unwrap().proof().root().edits(), edits);
    }
}

#[test]
fn the_told_order_has_no_dead_end_and_enters_a_lemma_on_request() {
    let session = on_goal("mu", "nu X. []X", "nu keep; 0: prune; nu; mod; link 0");
    let mut editor = editing(session.clone(), "R");
    expect(&mut editor, ":2<enter>", "is given up");
    expect(&mut editor, "t", "In order, 0 of 3");
    expect(&mut editor, "t", "Step 2 of 5");
    let mut figure = Figure::new(Format::Beamer);
    figure.in_order = true;
    let mut deck = Vec::new();
    export::write_session(&session, &figure, &mut deck).unwrap();
    assert_eq!(String::from_utf8(deck).unwrap().matches("\\begin{frame}").count(), 4);

    let mut editor = replaying(&shipped("arithmetic/root-two"));
    expect(&mut editor, "t<right><right>", "The lemma halve adds ∃k. x = 2 · k");
    expect(&mut editor, "L", "The lemma halve states");
    expect(&mut editor, "<right>", "in lemma halve");
    expect(&mut editor, "<esc>", "The lemma halve adds");
    assert!(screens(&mut editor).iter().all(|screen| !screen.contains("in lemma")));
}

#[test]
fn the_editor_exports_a_deck_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("talk.tex");
    let session = on_goal("mu", "nu X. []X", "nu keep; 0: prune; nu; mod; link 0");
    editing(session, &format!(":export beamer in-order {}<enter>", path.display()));
    assert!(std::fs::read_to_string(path).unwrap().contains("The proof, 3 of 3"));
}

#[test]
fn a_note_is_corrected_at_its_step_and_in_the_copies_that_annotation_made() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("talk.ron");
    std::fs::copy(shipped("graph/lexicographic"), &path).unwrap();
    let (old, mut editor) = (load(&path), replaying(&path));
    expect(&mut editor, ":2<enter>E", ":note A path that takes this call");
    expect(&mut editor, "<esc>:note Here m falls.<enter>", "¶ Here m falls.");
    expect(&mut editor, "", "Step 2 of 4");
    expect(&mut editor, "q", "has unsaved changes");
    editor.keys("s");
    let new = load(&path);
    assert!(!text(&new).contains("A path that takes"));
    assert_eq!((new.steps().len(), notes(&new)[2]), (old.steps().len(), (3, "Here m falls.")));
    assert_eq!(notes(&new).len(), notes(&old).len());
}

#[test]
fn a_note_is_added_and_removed_where_it_is_shown() {
    let mut editor = editing(boolean(LEXICOGRAPHIC, "step; link 0; link 0; annotate"), "R");
    let bare = text(editor.session().unwrap());
    expect(&mut editor, ":3<enter>:note Here n falls.<enter>", "Step 3 of 4");
    expect(&mut editor, "g:3<enter>", "¶ Here n falls.");
    assert_eq!(notes(editor.session().unwrap()), [(11, "Here n falls.")]);
    editor.keys(":note<enter>");
    assert_eq!(text(editor.session().unwrap()), bare);
    expect(&mut editor, ":note<enter>", "there is no note here");

    // In the told order, the note goes to the step that first gave the node its rule.
    expect(&mut editor, "t:2<enter>:note The first call.<enter>", "¶ The first call.");
    assert_eq!(notes(editor.session().unwrap()), [(1, "The first call.")]);
    expect(&mut editor, "t:1<enter>", "¶ The first call.");
    expect(&mut editor, "", "Step 1 of 4");
}

#[test]
fn the_editor_corrects_one_of_two_equal_notes_and_can_undo_that() {
    let steps = "0: note Unfold.; nu; mod; 2: note Unfold.; nu; mod; link 0; annotate";
    let session = on_goal("mu", "nu X. []X", steps);
    let (before, count) = (text(&session), session.steps().len());
    let noted: Vec<usize> = notes(&session).iter().map(|&(node, _)| node).collect();
    let mut editor = editing(session, &format!(":{}<enter>:note Again.<enter>", noted[1]));
    let after = editor.session().unwrap().clone();
    assert_eq!(notes(&after), [(noted[0], "Unfold."), (noted[1], "Again.")]);
    assert_eq!(after.steps().len(), count);
    assert_eq!(["Unfold.", "Again."].map(|note| text(&after).matches(note).count()), [2, 2]);
    editor.keys("u");
    assert_eq!(text(editor.session().unwrap()), before);
    editor.keys("U");
    assert_eq!(text(editor.session().unwrap()), text(&after));
}

#[test]
fn replay_and_walk_lay_the_panes_out_as_the_editor_does_and_keep_the_choice() {
    let row = |editor: &Driver, title: &str| {
        editor.screen().lines().position(|line| line.contains(title))
    };
    let mut editor = Driver::editing(load(&shipped("mu/alternation"))).unwrap();
    for keys in ["", "RG", "w"] {
        editor.keys(keys);
        assert!(row(&editor, "Board at") > row(&editor, "╭ Proof"), "{}", editor.screen());
    }
    editor.keys("|");
    for keys in ["", "<esc>", "<esc>"] {
        editor.keys(keys);
        assert_eq!(row(&editor, "Board at"), None, "{}", editor.screen());
    }
    expect(&mut editor, "|vRG", "▼");
    assert_eq!(row(&editor, "Board at"), row(&editor, "╭ Proof"));
}
