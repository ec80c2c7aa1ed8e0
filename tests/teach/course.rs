//! The guided course, played as a learner would.

use std::path::Path;

use safra::systems::Catalogue;
use safra::tui::{Driver, Start};
use serde::Deserialize;

/// For each task of each lesson: keys that do it, and then keys that do something else.
const PLAYS: [&[&[&str]]; 11] = [
    &[
        &["<enter><enter>", "p", "f"],
        &[":mod<enter>", "u", "p"],
        &["l<enter>", ":nu<enter>"],
        &["c", "<up>", "xg"],
    ],
    &[&["tt", "t", "<down>"], &["<down>s", "s", "<down>"], &["w<right><right>", "w<right>", "s"]],
    &[
        &["p", "<down>p", "P", ":put x 0 -<enter>"],
        &["m", "x", "g"],
        &["c", "m", ":weak x<enter>:put x 0 a<enter>"],
        &["mcmc", "mc", "mcm"],
        &["s<right><right>", "s<right>"],
    ],
    &[
        &["mc", "m", "x"],
        &["<down>x", "x", "mc"],
        &[":map x 0 x, y 1 y<enter>mc", "mc", "<down>x", ":map x 1 x, y 0 y<enter>mc"],
        &["t", "x", "r", ":weak x 0 ac<enter>t"],
    ],
    &[&["rb<enter>", "ra<enter>", "rc<enter>"], &["r", "x"], &["mcrc<enter>", "r", "mcra<enter>"]],
    &[
        &["p:step<enter>", ":step<enter>p", "p"],
        &[":step<enter>r", "r", ":step<enter>"],
        &[":link 2<enter>", ":link 0<enter>", ":link 0<enter>a"],
        &["<down><down><down>r", "a", "<down><down>r"],
    ],
    &[
        &["<down><down><down>", "<down>", "G"],
        &["w<enter>", "w<right>"],
        &[":4: prune<enter>l<enter>", "a", ":4: prune<enter>"],
    ],
    &[&["p", "a", "Go"], &["Go", "a", "Gx"], &["a", "x"], &["a", "p"]],
    &[&["m", "x"], &["pmc", "mc"], &["w<enter><enter>", "w<enter>"]],
    &[
        &["w<right><right>", "w2"],
        &["l<enter>", ":step<enter>"],
        &["w<enter><enter>", "w<enter>", "a"],
        &["w1<enter>", "w2<enter>", "w<enter><enter>"],
        &["a", "p"],
    ],
    &[
        &[
            ":or<enter>:nu<enter>:mu<enter>:or<enter>:and<enter>:mod<enter>:link<enter>:ax<enter>",
            "f",
            ":prove<enter>",
        ],
        &["a", "p"],
    ],
];

#[derive(Deserialize)]
struct Lesson {
    title: String,
    tasks: Vec<Task>,
}

#[derive(Deserialize)]
struct Task {
    text: String,
    task: String,
    hints: Vec<String>,
    done: String,
}

fn lessons() -> Vec<Lesson> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("lessons");
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.is_file());
    files.sort();
    files
        .iter()
        .map(|path| ron::from_str(&std::fs::read_to_string(path).unwrap()).unwrap())
        .collect()
}

fn tutorial(lesson: Option<usize>) -> Driver {
    Driver::new(Catalogue::standard(), Start::Tutorial(lesson)).unwrap()
}

fn is_passed(editor: &Driver) -> bool {
    editor.screen().contains("> next")
}

/// The text is on the screen whole, however it is wrapped.
#[track_caller]
fn assert_shows(editor: &Driver, text: &str) {
    let letters = |text: &str| text.chars().filter(char::is_ascii_alphanumeric).collect::<String>();
    let screen = editor.screen();
    assert!(letters(&screen).contains(&letters(text)), "{text}\n{screen}");
}

