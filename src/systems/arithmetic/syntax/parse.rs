//! Reading terms and formulas by operator precedence, without recursion.
//!
//! One parser reads both, since `(x + y) = z` and `(x = y) ∨ p` begin alike. A name stays
//! undecided until an operator needs it as a term or as a formula.

use super::read::{check_variable, read_variable};
use super::{Connective, Form, Formula, Operator, Quantifier, Relation, Shape, Term};
use crate::base::{Refusal, limits};
use crate::systems::kit::{Name, Reader, Symbol, Token};

/// Reads the longest term that comes next.
pub(crate) fn read_term(reader: &mut Reader<'_>) -> Result<Term, Refusal> {
    Parser::new(reader, Vec::new(), true).term()
}

/// Reads the longest formula that comes next.
pub(crate) fn read_formula(reader: &mut Reader<'_>) -> Result<Formula, Refusal> {
    let mut parser = Parser::new(reader, Vec::new(), false);
    parser.expression()?;
    parser.pop_formula()
}

enum Operand {
    Word(Name),
    Term(Term),
    Formula(Formula),
}

enum Pending {
    Bracket,
    /// The bracket after a predicate, and the arguments so far.
    Arguments(Name, Vec<Term>),
    Successor,
    Not,
    /// With the guard of `∀x < t`. After a dot the body reaches as far right as it can.
    Binder {
        quantifier: Quantifier,
        guard: Option<Formula>,
        dotted: bool,
    },
    Infix(Symbol),
}

/// How tightly an infix operator binds. Those of terms, from `SUM` on, group to the left.
fn precedence(symbol: Symbol) -> Option<u8> {
    use Symbol::*;
    Some(match symbol {
        Iff => 2,
        Arrow => 3,
        Or => 4,
        And => 5,
        Equal | Unequal | Less | AtMost | Greater | AtLeast => COMPARISON,
        Plus => SUM,
        Times => SUM + 1,
        _ => return None,
    })
}

const COMPARISON: u8 = 7;
const SUM: u8 = 8;

impl Pending {
    fn precedence(&self) -> u8 {
        match self {
            Self::Bracket | Self::Arguments(..) => 0,
            Self::Binder { dotted: true, .. } => 1,
            Self::Not | Self::Binder { .. } => COMPARISON - 1,
            Self::Successor => SUM + 2,
            Self::Infix(symbol) => precedence(*symbol).unwrap_or(0),
        }
    }
}

struct Parser<'r, 't> {
    reader: &'r mut Reader<'t>,
    /// Each with the byte at which it begins.
    operands: Vec<(Operand, usize)>,
    pending: Vec<(Pending, usize)>,
    /// The bound variables, innermost last.
    scope: Vec<Name>,
    terms_only: bool,
}

impl<'r, 't> Parser<'r, 't> {
    fn new(reader: &'r mut Reader<'t>, scope: Vec<Name>, terms_only: bool) -> Self {
        Self { reader, operands: Vec::new(), pending: Vec::new(), scope, terms_only }
    }

    fn term(mut self) -> Result<Term, Refusal> {
        self.expression()?;
        self.pop_term()
    }

    fn expression(&mut self) -> Result<(), Refusal> {
        loop {
            while !self.operand()? {}
            if !self.operator()? {
                return Ok(());
            }
        }
    }

    /// Reads an operand, or gives `false` after something that has to stand before one.
    fn operand(&mut self) -> Result<bool, Refusal> {
        let (at, token, in_formula) =
            (self.reader.offset(), self.reader.peek().clone(), !self.terms_only);
        let applied = *self.reader.ahead(1) == Token::Symbol(Symbol::Open);
        let waiting = self.pending.len();
        match token {
            Token::Number(number) => {
                self.push(Operand::Term(successors(Term::zero(), number, at)?), at)?
            }
            Token::Word(word) if word.chars().all(|c| c == 'S') => {
                self.pending.extend(word.chars().map(|_| (Pending::Successor, at)))
            }
            Token::Word(word) if applied && in_formula => {
                self.reader.advance();
                self.pending.push((Pending::Arguments(word, Vec::new()), at));
            }
            Token::Word(word) => self.push(Operand::Word(word), at)?,
            Token::Symbol(Symbol::Open) => self.pending.push((Pending::Bracket, at)),
            Token::Symbol(Symbol::Not) if in_formula => self.pending.push((Pending::Not, at)),
            Token::Symbol(Symbol::Bottom) if in_formula => {
                self.push(Operand::Formula(Formula::falsum()), at)?
            }
            Token::Symbol(Symbol::Top) if in_formula => {
                self.push(Operand::Formula(Formula::falsum().negated()), at)?
            }
            Token::Symbol(Symbol::Forall) if in_formula => {
                return self.binders(Quantifier::Forall).map(|()| false);
            }
            Token::Symbol(Symbol::Exists) if in_formula => {
                return self.binders(Quantifier::Exists).map(|()| false);
            }
            _ => {
                return Err(self.reader.expected(if self.wants_term() {
                    "a term"
                } else {
                    "a formula"
                }));
            }
        }
        self.reader.advance();
        Ok(self.pending.len() == waiting)
    }

