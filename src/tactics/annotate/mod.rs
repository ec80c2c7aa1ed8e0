//! Annotation: from a preproof that satisfies the trace condition to a reset proof.
//!
//! It unfolds the preproof with greedy bookkeeping, and closes each branch at the first ancestor
//! that gives an invariant: start with `unfold.rs` and `branch.rs`. Which traces it follows decides
//! how large the result is, so it tries a few choices (`focus.rs`) and keeps the smallest.
//! `names.rs` and `spell.rs` then name the chips and write the edits. `plan.rs` unfolds from a
//! goal in mid-proof, for hints.

mod branch;
mod estimate;
mod focus;
mod names;
mod plan;
mod spell;
mod unfold;

use super::Preproof;
use crate::base::{Budget, Refusal, limits};
use crate::edit::Edit;
use crate::proof::{Annotated, System};
use crate::trace::{self, Lasso};
use focus::{Focus, Shape};
pub(super) use plan::{Place, Plan, Planner};
use unfold::{Size, Start, Unfolding};

/// A proof is given up unseen if three samples out of five put it at four times the limit.
const VOTES: u64 = 3;
const MARGIN: usize = 4;

/// How to annotate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The smallest proof that Safra can find.
    #[default]
    Smallest,
    /// Follow every trace, keep every chip's name, and close as early as that allows.
    Eager,
    /// The paper's construction: greedy steps of S(R), closed at the first exact repeat.
    Greedy,
}

/// The settings of [`annotate`].
#[derive(Clone, Debug)]
pub struct Options {
    /// How to annotate.
    pub strategy: Strategy,
    /// The most nodes that the result may have, bookkeeping included.
    pub max_nodes: usize,
    /// The time and memory that it may take. Progress is reported in nodes.
    pub budget: Budget,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            max_nodes: limits::ANNOTATED_NODES,
            budget: Budget::default(),
        }
    }
}

/// Where a node of an annotated proof came from, if not from the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// It is bookkeeping that was inserted.
    Inserted,
    /// It is a copy, made by unfolding a bud.
    Copied,
}

/// A reset proof, as edits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annotation {
    /// The edits that build it from its goal.
    pub edits: Vec<Edit>,
    /// For each of its nodes, where it came from.
    pub marks: Vec<Option<Mark>>,
    /// How many of its open goals are copies.
    pub copied_goals: usize,
}

/// Why there is no [`Annotation`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unannotated {
    /// This path of [`Preproof::graph`] has no good trace.
    #[error("an infinite path has no good trace, so no Reset can help")]
    NotAProof(Lasso),
    /// The trace condition holds, but the reset proof has more nodes than this.
    #[error(
        "the trace condition holds, but the reset proof is too large: it needs more than {0} nodes"
    )]
    TooLarge(usize),
    /// The trace condition holds, but the annotations of this system cannot follow a good trace.
    #[error(
        "this proof has no translation to `{0}`: on one of its cycles the annotations repeat with \
         no Reset that lasts, however often it is unfolded; choose another system, or change that \
         cycle (an α that renames its variable, or an unguarded variable, can cause this)"
    )]
    NoTranslation(String),
    /// The proof rests on the lemma of this name, which has none.
    #[error("in the lemma `{0}`: {1}")]
    InLemma(String, Box<Self>),
    /// Another limit was reached, or the work was cancelled.
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl Unannotated {
    /// Says that this is about a lemma, if it is.
    pub(crate) fn within(self, lemma: Option<&str>) -> Self {
        match lemma {
            Some(name) => Self::InLemma(name.to_owned(), self.into()),
            None => self,
        }
    }
}

impl From<Unannotated> for Refusal {
    fn from(why: Unannotated) -> Self {
        match why {
            Unannotated::NotAProof(_) | Unannotated::NoTranslation(_) => Self::new(why.to_string()),
            Unannotated::TooLarge(_) => Self::limit(why.to_string()),
            Unannotated::InLemma(name, why) => {
                Self::from(*why).within(format!("in the lemma `{name}`"))
            }
            Unannotated::Refused(refusal) => refusal,
        }
    }
}

