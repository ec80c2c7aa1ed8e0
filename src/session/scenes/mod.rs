//! A session as a replay tells it, on the screen, on a page and on slides.
//!
//! A scene is a step, with the note that belongs to it. [`Scenes`] are either those of the history,
//! or those of one finished proof in `order`. A scene's [`Story`] has its caption (`captions`) and
//! its `beats`. `notes` changes a note where it is shown.

mod beats;
mod captions;
mod notes;
mod order;
mod sentences;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use captions::heading;
pub(crate) use notes::{Amendment, Spot};

use super::convert::clearing;
use super::{Action, Session, Step};
use crate::base::{Budget, Refusal};
use crate::edit::{Change, Edit};
use crate::proof::{Node, Proof};
use beats::Beat;

/// Steps in the order of their telling.
pub(crate) struct Scenes {
    steps: Vec<Arc<Step>>,
    /// How many steps are taken at each moment that a replay stops at. It begins with 0.
    stops: Vec<usize>,
    /// The steps that set a note, in ascending order.
    noted: Vec<usize>,
    /// The steps that the session has before the first of these.
    earlier: usize,
    /// If they tell one finished proof in order: its lemma, or `None` for the theorem.
    told: Option<Option<String>>,
}

/// What is said about a scene.
pub(crate) struct Story {
    pub(crate) caption: String,
    /// At least one. With the last, the scene is whole.
    pub(crate) beats: Vec<Beat>,
}

/// A beat of a scene, for a figure to show.
pub(crate) struct Moment<'a> {
    pub(crate) session: &'a Session,
    pub(crate) scene: usize,
    pub(crate) story: &'a Story,
    /// Counted from 0.
    pub(crate) beat: usize,
}

impl Story {
    /// The sentences of a beat. The last begins with the caption, since a jump arrives there.
    pub(crate) fn words(&self, beat: usize) -> String {
        let sentence = self.beats.get(beat).map_or("", |beat| &beat.sentence);
        match beat + 1 < self.beats.len() {
            true => sentence.to_owned(),
            false => format!("{} {sentence}", self.caption).trim_end().to_owned(),
        }
    }

    /// The node to look at in `proof`, which is that of this beat.
    pub(crate) fn focus<'a>(&self, beat: usize, proof: &'a Proof) -> Node<'a> {
        self.beats.get(beat).and_then(|beat| proof.node(beat.node).ok()).unwrap_or(proof.root())
    }
}

/// The lemma in whose proof a step ends.
fn home(step: &Step) -> Option<&str> {
    let place = step.actions.iter().rfind(|action| matches!(action, Action::Select(_)));
    if let Some(Action::Select(name)) = place { name.as_deref() } else { None }
}

/// The edits that a step makes in the proof in which it ends.
fn edits(step: &Step) -> impl Iterator<Item = &Edit> + Clone {
    let (home, mut place) = (home(step), None);
    step.actions.iter().filter_map(move |action| match action {
        Action::Edit(edit) if place == home => Some(edit),
        Action::Select(name) => {
            place = name.as_deref();
            None
        }
        _ => None,
    })
}

