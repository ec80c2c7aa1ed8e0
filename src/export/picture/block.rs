//! Text measured and broken into lines.

use unicode_width::UnicodeWidthChar;

use crate::base::text::printable;
use crate::board::Chip;
use crate::calculus::Piece;
use crate::layout::Size;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::export) enum Sign {
    Char(char),
    Chip(Chip),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::export) struct Glyph {
    pub(in crate::export) sign: Sign,
    /// Whether it is a superscript.
    pub(in crate::export) raised: bool,
    pub(in crate::export) trace: Underline,
}

/// Whether a glyph is part of a trace, and whether that has just progressed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::export) enum Underline {
    None,
    Trace,
    Progress,
}

impl Glyph {
    /// The size of a superscript.
    pub(in crate::export) const RAISED: f64 = 0.72;

    pub(super) fn plain(c: char) -> Self {
        Self { sign: Sign::Char(c), raised: false, trace: Underline::None }
    }

    pub(in crate::export) fn is_set_like(&self, other: &Self) -> bool {
        (self.raised, self.trace) == (other.raised, other.trace)
    }

    /// The glyphs of `pieces`, with control characters spelt out.
    pub(in crate::export) fn all(pieces: &[Piece]) -> impl Iterator<Item = Self> {
        pieces.iter().flat_map(|piece| -> Vec<Self> {
            let raised = matches!(piece, Piece::Raised(_));
            let trace = match piece {
                Piece::Traced { progress: true, .. } => Underline::Progress,
                Piece::Traced { .. } => Underline::Trace,
                _ => Underline::None,
            };
            match piece {
                Piece::Text(text) | Piece::Traced { text, .. } => {
                    let end = text.char_indices().nth(Block::GLYPHS).map_or(text.len(), |it| it.0);
                    printable(&text[..end])
                        .chars()
                        .map(|c| Self { trace, ..Self::plain(c) })
                        .collect()
                }
                Piece::Chips(chips) | Piece::Raised(chips) => {
                    let empty = chips.is_empty().then_some(Sign::Char('ε'));
                    let signs = chips.iter().copied().map(Sign::Chip).chain(empty);
                    signs.map(|sign| Self { sign, raised, trace }).collect()
                }
            }
        })
    }
}

/// The widths of a font, in ems.
#[derive(Clone, Copy)]
pub(in crate::export) struct Font {
    pub(in crate::export) letter: fn(char) -> f64,
    /// A chip's tile, without the digits of its name.
    pub(in crate::export) tile: f64,
    pub(in crate::export) digit: f64,
}

impl Font {
    /// Every monospace font has about these widths, so the layout holds in any viewer.
    pub(in crate::export) const MONO: Self =
        Self { letter: |c| 0.602 * c.width().unwrap_or(1) as f64, tile: 1.0, digit: 0.602 };

    pub(in crate::export) fn width(self, glyph: Glyph) -> f64 {
        let digits = |chip: Chip| (chip.0 / Chip::LETTERS).checked_ilog10().map_or(0, |it| it + 1);
        let width = match glyph.sign {
            Sign::Char(c) => (self.letter)(c),
            Sign::Chip(chip) => self.tile + self.digit * f64::from(digits(chip)),
        };
        if glyph.raised { width * Glyph::RAISED } else { width }
    }

    pub(in crate::export) fn measure(self, glyphs: &[Glyph]) -> f64 {
        glyphs.iter().map(|&glyph| self.width(glyph)).sum()
    }
}

/// At least one line of text.
pub(in crate::export) struct Block {
    pub(in crate::export) lines: Vec<Vec<Glyph>>,
    pub(in crate::export) width: f64,
    pub(super) font: Font,
}

impl Block {
    /// The height of a line.
    pub(in crate::export) const LINE: f64 = 1.4;

    /// A figure cuts a formula short after this many lines, and any text after this many glyphs.
    const LINES: usize = 16;
    pub(in crate::export) const GLYPHS: usize = 4_000;

    /// Breaks `pieces` into lines of at most `width`, if it can after a comma or at a space.
    pub(in crate::export) fn new(pieces: &[Piece], font: Font, width: f64) -> Self {
        Self::of(Glyph::all(pieces), font, width)
    }

    /// The same for glyphs.
    pub(in crate::export) fn of(
        glyphs: impl Iterator<Item = Glyph>,
        font: Font,
        width: f64,
    ) -> Self {
        Self::broken(glyphs, font, width, true)
    }

    /// Breaks sentences into full lines.
    pub(in crate::export) fn prose(text: &str, font: Font, width: f64) -> Self {
        Self::broken(Glyph::all(&[Piece::Text(text.to_owned())]), font, width, false)
    }

    fn broken(
        glyphs: impl Iterator<Item = Glyph>,
        font: Font,
        width: f64,
        is_formula: bool,
    ) -> Self {
        let (mut lines, mut line, mut filled) = (Vec::new(), Vec::new(), 0.0);
        for (count, glyph) in glyphs.enumerate() {
            let is_full = filled + font.width(glyph) > width && !line.is_empty();
            if count + 1 == Self::GLYPHS || is_full && is_formula && lines.len() + 1 == Self::LINES
            {
                line.push(Glyph::plain('…'));
                break;
            } else if is_full {
                let rest = line.split_off(break_in(&line, is_formula));
                line.pop_if(|last| *last == Glyph::plain(' '));
                filled = font.measure(&rest);
                lines.push(std::mem::replace(&mut line, rest));
            }
            filled += font.width(glyph);
            line.push(glyph);
        }
        lines.push(line);
        Self { width: lines.iter().map(|line| font.measure(line)).fold(0.0, f64::max), lines, font }
    }

    pub(in crate::export) fn height(&self) -> f64 {
        self.lines.len() as f64 * Self::LINE
    }

    /// Its size in letters of this many ems.
    pub(in crate::export) fn size(&self, scale: f64) -> Size {
        Size { width: self.width * scale, height: self.height() * scale }
    }
}

/// Where the next line begins: after a space, which in a formula is as far out as can be.
fn break_in(line: &[Glyph], is_formula: bool) -> usize {
    let mut brackets = 0;
    let rank = |(at, pair): (usize, &[Glyph])| {
        let before = if let Sign::Char(c) = pair[0].sign { c } else { ' ' };
        brackets += i32::from("({[".contains(before)) - i32::from(")}]".contains(before));
        let pause = [",", "⇒⊢|", ";"].iter().position(|marks| marks.contains(before));
        let is_place = pair[1] == Glyph::plain(' ') && at >= line.len() / 3;
        is_place.then_some((is_formula.then_some((pause, -brackets)), at + 2))
    };
    line.windows(2).enumerate().filter_map(rank).max().map_or(line.len(), |(_, next)| next)
}
