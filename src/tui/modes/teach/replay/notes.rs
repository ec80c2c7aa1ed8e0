//! Correcting, adding and removing the note that a replay shows.

use super::place::{Place, WHOLE};
use super::{Replay, Source};
use crate::base::{Budget, Refusal};
use crate::session::{Amendment, Session, Spot};
use crate::tui::state::action::{Reply, require};
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;

/// The node of the shown proof whose note is meant, and that note.
struct Target {
    node: usize,
    note: Option<String>,
}

impl Replay {
    /// The scene's own note, unless the user has selected another node than the scene did.
    fn target(&self) -> Target {
        let Place { scenes, scene, session, .. } = &self.place;
        let (proof, selected) = (session.proof(), self.view.selected());
        let own = |node: usize| {
            let note = proof.node(node).ok().and_then(|node| node.note());
            Target { node, note: note.map(str::to_owned) }
        };
        if selected != self.focus {
            return own(selected);
        }
        match scenes.noted_node(*scene).zip(scenes.note(*scene).filter(|note| !note.is_empty())) {
            Some((node, note)) => Target { node, note: Some(note.to_owned()) },
            None if own(selected).note.is_some() || !self.place.is_whole() => own(selected),
            None => {
                let step =
                    scenes.main_step(*scene).filter(|step| step.lemma() == session.selected());
                own(step.map_or(0, |step| step.node()))
            }
        }
    }

    fn require_own(&self) -> Reply {
        let why = "this proof is the answer to a task; take it over to write notes in a copy";
        require(!matches!(self.source, Source::Workbook), why)
    }

    pub(super) fn edit_note(&mut self, cx: &mut Context) -> Reply {
        self.require_own()?;
        self.player.is_playing = false;
        cx.prompt(&format!("note {}", self.target().note.unwrap_or_default()));
        Ok(())
    }

    /// The command `note`.
    pub(super) fn set_note(&mut self, cx: &mut Context, text: &str) -> Reply {
        self.require_own()?;
        let (Target { node, note }, text) = (self.target(), text.trim().to_owned());
        require(note.is_some() || !text.is_empty(), "there is no note here to remove")?;
        if note.as_ref() == Some(&text) {
            return Ok(());
        }
        let (whole, place) = (self.whole.clone(), self.place.clone());
        let work = move |budget: &Budget| {
            let whole = match place.scenes.told() {
                Some(lemma) => in_final_proof(&whole, lemma, &place, node, &text, budget)?,
                None => whole.amended(&amendment(&place, node, note, text)?, budget)?,
            };
            let moved = again(&place, &whole, budget)?;
            Ok::<_, Refusal>((whole, moved))
        };
        cx.task_for("Changing the note", work, |replay: &mut Self, cx, changed| {
            let ((whole, place), selected) = (changed?, replay.view.selected());
            replay.whole = whole.into();
            replay.arrive(place);
            replay.view.select_near(replay.place.session.proof(), selected);
            replay.keep(cx)
        })
    }

    /// Makes the changed session the live one, which is guarded and journalled like any other work.
    fn keep(&mut self, cx: &mut Context) -> Reply {
        let session = Session::clone(&self.whole);
        match &self.source {
            Source::Workbook => return Ok(()),
            Source::Live => cx.doc_mut()?.correct(session),
            Source::File(file) => {
                let mut doc = Document::new(session, &self.name);
                (doc.file, doc.saved) = (Some(file.clone()), None);
                cx.edit(doc);
                let mut live =
                    Self::new(self.whole.clone(), &self.name, Source::Live, self.place.clone());
                (live.view, live.focus) = (self.view.clone(), self.focus);
                (live.other, live.citing) = (self.other.clone(), self.citing.clone());
                cx.open(live);
            }
        }
        cx.say(format!("The note is changed in {}. `:w` saves it.", self.name));
        Ok(())
    }
}

fn amendment(
    place: &Place,
    node: usize,
    note: Option<String>,
    text: String,
) -> Result<Amendment, Refusal> {
    let Place { scenes, scene, session, .. } = place;
    Ok(match note {
        Some(old) => {
            // A scene that states a lemma ends in another proof than its note is about.
            let is_scenes = scenes.note(*scene) == Some(&old);
            let step = scenes.of(*scene).first().filter(|_| is_scenes);
            let lemma = step.map_or(session.selected(), |step| step.lemma());
            let proof = session.proofs().find(|&(name, _)| name == lemma);
            let node = proof.map_or(session.proof(), |(_, proof)| proof).node(node)?;
            Amendment::Correct { spot: Spot::new(lemma, node), old, new: text }
        }
        None => {
            let lemma = session.selected().map(str::to_owned);
            Amendment::Add { taken: scenes.taken(*scene), lemma, node, text }
        }
    })
}

/// Changes the note of the finished proof's node that `node` of the proof told so far will become.
fn in_final_proof(
    whole: &Session,
    lemma: Option<&str>,
    place: &Place,
    node: usize,
    text: &str,
    budget: &Budget,
) -> Result<Session, Refusal> {
    let mut session = whole.clone();
    session.select(lemma)?;
    let told = place.session.proof().node(node)?;
    let branch = std::iter::successors(Some(told), |node| node.parent()).take(told.depth());
    let premises: Vec<usize> = branch.map(|node| node.premise()).collect();
    let root = session.proof().root();
    let end = premises.iter().rev().try_fold(root, |node, &premise| node.children().nth(premise));
    let end = end.ok_or_else(|| Refusal::new(format!("the finished proof has no node {node}")))?;
    let mut session = session.with_note(end.number(), text, budget)?;
    session.select(whole.selected()).map(|()| session)
}

/// The place in the telling of `whole` that is nearest to `place`.
fn again(place: &Place, whole: &Session, budget: &Budget) -> Result<Place, Refusal> {
    let found = place.bookmark().find(whole, budget)?;
    // A new note may be a scene of its own, or join the first.
    let is_first_note = place.scene == 0 && found.scenes.note(1) != place.scenes.note(1);
    match found.scenes.last() > place.scenes.last() || is_first_note {
        true => found.moved(place.scene + 1, WHOLE, budget),
        false => Ok(found),
    }
}
