//! Rules on multisets and lists, where each side formula goes to exactly one context.

use smallvec::SmallVec;

use super::inference::Sequent;
use super::instance::{Formula, Instance};
use super::rule::Rule;
use super::terms::Terms;
use super::text::Structure;
use super::values::Premise;
use crate::base::Refusal;
use crate::syntax::positions;

/// How the side formulas are shared out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Split {
    /// For each of the first premises, the positions that go to it although they could go elsewhere.
    pub(super) groups: Vec<Vec<usize>>,
    /// In a list, the first position that goes to the later of two neighbouring contexts of one premise.
    pub(super) border: Option<usize>,
}

impl Split {
    /// " with 1 3 at 4".
    pub(super) fn spelling(&self) -> String {
        let group = |group: &Vec<usize>| match group.is_empty() {
            true => " with none".to_owned(),
            false => format!(" with{}", positions(group)),
        };
        self.groups
            .iter()
            .map(group)
            .chain(self.border.map(|at| format!(" at {}", at + 1)))
            .collect()
    }
}

/// The parts of a conclusion that one position may belong to, in their order.
pub(super) type Candidates = SmallVec<[usize; 2]>;

impl Rule {
    /// The first premise that has this context of the conclusion. One that is dropped counts as the last.
    pub(super) fn destination(&self, part: usize) -> usize {
        let context = self.conclusion[part].context;
        let first = self.premise_parts().find(|(_, other)| other.context == context);
        first.map_or(self.premises.len(), |(premise, _)| premise)
    }

    /// The destinations of each two contexts that one formula could go to.
    fn rivals(&self, structure: Structure) -> impl Iterator<Item = [usize; 2]> {
        let parts = &self.conclusion;
        let are_rivals = move |&(one, other): &(usize, usize)| {
            let is_context = |part: usize| parts[part].context.is_some();
            parts[one].side == parts[other].side
                && match structure {
                    Structure::Sets => false,
                    Structure::Multisets => is_context(one) && is_context(other),
                    Structure::Lists => (one..=other).all(is_context),
                }
        };
        let pairs = (0..parts.len()).flat_map(|other| (0..other).map(move |one| (one, other)));
        pairs.filter(are_rivals).map(|(one, other)| [one, other].map(|part| self.destination(part)))
    }

    /// How many [`Split::groups`] it has.
    pub(super) fn groups(&self, structure: Structure) -> usize {
        let apart = self.rivals(structure).filter(|[one, other]| one != other);
        apart.map(|[one, other]| one.min(other) + 1).max().unwrap_or(0)
    }

    /// Whether it can have a [`Split::border`].
    pub(super) fn has_free_border(&self, structure: Structure) -> bool {
        structure == Structure::Lists && self.rivals(structure).any(|[one, other]| one == other)
    }

    /// Those of each position, or `None` if the instance uses one twice, breaks the order of a list, or
    /// leaves a formula over.
    pub(super) fn candidates(
        &self,
        terms: &mut Terms,
        instance: &Instance,
        sequent: &Sequent,
    ) -> Result<Option<Vec<Candidates>>, Refusal> {
        let (principal, is_list) =
            (&instance.principal, terms.language.structure == Structure::Lists);
        let is_repeated = |place: usize| principal[..place].contains(&principal[place]);
        if (0..principal.len()).any(is_repeated) || (is_list && !principal.is_sorted()) {
            return Ok(None);
        }
        let mut all = Vec::new();
        for (position, formula) in sequent.0.iter().enumerate() {
            if let Some(place) = principal.iter().position(|&it| it == position) {
                all.push(Candidates::from_elem(self.principal[place], 1));
                continue;
            }
            let mut candidates = Candidates::new();
            for (place, part) in self.conclusion.iter().enumerate() {
                let is_in_order = principal.partition_point(|&it| it < position)
                    == self.principal.partition_point(|&it| it < place);
                if part.context.is_some()
                    && part.side == formula.side
                    && (is_in_order || !is_list)
                    && (part.is_bare()
                        || terms.matches(
                            (&part.pattern, &self.letters),
                            formula.term,
                            &mut instance.bindings.clone(),
                        )?)
                {
                    candidates.push(place);
                }
            }
            if candidates.is_empty() {
                return Ok(None);
            }
            all.push(candidates);
        }
        Ok(Some(all))
    }

    /// Whether a formula with these candidates can go to several premises.
    pub(super) fn is_choice(&self, candidates: &[usize]) -> bool {
        candidates.windows(2).any(|pair| self.destination(pair[0]) != self.destination(pair[1]))
    }

