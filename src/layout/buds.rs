//! Finding the buds of the cycles through a node, without walking its subtree.

use std::ops::Range;

use crate::proof::{Node, Proof};

/// How many buds are looked at to find a cycle through a node.
pub(crate) const NEARBY_BUDS: usize = 24;
/// How many buds of a subtree that is not drawn are looked at for arcs.
pub(crate) const HIDDEN_BUDS: usize = 6;

/// Whether `node` lies on the cycle of `bud`.
pub(crate) fn is_on(node: Node<'_>, bud: Node<'_>) -> bool {
    bud.companion().is_some_and(|companion| companion.depth() <= node.depth())
        && node.numbers().contains(&bud.number())
}

/// The buds among these nodes, or only those that lack an invariant.
pub(crate) fn buds_from(
    proof: &Proof,
    numbers: Range<usize>,
    faulty: bool,
) -> impl Iterator<Item = Node<'_>> {
    let from = move |number| proof.first_from(number, |t| if faulty { t.faulty } else { t.buds });
    std::iter::successors(from(numbers.start), move |bud| from(bud.number() + 1))
        .take_while(move |bud| bud.number() < numbers.end)
}

/// The buds of cycles that `node` lies on, as far as they are among the first `most` above it.
pub(crate) fn buds_through(
    node: Node<'_>,
    faulty: bool,
    most: usize,
) -> impl Iterator<Item = Node<'_>> {
    buds_from(node.proof(), node.numbers(), faulty)
        .take(if node.is_on_cycle() { most } else { 0 })
        .filter(move |bud| {
            bud.companion().is_some_and(|companion| companion.depth() <= node.depth())
        })
}

/// The bud of a cycle that `node` lies on, one that lacks an invariant if there is one.
pub(crate) fn bud_through(node: Node<'_>) -> Option<Node<'_>> {
    buds_through(node, node.is_on_faulty_cycle(), NEARBY_BUDS).next()
}

/// The first bud whose companion is `node`.
pub(crate) fn bud_of(node: Node<'_>) -> Option<Node<'_>> {
    buds_from(node.proof(), node.numbers(), false).find(|bud| bud.companion() == Some(node))
}
