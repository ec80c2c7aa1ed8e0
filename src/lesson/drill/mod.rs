//! Drills: endless lessons whose questions are made at random, and marked as all questions are.
//!
//! A round has one question of each kind, and depends only on the seed and its number. This file
//! words the questions, and `random` makes what they are about. `proofs` asks for whole reset proofs.

mod proofs;
mod random;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::random::Random;
use super::position::Position;
use super::written::{LessonText, ProofText, TaskText};
use crate::base::{Refusal, text};
use crate::board::{Board, Chip};
use crate::explain::{Answer, Question, Sandbox};
use crate::proof::Node;
use crate::session::Session;
use crate::session::files::{self, Source};
use crate::systems::Catalogue;
use crate::tactics::fault::Fault;

/// Rounds of each level before the next.
const ROUNDS: u64 = 2;
/// Random subjects that are tried for one that is worth asking about.
const TRIES: usize = 200;

/// A question with its subject and its words.
struct Exercise {
    position: Position,
    question: Question,
    task: String,
    hint: &'static str,
    /// What is said after the right answer.
    done: String,
}

/// A round of a drill.
#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Round {
    pub(crate) seed: u64,
    /// Counted from 1.
    pub(crate) number: u64,
    /// Whether it asks for whole reset proofs, and not for answers.
    pub(crate) has_proofs: bool,
}

impl Round {
    pub(crate) fn next(self) -> Self {
        Self { number: self.number.saturating_add(1), ..self }
    }

    /// The file of its lesson.
    pub(crate) fn source(self, catalogue: &Arc<Catalogue>) -> Result<Source, Refusal> {
        let Self { seed, number, has_proofs } = self;
        // The odd factor keeps the rounds of neighbouring seeds apart.
        let mixed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(number);
        let level = (number.saturating_sub(1) / ROUNDS).min(Random::HARDEST as u64);
        let random = &mut Random::new(mixed, level as usize);
        let (name, tasks) = match has_proofs {
            true => ("Proof drill", proofs::tasks(random, catalogue)?),
            false => ("Drill", questions(random, catalogue)?),
        };
        let title = format!("{name} {seed}, round {number}");
        let lesson = LessonText {
            title,
            drill: Some(self),
            tactics: Some(false),
            tasks,
            ..LessonText::default()
        };
        let file = format!("{}-{seed}-{number}.ron", name.to_lowercase().replace(' ', "-"));
        Ok(Source::new(&file, &lesson.to_ron()?))
    }
}

fn questions(random: &mut Random, catalogue: &Arc<Catalogue>) -> Result<Vec<TaskText>, Refusal> {
    let exercises = [
        move_and_cover(random)?,
        covered(random)?,
        reset(random)?,
        invariant(random, catalogue)?,
        fault(random, catalogue)?,
        sound(random, catalogue)?,
    ];
    exercises.into_iter().map(Exercise::into_task).collect()
}

/// The field `proof` with the graph of `session`, and no steps.
fn graph_of(session: &Session) -> Result<ProofText, Refusal> {
    let graph = session.origin().goal.graph().map(|graph| files::graph_text(graph)).transpose()?;
    let graph = graph.map(|text| ron::value::RawValue::from_boxed_ron(text.trim().into()));
    let graph = graph.transpose().map_err(|error| Refusal::new(error.to_string()))?;
    Ok(ProofText { graph, ..ProofText::default() })
}

/// The first thing that `make` gives and that `suits`, or else the last one.
fn suitable<T>(
    mut make: impl FnMut() -> Result<T, Refusal>,
    suits: impl Fn(&T) -> bool,
) -> Result<T, Refusal> {
    (1..TRIES).find_map(|_| make().ok().filter(&suits)).map_or_else(make, Ok)
}

/// Whether a board is small enough to be seen whole, and large enough for its level.
fn is_fit(board: &Board, level: usize) -> bool {
    let is_low = board.stacks().iter().all(|stack| stack.pile.height() <= 3);
    is_low
        && (1 + level..=3 + level).contains(&board.control().len())
        && board.stacks().len() <= 2 + level
}

fn next(transitions: &[&str]) -> Question {
    Question::Next(transitions.iter().map(|&line| line.to_owned()).collect())
}

