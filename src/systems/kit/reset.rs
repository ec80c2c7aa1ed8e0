//! The rules that are the same in several concrete reset systems.

use crate::base::{Refusal, text};
use crate::board::{Board, Chip, Stack};
use crate::calculus::{Offer, ResetSystem};
use crate::proof::{Annotated, Derivation, Logic, Premise, Sequent, read_chip};
use crate::trace::TraceMap;

/// A rule of `logic`. `successor` gives the board of each premise, and the traces that lead to it.
pub fn logical(
    logic: &Logic,
    at: &Annotated,
    rule: &str,
    successor: impl Fn(&Sequent, &TraceMap) -> Result<(Board, TraceMap), Refusal>,
) -> Result<Derivation, Refusal> {
    let inference = logic.apply(&at.sequent, rule)?;
    let mut premises = Vec::with_capacity(inference.premises.len());
    for (sequent, map) in &inference.premises {
        let (board, map) = successor(sequent, map)?;
        premises
            .push(Premise { annotated: Annotated::new(sequent.clone(), board), map: Some(map) });
    }
    Ok(Derivation::logical(inference, premises))
}

/// The chip that the Reset in `line` names, or else the only one that can be reset.
pub fn chip(system: &impl ResetSystem, at: &Annotated, line: &str) -> Result<Chip, Refusal> {
    let argument = text::first_word(line).1;
    read_chip(argument, || system.resettable(at))
        .map_err(|refusal| refusal.shifted(text::offset_in(line, argument)))
}

/// The Reset in `line`. `describe` names, in the system's own words, a stack that forbids it.
pub fn apply(
    system: &impl ResetSystem,
    at: &Annotated,
    line: &str,
    describe: impl FnOnce(&Stack) -> Result<String, Refusal>,
) -> Result<Derivation, Refusal> {
    let chip = chip(system, at, line)?;
    let ends_in_it = |stack: &&Stack| at.board.chips(&stack.pile).last() == Some(&chip);
    if let Some(stack) = at.board.stacks().iter().find(ends_in_it) {
        let stack = describe(stack)?;
        return Err(Refusal::new(format!("Reset needs {chip} to be covered, but it ends {stack}")));
    }
    Ok(Derivation::reset(chip, at.with(at.board.reset(chip, system.reset_rule())?)))
}

/// A Reset for each chip that allows one.
pub fn offers(system: &impl ResetSystem, at: &Annotated) -> Vec<Offer> {
    system.resettable(at).iter().map(|chip| Offer::ready(format!("reset {chip}"))).collect()
}
