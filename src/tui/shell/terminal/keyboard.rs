//! From crossterm's key events to the editor's keys, on each kind of terminal.

use std::time::Duration;

use crossterm::event::{self, KeyEvent, KeyEventKind};

use crate::tui::widgets::key::{ALT, CTRL, Key, KeyCode, KeyModifiers, SHIFT};

/// How a terminal reports input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Console {
    /// As bytes. Nearly every such terminal marks a paste.
    Unix,
    /// As presses and releases. A paste comes as keys.
    Windows,
}

/// A key that is held repeats sooner than this, so after such a pause no key is down.
const ALL_RELEASED: Duration = Duration::from_millis(1_200);
/// The release of a dead key may carry its accent, which was not typed.
const ACCENTS: &str = "^`~'\"´¨¸ˇ˘˙˛˝°΄";

/// Windows sends a symbol that is not on the keyboard as an Alt code, of which crossterm gives only
/// a release. It is told from the release of a real key by there being no key down.
pub(super) struct Keyboard {
    console: Console,
    down: Vec<event::KeyCode>,
}

impl Keyboard {
    pub(super) fn new(console: Console) -> Self {
        Self { console, down: Vec::new() }
    }

    /// Forgets the keys whose release went to another window, if there was no input for `pause`.
    pub(super) fn rest(&mut self, pause: Duration) {
        if pause >= ALL_RELEASED {
            self.down.clear();
        }
    }

    /// The presses that an event stands for.
    pub(super) fn keys(&mut self, event: KeyEvent) -> Vec<Key> {
        let (Some(code), held) = (code(event.code), held(event.modifiers)) else {
            return Vec::new();
        };
        if event.kind == KeyEventKind::Release {
            let symbol = self.release(event).then_some(Key::plain(code));
            return symbol.into_iter().collect();
        }
        // Past U+FFFF, crossterm gives a press and no release.
        let will_rise = !matches!(code, KeyCode::Char('\u{10000}'..));
        if self.console == Console::Windows && will_rise && !self.down.contains(&event.code) {
            self.down.push(event.code);
        }
        self.press(code, held)
    }

    /// Whether the release types its character.
    fn release(&mut self, event: KeyEvent) -> bool {
        let same = self.down.iter().position(|&code| code == event.code);
        // If Shift or AltGr rose first, a key rises as another character than it fell.
        let other = || self.down.iter().position(|code| matches!(code, event::KeyCode::Char(_)));
        if let Some(place) = same.or_else(other) {
            self.down.remove(place);
            return false;
        }
        // The terminal keeps the press of its own shortcuts, such as Ctrl+V, and passes on the release.
        let is_symbol = |c: char| !c.is_ascii_alphanumeric() && c != ' ' && !ACCENTS.contains(c);
        !event.modifiers.contains(event::KeyModifiers::CONTROL)
            && matches!(event.code, event::KeyCode::Char(c) if is_symbol(c))
    }

    fn press(&self, code: KeyCode, held: KeyModifiers) -> Vec<Key> {
        use KeyCode::{BackTab, Backspace, Char, Enter};
        let held =
            if matches!(code, Char(_) | BackTab | Backspace | Enter) { held - SHIFT } else { held };
        let without_ctrl = |code| vec![Key { code, held: held - CTRL }];
        // Windows reports AltGr as Ctrl+Alt.
        let is_alt_gr = self.console == Console::Windows && held == CTRL | ALT;
        match code {
            Char(c) if is_alt_gr && !c.is_ascii_alphanumeric() => vec![Key::plain(code)],
            // A terminal sends the same bytes for Alt with a key as for Esc and then that key.
            // Only with `:` is the second far more likely, and harmless if it was not meant.
            Char(':') if held == ALT => vec![Key::ESC, Key::plain(code)],
            Char('j' | 'm') | Enter if held.contains(CTRL) => without_ctrl(Enter),
            Char('h') if held.contains(CTRL) => without_ctrl(Backspace),
            // With Caps Lock on, Windows gives Ctrl with a capital.
            Char(c) if held.contains(CTRL) => {
                vec![Key { code: Char(c.to_ascii_lowercase()), held }]
            }
            code => vec![Key { code, held }],
        }
    }
}

fn code(code: event::KeyCode) -> Option<KeyCode> {
    macro_rules! same {
        ($($name:ident)*) => {
            match code {
                event::KeyCode::Char(c) => Some(KeyCode::Char(c)),
                event::KeyCode::F(number) => Some(KeyCode::F(number)),
                $(event::KeyCode::$name => Some(KeyCode::$name),)*
                _ => None,
            }
        };
    }
    same!(Enter Esc Tab BackTab Backspace Delete Insert Up Down Left Right Home End PageUp PageDown)
}

