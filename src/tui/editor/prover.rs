//! The prover of the μ-calculus at the user's side: it finishes goals, hints, and finds false ones.

use std::time::Duration;

use crate::base::Budget;
use crate::proof::Sequent;
use crate::tactics::prove::{Decision, Model, Question};
use crate::tui::action::{Reply, require};
use crate::tui::desk::Desk;
use crate::tui::global::switch;
use crate::tui::jobs::Purpose;
use crate::tui::pager::Pager;
use crate::tui::theme::Role;
use crate::tui::view;
use crate::tui::work::Work;

pub(super) const SWITCHED_OFF: &str = "the prover is switched off for this exercise";
/// What the background check may spend on one goal.
const TIME: Duration = Duration::from_secs(3);
const BYTES: usize = 200 << 20;
/// How many open goals it looks at, from the selected node on.
const GOALS: usize = 64;

/// Starts on the next open goal that has not been tried.
pub(super) fn refute(desk: &mut Desk) -> Reply {
    let work = desk.work()?;
    if !desk.settings.check || !work.allows_prover || desk.jobs.get(Purpose::Refutation).is_some() {
        return Ok(());
    }
    let proof = work.session.proof();
    let goals = std::iter::successors(proof.next_open(work.view.selected()), |goal| {
        proof.next_open(goal.number() + 1)
    });
    let mut goals = goals.take(GOALS.min(proof.tally().open as usize));
    let Some(goal) = goals.find(|goal| !work.checks.tried.contains_key(goal.sequent())) else {
        return Ok(());
    };
    let Some(question) = Question::at(goal) else { return Ok(()) };
    let sequent = goal.sequent().clone();
    let decide = move |budget: &Budget| match question
        .decide(&budget.clone().with_time(TIME).with_bytes(BYTES))
    {
        Ok(Decision::Invalid(model)) => Some(model),
        _ => None,
    };
    desk.jobs.start(Purpose::Refutation, "Checking", decide, |desk, model| {
        record(desk.work_mut()?, sequent, model);
        Ok(())
    })
}

fn record(work: &mut Work, sequent: Sequent, model: Option<Model>) {
    work.view.refuted.extend(model.is_some().then(|| sequent.clone()));
    work.checks.tried.insert(sequent, model);
    work.checks.renew();
}

/// The command `check [on|off]`.
pub(super) fn switch_check(desk: &mut Desk, argument: &str) -> Reply {
    require(desk.work()?.allows_prover, SWITCHED_OFF)?;
    desk.settings.check = switch(argument, desk.settings.check)?;
    desk.jobs.stop(Purpose::Refutation);
    let work = desk.work_mut()?;
    work.view.refuted.clear();
    work.checks.tried.clear();
    work.checks.retry();
    desk.say(match desk.settings.check {
        true => "False goals of the μ-calculus will be marked.",
        false => "False goals will not be marked.",
    });
    Ok(())
}

pub(super) fn known_model(work: &Work) -> Option<&Model> {
    work.checks.tried.get(work.node().sequent())?.as_ref()
}

pub(super) fn has_model(desk: &Desk) -> Reply {
    require(known_model(desk.work()?).is_some(), "this sequent is not known to be false")
}

pub(super) fn model(desk: &mut Desk) -> Reply {
    let (theme, work) = (&*desk.theme, desk.work()?);
    let Some(model) = known_model(work) else { return has_model(desk) };
    let mut pager = Pager::new(format!("Counter-model of {}", work.view.selected()));
    pager.paragraph(theme.sequent(&view::sequent(&work.session, work.node(), 2_000), &[]).into());
    pager.paragraph(theme.line("Each formula of this sequent is false at state 0.", Role::Dim));
    pager.paragraph(Default::default());
    model.to_string().lines().for_each(|line| pager.paragraph(theme.line(line, Role::Text)));
    desk.open(pager);
    Ok(())
}

/// Refuses unless the prover may be asked about the selected node.
pub(super) fn is_at_hand(desk: &Desk) -> Reply {
    let work = desk.work()?;
    require(Question::at(work.node()).is_some(), "the prover decides only the μ-calculus")?;
    require(work.allows_prover, SWITCHED_OFF)?;
    require(work.node().is_open(), "the prover needs an open goal")
}

/// Offers the next step of a proof of the selected goal.
pub(super) fn hint(desk: &mut Desk) -> Reply {
    desk.wait()?;
    let work = desk.work()?;
    let (session, node) = (work.session.clone(), work.view.selected());
    let search = move |budget: &Budget| session.hint(node, budget);
    desk.jobs.start(Purpose::Task, "Searching for a proof", search, move |desk, step| {
        super::moving::go(desk, node)?;
        super::offers::suggest(desk, &step?)
    })
}
