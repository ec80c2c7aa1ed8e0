//! What can be seen to be wrong with a task without playing it.

use std::time::Duration;

use super::check::Check;
use super::position::Position;
use super::read::Task;
use crate::base::{Budget, text};
use crate::board::Chip;
use crate::explain::{Diagram, Sandbox};
use crate::session::Session;
use crate::tactics::prover::Answer;
use crate::trace;

/// How long the prover may look for a reason why a goal has no proof.
const DECIDING: Duration = Duration::from_secs(5);

const TRANSITIONS: [&str; 5] = ["Move", "Cover", "Thin", "Weak", "Pop"];

/// A remark on one check of a task.
pub(crate) struct Review {
    /// The place of the check in `until`.
    pub(crate) check: usize,
    pub(crate) remark: String,
}

impl Task {
    /// The checks that no work can meet.
    pub(crate) fn impossible_checks(&self, budget: &Budget) -> Vec<Review> {
        let checks = &self.written.until;
        let review = |(index, check): (usize, &Check)| {
            let reason = match &*self.given {
                Position::Proof(..) if check.needs_board() => {
                    Some("it is about the sandbox, and the task has a proof".to_owned())
                }
                Position::Board(_) if !check.needs_board() => {
                    Some("it is about a proof, and the task has a board".to_owned())
                }
                Position::Proof(session, _) => never_on_proof(check, session, budget),
                Position::Board(sandbox) => never_on_board(check, sandbox),
            };
            let clashes = |other: &&Check| excludes(check, other) || excludes(other, check);
            let clash = checks[..index].iter().find(clashes);
            let reason = reason.or(clash.map(|other| format!("`{other:?}` rules it out")))?;
            Some(Review { check: index, remark: format!("`{check:?}` can never hold: {reason}") })
        };
        checks.iter().enumerate().filter_map(review).collect()
    }

    /// The remark on a reset proof that is to be made by hand, while `link` may do the bookkeeping.
    pub(crate) fn laxity(&self) -> Option<Review> {
        let checks = &self.written.until;
        let check = checks.iter().position(|check| *check == Check::ByHand)?;
        let remark = "it asks for a reset proof by hand, but `link` inserts Pop, Reset and Weak; \
                      add `strict: true`";
        (!self.is_strict && checks.contains(&Check::Verdict("reset-proof".to_owned())))
            .then(|| Review { check, remark: remark.to_owned() })
    }
}

fn wants_proof(check: &Check) -> bool {
    match check {
        Check::Verdict(name) => ["reset-proof", "cyclic-proof"].contains(&name.as_str()),
        _ => *check == Check::Proved,
    }
}

/// Whether `other` fails wherever `check` holds.
fn excludes(check: &Check, other: &Check) -> bool {
    let begins = |long: &str, short: &str| format!("{long} ").starts_with(&format!("{short} "));
    match (check, other) {
        (Check::Verdict(_), Check::Verdict(_))
        | (Check::Selected(_), Check::Selected(_))
        | (Check::Traced(_), Check::Traced(_))
        | (Check::Stage(_), Check::Stage(_)) => check != other,
        (Check::Verdict(_), Check::Proved) => !wants_proof(check),
        (Check::GoodLoop, Check::BadLoop) | (Check::Stage(_), Check::GoodLoop | Check::BadLoop) => {
            true
        }
        (Check::Steps(these), Check::Steps(those))
        | (Check::Logical(these), Check::Logical(those)) => {
            these.iter().zip(those).any(|(this, that)| !begins(this, that) && !begins(that, this))
        }
        (Check::Steps(steps) | Check::Logical(steps), _) => {
            wants_proof(other) && steps.iter().any(|step| step == "?")
        }
        (Check::Applied(step), _) => wants_proof(other) && step == "?",
        (Check::After(these), Check::After(those)) => {
            these.iter().rev().zip(those.iter().rev()).any(|(this, that)| this != that)
        }
        _ => false,
    }
}

