//! The plain proof that hints follow, and where a branch is in it.
//!
//! A trace graph is its own plain proof, and a prover finds one. Otherwise the logical rules are the
//! user's idea, and the plain proof is the one that the user has built.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::laps::with_laps_linked;
use crate::base::{Budget, Refusal, limits};
use crate::proof::{Node, Proof, Sequent};
use crate::tactics::annotate::{Place, Plan, Planner};
use crate::tactics::prover::{Answer, Prover};
use crate::tactics::{PlainStep, Preproof, Unannotated};

/// Where the logical rules come from.
pub(crate) enum Source {
    /// This one rule proves every sequent.
    Graph(String),
    Prover(Prover),
    /// The user's steps. These are the proof's strips from before its last few prunings, the latest
    /// first: a bud that is opened for another lap leaves no other record of its companion.
    Built(Vec<Preproof>),
}

/// A branch from the root up, with the place of each node in the plain proof that it follows.
pub(super) struct Trail<'a> {
    planner: Rc<Planner>,
    nodes: Vec<(Node<'a>, Option<Place>)>,
}

impl Trail<'_> {
    /// The smallest plan for its last node, if one has at most `limit` logical nodes.
    pub(super) fn plan(&self, limit: usize, budget: &Budget) -> Result<Option<Plan>, Refusal> {
        self.planner.plan(&self.nodes, limit, budget)
    }

    /// Whether its last node is on a second or later lap of the plain proof.
    pub(super) fn is_copy(&self) -> bool {
        self.nodes.last().is_some_and(|(_, place)| place.is_some_and(|place| place.is_copy))
    }

    /// Whether its last node unfolds as the ancestor at `depth` does.
    pub(super) fn unfolds_like(&self, depth: usize) -> bool {
        let class = |&(node, place): &(Node<'_>, _)| self.planner.class(node, place);
        self.nodes.last().and_then(class) == self.nodes.get(depth).and_then(class)
    }
}

/// Why a branch follows no plain proof.
#[derive(Clone)]
pub(super) enum Lost {
    /// Its goal has no proof.
    Unprovable,
    /// The user has not built one.
    Unbuilt,
    /// The trace graph fails the trace condition.
    BadGraph,
    Refused(Refusal),
}

pub(super) enum Guide<'a> {
    /// One plain proof for every branch.
    Fixed(Result<Rc<Planner>, Lost>),
    /// A prover, and the proofs that it has given.
    Prover(&'a Prover, FxHashMap<Sequent, Result<Rc<Planner>, Lost>>),
}

impl<'a> Guide<'a> {
    pub(super) fn new(source: &'a Source, proof: &Proof, budget: &Budget) -> Result<Self, Refusal> {
        Ok(match source {
            Source::Prover(prover) => Self::Prover(prover, FxHashMap::default()),
            Source::Graph(rule) => {
                let graph = Preproof::by_rule(proof.system().logic(), rule)?;
                Self::Fixed(planner(graph, true, Lost::BadGraph, budget))
            }
            Source::Built(earlier) => {
                // The earliest that still fits stays the same while hints are followed.
                let earlier = earlier.iter().map(|plain| with_laps_linked(plain, proof.system()));
                let fitting: Vec<_> = earlier.take_while(|plain| unfolds(proof, plain)).collect();
                let present =
                    std::iter::once_with(|| with_laps_linked(&Preproof::of(proof), proof.system()));
                let candidates = fitting.into_iter().rev().chain(present);
                let mut planners =
                    candidates.map(|plain| planner(plain, false, Lost::Unbuilt, budget));
                let sound = planners.find(|planner| !matches!(planner, Err(Lost::Unbuilt)));
                Self::Fixed(sound.unwrap_or(Err(Lost::Unbuilt)))
            }
        })
    }

