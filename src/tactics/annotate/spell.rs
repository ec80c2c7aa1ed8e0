//! Writing an unfolding down as edits, with its chips' final names.

use super::names::Names;
use super::unfold::{Entry, Planned, Unfolding};
use super::{Annotation, Mark};
use crate::base::{Budget, Refusal};
use crate::board::Chip;
use crate::edit::{Change, Edit};
use crate::proof::{Annotated, Derivation, Rule, System};
use crate::tactics::rename::{derive_named, respell};

pub(super) fn spell(
    unfolding: Unfolding,
    (system, root): (&System, &Annotated),
    budget: &Budget,
) -> Result<Annotation, Refusal> {
    let Unfolding { lines, mut names, notes, renames, .. } = unfolding;
    let mut annotation = Annotation::default();
    let mut notes = notes.into_iter().peekable();
    let mut goals = vec![root.clone()];
    for (node, line) in lines.into_iter().enumerate() {
        budget.check()?;
        let at =
            goals.pop().ok_or_else(|| Refusal::new("annotation made a step without a goal"))?;
        annotation.marks.push(line.mark);
        match line.step {
            Entry::Open => annotation.copied_goals += usize::from(line.mark == Some(Mark::Copied)),
            Entry::Link(companion) => {
                annotation.edits.push(Edit { node, change: Change::Link(companion) })
            }
            Entry::Rule(planned) => {
                let (rule, derivation) = spell_rule(planned, system, &at, &mut names, renames)?;
                goals
                    .extend(derivation.premises.into_iter().rev().map(|premise| premise.annotated));
                annotation.edits.push(Edit { node, change: Change::Apply(rule) });
            }
        }
        let note = notes.next_if(|(line, _)| *line == node);
        annotation.edits.extend(note.map(|(_, note)| Edit { node, change: Change::Note(note) }));
    }
    Ok(annotation)
}

/// A planned rule as it is written at `at`, whose board differs from the planned one only in names.
pub(super) fn spell_rule(
    Planned { text, kind, fold, board, mut births }: Planned,
    system: &System,
    at: &Annotated,
    names: &mut Names,
    renames: bool,
) -> Result<(Rule, Derivation), Refusal> {
    let renamed =
        |chip: Chip| board.place(chip).and_then(|place| at.board.control().get(place).copied());
    let text = respell(&text, kind, |chip| renamed(chip).unwrap_or(chip));
    let (mut derivation, mut fresh) = (system.apply(at, &text)?, Vec::new());
    let mut name = |&first: &Chip| {
        births += 1;
        let of_its_sort = (first.0..).step_by(system.sorts().max(1) as usize);
        names.name(births - 1, of_its_sort.map(Chip)).unwrap_or(first)
    };
    let born =
        derivation.premises.iter().map(|premise| premise.annotated.board.born_since(&at.board));
    let chosen: Vec<Vec<Chip>> =
        born.clone().map(|chips| chips.iter().map(&mut name).collect()).collect();
    if renames && !born.eq(&chosen) {
        (derivation, fresh) = derive_named(system, at, &text, chosen)?;
    }
    Ok((Rule { text, fresh, fold }, derivation))
}
