//! Equations on the left: rewriting with one, and solving it.

use super::description::Description;
use super::inference::Sequent;
use super::instance::Formula;
use super::language::Sort;
use super::pattern::Side;
use super::terms::{Head, Term, Terms};
use super::values::{Change, Premise};
use super::variables::Substitution;
use crate::base::{Refusal, limits};
use crate::proof::Inference;
use crate::syntax::{Reader, positions};
use crate::trace::Element;

/// What some equations come to. Together, its two parts say just what they did.
#[derive(Default)]
pub(super) struct Solution {
    /// No variable on the left of a pair occurs on the right of any.
    pub(super) substitution: Substitution,
    /// The equations that are left, such as `x = s(x)`: the domain may have such an element.
    pub(super) unsolved: Vec<(Term, Term)>,
}

impl Terms {
    /// Whether a term begins with an injective function whose arguments can be equated in their turn.
    pub(super) fn is_constructed(&self, term: Term, sort: Sort) -> bool {
        let names = self.language.names[sort];
        names.are_constructors
            && match *self.node(term).0 {
                Head::Call(..) => names.arguments == Some(sort),
                Head::Operator(operator) => {
                    self.language.operators[operator].arguments.iter().all(|&it| it == sort)
                }
                _ => false,
            }
    }

    /// Solves equations of one sort, or gives `None` if they equate distinct constructors. Of two
    /// variables, one of `new` gives way, or else the left one.
    pub(super) fn solve(
        &mut self,
        sort: Sort,
        mut equations: Vec<(Term, Term)>,
        new: &[Term],
    ) -> Result<Option<Solution>, Refusal> {
        let (mut solution, mut work) = (Solution::default(), 0);
        equations.reverse();
        while let Some((left, right)) = equations.pop() {
            work += 1 + solution.substitution.len() + equations.len();
            if work > limits::MATCHES {
                return Err(Refusal::limit("these equations take too many steps to solve"));
            }
            let is_reversed =
                self.is_variable(right) && (!self.is_variable(left) || new.contains(&right));
            let binding = if is_reversed { (right, left) } else { (left, right) };
            if left == right {
                continue;
            } else if self.is_variable(binding.0)
                && !self.subterms([binding.1]).contains(&binding.0)
            {
                equations.append(&mut solution.unsolved);
                for (one, other) in &mut equations {
                    (*one, *other) =
                        (self.substitute(*one, &[binding])?, self.substitute(*other, &[binding])?);
                }
                for (_, term) in &mut solution.substitution {
                    *term = self.substitute(*term, &[binding])?;
                }
                solution.substitution.push(binding);
            } else if self.is_constructed(left, sort) && self.is_constructed(right, sort) {
                let ((head, parts), (other_head, others)) = (self.node(left), self.node(right));
                if head != other_head || parts.len() != others.len() {
                    return Ok(None);
                }
                equations.extend(parts.iter().copied().zip(others.iter().copied()).rev());
            } else {
                solution.unsolved.push((left, right));
            }
        }
        Ok(Some(solution))
    }
}

impl Description {
    /// The two sides of a formula, if it is an equation.
    pub(super) fn as_equation(&self, terms: &Terms, formula: Term) -> Option<(Term, Term)> {
        match terms.node(formula) {
            (&Head::Operator(operator), &[left, right]) if self.equality == Some(operator) => {
                Some((left, right))
            }
            _ => None,
        }
    }

    /// The sort of the terms that can be equated.
    pub(super) fn equated(&self) -> Sort {
        self.equality.map_or(0, |operator| self.terms.language.operators[operator].arguments[0])
    }

    /// The positions of the equations on the left.
    pub(super) fn equations(&self, terms: &Terms, sequent: &Sequent) -> Vec<usize> {
        sequent.positions(Side::Left, |term| self.as_equation(terms, term).is_some())
    }

