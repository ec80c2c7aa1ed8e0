//! The files of a course: the one that is built in, or a folder of lessons.

use std::path::{Path, PathBuf};

use crate::base::host::fs;
use crate::base::{Refusal, text};
use crate::session::files::Source;
use crate::tui::shipped::LESSONS;

/// The lessons of a course, in order.
pub(crate) struct Syllabus {
    pub(crate) title: String,
    pub(crate) lessons: Vec<Source>,
}

impl Default for Syllabus {
    /// The course that is built in.
    fn default() -> Self {
        let lessons = LESSONS.iter().filter(|(name, _)| !name.contains('/'));
        let lessons = lessons.map(|(name, text)| Source::new(name, text)).collect();
        Self { title: "A course on Safra boards".to_owned(), lessons }
    }
}

impl Syllabus {
    /// The lessons in `folder`, in the order of their names. Other files may lie beside them.
    pub(crate) fn of_folder(folder: &Path) -> Result<Self, Refusal> {
        let unread = |error| Refusal::new(format!("cannot read {}: {error}", folder.display()));
        let whole = fs::canonicalize(folder).map_err(unread)?;
        let name =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let is_ron = |path: &PathBuf| {
            path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"))
                && !name(path).starts_with('.')
                && fs::is_file(path)
        };
        let entries = fs::read_dir(&whole).map_err(unread)?.flatten();
        let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(is_ron).collect();
        paths.sort_by_cached_key(|path| text::natural_order(&name(path)));
        let mut lessons =
            paths.iter().map(|path| Source::read(path)).collect::<Result<Vec<_>, _>>()?;
        lessons.retain(Source::is_lesson);
        if lessons.is_empty() {
            let folder = folder.display();
            return Err(Refusal::new(format!(
                "{folder} is a folder without a lesson; name a file"
            )));
        }
        Ok(Self { title: format!("The course in {}", name(&whole)), lessons })
    }

    /// The lesson with this number, counted from 1.
    pub(crate) fn lesson(&self, number: usize) -> Result<&Source, Refusal> {
        number.checked_sub(1).and_then(|index| self.lessons.get(index)).ok_or_else(|| {
            let last = self.lessons.len();
            Refusal::new(format!("there is no lesson {number}; the course has 1 to {last}"))
        })
    }
}
