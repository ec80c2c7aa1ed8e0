//! A folder to run the binary in, and files to run it on.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

pub const SAFRA: &str = env!("CARGO_BIN_EXE_safra");
pub const SYSTEMS: [&str; 10] =
    ["graph", "mu", "mu-boolean", "frk", "brk", "js", "arithmetic", "ra", "goedel", "rgt"];
pub const FORMATS: [&str; 5] = ["json", "latex", "dot", "svg", "text"];

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A session as a person would write it, with `;` between the steps.
pub fn session(system: &str, goal: &str, steps: &str) -> String {
    let steps: Vec<&str> = steps.split(';').map(str::trim).filter(|it| !it.is_empty()).collect();
    format!("(version: 1, system: {system:?}, goal: {goal:?}, steps: {steps:?})")
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut assert_cmd::Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { code: output.status.code().unwrap_or_else(|| panic!("killed: {err}")), out, err }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "{text:?} is not in\n{}", self.out);
        self
    }

    #[track_caller]
    pub fn remarks(self, text: &str) -> Self {
        assert!(self.err.contains(text), "{text:?} is not in\n{}", self.err);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// It begins with a file of each verdict, a few graphs, and `SYSTEM.ron` for each system.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("plain.ron", session("mu", "nu X. []X", "nu; mod; link 0"));
        folder.write("wrong.ron", session("mu", "mu X. []X", "mu; mod; link 0"));
        folder.write("open.ron", session("mu", "nu X. []X & p", "nu; and; mod; link 0"));
        folder.write("broken.ron", session("mu", "nu X. []X", "nu; mdo"));
        let frozen = SYSTEMS.map(|system| format!("frozen/{system}"));
        let graphs = ["ackermann", "each-loop-fine-mix-not"].map(|it| format!("data/graphs/{it}"));
        for file in frozen.into_iter().chain(graphs).chain(["cli/hostile".to_owned()]) {
            let path = project(&format!("tests/{file}.ron"));
            fs::copy(&path, folder.0.path().join(path.file_name().unwrap())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the binary on `arguments`, which are split at spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: &str, arguments: &str) -> Run {
        let mut command = assert_cmd::Command::new(SAFRA);
        Run::of(command.current_dir(&self.0).args(arguments.split_whitespace()).write_stdin(input))
    }

    /// Runs a line of bash, in which `safra` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Run {
        let script = format!("safra() {{ \"$0\" \"$@\"; }}; set -o pipefail; {line}");
        Run::of(assert_cmd::Command::new("bash").current_dir(&self.0).args(["-c", &script, SAFRA]))
    }
}
