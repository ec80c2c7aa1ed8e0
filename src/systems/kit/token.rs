//! Names, numbers and symbols, in ASCII, in Unicode, in LaTeX, and as a PDF gives them.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::base::{Refusal, text};

/// The name of a variable or a predicate.
pub(crate) type Name = Arc<str>;

const NAME_CHARACTERS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Open,
    Close,
    Comma,
    Dot,
    Plus,
    Times,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Not,
    And,
    Or,
    Arrow,
    Iff,
    Forall,
    Exists,
    Bottom,
    Top,
    Turnstile,
    Assign,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Word(Name),
    /// Saturates, which is past every limit.
    Number(usize),
    Symbol(Symbol),
    End,
}

const SPELLINGS: &[(Symbol, &[&str])] = &[
    (Symbol::Open, &["(", "{"]),
    (Symbol::Close, &[")", "}"]),
    (Symbol::Comma, &[","]),
    (Symbol::Dot, &[".", ":"]),
    (Symbol::Plus, &["+"]),
    (Symbol::Times, &["*", "·", "⋅", "×", "∗", "\\cdot", "\\times"]),
    (Symbol::Equal, &["=", "=="]),
    (Symbol::Unequal, &["!=", "/=", "≠", "=\u{338}", "\u{338}=", "\\ne", "\\neq"]),
    (Symbol::Less, &["<", "\\lt"]),
    (Symbol::AtMost, &["<=", "≤", "⩽", "\\le", "\\leq", "\\leqslant"]),
    (Symbol::Greater, &[">", "\\gt"]),
    (Symbol::AtLeast, &[">=", "≥", "⩾", "\\ge", "\\geq", "\\geqslant"]),
    (Symbol::Not, &["!", "~", "¬", "not", "\\neg", "\\lnot"]),
    (Symbol::And, &["&", "&&", "/\\", "∧", "and", "\\land", "\\wedge"]),
    (Symbol::Or, &["|", "||", "\\/", "∨", "or", "\\lor", "\\vee"]),
    (
        Symbol::Arrow,
        &["->", "-->", "==>", "→", "-→", "⟶", "implies", "\\to", "\\rightarrow", "\\implies"],
    ),
    (Symbol::Iff, &["<->", "<=>", "<==>", "↔", "⇔", "iff", "\\leftrightarrow", "\\iff"]),
    (Symbol::Forall, &["∀", "forall", "\\forall"]),
    (Symbol::Exists, &["∃", "exists", "\\exists"]),
    (Symbol::Bottom, &["⊥", "false", "ff", "\\bot"]),
    (Symbol::Top, &["⊤", "true", "tt", "\\top"]),
    (Symbol::Turnstile, &["=>", "|-", "⇒", "=⇒", "⟹", "⊢", "\\vdash", "\\Rightarrow"]),
    (Symbol::Assign, &[":=", "≔"]),
];

/// LaTeX that changes only the look of what follows.
const LAYOUT: &[&str] =
    &["\\left", "\\right", "\\quad", "\\qquad", "\\,", "\\;", "\\:", "\\!", "\\ "];
const FONTS: &[&str] = &["\\mathbb", "\\mathsf", "\\mathrm", "\\mathit", "\\mathbf", "\\text"];

fn spellings() -> impl Iterator<Item = (Symbol, &'static str)> {
    SPELLINGS.iter().flat_map(|&(symbol, all)| all.iter().map(move |&spelling| (symbol, spelling)))
}

/// A hyphen for any dash, and a small letter for a capital.
fn plain(c: char) -> char {
    if matches!(c, '−' | '\u{2010}'..='\u{2015}') { '-' } else { c.to_ascii_lowercase() }
}

