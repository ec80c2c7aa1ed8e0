//! The part of `std::fs` that every shell has, and the methods of `Path` that look at the disk.

pub(crate) use std::fs::{
    DirEntry, File, TryLockError, create_dir_all, read_dir, read_to_string, remove_file, rename,
};
use std::io;
pub(crate) use std::path::absolute;
use std::path::{Path, PathBuf};

// On Windows, that of `std` gives paths that begin with `\\?\`.
pub(crate) use dunce::canonicalize;

pub(crate) use super::replace::{replace, replace_or_wait};

pub(crate) fn exists(path: impl AsRef<Path>) -> bool {
    path.as_ref().exists()
}

/// Whether it is certain that nothing is at `path`.
pub(crate) fn is_missing(path: impl AsRef<Path>) -> bool {
    matches!(path.as_ref().try_exists(), Ok(false))
}

pub(crate) fn is_file(path: impl AsRef<Path>) -> bool {
    path.as_ref().is_file()
}

pub(crate) fn is_dir(path: impl AsRef<Path>) -> bool {
    path.as_ref().is_dir()
}

/// A new file in `folder` that only this user can read, with random letters in its name.
pub(crate) fn create_unique(
    folder: &Path,
    prefix: &str,
    suffix: &str,
) -> io::Result<(PathBuf, File)> {
    let named = tempfile::Builder::new().prefix(prefix).suffix(suffix).tempfile_in(folder)?;
    let (file, path) = named.keep()?;
    Ok((path, file))
}

/// Gives the user a file that they asked to have written. On a disk they have it already.
pub(crate) fn hand_over(_path: &Path) {}
