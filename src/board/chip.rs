//! Chips, their names, and where fresh ones come from.

use std::fmt;
use std::str::FromStr;

use crate::base::{Refusal, text};

/// A chip. Chips are named `a` to `z`, then `a1` to `z1`, `a2` and so on, so that a stack can be
/// written without spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Chip(pub u32);

impl Chip {
    /// How many chips have a name without a number.
    pub(crate) const LETTERS: u32 = 26;

    /// Reads a run of names such as `ab1c` or `a b1 c`. `ε` and `-` are the empty run.
    pub fn parse_run(run: &str) -> Result<Vec<Self>, Refusal> {
        let mut rest = run.trim_matches(|c: char| c.is_whitespace() || c == 'ε' || c == '-');
        let mut chips = Vec::new();
        while let Some(first) = rest.chars().next() {
            let digits = rest[first.len_utf8()..].bytes().take_while(u8::is_ascii_digit).count();
            let (name, tail) = rest.split_at(first.len_utf8() + digits);
            chips.push(
                name.parse().map_err(|refusal: Refusal| refusal.at(text::offset_in(run, name)))?,
            );
            rest = tail.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        }
        Ok(chips)
    }

    /// Writes chips without spaces, or `ε` if there are none.
    pub fn write_run(chips: impl IntoIterator<Item = Self>) -> String {
        let run: String = chips.into_iter().map(|chip| chip.to_string()).collect();
        if run.is_empty() { "ε".to_owned() } else { run }
    }
}

impl fmt::Display for Chip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = char::from(b'a' + (self.0 % Self::LETTERS) as u8);
        match self.0 / Self::LETTERS {
            0 => write!(f, "{letter}"),
            number => write!(f, "{letter}{number}"),
        }
    }
}

impl FromStr for Chip {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<Self, Refusal> {
        let read = || {
            let letter = name.bytes().next().filter(u8::is_ascii_alphabetic)?.to_ascii_lowercase();
            let number = match &name[1..] {
                "" => 0,
                digits if digits.starts_with(['0', '+']) => return None,
                digits => digits.parse::<u32>().ok()?,
            };
            number.checked_mul(Self::LETTERS)?.checked_add(u32::from(letter - b'a'))
        };
        read().map(Self).ok_or_else(|| {
            Refusal::new(format!(
                "`{name}` is not a chip; a chip is a letter, or a letter and a number such as b2"
            ))
        })
    }
}
