//! `safra mark`.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use serde::Serialize;

use super::csv::{Cell, Reader};
use super::progress::Limits;
use super::{Exit, Failure, folder, input, output};
use crate::base::{Refusal, text};
use crate::lesson::{Lesson, Page, Position, StoredWorkbook, Task, Workbook};
use crate::session::Assistance;
use crate::session::files::FileError;
use crate::systems::Catalogue;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra mark sheet.ron handed-in/
  safra mark sheet.ron handed-in/ --csv > marks.csv
  safra handed-in/ada.ron --task 3         look at one of the proofs
  safra replay handed-in/ada.ron           see how they were built")]
pub(super) struct Args {
    /// Your own copy of the lesson, by whose checks and switches every task is judged
    lesson: PathBuf,
    /// Workbooks, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Print one table for a spreadsheet, with a row for each file
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    limits: Limits,
}

/// One file's line of JSON.
#[derive(Serialize)]
struct Row {
    file: String,
    /// How many tasks it passes.
    score: usize,
    tasks: Vec<Mark>,
    /// Why the file cannot be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

#[derive(Default, Serialize)]
struct Mark {
    passed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    tries: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assisted: Vec<Assistance>,
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let lesson = Lesson::read(catalogue, &input::source(&args.lesson)?, &args.limits.budget())?;
    if let Some(sealed) = lesson.tasks.iter().position(Task::is_sealed) {
        let why =
            "this is a hand-out, which does not tell the right choice; mark with your own copy";
        return Err(lesson.error(sealed, &[], Refusal::new(why)).into());
    }
    let (lesson, paths) = (Rc::new(lesson), handed_in(args)?);
    if args.csv {
        Reader::Spreadsheet.print_heading(headings(&lesson))?;
    }
    let (mut highest, mut rows) = (Exit::Yes, Vec::new());
    for path in &paths {
        let (row, exit) = mark(&lesson, path, &args.limits);
        highest = highest.max(exit);
        if args.json {
            output::print_json(&row)?;
        } else if args.csv {
            Reader::Spreadsheet.print_row(row.cells(&lesson))?;
        } else {
            rows.push(row);
        }
    }
    if !args.json && !args.csv {
        output::print(&table(&rows, lesson.tasks.len()))?;
    }
    Ok(highest)
}

/// The files to mark, each once and in the order of their names. A folder may hold the lesson too.
fn handed_in(args: &Args) -> Result<Vec<PathBuf>, FileError> {
    let lesson = args.lesson.canonicalize().ok();
    let mut paths = folder::files(&args.files)?;
    paths.retain(|path| {
        args.files.contains(path) || path.canonicalize().ok() != lesson || lesson.is_none()
    });
    paths.sort_by_cached_key(|path| text::natural_order(&path.to_string_lossy()));
    paths.dedup();
    Ok(paths)
}

fn mark(lesson: &Rc<Lesson>, path: &Path, limits: &Limits) -> (Row, Exit) {
    let (file, budget) = (path.display().to_string(), limits.budget());
    let stored = match input::source(path).and_then(|source| StoredWorkbook::handed_in(&source)) {
        Ok(stored) => stored,
        Err(error) => {
            let unread = |task: &Task| Mark {
                tries: task.written.ask.as_ref().map(|_| 0),
                why: Some(format!("the file cannot be read: {}", error.cause())),
                ..Mark::default()
            };
            let tasks = lesson.tasks.iter().map(unread).collect();
            let exit = if error.is_limit() { Exit::Limit } else { Exit::BadInput };
            return (Row { file, score: 0, tasks, error: Some(error.to_string()) }, exit);
        }
    };
    let book = Workbook::of(lesson.clone(), stored.without_claims(), &budget);
    let pages = lesson.tasks.iter().zip(book.pages());
    let tasks: Vec<Mark> =
        pages.map(|(task, page)| Mark::of(task, page, book.has_other_work())).collect();
    let score = tasks.iter().filter(|mark| mark.passed).count();
    let gave_up =
        book.pages().iter().any(|page| page.fault.as_ref().is_some_and(Refusal::is_limit));
    (Row { file, score, tasks, error: None }, if gave_up { Exit::Limit } else { Exit::Yes })
}

impl Mark {
    fn of(task: &Task, page: &Page, has_other_work: bool) -> Self {
        let is_question = task.written.ask.is_some();
        let work = page.marked().filter(|_| !is_question);
        let why = page.fault.clone().map(|why| match page.is_blank() && has_other_work {
            true => format!("{why}; the workbook has work on another question or goal"),
            false => Limits::advise(why).to_string(),
        });
        let session = work.and_then(Position::session);
        Self {
            passed: why.is_none(),
            tries: is_question.then_some(page.tries),
            why,
            nodes: work.and_then(Position::nodes),
            assisted: session.into_iter().flat_map(|session| session.assisted()).collect(),
        }
    }

