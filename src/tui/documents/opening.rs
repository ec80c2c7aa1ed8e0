//! Opening files and the built-in examples.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::saving::Holds;
use super::{OnDisk, name_of};
use crate::base::{Refusal, text};
use crate::session::files::{self, Kind, Opened, Source};
use crate::systems::Catalogue;
use crate::tui::action::Reply;
use crate::tui::desk::Desk;
use crate::tui::jobs::Purpose;
use crate::tui::menu::{Choice, Menu};
use crate::tui::pager::Pager;
use crate::tui::shipped::SESSIONS;
use crate::tui::teach;
use crate::tui::theme::Role;
use crate::tui::work::Work;

fn read(catalogue: Arc<Catalogue>, path: &Path) -> Result<Opened, Refusal> {
    Ok(files::open(catalogue, &Source::read(path)?)?)
}

/// Reads a file off the drawing thread, and then goes on with it.
fn in_background(
    desk: &mut Desk,
    path: PathBuf,
    then: fn(&mut Desk, Opened, &Path) -> Reply,
) -> Reply {
    desk.wait()?;
    let (catalogue, own) = (desk.catalogue.clone(), path.clone());
    let label = format!("Reading {}", name_of(&path));
    desk.jobs.start(
        Purpose::Task,
        &label,
        move |_| read(catalogue, &own),
        move |desk, opened| then(desk, opened?, &path),
    )
}

pub(in crate::tui) fn open(desk: &mut Desk, path: PathBuf) -> Reply {
    in_background(desk, path, edit)
}

pub(in crate::tui) fn open_at_start(desk: &mut Desk, path: &Path) -> Reply {
    let has_folder = path.with_file_name(".").is_dir();
    if has_folder && path.extension().is_some() && matches!(path.try_exists(), Ok(false)) {
        desk.new_file = Some(path.to_owned());
        desk.say(format!(
            "{} does not exist yet. A new proof will be saved there.",
            path.display()
        ));
        desk.home();
        return Ok(());
    }
    edit(desk, read(desk.catalogue.clone(), path)?, path)
}

fn edit(desk: &mut Desk, opened: Opened, path: &Path) -> Reply {
    let holds = match (opened.kind, &opened.stopped) {
        (Kind::Session, None) => Holds::Session(opened.fingerprint),
        (Kind::Session, Some(_)) => Holds::More,
        _ => Holds::Graph,
    };
    let stopped = stopped(desk, &opened);
    let mut work = Work::new(opened.session, &name_of(path));
    work.file = Some(OnDisk { path: path.to_owned(), holds });
    desk.edit(work);
    stopped.into_iter().for_each(|pager| desk.open(pager));
    Ok(())
}

/// What to say about a session that could be followed only in part.
fn stopped(desk: &Desk, opened: &Opened) -> Option<Pager> {
    let (theme, error) = (&*desk.theme, opened.stopped.as_ref()?);
    let mut pager = Pager::new("The file goes wrong");
    pager.paragraph(theme.prose(error.to_string(), Role::Bad));
    for line in error.excerpt().unwrap_or_default().lines().chain([""]) {
        pager.paragraph(theme.line(line, Role::Text));
    }
    let steps = text::count(opened.session.steps().len(), "step");
    let advice =
        format!("It is open with its first {steps}. It will not be overwritten without asking.");
    pager.paragraph(theme.line(advice, Role::Text));
    Some(pager)
}

/// The command `replay [FILE]`.
pub(in crate::tui) fn replay(desk: &mut Desk, typed: &str) -> Reply {
    if !typed.is_empty() {
        return in_background(desk, super::path(typed), play);
    }
    desk.wait()?;
    let work = desk.work()?;
    let (session, name) = (work.session.clone(), work.name.clone());
    teach::replay(desk, session, &name)
}

pub(in crate::tui) fn replay_at_start(desk: &mut Desk, path: &Path) -> Reply {
    play(desk, read(desk.catalogue.clone(), path)?, path)
}

fn play(desk: &mut Desk, opened: Opened, path: &Path) -> Reply {
    let stopped = stopped(desk, &opened);
    teach::replay(desk, opened.session, &name_of(path))?;
    stopped.into_iter().for_each(|pager| desk.open(pager));
    Ok(())
}

/// A menu of the folders and the files in `folder` that may hold a proof.
pub(in crate::tui) fn browse(desk: &mut Desk, folder: &Path) -> Reply {
    let unread = |error| Refusal::new(format!("cannot read {}: {error}", folder.display()));
    let folder = folder.canonicalize().map_err(unread)?;
    let is_listed = |path: &PathBuf| {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        !name_of(path).starts_with('.') && (path.is_dir() || ending == "ron" || ending == "json")
    };
    let entries = fs::read_dir(&folder).map_err(unread)?.flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(is_listed).collect();
    paths.sort_by_cached_key(|path| (path.is_dir(), name_of(path).to_lowercase()));
    let choice = |path: PathBuf| match path.is_dir() {
        true => Choice::new(name_of(&path) + "/", move |desk| browse(desk, &path)),
        false => Choice::new(name_of(&path), move |desk| open(desk, path)),
    };
    let up = folder
        .parent()
        .map(Path::to_owned)
        .map(|up| Choice::new("../", move |desk| browse(desk, &up)).key('.'));
    let typed = Choice::prompt("Type a name…", "open ".to_owned()).key('t');
    desk.open(Menu::new(
        folder.display().to_string(),
        paths.into_iter().map(choice).chain(up).chain([typed]),
    ));
    Ok(())
}

/// The name and the text of each built-in session.
pub(in crate::tui) fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
    SESSIONS.iter().map(|(file, text)| (file.trim_end_matches(".ron"), *text))
}

/// The command `example [NAME]`.
pub(in crate::tui) fn example(desk: &mut Desk, name: &str) -> Reply {
    if name.is_empty() {
        let choice = |(name, text): (&'static str, &'static str)| {
            Choice::command(name, format!("example {name}")).preview(move |desk, _| {
                load(desk, name, text).map_or_else(
                    |_| Vec::new(),
                    |work| crate::tui::editor::summary(&desk.theme, &work.session),
                )
            })
        };
        // Logics come in the catalogue's order, and the shortest sessions of each first.
        let mut all: Vec<_> = examples().collect();
        let place =
            |name: &str| desk.catalogue.listings().position(|own| name.starts_with(own.name));
        all.retain(|(name, _)| place(name).is_some());
        all.sort_by_key(|(name, text)| (place(name), text.len()));
        desk.open(Menu::new("Examples", all.into_iter().map(choice)).tall());
        return Ok(());
    }
    let wanted = name.trim_end_matches(".ron").to_lowercase();
    let is_it = |own: &str| own == wanted || own.rsplit('/').next() == Some(&wanted);
    let Some((name, text)) = examples().find(|(own, _)| is_it(own)) else {
        let hint = text::suggestion(name, examples().map(|(name, _)| name));
        return Err(Refusal::new(format!("there is no example `{name}`{hint}")));
    };
    let work = load(desk, name, text)?;
    desk.edit(work);
    let key = crate::tui::editor::key(desk, "replay");
    desk.say(format!("Press `{key}` to replay it step by step, with its notes."));
    Ok(())
}

fn load(desk: &Desk, name: &str, text: &str) -> Result<Work, Refusal> {
    let session = files::open(desk.catalogue.clone(), &Source::new(name, text))?.whole()?;
    Ok(Work::new(session, name.rsplit('/').next().unwrap_or(name)))
}
