//! Reading goals and commands token by token, with errors that point at a byte.

use super::expand::Expander;
use super::lexer::{self, Lexeme, Version};
use super::{Grammar, Symbol, Token};
use crate::base::{Refusal, text};

/// " 1 3" for the items 0 and 2, as rules spell them.
pub(crate) fn positions(items: &[usize]) -> String {
    items.iter().map(|item| format!(" {}", item + 1)).collect()
}

/// Warnings about one text.
const WARNINGS: usize = 12;

/// The tokens of a text, and how far they have been read.
pub struct Reader<'t> {
    grammar: &'t Grammar,
    text: &'t str,
    /// The byte at which `text` begins in what the user typed.
    start: usize,
    lexemes: Vec<Lexeme>,
    next: usize,
    warnings: Vec<String>,
    pub(super) expander: Option<Expander>,
}

impl<'t> Reader<'t> {
    /// Reads `part`, a slice of `whole`. Offsets are bytes of `whole`.
    pub(crate) fn within(
        grammar: &'t Grammar,
        whole: &str,
        part: &'t str,
    ) -> Result<Self, Refusal> {
        let start = if part.is_empty() { whole.len() } else { text::offset_in(whole, part) };
        let lexemes =
            lexer::lex(grammar, part, Version::Two).map_err(|refusal| refusal.shifted(start))?;
        let expander = Expander::of(grammar, &lexemes);
        Ok(Self { expander, grammar, text: part, start, lexemes, next: 0, warnings: Vec::new() })
    }

    /// Reads all of `text`.
    pub fn new(grammar: &'t Grammar, text: &'t str) -> Result<Self, Refusal> {
        Self::within(grammar, text, text)
    }

    /// Reads what follows the first word of `line`.
    pub fn arguments(grammar: &'t Grammar, line: &'t str) -> Result<Self, Refusal> {
        Self::within(grammar, line, text::first_word(line).1)
    }

    pub(crate) fn grammar(&self) -> &'t Grammar {
        self.grammar
    }

    /// Notes a reading that is legal, but probably not meant.
    pub(crate) fn warn(&mut self, warning: String) {
        if self.warnings.len() < WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The warnings about what has been read.
    pub fn into_warnings(self) -> Vec<String> {
        self.warnings
    }

    /// Every token of the text, with its spelling and its byte.
    pub(crate) fn lexemes(&self) -> impl Iterator<Item = (&Token, &'t str, usize)> {
        let (text, start) = (self.text, self.start);
        self.lexemes
            .iter()
            .map(move |it| (&it.token, &text[it.bytes.clone()], start + it.bytes.start))
    }

    fn entry(&self, ahead: usize) -> &Lexeme {
        &self.lexemes[(self.next + ahead).min(self.lexemes.len() - 1)]
    }

    /// How the token so far ahead was spelt.
    pub(super) fn typed(&self, ahead: usize) -> &'t str {
        &self.text[self.entry(ahead).bytes.clone()]
    }

    pub(super) fn offset_of(&self, ahead: usize) -> usize {
        self.start + self.entry(ahead).bytes.start
    }

    pub(super) fn is_at_start(&self) -> bool {
        self.next == 0
    }

    pub(crate) fn ahead(&self, tokens: usize) -> &Token {
        &self.entry(tokens).token
    }

    pub(crate) fn peek(&self) -> &Token {
        self.ahead(0)
    }

    /// The byte at which the next token begins.
    pub(crate) fn offset(&self) -> usize {
        self.offset_of(0)
    }

    pub(crate) fn advance(&mut self) {
        self.next += 1;
    }

    /// Whether nothing is left.
    pub fn is_done(&self) -> bool {
        *self.peek() == Token::End
    }

    pub(crate) fn sees(&self, symbol: Symbol) -> bool {
        *self.peek() == Token::Symbol(symbol)
    }

    /// Reads `symbol` if it comes next.
    pub fn take(&mut self, symbol: Symbol) -> bool {
        let found = self.sees(symbol);
        self.next += usize::from(found);
        found
    }

    pub(crate) fn sees_word(&self, word: &str) -> bool {
        matches!(self.peek(), Token::Word(next) if next.eq_ignore_ascii_case(word))
    }

    /// Reads `word`, in any letter case, if it comes next.
    pub fn take_word(&mut self, word: &str) -> bool {
        let found = self.sees_word(word);
        self.next += usize::from(found);
        found
    }

    /// A refusal that points at the next token.
    pub fn refuse(&self, message: impl Into<String>) -> Refusal {
        Refusal::new(message).at(self.offset())
    }

    /// Says that `what` should come next, and what does, with the logic's advice on that or on the word before it.
    pub fn expected(&self, what: &str) -> Refusal {
        let previous = self
            .lexemes
            .get(self.next.wrapping_sub(1))
            .filter(|it| matches!(it.token, Token::Word(_)));
        let hint = previous.and_then(|it| self.grammar.hint(&self.text[it.bytes.clone()]));
        // A bar and all but the last of a row of S's have no text of their own.
        let found = (0..)
            .take_while(|&ahead| *self.ahead(ahead) != Token::End)
            .map(|ahead| self.typed(ahead));
        match (self.peek(), found.into_iter().find(|typed| !typed.is_empty())) {
            (Token::Stray(refusal), _) if hint.is_none() => {
                Refusal::clone(refusal).at(self.offset())
            }
            (_, Some(found)) => {
                let hint =
                    hint.or_else(|| self.grammar.hint(found)).map(|hint| format!(": {hint}"));
                let (found, hint) = (text::printable(found), hint.unwrap_or_default());
                self.refuse(format!("expected {what}, but found `{found:.40}`{hint}"))
            }
            (_, None) => self.refuse(format!("expected {what}, but the text ends here")),
        }
    }

    /// Refuses whatever is left of a command with this syntax.
    pub fn finish(&self, syntax: &str) -> Result<(), Refusal> {
        if self.is_done() { Ok(()) } else { Err(self.expected(&format!("the end of `{syntax}`"))) }
    }

    /// If a number comes next, the item that it names among `items`, counted from 0.
    pub fn position(&mut self, items: usize) -> Result<Option<usize>, Refusal> {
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
    pub fn positions(&mut self, items: usize) -> Result<Vec<usize>, Refusal> {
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
