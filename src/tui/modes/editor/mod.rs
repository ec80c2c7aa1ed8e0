//! The mode in which a proof is built.
//!
//! Start with `table`, its keys, and `commands`. `editing` changes the proof, `panes` draws it, and
//! `checks` judges it in the background.

mod board_moves;
mod checks;
mod commands;
mod comparing;
mod editing;
mod header;
mod hints;
mod inspector;
mod lemmas;
mod moving;
mod offers;
mod panes;
mod pointing;
mod preview;
mod prover;
mod remarks;
mod split;
mod table;
mod versus;

use ratatui::layout::Rect;

pub(crate) use checks::check;
pub(crate) use comparing::Comparing;
pub(crate) use editing::report;
pub(crate) use header::draw_header;
pub(crate) use inspector::Inspector;
pub(crate) use remarks::summary;
pub(crate) use versus::Versus;

use crate::calculus::Usage;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::context::Context;
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::widgets::canvas::Canvas;

/// All its state is in the live [`crate::tui::state::document::Work`], so that other modes can share it.
pub(crate) struct Editor;

impl Mode for Editor {
    const NAME: &'static str = "proof";
    const ACTIONS: &'static [Action<Self>] = table::ACTIONS;
    const COMMANDS: &'static [Usage] = commands::COMMANDS;

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        panes::draw(cx, canvas, area, None);
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        commands::run(cx, line)
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        let square = match pointer {
            Pointer::Click(at) => cx.doc()?.panes.squares.at(at),
            Pointer::Wheel(..) => None,
        };
        match square {
            Some(square) => inspector::open_at(cx, square),
            None => pointing::point(cx, pointer),
        }
    }
}
