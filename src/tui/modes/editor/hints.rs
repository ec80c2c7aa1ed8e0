//! Hints: each press of the key says one more sentence, and the last takes the step.

use super::{editing, moving, offers};
use crate::base::{Budget, Refusal};
use crate::explain::Hint;
use crate::session::Assistance;
use crate::tui::state::action::{Reply, require};
use crate::tui::state::checks::AskedHint;
use crate::tui::state::commands::switch;
use crate::tui::state::context::Context;
use crate::tui::state::jobs::JobKind;

/// Refuses if there is nothing to give a hint on, or no way to give one.
pub(super) fn is_at_hand(cx: &Context) -> Reply {
    let doc = cx.doc()?;
    if let Err(refusal) = doc.allow(Assistance::Hint) {
        return super::prover::is_at_hand(cx).map_err(|_| refusal);
    }
    require(
        doc.session.proof().next_blocker(0).is_some(),
        "no goal is open, and every cycle has an invariant",
    )
}

pub(super) fn press(cx: &mut Context) -> Reply {
    cx.wait()?;
    let doc = cx.doc()?;
    if doc.allow(Assistance::Hint).is_err() {
        return is_at_hand(cx).and_then(|()| offers::logical_hint(cx));
    }
    let asked = doc.checks.hint_on(&doc.session, doc.view.selected());
    match asked.map(|asked| (asked.shown < asked.hint.sentences.len(), asked.hint.typed.clone())) {
        None => ask(cx),
        Some((true, _)) => {
            let doc = cx.doc_mut()?;
            doc.checks.hint.iter_mut().for_each(|asked| asked.shown += 1);
            doc.panes.remarks_scroll = usize::MAX;
            Ok(())
        }
        Some((false, Some(step))) => editing::run_alone(cx, &step),
        Some((false, None)) => Err(Refusal::new("this hint has no step to take")),
    }
}

fn ask(cx: &mut Context) -> Reply {
    let doc = cx.doc()?;
    let (session, node) = (doc.session.clone(), doc.view.selected());
    let revision = session.proof_revision();
    let advise = move |budget: &Budget| session.advise(Some(node), budget);
    cx.jobs.start(
        JobKind::Task,
        "Looking for a hint",
        advise,
        move |cx, hint: Result<Hint, Refusal>| {
            let hint = hint?;
            moving::go(cx, hint.node)?;
            cx.doc_mut()?.checks.hint = Some(AskedHint { revision, hint, shown: 1 });
            Ok(())
        },
    )
}

/// The command `strict [on|off]`.
pub(super) fn strict(cx: &mut Context, argument: &str) -> Reply {
    cx.wait()?;
    let doc = cx.doc_mut()?;
    require(
        !doc.is_scratch() || doc.panes.chose_strict || !doc.session.is_strict(),
        "links are strict for this exercise",
    )?;
    let is_strict = switch(argument, doc.session.is_strict())?;
    doc.session.set_strict(is_strict);
    doc.panes.chose_strict = is_strict;
    cx.say(match is_strict {
        true => "Strict: a link inserts no Pop, Reset or Weak.",
        false => "A link inserts the Weak, Resets and Pop that give it an invariant.",
    });
    Ok(())
}
