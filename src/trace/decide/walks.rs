//! Walks through the graph, shared as a tree of concatenations: one may be exponentially long.

/// A walk of at least one edge, kept in [`Walks`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Walk(u32);

#[derive(Clone, Copy)]
enum Shape {
    /// Ends with this edge of this node. Only one edge of the component enters each node on the way.
    Run { node: u32, edge: u32 },
    /// One walk and then another.
    Both(Walk, Walk),
}

/// Every walk that a decision has made, with its number of edges (up to `u32::MAX`).
#[derive(Default)]
pub(super) struct Walks(Vec<(Shape, u32)>);

impl Walks {
    /// The walk of `length` edges that ends with `edge` of `node` and passes no junction.
    pub(super) fn run(&mut self, node: u32, edge: u32, length: u32) -> Walk {
        self.add(Shape::Run { node, edge }, length)
    }

    /// `first` and then `second`.
    pub(super) fn both(&mut self, first: Walk, second: Walk) -> Walk {
        self.add(Shape::Both(first, second), self.length(first).saturating_add(self.length(second)))
    }

    fn add(&mut self, shape: Shape, length: u32) -> Walk {
        self.0.push((shape, length));
        Walk(self.0.len() as u32 - 1)
    }

    pub(super) fn length(&self, walk: Walk) -> u32 {
        self.0[walk.0 as usize].1
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<(Shape, u32)>()
    }

    /// The steps of `walk`, given the step that enters each node which is not a junction.
    pub(super) fn steps(
        &self,
        walk: Walk,
        entering: impl Fn(u32) -> (u32, u32),
    ) -> Vec<(usize, usize)> {
        let mut steps = Vec::with_capacity(self.length(walk) as usize);
        let mut pending = vec![walk];
        while let Some(walk) = pending.pop() {
            match self.0[walk.0 as usize] {
                (Shape::Both(first, second), _) => pending.extend([first, second]),
                (Shape::Run { node, edge }, length) => {
                    let back = std::iter::successors(Some((node, edge)), |at| Some(entering(at.0)));
                    steps.extend(back.take(length as usize).map(|(n, e)| (n as usize, e as usize)));
                }
            }
        }
        steps.reverse();
        steps
    }
}
