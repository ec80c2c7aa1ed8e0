//! The real binary in a pseudo-terminal.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use safra::tui::Start;
use tempfile::tempdir;
use vt100::MouseProtocolMode;

use crate::support::*;

const SAFRA: &str = env!("CARGO_BIN_EXE_safra");
const CYCLE: &str = "nu X. []X\r\r\r\r\rl\r";
/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    screen: Arc<Mutex<vt100::Parser>>,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

fn command(folder: &Path, words: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
    command.cwd(folder);
    command.env_clear();
    command.env("HOME", folder);
    command.env("TERM", "xterm-256color");
    command
}

fn until(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !condition() {
        if start.elapsed() > PATIENCE {
            return false;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    true
}

impl Terminal {
    fn start(folder: &Path, words: &[&str]) -> Self {
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let child = pair.slave.spawn_command(command(folder, words)).unwrap();
        let screen = Arc::new(Mutex::new(vt100::Parser::new(24, 80, 0)));
        let (mut output, parser) = (pair.master.try_clone_reader().unwrap(), screen.clone());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                parser.lock().unwrap().process(&bytes[..count]);
            }
        });
        let terminal =
            Self { child, keys: pair.master.take_writer().unwrap(), master: pair.master, screen };
        terminal.wait(|screen| screen.alternate_screen() && screen.contents().contains('╭'));
        terminal
    }

    #[track_caller]
    fn wait(&self, condition: impl Fn(&vt100::Screen) -> bool) {
        let is_met = until(|| condition(self.screen.lock().unwrap().screen()));
        assert!(
            is_met,
            "the screen stayed at\n{}",
            self.screen.lock().unwrap().screen().contents()
        );
    }

    /// Types `keys`, and waits until the screen shows `text`.
    #[track_caller]
    fn press(&mut self, keys: &str, text: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self.wait(|screen| {
            words(&screen.rows(0, u16::MAX).collect::<Vec<_>>().join(" ")).contains(text)
        });
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    #[track_caller]
    fn ends_restored(&mut self) -> portable_pty::ExitStatus {
        self.wait(|screen| {
            let is_plain =
                !screen.alternate_screen() && !screen.bracketed_paste() && !screen.hide_cursor();
            is_plain && screen.mouse_protocol_mode() == MouseProtocolMode::None
        });
        self.child.wait().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal("KILL");
            _ = self.child.wait();
        }
    }
}

/// The text of the journals under a home folder, wherever this system keeps them.
fn journal(folder: &Path) -> String {
    let read = |entry: std::io::Result<fs::DirEntry>| match entry.unwrap().path() {
        path if path.is_dir() => journal(&path),
        path if path.parent().unwrap().ends_with("recovery") => {
            fs::read_to_string(path).unwrap_or_default()
        }
        _ => String::new(),
    };
    fs::read_dir(folder).unwrap().map(read).collect()
}

fn is_recovered(folder: &Path) {
    let mut next = Terminal::start(folder, &[SAFRA]);
    next.press("", "Recover untitled");
    next.press("\r", "Recovered 3 steps");
    next.press("a", "✓ reset proof");
}

#[test]
fn from_a_goal_to_a_saved_reset_proof_and_its_replay() {
    let folder = tempdir().unwrap();
    let mut editor = Terminal::start(folder.path(), &[SAFRA]);
    editor.press(CYCLE, "Cycle 0 → 2 has no invariant yet");
    editor.wait(|screen| (2..5).all(|row| screen.cell(row, 6).unwrap().contents() == "╎"));
    editor.press("a", "✓ reset proof");
    editor.press("", "Pop");
    editor.press("", "Reset a");
    editor.press(":w box.ron\r", "Saved 4 steps");
    editor.press(":q\r", "");
    assert!(editor.ends_restored().success());
    assert_eq!(journal(folder.path()), "");

    let check = Command::new(SAFRA)
        .args(["check", "--reset", "box.ron"])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(check.status.success());
    let mut replay = Terminal::start(folder.path(), &[SAFRA, "replay", "box.ron"]);
    replay.press("", "? open");
    replay.press("\x1b[C\x1b[C\x1b[C\x1b[C]", "Reset a");
    replay.press("[", "no invariant");
    replay.press("q", "");
    assert!(replay.ends_restored().success());
}

