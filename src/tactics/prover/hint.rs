//! Suggesting the next step at an open goal.
//!
//! Prover may need memory: the same sequent can call for one □ now and another later. So a hint does
//! not start afresh. It goes on with the proof that the branch has followed since it last left one.

use std::time::Duration;

use super::{Answer, Prover, Witness};
use crate::base::{Budget, Refusal, limits};
use crate::calculus::{Move, Run};
use crate::edit::{Change, Edit};
use crate::proof::{Node, Proof, ProofGraph, Sequent, Verdict};
use crate::tactics::{Draft, link_options};

/// How many ancestors are looked at for a link, and how many of the links are checked.
const ANCESTORS: usize = 2_000;
const LINKS: usize = 24;

/// The time for retracing a branch, after which the hint starts from the goal itself.
const RETRACING: Duration = Duration::from_secs(2);

/// A command that brings the open goal nearer to a proof, or else why it has none: the goal is
/// false, or a limit was reached.
pub(crate) fn hint(prover: &Prover, goal: Node<'_>, budget: &Budget) -> Result<String, Refusal> {
    let witness = prover.witness(goal.sequent(), budget)?;
    if let Some(companion) = sound_link(goal, budget)? {
        return Ok(format!("link {companion}"));
    }
    let system = goal.proof().system();
    let mut run = Run::new(system, goal.annotated().clone());
    system.merge_copies(&mut run)?;
    if let Some(merge) = run.into_steps().first() {
        return Ok(merge.rule.to_string());
    }
    let (graph, at) = match retrace(prover, goal, &budget.clone().with_at_most(RETRACING)) {
        Some(place) => place,
        None => (short_graph(&*witness, goal, budget)?, 0),
    };
    as_typed(goal, graph.nodes(), at).ok_or_else(|| super::defect("a node is missing"))
}

fn short_graph(
    witness: &dyn Witness,
    goal: Node<'_>,
    budget: &Budget,
) -> Result<ProofGraph, Refusal> {
    let graph = witness.short_graph(goal.proof().system(), limits::ANNOTATED_NODES, budget)?;
    graph.ok_or_else(|| Refusal::limit("the goal is valid, but its proof is too large"))
}

/// An ancestor that the goal can be linked to without making a path that has no good trace.
fn sound_link(goal: Node<'_>, budget: &Budget) -> Result<Option<usize>, Refusal> {
    let options = link_options(goal, ANCESTORS);
    if options.is_empty() {
        return Ok(None);
    }
    let mut proof = without_bad_paths(goal.proof().clone(), budget)?;
    for option in options.iter().take(LINKS) {
        let linked = Draft::attempt(&mut proof, |draft| {
            draft.link(goal.number(), option.companion)?;
            match draft.proof().own_verdict(budget)? {
                Verdict::NotAProof(_) => Err(Refusal::new("the link makes a bad path")),
                _ => Ok(()),
            }
        });
        if linked.is_ok() {
            return Ok(Some(option.companion));
        }
        budget.check()?;
    }
    Ok(None)
}

/// Opens faulty buds until the trace condition holds, so that they do not count against a new link.
fn without_bad_paths(mut proof: Proof, budget: &Budget) -> Result<Proof, Refusal> {
    while let Verdict::NotAProof(lasso) = proof.own_verdict(budget)? {
        let is_faulty = |&node: &usize| proof.node(node).is_ok_and(Node::is_faulty);
        let Some(node) = lasso.cycle.iter().map(|step| step.0).find(is_faulty) else { break };
        proof.perform(&Edit { node, change: Change::Prune })?;
    }
    Ok(proof)
}

/// The proof that the branch to `goal` has followed for longest, and where in it the goal is.
fn retrace(prover: &Prover, goal: Node<'_>, budget: &Budget) -> Option<(ProofGraph, usize)> {
    let afresh = |sequent: &Sequent| match prover.decide(sequent, budget).ok()? {
        Answer::Valid(witness) => short_graph(&*witness, goal, budget).ok(),
        _ => None,
    };
    let mut branch: Vec<Node<'_>> = [goal].into_iter().chain(goal.ancestors()).collect();
    branch.reverse();
    let mut place: Option<(ProofGraph, usize)> = None;
    for pair in branch.windows(2) {
        let (mut sequent, plain) = (pair[0].sequent(), &pair[0].derivation()?.plain);
        for inference in plain {
            let premise = pair[1].premise().min(inference.premises.len() - 1);
            let follow = |(graph, at): (ProofGraph, usize)| {
                let (rule, premises) = graph.nodes().get(at)?;
                let next = *premises.get(premise).filter(|_| *rule == inference.rule)?;
                Some((graph, next))
            };
            place = place.and_then(follow).or_else(|| follow((afresh(sequent)?, 0)));
            sequent = &inference.premises[premise].0;
            budget.check().ok()?;
        }
    }
    place
}

/// The rule at `at`, or the tactic that makes both it and the next, as one that weakens first does.
fn as_typed(goal: Node<'_>, nodes: &[(String, Vec<usize>)], at: usize) -> Option<String> {
    let (rule, premises) = nodes.get(at)?;
    let logic = goal.proof().system().logic();
    let next = premises.first().and_then(|&next| nodes.get(next));
    let both = next.map(|next| [rule, &next.0].map(|it| Move::Rule(it.clone())));
    let does_both = |command: &String| {
        let moves = logic.tactic(goal.sequent(), command).and_then(Result::ok);
        moves.zip(both.as_ref()).is_some_and(|(moves, both)| moves == both)
    };
    let mut commands = logic.offers(goal.sequent()).into_iter().map(|offer| offer.command);
    Some(commands.find(does_both).unwrap_or_else(|| rule.clone()))
}
