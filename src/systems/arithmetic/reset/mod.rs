//! Reset arithmetic. Its logical rules make no chips: <L does, one inequality at a time.
//!
//! An assignment t ↦ u is the stack u on the row of t.

mod advice;
mod assignments;

use assignments::Assignments;

use super::Sequent as Plain;
use super::logical::misfit;
use super::syntax::read_term;
use crate::base::{Refusal, text};
use crate::board::{Board, Chip, Stack};
use crate::proof::{
    Annotated, Derivation, Kind, Logic, Offer, Piece, Premise, ResetSystem, Sequent, Shown, Usage,
    Value, read_chip,
};
use crate::systems::kit::{Command, Reader, Symbol, positions};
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
    logic: Logic,
}

impl Ra {
    pub(super) fn new(logic: Logic) -> Self {
        Self { logic }
    }

    /// A rule of CA: each assignment passes to the precursors of its term, and nothing progresses.
    fn logical(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        let inference = self.logic.apply(&at.sequent, rule)?;
        let mut premises = Vec::new();
        for (sequent, map) in &inference.premises {
            let precursors: TraceMap = map
                .traces()
                .iter()
                .filter(|trace| trace.element == Element::ZERO)
                .copied()
                .collect();
            let annotated =
                Annotated::new(sequent.clone(), at.board.moved(&precursors, self.logic.algebra())?);
            premises.push(Premise { annotated, map: Some(precursors) });
        }
        Ok(Derivation::logical(inference, premises))
    }

    fn focus(&self, at: &Annotated, line: &str) -> Result<Derivation, Refusal> {
        let (assignments, mut reader, mut rows) =
            (Assignments::of(at)?, Reader::arguments(line)?, Vec::new());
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
        let argument = text::first_word(line).1;
        let chip = read_chip(argument, || self.resettable(at))
            .map_err(|refusal| refusal.shifted(text::offset_in(line, argument)))?;
        if let Some(stack) =
            at.board.stacks().iter().find(|stack| at.board.chips(&stack.pile).last() == Some(&chip))
        {
            let assignment = Assignments::of(at)?.describe(stack);
            return Err(Refusal::new(format!(
                "Reset needs {chip} to be covered, but it ends the assignment {assignment}"
            )));
        }
        Ok(Derivation::reset(chip, at.with(at.board.reset(chip, self.reset_rule())?)))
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
            None => return self.logical(at, line),
        };
        let assignments = Assignments::of(at)?;
        let dropped = assignments.read(line, list)?;
        let (rest, spelt) = (
            at.with(at.board.weaken(|stack| dropped.binary_search(stack).is_err())),
            assignments.write(&dropped),
        );
        let Some(formulas) = formulas else {
            return Ok(Derivation::structural(&format!("wk {spelt}"), "Wk", rest));
        };
        let derivation = self.logical(&rest, formulas)?;
        Ok(Derivation { rule: format!("{}; {spelt}", derivation.rule).into(), ..derivation })
    }

    /// CA progresses only where s < t is in the premise. So <L strips to a Wk that drops nothing,
    /// and then to the Wk that drops s < t.
    fn less(&self, at: &Annotated, line: &str) -> Result<Derivation, Refusal> {
        let assignments = Assignments::of(at)?;
        let Less { item, smaller, source, keep } = Less::read(&assignments, line)?;
        let mut stacks: Vec<Stack> =
            at.board.stacks().iter().filter(|&stack| keep || *stack != source).cloned().collect();
        stacks.push(Stack::on_zero(smaller, source.pile.with(at.board.control().len())));
        let fresh = (0..).map(Chip).find(|&chip| at.board.place(chip).is_none());
        let control: Vec<Chip> = at.board.control().iter().copied().chain(fresh).collect();
        let fallen = at.with(Board::new(&control, stacks)?);

        let progress = Trace::new(source.square.value as usize, Element::PROGRESS, smaller);
        let map: TraceMap = TraceMap::identity(at.sequent.value_count())
            .traces()
            .iter()
            .copied()
            .chain([progress])
            .collect();
        let rule = assignments.write_less(item, &source, keep).into();
        let mut plain = vec![self.logic.apply(&at.sequent, "wk")?];
        if keep {
            let premises = vec![Premise { annotated: fallen, map: Some(map) }];
            return Ok(Derivation {
                rule,
                name: "<L",
                kind: Kind::Structural,
                principal: vec![item],
                plain,
                premises,
            });
        }
        let mut dropping = self.logical(&fallen, &format!("wk{}", positions(&[item])))?;
        for premise in &mut dropping.premises {
            premise.map = premise.map.as_ref().map(|rest| map.then(rest, self.logic.algebra()));
        }
        plain.append(&mut dropping.plain);
        Ok(Derivation { rule, name: "<L", plain, ..dropping })
    }
}

/// The arguments of <L: the inequality s < t, the row of s, and the assignment to t.
struct Less {
    item: usize,
    smaller: usize,
    source: Stack,
    keep: bool,
}

impl Less {
    fn read(assignments: &Assignments<'_>, line: &str) -> Result<Self, Refusal> {
        const NEEDS: &str = "an inequality s < t on the left";
        let (before, chips, after) = assignments::bracketed(line, text::first_word(line).1)?;
        let (mut reader, sequent) = (Reader::within(line, before)?, assignments.sequent);
        let (offset, inequalities) = (reader.offset(), assignments.inequalities());
        let item = match reader.position(sequent.formulas().len())? {
            Some(item) => item,
            None => reader.only(
                "less",
                NEEDS,
                &Vec::from_iter(inequalities.iter().map(|&(item, ..)| item)),
            )?,
        };
        if chips.is_some() {
            reader.finish("less N [CHIPS]")?;
            reader = Reader::within(line, after)?;
        }
        let keep = reader.take_word("keep");
        reader.finish("less N [CHIPS] keep")?;
        let &(_, smaller, larger) = inequalities
            .iter()
            .find(|found| found.0 == item)
            .ok_or_else(|| misfit("less", NEEDS, sequent, item).at(offset))?;
        match assignments.on(larger, chips.as_deref())?.as_slice() {
            [source] => Ok(Self { item, smaller, source: source.clone(), keep }),
            several => {
                let choices = text::list(
                    several
                        .iter()
                        .map(|stack| format!("`{}`", assignments.write_less(item, stack, keep))),
                );
                Err(Refusal::new(format!(
                    "the larger term has several assignments; the choices are {choices}"
                )))
            }
        }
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
        offers.extend(
            self.resettable(at).into_iter().map(|chip| Offer::ready(format!("reset {chip}"))),
        );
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
            Plain::draw(assignments.sequent, &mut shown);
        }
        shown
    }

    fn rows(&self, at: &Annotated) -> Vec<Value> {
        self.logic.values(&at.sequent)
    }
}
