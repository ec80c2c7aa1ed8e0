//! Looking for short bad walks with bounded effort: a person has to follow the lasso.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::antichain::Antichain;
use super::contract::Layout;
use super::part::Part;
use super::relation::Relation;
use super::values::is_good_loop;
use super::walks::Walk;
use super::work::Work;
use crate::base::Stop;

/// The search may take this much effort beyond twice that of the decision: about a millisecond.
const EFFORT: usize = 60_000;

/// The effort for each step of the known walk, up to a million steps: a long one is worth more.
const EFFORT_PER_STEP: usize = 200;

/// Up to this many nodes, elimination needs no probe before it.
const SMALL_PART: usize = 32;

/// A shortest bad walk in `component` if modest effort finds one, and otherwise `known`.
pub(super) fn shorten<const M: usize>(
    layout: &Layout,
    component: usize,
    known: Walk,
    work: &mut Work,
) -> Walk {
    let length = work.walks.length(known);
    if length == 1 || layout.is_cycle(component) {
        return known;
    }
    let until = 3 * work.spent() + EFFORT + EFFORT_PER_STEP * length.min(1 << 20) as usize;
    // The verdict is in, so a budget that runs out now only ends the search.
    let found = layout
        .contract::<M>(component, work)
        .and_then(|part| shortest(&part, None, length, until, work));
    found.ok().flatten().unwrap_or(known)
}

/// A bad walk through the weakest hop of a large part, if effort linear in its size finds one.
/// Elimination would get there too, but in a tangled graph only after much else.
pub(super) fn probe<const M: usize>(part: &Part<M>, work: &mut Work) -> Option<Walk> {
    let start = part.weakest_hop().filter(|_| part.values.len() > SMALL_PART)?.from;
    let until = work.spent() + 8 * part.bytes();
    work.scoped(|work| shortest(part, Some(start), u32::MAX, until, work)).ok()?
}

/// A shortest bad walk below `bound`, from `only` or else from its lowest node.
///
/// Walks are tried in order of length. One is not extended if an earlier one has the same ends and
/// a relation within its own.
fn shortest<const M: usize>(
    part: &Part<M>,
    only: Option<u32>,
    bound: u32,
    until: usize,
    work: &mut Work,
) -> Result<Option<Walk>, Stop> {
    let skeleton = part.skeleton();
    let mut seen: FxHashMap<(u32, u32), Antichain<M>> = FxHashMap::default();
    // The walks that were extended, each with its start, relation and steps.
    let mut stems: Vec<(u32, Relation<M>, Walk)> = Vec::new();
    // The length of a walk, the stem before its last hop if there is one, and that hop.
    let mut queue: BinaryHeap<Reverse<(u32, Option<u32>, u32)>> = (part.hops.iter().zip(0..))
        .filter(|(hop, _)| only.map_or(hop.from <= hop.to, |start| hop.from == start))
        .map(|(hop, number)| Reverse((work.walks.length(hop.walk), None, number)))
        .collect();
    while let Some(Reverse((length, stem, hop))) = queue.pop() {
        if length >= bound || work.spent() > until {
            break;
        }
        let hop = &part.hops[hop as usize];
        let (start, relation, before) = match stem.map(|stem| &stems[stem as usize]) {
            Some((start, stem, walk)) => (*start, stem.then(&hop.relation, work)?, Some(*walk)),
            None => (hop.from, hop.relation.clone(), None),
        };
        let walk =
            |work: &mut Work| before.map_or(hop.walk, |stem| work.walks.both(stem, hop.walk));
        let known = seen.entry((start, hop.to)).or_default();
        let Some(new) = known.insert(relation, walk, work)?.and_then(|place| known.get(place))
        else {
            continue;
        };
        if start == hop.to && !is_good_loop(&new.relation, part.values[start as usize], work)? {
            return Ok(Some(new.walk));
        }
        let onward = skeleton.leaving(hop.to as usize);
        work.spend(64 + 4 * onward.len())?;
        work.hold(256 + new.relation.bytes() + 48 * onward.len())?;
        for &(_, next) in onward.iter().filter(|&&(to, _)| only.is_some() || to >= start) {
            let longer = length.saturating_add(work.walks.length(part.hops[next as usize].walk));
            if longer < bound {
                queue.push(Reverse((longer, Some(stems.len() as u32), next)));
            }
        }
        stems.push((start, new.relation.clone(), new.walk));
    }
    Ok(None)
}
