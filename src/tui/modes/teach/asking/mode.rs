//! The keys that answer a question.

use ratatui::layout::Rect;

use super::draft::Draft;
use super::screen::Screen;
use crate::base::Refusal;
use crate::board::Square;
use crate::explain::{Answer, Question};
use crate::lesson::Position;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::context::Context;
use crate::tui::state::mode::{Mode, Pointer, Typed};
use crate::tui::state::teaching::Shown;
use crate::tui::widgets::canvas::Canvas;

/// A question that is waiting for its right answer. That becomes [`Shown::Answered`], for a panel to act on.
pub(in crate::tui::modes::teach) struct Asking {
    screen: Screen,
    judge: Judge,
    /// The command that `esc` runs.
    way_out: &'static str,
}

/// Takes an answer, and gives what it shows happen, or why it is wrong.
type Judge = Box<dyn Fn(&Answer) -> Result<Position, Refusal>>;

impl Asking {
    pub(in crate::tui::modes::teach) fn new(
        question: Question,
        position: Position,
        shows_chips: bool,
        judge: Judge,
        way_out: &'static str,
    ) -> Self {
        Self { screen: Screen::new(question, position, shows_chips), judge, way_out }
    }

    fn answer(&mut self, cx: &mut Context) -> Reply {
        let answer = self.screen.draft.answer(self.screen.view.selected())?;
        match (self.judge)(&answer) {
            Ok(shown) => cx.teach.shown = Some(Shown::Answered(shown)),
            Err(why) => self.screen.refuse(&why),
        }
        Ok(())
    }

    /// Moves what is picked. Where that is not a node, the keys that are left over look through the proof.
    fn shift(&mut self, down: isize, right: isize) -> Reply {
        let Screen { question, position, draft, view, scroll, .. } = &mut self.screen;
        let step = |place: usize, by: isize, count: usize| {
            place.saturating_add_signed(by).min(count.saturating_sub(1))
        };
        let moved = |square: Square| {
            let diagram = position.diagram();
            let column = step(square.element.index(), right, diagram.columns.len());
            Square {
                value: step(square.value as usize, down, diagram.rows.len()) as u32,
                element: diagram.columns[column],
            }
        };
        match (draft, &*position) {
            (Draft::Choice(choice), _) if down != 0 => {
                *choice = Some(choice.map_or(0, |at| step(at, down, question.choices().len())))
            }
            (Draft::Square(square), _) => *square = Some(square.map_or(Square::zero(0), moved)),
            (Draft::Board(building), _) => building.cursor = moved(building.cursor),
            (draft, Position::Proof(session, _)) => {
                view.advance(session.proof(), down + right);
                if let Draft::Node(is_picked) = draft {
                    *is_picked = true;
                }
            }
            (_, Position::Board(_)) => scroll.shift(down, right),
        }
        Ok(())
    }

    fn write(&mut self, character: char) -> Option<Reply> {
        let Screen { question, draft, .. } = &mut self.screen;
        if let Draft::Choice(choice) = draft {
            let (number, count) = (character.to_digit(10)? as usize, question.choices().len());
            let picked = number.checked_sub(1).filter(|&picked| picked < count);
            return Some(
                picked
                    .map(|picked| *choice = Some(picked))
                    .ok_or_else(|| Refusal::new(format!("the answers are 1 to {count}"))),
            );
        }
        self.is_typing().then(|| self.screen.type_in(character))
    }
}

type A = Action<Asking>;

impl Mode for Asking {
    const NAME: &'static str = "question";
    const ACTIONS: &'static [A] = &[
        A::new("answer", "enter", "Give this answer.", Self::answer).bar("answer"),
        A::new("down", "down j", "The next answer, node or row.", |m, _| m.shift(1, 0)),
        A::new("up", "up k", "The one before.", |m, _| m.shift(-1, 0)),
        A::new("right", "right l", "The next column, or the board of the next node.", |m, _| {
            m.shift(0, 1)
        }),
        A::new("left", "left h", "The one before.", |m, _| m.shift(0, -1)),
        A::new("erase", "backspace delete", "Take back the last letter or chip.", |m, _| {
            m.screen.draft.erase();
            Ok(())
        }),
        A::new("close", "esc", "Leave the question for now.", |m, cx| {
            cx.run(m.way_out);
            Ok(())
        })
        .bar("leave"),
    ];

    fn title(&self, _cx: &Context) -> Option<String> {
        Some("Predict first; then you will see it happen".to_owned())
    }

    fn draw(&mut self, _cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        self.screen.draw(canvas, area);
    }

    fn is_typing(&self) -> bool {
        matches!(self.screen.draft, Draft::Chips(_) | Draft::Path(_) | Draft::Board(_))
    }

    fn passes(&self, character: char) -> bool {
        !character.is_lowercase() && !character.is_ascii_digit() && !" ,-".contains(character)
    }

    fn typed(&mut self, _cx: &mut Context, typed: Typed<'_>) -> Option<Reply> {
        match typed {
            Typed::Key(key) => self.write(key.character()?),
            Typed::Paste(text) => self
                .is_typing()
                .then(|| text.trim().chars().try_for_each(|c| self.screen.type_in(c))),
        }
    }

    fn pointer(&mut self, _cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.shift(notches.signum(), 0),
            Pointer::Click(at) => {
                self.screen.click(at);
                Ok(())
            }
        }
    }
}
