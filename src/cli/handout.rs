//! `safra handout`.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Exit, Failure, input, output};
use crate::base::Budget;
use crate::export::sheet::Sheet;
use crate::lesson::{Lesson, LessonText};
use crate::systems::Catalogue;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra handout sheet.ron -o for-students.ron
  safra handout sheet.ron -o sheet.html
  safra handout sheet.ron --to latex > sheet.tex")]
pub(super) struct Args {
    /// Your own copy of the lesson; `-` is standard input
    lesson: PathBuf,
    /// The format [default: by the extension of OUT, or else lesson]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Format>,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write even if OUT is a lesson, a workbook, a session or a graph
    #[arg(long)]
    force: bool,
    /// Keep which choices are right, and what is said when a task is done; students can read both
    #[arg(long)]
    feedback: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The lesson without its solutions
    #[value(alias = "ron")]
    Lesson,
    /// A page to print
    Html,
    /// A sheet to print
    #[value(alias = "tex")]
    Latex,
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let ending = args.output.as_deref().and_then(|path| path.extension()?.to_str());
    let named = ending.and_then(|ending| clap::ValueEnum::from_str(ending, true).ok());
    let target = output::Destination::of(args.output.as_deref(), args.force)?;
    let source = input::source(&args.lesson)?;
    let lesson = Lesson::read(catalogue, &source, &Budget::default())?;
    let target = target.as_ref();
    match args.to.or(named).unwrap_or(Format::Lesson) {
        Format::Lesson => {
            let text = source.parse::<LessonText>()?.handout(args.feedback).to_ron()?;
            output::write(target, |out| out.write_all(text.as_bytes()))?;
        }
        Format::Html => output::write(target, |out| Sheet::of(&lesson).write_html(out))?,
        Format::Latex => output::write(target, |out| Sheet::of(&lesson).write_latex(out))?,
    }
    Ok(Exit::Yes)
}
