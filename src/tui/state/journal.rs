//! The journal: a file that follows unsaved work step by step, so that it outlasts any end.
//!
//! It is a session without its last brackets, after a line that says whether it is still needed.
//! A blank line follows each whole step. A thread writes it, and an edit costs that thread only
//! the steps that changed. While an editor lives it holds a lock on its journal, which is how
//! others know to leave it alone. When no step has come for a moment, the file is synced to the disk.

use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::base::host::fs::{self, File, TryLockError};
use crate::base::host::{Background, Service};
use crate::session::{Session, Step, files};

/// The two beginnings of the first line. They are equally long, so one can be written over the other.
pub(crate) const UNSAVED: &str = "// unsaved ";
const SAVED: &str = "// saved   ";

/// The rest of the first line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Label {
    pub(crate) name: String,
    /// The file that the work belongs in.
    pub(crate) file: Option<String>,
    /// Whether it is the text of a graph that was being written, and not a session.
    pub(crate) is_draft: bool,
}

enum Part {
    Head(String),
    Step(Arc<Step>),
    Text(String),
}

/// The parts from `kept` on are replaced by `added`.
struct Update {
    kept: usize,
    added: Vec<Part>,
    is_unsaved: bool,
}

/// How the name of a journal ends that its editor could not lock.
const UNLOCKED: &str = "unlocked.ron";

pub(crate) struct Journal {
    pub(crate) label: Label,
    /// The beginning and the steps that the writer has been given.
    head: Option<String>,
    steps: Vec<Arc<Step>>,
    is_unsaved: bool,
    /// Dropping it waits until all is written.
    writer: Option<Background<Writer>>,
    failure: Arc<OnceLock<String>>,
    has_complained: bool,
}

impl Journal {
    /// A journal in `folder`. Its file appears when there is something to lose, and it takes the
    /// place of the recovered journal `old` then.
    pub(crate) fn new(folder: &Path, label: Label, old: Option<(PathBuf, File)>) -> Self {
        let failure = Arc::<OnceLock<String>>::default();
        let writer = Writer {
            folder: folder.to_owned(),
            label: label.clone(),
            old,
            file: None,
            parts: Vec::new(),
            ends: Vec::new(),
            is_synced: true,
            is_unsaved: true,
            failure: failure.clone(),
        };
        let writer = Background::start(writer).map_err(|error| failure.set(error.to_string())).ok();
        Self {
            label,
            head: None,
            steps: Vec::new(),
            is_unsaved: false,
            writer,
            failure,
            has_complained: false,
        }
    }

    /// Records the state of `session`, in time proportional to the steps that are new.
    pub(crate) fn follow(&mut self, session: &Session, is_unsaved: bool) {
        let count = session.steps().len();
        let shared = count.min(self.steps.len());
        let pairs =
            session.steps().rev().skip(count - shared).zip(self.steps[..shared].iter().rev());
        let kept = shared - pairs.take_while(|(new, old)| !Arc::ptr_eq(new, old)).count();
        // A session that has been compacted shares no step, and may begin with another set-up.
        let has_head = kept > 0 || self.head.as_ref() == Some(&files::session_head(session));
        if has_head && kept == count && kept == self.steps.len() && is_unsaved == self.is_unsaved {
            return;
        }
        self.steps.truncate(kept);
        self.steps.extend(session.steps().rev().take(count - kept).cloned());
        self.steps[kept..].reverse();
        let head =
            (!has_head).then(|| Part::Head(self.head.insert(files::session_head(session)).clone()));
        let added =
            head.into_iter().chain(self.steps[kept..].iter().cloned().map(Part::Step)).collect();
        self.send(Update { kept: kept + usize::from(has_head), added, is_unsaved });
    }

    /// Records the text of a draft.
    pub(crate) fn follow_text(&mut self, text: String) {
        self.send(Update { kept: 0, added: vec![Part::Text(text)], is_unsaved: true });
    }

    /// Says that its work has been saved or given up, so that it leaves no file.
    pub(crate) fn discard(mut self) {
        self.send(Update { kept: usize::MAX, added: Vec::new(), is_unsaved: false });
    }

    /// Why it cannot be written, the first time that this is asked.
    pub(crate) fn complaint(&mut self) -> Option<&str> {
        let failure = self.failure.get()?;
        (!std::mem::replace(&mut self.has_complained, true)).then_some(failure)
    }

    fn send(&mut self, update: Update) {
        self.is_unsaved = update.is_unsaved;
        if let Some(writer) = &mut self.writer {
            writer.send(update);
        }
    }
}

struct Writer {
    folder: PathBuf,
    label: Label,
    old: Option<(PathBuf, File)>,
    file: Option<(PathBuf, File)>,
    parts: Vec<Part>,
    /// Where the first line ends, and then each part that is in the file.
    ends: Vec<u64>,
    is_synced: bool,
    is_unsaved: bool,
    failure: Arc<OnceLock<String>>,
}

