//! A session's steps as a replay shows them: a note belongs to the step that it is about.

use std::ops::Range;
use std::sync::Arc;

use super::{Action, Session, Step};
use crate::base::{Budget, Refusal};
use crate::edit::{Change, Edit};
use crate::proof::{Node, Proof};

/// The steps of a session.
pub(crate) struct Scenes {
    steps: Vec<Arc<Step>>,
    /// How many steps are taken at each moment that a replay stops at. It begins with 0.
    stops: Vec<usize>,
    /// The steps that set a note, in ascending order.
    noted: Vec<usize>,
}

/// The text of a step that only sets a note.
fn note(step: &Step) -> Option<&str> {
    match step.own_actions() {
        [Action::Edit(Edit { change: Change::Note(text), .. })] => Some(text),
        _ => None,
    }
}

impl Scenes {
    pub(crate) fn new(steps: Vec<Arc<Step>>) -> Self {
        let (mut stops, mut done) = (vec![0], 0);
        while done < steps.len() {
            let is_pair = |pair: &[Arc<Step>]| {
                (pair[0].lemma(), pair[0].node()) == (pair[1].lemma(), pair[1].node())
                    && note(&pair[0]).is_some() != note(&pair[1]).is_some()
            };
            done += 1 + usize::from(steps.get(done..done + 2).is_some_and(is_pair));
            stops.push(done);
        }
        let has_text = |&index: &usize| note(&steps[index]).is_some_and(|text| !text.is_empty());
        let noted = (0..steps.len()).filter(has_text).collect();
        Self { steps, stops, noted }
    }

    /// The number of the last scene. Scene 0 is the bare goal.
    pub(crate) fn last(&self) -> usize {
        self.stops.len() - 1
    }

    /// How many steps have been taken when this scene is shown.
    pub(crate) fn taken(&self, scene: usize) -> usize {
        self.stops[scene.min(self.last())]
    }

    /// The first scene by which this many steps are taken.
    pub(crate) fn reaching(&self, taken: usize) -> usize {
        self.stops.partition_point(|&stop| stop < taken)
    }

    /// The steps that a scene takes.
    pub(crate) fn of(&self, scene: usize) -> &[Arc<Step>] {
        &self.steps[self.taken(scene.saturating_sub(1))..self.taken(scene)]
    }

    /// The step that a scene is about.
    pub(crate) fn main_step(&self, scene: usize) -> Option<&Arc<Step>> {
        self.of(scene).iter().min_by_key(|step| note(step).is_some())
    }

    /// Takes or undoes the steps that lead `session`, which is at some scene, to this one.
    pub(crate) fn seek(
        &self,
        session: &mut Session,
        scene: usize,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let (start, wanted) = (session.steps().len(), self.taken(scene));
        for done in 0..start.abs_diff(wanted) {
            budget.check()?;
            budget.report(done);
            match self.steps.get(start + done).filter(|_| start < wanted) {
                Some(step) => _ = session.perform(step)?,
                None => _ = session.undo()?,
            }
        }
        // Undo ends where the undone step began, and a scene is shown where its own step ended.
        let mut actions = self.steps[..wanted].last().into_iter().flat_map(|step| &step.actions);
        let place = actions.rfind(|action| matches!(action, Action::Select(_)));
        let place = if let Some(Action::Select(name)) = place { name.as_deref() } else { None };
        session.select(place).or_else(|_| session.select(None))
    }

    /// The node to look at in `proof`, which is that of the scene: what the scene has made.
    pub(crate) fn focus<'a>(&self, proof: &'a Proof, scene: usize) -> Node<'a> {
        let made = self.main_step(scene).and_then(|step| match step.actions.last()? {
            Action::Edit(Edit { node, change: Change::Note(_) }) => proof.node(*node).ok(),
            Action::Edit(edit) => {
                proof.node(edit.node).ok().map(|at| at.children().next().unwrap_or(at))
            }
            _ => None,
        });
        made.unwrap_or(proof.root())
    }

    /// What to call a scene.
    pub(crate) fn label(&self, scene: usize) -> String {
        match self.main_step(scene) {
            None => "the goal".to_owned(),
            Some(step) if note(step).is_some() => format!("a note on node {}", step.node()),
            Some(step) => step.label(),
        }
    }

    /// The note that a scene sets.
    pub(crate) fn note(&self, scene: usize) -> Option<&str> {
        self.of(scene).iter().find_map(|step| note(step))
    }

    /// Those of these scenes that set a note.
    pub(crate) fn noted(&self, scenes: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        let before = |scene: usize| {
            self.noted.partition_point(|&index| index < self.taken(scene.saturating_sub(1)))
        };
        let steps = &self.noted[before(scenes.start)..before(scenes.end.max(scenes.start))];
        steps.iter().map(|&index| self.reaching(index + 1))
    }
}
