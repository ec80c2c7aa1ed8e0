//! Teaching: step mode, walk mode, replay, the sandbox and the course.

mod boards;
mod course;
mod player;
mod replay;
mod sandbox;
mod step;
mod subject;
mod walk;

use super::action::{Reply, Table};
use super::desk::Desk;
use super::view::{Lit, Pick, Trail};
use crate::explain::{self, Lap, Transition};
use crate::proof::Node;
use crate::session::Session;
use subject::Subject;

/// How many nodes a highlighted trace is followed over, each way.
const TRAIL: usize = 300;

/// What the teaching modes keep while they are closed.
#[derive(Default)]
pub(crate) struct Shared {
    /// The user's own sandbox.
    sandbox: Option<sandbox::Held>,
    /// What step mode or walk mode showed last, for a lesson to check.
    sight: Option<Sight>,
    /// The shipped lessons that were played to their end, by number.
    finished: Vec<usize>,
}

enum Sight {
    Stage(Transition),
    /// The loop that a walk has just been round.
    Lap(Lap),
}

/// Takes the inference at the selected node apart.
pub(super) fn step(desk: &mut Desk) -> Reply {
    desk.wait()?;
    let node = desk.work()?.view.selected();
    step::open(desk, Subject::Live, node)
}

/// Walks on from the selected node, or along the lasso of a wrong proof.
pub(super) fn walk(desk: &mut Desk) -> Reply {
    desk.wait()?;
    let view = desk.work()?.view.clone();
    walk::open(desk, Subject::Live, view)
}

pub(super) fn sandbox(desk: &mut Desk) -> Reply {
    sandbox::open(desk)
}

pub(super) fn replay(desk: &mut Desk, session: Session, name: &str) -> Reply {
    let replay = replay::Replay::new(&session, name)?;
    desk.open(replay);
    Ok(())
}

/// Begins a lesson, counted from 1, or lists them all.
pub(super) fn tutorial(desk: &mut Desk, lesson: Option<usize>) -> Reply {
    match lesson {
        Some(number) => course::begin_shipped(desk, number),
        None => course::list(desk),
    }
}

/// The traces through a row or a formula, along its branch and on into its subtree.
pub(super) fn trail(node: Node<'_>, pick: Pick) -> Trail {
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

pub(super) fn tables() -> Vec<Table> {
    vec![
        Table::of::<step::Step>(),
        Table::of::<walk::Walker>(),
        Table::of::<replay::Replay>(),
        Table::of::<sandbox::Play>(),
        Table::of::<course::Contents>(),
        Table::of::<course::Course>(),
    ]
}
