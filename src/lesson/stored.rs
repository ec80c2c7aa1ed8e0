//! A workbook's file: a lesson's file and those of some sessions, with the answers between them.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::check::Check;
use super::position::Position;
use super::read::Task;
use super::tries::Try;
use super::written;
use crate::base::{Budget, Refusal, limits};
use crate::session::Session;
use crate::session::files::{self, FileError, Kind, Source};
use crate::systems::Catalogue;

/// What a workbook says of itself. Nothing in it has been checked.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(rename = "Workbook", deny_unknown_fields)]
pub(crate) struct StoredWorkbook {
    pub(super) version: u64,
    /// The title of its lesson.
    pub(crate) workbook: String,
    /// The task that the student was at, counted from 1.
    pub(crate) place: usize,
    /// One for each task.
    pub(super) pages: Vec<Entry>,
    /// The work on tasks that the lesson had once.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) retired: Vec<Entry>,
    pub(super) lesson: String,
}

/// The work on one task.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(rename = "Page", deny_unknown_fields)]
pub(super) struct Entry {
    /// The wording of the task, and its subject. They tell which task this is the work on.
    pub(super) task: String,
    pub(super) subject: String,
    /// Only the list of lessons believes this.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) done: bool,
    /// Whether it was done in a release that kept no work.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) carried_over: bool,
    /// Whether a hint was read before it was done.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) hinted: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) tries: Vec<Try>,
    /// The checks on the screen that held when it was done, such as a walk round a loop.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) seen: Vec<Check>,
    /// The work as it was when the task was done.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) finished: Option<Work>,
    /// The work as it is, if that is neither the task's start nor `finished`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) work: Option<Work>,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Work {
    /// A session's file, of whose last steps so many are `undone`.
    Proof { selected: usize, undone: usize, session: String },
    /// All that was done to the board that the lesson has set.
    Board(Vec<String>),
}

/// How far someone has come in a lesson.
#[derive(Clone, Copy, Default)]
pub(crate) struct Score {
    /// The tasks that are done.
    pub(crate) done: usize,
    /// The questions that have had an answer.
    pub(crate) answered: usize,
    /// Those whose first answer was right, without a hint.
    pub(crate) known: usize,
}

impl Score {
    pub(super) fn of<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Self {
        let add = |score: Self, entry: &Entry| Self {
            done: score.done + usize::from(entry.done),
            answered: score.answered + usize::from(!entry.tries.is_empty()),
            known: score.known + usize::from(entry.done && entry.tries.len() == 1 && !entry.hinted),
        };
        entries.into_iter().fold(Self::default(), add)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "first try {} of {}", self.known, self.answered)
    }
}

impl StoredWorkbook {
    pub(crate) fn read(source: &Source) -> Result<Self, FileError> {
        if !source.is_workbook() {
            return Err(source.error(&[], Refusal::new("this is not a workbook")));
        }
        let stored: Self = source.parse().map_err(|error| source.unless_newer(error))?;
        source.require_version(stored.version).map(|()| stored)
    }

    /// What a student has handed in: a workbook, or one session.
    pub(crate) fn handed_in(source: &Source) -> Result<Self, FileError> {
        if source.is_workbook() {
            return Self::read(source);
        } else if source.is_lesson() || source.kind()? != Kind::Session {
            return Err(source.error(&[], Refusal::new("this is neither a workbook nor a session")));
        }
        let work = Work::Proof { selected: 0, undone: 0, session: source.text().to_owned() };
        let page = Entry { subject: "proof".to_owned(), work: Some(work), ..Entry::default() };
        Ok(Self { pages: vec![page], ..Self::default() })
    }

    /// Its file. It is refused if it could not be read again.
    pub(crate) fn text(&self) -> Result<String, Refusal> {
        let text = written::to_ron(self, 3)?;
        if text.len() > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            return Err(Refusal::limit(format!("a workbook may take {limit} MB")));
        }
        Ok(text)
    }

    /// Its copy of the lesson. `name` is its own, for messages.
    pub(crate) fn lesson(&self, name: &str) -> Source {
        Source::new(&format!("the lesson in {name}"), &self.lesson)
    }

    /// The same without the record of tasks that were done before there were workbooks.
    pub(crate) fn without_claims(mut self) -> Self {
        self.pages.iter_mut().chain(&mut self.retired).for_each(|entry| entry.carried_over = false);
        self
    }

    pub(crate) fn score(&self) -> Score {
        Score::of(&self.pages)
    }
}

impl Entry {
    pub(super) fn is_blank(&self) -> bool {
        self.tries.is_empty() && self.work.is_none() && self.finished.is_none()
    }
}

impl Work {
    /// A proof is written as its journal is, step by step, so that undo and redo outlast the editor.
    pub(super) fn of(position: &Position) -> Self {
        match position {
            Position::Proof(session, selected) => {
                let steps = session.steps().chain(session.undone());
                let mut text = format!("\n{}", files::session_head(session));
                text.extend(steps.map(|step| files::step_text(step)));
                let undone = session.undone().len();
                Self::Proof { selected: *selected, undone, session: text + files::SESSION_TAIL }
            }
            Position::Board(sandbox) => Self::Board(sandbox.log().to_vec()),
        }
    }

    /// Does it all again, through the kernel or the sandbox.
    pub(super) fn load(
        &self,
        catalogue: &Arc<Catalogue>,
        task: &Task,
        budget: &Budget,
    ) -> Result<Position, Refusal> {
        match (self, &*task.given) {
            (Self::Proof { selected, undone, session }, Position::Proof(given, _)) => {
                let source = Source::new("its proof", session);
                let session = files::open_within(catalogue.clone(), &source, budget)?.whole()?;
                let mut session = by_rules_of(given, session, budget)?;
                let taken = session.steps().len().saturating_sub(*undone);
                session.seek(taken)?;
                session.select(None)?;
                let selected = (*selected).min(session.proof().len() - 1);
                Ok(Position::Proof(session.into(), selected))
            }
            (Self::Board(log), Position::Board(given)) => {
                let mut sandbox = given.clone();
                for line in log {
                    budget.check()?;
                    sandbox.repeat(line).map_err(|why| why.within("its board"))?;
                }
                Ok(Position::Board(sandbox))
            }
            _ => Err(Refusal::new("this is the work of another task")),
        }
    }
}

/// A session carries its calculus, to which anyone could add an axiom. So unless that is the
/// calculus of `given`, its steps are taken again in the one that is.
fn by_rules_of(given: &Session, session: Session, budget: &Budget) -> Result<Session, Refusal> {
    let system = &given.origin().system;
    let (wanted, used) = (given.catalogue().carried(system), session.catalogue().carried(system));
    if wanted.map(|calculus| calculus.text()) == used.map(|calculus| calculus.text()) {
        return Ok(session);
    }
    let mut again = Session::new(given.first_catalogue().clone(), session.origin().clone())?;
    for step in session.steps() {
        budget.check()?;
        again.perform(step).map_err(|why| why.within("its proof is in another calculus"))?;
    }
    Ok(again)
}
