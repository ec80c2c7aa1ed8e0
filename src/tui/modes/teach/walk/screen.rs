//! What walk mode draws: the proof, the board, the timeline, and a few sentences.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Walker, words};
use crate::session::Session;
use crate::tui::state::context::Context;
use crate::tui::state::panes::{Arrangement, TALL, Wishes};
use crate::tui::widgets::board_pane::BoardPane;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::chessboard::Marks;
use crate::tui::widgets::theme::{Role, Theme};

/// The fewest lines in which the proof is worth drawing.
const TREE: usize = 5;

impl Walker {
    pub(super) fn draw_screen(&mut self, cx: &Context, canvas: &mut Canvas<'_>, area: Rect) {
        let subject = self.subject.clone();
        let Ok(session) = subject.session(cx) else { return };
        let (theme, proof) = (canvas.theme, session.proof());
        let words = canvas::wrap_all(&self.words(theme, session), canvas::padded(area).width);
        let height = usize::from(area.height);
        self.said = self.said.max(words.len()).max(3).min((height / 4).max(5));
        let above = height.saturating_sub(self.said);
        canvas.text_cut(canvas::padded(canvas::below(area, above)), &words);

        let node = self.place.walk.node(proof);
        let lit =
            self.view.trail.0.get(&node.key()).map(|lit| lit.rows.clone()).unwrap_or_default();
        self.panes.scroll.row = lit.first().copied().unwrap_or(self.panes.scroll.row);
        let board = BoardPane::new(session, node, Marks { lit_rows: lit, ..Marks::at(node) });
        let board = board.beside(&self.view);

        // The timeline takes the place of the editor's remarks. Its lanes depend on its width, so
        // it is laid out again once that is known.
        let walked = (proof, &self.place.walk);
        let width = Some(self.panes.remarks.width).filter(|&width| width > 0).unwrap_or(area.width);
        let mut sheet = self.timeline.lay_out(theme, walked, &mut self.place.strands, width);
        let (lines, is_low) = (self.timeline.height(), area.height < TALL);
        let remarks = match above.saturating_sub(lines) {
            _ if !is_low => lines.min(above / 2),
            spare if spare >= TREE => lines,
            _ => above,
        };
        let arrangement = cx.settings.arrangement.or(is_low.then_some(Arrangement::Away));
        let wishes = Wishes { arrangement, remarks: Some(remarks), foot: self.said };
        self.panes.lay_out(area, theme, session, &mut self.view, &board, wishes);
        if self.panes.remarks.width != width {
            let width = self.panes.remarks.width;
            sheet = self.timeline.lay_out(theme, walked, &mut self.place.strands, width);
        }
        self.view.draw(session, canvas, self.panes.proof);
        board.draw(canvas, self.panes.board, &mut self.panes.scroll);
        self.timeline.draw(canvas, self.panes.remarks, &sheet, self.place.walk.at());
    }

    fn words(&self, theme: &Theme, session: &Session) -> Vec<Line<'static>> {
        let judged = self.place.judged.as_ref().map(|of| words::short(theme, &of.lap, &of.buds));
        let story = match self.place.story.as_str() {
            "" => theme.line("The path begins at the root.", Role::Dim),
            _ if self.view.hides_chips => Line::default(),
            story => theme.line(story, Role::Text),
        };
        words::ways(theme, session, &self.place.walk)
            .into_iter()
            .chain(judged)
            .chain([story])
            .collect()
    }
}
