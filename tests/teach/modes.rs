//! Step mode, walk mode, replay and the sandbox, through their keys.

use std::path::Path;

use safra::session::{Session, files};
use safra::systems::Catalogue;
use safra::tui::{Driver, Start};

use crate::support::*;

fn editing(session: Session, keys: &str) -> Driver {
    let mut editor = Driver::editing(session).unwrap();
    editor.keys(keys);
    editor
}

fn start(start: Start) -> Driver {
    Driver::new(Catalogue::standard(), start).unwrap()
}

/// Presses keys, after which the screen has `text`.
#[track_caller]
fn expect(editor: &mut Driver, keys: &str, text: &str) {
    editor.keys(keys);
    assert!(editor.screen().contains(text), "{text}\n{}", editor.screen());
}

/// The cell at which `text` begins.
fn place(editor: &Driver, text: &str) -> (u16, u16) {
    let screen = editor.screen();
    let (y, line) = screen.lines().enumerate().find(|(_, line)| line.contains(text)).unwrap();
    (line[..line.find(text).unwrap()].chars().count() as u16, y as u16)
}

#[test]
fn step_mode_reaches_a_reset_and_a_jump_in_every_system() {
    for session in reset_proofs() {
        let bud = session.proof().nodes().find(|node| node.companion().is_some()).unwrap().number();
        let mut editor = editing(session, &format!(":{bud}<enter>"));
        expect(&mut editor, "s", "[Jump]");
        expect(&mut editor, "", "the boards are equal");
        let is_found = (0..60).any(|_| {
            editor.keys("<left>");
            editor.screen().contains("After Reset")
        });
        assert!(is_found, "{}", editor.screen());
        expect(&mut editor, "", "is covered");
    }
}

#[test]
fn step_mode_goes_on_through_buds_and_back() {
    let mut editor = editing(boolean(DESCENT, "pop; step; step; reset a; link 2"), "G");
    expect(&mut editor, "s<right>", "step at node 2");
    expect(&mut editor, "<left>", "[Jump]");
    let (x, y) = place(&editor, "Move");
    editor.click(x, y);
    expect(&mut editor, "", "a moves from (n, 0) to (n, 1)");
    expect(&mut editor, "NN", "Pop at node 0");
    expect(&mut editor, "<left>", "no inference leads to the root");
    editor.keys("ne");
    assert_eq!((editor.context(), editor.selected()), ("proof", Some(1)));
}

#[test]
fn at_an_open_goal_step_mode_shows_how_it_came_about() {
    let mut editor = editing(boolean(LEXICOGRAPHIC, "pop; step"), "G");
    expect(&mut editor, "s", "premise 2 of 2");
    expect(&mut editor, "<tab>", "no trace leaves n");
    expect(&mut editor, "n", "node 2 is an open goal");
    editor.keys("<esc>");
    assert_eq!(editor.selected(), Some(3));
}

#[test]
fn a_walk_leaves_the_lasso_and_returns_to_it() {
    let mut editor = editing(boolean(MIX, "explore"), "");
    expect(&mut editor, "w<end><end>", "lap 3");
    expect(&mut editor, "", "Trace x dies between nodes");
    expect(&mut editor, "2<enter>2<enter>", "Trace y is good");
    expect(&mut editor, "3", "has 2 ways");
    expect(&mut editor, "b", "lap 1");
}

#[test]
fn a_walk_names_the_traces_that_stall() {
    let mut editor = editing(boolean("f: x y z; f > f: x 0 x, y 0 y, z 0 z", "explore"), "w");
    expect(&mut editor, "", "Traces x, y and z");
    expect(&mut editor, "f", "Trace z stalls on z");
}

#[test]
fn a_walk_plays_until_its_path_ends() {
    let mut editor = editing(boolean(MIX, "step; link 0"), "w<tab><space>");
    assert!(!editor.is_idle());
    (0..2).for_each(|_| editor.tick());
    expect(&mut editor, "", "this path ends");
    assert!(editor.is_idle());
}

#[test]
fn the_trace_of_a_square_or_a_formula_is_lit_along_the_branch() {
    let mut editor = editing(boolean("f: x y; f > f: x 0 y", "step; step"), "g");
    expect(&mut editor, "t", "▸x");
    expect(&mut editor, "j", "▸y");
    editor.keys("j");
    assert!(!editor.screen().contains("▸y") && !editor.screen().contains("▸x"), "it has died");

    let mut editor = editing(on_goal("mu", "nu X. []X, nu Y. <>Y", "nu 1; nu 2"), "g");
    let (x, y) = place(&editor, "νY. ◇Y");
    let (start, _) = place(&editor, "□X, ◇Y");
    let cells = |editor: &Driver| [start, start + 4].map(|x| editor.buffer()[(x, y + 2)].style());
    let before = cells(&editor);
    editor.click(x, y);
    assert!(cells(&editor)[0] == before[0] && cells(&editor)[1] != before[1]);
}

fn first_cycle() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions/graph/first-cycle.ron")
}

#[test]
fn a_replay_steps_and_jumps_with_its_notes() {
    let mut editor = start(Start::Replay(first_cycle()));
    expect(&mut editor, "<left>", "this is the beginning");
    expect(&mut editor, "<right>", "The first cycle");
    expect(&mut editor, ":4<enter>", "Step 4 of 5");
    expect(&mut editor, "", "Chip a is on top of no stack");
    expect(&mut editor, "N", "More progress puts b on a");
    expect(&mut editor, ":goto 6<enter>", "from 0 to 5");
    expect(&mut editor, "<end>", "✓ reset proof");
    expect(&mut editor, "s", "[Jump]");
    expect(&mut editor, "e", "take it over first");
    editor.keys("<esc>");
    let (x, y) = place(&editor, "═");
    editor.click(x, y);
    expect(&mut editor, "", "Step 0 of 5");
    editor.keys("<esc>");
    assert!(editor.has_quit());
}

