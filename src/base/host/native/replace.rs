//! Writing a file whole or not at all.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use tempfile::TempPath;

use super::pipe;

/// Puts what `write` writes at `path`. If anything fails, the old file stays as it was.
pub(crate) fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    write_with(path, pipe::open, write)
}

/// As [`replace`], but it waits for a pipe's reader.
pub(crate) fn replace_or_wait(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    write_with(path, |path| OpenOptions::new().append(true).open(path), write)
}

fn write_with<S: Write>(
    path: &Path,
    open_stream: fn(&Path) -> io::Result<S>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    destination(path).and_then(|destination| match destination {
        Destination::File(target, old) => rename_over(&target, old.as_ref(), write),
        Destination::Stream => match buffered(open_stream(path)?, write) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            other => other,
        },
    })
}

enum Destination {
    /// An ordinary file's own name, and what is there now.
    File(PathBuf, Option<Metadata>),
    Stream,
}

/// Follows links by hand, since the last may lead to a file that does not exist yet.
fn destination(path: &Path) -> io::Result<Destination> {
    const LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..LINKS {
        // `/dev/stdout` leads through here, perhaps to an ordinary file that the shell holds open.
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            return Ok(Destination::Stream);
        }
        match fs::symlink_metadata(&path) {
            Ok(old) if old.is_symlink() => path = folder(&path).join(fs::read_link(&path)?),
            Ok(old) if old.is_file() => return Ok(Destination::File(path, Some(old))),
            Ok(_) => return Ok(Destination::Stream),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Ok(Destination::File(path, None));
            }
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn rename_over(
    target: &Path,
    old: Option<&Metadata>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if let Some(old) = old {
        // Renaming needs only the folder's permission, so it would replace a read-only file.
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only; choose another name"));
        }
        OpenOptions::new().append(true).open(target)?;
    }
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let new = tempfile::Builder::new().prefix(".safra-").make_in(folder(target), create)?;
    if let Some(old) = old {
        keep_owner(new.as_file(), old);
        keep_attributes(new.as_file(), target)?;
        new.as_file().set_permissions(old.permissions())?;
    }
    buffered(new.as_file(), write)?;
    new.as_file().sync_all()?;
    give_name(new.into_temp_path(), target)?;
    // Not every system can sync a folder, and by now the new file is in place either way.
    drop(File::open(folder(target)).and_then(|folder| folder.sync_all()));
    Ok(())
}

/// Windows refuses to rename over a file that another program holds, as a virus scanner does for a
/// moment and a PDF viewer for good. Unlike `tempfile`, `std` gets past a reader that allows it.
fn give_name(mut new: TempPath, target: &Path) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let is_held = |error: &io::Error| {
        let is_denied = error.kind() == ErrorKind::PermissionDenied;
        cfg!(windows) && (is_denied || error.raw_os_error() == Some(SHARING_VIOLATION))
    };
    for _ in 0..10 {
        match fs::rename(&new, target) {
            Ok(()) => {
                new.disable_cleanup(true);
                return Ok(());
            }
            Err(error) if is_held(&error) => thread::sleep(Duration::from_millis(30)),
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("another program has it open; close it there, or choose another name"))
}

fn buffered(
    file: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out).and_then(|()| out.flush())
}

/// As far as this user may: only the superuser can give a file away.
#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let group = Some(old.gid());
    drop(fchown(new, Some(old.uid()), group).or_else(|_| fchown(new, None, group)));
}

/// On Linux the access control list is one of the extended attributes. To lose it would change who
/// may read the file, so that is an error. The others are kept as far as this user may.
#[cfg(unix)]
fn keep_attributes(new: &File, old: &Path) -> io::Result<()> {
    use xattr::FileExt;
    const ACL: &str = "system.posix_acl_access";
    // The folder may have given the new file a list that the old one does not have.
    drop(new.remove_xattr(ACL));
    for name in xattr::list(old).into_iter().flatten() {
        let copy = |value: Option<Vec<u8>>| value.map_or(Ok(()), |it| new.set_xattr(&name, &it));
        match xattr::get(old, &name).and_then(copy) {
            Err(error) if name == ACL => return Err(error),
            _ => {}
        }
    }
    Ok(())
}

#[cfg(not(unix))]
fn keep_owner(_new: &File, _old: &Metadata) {}

#[cfg(not(unix))]
fn keep_attributes(_new: &File, _old: &Path) -> io::Result<()> {
    Ok(())
}