    /// The part of the conclusion that each position belongs to, and the split as it is stored.
    pub(super) fn owners(
        &self,
        structure: Structure,
        mut candidates: Vec<Candidates>,
        split: &Split,
    ) -> Result<(Vec<usize>, Split), Refusal> {
        let mut stored = Split { groups: vec![Vec::new(); self.groups(structure)], border: None };
        for (position, candidates) in candidates.iter_mut().enumerate() {
            let is_choice = self.is_choice(candidates);
            self.narrow(position, candidates, &split.groups)?;
            let group =
                stored.groups.get_mut(self.destination(candidates[0])).filter(|_| is_choice);
            group.into_iter().for_each(|group| group.push(position));
        }
        if structure == Structure::Multisets {
            let shaped =
                |it: &Candidates| it.iter().copied().find(|&part| !self.conclusion[part].is_bare());
            return Ok((candidates.iter().map(|it| shaped(it).unwrap_or(it[0])).collect(), stored));
        }
        let owners = in_order(&candidates, split.border).ok_or_else(|| {
            Refusal::new("a context of a list takes neighbours only, and in their order; choose other positions")
        })?;
        stored.border =
            split.border.filter(|_| in_order(&candidates, None).as_ref() != Some(&owners));
        Ok((owners, stored))
    }

    /// Keeps the candidates of one premise. Unless the groups say which, a context with a form has the first choice.
    fn narrow(
        &self,
        position: usize,
        candidates: &mut Candidates,
        groups: &[Vec<usize>],
    ) -> Result<(), Refusal> {
        let is_principal = self.conclusion[candidates[0]].context.is_none();
        let listing: Vec<usize> =
            (0..groups.len()).filter(|&it| groups[it].contains(&position)).collect();
        let is_choice = self.is_choice(candidates);
        candidates.retain(|&mut part| match listing[..] {
            [] => !is_choice || self.destination(part) >= groups.len(),
            [premise] => !is_principal && self.destination(part) == premise,
            _ => false,
        });
        if self.is_choice(candidates)
            && candidates.iter().any(|&part| !self.conclusion[part].is_bare())
        {
            candidates.retain(|&mut part| !self.conclusion[part].is_bare());
        }
        let (word, number) = (&self.word, position + 1);
        if candidates.is_empty() {
            Err(Refusal::new(format!("`{word}` cannot put formula {number} into that premise")))
        } else if self.is_choice(candidates) {
            Err(Refusal::new(format!(
                "`{word}` splits its context: after its position, list the formulas for premise {}, as in \
                 `with {number}` or `with none`",
                groups.len() + 1
            )))
        } else {
            Ok(())
        }
    }

    /// The premises, whose formulas stand in the order of their patterns. Traces follow occurrences.
    pub(super) fn shared_out(
        &self,
        terms: &mut Terms,
        instance: &Instance,
        sequent: &Sequent,
        owners: &[usize],
    ) -> Result<Vec<Premise>, Refusal> {
        let mut premises = vec![Premise::default(); self.premises.len()];
        let positions_of = |part: usize| (0..owners.len()).filter(move |&at| owners[at] == part);
        for (number, part) in self.premise_parts() {
            let Some(context) = part.context else {
                let term = terms.build(&part.pattern, &instance.bindings)?;
                let traces = part.traces.iter().flat_map(|&(source, element)| {
                    positions_of(source).map(move |position| (position, element))
                });
                premises[number].add(Formula { side: part.side, term }, traces);
                continue;
            };
            for (position, &owner) in owners.iter().enumerate() {
                let (source, mut bindings) = (&self.conclusion[owner], instance.bindings.clone());
                if source.context == Some(context)
                    && terms.matches(
                        (&source.pattern, &self.letters),
                        sequent.0[position].term,
                        &mut bindings,
                    )?
                {
                    let term = terms.build(&part.pattern, &bindings)?;
                    let traces = part.traces.iter().map(|&(_, element)| (position, element));
                    premises[number].add(Formula { side: part.side, term }, traces);
                }
            }
        }
        Ok(premises)
    }
}

/// A candidate for each position, never an earlier one than the last: the earliest before `border`, and
/// the latest from there on.
fn in_order(candidates: &[Candidates], border: Option<usize>) -> Option<Vec<usize>> {
    let (mut owners, mut latest) = (vec![0; candidates.len()], usize::MAX);
    for (position, candidates) in candidates.iter().enumerate().rev() {
        latest = candidates.iter().copied().rfind(|&part| part <= latest)?;
        owners[position] = latest;
    }
    let mut earliest = 0;
    for (owner, candidates) in owners.iter_mut().zip(candidates).take(border.unwrap_or(usize::MAX))
    {
        earliest = candidates.iter().copied().find(|&part| part >= earliest)?;
        *owner = earliest;
    }
    Some(owners)
}