fn move_and_cover(random: &mut Random) -> Result<Exercise, Refusal> {
    let level = random.level;
    let suits = |sandbox: &Sandbox| {
        let mut after = sandbox.clone();
        let covers = after.run("move").and_then(|()| after.run("cover")).is_ok();
        covers
            && is_fit(&sandbox.diagram().board, level)
            && after.diagram().board.stacks().len() <= 3 + level
    };
    Ok(Exercise {
        position: Position::Board(suitable(|| random.board(), suits)?),
        question: next(&["move", "cover"]),
        task: "Build the board after Move and Cover. A new chip needs a new letter.".to_owned(),
        hint: "A stack follows every line of its row. On α it returns to column 0, under its row's new chip.",
        done: "Move and then Cover is all that a logical rule does to a board.".to_owned(),
    })
}

fn covered(random: &mut Random) -> Result<Exercise, Refusal> {
    let (level, has_none) = (random.level, random.one_in(6));
    let suits = |it: &Sandbox| {
        let board = &it.diagram().board;
        is_fit(board, level) && board.control().len() > 1 && board.covered().is_empty() == has_none
    };
    let mut sandbox = suitable(|| random.board(), suits)?;
    sandbox.run("map")?;
    Ok(Exercise {
        position: Position::Board(sandbox),
        question: Question::Covered(Vec::new()),
        task: "Which chips are covered?".to_owned(),
        hint: "A chip is covered if it is on top of no stack.",
        done: "A covered chip is on top of no stack, in any row.".to_owned(),
    })
}

fn reset(random: &mut Random) -> Result<Exercise, Refusal> {
    let level = random.level;
    let suits = |it: &Sandbox| {
        is_fit(&it.diagram().board, level) && !it.diagram().board.covered().is_empty()
    };
    let mut sandbox = suitable(|| random.board(), suits)?;
    sandbox.run("map")?;
    let covered = sandbox.diagram().board.covered();
    let chip = covered
        .get(random.below(covered.len()))
        .ok_or_else(|| Refusal::new("no chip is covered"))?;
    Ok(Exercise {
        question: next(&[&format!("reset {chip}")]),
        task: format!("Change the right board into what Reset {chip} leaves."),
        hint: "Reset clears what lies above its chip, in every stack that holds it.",
        done: format!("Chip {chip} is on top again, wherever it lies."),
        position: Position::Board(sandbox),
    })
}

/// The bud of a proof that is one branch.
fn bud(session: &Session) -> Node<'_> {
    session.proof().nodes().last().unwrap_or(session.proof().root())
}

/// A cycle with an invariant if `fault` is `None`, and otherwise with only a fault that it accepts.
fn cycle(
    random: &mut Random,
    catalogue: &Arc<Catalogue>,
    fault: Option<fn(&Fault) -> bool>,
) -> Result<(Position, usize, String), Refusal> {
    const LONGEST: usize = 12;
    let is_easy = random.level == 0;
    let suits = |session: &Session| {
        let is_wanted = match (fault, &bud(session).faults()[..]) {
            (None, faults) => faults.is_empty(),
            (Some(is_it), faults) => faults.last().is_some_and(is_it),
        };
        let has_chips = !bud(session).board().control().is_empty();
        is_wanted && (has_chips || is_easy) && session.proof().len() <= LONGEST
    };
    let session = suitable(|| random.cycle(catalogue), suits)?;
    let (bud, faults) = (bud(&session), bud(&session).faults());
    let reason = match bud.invariant().and_then(<[Chip]>::last) {
        Some(last) => format!(
            "The longest invariant lasts the whole cycle, and its last chip, {last}, is reset on the way."
        ),
        None => Vec::from_iter(faults.iter().map(Fault::to_string)).join(" "),
    };
    let number = bud.number();
    Ok((Position::Proof(session.into(), number), number, reason))
}

/// The three ways in which a cycle can lack an invariant.
const FAULTS: [fn(&Fault) -> bool; 3] = [
    |fault| matches!(fault, Fault::Leaves { .. } | Fault::NoChip),
    |fault| matches!(fault, Fault::NeverCovered(_) | Fault::NotReset { .. }),
    |fault| matches!(fault, Fault::BoardsDiffer(..) | Fault::NamesDiffer(..)),
];

