//! `safra automaton`.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::{Exit, Failure, input, output, progress};
use crate::base::{Budget, Refusal, limits};
use crate::board::automata::{Alphabet, Automaton, State};
use crate::export::automaton::{write_dot, write_hoa};
use crate::systems::Catalogue;
use crate::tactics::Preproof;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra automaton ackermann.ron --kind rabin --to hoa
  safra automaton ackermann.ron --kind buchi --to dot | dot -Tsvg > buchi.svg")]
pub(super) struct Args {
    /// A trace graph or a session; - is standard input
    file: PathBuf,
    /// Which automaton
    #[arg(long, ignore_case = true)]
    kind: Kind,
    /// Which format
    #[arg(long, ignore_case = true, value_name = "FORMAT")]
    to: Format,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write even if OUT holds work, such as a session or a lesson
    #[arg(long)]
    force: bool,
    /// Give up beyond this many states
    #[arg(long, value_name = "N", default_value_t = limits::STATES)]
    max_states: usize,
    /// Give up after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = progress::seconds, default_value = "60")]
    timeout: Duration,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// Nondeterministic: it guesses a good trace
    #[value(alias = "büchi", alias = "buechi")]
    Buchi,
    /// Deterministic: its states are the reachable Safra boards
    Rabin,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The Hanoi Omega-Automata format, for Spot and Owl
    Hoa,
    /// A picture, for Graphviz
    Dot,
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let target = output::Destination::of(args.output.as_deref(), args.force)?;
    let session = input::open(catalogue, &args.file)?.session;
    let alphabet = match session.bare_graph() {
        Some(graph) => Alphabet::of_graph(graph)?,
        None => Preproof::of(session.proof()).alphabet()?,
    };
    match args.kind {
        Kind::Buchi => write(args, target.as_ref(), "Büchi", alphabet, Automaton::buchi_from_start),
        Kind::Rabin => write(args, target.as_ref(), "Rabin", alphabet, Automaton::rabin),
    }
}

fn write<S: State>(
    args: &Args,
    target: Option<&output::Destination>,
    kind: &str,
    alphabet: Alphabet,
    build: fn(Alphabet, usize, &Budget) -> Result<Automaton<S>, Refusal>,
) -> Result<Exit, Failure> {
    let budget = Budget::default().with_time(args.timeout);
    let built = progress::watch("exploring", "states", &budget, || {
        build(alphabet, args.max_states, &budget)
    });
    let automaton = built.map_err(|refusal| {
        let advice = "--max-states and --timeout set the limits";
        Refusal::limit(format!("{}: {refusal}; {advice}", args.file.display()))
    })?;
    let file = args.file.file_name().unwrap_or_default().to_string_lossy();
    let name = format!("{kind} automaton of {file}");
    output::write(target, |out| match args.to {
        Format::Hoa => write_hoa(out, &automaton, &name),
        Format::Dot => write_dot(out, &automaton, &name),
    })?;
    Ok(Exit::Yes)
}
