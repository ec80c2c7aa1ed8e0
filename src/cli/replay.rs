//! `safra replay`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use super::{Exit, Failure, input, output, report, transcript};
use crate::base::text::printable;
use crate::edit::Change;
use crate::export::{self, Figure, Format};
use crate::proof::Node;
use crate::session::{Action, Session, Step};
use crate::systems::Catalogue;
use crate::tui::Start;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra replay proof.ron
  safra replay proof.ron --transcript | less")]
pub(super) struct Args {
    /// A session; with --transcript or --print, `-` is standard input
    file: PathBuf,
    /// Tell what happens in each step, numbered as on the screen, instead of opening the editor
    #[arg(long, conflicts_with = "print")]
    transcript: bool,
    /// Write each step as the file stores it, with its edits, and then the proof
    #[arg(long)]
    print: bool,
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    if !args.print && !args.transcript {
        return super::edit(catalogue, Start::Replay(args.file.clone()));
    }
    let whole = input::open(catalogue, &args.file)?.session;
    let (origin, steps) = (whole.origin().clone(), whole.steps().cloned().collect::<Vec<_>>());
    let catalogue = whole.first_catalogue().clone();
    drop(whole);
    let mut session = Session::new(catalogue, origin)?;
    if args.transcript {
        output::write(None, |out| transcript::write(session, steps, out))?;
        return Ok(Exit::Yes);
    }
    output::write(None, |out| {
        let (goal, system) = (report::goal(&session), &session.setup().system);
        writeln!(out, "Goal in {system}: {}", printable(&goal))?;
        for (place, step) in steps.iter().enumerate() {
            let lemma =
                step.lemma().map(|name| format!(", in the lemma {name}")).unwrap_or_default();
            let title = format!("Step {} of {}{lemma}: {}", place + 1, steps.len(), step.label());
            writeln!(out, "\n{}", printable(&title))?;
            show(&mut session, step, out)?;
        }
        writeln!(out)?;
        session.select(None).map_err(io::Error::other)?;
        export::write(session.proof(), &Figure::new(Format::Text), out)
    })?;
    Ok(Exit::Yes)
}

/// Takes a step one action at a time, and shows the node of each edit with its premises.
fn show(session: &mut Session, step: &Step, out: &mut dyn Write) -> io::Result<()> {
    session.select(step.lemma()).map_err(io::Error::other)?;
    for action in step.own_actions() {
        let single = Step { title: None, actions: vec![action.clone()] };
        let label = match action {
            Action::Select(name) => format!("in {}", name.as_deref().unwrap_or("the theorem")),
            _ => single.label(),
        };
        let dropped = session.perform_here(single).map_err(io::Error::other)?;
        if step.title.is_some() || step.own_actions().len() > 1 {
            writeln!(out, "  {}", printable(&label))?;
        }
        let changed: Vec<Node<'_>> = match action {
            Action::Edit(edit) => {
                let node = session.proof().node(edit.node).map_err(io::Error::other)?;
                let is_note = matches!(edit.change, Change::Note(_));
                [node].into_iter().chain(node.children().filter(|_| !is_note)).collect()
            }
            Action::Restart(_) | Action::Select(_) => vec![session.proof().root()],
            _ => Vec::new(),
        };
        changed
            .into_iter()
            .try_for_each(|node| writeln!(out, "    {}", export::node_line(node)))?;
        dropped.iter().try_for_each(|sentence| writeln!(out, "    {}", printable(sentence)))?;
    }
    Ok(())
}