#[test]
fn work_survives_kill_9() {
    let folder = tempdir().unwrap();
    let mut editor = Terminal::start(folder.path(), &[SAFRA]);
    editor.press(CYCLE, "has no invariant yet");
    assert!(until(|| journal(folder.path()).contains("link 0")));
    drop(editor);
    is_recovered(folder.path());
}

#[test]
fn a_signal_gives_the_terminal_back_and_keeps_the_work() {
    for signal in ["TERM", "HUP", "INT"] {
        let folder = tempdir().unwrap();
        let mut editor = Terminal::start(folder.path(), &[SAFRA]);
        editor.press(CYCLE, "has no invariant yet");
        editor.wait(|screen| screen.mouse_protocol_mode() != MouseProtocolMode::None);
        editor.signal(signal);
        assert!(!editor.ends_restored().success());
        is_recovered(folder.path());
    }
}

#[test]
fn work_survives_a_closed_terminal() {
    let folder = tempdir().unwrap();
    let pair = native_pty_system().openpty(size(80, 24)).unwrap();
    let mut child = pair.slave.spawn_command(command(folder.path(), &[SAFRA])).unwrap();
    let (mut output, mut keys) =
        (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
    let mut parser = vt100::Parser::new(24, 80, 0);
    for (text, typed) in [("New proof", CYCLE), ("has no invariant yet", "")] {
        while !parser.screen().contents().contains(text) {
            let mut bytes = [0; 4096];
            let count = output.read(&mut bytes).unwrap();
            assert!(count > 0);
            parser.process(&bytes[..count]);
        }
        keys.write_all(typed.as_bytes()).unwrap();
    }
    drop((output, keys, pair));
    assert!(until(|| child.try_wait().unwrap().is_some()), "the editor outlived its terminal");
    is_recovered(folder.path());
}

/// Not a test: the program with a bug that the next test runs in a terminal.
#[test]
#[ignore = "is run by a_panic_gives_the_terminal_back"]
fn an_editor_with_a_bug() {
    _ = safra::tui::run(buggy_catalogue().into(), Start::Home);
}

#[test]
fn a_panic_gives_the_terminal_back() {
    let (folder, tests) = (tempdir().unwrap(), std::env::current_exe().unwrap());
    let words = [tests.to_str().unwrap(), "--ignored", "--nocapture", "an_editor_with_a_bug"];
    let mut editor = Terminal::start(folder.path(), &words);
    editor.press("0\r:up\r:up\r:up\r", "Unsaved work will be offered at the next start");
    assert!(!editor.ends_restored().success());
    assert_eq!(journal(folder.path()).matches(": up").count(), 3);
}

#[test]
fn a_save_with_no_room_keeps_the_old_file_and_the_work() {
    let folder = tempdir().unwrap();
    let (path, old) = (
        folder.path().join("a.ron"),
        r#"(version: 1, system: "mu", goal: "nu X. []X", steps: [])"#,
    );
    fs::write(&path, old).unwrap();
    let mut editor =
        Terminal::start(folder.path(), &["/bin/sh", "-c", "ulimit -f 0; exec \"$0\" a.ron", SAFRA]);
    editor.press("\r\r", "would not survive a crash");
    editor.press(":wq\r", "Not saved");
    editor.press("", "a.ron*");
    assert_eq!(fs::read_to_string(&path).unwrap(), old);
}

#[test]
fn long_work_leaves_the_keys_alive_and_stops_on_esc() {
    let folder = tempdir().unwrap();
    let mut editor =
        Terminal::start(folder.path(), &[SAFRA, graph_file("lexicographic-5").to_str().unwrap()]);
    editor.press("a", "Press esc to stop");
    editor.press("i", "Node 0");
    editor.press("q:note typed meanwhile\r", "Press esc to stop");
    editor.press("\x1b", "Stopped. Nothing was changed.");
    editor.press(":step\r", "5 open goals");
}

#[test]
fn pasting_clicking_and_resizing() {
    let folder = tempdir().unwrap();
    let mut editor = Terminal::start(folder.path(), &[SAFRA]);
    editor.press("\x1b[200~nu X.\r[]X\r\x1b[201~", "✓ νX. □X");
    editor.press("\r\r\r", "Board at 1");
    editor.press("\x1b[<0;12;3M", "Board at 0");
    editor.screen.lock().unwrap().set_size(30, 120);
    editor.master.resize(size(120, 30)).unwrap();
    editor.wait(|screen| screen.cell(1, 119).unwrap().contents() == "╮");
}

#[test]
fn a_pasted_comment_ends_at_its_line_whether_or_not_the_terminal_marks_the_paste() {
    for (open, close) in [("\x1b[200~", "\x1b[201~"), ("", "")] {
        let folder = tempdir().unwrap();
        let mut editor = Terminal::start(folder.path(), &[SAFRA]);
        editor.press(&format!("{open}p % either\r| !p % or\r| q\r{close}"), "p ∨ ¬p ∨ q");
        editor.press("", "p % either↵| !p % or↵| q");
        editor.press("\r", "Board at 0");
        editor.press(":w a.ron\r", "Saved");
        let mut again = Terminal::start(folder.path(), &[SAFRA, "a.ron"]);
        again.press("", "p ∨ ¬p ∨ q");
    }
}

#[test]
fn a_pasted_goal_comes_back_from_the_history_with_its_lines() {
    let folder = tempdir().unwrap();
    let mut editor = Terminal::start(folder.path(), &[SAFRA]);
    editor.press(":new \x1b[200~p % either\r| q\x1b[201~\r", "p ∨ q");
    editor.press(":q\r", "");
    assert!(editor.ends_restored().success());
    let mut again = Terminal::start(folder.path(), &[SAFRA]);
    again.press(":new\x1b[A\r", "p ∨ q");
}

#[test]
fn suspending_gives_the_terminal_back_until_the_editor_goes_on() {
    let folder = tempdir().unwrap();
    let mut editor = Terminal::start(folder.path(), &[SAFRA]);
    editor.press("p\r\x1a", "");
    editor.wait(|screen| {
        !screen.alternate_screen() && screen.mouse_protocol_mode() == MouseProtocolMode::None
    });
    let is_back = || {
        editor.signal("CONT");
        editor.screen.lock().unwrap().screen().alternate_screen()
    };
    assert!(until(is_back));
    editor.press("", "Board at 0");
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_editor_is_never_woken() {
    let folder = tempdir().unwrap();
    let mut editor = Terminal::start(folder.path(), &[SAFRA]);
    editor.press(CYCLE, "The trace condition holds");
    let wakings = || -> Vec<String> {
        let threads =
            fs::read_dir(format!("/proc/{}/task", editor.child.process_id().unwrap())).unwrap();
        let read = |thread: std::io::Result<fs::DirEntry>| {
            fs::read_to_string(thread.unwrap().path().join("status")).unwrap_or_default()
        };
        let kept = |line: &&str| line.contains("ctxt_switches") || line.starts_with("State");
        threads.map(read).map(|status| status.lines().filter(kept).collect()).collect()
    };
    assert!(until(|| {
        let before = wakings();
        std::thread::sleep(Duration::from_secs(1));
        wakings() == before && before.iter().all(|thread| thread.contains("sleeping"))
    }));
}

#[test]
fn without_a_terminal_it_points_to_check() {
    let output = Command::new(SAFRA).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("safra check"));
}

#[test]
fn alt_with_a_key_is_not_esc_and_that_key() {
    let folder = tempdir().unwrap();
    let mut editor = Terminal::start(folder.path(), &[SAFRA]);
    editor.press(&format!("{CYCLE}g"), "no invariant");
    editor.press("\x1bx", "alt-x does nothing");
    editor.press("\x1b\x1b[A", "alt-up does nothing");
    editor.press("\x1b\x18", "ctrl-alt-x does nothing");
    editor.press("\x1b\x1bOB", "alt-down does nothing");
    // Alt with F5, and then three ways of going back a word.
    editor.press("\x1b\x1b[15~:note a b c\x1bb\x1b[1;3D\x1b\x1b[DX", ":note Xa b c");
    editor.press("\x1b:w box.ron\r", "Saved 3 steps");
    editor.press(":greedy\r", "Greedy: each rule");
}

#[test]
fn the_shell_comes_back_when_a_script_started_the_editor() {
    let folder = tempdir().unwrap();
    let shell = format!("set -m; /bin/sh -c '\"{SAFRA}\"; true'; echo at the prompt; read _; fg");
    let mut editor = Terminal::start(folder.path(), &["/bin/sh", "-c", &shell]);
    editor.press("p\r\x1a", "at the prompt");
    editor.press("\n", "Board at 0");
    editor.press("q", "");
    assert!(editor.ends_restored().success());
}
