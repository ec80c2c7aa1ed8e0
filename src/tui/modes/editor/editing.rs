//! Changing the proof: at once if that is sure to be quick, and otherwise on a copy in the background.

use std::path::Path;

use super::{checks, remarks};
use crate::base::{Budget, Refusal, text};
use crate::edit::{Change, Edit};
use crate::proof::{Node, Tally, Verdict};
use crate::session::{self, Action, Assistance, Outcome, Session, Step};
use crate::tactics::BookkeepingMode;
use crate::tui::modes::pager::Pager;
use crate::tui::state::action::{Reply, require};
use crate::tui::state::context::Context;
use crate::tui::state::document::{Document, LARGE};
use crate::tui::state::jobs::JobKind;
use crate::tui::state::notes;
use crate::tui::widgets::view::Changes;

/// An edit in mid-branch derives the nodes above it again, and their boards may have grown large.
const DERIVED_AT_ONCE: usize = 32;

/// Runs a command of the session at the selected node.
pub(super) fn run(cx: &mut Context, line: &str) -> Reply {
    run_in(cx, line, context(cx.doc()?))
}

/// The same, without the bookkeeping of greedy mode.
pub(super) fn run_alone(cx: &mut Context, line: &str) -> Reply {
    run_in(cx, line, session::Context { keeping: BookkeepingMode::ByHand, ..context(cx.doc()?) })
}

fn run_in(cx: &mut Context, line: &str, context: session::Context) -> Reply {
    cx.wait()?;
    if let Some(reply) = notes::correct(cx, line) {
        return reply;
    }
    let doc = cx.doc_mut()?;
    let (node, owned) = (doc.view.selected(), line.to_owned());
    let has_step = doc.checks.hint.as_ref().is_some_and(|asked| asked.hint.step.is_some());
    let help = (has_step && doc.checks.has_fresh_hint(&doc.session)).then_some(Assistance::Hint);
    let run = move |session: &mut Session, budget: &Budget| {
        let context = session::Context { budget: budget.clone(), ..context };
        match help {
            Some(_) => session.helped(help, |session| session.run(node, &owned, &context)),
            None => session.run(node, &owned, &context),
        }
    };
    if is_quick(doc.node(), line) {
        let mut outcome = run(&mut doc.session, &Budget::default())?;
        if doc.view.hides_chips && text::first_word(Edit::split_number(line).1).0 == "link" {
            outcome.message.clear();
        }
        return report(cx, outcome);
    }
    let word = text::first_word(Edit::split_number(line).1).0.to_lowercase();
    in_background(cx, &format!("Running `{word}`"), move |session, budget| {
        let before = session.proof_revision();
        let outcome = run(session, budget)?;
        Ok(if session.proof_revision() == before {
            Outcome { focus: node, ..outcome }
        } else {
            outcome
        })
    })
}

pub(super) fn context(doc: &Document) -> session::Context {
    let folder = doc.file.as_ref().and_then(|file| file.path.parent()).unwrap_or(Path::new(""));
    session::Context {
        keeping: doc.bookkeeping,
        budget: Budget::default(),
        folder: folder.to_owned(),
    }
}

/// Whether a command is quicker than copying the session would be, or too quick to matter.
fn is_quick(selected: Node<'_>, line: &str) -> bool {
    let ((number, command), proof) = (Edit::split_number(line), selected.proof());
    let Ok(node) = number.map_or(Ok(selected), |number| proof.node(number)) else { return true };
    let is_small = node.numbers().len() <= DERIVED_AT_ONCE;
    match text::first_word(command).0.to_lowercase().as_str() {
        "note" | "let" | "theorem" => true,
        "prune" => node.numbers().len() < LARGE,
        "remove" | "insert" | "replace" => is_small,
        "link" => {
            let tried = if text::first_word(command).1.is_empty() { node.depth() } else { 1 };
            is_small && checks::affordable(node, tried) == tried
        }
        _ => is_small && proof.system().apply(node.annotated(), command).is_ok(),
    }
}

