//! The commands typed so far, which outlast the editor.

use std::path::{Path, PathBuf};

use super::settings::Environment;
use crate::base::host::fs;
use crate::session::files;
use crate::tui::widgets::field::BREAK;

const KEPT: usize = 500;

pub(crate) struct History {
    lines: Vec<String>,
    /// How many of them were read from the file.
    old: usize,
    path: Option<PathBuf>,
}

impl History {
    pub(crate) fn load(environment: &Environment) -> Self {
        let path = environment.state.as_ref().map(|folder| folder.join("history"));
        let lines = path.as_deref().map(read).unwrap_or_default();
        Self { old: lines.len(), lines, path }
    }

    /// The latest last.
    pub(crate) fn lines(&self) -> &[String] {
        &self.lines
    }

    pub(crate) fn add(&mut self, line: &str) {
        if !line.is_empty() && self.lines.last().is_none_or(|last| last != line) {
            self.lines.push(line.to_owned());
        }
    }
}

fn read(path: &Path) -> Vec<String> {
    fs::read_to_string(path)
        .unwrap_or_default()
        .lines()
        .map(|line| line.replace(BREAK, "\n"))
        .collect()
}

impl Drop for History {
    /// It is a convenience, so a failure to keep it is not worth a word.
    fn drop(&mut self) {
        let Some(path) = self.path.as_ref().filter(|_| self.lines.len() > self.old) else { return };
        // Another editor may have added its own since this one began.
        let all = [&read(path), &self.lines[self.old..]].concat();
        let mut kept = all[all.len().saturating_sub(KEPT)..].iter();
        _ = path.parent().map(fs::create_dir_all);
        _ = files::write_atomically(path, |out| {
            kept.try_for_each(|line| writeln!(out, "{}", line.replace('\n', BREAK)))
        });
    }
}
