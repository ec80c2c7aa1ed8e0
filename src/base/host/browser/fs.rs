//! The same functions as `native::fs`, on the store.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ffi::OsString;
pub(crate) use std::fs::TryLockError;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};

use super::SystemTime;
use super::store::{GIVEN, HOME, Holder, Shared, open, store};

fn whole(path: impl AsRef<Path>) -> PathBuf {
    let mut whole = PathBuf::from(HOME);
    for part in path.as_ref().components() {
        match part {
            Component::RootDir => whole = "/".into(),
            Component::ParentDir => _ = whole.pop(),
            Component::Normal(name) => whole.push(name),
            Component::CurDir | Component::Prefix(_) => {}
        }
    }
    whole
}

pub(crate) fn absolute(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    Ok(whole(path))
}

pub(crate) fn canonicalize(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    exists(&path).then(|| whole(path)).ok_or_else(|| ErrorKind::NotFound.into())
}

pub(crate) fn exists(path: impl AsRef<Path>) -> bool {
    is_file(&path) || is_dir(&path)
}

pub(crate) fn is_missing(path: impl AsRef<Path>) -> bool {
    !exists(path)
}

pub(crate) fn is_file(path: impl AsRef<Path>) -> bool {
    store().files.contains_key(&whole(path))
}

pub(crate) fn is_dir(path: impl AsRef<Path>) -> bool {
    let path = whole(path);
    let is_made = Path::new(HOME).starts_with(&path) || store().folders.contains(&path);
    is_made || !inside(&path).is_empty()
}

fn inside(folder: &Path) -> BTreeSet<PathBuf> {
    let store = store();
    let paths = store.files.keys().chain(&store.folders).map(PathBuf::as_path);
    let child = |path: &Path| Some(folder.join(path.strip_prefix(folder).ok()?.iter().next()?));
    paths.chain([Path::new(HOME)]).filter_map(child).collect()
}

pub(crate) struct DirEntry(PathBuf);

impl DirEntry {
    pub(crate) fn path(&self) -> PathBuf {
        self.0.clone()
    }

    pub(crate) fn file_name(&self) -> OsString {
        self.0.file_name().unwrap_or_default().to_owned()
    }
}

pub(crate) fn read_dir(
    path: impl AsRef<Path>,
) -> io::Result<std::vec::IntoIter<io::Result<DirEntry>>> {
    let entries = inside(&canonicalize(path)?).into_iter().map(|path| Ok(DirEntry(path)));
    Ok(Vec::from_iter(entries).into_iter())
}

pub(crate) fn create_dir_all(path: impl AsRef<Path>) -> io::Result<()> {
    let path = writable(path)?;
    store().folders.insert(path);
    Ok(())
}

pub(crate) fn read_to_string(path: impl AsRef<Path>) -> io::Result<String> {
    io::read_to_string(File::open(path)?)
}

fn writable(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    let path = whole(path);
    if path.starts_with(GIVEN) {
        return Err(io::Error::other("it came with the page; choose a name without a folder"));
    }
    match path.ancestors().skip(1).any(is_file) {
        true => Err(ErrorKind::NotADirectory.into()),
        false => Ok(path),
    }
}

pub(crate) fn remove_file(path: impl AsRef<Path>) -> io::Result<()> {
    let path = writable(path)?;
    let mut store = store();
    store.files.remove(&path).ok_or(ErrorKind::NotFound)?;
    store.changed.insert(path);
    Ok(())
}

pub(crate) fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
    let (content, to) = (File::open(&from)?.content.clone(), writable(to)?);
    remove_file(from)?;
    File::new(to, content).touch();
    Ok(())
}

/// Puts what `write` writes at `path`. If it fails, the old file stays as it was.
pub(crate) fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let (path, mut bytes) = (writable(path)?, Vec::new());
    if is_dir(&path) {
        return Err(ErrorKind::IsADirectory.into());
    }
    write(&mut bytes)?;
    let file = File::new(path, Shared::default());
    open(&file.content).bytes = bytes;
    file.touch();
    Ok(())
}

pub(crate) use replace as replace_or_wait;

