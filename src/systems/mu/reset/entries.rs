//! Annotated formulas, and how a set of them is kept as a sequent and a board.

use super::Concrete;
use crate::base::{Refusal, limits};
use crate::board::{Board, Chip, Pile, Stack};
use crate::proof::{Annotated, Premise, Sequent};
use crate::systems::mu::{self, shape::Formula};
use crate::trace::{Element, Trace};

/// A formula with its annotation. Each pile is a row of the board.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) formula: Formula,
    pub(super) piles: Vec<Pile>,
}

/// An entry of a premise, and the traces from the conclusion's rows to its own piles.
pub(super) struct Descent {
    pub(super) entry: Entry,
    pub(super) traces: Vec<Trace>,
}

impl Descent {
    pub(super) fn new(entry: Entry) -> Self {
        Self { entry, traces: Vec::new() }
    }

    /// Adds the identity traces from the rows that begin at `first`.
    pub(super) fn after(mut self, first: usize) -> Self {
        self.traces.extend(
            (0..self.entry.piles.len()).map(|own| Trace::new(first + own, Element::ZERO, own)),
        );
        self
    }
}

/// The first row of each entry.
pub(super) fn first_rows(entries: &[Entry]) -> Vec<usize> {
    entries
        .iter()
        .scan(0, |next, entry| Some(std::mem::replace(next, *next + entry.piles.len())))
        .collect()
}

impl Concrete {
    /// How many piles a formula's annotation has.
    pub(super) fn width(&self, formula: Formula) -> usize {
        self.interpretation()
            .map_or(1, |interpretation| interpretation.count(&self.closure, formula))
    }

    /// The formulas of a sequent, each as often as it stands there.
    pub(super) fn formulas(&self, at: &Annotated) -> Result<Vec<Formula>, Refusal> {
        let plain = at.sequent.get::<mu::Sequent>()?.formulas();
        Ok(match &at.copies {
            Some(copies) => copies.iter().filter_map(|&item| plain.get(item).copied()).collect(),
            None => plain.to_vec(),
        })
    }

    pub(super) fn entries(&self, at: &Annotated) -> Result<Vec<Entry>, Refusal> {
        let mut piles = at.board.stacks().iter().map(|stack| stack.pile.clone());
        let entry =
            |formula| Entry { formula, piles: piles.by_ref().take(self.width(formula)).collect() };
        Ok(self.formulas(at)?.into_iter().map(entry).collect())
    }

    /// The set of these entries, whose piles are places in `control` and whose formulas are `sequent`.
    pub(super) fn assemble(
        &self,
        sequent: Sequent,
        control: &[Chip],
        mut descents: Vec<Descent>,
    ) -> Result<Premise, Refusal> {
        descents.sort_by(|a, b| a.entry.cmp(&b.entry));
        let plain = sequent.get::<mu::Sequent>()?;
        let (mut stacks, mut traces, mut copies) = (Vec::new(), Vec::new(), Vec::new());
        for equal in descents.chunk_by(|a, b| a.entry == b.entry) {
            let (entry, first) = (&equal[0].entry, stacks.len());
            copies.push(
                plain.position(entry.formula).ok_or_else(|| {
                    Refusal::new("an annotated formula is not in the plain sequent")
                })?,
            );
            stacks.extend(
                entry
                    .piles
                    .iter()
                    .enumerate()
                    .map(|(own, pile)| Stack::on_zero(first + own, pile.clone())),
            );
            let arrivals = equal.iter().flat_map(|descent| &descent.traces);
            traces.extend(arrivals.map(|trace| {
                Trace::new(trace.from as usize, trace.element, first + trace.to as usize)
            }));
        }
        if stacks.len() > limits::VALUES {
            return Err(Refusal::limit(format!(
                "a sequent may have {} annotations at most; merge some copies first",
                limits::VALUES
            )));
        }
        let copies = (copies.len() != plain.formulas().len()).then(|| copies.into());
        let annotated = Annotated { sequent, copies, board: Board::new(control, stacks)?.into() };
        Ok(Premise { annotated, map: Some(traces.into_iter().collect()) })
    }
}
