//! From a goal in negation normal form to its subformulas, whose binders are renamed apart.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::parser::Goal;
use super::shape::{Head, Name, Shape, Sign, Term, Variable};
use crate::base::{Refusal, limits};
use crate::syntax::pool::{self, Node, Pool};

/// The subformulas of a goal in which every binder has a variable of its own.
///
/// Copies of one closed fixed point are one subformula, with one variable.
#[derive(Default)]
pub(super) struct Subformulas {
    pub(super) terms: IndexSet<Term, FxBuildHasher>,
    /// For each term, what it first was in the goal's pool.
    pub(super) pooled: Vec<pool::Term>,
    pub(super) binders: Vec<FixedPoint>,
    pub(super) roots: Vec<usize>,
}

/// The binder of a variable.
pub(super) struct FixedPoint {
    pub(super) sign: Sign,
    pub(super) name: Name,
    pub(super) term: usize,
    /// The innermost binder around it.
    pub(super) outer: Option<Variable>,
}

/// The subformula that a term of the pool became, for an open one under this innermost binder.
type Renamed = FxHashMap<(pool::Term, Option<Variable>), usize>;

impl Subformulas {
    pub(super) fn of(goal: &Goal) -> Result<Self, Refusal> {
        let (mut subformulas, mut done) = (Self::default(), Renamed::default());
        goal.roots
            .iter()
            .try_for_each(|&root| subformulas.rename_apart(&goal.pool, root, &mut done))?;
        Ok(subformulas)
    }

    /// Adds a root. An open term is renamed once under each binder, and a closed one only once.
    fn rename_apart(
        &mut self,
        pool: &Pool<Head>,
        root: pool::Term,
        done: &mut Renamed,
    ) -> Result<(), Refusal> {
        let key = |term: pool::Term, scope: &[Variable]| {
            (term, scope.last().copied().filter(|_| pool.reach(term) > 0))
        };
        let mut scope: Vec<Variable> = Vec::new();
        let mut stack = vec![(root, false)];
        while let Some((term, parts_done)) = stack.pop() {
            let renamed = match pool.node(term) {
                Node::Bound(distance) => Term::Var(scope[scope.len() - 1 - distance]),
                Node::Apply(head, parts) if parts_done => {
                    let mut parts = parts.iter().map(|&part| done[&key(part, &scope)]);
                    Term::Compound(
                        head.map(|_| scope[scope.len() - 1], |()| parts.next().unwrap_or_default()),
                    )
                }
                Node::Apply(..) if done.contains_key(&key(term, &scope)) => continue,
                Node::Apply(head, parts) => {
                    if let Shape::Fix((sign, name), ()) = *head {
                        self.binders.push(FixedPoint {
                            sign,
                            name,
                            term: 0,
                            outer: scope.last().copied(),
                        });
                        scope.push(Variable(self.binders.len() as u32 - 1));
                    }
                    stack.push((term, true));
                    stack.extend(parts.iter().rev().map(|&part| (part, false)));
                    continue;
                }
            };
            let (id, new) = self.terms.insert_full(renamed);
            if new {
                self.pooled.push(term);
                check_size(self.terms.len())?;
            }
            if let Term::Compound(Shape::Fix(variable, _)) = renamed {
                self.binders[variable.index()].term = id;
                scope.pop();
            }
            done.insert(key(term, &scope), id);
        }
        self.roots.push(done[&(root, None)]);
        Ok(())
    }
}

pub(super) fn check_size(subformulas: usize) -> Result<(), Refusal> {
    if subformulas <= limits::FORMULA_SIZE {
        return Ok(());
    }
    Err(Refusal::limit(format!(
        "the goal has more than {} subformulas once `<->` and negations are expanded",
        limits::FORMULA_SIZE
    )))
}
