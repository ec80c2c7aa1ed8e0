//! A lesson whose proofs and boards have been built, so that a fault shows before it is begun.

use std::sync::Arc;

use super::position::{self, Position};
use super::written::{LessonText, ProofText, TaskText};
use crate::base::Key::{self, Field, Item};
use crate::base::{Budget, Refusal};
use crate::explain::{Alternative, Question};
use crate::proof::Node;
use crate::session::files::{self, FileError, Source};
use crate::session::{Assistance, Context, Session, Step};
use crate::systems::{Catalogue, Setup};

/// A few tasks on one idea.
pub(crate) struct Lesson {
    pub(crate) source: Source,
    /// Its fields, without the tasks.
    pub(crate) written: LessonText,
    /// The systems that its proofs can name, with its own calculus.
    pub(super) catalogue: Arc<Catalogue>,
    pub(crate) tasks: Vec<Task>,
}

pub(crate) struct Task {
    pub(crate) written: TaskText,
    /// The proof or the board that it sets, or else that of the nearest task before it.
    pub(crate) given: Arc<Position>,
    /// The index of the task that has set that.
    pub(crate) given_by: usize,
    pub(crate) withheld: Vec<Assistance>,
    pub(super) is_strict: bool,
    /// What it is about, apart from its wording, its checks and its right answer.
    pub(super) subject: String,
}

/// Where in its file a task is written.
#[derive(Clone, Copy)]
struct Place<'a> {
    source: &'a Source,
    task: usize,
}

