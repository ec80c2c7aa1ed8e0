//! The editor.

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::Refusal;
use crate::systems::Catalogue;

/// What the editor shows first.
#[derive(Clone, Debug)]
pub enum Start {
    /// The start screen.
    Home,
    /// A file, for editing.
    Open(PathBuf),
    /// A file, step by step.
    Replay(PathBuf),
    /// The guided course.
    Tutorial(Option<usize>),
    /// The sandbox.
    Sandbox,
}

/// Runs the editor.
pub fn run(_catalogue: Arc<Catalogue>, _start: Start) -> Result<(), Refusal> {
    Err(Refusal::new("this build has no editor"))
}
