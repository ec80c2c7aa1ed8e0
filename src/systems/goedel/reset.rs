//! Reset Gödel's T. Every N has exactly one annotation, so there is no Pop and no Weak.

use super::Sequent as Plain;
use super::syntax::Type;
use crate::base::{Refusal, text};
use crate::board::{Board, Chip};
use crate::calculus::{Bookkeeping, Offer, Piece, ResetSystem, Run, Shown, Usage, Wanted};
use crate::proof::{Annotated, Derivation, Logic, Sequent, Value};
use crate::systems::kit::reset;

pub(super) struct Rgt {
    logic: Logic,
}

impl Rgt {
    pub(super) fn new(logic: Logic) -> Self {
        Self { logic }
    }

    /// Annotations follow their entries, and the one progress, that of Cond, adds a fresh letter.
    fn logical(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        reset::logical(&self.logic, at, rule, |sequent, map| {
            Ok((filled(sequent, &at.board.successor(map, self.logic.algebra())?), map.clone()))
        })
    }

    fn reset(&self, at: &Annotated, line: &str) -> Result<Derivation, Refusal> {
        reset::apply(self, at, line, |stack| {
            let entry = at.sequent.get::<Plain>()?.numbers().nth(stack.square.value as usize);
            let annotation = Chip::write_run(at.board.chips(&stack.pile));
            Ok(format!("the annotation {annotation} of entry {}", entry.unwrap_or(0) + 1))
        })
    }
}

/// Gives ε to each N that has no annotation yet.
fn filled(sequent: &Sequent, board: &Board) -> Board {
    board.populate(board.unpopulated(sequent.value_count()))
}

impl ResetSystem for Rgt {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal> {
        let board = filled(&goal, &Board::default());
        Ok(Annotated::new(goal, board))
    }

    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        let word = text::first_word(rule).0;
        match word.to_ascii_lowercase().as_str() {
            "reset" => self.reset(at, rule),
            "pop" | "weak" | "thin" => Err(Refusal::new(format!(
                "RGT has no `{word}`: every N has one annotation, and `reset` is the only bookkeeping"
            ))),
            _ => self.logical(at, rule),
        }
    }

    fn offers(&self, at: &Annotated) -> Vec<Offer> {
        self.logic.offers(&at.sequent).into_iter().chain(reset::offers(self, at)).collect()
    }

    fn manual(&self) -> Vec<Usage> {
        vec![Usage {
            syntax: "reset [CHIP]",
            about: "Cut every annotation that holds a covered letter after that letter.",
        }]
    }

    fn show(&self, at: &Annotated) -> Shown {
        let mut shown = Shown::default();
        shown.push(None, Piece::Chips(at.board.control().to_vec()));
        shown.between(" | ");
        let mut annotations = at.board.stacks().iter().map(|stack| at.board.chips(&stack.pile));
        let raise = |entry: &Type| {
            Some(Piece::Raised(if entry.is_number() { annotations.next()? } else { Vec::new() }))
        };
        if let Ok(sequent) = at.sequent.get::<Plain>() {
            sequent.draw(&mut shown, raise);
        }
        shown
    }

    fn rows(&self, at: &Annotated) -> Vec<Value> {
        self.logic.values(&at.sequent)
    }
}

impl Bookkeeping for Rgt {
    fn settle(&self, run: &mut Run<'_>, _wanted: Wanted<'_>) -> Result<(), Refusal> {
        run.reset_all()
    }
}
