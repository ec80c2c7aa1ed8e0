//! The trees of one figure: the theorem, and then each lemma that it rests on.

use rustc_hash::{FxHashMap, FxHashSet};

use super::legend::legend;
use super::{Look, notation, picture};
use crate::base::{Budget, text};
use crate::calculus::{LibraryLemma, Move};
use crate::explain::Judgement;
use crate::proof::{Fold, Lemma, Node, Proof};

/// One tree of a figure.
pub(super) struct Section<'a> {
    pub(super) root: Node<'a>,
    pub(super) look: Look,
    /// What its abbreviations stand for, unless an earlier section has said so.
    pub(super) legend: Vec<String>,
    /// What to put before its heading: nothing, unless the figure has lemmas or is one.
    title: String,
}

impl<'a> Section<'a> {
    fn new(root: Node<'a>, look: &Look, title: String) -> Self {
        let legend = legend(picture::folding(root, look).lines(root), look);
        let look = look.prepared(root);
        Self { root, legend: look.contexts().chain(legend).collect(), look, title }
    }

    /// A subtree by itself. Its citations name their lemmas, which are not drawn.
    pub(super) fn alone(root: Node<'a>, look: &Look) -> Vec<Self> {
        vec![Self::new(root, look, look.lemma.as_deref().map(title_of).unwrap_or_default())]
    }

    /// A whole proof, and then the lemmas that it needs, but for those of the library.
    pub(super) fn all(proof: &'a Proof, look: &Look) -> Vec<Self> {
        let (mut needed, mut pending) = (FxHashSet::default(), vec![proof]);
        while let Some(proof) = pending.pop() {
            let new = cited(proof.root()).into_iter().filter(|it| needed.insert(it.name()));
            pending.extend(new.filter(|lemma| !is_from_library(lemma)).map(Lemma::proof));
        }
        let lemmas = proof.lemmas().iter();
        let lemmas =
            lemmas.filter(|lemma| needed.contains(lemma.name()) && !is_from_library(lemma));
        let other = look.for_another_proof();
        let mut sections = Self::alone(proof.root(), look);
        sections.extend(lemmas.map(|it| Self::new(it.proof().root(), &other, title_of(it.name()))));
        if sections.len() > 1 && look.lemma.is_none() {
            sections[0].title = "Theorem. ".to_owned();
        }
        // A name may mean another thing in another lemma, and is then explained again.
        let mut meanings = FxHashMap::default();
        for section in &mut sections {
            section.legend.retain(|line| {
                let (name, meaning) = line.split_once(" := ").unwrap_or_default();
                meanings.insert(name.to_owned(), meaning.to_owned()).as_deref() != Some(meaning)
            });
        }
        sections
    }

    pub(super) fn heading(&self, judgement: &Judgement) -> String {
        format!("{}{}", self.title, notation::heading(self.root, judgement))
    }

    /// Its name, with a full stop and a space, if it has one.
    pub(super) fn title(&self) -> &str {
        &self.title
    }

    /// The sentences under a drawing, in which a trace is underlined and its progress is `marked`.
    pub(super) fn key(&self, marked: &str) -> impl Iterator<Item = String> + use<> {
        let traced = self.look.has_underlines();
        let key =
            traced.then(|| format!("Traces are underlined, and {marked} where they progress."));
        key.into_iter().chain(self.library())
    }

    /// The sentence that names the lemmas that it cites from the library.
    pub(super) fn library(&self) -> Option<String> {
        let lemmas = cited(self.root).into_iter().filter(|lemma| is_from_library(lemma));
        let names = Vec::from_iter(lemmas.map(Lemma::name));
        (!names.is_empty()).then(|| format!("From Safra's library: {}.", text::list(names)))
    }
}

fn title_of(lemma: &str) -> String {
    format!("Lemma {lemma}. ")
}

/// The lemmas that are cited above `root`, each once.
fn cited(root: Node<'_>) -> Vec<&Lemma> {
    let (numbers, mut seen) = (root.numbers(), FxHashSet::default());
    let citations = root.proof().citations().filter(|(leaf, _)| numbers.contains(&leaf.number()));
    let mut lemmas = Vec::from_iter(citations.map(|(_, lemma)| -> &Lemma { lemma }));
    lemmas.retain(|lemma| seen.insert(lemma.name()));
    lemmas.sort_by_key(|lemma| lemma.proof().lemmas().len());
    lemmas
}

/// Whether it is proved, and has the name, the statement and the first command of a lemma of the
/// library. A user's own proof of such a law is drawn.
fn is_from_library(lemma: &Lemma) -> bool {
    let (proof, logic) = (lemma.proof(), lemma.proof().system().logic());
    let first_command = proof.nodes().find_map(|node| match &node.rule()?.fold {
        Fold::Opens(title) => Some(&**title),
        _ => None,
    });
    let is_it = |entry: &LibraryLemma| {
        lemma.name().starts_with(entry.name)
            && entry.steps.first().copied() == first_command
            && logic.use_lemma(proof.root().sequent(), entry.goal, "") == Ok(vec![Move::Lemma])
    };
    let budget = Budget::default().with_time(notation::DECIDING);
    logic.library().iter().any(is_it) && proof.verdict(&budget).is_ok_and(|it| it.is_proof())
}
