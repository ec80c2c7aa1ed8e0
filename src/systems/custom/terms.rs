//! Formulas in normal form, and matching patterns against them. They lie in a [`Pool`].
//!
//! Nothing here recurses, so no formula is too deep for it.

use std::cmp::Ordering;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::equations::{Equation, Unit};
use super::inductive::Production;
use super::language::{Language, Range, Sort};
use super::pattern::{Code, Letters, Pattern};
use crate::base::{Refusal, limits};
pub(super) use crate::syntax::pool::Term;
use crate::syntax::pool::{self, Hint, Node, Pool};
use crate::syntax::{Grammar, Name};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Head {
    Atom(Name),
    /// Stands for a letter of a pattern, which is not known to be an atom.
    Letter(Name),
    Operator(usize),
    Binder(usize, Hint),
    /// A free variable.
    Variable(Sort, Name),
    /// A predicate or a function that the file does not list.
    Call(Sort, Name),
    /// The variable of a binder that a pattern has taken apart, by its letter. No sequent holds one.
    Opened(usize, Name),
    /// What [`Terms::node`] gives for a bound variable.
    Bound,
}

impl pool::Head for Head {
    fn binds(&self, _: usize) -> usize {
        usize::from(matches!(self, Self::Binder(..)))
    }
}

pub(super) type TermSet = IndexSet<Term, FxBuildHasher>;

/// What each letter of a pattern stands for, if that is known yet.
pub(super) type Bindings = SmallVec<[Option<Term>; 6]>;

#[derive(Clone)]
pub(super) struct Terms {
    pub(super) language: Arc<Language>,
    /// The language's grammar, with a session's definitions.
    pub(super) grammar: Arc<Grammar>,
    pub(super) equations: Arc<[Equation]>,
    /// Each with the term of its constant.
    units: Vec<(Unit, Term)>,
    /// Those of a session's inductive definitions.
    pub(super) productions: Arc<[Production]>,
    /// The fixed points that each formula unfolds to, once they are known.
    pub(super) fixed_points: FxHashMap<Term, Arc<[Term]>>,
    pub(super) pool: Pool<Head>,
    /// The normal form of each term, once it is known.
    normal: Vec<Option<Term>>,
}

impl Terms {
    pub(super) fn new(language: Arc<Language>, equations: Arc<[Equation]>) -> Self {
        let arity = |operator: usize| language.operators[operator].arguments.len();
        let is_unit = |unit: &Unit| arity(unit.operator) == 2 && arity(unit.constant) == 0;
        let units: Vec<Unit> =
            equations.iter().filter_map(Equation::unit).filter(is_unit).collect();
        let mut terms = Self {
            grammar: Arc::new(language.grammar.clone()),
            language,
            equations,
            units: Vec::new(),
            productions: Arc::default(),
            fixed_points: FxHashMap::default(),
            pool: Pool::default(),
            normal: Vec::new(),
        };
        for unit in units {
            let constant = terms.pool.apply(Head::Operator(unit.constant), []);
            terms.units.push((unit, constant));
        }
        terms
    }

    pub(super) fn node(&self, term: Term) -> (&Head, &[Term]) {
        match self.pool.node(term) {
            Node::Apply(head, arguments) => (head, arguments),
            Node::Bound(_) => (&Head::Bound, &[]),
        }
    }

    pub(super) fn size(&self, term: Term) -> usize {
        self.pool.size(term)
    }

    pub(super) fn count(&self) -> usize {
        self.pool.len()
    }

    /// Smaller terms first. Saved rules name formulas by position, so this order must never change.
    pub(super) fn compare(&self, mut one: Term, mut other: Term) -> Ordering {
        loop {
            let (own, others) = (self.pool.parts(one), self.pool.parts(other));
            let key = |term: Term| (self.size(term), self.node(term).0, self.pool.reach(term));
            let order = key(one).cmp(&key(other)).then(own.len().cmp(&others.len()));
            match own.iter().zip(others).find(|(own, other)| own != other) {
                Some((&own, &others)) if order.is_eq() => (one, other) = (own, others),
                _ => return order,
            }
        }
    }

    /// Each letter as itself: an atom in a goal, and a placeholder in a pattern.
    pub(super) fn themselves(&mut self, letters: &Letters) -> Bindings {
        let head = |(name, range): &(Name, Range)| match range {
            Range::Atom(_) => Head::Atom(name.clone()),
            Range::Variable(sort) => Head::Variable(*sort, name.clone()),
            _ => Head::Letter(name.clone()),
        };
        letters.all.iter().map(|letter| Some(self.pool.apply(head(letter), []))).collect()
    }

