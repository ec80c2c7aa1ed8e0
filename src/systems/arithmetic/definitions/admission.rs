//! Whether equations define total functions: each case has exactly one equation, and no chain of calls is infinite.
//!
//! The second is the trace condition. Each function is a node, its arguments are the trace values, and a call is an
//! edge on which an argument progresses if it loses an S.

use std::time::Duration;

use crate::base::{Budget, Refusal, text};
use crate::systems::arithmetic::syntax::{Equation, Function, Pattern, Shape, Term};
use crate::trace::{self, Algebra, Element, Trace, TraceGraph, TraceMap};

/// Comparisons of a case with an equation.
const WORK: usize = 5_000_000;
const TIME: Duration = Duration::from_secs(10);

/// `sides` has each equation as it was written.
pub(super) fn check(
    functions: &[Function],
    equations: &[Equation],
    sides: &[(Term, Term)],
) -> Result<(), Refusal> {
    let mut work = WORK;
    functions.iter().try_for_each(|function| check_cases(function, equations, sides, &mut work))?;
    check_calls(functions, sides)
}

impl Pattern {
    fn includes(self, other: Self) -> bool {
        self == other || (self.is_open && self.successors <= other.successors)
    }
}

/// Splits the arguments into 0 and successors until each case lies within an equation, or outside all.
fn check_cases(
    function: &Function,
    equations: &[Equation],
    sides: &[(Term, Term)],
    work: &mut usize,
) -> Result<(), Refusal> {
    let own: Vec<usize> =
        (0..equations.len()).filter(|&it| equations[it].function == *function.name()).collect();
    let mut cases = vec![(vec![Pattern { successors: 0, is_open: true }; function.arity()], own)];
    while let Some((mut case, mut candidates)) = cases.pop() {
        let too_many =
            || Refusal::limit(format!("`{}` has too many cases to check", function.name()));
        *work = work.checked_sub(candidates.len() * case.len()).ok_or_else(too_many)?;
        let meets = |(a, b): (&Pattern, &Pattern)| a.includes(*b) || b.includes(*a);
        candidates.retain(|&equation| equations[equation].patterns.iter().zip(&case).all(meets));
        let Some(&first) = candidates.first() else {
            return Err(Refusal::new(format!(
                "no equation covers the case `{}`; add one",
                written(function, &case)
            )));
        };
        let is_wider =
            |&argument: &usize| !equations[first].patterns[argument].includes(case[argument]);
        if let Some(argument) = (0..case.len()).find(is_wider) {
            let mut successor = case.clone();
            successor[argument].successors += 1;
            case[argument].is_open = false;
            cases.extend([(successor, candidates.clone()), (case, candidates)]);
        } else if let Some(&second) = candidates.get(1) {
            let narrower = |(a, b): (&Pattern, &Pattern)| if a.includes(*b) { *b } else { *a };
            let both: Vec<Pattern> =
                case.iter().zip(&equations[second].patterns).map(narrower).collect();
            return Err(Refusal::new(format!(
                "the equations for `{}` and `{}` both cover the case `{}`; each case needs exactly one",
                sides[first].0,
                sides[second].0,
                written(function, &both)
            )));
        }
    }
    Ok(())
}

fn written(function: &Function, case: &[Pattern]) -> Term {
    let argument = |(index, pattern): (usize, &Pattern)| {
        let name = ["x", "y", "z"]
            .get(index)
            .map_or_else(|| format!("x{index}"), |name| (*name).to_owned());
        let core = if pattern.is_open { Term::variable(&name.into()) } else { Term::zero() };
        (0..pattern.successors).fold(core, |term, _| term.successor())
    };
    Term::of(Shape::Call(function.clone(), case.iter().enumerate().map(argument).collect()))
}

fn check_calls(functions: &[Function], sides: &[(Term, Term)]) -> Result<(), Refusal> {
    let node = |function: &Function| functions.iter().position(|other| other == function);
    let mut graph =
        TraceGraph::new(Algebra::boolean(), functions.iter().map(Function::arity).collect())?;
    let mut calls: Vec<Vec<(&Term, &Term)>> = vec![Vec::new(); functions.len()];
    for (left, right) in sides {
        let Shape::Call(caller, patterns) = left.shape() else { continue };
        for call in right.subterms() {
            let Shape::Call(callee, arguments) = call.shape() else { continue };
            let Some((from, to)) = node(caller).zip(node(callee)) else { continue };
            graph.add_edge(from, to, descents(patterns, arguments))?;
            calls[from].push((left, call));
        }
    }
    let Some(lasso) = trace::decide(&graph, &Budget::default().with_time(TIME))? else {
        return Ok(());
    };
    let said = |&(node, edge): &(usize, usize)| {
        let (left, call) = calls[node][edge];
        format!("`{}` calls `{}`", left.abridged(80), call.abridged(80))
    };
    let more = (lasso.cycle.len() > 8).then(|| "so on".to_owned());
    Err(Refusal::new(format!(
        "the calls fail the trace condition, since no argument keeps falling on this loop: {}",
        text::list(lasso.cycle.iter().take(8).map(said).chain(more))
    )))
}

/// A trace from each pattern to each argument that cannot be larger. It progresses if the argument is smaller.
fn descents(patterns: &[Term], arguments: &[Term]) -> TraceMap {
    let mut traces = Vec::new();
    for (from, (before, variable)) in patterns.iter().map(Term::under_increments).enumerate() {
        for (to, (after, core)) in arguments.iter().map(Term::under_increments).enumerate() {
            if after <= before && (core == variable || *core.shape() == Shape::Zero) {
                traces.push(Trace::new(
                    from,
                    if after < before { Element::PROGRESS } else { Element::ZERO },
                    to,
                ));
            }
        }
    }
    traces.into_iter().collect()
}
