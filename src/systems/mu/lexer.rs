//! The words and symbols of a goal, in every spelling that is accepted.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::shape::Sign;
use crate::base::{Refusal, text};

/// The binary connectives, from loose to tight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Infix {
    Iff,
    Implies,
    Or,
    And,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prefix {
    Not,
    Box,
    Diamond,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name(String),
    Constant(bool),
    Binder(Sign),
    Prefix(Prefix),
    Infix(Infix),
    Open,
    Close,
    Dot,
    Comma,
    End,
}

/// A longer spelling stands before any that it begins with.
const SYMBOLS: &[(&[&str], Token)] = &[
    (&["<==>", "<-->", "<->", "<=>", "↔", "⟷", "⇔", "⟺"], Token::Infix(Infix::Iff)),
    (&["==>", "-->", "->", "=>", "→", "⟶", "⇒", "⟹"], Token::Infix(Infix::Implies)),
    (&["||", "|", "\\/", "∨", "∣"], Token::Infix(Infix::Or)),
    (&["&&", "&", "/\\", "∧"], Token::Infix(Infix::And)),
    (&["!", "~", "¬", "∼", "˜"], Token::Prefix(Prefix::Not)),
    (&["[]", "[ ]", "□", "◻", "☐", "⬜"], Token::Prefix(Prefix::Box)),
    (&["<>", "< >", "⟨⟩", "◇", "◊", "⋄", "♢", "♦", "⬦"], Token::Prefix(Prefix::Diamond)),
    (&["⊤"], Token::Constant(true)),
    (&["⊥"], Token::Constant(false)),
    (&["("], Token::Open),
    (&[")"], Token::Close),
    (&["."], Token::Dot),
    (&[","], Token::Comma),
];

const LATEX: &[(&[&str], Token)] = &[
    (&["mu"], Token::Binder(Sign::Mu)),
    (&["nu"], Token::Binder(Sign::Nu)),
    (&["neg", "lnot", "sim"], Token::Prefix(Prefix::Not)),
    (&["Box", "square", "box"], Token::Prefix(Prefix::Box)),
    (&["Diamond", "lozenge", "diamond"], Token::Prefix(Prefix::Diamond)),
    (&["land", "wedge"], Token::Infix(Infix::And)),
    (&["lor", "vee"], Token::Infix(Infix::Or)),
    (
        &["to", "rightarrow", "longrightarrow", "Rightarrow", "Longrightarrow", "implies"],
        Token::Infix(Infix::Implies),
    ),
    (
        &["leftrightarrow", "longleftrightarrow", "Leftrightarrow", "Longleftrightarrow", "iff"],
        Token::Infix(Infix::Iff),
    ),
    (&["top"], Token::Constant(true)),
    (&["bot"], Token::Constant(false)),
];

/// LaTeX that only makes space.
const SPACING: &[&str] = &["$", "\\,", "\\;", "\\:", "\\!", "\\ "];
const SPACING_WORDS: &[&str] = &["left", "right", "quad", "qquad"];