    /// The pattern with its letters replaced, as it stands.
    pub(super) fn literal(&mut self, pattern: &Pattern, bindings: &Bindings) -> Option<Term> {
        let mut bindings = bindings.clone();
        for code in &pattern.0 {
            if let Code::Close { letter, ref name, .. } = *code {
                self.open(letter, name, &mut bindings);
            }
        }
        let mut values: SmallVec<[Term; 8]> = SmallVec::new();
        for code in &pattern.0 {
            let first = values.len().checked_sub(self.language.arity(code))?;
            let parts: SmallVec<[Term; 2]> = values.drain(first..).collect();
            values.push(match *code {
                Code::Letter(letter) => bindings[letter]?,
                Code::Operator(operator) => self.pool.apply(Head::Operator(operator), parts),
                Code::Close { operator, letter, .. } => {
                    self.close(operator, bindings[letter]?, parts[0])?
                }
                Code::Substitute(letter) => {
                    self.replace(parts[0], &[(bindings[letter]?, parts[1])])
                }
                Code::Binder { operator, ref name } => {
                    self.pool.apply(Head::Binder(operator, Hint(name.clone())), parts)
                }
                Code::Bound(index) => self.pool.bound(index),
                Code::Call { sort, ref name, .. } => {
                    self.pool.apply(Head::Call(sort, name.clone()), parts)
                }
            });
        }
        values.pop()
    }

    /// What stands for the bound variable with this letter while its binder is taken apart.
    fn open(&mut self, letter: usize, name: &Name, bindings: &mut Bindings) -> Term {
        *bindings[letter]
            .get_or_insert_with(|| self.pool.apply(Head::Opened(letter, name.clone()), []))
    }

    /// The binder that binds `variable` in `body`.
    fn close(&mut self, operator: usize, variable: Term, body: Term) -> Option<Term> {
        let hint = Hint(self.name(variable)?.clone());
        let body = self.pool.lift(body, 1);
        let body = self
            .pool
            .rewrite(body, |pool, part, depth| (part == variable).then(|| pool.bound(depth)));
        Some(self.pool.apply(Head::Binder(operator, hint), [body]))
    }

    /// Puts the second term of each pair for the first, all at once. The first have no bound variable
    /// that is not their own. The result need not be normal.
    pub(super) fn replace(&mut self, term: Term, pairs: &[(Term, Term)]) -> Term {
        self.pool.rewrite(term, |pool, part, depth| {
            pairs.iter().find(|pair| pair.0 == part).map(|pair| pool.lift(pair.1, depth))
        })
    }

    /// The name of an atom, a free variable, a predicate or a function.
    pub(super) fn name(&self, term: Term) -> Option<&Name> {
        match self.node(term).0 {
            Head::Atom(name)
            | Head::Variable(_, name)
            | Head::Call(_, name)
            | Head::Opened(_, name) => Some(name),
            Head::Letter(_) | Head::Operator(_) | Head::Binder(..) | Head::Bound => None,
        }
    }

    /// Each subterm of the roots once, before its own subterms and from left to right.
    pub(super) fn subterms(&self, roots: impl IntoIterator<Item = Term>) -> TermSet {
        let mut pending: Vec<Term> = roots.into_iter().collect();
        let mut found = TermSet::default();
        pending.reverse();
        while let Some(term) = pending.pop() {
            if found.insert(term) {
                pending.extend(self.pool.parts(term).iter().rev());
            }
        }
        found
    }

    pub(super) fn is_variable(&self, term: Term) -> bool {
        matches!(self.node(term).0, Head::Variable(..))
    }

    /// Whether a letter with this range may stand for the term.
    pub(super) fn is_in(&self, term: Term, range: Range) -> bool {
        match range {
            Range::Any(_) | Range::Context => true,
            Range::Atom(_) => {
                matches!(self.node(term).0, Head::Atom(_) | Head::Variable(..) | Head::Call(..))
            }
            Range::Variable(_) => self.is_variable(term),
        }
    }

    /// The normal form of the pattern with its letters replaced.
    pub(super) fn build(
        &mut self,
        pattern: &Pattern,
        bindings: &Bindings,
    ) -> Result<Term, Refusal> {
        let term = self.literal(pattern, bindings).ok_or_else(unbound)?;
        self.normalise(term)
    }

