//! What is exported is what is on the screen.

use std::fs;

use safra::tui::Driver;
use tempfile::tempdir;

use crate::support::*;

/// The text of the file that `:export OPTIONS NAME` writes, which must be the only one.
fn export(editor: &mut Driver, options: &str, name: &str) -> String {
    let folder = tempdir().unwrap();
    editor.run(&format!("export {options} {}", folder.path().join(name).display()));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_figure_has_the_users_names_and_says_what_they_mean() {
    let mut editor =
        proving("mu", "(apple | pear) & [](apple | pear)", &["let A = apple | pear", "and"]);
    for name in ["a.svg", "a.tex", "a.txt", "a.dot"] {
        assert_eq!(export(&mut editor, "", name).matches("apple").count(), 1, "{name}");
    }
    let text = export(&mut editor, "", "a.txt");
    assert!(text.contains("A ∧ □A") && text.contains("A := apple ∨ pear"), "{text}");
    assert!(!export(&mut editor, "", "a.json").contains('A'));

    let mut editor = proving("mu", "p & (q | r)", &["let p = q | r"]);
    assert!(export(&mut editor, "", "a.txt").contains("p ∧ $p"));
}

#[test]
fn a_figure_is_folded_as_the_screen_is() {
    let mut editor = proving("mu", "nu X. p | []X", &["decompose", "mod", "link 0"]);
    let has = |editor: &mut Driver, options: &str, text: &str| {
        export(editor, options, "a.svg").contains(text)
    };
    assert!(has(&mut editor, "", ">ν, ∨<") && !has(&mut editor, "unfold", ">ν, ∨<"));
    editor.keys("gz");
    assert!(!has(&mut editor, "", ">ν, ∨<") && has(&mut editor, "fold", ">ν, ∨<"));
    editor.keys("jz");
    assert!(has(&mut editor, "", "3 more nodes") && !has(&mut editor, "", "bud of"));
    assert!(has(&mut editor, "--unfold --width 60", "bud of"));
}

#[test]
fn a_word_that_is_nearly_an_option_is_not_taken_for_a_name() {
    let mut editor = after(FIRST_CYCLE);
    for (arguments, refusal) in [
        ("folded a.svg", "did you mean fold"),
        ("beamr a.tex", "did you mean beamer"),
        ("--colour a.svg", "no option --colour"),
        ("width 3 a.svg", "from 24 to 1000"),
        ("fold a.json", "go only with"),
    ] {
        editor.try_run(&format!("export {arguments}"));
        editor.shows(refusal);
    }
}

#[test]
fn a_replay_exports_the_step_that_it_shows() {
    let mut editor = after(&format!("{FIRST_CYCLE}R<right><right>"));
    assert!(export(&mut editor, "", "a.txt").contains("1 open goal"));
    assert_eq!(export(&mut editor, "beamer", "a.tex").matches("\\begin{frame}").count(), 3);
    for mode in ["s", "<esc>w"] {
        editor.keys(mode);
        assert!(export(&mut editor, "ebproof", "a.tex").contains("\\infer1"));
    }
}

#[test]
fn the_sandbox_exports_its_boards() {
    let mut editor = after(":sandbox<enter>mct");
    let boards = ["board", "", "step"]
        .map(|part| export(&mut editor, part, "a.txt").matches("control").count());
    assert!(boards[0] == 1 && boards[0] < boards[1] && boards[1] < boards[2], "{boards:?}");
    assert_eq!(export(&mut editor, "step beamer", "a.tex").matches("\\begin{frame}").count(), 4);
    assert!(export(&mut editor, "", "a.svg").contains("Thin"));
}

#[test]
fn the_highlighted_trace_is_the_one_that_is_marked() {
    let steps = ["cases x y", "close", "simp", "cong", "link", "go 0"];
    let mut editor = proving("arithmetic", "0 + x = x", &steps);
    assert!(export(&mut editor, "", "a.txt").contains("Trace to"));
    editor.keys("t");
    let text = export(&mut editor, "", "a.txt");
    assert!(text.contains("The chosen trace: 0 from 0") && !text.contains("Trace to"), "{text}");
    assert!(export(&mut editor, "ebproof", "a.tex").contains("\\safratrace{0} + x"));
}
