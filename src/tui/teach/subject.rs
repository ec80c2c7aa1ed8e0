//! The proof that a teaching mode looks at.

use std::sync::Arc;

use crate::base::Refusal;
use crate::session::Session;
use crate::tui::action::{Reply, require};
use crate::tui::desk::Desk;

/// A proof that stays as it is for as long as the mode is open.
#[derive(Clone)]
pub(super) enum Subject {
    /// The one that is being edited.
    Live,
    /// A moment of a replay.
    Replayed(Arc<Session>),
}

impl Subject {
    pub(super) fn session<'a>(&'a self, desk: &'a Desk) -> Result<&'a Session, Refusal> {
        match self {
            Self::Live => Ok(&desk.work()?.session),
            Self::Replayed(session) => Ok(session),
        }
    }

    pub(super) fn require_live(&self) -> Reply {
        require(
            matches!(self, Self::Live),
            "this is a replay; go back to it and take it over first",
        )
    }

    /// Closes the mode, and selects `node` in the editor.
    pub(super) fn edit_at(&self, desk: &mut Desk, node: usize) -> Reply {
        self.require_live()?;
        desk.work_mut()?.select(node);
        desk.close();
        Ok(())
    }
}
