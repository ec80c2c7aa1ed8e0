//! Saving, which never overwrites anything but the work's own unchanged file without asking.

use std::path::{Path, PathBuf};

use super::name_of;
use crate::base::host::fs;
use crate::base::{Refusal, text};
use crate::session::files::{self, Fingerprint};
use crate::tui::modes::menu::{Choice, confirm_overwrite};
use crate::tui::state::action::Reply;
use crate::tui::state::commands::typed_path;
use crate::tui::state::context::Context;
use crate::tui::state::document::{Document, Holds, LARGE, OnDisk};
use crate::tui::state::jobs::JobKind;

/// The command `w [FILE]`. When it has succeeded, what waited for it goes ahead.
pub(crate) fn save(cx: &mut Context, typed: &str, is_forced: bool) -> Reply {
    let doc = cx.doc()?;
    let own =
        doc.file.as_ref().filter(|file| file.holds != Holds::Graph).map(|file| file.path.clone());
    let Some(path) = (!typed.is_empty()).then(|| typed_path(typed)).or(own) else {
        let line = format!("w {}", suggestion(doc));
        cx.prompt(&line);
        return Ok(());
    };
    match objection(doc, &path).filter(|_| !is_forced) {
        Some(objection) => {
            let other = Choice::prompt("Save under another name", format!("w {}", suggestion(doc)));
            confirm_overwrite(cx, &objection, other, move |cx| write(cx, path))
        }
        None => write(cx, path),
    }
}

/// Why the file at `path` should not be overwritten without a word.
fn objection(doc: &Document, path: &Path) -> Option<String> {
    let is_same = |file: &&OnDisk| fs::canonicalize(&file.path).ok() == fs::canonicalize(path).ok();
    let reason = match doc.file.as_ref().filter(is_same).map(|file| file.holds) {
        _ if !fs::is_file(path) => return None,
        Some(Holds::Session(seen)) if Fingerprint::of_file(path) == Some(seen) => {
            files::Source::read(path).ok().filter(files::Source::has_comments)?;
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

/// Gives new work the file that was named at the start and did not exist.
pub(crate) fn adopt(cx: &mut Context, doc: &mut Document) {
    if let Some(path) = cx.new_file.take() {
        doc.name = name_of(&path);
        doc.file = Some(OnDisk { path, holds: Holds::Unknown });
    }
}

/// A name that no file has, beside the work's own file if it has one.
fn suggestion(doc: &Document) -> String {
    let base = match &doc.file {
        Some(file) => file.path.with_extension(""),
        None if doc.name == super::UNTITLED || doc.is_scratch() => "proof".into(),
        None => Path::new(&doc.name).file_stem().unwrap_or_default().into(),
    };
    let is_graph = doc.file.as_ref().is_some_and(|file| file.holds == Holds::Graph);
    let base = format!("{}{}", base.display(), if is_graph { "-proof" } else { "" });
    let numbered = (2..1_000).map(|number| format!("{base}-{number}.ron"));
    let mut names = [format!("{base}.ron")].into_iter().chain(numbered);
    names.find(|name| !fs::exists(name)).unwrap_or_default()
}

fn write(cx: &mut Context, path: PathBuf) -> Reply {
    cx.require_disk()?;
    cx.wait()?;
    let session = &cx.doc()?.session;
    if session.proof().derived() < LARGE {
        let text = files::session_text(session);
        return put(cx, path, text);
    }
    // Only the text is made in the background, so that a save that is stopped has changed nothing.
    let session = session.clone();
    let text = move |_: &_| files::session_text(&session);
    cx.jobs.start(JobKind::Task, "Saving", text, |cx, text| put(cx, path, text))
}

fn put(cx: &mut Context, path: PathBuf, text: Result<String, Refusal>) -> Reply {
    let written = text.and_then(|text| {
        files::write_atomically(&path, |out| out.write_all(text.as_bytes()))?;
        fs::hand_over(&path);
        Ok(files::Source::new("", &text).fingerprint())
    });
    let fingerprint = written.map_err(|why| {
        Refusal::new(format!(
            "Not saved: {why}. Your work is still here; `:w FILE` saves it elsewhere"
        ))
    })?;
    let (is_leaving, doc) = (!cx.after_saving.is_empty(), cx.doc_mut()?);
    let message =
        format!("Saved {} to {}.", text::count(doc.session.steps().len(), "step"), path.display());
    // Nobody can tell whether a pipe or a device has kept anything.
    if !fs::is_file(&path) && !is_leaving {
        cx.say(format!("{message} That is no file, so quitting will still ask."));
        return Ok(());
    }
    (doc.name, doc.saved) = (name_of(&path), Some(doc.session.revision()));
    doc.file = Some(OnDisk { path, holds: Holds::Session(fingerprint) });
    cx.say(message);
    cx.requests.append(&mut cx.after_saving);
    Ok(())
}
