//! Cutting a text into names, numbers and the symbols of a grammar.

use std::ops::Range;

use super::names::{self, begins_name, is_greek, span};
use super::spellings::{self, COMMENTS};
use super::{Grammar, Name, Role, Symbol, shorthand};
use crate::base::{Refusal, limits, text};

/// Characters in a name, where names are copied into many rules.
const NAME_CHARACTERS: usize = 64;

const BOTTOM: &str = "_|_";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Word(Name),
    /// Saturates, which is past every limit.
    Number(usize),
    Symbol(Symbol),
    /// Text that is no token, and why. It is refused when the reader gets to it, so the first mistake is reported.
    Stray(Box<Refusal>),
    End,
}

/// A token and its bytes in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub(crate) token: Token,
    pub(crate) bytes: Range<usize>,
}

/// Changes to the tokens of a text that depend on their neighbours, such as a word that is an operator only after
/// an operand.
pub(crate) trait Pass: std::fmt::Debug + Send + Sync {
    fn run(&self, text: &str, lexemes: &mut Vec<Lexeme>);
}

/// The version of the session format whose reading is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Version {
    /// Fewer words are reserved, a bar is part of a name, and there is no [`shorthand`].
    One,
    Two,
}

/// The tokens of `text`, the last of which is [`Token::End`]. It refuses only at a limit.
pub(super) fn lex(grammar: &Grammar, text: &str, version: Version) -> Result<Vec<Lexeme>, Refusal> {
    if grammar.terms.is_some() && text.len() > limits::SEQUENT_BYTES {
        let limit = limits::SEQUENT_BYTES >> 20;
        return Err(Refusal::limit(format!("a sequent or a rule may take {limit} MB at most")));
    }
    let mut lexer = Lexer { grammar, text, version, at: 0, lexemes: Vec::new(), strays: 0 };
    while let Some(first) = lexer.rest().chars().next().filter(|_| lexer.strays < 1_000) {
        lexer.scan(first);
        if lexer.lexemes.len() > limits::SEQUENT_BYTES {
            let limit = limits::SEQUENT_BYTES;
            return Err(Refusal::limit(format!("a goal may have {limit} symbols, and no more"))
                .at(lexer.at));
        }
    }
    lexer.push(Token::End, 0);
    if version == Version::One {
        return Ok(lexer.lexemes);
    }
    let mut lexemes = shorthand::expand(grammar, text, lexer.lexemes);
    grammar.pass.iter().for_each(|pass| pass.run(text, &mut lexemes));
    Ok(lexemes)
}

