//! The help on a rule, for one place where it was applied.

use crate::base::text;
use crate::calculus::Usage;

/// The first sentence that `manual` has on `command`, with the command's own arguments in place of
/// the placeholders. A position that the command leaves out is that of the `principal` formula.
/// There is no help if some placeholder cannot be filled.
pub(crate) fn help_on(manual: &[Usage], command: &str, principal: Option<usize>) -> Option<String> {
    let (word, arguments) = text::first_word(command);
    let usage = manual.iter().find(|usage| usage.word().eq_ignore_ascii_case(word))?;
    let is_placeholder =
        |word: &&str| !word.is_empty() && word.chars().all(|c| c.is_ascii_uppercase());
    let placeholders: Vec<&str> =
        usage.syntax.split(|c: char| !c.is_alphabetic()).skip(1).filter(is_placeholder).collect();
    let mut numbers: Vec<String> = arguments
        .split_whitespace()
        .take_while(|word| word.parse::<usize>().is_ok())
        .map(str::to_owned)
        .collect();
    numbers.extend(principal.filter(|_| numbers.is_empty()).map(|item| (item + 1).to_string()));
    let end = usage
        .about
        .match_indices(". ")
        .map(|(at, _)| at + 1)
        .find(|&at| usage.about[at + 1..].starts_with(starts_sentence));
    let mut help = String::new();
    for part in usage.about[..end.unwrap_or(usage.about.len())]
        .split_inclusive(|c: char| !c.is_alphabetic())
    {
        let word = part.trim_end_matches(|c: char| !c.is_alphabetic());
        match placeholders.iter().position(|&own| own == word) {
            None => help += word,
            Some(place) => {
                let is_last = place + 1 == placeholders.len();
                let values = numbers.get(place..if is_last { numbers.len() } else { place + 1 })?;
                help += if help.ends_with(" at ") { "position " } else { "" };
                help += &Some(text::list(values)).filter(|_| !values.is_empty())?;
            }
        }
        help += &part[word.len()..];
    }
    Some(help)
}

/// A formula such as ∀x. φ has a full stop in it too.
fn starts_sentence(c: char) -> bool {
    c.is_ascii_uppercase() || c == '`'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn placeholders_are_filled_or_the_help_is_left_out() {
        let manual = [
            Usage { syntax: "nu [N] [keep]", about: "Unfold the fixed point at N: it progresses" },
            Usage {
                syntax: "call K J...",
                about: "Apply the function K to the entries J. Then go on.",
            },
            Usage {
                syntax: "allR [N]",
                about: "For ∀x. φ on the right: prove φ. `allR N` says which.",
            },
        ];
        let help = |command, principal| help_on(&manual, command, principal);
        assert_eq!(
            help("nu", Some(1)).unwrap(),
            "Unfold the fixed point at position 2: it progresses"
        );
        assert_eq!(
            help("call 1 3 4", None).unwrap(),
            "Apply the function 1 to the entries 3 and 4."
        );
        assert_eq!(help("allR 2", None).unwrap(), "For ∀x. φ on the right: prove φ.");
        assert_eq!(
            [help("nu", None), help("call 1", None), help("other", None)],
            [None, None, None]
        );
    }
}
