//! The branch that is being unfolded, and the search on it for a companion.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::names::{Birth, Names};
use crate::calculus::Run;
use crate::proof::{Annotated, Derivation, Kind, Standings, System};

/// The most pairs that [`Branch`] keeps in `apart`.
const REMEMBERED: usize = 1 << 20;

/// A sequent on the current branch.
#[derive(Clone)]
pub(super) struct State {
    pub(super) at: Annotated,
    pub(super) depth: u32,
    pub(super) standings: Standings,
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
        let (before, after) = (&self.at.board, premise.board.control());
        let mut births: SmallVec<[Birth; 6]> = after
            .iter()
            .filter_map(|&chip| self.births.get(before.place(chip)?).copied())
            .collect();
        let old = births.len();
        while births.len() < after.len() {
            births.push(born(&births[old..])?);
        }
        let standings = self.standings.after(self.depth, kind, before.control(), after);
        Some(Self { at: premise.clone(), depth: self.depth + 1, standings, births })
    }
}

/// A hash of an annotated sequent up to the names of its chips.
fn outline(at: &Annotated) -> u64 {
    FxBuildHasher.hash_one((&at.sequent, &at.copies, at.board.stacks()))
}

struct Ancestor {
    line: usize,
    state: State,
    outline: u64,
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
    /// Pairs of hashed sequents such that no bookkeeping turns the first into the second. A deep
    /// branch would try the same pair many times.
    apart: FxHashSet<(u64, u64)>,
}

impl<'a> Branch<'a> {
    pub(super) fn new(system: &'a System, classes: usize, renames: bool) -> Self {
        let ancestors = (0..classes).map(|_| Vec::new()).collect();
        Self { system, renames, ancestors, apart: FxHashSet::default() }
    }

    pub(super) fn enter(&mut self, class: usize, line: usize, state: State) {
        self.ancestors[class].push(Ancestor { line, outline: outline(&state.at), state });
    }

    pub(super) fn leave(&mut self, class: usize) {
        self.ancestors[class].pop();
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
        let own = outline(&state.at);
        // An invariant begins with the companion's oldest chip, which must have lasted.
        let lasts = |ancestor: &&Ancestor| state.standings.lasting(ancestor.state.depth) > 0;
        for ancestor in self.ancestors[class].iter().rev().take_while(lasts) {
            let companion = &ancestor.state;
            if self.apart.contains(&(own, ancestor.outline)) {
                continue;
            }
            let Some(rules) = self.system.reach(&state.at, &companion.at) else {
                self.apart.insert((own, ancestor.outline));
                continue;
            };
            let Some((bud, steps)) = self.follow(state, &rules) else { continue };
            if bud.standings.invariant(companion.depth).is_some()
                && self.unify(&bud, companion, names)
            {
                return Some(Closing { companion: ancestor.line, steps });
            }
        }
        None
    }

    fn follow(&self, state: &State, rules: &[String]) -> Option<(State, Vec<Derivation>)> {
        let mut run = Run::new(self.system, state.at.clone());
        rules.iter().try_for_each(|rule| run.apply(rule)).ok()?;
        let (mut bud, steps) = (state.clone(), run.into_steps());
        for step in &steps {
            bud = bud.after(step.kind, &step.premises.first()?.annotated, |_| None)?;
        }
        Some((bud, steps))
    }

    /// Tries to name the chips so that the bud's board equals the companion's.
    fn unify(&self, bud: &State, companion: &State, names: &mut Names) -> bool {
        if !self.renames {
            return bud.at == companion.at;
        }
        let mut chips = bud.at.board.control().iter().zip(companion.at.board.control());
        let births = bud.births.iter().zip(&companion.births);
        let fits = bud.at.same_up_to_names(&companion.at)
            && chips.all(|(&a, &b)| self.system.same_sort(a, b))
            && births.clone().all(|(&a, &b)| names.can_share(a, b));
        births.filter(|_| fits).for_each(|(&a, &b)| names.share(a, b));
        fits
    }
}
