//! The arcs from buds to their companions, in the outline's margin.

use std::ops::RangeInclusive;

use ratatui::text::{Line, Span};

use super::proof_view::ProofView;
use super::strokes::{DOWN, LEFT, RIGHT, UP, role_of, stroke};
use crate::explain::CycleState;
use crate::layout::buds::{HIDDEN_BUDS, NEARBY_BUDS, buds_from, buds_through};
use crate::proof::Node;
use crate::tui::widgets::theme::Theme;

/// A companion with its buds. Places count the lines from 1; 0 is above them, and one more than
/// their number is below.
struct Arc {
    companion: usize,
    places: RangeInclusive<usize>,
    buds: Vec<(usize, CycleState)>,
    lane: usize,
}

/// The arcs that cross some lines.
pub(super) struct Arcs {
    arcs: Vec<Arc>,
    lanes: usize,
}

impl Arcs {
    /// Lays arcs out in `most` lanes. That of the bud `first` is never left out.
    pub(super) fn new(
        view: &ProofView,
        lines: &[(Node<'_>, usize)],
        first: Option<Node<'_>>,
        most: usize,
    ) -> Self {
        let Some((&(_, top), &(last, bottom))) = lines.first().zip(lines.last()) else {
            return Self { arcs: Vec::new(), lanes: 0 };
        };
        let (folding, proof) = (&view.folding, last.proof());
        let end = if folding.is_folded(last) { last.numbers().end } else { bottom + 1 };
        let under = buds_from(proof, end..proof.len(), false).take(NEARBY_BUDS / 2);
        let folded = lines.iter().filter(|line| folding.is_folded(line.0));
        let folded = folded.flat_map(|line| buds_through(line.0, false, HIDDEN_BUDS));
        let mut arcs: Vec<Arc> = Vec::new();
        for bud in
            first.into_iter().chain(lines.iter().map(|line| line.0)).chain(folded).chain(under)
        {
            let Some(companion) = bud.companion().map(|node| folding.owner(node).number()) else {
                continue;
            };
            let from = if companion < top {
                0
            } else {
                1 + lines.partition_point(|line| line.1 < companion)
            };
            // The arc of a bud in a folded subtree begins at that subtree's line.
            let number = bud.number();
            let to = lines.partition_point(|line| line.1 <= number) + usize::from(number >= end);
            if from >= to || folding.owner(bud) != bud {
                continue;
            }
            let end = (to, view.judgement().of_bud(bud));
            match arcs.iter_mut().find(|arc| arc.companion == companion) {
                Some(arc) => {
                    arc.places = from..=end.0.max(*arc.places.end());
                    arc.buds.push(end);
                }
                None => {
                    arcs.push(Arc { companion, places: from..=end.0, buds: vec![end], lane: 0 })
                }
            }
        }
        Self::in_lanes(arcs, first.is_some(), most)
    }

    /// Short arcs lie nearest to the text.
    fn in_lanes(mut all: Vec<Arc>, keeps_first: bool, most: usize) -> Self {
        let kept = all.first().filter(|_| keeps_first).map(|arc| arc.companion);
        all.sort_by_key(|arc| (arc.places.end() - arc.places.start(), usize::MAX - arc.companion));
        let mut arcs: Vec<Arc> = Vec::new();
        for arc in all {
            let meets = |other: &Arc| {
                other.places.start() <= arc.places.end() && arc.places.start() <= other.places.end()
            };
            let is_free =
                |lane: &usize| !arcs.iter().any(|other| other.lane == *lane && meets(other));
            match (0..most).find(is_free) {
                Some(lane) => arcs.push(Arc { lane, ..arc }),
                None if kept == Some(arc.companion) && most > 0 => {
                    arcs.retain(|other| other.lane + 1 < most || !meets(other));
                    arcs.push(Arc { lane: most - 1, ..arc });
                }
                None => {}
            }
        }
        Self { lanes: arcs.iter().map(|arc| arc.lane + 1).max().unwrap_or(0), arcs }
    }

    pub(super) fn width(&self) -> usize {
        self.lanes + usize::from(self.lanes > 0)
    }

    /// The margin of a line, or with `continues`, of the rest of a line that is wrapped.
    pub(super) fn margin(&self, theme: &Theme, line: usize, continues: bool) -> Line<'static> {
        let place = line + 1;
        let mut spans: Vec<Span<'static>> = Vec::with_capacity(self.width());
        // The end of an arc, on its way from an outer lane to the text, and whether it has an arrowhead.
        let mut arm: Option<(bool, CycleState)> = None;
        for lane in (0..self.lanes).rev() {
            let crosses = |arc: &&Arc| {
                let is_over = continues && place == *arc.places.end();
                arc.lane == lane && arc.places.contains(&place) && !is_over
            };
            let Some(arc) = self.arcs.iter().find(crosses) else {
                spans.push(
                    arm.map_or(Span::raw(" "), |(_, state)| stroke(theme, LEFT | RIGHT, state)),
                );
                continue;
            };
            let worst = |is_counted: &dyn Fn(usize) -> bool| {
                arc.buds.iter().filter(|bud| is_counted(bud.0)).map(|bud| bud.1).max()
            };
            let state = worst(&|bud| bud >= place + usize::from(continues))
                .unwrap_or(CycleState::Invariant);
            let (sides, own) = match worst(&|bud| bud == place) {
                _ if continues => (UP | DOWN, None),
                Some(own) if place == *arc.places.end() => (UP | RIGHT, Some((false, own))),
                Some(own) => (UP | DOWN | RIGHT, Some((false, own))),
                None if place == *arc.places.start() => (DOWN | RIGHT, Some((true, state))),
                None => (UP | DOWN, None),
            };
            spans.push(stroke(theme, sides, state));
            arm = own.or(arm);
        }
        spans.extend((self.lanes > 0).then(|| match arm {
            None => Span::raw(" "),
            Some((true, state)) => theme.span("▶", role_of(state)),
            Some((false, state)) => stroke(theme, LEFT | RIGHT, state),
        }));
        spans.into()
    }
}
