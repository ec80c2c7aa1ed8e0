//! The guided course, played as a learner would.

use std::path::Path;

use safra::systems::Catalogue;
use safra::tui::{Driver, Environment, Start};
use serde::Deserialize;

/// Answers other than the solutions that the lessons carry.
const ANSWERS: &str = include_str!("answers.tsv");

/// The right or the wrong answers to a task: their keys, and part of the reason that a wrong one is given.
fn answers(lesson: usize, task: usize, kind: &str) -> Vec<(&'static str, &'static str)> {
    let start = format!("{lesson}.{task}\t{kind}\t");
    let rows = ANSWERS.lines().filter_map(|line| line.strip_prefix(&start));
    rows.map(|row| row.split_once('\t').unwrap_or((row, ""))).collect()
}

#[derive(Deserialize)]
struct Lesson {
    title: String,
    #[serde(default)]
    side_trip: bool,
    tasks: Vec<Task>,
}

#[derive(Deserialize)]
struct Task {
    text: String,
    task: String,
    hints: Vec<String>,
    solution: String,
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

/// Calls `play` at the start of each task, with the numbers of its lesson and its own, and then solves it.
fn at_each_task(mut play: impl FnMut(&mut Driver, &Task, usize, usize)) {
    for (number, lesson) in (1..).zip(lessons()) {
        let mut editor = tutorial(Some(number));
        for (place, task) in (1..).zip(&lesson.tasks) {
            play(&mut editor, task, number, place);
            editor.keys(&task.solution);
            assert!(is_passed(&editor), "{number}.{place}\n{}", editor.screen());
            editor.keys(">");
        }
    }
}

#[test]
fn the_course_can_be_read_and_played_to_its_end() {
    let (mut editor, mut lessons, mut questions) = (tutorial(None), lessons(), 0);
    lessons.sort_by_key(|lesson| lesson.side_trip);
    for lesson in &lessons {
        // The list comes first, and again when the main line has ended.
        let begins_a_line =
            ["Buds and companions", "Cycles in arithmetic"].contains(&&*lesson.title);
        assert_eq!(editor.context() == "course", begins_a_line, "{}", editor.screen());
        editor.keys(if begins_a_line { "<enter>" } else { "" });
        for task in &lesson.tasks {
            [&lesson.title, &task.text, &task.task]
                .iter()
                .for_each(|text| assert_shows(&editor, text));
            questions += usize::from(editor.context() == "question");
            editor.keys(">");
            assert_shows(&editor, "Not yet");
            for hint in &task.hints {
                editor.keys("H");
                assert_shows(&editor, hint);
            }
            editor.keys(&task.solution);
            assert!(is_passed(&editor), "{}\n{}", task.solution, editor.screen());
            assert_shows(&editor, &task.done);
            editor.keys(">");
        }
    }
    assert!(questions >= 20);
    assert_eq!(editor.context(), "course");
    editor.resize(80, 40);
    assert_eq!(editor.screen().matches("✓ done").count(), lessons.len());
    assert_shows(&editor, "Traces ✓ done first try 0 of 3");
}

#[test]
fn released_numbers_keep_their_lessons() {
    for (number, title) in [
        (11, "Why"),
        (12, "Cycles in arithmetic"),
        (13, "Cycles as programs"),
        (14, "A proof of your own"),
    ] {
        assert_shows(&tutorial(Some(number)), &format!("Lesson {number}: {title}"));
    }
}

#[test]
fn only_a_first_answer_without_a_hint_scores() {
    let mut editor = tutorial(Some(4));
    editor.keys("a<enter>");
    assert_shows(&editor, "first try 1 of 1");
    editor.keys(">a<enter>none<enter><none<enter>");
    assert_shows(&editor, "first try 1 of 2");
    editor.keys(":task 4<enter>H2<enter>");
    assert_shows(&editor, "first try 1 of 3");
}

#[test]
fn nothing_speaks_of_chips_before_they_are_introduced() {
    let assert_silent = |editor: &Driver| {
        let screen = editor.screen().to_lowercase();
        let words = ["chip", "board", "invariant", "control", "stack", "pop", "reset"];
        assert!(!words.iter().any(|word| screen.contains(word)), "{}", editor.screen());
    };
    for (number, lesson) in (1..).zip(&lessons()[..2]) {
        let mut editor = tutorial(Some(number));
        for task in &lesson.tasks {
            assert_silent(&editor);
            editor.keys(&task.solution);
            assert_silent(&editor);
            for keys in ["<up>", "<up>", "G", "<enter><down>", "<down>"]
                .iter()
                .filter(|_| !task.solution.starts_with('w'))
            {
                editor.keys(keys);
                assert_silent(&editor);
            }
            editor.keys(if editor.context() == "menu" { "<esc>>" } else { ">" });
        }
    }
    let mut editor = tutorial(Some(1));
    for keys in [":nu<enter>:mod<enter>:mod<enter>", "l<down>", "<enter>"] {
        editor.keys(keys);
        assert_silent(&editor);
    }
}

#[test]
fn no_menu_of_the_course_offers_a_tactic() {
    for number in [1, 6, 12, 14, 20] {
        let mut editor = tutorial(Some(number));
        editor.keys("<enter>");
        assert_eq!(editor.context(), "menu");
        let screen = editor.screen();
        let menu = screen.split_once("At 0").unwrap().1;
        assert!(
            !["decompose", "explore", "ring", "auto"].iter().any(|word| menu.contains(word)),
            "{screen}"
        );
    }
}

#[test]
fn progress_from_before_workbooks_is_carried_over() {
    let folder = tempfile::tempdir().unwrap();
    let left = r#"(version: 2, system: "mu", goal: "nu X. [][]X", steps: ["nu", "mod", "mod"])"#;
    let old = format!(
        r#"(finished: ["04-covered-chips.ron"], place: Some((lesson: "01-buds.ron", title: "T", in_course: true, task: 2, start: Some(Proof({left:?}, 3)))))"#
    );
    std::fs::write(folder.path().join("progress"), &old).unwrap();
    let mut editor = keeping_progress(folder.path(), Start::Home);
    editor.keys("<down><enter><up><up><up><enter>");
    assert!(is_passed(&editor), "{}", editor.screen());
    let mut editor = keeping_progress(folder.path(), Start::Tutorial(None));
    assert_shows(&editor, "Buds and companions ▶ 3 of 4 done");
    assert_shows(&editor, "Covered chips ✓ done");
    editor.keys(":tutorial 1<enter>");
    assert_eq!(editor.session().unwrap().proof().tally().buds, 1);
    assert_eq!(std::fs::read_to_string(folder.path().join("progress")).unwrap(), old);
}

#[test]
fn a_different_right_answer_passes_too() {
    at_each_task(|editor, _, lesson, task| {
        for (keys, _) in answers(lesson, task, "right") {
            editor.keys(keys);
            assert!(is_passed(editor), "{lesson}.{task}: {keys}\n{}", editor.screen());
            editor.keys("<");
        }
    });
}

#[test]
fn a_wrong_answer_gets_its_reason_and_another_try() {
    at_each_task(|editor, _, lesson, task| {
        let wrong = answers(lesson, task, "wrong");
        assert!(!wrong.is_empty(), "{lesson}.{task} has no wrong answer to try");
        for (keys, reason) in wrong {
            editor.keys(keys);
            assert_shows(editor, reason);
            editor.keys(">");
            assert!(
                editor.screen().contains("Not yet"),
                "{lesson}.{task}: {keys}\n{}",
                editor.screen()
            );
            editor.keys("<");
        }
    });
}

#[test]
fn no_task_falls_to_a_run_of_enter_keys() {
    at_each_task(|editor, _, lesson, task| {
        editor.keys(&"<enter>".repeat(24));
        assert!(!is_passed(editor), "{lesson}.{task}\n{}", editor.screen());
        while ["menu", "line"].contains(&editor.context()) {
            editor.keys("<esc>");
        }
        editor.keys("><");
    });
}

#[test]
fn a_question_hides_the_marks_and_the_verdict() {
    at_each_task(|editor, _, lesson, task| {
        if editor.context() == "question" {
            let screen = editor.screen();
            let picture = screen.lines().skip_while(|line| !line.contains("H hint")).skip(1);
            let picture: String = picture.take_while(|line| !line.starts_with(' ')).collect();
            // A cycle's tick begins its label, and that of an axiom follows the rule's name.
            let told = ["(a)", "(b)", "a*", "covered", "invariant", "bad path", "  ✓"];
            assert!(!told.iter().any(|mark| picture.contains(mark)), "{lesson}.{task}\n{screen}");
            // The traces may take the place of a board that is empty.
            let has_subject = picture.contains("control") || picture.contains("Traces from");
            assert!(has_subject || lesson <= 2 && picture.contains("Traces"), "{screen}");
            assert_eq!(picture.contains("Board"), lesson > 2, "{screen}");
            assert!(screen.starts_with(" Predict"), "{screen}");
        }
    });
}

fn keeping_progress(folder: &Path, start: Start) -> Driver {
    let environment = Environment { state: Some(folder.to_owned()), ..Environment::default() };
    Driver::within(environment, Catalogue::standard(), start).unwrap()
}

#[test]
fn the_place_and_the_finished_lessons_are_kept_across_runs() {
    let (folder, lessons) = (tempfile::tempdir().unwrap(), lessons());
    let mut editor = keeping_progress(folder.path(), Start::Tutorial(Some(1)));
    for lesson in &lessons[..3] {
        for task in &lesson.tasks {
            assert_shows(&editor, &task.text);
            editor.keys(&task.solution);
            assert!(is_passed(&editor), "{}", editor.screen());
            editor = keeping_progress(folder.path(), Start::Home);
            assert_shows(&editor, "Go on");
            editor.keys("<down><enter>");
        }
    }
    let editor = keeping_progress(folder.path(), Start::Tutorial(None));
    assert_eq!(editor.screen().matches("✓ done").count(), 3);
}

#[test]
fn escape_keeps_the_task_as_it_is() {
    for (lesson, keys) in [(4, "a"), (9, "<right><right><right><enter>>p")] {
        let mut editor = tutorial(Some(lesson));
        editor.keys(keys);
        let screen = editor.screen();
        editor.keys("<esc>");
        assert_eq!(editor.context(), "course");
        editor.keys("<esc>");
        assert_eq!(editor.screen(), screen);
    }
}

#[test]
fn a_damaged_progress_file_never_stops_the_editor() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("progress");
    let place = |task: &str, start: &str| {
        format!(
            r#"(place: Some((lesson: "01-buds.ron", title: "T", in_course: true, task: {task}, start: {start})))"#
        )
    };
    for (damaged, shown) in [
        (place("2", r#"Some(Proof("(nonsense", 0))"#), "(1 of 4)"),
        (place("2", r#"Some(Board(["rows x"]))"#), "(1 of 4)"),
        (place("18446744073709551615", "None"), "(4 of 4)"),
        (place("0", "None").replace("01-buds", "gone"), "no longer has the lesson"),
        (place("0", "None")[..30].to_owned(), "Lessons"),
        ("\0\u{1}(((".to_owned(), "Lessons"),
        (String::new(), "Lessons"),
    ] {
        std::fs::write(&path, &damaged).unwrap();
        let mut editor = keeping_progress(folder.path(), Start::Home);
        editor.keys("<down><enter>");
        assert_shows(&editor, shown);
    }
    std::fs::remove_file(&path).unwrap();
    std::fs::create_dir(&path).unwrap();
    assert_shows(&keeping_progress(folder.path(), Start::Tutorial(Some(2))), "Lesson 2");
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
    let mut editor = tutorial(Some(14));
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
