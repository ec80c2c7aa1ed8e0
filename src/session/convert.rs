//! Steps that rebuild whole proofs: stripping, embedding, and changing the goal or the system.

use std::sync::Arc;

use super::{Action, Outcome, Session, Step};
use crate::base::{Refusal, text};
use crate::board::ResetRule;
use crate::edit::{Change, Edit};
use crate::proof::{Node, Proof, System};
use crate::systems::Setup;
use crate::tactics::{self, Options};
use crate::trace::NamedGraph;

impl Session {
    /// Makes every proof the plain cyclic proof that it annotates, as one step.
    pub fn strip(&mut self) -> Result<Outcome, Refusal> {
        let setup = self.plain_setup()?;
        if setup == *self.setup()
            && self.state.proofs().all(|(_, proof)| proof.tally().structural == 0)
        {
            return Ok(Outcome::saying("The proof is plain already, so nothing was changed."));
        }
        self.make_plain("strip", |proof| Ok(tactics::strip(proof)))
    }

    /// As [`Session::strip`], and folds up again what annotation unfolded.
    pub fn refold(&mut self) -> Result<Outcome, Refusal> {
        self.make_plain("strip refold", tactics::refold)
    }

    fn make_plain(
        &mut self,
        title: &str,
        edits: fn(&Proof) -> Result<Vec<Edit>, Refusal>,
    ) -> Result<Outcome, Refusal> {
        self.rebuild(title, self.plain_setup()?, |_, _, proof, _| edits(proof))?;
        let nodes = text::count(self.proof().len(), "node");
        Ok(Outcome::saying(format!(
            "Stripped to a plain proof of {nodes} in {}.",
            self.setup().system
        )))
    }

    /// Takes a proof of a concrete system to R(R), as one step.
    pub fn embed(&mut self, options: &Options) -> Result<Outcome, Refusal> {
        let setup = self.plain_setup()?;
        if setup == *self.setup() {
            return Err(Refusal::new(format!(
                "`{}` is R(R) already; `annotate SYSTEM` goes to a concrete system",
                setup.system
            )));
        }
        self.rebuild("embed", setup, |_, _, proof, system| tactics::embed(proof, system, options))?;
        Ok(Outcome::saying(format!("Embedded in {}.", self.setup().system)))
    }

    /// Changes the theorem's goal, the graph or the reset rule, and keeps as much of each proof as
    /// applies.
    pub fn restart(&mut self, title: &str, setup: Setup) -> Result<Outcome, Refusal> {
        let mut dropped = Vec::new();
        self.restart_with(title, setup, |_, place, old, system| {
            let (proof, lost) = tactics::reapply(old, system.clone())?;
            let place = place.map(|name| format!("in the lemma `{name}`: ")).unwrap_or_default();
            dropped.extend(lost.into_iter().map(|lost| format!("{place}{lost}")));
            Ok::<_, Refusal>(proof.root().edits())
        })?;
        Ok(self.kept(dropped))
    }

    /// What to say when the selected proof has been taken to another goal.
    pub(super) fn kept(&self, dropped: Vec<String>) -> Outcome {
        let (proof, steps) =
            (self.proof(), self.proof().len() - self.proof().tally().open as usize);
        let (message, focus) =
            (format!("Kept {}.", text::count(steps, "step")), proof.next_blocker(0));
        Outcome { message, dropped, focus: focus.map_or(0, Node::number), ..Outcome::default() }
    }

    /// Whether this is a trace graph on which no rule has been applied.
    pub fn is_bare_graph(&self) -> bool {
        self.bare_graph().is_some()
    }

    /// The trace graph, if it is the goal and no rule has been applied to it.
    pub(crate) fn bare_graph(&self) -> Option<&Arc<NamedGraph>> {
        self.bare_graph_of(self.proof())
    }

    /// The same for one of its proofs. Only the theorem's goal is the whole graph.
    pub(super) fn bare_graph_of(&self, proof: &Proof) -> Option<&Arc<NamedGraph>> {
        let is_bare = proof.root().is_open() && proof.lemmas().len() == self.state.lemmas().len();
        self.setup().goal.graph().filter(|_| is_bare)
    }

