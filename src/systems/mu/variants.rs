//! Formulas of a closure that differ only in the names of their bound variables.
//!
//! They stay apart, since a sequent's positions and a trace's variables depend on the names. The rule α leads from
//! one to another.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::closure::Closure;
use super::shape::{Formula, Head, Name, Shape, Term, Variable};
use crate::syntax::pool::{self, Node, Pool};

/// Subformulas that may be visited. Past it, an open fixed point is taken to be like no other, which refuses more.
const WORK: usize = 5_000_000;

/// The formulas of a closure written in full, and sorted into classes of variants.
#[derive(Debug)]
pub(super) struct Variants {
    pool: Pool<Head>,
    /// Each formula in `pool`, unless that took too much work.
    in_full: Vec<Option<pool::Term>>,
    /// The classes of each formula and of its negation.
    classes: Vec<[pool::Term; 2]>,
    members: FxHashMap<pool::Term, Vec<Formula>>,
}

impl Variants {
    fn of(closure: &Closure) -> Self {
        let mut pool = closure.pool.clone();
        let in_full = write_in_full(closure, &mut pool);
        // No closed formula is an index, so these differ from all others.
        let terms: Vec<pool::Term> =
            (0..in_full.len()).map(|at| in_full[at].unwrap_or_else(|| pool.bound(at))).collect();
        let mut nameless = Pool::default();
        let unnamed = |head: Head| head.map(|(sign, _)| (sign, Name(0)), |()| ());
        let formulas = nameless.import(&pool, &terms, |head| unnamed(*head));
        let negations = nameless.import(&pool, &terms, |head| unnamed(head.negated()));
        let mut members: FxHashMap<pool::Term, Vec<Formula>> = FxHashMap::default();
        closure.formulas().for_each(|formula| {
            members.entry(formulas[formula.index()]).or_default().push(formula)
        });
        let classes = formulas.into_iter().zip(negations).map(Into::into).collect();
        Self { pool, in_full, classes, members }
    }
}

/// Each formula of a closure, with fixed points for its free variables.
fn write_in_full(closure: &Closure, pool: &mut Pool<Head>) -> Vec<Option<pool::Term>> {
    let (mut fixed_points, mut work) = (Vec::<Option<pool::Term>>::new(), WORK);
    for binder in &closure.binders {
        let open = closure.terms[binder.term].pooled;
        let around =
            std::iter::successors(binder.outer, |outer| closure.binders[outer.index()].outer);
        let values: Vec<Option<pool::Term>> =
            around.take(pool.reach(open)).map(|outer| fixed_points[outer.index()]).collect();
        let closed = pool.rewrite(open, |pool, part, depth| {
            work = work.saturating_sub(1);
            match *pool.node(part) {
                _ if pool.reach(part) <= depth || work == 0 => Some(part),
                Node::Bound(index) => values[index - depth],
                Node::Apply(..) => None,
            }
        });
        fixed_points.push((pool.reach(closed) == 0).then_some(closed));
    }
    let mut terms: Vec<Option<pool::Term>> = Vec::with_capacity(closure.terms.len());
    for subformula in &closure.terms {
        terms.push(match (subformula.term, pool.node(subformula.pooled)) {
            _ if subformula.closed => Some(subformula.pooled),
            (Term::Var(bound) | Term::Compound(Shape::Fix(bound, _)), _) => {
                fixed_points[bound.index()]
            }
            (Term::Compound(shape), &Node::Apply(head, _)) => {
                let parts: Option<Vec<pool::Term>> =
                    shape.parts().map(|part| terms[part]).collect();
                parts.map(|parts| pool.apply(head, parts))
            }
            (_, Node::Bound(_)) => None,
        });
    }
    closure.formulas().map(|formula| terms[closure.term_of(formula)]).collect()
}

impl Closure {
    fn all_variants(&self) -> &Variants {
        self.variants.get_or_init(|| Variants::of(self))
    }

    /// A number that a formula, or its negation, shares only with its variants.
    pub(super) fn class(&self, formula: Formula, is_negated: bool) -> pool::Term {
        self.all_variants().classes[formula.index()][usize::from(is_negated)]
    }

    /// The formulas that are this one up to the names of bound variables, in order, and with it.
    pub(super) fn variants(&self, formula: Formula) -> &[Formula] {
        &self.all_variants().members[&self.class(formula, false)]
    }

    /// Whether these formulas are those of the goal of `other`, which numbers formulas and names in its own way.
    pub(super) fn is_goal_of(&self, formulas: &[Formula], other: &Self) -> bool {
        let Variants { pool, in_full, .. } = self.all_variants();
        let own: Option<Vec<pool::Term>> =
            formulas.iter().map(|formula| in_full[formula.index()]).collect();
        let goal = other
            .goal()
            .formulas()
            .iter()
            .map(|&formula| other.terms[other.term_of(formula)].pooled);
        let own_name = |name: Name| {
            Name(self.names.get_index_of(other.name(name)).unwrap_or(self.names.len()) as u32)
        };
        let mut common = Pool::default();
        let goal = common.import(&other.pool, &Vec::from_iter(goal), |head| head.renamed(own_name));
        own.is_some_and(|own| {
            FxHashSet::from_iter(common.import(pool, &own, |head| *head))
                == FxHashSet::from_iter(goal)
        })
    }

    pub(super) fn are_variants(&self, one: Formula, other: Formula) -> bool {
        one == other || self.class(one, false) == self.class(other, false)
    }

    /// Whether the fixed point of `variable` stands whole in `formula`, and not only under a binder that it depends
    /// on. That is so if it can be reached without unfolding the innermost such binder.
    pub(super) fn stands_in(&self, variable: Variable, formula: Formula) -> bool {
        let (wanted, barrier) = (self.fixed_point(variable), self.subsumers(variable).next());
        let mut seen = FixedBitSet::with_capacity(self.formulas().len());
        seen.extend(barrier.map(|outer| self.fixed_point(outer).index()));
        let mut stack = vec![formula];
        while let Some(next) = stack.pop().filter(|&next| next != wanted) {
            if !seen.put(next.index()) {
                stack.extend(self.shape(next).parts());
            }
            if stack.is_empty() {
                return false;
            }
        }
        true
    }
}
