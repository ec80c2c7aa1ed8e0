//! A workbook that is open, and keeping its file up to date.
//!
//! The file is replaced whole after every step, as a session's is when it is saved. While that
//! fails, the workbook is unsaved work like any other: a journal follows it, and quitting asks.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::journal::{Journal, Label};
use crate::base::Refusal;
use crate::base::host::fs;
use crate::lesson::Workbook;
use crate::session::files::{self, Fingerprint, Source};

pub(crate) type SharedWorkbook = Rc<RefCell<OpenWorkbook>>;

pub(crate) struct OpenWorkbook {
    pub(crate) book: Workbook,
    /// The name of its lesson's file, or the path of its own if the user has chosen that.
    pub(crate) name: String,
    pub(crate) file: Option<WorkbookFile>,
    /// [`Workbook::changes`] when all its work was last on the disk, or given up.
    saved: Option<u64>,
    /// Its changes and its place when saving was last tried.
    tried: Option<(u64, usize)>,
    journal: Option<Journal>,
}

#[derive(Clone)]
pub(crate) struct WorkbookFile {
    pub(crate) path: PathBuf,
    /// What it held when it was last read or written, if it was there.
    pub(crate) seen: Option<Fingerprint>,
    /// Whether the user has named it. Otherwise it is in the editor's own folder.
    pub(crate) is_chosen: bool,
}

impl WorkbookFile {
    /// Whether it still holds what was last read or written.
    pub(crate) fn is_unchanged(&self) -> bool {
        Fingerprint::of_file(&self.path) == self.seen
    }
}

impl OpenWorkbook {
    pub(crate) fn new(book: Workbook, name: String, file: Option<WorkbookFile>) -> Self {
        Self { saved: Some(book.changes()), book, name, file, tried: None, journal: None }
    }

    /// The workbook in a journal that an editor has left.
    pub(crate) fn recovered(book: Workbook, journal: Journal) -> Self {
        let name = journal.label.name.clone();
        Self { book, name, file: None, saved: None, tried: None, journal: Some(journal) }
    }

    /// Takes the place of an open workbook on another edition of the lesson.
    pub(crate) fn succeed(book: Workbook, old: &mut Self) -> Self {
        let saved = (!old.is_unsaved()).then(|| book.changes());
        let (name, file, journal) = (old.name.clone(), old.file.clone(), old.journal.take());
        old.abandon();
        Self { book, name, file, saved, tried: None, journal }
    }

    pub(crate) fn is_unsaved(&self) -> bool {
        self.saved != Some(self.book.changes())
    }

    /// Whether its file has all that it has.
    pub(crate) fn is_on_disk(&self) -> bool {
        self.file.is_some() && !self.is_unsaved()
    }

    /// Gives up what is unsaved.
    pub(crate) fn abandon(&mut self) {
        self.saved = Some(self.book.changes());
        self.journal.take().into_iter().for_each(Journal::discard);
    }

    /// Saves it if it has new work or a new place. The refusal is for the user to read.
    pub(crate) fn follow(&mut self, journals: Option<&Path>) -> Result<(), Refusal> {
        match self.tried == Some((self.book.changes(), self.book.place)) {
            true => Ok(()),
            false => self.save(journals),
        }
    }

    /// Saves it, with the selected nodes and the hints that were read.
    pub(crate) fn save(&mut self, journals: Option<&Path>) -> Result<(), Refusal> {
        self.tried = Some((self.book.changes(), self.book.place));
        let text = self.book.stored().text()?;
        let written = match self.file.clone() {
            Some(file) => self.update(file, &text),
            None => Ok(()),
        };
        if let Some(folder) = journals.filter(|_| self.is_unsaved()) {
            let name = format!("the workbook on “{}”", self.book.lesson.written.title);
            let label = Label { name, file: None, is_draft: true };
            self.journal.get_or_insert_with(|| Journal::new(folder, label, None)).follow_text(text);
        }
        written
    }

    fn update(&mut self, file: WorkbookFile, text: &str) -> Result<(), Refusal> {
        let present = Fingerprint::of_file(&file.path);
        if present == Some(Source::new("", text).fingerprint()) {
            self.written(file, text);
            return Ok(());
        }
        let is_contested = present != file.seen && fs::exists(&file.path);
        if present.is_none() && file.seen.is_some() {
            // The file has been deleted, so all of the work is unsaved again.
            self.saved = None;
        }
        // Looking at a lesson makes no file, and overwrites nobody's.
        if !self.is_unsaved() && (is_contested || present.is_none()) {
            return Ok(());
        }
        let path = if is_contested { free_name(&file.path) } else { file.path.clone() };
        if let Some(folder) = path.parent().filter(|_| !file.is_chosen) {
            // If this fails, so does the writing, which says why.
            _ = fs::create_dir_all(folder);
        }
        let (old, new) = (file.path.display().to_string(), path.display().to_string());
        match self.write(WorkbookFile { path, ..file }, text) {
            Err(why) if self.is_unsaved() => Err(Refusal::new(format!(
                "The workbook is not saved: {why}. `:save-workbook FILE` saves it elsewhere"
            ))),
            Ok(()) if is_contested => Err(Refusal::new(format!(
                "Something else has changed {old}, so that is left alone, and your work goes on in {new}"
            ))),
            _ => Ok(()),
        }
    }

    /// Saves it at a path that the user has named, and goes on there.
    pub(crate) fn save_as(&mut self, path: &Path) -> Result<(), Refusal> {
        let file = WorkbookFile { path: path.to_owned(), seen: None, is_chosen: true };
        self.write(file, &self.book.stored().text()?)?;
        Ok(())
    }

    fn write(&mut self, file: WorkbookFile, text: &str) -> Result<(), Refusal> {
        files::write_atomically(&file.path, |out| out.write_all(text.as_bytes()))?;
        if file.is_chosen {
            self.name = whole_name(&file.path);
        }
        self.written(file, text);
        Ok(())
    }

    fn written(&mut self, file: WorkbookFile, text: &str) {
        self.file = Some(WorkbookFile { seen: Some(Source::new("", text).fingerprint()), ..file });
        self.abandon();
    }
}

/// The name by which a file is known from any folder.
pub(crate) fn whole_name(path: &Path) -> String {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()).display().to_string()
}

/// `path` if nothing is there, and otherwise the first name beside it that is free.
pub(crate) fn free_name(path: &Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let numbered = (2_u32..).map(|number| path.with_file_name(format!("{stem}-{number}.ron")));
    let mut names = [path.to_owned()].into_iter().chain(numbered);
    names.find(|name| !fs::exists(name)).unwrap_or_default()
}
