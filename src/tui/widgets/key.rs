//! Input: the mouse, pasted text, and keys with their names in the action tables, in `keys.ron` and on screen.

use std::fmt;
use std::str::FromStr;

pub(crate) use crossterm::event::KeyCode;
use crossterm::event::{KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::layout::Position;

use crate::base::{Refusal, text};

/// A key press. Shift is part of a character, and is held only with other keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub(crate) code: KeyCode,
    pub(crate) held: KeyModifiers,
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
const SHIFT: KeyModifiers = KeyModifiers::SHIFT;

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

    /// The presses that a terminal's event stands for.
    pub(crate) fn of(event: KeyEvent) -> Vec<Self> {
        use KeyCode::{BackTab, Backspace, Char, Enter};
        let held = match event.code {
            Char(_) | BackTab | Backspace | Enter => event.modifiers - SHIFT,
            _ => event.modifiers,
        };
        let without_ctrl = |code| vec![Self { code, held: held - CTRL }];
        match event.code {
            _ if event.kind == KeyEventKind::Release => Vec::new(),
            // Windows reports AltGr as Ctrl+Alt.
            Char(c) if cfg!(windows) && held == CTRL | ALT && !c.is_ascii_alphanumeric() => {
                vec![Self::plain(event.code)]
            }
            // A terminal sends the same bytes for Alt with a key as for Esc and then that key.
            // Only with `:` is the second far more likely, and harmless if it was not meant.
            Char(':') if held == ALT => vec![Self::ESC, Self::plain(event.code)],
            Char('j' | 'm') if held.contains(CTRL) => without_ctrl(Enter),
            Char('h') if held.contains(CTRL) => without_ctrl(Backspace),
            code => vec![Self { code, held }],
        }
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
            (_, code) => write!(f, "{code}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(code: KeyCode, modifiers: KeyModifiers, kind: KeyEventKind) -> Vec<String> {
        Key::of(KeyEvent::new_with_kind(code, modifiers, kind)).iter().map(Key::to_string).collect()
    }

    #[test]
    fn a_chord_is_one_key_except_for_esc_and_a_colon() {
        let pressed = |c, held| names(KeyCode::Char(c), held, KeyEventKind::Press);
        assert!(names(KeyCode::Enter, KeyModifiers::NONE, KeyEventKind::Release).is_empty());
        assert_eq!(pressed('x', ALT), ["alt-x"]);
        assert_eq!(pressed('X', ALT | SHIFT), ["alt-X"]);
        assert_eq!(pressed('x', CTRL | ALT), ["ctrl-alt-x"]);
        assert_eq!(pressed('h', CTRL | ALT), ["alt-backspace"]);
        assert_eq!(pressed('[', CTRL | ALT), [if cfg!(windows) { "[" } else { "ctrl-alt-[" }]);
        assert_eq!(pressed(':', ALT), ["esc", ":"]);
        assert_eq!(names(KeyCode::Delete, SHIFT, KeyEventKind::Press), ["shift-delete"]);
    }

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
