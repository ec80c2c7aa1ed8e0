//! Teaching: step mode, walk mode, replay, the sandbox and the tutorial.

use super::action::{Reply, Table};
use super::desk::Desk;
use super::view::{Pick, Trail};
use crate::base::Refusal;
use crate::proof::Node;
use crate::session::Session;

#[derive(Default)]
pub(crate) struct Shared;

fn missing() -> Reply {
    Err(Refusal::new("this is not built yet"))
}

pub(super) fn step(_desk: &mut Desk) -> Reply {
    missing()
}

pub(super) fn walk(_desk: &mut Desk) -> Reply {
    missing()
}

pub(super) fn sandbox(_desk: &mut Desk) -> Reply {
    missing()
}

pub(super) fn replay(_desk: &mut Desk, _session: Session, _name: &str) -> Reply {
    missing()
}

pub(super) fn tutorial(_desk: &mut Desk, _lesson: Option<usize>) -> Reply {
    missing()
}

pub(super) fn trail(_node: Node<'_>, _pick: Pick) -> Trail {
    Trail::default()
}

pub(super) fn tables() -> Vec<Table> {
    Vec::new()
}