/// Lets `change` work on a copy of the session, which takes the session's place if it succeeds.
pub(super) fn in_background(
    cx: &mut Context,
    label: &str,
    change: impl FnOnce(&mut Session, &Budget) -> Result<Outcome, Refusal> + Send + 'static,
) -> Reply {
    cx.wait()?;
    let mut session = cx.doc()?.session.clone();
    let work =
        move |budget: &Budget| change(&mut session, budget).map(|outcome| (session, outcome));
    cx.jobs.start(JobKind::Task, label, work, |cx, result| {
        let (session, outcome) = result?;
        let old = std::mem::replace(&mut cx.doc_mut()?.session, session);
        if old.proof().len() >= LARGE {
            crate::base::host::drop_later(old);
        }
        report(cx, outcome)
    })
}

/// Shows what a command did, and selects the node that it leads on to.
pub(crate) fn report(cx: &mut Context, outcome: Outcome) -> Reply {
    let Document { session, view, .. } = cx.doc_mut()?;
    let proof = session.proof();
    view.follow(session);
    view.select_near(proof, outcome.focus);
    if !outcome.marks.is_empty() {
        view.changes = Changes::new(proof, &outcome.marks);
        view.select_near(proof, view.changes.first_reset().unwrap_or(outcome.focus));
    }
    let dropped = outcome.dropped.join("\n");
    match (outcome.message.lines().count(), outcome.dropped.len()) {
        (0..=1, 0..=1) => cx.say(format!("{} {dropped}", outcome.message).trim()),
        (_, 0) => cx.open(Pager::of(&cx.theme, "Result", &outcome.message)),
        _ => {
            let text = format!(
                "{}\n{dropped}\nPress `{}` to bring it all back.",
                outcome.message,
                cx.key("proof", "undo")
            );
            cx.open(Pager::of(&cx.theme, "What no longer applied", text.trim()));
        }
    }
    Ok(())
}

pub(super) fn needs_annotating(cx: &Context) -> Reply {
    cx.doc()?.allow(Assistance::Annotate)?;
    let session = &cx.doc()?.session;
    if session.is_bare_graph() {
        return Ok(());
    }
    if let Some(Verdict::NotAProof(lasso)) = cx.doc()?.verdict() {
        return Err(Refusal::new(remarks::bad_path(cx, lasso)));
    }
    let has =
        |count: fn(&Tally) -> u32| session.proofs().any(|(_, proof)| count(&proof.tally()) > 0);
    require(has(|it| it.buds), "there is no cycle to annotate yet: link a bud first")?;
    require(has(|it| it.faulty), "every cycle has an invariant already")
}

pub(super) fn undo(cx: &mut Context) -> Reply {
    cx.wait()?;
    if notes::undo(cx) {
        return Ok(());
    }
    travel(
        cx,
        "Undoing",
        |session| session.steps().next_back().map(AsRef::as_ref),
        |session| {
            let step = session.undo()?;
            Ok(Outcome {
                message: format!("Undid `{}`.", label(&step)),
                focus: step.node(),
                ..Outcome::default()
            })
        },
    )
}

pub(super) fn redo(cx: &mut Context) -> Reply {
    cx.wait()?;
    if notes::redo(cx) {
        return Ok(());
    }
    travel(
        cx,
        "Redoing",
        |session| session.undone().next().map(AsRef::as_ref),
        |session| {
            let step = session.redo()?;
            let focus = session.proof().next_open(step.node()).map_or(step.node(), Node::number);
            Ok(Outcome {
                message: format!("Redid `{}`.", label(&step)),
                focus,
                ..Outcome::default()
            })
        },
    )
}

fn label(step: &Step) -> String {
    step.label().chars().take(60).collect()
}

/// Undoes or redoes the step that `next` finds.
fn travel(
    cx: &mut Context,
    doing: &str,
    next: fn(&Session) -> Option<&Step>,
    take: fn(&mut Session) -> Result<Outcome, Refusal>,
) -> Reply {
    cx.wait()?;
    let doc = cx.doc_mut()?;
    let is_local = |action: &Action| match action {
        Action::Edit(edit) => {
            matches!(edit.change, Change::Apply(_) | Change::Link(_) | Change::Note(_))
        }
        Action::Name { .. } | Action::Select(_) | Action::Help(_) => true,
        _ => false,
    };
    let is_quick = |step: &Step| step.actions.len() < LARGE && step.actions.iter().all(is_local);
    if next(&doc.session).is_some_and(|step| !is_quick(step)) {
        return in_background(cx, doing, move |session, _| take(session));
    }
    let outcome = take(&mut doc.session)?;
    report(cx, outcome)
}