/// Cuts a text into tokens.
pub(super) struct Lexer<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        Self { source, at: 0 }
    }

    /// The next token and the byte at which it begins.
    pub(super) fn next(&mut self) -> Result<(Token, usize), Refusal> {
        self.skip_space();
        let start = self.at;
        let token = match self.rest().chars().next() {
            None => Token::End,
            Some(first) => match self.symbol() {
                Some(token) => token,
                None if first == '\\' => self.latex().map_err(|refusal| refusal.at(start))?,
                None if begins_name(first) => self.stable_word(first)?,
                None => return Err(stray(first).at(start)),
            },
        };
        Ok((token, start))
    }

    /// The text from `start` to the end of the last token, for a message.
    pub(super) fn since(&self, start: usize) -> String {
        match &self.source[start..self.at] {
            "" => "the end of the text".to_owned(),
            token => format!("`{}`", token.chars().take(40).collect::<String>()),
        }
    }

    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn skip_space(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches(is_space);
            self.at = self.source.len() - rest.len();
            let word = rest.strip_prefix('\\').map(command).filter(|w| SPACING_WORDS.contains(w));
            match (SPACING.iter().find(|spacing| rest.starts_with(**spacing)), word) {
                (Some(spacing), _) => self.at += spacing.len(),
                (None, Some(word)) => self.at += 1 + word.len(),
                (None, None) => return,
            }
        }
    }

    fn symbol(&mut self) -> Option<Token> {
        let (length, token) = SYMBOLS.iter().find_map(|(spellings, token)| {
            Some((spellings.iter().find_map(|spelling| spelt(self.rest(), spelling))?, token))
        })?;
        self.at += length;
        Some(token.clone())
    }

    fn latex(&mut self) -> Result<Token, Refusal> {
        let word = command(&self.rest()[1..]);
        self.at += 1 + word.len();
        match LATEX.iter().find(|(names, _)| names.contains(&word)) {
            Some((_, token)) => Ok(token.clone()),
            None => {
                let names = LATEX.iter().flat_map(|(names, _)| names.iter().copied());
                let hint = text::suggestion(word, names);
                Err(Refusal::new(format!("`\\{word:.40}` is not a symbol of the μ-calculus{hint}")))
            }
        }
    }

    /// Refuses a name whose plain form would be read as something else when a goal is written out.
    fn stable_word(&mut self, first: char) -> Result<Token, Refusal> {
        let start = self.at;
        let token = self.word(first);
        let Token::Name(name) = &token else { return Ok(token) };
        let mut again = Lexer::new(name);
        let reread = name.chars().next().filter(|&c| begins_name(c)).map(|c| again.word(c));
        if reread.as_ref() == Some(&token) && again.rest().is_empty() {
            return Ok(token);
        }
        let message = format!("{} cannot be a name: use letters and digits", self.since(start));
        Err(Refusal::new(message).at(start))
    }

    fn word(&mut self, first: char) -> Token {
        let rest = self.rest();
        let word = &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())];
        if let Some(sign) = greek_binder(first, word, &rest[word.len()..]) {
            self.at += first.len_utf8();
            return Token::Binder(sign);
        }
        self.at += word.len();
        // Compatibility forms make 𝑋₁ from a PDF the same name as X1 from a keyboard.
        let plain = word.nfkc().map(|c| if matches!(c, '′' | '’') { '\'' } else { c });
        let mut name: String = plain.filter(|&c| continues_name(c)).collect();
        if name.ends_with('_') {
            name.push_str(self.braced_subscript());
        }
        match name.as_str() {
            "mu" => Token::Binder(Sign::Mu),
            "nu" => Token::Binder(Sign::Nu),
            "tt" => Token::Constant(true),
            "ff" => Token::Constant(false),
            _ => Token::Name(name),
        }
    }

    /// The `12` of `X_{12}`.
    fn braced_subscript(&mut self) -> &'a str {
        let braced = self.rest().strip_prefix('{').and_then(|rest| rest.split_once('}'));
        match braced {
            Some((inside, _)) if inside.chars().all(char::is_alphanumeric) => {
                self.at += inside.len() + 2;
                inside
            }
            _ => "",
        }
    }
}

/// μ and ν bind the name that touches them, unless they begin a Greek word that no dot follows.
fn greek_binder(first: char, word: &str, after: &str) -> Option<Sign> {
    let sign = match std::iter::once(first).nfkc().next()? {
        'μ' => Sign::Mu,
        'ν' => Sign::Nu,
        _ => return None,
    };
    let is_greek = word.chars().nth(1).is_some_and(|c| ('\u{370}'..='\u{3ff}').contains(&c));
    (!is_greek || after.trim_start_matches(is_space).starts_with('.')).then_some(sign)
}

/// The length of `spelling` at the start of `text`, where any dash stands for a hyphen.
fn spelt(text: &str, spelling: &str) -> Option<usize> {
    let mut found = text.chars();
    let matches = |wanted: char| {
        found.next().is_some_and(|c| {
            c == wanted || wanted == '-' && matches!(c, '\u{2010}'..='\u{2015}' | '\u{2212}')
        })
    };
    spelling.chars().all(matches).then(|| text.len() - found.as_str().len())
}

fn command(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{fe0e}' | '\u{fe0f}')
}

fn begins_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '′' | '’') || is_combining_mark(c)
}

fn stray(c: char) -> Refusal {
    let hint = match c {
        '[' | ']' | '<' | '>' | '⟨' => "the modalities are `[]` and `<>`, without actions",
        '-' | '=' => "write `->` for implication, `<->` for equivalence and `!` for negation",
        '{' | '}' => "group with round brackets",
        '0'..='9' => "a name begins with a letter, and the constants are `tt` and `ff`",
        _ => "the connectives are ! [] <> & | -> <->",
    };
    let shown = c.to_string();
    Refusal::new(format!("`{}` cannot stand here: {hint}", text::printable(&shown)))
}
