//! Drawing the parts of a measured tree: sequents, inference lines, cycles and back edges.

use super::split::{BESIDE, Cut, DOTS, GAP, RULE, Tree, part_name};
use super::{Area, Block, Mark, Picture, Stroke, Style};
use crate::export::Rgb;
use crate::export::notation::{self, words};
use crate::proof::Node;

/// A node that has been drawn. Those of one part are kept in pre-order.
struct Placed {
    number: usize,
    /// The index of its parent among them.
    parent: Option<usize>,
    /// Its sequent, or the name that stands for it.
    foot: Area,
    /// The box of all that is drawn above it.
    whole: Area,
    /// Whether its subtree is drawn here.
    is_whole: bool,
}

/// A node to draw, and the bottom left corner of its box.
struct Task {
    number: usize,
    parent: Option<usize>,
    cut: Cut,
    left: f64,
    bottom: f64,
}

impl Tree<'_> {
    /// Each part, from the one with the root on, with its name if there are several.
    pub(in crate::export) fn pictures(&self) -> impl Iterator<Item = (Option<String>, Picture)> {
        let name = |part: usize| (self.parts.len() > 1).then(|| part_name(part));
        self.parts.iter().enumerate().map(move |(part, &root)| (name(part), self.draw(root)))
    }

    fn draw(&self, root: usize) -> Picture {
        let size = self.slot(root, Cut::Whole);
        let mut picture = Picture { width: size.width, height: size.height, marks: Vec::new() };
        let mut tasks = vec![Task {
            number: root,
            parent: None,
            cut: Cut::Whole,
            left: 0.0,
            bottom: size.height,
        }];
        let mut placed = Vec::new();
        while let Some(task) = tasks.pop() {
            let Task { number, parent, cut, left, bottom } = task;
            let slot = self.slot(number, cut);
            let whole =
                Area { left, top: bottom - slot.height, width: slot.width, height: slot.height };
            let foot = match cut {
                Cut::Whole => {
                    tasks.extend(self.premise_tasks(&task, placed.len()).into_iter().rev());
                    self.inference(&task, &mut picture)
                }
                _ => self.stub(number, whole, &mut picture),
            };
            placed.push(Placed { number, parent, foot, whole, is_whole: cut == Cut::Whole });
        }
        let (washes, edges) = self.cycles(&placed);
        picture.marks = washes.into_iter().chain(picture.marks).chain(edges).collect();
        picture
    }

    fn premise_tasks(&self, task: &Task, index: usize) -> Vec<Task> {
        let mut next = task.left + self.arrange(task.number).premises_left;
        let bottom = task.bottom - self.entry(task.number).text.height - RULE;
        let premise = |number: usize| {
            let (cut, left) = (self.entry(number).cut, next);
            next += self.slot(number, cut).width + GAP;
            Task { number, parent: Some(index), cut, left, bottom }
        };
        self.premises(task.number).into_iter().map(premise).collect()
    }

    /// Draws a node's sequent and what stands on it, and gives the sequent's area.
    fn inference(&self, &Task { number, left, bottom, .. }: &Task, picture: &mut Picture) -> Area {
        let (entry, arrangement) = (self.entry(number), self.arrange(number));
        let (node, text, aside) = (entry.node, entry.text, Style::Aside.size());
        let corner = (left + arrangement.slot.foot.0, bottom - text.height);
        let foot =
            picture.write(self.block(&notation::sequent(node)), corner, Style::Formula, Rgb::BLACK);
        if let Some(tag) = self.tag(number) {
            let ink = self.cycles.at(number).map_or(Rgb::GREY, |(ink, _)| ink);
            let top = foot.top + (foot.height - Block::LINE * aside) / 2.0;
            picture.write(tag, (foot.left - text.tag, top), Style::Aside, ink);
        }
        if let Some(label) = notation::rule(node) {
            let (start, end) = (left + arrangement.rule.0, left + arrangement.rule.1);
            let level = foot.top - RULE / 2.0;
            let points = vec![(start, level), (end, level)];
            picture.marks.push(Mark::Line { points, stroke: Stroke::Thin, ink: Rgb::BLACK });
            let corner = (end + BESIDE, level - Block::LINE * Style::Rule.size() / 2.0);
            picture.write(self.block(&label), corner, Style::Rule, Rgb::BLACK);
        }
        if let Some(cap) = notation::leaf(node).map(|cap| self.block(&cap)) {
            let corner = (foot.middle() - cap.width * aside / 2.0, foot.top - cap.height() * aside);
            picture.write(cap, corner, Style::Aside, self.ink_of_leaf(node));
        }
        foot
    }

    fn ink_of_leaf(&self, leaf: Node<'_>) -> Rgb {
        match leaf.companion().and_then(|companion| self.cycles.at(companion.number())) {
            Some((ink, _)) if !leaf.is_faulty() => ink,
            _ => Rgb::FAULT,
        }
    }

    /// Draws what stands in `area` for a part that is cut off, and gives the area of its foot.
    fn stub(&self, number: usize, area: Area, picture: &mut Picture) -> Area {
        let entry = self.entry(number);
        let mut name = part_name(entry.part);
        if entry.cut == Cut::Range {
            let siblings = entry.node.parent().map_or(1, |parent| parent.children().len());
            name = format!("{name} ⋯ {}", part_name(entry.part + siblings - 1));
        }
        let mut centre = |block: Block, top: f64| {
            let corner = (area.middle() - block.width / 2.0, top);
            picture.write(block, corner, Style::Formula, Rgb::BLACK)
        };
        let (name, dots) = (centre(self.block(&[words(name)]), area.top), area.top + Block::LINE);
        if entry.cut != Cut::Stub {
            return name;
        }
        let foot = centre(self.block(&notation::sequent(entry.node)), dots + DOTS);
        let points = vec![(area.middle(), dots), (area.middle(), dots + DOTS)];
        picture.marks.push(Mark::Line { points, stroke: Stroke::Dotted, ink: Rgb::BLACK });
        foot
    }

    /// A wash behind each sequent on a cycle, and the back edges. An edge from a bud in another
    /// part starts at that part's name.
    fn cycles(&self, placed: &[Placed]) -> (Vec<Mark>, Vec<Mark>) {
        let mut inks: Vec<Option<Rgb>> = vec![None; placed.len()];
        let mut edges = Vec::new();
        let mut tint = |leaf: usize, companion: usize, ink: Rgb| {
            let path = std::iter::successors(Some(leaf), |&at| placed[at].parent);
            for at in path.take_while(|&at| placed[at].number >= companion) {
                inks[at] = Some(ink);
            }
        };
        for (at, leaf) in placed.iter().enumerate() {
            let companion = self.entry(leaf.number).node.companion().map(Node::number);
            let lower = companion.filter(|&companion| companion < placed[0].number);
            if let Some((ink, _)) = lower.and_then(|companion| self.cycles.at(companion)) {
                tint(at, 0, ink);
            }
        }
        for companion in placed.iter().filter(|it| it.is_whole) {
            let Some((ink, buds)) = self.cycles.at(companion.number) else { continue };
            let leaf_of = |bud: &usize| placed.partition_point(|it| it.number <= *bud) - 1;
            for buds in buds.chunk_by(|a, b| leaf_of(a) == leaf_of(b)) {
                let is_faulty = buds.iter().any(|&bud| self.entry(bud).node.is_faulty());
                tint(leaf_of(&buds[0]), companion.number, ink);
                edges.push(self.edge(&placed[leaf_of(&buds[0])], companion, ink, is_faulty));
            }
        }
        let washes = placed.iter().zip(inks).filter_map(|(placed, ink)| self.wash(placed, ink));
        (washes.collect(), edges)
    }

    fn wash(&self, placed: &Placed, ink: Option<Rgb>) -> Option<Mark> {
        const MARGIN: f64 = 0.2;
        let (node, foot) = (self.entry(placed.number).node, placed.foot);
        let ink = if node.is_on_faulty_cycle() { Rgb::FAULT } else { ink.unwrap_or(Rgb::GREY) };
        let area = Area { left: foot.left - MARGIN, width: foot.width + 2.0 * MARGIN, ..foot };
        node.is_on_cycle().then(|| Mark::Fill { area, colour: ink.pale(), rounded: true })
    }

    /// Up from the leaf, along the lanes of the companion's box, and into the companion's number.
    fn edge(&self, leaf: &Placed, companion: &Placed, ink: Rgb, is_faulty: bool) -> Mark {
        // A faulty edge keeps beside the others, so that its dashes show.
        let (inset, stroke, ink) =
            if is_faulty { (0.3, Stroke::Faulty, Rgb::FAULT) } else { (0.1, Stroke::Back, ink) };
        let (lane, top) = (companion.whole.left + inset, companion.whole.top + inset);
        let (start, foot) = (leaf.foot.middle(), companion.foot);
        let end = foot.left - self.entry(companion.number).text.tag - 0.15;
        let level = foot.top + foot.height / 2.0;
        let points =
            vec![(start, leaf.whole.top), (start, top), (lane, top), (lane, level), (end, level)];
        Mark::Line { points, stroke, ink }
    }
}