struct Lexer<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    version: Version,
    at: usize,
    lexemes: Vec<Lexeme>,
    /// Nothing is read beyond a stray token, so a text that is full of them need not be cut to its end.
    strays: usize,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn push(&mut self, token: Token, bytes: usize) {
        self.lexemes.push(Lexeme { token, bytes: self.at..self.at + bytes });
        self.at += bytes;
    }

    fn stray(&mut self, refusal: Refusal, bytes: usize) {
        self.strays += 1;
        self.push(Token::Stray(refusal.into()), bytes);
    }

    /// Reads at least the character `first`.
    fn scan(&mut self, first: char) {
        let rest = self.rest();
        if is_blank(first) {
            self.at += first.len_utf8();
        } else if first.is_ascii_digit() {
            let digits = span(rest, |c| c.is_ascii_digit());
            self.push(Token::Number(rest[..digits].parse().unwrap_or(usize::MAX)), digits);
        } else if self.sees_bottom() {
            self.push(Token::Symbol(Symbol::Bottom), BOTTOM.len());
        } else if begins_name(first) {
            self.word(first);
        } else if let Some(&(open, close)) =
            COMMENTS.iter().find(|(open, _)| rest.starts_with(open))
        {
            self.comment(open, close);
        } else if let Some((symbol, bytes)) = self.grammar.mark(rest) {
            self.push(Token::Symbol(symbol), bytes);
            if symbol == Symbol::Bar {
                self.barred();
            }
        } else if first == '\\' {
            self.latex();
        } else if let Some((name, bytes)) = self.quoted() {
            self.name(&self.grammar.normalise(name), bytes);
        } else {
            let typed = &rest[..first.len_utf8()];
            self.stray(self.meaningless(typed), typed.len());
        }
    }

    /// `_|_` begins and ends like a name, so it is no ordinary spelling.
    fn sees_bottom(&self) -> bool {
        self.rest().strip_prefix(BOTTOM).is_some_and(|after| {
            self.version == Version::Two
                && self.grammar.before(Symbol::Bottom) == Some(Role::Constant)
                && !after.starts_with(|c| self.grammar.continues_name(c))
        })
    }

    fn meaningless(&self, typed: &str) -> Refusal {
        let hint = self.grammar.hint(typed).map(|hint| format!(": {hint}")).unwrap_or_default();
        Refusal::new(format!("`{}` has no meaning here{hint}", text::printable(typed)))
    }

    fn comment(&mut self, open: &str, close: &str) {
        let body = &self.rest()[open.len()..];
        match body
            .find(close)
            .map(|end| end + close.len())
            .or((close == "\n").then_some(body.len()))
        {
            None => self.stray(
                Refusal::new(format!("this comment is never closed: add `{close}`")),
                self.rest().len(),
            ),
            Some(bytes) if close == "\n" && self.follows_term() && is_operand(&body[..bytes]) => {
                let message = format!(
                    "`{}` begins a comment, but here it looks like an operator, and there is none such: say what \
                     you mean with `exists`, + and *, or put the comment between `/*` and `*/`",
                    open.trim_end()
                );
                self.stray(Refusal::new(message), open.len() + bytes);
            }
            Some(bytes) => self.at += open.len() + bytes,
        }
    }

    /// Whether a term may have ended just before, on the same line.
    fn follows_term(&self) -> bool {
        self.grammar.terms.is_some()
            && self.lexemes.last().is_some_and(|last| {
                matches!(
                    last.token,
                    Token::Word(_) | Token::Number(_) | Token::Symbol(Symbol::Close)
                ) && !self.text[last.bytes.end..self.at].contains('\n')
            })
    }

    /// In `\bar{P}(x)` the braces only say how far the bar reaches.
    fn barred(&mut self) {
        if let Some((name, bytes)) =
            self.grammar.braced(self.rest()).filter(|it| it.0.starts_with(begins_name))
        {
            self.spelt_out(name, bytes);
        }
    }

    fn quoted(&self) -> Option<(&'a str, usize)> {
        let inside = self.rest().strip_prefix('"')?;
        let (name, rest) = inside.split_at(span(inside, |c| self.grammar.continues_name(c)));
        rest.starts_with('"').then_some((name, name.len() + 2))
    }

    fn latex(&mut self) {
        let rest = self.rest();
        let letters = span(&rest[1..], |c| c.is_ascii_alphabetic());
        let other = rest[1..].chars().next().map_or(0, char::len_utf8);
        let (command, after) = rest.split_at(1 + letters.max(other));
        let argument = self.grammar.braced(after).filter(|(name, _)| name.starts_with(begins_name));
        if let Some(letter) = spellings::greek(command) {
            let index = if after.starts_with(char::is_alphabetic) {
                0
            } else {
                self.grammar.name_bytes(after)
            };
            self.classify(&format!("{letter}{}", &after[..index]), command.len() + index);
        } else if let Some((name, bytes)) = argument.filter(|_| spellings::is_font(command)) {
            self.spelt_out(name, command.len() + bytes);
        } else if spellings::is_layout(command) || spellings::is_font(command) {
            self.at += command.len();
        } else if self.grammar.hint(command).is_some() {
            self.stray(self.meaningless(command), command.len());
        } else {
            let hint = text::suggestion(command, self.grammar.latex_commands());
            let message =
                format!("`{:.40}` is not a symbol of this logic{hint}", text::printable(command));
            self.stray(Refusal::new(message), command.len());
        }
    }

    /// A word in braces that end after `bytes`, with the subscript that follows them.
    fn spelt_out(&mut self, word: &str, bytes: usize) {
        let after = &self.rest()[bytes..];
        let is_indexed = self.version == Version::Two && after.starts_with(['_', '\'']);
        let index = if is_indexed { self.grammar.name_bytes(after) } else { 0 };
        self.classify(&format!("{word}{}", &after[..index]), bytes + index);
    }

    fn word(&mut self, first: char) {
        let (word, after) = self.rest().split_at(self.grammar.name_bytes(self.rest()));
        match self.leading_operator(word, after) {
            Some(symbol) => self.push(Token::Symbol(symbol), first.len_utf8()),
            None => self.classify(word, word.len()),
        }
    }

    /// The first letter of a word, if it is an operator that touches its operand, as in `μX` and `GFp`.
    fn leading_operator(&self, word: &str, after: &str) -> Option<Symbol> {
        let operator =
            |c: char| self.grammar.word(&self.grammar.normalise(c.encode_utf8(&mut [0; 4])));
        let is_prefix = |c: char| {
            matches!(operator(c).and_then(|it| self.grammar.before(it)), Some(Role::Prefix(_)))
        };
        let symbol = operator(word.chars().next()?)?;
        let touches = match self.grammar.before(symbol)? {
            // A Greek word may begin with μ or ν.
            Role::Binder(_) => {
                !word.chars().nth(1).is_some_and(is_greek)
                    || after.trim_start_matches(is_blank).starts_with('.')
            }
            Role::Prefix(_) => {
                word.len() <= NAME_CHARACTERS
                    && word
                        .trim_start_matches(is_prefix)
                        .chars()
                        .filter(|c| c.is_alphabetic())
                        .count()
                        <= 1
                    && !word.trim_start_matches(is_prefix).starts_with(|c: char| !c.is_lowercase())
            }
            _ => false,
        };
        touches.then_some(symbol)
    }

    /// A reserved word, a row of S's, a name under a bar, or a name.
    fn classify(&mut self, typed: &str, bytes: usize) {
        let word = self.grammar.normalise(typed);
        let is_new = self.version == Version::Two;
        let was_reserved = self.grammar.first_words.is_none_or(|words| words.contains(&&*word));
        if let Some(symbol) = self.grammar.word(&word).filter(|_| is_new || was_reserved) {
            self.push(Token::Symbol(symbol), bytes);
        } else if self.grammar.terms.is_some()
            && !word.is_empty()
            && word.bytes().all(|letter| letter == b'S')
        {
            (1..word.len()).for_each(|_| self.push(Token::Symbol(Symbol::Successor), 0));
            self.push(Token::Symbol(Symbol::Successor), bytes);
        } else if let Some((name, bars)) =
            names::unbarred(&word).filter(|_| is_new && self.grammar.before(Symbol::Bar).is_some())
        {
            (0..bars).for_each(|_| self.push(Token::Symbol(Symbol::Bar), 0));
            self.name(&name, bytes);
        } else {
            self.name(&word, bytes);
        }
    }

    fn name(&mut self, name: &str, bytes: usize) {
        // The S's of a numeral such as SSS0 are no part of a name.
        if self.grammar.terms.is_some()
            && name.trim_start_matches('S').chars().count() > NAME_CHARACTERS
        {
            self.stray(
                Refusal::limit(format!("a name may have {NAME_CHARACTERS} characters at most")),
                bytes,
            );
        } else if name.starts_with(begins_name) && self.grammar.normalise(name) == name {
            self.push(Token::Word(name.into()), bytes);
        } else {
            let typed = text::printable(&self.rest()[..bytes]);
            self.stray(
                Refusal::new(format!("`{typed:.40}` cannot be a name: use letters and digits")),
                bytes,
            );
        }
    }
}

/// With LaTeX's `$`, and the invisible characters that come with copied text.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '$' | '\u{ad}' | '\u{200b}'
                ..='\u{200d}' | '\u{2060}' | '\u{fe0e}' | '\u{fe0f}' | '\u{feff}'
        )
}

/// Whether the text of a comment reads like the rest of `x % 2 = 0`, and not like prose.
fn is_operand(comment: &str) -> bool {
    let comment = comment.trim();
    let (word, rest) = comment.split_at(span(comment, char::is_alphabetic));
    let is_short = word.trim_start_matches('S').chars().count() == 1;
    comment.starts_with(|c: char| c.is_ascii_digit() || c == '(')
        || (is_short && !rest.trim_start().starts_with(char::is_alphabetic))
        || (!word.is_empty()
            && rest.trim_start().starts_with(['=', '<', '>', '+', '*', ')', '≠', '≤', '≥', '·']))
}
