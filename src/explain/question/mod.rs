//! Questions about a board or a proof, for lessons and drills. The kernel works out the right answers, and a wrong
//! one is told why it is wrong.
//!
//! Start at [`Question::judge`]. `boards` and `proofs` have the reasons, and `next` compares a board that a student
//! has built with the one that comes next.
//!
//! ```
//! use safra::explain::{Answer, Question, Sandbox, Topic};
//!
//! let sandbox = Sandbox::of(["rows x y", "put x 0 ab", "put y 0 c"])?;
//! let judge = |chip: &str| Question::Resettable.judge(Topic::Board(&sandbox), &Answer::Chips(vec![chip.parse()?]));
//! assert!(judge("a").is_ok());
//! assert_eq!(judge("c").unwrap_err().message(), "c is on top of the stack c on (y, 0), so it is not covered");
//! # Ok::<(), safra::base::Refusal>(())
//! ```

mod boards;
mod next;
mod proofs;

use serde::{Deserialize, Serialize};

use super::Sandbox;
use crate::base::Refusal;
use crate::board::{Board, Chip, Square};
use crate::proof::Node;

/// What a student is asked. Transitions are commands of the sandbox, and buds are given by their numbers.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub enum Question {
    /// Which of these is right?
    Choose(Vec<Alternative>),
    /// Which chips are covered after these transitions?
    Covered(Vec<String>),
    /// Which chip can be reset? Any will do.
    Resettable,
    /// Where does Move take a stack on this square, given as `ROW COLUMN`? Any of its squares will do.
    Landing(String),
    /// What is the board after these transitions?
    Next(Vec<String>),
    /// Which node can be the companion of the selected goal?
    Companion,
    /// Which companion gives the cycle of the selected goal an invariant?
    GoodCompanion,
    /// Which is the first node on this bud's cycle that lacks the companion's oldest chip?
    Leaves(usize),
    /// Where on this bud's cycle can a chip that lasts be reset?
    ResetAt(usize),
    /// Which bud's cycle lacks an invariant?
    FaultyCycle,
    /// What is an invariant of this bud's cycle? No chips say that it has none.
    Invariant(usize),
    /// Why does this bud's cycle lack an invariant, if it does?
    Fault(usize),
    /// Does every infinite path have a good trace, and if not, round which buds does a bad one go?
    Sound,
}

/// One of the answers to [`Question::Choose`].
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub enum Alternative {
    /// A right answer.
    Right(String),
    /// A wrong answer, and why it is wrong.
    Wrong(String, String),
    /// An answer of which the file does not tell whether it is right. It is accepted, to be marked later.
    Sealed(String),
}

/// What a question is about.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Topic<'a> {
    /// A board with its trace map.
    Board(&'a Sandbox),
    /// A proof, by its selected node.
    Proof(Node<'a>),
}

/// What a student answers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// One of [`Question::choices`], counted from 0.
    Choice(usize),
    /// Some chips, or none.
    Chips(Vec<Chip>),
    /// A square.
    Square(Square),
    /// A node, or the cycle of a bud.
    Node(usize),
    /// The buds that a path goes through, round and round. None say that there is no such path.
    Path(Vec<usize>),
    /// A whole board. New chips may have any names that are not in use.
    Board(Board),
}

impl Question {
    /// The answers to choose from, if it is answered that way.
    pub fn choices(&self) -> Vec<&str> {
        match self {
            Self::Choose(alternatives) => alternatives
                .iter()
                .map(|alternative| match alternative {
                    Alternative::Right(text)
                    | Alternative::Wrong(text, _)
                    | Alternative::Sealed(text) => text.as_str(),
                })
                .collect(),
            Self::Fault(_) => proofs::FAULTS.to_vec(),
            _ => Vec::new(),
        }
    }

