//! Whether Weak, Reset and Pop lead from one board to another.
//!
//! Standard Resets only cut stacks short, so each stack of the target is the beginning of a stack
//! on the same square. It is then enough to drop the other stacks first, to reset from the oldest
//! chip to the youngest, and to populate last. [`Matching`] searches for the stacks to keep.
//! RS(κ) takes chips from the middle of stacks, so there the Resets are searched for one by one.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Board, Chip, ResetRule, Stack};
use crate::trace::Element;

/// How many choices a search may take back, and how many boards one under RS(κ) may try. Matching
/// by name never needs as many to find a way that exists.
const EFFORT: usize = 20_000;
/// Under RS(κ), every set of a chip's children is tried, up to this many children.
const CHILDREN: usize = 8;

/// A rule that changes only the board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum BoardRule {
    /// Drops these stacks, which are sorted.
    Weak(Vec<Stack>),
    Reset(Chip),
    /// Populates these rows.
    Pop(Vec<usize>),
}

/// A board to be reached, up to the names of its chips.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub(crate) board: &'a Board,
    /// How many chips at the beginning of the control must stay where they are.
    pub(crate) lasting: usize,
    /// Whether one of those must be reset on the way.
    pub(crate) needs_reset: bool,
}

/// Whether a chip may end up at this place of the target's control.
pub(crate) type Naming<'a> = &'a mut dyn FnMut(Chip, usize) -> bool;

impl Board {
    /// Rules that turn this board into `target`, if there are any.
    pub(crate) fn reach(
        &self,
        target: Target<'_>,
        rule: ResetRule,
        naming: Naming<'_>,
    ) -> Option<Vec<BoardRule>> {
        if target.lasting > target.board.control().len() || !self.may_shrink_to(target.board) {
            return None;
        }
        if rule == ResetRule::Variant {
            return self.reach_by_variant(target, naming);
        }
        let mut start = Matching::new(target);
        // A chip that lies under another in the target cannot have been reset.
        for stack in target.board.stacks() {
            stack.pile.places().rev().skip(1).for_each(|place| start.is_reset[place] = Some(false));
        }
        if !target.needs_reset {
            return start.complete(self, target.board, naming);
        }
        (0..target.lasting).rev().filter(|&place| start.is_reset[place].is_none()).find_map(
            |place| {
                let mut forced = start.clone();
                forced.is_reset[place] = Some(true);
                forced.complete(self, target.board, naming)
            },
        )
    }

    /// No rule makes a stack higher, or moves it.
    fn may_shrink_to(&self, target: &Self) -> bool {
        let has_source = |wanted: &Stack| {
            let is_as_high = |stack: &Stack| stack.pile.height() >= wanted.pile.height();
            wanted.pile.is_empty() || self.on(wanted.square).iter().any(is_as_high)
        };
        self.control().len() >= target.control().len() && target.stacks().iter().all(has_source)
    }

    fn reach_by_variant(&self, target: Target<'_>, naming: Naming<'_>) -> Option<Vec<BoardRule>> {
        let lasting = self.control().get(..target.lasting)?;
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([(self.clone(), Vec::new(), target.needs_reset)]);
        while let Some((board, rules, needs_reset)) = pending.pop_front() {
            let mut uncut = Matching::new(target);
            uncut.is_reset.fill(Some(false));
            if !needs_reset && let Some(rest) = uncut.complete(&board, target.board, naming) {
                return Some([rules, rest].concat());
            }
            for &chip in board.control() {
                let needs_reset = needs_reset && !lasting.contains(&chip);
                for (next, taken) in board.variant_resets(chip) {
                    if next.control().starts_with(lasting)
                        && next.may_shrink_to(target.board)
                        && seen.len() < EFFORT
                        && seen.insert((next.clone(), needs_reset))
                    {
                        pending.push_back((next, [rules.clone(), taken].concat(), needs_reset));
                    }
                }
            }
        }
        None
    }

    /// RS(`chip`) for each set of its children, after the least Weak that leaves it just those,
    /// and all of them covered.
    fn variant_resets(&self, chip: Chip) -> impl Iterator<Item = (Self, Vec<BoardRule>)> + '_ {
        let place = self.place(chip).unwrap_or(0);
        let children: Vec<usize> =
            self.children(chip).into_iter().filter_map(|child| self.place(child)).collect();
        (1..1_usize << children.len().min(CHILDREN)).rev().filter_map(move |set| {
            let is_chosen = |other: usize| {
                let index = children.iter().position(|&child| child == other);
                index.is_some_and(|index| set >> index.min(CHILDREN - 1) & 1 == 1)
            };
            let stays = |stack: &Stack| {
                stack.pile.top().is_none_or(|top| top != place && !is_chosen(top))
                    && stack.pile.above(place).is_none_or(is_chosen)
            };
            let next = self.weaken(stays).reset(chip, ResetRule::Variant).ok()?;
            Some((next, self.dropping(stays).into_iter().chain([BoardRule::Reset(chip)]).collect()))
        })
    }

    /// The Weak that keeps only the stacks that `stays` accepts, unless that is all of them.
    fn dropping(&self, stays: impl Fn(&Stack) -> bool) -> Option<BoardRule> {
        let dropped: Vec<Stack> =
            self.stacks().iter().filter(|stack| !stays(stack)).cloned().collect();
        (!dropped.is_empty()).then_some(BoardRule::Weak(dropped))
    }
}