/// Turns `preproof` into a proof of `system` in which every cycle has an invariant. The two must
/// share their [`Logic`](crate::proof::Logic); see [`Preproof::translate`].
pub fn annotate(
    preproof: &Preproof,
    system: &System,
    options: &Options,
) -> Result<Annotation, Unannotated> {
    annotate_from(preproof, (system, &system.start(system.logic().goal())?), options, usize::MAX)
}

/// As [`annotate`], for a preproof of any annotated sequent, whose chips keep their names.
/// Past `thorough` nodes only the likeliest choice is tried, and none is if samples of its branches
/// put it far beyond the limit.
pub(crate) fn annotate_from(
    preproof: &Preproof,
    root @ (system, _): (&System, &Annotated),
    options: &Options,
    thorough: usize,
) -> Result<Annotation, Unannotated> {
    let graph = preproof.graph()?;
    if let Some(lasso) = trace::decide(&graph, &options.budget).map_err(Refusal::from)? {
        return Err(Unannotated::NotAProof(lasso));
    }
    let shape = Shape::of(preproof, &graph);
    let mut choices = match options.strategy {
        Strategy::Smallest => Focus::choices(&graph, &shape, &options.budget)?,
        Strategy::Eager => vec![Focus::EAGER],
        Strategy::Greedy => return super::search::greedy(preproof, system, options),
    };
    let start = (system, &Start::at_root(root.1));
    let max_nodes = options.max_nodes.min(limits::NODES);
    // Limits grow in rounds, so that a bad choice cannot spend long before a good one is tried.
    let mut limit = max_nodes.min(4_000 + 16 * preproof.nodes().len());
    let mut is_sampled = thorough == usize::MAX;
    loop {
        let before = choices.len();
        let tried = if limit > thorough { 1 } else { before };
        match smallest(preproof, &shape, start, (&mut choices, tried), limit, &options.budget)? {
            Some(best) => return Ok(spell::spell(best, root, &options.budget)?),
            None if choices.is_empty() => {
                return Err(Unannotated::NoTranslation(system.name().to_owned()));
            }
            None if limit > thorough && choices.len() < before => {}
            None if limit == max_nodes => return Err(Unannotated::TooLarge(max_nodes)),
            None if limit < thorough => limit = max_nodes.min(thorough).min(limit * 24),
            None => limit = max_nodes,
        }
        if !std::mem::replace(&mut is_sampled, true) {
            let far = MARGIN * max_nodes.max(thorough);
            let mut votes = [0, 0];
            while votes.iter().all(|&count| count < VOTES) {
                let sample = (far, votes[0] + votes[1]);
                let larger = Unfolding::seems_larger(
                    preproof,
                    &shape,
                    start,
                    &choices[0],
                    sample,
                    &options.budget,
                )?;
                votes[usize::from(larger)] += 1;
            }
            if votes[1] == VOTES {
                return Err(Unannotated::TooLarge(max_nodes));
            }
        }
    }
}

/// The smallest unfolding of at most `limit` nodes under any of the first `tried` choices. Those
/// under which it would never end are taken off the list.
fn smallest(
    preproof: &Preproof,
    shape: &Shape,
    start: (&System, &Start),
    (choices, tried): (&mut Vec<Focus>, usize),
    limit: usize,
    budget: &Budget,
) -> Result<Option<Unfolding>, Refusal> {
    let mut best: Option<Unfolding> = None;
    let (mut names_matter, mut endless) = (true, Vec::new());
    for (index, focus) in choices.iter().enumerate().take(tried) {
        // A choice that renames no chip cannot give a smaller proof, unless an earlier choice
        // failed to give two chips the same name.
        if !focus.renames && !names_matter {
            continue;
        }
        let bound = Size {
            logical: best.as_ref().map_or(usize::MAX, |best| best.size().logical),
            nodes: limit,
        };
        let unfolding = Unfolding::search(preproof, shape, start, focus, bound, budget)?;
        if focus.masks.is_none() && !focus.wipes {
            names_matter = unfolding.names.clashed || unfolding.is_endless;
        }
        endless.extend(unfolding.is_endless.then_some(index));
        let within = Some(unfolding).filter(|unfolding| unfolding.is_within(bound));
        best = best.into_iter().chain(within).min_by_key(Unfolding::size);
    }
    endless.into_iter().rev().for_each(|index| drop(choices.remove(index)));
    Ok(best)
}
