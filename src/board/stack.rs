//! Squares, and the stacks that stand on them.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::trace::Element;

/// A position (x, a) on a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Square {
    /// The trace value: the row, counted from 0.
    pub value: u32,
    /// The element of the algebra: the column.
    pub element: Element,
}

impl Square {
    /// The square (x, 0).
    pub fn zero(value: u32) -> Self {
        Self { value, element: Element::ZERO }
    }
}

/// The chips of a stack from the bottom up, each given by its place in the control.
///
/// Places do not depend on names, so boards that differ only in names have equal piles. The order
/// is the paper's <_Θ: the pile with the oldest chip that the other lacks is the lesser. So a pile
/// is less than its own beginnings, and the empty pile is the greatest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pile(pub(super) SmallVec<[u16; 8]>);

impl Pile {
    /// The places of its chips in the control, ascending.
    pub fn places(
        &self,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + '_ {
        self.0.iter().map(|&place| usize::from(place))
    }

    /// The place of its top chip.
    pub fn top(&self) -> Option<usize> {
        self.places().next_back()
    }

    /// How many chips it has.
    pub fn height(&self) -> usize {
        self.0.len()
    }

    /// Whether it is the empty stack.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The place of the chip directly above the one at `place`, if it holds both.
    pub fn above(&self, place: usize) -> Option<usize> {
        self.places().skip_while(|&other| other != place).nth(1)
    }

    /// The pile with the chip at `place` added.
    #[must_use]
    pub fn with(&self, place: usize) -> Self {
        self.places().chain([place]).collect()
    }
}

impl FromIterator<usize> for Pile {
    fn from_iter<I: IntoIterator<Item = usize>>(places: I) -> Self {
        let narrow = |place: usize| u16::try_from(place).unwrap_or(u16::MAX);
        let mut places: SmallVec<[u16; 8]> = places.into_iter().map(narrow).collect();
        places.sort_unstable();
        places.dedup();
        Self(places)
    }
}

impl Ord for Pile {
    fn cmp(&self, other: &Self) -> Ordering {
        let first_difference = self.0.iter().zip(&other.0).find(|(a, b)| a != b);
        first_difference.map_or_else(|| other.height().cmp(&self.height()), |(a, b)| a.cmp(b))
    }
}

impl PartialOrd for Pile {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A stack on its square.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stack {
    /// Where it stands.
    pub square: Square,
    /// What it is made of.
    pub pile: Pile,
}

impl Stack {
    /// The stack `pile` on (x, 0).
    pub fn on_zero(value: usize, pile: Pile) -> Self {
        Self { square: Square::zero(u32::try_from(value).unwrap_or(u32::MAX)), pile }
    }
}
