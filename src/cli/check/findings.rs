//! What `check` has found in one file, as JSON and in words.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use crate::base::{Refusal, text};
use crate::board::ResetRule;
use crate::cli::progress::Limits;
use crate::cli::report;
use crate::proof::{Lemma, Proof, Tally, Verdict, Weakest};
use crate::session::Assistance;
use crate::session::files::{FileError, Kind, Opened};
use crate::trace::TraceGraph;
use crate::tui::Played;

/// One file's line of JSON.
#[derive(Default, Serialize)]
pub(super) struct Report {
    pub(super) file: String,
    pub(super) system: Option<String>,
    /// The name of the calculus that it carries, and what there is to say about that.
    #[serde(skip_serializing_if = "Option::is_none")]
    calculus: Option<String>,
    #[serde(skip)]
    caveat: Option<String>,
    pub(super) goal: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    definitions: Vec<String>,
    pub(super) verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) same_goal: Option<bool>,
    /// The task of the lesson in `--goal-of` whose goal it has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) task: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<GraphSize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lasso: Option<Lasso>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) message: Option<String>,
    /// The lemma that `lasso` or `message` is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    lemma: Option<String>,
    #[serde(flatten)]
    place: Option<Place>,
    #[serde(flatten)]
    pub(super) size: Option<Size>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) warnings: Vec<String>,
    /// What is wrong with the tasks of a lesson.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) faults: Vec<String>,
    /// What the plain report says under the goal.
    #[serde(skip)]
    pub(super) details: Vec<String>,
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
struct GraphSize {
    nodes: usize,
    edges: usize,
}

#[derive(Serialize)]
pub(super) struct Size {
    pub(super) nodes: u32,
    pub(super) open: u32,
    pub(super) cycles: u32,
    faulty: u32,
    variant: bool,
    pub(super) assisted: BTreeSet<Assistance>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lemmas: Vec<LemmaSize>,
}

#[derive(Serialize)]
struct LemmaSize {
    name: String,
    /// Whether the theorem rests on it.
    needed: bool,
    nodes: u32,
    open: u32,
    cycles: u32,
    faulty: u32,
}

fn lemma_sizes(proof: &Proof) -> Vec<LemmaSize> {
    let needed = proof.rests_on();
    let size = |lemma: &Arc<Lemma>| {
        let Tally { nodes, open, buds: cycles, faulty, .. } = lemma.proof().tally();
        let needed = needed.iter().any(|other| other.name() == lemma.name());
        LemmaSize { name: lemma.name().to_owned(), needed, nodes, open, cycles, faulty }
    };
    proof.lemmas().iter().map(size).collect()
}

/// The warnings about the goal of each lemma.
fn lemma_warnings(proof: &Proof) -> Vec<String> {
    let own = proof.system().all_warnings();
    let warnings = proof.lemmas().iter().flat_map(|lemma| {
        let new = lemma.proof().system().all_warnings().into_iter().filter(|it| !own.contains(it));
        new.map(|warning| format!("in the lemma `{}`: {warning}", lemma.name()))
    });
    warnings.collect()
}

/// Only a report that `is_plain` puts a bad path into words.
pub(super) fn describe(
    report: Report,
    opened: &Opened,
    weakest: Weakest,
    is_plain: bool,
) -> Report {
    let (message, Weakest { verdict, lemma }) = (report::blame(&weakest), weakest);
    let (session, graph) = (&opened.session, opened.graph().map(|named| &**named));
    let (tally, variant) = (session.proof().tally(), session.setup().reset == ResetRule::Variant);
    let size = Size {
        nodes: tally.nodes,
        open: tally.open,
        cycles: tally.buds,
        faulty: tally.faulty,
        variant,
        assisted: session.assisted(),
        lemmas: lemma_sizes(session.proof()),
    };
    let mut report = Report {
        system: Some(session.setup().system.clone()),
        calculus: session
            .catalogue()
            .carried(&session.setup().system)
            .map(|it| it.name().to_owned()),
        caveat: session.proof().system().caveat(),
        goal: Some(report::goal(session)),
        definitions: session.catalogue().definitions().to_vec(),
        verdict: verdict.as_ref().map_or("unknown", Verdict::name),
        graph: session.setup().goal.graph().map(|named| graph_size(named.graph())),
        size: graph.is_none().then_some(size),
        warnings: [
            opened.warnings.clone(),
            session.proof().system().all_warnings(),
            lemma_warnings(session.proof()),
        ]
        .concat(),
        message,
        ..report
    };
    match verdict {
        Ok(Verdict::NotAProof(lasso)) => {
            if is_plain {
                report.details = report::lasso(&lasso, graph);
            }
            report.lasso = Some(Lasso { stem: lasso.stem, cycle: lasso.cycle });
        }
        Ok(_) if opened.kind == Kind::Calculus => report
            .details
            .push("The file is a calculus without mistakes, and holds no proof.".to_owned()),
        Ok(_) if graph.is_some() => {
            report.details.push("Every infinite path has a good trace.".to_owned())
        }
        Ok(_) => report.details = report::blockers(session.proof()),
        Err(why) => {
            let place = lemma.iter().map(|lemma| format!("in the lemma `{}`", lemma.name()));
            report.message = Some(Limits::advise(place.fold(why, Refusal::within)).to_string());
        }
    }
    report.lemma = lemma.filter(|_| report.message.is_some()).map(|lemma| lemma.name().to_owned());
    report
}

