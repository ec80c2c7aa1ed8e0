//! `safra prove`.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::output::{Destination, Writes};
use super::progress::{self, Limits};
use super::{Exit, Failure, input, output};
use crate::base::{Budget, Refusal, limits, text};
use crate::proof::Verdict;
use crate::session::files::{self, Source};
use crate::session::{Assistance, Session, Step};
use crate::systems::{Catalogue, Goal, Listing, Setup};
use crate::tactics::Options;
use crate::tactics::prover::{
    self, Answer, CounterModel, Counterexample, Judgement, Model, Refutation, Witness,
};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra prove 'nu X. []X'
  safra prove '(mu X. []X) | (nu Y. <>Y)' --system js -o proof.ron
  safra prove '[]p -> <>p' --json
  safra prove 'mu X. []X' --dot | dot -Tsvg > model.svg
  safra prove 'G F p -> F G p' --system ltl
  safra prove '[]p -> [][]p' --calculus k4.ron -o proof.ron
  safra prove - < formula.txt")]
#[command(mut_arg("timeout", |arg| arg.help("Say \"unknown\" after this long")))]
#[command(mut_arg("max_memory", |arg| arg.help("Say \"unknown\" rather than use more memory")))]
pub(super) struct Args {
    /// The goal, as the system reads it; `-` reads it from standard input
    formula: String,
    /// The system of the proof: any that has a prover [default: the first of those, mu]
    #[arg(long, value_name = "S")]
    system: Option<String>,
    /// Prove it in the calculus that this file describes
    #[arg(long, value_name = "FILE", conflicts_with = "system")]
    calculus: Option<PathBuf>,
    /// An abbreviation for the goal to use, such as 'AG(f) := nu X. f & []X'; it may be repeated
    #[arg(long = "define", value_name = "DEFINITION")]
    definitions: Vec<String>,
    /// Write a reset proof here if the formula is valid; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write even if OUT holds other work than a session, such as a calculus or a lesson
    #[arg(long)]
    force: bool,
    /// Print the verdict, and any counterexample and refutation, as one line of JSON
    #[arg(long)]
    json: bool,
    /// Print a counter-model, or else a refutation, as a Graphviz graph, and the verdict on standard error
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    /// Print more of the refutation of an unprovable goal, or with --dot its graph and not the model's
    #[arg(long)]
    refutation: bool,
    /// The most nodes that the proof may have, bookkeeping included
    #[arg(long, value_name = "N", default_value_t = limits::ANNOTATED_NODES)]
    max_nodes: usize,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Default, serde::Serialize)]
struct Report<'a> {
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<Written<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    calculus: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    word: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    refutation: Option<serde_json::Value>,
}

/// A model can have a hundred thousand states, so it is not copied into a value where that can be avoided.
#[derive(serde::Serialize)]
#[serde(untagged)]
enum Written<'a> {
    Model(&'a Model),
    Value(serde_json::Value),
}

/// How much of a refutation is printed as text: its positions, and the characters of a sequent.
pub(super) const POSITIONS: usize = 12;
pub(super) const WIDTH: usize = 200;

/// Why a goal has no proof.
#[derive(Clone, Copy)]
enum Reason<'a> {
    None,
    False(&'a (dyn CounterModel + 'static)),
    Refuted(&'a Refutation),
}

impl<'a> Reason<'a> {
    fn model(self) -> Option<&'a (dyn CounterModel + 'static)> {
        match self {
            Self::None => None,
            Self::False(model) => Some(model),
            Self::Refuted(refutation) => match refutation.counterexample()? {
                Counterexample::Model(model) => Some(model),
                Counterexample::Word(_) => None,
            },
        }
    }
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let checked = |path| Destination::checked(path, Writes::Session { from: None }, args.force);
    let target = args.output.as_deref().map(checked).transpose()?;
    let read = |path: &PathBuf| files::read_calculus(catalogue, &Source::read(path)?);
    let own = args.calculus.as_ref().map(read).transpose()?;
    let system = own.as_ref().map_or(args.system.as_deref(), |own| Some(own.1.name));
    let catalogue = &own.map_or_else(|| catalogue.clone(), |own| Arc::new(own.0));
    let (wanted, deciding) = systems(catalogue, system)?;
    let defined = catalogue.with_definitions(wanted.name, &args.definitions);
    let misread = |(place, refusal): (usize, _)| {
        Source::new("definition", &args.definitions[place]).error_in_text(refusal)
    };
    let catalogue = &Arc::new(defined.map_err(misread)?);
    let source = match input::is_standard(Path::new(&args.formula)) {
        true => Source::from_reader("-", io::stdin().lock())?,
        false => Source::new("formula", &args.formula),
    };
    let mut report = Report { verdict: "unknown", ..Report::default() };
    let setup =
        Setup { goal: Goal::Text(source.text().to_owned()), ..Setup::new(deciding.name, "") };
    let system = match catalogue.open(&setup) {
        Ok(system) => system,
        Err(refusal) => {
            if refusal.is_limit() {
                args.report(report, Reason::None)?;
            }
            return Err(source.error_in_text(refusal).into());
        }
    };
    let prover = catalogue.prover(&system).ok_or_else(|| catalogue.no_prover(wanted.name))?;
    let goal = system.logic().goal();
    report.calculus = catalogue.carried(wanted.name).map(|it| it.name().to_owned());
    report.goal =
        Some(system.logic().write(&goal).unwrap_or_else(|_| source.text().trim().to_owned()));
    wanted.caveat().iter().for_each(|caveat| output::remark(caveat));
    report.warnings = system.logic().warnings();
    report.warnings.iter().for_each(|it| output::remark(&format!("warning: {it}")));
    let budget = args.limits.budget();
    let search = || prover.judge(&goal, &budget);
    match progress::watch("searching", "positions", &budget, search) {
        Ok(Judgement { answer: Answer::Valid(witness), is_checked: checked, .. }) => {
            args.report(
                Report { verdict: "valid", checked: Some(checked), ..report },
                Reason::None,
            )?;
            let Some(target) = &target else { return Ok(Exit::Yes) };
            let setup = Setup::new(wanted.name, source.text());
            let session = progress::watch("writing the proof", "nodes", &budget, || {
                proof(Session::new(catalogue.clone(), setup)?, witness, args.max_nodes, &budget)
            });
            save(&session.map_err(|refusal| refusal.within("nothing was written"))?, target)
        }
        Ok(Judgement { answer: Answer::Invalid(model), .. }) => args
            .report(Report { verdict: "invalid", ..report }, Reason::False(&*model))
            .map(|()| Exit::No),
        Ok(Judgement { answer: Answer::Unprovable, refutation, .. }) => {
            let reason = refutation.as_ref().map_or(Reason::None, Reason::Refuted);
            args.report(Report { verdict: "unprovable", ..report }, reason).map(|()| Exit::No)
        }
        Err(refusal) => args.report(report, Reason::None).and(Err(refusal.into())),
    }
}

