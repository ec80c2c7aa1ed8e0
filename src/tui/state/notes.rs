//! Correcting a note of the live proof at the step that set it.
//!
//! That writes the history again and is no step of it, so undo and redo keep the other version whole.

use super::action::Reply;
use super::context::Context;
use super::document::Document;
use super::jobs::JobKind;
use super::panes::Version;
use crate::base::{Budget, text};
use crate::edit::Edit;
use crate::session::Session;

/// The corrections that can be undone.
const KEPT: usize = 16;

impl Document {
    pub(crate) fn can_undo(&self) -> bool {
        self.session.steps().len() > 0 || self.leads_to(&self.panes.uncorrected)
    }

    pub(crate) fn can_redo(&self) -> bool {
        self.session.undone().len() > 0 || self.leads_to(&self.panes.corrected)
    }

    fn leads_to(&self, versions: &[Version]) -> bool {
        versions.last().is_some_and(|version| version.from == self.session.revision())
    }

    /// Takes `session`, which differs from the present one in a note.
    pub(crate) fn correct(&mut self, session: Session) {
        let other = std::mem::replace(&mut self.session, session);
        self.panes.uncorrected.push(Version { from: self.session.revision(), other });
        self.panes.uncorrected.drain(..self.panes.uncorrected.len().saturating_sub(KEPT));
    }
}

/// Runs `line` if it is the command `note`, for a node that has one.
pub(crate) fn correct(cx: &mut Context, line: &str) -> Option<Reply> {
    let (doc, (number, command)) = (cx.doc().ok()?, Edit::split_number(line));
    let (word, text) = text::first_word(command);
    let node = number.unwrap_or(doc.view.selected());
    let old = doc.session.proof().node(node).ok()?.note();
    if old.filter(|_| word.eq_ignore_ascii_case("note"))? == text.trim() {
        return Some(Ok(()));
    }
    let (session, text) = (doc.session.clone(), text.to_owned());
    let work = move |budget: &Budget| session.with_note(node, &text, budget);
    Some(cx.jobs.start(JobKind::Task, "Correcting the note", work, |cx, corrected| {
        cx.doc_mut()?.correct(corrected?);
        cx.say("The note is changed at the step that set it.");
        Ok(())
    }))
}

/// Takes a correction back, if that was the last thing done. Says whether it was.
pub(crate) fn undo(cx: &mut Context) -> bool {
    let Some(Document { session, panes, .. }) = &mut cx.doc else { return false };
    let is_done = swap(session, &mut panes.uncorrected, &mut panes.corrected);
    if is_done {
        cx.say("Undid the change of a note.");
    }
    is_done
}

/// Makes a correction again, if it was the last thing undone. Says whether it was.
pub(crate) fn redo(cx: &mut Context) -> bool {
    let Some(Document { session, panes, .. }) = &mut cx.doc else { return false };
    let is_done = swap(session, &mut panes.corrected, &mut panes.uncorrected);
    if is_done {
        cx.say("Redid the change of a note.");
    }
    is_done
}

fn swap(session: &mut Session, taken: &mut Vec<Version>, kept: &mut Vec<Version>) -> bool {
    let Some(version) = taken.pop_if(|version| version.from == session.revision()) else {
        return false;
    };
    let other = std::mem::replace(session, version.other);
    kept.push(Version { from: session.revision(), other });
    true
}
