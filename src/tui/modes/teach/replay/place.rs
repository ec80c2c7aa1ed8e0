//! Where a replay stands: at a beat of a scene.

use std::sync::Arc;

use crate::base::{Budget, Refusal};
use crate::explain::Judgement;
use crate::session::{Scenes, Session, Story};

/// The beat that ends a scene, however many it has.
pub(super) const WHOLE: usize = usize::MAX;

#[derive(Clone)]
pub(super) struct Place {
    pub(super) scenes: Arc<Scenes>,
    pub(super) scene: usize,
    pub(super) story: Arc<Story>,
    /// Counted from 0.
    pub(super) beat: usize,
    /// The session as the beat leaves it.
    pub(super) session: Arc<Session>,
    pub(super) judgement: Judgement,
    /// The session before the scene.
    before: Arc<Session>,
}

/// A place that can be found again, even after a note has changed.
#[derive(Clone)]
pub(super) struct Bookmark {
    /// As [`Scenes::told`].
    pub(super) told: Option<Option<String>>,
    pub(super) scene: usize,
    pub(super) beat: usize,
}

impl Bookmark {
    pub(super) fn find(&self, whole: &Session, budget: &Budget) -> Result<Place, Refusal> {
        let (scenes, start) = match &self.told {
            Some(lemma) => Scenes::in_order(whole, lemma.as_deref())?,
            None => Scenes::history(whole)?,
        };
        Place::new(scenes, start)?.moved(self.scene, self.beat, budget)
    }
}

impl Place {
    /// Before the first scene. `start` has taken none of their steps.
    pub(super) fn new(scenes: Scenes, mut start: Session) -> Result<Self, Refusal> {
        let story = scenes.story(&mut start, 0, &Budget::default())?.into();
        let (session, judgement) = (Arc::new(start), Judgement::UNDECIDED);
        let (scenes, before) = (scenes.into(), session.clone());
        Ok(Self { scenes, scene: 0, story, beat: 0, session, judgement, before })
    }

    pub(super) fn bookmark(&self) -> Bookmark {
        let told = self.scenes.told().map(|lemma| lemma.map(str::to_owned));
        Bookmark { told, scene: self.scene, beat: if self.is_whole() { WHOLE } else { self.beat } }
    }

    /// Whether its scene has no further beat.
    pub(super) fn is_whole(&self) -> bool {
        self.beat + 1 == self.story.beats.len()
    }

    pub(super) fn is_last(&self) -> bool {
        self.is_whole() && self.scene == self.scenes.last()
    }

    /// The scene and the beat that follow.
    pub(super) fn next(&self) -> (usize, usize) {
        if self.is_whole() { (self.scene + 1, 0) } else { (self.scene, self.beat + 1) }
    }

    pub(super) fn moved(
        mut self,
        scene: usize,
        beat: usize,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let (scene, mut whole) = (scene.min(self.scenes.last()), None);
        if scene != self.scene {
            let nearest =
                if scene > self.scene && self.is_whole() { &self.session } else { &self.before };
            let mut session = Session::clone(nearest);
            self.scenes.seek(&mut session, scene.saturating_sub(1), budget)?;
            self.before = session.clone().into();
            self.story = self.scenes.story(&mut session, scene, budget)?.into();
            whole = Some(session);
        }
        (self.scene, self.beat) = (scene, beat.min(self.story.beats.len() - 1));
        let session = match whole.filter(|_| self.is_whole()) {
            Some(session) => session,
            None => {
                let mut session = Session::clone(&self.before);
                self.scenes.enter(&mut session, scene, &self.story, self.beat, budget)?;
                session
            }
        };
        (self.judgement, self.session) = (Judgement::briefly(session.proof()), session.into());
        Ok(self)
    }
}