/// What shows best what has just been done at `node`: the first goal or bud that this has left.
fn outcome(node: Node<'_>) -> Node<'_> {
    let open = node.proof().first_from(node.number(), |tally| tally.open);
    let open = open.filter(|open| node.numbers().contains(&open.number()));
    open.or_else(|| node.subtree().find(|bud| bud.companion().is_some())).unwrap_or(node)
}

/// The text of a step that only sets a note.
fn note(step: &Step) -> Option<&str> {
    match step.own_actions() {
        [Action::Edit(Edit { change: Change::Note(text), .. })] => Some(text),
        _ => None,
    }
}

/// The node that shows best what `step` has made of `proof`.
fn focus<'a>(step: &Step, proof: &'a Proof) -> Node<'a> {
    let made = edits(step).next().and_then(|edit| {
        let node = proof.node(edit.node).ok()?;
        Some(match edit.change {
            Change::Apply(_) => outcome(node),
            Change::Insert(_) => node.children().next().unwrap_or(node),
            _ => node,
        })
    });
    made.unwrap_or(proof.root())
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
        Self::stopping(steps, stops)
    }

    fn stopping(steps: Vec<Arc<Step>>, stops: Vec<usize>) -> Self {
        let has_text = |&index: &usize| note(&steps[index]).is_some_and(|text| !text.is_empty());
        let noted = (0..steps.len()).filter(has_text).collect();
        Self { steps, stops, noted, earlier: 0, told: None }
    }

    /// The history of `whole`, and the session with which that begins.
    pub(crate) fn history(whole: &Session) -> Result<(Self, Session), Refusal> {
        let start = Session::new(whole.first_catalogue().clone(), whole.origin().clone())?;
        Ok((Self::new(whole.steps().cloned().collect()), start))
    }

    /// The finished proof of a lemma, or of the theorem, from its root on and without dead ends.
    /// The session with which that begins has all other proofs finished.
    pub(crate) fn in_order(
        whole: &Session,
        lemma: Option<&str>,
    ) -> Result<(Self, Session), Refusal> {
        let mut start = whole.clone();
        start.select(lemma)?;
        let (mut steps, mut stops) = (Vec::new(), vec![0]);
        for line in order::lines(start.proof()) {
            let notes = line.notes.into_iter().map(|note| vec![note]);
            let edits = [line.edits].into_iter().chain(notes).filter(|edits| !edits.is_empty());
            steps.extend(edits.map(|edits| Arc::new(start.placed(Step::of(None, edits)))));
            stops.push(steps.len());
        }
        start.perform_here(Step::of(Some("prune"), clearing(start.proof())))?;
        let (earlier, told) = (start.steps().len(), Some(lemma.map(str::to_owned)));
        Ok((Self { earlier, told, ..Self::stopping(steps, stops) }, start))
    }

    /// The lemma, or `None` for the theorem, if they tell its finished proof in order.
    pub(crate) fn told(&self) -> Option<Option<&str>> {
        self.told.as_ref().map(Option::as_deref)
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
        let (start, wanted) = (session.steps().len() - self.earlier, self.taken(scene));
        for done in 0..start.abs_diff(wanted) {
            budget.check()?;
            budget.report(done);
            match self.steps.get(start + done).filter(|_| start < wanted) {
                Some(step) => _ = session.perform(step)?,
                None => _ = session.undo()?,
            }
        }
        // Undo ends where the undone step began, and a scene is shown where its own step ended.
        let place = self.steps[..wanted].last().map_or(self.told().flatten(), |step| home(step));
        session.select(place).or_else(|_| session.select(None))
    }

    /// Takes `session`, which is at the scene before, to this one, and tells what happened.
    pub(crate) fn story(
        &self,
        session: &mut Session,
        scene: usize,
        budget: &Budget,
    ) -> Result<Story, Refusal> {
        let Some(step) = self.main_step(scene) else {
            return Ok(Story { caption: captions::opening(session), beats: vec![Beat::default()] });
        };
        let before = captions::Before::new(session, step);
        let mut beats = beats::of(step, session, budget)?;
        self.seek(session, scene, budget)?;
        let caption = captions::of(step, &before, session);
        let mut last = beats.pop().unwrap_or_default();
        if last.sentence.is_empty() || beats::is_one_tactic(step) {
            last.node = focus(step, session.proof()).number();
        }
        if last.sentence == caption {
            last.sentence.clear();
        }
        if let Some(first) = beats.first_mut().filter(|_| captions::builds_again(step)) {
            first.sentence.insert_str(0, "The proof is built again from its root, with boards. ");
        }
        beats.push(last);
        Ok(Story { caption, beats })
    }

    /// Takes `session`, which is at the scene before, to a beat of this one. Unless that is the
    /// last, the session is then at no scene.
    pub(crate) fn enter(
        &self,
        session: &mut Session,
        scene: usize,
        story: &Story,
        beat: usize,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        match story.beats.get(beat).filter(|_| beat + 1 < story.beats.len()) {
            Some(beat) => self.take_part(session, scene, 0..beat.taken),
            None => self.seek(session, scene, budget),
        }
    }

    /// Takes these of the own actions of a scene's step. Those before them have been taken.
    fn take_part(
        &self,
        session: &mut Session,
        scene: usize,
        part: Range<usize>,
    ) -> Result<(), Refusal> {
        let Some(step) = self.main_step(scene) else { return Ok(()) };
        if part.start == 0 {
            session.select(step.lemma())?;
        }
        let actions = step.own_actions()[part].to_vec();
        session.perform_here(Step { title: step.title.clone(), actions }).map(drop)
    }

    /// Shows `visit` every beat of every scene. `session` is before the first, and ends at the last.
    pub(crate) fn play(
        &self,
        session: &mut Session,
        visit: &mut dyn FnMut(Moment<'_>) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let budget = Budget::default();
        for scene in 0..=self.last() {
            let may_have_beats = self.main_step(scene).is_some_and(|step| step.actions.len() > 1);
            let partial = may_have_beats.then(|| session.clone());
            let story = &self.story(session, scene, &budget)?;
            let (last, mut taken) = (story.beats.len() - 1, 0);
            if let Some(mut session) = partial {
                for (beat, &Beat { taken: next, .. }) in story.beats[..last].iter().enumerate() {
                    self.take_part(&mut session, scene, std::mem::replace(&mut taken, next)..next)?;
                    visit(Moment { session: &session, scene, story, beat })?;
                }
            }
            visit(Moment { session, scene, story, beat: last })?;
        }
        Ok(())
    }

    /// The command that a scene came from.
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

    /// The node on which it sets that note.
    pub(crate) fn noted_node(&self, scene: usize) -> Option<usize> {
        self.of(scene).iter().find(|step| note(step).is_some()).map(|step| step.node())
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
