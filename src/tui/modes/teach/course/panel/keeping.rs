//! Taking the work on the screen into the workbook, and judging it.

use std::time::Duration;

use super::Course;
use crate::base::host::fs;
use crate::base::{Budget, Refusal};
use crate::lesson::{Check, Position};
use crate::session::Revision;
use crate::tui::modes::teach::course::lesson_after;
use crate::tui::state::action::Reply;
use crate::tui::state::commands::typed_path;
use crate::tui::state::context::{Context, Request};
use crate::tui::state::document::Document;
use crate::tui::state::progress::Bookmark;
use crate::tui::state::teaching::Shown;
use crate::tui::state::workbooks::whole_name;

/// The longest that judging a task may hold a key up.
const PATIENCE: Duration = Duration::from_secs(1);

/// Names a state of a proof, with its undone steps, or of a board.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stamp {
    Proof(Revision, usize),
    Board(usize),
}

impl Course {
    pub(super) fn keep_work(&mut self, cx: &mut Context, is_leaving: bool) {
        let (stamp, held) = (self.stamp(cx), self.workbook.clone());
        if let Some(work) = (stamp != self.kept).then(|| self.position(cx).ok()).flatten() {
            held.borrow_mut().book.keep(self.index, work);
            self.kept = stamp;
        }
        cx.teach.hold(&held);
        let (mut open, journals) = (held.borrow_mut(), cx.environment.journals());
        open.book.place = self.index;
        if let Some(doc) = &cx.doc {
            open.book.select(self.index, doc.view.selected());
        }
        let saved = match is_leaving {
            true => open.save(journals.as_deref()),
            false => open.follow(journals.as_deref()),
        };
        saved.unwrap_or_else(|why| cx.complain(&why));
        let has_file = open.file.as_ref().is_some_and(|file| file.seen.is_some());
        drop(open);
        // A few questions are not worth the course's place.
        let is_worth_it =
            self.lesson.written.drill.is_none_or(|round| round.has_proofs && has_file);
        if (!self.is_bookmarked || is_leaving) && is_worth_it {
            let bookmark = self.bookmark(cx);
            cx.teach.progress.note(bookmark);
            self.is_bookmarked = true;
        }
    }

    fn stamp(&self, cx: &Context) -> Option<Stamp> {
        Some(match &self.sandbox {
            Some(held) => Stamp::Board(held.borrow().log().len()),
            None => {
                let session = &cx.doc.as_ref()?.session;
                Stamp::Proof(session.revision(), session.undone().len())
            }
        })
    }

    /// The proof or the board on the screen. An open question has neither.
    fn position(&self, cx: &Context) -> Result<Position, Refusal> {
        match (&self.sandbox, &cx.doc) {
            (Some(held), _) => Ok(Position::Board(held.borrow().clone())),
            (None, Some(doc)) => {
                Ok(Position::Proof(doc.session.clone().into(), doc.view.selected()))
            }
            (None, None) => Err(Refusal::new("the question has had no right answer")),
        }
    }

    /// Where a later run goes on: here, or at what follows if this task is done.
    fn bookmark(&self, cx: &Context) -> Option<Bookmark> {
        let open = self.workbook.borrow();
        let pages = open.book.pages();
        let mut later = (self.index..pages.len()).chain(0..self.index);
        let waiting = later.find(|&index| !pages[index].is_done());
        let Some(task) = waiting.or((!self.is_passed).then_some(self.index)) else {
            let (number, title) = lesson_after(cx, self.number?)?;
            let lesson = cx.teach.course.lesson(number).ok()?.name().to_owned();
            return Some(Bookmark { lesson, title, in_course: true, task: 0, start: None });
        };
        // A drill has no file but its workbook.
        let file = open.file.as_ref().filter(|file| file.is_chosen || self.is_drill());
        let whole = |path| fs::absolute(path).ok().map(|path| path.display().to_string());
        Some(Bookmark {
            lesson: file.and_then(|file| whole(&file.path)).unwrap_or_else(|| open.name.clone()),
            title: self.lesson.written.title.clone(),
            in_course: self.number.is_some() && file.is_none(),
            task,
            start: None,
        })
    }

    fn is_drill(&self) -> bool {
        self.lesson.written.drill.is_some()
    }

    /// Judges the work on the screen, and notes it if it does the task.
    pub(super) fn attempt(&mut self, cx: &mut Context) -> Reply {
        let (work, budget) = (self.position(cx)?, Budget::default().with_time(PATIENCE));
        let seen = seen(cx);
        self.workbook.borrow_mut().book.offer(self.index, &self.start, work, seen, &budget)?;
        (self.is_passed, cx.teach.is_passed, self.is_bookmarked) = (true, true, false);
        Ok(())
    }

    /// `w` and `wq` are about the workbook, unless they name another file for the proof or it has one.
    pub(super) fn save(&self, cx: &mut Context, typed: &str, then_quits: bool) -> Option<Reply> {
        let open = self.workbook.borrow();
        let file = open.file.as_ref().filter(|file| file.is_chosen);
        let is_for_proof = |doc: &Document| match typed {
            "" => doc.file.is_some() || file.is_none(),
            _ => file.is_none() || whole_name(&typed_path(typed)) != open.name,
        };
        if cx.doc.as_ref().is_some_and(is_for_proof) {
            return None;
        }
        cx.after_saving.extend(then_quits.then_some(Request::Quit));
        match (typed, file) {
            ("", None) => cx.prompt("save-workbook "),
            ("", Some(file)) => cx.run(format!("save-workbook \"{}\"", file.path.display())),
            _ => cx.run(format!("save-workbook {typed}")),
        }
        Some(Ok(()))
    }
}

/// The checks that the screen meets just now.
fn seen(cx: &Context) -> Vec<Check> {
    let shown = match &cx.teach.shown {
        Some(Shown::Stage(stage)) => Some(Check::Stage(stage.to_string())),
        Some(Shown::Lap(lap)) => Some(if lap.is_good() { Check::GoodLoop } else { Check::BadLoop }),
        _ => None,
    };
    let traced = cx.doc.as_ref().and_then(|doc| {
        let node = doc.node();
        let &[row] = &doc.view.trail.0.get(&node.key())?.rows[..] else { return None };
        node.proof().system().rows(node.annotated()).into_iter().nth(row)
    });
    shown.into_iter().chain(traced.map(|row| Check::Traced(row.name))).collect()
}
