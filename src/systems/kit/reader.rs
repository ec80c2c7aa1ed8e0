//! Reading goals and commands token by token, with errors that point at a byte.

use std::ops::Range;

use super::token::{self, Symbol, Token};
use crate::base::{Refusal, limits, text};

/// " 1 3" for the items 0 and 2, as rules spell them.
pub(crate) fn positions(items: &[usize]) -> String {
    items.iter().map(|item| format!(" {}", item + 1)).collect()
}

/// The tokens of a text, and how far they have been read.
pub(crate) struct Reader<'t> {
    text: &'t str,
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
}

impl<'t> Reader<'t> {
    /// Reads `part`, a slice of `whole`. Offsets are bytes of `whole`.
    pub(crate) fn within(whole: &'t str, part: &str) -> Result<Self, Refusal> {
        if part.len() > limits::SEQUENT_BYTES {
            let limit = limits::SEQUENT_BYTES >> 20;
            return Err(Refusal::limit(format!("a sequent or a rule may take {limit} MB at most")));
        }
        let start = if part.is_empty() { whole.len() } else { text::offset_in(whole, part) };
        let (mut tokens, mut at) = (Vec::new(), 0);
        while at < part.len() {
            let (token, bytes) =
                token::scan(&part[at..]).map_err(|refusal| refusal.at(start + at))?;
            tokens.extend(token.map(|token| (token, start + at..start + at + bytes)));
            at += bytes;
        }
        tokens.push((Token::End, start + at..start + at));
        Ok(Self { text: whole, tokens, next: 0 })
    }

    pub(crate) fn new(text: &'t str) -> Result<Self, Refusal> {
        Self::within(text, text)
    }

    /// Reads what follows the first word of `line`.
    pub(crate) fn arguments(line: &'t str) -> Result<Self, Refusal> {
        Self::within(line, text::first_word(line).1)
    }

    fn entry(&self, ahead: usize) -> &(Token, Range<usize>) {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub(crate) fn ahead(&self, tokens: usize) -> &Token {
        &self.entry(tokens).0
    }

    pub(crate) fn peek(&self) -> &Token {
        self.ahead(0)
    }

    /// The byte at which the next token begins.
    pub(crate) fn offset(&self) -> usize {
        self.entry(0).1.start
    }

    pub(crate) fn advance(&mut self) {
        self.next += 1;
    }

    pub(crate) fn is_done(&self) -> bool {
        *self.peek() == Token::End
    }

    pub(crate) fn sees(&self, symbol: Symbol) -> bool {
        *self.peek() == Token::Symbol(symbol)
    }

    /// Reads `symbol` if it comes next.
    pub(crate) fn take(&mut self, symbol: Symbol) -> bool {
        let found = self.sees(symbol);
        self.next += usize::from(found);
        found
    }

    pub(crate) fn sees_word(&self, word: &str) -> bool {
        matches!(self.peek(), Token::Word(next) if next.eq_ignore_ascii_case(word))
    }

    /// Reads `word`, in any letter case, if it comes next.
    pub(crate) fn take_word(&mut self, word: &str) -> bool {
        let found = self.sees_word(word);
        self.next += usize::from(found);
        found
    }

    /// A refusal that points at the next token.
    pub(crate) fn refuse(&self, message: impl Into<String>) -> Refusal {
        Refusal::new(message).at(self.offset())
    }

    /// Says that `what` should come next, and what does.
    pub(crate) fn expected(&self, what: &str) -> Refusal {
        match self.text.get(self.entry(0).1.clone()) {
            Some(found) if !found.is_empty() => {
                self.refuse(format!("expected {what}, but found `{}`", text::printable(found)))
            }
            _ => self.refuse(format!("expected {what}, but the text ends here")),
        }
    }

    /// Refuses whatever is left of a command with this syntax.
    pub(crate) fn finish(&self, syntax: &str) -> Result<(), Refusal> {
        if self.is_done() { Ok(()) } else { Err(self.expected(&format!("the end of `{syntax}`"))) }
    }

    /// If a number comes next, the item that it names among `items`, counted from 0.
    pub(crate) fn position(&mut self, items: usize) -> Result<Option<usize>, Refusal> {
        let Token::Number(number) = *self.peek() else { return Ok(None) };
        if !(1..=items).contains(&number) {
            return Err(match items {
                0 => self.refuse("there is nothing here for a position to name"),
                _ => self.expected(&format!("a position from 1 to {items}")),
            });
        }
        self.advance();
        Ok(Some(number - 1))
    }

    /// Any number of positions, with or without commas.
    pub(crate) fn positions(&mut self, items: usize) -> Result<Vec<usize>, Refusal> {
        let mut positions = Vec::new();
        while let Some(position) = self.position(items)? {
            positions.push(position);
            self.take(Symbol::Comma);
        }
        Ok(positions)
    }

    /// The item of `fitting` that a position names, or else the only one. `misfit` refuses any other.
    pub(crate) fn choose(
        &mut self,
        word: &str,
        what: &str,
        (fitting, items): (&[usize], usize),
        misfit: impl FnOnce(usize) -> Refusal,
    ) -> Result<usize, Refusal> {
        let at = self.offset();
        match self.position(items)? {
            Some(item) if fitting.contains(&item) => Ok(item),
            Some(item) => Err(misfit(item).at(at)),
            None => self.only(word, what, fitting),
        }
    }

    /// The only item of `fitting`, for a command `word` that needs `what` and was given no position.
    pub(crate) fn only(&self, word: &str, what: &str, fitting: &[usize]) -> Result<usize, Refusal> {
        match fitting {
            [only] => Ok(*only),
            [] => Err(Refusal::new(format!("`{word}` needs {what}, and there is none"))),
            [first, ..] => Err(self.refuse(format!(
                "`{word}` fits at {}; give a position, as in `{word} {}`",
                text::list(fitting.iter().take(12).map(|item| item + 1)),
                first + 1
            ))),
        }
    }
}
