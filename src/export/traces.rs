//! The traces that a figure marks: for each cycle, one that goes round it and progresses.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::proof::{Node, Value};
use crate::trace::{Algebra, Element, TraceMap};

/// The nodes and steps of traces that one figure may look at.
const EFFORT: usize = 20_000_000;

/// For some nodes, by number, the rows of their boards that the editor highlights.
pub(crate) type Chosen = FxHashMap<usize, Vec<usize>>;

/// A trace at one node.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Visit {
    pub(super) node: usize,
    /// One of the values of the plain sequent.
    pub(super) value: usize,
    /// Whether it has progressed on its way here.
    pub(super) progress: bool,
}

/// A trace that a figure marks.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Marked {
    /// The bud of its cycle. A chosen trace may have none.
    pub(super) bud: Option<usize>,
    /// From the companion to the bud, lap after lap until it is back at its first value.
    pub(super) visits: Vec<Visit>,
}

/// A node of a cycle.
struct Station {
    number: usize,
    /// The values that the trace may take here. `None` is all.
    allowed: Option<Vec<usize>>,
    /// The way to the next node, which from the bud is the companion.
    onward: TraceMap,
}

/// A place on a cycle, a value there, and the join of the elements on the way.
type State = (usize, u32, Element);

/// A trace for each cycle above `root` that has a good one. If some are `chosen`, one of those.
pub(super) fn find(root: Node<'_>, chosen: &Chosen) -> Vec<Marked> {
    let (mut found, mut effort) = (Vec::new(), EFFORT);
    let lit = |node: Node<'_>| chosen.get(&node.number()).cloned().unwrap_or_default();
    for bud in root.subtree() {
        let Some(companion) = bud.companion().filter(|it| it.depth() >= root.depth()) else {
            continue;
        };
        let mut along = |rows: &dyn Fn(Node<'_>) -> Option<Vec<usize>>| {
            let stations = stations(companion, bud, rows, &mut effort)?;
            let algebra = root.proof().system().logic().algebra();
            best_trace(&stations, bud.sequent().value_count(), algebra, &mut effort)
        };
        let visits = match chosen.is_empty() {
            false => along(&|node| Some(lit(node))),
            true => along(&|node| rows_with_chip(node, bud)).or_else(|| along(&|_| None)),
        };
        found.extend(visits.map(|visits| Marked { bud: Some(bud.number()), visits }));
    }
    if found.is_empty() && !chosen.is_empty() {
        found.push(Marked { bud: None, visits: as_chosen(root, &lit) });
    }
    found
}

/// The rows in which the last chip of the invariant of `bud` lies, if it has one.
fn rows_with_chip(node: Node<'_>, bud: Node<'_>) -> Option<Vec<usize>> {
    let (chip, board) = (bud.invariant()?.last()?, node.board());
    let stacks = board.stacks().iter().filter(|stack| board.chips(&stack.pile).contains(chip));
    Some(stacks.map(|stack| stack.square.value as usize).collect())
}

/// The values of the plain sequent for these rows of the board. Where a system has rows of its own,
/// they are those that live in the same formulas.
fn plain_values(node: Node<'_>, rows: Vec<usize>) -> Vec<usize> {
    let system = node.proof().system();
    if !system.shows_annotations() {
        return rows;
    }
    let (own, plain) = (system.rows(node.annotated()), system.logic().values(node.sequent()));
    if own == plain {
        return rows;
    }
    let items = rows.iter().filter_map(|&row| own.get(row)).flat_map(|row| &row.items);
    let items = Vec::from_iter(items.map(|&item| plain_item(node, item)));
    let is_there = |value: &Value| value.items.iter().any(|item| items.contains(item));
    (0..plain.len()).filter(|&value| is_there(&plain[value])).collect()
}

/// The item of the plain sequent of which an item that is shown is a copy.
pub(super) fn plain_item(node: Node<'_>, item: usize) -> usize {
    *node.annotated().copies.as_ref().and_then(|copies| copies.get(item)).unwrap_or(&item)
}

/// How the plain values of the parent of `node` lead to its own.
fn arrival(node: Node<'_>) -> TraceMap {
    let algebra = node.proof().system().logic().algebra();
    let map = || node.parent()?.derivation()?.plain_map(node.premise(), algebra);
    map().unwrap_or_else(|| TraceMap::identity(node.sequent().value_count()))
}

