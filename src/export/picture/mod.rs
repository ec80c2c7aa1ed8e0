//! Pictures as marks at fixed places, so that SVG and LaTeX share one layout.
//!
//! Lengths are in ems of the sequents' font. The origin is the top left corner. [`crate::layout`]
//! places the items of a tree. Start with `lettering`, which says what they read, and `draw`.

mod block;
mod chessboard;
mod draw;
mod fold;
mod lettering;
mod short;
mod tree;

pub(super) use block::{Block, Font, Glyph, Sign, Underline};
pub(super) use chessboard::{chessboard, explained_chessboard};
pub(super) use fold::{folding, label};
pub(super) use lettering::{Page, part_name};
pub(super) use short::{Abridged, Tone};
pub(super) use tree::{Tree, window};

pub(super) use crate::layout::{Area, Cut};

use super::Rgb;
use crate::explain::CycleState;

/// What a line of text is, which decides its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Formula,
    Prose,
    Title,
    Rule,
    Aside,
}

impl Style {
    /// Its size, in ems of a formula.
    pub(super) fn size(self) -> f64 {
        match self {
            Self::Formula | Self::Prose | Self::Title => 1.0,
            Self::Rule => 0.8,
            Self::Aside => 0.7,
        }
    }
}

/// How a line is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stroke {
    /// An inference.
    Thin,
    /// Around the node that a figure is about.
    Frame,
    /// A part of the proof that is drawn elsewhere.
    Dotted,
    /// From a bud to its companion, with round corners and an arrowhead.
    Back(CycleState),
}

pub(super) enum Mark {
    /// A line of text that fills `area`.
    Text {
        area: Area,
        style: Style,
        ink: Rgb,
        glyphs: Vec<Glyph>,
    },
    Line {
        points: Vec<(f64, f64)>,
        stroke: Stroke,
        ink: Rgb,
    },
    Fill {
        area: Area,
        colour: Rgb,
        rounded: bool,
    },
}

/// Marks in the order in which they are painted.
#[derive(Default)]
pub(super) struct Picture {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) marks: Vec<Mark>,
}

impl Picture {
    pub(super) fn of(block: Block, style: Style, ink: Rgb) -> Self {
        let mut picture = Self::default();
        picture.append(block, style, ink);
        picture
    }

    /// Writes `block` from this corner, and gives the area that it takes.
    fn write(&mut self, block: Block, (left, top): (f64, f64), style: Style, ink: Rgb) -> Area {
        let (size, font) = (style.size(), block.font);
        let area = Area { left, top, width: block.width * size, height: block.height() * size };
        let height = Block::LINE * size;
        for (row, glyphs) in block.lines.into_iter().enumerate() {
            let width = font.measure(&glyphs) * size;
            let area = Area { left, top: top + row as f64 * height, width, height };
            self.marks.push(Mark::Text { area, style, ink, glyphs });
        }
        area
    }

    /// Adds the marks of `other`, with its origin at this corner.
    fn place(&mut self, other: Self, (left, top): (f64, f64)) {
        self.marks.extend(other.marks.into_iter().map(|mut mark| {
            match &mut mark {
                Mark::Text { area, .. } | Mark::Fill { area, .. } => {
                    (area.left, area.top) = (area.left + left, area.top + top);
                }
                Mark::Line { points, .. } => {
                    points.iter_mut().for_each(|at| *at = (at.0 + left, at.1 + top))
                }
            }
            mark
        }));
    }

    /// Adds `block` under all that is there.
    fn append(&mut self, block: Block, style: Style, ink: Rgb) {
        let area = self.write(block, (0.0, self.height), style, ink);
        (self.width, self.height) = (self.width.max(area.width), self.height + area.height);
    }
}
