//! A student's work on a lesson, judged task by task.

use std::rc::Rc;

use super::check::Check;
use super::pairing::{Pairing, pair};
use super::position::Position;
use super::read::{Lesson, Task, squeezed};
use super::stored::{Entry, Score, StoredWorkbook, Work};
use super::tries::Try;
use crate::base::{Budget, Refusal};
use crate::explain::{Answer, Question};
use crate::session::files;

/// Tasks go by their indices here, and are counted from 1 only in messages and files.
pub(crate) struct Workbook {
    pub(crate) lesson: Rc<Lesson>,
    pages: Vec<Page>,
    retired: Vec<Entry>,
    /// The task that the student is at.
    pub(crate) place: usize,
    /// Whether the file that it came from was about any of the lesson's tasks.
    pub(crate) fits_lesson: bool,
    changes: u64,
}

/// The work on one task.
pub(crate) struct Page {
    entry: Entry,
    /// What `entry` has as text.
    work: Option<Position>,
    /// The same; or for a question, what its right answer has shown.
    finished: Option<Position>,
    /// Why the task is not done.
    pub(crate) fault: Option<Refusal>,
    /// Why its work cannot be read.
    pub(crate) damage: Option<Refusal>,
    /// The answers up to the first right one.
    pub(crate) tries: usize,
}

impl Page {
    fn load(entry: Entry, task: &Task, lesson: &Lesson, budget: &Budget) -> Self {
        let mut damage = None;
        let mut load = |work: &Option<Work>| {
            let loaded = work.as_ref()?.load(&lesson.catalogue, task, budget);
            loaded.map_err(|why| damage = Some(why)).ok()
        };
        let (work, finished) = (load(&entry.work), load(&entry.finished));
        let (wording, subject) = (squeezed(&task.written.task), task.subject.clone());
        let entry = Entry { task: wording, subject, ..entry };
        Self { entry, work, finished, fault: None, damage, tries: 0 }
    }

    /// Whether it is done, or was in a release that kept no work.
    pub(crate) fn is_done(&self) -> bool {
        self.entry.done
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.entry.is_blank()
    }

    pub(crate) fn was_hinted(&self) -> bool {
        self.entry.hinted
    }

    /// The work that has done the task.
    pub(crate) fn finished(&self) -> Option<&Position> {
        self.finished.as_ref().filter(|_| self.is_done())
    }

    /// The work as the student has left it.
    pub(crate) fn latest(&self) -> Option<&Position> {
        self.work.as_ref().or(self.finished.as_ref())
    }

    /// The work that a mark is about.
    pub(crate) fn marked(&self) -> Option<&Position> {
        self.finished().or(self.latest())
    }

    fn conclude(&mut self, outcome: Result<(), Refusal>) {
        self.entry.done = outcome.is_ok() || self.entry.carried_over;
        self.fault = outcome.err();
    }

    fn judge_work(
        &mut self,
        task: &Task,
        start: &Position,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let judge = |work: &Position| task.judge(start, work, &self.entry.seen, budget);
        let finished = self.finished.as_ref().map(judge);
        if finished == Some(Ok(())) {
            return Ok(());
        }
        let latest = self.work.as_ref().map(judge);
        if latest == Some(Ok(())) {
            std::mem::swap(&mut self.work, &mut self.finished);
            std::mem::swap(&mut self.entry.work, &mut self.entry.finished);
            return Ok(());
        }
        let damage = self.damage.clone().map(Err);
        damage.or(finished).or(latest).unwrap_or(Err(Refusal::new("there is no work on this task")))
    }

    fn judge_tries(
        &mut self,
        task: &Task,
        question: &Question,
        start: &Position,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let mut fault = Refusal::new("there is no answer to this question");
        let diagram = start.diagram();
        for (count, tried) in (1..).zip(&self.entry.tries) {
            let answer = tried.answer(question, &diagram);
            match answer.and_then(|answer| reveal(task, question, start, &answer, budget)) {
                Ok(shown) => {
                    (self.tries, self.finished) = (count, Some(shown));
                    return Ok(());
                }
                Err(why) if why.is_limit() => return Err(why),
                Err(why) => fault = why.within("the answer is wrong"),
            }
        }
        Err(fault)
    }
}

