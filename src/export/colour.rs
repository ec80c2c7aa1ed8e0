//! The colour of each chip, which is the same in the editor and in every figure.

use std::fmt;

use crate::board::Chip;

/// A colour by its red, green and blue. It displays as six hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub u8, pub u8, pub u8);

/// Light enough for black letters. The first are Okabe and Ito's, which suit colour-blind readers.
pub(super) const TILES: [Rgb; 11] = [
    Rgb(0xe6, 0x9f, 0x00),
    Rgb(0x56, 0xb4, 0xe9),
    Rgb(0x3f, 0xc4, 0x9a),
    Rgb(0xf0, 0xe4, 0x42),
    Rgb(0xdd, 0x8f, 0xba),
    Rgb(0xf4, 0x84, 0x5f),
    Rgb(0xab, 0x9d, 0xf2),
    Rgb(0xa9, 0xd1, 0x5b),
    Rgb(0x7f, 0xdc, 0xe0),
    Rgb(0xd2, 0xb4, 0x8c),
    Rgb(0xff, 0xb8, 0xc6),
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
