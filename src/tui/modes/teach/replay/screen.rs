//! What a replay draws: the proof so far, its board, what is said about it, and the timeline.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::Replay;
use super::place::Place;
use crate::base::text;
use crate::explain::CycleState;
use crate::tui::state::context::Context;
use crate::tui::state::mode::Mode;
use crate::tui::state::panes::{self, Wishes};
use crate::tui::widgets::board_pane::{self, BoardPane};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};
use crate::tui::widgets::{transition, view};

impl Replay {
    pub(super) fn draw_screen(&mut self, cx: &Context, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, session) = (canvas.theme, &self.place.session);
        self.view.diagnose(session, false);
        let node = self.view.node(session.proof());
        let motion = self.motion.as_ref().filter(|_| node.number() == self.focus);
        let marks = panes::marks(&self.view, node);
        let board = BoardPane::new(session, node, marks.clone());
        let wishes = Wishes { arrangement: cx.settings.arrangement, remarks: None, foot: 1 };
        self.panes.lay_out(area, theme, session, &mut self.view, &board, wishes);
        self.view.draw(session, canvas, self.panes.proof);
        let squares = board.draw(canvas, self.panes.board, &mut self.panes.scroll);
        if let Some((stage, progress)) = motion.zip(cx.animation.progress()) {
            let after = board_pane::chessboard(session, node, stage.after.clone(), marks);
            let clip = self.panes.board.inner(Margin::new(1, 1));
            transition::play_in_place(canvas, clip, stage, after, &squares, progress);
        }
        self.draw_words(cx, canvas);

        let foot = canvas::padded(canvas::row(area, usize::from(area.height).saturating_sub(1)));
        let (state, role) = self.state();
        // The bar keeps its length while the verdict changes.
        let room = (usize::from(foot.width) * 5 / 8).min(48);
        self.bar = canvas::split_columns(foot, usize::from(foot.width) - room).0;
        canvas.line(self.bar, 0, &self.timeline(theme, self.bar.width.into()));
        let verdict = canvas::shortened(theme.span(state, role), room.saturating_sub(1));
        canvas.right(foot, 0, &verdict.into());
    }

    fn draw_words(&mut self, cx: &Context, canvas: &mut Canvas<'_>) {
        let Place { scenes, scene, story, beat, .. } = &self.place;
        let noun = if scenes.told().is_some() { "In order," } else { "Step" };
        let mut title = format!("{noun} {scene} of {}", scenes.last());
        if story.beats.len() > 1 {
            title += &format!(", beat {}/{}", beat + 1, story.beats.len());
        }
        let area = self.panes.remarks;
        let inside = canvas::padded(canvas.pane(area, &title));
        let words = canvas::wrap_all(&self.words(cx, canvas.theme), inside.width);
        let page = usize::from(inside.height).max(1);
        self.read %= words.len().div_ceil(page).max(1);
        canvas.text(inside, &words, self.read * page);
        if words.len() > page {
            canvas.footer(area, &format!("{} reads on", cx.key(Self::NAME, "read")));
        }
    }

    fn state(&self) -> (String, Role) {
        let proof = self.place.session.proof();
        match self.view.judgement().summary(proof) {
            Some((CycleState::Bad, _)) => {
                ("✗ not a proof: w walks the bad path".to_owned(), Role::Bad)
            }
            Some((state, words)) => (words, view::role_of(state)),
            None => (text::count(proof.tally().open as usize, "open goal"), Role::Open),
        }
    }

    /// The scene's note, the beat's sentences, the selected node's note, and what is wrong with its cycle.
    fn words(&self, cx: &Context, theme: &Theme) -> Vec<Line<'static>> {
        let Place { scenes, scene, story, beat, session, .. } = &self.place;
        let (node, told) = (self.view.node(session.proof()), scenes.note(*scene));
        let note = |text: &str| theme.line(format!("¶ {text}"), Role::Note);
        let is_edge = *beat == 0 || self.place.is_whole();
        let mut lines = Vec::from_iter(told.filter(|text| is_edge && !text.is_empty()).map(note));
        lines.push(theme.line(story.words(*beat), Role::Text));
        let own = node.note().filter(|&own| Some(own) != told);
        lines.extend(own.map(|text| note(&format!("At node {}: {text}", node.number()))));
        let state = self.view.judgement().through(node).unwrap_or(CycleState::Undecided);
        let faults = self.view.faults().iter().filter(|fault| state.minds(fault));
        lines.extend(faults.map(|fault| theme.line(fault.to_string(), view::role_of(state))));
        lines.extend(self.offer(cx).map(|offer| theme.prose(offer, Role::Dim)));
        lines
    }

    /// Another telling that is worth knowing of here.
    fn offer(&self, cx: &Context) -> Option<String> {
        if self.place.scene == 0 && self.place.scenes.told().is_none() {
            let key = cx.key(Self::NAME, "order");
            return Some(format!(
                "These are the author's steps. `{key}` tells the finished proof in order."
            ));
        }
        let key = cx.key(Self::NAME, "lemma");
        match &self.cited()[..] {
            [] => None,
            [name] => Some(format!("`{key}` enters the lemma {name}.")),
            names => Some(format!("`{key}` enters one of its {} lemmas.", names.len())),
        }
    }

    /// A cell for each scene, or for several. The present one and those with notes are marked.
    fn timeline(&self, theme: &Theme, width: usize) -> Line<'static> {
        let (last, now) = (self.place.scenes.last(), self.place.scene);
        let begins = |cell: usize| (cell * last.max(1)).div_ceil(width.saturating_sub(1).max(1));
        let cell = |cell: usize| {
            let scenes = begins(cell)..begins(cell + 1);
            match (scenes.contains(&now), self.place.scenes.noted(scenes.clone()).next()) {
                (true, _) => theme.span("●", Role::Title),
                (_, Some(_)) => theme.span("¶", Role::Note),
                _ if scenes.start <= now => theme.span("═", Role::Key),
                _ => theme.span("─", Role::Border),
            }
        };
        (0..width).map(cell).collect()
    }
}
