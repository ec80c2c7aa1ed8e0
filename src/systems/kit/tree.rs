//! Syntax trees that share their parts and know their size.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use crate::base::{Refusal, limits};

/// How large a tree is when it is written out.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measure {
    pub(crate) size: usize,
    pub(crate) depth: usize,
    /// Whether a bound variable occurs in it.
    pub(crate) bound: bool,
}

impl Measure {
    /// The measure of these trees side by side.
    pub(crate) fn of(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::default(), |sum, part| Self {
            size: sum.size.saturating_add(part.size),
            depth: sum.depth.max(part.depth),
            bound: sum.bound || part.bound,
        })
    }

    /// Refuses what is too deep to recurse over, or too large to walk at every step.
    pub(crate) fn check(self) -> Result<(), Refusal> {
        let (depth, size) = (limits::NESTING, limits::FORMULA_SIZE);
        if self.depth > depth {
            Err(Refusal::limit(format!("formulas, terms and types may nest {depth} deep at most")))
        } else if self.size > size {
            Err(Refusal::limit(format!("a sequent may have {size} symbols at most")))
        } else {
            Ok(())
        }
    }
}

/// A term, formula or type whose outermost symbol and parts are a `K`.
#[derive(Debug)]
pub(crate) struct Tree<K>(Arc<Root<K>>);

#[derive(Debug)]
struct Root<K> {
    hash: u64,
    measure: Measure,
    kind: K,
}

impl<K: Hash> Tree<K> {
    /// `parts` measures the trees within `kind`.
    pub(crate) fn new(kind: K, parts: Measure) -> Self {
        let measure =
            Measure { size: parts.size.saturating_add(1), depth: parts.depth + 1, ..parts };
        Self(Arc::new(Root { hash: FxBuildHasher.hash_one(&kind), measure, kind }))
    }
}

impl<K> Tree<K> {
    pub(crate) fn kind(&self) -> &K {
        &self.0.kind
    }

    pub(crate) fn measure(&self) -> Measure {
        self.0.measure
    }
}

impl<K> Clone for Tree<K> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K: Eq> PartialEq for Tree<K> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.0.kind == other.0.kind)
    }
}

impl<K: Eq> Eq for Tree<K> {}

impl<K> Hash for Tree<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// By structure and never by hash: the order numbers the formulas that saved rules refer to.
impl<K: Ord> Ord for Tree<K> {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            Ordering::Equal
        } else {
            self.0.kind.cmp(&other.0.kind)
        }
    }
}

impl<K: Ord> PartialOrd for Tree<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
