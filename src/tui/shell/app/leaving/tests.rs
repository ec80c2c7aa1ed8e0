//! Every action of every mode, and every command, with each kind of unsaved work open.

#![allow(clippy::unwrap_used)]

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::lesson::Position;
use crate::session::Session;
use crate::systems::Catalogue;
use crate::tui::modes::help;
use crate::tui::shell::app::{App, Input};
use crate::tui::state::commands::EVERYWHERE;
use crate::tui::state::context::Request;
use crate::tui::{Driver, Start};

/// Commands and then keys that make some work, and whether the editor still has that.
struct Work {
    commands: &'static [&'static str],
    keys: &'static str,
    is_there: fn(&App) -> bool,
}

const WORKS: [Work; 8] = [
    Work {
        commands: &["new nu X. []X", "note mine", "pop", "nu", "mod", "nu", "reset a", "link 2"],
        keys: "",
        is_there: |app| app.cx.doc.as_ref().is_some_and(|doc| has_note(&doc.session)),
    },
    // A false goal, whose refutation can be opened.
    Work {
        commands: &["new gl []p", "note mine", "let A = p"],
        keys: "",
        is_there: |app| app.cx.doc.as_ref().is_some_and(|doc| has_note(&doc.session)),
    },
    // A lesson's proof, half done and done.
    Work { commands: &["tutorial 1", "note mine"], keys: "", is_there: has_exercise },
    Work { commands: &["tutorial 1", "note mine", "nu"], keys: "", is_there: has_exercise },
    Work { commands: &["drill proofs 1", "note mine"], keys: "", is_there: has_exercise },
    // A wrong answer, and the question still open.
    Work {
        commands: &["tutorial 4"],
        keys: "b<enter>",
        is_there: |app| {
            let mut workbooks = app.cx.teach.workbooks.iter();
            workbooks.any(|open| open.borrow().book.pages()[0].tries > 0)
        },
    },
    Work { commands: &["tutorial 5", "task 3", "avoid z"], keys: "m", is_there: has_exercise },
    Work {
        commands: &["sandbox", "avoid z"],
        keys: "m",
        is_there: |app| {
            app.cx.teach.sandbox.as_ref().is_some_and(|held| has_line(held.borrow().log()))
        },
    },
];

/// Arguments with which a command does more than refuse, or open a menu.
const ARGUMENTS: [&str; 8] = [
    "open tests/data/graphs/ackermann.ron",
    "open lessons/02-traces.ron",
    "open lessons",
    "new p",
    "example first-cycle",
    "lesson 2",
    "lesson resume",
    "task 2",
];

fn has_note(session: &Session) -> bool {
    session.steps().chain(session.undone()).any(|step| step.label().contains("mine"))
}

fn has_line(log: &[String]) -> bool {
    log.iter().any(|line| line == "avoid z")
}

fn has_exercise(app: &App) -> bool {
    let is_it = |work: &Position| match work {
        Position::Proof(session, _) => has_note(session),
        Position::Board(sandbox) => has_line(sandbox.log()),
    };
    app.cx.teach.workbooks.iter().any(|open| {
        let open = open.borrow();
        open.book
            .pages()
            .iter()
            .flat_map(|page| [page.latest(), page.finished()])
            .flatten()
            .any(is_it)
    })
}

/// An editor with `work` open, after some more input. It writes no file, and to be quick it has no screen.
fn after(catalogue: &Arc<Catalogue>, work: &Work, inputs: &[Input]) -> Driver {
    let mut editor = Driver::new(catalogue.clone(), Start::Home).unwrap();
    editor.resize(0, 0);
    editor.app.cx.is_rehearsal = true;
    work.commands.iter().for_each(|&line| editor.give(Input::Command(line.to_owned())));
    editor.keys(work.keys);
    inputs.iter().for_each(|input| editor.give(input.clone()));
    editor
}

/// The first key of each action that the editor has just now, and the names of their modes.
fn actions(app: &App) -> (Vec<Input>, Vec<&'static str>) {
    let panel = app.panel.iter().filter(|_| app.stack.last().is_some_and(|top| !top.floats));
    let layers = || app.stack.last().into_iter().chain(panel.clone()).chain([&app.global]);
    let keys = layers().flat_map(|layer| {
        let entries = layer.table.entries.iter();
        entries.filter_map(|entry| app.cx.settings.keys.first(layer.table.name, entry.name))
    });
    (keys.map(Input::Key).collect(), layers().map(|layer| layer.table.name).collect())
}

#[test]
fn no_action_and_no_command_drops_unsaved_work_without_asking() {
    let catalogue = Arc::new(Catalogue::standard());
    let mut visited = BTreeSet::new();
    for work in &WORKS {
        let commands = EVERYWHERE.iter().map(|usage| usage.word()).chain(ARGUMENTS);
        let mut pending =
            Vec::from_iter(commands.map(|line| vec![Input::Command(line.to_owned())]));
        pending.push(Vec::new());
        let mut explored = BTreeSet::new();
        while let Some(inputs) = pending.pop() {
            let mut editor = after(&catalogue, work, &inputs);
            let story = format!("{:?} and {inputs:?}", work.commands);
            assert!(!editor.has_quit() && (work.is_there)(&editor.app), "{story}");
            let (keys, modes) = actions(&editor.app);
            // Each mode is tried once with each work, however it was reached.
            if explored.insert(editor.context().to_owned()) {
                pending.extend(keys.into_iter().map(|key| [&inputs[..], &[key]].concat()));
                visited.extend(modes);
            }
            editor.app.cx.requests.push(Request::Quit);
            editor.app.conclude(Ok(()), None);
            assert!(!editor.has_quit(), "quitting does not ask after {story}");
        }
    }
    let modes = help::tables().into_iter().map(|table| table.name);
    let missed: Vec<&str> = modes.filter(|mode| !visited.contains(mode)).collect();
    assert!(missed.is_empty(), "no action leads to the modes {missed:?}");
}
