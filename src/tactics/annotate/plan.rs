//! Annotation from a goal in mid-proof, of which a hint takes the first step.
//!
//! Nothing is remembered from one hint to the next. They still never loop: once the first step of
//! a plan is taken, the rest of that plan is among those that the next hint chooses from, and it
//! chooses the smallest.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Unannotated;
use super::focus::{Focus, Shape};
use super::spell::spell_rule;
use super::unfold::{Companion, Entry, Line, Size, Start, Unfolding};
use crate::base::{Budget, Refusal};
use crate::edit::Change;
use crate::proof::{Fold, Kind, Node, Rule, Sequent};
use crate::tactics::Preproof;
use crate::tactics::closing::Position;
use crate::trace;

/// A preproof that satisfies the trace condition, ready to be unfolded from any of its nodes.
pub(in crate::tactics) struct Planner {
    pub(in crate::tactics) preproof: Preproof,
    shape: Shape,
    choices: Vec<Focus>,
    useful: Vec<FixedBitSet>,
    /// The class of each sequent, if any node with an equal sequent will do as a companion.
    classes: Option<FxHashMap<Sequent, usize>>,
}

/// Where a node of a proof is in the preproof that its branch follows.
#[derive(Clone, Copy, Default)]
pub(in crate::tactics) struct Place {
    pub(in crate::tactics) node: usize,
    /// The node that the branch came from.
    pub(in crate::tactics) parent: usize,
    /// Whether the branch has passed a bud of the preproof.
    pub(in crate::tactics) is_copy: bool,
}

/// A way to finish a goal.
pub(in crate::tactics) struct Plan {
    /// How many nodes it takes, with the goal's own.
    pub(in crate::tactics) nodes: usize,
    /// How many of them are not bookkeeping.
    pub(in crate::tactics) logical: usize,
    /// Its first step, unless the preproof has an open goal here.
    pub(in crate::tactics) first: Option<Change>,
    /// The values of the goal that a good trace can visit again and again.
    pub(in crate::tactics) useful: FixedBitSet,
}

impl Planner {
    /// With `by_sequent`, a branch may close at any ancestor that has its sequent, and not only at
    /// one that unfolds alike.
    pub(in crate::tactics) fn new(
        preproof: Preproof,
        by_sequent: bool,
        budget: &Budget,
    ) -> Result<Self, Unannotated> {
        let graph = preproof.graph()?;
        if let Some(lasso) = trace::decide(&graph, budget).map_err(Refusal::from)? {
            return Err(Unannotated::NotAProof(lasso));
        }
        let mut shape = Shape::of(&preproof, &graph);
        let classes = by_sequent.then(|| {
            let mut classes = FxHashMap::default();
            for (node, plain) in preproof.nodes().iter().enumerate() {
                shape.class[node] = *classes.entry(plain.sequent.clone()).or_insert(node);
            }
            classes
        });
        let choices = Focus::choices(&graph, &shape, budget)?;
        Ok(Self { preproof, shape, choices, useful: trace::useful_values(&graph), classes })
    }

    /// The class of a node of a proof. Only nodes of one class are linked.
    pub(in crate::tactics) fn class(&self, node: Node<'_>, place: Option<Place>) -> Option<usize> {
        match &self.classes {
            Some(classes) => classes.get(node.sequent()).copied(),
            None => Some(self.shape.class[self.preproof.resolve(place?.node)]),
        }
    }

