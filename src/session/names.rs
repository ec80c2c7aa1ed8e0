//! Names for formulas. They are abbreviations in what is typed and shown; the kernel never sees them.

use std::collections::BTreeMap;

use crate::base::{Refusal, limits};
use crate::calculus::{Piece, Shown};
use crate::proof::Logic;

/// The formulas that the user has named.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names(BTreeMap<String, Meaning>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Meaning {
    /// In full, so that it reads back.
    text: String,
    /// As screens show it under the present goal.
    shown: String,
}

impl Meaning {
    fn new(text: &str, logic: &Logic) -> Self {
        Self {
            text: text.to_owned(),
            shown: logic.show_item(text).unwrap_or_else(|| text.to_owned()),
        }
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

impl Names {
    /// Each name with its text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, meaning)| (name.as_str(), meaning.text.as_str()))
    }

    /// Sets a name, or takes it away if `text` is empty. Gives its old text.
    pub(super) fn set(&mut self, name: &str, text: &str, logic: &Logic) -> Result<String, Refusal> {
        if !name.starts_with(char::is_alphabetic) || !name.chars().all(is_word) {
            return Err(Refusal::new(format!(
                "`{name}` cannot be a name; use a letter followed by letters and digits"
            )));
        }
        let old = if text.is_empty() {
            self.0.remove(name)
        } else {
            self.0.insert(name.to_owned(), Meaning::new(text, logic))
        };
        Ok(old.map(|old| old.text).unwrap_or_default())
    }

    /// Draws each named formula again after a change of goal, since the new goal may abbreviate it
    /// differently.
    pub(super) fn follow(&mut self, logic: &Logic) {
        self.0.values_mut().for_each(|meaning| *meaning = Meaning::new(&meaning.text, logic));
    }

    /// Whether the dollars of `text` stand for names, unlike those of LaTeX's `$x = 0$` and of a row's number `$3`.
    pub(super) fn are_meant(text: &str) -> bool {
        let names: Vec<&str> = text
            .split('$')
            .skip(1)
            .map(|part| part.split(|c| !is_word(c)).next().unwrap_or(""))
            .collect();
        let is_latex = names.len().is_multiple_of(2)
            && names.iter().skip(1).step_by(2).all(|name| name.is_empty());
        !is_latex && names.iter().any(|name| name.starts_with(char::is_alphabetic))
    }

    /// `text` with each `$NAME` replaced by what it stands for, in brackets.
    pub fn expand(&self, text: &str) -> Result<String, Refusal> {
        let mut parts = text.split('$');
        let mut expanded = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (name, rest) = part.split_at(part.find(|c| !is_word(c)).unwrap_or(part.len()));
            let Some(meaning) = self.0.get(name) else {
                let hint = crate::base::text::suggestion(name, self.0.keys().map(String::as_str));
                return Err(Refusal::new(format!(
                    "nothing is named `{name}` (`let {name} = ...` names it){hint}"
                )));
            };
            expanded.extend(["(", &meaning.text, ")", rest]);
            if expanded.len() > limits::SEQUENT_BYTES {
                return Err(Refusal::limit(
                    "with its names written out, this is longer than a sequent may be",
                ));
            }
        }
        Ok(expanded)
    }

    /// `shown` with `$NAME` in place of each formula, or bracketed subformula, that has a name.
    pub fn abbreviate(&self, shown: Shown) -> Shown {
        self.abbreviate_as(shown, |name| format!("${name}"))
    }

    /// Each name with its formula as screens show it.
    pub(crate) fn shown(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, meaning)| (&**name, &*meaning.shown))
    }

    /// As [`Names::abbreviate`], with each name written as `spell` says.
    pub(crate) fn abbreviate_as(&self, mut shown: Shown, spell: impl Fn(&str) -> String) -> Shown {
        let mut names: Vec<(&str, &str)> = self.shown().collect();
        names.sort_by_key(|(_, text)| std::cmp::Reverse(text.len()));
        for span in &mut shown.spans {
            let (Some(_), Piece::Text(text)) = (span.item, &mut span.piece) else { continue };
            for (name, meaning) in &names {
                *text = if text == meaning {
                    spell(name)
                } else {
                    text.replace(&format!("({meaning})"), &spell(name))
                };
            }
        }
        shown
    }
}