    /// The equation that `reader` names, or the only one: its position and its sides.
    fn choose_equation(
        &self,
        terms: &Terms,
        reader: &mut Reader<'_>,
        word: &str,
        sequent: &Sequent,
    ) -> Result<(usize, (Term, Term)), Refusal> {
        let misfit =
            |at: usize| Refusal::new(format!("formula {} is no equation on the left", at + 1));
        let fitting = (&self.equations(terms, sequent)[..], sequent.0.len());
        let position = reader.choose(word, "an equation on the left", fitting, misfit)?;
        Ok((
            position,
            self.as_equation(terms, sequent.0[position].term).ok_or_else(|| misfit(position))?,
        ))
    }

    /// The equation stays, so that it can be used again.
    pub(super) fn rewrite(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        line: &str,
    ) -> Result<Inference<Sequent>, Refusal> {
        let mut reader = Reader::arguments(&self.terms.language.grammar, line)?;
        let (position, (left, right)) =
            self.choose_equation(terms, &mut reader, "rewrite", sequent)?;
        let is_back = reader.take_word("back");
        let named = reader.positions(sequent.0.len())?;
        reader.finish("rewrite N [back] [M...]")?;
        let replacement = vec![if is_back { (right, left) } else { (left, right) }];
        let (mut premise, mut changed) = (Premise::default(), Vec::new());
        for (at, &Formula { side, term }) in sequent.0.iter().enumerate() {
            let is_meant = at != position && (named.is_empty() || named.contains(&at));
            let rewritten = if is_meant { terms.substitute(term, &replacement)? } else { term };
            changed.extend((rewritten != term).then_some(at));
            premise.add(Formula { side, term: rewritten }, [(at, Element::ZERO)]);
        }
        if changed.is_empty() {
            let (term, other) =
                (terms.draw(replacement[0].0, 80), if is_back { "" } else { " back" });
            return Err(Refusal::new(format!(
                "`{term}` is in none of those formulas; `rewrite {}{other}` goes the other way",
                position + 1
            )));
        }
        let rule = format!(
            "rewrite {}{}{}",
            position + 1,
            if is_back { " back" } else { "" },
            positions(&changed)
        );
        premise.change = Change::Replaced(replacement);
        let premises = vec![self.finish(terms, sequent, &premise)?];
        Ok(Inference { rule, name: "=L", principal: vec![position], premises })
    }

    pub(super) fn unify(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        line: &str,
    ) -> Result<Inference<Sequent>, Refusal> {
        let mut reader = Reader::arguments(&self.terms.language.grammar, line)?;
        let (position, equation) = self.choose_equation(terms, &mut reader, "unify", sequent)?;
        reader.finish("unify [N]")?;
        let mut premises = Vec::new();
        if let Some(solution) = terms.solve(self.equated(), vec![equation], &[])? {
            if solution.unsolved == [equation] {
                return Err(Refusal::new(
                    "this equation cannot be solved: neither side is a variable that the other lacks, and \
                     they are not both constructors; `rewrite` can still use it",
                ));
            }
            let premise = self.solved(terms, sequent, position, false, solution)?;
            premises.push(self.finish(terms, sequent, &premise)?);
        }
        Ok(Inference {
            rule: format!("unify {}", position + 1),
            name: "Unify",
            principal: vec![position],
            premises,
        })
    }

    /// The sequent under a solution, with its unsolved equations in place of the principal formula.
    pub(super) fn solved(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        principal: usize,
        keep: bool,
        solution: Solution,
    ) -> Result<Premise, Refusal> {
        let mut premise = Premise::default();
        for (at, formula) in
            Self::images(terms, sequent, &solution.substitution)?.into_iter().enumerate()
        {
            if keep || at != principal {
                premise.add(formula, [(at, Element::ZERO)]);
            }
            let Some(equality) = self.equality.filter(|_| at == principal) else { continue };
            for &(left, right) in &solution.unsolved {
                let equation = terms.pool.apply(Head::Operator(equality), [left, right]);
                premise.add(Formula { side: Side::Left, term: terms.normalise(equation)? }, []);
            }
        }
        premise.change = Change::Replaced(solution.substitution);
        Ok(premise)
    }
}