    /// The smallest plan for the last node of `branch`, as if it were an open goal, if one has at
    /// most `limit` logical nodes. `branch` begins at the root.
    pub(in crate::tactics) fn plan(
        &self,
        branch: &[(Node<'_>, Option<Place>)],
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Plan>, Refusal> {
        // Limits grow in rounds, so that a bad choice cannot spend long before a good one is tried.
        let mut round = limit.min(64 + 2 * self.preproof.nodes().len());
        loop {
            let mut best: Option<Plan> = None;
            for focus in &self.choices {
                let logical = best.as_ref().map_or(round, |best| best.logical);
                let plan = self.plan_with(focus, branch, logical, budget)?;
                best = best.into_iter().chain(plan).min_by_key(|plan| (plan.logical, plan.nodes));
            }
            if best.is_some() || round == limit {
                return Ok(best);
            }
            round = limit.min(round * 16);
        }
    }

    /// The bookkeeping just below the goal may be the beginning of what `focus` does there. Beginning
    /// again in the middle of that could take a step back, so the plan starts as far down as it fits.
    fn plan_with(
        &self,
        focus: &Focus,
        branch: &[(Node<'_>, Option<Place>)],
        logical: usize,
        budget: &Budget,
    ) -> Result<Option<Plan>, Refusal> {
        let Some((&(goal, Some(place)), below)) = branch.split_last() else { return Ok(None) };
        let system = goal.proof().system();
        let arrival =
            below.iter().rposition(|(node, _)| !node.is_structural()).map_or(0, |at| at + 1);
        let companion = |&(node, place): &(Node<'_>, Option<Place>)| {
            let class = self.class(node, place)?;
            Some(Companion { number: node.number(), class, position: Position::of(node) })
        };
        for first in arrival..branch.len() {
            let standings = branch[first].0.standings();
            let lasts = |(node, _): &&(Node<'_>, _)| standings.lasting(node.depth() as u32) > 0;
            let start = Start {
                node: place.node,
                parent: place.parent,
                position: Position::of(branch[first].0),
                below: Some(branch[..arrival].iter().filter(lasts).filter_map(companion).collect()),
            };
            let unfold = |logical: usize| {
                let bound = Size { logical, nodes: usize::MAX };
                let (preproof, start) = (&self.preproof, (system, &start));
                Unfolding::search(preproof, &self.shape, start, focus, bound, budget)
            };
            let done = &branch[first..];
            if done.len() > 1 && !begins_with(&unfold(0)?.lines, done) {
                continue;
            }
            let mut unfolding = unfold(logical)?;
            if !unfolding.is_within(Size { logical, nodes: usize::MAX }) {
                return Ok(None);
            }
            let (size, taken) = (unfolding.size(), done.len() - 1);
            let first = match &unfolding.lines[taken].step {
                Entry::Open => Ok(None),
                Entry::Link(number) => Ok(Some(Change::Link(*number))),
                Entry::Rule(planned) => {
                    let (at, names) = (goal.annotated(), &mut unfolding.names);
                    spell_rule(planned.clone(), system, at, names, focus.renames)
                        .map(|(rule, _)| Some(Change::Apply(Rule { fold: Fold::Alone, ..rule })))
                }
            };
            // Chips that were born in the steps already taken may not have the planned names.
            let Ok(first) = first else { continue };
            if let Some(Change::Link(number)) = first
                && goal.proof().node(number).ok().and_then(|to| goal.invariant_with(to)).is_none()
            {
                continue;
            }
            let useful = self.useful[self.preproof.resolve(place.node)].clone();
            return Ok(Some(Plan {
                nodes: size.nodes - taken,
                logical: size.logical,
                first,
                useful,
            }));
        }
        Ok(None)
    }
}

/// Whether the bookkeeping with which `lines` begin passes through the boards of `nodes`.
fn begins_with(lines: &[Line], nodes: &[(Node<'_>, Option<Place>)]) -> bool {
    let fits = |(index, (line, (node, _))): (usize, (&Line, &(Node<'_>, _)))| {
        let is_last = index + 1 == nodes.len();
        match &line.step {
            Entry::Rule(planned) => {
                let is_reset = |kind: Kind| matches!(kind, Kind::Reset(_));
                let is_taken = node.derivation().is_some_and(|step| {
                    planned.kind != Kind::Logical && is_reset(step.kind) == is_reset(planned.kind)
                });
                planned.board.same_up_to_names(node.board()) && (is_last || is_taken)
            }
            Entry::Open | Entry::Link(_) => is_last,
        }
    };
    lines.len() >= nodes.len() && lines.iter().zip(nodes).enumerate().all(fits)
}
