//! What a figure writes for each item of a tree, and the room that this takes.

use super::{Abridged, Block, Font, Glyph, Style, fold};
use crate::base::text;
use crate::calculus::Piece;
use crate::explain::Judgement;
use crate::export::Look;
use crate::export::notation::{self, Cycles, words};
use crate::layout::{Cut, Extent, Folding, Item, Length, Medium, Size, Spacing, Top};
use crate::proof::Node;

/// The room that one part has, and how it is lettered.
#[derive(Clone, Copy)]
pub(in crate::export) struct Page {
    pub(in crate::export) width: f64,
    pub(in crate::export) height: f64,
    pub(in crate::export) font: Font,
    /// Whether every node has its number, or only companions and nodes with notes.
    pub(in crate::export) numbers_all: bool,
}

/// The widest that a line of a sequent gets, and what it leaves of a page for all beside it.
const SEQUENT: f64 = 52.0;
const SEQUENT_MARGIN: f64 = 12.0;
/// The height of the dots between the name of a part and its conclusion.
pub(super) const DOTS: f64 = 1.0;

pub(super) const SPACING: Spacing = Spacing {
    letter: Size { width: 0.6, height: Block::LINE },
    bar: 0.36,
    gap: 1.4,
    beside: 0.35,
    lane: Size { width: 1.7, height: 0.8 },
    clearance: 0.4,
    apart: 0.2,
    is_grid: false,
};

/// Π₁ for the first part, and so on.
pub(in crate::export) fn part_name(part: usize) -> String {
    let lower = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    ['Π'].into_iter().chain((part + 1).to_string().bytes().filter_map(lower)).collect()
}

/// The words of one tree.
pub(super) struct Lettering<'a> {
    pub(super) page: Page,
    pub(super) look: &'a Look,
    pub(super) cycles: Cycles,
    pub(super) folding: Folding,
    /// Whether side formulas give way, but for those of the marked node. Otherwise lines break.
    pub(super) shortens: bool,
    /// The widest that a part's name can be.
    pub(super) name: f64,
}

impl<'a> Lettering<'a> {
    pub(super) fn new(root: Node<'_>, page: Page, look: &'a Look, judgement: Judgement) -> Self {
        let name = Block::new(&[words(part_name(root.numbers().len()))], page.font, page.width);
        Self {
            page,
            look,
            cycles: Cycles::above(root, judgement),
            folding: fold::folding(root, look),
            shortens: false,
            name: name.width,
        }
    }

    fn line_width(&self) -> f64 {
        SEQUENT.min(self.page.width - SEQUENT_MARGIN)
    }

    pub(super) fn block(&self, pieces: &[Piece]) -> Block {
        Block::new(pieces, self.page.font, self.line_width())
    }

    /// The sequent of `node`. If it is shortened, that is to about `width`.
    pub(super) fn sequent(&self, node: Node<'_>, width: f64) -> Block {
        if !self.shortens || self.look.marked == Some(node.number()) {
            return self.block(&notation::sequent(node, self.look));
        }
        let letters = (width.min(self.line_width()) / SPACING.letter.width) as usize;
        let formulas = Abridged::new(node, self.look, &self.folding).shortened(letters);
        let control = [words(" ; "), Piece::Chips(node.board().control().to_vec())];
        let control = notation::stacks(node).map_or(&[][..], |_| &control);
        let glyphs = formulas.into_iter().map(|(glyph, _)| glyph).chain(Glyph::all(control));
        Block::of(glyphs, self.page.font, self.page.width)
    }

    pub(super) fn is_numbered(&self, node: Node<'_>) -> bool {
        self.page.numbers_all || self.cycles.at(node.number()).is_some() || node.note().is_some()
    }

    /// The number that hangs on the left of an item.
    pub(super) fn tag(&self, item: Item<'_>) -> Option<Block> {
        let node = item.node().filter(|_| !matches!(item, Item::Part(..)))?;
        self.is_numbered(node).then(|| self.block(&[words(node.number().to_string())]))
    }

    /// The label of the inference at `node`, if one is drawn.
    pub(super) fn label(&self, node: Node<'_>) -> Option<Vec<Piece>> {
        (!self.folding.is_leaf(node)).then(|| fold::label(node, &self.folding.inside(node)))
    }

    /// The words above a node whose inference is not drawn.
    pub(super) fn cap(&self, node: Node<'_>) -> Option<Vec<Piece>> {
        match node.numbers().len() - 1 {
            0 => notation::leaf(node, self.judgement()).or_else(|| notation::rule(node)),
            more => Some(vec![words(format!("⋯ {}", text::count(more, "more node")))]),
        }
    }

    /// The label of an item's bar, or the words on top of it.
    pub(super) fn words_on(&self, item: Item<'_>) -> Option<(Block, Style)> {
        let (pieces, style) = match item {
            Item::Sequent { node, top: Top::Bar(_), .. } => (self.label(node)?, Style::Rule),
            Item::Sequent { node, top: Top::Leaf(Length::Brief), .. } => {
                (vec![words(self.judgement().of_bud(node).mark())], Style::Aside)
            }
            Item::Sequent { node, .. } => (self.cap(node)?, Style::Aside),
            _ => return None,
        };
        Some((self.block(&pieces), style))
    }
}

impl<'a> Medium<'a> for Lettering<'_> {
    fn spacing(&self) -> Spacing {
        SPACING
    }

    fn folding(&self) -> &Folding {
        &self.folding
    }

    fn judgement(&self) -> &Judgement {
        &self.cycles.judgement
    }

    fn measure(&self, item: Item<'a>) -> Extent {
        let line = |width: f64| Size { width, height: Block::LINE };
        let text = match item {
            Item::Sequent { node, width, .. } => self.sequent(node, width).size(1.0),
            Item::Part(node, Cut::Stub | Cut::Whole) => {
                let Size { width, height } = self.sequent(node, self.line_width()).size(1.0);
                Size { width: width.max(self.name), height: height + DOTS + Block::LINE }
            }
            Item::Part(_, Cut::Name) => line(self.name),
            Item::Part(_, Cut::Range(_)) => line(2.0 * self.name + 2.0),
            Item::Named(_) | Item::More(_) => line(1.2),
            Item::Below(Some(_)) => Size { width: 1.0, height: DOTS },
            Item::Below(None) => Size::default(),
        };
        let tag = self.tag(item).map(|tag| tag.width * Style::Aside.size() + SPACING.beside);
        let label = self.words_on(item).map(|(block, style)| block.size(style.size()));
        Extent { text, tag: tag.unwrap_or(0.0), label: label.unwrap_or_default() }
    }

    fn short_width(&self, node: Node<'a>, room: f64) -> f64 {
        if !self.shortens {
            return self.line_width();
        }
        let least = Abridged::new(node, self.look, &self.folding).least_length();
        (least as f64 * SPACING.letter.width + 0.1).min(0.6 * room)
    }
}
