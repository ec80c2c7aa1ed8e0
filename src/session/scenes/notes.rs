//! Changing a note where it is shown, by writing the session's steps again.
//!
//! Annotation builds a proof anew and sets each note once more, at other numbers. So a note is
//! known by its text and by a [`Spot`], which bookkeeping does not move.

use crate::base::{Budget, Refusal};
use crate::edit::{Change, Edit};
use crate::proof::{Node, Proof};
use crate::session::{Action, Session, Step};

/// The place of a node in the plain proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Spot {
    lemma: Option<String>,
    /// The premise that its branch takes at each fork, from the root on.
    forks: Vec<usize>,
    /// The plain rules below it.
    depth: usize,
}

/// A change of one note.
#[derive(Clone, Debug)]
pub(crate) enum Amendment {
    /// The note that reads `old` comes to read `new`, or with no text is removed.
    Correct { spot: Spot, old: String, new: String },
    /// A new note, for `node` as it is numbered once so many steps are taken.
    Add { taken: usize, lemma: Option<String>, node: usize, text: String },
}

impl Spot {
    pub(crate) fn new(lemma: Option<&str>, node: Node<'_>) -> Self {
        let branch = || std::iter::successors(Some(node), |node| node.parent());
        let is_fork = |node: &Node<'_>| node.parent().is_some_and(|at| at.children().len() > 1);
        let mut forks: Vec<usize> = branch().filter(is_fork).map(Node::premise).collect();
        forks.reverse();
        let depth =
            node.ancestors().filter_map(Node::derivation).map(|rule| rule.plain.len()).sum();
        Self { lemma: lemma.map(str::to_owned), forks, depth }
    }

    /// The nodes of `proof` that are here: bookkeeping, and then one that is none.
    fn nodes<'a>(&self, proof: &'a Proof) -> Vec<Node<'a>> {
        let (mut found, mut forks) = (Vec::new(), self.forks.iter());
        let (mut next, mut depth) = (Some(proof.root()), 0);
        while let Some(node) = next.filter(|_| depth <= self.depth) {
            found.extend((depth == self.depth && forks.len() == 0).then_some(node));
            depth += node.derivation().map_or(0, |rule| rule.plain.len());
            let premise = if node.children().len() > 1 { forks.next().copied() } else { Some(0) };
            next = premise.and_then(|premise| node.children().nth(premise));
        }
        found
    }

    fn nodes_in<'a>(&self, session: &'a Session) -> Vec<Node<'a>> {
        let proof = session.proofs().find(|&(name, _)| name == self.lemma.as_deref());
        proof.map(|(_, proof)| self.nodes(proof)).unwrap_or_default()
    }
}

fn setting(node: usize, text: &str) -> Action {
    Action::Edit(Edit { node, change: Change::Note(text.into()) })
}

impl Session {
    /// The same session with one note changed, at its own step and in all that follow.
    pub(crate) fn amended(&self, amendment: &Amendment, budget: &Budget) -> Result<Self, Refusal> {
        let mut session = Self::new(self.first_catalogue().clone(), self.origin().clone())?;
        let (mut added, mut kept) = (None, 0);
        let steps = self.steps().chain(self.undone()).map(Some).chain([None]);
        for (index, step) in steps.enumerate() {
            budget.check()?;
            if let Amendment::Add { taken, lemma, node, text } = amendment
                && *taken == index
            {
                session.select(lemma.as_deref())?;
                session.perform_here(Step { title: None, actions: vec![setting(*node, text)] })?;
                added = Some((Spot::new(lemma.as_deref(), session.proof().node(*node)?), text));
            }
            if index == self.steps().len() {
                kept = session.steps().len();
            }
            match (step, amendment, &added) {
                (None, ..) => {}
                (Some(step), Amendment::Correct { spot, old, new }, _) => {
                    session.take_corrected(step, spot, old, new)?;
                }
                (Some(step), _, Some((spot, text))) => session.take_keeping(step, spot, text)?,
                (Some(step), ..) => _ = session.perform(step)?,
            }
        }
        session.seek(kept)?;
        session.withheld = self.withheld.clone();
        session.select(self.selected()).map(|()| session)
    }

