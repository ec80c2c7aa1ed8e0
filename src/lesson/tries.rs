//! An answer to a question, as a workbook keeps it.

use serde::{Deserialize, Serialize};

use super::read::squeezed;
use crate::base::Refusal;
use crate::board::{Board, Chip, Square, Stack};
use crate::explain::{Answer, Diagram, Question};

/// Choices, rows and columns go by their names, so that the lesson may put them in another order.
#[derive(Clone, Deserialize, Serialize)]
pub(super) enum Try {
    Choice(String),
    /// One of the reasons that `Fault` offers, counted from 0.
    Reason(usize),
    Chips(String),
    Square(NamedSquare),
    Node(usize),
    Path(Vec<usize>),
    Board {
        control: String,
        stacks: Vec<(NamedSquare, String)>,
    },
}

#[derive(Clone, Deserialize, Serialize)]
pub(super) struct NamedSquare {
    row: String,
    column: String,
}

impl NamedSquare {
    fn new(square: Square, diagram: &Diagram) -> Self {
        let column = diagram.algebra.name(square.element).to_owned();
        Self { row: diagram.row(square.value).to_owned(), column }
    }

    fn on(&self, diagram: &Diagram) -> Result<Square, Refusal> {
        let row = diagram.rows.iter().position(|row| *row == self.row);
        let column =
            diagram.columns.iter().find(|&&column| diagram.algebra.name(column) == self.column);
        let square = row.zip(column).map(|(row, &element)| Square { value: row as u32, element });
        square.ok_or_else(|| Refusal::new("the board has no such square"))
    }
}

fn write_chips(chips: &[Chip]) -> String {
    Vec::from_iter(chips.iter().map(Chip::to_string)).join(" ")
}

fn read_chips(text: &str) -> Result<Vec<Chip>, Refusal> {
    text.split_whitespace().map(str::parse).collect()
}

impl Try {
    /// `diagram` is the board that the question is about.
    pub(super) fn new(question: &Question, answer: &Answer, diagram: &Diagram) -> Self {
        match (answer, question) {
            (Answer::Choice(choice), Question::Choose(_)) => {
                Self::Choice(squeezed(question.choices().get(*choice).unwrap_or(&"")))
            }
            (Answer::Choice(choice), _) => Self::Reason(*choice),
            (Answer::Chips(chips), _) => Self::Chips(write_chips(chips)),
            (Answer::Square(square), _) => Self::Square(NamedSquare::new(*square, diagram)),
            (Answer::Node(node), _) => Self::Node(*node),
            (Answer::Path(buds), _) => Self::Path(buds.clone()),
            (Answer::Board(board), _) => {
                let stack = |stack: &Stack| {
                    (
                        NamedSquare::new(stack.square, diagram),
                        write_chips(&board.chips(&stack.pile)),
                    )
                };
                let stacks = board.stacks().iter().map(stack).collect();
                Self::Board { control: write_chips(board.control()), stacks }
            }
        }
    }

    pub(super) fn answer(&self, question: &Question, diagram: &Diagram) -> Result<Answer, Refusal> {
        let choices = question.choices();
        let unknown = || Refusal::new("the question has no such choice");
        Ok(match self {
            Self::Choice(text) => {
                let place = choices.iter().position(|choice| squeezed(choice) == *text);
                Answer::Choice(place.ok_or_else(unknown)?)
            }
            Self::Reason(choice) if *choice >= choices.len() => return Err(unknown()),
            Self::Reason(choice) => Answer::Choice(*choice),
            Self::Chips(chips) => Answer::Chips(read_chips(chips)?),
            Self::Square(square) => Answer::Square(square.on(diagram)?),
            Self::Node(node) => Answer::Node(*node),
            Self::Path(buds) => Answer::Path(buds.clone()),
            Self::Board { control, stacks } => {
                let stack = |(square, chips): &(NamedSquare, String)| {
                    Ok((square.on(diagram)?, read_chips(chips)?))
                };
                let stacks = stacks.iter().map(stack).collect::<Result<Vec<_>, Refusal>>()?;
                Answer::Board(Board::of_chips(&read_chips(control)?, &stacks)?)
            }
        })
    }
}
