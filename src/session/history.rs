//! Proofs and their history, with unlimited undo and redo.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::act::Cost;
use super::state::State;
use super::{Action, Assistance, Names, Step};
use crate::base::{Refusal, limits};
use crate::proof::Proof;
use crate::systems::{Catalogue, Setup};
use crate::tactics::{Draft, Drafted};

/// A theorem and its lemmas, and the steps that made their proofs.
#[derive(Clone)]
pub struct Session {
    pub(super) catalogue: Arc<Catalogue>,
    origin: Setup,
    /// The catalogue that it began with, which holds its first definitions.
    first_catalogue: Arc<Catalogue>,
    pub(super) state: State,
    /// While a file or the library is being read, the names of the lemmas that are still to come.
    pub(super) announced: Vec<String>,
    pub(super) names: Names,
    /// The help that is switched off.
    pub(super) withheld: BTreeSet<Assistance>,
    first: Revision,
    done: Vec<Arc<Done>>,
    undone: Vec<(Revision, Arc<Step>)>,
}

/// Names a state of a session. Undo and redo return to the same revision, and no other state of
/// any session has it, so it tells whether there is unsaved work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Revision(u64);

impl Revision {
    fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Clone)]
struct Done {
    step: Arc<Step>,
    revision: Revision,
    /// The actions that take it back, from the last to the first. If the session has lemmas, the last
    /// selects the proof in which the step ended.
    undo: Box<[Action]>,
    cost: Cost,
}

impl Session {
    /// A session with no steps. An offset in the refusal is a byte of the goal's text.
    pub fn new(catalogue: impl Into<Arc<Catalogue>>, setup: Setup) -> Result<Self, Refusal> {
        let catalogue = catalogue.into();
        let state = State::new(&catalogue, setup)?;
        let (origin, first) = (state.setup.clone(), Revision::fresh());
        Ok(Self {
            first_catalogue: catalogue.clone(),
            catalogue,
            origin,
            state,
            announced: Vec::new(),
            names: Names::default(),
            withheld: BTreeSet::new(),
            first,
            done: Vec::new(),
            undone: Vec::new(),
        })
    }

    /// The systems that it can name, with its present definitions.
    pub fn catalogue(&self) -> &Arc<Catalogue> {
        &self.catalogue
    }

    /// The set-up that it began with, before any step.
    pub fn origin(&self) -> &Setup {
        &self.origin
    }

    /// The catalogue that it began with, which has the definitions that it had before any step.
    pub fn first_catalogue(&self) -> &Arc<Catalogue> {
        &self.first_catalogue
    }

    /// The present set-up of its theorem.
    pub fn setup(&self) -> &Setup {
        &self.state.setup
    }

    /// The selected proof, on which commands work. That is the theorem's, unless a lemma has been
    /// selected; a session that has just been loaded is at its theorem.
    pub fn proof(&self) -> &Proof {
        self.state.proof()
    }

    /// The name of the selected lemma, or `None` at the theorem.
    pub fn selected(&self) -> Option<&str> {
        self.state.selected()
    }

    /// Selects a lemma, or with `None` the theorem. This is no step: it changes no proof.
    pub fn select(&mut self, lemma: Option<&str>) -> Result<(), Refusal> {
        if lemma != self.selected() {
            self.state.select(lemma)?;
            self.names.follow(self.state.proof().system().logic());
        }
        Ok(())
    }

    /// The names of all its lemmas, the earliest first.
    pub fn lemma_names(&self) -> impl Iterator<Item = &str> {
        self.state.lemmas().iter().map(|lemma| lemma.name())
    }

