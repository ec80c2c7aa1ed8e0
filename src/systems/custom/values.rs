//! The trace values of a sequent, and the trace map to a premise.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::description::Description;
use super::inference::Sequent;
use super::instance::Formula;
use super::language::{Language, Sign, Sort};
use super::pattern::Side;
use super::terms::{Head, Term, TermSet, Terms};
use super::text::CalculusText;
use super::variables::Substitution;
use crate::base::{Refusal, limits};
use crate::syntax::Symbol;
use crate::syntax::pool::{Hint, Node};
use crate::trace::{Element, Trace, TraceMap};

/// What the traces of a calculus follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Values {
    Formulas,
    /// A formula with one of its fixed-point variables. Bound variables have no names, so one is known by
    /// its closed fixed point: in `mu X. nu Y. X & Y`, Y is `nu Y. (mu X. nu Y. X & Y) & Y`.
    FixedPoints,
    /// The terms of this sort that stand in the sequent, with their subterms.
    Terms(Sort),
}

impl Values {
    pub(super) fn of(text: &CalculusText, language: &Language) -> Result<Self, Refusal> {
        if text.follows.is_empty() {
            let has_fixed_points = language.operators.iter().any(|it| it.is_fixed_point);
            return Ok(if has_fixed_points { Self::FixedPoints } else { Self::Formulas });
        }
        match language.sort(&text.follows)? {
            sort if sort > 0 && language.names[sort].are_variables => Ok(Self::Terms(sort)),
            _ => Err(Refusal::new(
                "`follows` names a sort of terms that has `variables`; leave it out for traces on formulas",
            )),
        }
    }
}

/// A trace value other than that of the whole sequent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Row {
    /// That of its formula. A term belongs to no one formula.
    pub(super) position: Option<usize>,
    /// The formula, the fixed point or the term.
    pub(super) term: Term,
}

/// What becomes of the terms of a conclusion.
#[derive(Clone, Debug)]
pub(super) enum Change {
    /// Each goes on as itself, and as what this replacement makes of it, which is known to be equal.
    Replaced(Substitution),
    /// The conclusion is this instance of the premise.
    Instance(Substitution),
}

/// A premise whose formulas are not yet in order.
#[derive(Clone, Debug)]
pub(super) struct Premise {
    pub(super) formulas: Vec<Formula>,
    /// From a position of the conclusion to a place in `formulas`.
    traces: Vec<(usize, Element, usize)>,
    /// What becomes of the trace of the whole sequent.
    pub(super) whole: Option<Element>,
    pub(super) change: Change,
    /// The traces that a rule lists between terms. Each replaces the usual one between those two.
    pub(super) term_traces: Vec<(Term, Option<Element>, Term)>,
}

impl Default for Premise {
    fn default() -> Self {
        Self {
            formulas: Vec::new(),
            traces: Vec::new(),
            whole: Some(Element::ZERO),
            change: Change::Replaced(Vec::new()),
            term_traces: Vec::new(),
        }
    }
}

impl Premise {
    /// Adds a formula, with the positions of the conclusion whose traces lead to it.
    pub(super) fn add(
        &mut self,
        formula: Formula,
        traces: impl IntoIterator<Item = (usize, Element)>,
    ) {
        let to = self.formulas.len();
        self.traces.extend(traces.into_iter().map(|(from, element)| (from, element, to)));
        self.formulas.push(formula);
    }
}

