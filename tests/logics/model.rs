//! The meaning of printed, quantifier-free arithmetic. It shares no code with the library.

use std::collections::BTreeMap;

/// A term or formula. Truth values are 0 and 1.
#[derive(Debug)]
pub enum Expression {
    Number(u64),
    Variable(String),
    Apply(char, Vec<Expression>),
}

pub type Assignment = BTreeMap<String, u64>;

/// The infix operators from the loosest. Those of formulas group to the right.
const LEVELS: [&str; 7] = ["↔", "→", "∨", "∧", "=<≤≠", "+", "·"];

impl Expression {
    pub fn read(text: &str) -> Self {
        let chars: Vec<char> = text.chars().filter(|c| *c != ' ').collect();
        Self::parse(&chars)
    }

    fn parse(text: &[char]) -> Self {
        let mut depth = 0;
        let mut is_outside = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        };
        let outside: Vec<usize> = (0..text.len()).filter(|&at| is_outside(text[at])).collect();
        for (level, signs) in LEVELS.iter().enumerate() {
            let mut places = outside.iter().copied().filter(|&at| signs.contains(text[at]));
            if let Some(at) = if level < 5 { places.next() } else { places.next_back() } {
                return Self::Apply(
                    text[at],
                    vec![Self::parse(&text[..at]), Self::parse(&text[at + 1..])],
                );
            }
        }
        match text {
            ['(', inner @ .., ')'] => Self::parse(inner),
            [sign @ ('S' | '¬' | 'P'), rest @ ..] => Self::Apply(*sign, vec![Self::parse(rest)]),
            ['⊥'] => Self::Number(0),
            ['⊤'] => Self::Number(1),
            _ => {
                let word: String = text.iter().collect();
                assert!(word.chars().all(|c| c.is_ascii_alphanumeric()), "{word}");
                word.parse().map_or(Self::Variable(word), Self::Number)
            }
        }
    }

    /// P holds of n if bit n mod 64 of `predicate` is set.
    pub fn value(&self, assignment: &Assignment, predicate: u64) -> u64 {
        let (sign, parts) = match self {
            Self::Number(number) => return *number,
            Self::Variable(name) => return assignment[name],
            Self::Apply(sign, parts) => (sign, parts),
        };
        let a = parts[0].value(assignment, predicate);
        let b = parts.get(1).map_or(0, |part| part.value(assignment, predicate));
        match sign {
            'S' => a + 1,
            '+' => a + b,
            '·' | '∧' => a * b,
            '∨' => a | b,
            '¬' => 1 - a,
            'P' => predicate >> (a % 64) & 1,
            '=' | '↔' => u64::from(a == b),
            '≠' => u64::from(a != b),
            '<' => u64::from(a < b),
            _ => u64::from(a <= b),
        }
    }
}
