//! `safra hint`.

use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use super::progress::Limits;
use super::{Exit, Failure, input, output};
use crate::proof::Node;
use crate::session::Session;
use crate::systems::Catalogue;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra hint proof.ron
  safra hint proof.ron --node 10 --json")]
pub(super) struct Args {
    /// A session or a trace graph; `-` is standard input
    file: PathBuf,
    /// The open goal, or a node of the faulty cycle [default: the first open goal, or else the
    /// first faulty cycle]
    #[arg(long, value_name = "N")]
    node: Option<usize>,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Serialize)]
struct Report<'a> {
    node: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    lemma: Option<&'a str>,
    step: Option<String>,
    why: String,
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let mut session = input::open(catalogue, &args.file)?.session;
    if args.node.is_none() {
        session.select(unfinished_lemma(&session).as_deref())?;
    }
    let (proof, lemma) = (session.proof(), session.selected());
    let is_finished = proof.next_blocker(0).is_none() && unfinished_lemma(&session).is_none();
    let (report, exit) =
        match args.limits.watch("planning", "nodes", |budget| session.advise(args.node, budget)) {
            Ok(hint) => {
                let exit = if hint.step.is_some() || is_finished { Exit::Yes } else { Exit::No };
                let place = lemma.map(|name| format!("in {name}: ")).unwrap_or_default();
                let step = hint.step.as_ref().map(|step| format!("{place}{step}"));
                (Report { node: hint.node, lemma, step, why: hint.why() }, exit)
            }
            Err(refusal) if refusal.is_limit() => {
                let first = proof.next_open(0).or_else(|| proof.next_blocker(0));
                let node = args.node.or(first.map(Node::number)).unwrap_or(0);
                (
                    Report { node, lemma, step: None, why: Limits::advise(refusal).to_string() },
                    Exit::Limit,
                )
            }
            Err(refusal) => return Err(refusal.into()),
        };
    match (args.json, &report.step) {
        (true, _) => output::print_json(&report)?,
        (false, Some(step)) => output::print(&format!("{step}\n{}", report.why))?,
        (false, None) => output::print(&report.why)?,
    }
    Ok(exit)
}

/// If the selected proof is finished, the first lemma that it rests on and that is not.
fn unfinished_lemma(session: &Session) -> Option<String> {
    let lemmas = session.proof().rests_on().into_iter();
    let mut unfinished = lemmas.filter(|lemma| lemma.proof().next_blocker(0).is_some());
    unfinished
        .next()
        .filter(|_| session.proof().next_blocker(0).is_none())
        .map(|it| it.name().to_owned())
}
