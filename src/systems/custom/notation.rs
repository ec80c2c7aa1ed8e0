//! Signs whose meaning depends on where they stand. They are settled token by token, before parsing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::language::Sort;
use crate::base::{Refusal, text};
use crate::syntax::{Lexeme, Pass, Symbol, Token};

/// After the name of a function without arguments, which is thus no variable.
pub(super) const NO_ARGUMENTS: &str = "()";

/// A second meaning of a sign, as `|` has between the programs of PDL.
#[derive(Clone, Copy, Debug)]
pub(super) struct Overload {
    pub(super) sign: Symbol,
    pub(super) sort: Sort,
    /// What it is read as in that sort.
    pub(super) meaning: Symbol,
}

/// The sorts of a postfix operator.
#[derive(Clone, Copy, Debug)]
pub(super) struct Postfix {
    pub(super) argument: Sort,
    pub(super) result: Sort,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Notation {
    /// The words that are operators between two operands, and names anywhere else.
    pub(super) contextual: FxHashMap<String, Symbol>,
    /// The symbols that may have only these spellings.
    pub(super) exact: FxHashMap<Symbol, Vec<String>>,
    pub(super) overloads: Vec<Overload>,
    /// Whether a name may take arguments, and so may have none.
    pub(super) has_calls: bool,
    /// The symbols with which an operand can begin.
    pub(super) beginnings: FxHashSet<Symbol>,
    pub(super) constants: FxHashSet<Symbol>,
    /// The symbols that close brackets around an operand.
    pub(super) closings: FxHashSet<Symbol>,
    pub(super) postfixes: FxHashMap<Symbol, Postfix>,
    /// The sort of the left argument of each infix operator.
    pub(super) infixes: FxHashMap<Symbol, Sort>,
    /// By its closing symbol, the opening one of each modality and the sort between them.
    pub(super) modalities: FxHashMap<Symbol, (Symbol, Sort)>,
}

/// A pair of brackets, or the whole text, while it is read from right to left.
struct Bracket {
    opening: Symbol,
    sort: Sort,
    /// Whether a postfix operator has changed the sort since the bracket closed.
    is_under_postfix: bool,
}

/// An overloaded sign, by the place of its token.
pub(super) enum Choice {
    Second(usize, Symbol),
    /// It has its first meaning only because a postfix operator takes it in, as in `[a | p?]q`.
    Doubtful(usize, Overload),
}

impl Pass for Notation {
    fn run(&self, text: &str, lexemes: &mut Vec<Lexeme>) {
        self.refuse_other_spellings(text, lexemes);
        if self.has_calls {
            join_empty_calls(lexemes);
        }
        if !self.contextual.is_empty() {
            self.find_contextual(text, lexemes);
        }
        if !self.overloads.is_empty() {
            let tokens: Vec<&Token> = lexemes.iter().map(|lexeme| &lexeme.token).collect();
            for choice in self.choices(&tokens) {
                if let Choice::Second(place, meaning) = choice {
                    lexemes[place].token = Token::Symbol(meaning);
                }
            }
        }
    }
}

impl Notation {
    fn refuse_other_spellings(&self, text: &str, lexemes: &mut [Lexeme]) {
        for Lexeme { token, bytes } in lexemes {
            let typed = &text[bytes.clone()];
            if let Token::Symbol(symbol) = token
                && self.exact.get(symbol).is_some_and(|all| !all.iter().any(|it| it == typed))
            {
                let cause = format!("`{}` has no meaning here", text::printable(typed));
                *token = Token::Stray(Refusal::new(cause).into());
            }
        }
    }

    fn find_contextual(&self, text: &str, lexemes: &mut [Lexeme]) {
        let mut follows_operand = false;
        for place in 1..lexemes.len() {
            let has_operand = match &lexemes[place].token {
                Token::Symbol(next) => *next == Symbol::Open || self.beginnings.contains(next),
                next => *next != Token::End,
            };
            let Lexeme { token, bytes } = &mut lexemes[place - 1];
            if follows_operand
                && has_operand
                && let Some(&symbol) = self.contextual.get(&text[bytes.clone()])
            {
                *token = Token::Symbol(symbol);
            }
            follows_operand = match token {
                Token::Symbol(symbol) if follows_operand => {
                    *symbol == Symbol::Close
                        || self.closings.contains(symbol)
                        || self.postfixes.contains_key(symbol)
                }
                Token::Symbol(symbol) => self.constants.contains(symbol),
                _ => true,
            };
        }
    }

    /// Goes from right to left, since only a postfix operator or a modality changes the sort.
    pub(super) fn choices(&self, tokens: &[&Token]) -> Vec<Choice> {
        let symbol_at = |place: usize| match tokens.get(place) {
            Some(&&Token::Symbol(symbol)) => Some(symbol),
            _ => None,
        };
        let bracket = |opening, sort| Bracket { opening, sort, is_under_postfix: false };
        let (mut outer, mut choices) = (Vec::new(), Vec::new());
        let mut inner = bracket(Symbol::Open, 0);
        for place in (0..tokens.len()).rev() {
            let Some(mut symbol) = symbol_at(place) else { continue };
            let before = symbol_at(place.wrapping_sub(1)).and_then(|it| self.postfixes.get(&it));
            let sort = before.map_or(inner.sort, |postfix| postfix.result);
            for overload in self.overloads.iter().filter(move |overload| overload.sign == symbol) {
                if overload.sort == sort {
                    symbol = overload.meaning;
                    choices.push(Choice::Second(place, symbol));
                } else if inner.is_under_postfix {
                    choices.push(Choice::Doubtful(place, *overload));
                }
            }
            if symbol == inner.opening {
                inner = outer.pop().unwrap_or(inner);
            } else if symbol == Symbol::Close {
                let next = bracket(Symbol::Open, inner.sort);
                outer.push(std::mem::replace(&mut inner, next));
            } else if let Some(&(opening, sort)) = self.modalities.get(&symbol) {
                outer.push(std::mem::replace(&mut inner, bracket(opening, sort)));
            } else if let Some(postfix) = self.postfixes.get(&symbol) {
                inner.sort = postfix.argument;
                inner.is_under_postfix = postfix.argument != postfix.result;
            } else if let Some(&sort) = self.infixes.get(&symbol) {
                inner.is_under_postfix &= sort == inner.sort;
                inner.sort = sort;
            }
        }
        choices
    }
}

/// Makes one name of `nil()`.
fn join_empty_calls(lexemes: &mut Vec<Lexeme>) {
    for next in std::mem::take(lexemes) {
        if let [.., Lexeme { token: Token::Word(name), bytes }, open] = &mut lexemes[..]
            && open.token == Token::Symbol(Symbol::Open)
            && next.token == Token::Symbol(Symbol::Close)
            && !name.ends_with(NO_ARGUMENTS)
        {
            *name = format!("{name}{NO_ARGUMENTS}").into();
            bytes.end = next.bytes.end;
            lexemes.pop();
        } else {
            lexemes.push(next);
        }
    }
}
