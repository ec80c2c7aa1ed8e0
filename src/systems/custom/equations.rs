//! The equations of a normal form.

use super::language::{Language, Range};
use super::pattern::{Code, Letters, Pattern};
use super::scopes::{self, Scopes};
use crate::base::{Refusal, text};
use crate::syntax::Reader;

/// What matches `left` is rewritten to `right`.
#[derive(Debug)]
pub(super) struct Equation {
    pub(super) text: String,
    pub(super) letters: Letters,
    pub(super) left: Pattern,
    pub(super) right: Pattern,
}

/// An equation such as `e . 1 = e`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unit {
    pub(super) operator: usize,
    /// Which argument the constant is.
    pub(super) place: usize,
    pub(super) constant: usize,
}

impl Equation {
    pub(super) fn read(language: &Language, typed: &str) -> Result<Self, Refusal> {
        let (left, right) = sides(typed).ok_or_else(|| {
            Refusal::new("an equation is like `!!A = A`, with a blank on each side of the `=`")
        })?;
        let mut letters = Letters::default();
        let mut side = |part: &str, sort| {
            let mut reader = Reader::within(&language.grammar, typed, part)?;
            let (pattern, sort) = language.expression(&mut reader, sort, &mut letters)?;
            if !reader.is_done() {
                return Err(reader.expected("an operator or the end of this side"));
            }
            Ok((pattern, sort, letters.all.len()))
        };
        if language.range(left.trim()).is_some() {
            return Err(Refusal::new(
                "the left side is a letter, which would be rewritten for ever; swap the sides",
            ));
        }
        let (left, sort, known) = side(left, None)?;
        let (at, (right, ..)) = (text::offset_in(typed, right), side(right, Some(sort))?);
        let mut unknown =
            (known..letters.all.len()).filter(|it| !right.binders().any(|own| own == *it));
        if let Some((name, _)) = unknown.next().map(|letter| &letters.all[letter]) {
            return Err(Refusal::new(format!(
                "`{name}` is not on the left side, so nothing says what it is"
            ))
            .at(at));
        }
        if let Some((name, _)) = letters.all.iter().find(|letter| letter.1 == Range::Context) {
            return Err(Refusal::new(format!(
                "`{name}` is a context, but an equation is about one formula"
            )));
        }
        let scopes = Scopes::of(language, &letters, &[&left], known)?;
        scopes::check_matchable(&left)?;
        scopes.check(&left, &[])?;
        scopes.check(&right, &[]).map_err(|why| why.at(at))?;
        Ok(Self { text: typed.to_owned(), letters, left, right })
    }

    pub(super) fn unit(&self) -> Option<Unit> {
        use Code::{Letter, Operator};
        let (place, constant, letter, operator) = match self.left.0[..] {
            [Letter(letter), Operator(constant), Operator(operator)] => {
                (1, constant, letter, operator)
            }
            [Operator(constant), Letter(letter), Operator(operator)] => {
                (0, constant, letter, operator)
            }
            _ => return None,
        };
        (self.right.0 == [Letter(letter)]).then_some(Unit { operator, place, constant })
    }
}

/// The text before and after the first ` = ` outside brackets. Any other is an operator.
fn sides(typed: &str) -> Option<(&str, &str)> {
    let is_outside = |left: &str| left.matches('(').count() <= left.matches(')').count();
    let mut cuts =
        typed.match_indices(" = ").map(|(at, sign)| (&typed[..at], &typed[at + sign.len()..]));
    cuts.clone().find(|(left, _)| is_outside(left)).or_else(|| cuts.next())
}