impl Description {
    /// The trace values of a sequent, by their positions. That of the whole sequent comes after them.
    pub(super) fn rows(&self, terms: &mut Terms, sequent: &Sequent) -> Result<Vec<Row>, Refusal> {
        if let Values::Terms(sort) = self.values {
            let parts = terms.subterms(sequent.0.iter().map(|formula| formula.term));
            let is_value =
                |&term: &Term| terms.pool.reach(term) == 0 && terms.sort(term) == Some(sort);
            return Ok(parts
                .into_iter()
                .filter(is_value)
                .map(|term| Row { position: None, term })
                .collect());
        }
        let mut rows = Vec::with_capacity(sequent.0.len());
        for (position, &Formula { side, term }) in sequent.0.iter().enumerate() {
            let row = |term| Row { position: Some(position), term };
            if self.values == Values::Formulas {
                let has_value =
                    self.is_traced(side) || (side == Side::Left && terms.is_inductive(term));
                rows.extend(has_value.then(|| row(term)));
            } else if self.is_traced(side) {
                let all = terms.fixed_points(term)?;
                let can_progress = |&it: &Term| matches!(terms.node(it).0, Head::Binder(operator, _) if self.progressing.contains(operator));
                rows.extend(all.iter().copied().filter(can_progress).map(row));
            }
        }
        Ok(rows)
    }

    pub(super) fn value_count(&self, terms: &mut Terms, sequent: &Sequent) -> usize {
        self.rows(terms, sequent).map_or(0, |rows| rows.len()) + usize::from(self.traces_whole)
    }

    /// The sequent of a premise, and the trace map that leads to it.
    pub(super) fn finish(
        &self,
        terms: &mut Terms,
        conclusion: &Sequent,
        premise: &Premise,
    ) -> Result<(Sequent, TraceMap), Refusal> {
        let (sequent, places) = Sequent::arrange(terms, &premise.formulas);
        let (below, above) = (self.rows(terms, conclusion)?, self.rows(terms, &sequent)?);
        let mut traces = Vec::new();
        for &(from, element, to) in &premise.traces {
            let (sources, targets) = (at(&below, from), at(&above, places[to]));
            if self.values == Values::Formulas {
                traces.extend(sources.zip(targets).map(|(from, to)| Trace::new(from, element, to)));
                continue;
            }
            let unfolded = conclusion.0[from].term;
            let within = terms.subterms((element == Element::FAILURE).then_some(unfolded));
            let targets: FxHashMap<Term, usize> =
                targets.map(|row| (above[row].term, row)).collect();
            for source in sources {
                // A fixed point subsumes all its variables but those of its closed subformulas.
                let variable = below[source].term;
                let is_touched = match element {
                    Element::PROGRESS => variable == unfolded,
                    _ => !within.contains(&variable),
                };
                let element = if is_touched { element } else { Element::ZERO };
                traces.extend(
                    targets.get(&variable).map(|&target| Trace::new(source, element, target)),
                );
            }
        }
        if let Values::Terms(_) = self.values {
            traces = between_terms(terms, premise, &below, &above)?;
        }
        let whole = premise.whole.filter(|_| self.traces_whole);
        traces.extend(whole.map(|element| Trace::new(below.len(), element, above.len())));
        Ok((sequent, TraceMap::take(&mut traces)))
    }
}

/// The rows of the formula at a position.
fn at(rows: &[Row], position: usize) -> std::ops::Range<usize> {
    rows.partition_point(|row| row.position < Some(position))
        ..rows.partition_point(|row| row.position <= Some(position))
}

fn between_terms(
    terms: &mut Terms,
    premise: &Premise,
    below: &[Row],
    above: &[Row],
) -> Result<Vec<Trace>, Refusal> {
    let [below, above] =
        [below, above].map(|rows| TermSet::from_iter(rows.iter().map(|row| row.term)));
    let mut pairs = Vec::new();
    match &premise.change {
        Change::Replaced(replacement) => {
            for &term in &below {
                pairs.extend([(term, term), (term, terms.substitute(term, replacement)?)]);
            }
        }
        Change::Instance(substitution) => {
            for &term in &above {
                pairs.push((terms.substitute(term, substitution)?, term));
            }
        }
    }
    pairs.retain(|&pair| !premise.term_traces.iter().any(|&(from, _, to)| (from, to) == pair));
    let usual = pairs.into_iter().map(|(from, to)| (from, Some(Element::ZERO), to));
    let trace = |(from, element, to): (Term, Option<Element>, Term)| {
        Some(Trace::new(below.get_index_of(&from)?, element?, above.get_index_of(&to)?))
    };
    Ok(usual.chain(premise.term_traces.iter().copied()).filter_map(trace).collect())
}