    /// The session with its theorem selected.
    pub(crate) fn at_theorem(&self) -> Result<Cow<'_, Self>, Refusal> {
        let mut session = Cow::Borrowed(self);
        if self.selected().is_some() {
            session.to_mut().select(None)?;
        }
        Ok(session)
    }

    /// The formulas that the user has named.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The steps that made the proof, which are what a file stores.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = &Arc<Step>> + ExactSizeIterator {
        self.done.iter().map(|done| &done.step)
    }

    /// Adds to the help that the last step records.
    pub(super) fn record_help(&mut self, help: BTreeSet<Assistance>) {
        if let Some(done) = self.done.last_mut().filter(|_| !help.is_empty()) {
            Arc::make_mut(&mut Arc::make_mut(done).step).add_help(help);
        }
    }

    /// The steps that [`Session::redo`] would take, the next first.
    pub fn undone(&self) -> impl DoubleEndedIterator<Item = &Arc<Step>> + ExactSizeIterator {
        self.undone.iter().rev().map(|(_, step)| step)
    }

    /// Its present state.
    pub fn revision(&self) -> Revision {
        self.done.last().map_or(self.first, |done| done.revision)
    }

    /// Names the selected proof in its present state, for whatever is remembered about that proof.
    pub(crate) fn proof_revision(&self) -> Revision {
        // No count of revisions reaches these bits.
        Revision(
            self.revision().0
                | ((self.state.lemmas().len() - self.proof().lemmas().len()) as u64) << 48,
        )
    }

    /// Takes a step whole or not at all. Gives what edits in mid-branch dropped.
    pub fn perform(&mut self, step: &Step) -> Result<Vec<String>, Refusal> {
        self.perform_located(step).map_err(|(_, refusal)| refusal)
    }

    /// As [`Session::perform`], for a step that is to begin in the selected proof.
    pub(crate) fn perform_here(&mut self, step: Step) -> Result<Vec<String>, Refusal> {
        self.perform(&self.placed(step))
    }

    pub(super) fn placed(&self, mut step: Step) -> Step {
        if self.selected().is_some() {
            step.actions.insert(0, self.selection());
        }
        step
    }

    pub(super) fn selection(&self) -> Action {
        Action::Select(self.selected().map(str::to_owned))
    }

    /// As [`Session::perform`], and a refusal comes with the index of the action at fault.
    pub(crate) fn perform_located(&mut self, step: &Step) -> Result<Vec<String>, (usize, Refusal)> {
        let dropped = self.take(step, Revision::fresh())?;
        self.undone.clear();
        Ok(dropped)
    }

    /// Takes the edits that `work` makes as one step, or none if it fails. `title` is dropped if
    /// there is only one edit, which then speaks for itself.
    pub(crate) fn draft<T>(
        &mut self,
        title: &str,
        work: impl FnOnce(&mut Draft<'_>) -> Result<T, Refusal>,
    ) -> Result<(T, Vec<String>), Refusal> {
        let (before, spent, others) =
            (self.proof().derived(), self.cost(), self.state.other_bytes());
        let is_strict = self.is_strict();
        let (result, Drafted { edits, undo, dropped, has_linked_bookkeeping }) =
            Draft::attempt(self.state.proof_mut(), |draft| {
                draft.set_strict(is_strict);
                let result = work(draft)?;
                let cost = spent.and(draft.proof().derived() - before, draft.recorded());
                cost.within_limit(others + draft.proof().bytes()).map(|()| result)
            })?;
        if !edits.is_empty() {
            let cost = spent.and(self.proof().derived() - before, edits.len() + undo.len());
            let step = self.placed(Step::of((edits.len() > 1).then_some(title), edits));
            self.record(
                step,
                Revision::fresh(),
                undo.into_iter().map(Action::Edit).collect(),
                cost,
            );
            self.record_help(
                has_linked_bookkeeping.then_some(Assistance::Link).into_iter().collect(),
            );
            self.undone.clear();
        }
        Ok((result, dropped))
    }

    /// Makes the steps that `work` takes one step, or takes them back if it fails. Without a `title`
    /// it is called as the last of them is.
    pub(super) fn together<T, E>(
        &mut self,
        title: Option<&str>,
        work: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let (start, steps, undone) =
            (self.selection(), self.done.len(), std::mem::take(&mut self.undone));
        let result = work(self);
        if result.is_err() || self.done.len() == steps {
            self.return_to(steps, result.is_err().then_some(&start), undone);
            return result;
        }
        if self.done.len() == steps + 1 && title.is_none() && self.began_at(&start) {
            return result;
        }
        let parts = self.done.split_off(steps);
        let title = title.map(str::to_owned).or_else(|| parts.last().map(|last| last.step.label()));
        let (mut actions, mut undo, mut place) =
            (vec![start.clone()], vec![start.clone()], start.clone());
        for part in &parts {
            let begins = Action::Select(part.step.lemma().map(str::to_owned));
            actions.extend((begins != place).then_some(begins));
            actions.extend_from_slice(part.step.own_actions());
            undo.extend_from_slice(&part.undo);
            place = part
                .undo
                .last()
                .filter(|it| matches!(it, Action::Select(_)))
                .map_or(Action::Select(None), Action::clone);
        }
        actions.extend((place != self.selection()).then(|| self.selection()));
        actions.drain(..usize::from(start == Action::Select(None)));
        let mut whole = Step { title, actions };
        whole.add_help(parts.iter().flat_map(|part| part.step.help()));
        match parts.last() {
            Some(last) if last.step.actions != whole.actions => {
                self.record(whole, last.revision, undo, last.cost)
            }
            _ => self.done.extend(parts),
        }
        result
    }

    /// Whether the last step began in the proof that `start` selects, which is still selected.
    fn began_at(&self, start: &Action) -> bool {
        let last = self.steps().next_back();
        *start == self.selection() && last.is_some_and(|step| step.lemma() == self.selected())
    }

    /// Runs `work` for its result, and then takes back the steps that it made.
    pub fn preview<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let (start, steps, undone) =
            (self.selection(), self.done.len(), std::mem::take(&mut self.undone));
        let seen = work(self);
        self.return_to(steps, Some(&start), undone);
        seen
    }

    fn return_to(
        &mut self,
        steps: usize,
        selection: Option<&Action>,
        undone: Vec<(Revision, Arc<Step>)>,
    ) {
        while self.done.len() > steps && self.undo().is_ok() {}
        // That proof was there before these steps, so it is there again.
        let _ = self.follow(selection.map_or(&[], std::slice::from_ref));
        self.undone = undone;
    }

    /// Takes the last step back, and gives it. The proof in which it began is then selected.
    pub fn undo(&mut self) -> Result<Arc<Step>, Refusal> {
        let done = self.done.pop().ok_or_else(|| Refusal::new("there is nothing to undo"))?;
        self.undone.push((done.revision, done.step.clone()));
        self.follow(&done.undo).map(|()| done.step.clone())
    }

    /// Takes the last undone step again, and gives it.
    pub fn redo(&mut self) -> Result<Arc<Step>, Refusal> {
        let (revision, step) =
            self.undone.last().cloned().ok_or_else(|| Refusal::new("there is nothing to redo"))?;
        self.take(&step, revision).map_err(|(_, refusal)| refusal)?;
        self.undone.pop();
        Ok(step)
    }

    /// Undoes or redoes until `steps` steps are taken, or as near as it can.
    pub fn seek(&mut self, steps: usize) -> Result<(), Refusal> {
        while self.done.len() > steps {
            self.undo()?;
        }
        while self.done.len() < steps && !self.undone.is_empty() {
            self.redo()?;
        }
        Ok(())
    }

    /// Annotation holds the proof twice over while it searches, and the history keeps the old one.
    pub(super) fn require_room_to_annotate(&self) -> Result<(), Refusal> {
        if self.cost().bytes + self.bytes() <= limits::ANNOTATED_BYTES {
            return Ok(());
        }
        let limit = limits::ANNOTATED_BYTES >> 20;
        Err(Refusal::limit(format!("a proof to annotate may take {limit} MB, with its history")))
    }

    /// The cost of the steps so far, plus the fixed cost of one more step.
    pub(super) fn cost(&self) -> Cost {
        self.done.last().map_or(Cost::default(), |done| done.cost).and(0, 2)
    }

    /// Roughly the memory of all its proofs.
    pub(super) fn bytes(&self) -> usize {
        self.state.other_bytes() + self.proof().bytes()
    }

    pub(super) fn record(
        &mut self,
        step: Step,
        revision: Revision,
        mut undo: Vec<Action>,
        cost: Cost,
    ) {
        undo.extend((!self.state.lemmas().is_empty()).then(|| self.selection()));
        self.done.push(Done { step: step.into(), revision, undo: undo.into(), cost }.into());
    }

    /// The same proofs and names, with a step for each node. Of the history, only the record of
    /// help is kept.
    pub fn compacted(&self) -> Result<Self, Refusal> {
        let mut session = Self::new(self.catalogue.clone(), self.setup().clone())?;
        let help = self.assisted();
        if !help.is_empty() {
            let actions = help.into_iter().map(Action::Help).collect();
            session.perform(&Step { title: Some("compact".to_owned()), actions })?;
        }
        session.withheld = self.withheld.clone();
        let names = self
            .names
            .iter()
            .map(|(name, text)| Action::Name { name: name.to_owned(), text: text.to_owned() });
        for action in names {
            session.perform(&Step { title: None, actions: vec![action] })?;
        }
        for (name, proof) in self.state.proofs() {
            session.select(None)?;
            name.map_or(Ok(()), |name| session.add_lemma(name, self.state.goal(name)?))?;
            for edit in proof.root().edits() {
                session.perform_here(Step::of(None, [edit]))?;
            }
        }
        session.select(self.selected()).map(|()| session)
    }
}
