//! Advice on a cycle that lacks an invariant.

use super::guide::Lost;
use super::{ANCESTORS, Advice, Adviser, PLANNED, Reason, close, takes_its_names, too_large};
use crate::base::Refusal;
use crate::edit::{Change, Edit};
use crate::proof::{Node, Proof, Rule, Verdict};
use crate::tactics::fault::Fault;
use crate::tactics::{link, link_options};

/// A Pop at the companion is not worth a board of more stacks than this at the bud.
const STACKS: usize = 12;

impl Adviser<'_> {
    /// Bookkeeping that mends the cycle where it is, or else the pruning that lets it go on.
    pub(super) fn at_bud(&mut self, bud: Node<'_>, companion: Node<'_>) -> Result<Advice, Refusal> {
        let option = link::option(bud, companion).filter(|option| option.invariant.is_some());
        if let Some(option) = option.filter(|option| takes_its_names(bud, option)) {
            return close(bud, &option);
        }
        if let Some(reset) = missing_reset(bud) {
            return Ok(reset);
        }
        let trail = match self.guide.trail(bud, self.budget) {
            Ok(trail) => trail,
            Err(Lost::Unbuilt) => return self.without_a_proof(bud),
            Err(lost) => return self.lost(bud, lost, &[]),
        };
        let options = link_options(bud, ANCESTORS);
        let other = self.closing(bud, &options).map(|option| option.companion);
        if other.is_none() {
            let plan = trail.plan(PLANNED, self.budget)?;
            if let Some(back) = self.going_back(bud, plan.as_ref())? {
                return Ok(back);
            }
            plan.ok_or_else(too_large)?;
            if let Some(pop) = self.first_pop(bud, companion)? {
                return Ok(pop);
            }
        }
        Ok(Advice::edit(bud, Change::Prune, Reason::Reopen { other }))
    }

    /// A Pop at a companion whose board is empty, which saves a lap.
    fn first_pop(&mut self, bud: Node<'_>, companion: Node<'_>) -> Result<Option<Advice>, Refusal> {
        let is_plain = |node: Node<'_>| node.board().stacks().is_empty();
        if bud.proof().system().shows_annotations() || !is_plain(companion) || !is_plain(bud) {
            return Ok(None);
        }
        let Ok(trail) = self.guide.trail(companion, self.budget) else { return Ok(None) };
        let Some(Change::Apply(pop)) =
            trail.plan(PLANNED, self.budget)?.and_then(|plan| plan.first)
        else {
            return Ok(None);
        };
        let helps = with_inserted(companion, &pop).is_some_and(|proof| {
            let stacks = proof.node(bud.number() + 1).map_or(0, |bud| bud.board().stacks().len());
            proof.tally().faulty <= bud.proof().tally().faulty && (1..=STACKS).contains(&stacks)
        });
        Ok(helps.then(|| Advice::edit(companion, Change::Apply(pop), Reason::EmptyCompanion)))
    }

    /// The user's own cycles have a bad path, so one of its buds has to go.
    fn without_a_proof(&self, bud: Node<'_>) -> Result<Advice, Refusal> {
        let proof = bud.proof();
        let Verdict::NotAProof(lasso) = proof.own_verdict(self.budget)? else {
            return Ok(Advice::edit(bud, Change::Prune, Reason::Reopen { other: None }));
        };
        let on_path = lasso.cycle.iter().filter_map(|&(number, _)| proof.node(number).ok());
        let culprit = on_path.filter(|node| node.is_faulty()).max_by_key(|&node| node == bud);
        Ok(Advice::edit(culprit.unwrap_or(bud), Change::Prune, Reason::BadPath(lasso)))
    }
}

/// The one Reset, somewhere on the cycle, that is all that it lacks.
fn missing_reset(bud: Node<'_>) -> Option<Advice> {
    let Fault::NotReset { chip, node } = bud.faults().into_iter().next()? else { return None };
    let (node, reset) = (bud.proof().node(node).ok()?, Rule::new(format!("reset {chip}")));
    let is_mended = with_inserted(node, &reset)?.tally().faulty < bud.proof().tally().faulty;
    is_mended.then(|| Advice::edit(node, Change::Apply(reset), Reason::MissingReset))
}

/// The proof with the bookkeeping `rule` inserted at `node`, if every other step still applies.
fn with_inserted(node: Node<'_>, rule: &Rule) -> Option<Proof> {
    let mut proof = node.proof().clone();
    let edit = Edit { node: node.number(), change: Change::Insert(rule.clone()) };
    proof.perform(&edit).ok()?.dropped.is_empty().then_some(proof)
}