fn stations(
    companion: Node<'_>,
    bud: Node<'_>,
    rows: &dyn Fn(Node<'_>) -> Option<Vec<usize>>,
    effort: &mut usize,
) -> Option<Vec<Station>> {
    let (mut stations, mut onward) = (Vec::new(), TraceMap::identity(bud.sequent().value_count()));
    for node in [bud].into_iter().chain(bud.ancestors()).take(bud.depth() - companion.depth() + 1) {
        *effort = effort.checked_sub(20 + onward.traces().len() + node.board().stacks().len())?;
        let allowed = rows(node).map(|rows| plain_values(node, rows));
        let onward = std::mem::replace(&mut onward, arrival(node));
        stations.push(Station { number: node.number(), allowed, onward });
    }
    stations.reverse();
    Some(stations)
}

/// Of the good traces round a cycle, the first with the fewest laps.
fn best_trace(
    stations: &[Station],
    values: usize,
    algebra: &Algebra,
    effort: &mut usize,
) -> Option<Vec<Visit>> {
    let mut best: Option<Vec<Visit>> = None;
    for start in (0..values as u32).filter(|&start| stations[0].allows(start)) {
        let found = trace_from(start, stations, algebra, effort);
        best = best.into_iter().chain(found).min_by_key(Vec::len);
        if best.as_ref().is_some_and(|visits| visits.len() == stations.len()) {
            break;
        }
    }
    best
}

impl Station {
    fn allows(&self, value: u32) -> bool {
        self.allowed.as_ref().is_none_or(|allowed| allowed.contains(&(value as usize)))
    }
}

/// The shortest trace from `start` back to it whose elements join to α. It progresses as early as it can.
fn trace_from(
    start: u32,
    stations: &[Station],
    algebra: &Algebra,
    effort: &mut usize,
) -> Option<Vec<Visit>> {
    let (first, last): (State, State) = ((0, start, Element::ZERO), (0, start, algebra.alpha()));
    let (mut before, mut pending) = (FxHashMap::default(), VecDeque::from([first]));
    while !before.contains_key(&last) {
        let state @ (place, value, joined) = pending.pop_front()?;
        let next = (place + 1) % stations.len();
        let mut traces = stations[place].onward.leaving(value).to_vec();
        *effort = effort.checked_sub(1 + traces.len())?;
        traces.retain(|it| algebra.is_below_alpha(it.element) && stations[next].allows(it.to));
        traces.sort_by_key(|trace| trace.element == Element::ZERO);
        for trace in traces {
            let reached = (next, trace.to, algebra.join(joined, trace.element));
            if reached != first && !before.contains_key(&reached) {
                before.insert(reached, (state, trace.element != Element::ZERO));
                pending.push_back(reached);
            }
        }
    }
    let states = std::iter::successors(Some(last), |state| Some(before.get(state)?.0)).skip(1);
    let visit = |state @ (place, value, _): State| Visit {
        node: stations[place].number,
        value: value as usize,
        progress: before.get(&state).is_some_and(|(_, progress)| *progress),
    };
    let mut visits: Vec<Visit> = states.map(visit).collect();
    visits.reverse();
    Some(visits)
}

/// All that the editor highlights. A value counts as progress if nothing highlighted is carried to it.
fn as_chosen(root: Node<'_>, lit: &dyn Fn(Node<'_>) -> Vec<usize>) -> Vec<Visit> {
    let (algebra, mut visits) = (root.proof().system().logic().algebra(), Vec::new());
    for node in root.subtree().filter(|&node| !lit(node).is_empty()) {
        let sources = node.parent().map(|parent| plain_values(parent, lit(parent)));
        let (map, sources) = (arrival(node), sources.unwrap_or_default());
        for value in plain_values(node, lit(node)) {
            let arriving = sources.iter().flat_map(|&source| map.leaving(source as u32));
            let least = arriving.filter(|it| it.to as usize == value).map(|it| it.element).min();
            let progress =
                least.is_some_and(|it| it != Element::ZERO && algebra.is_below_alpha(it));
            visits.push(Visit { node: node.number(), value, progress });
        }
    }
    visits
}

impl Marked {
    /// In words, as `x from 0, y from 5 (progress)`.
    pub(super) fn describe(&self, root: Node<'_>) -> String {
        let name = |visit: &Visit| {
            let node = root.proof().node(visit.node).ok()?;
            Some(
                root.proof()
                    .system()
                    .logic()
                    .values(node.sequent())
                    .into_iter()
                    .nth(visit.value)?
                    .name,
            )
        };
        let (mut stretches, mut last) = (Vec::new(), None);
        for visit in &self.visits {
            let name = name(visit).unwrap_or_default();
            if visit.progress || last.as_ref() != Some(&name) {
                let progress = if visit.progress { " (progress)" } else { "" };
                stretches.push(format!("{name} from {}{progress}", visit.node));
            }
            last = Some(name);
        }
        let which = self.bud.map_or("The chosen trace".to_owned(), |bud| format!("Trace to {bud}"));
        format!("{which}: {}", stretches.join(", "))
    }
}
