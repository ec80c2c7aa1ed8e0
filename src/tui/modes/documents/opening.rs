//! Opening files and the built-in examples.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::name_of;
use crate::base::host::fs;
use crate::base::{Budget, Refusal, text};
use crate::proof::Verdict;
use crate::session::files::{self, Kind, Opened, Source};
use crate::systems::Catalogue;
use crate::tui::modes::menu::{Choice, Menu};
use crate::tui::modes::pager::Pager;
use crate::tui::modes::teach::{self, Replayed};
use crate::tui::shipped::SESSIONS;
use crate::tui::state::action::Reply;
use crate::tui::state::commands::typed_path;
use crate::tui::state::context::Context;
use crate::tui::state::document::{Document, Holds, OnDisk};
use crate::tui::state::jobs::JobKind;
use crate::tui::widgets::theme::Role;

/// What a file holds.
enum Content {
    Proof(Box<Opened>),
    /// A lesson or a folder of them, which the course reads for itself.
    Lessons,
    Workbook,
}

fn read(catalogue: Arc<Catalogue>, path: &Path) -> Result<Content, Refusal> {
    if fs::is_dir(path) {
        return Ok(Content::Lessons);
    }
    let source = Source::read(path)?;
    Ok(if source.is_lesson() {
        Content::Lessons
    } else if source.is_workbook() {
        Content::Workbook
    } else {
        Content::Proof(files::open(catalogue, &source)?.into())
    })
}

/// Reads a file off the drawing thread, and then goes on with it.
fn in_background(
    cx: &mut Context,
    path: PathBuf,
    then: fn(&mut Context, Content, &Path) -> Reply,
) -> Reply {
    cx.wait()?;
    let (catalogue, own) = (cx.catalogue.clone(), path.clone());
    let label = format!("Reading {}", name_of(&path));
    cx.jobs.start(
        JobKind::Task,
        &label,
        move |_| read(catalogue, &own),
        move |cx, opened| then(cx, opened?, &path),
    )
}

pub(crate) fn open(cx: &mut Context, path: PathBuf) -> Reply {
    in_background(cx, path, edit)
}

pub(crate) fn open_at_start(cx: &mut Context, path: &Path) -> Reply {
    let has_folder = fs::is_dir(path.with_file_name("."));
    if has_folder && path.extension().is_some() && fs::is_missing(path) {
        cx.new_file = Some(path.to_owned());
        cx.say(format!("{} does not exist yet. A new proof will be saved there.", path.display()));
        cx.home();
        return Ok(());
    }
    edit(cx, read(cx.catalogue.clone(), path)?, path)
}

fn edit(cx: &mut Context, content: Content, path: &Path) -> Reply {
    let Content::Proof(opened) = content else { return teach::open_lessons(cx, path) };
    let holds = match (opened.kind, &opened.stopped) {
        (Kind::Session, None) => Holds::Session(opened.fingerprint),
        (Kind::Session, Some(_)) => Holds::More,
        (Kind::Calculus, _) => {
            // The start screen offers a user's calculus first.
            cx.catalogue = opened.session.catalogue().clone();
            cx.home();
            return Ok(());
        }
        _ => Holds::Graph,
    };
    let remarks = remarks(cx, &opened);
    let mut doc = Document::new(opened.session, &name_of(path));
    doc.file = Some(OnDisk { path: path.to_owned(), holds });
    cx.edit(doc);
    remarks.into_iter().for_each(|pager| cx.open(pager));
    Ok(())
}

