//! Teaching: step mode, walk mode, replay, the sandbox and the course.
//!
//! Each has a folder, with its state and keys in `mod.rs` and its drawing in `screen`. Start with `step`.

mod asking;
mod boards;
mod course;
mod player;
mod replay;
mod sandbox;
mod step;
mod subject;
mod walk;

use crate::explain;
use crate::proof::Node;
use crate::tui::state::action::Reply;
use crate::tui::state::context::Context;
use crate::tui::state::keymap::Table;
use crate::tui::widgets::view::{Lit, Pick, Trail};
pub(crate) use course::{
    HandedIn, begin_lesson, drill, drill_command, handed_in_proofs, lesson_command, open_lessons,
    open_workbook, recover_workbook, save_workbook, tutorial,
};
pub(crate) use replay::{Source as Replayed, open as replay};
pub(crate) use sandbox::offer_to_save_board;
use subject::Subject;

/// How many nodes a highlighted trace is followed over, each way.
const TRAIL: usize = 300;

/// Takes the inference at the selected node apart.
pub(crate) fn step(cx: &mut Context) -> Reply {
    cx.wait()?;
    let node = cx.doc()?.view.selected();
    step::open(cx, Subject::Live, node)
}

/// Walks on from the selected node, or along the lasso of a wrong proof.
pub(crate) fn walk(cx: &mut Context) -> Reply {
    cx.wait()?;
    let view = cx.doc()?.view.clone();
    walk::open(cx, Subject::Live, view)
}

pub(crate) fn sandbox(cx: &mut Context) -> Reply {
    sandbox::open(cx)
}

/// The traces through a row or a formula, along its branch and on into its subtree.
pub(crate) fn trail(node: Node<'_>, pick: Pick) -> Trail {
    let rows = node.proof().system().rows(node.annotated());
    let is_picked = |&row: &usize| match pick {
        Pick::Row(picked) => row == picked,
        Pick::Item(item) => rows[row].items.contains(&item),
    };
    let picked: Vec<usize> = (0..rows.len()).filter(is_picked).collect();
    trail_of(explain::follow(node, &picked, TRAIL))
}

/// Lights these rows of these nodes, and the formulas that they live in.
fn trail_of<'a>(rows: impl IntoIterator<Item = (Node<'a>, Vec<usize>)>) -> Trail {
    let lit = |(node, rows): (Node<'a>, Vec<usize>)| {
        let values = node.proof().system().rows(node.annotated());
        let homes = rows.iter().filter_map(|&row| values.get(row));
        let items = homes.flat_map(|value| value.items.iter().copied()).collect();
        (node.key(), Lit { rows, items })
    };
    Trail(rows.into_iter().map(lit).collect())
}

pub(crate) fn tables() -> Vec<Table> {
    vec![
        Table::of::<step::StepMode>(),
        Table::of::<walk::Walker>(),
        Table::of::<replay::Replay>(),
        Table::of::<sandbox::Play>(),
        Table::of::<course::Contents>(),
        Table::of::<course::Course>(),
        Table::of::<asking::Asking>(),
    ]
}
