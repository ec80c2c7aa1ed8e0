//! A hint in three parts: what kind of move is needed, where to look, and the step with its reason.

mod reasons;

use super::cycles::no_reset_helps;
use super::rows::rows_by_label;
use super::words::run;
use crate::base::text;
use crate::edit::{Change, Edit};
use crate::proof::{Derivation, Kind, Node};
use crate::tactics::hint::{Advice, Reason, Step};
use reasons::Move;

/// Advice on an open goal or a faulty cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// The goal or the bud that it is about.
    pub node: usize,
    /// The next step as a line of a file, such as `10: reset e`. It is one rule, one Pop, Reset or
    /// Weak, one link that inserts nothing, one renaming or one pruning. There is none if the proof
    /// is finished, or if nothing can be advised.
    pub step: Option<String>,
    /// What there is to say, the least revealing first.
    pub sentences: Vec<String>,
    /// The same step as it is shown and typed, with labels for rows.
    pub(crate) typed: Option<String>,
    /// The ancestor whose board is worth comparing with that of `node`.
    pub(crate) companion: Option<usize>,
}

impl Hint {
    /// All its sentences.
    pub fn why(&self) -> String {
        self.sentences.join(" ")
    }

    /// One that only says something.
    pub(crate) fn saying(node: usize, sentence: impl Into<String>) -> Self {
        Self { node, step: None, sentences: vec![sentence.into()], typed: None, companion: None }
    }

    /// `advice` on `leaf` in words.
    pub(crate) fn of(leaf: Node<'_>, advice: &Advice) -> Self {
        let at = advice.step.as_ref().and_then(|step| leaf.proof().node(step.node()).ok());
        let (Some(step), Some(at)) = (&advice.step, at) else {
            return Self::saying(leaf.number(), no_step(leaf, &advice.reason));
        };
        let line = step.to_string();
        let command = rows_by_label(at, Edit::split_number(&line).1);
        let derivation = match step {
            Step::Edit(Edit { change: Change::Apply(rule), .. }) => {
                at.proof().system().apply(at.annotated(), &rule.text).ok()
            }
            _ => None,
        };
        let words = Words { leaf, at, step, derivation: derivation.as_ref() };
        let [kind, place, reason] = words.of(&advice.reason);
        let shown =
            if at == leaf { command.clone() } else { format!("{}: {command}", at.number()) };
        let names =
            if command.contains('@') { " After @ are names for the new chips." } else { "" };
        Self {
            node: leaf.number(),
            sentences: vec![kind, place, format!("`{}`: {reason}{names}", text::cut(&shown, 200))],
            typed: Some(format!("{}: {command}", at.number())),
            step: Some(line),
            companion: match advice.reason {
                Reason::Closes { companion, .. } => Some(companion),
                _ => reasons::earlier_lap(leaf).map(Node::number),
            },
        }
    }
}

fn no_step(leaf: Node<'_>, reason: &Reason) -> &'static str {
    match reason {
        Reason::Unprovable if leaf.parent().is_none() => {
            "This goal has no proof, so no step can help."
        }
        Reason::Unprovable => {
            "Neither this goal nor any below it has a proof, so no step can help."
        }
        Reason::BadGraph => {
            "The graph fails the trace condition: some path has no good trace, so no Reset can help."
        }
        _ => {
            "The next move is a logical rule, and here those are your idea. Once a branch comes back \
             to an ancestor's sequent with some progress on the way, hints take over the bookkeeping."
        }
    }
}

/// A step at `at`, which is advised for `leaf`.
struct Words<'a> {
    leaf: Node<'a>,
    at: Node<'a>,
    step: &'a Step,
    /// What it gives, if it is a rule.
    derivation: Option<&'a Derivation>,
}

impl Words<'_> {
    fn of(&self, reason: &Reason) -> [String; 3] {
        let (here, leaf) = (self.at.number(), self.leaf.number());
        let rule = self.derivation.map(|derivation| Move { at: self.at, derivation });
        match (reason, rule) {
            (Reason::Closes { companion, invariant }, rule) => {
                self.closing(*companion, &run(invariant), rule)
            }
            (Reason::Plan { nodes, useful }, Some(rule)) => rule.planned(*nodes, useful),
            (Reason::Axiom, _) => [
                "This goal needs no cycle.".into(),
                "Look for a rule without premises.".into(),
                "that closes it.".into(),
            ],
            (Reason::Bridge { companion }, _) => [
                "This goal is nearly an ancestor's sequent.".into(),
                format!("Compare it with node {companion}."),
                format!(
                    "that leads towards the sequent of {companion}, and a trace progresses on that cycle."
                ),
            ],
            (Reason::MissingReset, _) => [
                "This cycle lacks only a Reset.".into(),
                format!(
                    "Look at the board of node {here}. Which covered chip lasts the whole cycle?"
                ),
                "that chip lasts, and its Reset gives the bud the companion's board.".into(),
            ],
            (Reason::EmptyCompanion, Some(rule)) => [
                "This cycle needs chips, and only a stack that progresses gets one.".into(),
                format!(
                    "The board of its companion {here} is empty. Which row progresses on the way round?"
                ),
                rule.why_populate(),
            ],
            (Reason::Reopen { other: Some(other) }, _) => [
                "This bud has the wrong companion.".into(),
                format!("Compare its board with that of node {other}."),
                format!("open it again, as it can close at {other} with an invariant."),
            ],
            (Reason::BadPath(lasso), _) => [
                "No bookkeeping can mend this: a logical step or a link has to change.".into(),
                no_reset_helps(lasso),
                "that opens a bud on this path, so that you can go on another way.".into(),
            ],
            (Reason::Back { on, back }, _) => [
                "Going on from here would be far longer than going back.".into(),
                format!("The proof lost its way at node {here}."),
                format!(
                    "from there {} will do, where going on takes at least {on} more.",
                    text::count(*back, "node")
                ),
            ],
            (Reason::Unprovable, _) => [
                format!("Goal {leaf} has no proof, so you have to go back."),
                format!("Node {here} still has one: its rule lost it."),
                "take that rule back.".into(),
            ],
            _ => [
                "This cycle needs another lap.".into(),
                reasons::compare(self.leaf),
                format!("open the bud and {}", reasons::go_round(self.leaf)),
            ],
        }
    }

    fn closing(&self, companion: usize, invariant: &str, rule: Option<Move<'_>>) -> [String; 3] {
        let kind = match self.leaf.is_open() {
            true => "This goal can be closed without another lap.",
            false => "This cycle can be mended at its bud, without another lap.",
        };
        let there = self.leaf.proof().node(companion).unwrap_or(self.leaf);
        let (question, reason) = match (self.step, rule) {
            (Step::Rename(renaming), _) => (
                "How do the chips' names differ?",
                format!(
                    "the boards differ only in names, and {} was born on the cycle, so it may be called {}.",
                    renaming.old, renaming.new
                ),
            ),
            (_, Some(rule)) if rule.derivation.kind == Kind::Logical => (
                "How do the sequents differ?",
                format!(
                    "that leads to the sequent of {companion}, and the cycle then has the invariant {invariant}."
                ),
            ),
            (_, Some(rule)) => rule.towards(there),
            (_, None) => (
                "Has a chip lasted since, and been reset?",
                format!("the boards are equal, and the cycle has the invariant {invariant}."),
            ),
        };
        [
            kind.into(),
            format!("Compare its board with that of node {companion}. {question}"),
            reason,
        ]
    }
}