fn graph_size(graph: &TraceGraph) -> GraphSize {
    GraphSize { nodes: graph.node_count(), edges: graph.edge_count() }
}

impl Report {
    pub(super) fn new(path: &Path) -> Self {
        Self { file: path.display().to_string(), ..Self::default() }
    }

    /// That of a file that could not be read.
    pub(super) fn unread(self, error: &FileError) -> Self {
        Self {
            verdict: if error.is_limit() { "unknown" } else { "error" },
            message: Some(error.to_string()),
            lemma: error.lemma().map(str::to_owned),
            place: error.position().map(|(line, column)| Place { line, column }),
            ..self
        }
    }

    /// That of a board of the sandbox, which has been read.
    pub(super) fn of_board(self) -> Self {
        let message = Some("This is a board of the sandbox, not a proof.".to_owned());
        Self { verdict: "board", message, ..self }
    }

    /// That of a lesson, which has been played unless proofs were asked for.
    pub(super) fn of_lesson(self, played: Option<Played>) -> Self {
        let Some(Played { tasks, solved, faults, warnings }) = played else {
            let message = Some("This is a lesson, not a proof.".to_owned());
            return Self { verdict: "lesson", message, ..self };
        };
        Self {
            verdict: if faults.is_empty() { "lesson" } else { "faulty-lesson" },
            details: vec![format!("{}, {solved} passed by a solution", text::count(tasks, "task"))],
            faults,
            warnings,
            ..self
        }
    }

    /// The verdict, and whether it is about the wrong goal.
    pub(super) fn outcome(&self) -> String {
        let other = if self.same_goal == Some(false) { " (of another goal)" } else { "" };
        format!("{}{other}", self.verdict)
    }

    pub(super) fn plain(&self) -> String {
        let count = |number: u32, noun: &str| text::count(number as usize, noun);
        let size = self.size.as_ref().map_or(String::new(), |size| {
            let variant = if size.variant { ", variant reset" } else { "" };
            let own = format!(
                "{variant}, {}, {}",
                count(size.nodes, "node"),
                count(size.cycles, "cycle")
            );
            match (size.lemmas.len(), size.lemmas.iter().map(|lemma| lemma.nodes).sum()) {
                (0, _) => own,
                (lemmas, nodes) => format!(
                    "{own}, and {} with {}",
                    text::count(lemmas, "lemma"),
                    count(nodes, "node")
                ),
            }
        });
        let graph = self.graph.as_ref().map(|&GraphSize { nodes, edges }| {
            format!("graph: {}, {}", text::count(nodes, "node"), text::count(edges, "edge"))
        });
        let help = self.size.as_ref().filter(|size| !size.assisted.is_empty());
        let goal = self.goal.as_ref().map(|goal| format!("goal: {goal}"));
        let definitions = self.definitions.iter().map(|definition| format!("where {definition}"));
        let facts = [
            graph,
            self.system.as_ref().map(|system| format!("system: {system}{size}")),
            self.caveat.clone(),
            self.task.map(|task| format!("It is the goal of task {task}.")),
            help.map(|size| format!("assisted: {}", text::list(&size.assisted))),
            self.message.clone(),
        ];
        let warnings = self.warnings.iter().map(|warning| format!("warning: {warning}"));
        let lines = goal
            .into_iter()
            .chain(definitions)
            .chain(facts.into_iter().flatten())
            .chain(self.details.iter().chain(&self.faults).cloned())
            .chain(warnings);
        // A name may hold a line break, with which it could forge a line of the report.
        let head =
            String::with_capacity(512) + &text::printable(&self.file) + ": " + &self.outcome();
        lines.fold(head, |report, line| report + "\n  " + &text::printable(&line)) + "\n"
    }
}