    /// Accepts a right answer, and gives the commands of the sandbox or the editor that show it happen.
    /// The refusal of a wrong answer says why it is wrong.
    pub fn judge(&self, topic: Topic<'_>, answer: &Answer) -> Result<Vec<String>, Refusal> {
        let shown_by =
            |commands: &[String], judged: Result<(), Refusal>| judged.map(|()| commands.to_vec());
        match (self, answer) {
            (Self::Choose(alternatives), Answer::Choice(choice)) => match alternatives.get(*choice)
            {
                Some(Alternative::Right(_) | Alternative::Sealed(_)) => Ok(Vec::new()),
                Some(Alternative::Wrong(_, why)) => Err(Refusal::new(why)),
                None => Err(Refusal::new("there is no such answer")),
            },
            (Self::Covered(transitions), Answer::Chips(chips)) => shown_by(
                transitions,
                boards::covered(&topic.after(transitions)?, !transitions.is_empty(), chips),
            ),
            (Self::Resettable, Answer::Chips(chips)) => {
                Ok(vec![format!("reset {}", boards::resettable(topic.sandbox()?, chips)?)])
            }
            (Self::Landing(from), Answer::Square(to)) => {
                shown_by(&["move".to_owned()], boards::landing(topic.sandbox()?, from, *to))
            }
            (Self::Next(transitions), Answer::Board(board)) => shown_by(
                transitions,
                next::compare(topic.sandbox()?, &topic.after(transitions)?, board),
            ),
            (Self::Companion | Self::GoodCompanion, Answer::Node(number)) => {
                let (goal, companion) = (topic.selected()?, topic.node(*number)?);
                shown_by(
                    &[format!("{}: link {number}", goal.number())],
                    proofs::companion(goal, companion, *self == Self::GoodCompanion),
                )
            }
            (Self::Leaves(bud), Answer::Node(number)) => {
                shown_by(&[], proofs::leaves(topic.node(*bud)?, topic.node(*number)?))
            }
            (Self::ResetAt(bud), Answer::Node(number)) => Ok(vec![format!(
                "{number}: insert reset {}",
                proofs::reset_at(topic.node(*bud)?, topic.node(*number)?)?
            )]),
            (Self::FaultyCycle, Answer::Node(number)) => {
                shown_by(&[], proofs::faulty_cycle(topic.node(*number)?))
            }
            (Self::Invariant(bud), Answer::Chips(chips)) => {
                shown_by(&[], proofs::invariant(topic.node(*bud)?, chips))
            }
            (Self::Fault(bud), Answer::Choice(choice)) => {
                shown_by(&[], proofs::fault(topic.node(*bud)?, *choice))
            }
            (Self::Sound, Answer::Path(buds)) => {
                shown_by(&[], proofs::sound(topic.selected()?.proof(), buds))
            }
            _ => Err(Refusal::new("this question takes another kind of answer")),
        }
    }

    /// A right answer, or why the question does not suit `topic`.
    pub fn answer(&self, topic: Topic<'_>) -> Result<Answer, Refusal> {
        let candidates: Vec<Answer> = match self {
            Self::Choose(_) | Self::Fault(_) => {
                (0..self.choices().len()).map(Answer::Choice).collect()
            }
            Self::Covered(transitions) => {
                vec![Answer::Chips(topic.after(transitions)?.diagram().board.covered())]
            }
            Self::Resettable => topic
                .sandbox()?
                .diagram()
                .board
                .control()
                .iter()
                .map(|&chip| Answer::Chips(vec![chip]))
                .collect(),
            Self::Landing(from) => {
                boards::landings(topic.sandbox()?, from)?.into_iter().map(Answer::Square).collect()
            }
            Self::Next(transitions) => {
                vec![Answer::Board(Board::clone(&topic.after(transitions)?.diagram().board))]
            }
            Self::Invariant(bud) => {
                vec![Answer::Chips(topic.node(*bud)?.invariant().unwrap_or_default().to_vec())]
            }
            Self::Sound => vec![Answer::Path(proofs::bad_path(topic.selected()?.proof())?)],
            Self::Companion
            | Self::GoodCompanion
            | Self::Leaves(_)
            | Self::ResetAt(_)
            | Self::FaultyCycle => (0..topic.selected()?.proof().len()).map(Answer::Node).collect(),
        };
        if let Self::Leaves(bud) | Self::ResetAt(bud) | Self::Invariant(bud) | Self::Fault(bud) =
            self
        {
            proofs::cycle(topic.node(*bud)?)?;
        }
        let right = candidates.into_iter().find(|answer| self.judge(topic, answer).is_ok());
        right.ok_or_else(|| Refusal::new("this question has no right answer"))
    }
}

impl<'a> Topic<'a> {
    fn sandbox(self) -> Result<&'a Sandbox, Refusal> {
        match self {
            Self::Board(sandbox) => Ok(sandbox),
            Self::Proof(_) => Err(Refusal::new("this question needs a `board`")),
        }
    }

    fn after(self, transitions: &[String]) -> Result<Sandbox, Refusal> {
        let mut sandbox = self.sandbox()?.clone();
        transitions.iter().try_for_each(|line| {
            sandbox.run(line).map_err(|why| why.within(format!("`{line}`")))
        })?;
        Ok(sandbox)
    }

    fn selected(self) -> Result<Node<'a>, Refusal> {
        match self {
            Self::Proof(node) => Ok(node),
            Self::Board(_) => Err(Refusal::new("this question needs a `proof`")),
        }
    }

    fn node(self, number: usize) -> Result<Node<'a>, Refusal> {
        self.selected()?.proof().node(number)
    }
}