const INVARIANT: &str = "Compare bud and companion. Then find the prefix of the control that \
    lasts, and the resets on the cycle.";

fn invariant(random: &mut Random, catalogue: &Arc<Catalogue>) -> Result<Exercise, Refusal> {
    let wanted = random.one_in(4).then(|| FAULTS[random.below(FAULTS.len())]);
    let (position, bud, done) = cycle(random, catalogue, wanted)?;
    let task = format!("Name an invariant of the cycle of bud {bud}, if it has one.");
    Ok(Exercise { position, question: Question::Invariant(bud), task, hint: INVARIANT, done })
}

fn fault(random: &mut Random, catalogue: &Arc<Catalogue>) -> Result<Exercise, Refusal> {
    let wanted = (!random.one_in(6)).then(|| FAULTS[random.below(FAULTS.len())]);
    let (position, bud, done) = cycle(random, catalogue, wanted)?;
    let task = format!("Does the cycle of bud {bud} have an invariant? If not, why not?");
    Ok(Exercise { position, question: Question::Fault(bud), task, hint: INVARIANT, done })
}

fn sound(random: &mut Random, catalogue: &Arc<Catalogue>) -> Result<Exercise, Refusal> {
    let buds = |session: &Session| match Question::Sound
        .answer(crate::explain::Topic::Proof(session.proof().root()))
    {
        Ok(Answer::Path(buds)) => buds.len(),
        _ => 0,
    };
    // From the third level on, a bad path may have to take several cycles in turn.
    let wanted =
        if random.one_in(2) { 0 } else { 1 + usize::from(random.level > 1 && random.one_in(2)) };
    let session = suitable(|| random.preproof(catalogue), |session| buds(session) == wanted)?;
    let done = match buds(&session) {
        0 => "Every infinite path has a good trace. `a` turns this into a reset proof.",
        _ => "That path has no good trace. `w` walks along a bad path.",
    };
    Ok(Exercise {
        position: Position::Proof(session.into(), 0),
        question: Question::Sound,
        task:
            "Does every infinite path have a good trace? `up` and `down` show each node's traces."
                .to_owned(),
        hint: "Follow each value round each cycle, and then round several cycles in turn.",
        done: done.to_owned(),
    })
}

impl Exercise {
    /// The last hint is the answer, so that nobody is stuck.
    fn into_task(self) -> Result<TaskText, Refusal> {
        let hints = vec![self.hint.to_owned(), format!("An answer is {}.", self.answer()?)];
        let Self { position, question, task, done, .. } = self;
        let mut task = TaskText { ask: Some(question), task, hints, done, ..TaskText::default() };
        match position {
            Position::Board(sandbox) => task.board = Some(sandbox.script()),
            Position::Proof(session, selected) => {
                let edits =
                    session.proof().root().edits().iter().map(ToString::to_string).collect();
                task.proof =
                    Some(ProofText { edits, select: Some(selected), ..graph_of(&session)? });
            }
        }
        Ok(task)
    }

    fn answer(&self) -> Result<String, Refusal> {
        let diagram = self.position.diagram();
        let typed =
            |text: String, none: &str| format!("`{}`", if text.is_empty() { none } else { &text });
        Ok(match self.question.answer(self.position.topic())? {
            Answer::Choice(choice) => format!("`{}`", choice + 1),
            Answer::Chips(chips) => typed(chips.iter().map(Chip::to_string).collect(), "none"),
            Answer::Path(buds) => {
                typed(Vec::from_iter(buds.iter().map(usize::to_string)).join(" "), "yes")
            }
            Answer::Board(board) => text::list(board.stacks().iter().map(|stack| {
                let (row, column) =
                    (diagram.row(stack.square.value), diagram.algebra.name(stack.square.element));
                let chips =
                    typed(board.chips(&stack.pile).iter().map(Chip::to_string).collect(), "-");
                format!("{chips} on ({row}, {column})")
            })),
            Answer::Node(node) => format!("node {node}"),
            Answer::Square(square) => {
                format!("({}, {})", diagram.row(square.value), diagram.algebra.name(square.element))
            }
        })
    }
}
