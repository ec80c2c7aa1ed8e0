//! What is found out while the user pauses: the verdict, false goals, and what is costly to say
//! about the selected node. A key never waits for any of it.

use std::time::Duration;

use super::{prover, versus};
use crate::base::{Budget, Refusal, Stop};
use crate::explain::Judgement;
use crate::proof::{Node, Verdict};
use crate::session::{Revision, Session};
use crate::tactics;
use crate::trace;
use crate::tui::state::action::Reply;
use crate::tui::state::checks::Findings;
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;
use crate::tui::state::jobs::JobKind;

const VERDICT_TIME: Duration = Duration::from_secs(60);
/// How many ancestors are tried as companions at every key, and after a pause.
const NEAR: usize = 16;
pub(super) const FAR: usize = 2_000;

/// How many ancestors, up to `most`, can be tried unasked: each costs the square of the board.
pub(super) fn affordable(node: Node<'_>, most: usize) -> usize {
    let size = node.board().stacks().len() + node.board().control().len();
    most.min(50_000 / (size.saturating_mul(size) + 1))
}

/// Brings the findings about the selected node up to date.
pub(super) fn find(doc: &mut Document, thoroughly: bool) {
    doc.view.diagnose(&doc.session, thoroughly);
    let (revision, node) = (doc.session.proof_revision(), doc.view.node(doc.session.proof()));

    doc.checks.opened_at.get_or_insert(revision);
    let (findings, about) = (&mut doc.checks.findings, Some((revision, node.key())));
    if findings.about == about && (findings.is_thorough || !thoroughly) {
        return;
    }
    let is_thorough = thoroughly || node.depth() <= NEAR;
    let options = || {
        tactics::link_options(node, affordable(node, if is_thorough { FAR } else { NEAR }))
            .into_iter()
            .next()
    };

    let link = node.is_open().then(options).flatten();
    let is_promising = link.as_ref().is_some_and(|link| link.is_good(node));
    *findings = Findings { about, is_thorough, link, is_promising };
}

/// Starts whatever the live proof is due.
pub(crate) fn check(cx: &mut Context) -> Reply {
    let Some(doc) = cx.doc.as_mut().filter(|doc| doc.check_due().is_some()) else {
        return Ok(());
    };
    doc.view.follow(&doc.session);
    let revision = doc.session.proof_revision();
    doc.checks.done = Some((revision, doc.view.selected()));
    find(doc, true);
    if doc.checks.verdict.as_ref().is_none_or(|(asked, _)| *asked != revision) {
        doc.checks.verdict = Some((revision, None));
        cx.jobs.stop(JobKind::Verdict);
        if let Some(decide) = question(&doc.session) {
            let decide = move |budget: &Budget| decide(&budget.clone().with_time(VERDICT_TIME));
            cx.jobs.start(JobKind::Verdict, "Checking", decide, move |cx, verdict| {
                record(cx.doc_mut()?, revision, verdict);
                Ok(())
            })?;
        }
    }
    versus::prepare(cx)?;
    prover::refute(cx)
}

type Question = Box<dyn FnOnce(&Budget) -> Result<(Verdict, Judgement), Refusal> + Send>;

/// What has to be decided about a session, if its invariants do not settle it.
fn question(session: &Session) -> Option<Question> {
    match session.bare_graph().cloned() {
        Some(named) => Some(Box::new(move |budget| {
            let lasso = trace::decide(named.graph(), budget)?;
            Ok((lasso.map_or(Verdict::Unfinished, Verdict::NotAProof), Judgement::UNDECIDED))
        })),
        _ if !session.proof().lacks_an_invariant() => None,
        _ => {
            let proof = session.proof().clone();
            Some(Box::new(move |budget| {
                let verdict = proof.own_verdict(budget)?;
                let judgement = Judgement::of(&proof, &verdict, budget);
                Ok((verdict, judgement))
            }))
        }
    }
}

/// Gives up on the verdict, if that is being decided.
pub(super) fn stop(cx: &mut Context) -> Reply {
    if cx.jobs.get(JobKind::Verdict).is_some() {
        cx.jobs.stop(JobKind::Verdict);
        let asked = cx.doc_mut()?.checks.verdict.iter_mut();
        asked.for_each(|(_, verdict)| *verdict = Some(Err(Stop::Cancelled.into())));
    }
    Ok(())
}

fn record(doc: &mut Document, revision: Revision, answer: Result<(Verdict, Judgement), Refusal>) {
    if revision != doc.session.proof_revision() {
        // The state may come back by undoing, and must then be asked about again.
        doc.checks.verdict = None;
        return doc.checks.renew();
    }
    let verdict = answer.map(|(verdict, judgement)| {
        doc.view.learn(&doc.session, judgement);
        verdict
    });
    doc.checks.verdict = Some((revision, Some(verdict)));
}
