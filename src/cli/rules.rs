//! `safra rules`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Exit, Failure, input, output};
use crate::base::Refusal;
use crate::export::rules::Page;
use crate::session::Session;
use crate::systems::Catalogue;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra rules ltl
  safra rules k4.ron --to latex -o rules.tex
  safra rules gl --to ron > mine.ron")]
pub(super) struct Args {
    /// The name of a system, the file of a calculus, or a session; `-` is standard input
    #[arg(value_name = "SYSTEM|FILE")]
    system: String,
    /// The format; `ron` is the calculus as a file, to begin your own from
    #[arg(long, value_name = "FORMAT", default_value = "text", ignore_case = true)]
    to: To,
    /// With `--to latex`, leave out the preamble
    #[arg(long)]
    fragment: bool,
    /// Write it here, and not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write even if OUT holds work, such as a session or a lesson
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum To {
    Text,
    Latex,
    Ron,
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let path = Path::new(&args.system);
    let is_file =
        input::is_standard(path) || path.exists() || args.system.contains(['.', '/', '\\']);
    let session = match catalogue.listing(&args.system) {
        Err(_) if is_file => input::open(catalogue, path)?.session,
        listing => Session::new(catalogue.clone(), listing?.sample()?)?,
    };
    let (catalogue, system) = (session.catalogue(), session.proof().system());
    let page = Page::of(catalogue, system)?;
    let target = output::Destination::of(args.output.as_deref(), args.force)?;
    let target = target.as_ref();
    match args.to {
        To::Text => output::write(target, |out| page.write_text(out)),
        To::Latex => output::write(target, |out| page.write_latex(args.fragment, out)),
        To::Ron => {
            let file = catalogue.calculus_file(system.name()).ok_or_else(|| {
                Refusal::new(format!(
                    "`{}` is written in Rust, so it has no file; `--to text` prints its rules",
                    system.name()
                ))
            })?;
            output::write(target, |out| writeln!(out, "{}", file.trim_end()))
        }
    }?;
    Ok(Exit::Yes)
}
