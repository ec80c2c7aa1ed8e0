//! The routes of arcs: out of the side of a bud if nothing is in the way, or else over the top, and
//! then down its companion's lane.

use rustc_hash::FxHashMap;

use super::boxes::{Boxes, Cycle, Placed, side_of};
use super::{Area, Side, Spacing};
use crate::explain::CycleState;

/// An arc from a bud to its companion, or between the items that stand for them.
pub(crate) struct Route {
    /// The place, among the items of the drawing, of that at which it begins.
    pub(crate) from: usize,
    /// The number of the companion.
    pub(crate) companion: usize,
    pub(crate) state: CycleState,
    /// The side from which it points at the companion.
    pub(crate) side: Side,
    /// Whether it leaves from the top of its bud, and not from the side.
    pub(crate) goes_over: bool,
    /// Its corners, from the bud on. Each stretch is level or upright.
    pub(crate) points: Vec<(f64, f64)>,
}

/// An arc between two items, which has no route yet.
#[derive(Clone, Copy)]
struct Arc {
    from: usize,
    to: usize,
    side: Side,
    cycle: Cycle,
}

/// What has been drawn so far.
struct Sheet<'a, 'b> {
    spacing: Spacing,
    items: &'b [Placed<'a>],
    /// What no arc may run along: text, and the stretches of arcs that go over the top.
    taken: Vec<Area>,
    /// What an arc may cross, but has to clear when it goes over the top.
    passed: Vec<Area>,
    routes: Vec<Route>,
}

/// The routes between `items`, which are the entries with these `indices`.
pub(super) fn route(boxes: &Boxes<'_>, indices: &[usize], items: &[Placed<'_>]) -> Vec<Route> {
    let mut arcs = arcs(boxes, indices);
    // Inner cycles first, so that outer ones go round them.
    let level = |arc: &Arc| items[arc.to].text.bottom();
    arcs.sort_by(|a, b| level(a).total_cmp(&level(b)).then((a.to, a.side).cmp(&(b.to, b.side))));
    let spacing = boxes.spacing;
    let written = items.iter().flat_map(|placed| {
        let Placed { text, tag, .. } = *placed;
        let text = Area { left: text.left - tag, width: text.width + tag, ..text };
        [text, placed.label].into_iter().chain(placed.bar)
    });
    let taken = written.map(|area| Area { width: area.width + spacing.beside, ..area });
    let taken = taken.filter(|area| area.height > 0.0).collect();
    let mut sheet = Sheet { spacing, items, taken, passed: Vec::new(), routes: Vec::new() };
    arcs.chunk_by(|a, b| (a.to, a.side) == (b.to, b.side)).for_each(|arcs| sheet.draw(arcs));
    sheet.routes
}

/// The arcs whose companions are caught by one of these entries.
fn arcs(boxes: &Boxes<'_>, indices: &[usize]) -> Vec<Arc> {
    let places: FxHashMap<usize, usize> = indices.iter().copied().zip(0..).collect();
    let follow = |from: usize, cycle: Cycle| {
        let (mut index, mut side) = (indices[from], Side::Left);
        while cycle.companion < boxes.entries[index].catches {
            let parent = boxes.entries[index].parent()?;
            let premises = &boxes.entries[parent].premises;
            if premises.len() > 1 {
                side = side_of(premises.iter().position(|&other| other == index)?, premises.len());
            }
            index = parent;
        }
        Some(Arc { from, to: *places.get(&index)?, side, cycle })
    };
    let cycles = |from: usize| boxes.entries[indices[from]].cycles.iter();
    (0..indices.len())
        .flat_map(|from| cycles(from).filter_map(move |&cycle| follow(from, cycle)))
        .collect()
}

/// Whether `area` has a part between the two upright lines.
fn is_between(area: &Area, one: f64, other: f64) -> bool {
    area.left <= one.max(other) && one.min(other) < area.right()
}

impl Sheet<'_, '_> {
    /// The point beside the last line of an item's text.
    fn beside(&self, item: usize, side: Side) -> (f64, f64) {
        let Placed { text, tag, .. } = self.items[item];
        let x = match side {
            Side::Left => text.left - tag - self.spacing.clearance,
            Side::Right => text.right() + self.spacing.clearance,
        };
        (x, text.bottom() - self.spacing.letter.height.min(text.height) / 2.0)
    }

    /// How far an arc in this state keeps inside of one that has an invariant.
    fn inset(&self, state: CycleState) -> f64 {
        match state {
            CycleState::Invariant => 0.0,
            CycleState::Pending | CycleState::Undecided => self.spacing.apart,
            CycleState::Bad => 2.0 * self.spacing.apart,
        }
    }

    fn lane(&self, arc: &Arc) -> f64 {
        let whole = self.items[arc.to].whole;
        let inset = self.spacing.beside / 2.0 + self.inset(arc.cycle.state);
        match arc.side {
            Side::Left => whole.left + inset,
            Side::Right => whole.right() - inset,
        }
    }

    /// Routes arcs that share a lane.
    fn draw(&mut self, arcs: &[Arc]) {
        let mut inner = Vec::new();
        for arc in arcs {
            let (lane, (x, y)) = (self.lane(arc), self.beside(arc.from, arc.side));
            let blocks =
                |area: &Area| area.top <= y && y < area.bottom() && is_between(area, lane, x);
            if self.taken.iter().any(blocks) {
                inner.push(arc);
            } else {
                self.add(arc, &[(x, y), (lane, y)]);
            }
        }
        let start = |arc: &Arc| {
            let label = self.items[arc.from].label;
            (label.middle(), label.top)
        };
        let starts: Vec<(f64, f64)> = inner.iter().map(|arc| start(arc)).collect();
        let lane = self.lane(&arcs[0]);
        let distance = |a: &f64, b: &f64| (a - lane).abs().total_cmp(&(b - lane).abs());
        let Some(farthest) = starts.iter().map(|&(x, _)| x).max_by(distance) else { return };
        let under = self.taken.iter().chain(&self.passed);
        let under = under.filter(|area| is_between(area, lane, farthest));
        let height = self.spacing.lane.height;
        let top = under.map(|area| area.top).fold(f64::INFINITY, f64::min) - height;
        for (arc, start) in inner.into_iter().zip(starts) {
            let over = top + height / 2.0 + self.inset(arc.cycle.state) - self.spacing.apart;
            self.add(arc, &[start, (start.0, over), (self.lane(arc), over)]);
        }
        let width = (lane - farthest).abs();
        self.taken.push(Area { left: lane.min(farthest), top, width, height });
    }

    /// Adds a route that begins with these corners, the last of which lies in its lane.
    fn add(&mut self, arc: &Arc, corners: &[(f64, f64)]) {
        let end = self.beside(arc.to, arc.side);
        let points = [corners, &[(self.lane(arc), end.1), end]].concat();
        let (margin, height) = (self.spacing.beside / 2.0, self.spacing.lane.height);
        self.passed.extend(points.windows(2).map(|stretch| Area {
            left: stretch[0].0.min(stretch[1].0) - margin,
            top: stretch[0].1.min(stretch[1].1) - height / 2.0,
            width: (stretch[0].0 - stretch[1].0).abs() + 2.0 * margin,
            height,
        }));
        let Arc { from, side, cycle: Cycle { companion, state }, .. } = *arc;
        let goes_over = corners.len() > 2;
        self.routes.push(Route { from, companion, state, side, goes_over, points });
    }
}
