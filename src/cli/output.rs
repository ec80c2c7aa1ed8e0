//! Results go to standard output or a file, and remarks to standard error. A closed pipe is no
//! error, and a file is written whole or not at all. A file is written only as a [`Destination`],
//! so no command can replace work unawares.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::base::{Refusal, text};
use crate::session::Session;
use crate::session::files::{self, FileError, Source, Work};

/// Whether `path` is `-`, or leads to the first descriptor as `/dev/stdout` does.
pub(super) fn is_standard(path: &Path) -> bool {
    const LINKS: usize = 8;
    let holds_descriptors = |folder: &Path| {
        let own = Path::new("/dev/fd").canonicalize();
        own.is_ok_and(|own| folder.canonicalize().is_ok_and(|folder| folder == own))
    };
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let mut names = std::iter::successors(Some(path.to_owned()), follow).take(LINKS);
    path == Path::new("-")
        || names.any(|name| name.ends_with("1") && name.parent().is_some_and(holds_descriptors))
}

/// What a command writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Writes<'a> {
    /// A session, which may replace another session, or the trace graph that it was made `from`.
    Session { from: Option<&'a Path> },
    /// Anything else.
    Other,
}

/// A path at which nothing is lost by writing, unless the user has insisted.
pub(super) struct Destination(PathBuf);

impl Destination {
    /// Refuses `path` if it holds work that the command would destroy.
    pub(super) fn checked(path: &Path, writes: Writes<'_>, force: bool) -> Result<Self, FileError> {
        match lost_at(path, writes).filter(|_| !force) {
            None => Ok(Self(path.to_owned())),
            Some(work) => {
                let why =
                    format!("this is {work}, which would be lost; choose another name, or --force");
                Err(FileError::new(path.display(), Refusal::new(why)))
            }
        }
    }

    /// The same for a command that does not write a session, and whose `-o` may be left out.
    pub(super) fn of(path: Option<&Path>, force: bool) -> Result<Option<Self>, FileError> {
        path.map(|path| Self::checked(path, Writes::Other, force)).transpose()
    }
}

/// What writing to `path` would destroy.
fn lost_at(path: &Path, writes: Writes<'_>) -> Option<&'static str> {
    if is_standard(path) || !path.is_file() {
        return None;
    }
    let Ok(old) = Source::read(path) else {
        // A file in a legacy encoding, say, is judged by its name.
        let is_ron = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"));
        return is_ron.then_some("a file that cannot be read");
    };
    let is_input = |from: &Path| from.canonicalize().ok() == path.canonicalize().ok();
    match (old.work()?, writes) {
        (Work::Session, Writes::Session { .. }) => None,
        (Work::Graph, Writes::Session { from }) if from.is_some_and(is_input) => None,
        (work, _) => Some(work.name()),
    }
}

/// Sends what `write` writes to `target`: standard output if that is `None` or `-`. To stop with a
/// refusal, `write` gives `io::Error::other(refusal)`.
pub(super) fn write(
    target: Option<&Destination>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    if let Some(path) = target.map(|target| &target.0).filter(|path| !is_standard(path)) {
        return files::write_or_wait(path, write);
    }
    to_standard(1 << 16, write)
}

fn to_standard(
    buffer: usize,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    let mut out = BufWriter::with_capacity(buffer, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            drop(out.into_parts());
            Err(FileError::io("standard output", "write", &error))
        }
        _ => Ok(()),
    }
}

/// Prints lines on standard output, with any control characters in them spelt out.
pub(super) fn print(lines: &str) -> Result<(), FileError> {
    let safe = lines.lines().map(text::printable);
    print_safe(&safe.fold(String::with_capacity(lines.len() + 1), |all, line| all + &line + "\n"))
}

/// Prints text whose only control characters are its own line ends.
pub(super) fn print_safe(text: &str) -> Result<(), FileError> {
    to_standard(0, |out| out.write_all(text.as_bytes()))
}

/// Prints `value` as one line of JSON that is safe on a terminal.
pub(super) fn print_json(value: &impl serde::Serialize) -> Result<(), FileError> {
    to_standard(1 << 9, |out| crate::export::write_json(out, value).and_then(|()| writeln!(out)))
}

/// Writes the file of `session` to `target`, which may be `-`.
pub(super) fn save(session: &Session, target: &Destination) -> Result<(), FileError> {
    let text = files::session_text(session);
    let text = text.map_err(|refusal| FileError::new(target.0.display(), refusal))?;
    write(Some(target), |out| out.write_all(text.as_bytes()))
}

/// Prints one line on standard error, with any control characters in it spelt out.
pub(super) fn remark(line: &str) {
    // If standard error is closed, there is nobody left to tell.
    drop(writeln!(io::stderr(), "{}", text::printable(line)));
}
