//! LaTeX names that begin like an escape. Inside quotes, RON reads `\top` as a tab and `op`.

use super::tokens::{Token, Tokens};
use crate::base::{Refusal, text};
use crate::edit::Edit;

pub(super) const ADVICE: &str = "inside quotes, write a backslash as `\\\\`";

/// As a whole word, each of these is refused. No release has saved one.
const REFUSED: [&str; 13] = [
    "ne",
    "neg",
    "neq",
    "not",
    "nu",
    "rangle",
    "rho",
    "rightarrow",
    "tau",
    "theta",
    "times",
    "to",
    "top",
];

/// A word that begins with one of these or of those above gets a warning. It may also be what
/// follows a line break in a saved goal.
const DOUBTED: [&str; 14] = [
    "nabla", "ngeq", "ngtr", "nleq", "nless", "nvdash", "rbrack", "right", "rm", "text", "tilde",
    "triangle", "true", "tt",
];

/// Fields whose strings are sentences, where a line break is ordinary.
const PROSE: [&str; 8] = ["title", "about", "text", "task", "hints", "done", "question", "why"];

/// Each backslash of `text` that begins an escape, with the letters after it.
fn escapes(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut escaped = None;
    text.match_indices('\\').filter_map(move |(place, _)| {
        if escaped == Some(place) {
            return None;
        }
        escaped = Some(place + 1);
        Some((place, text[place + 1..].split(|c: char| !c.is_ascii_alphabetic()).next()?))
    })
}

fn begins_a_name(word: &str) -> bool {
    REFUSED.iter().chain(&DOUBTED).any(|name| word.starts_with(name))
}

/// Whether an escape in the `literal` could be taken for a LaTeX name.
pub(super) fn looks_like_latex(literal: &str) -> bool {
    // Most text has no backslash at all, and a pass without a branch sees that soonest.
    let has_backslash = literal.bytes().fold(false, |has, byte| has | (byte == b'\\'));
    has_backslash && escapes(literal).any(|(_, word)| begins_a_name(word))
}

/// An escape that looks like a LaTeX name.
struct Suspect<'a> {
    place: usize,
    word: &'a str,
    in_prose: bool,
}

impl Suspect<'_> {
    fn remark(&self, verb: &str) -> Refusal {
        let (letter, rest) = self.word.split_at(1);
        let control = if letter == "t" { "a tab" } else { "a line break" };
        let word = self.word;
        Refusal::new(format!("`\\{word}` {verb} {control} and `{rest}`, not as LaTeX; {ADVICE}"))
            .at(self.place)
    }
}

fn suspects(text: &str) -> impl Iterator<Item = Suspect<'_>> {
    // Most files have no such escape, and need not be split into tokens.
    let tokens = looks_like_latex(text).then(|| Tokens::new(text)).into_iter().flatten();
    let (mut field, mut last) = ("", "");
    let strings = tokens.filter_map(move |token| {
        if token.text == ":" {
            field = last;
        } else if token.closes() {
            field = "";
        }
        last = token.text;
        let is_suspect = token.text.starts_with('"') && looks_like_latex(token.text);
        is_suspect.then(|| (token, PROSE.contains(&field) || is_note(token)))
    });
    strings.flat_map(|(token, in_prose)| {
        let found = escapes(token.text).filter(|(_, word)| begins_a_name(word));
        found.map(move |(place, word)| Suspect { place: token.start + place, word, in_prose })
    })
}

fn is_note(step: Token<'_>) -> bool {
    let is_note =
        |line: String| text::first_word(Edit::split_number(&line).1).0.eq_ignore_ascii_case("note");
    step.value().is_some_and(is_note)
}

/// The first escape in the file's `text` that can only be a mistake.
pub(super) fn refusal(text: &str) -> Option<Refusal> {
    let found = suspects(text).find(|it| !it.in_prose && REFUSED.contains(&it.word))?;
    Some(found.remark("would be read as"))
}

/// The first few escapes in the file's `text` that may be mistakes.
pub(super) fn warnings(text: &str) -> impl Iterator<Item = Refusal> {
    const SHOWN: usize = 5;
    // In prose, `\n` may well be a line break before a word such as `e.g.`. Before `u` or `eg` it
    // is more likely `\nu` or `\neg`.
    let is_odd = |it: &Suspect<'_>| !it.in_prose || (it.word != "ne" && REFUSED.contains(&it.word));
    suspects(text).filter(is_odd).take(SHOWN).map(|it| it.remark("is read as"))
}
