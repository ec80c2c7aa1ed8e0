//! Input: the mouse, pasted text, and keys with their names in the action tables, in `keys.ron` and on screen.

use std::fmt;
use std::str::FromStr;

use ratatui::layout::Position;

use crate::base::{Refusal, text};

/// A key press. Shift is part of a character, and is held only with other keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub(crate) code: KeyCode,
    pub(crate) held: KeyModifiers,
}

/// A key of the keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum KeyCode {
    Char(char),
    F(u8),
    Enter,
    Esc,
    Tab,
    BackTab,
    Backspace,
    Delete,
    Insert,
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
}

bitflags::bitflags! {
    /// The keys that are held with another.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub(crate) struct KeyModifiers: u8 {
        const NONE = 0;
        const CONTROL = 1;
        const ALT = 2;
        const SHIFT = 4;
        const SUPER = 8;
    }
}

/// Input that is no action's key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typed<'a> {
    Key(Key),
    Paste(&'a str),
}

/// What the mouse did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pointer {
    Click(Position),
    /// Down if positive.
    Wheel(Position, isize),
}

pub(crate) const CTRL: KeyModifiers = KeyModifiers::CONTROL;
pub(crate) const ALT: KeyModifiers = KeyModifiers::ALT;
pub(crate) const SHIFT: KeyModifiers = KeyModifiers::SHIFT;

const MODIFIERS: [(&str, KeyModifiers); 4] =
    [("ctrl-", CTRL), ("alt-", ALT), ("super-", KeyModifiers::SUPER), ("shift-", SHIFT)];

const NAMED: [(&str, KeyCode); 16] = [
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("space", KeyCode::Char(' ')),
    ("tab", KeyCode::Tab),
    ("shift-tab", KeyCode::BackTab),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("insert", KeyCode::Insert),
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
];

impl Key {
    pub(crate) const ESC: Self = Self::plain(KeyCode::Esc);

    pub(crate) const fn plain(code: KeyCode) -> Self {
        Self { code, held: KeyModifiers::NONE }
    }

    /// Whether it stops a running task.
    pub(crate) fn interrupts(self) -> bool {
        self == Self::ESC || self == Self { code: KeyCode::Char('c'), held: CTRL }
    }

    /// The character that it types.
    pub(crate) fn character(self) -> Option<char> {
        match self.code {
            KeyCode::Char(c) if self.held.is_empty() && !c.is_control() => Some(c),
            _ => None,
        }
    }

    /// Its name in the bottom bar.
    pub(crate) fn short(self) -> String {
        match (self.code, self.held.is_empty()) {
            (KeyCode::Up, true) => "↑".to_owned(),
            (KeyCode::Down, true) => "↓".to_owned(),
            (KeyCode::Left, true) => "←".to_owned(),
            (KeyCode::Right, true) => "→".to_owned(),
            _ => self.to_string(),
        }
    }
}

impl FromStr for Key {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<Self, Refusal> {
        let mut chars = name.chars();
        if let (Some(c), None) = (chars.next(), chars.next()) {
            return Ok(Self::plain(KeyCode::Char(c)));
        }
        let (mut held, mut typed) = (KeyModifiers::NONE, name.trim());
        while let Some((first, rest)) = typed.split_once(['-', '+', '−']) {
            let is_it =
                |(name, _): &&(&str, _)| first.eq_ignore_ascii_case(name.trim_end_matches('-'));
            let Some((_, modifier)) = MODIFIERS.iter().find(is_it) else { break };
            (held, typed) = (held | *modifier, rest);
        }
        let rest = &*typed.to_lowercase();
        let named = NAMED.iter().find(|(name, _)| *name == rest).map(|(_, code)| *code);
        let function = || {
            rest.strip_prefix('f')?.parse().ok().filter(|n| (1..=24).contains(n)).map(KeyCode::F)
        };
        // A terminal does not tell Ctrl with a capital from Ctrl with a small letter.
        let letter = if held.contains(CTRL) { rest } else { typed };
        let letter = || letter.parse().ok().filter(|_| !held.is_empty()).map(KeyCode::Char);
        let key = |code| match code {
            KeyCode::Tab if held.contains(SHIFT) => {
                Self { code: KeyCode::BackTab, held: held - SHIFT }
            }
            KeyCode::Char(c) if held.contains(SHIFT) => {
                Self { code: KeyCode::Char(c.to_ascii_uppercase()), held: held - SHIFT }
            }
            code => Self { code, held },
        };
        named.or_else(function).or_else(letter).map(key).ok_or_else(|| {
            let hint = text::suggestion(rest, NAMED.map(|(name, _)| name));
            Refusal::new(format!("`{name}` is not a character or the name of a key{hint}"))
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, _) in MODIFIERS.iter().filter(|(_, modifier)| self.held.contains(*modifier)) {
            f.write_str(name)?;
        }
        match (NAMED.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => f.write_str(name),
            (_, KeyCode::F(number)) => write!(f, "f{number}"),
            (_, KeyCode::Char(c)) => write!(f, "{c}"),
            (_, code) => write!(f, "{code:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_back() {
        for name in [
            "a",
            "U",
            "+",
            "space",
            "ctrl-r",
            "f5",
            "shift-tab",
            "ctrl-left",
            "alt-B",
            "alt--",
            "ctrl-alt-up",
        ] {
            assert_eq!(name.parse::<Key>().unwrap().to_string(), name);
        }
        assert_eq!("Ctrl+R".parse::<Key>().unwrap().to_string(), "ctrl-r");
        assert!("entr".parse::<Key>().unwrap_err().message().contains("`enter`"));
    }
}
