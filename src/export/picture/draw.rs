//! Drawing a tree that has been laid out: sequents, inference lines, cycles and back edges.

use super::lettering::{DOTS, Lettering};
use super::{Area, Block, Cut, Mark, Picture, Stroke, Style};
use crate::export::Rgb;
use crate::export::notation::{self, words};
use crate::layout::{Drawing, Item, Medium, Placed, Size};
use crate::proof::Node;

/// Between a sequent and the edge of its colour or its frame.
const MARGIN: f64 = 0.2;

impl Lettering<'_> {
    /// `name` gives that of the part that is cut off at a node.
    pub(super) fn draw(&self, drawing: &Drawing<'_>, name: &dyn Fn(Node<'_>) -> String) -> Picture {
        let Size { width, height } = drawing.size;
        let washes = drawing.items.iter().filter_map(|placed| self.wash(placed)).collect();
        let mut picture = Picture { width, height, marks: washes };
        for placed in &drawing.items {
            self.text(placed, name, &mut picture);
            self.number(placed, &mut picture);
            self.inference(placed, &mut picture);
        }
        if let Some(node) = drawing.items.iter().find_map(|placed| placed.item.node()) {
            picture.marks.extend(drawing.arcs.iter().map(|arc| Mark::Line {
                points: arc.points.clone(),
                stroke: Stroke::Back(notation::stroke(node, self.judgement(), arc.state)),
                ink: notation::ink(node, self.judgement(), arc.state),
            }));
        }
        picture.marks.extend(drawing.items.iter().filter_map(|placed| self.frame(placed)));
        picture
    }

    fn text(&self, placed: &Placed<'_>, name: &dyn Fn(Node<'_>) -> String, picture: &mut Picture) {
        let area = placed.text;
        let mut centre = |block: Block, top: f64| {
            let corner = (area.middle() - block.width / 2.0, top);
            picture.write(block, corner, Style::Formula, Rgb::BLACK);
        };
        let dots = |top: f64| {
            let points = vec![(area.middle(), top + 0.15), (area.middle(), top + DOTS - 0.1)];
            Mark::Line { points, stroke: Stroke::Dotted, ink: Rgb::BLACK }
        };
        match placed.item {
            Item::Sequent { node, width, .. } => centre(self.sequent(node, width), area.top),
            Item::Part(node, cut) => {
                centre(self.block(&[words(name(node))]), area.top);
                if cut == Cut::Stub {
                    centre(self.sequent(node, area.width), area.top + Block::LINE + DOTS);
                    picture.marks.push(dots(area.top + Block::LINE));
                }
            }
            Item::Named(_) | Item::More(_) => centre(self.block(&[words("⋯")]), area.top),
            Item::Below(below) => picture.marks.extend(below.map(|_| dots(area.top))),
        }
    }

    /// A companion's number has the colour of its cycles.
    fn number(&self, placed: &Placed<'_>, picture: &mut Picture) {
        let Some((node, tag)) = placed.item.node().zip(self.tag(placed.item)) else { return };
        let buds = self.cycles.at(node.number());
        let ink = buds.map_or(Rgb::GREY, |buds| {
            notation::ink(node, self.judgement(), self.cycles.worst(node.proof(), buds))
        });
        let top = placed.text.bottom() - Block::LINE * (1.0 + Style::Aside.size()) / 2.0;
        picture.write(tag, (placed.text.left - placed.tag, top), Style::Aside, ink);
    }

    /// Draws what stands on a sequent.
    fn inference(&self, placed: &Placed<'_>, picture: &mut Picture) {
        let Some(node) = placed.item.node() else { return };
        if let Some(bar) = placed.bar {
            let level = bar.top + bar.height / 2.0;
            let is_single = self.folding.inside(node).is_empty();
            for shift in if is_single { &[0.0][..] } else { &[-0.09, 0.09] } {
                let points = vec![(bar.left, level + shift), (bar.right(), level + shift)];
                picture.marks.push(Mark::Line { points, stroke: Stroke::Thin, ink: Rgb::BLACK });
            }
        }
        if let Some((block, style)) = self.words_on(placed.item) {
            let state = node.companion().map(|_| self.judgement().of_bud(node));
            let ink =
                state.map_or(Rgb::BLACK, |state| notation::ink(node, self.judgement(), state));
            picture.write(block, (placed.label.left, placed.label.top), style, ink);
        }
    }

    /// The colour behind a sequent on a cycle.
    fn wash(&self, placed: &Placed<'_>) -> Option<Mark> {
        let node = placed.item.node()?;
        let state = self
            .judgement()
            .through(node)
            .filter(|&it| !notation::is_settled(node, self.judgement(), it))?;
        let ink = Rgb::of_cycle(state);
        Some(Mark::Fill { area: foot(placed), colour: ink.pale(), rounded: true })
    }

    /// The frame around the marked node.
    fn frame(&self, placed: &Placed<'_>) -> Option<Mark> {
        placed.item.node().filter(|node| self.look.marked == Some(node.number()))?;
        let area = foot(placed);
        let (left, right, top, bottom) = (area.left, area.right(), area.top, area.bottom());
        let points = vec![(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        Some(Mark::Line { points, stroke: Stroke::Frame, ink: Rgb::SELECTED })
    }
}

/// An item's sequent, or the name that stands for it, with a margin.
fn foot(placed: &Placed<'_>) -> Area {
    let Area { left, top, width, height } = placed.text;
    let above =
        if matches!(placed.item, Item::Part(_, Cut::Stub)) { Block::LINE + DOTS } else { 0.0 };
    Area {
        left: left - MARGIN,
        top: top + above,
        width: width + 2.0 * MARGIN,
        height: height - above,
    }
}
