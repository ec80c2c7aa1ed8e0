//! The command `export`.

use std::path::PathBuf;

use crate::base::{Budget, Refusal, text};
use crate::export::{self, Figure, Format, Part};
use crate::session::files;
use crate::tui::action::Reply;
use crate::tui::desk::Desk;
use crate::tui::documents;
use crate::tui::jobs::Purpose;
use crate::tui::menu::{Choice, Menu};

pub(super) fn run(desk: &mut Desk, arguments: &str, is_forced: bool) -> Reply {
    if arguments.is_empty() {
        return choose(desk);
    }
    let (figure, path) = read(arguments, desk.work()?.view.selected())?;
    let is_same =
        |own: &PathBuf| path.is_file() && own.canonicalize().ok() == path.canonicalize().ok();
    if desk.work()?.file.as_ref().is_some_and(|file| is_same(&file.path)) {
        return Err(Refusal::new("that is this proof's own file; export under another name"));
    }
    if is_forced || !path.is_file() {
        return write(desk, figure, path);
    }
    let other = Choice::prompt("Export under another name", format!("export {arguments}"));
    let objection = format!("{} exists already.", path.display());
    documents::confirm_overwrite(desk, &objection, other, move |desk| write(desk, figure, path))
}

fn choose(desk: &mut Desk) -> Reply {
    let work = desk.work()?;
    let (node, stem) = (work.view.selected(), PathBuf::from(&work.name));
    let stem = stem.file_stem().unwrap_or_default().to_string_lossy();
    let whole = Format::ALL.into_iter().cycle().skip(1).take(Format::ALL.len()).map(|format| {
        let ending = if format == Format::Json { "certificate.json" } else { format.extension() };
        Choice::prompt(format!("The proof as {}", format.name()), format!("export {stem}.{ending}"))
    });
    let parts = ["subtree", "board", "step"].map(|part| {
        Choice::prompt(format!("The {part} at {node}"), format!("export {part} {stem}-{node}.svg"))
    });
    let menu = Menu::new("Export", whole.chain(parts));
    desk.open(menu);
    Ok(())
}

fn read(mut arguments: &str, node: usize) -> Result<(Figure, PathBuf), Refusal> {
    let (mut part, mut fragment, mut format) = (Part::Proof, false, None);
    loop {
        let (word, rest) = text::first_word(arguments);
        match word.to_lowercase().as_str() {
            _ if rest.is_empty() => break,
            "subtree" => part = Part::Subtree(node),
            "board" => part = Part::Board(node),
            "step" => part = Part::Transition(node),
            "fragment" => fragment = true,
            other => match other.parse::<Format>() {
                Ok(named) => format = Some(named),
                Err(_) => {
                    if let Some(meant) =
                        text::closest(other, ["subtree", "board", "step", "fragment"])
                    {
                        return Err(Refusal::new(format!(
                            "there is no part `{word}`; did you mean `{meant}`?"
                        )));
                    }
                    break;
                }
            },
        }
        arguments = rest;
    }
    let path = documents::path(arguments);
    let format = format.or_else(|| Format::of_path(&path)).ok_or_else(|| {
        Refusal::new("name a file that ends in .tex, .svg, .dot, .txt or .json, as in `export subtree part.svg`")
    })?;
    Ok((Figure { part, fragment, ..Figure::new(format) }, path))
}

fn write(desk: &mut Desk, figure: Figure, path: PathBuf) -> Reply {
    desk.wait()?;
    let (proof, message) =
        (desk.work()?.session.proof().clone(), format!("Exported to {}.", path.display()));
    let write = move |budget: &Budget| {
        files::write_atomically(&path, |out| {
            export::write(&proof, &figure, out)?;
            // Once it has been stopped, the old file stays.
            budget.check().map_err(std::io::Error::other)
        })
    };
    desk.jobs.start(Purpose::Task, "Exporting", write, |desk, written| {
        written?;
        desk.say(message);
        Ok(())
    })
}
