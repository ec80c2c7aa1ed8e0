//! Can bookkeeping turn this goal into a bud of that ancestor, with an invariant? Links, the
//! editor's remarks, hints and annotation all ask here.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::board::{Naming, Target};
use crate::calculus::{self, Run};
use crate::proof::{Annotated, Derivation, Kind, Node, Standings, System};

/// How many ways to merge the copies of formulas are tried.
const MERGINGS: usize = 2_000;

/// An annotated sequent on a branch, which need not be in a proof yet.
#[derive(Clone)]
pub(super) struct Position {
    pub(super) at: Annotated,
    pub(super) depth: u32,
    pub(super) standings: Standings,
}

impl Position {
    pub(super) fn of(node: Node<'_>) -> Self {
        let (at, standings) = (node.annotated().clone(), node.standings().clone());
        Self { at, depth: node.depth() as u32, standings }
    }

    /// The position at `premise` of a rule of this kind.
    pub(super) fn after(&self, kind: Kind, premise: &Annotated) -> Self {
        let (before, after) = (self.at.board.control(), premise.board.control());
        let standings = self.standings.after(self.depth, kind, before, after);
        Self { at: premise.clone(), depth: self.depth + 1, standings }
    }

    /// The position that `steps` lead to, each by its last premise.
    pub(super) fn beyond<'a>(&self, steps: impl IntoIterator<Item = &'a Derivation>) -> Self {
        steps.into_iter().fold(self.clone(), |position, step| match step.premises.last() {
            Some(premise) => position.after(step.kind, &premise.annotated),
            None => position,
        })
    }

    /// What is left to do to the board for a cycle from `companion`. Nothing can be done unless a
    /// chip has lasted since there, as no rule brings one back.
    pub(super) fn target<'a>(&self, companion: &'a Self) -> Option<Target<'a>> {
        let lasting = self.standings.lasting(companion.depth);
        let needs_reset = self.standings.invariant(companion.depth).is_none();
        (lasting > 0).then_some(Target { board: &companion.at.board, lasting, needs_reset })
    }

    /// Whether it is a bud of `companion` with an invariant, once its chips are renamed.
    pub(super) fn is_closed_by(&self, companion: &Self, naming: Naming<'_>) -> bool {
        let lasting = self.standings.lasting(companion.depth);
        let mut younger = self.at.board.control().iter().enumerate().skip(lasting);
        self.standings.invariant(companion.depth).is_some()
            && self.at.same_up_to_names(&companion.at)
            && younger.all(|(place, &chip)| naming(chip, place))
    }

    /// Bookkeeping after which it is closed by `companion`, which has the same plain sequent.
    pub(super) fn close(
        &self,
        system: &System,
        companion: &Self,
        naming: Naming<'_>,
    ) -> Option<Vec<Derivation>> {
        self.target(companion)?;
        if self.at.copies.is_none() {
            return self.close_on_the_board(system, companion, naming);
        }
        // Where a formula stands several times, bookkeeping changes the rows of the board too.
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([(self.clone(), Vec::new())]);
        while let Some((position, steps)) = pending.pop_front() {
            if let Some(rest) = position.close_on_the_board(system, companion, naming) {
                return Some([steps, rest].concat());
            }
            for step in rules_on_copies(system, &position.at) {
                let next = position.beyond([&step]);
                let Some(target) = next.target(companion) else { continue };
                if seen.len() < MERGINGS && seen.insert((next.at.clone(), target.needs_reset)) {
                    pending.push_back((next, steps.iter().cloned().chain([step]).collect()));
                }
            }
        }
        None
    }

    fn close_on_the_board(
        &self,
        system: &System,
        companion: &Self,
        naming: Naming<'_>,
    ) -> Option<Vec<Derivation>> {
        let target = self.target(companion).filter(|_| self.at.copies == companion.at.copies)?;
        let found = self.at.board.reach(target, system.reset_rule(), naming);
        let spelt = found
            .and_then(|rules| calculus::spell(&**system, &self.at, &rules))
            // A system from elsewhere may have bookkeeping that only it knows.
            .or_else(|| {
                system.shows_annotations().then(|| system.reach(&self.at, &companion.at))?
            })?;
        let mut run = Run::new(system, self.at.clone());
        spelt.iter().try_for_each(|rule| run.apply(rule)).ok()?;
        let steps = run.into_steps();
        self.beyond(&steps).is_closed_by(companion, naming).then_some(steps)
    }
}

/// The bookkeeping that applies while some formula has copies: a Reset, a merge of two copies, or
/// a Wk that drops one.
fn rules_on_copies(system: &System, at: &Annotated) -> Vec<Derivation> {
    let Some(copies) = &at.copies else { return Vec::new() };
    let offered = system.offers(at).into_iter().map(|offer| offer.command);
    let weakenings = (1..=copies.len()).map(|position| format!("wk {position}"));
    let applied = offered.chain(weakenings).filter_map(|rule| system.apply(at, &rule).ok());
    applied.filter(|step| step.kind != Kind::Logical).collect()
}
