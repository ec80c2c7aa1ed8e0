//! The top line: which proof this is, and what it still lacks.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::base::text;
use crate::board::ResetRule;
use crate::explain::CycleState;
use crate::tactics::BookkeepingMode;
use crate::tui::state::document::Document;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};
use crate::tui::widgets::view;

pub(crate) fn draw_header(doc: &Document, canvas: &mut Canvas<'_>, area: Rect) {
    let (theme, setup) = (canvas.theme, doc.session.setup());
    let status = status(theme, doc);
    let room =
        usize::from(area.width).saturating_sub(status.width() + 2).max(usize::from(area.width) / 4);
    let (left, right) = canvas::split_columns(area, room);
    let variant = if setup.reset == ResetRule::Variant { ", RS(κ)" } else { "" };
    let greedy = if doc.bookkeeping == BookkeepingMode::Greedy { ", greedy" } else { "" };
    let strict = if doc.session.is_strict() { ", strict" } else { "" };
    let place = match (doc.session.selected(), doc.session.lemma_names().next()) {
        (Some(name), _) => format!(" › lemma {}", text::cut(name, 30)),
        (None, None) => String::new(),
        (None, _) => " › theorem".to_owned(),
    };
    let unsaved = if doc.is_unsaved() { "*" } else { "" };
    let rest = format!("{unsaved}{place}  {}{variant}{greedy}{strict}", setup.system);
    let (name, rest) = (theme.line(&doc.name, Role::Title), theme.line(rest, Role::Text));
    let (own, after) =
        canvas::split_columns(left, name.width().min(room.saturating_sub(rest.width()).max(8)));
    canvas.line(own, 0, &name);
    canvas.line(after, 0, &rest);
    canvas.right(right, 0, &status);
}

fn status(theme: &Theme, doc: &Document) -> Line<'static> {
    let tally = doc.session.proof().tally();
    let open =
        (tally.open > 0).then(|| (text::count(tally.open as usize, "open goal"), Role::Open));
    let is_bad_graph = doc.session.is_bare_graph()
        && matches!(doc.checks.of_graph(&doc.session), Some(Ok(Some(_))));
    let summary = match is_bad_graph {
        true => Some((CycleState::Bad, "✗ the graph fails the trace condition".to_owned())),
        false => doc.view.judgement_of(&doc.session).summary(doc.session.proof()),
    };
    let summary = summary.filter(|(state, _)| !doc.view.hides_chips || *state == CycleState::Bad);
    let parts = [open, summary.map(|(state, words)| (words, view::role_of(state)))];
    let parts = parts.into_iter().flatten().map(|(text, role)| vec![theme.span(text, role)]);
    parts.collect::<Vec<_>>().join(&theme.span(" · ", Role::Dim)).into()
}
