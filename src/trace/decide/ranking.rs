//! Finding *anchors*: hops such that every closed walk through one has a good trace.
//!
//! Call a set of values *lasting* if each of them has a link into the set on every hop from its
//! node. A trace that starts in it can follow any path for ever. Within one class of values:
//!
//! - a hop on which every lasting value has a link with all marks is an anchor, for the trace can
//!   take that link each time;
//! - if every hop maps the lasting values one to one, a closed walk permutes them, and each of the
//!   links used lies on a trace that comes round again. So one link with all marks makes an anchor.
//!
//! Reversing all links changes no verdict, so both tests are also tried backwards. In terms of
//! termination, these are the minimum, the maximum and the multiset of the values as a measure.

use fixedbitset::FixedBitSet;

use super::part::Part;
use super::relation::ALL_MARKS;
use super::values::{Link, ValueGraph};
use super::work::Work;
use crate::base::Stop;
use crate::trace::digraph::Digraph;

const NO_HOP: u32 = u32::MAX;

/// The numbers of some anchors of `part`, as a set with room for all its hops.
pub(super) fn anchors<const M: usize>(
    part: &Part<M>,
    values: &ValueGraph,
    work: &mut Work,
) -> Result<FixedBitSet, Stop> {
    let mut anchors = FixedBitSet::with_capacity(part.hops.len());
    // Values that last only by links without marks can hide a smaller set that needs none.
    for (backwards, marked_only) in [(false, false), (true, false), (false, true), (true, true)] {
        work.spend(4 * values.links.len())?;
        let mut degrees = vec![0; part.values.len()];
        for hop in &part.hops {
            degrees[if backwards { hop.to } else { hop.from } as usize] += 1;
        }
        let chosen = values.links.iter().filter(|link| !marked_only || link.marks == ALL_MARKS);
        let turn = |&link: &Link| Link { from: link.to, to: link.from, ..link };
        let mut links = Vec::with_capacity(values.links.len());
        links.extend(chosen.map(|link| if backwards { turn(link) } else { *link }));
        keep_lasting(&mut links, &degrees, values);
        add_by_every_value(&links, values, &mut anchors);
        if !anchors.is_full() {
            add_by_permutation(&links, values, &mut anchors);
        }
        if !anchors.is_clear() {
            break;
        }
    }
    Ok(anchors)
}

/// Keeps the links within the greatest lasting set. Each node has `degrees[node]` hops.
fn keep_lasting(links: &mut Vec<Link>, degrees: &[u32], values: &ValueGraph) {
    let vertices = values.vertex_count();
    // A choice is a value and a hop from its node, with the number of links that are left for it.
    let mut choices: Vec<(u32, u32)> = Vec::with_capacity(links.len());
    let mut choice_of: Vec<u32> = Vec::with_capacity(links.len());
    let mut latest = vec![(NO_HOP, 0); vertices];
    let mut served = vec![0; vertices];
    for link in links.iter() {
        let (hop, choice) = &mut latest[link.from as usize];
        if *hop != link.hop {
            (*hop, *choice) = (link.hop, choices.len() as u32);
            choices.push((link.from, 0));
            served[link.from as usize] += 1;
        }
        choices[*choice as usize].1 += 1;
        choice_of.push(*choice);
    }
    let mut lost = FixedBitSet::with_capacity(vertices);
    for (span, &degree) in values.first.windows(2).zip(degrees) {
        lost.extend((span[0] as usize..span[1] as usize).filter(|&value| served[value] < degree));
    }
    let mut pending: Vec<usize> = lost.ones().filter(|&value| served[value] > 0).collect();
    pending.extend(links.iter().map(|link| link.to as usize).filter(|&to| {
        // A value without links is reached only if some were left out. It is listed once.
        served[to] == 0 && std::mem::replace(&mut latest[to].0, 0) == NO_HOP
    }));
    if pending.is_empty() {
        return;
    }
    let needs = links.iter().zip(&choice_of).map(|(link, &choice)| (link.to, choice, ()));
    let needed_by = Digraph::from_arcs(vertices, needs);
    while let Some(value) = pending.pop() {
        for &(choice, ()) in needed_by.leaving(value) {
            let (owner, left) = &mut choices[choice as usize];
            *left -= 1;
            if *left == 0 && !lost.put(*owner as usize) {
                pending.push(*owner as usize);
            }
        }
    }
    links.retain(|link| !lost.contains(link.from as usize) && !lost.contains(link.to as usize));
}

fn by_hop(links: &[Link]) -> impl Iterator<Item = (u32, &[Link])> {
    links.chunk_by(|one, other| one.hop == other.hop).map(|links| (links[0].hop, links))
}

/// Adds the hops on which, in some class, every lasting value has a link with all marks.
fn add_by_every_value(links: &[Link], values: &ValueGraph, anchors: &mut FixedBitSet) {
    let class = |link: &Link| values.classes.of[link.from as usize] as usize;
    // The last hop on which a value had such a link, and on which a class had a value without.
    let mut marked_on = vec![NO_HOP; values.vertex_count()];
    let mut spoilt_on = vec![NO_HOP; values.classes.count];
    for (hop, links) in by_hop(links) {
        for link in links.iter().filter(|link| link.marks == ALL_MARKS) {
            marked_on[link.from as usize] = hop;
        }
        for link in links.iter().filter(|link| marked_on[link.from as usize] != hop) {
            spoilt_on[class(link)] = hop;
        }
        if links.iter().any(|link| spoilt_on[class(link)] != hop) {
            anchors.insert(hop as usize);
        }
    }
}

/// Matches the lasting values of each hop greedily. In the classes where that works on every hop,
/// adds the hops whose matching has a link with all marks.
fn add_by_permutation(links: &[Link], values: &ValueGraph, anchors: &mut FixedBitSet) {
    let class = |link: &Link| values.classes.of[link.from as usize] as usize;
    let mut options = vec![0_u32; values.vertex_count()];
    // The last hop on which a value was matched, as a source and as a target.
    let mut matched_on = vec![[NO_HOP; 2]; values.vertex_count()];
    let mut spoilt = FixedBitSet::with_capacity(values.classes.count);
    let mut candidates: Vec<(u32, u32)> = Vec::new();
    for (hop, links) in by_hop(links) {
        links.iter().for_each(|link| options[link.from as usize] += 1);
        // Values without a choice go first, then links with all marks, then the rest.
        for turn in 0..3 {
            for link in links {
                let (from, to) = (link.from as usize, link.to as usize);
                let is_due = [options[from] == 1, link.marks == ALL_MARKS, true][turn];
                if is_due && matched_on[from][0] != hop && matched_on[to][1] != hop {
                    (matched_on[from][0], matched_on[to][1]) = (hop, hop);
                    candidates.extend((link.marks == ALL_MARKS).then(|| (class(link) as u32, hop)));
                }
            }
        }
        for link in links {
            options[link.from as usize] = 0;
            if matched_on[link.from as usize][0] != hop {
                spoilt.insert(class(link));
            }
        }
    }
    let proven = candidates.into_iter().filter(|&(class, _)| !spoilt.contains(class as usize));
    anchors.extend(proven.map(|(_, hop)| hop as usize));
}
