//! Writing to a pipe or a device without waiting for ever, which would freeze the editor.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

/// How long a reader may take nothing before the write is given up.
const PATIENCE: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(2);

/// A stream whose writes fail once its reader has stalled.
pub(super) struct Impatient(File);

/// Opens the pipe or device at `path`. A pipe must have a reader already.
#[cfg(unix)]
pub(super) fn open(path: &Path) -> io::Result<Impatient> {
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    let at_once = rustix::fs::OFlags::NONBLOCK.bits().cast_signed();
    let opened = OpenOptions::new().append(true).custom_flags(at_once).open(path);
    opened.map(Impatient).map_err(|error| {
        let is_unread = rustix::io::Errno::from_io_error(&error) == Some(rustix::io::Errno::NXIO)
            && path.metadata().is_ok_and(|it| it.file_type().is_fifo());
        if is_unread { io::Error::other("it is a pipe that nothing reads") } else { error }
    })
}

#[cfg(not(unix))]
pub(super) fn open(path: &Path) -> io::Result<Impatient> {
    OpenOptions::new().append(true).open(path).map(Impatient)
}

impl Write for Impatient {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            match self.0.write(bytes) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => thread::sleep(PAUSE),
                written => return written,
            }
        }
        Err(io::Error::other("its reader has stopped reading"))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