fn held(modifiers: event::KeyModifiers) -> KeyModifiers {
    use event::KeyModifiers as Theirs;
    let pairs = [
        (Theirs::CONTROL, CTRL),
        (Theirs::ALT, ALT),
        (Theirs::SHIFT, SHIFT),
        (Theirs::SUPER | Theirs::META | Theirs::HYPER, KeyModifiers::SUPER),
    ];
    pairs
        .into_iter()
        .filter(|(theirs, _)| modifiers.intersects(*theirs))
        .map(|(_, ours)| ours)
        .collect()
}

#[cfg(test)]
mod tests {
    use event::KeyCode::{Char, Delete, Enter};
    use event::KeyModifiers as Held;

    use super::*;

    fn down(c: char, held: Held) -> KeyEvent {
        KeyEvent::new(Char(c), held)
    }

    fn up(c: char, held: Held) -> KeyEvent {
        KeyEvent::new_with_kind(Char(c), held, KeyEventKind::Release)
    }

    fn names(console: Console, events: &[KeyEvent]) -> String {
        let mut keyboard = Keyboard::new(console);
        let keys = events.iter().flat_map(|&event| keyboard.keys(event));
        Vec::from_iter(keys.map(|key| key.to_string())).join(" ")
    }

    #[test]
    fn a_chord_is_one_key_except_for_esc_and_a_colon() {
        let pressed = |c, held| names(Console::Unix, &[down(c, held)]);
        assert_eq!(pressed('x', Held::ALT), "alt-x");
        assert_eq!(pressed('X', Held::ALT | Held::SHIFT), "alt-X");
        assert_eq!(pressed('x', Held::CONTROL | Held::ALT), "ctrl-alt-x");
        assert_eq!(pressed('h', Held::CONTROL | Held::ALT), "alt-backspace");
        assert_eq!(pressed('[', Held::CONTROL | Held::ALT), "ctrl-alt-[");
        assert_eq!(pressed(':', Held::ALT), "esc :");
        assert_eq!(names(Console::Unix, &[KeyEvent::new(Delete, Held::SHIFT)]), "shift-delete");
    }

    #[test]
    fn on_windows_a_symbol_that_comes_only_as_a_release_is_typed_once() {
        let none = Held::NONE;
        let events = [up('¬', none), up('□', none), down('p', none), up('p', none), up('μ', none)];
        assert_eq!(names(Console::Windows, &events), "¬ □ p μ");
        let on_a_british_keyboard = [down('¬', Held::SHIFT), up('¬', Held::SHIFT)];
        assert_eq!(names(Console::Windows, &on_a_british_keyboard), "¬");
        assert_eq!(names(Console::Windows, &[down('𝑝', none), up('∧', none)]), "𝑝 ∧");
    }

    #[test]
    fn on_windows_the_release_of_a_real_key_types_nothing() {
        let (none, shift) = (Held::NONE, Held::SHIFT);
        let typed = |events: &[KeyEvent]| names(Console::Windows, events);
        assert_eq!(typed(&[down(':', shift), up(';', none)]), ":");
        assert_eq!(typed(&[down('2', shift), up('é', none)]), "2");
        assert_eq!(typed(&[down('ä', none), down('ö', none), up('ä', none), up('ö', none)]), "ä ö");
        assert_eq!(
            typed(&[down('ä', none), down('ä', none), up('ä', none), up('□', none)]),
            "ä ä □"
        );
        assert_eq!(typed(&[up('´', none), down('é', none), up('e', none)]), "é");
        assert_eq!(typed(&[up('v', none), up('м', Held::CONTROL)]), "");
        assert_eq!(typed(&[KeyEvent::new_with_kind(Enter, none, KeyEventKind::Release)]), "");
    }

    #[test]
    fn a_release_that_went_to_another_window_swallows_no_symbol() {
        let mut keyboard = Keyboard::new(Console::Windows);
        keyboard.keys(down('a', Held::NONE));
        keyboard.rest(Duration::from_secs(2));
        assert_eq!(keyboard.keys(up('□', Held::NONE)), [Key::plain(KeyCode::Char('□'))]);
    }

    #[test]
    fn on_windows_alt_gr_types_and_caps_lock_leaves_chords_alone() {
        let alt_gr = Held::CONTROL | Held::ALT;
        let events = [down('[', alt_gr), up('8', Held::NONE), down('µ', alt_gr), up('µ', alt_gr)];
        assert_eq!(names(Console::Windows, &events), "[ µ");
        assert_eq!(names(Console::Windows, &[down('R', Held::CONTROL)]), "ctrl-r");
    }
}