    fn brief(&self) -> String {
        let word = if self.passed { "yes" } else { "no" };
        match self.tries {
            Some(tries) if tries > 0 => format!("{word} ({tries})"),
            _ => word.to_owned(),
        }
    }
}

fn headings(lesson: &Lesson) -> Vec<String> {
    let tasks = (1..=lesson.tasks.len()).map(|number| format!("task {number}"));
    let details = (1..).zip(&lesson.tasks).filter_map(|(number, task)| match task.written.ask {
        Some(_) => Some(format!("tries {number}")),
        None => task.given.session().map(|_| format!("nodes {number}")),
    });
    let first = ["file", "score"].map(str::to_owned);
    first.into_iter().chain(tasks).chain(details).chain(["why".to_owned()]).collect()
}

impl Row {
    /// Why the file cannot be read, or else why each task fails.
    fn reasons(&self) -> Vec<String> {
        let tasks = (1..).zip(&self.tasks);
        let reasons = tasks
            .filter_map(|(number, mark)| Some(format!("task {number}: {}", mark.why.as_ref()?)));
        self.error.clone().map_or_else(|| reasons.collect(), |error| vec![error])
    }

    fn cells(&self, lesson: &Lesson) -> Vec<Cell> {
        let mut cells = vec![Cell::Text(self.file.clone()), Cell::Number(self.score)];
        cells.extend(self.tasks.iter().map(|mark| Cell::Number(mark.passed.into())));
        for (mark, task) in self.tasks.iter().zip(&lesson.tasks) {
            if task.written.ask.is_some() || task.given.session().is_some() {
                cells.push(
                    mark.tries.or(mark.nodes).map_or(Cell::Text(String::new()), Cell::Number),
                );
            }
        }
        cells.push(Cell::Text(self.reasons().join("; ")));
        cells
    }
}

/// A row for each file and a column for each task, and under that the reasons.
fn table(rows: &[Row], tasks: usize) -> String {
    use unicode_width::UnicodeWidthStr;
    // A name may hold a line break, with which it could forge a row.
    let name = |row: &Row| text::printable(&row.file).into_owned();
    let cells = |row: &Row| {
        let first = [name(row), format!("{}/{tasks}", row.score)];
        let mark = |mark: &Mark| if row.error.is_some() { "?".to_owned() } else { mark.brief() };
        Vec::from_iter(first.into_iter().chain(row.tasks.iter().map(mark)))
    };
    let numbers = (1..=tasks).map(|number| number.to_string());
    let heading = Vec::from_iter(["file", "score"].map(str::to_owned).into_iter().chain(numbers));
    let grid = Vec::from_iter([heading].into_iter().chain(rows.iter().map(cells)));
    let widest = |column: usize| grid.iter().map(|line| line[column].width()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..tasks + 2).map(widest));
    let mut lines = String::new();
    for line in &grid {
        let padded = line
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
        lines += padded.collect::<String>().trim_end();
        lines.push('\n');
    }
    if rows.iter().flat_map(|row| &row.tasks).any(|mark| mark.tries.is_some_and(|tries| tries > 0))
    {
        lines += "In brackets: the tries at a question.\n";
    }
    for row in rows.iter().filter(|row| row.score < tasks) {
        lines += &format!("\n{}\n", name(row));
        lines.extend(row.reasons().iter().map(|why| format!("  {}\n", text::printable(why))));
    }
    lines
}
