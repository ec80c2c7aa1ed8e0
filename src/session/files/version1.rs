//! The steps of a file of version 1, in a spelling that means the same in version 2.

use crate::base::text;
use crate::edit::Edit;
use crate::session::Names;
use crate::syntax::Grammar;

/// A step with its arguments respelt, and those of the tactic after `#`, which may be run again.
pub(super) fn respell_step(grammar: &Grammar, line: &str) -> String {
    let (step, title) = line.split_at(line.find('#').map_or(line.len(), |at| at + 1));
    match arguments(Edit::split_number(step).1) {
        Some(own) => {
            respell_part(grammar, step, own)
                + &respell_part(grammar, title, text::first_word(title).1)
        }
        None => line.to_owned(),
    }
}

/// The part of a command that may hold formulas. Notes, rows and chips are read as they always were.
pub(super) fn arguments(command: &str) -> Option<&str> {
    let (mut word, mut rest) = text::first_word(command);
    if ["insert", "replace"].iter().any(|prefix| prefix.eq_ignore_ascii_case(word)) {
        (word, rest) = text::first_word(rest);
    }
    let arguments = match word.to_lowercase().as_str() {
        "note" | "pop" | "weak" | "thin" | "reset" | "rename" => return None,
        "let" => rest.split_once('=').map_or("", |(_, formula)| formula),
        _ => rest,
    };
    arguments.split(['@', '#']).next()
}

fn respell_part(grammar: &Grammar, whole: &str, part: &str) -> String {
    let Some(respelt) = grammar.respell(part) else { return whole.to_owned() };
    let start = text::offset_in(whole, part);
    [&whole[..start], &respelt, &whole[start + part.len()..]].concat()
}

/// Whether a step has a `$NAME` among its arguments.
pub(super) fn has_names(line: &str) -> bool {
    line.contains('$') && arguments(Edit::split_number(line).1).is_some_and(Names::are_meant)
}

/// An edit as version 1 read it, where `$` was a blank.
pub(super) fn without_dollars(line: &str) -> String {
    if has_names(line) { line.replace('$', " ") } else { line.to_owned() }
}

/// The warning that `old` is read as `new`.
pub(super) fn warning(old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(|spelling| text::cut(&text::printable(spelling), 200));
    format!(
        "this file is in version 1 of the format, so `{old}` keeps the meaning that it had there; it is saved as \
         `{new}`, since version 2 would read it otherwise"
    )
}
