//! Formulas in normal form, and matching patterns against them. They lie in a [`Pool`].
//!
//! Nothing here recurses, so no formula is too deep for it.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::equations::{Equation, Unit};
use super::language::{Language, Range};
use super::pattern::{Code, Letters, Pattern};
use crate::base::{Refusal, limits};
pub(super) use crate::syntax::pool::Term;
use crate::syntax::pool::{self, Node, Pool};
use crate::syntax::{Grammar, Name};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Head {
    Atom(Name),
    /// Stands for a letter of a pattern, which is not known to be an atom.
    Letter(Name),
    Operator(usize),
    /// What [`Terms::node`] gives for a bound variable.
    Bound,
}

impl pool::Head for Head {
    fn binds(&self, _: usize) -> usize {
        0
    }
}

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
            let ((head, own), (other_head, others)) = (self.node(one), self.node(other));
            let order = (self.size(one), head).cmp(&(self.size(other), other_head));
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
            _ => Head::Letter(name.clone()),
        };
        letters.all.iter().map(|letter| Some(self.pool.apply(head(letter), []))).collect()
    }

    /// The pattern with its letters replaced, as it stands.
    pub(super) fn literal(&mut self, pattern: &Pattern, bindings: &Bindings) -> Option<Term> {
        let mut values: SmallVec<[Term; 8]> = SmallVec::new();
        for code in &pattern.0 {
            let term = match *code {
                Code::Letter(letter) => bindings[letter]?,
                Code::Operator(operator) => {
                    let arity = self.language.operators[operator].arguments.len();
                    let first = values.len().checked_sub(arity)?;
                    self.pool.apply(Head::Operator(operator), values.drain(first..))
                }
            };
            values.push(term);
        }
        values.pop()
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
        let fits = self.fits((pattern, letters), term, &self.units, bindings);
        Ok(fits && (self.units.is_empty() || self.build(pattern, bindings)? == term))
    }

    fn fits(
        &self,
        (pattern, letters): (&Pattern, &Letters),
        term: Term,
        units: &[(Unit, Term)],
        bindings: &mut Bindings,
    ) -> bool {
        let mut terms: SmallVec<[Term; 8]> = SmallVec::from_slice(&[term]);
        for &code in pattern.0.iter().rev() {
            let Some(term) = terms.pop() else { return false };
            match (code, self.node(term)) {
                (Code::Letter(letter), (head, _)) => {
                    let wants_atom = matches!(letters.all[letter].1, Range::Atom(_));
                    if (wants_atom && !matches!(head, Head::Atom(_)))
                        || *bindings[letter].get_or_insert(term) != term
                    {
                        return false;
                    }
                }
                (Code::Operator(wanted), (&Head::Operator(own), arguments)) if wanted == own => {
                    terms.extend_from_slice(arguments);
                }
                (Code::Operator(wanted), _) => {
                    let units = units.iter().filter(|(unit, _)| unit.operator == wanted);
                    match units.max_by_key(|(unit, _)| unit.place) {
                        Some(&(Unit { place: 0, .. }, constant)) => terms.extend([constant, term]),
                        Some(&(_, constant)) => terms.extend([term, constant]),
                        None => return false,
                    }
                }
            }
        }
        true
    }

    /// The first equation that matches the whole of `term`, and what it makes of it.
    fn rewrite(&mut self, term: Term) -> Result<Option<(usize, Term)>, Refusal> {
        let equations = self.equations.clone();
        for (place, equation) in equations.iter().enumerate() {
            let mut bindings = SmallVec::from_elem(None, equation.letters.all.len());
            if self.fits((&equation.left, &equation.letters), term, &[], &mut bindings) {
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
