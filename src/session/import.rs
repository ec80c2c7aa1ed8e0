//! Bringing lemmas in: from another session, or from the library of the logic.

use rustc_hash::FxHashMap;

use super::state::is_name_character;
use super::{Assistance, Session, Step};
use crate::base::{Refusal, text};
use crate::calculus::LibraryLemma;
use crate::edit::Change;
use crate::proof::{Lemma, Proof};
use crate::systems::{Goal, Setup};
use crate::tactics::{Options, Original, PlainStep, Preproof};

/// For each lemma of another session, its name in this one.
pub(super) type Renaming = FxHashMap<String, String>;

/// When a lemma that is here already, with the same statement, is used in place of a new one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reuse {
    /// If it has the same rules. In Gödel's T another proof would be another program.
    SameProof,
    AnyProof,
}

impl Session {
    /// Puts the lemmas of `source` that have these names before the selected proof, in order.
    pub(super) fn import_lemmas<'a>(
        &mut self,
        source: &Self,
        lemmas: impl IntoIterator<Item = &'a Lemma>,
        reuse: Reuse,
        options: &Options,
    ) -> Result<Renaming, Refusal> {
        self.import_definitions(source)?;
        let mut names = Renaming::default();
        for lemma in lemmas {
            let statement = (lemma.name(), source.state.goal(lemma.name())?);
            let name = self.import(source, statement, lemma.proof(), &names, reuse, options)?;
            names.insert(lemma.name().to_owned(), name);
        }
        Ok(names)
    }

    /// Puts the lemmas of `source`, and then its theorem, before the selected proof. Gives the name
    /// that the theorem gets, which is `name` if that is free.
    pub(super) fn import_theorem(
        &mut self,
        source: &Self,
        name: &str,
        reuse: Reuse,
        options: &Options,
    ) -> Result<String, Refusal> {
        let (proof, lemmas) = (source.proof(), source.proof().lemmas());
        let names = self.import_lemmas(source, lemmas.iter().map(|it| &**it), reuse, options)?;
        let goal = match &source.setup().goal {
            Goal::Text(typed) => typed.clone(),
            _ => proof.system().logic().write(proof.root().sequent())?,
        };
        self.import(source, (name, &goal), proof, &names, reuse, options)
    }

    /// The name of a finished lemma before the selected proof that has the statement of the
    /// library's lemma `name`. If there is none, it is brought in, with those that it rests on.
    /// They are proved in `scratch`, which a command keeps so that it proves each only once.
    pub(super) fn import_from_library(
        &mut self,
        name: &str,
        scratch: &mut Option<Self>,
        options: &Options,
    ) -> Result<String, Refusal> {
        let missing = || Refusal::new(format!("the library has no lemma `{name}`"));
        let library = self.proof().system().logic().library();
        let entry = library.iter().find(|entry| entry.name == name).ok_or_else(missing)?;
        let plain = self.catalogue().listing(&self.setup().system)?.plain;
        let stated = Self::new(self.catalogue().clone(), Setup::new(plain, entry.goal))?;
        if let Some(known) =
            self.with_statement_of(stated.proof()).find(|it| is_proved(it, options))
        {
            return Ok(known.name().to_owned());
        }
        self.allow(Assistance::Library)?;
        let source = scratch.get_or_insert(stated);
        source.prove_from_library(entry, options)?;
        let lemma = source.proof().system().logic().lemma(name)?;
        let lemmas = lemma.proof().rests_on().into_iter().map(|it| &**it).chain([&**lemma]);
        let mut names = self.helped([Assistance::Library], |session| {
            session.import_lemmas(source, lemmas, Reuse::AnyProof, options)
        })?;
        names.remove(name).ok_or_else(missing)
    }

    /// States and proves `entry` in a scratch session, after the lemmas that its steps use.
    fn prove_from_library(
        &mut self,
        entry: &LibraryLemma,
        options: &Options,
    ) -> Result<(), Refusal> {
        if self.lemma_names().any(|name| name == entry.name) {
            return Ok(());
        }
        let library = self.proof().system().logic().library();
        for used in entry.steps.iter().filter_map(|step| Lemma::name_in(step)) {
            let mut earlier = library.iter().take_while(|other| other.name != entry.name);
            if let Some(used) = earlier.find(|other| other.name == text::first_word(used).0) {
                self.prove_from_library(used, options)?;
            }
        }
        self.add_lemma(entry.name, entry.goal)?;
        self.run_all(entry.steps.iter().copied())?;
        self.annotate_selected(options)?;
        self.select(None)
    }

    /// The lemmas before the selected proof whose statement is the goal of `proof`.
    fn with_statement_of<'a>(&'a self, proof: &'a Proof) -> impl Iterator<Item = &'a Lemma> {
        let lemmas = self.proof().lemmas().iter().map(|lemma| &**lemma);
        lemmas.filter(|lemma| has_goal_of(lemma.proof(), proof))
    }

    fn import(
        &mut self,
        source: &Self,
        (name, goal): (&str, &str),
        proof: &Proof,
        names: &Renaming,
        reuse: Reuse,
        options: &Options,
    ) -> Result<String, Refusal> {
        options.budget.check()?;
        let original = Original { preproof: Preproof::of(proof), names: names.clone() };
        let will_do = |own: &&Lemma| match reuse {
            Reuse::SameProof => is_same_proof(&original, &Preproof::of(own.proof())),
            Reuse::AnyProof => is_proved(own, options),
        };
        if let Some(known) = self.with_statement_of(proof).find(will_do) {
            return Ok(known.name().to_owned());
        }
        let (name, place) = (self.free_name(name), self.selected().map(str::to_owned));
        self.add_lemma(&name, goal)
            .and_then(|()| self.require_statement(proof))
            .and_then(|()| match source.setup().shares_lemmas_with(self.setup()) {
                true => self.repeat_edits(proof, &original),
                false => self.copy_proof(&original, proof.tally().faulty == 0, options),
            })
            .map_err(|refusal| refusal.nowhere().within(format!("the lemma `{name}`")))?;
        self.select(place.as_deref()).map(|()| name)
    }

    /// Refuses the selected lemma if this session's definitions read it as another goal than that of `proof`.
    fn require_statement(&self, proof: &Proof) -> Result<(), Refusal> {
        match has_goal_of(self.proof(), proof) {
            true => Ok(()),
            false => Err(Refusal::new(
                "a name in its statement is defined here, and not in its file; rename it in one of the two",
            )),
        }
    }

    /// Gives the selected lemma the very steps of `proof`, which is in the same system.
    fn repeat_edits(&mut self, proof: &Proof, original: &Original) -> Result<(), Refusal> {
        let mut edits = proof.root().edits();
        for edit in &mut edits {
            if let Change::Apply(rule) = &mut edit.change {
                rule.text = original.renamed(&rule.text).into();
            }
        }
        self.perform_here(Step::of(None, edits)).map(drop)
    }

    /// Gives the selected lemma the plain steps of `original`. If that `had_invariants`, so will it.
    pub(super) fn copy_proof(
        &mut self,
        original: &Original,
        had_invariants: bool,
        options: &Options,
    ) -> Result<(), Refusal> {
        self.draft("", |draft| draft.copy(0, original, None))?;
        if had_invariants {
            self.annotate_selected(options)?;
        }
        Ok(())
    }

    /// `wanted` as a name that no lemma has.
    fn free_name(&self, wanted: &str) -> String {
        let mut stem = wanted.replace(|c| !is_name_character(c), "-");
        if stem.is_empty() || stem.parse::<usize>().is_ok() {
            stem.insert_str(0, "lemma");
        }
        let is_free = |name: &String| {
            !self.announced.contains(name) && self.lemma_names().all(|other| other != name)
        };
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        [stem.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }
}

fn is_proved(lemma: &Lemma, options: &Options) -> bool {
    lemma.proof().verdict(&options.budget).is_ok_and(|verdict| verdict.is_proof())
}

fn is_same_proof(original: &Original, own: &Preproof) -> bool {
    let theirs = original.preproof.nodes();
    theirs.len() == own.nodes().len()
        && theirs.iter().zip(own.nodes()).all(|(theirs, own)| match (&theirs.step, &own.step) {
            (PlainStep::Rule(theirs, _), PlainStep::Rule(own, _)) => {
                original.renamed(&theirs.rule) == own.rule
            }
            (PlainStep::Bud(theirs), PlainStep::Bud(own)) => theirs == own,
            (theirs, own) => matches!((theirs, own), (PlainStep::Open, PlainStep::Open)),
        })
}

fn has_goal_of(own: &Proof, other: &Proof) -> bool {
    own.system().logic().is_goal_of(own.root().sequent(), other.system().logic())
}