/// The spellings that begin as `text` does.
fn spellings_like(text: &str) -> impl Iterator<Item = (Symbol, &'static str)> {
    type Table = FxHashMap<Option<char>, Vec<(Symbol, &'static str)>>;
    static TABLE: LazyLock<Table> = LazyLock::new(|| {
        let mut table = Table::default();
        spellings().for_each(|entry| table.entry(entry.1.chars().next()).or_default().push(entry));
        table
    });
    TABLE.get(&text.chars().next().map(plain)).into_iter().flatten().copied()
}

/// The token at the start of `rest`, which is not empty, and its bytes. Blanks give no token.
pub(super) fn scan(rest: &str) -> Result<(Option<Token>, usize), Refusal> {
    let first = rest.chars().next().unwrap_or(' ');
    if first.is_whitespace()
        || matches!(first, '$' | '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}')
    {
        return Ok((None, first.len_utf8()));
    }
    if first.is_ascii_digit() {
        let digits = span(rest, |c| c.is_ascii_digit());
        return Ok((Some(Token::Number(rest[..digits].parse().unwrap_or(usize::MAX))), digits));
    }
    if first.is_alphabetic() {
        return word(rest).map(|(token, bytes)| (Some(token), bytes));
    }
    if first == '\\' && !rest.starts_with("\\/") {
        return latex(rest);
    }
    let found = spellings_like(rest)
        .filter_map(|(symbol, spelling)| Some((symbol, prefix(rest, spelling)?)));
    match found.max_by_key(|&(_, bytes)| bytes) {
        Some((symbol, bytes)) => Ok((Some(Token::Symbol(symbol)), bytes)),
        None => Err(Refusal::new(format!(
            "`{}` has no meaning here",
            text::printable(&first.to_string())
        ))),
    }
}

fn span(rest: &str, within: impl Fn(char) -> bool) -> usize {
    rest.find(|c| !within(c)).unwrap_or(rest.len())
}

/// The bytes of `spelling` at the start of `rest`, where any dash may stand for a hyphen.
fn prefix(rest: &str, spelling: &str) -> Option<usize> {
    let mut chars = rest.chars();

    let matches =
        spelling.chars().all(|wanted| chars.next().is_some_and(|typed| plain(typed) == wanted));
    matches.then(|| rest.len() - chars.as_str().len())
}

fn continues_name(c: char) -> bool {
    c.is_alphabetic()
        || c.is_ascii_digit()
        || matches!(c, '_' | '\'' | '′' | '’' | '₀'..='₉')
        || (is_combining_mark(c) && c != '\u{338}')
}

fn keyword(word: &str) -> Option<Symbol> {
    spellings_like(word)
        .find(|(_, spelling)| spelling.eq_ignore_ascii_case(word))
        .map(|(symbol, _)| symbol)
}

/// Whether `name` is read back as the word that it is.
pub(crate) fn is_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().all(continues_name)
        && keyword(name).is_none()
}

fn word(rest: &str) -> Result<(Token, usize), Refusal> {
    let mut bytes = span(rest, continues_name);
    if let Some(subscript) = braced(&rest[bytes..]).filter(|_| rest[..bytes].ends_with('_')) {
        bytes += subscript.len() + 2;
    }
    let prime = |c: char| if matches!(c, '′' | '’') { '\'' } else { c };
    let name: String =
        rest[..bytes].nfkc().filter(|c| !matches!(c, '{' | '}')).map(prime).collect();
    match keyword(&name) {
        Some(symbol) => Ok((Token::Symbol(symbol), bytes)),
        // The S's of a numeral such as SSS0 are no part of a name.
        None if name.trim_start_matches('S').chars().count() > NAME_CHARACTERS => {
            Err(Refusal::limit(format!("a name may have {NAME_CHARACTERS} characters at most")))
        }
        None if is_name(&name) => Ok((Token::Word(name.into()), bytes)),
        None => {
            Err(Refusal::new(format!("`{name}` is not a name; use letters, digits, `_` and `'`")))
        }
    }
}

/// The `name` of a `{name}` at the start of `rest`.
fn braced(rest: &str) -> Option<&str> {
    let inner = rest.strip_prefix('{')?;
    let (name, after) = inner.split_at(span(inner, continues_name));
    after.starts_with('}').then_some(name)
}

fn latex(rest: &str) -> Result<(Option<Token>, usize), Refusal> {
    let letters = span(&rest[1..], |c| c.is_ascii_alphabetic());
    let other = rest[1..].chars().next().map_or(0, char::len_utf8);
    let (command, after) = rest.split_at(1 + letters.max(other));
    if let Some((symbol, _)) = spellings().find(|&(_, spelling)| spelling == command) {
        return Ok((Some(Token::Symbol(symbol)), command.len()));
    }
    if FONTS.contains(&command)
        && let Some(name) = braced(after)
    {
        return Ok((Some(word(name)?.0), command.len() + name.len() + 2));
    }
    if LAYOUT.contains(&command) || FONTS.contains(&command) {
        return Ok((None, command.len()));
    }
    let known =
        spellings().map(|(_, spelling)| spelling).filter(|spelling| spelling.starts_with('\\'));
    Err(Refusal::new(format!(
        "`{}` is not a known symbol{}",
        text::printable(command),
        text::suggestion(command, known)
    )))
}
