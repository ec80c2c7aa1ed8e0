//! Reset arithmetic. Its logical rules make no chips: <L does, one inequality at a time.
//!
//! An assignment t ↦ u is the stack u on the row of t.

mod advice;
mod assignments;
mod less;

use std::sync::Arc;

use assignments::Assignments;

use super::Arithmetic;
use super::syntax::read_term;
use crate::base::{Refusal, text};
use crate::board::Board;
use crate::calculus::{Offer, Piece, ResetSystem, Shown, Usage};
use crate::proof::{Annotated, Derivation, Logic, Sequent, Value};
use crate::syntax::{Reader, Symbol};
use crate::systems::kit::{Command, reset};
use crate::trace::{Element, Trace, TraceMap};

type Rule = fn(&Ra, &Annotated, &str) -> Result<Derivation, Refusal>;

const RULES: &[Command<Rule>] = &[
    Command::new(
        "Focus",
        "focus TERM, ...",
        Ra::focus,
        "Start to follow these terms: assign ε to each.",
    ),
    Command::new(
        "<L",
        "less [N] [[CHIPS]] [keep]",
        Ra::less,
        "For s < t on the left and t ↦ u: assign u and a fresh letter to s. With `keep`, s < t and t ↦ u stay.",
    ),
    Command::new(
        "Reset",
        "reset [CHIP]",
        Ra::reset,
        "Cut every assignment that holds a covered letter after that letter.",
    ),
    Command::new(
        "Wk",
        "wk [N...;] TERM [CHIPS], ...",
        Ra::weaken,
        "Drop formulas, or assignments such as `x [ab]`, or both.",
    ),
];

pub(super) struct Ra {
    calculus: Arc<Arithmetic>,
    logic: Logic,
}

impl Ra {
    pub(super) fn new(calculus: Arc<Arithmetic>, logic: Logic) -> Self {
        Self { calculus, logic }
    }

    /// A rule of CA: each assignment passes to the precursors of its term, and nothing progresses.
    fn logical(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        reset::logical(&self.logic, at, rule, |_, map| {
            let is_level = |trace: &&Trace| trace.element == Element::ZERO;
            let precursors: TraceMap = map.traces().iter().filter(is_level).copied().collect();
            Ok((at.board.moved(&precursors, self.logic.algebra())?, precursors))
        })
    }

    fn focus(&self, at: &Annotated, line: &str) -> Result<Derivation, Refusal> {
        let (assignments, mut reader, mut rows) =
            (Assignments::of(at)?, Reader::arguments(&self.calculus.grammar, line)?, Vec::new());
        while rows.is_empty() || reader.take(Symbol::Comma) {
            let offset = reader.offset();
            rows.push(
                assignments.row(&read_term(&mut reader)?).map_err(|refusal| refusal.at(offset))?,
            );
        }
        reader.finish("focus TERM, ...")?;
        let board = at.board.populate(rows.iter().copied());
        if board == *at.board {
            return Err(Refusal::new("Focus would add nothing: ε is assigned to that already"));
        }
        Ok(Derivation::structural(&assignments.write_focus(&rows), "Focus", at.with(board)))
    }

    fn reset(&self, at: &Annotated, line: &str) -> Result<Derivation, Refusal> {
        reset::apply(self, at, line, |stack| {
            Ok(format!("the assignment {}", Assignments::of(at)?.describe(stack)))
        })
    }

    fn weaken(&self, at: &Annotated, line: &str) -> Result<Derivation, Refusal> {
        let arguments = text::first_word(line).1;
        let (formulas, list) = match arguments.split_once(';') {
            Some((formulas, list)) => {
                (Some(&line[..text::offset_in(line, formulas) + formulas.len()]), list)
            }
            None if arguments
                .contains(|c: char| !c.is_ascii_digit() && !c.is_whitespace() && c != ',') =>
            {
                (None, arguments)
            }
            // Numbers that name no formulas can only be terms.
            None => match self.logical(at, line) {
                Err(_)
                    if Assignments::of(at)?
                        .read(&self.calculus.grammar, line, arguments)
                        .is_ok() =>
                {
                    (None, arguments)
                }
                by_position => return by_position,
            },
        };
        let assignments = Assignments::of(at)?;
        let dropped = assignments.read(&self.calculus.grammar, line, list)?;
        let (rest, spelt) = (
            at.with(at.board.weaken(|stack| dropped.binary_search(stack).is_err())),
            assignments.write(&dropped),
        );
        let derivation = formulas.map(|formulas| self.logical(&rest, formulas)).transpose()?;
        // Without a position the `;` would touch the word, and the rule could not be read back.
        let Some(derivation) = derivation.filter(|it| !it.principal.is_empty()) else {
            return Ok(Derivation::structural(&format!("wk {spelt}"), "Wk", rest));
        };
        Ok(Derivation { rule: format!("{}; {spelt}", derivation.rule).into(), ..derivation })
    }
}

impl ResetSystem for Ra {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal> {
        Ok(Annotated::new(goal, Board::default()))
    }

    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        if let Some(own) = Command::find(RULES, rule) {
            return (own.action)(self, at, rule);
        }
        let word = text::first_word(rule).0;
        match (word.to_ascii_lowercase().as_str(), text::closest(word, ["focus", "less", "reset"]))
        {
            ("pop", _) => Err(Refusal::new("RA has no Pop; `focus TERM` starts to follow a term")),
            ("weak" | "thin", _) => {
                Err(Refusal::new("RA has no Weak; `wk TERM [CHIPS]` drops an assignment"))
            }
            (_, Some(meant)) => Err(Refusal::new(format!(
                "there is no rule `{}`; did you mean `{meant}`?",
                text::printable(word)
            ))
            .at(0)),
            _ => self.logical(at, rule),
        }
    }

    fn offers(&self, at: &Annotated) -> Vec<Offer> {
        let mut offers = self.logic.offers(&at.sequent);
        offers.extend(reset::offers(self, at));
        offers.extend(Assignments::of(at).iter().flat_map(Assignments::offers));
        offers
    }

    fn manual(&self) -> Vec<Usage> {
        RULES.iter().map(|rule| rule.usage).collect()
    }

    fn show(&self, at: &Annotated) -> Shown {
        let mut shown = Shown::default();
        shown.push(None, Piece::Chips(at.board.control().to_vec()));
        shown.between("; ");
        if let Ok(assignments) = Assignments::of(at) {
            assignments.draw(&mut shown);
            shown.between(" | ");
            self.calculus.draw(assignments.sequent, &mut shown);
        }
        shown
    }

    fn doubt(&self, at: &Annotated, rule: &str) -> Option<String> {
        let (word, numbers) = text::first_word(rule);
        let is_number = |word: &str| word.parse::<usize>().is_ok();
        let is_doubtful = word.eq_ignore_ascii_case("wk")
            && text::words(numbers).all(is_number)
            && Assignments::of(at).ok()?.read(&self.calculus.grammar, rule, numbers).is_ok()
            && self.logical(at, rule).is_ok();
        is_doubtful.then(|| {
            format!("`{rule}` drops formulas by position; for what is assigned to a numeral, write `wk ; {numbers}`.")
        })
    }

    fn rows(&self, at: &Annotated) -> Vec<Value> {
        self.logic.values(&at.sequent)
    }
}