fn is_transition(name: &str) -> bool {
    let is_reset = name.strip_prefix("Reset ").is_some_and(|chip| chip.parse::<Chip>().is_ok());
    is_reset || TRANSITIONS.contains(&name)
}

fn no_transition(name: &str) -> String {
    format!(
        "there is no transition `{name}`; they are {}, and as in `Reset a`",
        TRANSITIONS.join(", ")
    )
}

fn never_on_board(check: &Check, sandbox: &Sandbox) -> Option<String> {
    match check {
        Check::After(names) => {
            names.iter().find(|name| !is_transition(name)).map(|name| no_transition(name))
        }
        Check::Stacks(stacks) => {
            if let Some(odd) = stacks.iter().find(|stack| stack.split_whitespace().count() != 3) {
                return Some(format!("`{odd}` is not a row, a column and a stack, as in `x 0 ab`"));
            }
            let Diagram { rows, algebra, .. } = sandbox.diagram();
            let is_on_board = |stack: &&String| {
                let (row, rest) = text::first_word(stack);
                rows.iter().any(|name| name == row)
                    && algebra
                        .elements()
                        .any(|column| algebra.name(column) == text::first_word(rest).0)
            };
            let astray = stacks.iter().find(|stack| !is_on_board(stack))?;
            Some(format!("the board has no square for `{astray}`"))
        }
        _ => None,
    }
}

fn never_on_proof(check: &Check, session: &Session, budget: &Budget) -> Option<String> {
    let graph = session.setup().goal.graph();
    let is_sound = || Some(trace::decide(graph?.graph(), budget).ok()?.is_none());
    match check {
        Check::Steps(steps) => steps.iter().find_map(|step| no_step(step, session)),
        Check::Applied(step) => no_step(step, session),
        Check::Logical(steps) => steps.iter().find_map(|step| {
            let is_bookkeeping = ["pop", "reset", "weak"].contains(&text::first_word(step).0);
            let remark =
                is_bookkeeping.then(|| format!("`{step}` is bookkeeping, which it leaves out"));
            remark.or_else(|| no_step(step, session))
        }),
        Check::Stage(name) => {
            let is_known = is_transition(name) || ["Trace map", "Jump"].contains(&name.as_str());
            let has_own_stages = session.proof().system().shows_annotations();
            (!is_known && !has_own_stages).then(|| no_transition(name))
        }
        Check::Traced(row) => {
            let is_known = graph?.names().iter().any(|node| node.values.contains(row));
            (!is_known).then(|| format!("the graph has no value `{row}`"))
        }
        Check::Verdict(name) if name == "not-a-proof" => {
            is_sound()?.then(|| "every infinite path of the graph has a good trace".to_owned())
        }
        Check::BadLoop => {
            is_sound()?.then(|| "every infinite path of the graph has a good trace".to_owned())
        }
        _ if !wants_proof(check) => None,
        _ if graph.is_some() => {
            // A bad cycle matters only if the proof's root reaches it.
            let lasso = trace::decide(graph?.graph(), budget).ok()??;
            let is_reached = lasso.stem.iter().chain(&lasso.cycle).next()?.0 == 0;
            is_reached.then(|| "the graph fails the trace condition".to_owned())
        }
        _ => {
            let proof = session.proof();
            let prover = session.catalogue().prover(proof.system())?;
            let budget = budget.clone().with_at_most(DECIDING);
            let answer = prover.decide(proof.root().sequent(), &budget).ok()?;
            matches!(answer, Answer::Invalid(_)).then(|| "the goal is false".to_owned())
        }
    }
}

/// Why no node can have a step that begins so.
fn no_step(step: &str, session: &Session) -> Option<String> {
    let (word, manual) = (text::first_word(step).0, session.manual());
    let words = || manual.iter().map(|usage| usage.word());
    let is_known = word == "?" || words().any(|known| known == word);
    (!is_known).then(|| format!("there is no rule `{word}`{}", text::suggestion(word, words())))
}