#[test]
fn the_course_can_be_played_to_its_end() {
    let (mut editor, lessons) = (tutorial(None), lessons());
    assert_eq!(lessons.len(), PLAYS.len());
    editor.keys("<enter>");
    for (lesson, plays) in lessons.iter().zip(PLAYS) {
        assert_eq!(lesson.tasks.len(), plays.len(), "{}", lesson.title);
        for (task, play) in lesson.tasks.iter().zip(plays) {
            [&lesson.title, &task.text, &task.task]
                .iter()
                .for_each(|text| assert_shows(&editor, text));
            editor.keys(">");
            assert_shows(&editor, "Not yet");
            for hint in &task.hints {
                editor.keys("H");
                assert_shows(&editor, hint);
            }
            editor.keys(play[0]);
            assert!(is_passed(&editor), "{}\n{}", play[0], editor.screen());
            assert_shows(&editor, &task.done);
            editor.keys(">");
        }
    }
    assert_eq!(editor.context(), "course");
    assert_eq!(editor.screen().matches("✓ done").count(), lessons.len());
}

#[test]
fn wrong_actions_do_not_pass_and_a_task_can_be_begun_again() {
    for (number, plays) in (1..).zip(PLAYS) {
        let mut editor = tutorial(Some(number));
        editor.keys(":ascii on<enter>");
        for play in plays {
            for wrong in &play[1..] {
                let before = editor.screen();
                editor.keys(wrong);
                editor.keys(">");
                assert!(editor.screen().contains("Not yet"), "{wrong}\n{}", editor.screen());
                assert!(editor.screen().is_ascii());
                editor.keys("<");
                assert_eq!(editor.screen().lines().nth(1), before.lines().nth(1), "{wrong}");
            }
            editor.keys(play[0]);
            assert!(is_passed(&editor), "{}\n{}", play[0], editor.screen());
            editor.keys(">");
        }
    }
}

#[test]
fn the_next_task_begins_where_the_last_was_passed() {
    let mut editor = tutorial(Some(1));
    editor.keys(":nu<enter>upp");
    editor.keys(">");
    assert_eq!(editor.session().unwrap().proof().len(), 2);
    for task in ["(2 of 4)", "(1 of 4)"] {
        editor.keys("<");
        assert_shows(&editor, task);
    }
}

#[test]
fn an_exercise_keeps_its_goal() {
    let mut editor = tutorial(Some(11));
    editor.keys(":goal tt<enter>");
    assert_shows(&editor, "an exercise keeps its goal");
    editor.keys("<esc>:0: goal tt<enter><esc>:tt<enter><esc>");
    assert!(!is_passed(&editor));
}

#[test]
fn a_lesson_asks_before_it_replaces_unsaved_work() {
    let mut editor = Driver::new(Catalogue::standard(), Start::Home).unwrap();
    editor.keys("nu X. [][]X<enter>:nu<enter>:tutorial 3<enter>");
    assert!(!editor.screen().contains("Lesson 3"));
    editor.keys("<esc>");
    assert_eq!(editor.session().unwrap().proof().len(), 2);
}

#[test]
fn a_lesson_of_ones_own_may_allow_the_prover() {
    let folder = tempfile::tempdir().unwrap();
    let begin = |fields: &str, until: &str| {
        let (path, mut editor) = (folder.path().join("own.ron"), tutorial(None));
        let task = format!(
            r#"(proof: (system: "mu", goal: "p | !p"), text: "", task: "", until: [{until}], hints: ["f"], done: "")"#
        );
        std::fs::write(&path, format!(r#"(title: "Own", about: "", {fields} tasks: [{task}])"#))
            .unwrap();
        editor.keys(&format!(":lesson {}<enter>", path.display()));
        editor
    };
    for (fields, passes) in [("prover: true,", true), ("", false)] {
        let mut editor = begin(fields, "Proved");
        editor.keys("f");
        assert_eq!(is_passed(&editor), passes, "{}", editor.screen());
    }
    assert_shows(&begin("prower: true,", "Proved"), "did you mean prover");
    assert_shows(&begin("", r#"Verdict("reset-prof")"#), "did you mean reset-proof");
    assert_shows(&begin("", ""), "a task needs a check");
    assert!(Driver::new(Catalogue::standard(), Start::Tutorial(Some(99))).is_err());
}
