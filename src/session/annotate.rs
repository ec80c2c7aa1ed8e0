//! Annotating the proofs of a session, each of them once.

use super::convert::clearing;
use super::{Assistance, Outcome, Session, Step};
use crate::base::{Refusal, text};
use crate::edit::{Change, Edit};
use crate::proof::{Node, Proof, System};
use crate::tactics::{self, Annotation, Draft, Mark, Options, Preproof, Strategy, Unannotated};
use crate::trace;

impl Session {
    /// Makes every proof a reset proof of `system`, or of its own, as one step. A lasso in the error
    /// has the numbers of the session's proof. A trace graph with no steps yet is proved whole.
    ///
    /// A wrong lemma is left as it is, unless the selected proof rests on it.
    pub fn annotate(
        &mut self,
        system: Option<&str>,
        options: &Options,
    ) -> Result<Outcome, Unannotated> {
        self.helped([Assistance::Annotate], |session| session.annotate_all(system, options))
    }

    fn annotate_all(
        &mut self,
        system: Option<&str>,
        options: &Options,
    ) -> Result<Outcome, Unannotated> {
        let (setup, here, needed) =
            (self.setup_in(system)?, self.selected().map(str::to_owned), self.needed());
        let (mut outcome, mut changed, mut wrong) = (Outcome::default(), 0, Vec::new());
        // Keeps what there is to say about the proof at `place`, and passes on a failure that counts.
        let mut note = |place: Option<&str>, result: Result<Outcome, Unannotated>| {
            match result {
                Ok(own) if place == here.as_deref() => outcome = own,
                Ok(other) => changed += usize::from(!other.marks.is_empty()),
                Err(why) if place == here.as_deref() => return Err(why),
                Err(Unannotated::NotAProof(_))
                    if !needed.iter().any(|name| place == Some(name)) =>
                {
                    wrong.push(place.map_or("the theorem".to_owned(), |name| format!("`{name}`")));
                }
                Err(why) => return Err(why.within(place)),
            }
            Ok(())
        };
        if setup == *self.setup() {
            let places: Vec<_> =
                self.state.proofs().map(|(name, _)| name.map(str::to_owned)).collect();
            self.together(Some("annotate"), |session| {
                for place in places {
                    session.select(place.as_deref())?;
                    note(place.as_deref(), session.annotate_selected(options))?;
                }
                session.select(here.as_deref()).map_err(Unannotated::from)
            })?;
        } else {
            self.rebuild(
                &format!("annotate {}", setup.system),
                setup,
                |session, place, proof, system| {
                    let made = session.annotation(proof, system, options);
                    note(place, made.as_ref().map(annotated).map_err(Clone::clone))?;
                    let as_it_is = |_| {
                        Ok::<_, Unannotated>(
                            tactics::reapply(proof, system.clone())?.0.root().edits(),
                        )
                    };
                    made.map(|made| made.edits).or_else(as_it_is)
                },
            )?;
        }
        if changed > 0 {
            let others = format!("Annotated {}.", text::count(changed, "other proof"));
            outcome.message = if outcome.marks.is_empty() {
                others
            } else {
                format!("{} {others}", outcome.message)
            };
        }
        if !wrong.is_empty() {
            outcome.message += &format!(" Left out, as it has a bad path: {}.", text::list(wrong));
        }
        Ok(outcome)
    }

    /// The lemmas that the selected proof rests on.
    pub(super) fn needed(&self) -> Vec<String> {
        self.proof().rests_on().iter().map(|lemma| lemma.name().to_owned()).collect()
    }

    /// Annotates the selected proof alone, in its own system.
    pub(super) fn annotate_selected(&mut self, options: &Options) -> Result<Outcome, Unannotated> {
        let (tally, is_bare) = (self.proof().tally(), self.is_bare_graph());
        if !is_bare && options.strategy == Strategy::Smallest {
            if tally.faulty == 0 {
                let nothing = if tally.buds == 0 {
                    "There is no cycle yet"
                } else {
                    "Every cycle has an invariant"
                };
                return Ok(Outcome::saying(format!("{nothing}, so nothing was changed.")));
            }
            if let Some(outcome) = self.mend(options.max_nodes) {
                return Ok(outcome);
            }
        }
        let made = self.annotation(self.proof(), self.proof().system(), options)?;
        let outcome = annotated(&made);
        self.perform_here(Step::of(Some("annotate"), clearing(self.proof()).chain(made.edits)))?;
        Ok(outcome)
    }

