//! Measuring a whole tree from its leaves down, and cutting off parts until each fits a page.

use rustc_hash::FxHashMap;

use super::boxes::{Boxes, Drawing, Entry};
use super::buds::buds_through;
use super::choose::leaving;
use super::{Cut, Item, Length, Medium, Size, Top};
use crate::proof::Node;

/// A rule with more premises than this is not even tried on one page.
const PREMISES: usize = 64;
/// The most arcs that go on from the name of a part. They are those to the nearest companions.
const ARCS: usize = 64;
/// A stub is worth a part of its own only if it saves as much as this many letters.
const SAVING: f64 = 6.5;

/// A tree in parts. They are in the order in which a reader meets their names.
pub(crate) struct Parts<'a> {
    boxes: Boxes<'a>,
    /// The entry of each part's root.
    roots: Vec<usize>,
    /// The entries that each [`Item::Part`] stands for, by its own.
    cut_off: FxHashMap<usize, Vec<usize>>,
}

/// All that is shown above `root`, in parts that fit `room` if their sequents do.
pub(crate) fn split<'a>(root: Node<'a>, room: Size, medium: &dyn Medium<'a>) -> Parts<'a> {
    let folding = medium.folding();
    let boxes = Boxes::new(medium.spacing());
    let mut parts = Parts { boxes, roots: Vec::new(), cut_off: FxHashMap::default() };
    // The entries that still wait for their conclusion, with the leftmost on top.
    let mut waiting: Vec<usize> = Vec::new();
    for node in folding.lines(root).collect::<Vec<_>>().into_iter().rev() {
        let (width, is_leaf) = (medium.short_width(node, room.width), folding.is_leaf(node));
        let top = if is_leaf { Top::Leaf(Length::Full) } else { Top::Bar(Length::Full) };
        let mut entry = Entry::new(Item::Sequent { node, width, top }, medium);
        if is_leaf {
            entry.cycles = leaving(node, buds_through(node, false, ARCS), medium);
        } else {
            let first = waiting.len().saturating_sub(folding.premises(node).count());
            entry.premises = waiting.drain(first..).rev().collect();
            entry.catches = folding.first_above_parent(node);
            parts.fit(&mut entry, room, medium);
        }
        waiting.push(parts.boxes.add(entry));
    }
    parts.roots = waiting;
    parts.find_roots();
    parts
}

impl<'a> Parts<'a> {
    /// The lowest node of each part.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Node<'a>> {
        self.roots.iter().filter_map(|&root| self.boxes.entries[root].item.node())
    }

    /// The width of the widest.
    pub(crate) fn width(&self) -> f64 {
        self.roots.iter().map(|&root| self.boxes.entries[root].size().width).fold(0.0, f64::max)
    }

    pub(crate) fn drawings(&self) -> impl Iterator<Item = Drawing<'a>> {
        self.roots.iter().map(|&root| self.boxes.drawing(root))
    }

    /// How each node that is cut off appears above its parent.
    pub(crate) fn cuts(&self) -> impl Iterator<Item = (Node<'a>, Cut)> {
        let standing = self.roots.iter().flat_map(|&root| self.stubs(root));
        standing.filter_map(|stub| match self.boxes.entries[stub].item {
            Item::Part(node, cut) => Some((node, cut)),
            _ => None,
        })
    }

    /// Cuts premises of `entry` off until it fits.
    fn fit(&mut self, entry: &mut Entry<'a>, room: Size, medium: &dyn Medium<'a>) {
        let whole = entry.premises.clone();
        while whole.len() <= PREMISES {
            let size = self.boxes.size_of(entry);
            let is_wide = size.width > room.width;
            if whole.is_empty() || !is_wide && size.height <= room.height {
                return;
            }
            let length = |size: Size| if is_wide { size.width } else { size.height };
            let best = |cut: Cut, least: f64| {
                let gain = |(place, &premise): (usize, &usize)| {
                    let present = &self.boxes.entries[premise];
                    let stub = Entry::new(Item::Part(present.item.node()?, cut), medium);
                    let gain = length(present.size()) - length(self.boxes.size_of(&stub));
                    (gain > least).then_some((gain, place, cut))
                };
                entry
                    .premises
                    .iter()
                    .enumerate()
                    .filter_map(gain)
                    .max_by(|a, b| a.0.total_cmp(&b.0))
            };
            let saving = SAVING * self.boxes.spacing.letter.width;
            let Some((_, place, cut)) = best(Cut::Stub, saving).or_else(|| best(Cut::Name, 0.0))
            else {
                break;
            };
            entry.premises[place] = self.stub(&whole[place..=place], cut, medium);
        }
        let cut = if whole.len() > 1 { Cut::Range(whole.len()) } else { Cut::Name };
        entry.premises = vec![self.stub(&whole, cut, medium)];
    }

    /// Adds the entry that stands for these, of which there is at least one.
    fn stub(&mut self, entries: &[usize], cut: Cut, medium: &dyn Medium<'a>) -> usize {
        let first = self.boxes.entries[entries[0]].item;
        let mut stub = Entry::new(first.node().map_or(first, |node| Item::Part(node, cut)), medium);
        let leaving = entries.iter().flat_map(|&entry| self.boxes.entries[entry].leaving());
        stub.cycles = leaving.collect();
        stub.cycles.sort_unstable_by(|a, b| b.cmp(a));
        stub.cycles.dedup();
        stub.cycles.truncate(ARCS);
        let index = self.boxes.add(stub);
        self.cut_off.insert(index, entries.to_vec());
        index
    }

    /// The entries of a part that stand for other parts, from left to right.
    fn stubs(&self, root: usize) -> Vec<usize> {
        let (mut stubs, mut pending) = (Vec::new(), vec![root]);
        while let Some(index) = pending.pop() {
            stubs.extend(self.cut_off.contains_key(&index).then_some(index));
            pending.extend(self.boxes.entries[index].premises.iter().rev());
        }
        stubs
    }

    fn find_roots(&mut self) {
        let mut next = 0;
        while let Some(&root) = self.roots.get(next) {
            for stub in self.stubs(root) {
                self.roots.extend(&self.cut_off[&stub]);
            }
            next += 1;
        }
    }
}