pub(crate) fn create_unique(
    folder: &Path,
    prefix: &str,
    suffix: &str,
) -> io::Result<(PathBuf, File)> {
    let path = writable(folder.join(format!("{prefix}{:016x}{suffix}", fastrand::u64(..))))?;
    let file = File::new(path.clone(), Shared::default());
    file.touch();
    Ok((path, file))
}

/// Has the page offer the file as a download.
pub(crate) fn hand_over(path: &Path) {
    store().downloads.push(whole(path));
}

/// An open file. Every one can be read and written.
pub(crate) struct File {
    path: PathBuf,
    content: Shared,
    position: Cell<usize>,
    has_lock: Cell<bool>,
}

pub(crate) struct OpenOptions;

impl OpenOptions {
    pub(crate) fn read(self, _: bool) -> Self {
        self
    }

    pub(crate) fn write(self, _: bool) -> Self {
        self
    }

    pub(crate) fn open(self, path: impl AsRef<Path>) -> io::Result<File> {
        File::open(path)
    }
}

pub(crate) struct Metadata {
    len: u64,
    modified: SystemTime,
}

impl Metadata {
    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    pub(crate) fn modified(&self) -> io::Result<SystemTime> {
        Ok(self.modified)
    }
}

impl File {
    fn new(path: PathBuf, content: Shared) -> Self {
        Self { path, content, position: Cell::new(0), has_lock: Cell::new(false) }
    }

    pub(crate) fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = whole(path);
        let content = store().files.get(&path).cloned();
        let fault = || if is_dir(&path) { ErrorKind::IsADirectory } else { ErrorKind::NotFound };
        let content = content.ok_or_else(fault)?;
        Ok(Self::new(path, content))
    }

    pub(crate) fn options() -> OpenOptions {
        OpenOptions
    }

    /// Notes a change, and gives the file its name back if it has lost it.
    fn touch(&self) {
        open(&self.content).modified = SystemTime::now();
        let mut store = store();
        store.files.insert(self.path.clone(), self.content.clone());
        store.changed.insert(self.path.clone());
    }

    pub(crate) fn metadata(&self) -> io::Result<Metadata> {
        let content = open(&self.content);
        Ok(Metadata { len: content.bytes.len() as u64, modified: content.modified })
    }

    pub(crate) fn set_len(&self, len: u64) -> io::Result<()> {
        open(&self.content).bytes.resize(len.try_into().map_err(io::Error::other)?, 0);
        self.touch();
        Ok(())
    }

    pub(crate) fn sync_data(&self) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn sync_all(&self) -> io::Result<()> {
        Ok(())
    }

    /// It cannot wait, so it fails if the file is locked.
    pub(crate) fn lock(&self) -> io::Result<()> {
        Ok(self.try_lock()?)
    }

    pub(crate) fn try_lock(&self) -> Result<(), TryLockError> {
        let holder = &mut open(&self.content).holder;
        match holder {
            Holder::Nobody => *holder = Holder::ThisTab,
            Holder::ThisTab | Holder::OtherTab => return Err(TryLockError::WouldBlock),
            Holder::Unknown => return Err(TryLockError::Error(ErrorKind::Unsupported.into())),
        }
        self.has_lock.set(true);
        Ok(())
    }
}

impl Drop for File {
    fn drop(&mut self) {
        if self.has_lock.get() {
            open(&self.content).holder = Holder::Nobody;
        }
    }
}

impl Read for &File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.position.get();
        let count = open(&self.content).bytes.get(start..).unwrap_or_default().read(buffer)?;
        self.position.set(start + count);
        Ok(count)
    }
}

impl Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&*self).read(buffer)
    }
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let start = self.position.get();
        self.position.set(start + bytes.len());
        let mut content = open(&self.content);
        let mut cursor = io::Cursor::new(&mut content.bytes);
        cursor.set_position(start as u64);
        cursor.write_all(bytes)?;
        drop(content);
        self.touch();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for &File {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let content = open(&self.content);
        let mut cursor = io::Cursor::new(&content.bytes);
        cursor.set_position(self.position.get() as u64);
        let position = cursor.seek(to)?;
        self.position.set(position.try_into().map_err(io::Error::other)?);
        Ok(position)
    }
}

impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        (&*self).seek(to)
    }
}
