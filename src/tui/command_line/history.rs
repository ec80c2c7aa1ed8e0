//! The commands typed so far, which outlast the editor.

use std::fs;
use std::path::PathBuf;

use crate::session::files;
use crate::tui::settings::Environment;

const KEPT: usize = 500;

pub(in crate::tui) struct History {
    lines: Vec<String>,
    /// How many of them were read from the file.
    old: usize,
    path: Option<PathBuf>,
}

impl History {
    pub(in crate::tui) fn load(environment: &Environment) -> Self {
        let path = environment.state.as_ref().map(|folder| folder.join("history"));
        let text = path.as_ref().and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default();
        let lines: Vec<String> = text.lines().map(str::to_owned).collect();
        Self { old: lines.len(), lines, path }
    }

    /// The latest last.
    pub(super) fn lines(&self) -> &[String] {
        &self.lines
    }

    pub(super) fn add(&mut self, line: &str) {
        if self.lines.last().is_none_or(|last| last != line) {
            self.lines.push(line.to_owned());
        }
    }
}

impl Drop for History {
    /// It is a convenience, so a failure to keep it is not worth a word.
    fn drop(&mut self) {
        let Some(path) = self.path.as_ref().filter(|_| self.lines.len() > self.old) else { return };
        let mut kept = self.lines[self.lines.len().saturating_sub(KEPT)..].iter();
        _ = path.parent().map(fs::create_dir_all);
        _ = files::write_atomically(path, |out| kept.try_for_each(|line| writeln!(out, "{line}")));
    }
}
