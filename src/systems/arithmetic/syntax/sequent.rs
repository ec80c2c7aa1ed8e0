//! Sequents: two finite sets of formulas.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Formula, Substitution};
use crate::base::Refusal;
use crate::syntax::Name;
use crate::syntax::printer::unused_name;
use crate::systems::kit::Measure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A sequent Γ ⇒ Δ of cyclic arithmetic. Each side is a set, listed in one fixed order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequent {
    /// Γ and then Δ. An index into this is an item.
    formulas: Arc<[Formula]>,
    turnstile: usize,
}

impl Sequent {
    pub(crate) fn new(
        formulas: impl IntoIterator<Item = (Side, Formula)>,
    ) -> Result<Self, Refusal> {
        let (mut left, mut right, mut measure) = (Vec::new(), Vec::new(), Measure::default());
        for (side, formula) in formulas {
            measure = Measure::of([measure, formula.measure()]);
            measure.check()?;
            if side == Side::Left { left.push(formula) } else { right.push(formula) }
        }
        for side in [&mut left, &mut right] {
            side.sort();
            side.dedup();
        }
        Ok(Self { turnstile: left.len(), formulas: left.into_iter().chain(right).collect() })
    }

    pub(crate) fn formulas(&self) -> &[Formula] {
        &self.formulas
    }

    /// The items on one side.
    pub(crate) fn items(&self, side: Side) -> Range<usize> {
        if side == Side::Left { 0..self.turnstile } else { self.turnstile..self.formulas.len() }
    }

    pub(crate) fn on(&self, side: Side) -> &[Formula] {
        &self.formulas[self.items(side)]
    }

    pub(crate) fn side_of(&self, item: usize) -> Side {
        if item < self.turnstile { Side::Left } else { Side::Right }
    }

    /// Each formula with its side.
    pub(crate) fn sided(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Side, &Formula)> + ExactSizeIterator + Clone {
        self.formulas.iter().enumerate().map(|(item, formula)| (self.side_of(item), formula))
    }

    /// The item that is `formula` on that side.
    pub(crate) fn find(&self, side: Side, formula: &Formula) -> Option<usize> {
        self.on(side).binary_search(formula).ok().map(|index| self.items(side).start + index)
    }

    pub(crate) fn has(&self, side: Side, formula: &Formula) -> bool {
        self.find(side, formula).is_some()
    }

    /// The sequent without the items `dropped`, which are sorted, and with the formulas `added`.
    pub(crate) fn changed(
        &self,
        dropped: &[usize],
        added: impl IntoIterator<Item = (Side, Formula)>,
    ) -> Result<Self, Refusal> {
        let kept =
            self.sided().enumerate().filter(|(item, _)| dropped.binary_search(item).is_err());
        Self::new(kept.map(|(_, (side, formula))| (side, formula.clone())).chain(added))
    }

    pub(crate) fn map(&self, image: impl Fn(&Formula) -> Formula) -> Result<Self, Refusal> {
        Self::new(self.sided().map(|(side, formula)| (side, image(formula))))
    }

    pub(crate) fn substitute(&self, substitution: &Substitution) -> Result<Self, Refusal> {
        self.map(|formula| formula.substitute(substitution))
    }

    /// Every occurrence of a free variable.
    pub(crate) fn variables(&self) -> impl Iterator<Item = &Name> {
        self.formulas.iter().flat_map(Formula::variables)
    }

    /// A variable like `hint` that is not free here.
    pub(crate) fn fresh(&self, hint: &Name) -> Name {
        let taken: FxHashSet<&Name> = self.variables().collect();
        unused_name(hint, 1, |name| taken.contains(name))
    }

    pub(crate) fn size(&self) -> usize {
        Measure::of(self.formulas.iter().map(Formula::measure)).size
    }
}