impl Service for Writer {
    type Order = Update;

    fn serve(&mut self, updates: Vec<Update>) {
        for update in updates {
            self.parts.truncate(update.kept);
            self.ends.truncate(update.kept.saturating_add(1));
            self.parts.extend(update.added);
            self.is_unsaved = update.is_unsaved;
        }
        self.write(self.is_unsaved).unwrap_or_else(|error| self.fail(&error));
    }

    fn idle(&mut self) {
        self.sync().unwrap_or_else(|error| self.fail(&error));
    }

    fn end(&mut self) {
        if !self.is_unsaved {
            self.file.iter().chain(&self.old).for_each(|(path, _)| _ = fs::remove_file(path));
        }
    }
}

impl Writer {
    fn fail(&self, error: &io::Error) {
        _ = self.failure.set(format!("{}: {error}", self.folder.display()));
    }

    fn write(&mut self, is_unsaved: bool) -> io::Result<()> {
        if self.file.is_none() && is_unsaved {
            self.file = Some(self.create()?);
        }
        let Some((_, file)) = &mut self.file else { return Ok(()) };
        self.is_synced = false;
        if is_unsaved {
            let (mut ends, start) = (Vec::new(), self.ends.last().copied().unwrap_or(0));
            let mut text = String::new();
            if self.ends.is_empty() {
                text = format!("{UNSAVED}{}\n", serde_json::to_string(&self.label)?);
                ends.push(text.len() as u64);
            }
            for part in &self.parts[self.ends.len().saturating_sub(1)..] {
                match part {
                    Part::Head(head) => text += &format!("{head}\n"),
                    Part::Step(step) => text += &(files::step_text(step) + "\n"),
                    Part::Text(draft) => text += draft,
                }
                ends.push(start + text.len() as u64);
            }
            // Steps that were undone go first, so that no end leaves a mixture of old and new.
            if !self.label.is_draft {
                file.set_len(start)?;
            }
            file.seek(SeekFrom::Start(start))?;
            file.write_all(text.as_bytes())?;
            file.set_len(start + text.len() as u64)?;
            self.ends.append(&mut ends);
        }
        file.rewind()?;
        file.write_all(if is_unsaved { UNSAVED } else { SAVED }.as_bytes())?;
        // The journal that this one replaces goes only when this one would survive a power cut.
        if self.old.is_some() {
            self.sync()?;
            self.old.take().map(|(path, _)| fs::remove_file(path)).transpose()?;
        }
        Ok(())
    }

    fn sync(&mut self) -> io::Result<()> {
        if let Some((_, file)) = self.file.as_ref().filter(|_| !self.is_synced) {
            file.sync_data()?;
            // This keeps the file's name too. Not every system can sync a folder.
            _ = File::open(&self.folder).and_then(|folder| folder.sync_all());
        }
        self.is_synced = true;
        Ok(())
    }

    fn create(&self) -> io::Result<(PathBuf, File)> {
        fs::create_dir_all(&self.folder)?;
        let (path, file) = fs::create_unique(&self.folder, "work-", ".ron")?;
        // This waits only while another editor looks at the file, which is still empty.
        if file.lock().is_ok() {
            return Ok((path, file));
        }
        // Locks may work for another editor, which must not take this journal for an orphan.
        let marked = path.with_extension(UNLOCKED);
        fs::rename(path, &marked)?;
        Ok((marked, file))
    }
}

/// Whether a first line is that of a journal whose work was saved.
pub(crate) fn is_spent(line: &str) -> bool {
    line.starts_with(SAVED)
}

/// Whether the editor that wrote a journal still runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Running,
    Ended,
    /// The lock does not tell, as on some network folders. Such a journal is never deleted.
    Unknown,
}

impl Owner {
    /// What an attempt to lock the journal at `path` shows.
    pub(crate) fn of(path: &Path, locked: Result<(), TryLockError>) -> Self {
        match locked {
            Err(TryLockError::WouldBlock) => Self::Running,
            Ok(()) if !path.to_string_lossy().ends_with(UNLOCKED) => Self::Ended,
            _ => Self::Unknown,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_from_the_lock_does_not_mean_that_nobody_holds_it() {
        let path = Path::new("work-a.ron");
        for kind in [io::ErrorKind::Unsupported, io::ErrorKind::Interrupted, io::ErrorKind::Other] {
            assert_eq!(Owner::of(path, Err(TryLockError::Error(kind.into()))), Owner::Unknown);
        }
        assert_eq!(Owner::of(path, Err(TryLockError::WouldBlock)), Owner::Running);
        assert_eq!(Owner::of(path, Ok(())), Owner::Ended);
    }
}
