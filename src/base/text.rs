//! Small services for text that users typed and for the sentences that answer them.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::sync::{Mutex, PoisonError};

use super::{Refusal, limits};

/// The first word of `text` and the rest, both trimmed.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    match text.split_once(char::is_whitespace) {
        Some((word, rest)) => (word, rest.trim_start()),
        None => (text, ""),
    }
}

/// The words of `text`, between blanks and commas.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty())
}

/// The byte at which `part`, a slice of `whole`, begins in it.
pub fn offset_in(whole: &str, part: &str) -> usize {
    let offset = (part.as_ptr() as usize).wrapping_sub(whole.as_ptr() as usize);
    offset.min(whole.len())
}

/// The candidate that `word` is most likely a misspelling of.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let allowed = (word.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= 256)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// "; did you mean `x`?" for the [`closest`] candidate, or else a list of the first few.
pub fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED: usize = 24;
    let candidates: Vec<&str> = candidates.into_iter().collect();
    if let Some(best) = closest(word, candidates.iter().copied()) {
        return format!("; did you mean `{best}`?");
    }
    if candidates.is_empty() {
        return String::new();
    }
    let more = if candidates.len() > LISTED { ", ..." } else { "" };
    let listed = &candidates[..candidates.len().min(LISTED)];
    format!("; the choices are {}{more}", listed.join(", "))
}

/// "1 goal", "2 goals".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The first `most` characters of `text`, and an ellipsis if there are more.
pub(crate) fn cut(text: &str, most: usize) -> String {
    text.char_indices()
        .nth(most)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// "a", "a and b", "a, b and c".
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} and {last}", items.join(", ")),
        None => String::new(),
    }
}

/// `text` with control and direction characters spelt out, so that it is safe on a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    // Without a branch, the compiler can look at many bytes at once.
    let is_plain = text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'));
    if is_plain || !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_unsafe(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    Cow::Owned(safe)
}

/// A copy of `text` that lasts as long as the program, for a name or a line of help that is read
/// at run time. Each text is kept once, however often it is asked for.
pub fn intern(text: &str) -> Result<&'static str, Refusal> {
    static KEPT: Mutex<(BTreeSet<&str>, usize)> = Mutex::new((BTreeSet::new(), 0));
    let (texts, bytes) = &mut *KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(kept) = texts.get(text) {
        return Ok(kept);
    }
    if *bytes + text.len() > limits::INTERNED_BYTES {
        let limit = limits::INTERNED_BYTES >> 20;
        return Err(Refusal::limit(format!("names of rules and their help may take {limit} MB")));
    }
    let kept: &str = String::leak(text.to_owned());
    *bytes += kept.len();
    texts.insert(kept);
    Ok(kept)
}

/// A key by which names sort as people expect: in any letter case, and `2` before `10`.
pub(crate) fn natural_order(name: &str) -> (Vec<(usize, Vec<u8>)>, String) {
    let lower = name.to_lowercase();
    let runs = lower.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| match run[0].is_ascii_digit() {
        true => {
            let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
            (digits.len(), digits)
        }
        false => (usize::MAX, run.to_vec()),
    };
    (runs.map(key).collect(), name.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_words_are_suggested_and_far_ones_get_the_choices() {
        assert_eq!(suggestion("rset", ["pop", "reset"]), "; did you mean `reset`?");
        assert_eq!(suggestion("banana", ["pop", "reset"]), "; the choices are pop, reset");
    }

    #[test]
    fn a_text_is_interned_once_and_within_the_limit() {
        let [first, second] = [(); 2].map(|()| intern(&["cu", "t"].concat()).unwrap());
        assert!(first == "cut" && std::ptr::eq(first, second));
        assert!(intern(&"x".repeat(limits::INTERNED_BYTES)).unwrap_err().is_limit());
    }

    #[test]
    fn escape_codes_are_spelt_out() {
        assert_eq!(printable("a\u{1b}[2Jμ\u{9b}"), "a\\u{1b}[2Jμ\\u{9b}");
    }
}
