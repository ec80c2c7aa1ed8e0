//! R(R): a Safra board on every sequent of any calculus, with Weak, Pop and Reset.

mod advice;
mod arguments;

use std::sync::Arc;

pub(crate) use advice::Reach;
pub(crate) use arguments::read_chip;
use arguments::read_rows;

use super::{
    Annotated, Derivation, Logic, Offer, Premise, ResetSystem, Sequent, Shown, Usage, Value,
};
use crate::base::{Refusal, text};
use crate::board::{Board, Chip, ResetRule};
use crate::trace::Element;

/// The reset system R(R) of a logic.
pub struct Boards {
    logic: Logic,
    reset: ResetRule,
}

const MANUAL: [Usage; 4] = [
    Usage {
        syntax: "pop [ROW...]",
        about: "Start traces: put the empty stack in column 0 of these rows, or of every row that has none there.",
    },
    Usage { syntax: "reset [CHIP]", about: "Clear the stacks above a covered chip." },
    Usage {
        syntax: "weak STACKS...",
        about: "Drop stacks: `all`, a row `2`, a square `2:0`, or one stack `2:0[ab]`.",
    },
    Usage { syntax: "thin", about: "Keep only the least stack on each square." },
];

impl Boards {
    /// R(R) for `logic`, with this reset transition.
    pub fn new(logic: Logic, reset: ResetRule) -> Self {
        Self { logic, reset }
    }

    fn logical(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        let inference = self.logic.apply(&at.sequent, rule)?;
        let mut premises = Vec::with_capacity(inference.premises.len());
        for (sequent, map) in &inference.premises {
            let board = match at.board.stacks() {
                [] => at.board.clone(),
                _ => Arc::new(at.board.successor(map, self.logic.algebra())?),
            };
            let annotated = Annotated { sequent: sequent.clone(), copies: None, board };
            premises.push(Premise { annotated, map: Some(map.clone()) });
        }
        Ok(Derivation::logical(inference, premises))
    }

    fn pop(&self, at: &Annotated, arguments: &str) -> Result<Derivation, Refusal> {
        let values = at.sequent.value_count();
        let (rows, rule) = if arguments.is_empty() {
            (at.board.unpopulated(values).collect(), "pop".to_owned())
        } else {
            let rows = read_rows(arguments, values, || self.rows(at))?;
            let rule = arguments::write_pop(&rows);
            (rows, rule)
        };
        let board = at.board.populate(rows);
        match values {
            0 => Err(Refusal::new(
                "this sequent has no trace values, so Pop has nowhere to put a stack",
            )),
            _ if board == *at.board => {
                Err(Refusal::new("Pop would add nothing: column 0 has those stacks already"))
            }
            _ => Ok(Derivation::structural(&rule, "Pop", at.with(board))),
        }
    }

    fn weak(&self, at: &Annotated, arguments: &str) -> Result<Derivation, Refusal> {
        let algebra = self.logic.algebra();
        let dropped = arguments::read_stacks(arguments, at, algebra, || self.rows(at))?;
        let board = at.board.weaken(|stack| dropped.binary_search(stack).is_err());
        Ok(Derivation::structural(
            &arguments::write_weak(&at.board, &dropped, algebra),
            "Weak",
            at.with(board),
        ))
    }

    fn thin(at: &Annotated, arguments: &str) -> Result<Derivation, Refusal> {
        if !arguments.is_empty() {
            return Err(Refusal::new(
                "`thin` takes no arguments; `weak` drops the stacks that you name",
            ));
        }
        if at.board.is_thin() {
            return Err(Refusal::new("Thin would drop nothing: no square has two stacks"));
        }
        Ok(Derivation::structural("thin", "Weak", at.with(at.board.thin())))
    }
}

impl ResetSystem for Boards {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal> {
        Ok(Annotated::new(goal, Board::default()))
    }

    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        let (word, arguments) = text::first_word(rule);
        let derivation = match word.to_ascii_lowercase().as_str() {
            "pop" => self.pop(at, arguments),
            "weak" => self.weak(at, arguments),
            "thin" => Self::thin(at, arguments),
            "reset" => read_chip(arguments, || self.resettable(at)).and_then(|chip| {
                Ok(Derivation::reset(chip, at.with(at.board.reset(chip, self.reset)?)))
            }),
            _ => return self.logical(at, rule),
        };
        derivation.map_err(|refusal| refusal.shifted(text::offset_in(rule, arguments)))
    }

    fn offers(&self, at: &Annotated) -> Vec<Offer> {
        let mut offers = self.logic.offers(&at.sequent);
        offers.extend(
            self.resettable(at).iter().map(|chip: &Chip| Offer::ready(format!("reset {chip}"))),
        );
        offers.extend(
            at.board.unpopulated(at.sequent.value_count()).next().map(|_| Offer::ready("pop")),
        );
        offers.extend((!at.board.is_thin()).then(|| Offer::ready("thin")));
        if !at.board.stacks().is_empty() {
            offers.push(Offer::asking("weak", "all, a row, or a stack such as 1:0[ab]"));
        }
        offers
    }

    fn manual(&self) -> Vec<Usage> {
        MANUAL.to_vec()
    }

    fn show(&self, at: &Annotated) -> Shown {
        self.logic.show(&at.sequent)
    }

    fn rows(&self, at: &Annotated) -> Vec<Value> {
        self.logic.values(&at.sequent)
    }

    fn columns(&self) -> Vec<Element> {
        self.logic.algebra().elements().collect()
    }

    fn shows_annotations(&self) -> bool {
        false
    }

    fn reset_rule(&self) -> ResetRule {
        self.reset
    }
}
