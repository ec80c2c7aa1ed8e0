//! The goals that `--goal-of` lets pass.

use std::path::Path;
use std::sync::Arc;

use crate::base::{Budget, Refusal};
use crate::cli::{input, report};
use crate::lesson::{Lesson, Task};
use crate::proof::Logic;
use crate::session::Session;
use crate::session::files::FileError;
use crate::systems::{Catalogue, Goal};

/// The goal of a session or a graph, or those of a lesson, each with the number of its task.
pub(super) struct Exercise(Vec<(Option<usize>, Identity)>);

impl Exercise {
    /// Of a lesson, `task` keeps only the goal of that task.
    pub(super) fn read(
        catalogue: &Arc<Catalogue>,
        path: &Path,
        task: Option<usize>,
        budget: &Budget,
    ) -> Result<Self, FileError> {
        let source = input::source(path)?;
        let refuse = |cause: String| Err(FileError::new(path.display(), Refusal::new(cause)));
        if !source.is_lesson() {
            let opened = input::follow(catalogue, &source, budget)?;
            input::warn(&opened);
            return match task {
                None => Ok(Self(vec![(None, identity(&opened.session))])),
                Some(_) => {
                    refuse("this is not a lesson, so it has no tasks; leave --task out".into())
                }
            };
        }
        let lesson = Lesson::read(catalogue, &source, budget)?;
        let mut tasks = Vec::from_iter((1..).zip(&lesson.tasks));
        tasks.retain(|(number, set)| {
            task.is_none_or(|task| task == *number) && set.given.session().is_some()
        });
        // A question shows a proof that the lecturer has made, which is nobody's homework.
        if tasks.iter().any(|(_, set)| set.written.ask.is_none()) {
            tasks.retain(|(_, set)| set.written.ask.is_none());
        }
        let goal =
            |(number, set): (usize, &Task)| Some((Some(number), identity(set.given.session()?)));
        let goals = Vec::from_iter(tasks.into_iter().filter_map(goal));
        match (goals.is_empty(), task) {
            (false, _) => Ok(Self(goals)),
            (true, Some(task)) => refuse(format!("this lesson has no task {task} with a proof")),
            (true, None) => refuse("no task of this lesson has a proof, so it has no goal".into()),
        }
    }

    /// Whether `session` has one of its goals, and the first task that has that goal.
    pub(super) fn compare(&self, session: &Session) -> (bool, Option<usize>) {
        let (logic, goal, own) = identity(session);
        // Two goals that are written alike differ if their functions are defined differently.
        let is_same = |other: &Logic| {
            session.catalogue().definitions().is_empty() || own.is_goal_of(&own.goal(), other)
        };
        let found = self
            .0
            .iter()
            .find(|(_, other)| other.0 == logic && other.1 == goal && is_same(&other.2));
        (found.is_some(), found.and_then(|(task, _)| *task))
    }
}

/// The logic and the goal, in a form that does not depend on the system or on the spelling.
type Identity = (Option<&'static str>, Goal, Logic);

fn identity(session: &Session) -> Identity {
    let listing = session.catalogue().listing(&session.setup().system);
    let goal = match &session.setup().goal {
        Goal::Text(_) => Goal::Text(report::goal(session)),
        graph => graph.clone(),
    };
    (listing.ok().map(|listing| listing.logic), goal, session.proof().system().logic().clone())
}
