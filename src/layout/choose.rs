//! Choosing what a tree shows. It begins as the selected sequent, and takes in one more sequent or
//! inference after another, the nearest first, as long as the whole fits the room.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::boxes::{Boxes, Cycle, Drawing, Entry};
use super::buds::{HIDDEN_BUDS, buds_through, is_on};
use super::{Item, Length, Medium, Side, Size, Top};
use crate::proof::Node;

/// The most entries in one drawing.
const ENTRIES: usize = 200;
/// The letters that one of many premises can count on, and those that the selected sequent can.
const PREMISE: f64 = 12.0;
const SELECTED: f64 = 32.0;
/// The letters that even the selected sequent leaves for a label and a lane.
const MARGIN: f64 = 6.0;

/// What a drawing is about.
#[derive(Clone, Copy)]
pub(crate) struct Focus<'a> {
    pub(crate) node: Node<'a>,
    /// The bud of a cycle through it, which is drawn before all else.
    pub(crate) bud: Option<Node<'a>>,
    /// Nothing below this node is drawn.
    pub(crate) root: Node<'a>,
}

/// A way in which the tree can grow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Growth {
    /// The inference under the lowest sequent.
    Down,
    /// The sequent of this entry, and then its premises.
    Up(usize),
}

struct Chooser<'a, 'm> {
    medium: &'m dyn Medium<'a>,
    focus: Focus<'a>,
    room: Size,
    boxes: Boxes<'a>,
    /// The entry of the lowest sequent, and that under it, which says what lies lower still.
    base: usize,
    floor: usize,
    /// By distance from the selected node.
    waiting: BinaryHeap<Reverse<(usize, Growth)>>,
    /// The entries that show a sequent, the nearest first.
    written: Vec<usize>,
}

/// The part of a proof that fits `room`. The selected node is in it even if that does not fit.
pub(crate) fn around<'a>(focus: Focus<'a>, room: Size, medium: &dyn Medium<'a>) -> Drawing<'a> {
    let mut chooser = Chooser {
        medium,
        focus,
        room,
        boxes: Boxes::new(medium.spacing()),
        base: 0,
        floor: 0,
        waiting: BinaryHeap::new(),
        written: Vec::new(),
    };
    chooser.begin(focus.node);
    while let Some(Reverse((distance, growth))) =
        chooser.waiting.pop().filter(|_| chooser.boxes.entries.len() < ENTRIES)
    {
        match growth {
            Growth::Down => chooser.grow_down(distance),
            Growth::Up(index) => chooser.grow_up(index, distance),
        }
    }
    chooser.lengthen_labels();
    chooser.lengthen_sequents();
    chooser.boxes.drawing(chooser.floor)
}

