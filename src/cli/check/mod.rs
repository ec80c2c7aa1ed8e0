//! `safra check`. This file judges each file, `findings` says what it found, and `table` writes
//! that as CSV. `exercise` has the goals that they should prove.

mod exercise;
mod findings;
mod table;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::exercise::Exercise;
use self::findings::Report;
use super::csv::Reader;
use super::progress::{self, Limits};
use super::{Exit, Failure, folder, input, output};
use crate::base::{Budget, Refusal, text};
use crate::proof::{Verdict, Weakest};
use crate::session::files::{FileError, Opened};
use crate::systems::Catalogue;
use crate::{lesson, trace, tui};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra check proof.ron
  safra check --reset --goal-of exercise.ron --spreadsheet homework/ > marks.csv
  safra check my-lessons/
  safra check --timeout 5 - < graph.json")]
pub(super) struct Args {
    /// Sessions, trace graphs, lessons, or folders of them; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Let only a reset proof pass; a trace graph never does
    #[arg(long)]
    reset: bool,
    /// Let only a proof of this file's goal pass, or of one of this lesson's goals
    #[arg(long, value_name = "FILE")]
    goal_of: Option<PathBuf>,
    /// Take only this task's goal from the lesson in --goal-of, counted from 1
    #[arg(long, value_name = "N", requires = "goal_of")]
    task: Option<usize>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Print one table as plain CSV, with a row for each file
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print that table so that a spreadsheet reads its accents, and keeps its text as text
    #[arg(long, conflicts_with = "json")]
    spreadsheet: bool,
    #[command(flatten)]
    limits: Limits,
}

impl Args {
    fn table(&self) -> Option<Reader> {
        self.spreadsheet.then_some(Reader::Spreadsheet).or(self.csv.then_some(Reader::Program))
    }
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let exercise = args
        .goal_of
        .as_deref()
        .map(|path| Exercise::read(catalogue, path, args.task, &args.limits.budget()));
    let (exercise, paths) = (exercise.transpose()?, folder::files(&args.files)?);
    let (mut highest, mut outcomes) = (Exit::Yes, BTreeMap::<String, usize>::new());
    if let Some(reader) = args.table() {
        table::print_heading(reader)?;
    }
    for path in &paths {
        let (report, outcome) = match check(catalogue, path, exercise.as_ref(), args) {
            Ok((report, exit)) => (report, Ok(exit)),
            Err(error) => (Report::new(path).unread(&error), Err(Failure::from(error))),
        };
        match (&outcome, args.table()) {
            _ if args.json => output::print_json(&report)?,
            (_, Some(reader)) => {
                table::print_row(reader, &report, matches!(outcome, Ok(Exit::Yes)))?
            }
            (Ok(_), None) => output::print_safe(&report.plain())?,
            (Err(_), None) => {
                output::print(&format!("{}: {}", text::printable(&report.file), report.verdict))?
            }
        }
        highest = highest.max(outcome.unwrap_or_else(Failure::report));
        *outcomes.entry(report.outcome()).or_default() += 1;
    }
    if paths.len() > 1 {
        let counts = outcomes.iter().map(|(outcome, count)| format!("{count} {outcome}"));
        output::remark(&format!("{} files: {}", paths.len(), text::list(counts)));
    }
    Ok(highest)
}

fn check(
    catalogue: &Arc<Catalogue>,
    path: &Path,
    exercise: Option<&Exercise>,
    args: &Args,
) -> Result<(Report, Exit), FileError> {
    let (report, budget) = (Report::new(path), args.limits.budget());
    let source = input::source(path)?;
    let wants_proofs = args.reset || exercise.is_some();
    if source.is_board() {
        lesson::read_board(&source)?;
        return Ok((report.of_board(), if wants_proofs { Exit::No } else { Exit::Yes }));
    }
    if source.is_lesson() {
        let played = (!wants_proofs)
            .then(|| budget.enforce(|| tui::play_lesson(catalogue, &source, &budget)))
            .transpose()?;
        let passes = played.as_ref().is_some_and(|played| played.faults.is_empty());
        return Ok((report.of_lesson(played), if passes { Exit::Yes } else { Exit::No }));
    }
    let opened = input::follow(catalogue, &source, &budget)?;
    drop(source);
    let (same_goal, task) = exercise.map(|exercise| exercise.compare(&opened.session)).unzip();
    let weakest = progress::watch("checking", "relations", &budget, || judge(&opened, &budget));
    let exit = match &weakest.verdict {
        Ok(_) if same_goal == Some(false) => Exit::No,
        Ok(Verdict::ResetProof) => Exit::Yes,
        Ok(Verdict::CyclicProof) if !args.reset => Exit::Yes,
        Ok(_) => Exit::No,
        Err(_) => Exit::Limit,
    };
    let mut report =
        findings::describe(report, &opened, weakest, !args.json && args.table().is_none());
    (report.same_goal, report.task) = (same_goal, task.flatten());
    if same_goal == Some(true) && opened.graph().is_some() {
        let warning = "this is only the graph, and holds no proof; `--reset` would not let it pass";
        report.warnings.push(warning.to_owned());
    }
    if args.reset && report.verdict == Verdict::CyclicProof.name() {
        report.details.push("It is not a reset proof; `safra annotate` makes it one.".to_owned());
    }
    Ok((report, exit))
}

/// A trace graph is judged on every cycle, without unfolding it.
fn judge(opened: &Opened, budget: &Budget) -> Weakest {
    let Some(named) = opened.graph() else { return opened.session.proof().weakest(budget) };
    let lasso = trace::decide(named.graph(), budget).map_err(Refusal::from);
    Weakest {
        verdict: lasso.map(|it| it.map_or(Verdict::CyclicProof, Verdict::NotAProof)),
        lemma: None,
    }
}
