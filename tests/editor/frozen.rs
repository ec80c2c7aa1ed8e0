//! What a release stored beside sessions: a journal, progress, settings, a theme, a board, a lesson.

use std::fs;
use std::path::{Path, PathBuf};

use ratatui::style::Color;
use safra::base::Budget;
use safra::proof::Verdict;
use safra::systems::Catalogue;
use safra::tui::{Driver, Start};
use tempfile::{TempDir, tempdir};

use crate::support::*;

fn frozen(name: &str) -> PathBuf {
    repository("tests/frozen/version-2/other").join(name)
}

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            copy(&entry.path(), &to.join(entry.file_name()));
        }
    } else {
        fs::copy(from, to).unwrap();
    }
}

/// An editor that works on a copy, since it writes to its folders.
fn editor() -> (Driver, TempDir) {
    let folder = tempdir().unwrap();
    copy(&frozen(""), folder.path());
    (Driver::within(inside(folder.path()), Catalogue::standard(), Start::Home).unwrap(), folder)
}

#[test]
fn the_journal_gives_back_its_lemma_and_its_proof() {
    let (mut editor, _folder) = editor();
    editor.keys("<enter>:theorem<enter>");
    let session = editor.session().unwrap();
    assert_eq!((session.steps().len(), session.lemma_names().collect()), (3, vec!["zero"]));
    assert_eq!(session.proof().verdict(&Budget::default()), Ok(Verdict::ResetProof));
}

#[test]
fn the_theme_and_the_place_in_the_course_are_kept() {
    let (mut editor, _folder) = editor();
    assert_eq!(editor.buffer()[(0, 1)].bg, Color::Rgb(0x1b, 0x20, 0x2a));
    editor.keys("<esc>:lesson resume<enter>");
    editor.shows("Lesson 2");
}

#[test]
fn the_board_and_the_lesson_open() {
    let mut editor = after(":sandbox<enter>:clear<enter>");
    editor.run(&format!("open-board {}", frozen("board.ron").display()));
    let folder = tempdir().unwrap();
    let again = folder.path().join("board.ron");
    editor.run(&format!("save-board {}", again.display()));
    assert_eq!(fs::read(again).unwrap(), fs::read(frozen("board.ron")).unwrap());

    let mut check = assert_cmd::Command::new(env!("CARGO_BIN_EXE_safra"));
    check.arg("check").arg(frozen("lesson.ron")).assert().success();
}

#[test]
fn a_journal_of_version_3_gives_back_its_help_and_its_strict_links() {
    let folder = tempdir().unwrap();
    copy(&repository("tests/frozen/version-3/other"), folder.path());
    let mut editor =
        Driver::within(inside(folder.path()), Catalogue::standard(), Start::Home).unwrap();
    editor.keys("<enter>");
    let session = editor.session().unwrap();
    assert_eq!((session.steps().len(), session.is_strict()), (2, true));
    assert_eq!(Vec::from_iter(session.assisted()), [safra::session::Assistance::Hint]);
}

#[test]
fn a_strict_lesson_and_a_handout_of_version_3_open() {
    for name in ["lesson.ron", "handout.ron"] {
        let mut check = assert_cmd::Command::new(env!("CARGO_BIN_EXE_safra"));
        check
            .arg("check")
            .arg(repository("tests/frozen/version-3/other").join(name))
            .assert()
            .success();
    }
}
