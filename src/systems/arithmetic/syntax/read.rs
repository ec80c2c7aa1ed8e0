//! Reading sequents, variables and substitutions.

use super::{Formula, Sequent, Side, Substitution, read_formula, read_term};
use crate::base::Refusal;
use crate::systems::kit::{Measure, Name, Reader, Symbol, Token, is_name};

/// Reads `Γ => Δ`, or `Δ` alone, up to the end of the text.
pub(crate) fn read_sequent(reader: &mut Reader<'_>) -> Result<Sequent, Refusal> {
    let first = read_formulas(reader, reader.sees(Symbol::Turnstile))?;
    let turnstile = reader.take(Symbol::Turnstile);
    let (left, right) = if turnstile {
        (first, read_formulas(reader, reader.is_done())?)
    } else {
        (Vec::new(), first)
    };
    if reader.sees(Symbol::Turnstile) {
        return Err(reader.refuse("a sequent has one `=>`; write `->` for an implication"));
    }
    if !reader.is_done() {
        return Err(reader.expected("an operator, a comma or the end"));
    }
    let sided = |side: Side, formulas: Vec<Formula>| {
        formulas.into_iter().map(move |formula| (side, formula))
    };
    Sequent::new(sided(Side::Left, left).chain(sided(Side::Right, right)))
}

fn read_formulas(reader: &mut Reader<'_>, none: bool) -> Result<Vec<Formula>, Refusal> {
    let (mut formulas, mut size) = (Vec::new(), 0);
    while !none && (formulas.is_empty() || reader.take(Symbol::Comma)) {
        let formula = read_formula(reader)?;
        size += formula.measure().size;
        Measure { size, ..formula.measure() }.check()?;
        formulas.push(formula);
    }
    Ok(formulas)
}

pub(crate) fn read_variable(reader: &mut Reader<'_>) -> Result<Name, Refusal> {
    let Token::Word(name) = reader.peek().clone() else {
        return Err(reader.expected("a variable"));
    };
    check_variable(&name).map_err(|refusal| refusal.at(reader.offset()))?;
    reader.advance();
    Ok(name)
}

/// Reads `x := s, y := t`, or nothing.
pub(crate) fn read_substitution(reader: &mut Reader<'_>) -> Result<Substitution, Refusal> {
    let mut substitution = Substitution::new();
    while *reader.ahead(1) == Token::Symbol(Symbol::Assign) {
        let (at, name) = (reader.offset(), read_variable(reader)?);
        reader.advance();
        if substitution.insert(name.clone(), read_term(reader)?).is_some() {
            return Err(Refusal::new(format!("{name} is given two terms")).at(at));
        }
        reader.take(Symbol::Comma);
    }
    Ok(substitution)
}

pub(super) fn check_variable(name: &str) -> Result<(), Refusal> {
    if name.starts_with('S') {
        Err(Refusal::new(format!(
            "`{name}` cannot be a variable, since S in front of a term is the successor"
        )))
    } else if !is_name(name) || name.eq_ignore_ascii_case("keep") {
        Err(Refusal::new(format!("`{name}` cannot be a variable; choose another name")))
    } else {
        Ok(())
    }
}
