//! Homework, as students do it and as a lecturer marks it.

use std::fs;
use std::path::{Path, PathBuf};

use safra::base::Refusal;
use safra::systems::Catalogue;
use safra::tui::{Driver, Environment, Start};
use serde_json::{Value, json};
use tempfile::TempDir;

const SHEET: &str = include_str!("sheet.ron");
const PROOF: &str = "p:step<enter>:step<enter>r:link 2<enter>";

/// A folder with the lecturer's `sheet.ron`.
struct Class(TempDir);

/// How a command ended, and what it printed on both streams.
struct Run {
    code: i32,
    text: String,
}

impl Class {
    fn new(sheet: &str) -> Self {
        let class = Self(tempfile::tempdir().unwrap());
        class.write("sheet.ron", sheet);
        class
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn start(&self, start: Start) -> Result<Driver, Refusal> {
        let environment = Environment { state: Some(self.path("state")), ..Environment::default() };
        Driver::within(environment, Catalogue::standard(), start)
    }

    fn begin(&self, lesson: &str, file: &str) -> Result<Driver, Refusal> {
        self.start(Start::Workbook { lesson: self.path(lesson), file: self.path(file) })
    }

    /// Presses keys in the workbook `file`. Nothing is told that the editor ends.
    fn work(&self, lesson: &str, file: &str, keys: &str) {
        let mut editor = self.begin(lesson, file).unwrap();
        editor.keys(keys);
        std::mem::forget(editor);
    }

    /// As `work`, on a copy of the sheet that the student has edited.
    fn cheat(&self, file: &str, edits: &[(&str, &str)], keys: &str) {
        let edit = |text: String, (old, new): &(&str, &str)| {
            assert!(text.contains(old), "{old}");
            text.replace(old, new)
        };
        self.write("edited.txt", &edits.iter().fold(self.read("sheet.ron"), edit));
        self.work("edited.txt", file, keys);
    }

    fn open(&self, file: &str) -> Driver {
        self.start(Start::Open(self.path(file))).unwrap()
    }

    fn run(&self, arguments: &str) -> Run {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_safra"));
        let output =
            command.current_dir(self.0.path()).args(arguments.split(' ')).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        Run { code: output.status.code().unwrap(), text }
    }

    fn marks(&self, files: &str) -> Vec<Value> {
        let run = self.run(&format!("mark sheet.ron {files} --json"));
        run.text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
    }

    /// The mark of one task, counted from 1.
    fn mark(&self, file: &str, task: usize) -> Value {
        self.marks(file)[0]["tasks"][task - 1].clone()
    }

    #[track_caller]
    fn assert_fails(&self, file: &str, task: usize, why: &str) {
        let mark = self.mark(file, task);
        assert!(mark["passed"] == false && mark["why"].as_str().unwrap().contains(why), "{mark}");
    }
}

fn words(editor: &Driver) -> String {
    editor.screen().replace('│', " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_shows(editor: &Driver, text: &str) {
    assert!(words(editor).contains(text), "{text}\n{}", editor.screen());
}

fn nodes(editor: &Driver) -> usize {
    editor.session().unwrap().proof().len()
}

fn one_task(switches: &str, task: &str) -> String {
    format!("(title: \"T\", {switches} tasks: [(task: \"Do it.\", {task})])")
}

#[test]
fn a_workbook_opens_where_it_was_left_under_the_lessons_switches() {
    let class = Class::new(SHEET);
    class.work(
        "sheet.ron",
        "a.ron",
        "b<enter>:task 4<enter>m:task 3<enter>p:step<enter>:step<enter>u",
    );
    fs::remove_file(class.path("sheet.ron")).unwrap();
    let mut editor = class.open("a.ron");
    assert_shows(&editor, "Sheet 1 (3 of 4)");
    editor.keys("a");
    assert_shows(&editor, "switched off");
    editor.keys("U");
    assert_eq!(nodes(&editor), 4);
    editor.keys("r:link 2<enter>>c#");
    for state in ["2 of 4 done", "1 wrong answer", "done in 5 nodes, aim 5"] {
        assert_shows(&editor, state);
    }
    editor.keys("1a<enter>");
    assert_shows(&editor, "first try 0 of 1");
    editor.keys("q");
    assert!(editor.has_quit());
}

#[test]
fn marks_count_the_tries_and_say_why() {
    let class = Class::new(SHEET);
    fs::create_dir(class.path("in")).unwrap();
    class.work("sheet.ron", "in/10.ron", &format!("b<enter>a<enter>>1<enter><2<enter>>{PROOF}>mc"));
    class.work("sheet.ron", "in/9.ron", ">>2<enter>>>:step<enter>:link 0<enter>");
    class.write("in/broken.ron", &class.read("in/9.ron")[..200]);
    let marks = class.marks("in");
    let proof = json!({"passed": true, "nodes": 5});
    let tasks = json!([{"passed": true, "tries": 2}, {"passed": true, "tries": 1}, proof, {"passed": true}]);
    assert_eq!(
        marks[1],
        json!({"file": Path::new("in").join("10.ron"), "score": 4, "tasks": tasks})
    );
    for (task, why) in (1..).zip(["no answer", "Thin's job", "lacks an invariant", "no work"]) {
        class.assert_fails("in/9.ron", task, why);
    }
    assert!(marks[2]["error"].is_string() && marks[2]["tasks"].as_array().unwrap().len() == 4);
    let plain = class.run("mark sheet.ron in");
    assert!(plain.code == 2 && plain.text.contains("4/4    yes (2)  yes (1)"), "{}", plain.text);
    assert_eq!(class.run("mark sheet.ron in/9.ron").code, 0);
}

#[test]
fn the_lecturers_checks_and_switches_decide() {
    let class = Class::new(SHEET);
    let go = ":task 3<enter>";
    let lax = ("strict: true,", "");
    class.cheat("annotated.ron", &[lax], &format!("{go}a"));
    class.assert_fails("annotated.ron", 3, "without annotate");
    class.cheat(
        "cyclic.ron",
        &[("Verdict(\"reset-proof\")", "Proved")],
        &format!("{go}:step<enter>:link<enter>"),
    );
    class.assert_fails("cyclic.ron", 3, "lacks an invariant");
    class.cheat(
        "graph.ron",
        &[("name: \"f\", values: [\"n\"]", "name: \"f\", values: [\"n\", \"k\"]")],
        &format!("{go}:pop n<enter>:step<enter>:step<enter>r:link 2<enter>"),
    );
    class.assert_fails("graph.ron", 3, "another question or goal");
    class.cheat(
        "key.ron",
        &[(
            "Wrong(\"To keep the board small.\", \"that is Thin's job\")",
            "Right(\"To keep the board small.\")",
        )],
        ">>2<enter>",
    );
    class.assert_fails("key.ron", 2, "Thin's job");
    class.cheat(
        "board.ron",
        &[("put y 0 a\"", "put y 0 ab\""), (", NoSetUp", "")],
        "a<enter>:task 4<enter>:weak all<enter>:put x 0 ab<enter>",
    );
    class.assert_fails("board.ron", 1, "another question");
    class.assert_fails("board.ron", 4, "transitions alone");
}

#[test]
fn what_a_workbook_says_of_itself_is_not_believed() {
    let class = Class::new(SHEET);
    class.work("sheet.ron", "a.ron", &format!("a<enter>:task 3<enter>{PROOF}"));
    let honest = class.read("a.ron");
    for (old, new, task, why) in [
        ("Chips(\"a\")", "Chips(\"b\")", 1, "wrong"),
        ("\"4: link 2\",", "", 3, "still open"),
        ("\"3: reset a\",", "\"3: reset q\",", 3, "its proof"),
        ("(\"n\", \"1\", \"n\")]),\n", "(\"n\", \"1\", \"n\"), (\"n\", \"0\", \"n\")]),\n", 3, ""),
        (
            "task: \"Cover a.\",\n            subject",
            "done: true, carried_over: true, task: \"Cover a.\", subject",
            4,
            "no work",
        ),
    ] {
        assert!(honest.contains(old), "{old}\n{honest}");
        class.write("b.ron", &honest.replace(old, new));
        class.assert_fails("b.ron", task, why);
    }
}

#[test]
fn a_calculus_with_an_axiom_added_proves_nothing() {
    let calculus = include_str!("../../calculi/gl.ron");
    let task = r#"proof: (system: "file:mine", goal: "p"), until: [Proved]"#;
    let renamed = calculus.replacen("name: \"gl\"", "name: \"mine\"", 1);
    let class = Class::new(&one_task(&format!("calculus: {renamed},"), task));
    let axiom = r#"rules: [(name: "trust", conclusion: "Γ, A"),"#;
    class.cheat("a.ron", &[("rules: [", axiom)], ":trust<enter>");
    assert_shows(&class.open("a.ron"), "> next");
    assert_eq!(class.mark("a.ron", 1)["passed"], false);
}

#[test]
fn work_follows_its_task_when_the_lesson_is_corrected() {
    let class = Class::new(SHEET);
    class.work("sheet.ron", "a.ron", &format!("a<enter>>1<enter>>{PROOF}"));
    let first =
        "tasks: [(proof: (system: \"mu\", goal: \"p | !p\"), task: \"New.\", until: [Proved]),";
    let (right, wrong) = (
        "Right(\"It witnesses progress.\")",
        "Wrong(\"To keep the board small.\", \"that is Thin's job\")",
    );
    let corrected = SHEET
        .replace("tasks: [", first)
        .replace("Give a", "Build a")
        .replace("Which chips", "What chips")
        .replace(&format!("{right}, {wrong}"), &format!("{wrong}, {right}"));
    class.write("sheet.ron", &corrected);
    let passed = |class: &Class| {
        Vec::from_iter((1..=5).map(|task| class.mark("a.ron", task)["passed"] == true))
    };
    assert_eq!(passed(&class), [false, true, true, true, false]);
    class.write(
        "short.ron",
        &one_task("", "board: [], until: [Covered(\"a\")]").replace("\"T\"", "\"Sheet 1\""),
    );
    class.work("short.ron", "a.ron", "p");
    assert_eq!(passed(&class), [false, true, true, true, false], "work on other tasks is kept");
}

#[test]
fn by_hand_minds_what_the_switches_say() {
    let library =
        r#"proof: (system: "arithmetic", goal: "x + y = y + x"), until: [Proved, ByHand]"#;
    let class = Class::new(&one_task("", library));
    class.work("sheet.ron", "library.ron", ":use plus-commutes<enter>");
    class.assert_fails("library.ron", 1, "without library");
    class.write("sheet.ron", &one_task("strict: true, library: true,", library));
    assert_eq!(class.mark("library.ron", 1)["passed"], true);

    let class =
        Class::new(&one_task("", r#"proof: (system: "mu", goal: "p | !p"), until: [Proved]"#));
    assert_eq!(class.run("prove p|!p -o found.ron").code, 0);
    class.assert_fails("found.ron", 1, "switched off: prove");
}

#[test]
fn a_damaged_or_newer_or_foreign_file_is_never_overwritten() {
    let class = Class::new(SHEET);
    class.work("sheet.ron", "a.ron", ":task 3<enter>p");
    let whole = class.read("a.ron");
    class.write("other.ron", &one_task("", "board: [], until: [Covered(\"a\")]"));
    class.work("other.ron", "b.ron", "");
    for (text, why) in [
        (whole[..whole.len() / 2].to_owned(), "left as it is"),
        (whole.replacen("version: 3", "version: 9, more: 1", 1), "update Safra"),
        (whole.replace("0: pop", "0: pup"), "damaged in task 3"),
        (class.read("b.ron"), "another lesson"),
        (SHEET.to_owned(), "not a workbook"),
    ] {
        class.write("a.ron", &text);
        let refusal = class.begin("sheet.ron", "a.ron").err().unwrap();
        assert!(refusal.message().contains(why), "{refusal}");
        assert_eq!(class.read("a.ron"), text);
    }
}

#[test]
fn a_workbook_is_not_lost_by_saving_over_it_or_by_deleting_it() {
    let class = Class::new(SHEET);
    let mut editor = class.begin("sheet.ron", "a.ron").unwrap();
    editor.keys(&format!(
        "a<enter>:task 3<enter>{PROOF}:w! {}<enter>",
        class.path("a.ron").display()
    ));
    assert_eq!(class.marks("a.ron")[0]["score"], 2);
    fs::remove_file(class.path("a.ron")).unwrap();
    editor.keys("q");
    assert!(editor.has_quit());
    assert_eq!(class.marks("a.ron")[0]["score"], 2);
}

#[test]
fn a_link_that_does_the_bookkeeping_fails_only_a_strict_task() {
    let class = Class::new(SHEET);
    class.cheat(
        "a.ron",
        &[("strict: true,", "")],
        ":task 3<enter>p:step<enter>:step<enter>:link 2<enter>",
    );
    class.assert_fails("a.ron", 3, "without link");
    class.write("sheet.ron", &SHEET.replace("strict: true,", ""));
    assert_eq!(class.mark("a.ron", 3), json!({"passed": true, "nodes": 5, "assisted": ["link"]}));
}

#[test]
fn the_switches_outlast_compacting_and_converting() {
    let class = Class::new(SHEET);
    let mut editor = class.begin("sheet.ron", "a.ron").unwrap();
    for keys in [
        ":task 3<enter>p:compact<enter>",
        ":strict off<enter>",
        ":strip<enter>",
        ":variant on<enter>",
    ] {
        editor.keys(&format!("{keys}<esc>a"));
        assert_shows(&editor, "annotation is switched off");
        assert_shows(&editor, "strict");
    }
}

#[test]
fn a_stored_workbook_keeps_its_marks_and_its_place() {
    let class = Class::new(SHEET);
    class.write("a.ron", include_str!("../frozen/version-3/other/workbook.ron"));
    let tasks = json!([
        {"passed": true, "tries": 2},
        {"passed": true, "tries": 1},
        {"passed": true, "nodes": 5},
        {"passed": true},
    ]);
    assert_eq!(class.marks("a.ron")[0]["tasks"], tasks);
    let mut editor = class.open("a.ron");
    editor.keys("U");
    assert_eq!(nodes(&editor), 2);
}

#[test]
fn two_editors_on_one_workbook_both_keep_their_work() {
    let class = Class::new(SHEET);
    let mut first = class.begin("sheet.ron", "a.ron").unwrap();
    class.work("sheet.ron", "a.ron", ":task 4<enter>mc");
    first.keys("a<enter>");
    assert_shows(&first, "a-2.ron");
    assert_eq!(class.mark("a.ron", 4)["passed"], true);
    assert_eq!(class.mark("a-2.ron", 1)["passed"], true);
}

#[test]
fn a_workbook_that_cannot_be_written_is_asked_about_and_recovered() {
    let class = Class::new(SHEET);
    fs::create_dir(class.path("gone")).unwrap();
    let mut editor = class.begin("sheet.ron", "gone/a.ron").unwrap();
    fs::remove_dir_all(class.path("gone")).unwrap();
    editor.keys("a<enter>");
    assert_shows(&editor, "The workbook is not saved");
    editor.keys("q");
    assert_shows(&editor, "has unsaved changes");
    drop(editor);
    let mut editor = class.start(Start::Home).unwrap();
    editor.keys(&format!("<enter>:save-workbook {}<enter>q", class.path("b.ron").display()));
    assert!(editor.has_quit(), "{}", editor.screen());
    assert_eq!(class.mark("b.ron", 1)["passed"], true);
}

#[test]
fn a_lesson_without_a_named_workbook_keeps_its_work_too() {
    for keys in [
        ">",
        "<",
        "<<",
        ":new<enter>",
        ":example first-cycle<enter>",
        ":drill<enter>",
        ":lesson 2<enter>",
        "q",
    ] {
        let class = Class::new(SHEET);
        class.open("sheet.ron").keys(&format!(":task 3<enter>{PROOF}{keys}"));
        let mut editor = class.open("sheet.ron");
        editor.keys(":task 3<enter>UUUUU");
        assert_eq!(nodes(&editor), 5, "{keys}");
    }
}

#[test]
fn the_lecturer_opens_a_proof_and_leaves_the_workbook_as_it_is() {
    let class = Class::new(SHEET);
    class.work("sheet.ron", "a.ron", &format!(":task 3<enter>{PROOF}<"));
    let before = class.read("a.ron");
    let mut editor = class.start(Start::HandedIn { file: class.path("a.ron"), task: 3 }).unwrap();
    assert_eq!(nodes(&editor), 5);
    editor.keys(":note seen<enter>");
    let mut editor = class.start(Start::Replay(class.path("a.ron"))).unwrap();
    editor.keys("<enter>");
    assert_eq!(editor.context(), "replay");
    assert_eq!(class.read("a.ron"), before);
}

#[test]
fn the_handout_gives_nothing_away_and_is_marked_by_the_original() {
    let class = Class::new(SHEET);
    assert_eq!(class.run("handout sheet.ron -o out.ron").code, 0);
    for secret in ["olution", "Right", "Wrong", "Thin's job", "the point", "link 2"] {
        assert!(!class.read("out.ron").contains(secret), "{secret}");
    }
    class.work("out.ron", "a.ron", &format!("a<enter>>2<enter><1<enter>>{PROOF}"));
    class.work("out.ron", "b.ron", ">>1<enter><2<enter>");
    assert_eq!(class.marks("a.ron")[0]["score"], 3);
    class.assert_fails("b.ron", 2, "Thin's job");
    assert!(class.run("mark out.ron a.ron").text.contains("your own copy"));
    assert!(class.run("handout sheet.ron --feedback").text.contains("Thin's job"));
    assert_eq!(class.run("handout sheet.ron -o sheet.ron").code, 2);
    assert_eq!(class.read("sheet.ron"), SHEET);
}

#[test]
fn a_printed_sheet_has_every_task_and_keeps_text_as_text() {
    let class = Class::new(&SHEET.replace("Due Friday.", r"<b>100% \\input `x_1`"));
    let page = class.run("handout sheet.ron --to html").text;
    for part in [
        "&lt;b&gt;100%",
        "<kbd>x_1</kbd>",
        "Task 4",
        "<td>ab</td>",
        "(n, 1, n)",
        "<li>It witnesses",
    ] {
        assert!(page.contains(part), "{part}\n{page}");
    }
    let latex = class.run("handout sheet.ron --to latex").text;
    assert!(latex.contains(r"100\%") && !latex.contains(r"\input") && latex.contains("Task 4"));
    assert!(!page.contains("job") && !latex.contains("job"));
}

#[test]
fn a_spreadsheet_gets_a_mark_of_encoding_and_cells_that_stay_text() {
    let class = Class::new(SHEET);
    let names = ["007", "1e5", "=sum", "Zoë.ron", "mar-1"];
    names.iter().for_each(|name| class.work("sheet.ron", name, "a<enter>"));
    let table = class.run(&format!("mark sheet.ron {} --csv", names.join(" "))).text;
    assert!(table.starts_with("\u{feff}\"file\",\"score\",\"task 1\","), "{table}");
    for cell in ["'007", "'1e5", "'=sum", "Zoë.ron", "'mar-1"] {
        assert!(table.contains(&format!("\r\n\"{cell}\",1,1,0,0,0,1,0,")), "{cell}\n{table}");
    }
    class.write("007", "(version: 2, system: \"mu\", goal: \"p\")");
    let (plain, guarded) =
        (class.run("check 007 --csv").text, class.run("check 007 --spreadsheet").text);
    assert!(plain.starts_with("\"file\"") && plain.contains("\"\n007,\"unfinished\""), "{plain}");
    assert!(guarded.starts_with('\u{feff}') && guarded.contains("\r\n\"'007\","), "{guarded}");
}

#[test]
fn check_reports_what_can_never_hold() {
    let boxes = r#"proof: (system: "mu", goal: "nu X. []X")"#;
    let graph = |progress: u8| {
        format!(
            r#"proof: (graph: (algebra: Boolean, nodes: [(name: "f", values: ["n"], edges: [(to: "f", traces: [("n", "{progress}", "n")])])]))"#
        )
    };
    let board = r#"board: ["rows x"]"#;
    for (start, until, why) in [
        (boxes, r#"Covered("a")"#, "about the sandbox"),
        (board, "Proved", "about a proof"),
        (boxes, r#"Applied("mdo")"#, "did you mean `mod`"),
        (boxes, r#"Logical(["pop"])"#, "bookkeeping"),
        (boxes, r#"Stage("cover")"#, "no transition"),
        (boxes, r#"Proved, Verdict("unfinished")"#, "rules it out"),
        (boxes, r#"Steps(["nu", "?"]), Proved"#, "rules it out"),
        (r#"proof: (system: "mu", goal: "mu X. []X")"#, "Proved", "the goal is false"),
        (&graph(0), r#"Verdict("reset-proof")"#, "fails the trace condition"),
        (&graph(1), "BadLoop", "has a good trace"),
        (&graph(1), r#"Traced("m")"#, "no value `m`"),
        (board, r#"After(["move"])"#, "no transition"),
        (board, r#"Stacks(["y 0 a"])"#, "no square"),
    ] {
        let run =
            Class::new(&one_task("", &format!("{start}, until: [{until}]"))).run("check sheet.ron");
        assert!(
            run.code == 1 && run.text.contains("can never hold") && run.text.contains(why),
            "{}",
            run.text
        );
    }
    let possible = format!(
        r#"{boxes}, until: [Proved, Logical(["nu", "mod", "link"]), Applied("reset a"), Selected(9)]"#
    );
    assert_eq!(Class::new(&one_task("", &possible)).run("check sheet.ron").code, 0);
}

#[test]
fn check_warns_of_a_reset_proof_by_hand_that_is_not_strict() {
    let strict = Class::new(SHEET).run("check sheet.ron");
    assert!(strict.code == 0 && !strict.text.contains("warning"), "{}", strict.text);
    let lax = Class::new(&SHEET.replace("strict: true,", "")).run("check sheet.ron");
    assert!(lax.code == 0 && lax.text.contains("add `strict: true`"), "{}", lax.text);
}

#[test]
fn the_steps_of_a_lesson_heed_the_budget() {
    let task = r#"proof: (system: "mu", goal: "p | !p", steps: ["or"]), until: [Proved]"#;
    let class = Class::new(&one_task("", task));
    for command in
        ["check sheet.ron", "check sheet.ron --goal-of sheet.ron", "mark sheet.ron sheet.ron"]
    {
        assert_eq!(class.run(&format!("{command} --timeout 0.000000001")).code, 3, "{command}");
    }
}

#[test]
fn our_own_folder_of_lessons_passes_without_a_warning() {
    let lessons = Path::new(env!("CARGO_MANIFEST_DIR")).join("lessons");
    let run = Class::new("").run(&format!("check {}", lessons.display()));
    assert!(run.code == 0 && !run.text.contains("warning"), "{}", run.text);
}

#[test]
fn a_long_text_and_a_long_list_scroll_and_leave_the_proof_in_sight() {
    let text: String = (1..=200).map(|number| format!("word{number} ")).collect();
    let choices: String =
        (1..30).map(|number| format!("Wrong(\"choice{number}\", \"no\"),")).collect();
    let task = format!(
        r#"proof: (system: "mu", goal: "nu X. []X", steps: ["nu", "mod"]), text: "{text}", ask: Choose([{choices} Right("last")])"#
    );
    let mut editor = Class::new(&one_task("", &task)).open("sheet.ron");
    let is_in_sight = |editor: &Driver| {
        ["Do it.", "□X", "Mod"].iter().for_each(|part| assert_shows(editor, part))
    };
    is_in_sight(&editor);
    editor.keys(&("}".repeat(20) + &"<down>".repeat(30)));
    ["word200", "›30 last"].iter().for_each(|part| assert_shows(&editor, part));
    is_in_sight(&editor);
    editor.keys("<enter>");
    assert_shows(&editor, "Right.");
}
