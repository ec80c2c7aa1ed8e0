//! Two boards side by side, with the trace map or a sign between them: a transition, or a bud and its companion.
//!
//! `flight` moves the chips while a transition is played.

mod flight;

use ratatui::layout::Rect;

use super::canvas::{self, Canvas};
use super::chessboard::{Chessboard, Marks, Scroll, Squares};
use super::theme::Role;
use super::traces::{Traces, Ways};
use crate::explain::{Stage, Transition};
use crate::trace::TraceMap;
use flight::Scene;

/// What stands between the two boards.
#[derive(Clone, Copy)]
pub(crate) enum Between<'a> {
    /// A word or a symbol.
    Sign(&'a str, Role),
    /// The map that leads from the left board to the right one.
    Map(&'a TraceMap),
    /// A map that waits for the next Move, under the sign of what has just happened.
    Waiting(&'a str, &'a TraceMap),
}

/// Two boards in one frame.
pub(crate) struct Pair<'a> {
    pub(crate) boards: [Chessboard; 2],
    pub(crate) titles: [String; 2],
    pub(crate) between: Between<'a>,
    /// What the legend calls a square that is marked as changed.
    pub(crate) changed: &'a str,
    /// The transition that is being played, and how far it has come, from 0 to 1.
    pub(crate) playing: Option<(Transition, f32)>,
}

/// Plays a stage that keeps the rows on one board, which has been drawn on `squares` as it is `after`.
pub(crate) fn play_in_place(
    canvas: &mut Canvas<'_>,
    clip: Rect,
    stage: &Stage,
    after: Chessboard,
    squares: &Squares,
    progress: f32,
) {
    after.paint(canvas, squares);
    let boards = [Chessboard::new(stage.before.clone(), Marks::default()), after];
    let scene =
        Scene { boards: &boards, map: None, left: squares, right: squares, ways: Ways::new() };
    scene.play(canvas, clip, stage.transition, progress);
}

impl<'a> Pair<'a> {
    /// The boards before and after a stage, with what it changes marked.
    pub(crate) fn of(stage: &'a Stage, between: Between<'a>, progress: Option<f32>) -> Self {
        let (left, entered) = stage.changed();
        let before = Marks { changed: left, ..Marks::default() };
        let after = Marks { changed: entered, new: stage.born(), ..Marks::default() };
        Self {
            boards: [
                Chessboard::new(stage.before.clone(), before),
                Chessboard::new(stage.after.clone(), after),
            ],
            titles: ["Before", "After"].map(|when| format!("{when} {}", stage.transition)),
            between,
            changed: "changed",
            playing: progress.map(|progress| (stage.transition, progress)),
        }
    }

    /// Draws it, and gives the squares of both boards.
    pub(crate) fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        scroll: &mut Scroll,
    ) -> [Squares; 2] {
        let inside = canvas.pane(area, "");
        let (width, [before, after]) = (usize::from(inside.width), &self.boards);
        let half = (width - self.middle(canvas, width)) / 2;
        let halves = [canvas::split_columns(inside, half).0, canvas::indent(inside, width - half)];
        let [left, right] =
            Chessboard::lay_out(canvas.theme, [(before, halves[0]), (after, halves[1])], scroll);
        for (half, title) in halves.iter().zip(&self.titles).filter(|(half, _)| !half.is_empty()) {
            let title = canvas.theme.line(format!(" {title} "), Role::Title);
            let place = canvas::centred(Rect { y: area.y, height: 1, ..*half }, title.width());
            canvas.clear(place);
            canvas.line(place, 0, &title);
        }
        let (mut legend, more) = (before.legend(self.changed), after.legend(self.changed));
        legend.retain(|entry| !more.contains(entry));
        canvas.legend(area, &[more, legend].concat());
        before.paint(canvas, &left);
        before.paint_piles(canvas, &left, |_| true);
        after.paint(canvas, &right);
        let ways = self.draw_between(canvas, inside, half, [&left, &right]);
        match self.playing {
            Some((transition, progress)) => {
                let map = if let Between::Map(map) = self.between { Some(map) } else { None };
                Scene { boards: &self.boards, map, left: &left, right: &right, ways }
                    .play(canvas, inside, transition, progress);
            }
            None => after.paint_piles(canvas, &right, |_| true),
        }
        [left, right]
    }

    /// The width that is kept between the boards. It is the same for every stage, so that the boards stay in place.
    fn middle(&self, canvas: &Canvas<'_>, width: usize) -> usize {
        match self.between {
            Between::Sign(sign, _) if sign.chars().count() == 1 => 3.min(width),
            Between::Waiting(_, map) => {
                self.traces(map).width(canvas.theme).max(width / 6).min(width / 3)
            }
            Between::Sign(..) | Between::Map(_) => (width / 6).max(14).min(width / 3),
        }
    }

    fn traces<'b>(&'b self, map: &'b TraceMap) -> Traces<'b> {
        Traces { from: &self.boards[0].diagram, map, to: &self.boards[1].diagram }
    }

    fn draw_between(
        &self,
        canvas: &mut Canvas<'_>,
        inside: Rect,
        half: usize,
        boards: [&Squares; 2],
    ) -> Ways {
        let theme = canvas.theme;
        let middle = canvas::centred(inside, usize::from(inside.width) - 2 * half);
        // Under the controls, the room that the boards leave can be used too.
        let [left, right] = boards.map(|squares| squares.body);
        let (x, y) = (left.right().min(middle.x), left.y.clamp(inside.y, inside.bottom()));
        let gap = Rect::new(x, y, right.x.max(middle.right()) - x, inside.bottom() - y);
        let level = canvas::split_rows(gap, left.height.max(right.height).into()).0;
        match self.between {
            Between::Sign(sign, role) => {
                canvas.centre(
                    level,
                    usize::from(level.height.saturating_sub(1)) / 2,
                    &theme.line(sign, role),
                );
                Ways::new()
            }
            Between::Map(map) => {
                let rows = boards[0].lines_of_rows().zip(boards[1].lines_of_rows());
                let aligned = rows
                    .and_then(|(from, to)| self.traces(map).draw_between(canvas, gap, [from, to]));
                aligned.unwrap_or_else(|| self.traces(map).draw(canvas, gap))
            }
            Between::Waiting(sign, map) => {
                canvas.centre(middle, 0, &theme.line(sign, Role::Structural));
                let traces = self.traces(map);
                let room =
                    canvas::split_rows(gap, usize::from(level.height).max(traces.height())).0;
                canvas.centre(
                    middle,
                    usize::from(y - inside.y).saturating_sub(1).max(1),
                    &theme.line("map", Role::Dim),
                );
                traces.draw(
                    canvas,
                    canvas::centred(room, traces.width(theme).max(usize::from(room.width) * 3 / 4)),
                );
                Ways::new()
            }
        }
    }
}
