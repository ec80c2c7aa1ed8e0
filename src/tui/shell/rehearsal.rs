//! Trying a lesson out: each task's solution is played in an editor without a terminal.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::app::Input;
use super::driver::{self, Driver};
use crate::base::Key::{self, Field, Item};
use crate::base::{Budget, Refusal};
use crate::lesson::{Lesson, Position, Review};
use crate::session::files::{FileError, Source};
use crate::systems::Catalogue;
use crate::tui::Start;
use crate::tui::modes::teach;
use crate::tui::state::action::Reply;
use crate::tui::widgets::theme::Role;

/// What came of playing a lesson. Each message has its place in the file.
#[derive(Default)]
pub(crate) struct Played {
    pub(crate) tasks: usize,
    /// How many tasks their solutions passed.
    pub(crate) solved: usize,
    /// The tasks that cannot be passed, that their solutions do not pass, or that pass with nothing done.
    pub(crate) faults: Vec<String>,
    /// The tasks that could not be played, and what is odd in the file.
    pub(crate) warnings: Vec<String>,
}

/// Plays each task of a lesson that can be reached.
pub(crate) fn play_lesson(
    catalogue: &Arc<Catalogue>,
    source: &Source,
    budget: &Budget,
) -> Result<Played, FileError> {
    let lesson = Rc::new(Lesson::read(catalogue, source, budget)?);
    let mut played =
        Played { tasks: lesson.tasks.len(), warnings: source.warnings(), ..Played::default() };
    // The editor in which the task before was passed.
    let mut passed: Option<Driver> = None;
    for (index, task) in lesson.tasks.iter().enumerate() {
        let error = |why: Refusal| lesson.error(index, &[], why);
        let remark = |path: &[Key<'static>], cause: &str| {
            lesson.error(index, path, Refusal::new(cause)).to_string()
        };
        let review =
            |Review { check, remark: cause }| remark(&[Field("until"), Item(check)], &cause);
        let editor = match passed.take() {
            _ if task.given_by == index => Some(begin(catalogue, &lesson, index, budget)),
            before => before.map(|mut editor| next(&mut editor, budget).map(|()| editor)),
        };
        let mut editor = editor.transpose().map_err(error)?;
        match (&mut editor, task.written.solution_keys()) {
            (None, _) => played.warnings.push(remark(
                &[],
                "it was not played, since it goes on from a task that was not passed",
            )),
            (Some(editor), keys) => match (next(editor, budget), keys) {
                (Ok(()), _) => {
                    played.faults.push(remark(&[Field("until")], "it passes with nothing done"));
                }
                (Err(_), None) => played.warnings.push(remark(&[], "it has no solution to play")),
                (Err(_), Some(keys)) => match solve(editor, &keys, budget) {
                    Ok(()) => played.solved += 1,
                    Err(why) => played.faults.push(remark(
                        &[Field("solution")],
                        &format!("its solution does not pass. {why}"),
                    )),
                },
            },
        }
        passed = editor.filter(|editor| editor.app.cx.teach.is_passed);
        let size = passed.as_ref().and_then(|editor| finished_size(editor, index));
        if let Some((size, aim)) = size.zip(task.written.aim).filter(|(size, aim)| size > aim) {
            let cause = format!("its solution has {size} nodes, and the aim is {aim}");
            played.warnings.push(remark(&[Field("aim")], &cause));
        }
        if passed.is_none() {
            played.faults.extend(task.impossible_checks(budget).into_iter().map(review));
        }
        played.warnings.extend(task.laxity().map(review));
        budget.check().map_err(|stop| error(stop.into()))?;
    }
    Ok(played)
}

fn finished_size(editor: &Driver, task: usize) -> Option<usize> {
    let workbook = editor.app.cx.teach.workbooks.last()?.borrow();
    workbook.book.pages().get(task)?.finished().and_then(Position::nodes)
}

/// Lets the editor wait for its jobs only as long as `budget` lasts.
fn limit(editor: &mut Driver, budget: &Budget) -> Reply {
    editor.patience = budget.time_left().unwrap_or(Duration::MAX);
    Ok(budget.check()?)
}

fn begin(
    catalogue: &Arc<Catalogue>,
    lesson: &Rc<Lesson>,
    task: usize,
    budget: &Budget,
) -> Result<Driver, Refusal> {
    let mut editor = Driver::new(catalogue.clone(), Start::Home)?;
    editor.app.cx.is_rehearsal = true;
    limit(&mut editor, budget)?;
    teach::begin_lesson(&mut editor.app.cx, lesson.clone(), task)?;
    editor.app.conclude(Ok(()), None);
    editor.settle();
    Ok(editor)
}

/// Does what `>` does in a lesson, whichever mode has the keys.
fn next(editor: &mut Driver, budget: &Budget) -> Reply {
    limit(editor, budget)?;
    let panel = editor.app.panel.as_mut();
    let panel = panel.ok_or_else(|| Refusal::new("The lesson has been left"))?;
    let action = panel.table.entries.iter().position(|entry| entry.name == "next");
    panel.mode.act(&mut editor.app.cx, action.unwrap_or_default())?;
    editor.app.conclude(Ok(()), None);
    editor.settle();
    Ok(())
}

/// Presses keys until the task is passed. The first one that is refused is the likely fault.
fn solve(editor: &mut Driver, keys: &str, budget: &Budget) -> Reply {
    let mut refused = None;
    for key in driver::script(keys) {
        limit(editor, budget)?;
        editor.give(Input::Key(key));
        if editor.app.cx.teach.is_passed {
            return Ok(());
        }
        let complaint = editor.app.cx.message.clone().filter(|(_, role)| *role == Role::Bad);
        refused = refused
            .or(complaint.map(|(why, _)| Refusal::new(format!("The editor refused: {why}"))));
    }
    next(editor, budget).map_err(|missing| refused.unwrap_or(missing))
}