/// A choice of stacks to keep, one for each of the first few stacks of the target.
#[derive(Clone)]
struct Matching<'a> {
    kept: SmallVec<[&'a Stack; 8]>,
    /// For each place in the target's control, the place that its chip has now. They ascend.
    origins: SmallVec<[Option<usize>; 8]>,
    /// For each, whether it is reset. A Reset cuts every stack that holds the chip.
    is_reset: SmallVec<[Option<bool>; 8]>,
}

impl<'a> Matching<'a> {
    fn new(target: Target<'_>) -> Self {
        let places = target.board.control().len();
        Self {
            kept: SmallVec::new(),
            origins: (0..places).map(|place| (place < target.lasting).then_some(place)).collect(),
            is_reset: smallvec![None; places],
        }
    }

    /// The rules of the first complete choice that extends this one.
    fn complete(self, from: &'a Board, to: &Board, naming: Naming<'_>) -> Option<Vec<BoardRule>> {
        let mut wanted: SmallVec<[&Stack; 8]> =
            to.stacks().iter().filter(|stack| !stack.pile.is_empty()).collect();
        // Stacks with one top chip share one decision, so they are matched in a row.
        wanted.sort_by_key(|stack| stack.pile.top());
        let mut pending: SmallVec<[Self; 2]> = smallvec![self];
        for _ in 0..EFFORT + wanted.len() {
            let matching = pending.pop()?;
            let Some(next) = wanted.get(matching.kept.len()) else {
                return matching.rules(from, to);
            };
            // A stack comes after those that begin with it, so one that needs no Reset is tried first.
            let sources = from.on(next.square);
            let copies = std::iter::repeat_n(matching, sources.len());
            pending.extend(
                copies
                    .zip(sources)
                    .filter_map(|(copy, source)| copy.with(from, source, next, naming)),
            );
        }
        None
    }

    /// The same choice with `source` kept, to become `wanted`.
    fn with(
        mut self,
        from: &Board,
        source: &'a Stack,
        wanted: &Stack,
        naming: Naming<'_>,
    ) -> Option<Self> {
        let is_cut = source.pile.height().checked_sub(wanted.pile.height())? > 0;
        if *self.is_reset[wanted.pile.top()?].get_or_insert(is_cut) != is_cut {
            return None;
        }
        for (place, origin) in wanted.pile.places().zip(source.pile.places()) {
            let fits = self.origins[place].map_or_else(
                || self.keeps_order(place, origin) && naming(from.control()[origin], place),
                |known| known == origin,
            );
            self.origins[place] = Some(fits.then_some(origin)?);
        }
        self.kept.push(source);
        Some(self)
    }

    fn keeps_order(&self, place: usize, origin: usize) -> bool {
        let (older, younger) = self.origins.split_at(place);
        older.iter().rev().flatten().next().is_none_or(|&older| older < origin)
            && younger.iter().flatten().next().is_none_or(|&younger| origin < younger)
    }

    fn rules(mut self, from: &'a Board, to: &Board) -> Option<Vec<BoardRule>> {
        let mut rows = Vec::new();
        for wanted in to.stacks().iter().filter(|stack| stack.pile.is_empty()) {
            match from.on(wanted.square).last().filter(|stack| stack.pile.is_empty()) {
                Some(stack) => self.kept.push(stack),
                None if wanted.square.element == Element::ZERO => {
                    rows.push(wanted.square.value as usize);
                }
                None => return None,
            }
        }
        self.kept.sort_unstable();
        let weak = from.dropping(|stack| self.kept.binary_search(&stack).is_ok());
        let resets = self.origins.iter().zip(&self.is_reset).filter_map(|(&origin, &is_reset)| {
            is_reset?.then_some(BoardRule::Reset(from.control()[origin?]))
        });
        let pop = (!rows.is_empty()).then_some(BoardRule::Pop(rows));
        Some(weak.into_iter().chain(resets).chain(pop).collect())
    }
}
