//! Which task of a lesson each page of a workbook is the work on. The lesson may have been
//! corrected or reordered since. Pairing only picks what is judged, and decides no verdict.

use super::check::has_goal_of;
use super::read::{Lesson, Task, squeezed};
use super::stored::Entry;
use crate::base::Budget;
use crate::explain::Question;

pub(super) struct Pairing {
    /// The entry of each task. None serves two tasks.
    pub(super) paired: Vec<Option<Entry>>,
    /// The work that belongs to no task.
    pub(super) others: Vec<Entry>,
}

pub(super) fn pair(lesson: &Lesson, entries: Vec<Entry>, budget: &Budget) -> Pairing {
    let is_same = |task: &Task, entry: &Entry| {
        entry.subject == task.subject && entry.task == squeezed(&task.written.task)
    };
    // A choice asks nothing but what its words say.
    let is_reworded = |task: &Task, entry: &Entry| {
        entry.subject == task.subject && !matches!(task.written.ask, Some(Question::Choose(_)))
    };
    let has_same_goal = |task: &Task, entry: &Entry| {
        let is_proof = |subject: &str| subject.starts_with("proof");
        let work = entry.finished.as_ref().or(entry.work.as_ref());
        let work = work.filter(|_| is_proof(&task.subject) && is_proof(&entry.subject));
        let work = work.and_then(|work| work.load(&lesson.catalogue, task, budget).ok());
        let sessions = work.as_ref().and_then(|work| work.session()).zip(task.given.session());
        sessions.is_some_and(|(session, given)| has_goal_of(session, given))
    };
    let mut pairing = Pairing { paired: vec![None; lesson.tasks.len()], others: entries };
    pairing.take(lesson, is_same);
    pairing.take(lesson, is_reworded);
    pairing.take(lesson, has_same_goal);
    pairing.others.retain(|entry| !entry.is_blank());
    pairing
}

impl Pairing {
    /// Gives each task without an entry the first one that `fits` it.
    fn take(&mut self, lesson: &Lesson, fits: impl Fn(&Task, &Entry) -> bool) {
        for (task, paired) in lesson.tasks.iter().zip(&mut self.paired) {
            if paired.is_none() {
                let place = self.others.iter().position(|entry| fits(task, entry));
                *paired = place.map(|place| self.others.remove(place));
            }
        }
    }
}
