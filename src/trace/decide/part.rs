//! Strongly connected pieces of a trace graph, in which one hop stands for a walk.

use fixedbitset::FixedBitSet;

use super::relation::Relation;
use super::walks::Walk;
use super::work::Work;
use crate::trace::digraph::{Digraph, path_to};

/// A walk from one node of a [`Part`] to another.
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

    /// The hop that passes on the fewest traces: a likely piece of a bad walk.
    pub(super) fn weakest_hop(&self) -> Option<&Hop<M>> {
        self.hops.iter().min_by_key(|hop| hop.relation.pair_count())
    }

    /// A closed walk with few hops.
    pub(super) fn some_cycle(&self, work: &mut Work) -> Option<Walk> {
        let first = self.hops.first()?;
        if first.from == first.to {
            return Some(first.walk);
        }
        let back = path_to(&self.skeleton().search_from(first.to as usize).0, first.from as usize);
        let back = back.into_iter().map(|(_, hop)| self.hops[hop as usize].walk);
        Some(back.fold(first.walk, |walk, next| work.walks.both(walk, next)))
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
