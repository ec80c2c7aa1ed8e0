//! `safra annotate`, `safra strip` and `safra compare`.

use std::path::PathBuf;
use std::sync::Arc;

use super::output::{Destination, Writes};
use super::progress::Limits;
use super::{Exit, Failure, input, output, report};
use crate::base::{Budget, Refusal, limits, text};
use crate::board::ResetRule;
use crate::proof::{Verdict, Weakest};
use crate::session::files::{Kind, Opened};
use crate::session::{Comparison, Session};
use crate::systems::{Catalogue, Setup};
use crate::tactics::{Options, Strategy, Unannotated};
use crate::trace;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra annotate graph.ron -o proof.ron
  safra annotate proof.ron --system frk -o frk.ron
  safra annotate graph.json --strategy greedy -o - | safra check --reset -")]
pub(super) struct Annotate {
    /// A session or a trace graph; `-` is standard input
    file: PathBuf,
    /// Where to write the reset proof; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Write even if OUT holds other work than a session, such as a calculus or a lesson
    #[arg(long)]
    force: bool,
    /// Translate into this system of the same logic [default: the proof's own]
    #[arg(long, value_name = "S")]
    system: Option<String>,
    /// Use the variant reset RS(κ), or with `--variant=off` the standard one [default: the proof's own]
    #[arg(long, value_name = "on|off", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "on", hide_possible_values = true)]
    #[arg(value_parser = clap::builder::BoolishValueParser::new())]
    variant: Option<bool>,
    #[command(flatten)]
    search: Search,
}

#[derive(clap::Args)]
#[command(after_help = "Example:
  safra strip proof.ron -o plain.ron")]
pub(super) struct Strip {
    /// A session or a trace graph; `-` is standard input
    file: PathBuf,
    /// Where to write the plain proof; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Also fold up again what annotation unfolded
    #[arg(long)]
    refold: bool,
    /// Write even if OUT holds other work than a session, such as a calculus or a lesson
    #[arg(long)]
    force: bool,
}

#[derive(clap::Args)]
#[command(after_help = "Example:
  safra compare proof.ron")]
pub(super) struct Compare {
    /// A session or a trace graph; `-` is standard input
    file: PathBuf,
    /// Print one line of JSON for each system
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    search: Search,
}

#[derive(clap::Args)]
struct Search {
    /// The most nodes that a reset proof may have, bookkeeping included
    #[arg(long, value_name = "N", default_value_t = limits::ANNOTATED_NODES)]
    max_nodes: usize,
    /// How to find the annotations
    #[arg(long, value_enum, ignore_case = true, default_value_t = Method::Smallest)]
    strategy: Method,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// The smallest proof that Safra can find
    Smallest,
    /// Follow every trace, and close each branch as early as that allows
    Eager,
    /// The paper's construction: greedy steps, closed at the first exact repeat
    Greedy,
}

impl Search {
    /// Runs `work` on the session of a file, unless that is a graph with a bad cycle anywhere.
    fn run<T>(
        &self,
        opened: &mut Opened,
        work: impl FnOnce(&mut Session, &Options) -> Result<T, Unannotated>,
    ) -> Result<T, Failure> {
        let strategy = match self.strategy {
            Method::Smallest => Strategy::Smallest,
            Method::Eager => Strategy::Eager,
            Method::Greedy => Strategy::Greedy,
        };
        let done = self.limits.watch("annotating", "nodes", |budget| {
            require_sound_rest(opened, budget)?;
            let options = Options { strategy, max_nodes: self.max_nodes, budget: budget.clone() };
            work(&mut opened.session, &options)
        });
        done.map_err(|why| explain(why, &opened.session))
    }
}

/// Annotation looks only at what the first node reaches, and must not pass what `check` fails.
fn require_sound_rest(opened: &Opened, budget: &Budget) -> Result<(), Unannotated> {
    let leaves_out = || !opened.session.proof().system().logic().warnings().is_empty();
    let Some(named) = opened.graph().filter(|_| leaves_out()) else { return Ok(()) };
    let lasso = trace::decide(named.graph(), budget).map_err(Refusal::from)?;
    lasso.map_or(Ok(()), |lasso| Err(Unannotated::NotAProof(lasso)))
}

fn explain(why: Unannotated, session: &Session) -> Failure {
    match why {
        Unannotated::NotAProof(lasso) => {
            let graph = session.bare_graph().map(|named| &**named);
            Failure::new(Exit::No, "this is not a proof, so it has no reset proof")
                .with_details(report::lasso(&lasso, graph).iter().map(|line| format!("  {line}")))
        }
        Unannotated::TooLarge(_) => {
            Failure::new(Exit::Limit, format!("the proof is sound: {why} (see --max-nodes)"))
        }
        Unannotated::NoTranslation(_) => why.into(),
        Unannotated::InLemma(name, why) => {
            explain(*why, session).within(&format!("the lemma `{name}`"))
        }
        Unannotated::Refused(refusal) => Limits::advise(refusal).into(),
    }
}

