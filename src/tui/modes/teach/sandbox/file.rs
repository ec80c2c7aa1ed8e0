//! A sandbox as a file: the commands that set it up.

use std::path::{Path, PathBuf};

use crate::base::Refusal;
use crate::base::host::fs;
use crate::explain::Sandbox;
use crate::lesson::read_board;
use crate::session::files::{self, Source};
use crate::tui::modes::menu::{Choice, confirm_overwrite};
use crate::tui::shipped::LESSONS;
use crate::tui::state::action::Reply;
use crate::tui::state::context::Context;
use crate::tui::state::teaching::SharedSandbox;

const EXAMPLE: &str = "boards/worked-example.ron";

/// The worked example of Leigh and Wehr, with its corrections.
pub(super) fn example() -> Result<Sandbox, Refusal> {
    let text = LESSONS.iter().find(|(name, _)| *name == EXAMPLE).map_or("", |(_, text)| text);
    Ok(read_board(&Source::new(EXAMPLE, text))?)
}

pub(super) fn read(path: &Path) -> Result<Sandbox, Refusal> {
    // Reading a pipe might never end.
    if fs::exists(path) && !fs::is_file(path) {
        return Err(Refusal::new(format!("{} is not an ordinary file", path.display())));
    }
    Ok(read_board(&Source::read(path)?)?)
}

/// Saves the present board and map. The only file that it replaces is another board, after asking.
pub(super) fn save(cx: &mut Context, sandbox: SharedSandbox, path: PathBuf) -> Reply {
    cx.require_disk()?;
    if fs::exists(&path) && (!fs::is_file(&path) || read(&path).is_err()) {
        let name = path.display();
        return Err(Refusal::new(format!("{name} exists and is not a board; choose another name")));
    }
    let lines: String =
        sandbox.borrow().script().iter().map(|line| format!("        {line:?},\n")).collect();
    let objection = fs::exists(&path).then(|| format!("{} holds a board already.", path.display()));
    let write = move |cx: &mut Context| {
        files::write_atomically(&path, |out| write!(out, "(\n    board: [\n{lines}    ],\n)\n"))?;
        fs::hand_over(&path);
        cx.say(format!("Saved the board in {}.", path.display()));
        cx.teach.mark_saved(&sandbox);
        cx.requests.append(&mut cx.after_saving);
        Ok(())
    };
    let Some(objection) = objection else { return write(cx) };
    let other = Choice::prompt("Save under another name", "save-board ".to_owned());
    confirm_overwrite(cx, &objection, other, write)
}
