//! The proof that is being edited, with all that the editor knows about it.

use std::path::PathBuf;
use std::time::Duration;

use super::checks::Checks;
use super::journal::Journal;
use super::panes::Panes;
use crate::base::Refusal;
use crate::proof::{Node, Verdict};
use crate::session::files::Fingerprint;
use crate::session::{Assistance, Revision, Session};
use crate::tactics::BookkeepingMode;
use crate::tui::widgets::view::ProofView;

/// From this many nodes on, work on all of them is done off the drawing thread.
pub(crate) const LARGE: usize = 2_000;
/// The pause after which a large proof is checked.
const PAUSE: Duration = Duration::from_millis(200);

/// The file that some work came from, or was last saved to.
#[derive(Clone, Debug)]
pub(crate) struct OnDisk {
    pub(crate) path: PathBuf,
    pub(crate) holds: Holds,
}

/// What such a file held when it was last seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// The session, in these bytes.
    Session(Fingerprint),
    /// The trace graph that the proof was started from.
    Graph,
    /// A session of which only the first steps could be read.
    More,
    /// Whatever it holds by now: the work was recovered, or began before the file existed.
    Unknown,
}

/// A session that is being edited.
pub(crate) struct Document {
    pub(crate) session: Session,
    pub(crate) view: ProofView,
    /// What the header calls it.
    pub(crate) name: String,
    pub(crate) bookkeeping: BookkeepingMode,
    /// Whether menus put the best choice first. In an exercise, that would give the answer away.
    pub(crate) gives_advice: bool,
    /// Whether the menu of rules has tactics too.
    pub(crate) offers_tactics: bool,
    pub(crate) file: Option<OnDisk>,
    /// The state that need not be saved.
    pub(crate) saved: Option<Revision>,
    pub(crate) journal: Option<Journal>,
    pub(crate) checks: Checks,
    pub(crate) panes: Panes,
    is_scratch: bool,
}

impl Document {
    /// Work that has no file, and nothing to lose until it is changed.
    pub(crate) fn new(session: Session, name: &str) -> Self {
        let (mut view, proof) = (ProofView::default(), session.proof());
        let first = proof.next_open(0).map_or(0, Node::number);
        view.select_near(proof, first);
        Self {
            saved: Some(session.revision()),
            session,
            view,
            name: name.to_owned(),
            bookkeeping: BookkeepingMode::ByHand,
            gives_advice: true,
            offers_tactics: true,
            file: None,
            journal: None,
            checks: Checks::default(),
            panes: Panes::default(),
            is_scratch: false,
        }
    }

    /// An exercise, which its lesson's panel keeps in a workbook.
    pub(crate) fn scratch(session: Session, name: &str) -> Self {
        Self { is_scratch: true, ..Self::new(session, name) }
    }

    /// Refuses help that is switched off. Without the prover, false goals are not marked either.
    pub(crate) fn allow(&self, help: Assistance) -> Result<(), Refusal> {
        self.session.allow(help)
    }

    pub(crate) fn is_scratch(&self) -> bool {
        self.is_scratch
    }

    /// Whether it needs a journal and a question. An exercise does once it has a file of its own.
    pub(crate) fn is_worth_keeping(&self) -> bool {
        !self.is_scratch || self.file.is_some()
    }

    pub(crate) fn is_unsaved(&self) -> bool {
        self.is_worth_keeping() && self.saved != Some(self.session.revision())
    }

    /// The selected node.
    pub(crate) fn node(&self) -> Node<'_> {
        self.view.node(self.session.proof())
    }

    /// Selects a node, and unfolds whatever hides it.
    pub(crate) fn select(&mut self, number: usize) {
        self.view.follow(&self.session);
        self.view.select(self.session.proof(), number);
    }

    /// The proof's verdict, unless the check is still running or has given up.
    pub(crate) fn verdict(&self) -> Option<&Verdict> {
        self.checks.verdict(&self.session)?.ok()
    }

    /// How soon the background checks want to run, if they have anything to do.
    pub(crate) fn check_due(&self) -> Option<Duration> {
        let pause = if self.session.proof().len() < LARGE { Duration::ZERO } else { PAUSE };
        (self.checks.done != Some((self.session.proof_revision(), self.view.selected())))
            .then_some(pause)
    }
}