    /// The same session, in whose selected proof `node` has the note `text`. A note that is there
    /// is corrected at its step. A new one comes with the step that gave the node its rule.
    pub(crate) fn with_note(
        &self,
        node: usize,
        text: &str,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let (at, text) = (self.proof().node(node)?, text.trim());
        let spot = Spot::new(self.selected(), at);
        let amendment = match at.note() {
            Some(old) => Some(Amendment::Correct { spot, old: old.into(), new: text.into() }),
            None => self.first_showing(&spot, at, text, budget)?,
        };
        let is_done = |session: &Self| {
            session.proof().node(node).is_ok_and(|at| at.note().unwrap_or_default() == text)
        };
        let amended = amendment.map(|amendment| self.amended(&amendment, budget)).transpose()?;
        if let Some(session) = amended.filter(is_done) {
            return Ok(session);
        }
        let mut session = self.clone();
        session.perform_here(Step { title: None, actions: vec![setting(node, text)] })?;
        Ok(session)
    }

    /// Adds `text` after the step since which `spot` has had the sequent of `node` and been closed.
    fn first_showing(
        &self,
        spot: &Spot,
        node: Node<'_>,
        text: &str,
        budget: &Budget,
    ) -> Result<Option<Amendment>, Refusal> {
        let mut session = Self::new(self.first_catalogue().clone(), self.origin().clone())?;
        let (mut found, formulas) = (None, node.show().items());
        for step in self.steps() {
            budget.check()?;
            session.perform(step)?;
            let is_it = |other: &Node<'_>| {
                !other.is_open()
                    && other.is_structural() == node.is_structural()
                    && other.show().items() == formulas
            };
            let here = spot.nodes_in(&session).into_iter().find(is_it).map(Node::number);
            found = here.map(|number| found.unwrap_or((session.steps().len(), number)));
        }
        let (lemma, text) = (spot.lemma.clone(), text.to_owned());
        Ok(found.map(|(taken, node)| Amendment::Add { taken, lemma, node, text }))
    }

    /// Takes `step`, with `new` wherever it sets the note `old` at `spot`.
    fn take_corrected(
        &mut self,
        step: &Step,
        spot: &Spot,
        old: &str,
        new: &str,
    ) -> Result<(), Refusal> {
        let sets_old = |action: &Action| match action {
            Action::Edit(Edit { node, change: Change::Note(text) }) if **text == *old => {
                Some(*node)
            }
            _ => None,
        };
        if !step.actions.iter().any(|action| sets_old(action).is_some()) {
            return self.perform(step).map(drop);
        }
        let mut corrected = step.clone();
        corrected.actions.truncate(step.actions.len() - step.own_actions().len());
        let mut scratch = self.clone();
        scratch.select(step.lemma())?;
        for action in step.own_actions() {
            let node = sets_old(action).map(|node| scratch.proof().node(node)).transpose()?;
            let action = match node.filter(|&node| Spot::new(scratch.selected(), node) == *spot) {
                Some(node) if new.is_empty() && node.note().is_none() => continue,
                Some(node) => setting(node.number(), new),
                None => action.clone(),
            };
            scratch.perform_here(Step { title: None, actions: vec![action.clone()] })?;
            corrected.actions.push(action);
        }
        if corrected.own_actions().is_empty() {
            return Ok(());
        }
        self.perform(&corrected).map(drop)
    }

    /// Takes `step`. If that builds `spot` again, the note `text` goes to the node that takes the
    /// place of its own.
    fn take_keeping(&mut self, step: &Step, spot: &Spot, text: &str) -> Result<(), Refusal> {
        let has_it = |node: &Node<'_>| node.note() == Some(text);
        let likeness = |node: &Node<'_>| (node.is_structural(), node.show().items());
        let before = spot.nodes_in(self).iter().find(|node| has_it(node)).map(likeness);
        self.perform(step)?;
        let nodes = spot.nodes_in(self);
        let is_heir = |node: &&Node<'_>| Some(likeness(node)) == before;
        let heir = nodes.iter().rfind(is_heir).filter(|heir| heir.note().is_none());
        let holder = nodes.iter().find(|node| has_it(node));
        let has_moved = holder.is_none_or(|holder| !is_heir(&holder));
        let Some(heir) = heir.filter(|_| has_moved && step.title.is_some()) else { return Ok(()) };
        // Pruning leaves a note where it is, even if bookkeeping then comes to stand there.
        let cleared = holder.map(|holder| setting(holder.number(), ""));
        let settings = cleared.into_iter().chain([setting(heir.number(), text)]);
        let (mut longer, is_elsewhere) = (step.clone(), self.selected() != spot.lemma.as_deref());
        longer.actions.extend(is_elsewhere.then(|| Action::Select(spot.lemma.clone())));
        longer.actions.extend(settings);
        longer.actions.extend(is_elsewhere.then(|| self.selection()));
        self.undo()?;
        self.perform(&longer).map(drop)
    }
}