impl Place<'_> {
    fn path(self, within: &[Key<'static>]) -> Vec<Key<'static>> {
        [&[Field("tasks"), Item(self.task)], within].concat()
    }

    fn error(self, within: &[Key<'static>], refusal: Refusal) -> FileError {
        self.source.error(&self.path(within), refusal.within(format!("task {}", self.task + 1)))
    }
}

impl Lesson {
    pub(crate) fn read(
        catalogue: &Arc<Catalogue>,
        source: &Source,
        budget: &Budget,
    ) -> Result<Self, FileError> {
        let refuse = |path: &[Key<'_>], cause: &str| Err(source.error(path, Refusal::new(cause)));
        if source.is_workbook() {
            return refuse(&[], "this is a workbook, and a lesson is needed");
        } else if source.holds_work() && !source.is_lesson() {
            return refuse(&[], "this is a session or a graph, not a lesson");
        }
        let mut written: LessonText = source.parse()?;
        if written.tasks.is_empty() {
            return refuse(&[Field("tasks")], "a lesson needs a task");
        }
        let catalogue = match written.calculus.clone() {
            Some(calculus) => Arc::new(source.with_calculus(catalogue, calculus)?),
            None => catalogue.clone(),
        };
        let texts = std::mem::take(&mut written.tasks);
        let mut lesson = Self { source: source.clone(), written, catalogue, tasks: Vec::new() };
        for text in texts {
            let task = lesson.next_task(text, budget)?;
            lesson.tasks.push(task);
        }
        Ok(lesson)
    }

    /// An error in a field of the task with this index, or in the task as a whole.
    pub(crate) fn error(&self, task: usize, field: &[Key<'static>], refusal: Refusal) -> FileError {
        Place { source: &self.source, task }.error(field, refusal)
    }

    fn next_task(&self, written: TaskText, budget: &Budget) -> Result<Task, FileError> {
        let index = self.tasks.len();
        let place = Place { source: &self.source, task: index };
        budget.check().map_err(|stop| place.error(&[], stop.into()))?;
        written.validate(place)?;
        let (given, given_by) = match (&written.proof, &written.board, self.tasks.last()) {
            (Some(proof), None, _) => (proof.build(&self.catalogue, place, budget)?.into(), index),
            (None, Some(board), _) => {
                let located = |(line, why)| place.error(&[Field("board"), Item(line)], why);
                (Position::Board(position::set_up(board).map_err(located)?).into(), index)
            }
            (None, None, Some(before)) => (before.given.clone(), before.given_by),
            _ => {
                let cause = "it must begin with either a `proof` or a `board`";
                return Err(place.error(&[], Refusal::new(cause)));
            }
        };
        let setter = self.tasks.get(given_by).map_or(&written, |task| &task.written);
        let subject = subject(&written, setter, &given);
        let (withheld, is_strict) =
            (self.written.withheld(&written), self.written.is_strict(&written));
        let task = Task { written, given, given_by, withheld, is_strict, subject };
        if given_by == index {
            task.try_question(place, budget)?;
        }
        Ok(task)
    }
}

/// The first word is `question`, `proof` or `board`. `setter` is the task that has set `given`.
fn subject(task: &TaskText, setter: &TaskText, given: &Position) -> String {
    let mut parts: Vec<String> = Vec::new();
    let is_choice = matches!(task.ask, Some(Question::Choose(_)));
    if !is_choice || std::ptr::eq(task, setter) {
        match (given, &setter.proof) {
            (Position::Proof(session, selected), Some(proof)) => {
                let graph = session.origin().goal.graph();
                parts.extend(graph.and_then(|graph| files::graph_text(graph).ok()));
                parts.extend([session.origin().system.clone(), selected.to_string()]);
                parts.extend(proof.goal.iter().chain(&proof.edits).chain(&proof.steps).cloned());
            }
            (Position::Board(sandbox), _) => parts.extend(sandbox.script()),
            (Position::Proof(..), None) => {}
        }
    }
    let kind = match (&task.ask, given) {
        (Some(question @ Question::Choose(_)), _) => {
            let mut choices = question.choices();
            choices.sort_unstable();
            parts.extend(choices.into_iter().map(str::to_owned));
            "question"
        }
        (Some(question), _) => {
            parts.extend(ron::to_string(question).ok());
            "question"
        }
        (None, Position::Proof(..)) => "proof",
        (None, Position::Board(_)) => "board",
    };
    let parts: Vec<String> = parts.iter().map(|part| squeezed(part)).collect();
    format!("{kind} {}", digest(&parts.join("\n")))
}

/// A text as it would come back from a file, with single spaces.
pub(super) fn squeezed(text: &str) -> String {
    files::clean(text).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// FNV-1a. Files store it, so it must never change, as the standard library's hash may.
pub(crate) fn digest(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

impl Task {
    /// Whether it is a choice whose right answers the file does not tell.
    pub(crate) fn is_sealed(&self) -> bool {
        let is_sealed = |choice: &Alternative| matches!(choice, Alternative::Sealed(_));
        matches!(&self.written.ask, Some(Question::Choose(choices)) if choices.iter().any(is_sealed))
    }

    /// Refuses a question that has no right answer, or whose commands fail.
    fn try_question(&self, place: Place<'_>, budget: &Budget) -> Result<(), FileError> {
        let Some(question) = &self.written.ask else { return Ok(()) };
        let start = &self.given;
        let shown = start
            .right_answer(question, budget)
            .and_then(|answer| start.answered(question, &answer, budget))
            .map_err(|why| place.error(&[Field("ask")], why))?;
        let then = shown.after(&self.written.then, budget);
        then.map(drop).map_err(|why| place.error(&[Field("then")], why))
    }
}

impl TaskText {
    fn validate(&self, place: Place<'_>) -> Result<(), FileError> {
        let refuse = |field, cause: &str| Err(place.error(&[Field(field)], Refusal::new(cause)));
        match (&self.ask, self.until.is_empty()) {
            (None, true) => {
                return refuse("until", "a task needs a check in `until`, or a question in `ask`");
            }
            (Some(_), false) => {
                return refuse("until", "a task with a question in `ask` takes no `until`");
            }
            (None, false) if !self.then.is_empty() => {
                return refuse("then", "`then` follows a question in `ask`");
            }
            (Some(Question::Choose(choices)), _) => {
                let count = |is: fn(&&Alternative) -> bool| choices.iter().filter(is).count();
                let sealed = count(|choice| matches!(choice, Alternative::Sealed(_)));
                if sealed > 0 && sealed < choices.len() {
                    return refuse("ask", "either every choice is `Sealed(…)`, or none is");
                } else if sealed + count(|choice| matches!(choice, Alternative::Right(_))) == 0 {
                    let cause = "this question has no right answer; make one of them `Right(…)`";
                    return refuse("ask", cause);
                }
            }
            _ => {}
        }
        self.until.iter().enumerate().try_for_each(|(index, check)| {
            check.validate().map_err(|why| place.error(&[Field("until"), Item(index)], why))
        })
    }
}

impl ProofText {
    fn build(
        &self,
        catalogue: &Arc<Catalogue>,
        place: Place<'_>,
        budget: &Budget,
    ) -> Result<Position, FileError> {
        let at = |field: &'static str| move |why| place.error(&[Field("proof"), Field(field)], why);
        let at_item = |field: &'static str, index: usize| {
            move |why| place.error(&[Field("proof"), Field(field), Item(index)], why)
        };
        let setup = match (&self.system, &self.goal, &self.graph) {
            (Some(system), Some(goal), None) => {
                Setup::new(catalogue.listing(system).map_err(at("system"))?.name, goal)
            }
            (system, None, Some(graph)) if system.as_deref().is_none_or(|name| name == "graph") => {
                let path = place.path(&[Field("proof"), Field("graph")]);
                Setup::graph(place.source.graph_at(&path, graph.get_ron())?)
            }
            _ => {
                let cause = "a proof has either a `system` and a `goal`, or a `graph`";
                return Err(place.error(&[Field("proof")], Refusal::new(cause)));
            }
        };
        let mut session = Session::new(catalogue.clone(), setup).map_err(at("goal"))?;
        for (index, line) in self.edits.iter().enumerate() {
            let edit = budget.check().map_err(Refusal::from).and_then(|()| line.parse());
            let taken = edit.and_then(|edit| session.perform(&Step::of(None, [edit])));
            taken.map_err(at_item("edits", index))?;
        }
        let context = Context { budget: budget.clone(), ..Context::default() };
        let first_open = |session: &Session| session.proof().next_open(0).map_or(0, Node::number);
        let mut node = first_open(&session);
        for (index, line) in self.steps.iter().enumerate() {
            let ready = budget.check().map_err(Refusal::from);
            let outcome = ready.and_then(|()| session.run(node, line, &context));
            node = outcome.map_err(at_item("steps", index))?.focus;
        }
        let selected = session.proof().node(self.select.unwrap_or(first_open(&session)));
        let selected = selected.map_err(at("select"))?.number();
        Ok(Position::Proof(session.into(), selected))
    }
}