    fn plain_setup(&self) -> Result<Setup, Refusal> {
        self.setup_in(Some(self.catalogue().listing(&self.setup().system)?.plain))
    }

    pub(super) fn setup_in(&self, system: Option<&str>) -> Result<Setup, Refusal> {
        let own = self.catalogue().listing(&self.setup().system)?;
        let other = system.map_or(Ok(own), |system| self.catalogue().listing(system))?;
        if other.logic != own.logic {
            let kin = self
                .catalogue()
                .listings()
                .filter(|listing| listing.logic == own.logic)
                .map(|listing| listing.name);
            return Err(Refusal::new(format!(
                "`{}` is a system of another logic; this proof can be in {}",
                other.name,
                text::list(kin)
            )));
        }
        let reset =
            if other.plain == other.name { self.setup().reset } else { ResetRule::Standard };
        Ok(Setup { system: other.name.to_owned(), goal: self.setup().goal.clone(), reset })
    }

    /// One step that builds every proof anew in `setup`. `edits_for` gets the name of a lemma, or
    /// `None` for the theorem, with its old proof and its new system.
    pub(super) fn rebuild<E: From<Refusal>>(
        &mut self,
        title: &str,
        setup: Setup,
        mut edits_for: impl FnMut(&Self, Option<&str>, &Proof, &System) -> Result<Vec<Edit>, E>,
    ) -> Result<(), E> {
        if setup != *self.setup() {
            return self.restart_with(title, setup, edits_for);
        }
        let mut parts = Vec::new();
        for (place, proof) in self.state.proofs() {
            let edits = edits_for(self, place, proof, proof.system())?;
            parts.push((place.map(str::to_owned), clearing(proof).chain(edits).collect()));
        }
        Ok(self.perform_parts(title, None, parts)?)
    }

    /// The same, by a restart. The lemmas are left alone if only the theorem's goal changes.
    fn restart_with<E: From<Refusal>>(
        &mut self,
        title: &str,
        setup: Setup,
        mut edits_for: impl FnMut(&Self, Option<&str>, &Proof, &System) -> Result<Vec<Edit>, E>,
    ) -> Result<(), E> {
        let (new, mut parts) = (self.state.restarted(self.catalogue(), setup.clone())?, Vec::new());
        for ((place, old), (_, new)) in self.state.proofs().zip(new.proofs()) {
            if place.is_none() || !setup.shares_lemmas_with(self.setup()) {
                parts.push((place.map(str::to_owned), edits_for(self, place, old, new.system())?));
            }
        }
        Ok(self.perform_parts(title, Some(setup), parts)?)
    }

    /// Takes a step that makes these edits in each proof, and ends in the proof selected now.
    fn perform_parts(
        &mut self,
        title: &str,
        restart: Option<Setup>,
        parts: Vec<(Option<String>, Vec<Edit>)>,
    ) -> Result<(), Refusal> {
        let here = self.selected().map(str::to_owned);
        let mut selected = here.clone().filter(|_| restart.is_none());
        let mut actions = Vec::from_iter(restart.map(|setup| Action::Restart(setup.into())));
        for (place, edits) in parts.into_iter().chain([(here, Vec::new())]) {
            if std::mem::replace(&mut selected, place.clone()) != place {
                actions.push(Action::Select(place));
            }
            actions.extend(edits.into_iter().map(Action::Edit));
        }
        let actions = [self.selection()].into_iter().chain(actions).collect();
        self.perform(&Step { title: Some(title.to_owned()), actions }).map(drop)
    }
}

/// The edits that take away the steps of `proof`, and the note at its root.
pub(super) fn clearing(proof: &Proof) -> impl Iterator<Item = Edit> + use<> {
    let root = proof.root();
    let changes =
        [(!root.is_open()).then_some(Change::Prune), root.note().map(|_| Change::Note("".into()))];
    changes.into_iter().flatten().map(|change| Edit { node: 0, change })
}
