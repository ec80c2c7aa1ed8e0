//! The command line. This file lists the commands, and each has a file or folder of its own. They
//! share `input.rs` and `output.rs` for files and streams, `exit.rs` for exit codes, `progress.rs`
//! for limits, and `report.rs` for what is said about a proof.

mod automaton;
mod check;
mod convert;
mod csv;
mod differ;
mod eval;
mod exit;
mod export;
mod folder;
mod handout;
mod hint;
mod input;
mod manual;
mod mark;
mod output;
mod progress;
mod prove;
mod replay;
mod report;
mod rules;
mod transcript;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{CommandFactory, Parser, Subcommand};

use self::exit::{Exit, Failure};
use crate::base::text;
use crate::systems::Catalogue;
use crate::tui::{self, Start};

const AFTER_HELP: &str = "Examples:
  safra                                    open the editor
  safra tutorial                           learn it, lesson by lesson
  safra sheet.ron --work mine.ron          do a lesson, in a workbook to hand in
  safra check proof.ron                    is it a proof, and of what?
  safra annotate graph.ron -o proof.ron    make a reset proof
  safra prove 'nu X. []X' -o box.ron       find a proof or a countermodel
  safra export box.ron --to svg -o box.svg

Exit codes:
  0  yes: a proof, a valid formula, done
  1  no: not a proof, unfinished, an invalid formula
  2  bad input or usage
  3  a limit of size or time was reached, and nothing was written";

/// An editor and checker for cyclic proofs with Safra boards
#[derive(Parser)]
#[command(name = "safra", version, after_help = AFTER_HELP, max_term_width = 100)]
#[command(args_conflicts_with_subcommands = true)]
struct Arguments {
    /// A session to edit, a trace graph to begin a proof of, a calculus, a lesson, a folder of lessons, or a workbook
    file: Option<PathBuf>,
    /// Keep the work on the lesson in this workbook, which is begun if it is not there
    #[arg(long, value_name = "WORKBOOK", requires = "file")]
    work: Option<PathBuf>,
    /// Open a copy of a workbook's proof of this task, and leave the workbook as it is
    #[arg(long, value_name = "N", requires = "file", conflicts_with = "work")]
    task: Option<usize>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Judge sessions and trace graphs, and try out lessons
    Check(check::Args),
    /// Judge students' workbooks by your copy of a lesson
    Mark(mark::Args),
    /// Write a lesson without its solutions, or as a sheet to print
    Handout(handout::Args),
    /// Give the next step towards a reset proof, with its reason
    Hint(hint::Args),
    /// Turn any proof or sound graph into a reset proof
    Annotate(convert::Annotate),
    /// Turn a reset proof into the plain cyclic proof
    Strip(convert::Strip),
    /// Show a proof's size in each system of its logic
    Compare(convert::Compare),
    /// Step through a session
    Replay(replay::Args),
    /// Write a proof, a board or a transition as a web page, slides, LaTeX, SVG, DOT, JSON or text
    Export(export::Args),
    /// Decide a goal, and find its proof or a countermodel
    Prove(prove::Args),
    /// Find the smallest goal that only one of two calculi proves
    Differ(differ::Args),
    /// Print the rules of a system or a calculus, and its reset system
    Rules(rules::Args),
    /// Run a proof of Gödel's T as a program
    Eval(eval::Args),
    /// Write the Büchi or Rabin automaton of a graph's or a proof's trace maps
    Automaton(automaton::Args),
    /// Learn the editor and Safra boards, lesson by lesson
    #[command(
        after_help = "Examples:\n  safra tutorial\n  safra tutorial 3\n  safra tutorial my-lessons/"
    )]
    Tutorial {
        /// The lesson to begin with, counted from 1; or a lesson's file, or a folder of lessons
        lesson: Option<PathBuf>,
    },
    /// Practise on endless exercises, from easy to hard
    #[command(
        after_help = "Examples:\n  safra drill\n  safra drill --seed 7 --round 5\n  safra drill --proofs"
    )]
    Drill {
        /// The same seed gives everyone the same exercises
        #[arg(long, value_name = "N")]
        seed: Option<u64>,
        /// The round to begin with; they get harder up to round 7
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
        round: u64,
        /// Ask for whole reset proofs of small graphs, and not for answers
        #[arg(long)]
        proofs: bool,
    },
    /// Play with a board and its transitions, outside any proof
    #[command(after_help = "Example:\n  safra sandbox")]
    Sandbox,
    /// Write the script with which a shell completes these commands
    Completions(manual::Completions),
    /// Write the man page
    #[command(after_help = "Examples:
  safra man | man -l -
  safra man > ~/.local/share/man/man1/safra.1")]
    Man,
}

