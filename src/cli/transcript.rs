//! A replay on paper: what happens in each step, with the numbers that the steps have on the screen.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use super::report;
use crate::base::{Budget, text};
use crate::board::Chip;
use crate::edit::{Change, Edit};
use crate::explain::{self, Transition};
use crate::export::{self, Figure, Format};
use crate::proof::{Node, Proof, Tally, Verdict};
use crate::session::{Action, Scenes, Session, Step};

/// A step with more edits than this is summed up.
const TOLD: usize = 8;
/// The time for the verdict at the end.
const PATIENCE: Duration = Duration::from_secs(60);

/// Takes `steps` in `session`, which has none yet, and tells each of them.
pub(super) fn write(
    mut session: Session,
    steps: Vec<Arc<Step>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let scenes = Scenes::new(steps);
    let goal = format!("Goal in {}: {}", session.setup().system, report::goal(&session));
    paragraph(out, &goal, &[shown(session.proof().root())])?;
    for scene in 1..=scenes.last() {
        let lemma = scenes.main_step(scene).and_then(|step| step.lemma());
        let mut lines = Vec::from_iter(lemma.map(|name| format!("In the lemma {name}:")));
        for step in scenes.of(scene) {
            lines.extend(take(&mut session, step)?);
        }
        lines.extend(
            scenes.note(scene).filter(|note| !note.is_empty()).map(|note| format!("Note: {note}")),
        );
        let title = format!("Step {scene} of {}: {}", scenes.last(), scenes.label(scene));
        paragraph(out, &title, &lines)?;
    }
    session.select(None).map_err(io::Error::other)?;
    let (verdict, reasons) = conclusion(session.proof());
    paragraph(out, verdict, &reasons)?;
    export::write(session.proof(), &Figure::new(Format::Text), out)
}

fn paragraph(out: &mut dyn Write, title: &str, lines: &[String]) -> io::Result<()> {
    writeln!(out, "{}", text::printable(title))?;
    let mut lines = lines.iter().flat_map(|line| line.lines());
    lines.try_for_each(|line| writeln!(out, "  {}", text::printable(line)))?;
    writeln!(out)
}

/// Takes one step, and says what it did.
fn take(session: &mut Session, step: &Step) -> io::Result<Vec<String>> {
    let is_restart = |action: &Action| matches!(action, Action::Restart(_));
    session.select(step.lemma()).map_err(io::Error::other)?;
    if step.own_actions().is_empty() {
        return Ok(vec!["Nothing changes in the proof.".to_owned()]);
    }
    if step.actions.len() > TOLD || step.actions.iter().any(is_restart) {
        let (before, setup) = (session.proof().tally(), session.setup().clone());
        session.perform(step).map_err(io::Error::other)?;
        let stated = step.actions.iter().filter_map(stated);
        let anew = (setup != *session.setup()).then(|| {
            format!("The proof is now in {}, of {}.", session.setup().system, report::goal(session))
        });
        return Ok(stated.chain(anew).chain(summary(before, session.proof())).collect());
    }
    let mut lines = Vec::new();
    for action in step.own_actions() {
        let single = Step { title: None, actions: vec![action.clone()] };
        let dropped = session.perform_here(single).map_err(io::Error::other)?;
        match action {
            Action::Edit(edit) => lines.extend(edited(session.proof(), edit)?),
            Action::Name { name, text } if text.is_empty() => {
                lines.push(format!("${name} names nothing now."))
            }
            Action::Name { name, text } => lines.push(format!("${name} stands for {text}.")),
            Action::Select(Some(name)) => lines.push(format!("In the lemma {name}:")),
            Action::Select(None) => lines.push("In the theorem:".to_owned()),
            other => lines.extend(stated(other)),
        }
        lines.extend(dropped);
    }
    Ok(lines)
}

/// What `action` does to a lemma, if it states or removes one.
fn stated(action: &Action) -> Option<String> {
    match action {
        Action::Lemma { name, goal } if goal.is_empty() => {
            Some(format!("The lemma {name} is removed."))
        }
        Action::Lemma { name, goal } => Some(format!("The lemma {name} states {goal}.")),
        _ => None,
    }
}

