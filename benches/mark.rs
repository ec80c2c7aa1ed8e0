//! `safra mark` on 500 workbooks of ten tasks: five questions and five reset proofs.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use safra::systems::Catalogue;
use safra::tui::{Driver, Start};

type Outcome<T> = Result<T, Box<dyn Error>>;

const STUDENTS: usize = 500;
/// So many workbooks are really done, and the others are copies. Marking keeps nothing between files.
const DIFFERENT: usize = 5;

const GOALS: [&str; 5] = [
    "nu X. []X & []X",
    "(nu X. []X & p) | (mu Y. <>Y | !p)",
    "(nu X. mu Y. (p & <>X) | <>Y) | (mu Z. nu W. (!p | []Z) & []W)",
    "(nu X. mu Y. []X & []Y) | (mu Z. nu W. <>Z | <>W)",
    "(nu X. q & [][]X) | (mu Y. !q | <>Y)",
];

fn lesson() -> String {
    let tasks = GOALS.iter().enumerate().map(|(place, goal)| {
        format!(
            r#"(board: ["rows x y r{place}", "put x 0 ab", "put y 0 a", "map x 0 x, y 1 y"],
                task: "Which are covered?", ask: Covered(["move", "cover"])),
               (proof: (system: "mu", goal: "{goal}"), task: "Prove it.", until: [Verdict("reset-proof")]),"#
        )
    });
    format!("(title: \"Sheet\", prover: true, tasks: [{}])", tasks.collect::<String>())
}

/// Does the whole sheet, with so many wrong answers to each question.
fn work(lesson: &Path, file: &Path, wrong: usize) -> Outcome<()> {
    let start = Start::Workbook { lesson: lesson.to_owned(), file: file.to_owned() };
    let mut editor = Driver::new(Catalogue::standard(), start)?;
    editor.keys(&format!("{}a<enter>>fa>", "b<enter>".repeat(wrong)).repeat(GOALS.len()));
    Ok(())
}

fn main() -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    let (sheet, handed_in) = (folder.path().join("sheet.ron"), folder.path().join("in"));
    fs::write(&sheet, lesson())?;
    fs::create_dir(&handed_in)?;
    let file = |student: usize| handed_in.join(format!("{student}.ron"));
    for student in 0..STUDENTS {
        match student < DIFFERENT {
            true => work(&sheet, &file(student), student)?,
            false => drop(fs::copy(file(student % DIFFERENT), file(student))?),
        }
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_safra"));
    command.arg("mark").arg(&sheet).arg(&handed_in).arg("--json");
    let start = Instant::now();
    let marks = String::from_utf8(command.output()?.stdout)?;
    let seconds = start.elapsed().as_secs_f64();
    assert_eq!(marks.matches("\"score\": 10").count(), STUDENTS, "{:?}", marks.lines().next());
    let size = fs::metadata(file(0))?.len() / 1000;
    println!(
        "mark, {STUDENTS} workbooks of ten tasks and {size} kB: {seconds:.2} s; the target is 10 s"
    );
    Ok(())
}
