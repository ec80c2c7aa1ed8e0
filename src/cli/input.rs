//! Reading what the arguments name. `-` is standard input.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::{output, progress};
use crate::base::Budget;
use crate::session::files::{self, FileError, Kind, Opened, Source};
use crate::session::{Context, Session};
use crate::systems::Catalogue;

/// Whether `path` stands for standard input.
pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The decoded text of a file.
pub(super) fn source(path: &Path) -> Result<Source, FileError> {
    if is_standard(path) {
        Source::from_reader("-", io::stdin().lock())
    } else {
        Source::read(path)
    }
}

/// A trace graph, or a session every step of which is right.
pub(super) fn open(catalogue: &Arc<Catalogue>, path: &Path) -> Result<Opened, FileError> {
    let opened = follow(catalogue, &source(path)?, &Budget::default())?;
    warn(&opened);
    Ok(opened)
}

/// Remarks on what is legal in a file or its goal, but probably not meant.
pub(super) fn warn(opened: &Opened) {
    let of_goal = opened.session.proof().system().logic().warnings();
    opened
        .warnings
        .iter()
        .chain(&of_goal)
        .for_each(|warning| output::remark(&format!("warning: {warning}")));
}

/// As [`open`], for a file that has been read.
pub(super) fn follow(
    catalogue: &Arc<Catalogue>,
    source: &Source,
    budget: &Budget,
) -> Result<Opened, FileError> {
    let load = || files::open_within(catalogue.clone(), source, budget);
    let mut opened = progress::watch("loading", "steps", budget, load)?;
    opened.stopped.take().map_or(Ok(opened), Err)
}

/// A session. A trace graph is unfolded into its plain cyclic proof.
pub(super) fn proof(catalogue: &Arc<Catalogue>, path: &Path) -> Result<Session, FileError> {
    let Opened { mut session, kind, .. } = open(catalogue, path)?;
    if matches!(kind, Kind::Graph | Kind::Cyclist) {
        let explored = session.run(0, "explore", &Context::default());
        explored.map_err(|refusal| FileError::new(path.display(), refusal))?;
    }
    Ok(session)
}