    fn wants_term(&self) -> bool {
        let of_terms = |(pending, _): &(Pending, usize)| {
            matches!(pending, Pending::Arguments(..)) || pending.precedence() >= COMPARISON
        };
        self.terms_only || self.pending.last().is_some_and(of_terms)
    }

    /// Reads `∀x`, `∀x y.` or `∀x < t.` and the like.
    fn binders(&mut self, quantifier: Quantifier) -> Result<(), Refusal> {
        let at = self.reader.offset();
        self.reader.advance();
        let in_list = |ahead: &usize| {
            matches!(self.reader.ahead(*ahead), Token::Word(_) | Token::Symbol(Symbol::Comma))
        };
        let listed = (0..).take_while(in_list).count();
        let has_list = *self.reader.ahead(listed) == Token::Symbol(Symbol::Dot);
        loop {
            let name = read_variable(self.reader)?;
            let guard = self.guard()?;
            let dotted =
                has_list || self.reader.take(Symbol::Dot) || self.reader.take(Symbol::Comma);
            self.scope.push(name);
            self.pending.push((Pending::Binder { quantifier, guard, dotted }, at));
            if self.scope.len() > limits::NESTING {
                return Err(Refusal::limit(format!(
                    "quantifiers may nest {} deep at most",
                    limits::NESTING
                ))
                .at(at));
            }
            if !has_list || (!self.reader.take(Symbol::Comma) && self.reader.take(Symbol::Dot)) {
                return Ok(());
            }
        }
    }

    fn guard(&mut self) -> Result<Option<Formula>, Refusal> {
        let Some(symbol) =
            [Symbol::Less, Symbol::AtMost].into_iter().find(|&symbol| self.reader.take(symbol))
        else {
            return Ok(None);
        };
        // The bound stands under the quantifier, but cannot mention its variable.
        let scope = self.scope.iter().cloned().chain([Name::from("")]).collect();
        let bound = Parser::new(self.reader, scope, true).term()?;
        Ok(Some(compare(symbol, &Term::of(Shape::Bound(0)), &bound)))
    }

    /// Reads closing brackets and then an operator, or gives `false` where the expression ends.
    fn operator(&mut self) -> Result<bool, Refusal> {
        loop {
            if let Token::Symbol(symbol) = *self.reader.peek()
                && let Some(level) =
                    precedence(symbol).filter(|&level| level >= SUM || !self.terms_only)
            {
                self.reduce_above(if level >= COMPARISON { level - 1 } else { level })?;
                self.pending.push((Pending::Infix(symbol), self.reader.offset()));
                self.reader.advance();
                return Ok(true);
            }
            self.reduce_above(0)?;
            match self.pending.pop() {
                None => return Ok(false),
                Some((Pending::Arguments(name, mut terms), at)) => {
                    terms.push(self.pop_term()?);
                    if self.reader.take(Symbol::Comma) {
                        self.pending.push((Pending::Arguments(name, terms), at));
                        return Ok(true);
                    }
                    self.push(
                        Operand::Formula(Formula::atom(Relation::Predicate(name), terms)),
                        at,
                    )?;
                }
                Some(_) => {}
            }
            if !self.reader.take(Symbol::Close) {
                return Err(self.reader.expected("an operator or `)`"));
            }
        }
    }

    fn reduce_above(&mut self, level: u8) -> Result<(), Refusal> {
        while let Some((pending, at)) =
            self.pending.pop_if(|(pending, _)| pending.precedence() > level)
        {
            let (operand, at) = match pending {
                Pending::Successor => (Operand::Term(self.pop_term()?.successor()), at),
                Pending::Not => (Operand::Formula(self.pop_formula()?.negated()), at),
                Pending::Binder { quantifier, guard, .. } => {
                    (Operand::Formula(self.quantify(quantifier, guard)?), at)
                }
                Pending::Infix(symbol) => {
                    let start = self.operands.iter().rev().nth(1).map_or(at, |&(_, start)| start);
                    (self.combine(symbol)?, start)
                }
                Pending::Bracket | Pending::Arguments(..) => continue,
            };
            self.push(operand, at)?;
        }
        Ok(())
    }

