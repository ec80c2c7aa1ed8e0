//! The greedy bookkeeping of RA, which follows R(CA) step by step. Nothing here is trusted.

use std::collections::BTreeMap;

use super::Ra;
use super::assignments::Assignments;
use crate::base::Refusal;
use crate::board::{Chip, Pile, Stack};
use crate::calculus::{self, Bookkeeping, Run, Wanted};
use crate::proof::{Annotated, Inference, Sequent};

fn is_wanted(wanted: Wanted<'_>, row: usize) -> bool {
    wanted.is_none_or(|wanted| wanted.contains(row))
}

/// The <L whose assignments would outlast the thinning: for each s, the best of its inequalities.
fn falls(assignments: &Assignments<'_>, wanted: Wanted<'_>) -> Vec<String> {
    let mut best: BTreeMap<usize, (Pile, String)> = BTreeMap::new();
    for (item, smaller, larger) in assignments.inequalities() {
        let Some(source) =
            assignments.stacks(larger).first().filter(|_| is_wanted(wanted, smaller))
        else {
            continue;
        };
        let pile = source.pile.with(assignments.board.control().len());
        let rival = best
            .get(&smaller)
            .map(|(pile, _)| pile)
            .or(assignments.stacks(smaller).first().map(|stack| &stack.pile));
        if rival.is_none_or(|rival| pile < *rival) {
            // An earlier <L of this row may give the larger term a second assignment, so name this one.
            let chips = Chip::write_run(assignments.board.chips(&source.pile));
            best.insert(smaller, (pile, format!("less {} [{chips}] keep", item + 1)));
        }
    }
    best.into_values().map(|(_, rule)| rule).collect()
}

impl Bookkeeping for Ra {
    fn prepare(&self, run: &mut Run<'_>, wanted: Wanted<'_>) -> Result<(), Refusal> {
        let at = run.at().clone();
        let rows: Vec<usize> = at
            .board
            .unpopulated(at.sequent.value_count())
            .filter(|&row| is_wanted(wanted, row))
            .collect();
        if rows.is_empty() { Ok(()) } else { run.apply(&Assignments::of(&at)?.write_focus(&rows)) }
    }

    fn settle(&self, run: &mut Run<'_>, wanted: Wanted<'_>) -> Result<(), Refusal> {
        if run.at().board.stacks().is_empty() {
            return Ok(());
        }
        for rule in falls(&Assignments::of(run.at())?, wanted) {
            run.apply(&rule)?;
        }
        let at = run.at().clone();
        let goes = |stack: &&Stack| {
            !is_wanted(wanted, stack.square.value as usize)
                || at.board.on(stack.square).first() != Some(stack)
        };
        let dropped: Vec<Stack> = at.board.stacks().iter().filter(goes).cloned().collect();
        if !dropped.is_empty() {
            run.apply(&format!("wk {}", Assignments::of(&at)?.write(&dropped)))?;
        }
        run.reset_all()
    }

    /// A Wk that drops nothing only lets traces progress, as <L does. It is what <L strips to.
    fn absorbs(&self, rule: &Inference<Sequent>) -> bool {
        rule.rule == "wk"
    }

    fn write_weak(&self, at: &Annotated, dropped: &[Stack]) -> Option<String> {
        Some(format!("wk {}", Assignments::of(at).ok()?.write(dropped)))
    }

    fn write_pop(&self, at: &Annotated, rows: &[usize]) -> Option<String> {
        Some(Assignments::of(at).ok()?.write_focus(rows))
    }

    fn reach(&self, from: &Annotated, to: &Annotated) -> Option<Vec<String>> {
        calculus::reach(self, from, to)
    }
}
