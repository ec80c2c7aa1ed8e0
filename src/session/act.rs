//! Carrying out the actions of a step, with what undoes each and what it costs.

use super::state::rebuilding;
use super::{Action, Revision, Session, Step};
use crate::base::{Refusal, limits};
use crate::systems::Setup;

/// A step that is being taken.
#[derive(Default)]
struct Taking {
    /// The actions that take it back, from the last to the first.
    undo: Vec<Action>,
    /// Whether the selected proof has just begun again. Undoing that brings the old proof back
    /// whole, so the edits since then need no undoing of their own.
    has_restarted: bool,
    /// Whether this is itself an undo, which needs no record.
    is_undo: bool,
    dropped: Vec<String>,
    cost: Cost,
}

/// What a step and all before it will cost when the file is loaded.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// Nodes derived.
    work: usize,
    /// Roughly the memory of the history.
    pub(super) bytes: usize,
}

impl Session {
    /// Takes a step whole or not at all. A refusal comes with the index of the action at fault.
    pub(super) fn take(
        &mut self,
        step: &Step,
        revision: Revision,
    ) -> Result<Vec<String>, (usize, Refusal)> {
        let mut taking =
            Taking { undo: vec![self.selection()], cost: self.cost(), ..Taking::default() };
        self.select(step.lemma()).map_err(|refusal| (0, refusal))?;
        let mut actions = self.placed(Step::default()).actions;
        let skipped = step.actions.len() - step.own_actions().len();
        for (index, action) in step.actions.iter().enumerate().skip(skipped) {
            let acted = self.act(action, &mut taking);
            match acted.and_then(|action| taking.cost.within_limit(self.bytes()).map(|()| action)) {
                Ok(action) => actions.push(action),
                Err(refusal) => {
                    return Err((index, self.follow(&taking.undo).err().unwrap_or(refusal)));
                }
            }
        }
        // Undo stays in the proof in which the step began, whichever was selected before it.
        taking.undo.remove(0);
        let mut taken = Step { title: step.title.clone(), actions };
        taken.add_help(step.help());
        self.record(taken, revision, taking.undo, taking.cost);
        Ok(taking.dropped)
    }

    /// Carries out an action, and gives it in the spelling that files store.
    fn act(&mut self, action: &Action, taking: &mut Taking) -> Result<Action, Refusal> {
        /// Setting a system up costs about as much as deriving this many nodes.
        const RESTART: usize = 5_000;
        let (mut stored, lemmas) = (None, self.state.lemmas().len());
        let (work, undo) = match action {
            Action::Edit(edit) => {
                let before = self.proof().derived();
                let performed = self.state.proof_mut().perform(edit)?;
                stored = Some(Action::Edit(performed.edit));
                taking.dropped.extend(performed.dropped);
                let undo = performed.undo.into_iter().filter(|_| !taking.has_restarted);
                (self.proof().derived() - before, undo.map(Action::Edit).collect())
            }
            Action::Restart(setup) => {
                let selection = self.selection();
                self.select(None)?;
                let new = self.state.restarted(&self.catalogue, Setup::clone(setup))?;
                let old = std::mem::replace(&mut self.state, new);
                stored = Some(Action::Restart(self.setup().clone().into()));
                let keeps_lemmas = old.setup.shares_lemmas_with(self.setup());
                let lost = old
                    .proofs()
                    .filter(|(name, _)| !taking.is_undo && (name.is_none() || !keeps_lemmas));
                let restart = [Action::Restart(old.setup.clone().into())].into_iter();
                let undo = restart.chain(lost.flat_map(|(name, proof)| rebuilding(name, proof)));
                (RESTART + lemmas * RESTART / 10, undo.chain([selection]).collect())
            }
            Action::Name { name, text } => {
                let text = self.names.set(name, text, self.state.proof().system().logic())?;
                (0, vec![Action::Name { name: name.clone(), text }])
            }
            Action::Help(_) => {
                return Err(Refusal::new("a step records its help before its edits"));
            }
            Action::Definitions(_) if !taking.is_undo => {
                return Err(Refusal::new(
                    "a step changes definitions one by one, with `define` and `undefine`",
                ));
            }
            Action::Define(_) | Action::Undefine(_) | Action::Definitions(_) => {
                let undo = self.change_definitions(action)?;
                (RESTART + lemmas * RESTART / 10 + undo.len(), undo)
            }
            Action::Select(name) => {
                let undo = vec![self.selection()];
                // Leaving a lemma copies the later proofs, which is far quicker than deriving them.
                self.select(name.as_deref()).map(|()| (lemmas + (self.bytes() >> 16), undo))?
            }
            Action::Lemma { name, goal } => (
                RESTART / 10 + (self.bytes() >> 16),
                self.state.state_lemma(&self.catalogue, name, goal)?,
            ),
        };
        if !matches!(action, Action::Edit(_) | Action::Name { .. }) {
            taking.has_restarted = matches!(action, Action::Restart(_));
            self.names.follow(self.state.proof().system().logic());
        }
        taking.cost = taking.cost.and(work, 1 + undo.len());
        taking.undo.extend(undo.into_iter().rev().filter(|_| !taking.is_undo));
        Ok(stored.unwrap_or_else(|| action.clone()))
    }

    /// Carries out the actions of an undo list, from the last to the first.
    pub(super) fn follow(&mut self, undo: &[Action]) -> Result<(), Refusal> {
        let mut taking = Taking { is_undo: true, ..Taking::default() };
        undo.iter().rev().try_for_each(|action| self.act(action, &mut taking).map(drop))
    }
}

impl Cost {
    /// This cost, plus `work` derived nodes and `edits` edits kept for undo and redo.
    pub(super) fn and(self, work: usize, edits: usize) -> Self {
        const EDIT: usize = 100;
        Self { work: self.work + work, bytes: self.bytes + EDIT * edits }
    }

    /// The editor keeps to the loader's limits, so that whatever it saves will load.
    pub(super) fn within_limit(self, proof_bytes: usize) -> Result<(), Refusal> {
        let limit = if self.work > limits::DERIVATIONS {
            format!("a session's history may derive {} nodes", limits::DERIVATIONS)
        } else if self.bytes + proof_bytes > limits::PROOF_BYTES {
            format!("a proof and its history may take {} MB", limits::PROOF_BYTES >> 20)
        } else {
            return Ok(());
        };
        Err(Refusal::limit(format!(
            "{limit} at most; `compact` forgets the history and keeps the proof"
        )))
    }
}
