//! What the teaching modes keep while they are closed.

use std::cell::RefCell;
use std::rc::Rc;

use super::progress::Progress;
use super::settings::Environment;
use super::syllabus::Syllabus;
use super::workbooks::SharedWorkbook;
use crate::explain::{Lap, Sandbox, Transition};
use crate::lesson::Position;

/// A sandbox that outlives the screen on which it is played with.
pub(crate) type SharedSandbox = Rc<RefCell<Sandbox>>;

#[derive(Default)]
pub(crate) struct Teaching {
    /// The user's own sandbox. A lesson's is kept in its workbook.
    pub(crate) sandbox: Option<SharedSandbox>,
    /// What step mode, walk mode or a question showed last, for a lesson to check.
    pub(crate) shown: Option<Shown>,
    /// The course that is being taken.
    pub(crate) course: Rc<Syllabus>,
    pub(crate) progress: Progress,
    /// The workbook on the screen, and all that no file has. The one that was opened last is last.
    pub(crate) workbooks: Vec<SharedWorkbook>,
    /// Whether the task that is on the screen has been done.
    pub(crate) is_passed: bool,
    /// The script of the user's board when that was loaded or saved.
    saved: Vec<String>,
}

impl Teaching {
    pub(crate) fn new(environment: &Environment) -> Self {
        Self { progress: Progress::load(environment), ..Self::default() }
    }

    /// Notes that the present board of `sandbox` could be had again, so that quitting may drop it.
    pub(crate) fn mark_saved(&mut self, sandbox: &SharedSandbox) {
        if self.sandbox.as_ref().is_some_and(|users| Rc::ptr_eq(users, sandbox)) {
            self.saved = sandbox.borrow().script();
        }
    }

    /// Loads `other` into `sandbox`. An unsaved board is then left only to undo, so quitting still asks.
    pub(crate) fn replace_board(&mut self, sandbox: &SharedSandbox, other: Sandbox) {
        let was_unsaved = self.unsaved_board().is_some_and(|users| Rc::ptr_eq(&users, sandbox));
        sandbox.borrow_mut().replace(other);
        match was_unsaved {
            true => self.saved.clear(),
            false => self.mark_saved(sandbox),
        }
    }

    /// The user's sandbox, if its board has changed since then.
    pub(crate) fn unsaved_board(&self) -> Option<SharedSandbox> {
        self.sandbox.clone().filter(|sandbox| sandbox.borrow().script() != self.saved)
    }

    pub(crate) fn unsaved_workbook(&self) -> Option<SharedWorkbook> {
        self.workbooks.iter().rfind(|workbook| workbook.borrow().is_unsaved()).cloned()
    }

    /// The open workbook that goes by this name.
    pub(crate) fn workbook(&self, name: &str) -> Option<SharedWorkbook> {
        self.workbooks.iter().rfind(|workbook| workbook.borrow().name == name).cloned()
    }

    /// Makes `workbook` the present one, and forgets those that can be read again.
    pub(crate) fn hold(&mut self, workbook: &SharedWorkbook) {
        self.workbooks.retain(|other| !Rc::ptr_eq(other, workbook) && !other.borrow().is_on_disk());
        self.workbooks.push(workbook.clone());
    }
}

pub(crate) enum Shown {
    Stage(Transition),
    /// The loop that a walk has just been round.
    Lap(Lap),
    /// What the right answer to a question shows happen.
    Answered(Position),
}