fn summary(before: Tally, proof: &Proof) -> Vec<String> {
    let size = |tally: Tally| {
        let counts = [
            (tally.nodes - tally.open - tally.buds - tally.structural, "logical rule"),
            (tally.structural, "bookkeeping rule"),
            (tally.buds, "cycle"),
            (tally.open, "open goal"),
        ];
        let some = counts.into_iter().filter(|&(count, _)| count > 0);
        text::list(some.map(|(count, noun)| text::count(count as usize, noun)))
    };
    let after = proof.tally();
    let cycles = match after.faulty {
        0 => "Every cycle has an invariant.".to_owned(),
        faulty => {
            format!("That leaves {} without an invariant.", text::count(faulty as usize, "cycle"))
        }
    };
    let grown = format!("The proof had {}. It now has {}.", size(before), size(after));
    [grown].into_iter().chain((after.buds > 0).then_some(cycles)).collect()
}

/// What `edit` has just done to `proof`.
fn edited(proof: &Proof, edit: &Edit) -> io::Result<Vec<String>> {
    let (node, number) = (proof.node(edit.node).map_err(io::Error::other)?, edit.node);
    let rule = node.rule().map_or("", |rule| &rule.text);
    let sentence = match (&edit.change, node.children().len()) {
        (Change::Note(note), _) if note.is_empty() => {
            format!("The note on node {number} is removed.")
        }
        (Change::Note(_), _) => return Ok(Vec::new()),
        (Change::Link(_), _) => return Ok(linked(node)),
        (Change::Prune, _) => format!("Node {number} is an open goal again."),
        (Change::Remove, _) => format!("The bookkeeping rule at node {number} is taken out."),
        (Change::Insert(_), _) => {
            format!("`{rule}` is put in at node {number}. The rest goes on from:")
        }
        (Change::Apply(_), 0) => format!("`{rule}` closes node {number}."),
        (Change::Apply(_), count) => {
            format!("`{rule}` at node {number} leaves {}:", text::count(count, "goal"))
        }
    };
    let premises =
        node.children().filter(|_| matches!(edit.change, Change::Apply(_) | Change::Insert(_)));
    Ok([sentence].into_iter().chain(premises.flat_map(premise)).collect())
}

/// A premise, and what happened to the chips on the way there.
fn premise(node: Node<'_>) -> Vec<String> {
    let stages = explain::arrival(node).unwrap_or_default().into_iter();
    let told = stages.filter(|stage| match stage.transition {
        Transition::Map => false,
        _ => stage.before.board != stage.after.board,
    });
    [shown(node)].into_iter().chain(told.map(|stage| format!("      {}", stage.sentence))).collect()
}

fn shown(node: Node<'_>) -> String {
    format!("  {}", export::sequent_line(node))
}

fn linked(bud: Node<'_>) -> Vec<String> {
    let (number, companion) = (bud.number(), bud.companion().map_or(0, Node::number));
    let cycle = match bud.invariant() {
        Some(chips) => format!("has the invariant {}", Chip::write_run(chips.iter().copied())),
        None => "has no invariant".to_owned(),
    };
    let link = format!(
        "Node {number} becomes a bud, with node {companion} as its companion. The cycle {cycle}."
    );
    [link].into_iter().chain(bud.faults().iter().map(ToString::to_string)).collect()
}

fn conclusion(proof: &Proof) -> (&'static str, Vec<String>) {
    let weakest = proof.weakest(&Budget::default().with_time(PATIENCE));
    let blame = Vec::from_iter(report::blame(&weakest));
    match weakest.verdict {
        Ok(Verdict::ResetProof) => ("The result is a reset proof.", Vec::new()),
        Ok(Verdict::CyclicProof) => {
            ("The result is a cyclic proof, but not a reset proof.", report::blockers(proof))
        }
        Ok(Verdict::Unfinished) => ("The proof is unfinished.", report::blockers(proof)),
        Ok(Verdict::NotAProof(lasso)) => {
            ("The result is not a proof.", [blame, report::lasso(&lasso, None)].concat())
        }
        Err(why) => ("It is not known whether the result is a proof.", vec![why.to_string()]),
    }
}
