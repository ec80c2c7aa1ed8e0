//! The colour of each chip, which is the same in the editor and in every figure.

use std::fmt;

use crate::board::Chip;
use crate::explain::CycleState;

/// A colour by its red, green and blue. It displays as six hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub u8, pub u8, pub u8);

/// Light enough for black letters, and among the 256 colours of xterm. The first eight differ most.
pub(super) const TILES: [Rgb; 11] = [
    Rgb(0xff, 0xd7, 0x00),
    Rgb(0x5f, 0xaf, 0xff),
    Rgb(0x5f, 0xd7, 0x5f),
    Rgb(0xff, 0x5f, 0x5f),
    Rgb(0xaf, 0x87, 0xff),
    Rgb(0xff, 0x87, 0x00),
    Rgb(0x5f, 0xff, 0xff),
    Rgb(0xff, 0xaf, 0xd7),
    Rgb(0xaf, 0xaf, 0x5f),
    Rgb(0x00, 0xaf, 0x87),
    Rgb(0xd7, 0xd7, 0xff),
];

/// The colour of a chip's tile, on which its name is written in black. It depends only on the name.
pub fn chip_colour(chip: Chip) -> Rgb {
    TILES[chip.0 as usize % TILES.len()]
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02X}{:02X}{:02X}", self.0, self.1, self.2)
    }
}

impl Rgb {
    pub(super) const BLACK: Self = Self(0, 0, 0);
    pub(super) const GREY: Self = Self(0x6b, 0x6b, 0x6b);

    pub(super) const WHITE: Self = Self(0xff, 0xff, 0xff);
    /// The node that a figure is about.
    pub(super) const SELECTED: Self = Self(0x00, 0x5f, 0xaf);
    /// A trace, and where it progresses.
    pub(super) const TRACE: Self = Self(0x00, 0x4c, 0xb2);
    pub(super) const PROGRESS: Self = Self(0xb0, 0x00, 0x6e);

    /// The colour of a cycle, on white.
    pub(super) fn of_cycle(state: CycleState) -> Self {
        match state {
            CycleState::Invariant => Self(0x00, 0x7a, 0x4d),
            CycleState::Pending => Self(0xa8, 0x62, 0x00),
            CycleState::Undecided => Self::GREY,
            CycleState::Bad => Self(0xc6, 0x28, 0x28),
        }
    }

    /// The shade of a square, by the sum of its row and column. The greys are the editor's.
    pub(super) fn square(sum: usize, is_changed: bool) -> Self {
        match (sum.is_multiple_of(2), is_changed) {
            (true, false) => Self(0x3d, 0x44, 0x4e),
            (false, false) => Self(0x5d, 0x66, 0x70),
            (true, true) => Self(0x1c, 0x47, 0x7a),
            (false, true) => Self(0x33, 0x66, 0xa0),
        }
    }

    /// A wash of it, to go behind text.
    pub(super) fn pale(self) -> Self {
        self.map(|part| 255 - (255 - part) / 9)
    }

    /// A shade of it that is legible on white.
    pub(super) fn dark(self) -> Self {
        self.map(|part| part / 2)
    }

    fn map(self, change: impl Fn(u8) -> u8) -> Self {
        Self(change(self.0), change(self.1), change(self.2))
    }
}
