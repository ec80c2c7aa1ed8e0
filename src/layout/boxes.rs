//! Measuring and placing a tree. Each subtree has a box of its own, and a companion's box has a
//! lane at each side by which arcs come down to it. So no arc crosses text.

use std::ops::Range;

use smallvec::SmallVec;

use super::arcs::{self, Route};
use super::{Area, Extent, Item, Medium, Side, Size, Spacing};
use crate::explain::CycleState;

/// A cycle, as far as its arc is concerned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cycle {
    /// The number of its companion.
    pub(super) companion: usize,
    pub(super) state: CycleState,
}

/// An item in a tree. Entries name each other by their indices.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) item: Item<'a>,
    pub(super) extent: Extent,
    /// The cycles that begin here, or in what is not drawn above.
    pub(super) cycles: Vec<Cycle>,
    /// Arcs to this number or a higher one end here, and the others go on downwards.
    pub(super) catches: usize,
    pub(super) premises: Vec<usize>,
    parent: Option<usize>,
    shape: Shape,
}

/// The box of a subtree, with the places of its parts from the box's left edge.
#[derive(Clone, Default)]
struct Shape {
    size: Size,
    text: Range<f64>,
    /// The bar, or the words on top.
    bar: Range<f64>,
    premises: f64,
    /// The arcs that leave it downwards.
    arcs: SmallVec<[Passing; 2]>,
}

/// An arc on its way down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Passing {
    cycle: Cycle,
    /// The side that it takes, once it has passed a fork.
    side: Option<Side>,
    /// Whether a branch stands between its bud and that side, so that it has to go over the top.
    is_inner: bool,
}

/// An item with its place.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) item: Item<'a>,
    pub(crate) text: Area,
    /// The width of what hangs on the left of the text.
    pub(crate) tag: f64,
    /// The strip in whose middle its bar is drawn, if it has one.
    pub(crate) bar: Option<Area>,
    /// The label of that bar, or else the words on top of the text.
    pub(crate) label: Area,
    /// The box of all that is drawn above it.
    pub(crate) whole: Area,
}

/// A tree that is ready to be drawn.
pub(crate) struct Drawing<'a> {
    pub(crate) size: Size,
    /// In pre-order.
    pub(crate) items: Vec<Placed<'a>>,
    pub(crate) arcs: Vec<Route>,
}

impl<'a> Entry<'a> {
    pub(super) fn new(item: Item<'a>, medium: &dyn Medium<'a>) -> Self {
        Self {
            item,
            extent: medium.measure(item),
            cycles: Vec::new(),
            catches: usize::MAX,
            premises: Vec::new(),
            parent: None,
            shape: Shape::default(),
        }
    }

    /// The same entry with another item in its place.
    pub(super) fn with(&self, item: Item<'a>, medium: &dyn Medium<'a>) -> Self {
        Self { item, extent: medium.measure(item), ..self.clone() }
    }

    pub(super) fn parent(&self) -> Option<usize> {
        self.parent
    }

    /// The size of its box, once it is in a tree.
    pub(super) fn size(&self) -> Size {
        self.shape.size
    }

    /// The cycles whose arcs leave its box downwards, by ascending companion.
    pub(super) fn leaving(&self) -> impl DoubleEndedIterator<Item = Cycle> {
        self.shape.arcs.iter().map(|arc| arc.cycle)
    }

    /// The height of its text, and of what lies between that and its premises.
    fn rise(&self, spacing: &Spacing) -> f64 {
        let top = if self.item.has_bar() { spacing.bar } else { self.extent.label.height };
        self.extent.text.height + top
    }
}

/// The side to which arcs go from this premise of a rule with several.
pub(super) fn side_of(premise: usize, premises: usize) -> Side {
    if 2 * premise < premises { Side::Left } else { Side::Right }
}

/// Entries, which may form several trees.
pub(super) struct Boxes<'a> {
    pub(super) spacing: Spacing,
    pub(super) entries: Vec<Entry<'a>>,
}

impl<'a> Boxes<'a> {
    pub(super) fn new(spacing: Spacing) -> Self {
        Self { spacing, entries: Vec::new() }
    }

    /// Adds an entry that is the premise of none yet, and gives its index.
    pub(super) fn add(&mut self, mut entry: Entry<'a>) -> usize {
        let index = self.entries.len();
        entry.premises.iter().for_each(|&premise| self.entries[premise].parent = Some(index));
        entry.shape = self.shape(&entry);
        self.entries.push(entry);
        index
    }

