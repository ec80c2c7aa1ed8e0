//! Knowing a paste that arrives as keys, so that its lines are not run as commands.

use super::keyboard::Console;
use crate::tui::widgets::key::{Key, KeyCode};

/// So many keys at once were not typed by hand.
const MANY: usize = 3;

/// The text of keys that came at once, if they were pasted.
pub(super) fn pasted(keys: &[Key], console: Console) -> Option<String> {
    let character = |key: &Key| match key.code {
        KeyCode::Enter if key.held.is_empty() => Some('\n'),
        KeyCode::Tab if key.held.is_empty() => Some('\t'),
        _ => key.character(),
    };
    let text: String = keys.iter().map(character).collect::<Option<_>>()?;
    let is_paste = match console {
        // One key over and over is a key that is held.
        Console::Windows => keys.len() >= MANY && keys.iter().any(|&key| key != keys[0]),
        Console::Unix => is_goal_in_lines(&text),
    };
    is_paste.then_some(text)
}

/// On Unix, keys that come at once are mostly a script's or a slow connection's, and are meant as
/// keys. But a goal is followed by the editor's keys and by commands, not by more of a formula, and
/// nobody types a comment after it.
fn is_goal_in_lines(text: &str) -> bool {
    let Some((first, rest)) = text.trim_start().split_once('\n') else { return false };
    let has_comment = ["%", "//", "#", "-- ", "/*", "(*"].iter().any(|open| first.contains(open));
    let mut formulas = rest.lines().take_while(|line| !line.contains([':', '/']));
    !first.contains(':')
        && !rest.trim().is_empty()
        && (has_comment
            || formulas
                .any(|line| line.trim().len() > 1 && line.contains([' ', '&', '|', '(', ')'])))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_paste(text: &str, console: Console) -> bool {
        let code = |c| match c {
            '\n' => KeyCode::Enter,
            '\u{1b}' => KeyCode::Esc,
            c => KeyCode::Char(c),
        };
        let keys = Vec::from_iter(text.chars().map(|c| Key::plain(code(c))));
        pasted(&keys, console).inspect(|pasted| assert_eq!(pasted, text)).is_some()
    }

    #[test]
    fn on_windows_all_text_that_comes_at_once_is_a_paste() {
        for text in ["p\n:q!\n", "nu X. []X\n", "qd\n", "□p → p"] {
            assert!(is_paste(text, Console::Windows), "{text}");
        }
        for text in ["q", "l\n", "jjjjj", "\n\n\n", "ab\u{1b}c"] {
            assert!(!is_paste(text, Console::Windows), "{text}");
        }
    }

    #[test]
    fn on_unix_a_goal_in_lines_is_a_paste_and_a_script_is_keys() {
        for text in ["p % why\n:q!\n", "% title\np\n", "p\n| q\nq", "\n(p &\n\n q)"] {
            assert!(is_paste(text, Console::Unix), "{text}");
        }
        for text in
            ["nu X. []X\n\n\nl\na", "p\n:note a b\n", ":note 5 %\nq", "p % why\n", "p\n/a b\n"]
        {
            assert!(!is_paste(text, Console::Unix), "{text}");
        }
    }
}