impl Terms {
    /// `None` for an atom and for a bound variable, whose places say what they are.
    pub(super) fn sort(&self, term: Term) -> Option<Sort> {
        match *self.node(term).0 {
            Head::Operator(operator) | Head::Binder(operator, _) => {
                Some(self.language.operators[operator].sort)
            }
            Head::Variable(sort, _) | Head::Call(sort, _) => Some(sort),
            Head::Atom(_) | Head::Letter(_) | Head::Opened(..) | Head::Bound => None,
        }
    }

    /// The body of a fixed point, and the name of its variable.
    pub(super) fn as_fixed_point(&self, term: Term) -> Option<(Term, &Hint)> {
        match self.node(term) {
            (Head::Binder(operator, hint), &[body])
                if self.language.operators[*operator].is_fixed_point =>
            {
                Some((body, hint))
            }
            _ => None,
        }
    }

    /// The fixed points in the closure of a formula under subformulas and unfolding, outermost first.
    fn fixed_points(&mut self, formula: Term) -> Result<Arc<[Term]>, Refusal> {
        if let Some(known) = self.fixed_points.get(&formula) {
            return Ok(known.clone());
        }
        let (mut closure, mut pending, mut found) =
            (FxHashSet::default(), vec![formula], Vec::new());
        while let Some(term) = pending.pop() {
            if closure.len() > limits::FORMULA_SIZE || found.len() > limits::VALUES {
                return Err(Refusal::limit(
                    "the fixed points of this formula unfold to too many others",
                ));
            } else if !closure.insert(term) {
                continue;
            }
            match self.as_fixed_point(term) {
                Some((body, _)) if self.pool.reach(term) == 0 => {
                    found.push(term);
                    let unfolded = self.pool.instantiate(body, &[term]);
                    pending.push(self.normalise(unfolded)?);
                }
                _ => pending.extend(self.pool.parts(term).iter().rev()),
            }
        }
        Ok(self.fixed_points.entry(formula).insert_entry(found.into()).get().clone())
    }

    /// Refuses a term with a fixed point that is not monotone in its variable, and so need not exist.
    pub(super) fn check_monotone(&self, term: Term) -> Result<(), Refusal> {
        let language = &self.language;
        let iff = language.signs.get(&Sign::Symbol(Symbol::Iff, 2));
        let has_fixed_points = language.operators.iter().any(|operator| operator.is_fixed_point);
        let parts = self.subterms(has_fixed_points.then_some(term));
        for (body, Hint(name)) in parts.iter().filter_map(|&part| self.as_fixed_point(part)) {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![(body, 0, false)]);
            while let Some(next @ (part, depth, is_negated)) = pending.pop() {
                match self.pool.node(part) {
                    _ if self.pool.reach(part) <= depth || !seen.insert(next) => {}
                    &Node::Bound(index) if index == depth && is_negated => {
                        return Err(Refusal::new(format!(
                            "`{name}` stands under a negation within its fixed point, which then need not exist"
                        )));
                    }
                    Node::Apply(Head::Operator(operator), parts) if iff == Some(operator) => {
                        pending.extend(
                            parts.iter().flat_map(|&it| [(it, depth, false), (it, depth, true)]),
                        );
                    }
                    Node::Apply(head, parts) => {
                        let (negates, depth): (&[usize], usize) = match *head {
                            Head::Operator(operator) => {
                                (&language.operators[operator].negates, depth)
                            }
                            Head::Binder(operator, _) => {
                                (&language.operators[operator].negates, depth + 1)
                            }
                            _ => (&[], depth),
                        };
                        let parts = parts.iter().enumerate();
                        pending.extend(parts.map(|(place, &it)| {
                            (it, depth, is_negated != negates.contains(&place))
                        }));
                    }
                    Node::Bound(_) => {}
                }
            }
        }
        Ok(())
    }
}
