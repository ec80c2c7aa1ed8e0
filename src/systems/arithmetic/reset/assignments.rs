//! The assignments t ↦ u of an RA sequent, and how rules name them.

use crate::base::{Refusal, text};
use crate::board::{Board, Chip, Square, Stack};
use crate::calculus::{Offer, Piece, Shown};
use crate::proof::Annotated;
use crate::syntax::{Grammar, Reader};
use crate::systems::arithmetic::syntax::{Sequent, Term, read_term};
use crate::systems::arithmetic::traces::Terms;

/// How many entries of one kind the menu lists.
const LISTED: usize = 24;

/// A board, with the term that each of its rows stands for.
pub(super) struct Assignments<'a> {
    pub(super) sequent: &'a Sequent,
    pub(super) board: &'a Board,
    terms: Terms,
}

/// Splits `part`, a slice of `line`, around its run of chips in square brackets, if it has one.
pub(super) fn bracketed<'t>(
    line: &str,
    part: &'t str,
) -> Result<(&'t str, Option<Vec<Chip>>, &'t str), Refusal> {
    let Some((before, rest)) = part.split_once('[') else { return Ok((part, None, "")) };
    let (run, after) = rest.split_once(']').ok_or_else(|| {
        Refusal::new("this `[` is never closed").at(text::offset_in(line, rest) - 1)
    })?;
    Ok((before, Some(read_run(line, run)?), after))
}

fn read_run(line: &str, run: &str) -> Result<Vec<Chip>, Refusal> {
    Chip::parse_run(run).map_err(|refusal| refusal.shifted(text::offset_in(line, run)))
}

impl<'a> Assignments<'a> {
    pub(super) fn of(at: &'a Annotated) -> Result<Self, Refusal> {
        let sequent = at.sequent.get()?;
        Ok(Self { sequent, board: &at.board, terms: Terms::of(sequent) })
    }

    pub(super) fn row(&self, term: &Term) -> Result<usize, Refusal> {
        self.terms.value(term).ok_or_else(|| {
            Refusal::new(format!(
                "{term} is not a term of this sequent, or it holds a bound variable"
            ))
        })
    }

    /// Each s < t on the left: its item, and the rows of s and t.
    pub(super) fn inequalities(&self) -> Vec<(usize, usize, usize)> {
        self.terms.inequalities(self.sequent).collect()
    }

    pub(super) fn stacks(&self, row: usize) -> &'a [Stack] {
        self.board.on(Square::zero(row as u32))
    }

    /// The assignments to a row, or the one with these chips. There must be one.
    pub(super) fn on(&self, row: usize, chips: Option<&[Chip]>) -> Result<Vec<Stack>, Refusal> {
        let fits =
            |stack: &&Stack| chips.is_none_or(|chips| self.board.chips(&stack.pile) == chips);
        let (stacks, term) =
            (Vec::from_iter(self.stacks(row).iter().filter(fits).cloned()), self.terms.term(row));
        match (stacks.is_empty(), chips) {
            (false, _) => Ok(stacks),
            (true, None) => Err(Refusal::new(format!(
                "nothing is assigned to {term}; `focus {term}` assigns ε"
            ))),
            (true, Some(chips)) => Err(Refusal::new(format!(
                "there is no assignment {term} ↦ {}",
                Chip::write_run(chips.iter().copied())
            ))),
        }
    }

    /// Reads `x [ab], y ↦ c, z` from `list`, a slice of `line`. A term alone names all of its assignments.
    pub(super) fn read(
        &self,
        grammar: &Grammar,
        line: &str,
        list: &str,
    ) -> Result<Vec<Stack>, Refusal> {
        let mut stacks = Vec::new();
        let mut depth = 0_isize;
        let is_between = |c: char| {
            depth += isize::from(c == '(') - isize::from(c == ')');
            c == ',' && depth <= 0
        };
        for part in list.split(is_between) {
            let (term, chips, after) = match part.split_once('↦').or_else(|| part.split_once("|->"))
            {
                Some((term, run)) => {
                    (term, Some(read_run(line, run.trim().trim_matches(['[', ']']))?), "")
                }
                None => bracketed(line, part)?,
            };
            let mut reader = Reader::within(grammar, line, term)?;
            let (offset, term) = (reader.offset(), read_term(&mut reader)?);
            reader
                .finish("TERM [CHIPS]")
                .and_then(|()| Reader::within(grammar, line, after)?.finish("TERM [CHIPS]"))?;
            stacks.extend(
                self.row(&term)
                    .and_then(|row| self.on(row, chips.as_deref()))
                    .map_err(|refusal| refusal.at(offset))?,
            );
        }
        stacks.sort_unstable();
        stacks.dedup();
        Ok(stacks)
    }

    fn term(&self, stack: &Stack) -> &Term {
        self.terms.term(stack.square.value as usize)
    }

    fn run(&self, stack: &Stack) -> String {
        Chip::write_run(self.board.chips(&stack.pile))
    }

    pub(super) fn describe(&self, stack: &Stack) -> String {
        format!("{} ↦ {}", self.term(stack), self.run(stack))
    }

    pub(super) fn write(&self, stacks: &[Stack]) -> String {
        Vec::from_iter(
            stacks.iter().map(|stack| format!("{} [{}]", self.term(stack), self.run(stack))),
        )
        .join(", ")
    }

    pub(super) fn write_focus(&self, rows: &[usize]) -> String {
        format!(
            "focus {}",
            Vec::from_iter(rows.iter().map(|&row| self.terms.term(row).to_string())).join(", ")
        )
    }

    /// The chips are left out where there is no choice, so that the rule outlasts edits below it.
    pub(super) fn write_less(&self, item: usize, source: &Stack, keep: bool) -> String {
        let chips = if self.board.on(source.square).len() > 1 {
            format!(" [{}]", self.run(source))
        } else {
            String::new()
        };
        format!("less {}{chips}{}", item + 1, if keep { " keep" } else { "" })
    }

    pub(super) fn offers(&self) -> Vec<Offer> {
        let sources = self.inequalities().into_iter().flat_map(|(item, _, larger)| {
            self.stacks(larger).iter().map(move |source| (item, source))
        });
        let less = sources.flat_map(|(item, source)| {
            [false, true].map(|keep| self.write_less(item, source, keep))
        });
        let focus = self.board.unpopulated(self.terms.len()).map(|row| self.write_focus(&[row]));
        let drop = self.board.stacks().chunks(1).map(|stack| format!("wk {}", self.write(stack)));
        less.take(LISTED)
            .chain(focus.take(LISTED))
            .chain(drop.take(LISTED))
            .map(Offer::ready)
            .collect()
    }

    pub(super) fn draw(&self, shown: &mut Shown) {
        if self.board.stacks().is_empty() {
            shown.between("∅");
        }
        for (index, stack) in self.board.stacks().iter().enumerate() {
            shown.between(format!(
                "{}{} ↦ ",
                if index > 0 { ", " } else { "" },
                self.term(stack).abridged(240)
            ));
            shown.push(None, Piece::Chips(self.board.chips(&stack.pile)));
        }
    }
}