    /// Follows the branch to `goal`. A prover may need memory, as the same sequent can call for one
    /// rule now and another later, so it is asked again only where the branch leaves its proof.
    pub(super) fn trail<'p>(&mut self, goal: Node<'p>, budget: &Budget) -> Result<Trail<'p>, Lost> {
        let mut nodes: Vec<_> =
            [goal].into_iter().chain(goal.ancestors()).map(|node| (node, None)).collect();
        nodes.reverse();
        let mut following = match self {
            Self::Fixed(planner) => Some((planner.clone()?, Place::default())),
            Self::Prover(..) => None,
        };
        for depth in 0..nodes.len() - 1 {
            let (node, premise) = (nodes[depth].0, nodes[depth + 1].0.premise());
            nodes[depth].1 = following.as_ref().map(|(_, place)| *place);
            if node.is_structural() {
                continue;
            }
            let step = |(planner, place): (Rc<Planner>, Place)| {
                let place = follow(&planner.preproof, place, node)?.into_iter().nth(premise)?;
                Some((planner, place))
            };
            following = following
                .and_then(step)
                .or_else(|| step((self.afresh(node, budget).ok()?, Place::default())));
        }
        let (planner, place) = match following {
            Some(following) => following,
            None => (self.afresh(goal, budget)?, Place::default()),
        };
        nodes[goal.depth()].1 = Some(place);
        Ok(Trail { planner, nodes })
    }

    /// The prover's proof of this node's sequent.
    fn afresh(&mut self, node: Node<'_>, budget: &Budget) -> Result<Rc<Planner>, Lost> {
        let Self::Prover(prover, known) = self else { return Err(Lost::Unbuilt) };
        let (system, sequent) = (node.proof().system(), node.sequent());
        let prove = || {
            let Answer::Valid(witness) = prover.decide(sequent, budget).map_err(Lost::Refused)?
            else {
                return Err(Lost::Unprovable);
            };
            let too_large = || Refusal::limit("the goal is valid, but its proof is too large");
            let plain = witness
                .short_graph(system, limits::ANNOTATED_NODES, budget)
                .and_then(|graph| graph.ok_or_else(too_large))
                .and_then(|graph| Preproof::of_graph(system.logic(), sequent, &graph));
            let defect = Lost::Refused(crate::tactics::prover::defect("the proof has a bad path"));
            planner(plain.map_err(Lost::Refused)?, true, defect, budget)
        };
        known.entry(sequent.clone()).or_insert_with(prove).clone()
    }
}

fn planner(
    plain: Preproof,
    by_sequent: bool,
    if_unsound: Lost,
    budget: &Budget,
) -> Result<Rc<Planner>, Lost> {
    Planner::new(plain, by_sequent, budget).map(Rc::new).map_err(|why| match why {
        Unannotated::NotAProof(_) => if_unsound,
        other => Lost::Refused(other.into()),
    })
}

/// The places of the premises of `node`, which is at `place`, if `plain` has its logical rule there.
fn follow(plain: &Preproof, place: Place, node: Node<'_>) -> Option<Vec<Place>> {
    let system = node.proof().system();
    let rule_at = |place: Place| {
        let parent = plain.resolve(place.node);
        let PlainStep::Rule(inference, premises) = &plain.nodes()[parent].step else { return None };
        let is_copy = |node: usize| place.is_copy || plain.resolve(node) != node;
        let places = premises.iter().map(|&node| Place { node, parent, is_copy: is_copy(node) });
        Some((inference, places.collect::<Vec<_>>()))
    };
    let mut places = vec![place];
    // A rule that bookkeeping stands in for may be in either proof without being in the other.
    for taken in node.derivation()?.plain.iter().filter(|inference| !system.absorbs(inference)) {
        let rules =
            std::iter::successors(rule_at(*places.first()?), |(_, next)| rule_at(*next.first()?));
        let (planned, next) =
            rules.take(plain.nodes().len()).find(|(inference, _)| !system.absorbs(inference))?;
        places = (planned.rule == taken.rule).then_some(next)?;
    }
    Some(places)
}

/// Whether all that `proof` has, apart from its cycles with an invariant, is an unfolding of `plain`.
fn unfolds(proof: &Proof, plain: &Preproof) -> bool {
    let mut places = FxHashMap::from_iter([(proof.root().key(), Place::default())]);
    proof.nodes().all(|node| {
        let Some(&place) = places.get(&node.key()) else { return false };
        if let Some(companion) = node.companion().filter(|_| node.is_faulty()) {
            let there = places.get(&companion.key());
            return there
                .is_some_and(|there| plain.resolve(there.node) == plain.resolve(place.node));
        }
        let next = match node.derivation() {
            Some(_) if !node.is_structural() => follow(plain, place, node),
            _ => Some(vec![place]),
        };
        next.map(|next| places.extend(node.children().map(Node::key).zip(next))).is_some()
    })
}
