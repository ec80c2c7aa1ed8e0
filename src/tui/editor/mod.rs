//! The mode in which a proof is built.

mod checks;
mod commands;
mod comparing;
mod editing;
mod export;
mod header;
mod inspector;
mod moving;
mod offers;
mod panes;
mod preview;
mod prover;
mod remarks;
mod table;

use ratatui::layout::Rect;

pub(super) use checks::{Checks, check};
pub(super) use comparing::Comparing;
pub(super) use editing::report;
pub(super) use header::draw_header;
pub(super) use inspector::Inspector;
pub(super) use panes::Panes;
pub(super) use remarks::summary;

use super::action::{Action, Reply};
use super::canvas::Canvas;
use super::desk::Desk;
use super::mode::{Mode, Pointer};
use crate::proof::Usage;

/// From this many nodes on, work on all of them is done off the drawing thread.
pub(super) const LARGE: usize = 2_000;

/// All its state is in the live [`super::work::Work`], so that other modes can share it.
pub(super) struct Editor;

impl Editor {
    pub(super) const NAME: &str = "proof";
}

/// The first key of one of its actions, as the user has bound it.
pub(super) fn key(desk: &Desk, action: &str) -> String {
    let entry = table::ACTIONS.iter().map(|own| &own.entry).find(|entry| entry.name == action);
    let key = entry.and_then(|entry| desk.settings.keys.keys(Editor::NAME, entry).first().copied());
    key.map_or_else(|| format!(":{action}"), |key| key.to_string())
}

impl Mode for Editor {
    const CONTEXT: &'static str = Self::NAME;
    const ACTIONS: &'static [Action<Self>] = table::ACTIONS;
    const COMMANDS: &'static [Usage] = commands::COMMANDS;

    fn draw(&mut self, desk: &mut Desk, canvas: &mut Canvas<'_>, area: Rect) {
        panes::draw(desk, canvas, area, None);
    }

    fn command(&mut self, desk: &mut Desk, line: &str) -> Option<Reply> {
        commands::run(desk, line)
    }

    fn pointer(&mut self, desk: &mut Desk, pointer: Pointer) -> Reply {
        moving::point(desk, pointer)
    }
}
