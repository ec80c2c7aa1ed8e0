//! The three panes of the editor: the proof, the selected node's board, and remarks on that node.

use ratatui::layout::Rect;

use super::{checks, remarks};
use crate::board::Square;
use crate::session::Session;
use crate::tui::modes::teach;
use crate::tui::state::action::Reply;
use crate::tui::state::context::Context;
use crate::tui::state::document::Document;
use crate::tui::state::panes::{Panes, Wishes, marks};
use crate::tui::widgets::board_pane::BoardPane;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::chessboard::Marks;
use crate::tui::widgets::view::{Pick, ProofView, Trail};

pub(super) fn rearrange(cx: &mut Context) -> Reply {
    cx.settings.arrangement = Some(cx.doc()?.panes.next_arrangement());
    Ok(())
}

impl Panes {
    /// Highlights the traces through a part of the selected node, or none.
    pub(super) fn pick(&mut self, session: &Session, view: &mut ProofView, pick: Option<Pick>) {
        view.trail =
            pick.map_or_else(Trail::default, |pick| teach::trail(view.node(session.proof()), pick));
        self.picked = pick.map(|_| session.proof_revision());
    }

    /// Forgets what belonged to another state or another node.
    fn follow(&mut self, session: &Session, view: &mut ProofView) {
        view.follow(session);
        if self.picked.is_some_and(|picked| picked != session.proof_revision()) {
            self.pick(session, view, None);
        }
        let (proof, key) = (session.proof(), view.node(session.proof()).key());
        if self.shown.replace(key) != Some(key) {
            self.remarks_scroll = 0;
        }
        if self.goal.as_ref() != Some(proof.root().sequent()) {
            self.goal = Some(proof.root().sequent().clone());
            (self.legend, self.warnings) =
                (proof.system().logic().legend(), proof.system().all_warnings());
        }
    }
}

/// Draws all three, with a cursor on the board if it has the keys.
pub(super) fn draw(cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect, cursor: Option<Square>) {
    let Some(doc) = &mut cx.doc else { return };
    doc.panes.follow(&doc.session, &mut doc.view);
    checks::find(doc, false);
    let node = doc.view.node(doc.session.proof());
    let board = BoardPane::new(&doc.session, node, Marks { cursor, ..marks(&doc.view, node) });
    let board = board.beside(&doc.view);
    let wishes = Wishes { arrangement: cx.settings.arrangement, ..Wishes::default() };
    doc.panes.lay_out(area, canvas.theme, &doc.session, &mut doc.view, &board, wishes);
    doc.view.draw(&doc.session, canvas, doc.panes.proof);
    doc.panes.squares = board.draw(canvas, doc.panes.board, &mut doc.panes.scroll);
    let Some(remarks) = cx.doc.as_ref().map(|doc| remarks::of(cx, doc)) else { return };
    let Some(Document { panes, .. }) = &mut cx.doc else { return };
    let inside = canvas::padded(canvas.pane_in(panes.remarks, &remarks.title, remarks.role));
    let lines = canvas::wrap_all(&remarks.lines, inside.width);
    panes.remarks_scroll =
        panes.remarks_scroll.min(lines.len().saturating_sub(inside.height.into()));
    canvas.text(inside, &lines, panes.remarks_scroll);
    if lines.len() > panes.remarks_scroll + usize::from(inside.height) {
        let area = panes.remarks;
        canvas.footer(area, &format!("{} shows more", cx.key("proof", "details")));
    }
}

/// Draws the selected node's board alone.
pub(super) fn draw_zoomed(doc: &mut Document, canvas: &mut Canvas<'_>, area: Rect, cursor: Square) {
    let node = doc.view.node(doc.session.proof());
    let board = BoardPane::new(
        &doc.session,
        node,
        Marks { cursor: Some(cursor), ..marks(&doc.view, node) },
    );
    doc.panes.squares = board.draw_zoomed(canvas, area, &mut doc.panes.scroll);
}
