//! The files, in memory. The page fills the store from the browser's storage, and after every event
//! takes the changes back there. It knows no kind of file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::SystemTime;

/// The user's files, and the current folder.
pub(crate) const HOME: &str = "/files";
/// Journals, workbooks and progress.
pub(crate) const STATE: &str = "/state";
/// What came with the page or its link. It cannot be changed, and is not kept.
pub(crate) const GIVEN: &str = "/page";

/// Who holds the lock on a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Holder {
    #[default]
    Nobody,
    ThisTab,
    OtherTab,
    /// A tab that may have been closed. The browser does not tell.
    Unknown,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Content {
    pub(crate) bytes: Vec<u8>,
    pub(crate) modified: SystemTime,
    pub(crate) holder: Holder,
}

/// An open file keeps its content even if another tab deletes its name.
pub(super) type Shared = Arc<Mutex<Content>>;

pub(super) struct Store {
    pub(super) files: BTreeMap<PathBuf, Shared>,
    /// Folders that were made. Any other is there because a file is in it.
    pub(super) folders: BTreeSet<PathBuf>,
    pub(super) changed: BTreeSet<PathBuf>,
    pub(super) downloads: Vec<PathBuf>,
}

static STORE: Mutex<Store> = Mutex::new(Store {
    files: BTreeMap::new(),
    folders: BTreeSet::new(),
    changed: BTreeSet::new(),
    downloads: Vec::new(),
});

pub(super) fn store() -> MutexGuard<'static, Store> {
    open(&STORE)
}

pub(super) fn open<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes over what the browser's storage has at `path`, unless this tab is writing that file.
pub(crate) fn load(path: &Path, content: Option<Content>) {
    let files = &mut store().files;
    if files.get(path).is_some_and(|old| open(old).holder == Holder::ThisTab) {
        return;
    }
    match content {
        Some(content) => files.insert(path.to_owned(), Arc::new(Mutex::new(content))),
        None => files.remove(path),
    };
}

pub(crate) fn content(path: &Path) -> Option<Content> {
    store().files.get(path).map(|content| open(content).clone())
}

/// What the page has to do about files.
#[derive(Serialize)]
pub(crate) struct Changes {
    /// The files that were written or deleted, and whether this tab has each locked.
    changed: BTreeMap<PathBuf, bool>,
    downloads: Vec<PathBuf>,
}

/// The changes since the last call.
pub(crate) fn take_changes() -> Changes {
    let Store { files, changed, downloads, .. } = &mut *store();
    let with_lock = |path: PathBuf| {
        let is_locked = files.get(&path).is_some_and(|file| open(file).holder == Holder::ThisTab);
        (path, is_locked)
    };
    Changes {
        changed: std::mem::take(changed).into_iter().map(with_lock).collect(),
        downloads: std::mem::take(downloads),
    }
}