/// What a right answer shows happen. It stands even if the lesson's own commands do not suit it.
fn reveal(
    task: &Task,
    question: &Question,
    start: &Position,
    answer: &Answer,
    budget: &Budget,
) -> Result<Position, Refusal> {
    let shown = start.answered(question, answer, budget)?;
    Ok(shown.after(&task.written.then, budget).unwrap_or(shown))
}

impl Workbook {
    /// The work in `stored`, judged by `lesson`. The copy of the lesson in `stored` is not read.
    pub(crate) fn of(lesson: Rc<Lesson>, stored: StoredWorkbook, budget: &Budget) -> Self {
        let StoredWorkbook { workbook: title, place, mut pages, mut retired, .. } = stored;
        pages.append(&mut retired);
        let Pairing { paired, others } = pair(&lesson, pages, budget);
        let fits_lesson = title == lesson.written.title || paired.iter().any(Option::is_some);
        let load = |(entry, task): (Option<Entry>, &Task)| {
            Page::load(entry.unwrap_or_default(), task, &lesson, budget)
        };
        let pages: Vec<Page> = paired.into_iter().zip(&lesson.tasks).map(load).collect();
        let place = place.clamp(1, pages.len()) - 1;
        let mut workbook = Self { lesson, pages, retired: others, place, fits_lesson, changes: 0 };
        (0..workbook.pages.len()).for_each(|index| workbook.judge(index, budget));
        workbook
    }

    fn judge(&mut self, index: usize, budget: &Budget) {
        let (start, task) = (self.start(index), &self.lesson.tasks[index]);
        let page = &mut self.pages[index];
        page.tries = page.entry.tries.len();
        let outcome = match (&task.written.ask, start) {
            (None, start) => page.judge_work(task, start.as_ref().unwrap_or(&task.given), budget),
            (Some(question), Ok(start)) => {
                let outcome = page.judge_tries(task, question, &start, budget);
                if outcome.is_err() && page.entry.carried_over && page.finished.is_none() {
                    let answer = start.right_answer(question, budget);
                    let shown =
                        answer.and_then(|right| reveal(task, question, &start, &right, budget));
                    page.finished = shown.ok();
                }
                outcome
            }
            (Some(_), Err(why)) => Err(why),
        };
        page.conclude(outcome);
    }

    pub(crate) fn pages(&self) -> &[Page] {
        &self.pages
    }

    /// Whether it has work on tasks that its lesson does not have.
    pub(crate) fn has_other_work(&self) -> bool {
        !self.retired.is_empty()
    }

    /// How often work has been added to it since it was opened.
    pub(crate) fn changes(&self) -> u64 {
        self.changes
    }

    /// A sealed choice is not known to be right, so it is left out of the first tries.
    pub(crate) fn score(&self) -> Score {
        let pages = self.pages.iter().zip(&self.lesson.tasks);
        let open = pages.filter(|(_, task)| !task.is_sealed()).map(|(page, _)| &page.entry);
        Score { done: self.pages.iter().filter(|page| page.is_done()).count(), ..Score::of(open) }
    }

    /// Where a task begins. One that goes on from a task that is not done begins where that one
    /// does, and is refused if it would then be another task.
    pub(crate) fn start(&self, index: usize) -> Result<Position, Refusal> {
        let task = &self.lesson.tasks[index];
        let mut position: &Position = &task.given;
        let mut missing = None;
        for before in task.given_by..index {
            let written = &self.lesson.tasks[before].written;
            let is_choice = matches!(written.ask, Some(Question::Choose(_)));
            match self.pages[before].finished() {
                _ if is_choice && (written.then.is_empty() || missing.is_some()) => {}
                Some(left) => (position, missing) = (left, None),
                None => missing = missing.or(Some(before)),
            }
        }
        let can_do_without = match &task.written.ask {
            Some(question) => matches!(question, Question::Choose(_)),
            None => position.session().is_some(),
        };
        match missing.filter(|_| !can_do_without) {
            Some(before) => Err(Refusal::new(format!(
                "task {} goes on from task {}, which is not done",
                index + 1,
                before + 1
            ))),
            None => Ok(position.clone()),
        }
    }