    /// One of its proofs as a reset proof of `system`. A lasso in the error has the numbers that the
    /// user knows: the proof's, or those of a bare graph.
    pub(super) fn annotation(
        &self,
        proof: &Proof,
        system: &System,
        options: &Options,
    ) -> Result<Annotation, Unannotated> {
        self.require_room_to_annotate()?;
        let bare = self.bare_graph_of(proof);
        let preproof = match bare.and(self.graph_rule()) {
            Some(rule) => Preproof::by_rule(system.logic(), &rule)?,
            None => Preproof::of(proof).translate(system.logic())?,
        };
        match tactics::annotate(&preproof, system, options) {
            Ok(mut made) => {
                let note = bare.and(proof.root().note()).map(|note| Change::Note(note.into()));
                made.edits.extend(note.map(|change| Edit { node: 0, change }));
                Ok(made)
            }
            Err(Unannotated::NotAProof(lasso)) => {
                let graph =
                    bare.map_or_else(|| proof.graph(), |named| Ok(named.graph().clone()))?;
                let own = trace::decide(&graph, &options.budget).map_err(Refusal::from)?;
                Err(Unannotated::NotAProof(own.unwrap_or(lasso)))
            }
            Err(why) => Err(why),
        }
    }

    /// Tries to give every cycle an invariant by steps at its bud alone, which leaves the user's
    /// own bookkeeping as it is.
    fn mend(&mut self, max_nodes: usize) -> Option<Outcome> {
        let before: rustc_hash::FxHashSet<_> =
            self.proof().nodes().filter(|node| node.is_structural()).map(Node::key).collect();
        self.draft("annotate", |draft| mend_buds(draft, max_nodes)).ok()?;
        let mark = |node: Node<'_>| {
            (node.is_structural() && !before.contains(&node.key())).then_some(Mark::Inserted)
        };
        let marks: Vec<_> = self.proof().nodes().map(mark).collect();
        Some(described(marks, true, 0))
    }
}

fn mend_buds(draft: &mut Draft<'_>, max_nodes: usize) -> Result<(), Refusal> {
    while let Some(bud) = draft.proof().first_from(0, |tally| tally.faulty) {
        let (faulty, bud, companion) =
            (draft.proof().tally().faulty, bud.number(), bud.companion().map_or(0, Node::number));
        draft.perform(&Edit { node: bud, change: Change::Prune })?;
        draft.linking_freely(|draft| draft.link(bud, companion))?;
        if draft.proof().tally().faulty >= faulty || draft.proof().len() > max_nodes {
            return Err(Refusal::new("steps at the buds are not enough"));
        }
    }
    Ok(())
}

fn annotated(made: &Annotation) -> Outcome {
    let has_cycles = made.edits.iter().any(|edit| matches!(edit.change, Change::Link(_)));
    described(made.marks.clone(), has_cycles, made.copied_goals)
}

fn described(marks: Vec<Option<Mark>>, has_cycles: bool, copied_goals: usize) -> Outcome {
    let marked = |mark: Mark| marks.iter().filter(|&&other| other == Some(mark)).count();
    let mut message =
        format!("Inserted {}", text::count(marked(Mark::Inserted), "bookkeeping step"));
    if marked(Mark::Copied) > 0 {
        message +=
            &format!(" and copied {} by unfolding", text::count(marked(Mark::Copied), "node"));
    }
    message += if has_cycles { ". Every cycle has an invariant." } else { "." };
    if copied_goals > 0 {
        message += &format!(" Unfolding had to copy {}.", text::count(copied_goals, "open goal"));
    }
    Outcome { message, marks, ..Outcome::default() }
}
