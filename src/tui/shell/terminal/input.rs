//! Reading the terminal's input, on a thread of its own.

use std::io;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::{self, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::keyboard::{Console, Keyboard};
use super::paste;
use crate::tui::shell::app::{Event, Input};
use crate::tui::widgets::key::{ALT, Key, KeyCode, Pointer};

/// Keys that follow each other this closely came at once. Nobody types so fast.
const AT_ONCE: Duration = Duration::from_millis(10);
/// A terminal sends a long paste in pieces, which lie no further apart than this.
const BETWEEN_PIECES: Duration = Duration::from_millis(60);

/// Sends on all input, until the terminal or the editor is gone.
pub(super) fn forward(sender: &Sender<Event>) {
    let console = if cfg!(windows) { Console::Windows } else { Console::Unix };
    let mut keyboard = Keyboard::new(console);
    let mut next = |wait: Option<Duration>| match wait {
        Some(wait) => event::poll(wait)?.then(event::read).transpose(),
        None => event::read().map(Some),
    };
    while let Ok(events) = read(&mut next, &mut keyboard, console) {
        if !events.into_iter().all(|event| sender.send(event).is_ok()) {
            return;
        }
    }
    let _ = sender.send(Event::Closed);
}

/// The next keys that come at once, and the event that ends them. `next` waits for an event, for
/// at most the time that it is given.
fn read(
    next: &mut impl FnMut(Option<Duration>) -> io::Result<Option<event::Event>>,
    keyboard: &mut Keyboard,
    console: Console,
) -> io::Result<Vec<Event>> {
    let (start, mut keys) = (Instant::now(), Vec::new());
    let mut following = next(None)?;
    keyboard.rest(start.elapsed());
    while let Some(event::Event::Key(key)) = following {
        keys.extend(keyboard.keys(key));
        following = next(Some(patience(&keys, console)))?;
    }
    let keys = join_sequences(keys);
    let inputs = match paste::pasted(&keys, console) {
        Some(text) => vec![Input::Paste(text)],
        None => keys.into_iter().map(Input::Key).collect(),
    };
    Ok(inputs.into_iter().map(Event::Input).chain(following.and_then(translate)).collect())
}

/// How long to wait for more after `keys`. A single key is hardly held up.
fn patience(keys: &[Key], console: Console) -> Duration {
    match (keys, console) {
        ([Key::ESC], _) => AT_ONCE,
        ([] | [_], Console::Unix) => Duration::ZERO,
        ([] | [_], Console::Windows) => AT_ONCE / 4,
        ([first, second, _, ..], Console::Windows) if first != second => BETWEEN_PIECES,
        _ => AT_ONCE,
    }
}

/// Some terminals send Alt with an arrow as `ESC ESC [ A`, which crossterm takes for Esc, `[` and
/// `A`. Such a sequence is put together again here.
fn join_sequences(keys: Vec<Key>) -> Vec<Key> {
    let (mut keys, mut joined) = (keys.into_iter().peekable(), Vec::new());
    let opens = |key: &Key| matches!(key.character(), Some('[' | 'O'));
    while let Some(key) = keys.next() {
        if key != Key::ESC || keys.next_if(opens).is_none() {
            joined.push(key);
            continue;
        }
        let mut sequence = String::new();
        while let Some(c) = keys.next().and_then(Key::character) {
            sequence.push(c);
            // These end a sequence; rxvt uses `$` too. The Linux console begins F1 with `[[`.
            if matches!(c, '@'..='~' | '$') && sequence != "[" {
                break;
            }
        }
        joined.extend(named_by(&sequence).map(|code| Key { code, held: ALT }));
    }
    joined
}

/// The key whose escape sequence ends like this. Others are dropped.
fn named_by(sequence: &str) -> Option<KeyCode> {
    Some(match sequence {
        "A" => KeyCode::Up,
        "B" => KeyCode::Down,
        "C" => KeyCode::Right,
        "D" => KeyCode::Left,
        "3~" => KeyCode::Delete,
        _ => return None,
    })
}

fn translate(event: event::Event) -> Option<Event> {
    match event {
        event::Event::Paste(text) => Some(Event::Input(Input::Paste(text))),
        event::Event::Mouse(mouse) => Some(Event::Input(Input::Pointer(pointer(mouse)?))),
        event::Event::Resize(..) => Some(Event::Resized),
        event::Event::Key(_) | event::Event::FocusGained | event::Event::FocusLost => None,
    }
}

fn pointer(mouse: MouseEvent) -> Option<Pointer> {
    let at = Position::new(mouse.column, mouse.row);
    match mouse.kind {
        MouseEventKind::Down(MouseButton::Left) => Some(Pointer::Click(at)),
        MouseEventKind::ScrollDown => Some(Pointer::Wheel(at, 1)),
        MouseEventKind::ScrollUp => Some(Pointer::Wheel(at, -1)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use event::{KeyEvent, KeyEventKind, KeyModifiers};

    use super::*;

    /// What the editor gets when Windows sends `text` at once.
    fn from_windows(text: &str) -> Vec<Input> {
        let events = text.chars().flat_map(|c| {
            let (code, held) = match c {
                '\r' => (event::KeyCode::Enter, KeyModifiers::NONE),
                '\n' => (event::KeyCode::Enter, KeyModifiers::CONTROL),
                '\u{1b}' => (event::KeyCode::Esc, KeyModifiers::NONE),
                '[' | '|' => (event::KeyCode::Char(c), KeyModifiers::CONTROL | KeyModifiers::ALT),
                c => (event::KeyCode::Char(c), KeyModifiers::NONE),
            };
            let kinds = [KeyEventKind::Press, KeyEventKind::Release];
            let kinds = kinds.into_iter().skip(usize::from(!c.is_ascii()));
            kinds.map(move |kind| event::Event::Key(KeyEvent::new_with_kind(code, held, kind)))
        });
        let (mut events, console) = (events.fuse(), Console::Windows);
        let read = read(&mut |_| Ok(events.next()), &mut Keyboard::new(console), console).unwrap();
        let input = |event| if let Event::Input(input) = event { Some(input) } else { None };
        read.into_iter().filter_map(input).collect()
    }

    #[test]
    fn a_paste_on_windows_is_one_piece_of_text() {
        let pasted = [Input::Paste("¬□p % why\n| []q\n:q!".into())];
        assert_eq!(from_windows("¬□p % why\r| []q\n:q!"), pasted);
        assert_eq!(from_windows("\u{1b}[200~¬□p % why\r| []q\r:q!\u{1b}[201~"), pasted);
        assert_eq!(from_windows("\r"), [Input::Key(Key::plain(KeyCode::Enter))]);
    }
}
