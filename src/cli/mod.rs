//! The command line: arguments, reports and exit codes.

mod automaton;
mod eval;
mod exit;
mod input;
mod output;
mod progress;
mod prove;

use std::process::ExitCode;
use std::sync::Arc;

use clap::{Parser, Subcommand};

use self::exit::{Exit, Failure};
use crate::systems::Catalogue;

/// An editor and checker for cyclic proofs with Safra boards
#[derive(Parser)]
#[command(name = "safra", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Decide a formula of the modal μ-calculus, with a proof or a countermodel
    Prove(prove::Args),
    /// Run a proof of Gödel's T as a program
    Eval(eval::Args),
    /// Write the Büchi or Rabin automaton of a graph's or a proof's trace maps
    Automaton(automaton::Args),
}

/// Runs the `safra` command on this process's arguments, with the systems of `catalogue`.
pub fn run(catalogue: Catalogue) -> ExitCode {
    let catalogue = &Arc::new(catalogue);
    let done = match Arguments::parse().command {
        Command::Prove(args) => prove::run(catalogue, &args),
        Command::Eval(args) => eval::run(catalogue, &args),
        Command::Automaton(args) => automaton::run(catalogue, &args),
    };
    done.unwrap_or_else(Failure::report).into()
}
