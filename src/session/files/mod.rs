//! Reading and writing sessions and trace graphs. Start with [`open`] and [`save`]. A [`Source`] is
//! a file's decoded text; `load.rs` takes a session's steps from it, and `graph.rs` and `cyclist/`
//! read graphs. `write.rs` spells a session, and `disk.rs` replaces a file safely.
//!
//! ```
//! use safra::session::files::{self, Source};
//! use safra::systems::Catalogue;
//!
//! let text = r#"(version: 2, system: "mu", goal: "nu X. []X", steps: ["nu", "mod", "link 0"])"#;
//! let session = files::open(Catalogue::standard(), &Source::new("box.ron", text))?.whole()?;
//! assert!(files::session_text(&session)?.contains(r#""2: link 0","#));
//! # Ok::<(), safra::base::Refusal>(())
//! ```

mod backslash;
mod calculus;
mod cyclist;
mod decode;
mod disk;
mod error;
mod fields;
mod graph;
mod index;
mod load;
mod outline;
mod source;
mod syntax;
mod tokens;
mod version1;
mod version2;
mod write;

use std::path::Path;
use std::sync::Arc;

pub use calculus::read_calculus;
pub(crate) use decode::clean;
pub(crate) use disk::write_or_wait;
pub use disk::{Fingerprint, write_atomically};
pub use error::FileError;
pub use source::Source;
pub(crate) use source::Work;
pub(crate) use tokens::Key;
pub(crate) use write::{SESSION_TAIL, session_head, step_text};
pub use write::{graph_text, session_text};

use super::Session;
use crate::base::{Budget, Refusal};
use crate::systems::{Catalogue, Goal, Setup};
use crate::trace::NamedGraph;

/// The version of the session format that this release writes, and the newest that it reads.
pub const VERSION: u64 = 3;

/// What a file holds. It is told from the content, never from the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A session.
    Session,
    /// A trace graph in RON.
    Graph,
    /// A trace graph in one of the formats of the Cyclist prover.
    Cyclist,
    /// A calculus.
    Calculus,
}

/// A file as far as it could be followed.
#[derive(Clone)]
#[non_exhaustive]
pub struct Opened {
    /// Its session. A trace graph is a new proof of its first node, and a calculus one of its example.
    pub session: Session,
    /// What it holds. Only a [`Kind::Session`] should be saved over.
    pub kind: Kind,
    /// Why the session has only the first of the file's steps.
    pub stopped: Option<FileError>,
    /// What is legal in the file but probably not meant.
    pub warnings: Vec<String>,
    /// The bytes that were read.
    pub fingerprint: Fingerprint,
}

impl Opened {
    /// The session, if every step was taken.
    pub fn whole(self) -> Result<Session, FileError> {
        self.stopped.map_or(Ok(self.session), Err)
    }

    /// The graph, if the file is a trace graph and not a session.
    pub fn graph(&self) -> Option<&Arc<NamedGraph>> {
        match &self.session.origin().goal {
            Goal::Graph(graph) if self.kind != Kind::Session => Some(graph),
            _ => None,
        }
    }
}

/// Reads a session or a trace graph. A session that goes wrong at some step keeps those before it.
pub fn open(catalogue: impl Into<Arc<Catalogue>>, source: &Source) -> Result<Opened, FileError> {
    open_within(catalogue, source, &Budget::default())
}

/// As [`open`], and it stops at the step at which `budget` runs out.
pub fn open_within(
    catalogue: impl Into<Arc<Catalogue>>,
    source: &Source,
    budget: &Budget,
) -> Result<Opened, FileError> {
    let (catalogue, kind) = (catalogue.into(), source.kind()?);
    let begin = |graph: NamedGraph| {
        let session = Session::new(catalogue.clone(), Setup::graph(graph));
        session
            .map(|session| (session, None, Vec::new()))
            .map_err(|refusal| source.error(&[], refusal))
    };
    let read = match kind {
        Kind::Session => load::read(catalogue.clone(), source, budget),
        Kind::Graph => graph::read(source).and_then(begin),
        Kind::Cyclist => cyclist::read(source).and_then(begin),
        Kind::Calculus => calculus::begin(&catalogue, source).map(|it| (it, None, Vec::new())),
    };
    let (session, stopped, warnings) = read.map_err(|error| source.unless_newer(error))?;
    let (warnings, fingerprint) = ([source.warnings(), warnings].concat(), source.fingerprint());
    Ok(Opened { session, kind, stopped, warnings, fingerprint })
}

/// Reads the file at `path`, every step of which must be right.
pub fn load(catalogue: impl Into<Arc<Catalogue>>, path: &Path) -> Result<Session, FileError> {
    open(catalogue, &Source::read(path)?)?.whole()
}

/// Reads a trace graph in any format.
pub fn read_graph(source: &Source) -> Result<NamedGraph, FileError> {
    match source.kind()? {
        Kind::Graph => graph::read(source),
        Kind::Cyclist => cyclist::read(source),
        Kind::Calculus => {
            Err(source.error(&[], Refusal::new("this is a calculus, and a trace graph is needed")))
        }
        Kind::Session => {
            Err(source.error(&[], Refusal::new("this is a session, and a trace graph is needed")))
        }
    }
}

/// Saves `session` at `path`, whole or not at all. Steps that were undone are not saved.
pub fn save(session: &Session, path: &Path) -> Result<Fingerprint, FileError> {
    let text = session_text(session).map_err(|refusal| FileError::new(path.display(), refusal))?;
    write_atomically(path, |out| out.write_all(text.as_bytes()))?;
    Ok(Fingerprint::of(text.as_bytes()))
}
