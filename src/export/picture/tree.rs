//! A figure's tree: all of it in parts that fit a page, or what fits around one node.

use rustc_hash::FxHashMap;

use super::lettering::{Lettering, Page, part_name};
use super::{Block, Cut, Picture, Style};
use crate::calculus::Piece;
use crate::explain::{CycleState, Judgement};
use crate::export::notation::words;
use crate::export::{Look, Rgb};
use crate::layout::{self, Focus, Item, Medium, Parts, Size};
use crate::proof::Node;

/// What follows a part's name on its left.
const EQUALS: f64 = 2.0;

/// A node, and how it appears above its parent.
#[derive(Clone, Copy)]
pub(in crate::export) struct Entry<'a> {
    pub(in crate::export) node: Node<'a>,
    pub(in crate::export) cut: Cut,
}

/// A subtree that is ready to be drawn part by part. Nodes are given by their numbers.
pub(in crate::export) struct Tree<'a> {
    pub(in crate::export) page: Page,
    pub(in crate::export) look: &'a Look,
    /// The root of each part. The premises of a rule that are cut off are in a row.
    pub(in crate::export) parts: Vec<usize>,
    root: Node<'a>,
    lettering: Lettering<'a>,
    layout: Parts<'a>,
    /// The place in `parts` of each node that is there.
    places: FxHashMap<usize, usize>,
    cuts: FxHashMap<usize, Cut>,
}

impl<'a> Tree<'a> {
    pub(in crate::export) fn new(
        root: Node<'a>,
        page: Page,
        look: &'a Look,
        judgement: Judgement,
    ) -> Self {
        let lettering = Lettering::new(root, page, look, judgement);
        let room = Size { width: page.width - lettering.name - EQUALS, height: page.height };
        let layout = layout::split(root, room, &lettering);
        let parts: Vec<usize> = layout.roots().map(Node::number).collect();
        let places = parts.iter().copied().zip(0..).collect();
        let cuts = layout.cuts().map(|(node, cut)| (node.number(), cut)).collect();
        Self { page, look, parts, root, lettering, layout, places, cuts }
    }

    /// Each part, from the one with the root on.
    pub(in crate::export) fn pictures(&self) -> impl Iterator<Item = Picture> {
        self.layout.drawings().enumerate().map(|(part, drawing)| {
            let tree = self.lettering.draw(&drawing, &|node| self.name_at(node.number()));
            let (width, height) = (self.indent() + tree.width, tree.height);
            let mut picture = Picture { width, height, marks: Vec::new() };
            if self.parts.len() > 1 {
                let name = self.lettering.block(&[words(format!("{} =", part_name(part)))]);
                picture.write(
                    name,
                    (0.0, (height - Block::LINE) / 2.0),
                    Style::Formula,
                    Rgb::BLACK,
                );
            }
            picture.place(tree, (self.indent(), 0.0));
            picture
        })
    }

    /// The width of the widest part.
    pub(in crate::export) fn width(&self) -> f64 {
        self.indent() + self.layout.width()
    }

    /// The room for a part's name, which it has if there are several.
    fn indent(&self) -> f64 {
        if self.parts.len() > 1 { self.lettering.name + EQUALS } else { 0.0 }
    }

    pub(in crate::export) fn judgement(&self) -> &Judgement {
        self.lettering.judgement()
    }

    fn node(&self, number: usize) -> Node<'a> {
        self.root.proof().node(number).unwrap_or(self.root)
    }

    pub(in crate::export) fn entry(&self, number: usize) -> Entry<'a> {
        Entry { node: self.node(number), cut: *self.cuts.get(&number).unwrap_or(&Cut::Whole) }
    }

    /// Whether the inference at a node stands for several rules.
    pub(in crate::export) fn is_folded(&self, number: usize) -> bool {
        !self.lettering.folding.inside(self.node(number)).is_empty()
    }

    pub(in crate::export) fn is_numbered(&self, number: usize) -> bool {
        self.lettering.is_numbered(self.node(number))
    }

    /// The label of the inference at a node, if one is drawn.
    pub(in crate::export) fn label(&self, number: usize) -> Option<Vec<Piece>> {
        self.lettering.label(self.node(number))
    }

    /// The words above a node that has no inference.
    pub(in crate::export) fn cap(&self, number: usize) -> Option<Vec<Piece>> {
        self.lettering.cap(self.node(number))
    }

    /// The name of the part, or of the range of parts, that is cut off at a node.
    pub(in crate::export) fn name_at(&self, number: usize) -> String {
        let part = self.places.get(&number).copied().unwrap_or(0);
        match self.entry(number).cut {
            Cut::Range(siblings) => {
                format!("{} ⋯ {}", part_name(part), part_name(part + siblings - 1))
            }
            _ => part_name(part),
        }
    }

    /// The premises that take room above a node: of a range, only the first.
    pub(in crate::export) fn premises(&self, number: usize) -> Vec<usize> {
        let premises = self.lettering.folding.premises(self.node(number));
        let mut premises: Vec<usize> = premises.map(Node::number).collect();
        if premises.first().is_some_and(|&first| matches!(self.entry(first).cut, Cut::Range(_))) {
            premises.truncate(1);
        }
        premises
    }

    /// The edges into a companion. Each starts at one of `drawn`, which is in pre-order: at a bud,
    /// or at the node that stands for it.
    pub(in crate::export) fn back_edges(
        &self,
        companion: usize,
        drawn: &[usize],
    ) -> Vec<(usize, CycleState)> {
        let Lettering { cycles, folding, .. } = &self.lettering;
        let buds = cycles.at(companion).filter(|_| !folding.is_folded(self.node(companion)));
        let start = |bud: &usize| drawn.partition_point(|number| number <= bud) - 1;
        let groups = buds.unwrap_or_default().chunk_by(|a, b| start(a) == start(b));
        groups.map(|buds| (start(&buds[0]), cycles.worst(self.root.proof(), buds))).collect()
    }
}

/// What fits a page around one node, and the nodes whose sequents it shows, in pre-order.
pub(in crate::export) fn window<'a>(
    focus: Focus<'a>,
    page: Page,
    look: &Look,
    judgement: Judgement,
) -> (Picture, Vec<Node<'a>>) {
    let lettering =
        Lettering { shortens: true, ..Lettering::new(focus.root, page, look, judgement) };
    let drawing =
        layout::around(focus, Size { width: page.width, height: page.height }, &lettering);
    let written = drawing.items.iter().filter(|placed| matches!(placed.item, Item::Sequent { .. }));
    let nodes = written.filter_map(|placed| placed.item.node()).collect();
    (lettering.draw(&drawing, &|_| String::new()), nodes)
}
