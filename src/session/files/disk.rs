//! Writing a file whole or not at all, and noticing that someone else has written it.

use std::hash::Hasher;
use std::io::{self, Read, Write};
use std::path::Path;

use super::FileError;
use crate::base::host::fs::{self, File};
use crate::base::limits;

/// Stands for the content of a file. It means nothing outside this process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub(super) fn of(bytes: &[u8]) -> Self {
        let mut hasher = rustc_hash::FxHasher::default();
        hasher.write(bytes);
        Self(hasher.finish())
    }

    /// That of the file at `path` as it is now, or `None` if no ordinary file can be read there.
    pub fn of_file(path: &Path) -> Option<Self> {
        let file = fs::is_file(path).then(|| File::open(path))?.ok()?;
        let mut bytes = Vec::new();
        file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).ok()?;
        Some(Self::of(&bytes))
    }
}

/// Puts what `write` writes at `path`. If anything fails, the old file stays as it was.
///
/// The new file is on the disk before it takes the old one's name. It keeps the old one's
/// permissions, access control list and extended attributes, and a symbolic link still leads to it.
/// A device or a pipe is simply written to, and a pipe that nothing reads is refused.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    fs::replace(path, write).map_err(|error| FileError::io(path.display(), "write", &error))
}

/// As [`write_atomically`], but it waits for a pipe's reader, as a command in a shell should.
pub(crate) fn write_or_wait(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    fs::replace_or_wait(path, write).map_err(|error| FileError::io(path.display(), "write", &error))
}
