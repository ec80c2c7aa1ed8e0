//! `safra check`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::progress::{self, Limits};
use super::{Exit, Failure, input, output, report};
use crate::base::{Budget, Refusal, text};
use crate::board::ResetRule;
use crate::proof::Verdict;
use crate::session::files::{FileError, Opened};
use crate::systems::Catalogue;
use crate::trace;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra check proof.ron
  safra check --reset --json homework/*.ron
  safra check --timeout 5 - < graph.json")]
pub(super) struct Args {
    /// Sessions or trace graphs; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Let only a reset proof pass; a trace graph never does
    #[arg(long)]
    reset: bool,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

/// One file's line of JSON.
#[derive(Default, Serialize)]
struct Report {
    file: String,
    system: Option<String>,
    goal: Option<String>,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    lasso: Option<Lasso>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(flatten)]
    place: Option<Place>,
    #[serde(flatten)]
    size: Option<Size>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    /// What the plain report says under the goal.
    #[serde(skip)]
    details: Vec<String>,
}

#[derive(Serialize)]
struct Lasso {
    stem: Vec<(usize, usize)>,
    #[serde(rename = "loop")]
    cycle: Vec<(usize, usize)>,
}

#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
}

#[derive(Serialize)]
struct Size {
    nodes: u32,
    open: u32,
    cycles: u32,
    faulty: u32,
    variant: bool,
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let mut highest = Exit::Yes;
    for path in &args.files {
        highest = highest.max(check(catalogue, path, args)?);
    }
    Ok(highest)
}

fn check(catalogue: &Arc<Catalogue>, path: &Path, args: &Args) -> Result<Exit, FileError> {
    let report = Report { file: path.display().to_string(), ..Report::default() };
    let budget = args.limits.budget();
    let opened = match input::source(path).and_then(|it| input::follow(catalogue, &it, &budget)) {
        Ok(opened) => opened,
        Err(error) => return unread(report, error, args),
    };
    let verdict = progress::watch("checking", "relations", &budget, || judge(&opened, &budget));
    let exit = match &verdict {
        Ok(Verdict::ResetProof) => Exit::Yes,
        Ok(Verdict::CyclicProof) if !args.reset => Exit::Yes,
        Ok(_) => Exit::No,
        Err(_) => Exit::Limit,
    };
    let mut report = describe(report, &opened, verdict);
    if args.json {
        return output::print_json(&report).map(|()| exit);
    }
    if args.reset && report.verdict == Verdict::CyclicProof.name() {
        report.details.push("It is not a reset proof; `safra annotate` makes it one.".to_owned());
    }
    output::print(&report.plain()).map(|()| exit)
}

fn unread(report: Report, error: FileError, args: &Args) -> Result<Exit, FileError> {
    let report = Report {
        verdict: if error.is_limit() { "unknown" } else { "error" },
        message: Some(error.to_string()),
        place: error.position().map(|(line, column)| Place { line, column }),
        ..report
    };
    if args.json {
        output::print_json(&report)?;
    } else {
        output::print(&format!("{}: {}", text::printable(&report.file), report.verdict))?;
    }
    Ok(Failure::from(error).report())
}

/// A trace graph is judged on every cycle, without unfolding it.
fn judge(opened: &Opened, budget: &Budget) -> Result<Verdict, Refusal> {
    match opened.graph() {
        Some(named) => {
            Ok(trace::decide(named.graph(), budget)?
                .map_or(Verdict::CyclicProof, Verdict::NotAProof))
        }
        None => opened.session.proof().verdict(budget),
    }
}

fn describe(report: Report, opened: &Opened, verdict: Result<Verdict, Refusal>) -> Report {
    let (session, graph) = (&opened.session, opened.graph().map(|named| &**named));
    let (tally, variant) = (session.proof().tally(), session.setup().reset == ResetRule::Variant);
    let size = Size {
        nodes: tally.nodes,
        open: tally.open,
        cycles: tally.buds,
        faulty: tally.faulty,
        variant,
    };
    let mut report = Report {
        system: Some(session.setup().system.clone()),
        goal: Some(report::goal(session)),
        verdict: verdict.as_ref().map_or("unknown", Verdict::name),
        size: graph.is_none().then_some(size),
        warnings: report::warnings(session),
        ..report
    };
    match verdict {
        Ok(Verdict::NotAProof(lasso)) => {
            report.details = report::lasso(&lasso, graph);
            report.lasso = Some(Lasso { stem: lasso.stem, cycle: lasso.cycle });
        }
        Ok(_) if graph.is_some() => {
            report.details.push("Every infinite path has a good trace.".to_owned())
        }
        Ok(_) => report.details = report::blockers(session.proof()),
        Err(why) => report.message = Some(Limits::advise(why).to_string()),
    }
    report
}

impl Report {
    fn plain(&self) -> String {
        let count = |number: u32, noun: &str| text::count(number as usize, noun);
        let size = self.size.as_ref().map_or(String::new(), |size| {
            let variant = if size.variant { ", variant reset" } else { "" };
            format!("{variant}, {}, {}", count(size.nodes, "node"), count(size.cycles, "cycle"))
        });
        let facts = [
            self.goal.as_ref().map(|goal| format!("goal: {goal}")),
            self.system.as_ref().map(|system| format!("system: {system}{size}")),
            self.message.clone(),
        ];
        let warnings = self.warnings.iter().map(|warning| format!("warning: {warning}"));
        let lines = facts.into_iter().flatten().chain(self.details.iter().cloned()).chain(warnings);
        // A name may hold a line break, with which it could forge a line of the report.
        let head = format!("{}: {}", text::printable(&self.file), self.verdict);
        lines.fold(head, |report, line| format!("{report}\n  {}", text::printable(&line)))
    }
}
