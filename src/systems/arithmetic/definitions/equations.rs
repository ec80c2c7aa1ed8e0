//! Reading the equations of functions, such as `double(0) = 0; double(Sx) = SS(double(x))`.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::admission;
use crate::base::{Refusal, limits};
use crate::syntax::{Definition, Grammar, Kind, Name, Reader, Symbol, Syntax};
use crate::systems::arithmetic::syntax::{
    Equation, Function, Group, Meanings, Pattern, Shape, Term,
};

pub(super) fn definition(grammar: &Grammar, text: &str) -> Result<Definition, Refusal> {
    let (mut reader, mut syntax, mut roots) =
        (Reader::new(grammar, text)?, Syntax::default(), Vec::new());
    while roots.is_empty() || (reader.take(Symbol::Semicolon) && !reader.is_done()) {
        roots.push(reader.formula(&mut syntax)?);
    }
    if !reader.is_done() {
        return Err(reader.expected("`;` and the next equation, or the end"));
    }
    let functions = declare(grammar, &syntax, &roots)?;
    let mut declared = grammar.clone();
    declared.define(of(functions.clone(), Vec::new()))?;
    let (mut meanings, mut sides) = (Meanings::new(&declared, &syntax), Vec::new());
    for &root in &roots {
        let formula = meanings.next_formula(root)?;
        sides.extend(
            formula
                .equation()
                .map(|(left, right)| (left.clone(), right.clone(), syntax.nodes[root].at)),
        );
    }
    let read = |(left, right, at): &(Term, Term, usize)| {
        equation(left, right).map_err(|refusal| refusal.at(*at))
    };
    let equations: Vec<Equation> = sides.iter().map(read).collect::<Result<_, _>>()?;
    let sides: Vec<(Term, Term)> =
        sides.into_iter().map(|(left, right, _)| (left, right)).collect();
    admission::check(&functions, &equations, &sides)?;
    let group = Arc::new(group(equations)?);
    let legend = sides.iter().map(|(left, right)| (left.to_string(), right.to_string())).collect();
    Ok(of(functions.iter().map(|function| function.defined_by(&group)).collect(), legend))
}

fn of(functions: Vec<Function>, legend: Vec<(String, String)>) -> Definition {
    let names = functions.iter().map(|function| function.name().clone()).collect();
    Definition { names, legend, abbreviation: None, meaning: Box::new(functions) }
}

/// The functions that the left sides begin with.
fn declare(grammar: &Grammar, syntax: &Syntax, roots: &[usize]) -> Result<Vec<Function>, Refusal> {
    let mut functions: Vec<Function> = Vec::new();
    for &root in roots {
        let at = syntax.nodes[root].at;
        let refuse = |message: &str| Err(Refusal::new(message).at(at));
        let Kind::Binary(Symbol::Equal, left, _) = syntax.nodes[root].kind else {
            return refuse(
                "a definition is `NAME(PARAMETERS) := FORMULA`, or equations such as `f(0) = 1; f(Sx) = x`",
            );
        };
        let Kind::Applied(name, arguments) = &syntax.nodes[left].kind else {
            return refuse(
                "the left side of an equation is a new function with its arguments, as in `f(Sx)`",
            );
        };
        if name.starts_with('S') {
            return refuse(&format!(
                "`{name}` cannot be a function, since S in front of a term is the successor"
            ));
        } else if roots.len() > limits::EQUATIONS || arguments.len() > limits::PARAMETERS {
            let (equations, arguments) = (limits::EQUATIONS, limits::PARAMETERS);
            return Err(Refusal::limit(format!(
                "a definition may have {equations} equations and {arguments} arguments"
            )));
        } else if functions.iter().all(|function| function.name() != name) {
            grammar.require_new(name).map_err(|refusal| refusal.at(at))?;
            functions.push(Function::declared(name.clone(), arguments.len()));
        }
    }
    Ok(functions)
}

fn equation(left: &Term, right: &Term) -> Result<Equation, Refusal> {
    let Shape::Call(function, arguments) = left.shape() else {
        return Err(Refusal::new("a function is missing here"));
    };
    let (mut patterns, mut variables): (Vec<Pattern>, Vec<Option<&Name>>) = Default::default();
    for argument in arguments {
        let (successors, core) = argument.under_increments();
        if core.name().is_none() && *core.shape() != Shape::Zero {
            return Err(Refusal::new(format!(
                "`{argument}` is no pattern: write a numeral, a variable, or a variable plus a numeral, as in `Sx` or `x + 2`"
            )));
        } else if core.name().is_some() && variables.contains(&core.name()) {
            return Err(Refusal::new(format!(
                "`{core}` stands twice in `{left}`; each pattern needs its own variable"
            )));
        }
        patterns.push(Pattern { successors, is_open: core.name().is_some() });
        variables.push(core.name());
    }
    let index = |term: &Term| {
        variables.iter().position(|variable| variable.is_some() && *variable == term.name())
    };
    if let Some(stray) =
        right.subterms().find(|term| term.name().is_some() && index(term).is_none())
    {
        return Err(Refusal::new(format!("the variable `{stray}` does not occur in `{left}`")));
    }
    let value = right.rewrite(&|term| Some(Term::of(Shape::Bound(index(term)?))));
    Ok(Equation { function: function.name().clone(), patterns, value })
}

fn group(equations: Vec<Equation>) -> Result<Group, Refusal> {
    let (mut source, mut depth) = (BTreeSet::new(), 0);
    for Equation { function, patterns, value } in &equations {
        let (function, patterns) = (function.clone(), patterns.clone());
        source.insert(Arc::new(Equation { function, patterns, value: only_declared(value) }));
        let callee = |term: &Term| {
            if let Shape::Call(callee, _) = term.shape() { callee.group().cloned() } else { None }
        };
        let mut callees: Vec<Arc<Group>> = value.subterms().filter_map(callee).collect();
        callees.sort_by_key(Arc::as_ptr);
        callees.dedup_by_key(|callee| Arc::as_ptr(callee));
        depth = depth.max(
            value.measure().depth + callees.iter().map(|callee| callee.depth).max().unwrap_or(0),
        );
        source.extend(callees.iter().flat_map(|callee| callee.source.iter().cloned()));
    }
    if depth > limits::NESTING || source.len() > limits::EQUATIONS {
        let (depth, equations) = (limits::NESTING, limits::EQUATIONS);
        return Err(Refusal::limit(format!(
            "a function may rest on {equations} equations, nested {depth} deep in all"
        )));
    }
    Ok(Group { equations, source, depth })
}

fn only_declared(term: &Term) -> Term {
    term.rewrite(&|part| {
        let Shape::Call(function, arguments) = part.shape() else { return None };
        let function = Function::declared(function.name().clone(), function.arity());
        Some(Term::of(Shape::Call(function, arguments.iter().map(only_declared).collect())))
    })
}
