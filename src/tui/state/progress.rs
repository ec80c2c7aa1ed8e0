//! Where the user's workbooks are kept, and the task at which to go on.
//!
//! Releases without workbooks kept only the file `progress`. It is still read, and never written.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::settings::Environment;
use crate::base::host::fs;
use crate::lesson::digest;
use crate::session::files::{self, Source};

#[derive(Default)]
pub(crate) struct Progress {
    folder: Option<PathBuf>,
    place: Option<Bookmark>,
    pub(crate) old: OldProgress,
    /// The digest of the old file.
    old_digest: String,
}

/// The file `workbooks/bookmark`.
#[derive(Deserialize, Serialize)]
struct BookmarkFile {
    place: Option<Bookmark>,
    /// If the old file has changed since, an older release was used last, and its place holds.
    old_digest: String,
}

/// The finished lessons, and the place in the present one. Lessons go by the names of their files.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct OldProgress {
    finished: Vec<String>,
    place: Option<Bookmark>,
}

/// The task at which a lesson goes on.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub(crate) struct Bookmark {
    /// The file of the lesson, or of its workbook.
    pub(crate) lesson: String,
    pub(crate) title: String,
    /// Whether the lesson was taken as part of a course.
    pub(crate) in_course: bool,
    /// Counted from 0.
    pub(crate) task: usize,
    /// In the old file, what the task before it left.
    #[serde(default, skip_serializing)]
    pub(crate) start: Option<Left>,
}

/// A proof or a board, as text.
#[derive(Clone, PartialEq, Deserialize)]
pub(crate) enum Left {
    /// A session, and its selected node.
    Proof(String, usize),
    /// Commands of the sandbox.
    Board(Vec<String>),
}

const BOOKMARK: &str = "bookmark";

impl Progress {
    /// A record that is missing or damaged counts as none. It holds no work.
    pub(crate) fn load(environment: &Environment) -> Self {
        let Some(state) = &environment.state else { return Self::default() };
        let source = read(&state.join("progress"));
        let old: OldProgress = source.as_ref().and_then(|old| old.parse().ok()).unwrap_or_default();
        let old_digest = source.map(|old| digest(old.text())).unwrap_or_default();
        let folder = state.join("workbooks");
        let file = read(&folder.join(BOOKMARK)).and_then(|file| file.parse::<BookmarkFile>().ok());
        let place = match file {
            Some(file) if file.old_digest == old_digest => file.place,
            _ => old.place.clone(),
        };
        Self { folder: Some(folder), place, old, old_digest }
    }

    /// Where the workbook on the lesson of this name is kept, unless the user says otherwise.
    pub(crate) fn workbook(&self, lesson: &str) -> Option<PathBuf> {
        let path = Path::new(lesson);
        // Only the lessons that are built in have no folder.
        let name = match path.parent().is_some_and(|folder| !folder.as_os_str().is_empty()) {
            true => format!("{}-{}.ron", path.file_stem()?.to_string_lossy(), digest(lesson)),
            false => lesson.to_owned(),
        };
        Some(self.folder.as_ref()?.join(name))
    }

    pub(crate) fn place(&self) -> Option<&Bookmark> {
        self.place.as_ref()
    }

    /// Notes where to go on.
    pub(crate) fn note(&mut self, place: Option<Bookmark>) {
        if place == self.place {
            return;
        }
        self.place = place;
        let file = BookmarkFile { place: self.place.clone(), old_digest: self.old_digest.clone() };
        // A lesson must go on even where nothing can be written.
        if let (Some(folder), Ok(text)) = (&self.folder, ron::to_string(&file)) {
            let path = folder.join(BOOKMARK);
            _ = fs::create_dir_all(folder);
            if fs::is_file(&path) || !fs::exists(&path) {
                _ = files::write_atomically(&path, |out| writeln!(out, "{text}"));
            }
        }
    }
}

impl OldProgress {
    pub(crate) fn is_finished(&self, lesson: &str) -> bool {
        self.finished.iter().any(|name| name == lesson)
    }

    pub(crate) fn place_in(&self, lesson: &str) -> Option<&Bookmark> {
        self.place.as_ref().filter(|place| place.lesson == lesson)
    }
}

fn read(path: &Path) -> Option<Source> {
    Source::read(Some(path).filter(|path| fs::is_file(path))?).ok()
}