    /// Arguments are rewritten before their operator, each by the first equation that matches.
    pub(super) fn normalise(&mut self, whole: Term) -> Result<Term, Refusal> {
        // Each term, and what it was rewritten to if it waits for the normal form of that.
        let mut pending: SmallVec<[(Term, Option<Term>); 8]> =
            SmallVec::from_elem((whole, None), 1);
        let mut steps = 0;
        if self.pool.len() > limits::TERMS {
            let limit = limits::TERMS;
            return Err(Refusal::limit(format!("one goal may lead to {limit} formulas and terms")));
        }
        while let Some((term, rewritten)) = pending.pop() {
            self.normal.resize(self.pool.len(), None);
            let known = |term: &Term| self.normal[term.index()];
            if let Some(normal) = known(&rewritten.unwrap_or(term)) {
                self.normal[term.index()] = Some(normal);
                continue;
            }
            let (head, arguments) = self.node(term);
            let Some(normal) = arguments.iter().map(known).collect::<Option<SmallVec<[Term; 2]>>>()
            else {
                pending.push((term, None));
                pending.extend(arguments.iter().rev().map(|&argument| (argument, None)));
                continue;
            };
            let next = if normal[..] != *arguments {
                self.pool.apply(head.clone(), normal)
            } else if let Some((equation, next)) = self.rewrite(term)? {
                steps += 1;
                if steps > limits::REWRITES || self.pool.len() > limits::TERMS {
                    return Err(Refusal::limit(format!(
                        "the normal form does not end: `{}` still applies after {steps} steps; each equation \
                         must bring a formula nearer to its normal form",
                        self.equations[equation].text
                    )));
                }
                next
            } else {
                self.normal.resize(self.pool.len(), None);
                self.normal[term.index()] = Some(term);
                continue;
            };
            pending.extend([(term, Some(next)), (next, None)]);
        }
        self.normal[whole.index()].ok_or_else(unbound)
    }

    /// Extends `bindings` so that the pattern gives `term`, and says whether it could. A pattern such
    /// as `a . e` also matches `a`, if the normal form has `e . 1 = e`.
    pub(super) fn matches(
        &mut self,
        (pattern, letters): (&Pattern, &Letters),
        term: Term,
        bindings: &mut Bindings,
    ) -> Result<bool, Refusal> {
        let fits = self.fits((pattern, letters), term, true, bindings);
        Ok(fits && (self.units.is_empty() || self.build(pattern, bindings)? == term))
    }

    fn fits(
        &mut self,
        (pattern, letters): (&Pattern, &Letters),
        term: Term,
        uses_units: bool,
        bindings: &mut Bindings,
    ) -> bool {
        let mut terms: SmallVec<[Term; 8]> = SmallVec::from_slice(&[term]);
        for code in pattern.0.iter().rev() {
            let Some(term) = terms.pop() else { return false };
            match (code, self.node(term)) {
                (&Code::Letter(letter), _) => match bindings[letter] {
                    Some(known) if known == term => {}
                    None if self.is_in(term, letters.all[letter].1) => {
                        bindings[letter] = Some(term)
                    }
                    _ => return false,
                },
                (Code::Operator(wanted), (Head::Operator(found), arguments)) if wanted == found => {
                    terms.extend_from_slice(arguments);
                }
                (&Code::Operator(wanted), _) if uses_units => {
                    let units = self.units.iter().filter(|(unit, _)| unit.operator == wanted);
                    match units.max_by_key(|(unit, _)| unit.place) {
                        Some(&(Unit { place: 0, .. }, constant)) => terms.extend([constant, term]),
                        Some(&(_, constant)) => terms.extend([term, constant]),
                        None => return false,
                    }
                }
                (
                    &Code::Close { operator, letter, .. },
                    (Head::Binder(found, Hint(name)), &[body]),
                ) if operator == *found => {
                    let name = name.clone();
                    let variable = self.open(letter, &name, bindings);
                    terms.push(self.pool.instantiate(body, &[variable]));
                }
                _ => return false,
            }
        }
        true
    }

    /// The first equation that matches the whole of `term`, and what it makes of it.
    fn rewrite(&mut self, term: Term) -> Result<Option<(usize, Term)>, Refusal> {
        let equations = self.equations.clone();
        for (place, equation) in equations.iter().enumerate() {
            let mut bindings = SmallVec::from_elem(None, equation.letters.all.len());
            if self.fits((&equation.left, &equation.letters), term, false, &mut bindings) {
                let next = self.literal(&equation.right, &bindings).ok_or_else(unbound)?;
                return Ok(Some((place, next)));
            }
        }
        Ok(None)
    }
}

fn unbound() -> Refusal {
    Refusal::new("a letter of this rule is not bound")
}