    fn quantify(
        &mut self,
        quantifier: Quantifier,
        guard: Option<Formula>,
    ) -> Result<Formula, Refusal> {
        let connective =
            if quantifier == Quantifier::Forall { Connective::Implies } else { Connective::And };
        let body = guard
            .into_iter()
            .fold(self.pop_formula()?, |body, guard| Formula::binary(connective, guard, body));
        Ok(Formula::quantified(quantifier, &self.scope.pop().unwrap_or_default(), body))
    }

    fn combine(&mut self, symbol: Symbol) -> Result<Operand, Refusal> {
        if precedence(symbol) >= Some(COMPARISON) {
            let (t, s) = (self.pop_term()?, self.pop_term()?);
            return Ok(match symbol {
                Symbol::Plus => Operand::Term(s.binary(Operator::Plus, &t)),
                Symbol::Times => Operand::Term(s.binary(Operator::Times, &t)),
                _ => Operand::Formula(compare(symbol, &s, &t)),
            });
        }
        let (right, left) = (self.pop_formula()?, self.pop_formula()?);
        let implies = |left: &Formula, right: &Formula| {
            Formula::binary(Connective::Implies, left.clone(), right.clone())
        };
        Ok(Operand::Formula(match symbol {
            Symbol::And => Formula::binary(Connective::And, left, right),
            Symbol::Or => Formula::binary(Connective::Or, left, right),
            Symbol::Iff => {
                Formula::binary(Connective::And, implies(&left, &right), implies(&right, &left))
            }
            _ => implies(&left, &right),
        }))
    }

    fn push(&mut self, operand: Operand, at: usize) -> Result<(), Refusal> {
        match &operand {
            Operand::Word(_) => Ok(()),
            Operand::Term(term) => term.measure().check(),
            Operand::Formula(formula) => formula.measure().check(),
        }
        .map_err(|refusal| refusal.at(at))?;
        self.operands.push((operand, at));
        Ok(())
    }

    fn pop_term(&mut self) -> Result<Term, Refusal> {
        match self.operands.pop().ok_or_else(|| self.reader.expected("a term"))? {
            (Operand::Term(term), _) => Ok(term),
            (Operand::Word(word), at) => self.word(&word, at),
            (Operand::Formula(formula), at) => Err(Refusal::new(match formula.kind() {
                Form::Atom(Relation::Predicate(name), _) => {
                    format!(
                        "a term is needed, but `{name}(…)` is a formula: the only functions are \
                     S, + and *; give others as predicates"
                    )
                }
                _ => "a term is needed, but a formula begins here; join comparisons with `&`"
                    .to_owned(),
            })
            .at(at)),
        }
    }

    /// `x`, `SSx` or `S0`.
    fn word(&self, word: &str, at: usize) -> Result<Term, Refusal> {
        let name = word.trim_start_matches('S');
        let inner = if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit()) {
            successors(Term::zero(), name.parse().unwrap_or(usize::MAX), at)?
        } else {
            check_variable(name).map_err(|refusal| refusal.at(at))?;
            let binder = self.scope.iter().rev().position(|bound| **bound == *name);
            Term::of(binder.map_or_else(|| Shape::Variable(name.into()), Shape::Bound))
        };
        successors(inner, word.len() - name.len(), at)
    }

    fn pop_formula(&mut self) -> Result<Formula, Refusal> {
        match self.operands.pop().ok_or_else(|| self.reader.expected("a formula"))? {
            (Operand::Formula(formula), _) => Ok(formula),
            (Operand::Word(name), _) if !self.scope.contains(&name) => {
                Ok(Formula::atom(Relation::Predicate(name), Vec::new()))
            }
            (_, at) => Err(Refusal::new(
                "a formula is needed, but this is a term; compare it with `=` or `<`",
            )
            .at(at)),
        }
    }
}

/// A numeral is a stack of S's, so the limit on nesting bounds it.
fn successors(term: Term, count: usize, at: usize) -> Result<Term, Refusal> {
    if term.measure().depth.saturating_add(count) > limits::NESTING {
        let limit = limits::NESTING;
        let why = format!(
            "this numeral is too large: it stands for that many S's, and terms may nest \
             {limit} deep"
        );
        return Err(Refusal::limit(why).at(at));
    }
    Ok((0..count).fold(term, |term, _| term.successor()))
}

fn compare(symbol: Symbol, s: &Term, t: &Term) -> Formula {
    let at_most = |s: &Term, t: &Term| {
        Formula::binary(Connective::Or, Formula::less(s, t), Formula::equal(s, t))
    };
    match symbol {
        Symbol::Less => Formula::less(s, t),
        Symbol::Greater => Formula::less(t, s),
        Symbol::AtMost => at_most(s, t),
        Symbol::AtLeast => at_most(t, s),
        Symbol::Unequal => Formula::equal(s, t).negated(),
        _ => Formula::equal(s, t),
    }
}
