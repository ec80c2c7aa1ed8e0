//! The logic's prover at the user's side: it finishes goals, hints, and finds false ones.

use std::time::Duration;

use crate::base::Budget;
use crate::proof::Sequent;
use crate::session::Assistance;
use crate::tactics::prover::Answer;
use crate::tui::modes::refuting::Refuting;
use crate::tui::state::action::{Reply, require};
use crate::tui::state::checks::Refutation;
use crate::tui::state::commands::switch;
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;
use crate::tui::state::jobs::JobKind;

/// What the background check may spend on one goal.
const TIME: Duration = Duration::from_secs(3);
const BYTES: usize = 200 << 20;
/// How many open goals it looks at, from the selected node on.
const GOALS: usize = 64;

/// Starts on the next open goal that has not been tried.
pub(super) fn refute(cx: &mut Context) -> Reply {
    let doc = cx.doc()?;
    if !cx.settings.check
        || doc.allow(Assistance::Prove).is_err()
        || cx.jobs.get(JobKind::Refutation).is_some()
    {
        return Ok(());
    }
    let proof = doc.session.proof();
    let goals = std::iter::successors(proof.next_open(doc.view.selected()), |goal| {
        proof.next_open(goal.number() + 1)
    });
    let mut goals = goals.take(GOALS.min(proof.tally().open as usize));
    let Some(goal) = goals.find(|goal| !doc.checks.tried.contains_key(goal.sequent())) else {
        return Ok(());
    };
    let Ok(prover) = doc.session.prover() else { return Ok(()) };
    let (sequent, asked) = (goal.sequent().clone(), goal.sequent().clone());
    let decide = move |budget: &Budget| {
        let budget = budget.clone().with_time(TIME).with_bytes(BYTES);
        let (answer, strategy) = prover.decide_with_reason(&asked, &budget).ok()?;
        // Drawing it is work too, which must not wait for the key that shows it.
        strategy.iter().for_each(|strategy| _ = strategy.positions());
        match answer {
            Answer::Valid(_) => None,
            Answer::Invalid(model) => Some(Refutation { model: Some(model), strategy }),
            Answer::Unprovable => Some(Refutation { model: None, strategy }),
        }
    };
    cx.jobs.start(JobKind::Refutation, "Checking", decide, |cx, refutation| {
        record(cx.doc_mut()?, sequent, refutation);
        Ok(())
    })
}

fn record(doc: &mut Document, sequent: Sequent, refutation: Option<Refutation>) {
    doc.view.refuted.extend(refutation.as_ref().map(|it| (sequent.clone(), it.word())));
    doc.checks.tried.insert(sequent, refutation);
    doc.checks.renew();
}

/// The command `check [on|off]`.
pub(super) fn switch_check(cx: &mut Context, argument: &str) -> Reply {
    cx.doc()?.allow(Assistance::Prove)?;
    cx.settings.check = switch(argument, cx.settings.check)?;
    cx.jobs.stop(JobKind::Refutation);
    let doc = cx.doc_mut()?;
    doc.view.refuted.clear();
    doc.checks.tried.clear();
    doc.checks.retry();
    cx.say(match cx.settings.check {
        true => "Goals that have no proof will be marked.",
        false => "Goals that have no proof will not be marked.",
    });
    Ok(())
}

/// Why the selected goal has no proof, if the prover has found out.
pub(super) fn refutation(doc: &Document) -> Option<&Refutation> {
    doc.checks.tried.get(doc.node().sequent())?.as_ref()
}

pub(super) fn has_model(cx: &Context) -> Reply {
    require(refutation(cx.doc()?).is_some(), "this sequent is not known to have no proof")
}

pub(super) fn model(cx: &mut Context) -> Reply {
    let doc = cx.doc()?;
    let Some(Refutation { model, strategy }) = refutation(doc) else { return has_model(cx) };
    let (node, goal) = (doc.view.selected(), (doc.session.prover()?, doc.node().sequent().clone()));
    let mode = Refuting::new(&cx.theme, node, goal, model.as_deref(), strategy.clone());
    cx.open(mode);
    Ok(())
}

/// Refuses unless the prover may be asked about the selected node.
pub(super) fn is_at_hand(cx: &Context) -> Reply {
    let doc = cx.doc()?;
    doc.session.prover()?;
    doc.allow(Assistance::Prove)?;
    require(doc.node().is_open(), "the prover needs an open goal")
}