    /// Puts `entry` in the place of another, measures all below it again, and gives the old one.
    pub(super) fn replace(&mut self, index: usize, mut entry: Entry<'a>) -> Entry<'a> {
        entry.parent = self.entries[index].parent;
        entry.premises.iter().for_each(|&premise| self.entries[premise].parent = Some(index));
        let old = std::mem::replace(&mut self.entries[index], entry);
        let mut next = Some(index);
        while let Some(at) = next {
            self.entries[at].shape = self.shape(&self.entries[at]);
            next = self.entries[at].parent;
        }
        old
    }

    /// The size that the box of `entry` would have.
    pub(super) fn size_of(&self, entry: &Entry<'_>) -> Size {
        self.shape(entry).size
    }

    /// The premises side by side, and the stretch that their own texts take.
    fn row(&self, premises: &[usize]) -> (Size, Option<Range<f64>>) {
        let (mut row, mut feet) = (Size::default(), None::<Range<f64>>);
        for shape in premises.iter().map(|&premise| &self.entries[premise].shape) {
            let left = if feet.is_some() { row.width + self.spacing.gap } else { 0.0 };
            feet = Some(feet.map_or(shape.text.start, |feet| feet.start)..left + shape.text.end);
            row =
                Size { width: left + shape.size.width, height: row.height.max(shape.size.height) };
        }
        (row, feet)
    }

    /// Centres the text under those of its premises.
    fn shape(&self, entry: &Entry<'_>) -> Shape {
        let (spacing, has_bar) = (&self.spacing, entry.item.has_bar());
        let Extent { text, tag, label } = entry.extent;
        let (row, feet) = self.row(&entry.premises);
        let feet = feet.unwrap_or(0.0..if has_bar { 0.0 } else { label.width });
        let span = text.width.max(feet.end - feet.start);
        let span_left = feet.start - spacing.half(span - (feet.end - feet.start));
        let text_left = span_left + spacing.half(span - text.width);

        let (ending, arcs): (SmallVec<[Passing; 2]>, _) = (self.arcs_through(entry).into_iter())
            .partition(|arc| arc.cycle.companion >= entry.catches);
        let lane = |side: Side| {
            let is_used = ending.iter().any(|arc| arc.side.unwrap_or(Side::Left) == side);
            if is_used { spacing.lane.width } else { 0.0 }
        };
        let over = if ending.iter().any(|arc| arc.is_inner) { spacing.lane.height } else { 0.0 };

        let shift = lane(Side::Left) + (-span_left).max(tag - text_left).max(0.0);
        let (bar, beside, overhang) = match has_bar {
            true => (
                span_left..span_left + span,
                spacing.beside + label.width,
                (label.height - spacing.bar) / 2.0,
            ),
            false => (feet, 0.0, 0.0),
        };
        let size = Size {
            width: shift + row.width.max(span_left + span + beside) + lane(Side::Right),
            height: entry.rise(spacing) + row.height.max(overhang) + over,
        };
        Shape {
            size,
            text: shift + text_left..shift + text_left + text.width,
            bar: shift + bar.start..shift + bar.end,
            premises: shift,
            arcs,
        }
    }

    /// The arcs that begin at `entry` or come down to it, each once.
    fn arcs_through(&self, entry: &Entry<'_>) -> SmallVec<[Passing; 2]> {
        let beginning = |&cycle: &Cycle| Passing { cycle, side: None, is_inner: false };
        let mut arcs: SmallVec<_> = entry.cycles.iter().map(beginning).collect();
        let count = entry.premises.len();
        for (place, &premise) in entry.premises.iter().enumerate() {
            let (side, is_between) = (side_of(place, count), 0 < place && place + 1 < count);
            arcs.extend(self.entries[premise].shape.arcs.iter().map(|&arc| {
                let turns = arc.side.is_some_and(|above| above != side);
                let is_inner = arc.is_inner || is_between || turns;
                if count == 1 { arc } else { Passing { side: Some(side), is_inner, ..arc } }
            }));
        }
        arcs.sort_unstable();
        arcs.dedup();
        arcs
    }

    /// The tree above the entry `root`.
    pub(super) fn drawing(&self, root: usize) -> Drawing<'a> {
        let size = self.entries[root].size();
        let (mut indices, mut items) = (Vec::new(), Vec::new());
        let mut pending = vec![(root, 0.0, size.height)];
        while let Some((index, left, bottom)) = pending.pop() {
            let entry = &self.entries[index];
            indices.push(index);
            items.push(self.place(entry, left, bottom));
            let (first, mut next) = (pending.len(), left + entry.shape.premises);
            for &premise in &entry.premises {
                pending.push((premise, next, bottom - entry.rise(&self.spacing)));
                next += self.entries[premise].size().width + self.spacing.gap;
            }
            pending[first..].reverse();
        }
        Drawing { size, arcs: arcs::route(self, &indices, &items), items }
    }

    /// The parts of `entry`, whose box has this lower left corner.
    fn place(&self, entry: &Entry<'a>, left: f64, bottom: f64) -> Placed<'a> {
        let Entry { item, extent, ref shape, .. } = *entry;
        let standing = |columns: &Range<f64>, bottom: f64, height: f64| Area {
            left: left + columns.start,
            top: bottom - height,
            width: columns.end - columns.start,
            height,
        };
        let text = standing(&shape.text, bottom, extent.text.height);
        let bar = item.has_bar().then(|| standing(&shape.bar, text.top, self.spacing.bar));
        let label = match bar {
            Some(bar) => Area {
                left: bar.right() + self.spacing.beside,
                top: bar.top + (bar.height - extent.label.height) / 2.0,
                width: extent.label.width,
                height: extent.label.height,
            },
            None => standing(&shape.bar, text.top, extent.label.height),
        };
        let whole = standing(&(0.0..shape.size.width), bottom, shape.size.height);
        Placed { item, text, tag: extent.tag, bar, label, whole }
    }
}