    /// Takes `work` as the present state of a task.
    pub(crate) fn keep(&mut self, index: usize, work: Position) {
        let page = &mut self.pages[index];
        (page.entry.work, page.work) = (Some(Work::of(&work)), Some(work));
        self.changes += 1;
    }

    /// Notes the selected node of a task's unfinished proof.
    pub(crate) fn select(&mut self, index: usize, node: usize) {
        let page = &mut self.pages[index];
        if let (Some(Position::Proof(_, selected)), Some(Work::Proof { selected: stored, .. })) =
            (&mut page.work, &mut page.entry.work)
        {
            (*selected, *stored) = (node, node);
        }
    }

    pub(crate) fn note_hint(&mut self, index: usize) {
        let entry = &mut self.pages[index].entry;
        entry.hinted |= !entry.done;
    }

    /// Judges `work` on a task that began at `start`. If it passes, it becomes the finished work,
    /// unless there is some already that is no larger or that the next task has gone on from.
    pub(crate) fn offer(
        &mut self,
        index: usize,
        start: &Position,
        work: Position,
        seen: Vec<Check>,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let task = &self.lesson.tasks[index];
        task.judge(start, &work, &seen, budget)?;
        let next = self.lesson.tasks.get(index + 1).zip(self.pages.get(index + 1));
        let is_built_on =
            next.is_some_and(|(next, page)| next.given_by <= index && !page.is_blank());
        let page = &mut self.pages[index];
        let old = page.finished().filter(|_| page.fault.is_none());
        let is_smaller = |old: &Position| task.written.aim.is_some() && work.nodes() < old.nodes();
        if old.is_none_or(|old| is_smaller(old) && !is_built_on) {
            (page.entry.work, page.work, page.entry.seen) = (None, None, seen);
            (page.entry.finished, page.finished) = (Some(Work::of(&work)), Some(work));
            page.conclude(Ok(()));
            self.changes += 1;
        }
        Ok(())
    }

    /// Takes an answer to a task's question, and gives what a right one shows happen. Only the
    /// tries up to the first right one are kept, and of a sealed choice only the last.
    pub(crate) fn answer(
        &mut self,
        index: usize,
        start: &Position,
        answer: &Answer,
        budget: &Budget,
    ) -> Result<Position, Refusal> {
        let (task, page) = (&self.lesson.tasks[index], &mut self.pages[index]);
        let question =
            task.written.ask.as_ref().ok_or_else(|| Refusal::new("nothing was asked"))?;
        let shown = reveal(task, question, start, answer, budget);
        if task.is_sealed() {
            page.entry.tries.clear();
        } else if page.fault.is_none() || shown.as_ref().is_err_and(Refusal::is_limit) {
            return shown;
        }
        page.entry.tries.push(Try::new(question, answer, &start.diagram()));
        page.tries = page.entry.tries.len();
        page.finished = shown.clone().ok().or(page.finished.take());
        page.conclude(shown.as_ref().map(drop).map_err(Refusal::clone));
        self.changes += 1;
        shown
    }

    /// Counts the first tasks as done, as a release without workbooks has recorded. `left` is what
    /// the last of them left to the next.
    pub(crate) fn carry_over(&mut self, done: usize, left: Option<Position>, budget: &Budget) {
        let done = done.min(self.pages.len());
        for index in 0..done {
            self.pages[index].entry.carried_over = true;
            self.judge(index, budget);
        }
        let last = self.pages[..done].last_mut().filter(|page| page.finished.is_none());
        if let Some((page, left)) = last.zip(left) {
            (page.entry.finished, page.finished) = (Some(Work::of(&left)), Some(left));
        }
    }

    pub(crate) fn stored(&self) -> StoredWorkbook {
        StoredWorkbook {
            version: files::VERSION,
            workbook: self.lesson.written.title.clone(),
            place: self.place + 1,
            pages: self.pages.iter().map(|page| page.entry.clone()).collect(),
            retired: self.retired.clone(),
            lesson: self.lesson.source.text().to_owned(),
        }
    }
}