/// Runs the `safra` command on this process's arguments, with the systems of `catalogue`.
pub fn run(catalogue: Catalogue) -> ExitCode {
    run_with(catalogue, std::env::args_os())
}

/// As [`run`] on these arguments, of which the first is the program's name.
pub fn run_with(
    catalogue: Catalogue,
    args: impl IntoIterator<Item = impl Into<OsString>>,
) -> ExitCode {
    let args: Vec<OsString> = args.into_iter().map(Into::into).collect();
    if let Some(misspelt) = args.get(1).and_then(|word| misspelt_command(word.to_str()?)) {
        return misspelt.report().into();
    }
    match Arguments::try_parse_from(&args) {
        Ok(arguments) => dispatch(&Arc::new(catalogue), arguments).unwrap_or_else(Failure::report),
        Err(usage) => {
            // The message may quote an argument, such as a file's name that holds escape codes.
            let is_safe = |arg: &str| text::printable(arg) == arg;
            if usage.use_stderr() && !args.iter().all(|arg| is_safe(&arg.to_string_lossy())) {
                usage.to_string().lines().for_each(output::remark);
            } else {
                // A closed pipe is no error.
                drop(usage.print());
            }
            if usage.use_stderr() { Exit::BadInput } else { Exit::Yes }
        }
    }
    .into()
}

/// A word that is nearly a command would otherwise be taken for a file to edit.
fn misspelt_command(word: &str) -> Option<Failure> {
    let safra = Arguments::command();
    let meant = text::closest(word, safra.get_subcommands().map(clap::Command::get_name))?;
    (meant != word && word.chars().all(char::is_alphabetic) && !Path::new(word).exists()).then(
        || {
            let why =
                format!("there is no command or file `{word}`; did you mean `safra {meant}`?");
            Failure::new(Exit::BadInput, why)
        },
    )
}

fn dispatch(catalogue: &Arc<Catalogue>, arguments: Arguments) -> Result<Exit, Failure> {
    let Some(command) = arguments.command else {
        let start = match (arguments.file, arguments.work, arguments.task) {
            (None, ..) => Start::Home,
            (Some(lesson), Some(file), _) => Start::Workbook { lesson, file },
            (Some(file), None, Some(task)) => Start::HandedIn { file, task },
            (Some(file), None, None) => Start::Open(file),
        };
        return edit(catalogue, start);
    };
    match command {
        Command::Check(args) => check::run(catalogue, &args),
        Command::Mark(args) => mark::run(catalogue, &args),
        Command::Handout(args) => handout::run(catalogue, &args),
        Command::Hint(args) => hint::run(catalogue, &args),
        Command::Annotate(args) => convert::annotate(catalogue, &args),
        Command::Strip(args) => convert::strip(catalogue, &args),
        Command::Compare(args) => convert::compare(catalogue, &args),
        Command::Replay(args) => replay::run(catalogue, &args),
        Command::Export(args) => export::run(catalogue, &args),
        Command::Prove(args) => prove::run(catalogue, &args),
        Command::Differ(args) => differ::run(catalogue, &args),
        Command::Rules(args) => rules::run(catalogue, &args),
        Command::Eval(args) => eval::run(catalogue, &args),
        Command::Automaton(args) => automaton::run(catalogue, &args),
        Command::Tutorial { lesson } => {
            edit(catalogue, lesson.map_or(Start::Tutorial(None), tutorial))
        }
        Command::Drill { seed, round, proofs: true } => {
            edit(catalogue, Start::ProofDrill { seed, round })
        }
        Command::Drill { seed, round, .. } => edit(catalogue, Start::Drill { seed, round }),
        Command::Sandbox => edit(catalogue, Start::Sandbox),
        Command::Completions(args) => manual::completions(&args),
        Command::Man => manual::man(),
    }
}

fn tutorial(lesson: PathBuf) -> Start {
    let number = lesson.to_str().and_then(|number| number.parse().ok());
    number.map_or(Start::Lessons(lesson), |number| Start::Tutorial(Some(number)))
}

fn edit(catalogue: &Arc<Catalogue>, start: Start) -> Result<Exit, Failure> {
    tui::run(catalogue.clone(), start)?;
    Ok(Exit::Yes)
}