pub(super) fn annotate(catalogue: &Arc<Catalogue>, args: &Annotate) -> Result<Exit, Failure> {
    let target =
        Destination::checked(&args.output, Writes::Session { from: Some(&args.file) }, args.force)?;
    let source = input::source(&args.file)?;
    let mut opened = input::follow(catalogue, &source, &args.search.limits.budget())?;
    input::warn(&opened);
    let before = opened.session.revision();
    let system = args.system.as_deref().unwrap_or(&opened.session.setup().system);
    let listing = opened.session.catalogue().listing(system)?;
    if args.variant == Some(true) && listing.name != listing.plain {
        let (name, plain) = (listing.name, listing.plain);
        let why = format!("`{name}` has a Reset of its own; --variant needs `--system {plain}`");
        return Err(Failure::new(Exit::BadInput, why));
    }
    let outcome = args.search.run(&mut opened, |session, options| {
        if let Some(variant) = args.variant {
            set_reset(session, variant, options)?;
        }
        session.annotate(Some(listing.name), options)
    })?;
    let session = &opened.session;
    // A file that needs no change keeps its comments, unless they hold something for a terminal.
    let is_safe = |part: &str| text::printable(part) == part;
    if opened.kind == Kind::Session
        && session.revision() == before
        && source.text().split(['\n', '\t']).all(is_safe)
    {
        output::write(Some(&target), |out| out.write_all(source.text().as_bytes()))?;
    } else {
        output::save(session, &target)?;
    }
    let proofs =
        || session.proof().rests_on().into_iter().map(|lemma| (Some(lemma), lemma.proof()));
    let open =
        [(None, session.proof())].into_iter().chain(proofs()).find(|(_, it)| it.tally().open > 0);
    let result = match open {
        None => format!("The reset proof has {}.", text::count(session.proof().len(), "node")),
        Some((lemma, proof)) => {
            let which = lemma.map_or("it".to_owned(), |it| format!("the lemma `{}`", it.name()));
            let goals = text::count(proof.tally().open as usize, "open goal");
            format!("The proof is unfinished: {which} has {goals}.")
        }
    };
    conclude(&format!("{} {result}", outcome.message), session);
    Ok(if open.is_none() { Exit::Yes } else { Exit::No })
}

/// Strips first, since steps above a Reset of the other kind might no longer apply.
fn set_reset(session: &mut Session, variant: bool, options: &Options) -> Result<(), Unannotated> {
    let reset = if variant { ResetRule::Variant } else { ResetRule::Standard };
    if session.setup().reset == reset {
        return Ok(());
    }
    // Stripping would renumber the nodes of a lasso.
    let Weakest { verdict, lemma } = session.proof().weakest(&options.budget);
    if let Verdict::NotAProof(lasso) = verdict? {
        return Err(Unannotated::NotAProof(lasso).within(lemma.as_ref().map(|it| it.name())));
    }
    session.strip()?;
    let title = if variant { "variant on" } else { "variant off" };
    session.restart(title, Setup { reset, ..session.setup().clone() })?;
    Ok(())
}

/// Standard output may be the file, so what was done goes to standard error.
fn conclude(message: &str, session: &Session) {
    output::remark(message);
    session
        .proof()
        .system()
        .all_warnings()
        .iter()
        .for_each(|it| output::remark(&format!("warning: {it}")));
}

pub(super) fn strip(catalogue: &Arc<Catalogue>, args: &Strip) -> Result<Exit, Failure> {
    let target =
        Destination::checked(&args.output, Writes::Session { from: Some(&args.file) }, args.force)?;
    let mut session = input::proof(catalogue, &args.file)?;
    let outcome = if args.refold { session.refold() } else { session.strip() }?;
    output::save(&session, &target)?;
    conclude(&outcome.message, &session);
    Ok(Exit::Yes)
}

#[derive(serde::Serialize)]
#[serde(untagged)]
enum Row<'a> {
    Size { system: &'a str, nodes: usize, logical: usize, longest_control: usize, resets: usize },
    Refused { system: &'a str, message: &'a str },
}

pub(super) fn compare(catalogue: &Arc<Catalogue>, args: &Compare) -> Result<Exit, Failure> {
    let mut opened = input::open(catalogue, &args.file)?;
    let rows = args.search.run(&mut opened, |session, options| session.compare(options))?;
    if !args.json {
        output::print(Comparison::HEADING)?;
    }
    for row in &rows {
        let &Comparison { system, nodes, logical, longest_control, resets, .. } = row;
        match &row.refusal {
            _ if !args.json => output::print(&row.to_string())?,
            Some(why) => output::print_json(&Row::Refused { system, message: why.message() })?,
            None => {
                output::print_json(&Row::Size { system, nodes, logical, longest_control, resets })?
            }
        }
    }
    let is_cut_short = rows.iter().any(|row| row.refusal.as_ref().is_some_and(Refusal::is_limit));
    Ok(if is_cut_short { Exit::Limit } else { Exit::Yes })
}