/// The system in which to write the proof, and the one in which to decide: the first of its logic.
/// The verdict is the same in all of them, but a later one may refuse a goal that the first takes.
fn systems(catalogue: &Catalogue, name: Option<&str>) -> Result<(Listing, Listing), Refusal> {
    let first = catalogue.with_provers().next().map_or("", |listing| listing.name);
    let wanted = catalogue.listing(name.unwrap_or(first))?;
    let deciding = catalogue.with_provers().find(|other| other.logic == wanted.logic);
    Ok((wanted, deciding.ok_or_else(|| catalogue.no_prover(wanted.name))?))
}

/// A step for each node, so that a replay shows them one by one.
fn proof(
    mut session: Session,
    witness: Box<dyn Witness>,
    max_nodes: usize,
    budget: &Budget,
) -> Result<Session, Refusal> {
    let options = Options { max_nodes, budget: budget.clone(), ..Options::default() };
    let edits = prover::finish(&*witness, session.proof().root(), &options)?;
    drop(witness);
    for edit in edits {
        budget.check()?;
        let mut step = Step::of(None, [edit]);
        step.add_help((session.steps().len() == 0).then_some(Assistance::Prove));
        session.perform(&step)?;
    }
    match session.proof().verdict(budget)? {
        Verdict::ResetProof => Ok(session),
        other => Err(Refusal::limit(format!("the kernel's verdict is {}", other.name()))),
    }
}

fn save(session: &Session, target: &Destination) -> Result<Exit, Failure> {
    output::save(session, target)?;
    let (nodes, system) = (text::count(session.proof().len(), "node"), &session.setup().system);
    output::remark(&format!("The reset proof in {system} has {nodes}."));
    Ok(Exit::Yes)
}

impl Args {
    /// Standard output holds one thing: the proof or the picture if it goes there, or else the verdict.
    fn report(&self, report: Report<'_>, reason: Reason<'_>) -> Result<(), Failure> {
        let verdict = report.verdict;
        let is_taken =
            verdict == "valid" && self.output.as_deref().is_some_and(output::is_standard);
        let refutation = if let Reason::Refuted(it) = reason { Some(it) } else { None };
        let model = reason.model().filter(|_| !self.refutation || refutation.is_none());
        if is_taken || self.dot {
            output::remark(verdict);
            let graph = model.and_then(CounterModel::graphviz).or(refutation.map(Refutation::dot));
            output::print(&graph.unwrap_or_default())?;
        } else if self.json {
            let (model, word) = match refutation.and_then(Refutation::counterexample) {
                Some(Counterexample::Model(model)) => (Some(Written::Model(model)), None),
                Some(Counterexample::Word(letters)) => (None, Some(&letters[..])),
                None => (reason.model().map(|model| Written::Value(model.json())), None),
            };
            return Ok(output::print_json(&Report {
                model,
                word,
                refutation: refutation.map(Refutation::json),
                ..report
            })?);
        } else if let Some(refutation) = refutation {
            let most = if self.refutation { usize::MAX } else { POSITIONS };
            output::print(&format!("{verdict}\n{}", refutation.report(most, WIDTH)))?;
        } else if let Some(model) = model {
            let of = if model.place().is_some() { "of" } else { "in" };
            output::print(&format!("{verdict}: {} {of} this model\n{model}", model.falsity()))?;
        } else {
            output::print(verdict)?;
        }
        if report.checked == Some(false) {
            output::remark(&format!("unchecked: {}", prover::UNCHECKED));
        }
        report
            .goal
            .iter()
            .for_each(|goal| output::remark(&format!("goal: {}", text::cut(goal, 400))));
        Ok(())
    }
}
