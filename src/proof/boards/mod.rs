//! R(R): a Safra board on every sequent of any calculus, with Weak, Pop and Reset. This file
//! applies the rules, and `arguments.rs` reads and writes the rows, stacks and chips that they
//! name.

mod arguments;

use std::sync::Arc;

use arguments::read_rows;
pub(crate) use arguments::{read_chip, write_pop, write_weak};

use super::{Annotated, Derivation, Logic, Premise, ResetRules, Sequent};
use crate::base::{Refusal, text};
use crate::board::{Board, ResetRule};

/// The reset system R(R) of a logic.
pub struct Boards {
    pub(crate) logic: Logic,
    pub(crate) reset: ResetRule,
}

impl ResetRules for Boards {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal> {
        Ok(Annotated::new(goal, Board::default()))
    }

    /// Applies Pop, Weak, Thin, Reset or a rule of the logic.
    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        let (word, arguments) = text::first_word(rule);
        let derivation = match word.to_ascii_lowercase().as_str() {
            "pop" => self.pop(at, arguments),
            "weak" => self.weak(at, arguments),
            "thin" => Self::thin(at, arguments),
            "reset" => read_chip(arguments, || at.board.resettable(self.reset)).and_then(|chip| {
                Ok(Derivation::reset(chip, at.with(at.board.reset(chip, self.reset)?)))
            }),
            _ => return self.logical(at, rule),
        };
        derivation.map_err(|refusal| refusal.shifted(text::offset_in(rule, arguments)))
    }

    fn sorts(&self) -> u32 {
        1
    }
}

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
            let rows = read_rows(arguments, values, || self.logic.values(&at.sequent))?;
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
        let dropped =
            arguments::read_stacks(arguments, at, algebra, || self.logic.values(&at.sequent))?;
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