impl<'a> Chooser<'a, '_> {
    fn begin(&mut self, node: Node<'a>) {
        let (Size { width, height }, letter) = (self.room, self.boxes.spacing.letter.width);
        // Half of the width is left for its neighbours, unless it needs that to be seen whole.
        let mut width = (width / 2.0).max(SELECTED * letter).min(width);
        if self.closed(node, width).extent.text.height > height / 3.0 {
            width = (self.room.width - MARGIN * letter).max(0.0);
        }
        self.base = self.boxes.add(self.closed(node, width));
        self.floor = self.boxes.add(self.floor(node, self.base));
        self.written.push(self.base);
        self.waiting.push(Reverse((1, Growth::Down)));
        self.open(self.base, node, width, 0);
    }

    /// Puts `entry` in the place of another if the tree still fits then.
    fn try_replace(&mut self, index: usize, entry: Entry<'a>) -> bool {
        let old = self.boxes.replace(index, entry);
        let size = self.boxes.entries[self.floor].size();
        let fits = size.width <= self.room.width && size.height <= self.room.height;
        if !fits {
            self.boxes.replace(index, old);
        }
        fits
    }

    /// How far one step onto `node` counts.
    fn step(&self, node: Node<'_>) -> usize {
        if self.focus.bud.is_some_and(|bud| is_on(node, bud)) { 1 } else { 3 }
    }

    /// The line below that of `node`, if it may be drawn.
    fn parent(&self, node: Node<'a>) -> Option<Node<'a>> {
        self.medium.folding().parent(node).filter(|_| node != self.focus.root)
    }

    fn grow_up(&mut self, index: usize, distance: usize) {
        let Some(node) = self.boxes.entries[index].item.node() else { return };
        let width = self.medium.short_width(node, self.room.width);
        if self.try_replace(index, self.closed(node, width)) {
            self.written.push(index);
            self.open(index, node, width, distance);
        }
    }

    /// Draws the inference above `node`, if it has one and there is room.
    fn open(&mut self, index: usize, node: Node<'a>, width: f64, distance: usize) {
        if self.medium.folding().is_leaf(node) {
            return;
        }
        let known = self.boxes.entries.len();
        let entry = self.inference(node, width, None);
        if self.try_replace(index, entry) {
            self.await_premises(known, distance);
        } else {
            self.boxes.entries.truncate(known);
        }
    }

    fn grow_down(&mut self, distance: usize) {
        let base = self.boxes.entries[self.base].item.node();
        let Some(node) = base.and_then(|base| self.parent(base)) else { return };
        let known = self.boxes.entries.len();
        let width = self.medium.short_width(node, self.room.width);
        let entry = self.inference(node, width, Some(self.base));
        let index = self.boxes.add(entry);
        if !self.try_replace(self.floor, self.floor(node, index)) {
            return self.boxes.entries.truncate(known);
        }
        self.await_premises(known, distance + 2);
        self.base = index;
        self.written.push(index);
        self.waiting.push(Reverse((distance + self.step(node).min(2), Growth::Down)));
    }

    /// Lets the entries from `first` on grow in their turn, if they are only named so far.
    fn await_premises(&mut self, first: usize, distance: usize) {
        for index in first..self.boxes.entries.len() {
            if let Item::Named(node) = self.boxes.entries[index].item {
                self.waiting.push(Reverse((distance + self.step(node), Growth::Up(index))));
            }
        }
    }

    /// Gives the room that is left to the labels, the nearest first.
    fn lengthen_labels(&mut self) {
        for index in self.written.clone() {
            let old = &self.boxes.entries[index];
            let Item::Sequent { node, width, top } = old.item else { continue };
            let top = match top {
                Top::Bar(Length::Brief) => Top::Bar(Length::Full),
                Top::Leaf(Length::Brief) => Top::Leaf(Length::Full),
                _ => continue,
            };
            let longer = old.with(Item::Sequent { node, width, top }, self.medium);
            if longer.extent.label.width > old.extent.label.width {
                self.try_replace(index, longer);
            }
        }
    }

    /// Gives what is still left to the sequents that were shortened, a little to each at a time.
    fn lengthen_sequents(&mut self) {
        let mut growing = std::mem::take(&mut self.written);
        for share in [1.0 / 4.0, 1.0 / 3.0, 1.0 / 2.0, 2.0 / 3.0, 1.0] {
            let width = share * self.room.width;
            growing.retain(|&index| {
                let old = &self.boxes.entries[index];
                let Item::Sequent { node, top, width: before } = old.item else { return false };
                if width <= before {
                    return true;
                }
                let longer = old.with(Item::Sequent { node, width, top }, self.medium);
                let (new, old) = (longer.extent.text, old.extent.text);
                let is_better = new.height <= old.height && new.width > old.width;
                !is_better || self.try_replace(index, longer)
            });
        }
    }

    /// An entry with no premises: a leaf, or a subtree of which only the conclusion is drawn.
    fn closed(&self, node: Node<'a>, width: f64) -> Entry<'a> {
        let top = match node.companion() {
            Some(_) if Some(node) != self.focus.bud => Top::Leaf(Length::Brief),
            _ if self.medium.folding().is_leaf(node) => Top::Leaf(Length::Full),
            _ => Top::Subtree,
        };
        self.with_arcs(node, Item::Sequent { node, width, top })
    }

    /// An entry that stands for all above `node`, with the arcs that leave that subtree.
    fn with_arcs(&self, node: Node<'a>, item: Item<'a>) -> Entry<'a> {
        let selected = self.focus.bud.filter(|&bud| is_on(node, bud));
        let buds = buds_through(node, false, HIDDEN_BUDS).chain(selected);
        let mut entry = Entry::new(item, self.medium);
        entry.cycles = leaving(node, buds, self.medium);
        entry
    }

    /// The entry for the rule at `node`. Its premises are added, but for `known`, which is one of
    /// them. Of very many, only the first or those around `known` are.
    fn inference(&mut self, node: Node<'a>, width: f64, known: Option<usize>) -> Entry<'a> {
        let (medium, folding) = (self.medium, self.medium.folding());
        let letters = self.room.width / self.boxes.spacing.letter.width;
        let most = ((letters / PREMISE) as usize).clamp(3, 17);
        let known_node = known.and_then(|known| self.boxes.entries[known].item.node());
        let elders = std::iter::successors(known_node, |&node| folding.elder(node));
        let first = elders.take(most / 2 + 1).last().or_else(|| folding.premises(node).next());
        let shown: Vec<Node<'a>> = folding.siblings(node, first).take(most + 1).collect();
        let more = |side: Side| Entry::new(Item::More(side), medium);
        let before = first.and_then(|first| folding.elder(first)).map(|_| more(Side::Left));
        let after = (shown.len() > most).then(|| more(Side::Right));

        let top = Top::Bar(Length::Brief);
        let mut entry = Entry::new(Item::Sequent { node, width, top }, medium);
        entry.catches = folding.first_above_parent(node);
        entry.premises.extend(before.map(|more| self.boxes.add(more)));
        for premise in shown.into_iter().take(most) {
            entry.premises.push(match known.filter(|_| known_node == Some(premise)) {
                Some(index) => index,
                None => self.boxes.add(self.with_arcs(premise, Item::Named(premise))),
            });
        }
        entry.premises.extend(after.map(|more| self.boxes.add(more)));
        entry
    }

    /// What stands under the lowest sequent, which is that of `node` and has the entry `base`.
    fn floor(&self, node: Node<'a>, base: usize) -> Entry<'a> {
        let below = self.medium.folding().parent(node).map(|_| node);
        let mut entry = Entry::new(Item::Below(below), self.medium);
        (entry.catches, entry.premises) = (0, vec![base]);
        entry
    }
}

/// The cycles of those of these `buds` whose companions lie below the line of `node`, each once.
pub(super) fn leaving<'a>(
    node: Node<'a>,
    buds: impl Iterator<Item = Node<'a>>,
    medium: &dyn Medium<'a>,
) -> Vec<Cycle> {
    let (folding, judgement) = (medium.folding(), medium.judgement());
    let cycle = |bud: Node<'_>| {
        let companion = folding.owner(bud.companion()?).number();
        Some(Cycle { companion, state: judgement.of_bud(bud) })
    };
    let mut cycles: Vec<Cycle> = buds.filter_map(cycle).collect();
    cycles.retain(|cycle| cycle.companion < folding.first_above_parent(node));
    cycles.sort_unstable();
    cycles.dedup();
    cycles
}
