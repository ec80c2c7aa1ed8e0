//! A pool of terms, each stored once, in which a bound variable is a de Bruijn index.
//!
//! So two terms of one pool are equal just if their numbers are, and substitution cannot capture: a binder has no
//! name that a variable could be mistaken for. Free variables, atoms and operators are all [`Head`]s, which each
//! logic defines. Nothing here recurses, so no term is too deep, and a shared part is visited once per depth.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Name;

/// The outermost symbol of a term.
pub(crate) trait Head: Clone + Eq + Hash {
    /// How many variables it binds in its part at `place`.
    fn binds(&self, place: usize) -> usize;
}

/// A term, by its place in a [`Pool`]. Its parts have earlier places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term(u32);

impl Term {
    /// For tables that say more about each term.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node<H> {
    /// The variable that has this many others bound between its binder and here.
    Bound(usize),
    Apply(H, SmallVec<[Term; 2]>),
}

#[derive(Clone, Copy, Debug)]
struct Measure {
    size: u32,
    reach: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Pool<H> {
    nodes: IndexSet<Node<H>, FxBuildHasher>,
    measures: Vec<Measure>,
}

impl<H> Default for Pool<H> {
    fn default() -> Self {
        Self { nodes: IndexSet::default(), measures: Vec::new() }
    }
}

impl<H: Head> Pool<H> {
    pub(crate) fn bound(&mut self, index: usize) -> Term {
        self.store(Node::Bound(index), Measure { size: 1, reach: index as u32 + 1 })
    }

    pub(crate) fn apply(&mut self, head: H, parts: impl IntoIterator<Item = Term>) -> Term {
        let parts: SmallVec<[Term; 2]> = parts.into_iter().collect();
        let mut whole = Measure { size: 1, reach: 0 };
        for (place, part) in parts.iter().enumerate() {
            let Measure { size, reach } = self.measures[part.index()];
            whole.size = whole.size.saturating_add(size);
            whole.reach = whole.reach.max(reach.saturating_sub(head.binds(place) as u32));
        }
        self.store(Node::Apply(head, parts), whole)
    }

    fn store(&mut self, node: Node<H>, measure: Measure) -> Term {
        let (place, is_new) = self.nodes.insert_full(node);
        self.measures.extend(is_new.then_some(measure));
        Term(place as u32)
    }

    pub(crate) fn node(&self, term: Term) -> &Node<H> {
        &self.nodes[term.index()]
    }

    pub(crate) fn parts(&self, term: Term) -> &[Term] {
        if let Node::Apply(_, parts) = self.node(term) { parts } else { &[] }
    }

    /// How many terms it holds. Callers check this against their limits.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The symbols of a term when it is written in full. This saturates.
    pub(crate) fn size(&self, term: Term) -> usize {
        self.measures[term.index()].size as usize
    }

    /// How many binders around a term its variables reach: 0 if it is closed.
    pub(crate) fn reach(&self, term: Term) -> usize {
        self.measures[term.index()].reach as usize
    }

    /// Puts `image(pool, part, depth)` for each outermost part that has one. `depth` counts the variables that `term`
    /// binds around the part. Giving the part itself skips it.
    pub(crate) fn rewrite(
        &mut self,
        term: Term,
        mut image: impl FnMut(&mut Self, Term, usize) -> Option<Term>,
    ) -> Term {
        let mut done: FxHashMap<(Term, usize), Term> = FxHashMap::default();
        let mut pending = vec![(term, 0, false)];
        while let Some((next, depth, has_parts_done)) = pending.pop() {
            if done.contains_key(&(next, depth)) {
                continue;
            }
            let given = if has_parts_done { None } else { image(self, next, depth) };
            let (None, Node::Apply(head, parts)) = (given, self.node(next)) else {
                done.insert((next, depth), given.unwrap_or(next));
                continue;
            };
            let parts = (0..parts.len()).map(|place| (parts[place], depth + head.binds(place)));
            if has_parts_done {
                let parts: SmallVec<[Term; 2]> = parts.map(|part| done[&part]).collect();
                let new = self.apply(head.clone(), parts);
                done.insert((next, depth), new);
            } else {
                pending.push((next, depth, true));
                pending.extend(parts.rev().map(|(part, depth)| (part, depth, false)));
            }
        }
        done[&(term, 0)]
    }

    /// Puts `value(pool, index, depth)` for each variable that is bound outside `term`, with its index there.
    fn rewrite_loose(
        &mut self,
        term: Term,
        mut value: impl FnMut(&mut Self, usize, usize) -> Term,
    ) -> Term {
        self.rewrite(term, |pool, part, depth| match *pool.node(part) {
            _ if pool.reach(part) <= depth => Some(part),
            Node::Bound(index) => Some(value(pool, index - depth, depth)),
            Node::Apply(..) => None,
        })
    }

    /// The same term under `binders` more binders.
    pub(crate) fn lift(&mut self, term: Term, binders: usize) -> Term {
        if binders == 0 || self.reach(term) == 0 {
            return term;
        }
        self.rewrite_loose(term, |pool, index, depth| pool.bound(index + depth + binders))
    }

    /// `A[t/x]`: the body of some binders with `values` for their variables, the innermost first.
    pub(crate) fn instantiate(&mut self, body: Term, values: &[Term]) -> Term {
        self.rewrite_loose(body, |pool, index, depth| match values.get(index) {
            Some(&value) => pool.lift(value, depth),
            None => pool.bound(index - values.len() + depth),
        })
    }

    /// Copies terms of another pool, with `head` of each of their heads. It must bind as that one does.
    pub(crate) fn import<G: Head>(
        &mut self,
        other: &Pool<G>,
        terms: &[Term],
        mut head: impl FnMut(&G) -> H,
    ) -> Vec<Term> {
        let mut done: FxHashMap<Term, Term> = FxHashMap::default();
        let mut pending = terms.to_vec();
        while let Some(next) = pending.pop() {
            let mut missing = other.parts(next).iter().filter(|part| !done.contains_key(part));
            let copy = match (other.node(next), missing.next()) {
                (&Node::Bound(index), _) => self.bound(index),
                (Node::Apply(old, parts), None) => {
                    self.apply(head(old), parts.iter().map(|part| done[part]))
                }
                (Node::Apply(..), Some(&first)) => {
                    pending.extend([next, first].into_iter().chain(missing.copied()));
                    continue;
                }
            };
            done.insert(next, copy);
        }
        terms.iter().map(|term| done[term]).collect()
    }
}

/// What the user called a bound variable. It is only for printing, so all hints are equal, and a pool keeps the
/// first that it sees for a term.
#[derive(Clone, Debug)]
pub(crate) struct Hint(pub(crate) Name);

impl PartialEq for Hint {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Hint {}

impl Ord for Hint {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl PartialOrd for Hint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Hint {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
