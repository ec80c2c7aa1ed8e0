//! The files in a folder of homework.

use std::fs;
use std::path::{Path, PathBuf};

use crate::base::{Refusal, text};
use crate::cli::output;
use crate::session::files::{FileError, Source};

/// A file with one of these endings is checked even if it cannot be read.
const ENDINGS: [&str; 4] = ["ron", "json", "node", "edge"];

/// The arguments, with each folder replaced by what there is to check in it and below it.
pub(super) fn files(arguments: &[PathBuf]) -> Result<Vec<PathBuf>, FileError> {
    let mut files = Vec::new();
    for argument in arguments {
        let found = if argument.is_dir() { below(argument) } else { vec![argument.clone()] };
        if found.is_empty() {
            let cause = "this folder holds no session, trace graph, lesson or workbook";
            return Err(FileError::new(argument.display(), Refusal::new(cause)));
        }
        files.extend(found);
    }
    Ok(files)
}

/// In the order of their names. Hidden files are left out, and others with a remark.
fn below(folder: &Path) -> Vec<PathBuf> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = pending.pop() {
        // A link to a folder could lead round in a circle.
        if path.is_dir() && (path == folder || !path.is_symlink()) {
            match entries(&path) {
                Ok(entries) => pending.extend(entries.into_iter().rev()),
                // Checking it gives the error a row of its own.
                Err(_) => found.push(path),
            }
        } else if is_work(&path) {
            found.push(path);
        } else {
            output::remark(&format!("left out: {} is no session, graph or lesson", path.display()));
        }
    }
    found
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.push(entry?.file_name());
    }
    names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
    names.sort_by_cached_key(|name| text::natural_order(&name.to_string_lossy()));
    Ok(names.into_iter().map(|name| folder.join(name)).collect())
}

/// Reading a pipe or a device might never end, so they are not work.
fn is_work(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default();
    if ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)) {
        return path.is_file() || !path.exists();
    }
    path.is_file() && Source::read(path).is_ok_and(|source| source.holds_work())
}
