//! What the sandbox draws: the board before and after the last transition, and the map.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Play;
use crate::board::Board;
use crate::explain::Transition;
use crate::tui::modes::teach::boards;
use crate::tui::state::animation::Animation;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::chessboard::{Chessboard, Marks};
use crate::tui::widgets::theme::Role;
use crate::tui::widgets::transition::{Between, Pair};

const SET_UP: [&str; 2] = [
    "`g` takes the whole greedy step and `x` drops stacks. `M`, `R` and `A` edit the map, the rows and the algebra.",
    "`:clear`, `:example` and `:node` load an empty board, the paper's, or that of the selected node.",
];

impl Play {
    pub(super) fn draw_screen(
        &mut self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        animation: Animation,
    ) {
        let (theme, held, height) = (canvas.theme, self.held.borrow(), usize::from(area.height));
        let stage = held.stage().and(held.stages().nth_back(animation.waiting()));
        let sign = stage.map_or(String::new(), |stage| format!("{} ▶", stage.transition));
        let (mut pair, words) = match stage {
            Some(stage) => {
                let is_move = stage.transition == Transition::Move;
                let between = if is_move {
                    Between::Map(held.map())
                } else {
                    Between::Waiting(&sign, held.map())
                };
                (Pair::of(stage, between, animation.progress()), boards::words(theme, stage))
            }
            None => {
                let blank = Chessboard::new(
                    held.diagram().with(Board::default()),
                    Marks { is_blank: true, ..Marks::default() },
                );
                let boards = [Chessboard::new(held.diagram().clone(), Marks::default()), blank];
                let titles = ["Board", "Where Move leads"].map(str::to_owned);
                let keys: Vec<Line<'_>> = SET_UP
                    .iter()
                    .filter(|_| self.way_out.is_none())
                    .map(|keys| theme.prose(keys, Role::Text))
                    .collect();
                (
                    Pair {
                        boards,
                        titles,
                        between: Between::Map(held.map()),
                        changed: "changed",
                        playing: None,
                    },
                    keys,
                )
            }
        };
        let present = usize::from(stage.is_some());
        pair.boards[present].marks.cursor = Some(self.square());
        let words = canvas::wrap_all(&words, canvas::padded(area).width);
        // Some lines are kept even if they stay empty, so that the boards keep their size.
        let said = words.len().max(if height >= 16 { 4 } else { 0 }).min((height / 4).max(2));
        let (pictures, text) = canvas::split_rows(area, height.saturating_sub(said));
        let [before, after] = pair.draw(canvas, pictures, &mut self.scroll);
        self.squares = if present == 0 { before } else { after };
        canvas.lines_cut(canvas::padded(text), &words);
    }
}
