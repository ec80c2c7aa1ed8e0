//! The branch that is being unfolded, and the search on it for a companion.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::names::{Birth, Names};
use crate::board::Chip;
use crate::proof::{Annotated, Derivation, Kind, System};
use crate::tactics::closing::Position;

/// The most attempts that [`Branch`] keeps in `apart`.
const REMEMBERED: usize = 1 << 20;

/// One lap in vain is not enough to give up: a later one may close at a node within it, by
/// bookkeeping that only closing inserts.
const LAPS: usize = 4;

/// A sequent on the current branch.
#[derive(Clone)]
pub(super) struct State {
    pub(super) position: Position,
    pub(super) births: SmallVec<[Birth; 6]>,
}

impl State {
    /// The state at a premise. `born` makes the birth of each new chip, given the births whose
    /// names it must avoid.
    pub(super) fn after(
        &self,
        kind: Kind,
        premise: &Annotated,
        mut born: impl FnMut(&[Birth]) -> Option<Birth>,
    ) -> Option<Self> {
        let after = premise.board.control();
        let mut births: SmallVec<[Birth; 6]> =
            after.iter().filter_map(|&chip| self.birth(chip)).collect();
        let old = births.len();
        while births.len() < after.len() {
            births.push(born(&births[old..])?);
        }
        Some(Self { position: self.position.after(kind, premise), births })
    }

    pub(super) fn at(&self) -> &Annotated {
        &self.position.at
    }

    fn birth(&self, chip: Chip) -> Option<Birth> {
        self.births.get(self.at().board.place(chip)?).copied()
    }
}

/// A hash of an annotated sequent up to the names of its chips.
fn outline(at: &Annotated) -> u64 {
    FxBuildHasher.hash_one((&at.sequent, &at.copies, at.board.stacks()))
}

struct Ancestor {
    line: usize,
    /// The node of the preproof that it unfolds, if the search itself made it.
    node: Option<usize>,
    state: State,
    outline: u64,
}

/// All that decides whether bookkeeping can close one sequent at another, apart from names.
#[derive(PartialEq, Eq, Hash)]
struct Attempt {
    outlines: [u64; 2],
    lasting: usize,
    needs_reset: bool,
}

/// A way to end the branch with a cycle that has an invariant.
pub(super) struct Closing {
    /// The companion's line.
    pub(super) companion: usize,
    /// The bookkeeping that leads to the bud.
    pub(super) steps: Vec<Derivation>,
}

/// The possible companions on the current branch.
pub(super) struct Branch<'a> {
    system: &'a System,
    /// Whether chips may be renamed to make boards equal.
    renames: bool,
    /// For each class of nodes, those on the branch from the root up.
    ancestors: Vec<Vec<Ancestor>>,
    /// Attempts that have failed. A deep branch would make the same one many times.
    apart: FxHashSet<Attempt>,
    /// For a node of the preproof and an outline, the first of its class's ancestors with both.
    /// It is kept only in concrete systems, since in R(R) every lap of a proof has an invariant.
    first: FxHashMap<(usize, u64), usize>,
}

impl<'a> Branch<'a> {
    pub(super) fn new(system: &'a System, classes: usize, renames: bool) -> Self {
        let ancestors = (0..classes).map(|_| Vec::new()).collect();
        Self {
            system,
            renames,
            ancestors,
            apart: FxHashSet::default(),
            first: FxHashMap::default(),
        }
    }

    pub(super) fn enter(&mut self, class: usize, node: Option<usize>, line: usize, state: State) {
        let (outline, node) =
            (outline(state.at()), node.filter(|_| self.system.shows_annotations()));
        if let Some(node) = node {
            self.first.entry((node, outline)).or_insert(self.ancestors[class].len());
        }
        self.ancestors[class].push(Ancestor { line, node, state, outline });
    }

    pub(super) fn leave(&mut self, class: usize) {
        if let Some(Ancestor { node: Some(node), outline, .. }) = self.ancestors[class].pop()
            && self.first.get(&(node, outline)) == Some(&self.ancestors[class].len())
        {
            self.first.remove(&(node, outline));
        }
    }

    /// Whether the branch has come back to `node` for [`LAPS`] laps with the same annotations and no
    /// invariant. It would then take the same laps for ever.
    pub(super) fn repeats_in_vain(&self, class: usize, node: usize, state: &State) -> bool {
        let index = (!self.first.is_empty()).then(|| self.first.get(&(node, outline(state.at()))));
        let Some(&index) = index.flatten() else { return false };
        let earlier = &self.ancestors[class][index].state;
        let mut chips = state.at().board.control().iter().zip(earlier.at().board.control());
        let Ancestor { node, outline, .. } = self.ancestors[class][index];
        let is_lap = |later: &&Ancestor| (later.node, later.outline) == (node, outline);
        self.ancestors[class][index..].iter().filter(is_lap).count() >= LAPS
            && state.at().same_up_to_names(earlier.at())
            && chips.all(|(&here, &there)| self.system.same_sort(here, there))
            && state.position.standings.invariant(earlier.position.depth).is_none()
    }

    /// Closes at the nearest ancestor of `class` that bookkeeping can reach with an invariant, and
    /// records in `names` which chips must then share a name.
    pub(super) fn close(
        &mut self,
        class: usize,
        state: &State,
        names: &mut Names,
    ) -> Option<Closing> {
        if self.apart.len() > REMEMBERED {
            self.apart.clear();
        }
        let (goal, outline) = (&state.position, outline(state.at()));
        for ancestor in self.ancestors[class].iter().rev() {
            let companion = &ancestor.state;
            let target = goal.target(&companion.position)?;
            let attempt = Attempt {
                outlines: [outline, ancestor.outline],
                lasting: target.lasting,
                needs_reset: target.needs_reset,
            };
            if self.apart.contains(&attempt) {
                continue;
            }
            let Some(steps) = goal.close(self.system, &companion.position, &mut |_, _| true) else {
                self.apart.insert(attempt);
                continue;
            };
            let mut can_share = |chip: Chip, place: usize| {
                let (name, birth) =
                    (companion.at().board.control()[place], companion.births[place]);
                match self.renames {
                    true => {
                        self.system.same_sort(chip, name)
                            && state.birth(chip).is_some_and(|own| names.can_share(own, birth))
                    }
                    false => chip == name,
                }
            };
            let steps = Some(steps)
                .filter(|steps| {
                    goal.beyond(steps).is_closed_by(&companion.position, &mut can_share)
                })
                .or_else(|| goal.close(self.system, &companion.position, &mut can_share));
            let Some(steps) = steps else { continue };
            if self.renames {
                let bud = goal.beyond(&steps);
                let births = bud.at.board.control().iter().filter_map(|&chip| state.birth(chip));
                births.zip(&companion.births).for_each(|(own, &other)| names.share(own, other));
            }
            return Some(Closing { companion: ancestor.line, steps });
        }
        None
    }
}