/// What to say about a file that has warnings, or that could be followed only in part.
fn remarks(cx: &Context, opened: &Opened) -> Option<Pager> {
    let theme = &*cx.theme;
    let title = if opened.stopped.is_some() { "The file goes wrong" } else { "Check this file" };
    let mut pager = Pager::new(title);
    opened.warnings.iter().for_each(|warning| pager.paragraph(theme.prose(warning, Role::Open)));
    let Some(error) = &opened.stopped else {
        return (!opened.warnings.is_empty()).then_some(pager);
    };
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
pub(crate) fn replay(cx: &mut Context, typed: &str) -> Reply {
    if !typed.is_empty() {
        return in_background(cx, typed_path(typed), play);
    }
    cx.wait()?;
    let doc = cx.doc()?;
    let (session, name) = (doc.session.clone(), doc.name.clone());
    teach::replay(cx, session, &name, Replayed::Live)
}

pub(crate) fn replay_at_start(cx: &mut Context, path: &Path) -> Reply {
    play(cx, read(cx.catalogue.clone(), path)?, path)
}

/// Opens a copy of the proof of one task, counted from 1, and leaves its workbook as it is.
pub(crate) fn open_handed_in(cx: &mut Context, path: &Path, task: usize) -> Reply {
    let mut proofs = teach::handed_in_proofs(cx, path)?;
    let tasks = text::list(proofs.iter().map(|proof| proof.task));
    let place = proofs.iter().position(|proof| proof.task == task).ok_or_else(|| {
        Refusal::new(format!("{} has no proof for task {task}, only for {tasks}", path.display()))
    })?;
    let name = format!("{}-task-{task}", path.file_stem().unwrap_or_default().to_string_lossy());
    cx.edit(Document::new(proofs.swap_remove(place).session, &name));
    Ok(())
}

/// Offers the proofs in a workbook for replay.
fn play_handed_in(cx: &mut Context, path: &Path) -> Reply {
    let choice = |proof: teach::HandedIn| {
        let name = format!("{}, task {}", name_of(path), proof.task);
        let replay =
            move |cx: &mut Context| teach::replay(cx, proof.session, &name, Replayed::Workbook);
        Choice::new(format!("Task {}", proof.task), replay).about(text::cut(&proof.wording, 56))
    };
    let choices: Vec<Choice> = teach::handed_in_proofs(cx, path)?.into_iter().map(choice).collect();
    cx.open(Menu::new(format!("The proofs in {}", name_of(path)), choices));
    Ok(())
}

fn play(cx: &mut Context, content: Content, path: &Path) -> Reply {
    if matches!(content, Content::Workbook) {
        return play_handed_in(cx, path);
    }
    let Content::Proof(opened) = content else {
        return Err(Refusal::new(format!(
            "{} is not a session, so it has no replay",
            path.display()
        )));
    };
    let remarks = remarks(cx, &opened);
    let holds = match (opened.kind, &opened.stopped) {
        (Kind::Session, None) => Holds::Session(opened.fingerprint),
        (Kind::Session, Some(_)) => Holds::More,
        _ => Holds::Graph,
    };
    let file = OnDisk { path: path.to_owned(), holds };
    teach::replay(cx, opened.session, &name_of(path), Replayed::File(file))?;
    remarks.into_iter().for_each(|pager| cx.open(pager));
    Ok(())
}

/// A menu of the folders and the files in `folder` that may hold a proof.
pub(crate) fn browse(cx: &mut Context, folder: &Path) -> Reply {
    let unread = |error| Refusal::new(format!("cannot read {}: {error}", folder.display()));
    let folder = fs::canonicalize(folder).map_err(unread)?;
    let is_listed = |path: &PathBuf| {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        !name_of(path).starts_with('.')
            && (fs::is_dir(path) || ["ron", "json", "node", "edge"].iter().any(|it| ending == *it))
    };
    let entries = fs::read_dir(&folder).map_err(unread)?.flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(is_listed).collect();
    paths.sort_by_cached_key(|path| (fs::is_dir(path), name_of(path).to_lowercase()));
    let choice = |path: PathBuf| match fs::is_dir(&path) {
        true => Choice::new(name_of(&path) + "/", move |cx| browse(cx, &path)),
        false => Choice::new(name_of(&path), move |cx| open(cx, path)),
    };
    let up = folder
        .parent()
        .map(Path::to_owned)
        .map(|up| Choice::new("../", move |cx| browse(cx, &up)).key('.'));
    let typed = Choice::prompt("Type a name…", "open ".to_owned()).key('t');
    cx.open(Menu::new(
        folder.display().to_string(),
        paths.into_iter().map(choice).chain(up).chain([typed]),
    ));
    Ok(())
}

/// The name and the text of each built-in session.
pub(crate) fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
    SESSIONS.iter().map(|(file, text)| (file.trim_end_matches(".ron"), *text))
}

/// The command `example [NAME]`.
pub(crate) fn example(cx: &mut Context, name: &str) -> Reply {
    if name.is_empty() {
        return example_menu(cx);
    }
    let wanted = name.trim_end_matches(".ron").to_lowercase();
    let is_it = |own: &str| own == wanted || own.rsplit('/').next() == Some(&wanted);
    let Some((name, text)) = examples().find(|(own, _)| is_it(own)) else {
        let hint = text::suggestion(name, examples().map(|(name, _)| name));
        return Err(Refusal::new(format!("there is no example `{name}`{hint}")));
    };
    let doc = load(cx, name, text)?;
    cx.edit(doc);
    let key = cx.key("proof", "replay");
    cx.say(format!("Press `{key}` to replay it step by step, with its notes."));
    Ok(())
}

/// Logics come in the catalogue's order. In each, the smallest proofs are first and wrong ones last.
fn example_menu(cx: &mut Context) -> Reply {
    let mut choices = Vec::new();
    for (name, text) in examples() {
        let place = cx.catalogue.listings().position(|own| name.starts_with(own.name));
        let (Some(place), Ok(Document { session, .. })) = (place, load(cx, name, text)) else {
            continue;
        };
        let is_wrong =
            matches!(session.proof().verdict(&Budget::default())?, Verdict::NotAProof(_));
        let is_concrete = session.proof().system().shows_annotations();
        let order = (place, is_wrong, is_concrete, session.proof().len());
        let label = if is_wrong { format!("✗ {name} (wrong)") } else { name.to_owned() };
        let choice = Choice::command(label, format!("example {name}"));
        choices.push((
            order,
            choice.preview(move |cx, _| crate::tui::modes::editor::summary(&cx.theme, &session)),
        ));
    }
    choices.sort_by_key(|(order, _)| *order);
    cx.open(Menu::new("Examples", choices.into_iter().map(|(_, choice)| choice)).tall());
    Ok(())
}

fn load(cx: &Context, name: &str, text: &str) -> Result<Document, Refusal> {
    let session = files::open(cx.catalogue.clone(), &Source::new(name, text))?.whole()?;
    Ok(Document::new(session, name.rsplit('/').next().unwrap_or(name)))
}
