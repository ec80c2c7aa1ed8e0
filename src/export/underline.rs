//! Where a trace's value stands in a sequent as it is shown.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::look::is_in_name;
use super::traces::{Marked, plain_item};
use crate::calculus::{Piece, Shown, Span};
use crate::layout::Folding;
use crate::proof::{Node, Value};

/// For some nodes, by number, the values to underline, each with whether it has just progressed.
pub(super) type Underlines = FxHashMap<usize, Vec<(usize, bool)>>;

/// Progress within a folded inference shows at its premise.
pub(super) fn underlines(root: Node<'_>, traces: &[Marked], folding: &Folding) -> Underlines {
    let mut underlines = Underlines::default();
    if !traces.is_empty() {
        underlines.extend(folding.lines(root).map(|node| (node.number(), Vec::new())));
    }
    for trace in traces {
        let mut progress = false;
        for visit in &trace.visits {
            progress |= visit.progress;
            let Some(values) = underlines.get_mut(&visit.node) else { continue };
            match values.iter_mut().find(|(value, _)| *value == visit.value) {
                Some((_, known)) => *known |= progress,
                None => values.push((visit.value, progress)),
            }
            progress = false;
        }
    }
    underlines.retain(|_, values| !values.is_empty());
    underlines
}

/// Marks each occurrence of `value`, such as a term. One that is named by its position is a whole
/// formula, and any other is written after the sequent.
pub(super) fn underline(shown: &mut Shown, node: Node<'_>, value: &Value, progress: bool) {
    let is_home =
        |span: &Span| span.item.is_some_and(|item| value.items.contains(&plain_item(node, item)));
    let text_of = |span: &Span| match &span.piece {
        Piece::Text(text) if is_home(span) => Some(text.clone()),
        _ => None,
    };
    let traced = |text: &str| Piece::Traced { text: text.to_owned(), progress };
    let is_positional = value.items.iter().any(|item| {
        let position = (item + 1).to_string();
        value.name.starts_with(&format!("{position}:")) || value.name.ends_with(&position)
    });
    let mut texts = shown.spans.iter().filter_map(text_of);
    let occurs = texts.any(|text| !occurrences(&text, &value.name).is_empty());
    let is_marked = |span: &Span| is_home(span) && matches!(span.piece, Piece::Traced { .. });
    if !occurs && !is_positional && !shown.spans.iter().any(is_marked) {
        let last = shown.spans.last().filter(|span| span.item.is_none());
        let is_first = !last.is_some_and(|span| matches!(span.piece, Piece::Traced { .. }));
        shown.between(if is_first { " : " } else { ", " });
        return shown.push(None, traced(&value.name));
    }
    for span in std::mem::take(&mut shown.spans) {
        let Some(text) = text_of(&span).filter(|_| occurs || is_positional) else {
            shown.spans.push(span);
            continue;
        };
        let whole = || std::iter::once(0..text.len()).collect();
        let mut done = 0;
        for place in if occurs { occurrences(&text, &value.name) } else { whole() } {
            shown.push(span.item, Piece::Text(text[done..place.start].to_owned()));
            shown.push(span.item, traced(&text[place.clone()]));
            done = place.end;
        }
        shown.push(span.item, Piece::Text(text[done..].to_owned()));
    }
}

/// Where `name` stands in `text` as a term. It may follow S's, but no other letter.
fn occurrences(text: &str, name: &str) -> Vec<Range<usize>> {
    let is_whole = |place: &Range<usize>| {
        let (before, after) = (&text[..place.start], &text[place.end..]);
        // In a · x + y · b there is no x + y.
        let is_torn = name.contains('+') && (before.ends_with("· ") || after.starts_with(" ·"));
        let follows = before.trim_end_matches('S').ends_with(is_in_name);
        !is_torn && !follows && !after.starts_with(is_in_name)
    };
    let places = text.match_indices(name).map(|(start, _)| start..start + name.len());
    places.filter(|_| !name.is_empty()).filter(is_whole).collect()
}