#[test]
fn a_replay_plays_at_a_chosen_speed_and_stops_at_the_end() {
    let mut editor = editing(boolean(DESCENT, "pop; step; step"), "R");
    assert!(editor.is_idle());
    expect(&mut editor, "+<space>", "playing, speed 2×");
    editor.tick();
    expect(&mut editor, "<space>--", "paused, speed 1/2×");
    editor.tick();
    expect(&mut editor, "<space>", "Step 1 of 3");
    (0..5).for_each(|_| editor.tick());
    expect(&mut editor, "", "Step 3 of 3");
    assert!(editor.is_idle());
}

#[test]
fn a_long_jump_in_a_replay_is_a_job_that_can_be_stopped() {
    let mut editor = editing(boolean(DESCENT, &"step;".repeat(4_500)), "R");
    editor.set_waiting(false);
    expect(&mut editor, "<end>", "Step 0 of 4500");
    // Keys wait a moment for a job, in case it is quick.
    std::thread::sleep(std::time::Duration::from_millis(300));
    expect(&mut editor, "<esc>", "Stopped.");
    editor.set_waiting(true);
    expect(&mut editor, "<right>", "Step 1 of 4500");
    expect(&mut editor, "<end>", "Step 4500 of 4500");
    expect(&mut editor, "<left>", "Step 4499 of 4500");
}

#[test]
fn opening_a_walk_and_skipping_a_lap_are_jobs() {
    let session =
        Session::new(Catalogue::standard(), safra::systems::Setup::new("mu", "mu X. []X"));
    let mut editor = editing(session.unwrap(), ":mu<enter>:mod<enter>:link<enter>");
    for (key, result) in [("w", "lap 1"), ("<end>", "lap 2")] {
        editor.set_waiting(false);
        editor.keys(key);
        assert!(!editor.is_idle() && !editor.screen().contains(result), "{}", editor.screen());
        editor.set_waiting(true);
        editor.tick();
        expect(&mut editor, "", result);
    }
}

#[test]
fn taking_over_leaves_the_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (path, copy) = (folder.path().join("talk.ron"), folder.path().join("copy.ron"));
    std::fs::copy(first_cycle(), &path).unwrap();
    let mut editor = start(Start::Replay(path.clone()));
    editor.keys("<right><right>e:step<enter>:step<enter>:w<enter><esc>");
    editor.keys(&format!(":w {}<enter>", copy.display()));
    assert_eq!(files::load(Catalogue::standard(), &copy).unwrap().proof().len(), 5);
    assert_eq!(std::fs::read(path).unwrap(), std::fs::read(first_cycle()).unwrap());
}

#[test]
fn the_sandbox_plays_the_corrected_example_of_the_paper() {
    let mut editor = start(Start::Sandbox);
    expect(&mut editor, "m", "cd stays on (y, 0)");
    expect(&mut editor, "c", "b and cd become bh and cdh");
    expect(&mut editor, "t", "bh beats cdh and cd");
    expect(&mut editor, "r", "bg becomes b on (x, 0); bh becomes b on (y, 0)");
    expect(&mut editor, ":pop w x<enter>", "the empty stack on (w, 0) and (x, 0)");
    expect(&mut editor, ":clear<enter>u<esc>:sandbox<enter>", "After Pop");
}

#[test]
fn a_board_is_saved_and_opened_but_never_over_another_kind_of_file() {
    let folder = tempfile::tempdir().unwrap();
    let (board, proof) = (folder.path().join("board.ron"), folder.path().join("proof.ron"));
    std::fs::copy(first_cycle(), &proof).unwrap();
    let mut editor = start(Start::Sandbox);
    editor.keys(":clear<enter>:rows é\"<enter><enter>ab<enter>:trace é\" 1 é\"<enter>V");
    let screen = editor.screen();
    editor.keys(&format!(
        ":save-board {0}<enter>:example<enter>:open-board {0}<enter>",
        board.display()
    ));
    assert_eq!(editor.screen(), screen);
    expect(&mut editor, &format!(":save-board {}<enter>", proof.display()), "exists");
    assert_eq!(std::fs::read(proof).unwrap(), std::fs::read(first_cycle()).unwrap());
    std::fs::write(&board, "(board: [\n\"rows x\",\n\"put y 0 a\"])").unwrap();
    expect(&mut editor, &format!(":open-board {}<enter>", board.display()), "board.ron:3:");
}

#[test]
fn a_saved_board_is_not_overwritten_without_asking() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my board.ron");
    let save = format!(":save-board \"{}\"<enter>", path.display());
    let mut editor = start(Start::Sandbox);
    editor.keys(&save);
    let example = std::fs::read_to_string(&path).unwrap();
    expect(&mut editor, &format!(":clear<enter>{save}"), "Overwrite?");
    editor.keys("<esc>");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), example);
    expect(&mut editor, &format!("{save}y"), "Saved the board");
    assert_ne!(std::fs::read_to_string(&path).unwrap(), example);
}

#[test]
fn changing_the_graph_ends_the_modes_that_were_about_the_old_one() {
    for (key, mode) in [("w", "walk"), ("s", "step")] {
        let mut editor = editing(boolean(DESCENT, "explore"), key);
        editor.keys(":graph<enter><ctrl-s>");
        assert_eq!(editor.context(), mode, "nothing was changed");
        editor.keys(":graph<enter><down><down><down><down><ctrl-k>(to: \"f\"),<ctrl-s>");
        assert_eq!(editor.context(), "proof", "{}", editor.screen());
        expect(&mut editor, "", "not a proof");
    }
}
