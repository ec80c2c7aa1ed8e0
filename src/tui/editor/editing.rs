//! Changing the proof: at once if that is sure to be quick, and otherwise on a copy in the background.

use std::path::Path;

use super::{LARGE, checks, remarks};
use crate::base::{Budget, Refusal, text};
use crate::proof::{Change, Edit, Node, Verdict};
use crate::session::{Action, Context, Outcome, Session, Step};
use crate::tui::action::{Reply, require};
use crate::tui::desk::Desk;
use crate::tui::jobs::Purpose;
use crate::tui::pager::Pager;
use crate::tui::work::Work;

/// An edit in mid-branch derives the nodes above it again, and their boards may have grown large.
const DERIVED_AT_ONCE: usize = 32;

/// Runs a command of the session at the selected node.
pub(super) fn run(desk: &mut Desk, line: &str) -> Reply {
    desk.wait()?;
    let work = desk.work_mut()?;
    let (node, context) = (work.view.selected(), context(work));
    let word = text::first_word(Edit::split_number(line).1).0.to_lowercase();
    let asks_prover = ["prove", "hint", "decide"].contains(&word.as_str());
    require(work.allows_prover || !asks_prover, super::prover::SWITCHED_OFF)?;
    if is_quick(work.node(), line) {
        let outcome = work.session.run(node, line, &context)?;
        return report(desk, outcome);
    }
    let line = line.to_owned();
    in_background(desk, &format!("Running `{word}`"), move |session, budget| {
        let before = session.revision();
        let outcome = session.run(node, &line, &Context { budget: budget.clone(), ..context })?;
        Ok(if session.revision() == before { Outcome { focus: node, ..outcome } } else { outcome })
    })
}

pub(super) fn context(work: &Work) -> Context {
    let folder = work.file.as_ref().and_then(|file| file.path.parent()).unwrap_or(Path::new(""));
    Context { keeping: work.keeping, budget: Budget::default(), folder: folder.to_owned() }
}

/// Whether a command is quicker than copying the session would be, or too quick to matter.
fn is_quick(selected: Node<'_>, line: &str) -> bool {
    let ((number, command), proof) = (Edit::split_number(line), selected.proof());
    let Ok(node) = number.map_or(Ok(selected), |number| proof.node(number)) else { return true };
    let is_small = node.numbers().len() <= DERIVED_AT_ONCE;
    match text::first_word(command).0.to_lowercase().as_str() {
        "note" | "let" => true,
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
    desk: &mut Desk,
    label: &str,
    change: impl FnOnce(&mut Session, &Budget) -> Result<Outcome, Refusal> + Send + 'static,
) -> Reply {
    desk.wait()?;
    let mut session = desk.work()?.session.clone();
    let work =
        move |budget: &Budget| change(&mut session, budget).map(|outcome| (session, outcome));
    desk.jobs.start(Purpose::Task, label, work, |desk, result| {
        let (session, outcome) = result?;
        let old = std::mem::replace(&mut desk.work_mut()?.session, session);
        if old.proof().len() >= LARGE {
            _ = std::thread::Builder::new().spawn(move || drop(old));
        }
        report(desk, outcome)
    })
}

/// Shows what a command did, and selects the node that it leads on to.
pub(in crate::tui) fn report(desk: &mut Desk, outcome: Outcome) -> Reply {
    let Work { session, view, .. } = desk.work_mut()?;
    let proof = session.proof();
    view.follow(session);
    view.select_near(proof, outcome.focus);
    if !outcome.marks.is_empty() {
        let marked =
            proof.nodes().zip(outcome.marks).filter_map(|(node, mark)| Some((node.key(), mark?)));
        view.marks = marked.collect();
    }
    let dropped = outcome.dropped.join("\n");
    match (outcome.message.lines().count(), outcome.dropped.len()) {
        (0..=1, 0..=1) => desk.say(format!("{} {dropped}", outcome.message).trim()),
        (_, 0) => desk.open(Pager::of(&desk.theme, "Result", &outcome.message)),
        _ => {
            let text = format!(
                "{}\n{dropped}\nPress `{}` to bring it all back.",
                outcome.message,
                super::key(desk, "undo")
            );
            desk.open(Pager::of(&desk.theme, "What no longer applied", text.trim()));
        }
    }
    Ok(())
}

pub(super) fn needs_annotating(desk: &Desk) -> Reply {
    let session = &desk.work()?.session;
    let tally = session.proof().tally();
    if session.is_bare_graph() {
        return Ok(());
    }
    if let Some(Verdict::NotAProof(lasso)) = desk.work()?.verdict() {
        return Err(Refusal::new(remarks::bad_path(desk, lasso)));
    }
    require(tally.buds > 0, "there is no cycle to annotate yet: link a bud first")?;
    require(tally.faulty > 0, "every cycle has an invariant already")
}

pub(super) fn undo(desk: &mut Desk) -> Reply {
    travel(
        desk,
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

pub(super) fn redo(desk: &mut Desk) -> Reply {
    travel(
        desk,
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
    desk: &mut Desk,
    doing: &str,
    next: fn(&Session) -> Option<&Step>,
    take: fn(&mut Session) -> Result<Outcome, Refusal>,
) -> Reply {
    desk.wait()?;
    let work = desk.work_mut()?;
    let is_local = |action: &Action| match action {
        Action::Edit(edit) => {
            matches!(edit.change, Change::Apply(_) | Change::Link(_) | Change::Note(_))
        }
        Action::Name { .. } => true,
        Action::Restart(_) => false,
    };
    let is_quick = |step: &Step| step.actions.len() < LARGE && step.actions.iter().all(is_local);
    if next(&work.session).is_some_and(|step| !is_quick(step)) {
        return in_background(desk, doing, move |session, _| take(session));
    }
    let outcome = take(&mut work.session)?;
    report(desk, outcome)
}
