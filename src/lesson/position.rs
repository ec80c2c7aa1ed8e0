//! What a student works on: a proof or a board.

use serde::Deserialize;

use crate::base::{Budget, Key, Refusal};
use crate::explain::{Answer, Diagram, Question, Sandbox, Topic};
use crate::session::files::{FileError, Source};
use crate::session::{Context, Session};

#[derive(Clone)]
pub(crate) enum Position {
    /// A proof, and its selected node.
    Proof(Box<Session>, usize),
    Board(Sandbox),
}

impl Position {
    pub(crate) fn topic(&self) -> Topic<'_> {
        match self {
            Self::Proof(session, selected) => {
                Topic::Proof(session.proof().node(*selected).unwrap_or(session.proof().root()))
            }
            Self::Board(sandbox) => Topic::Board(sandbox),
        }
    }

    pub(crate) fn session(&self) -> Option<&Session> {
        match self {
            Self::Proof(session, _) => Some(session),
            Self::Board(_) => None,
        }
    }

    /// The nodes of its proof, with those of the lemmas.
    pub(crate) fn nodes(&self) -> Option<usize> {
        Some(self.session()?.proofs().map(|(_, proof)| proof.len()).sum())
    }

    /// The board, or that of the selected node.
    pub(crate) fn diagram(&self) -> Diagram {
        match self.topic() {
            Topic::Proof(node) => Diagram::of(node),
            Topic::Board(sandbox) => sandbox.diagram().clone(),
        }
    }

    /// How many transitions have been taken on its board.
    pub(crate) fn transitions(&self) -> usize {
        match self {
            Self::Proof(..) => 0,
            Self::Board(sandbox) => sandbox.stages().count(),
        }
    }

    /// What a lesson's commands make of it. No switch holds them back.
    pub(super) fn after(&self, commands: &[String], budget: &Budget) -> Result<Self, Refusal> {
        let context = Context { budget: budget.clone(), ..Context::default() };
        let mut position = self.clone();
        for line in commands {
            budget.check()?;
            match &mut position {
                Self::Proof(session, selected) => {
                    session.withhold([]);
                    *selected = session.run(*selected, line, &context)?.focus;
                }
                Self::Board(sandbox) => sandbox.run(line)?,
            }
        }
        Ok(position)
    }

    /// What a right answer shows happen, or why the answer is wrong.
    pub(super) fn answered(
        &self,
        question: &Question,
        answer: &Answer,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        self.afford(question, budget)?;
        let commands = question.judge(self.topic(), answer)?;
        match (self, answer) {
            (Self::Proof(session, _), Answer::Node(picked)) => {
                Self::Proof(session.clone(), *picked).after(&commands, budget)
            }
            _ => self.after(&commands, budget),
        }
    }

    pub(super) fn right_answer(
        &self,
        question: &Question,
        budget: &Budget,
    ) -> Result<Answer, Refusal> {
        self.afford(question, budget)?;
        question.answer(self.topic())
    }

    /// `Sound` decides the trace condition without a budget, so that is tried with one first.
    fn afford(&self, question: &Question, budget: &Budget) -> Result<(), Refusal> {
        if let (Question::Sound, Some(session)) = (question, self.session()) {
            session.proof().verdict(budget)?;
        }
        Ok(budget.check()?)
    }

    /// This work, undone back to `start` so that it can be redone, if it leads back there.
    pub(crate) fn rewound(&self, start: &Self) -> Option<Self> {
        match (self, start) {
            (Self::Proof(session, _), Self::Proof(first, selected)) => {
                let mut session = session.clone();
                session.seek(first.steps().len()).and(session.select(first.selected())).ok()?;
                let is_back =
                    session.origin() == first.origin() && session.steps().eq(first.steps());
                is_back.then_some(Self::Proof(session, *selected))
            }
            (Self::Board(sandbox), Self::Board(first)) => sandbox.rewound(first).map(Self::Board),
            _ => None,
        }
    }
}

/// The sandbox that these commands set up. A refusal comes with the index of its command.
pub(super) fn set_up(commands: &[String]) -> Result<Sandbox, (usize, Refusal)> {
    let mut reached = 0;
    let lines = commands.iter().enumerate().inspect(|(index, _)| reached = *index);
    let sandbox = Sandbox::of(lines.map(|(_, line)| line.as_str()));
    sandbox.map_err(|refusal| (reached, refusal))
}

#[derive(Deserialize)]
#[serde(rename = "Sandbox", deny_unknown_fields)]
struct BoardText {
    board: Vec<String>,
}

/// Reads a board that the sandbox has saved.
pub(crate) fn read_board(source: &Source) -> Result<Sandbox, FileError> {
    let BoardText { board } = source.parse()?;
    set_up(&board).map_err(|(line, why)| source.error(&[Key::Field("board"), Key::Item(line)], why))
}
