//! Saving, which never overwrites anything but the work's own unchanged file without asking.

use std::path::{Path, PathBuf};

use super::name_of;
use crate::base::{Refusal, text};
use crate::session::files::{self, Fingerprint};
use crate::tui::action::Reply;
use crate::tui::desk::{Desk, Request};
use crate::tui::editor::LARGE;
use crate::tui::jobs::Purpose;
use crate::tui::menu::{Choice, Menu};
use crate::tui::work::Work;

/// The file that some work came from, or was last saved to.
#[derive(Clone, Debug)]
pub(in crate::tui) struct OnDisk {
    pub(in crate::tui) path: PathBuf,
    pub(super) holds: Holds,
}

/// What such a file held when it was last seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holds {
    /// The session, in these bytes.
    Session(Fingerprint),
    /// The trace graph that the proof was started from.
    Graph,
    /// A session of which only the first steps could be read.
    More,
    /// Whatever it holds by now: the work was recovered, or began before the file existed.
    Unknown,
}

/// The command `w [FILE]`. When it has succeeded, what waited for it goes ahead.
pub(in crate::tui) fn save(desk: &mut Desk, typed: &str, is_forced: bool) -> Reply {
    let work = desk.work()?;
    let own =
        work.file.as_ref().filter(|file| file.holds != Holds::Graph).map(|file| file.path.clone());
    let Some(path) = (!typed.is_empty()).then(|| super::path(typed)).or(own) else {
        let line = format!("w {}", suggestion(work));
        desk.prompt(&line);
        return Ok(());
    };
    match objection(work, &path).filter(|_| !is_forced) {
        Some(objection) => {
            let other =
                Choice::prompt("Save under another name", format!("w {}", suggestion(work)));
            confirm_overwrite(desk, &objection, other, move |desk| write(desk, path))
        }
        None => write(desk, path),
    }
}

/// Asks whether to `overwrite` a file in spite of `objection`. Enter takes the harmless choice.
pub(in crate::tui) fn confirm_overwrite(
    desk: &mut Desk,
    objection: &str,
    other: Choice,
    overwrite: impl FnOnce(&mut Desk) -> Reply + 'static,
) -> Reply {
    let choices = [other.key('n'), Choice::new("Overwrite it", overwrite).key('y')];
    desk.open(Menu::new("Overwrite?", choices).asking(objection));
    Ok(())
}

/// Why the file at `path` should not be overwritten without a word.
fn objection(work: &Work, path: &Path) -> Option<String> {
    let is_same = |file: &&OnDisk| file.path.canonicalize().ok() == path.canonicalize().ok();
    let reason = match work.file.as_ref().filter(is_same).map(|file| file.holds) {
        _ if !path.is_file() => return None,
        Some(Holds::Session(seen)) if Fingerprint::of_file(path) == Some(seen) => {
            files::Source::read(path).ok().filter(|source| has_comments(source.text()))?;
            "has comments, which saving would drop"
        }
        Some(Holds::Session(_)) => "has been changed by someone else since it was opened or saved",
        Some(Holds::Graph) => "is the trace graph that this proof was started from",
        Some(Holds::More) => "has steps that could not be read, and they would be lost",
        Some(Holds::Unknown) => "may hold other work by now",
        None => "exists already",
    };
    Some(format!("{} {reason}.", path.display()))
}

/// Whether RON text has a comment.
pub(super) fn has_comments(text: &str) -> bool {
    let (mut chars, mut is_quoted) = (text.chars(), false);
    while let Some(c) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '"' => is_quoted ^= true,
            '/' if !is_quoted => return true,
            _ => {}
        }
    }
    false
}

/// Gives new work the file that was named at the start and did not exist.
pub(in crate::tui) fn adopt(desk: &mut Desk, work: &mut Work) {
    if let Some(path) = desk.new_file.take() {
        work.name = name_of(&path);
        work.file = Some(OnDisk { path, holds: Holds::Unknown });
    }
}

/// A name that no file has, beside the work's own file if it has one.
fn suggestion(work: &Work) -> String {
    let base = match &work.file {
        Some(file) => file.path.with_extension(""),
        None if work.name == super::UNTITLED || work.is_scratch() => "proof".into(),
        None => Path::new(&work.name).file_stem().unwrap_or_default().into(),
    };
    let is_graph = work.file.as_ref().is_some_and(|file| file.holds == Holds::Graph);
    let base = format!("{}{}", base.display(), if is_graph { "-proof" } else { "" });
    let numbered = (2..1_000).map(|number| format!("{base}-{number}.ron"));
    let mut names = [format!("{base}.ron")].into_iter().chain(numbered);
    names.find(|name| !Path::new(name).exists()).unwrap_or_default()
}

fn write(desk: &mut Desk, path: PathBuf) -> Reply {
    desk.wait()?;
    let session = &desk.work()?.session;
    if session.proof().derived() < LARGE {
        let text = files::session_text(session);
        return put(desk, path, text);
    }
    // Only the text is made in the background, so that a save that is stopped has changed nothing.
    let session = session.clone();
    let text = move |_: &_| files::session_text(&session);
    desk.jobs.start(Purpose::Task, "Saving", text, |desk, text| put(desk, path, text))
}

fn put(desk: &mut Desk, path: PathBuf, text: Result<String, Refusal>) -> Reply {
    let written = text.and_then(|text| {
        files::write_atomically(&path, |out| out.write_all(text.as_bytes()))?;
        Ok(files::Source::new("", &text).fingerprint())
    });
    let fingerprint = written.map_err(|why| {
        Refusal::new(format!(
            "Not saved: {why}. Your work is still here; `:w FILE` saves it elsewhere"
        ))
    })?;
    let work = desk.work_mut()?;
    let message =
        format!("Saved {} to {}.", text::count(work.session.steps().len(), "step"), path.display());
    (work.name, work.saved) = (name_of(&path), Some(work.session.revision()));
    work.file = Some(OnDisk { path, holds: Holds::Session(fingerprint) });
    desk.say(message);
    desk.requests.append(&mut desk.after_saving);
    Ok(())
}

/// The question before unsaved work is closed. What would close it waits in `after_saving`.
pub(in crate::tui) fn unsaved(work: &Work) -> Menu {
    let discard = |desk: &mut Desk| {
        desk.requests.push(Request::Abandon);
        desk.requests.append(&mut desk.after_saving);
        Ok(())
    };
    let choices = [
        Choice::command("Save them", "w".to_owned()).key('s'),
        Choice::new("Discard them", discard).at_once().key('d'),
        Choice::new("Go back", |_| Ok(())).at_once().key('b'),
    ];
    Menu::new("Unsaved work", choices).asking(format!("{} has unsaved changes.", work.name))
}
