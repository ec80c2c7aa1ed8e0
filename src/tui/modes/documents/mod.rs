//! Opening and saving, and all that keeps work from being lost.
//!
//! Start with `saving`. `recovery` offers back the journals of editors that did not end well.

mod graph_text;
mod opening;
mod recovery;
mod saving;

use std::path::Path;

pub(crate) use graph_text::{GraphText, new_graph, write_graph};
pub(crate) use opening::{
    browse, example, examples, open, open_at_start, open_handed_in, replay, replay_at_start,
};
pub(crate) use recovery::{close_document, offer_recovery, recover, update_journal};
pub(crate) use saving::{adopt, save};

/// The name of work that has never had a file.
pub(crate) const UNTITLED: &str = "untitled";

/// What the header calls the work in a file.
fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
