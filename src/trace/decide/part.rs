//! Strongly connected pieces of a trace graph, in which one hop stands for a walk.

use fixedbitset::FixedBitSet;

use super::relation::Relation;
use super::walks::Walk;
use super::work::Work;
use crate::trace::digraph::{Digraph, path_to};

/// A walk from one node of a [`Part`] to another.
#[derive(Clone)]
pub(super) struct Hop<const M: usize> {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) relation: Relation<M>,
    pub(super) walk: Walk,
}

impl<const M: usize> Hop<M> {
    pub(super) fn bytes(&self) -> usize {
        2 * size_of::<Self>() + self.relation.bytes()
    }
}

/// A strongly connected graph with at least one hop.
#[derive(Default)]
pub(super) struct Part<const M: usize> {
    /// How many values each node has.
    pub(super) values: Vec<u32>,
    pub(super) hops: Vec<Hop<M>>,
}

impl<const M: usize> Part<M> {
    pub(super) fn bytes(&self) -> usize {
        self.hops.iter().map(Hop::bytes).sum()
    }

    /// The most values that a node has.
    pub(super) fn width(&self) -> usize {
        self.values.iter().max().map_or(0, |&most| most as usize)
    }

    /// Whether it has only one infinite path, up to where that starts.
    pub(super) fn is_cycle(&self) -> bool {
        self.hops.len() == self.values.len()
    }

    /// Its nodes, each arc labelled with the number of its hop.
    pub(super) fn skeleton(&self) -> Digraph<u32> {
        let arcs = self.hops.iter().zip(0..).map(|(hop, number)| (hop.from, hop.to, number));
        Digraph::from_arcs(self.values.len(), arcs)
    }

    /// The hops of a shortest cycle through the hop that passes on the fewest traces. If any
    /// simple cycle is bad, this is a likely one.
    pub(super) fn weakest_cycle(&self) -> Vec<usize> {
        let numbers = 0..self.hops.len();
        let weakest = numbers.min_by_key(|&hop| self.hops[hop].relation.pair_count()).unwrap_or(0);
        let Hop { from, to, .. } = self.hops[weakest];
        if from == to {
            return vec![weakest];
        }
        let back = path_to(&self.skeleton().search_from(to as usize).0, from as usize);
        back.into_iter().map(|(_, hop)| hop as usize).chain([weakest]).collect()
    }

    /// The part that consists of one cycle of this one.
    pub(super) fn cycle(&self, hops: &[usize]) -> Self {
        let next = |place: u32| (place + 1) % hops.len() as u32;
        let copy =
            |(&hop, from): (&usize, u32)| Hop { from, to: next(from), ..self.hops[hop].clone() };
        Self {
            values: hops.iter().map(|&hop| self.values[self.hops[hop].from as usize]).collect(),
            hops: hops.iter().zip(0..).map(copy).collect(),
        }
    }

    /// The walk over these hops, of which there is at least one.
    pub(super) fn walk_along(&self, hops: &[usize], work: &mut Work) -> Walk {
        let first = self.hops[hops[0]].walk;
        hops[1..].iter().fold(first, |walk, &hop| work.walks.both(walk, self.hops[hop].walk))
    }

    /// The parts that are left when the hops with these numbers go.
    pub(super) fn without(mut self, gone: &FixedBitSet) -> Vec<Self> {
        let mut numbers = 0..;
        self.hops.retain(|_| numbers.next().is_some_and(|number| !gone.contains(number)));
        let components = self.skeleton().components();
        let mut parts: Vec<Self> = Vec::new();
        let mut part_of = vec![None; components.count];
        let mut renamed = vec![None; self.values.len()];
        for hop in self.hops.into_iter().filter(|hop| components.together(hop.from, hop.to)) {
            let component = components.of[hop.from as usize] as usize;
            let place = *part_of[component].get_or_insert_with(|| {
                parts.push(Self::default());
                parts.len() - 1
            });
            let part = &mut parts[place];
            let [from, to] = [hop.from, hop.to].map(|node| {
                *renamed[node as usize].get_or_insert_with(|| {
                    part.values.push(self.values[node as usize]);
                    part.values.len() as u32 - 1
                })
            });
            part.hops.push(Hop { from, to, ..hop });
        }
        parts
    }
}
