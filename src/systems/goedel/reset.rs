//! Reset Gödel's T. Every N has exactly one annotation, so there is no Pop and no Weak.

use super::Sequent as Plain;
use super::syntax::Type;
use crate::base::{Refusal, text};
use crate::board::{Board, Chip};
use crate::proof::{
    Annotated, Bookkeeping, Derivation, Logic, Offer, Piece, Premise, ResetSystem, Run, Sequent,
    Shown, Usage, Value, Wanted, read_chip,
};

pub(super) struct Rgt {
    logic: Logic,
}

impl Rgt {
    pub(super) fn new(logic: Logic) -> Self {
        Self { logic }
    }

    /// Annotations follow their entries, and the one progress, that of Cond, adds a fresh letter.
    fn logical(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        let inference = self.logic.apply(&at.sequent, rule)?;
        let mut premises = Vec::new();
        for (sequent, map) in &inference.premises {
            let annotated = annotate(sequent, &at.board.successor(map, self.logic.algebra())?);
            premises.push(Premise { annotated, map: Some(map.clone()) });
        }
        Ok(Derivation::logical(inference, premises))
    }

    fn reset(&self, at: &Annotated, argument: &str) -> Result<Derivation, Refusal> {
        let chip = read_chip(argument, || self.resettable(at))?;
        let ends_in_it =
            |stack: &&crate::board::Stack| at.board.chips(&stack.pile).last() == Some(&chip);
        if let Some(stack) = at.board.stacks().iter().find(ends_in_it) {
            let entry =
                at.sequent.get::<Plain>()?.numbers().nth(stack.square.value as usize).unwrap_or(0);
            let annotation = Chip::write_run(at.board.chips(&stack.pile));
            return Err(Refusal::new(format!(
                "Reset needs {chip} to be covered, but it ends the annotation {annotation} of entry {}",
                entry + 1
            )));
        }
        Ok(Derivation::reset(chip, at.with(at.board.reset(chip, self.reset_rule())?)))
    }
}

/// Gives ε to each N that has no annotation yet.
fn annotate(sequent: &Sequent, board: &Board) -> Annotated {
    Annotated::new(sequent.clone(), board.populate(board.unpopulated(sequent.value_count())))
}

impl ResetSystem for Rgt {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal> {
        Ok(annotate(&goal, &Board::default()))
    }

    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        let (word, argument) = text::first_word(rule);
        match word.to_ascii_lowercase().as_str() {
            "reset" => self
                .reset(at, argument)
                .map_err(|refusal| refusal.shifted(text::offset_in(rule, argument))),
            "pop" | "weak" | "thin" => Err(Refusal::new(format!(
                "RGT has no `{word}`: every N has one annotation, and `reset` is the only bookkeeping"
            ))),
            _ => self.logical(at, rule),
        }
    }

    fn offers(&self, at: &Annotated) -> Vec<Offer> {
        let resets =
            self.resettable(at).into_iter().map(|chip| Offer::ready(format!("reset {chip}")));
        self.logic.offers(&at.sequent).into_iter().chain(resets).collect()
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
