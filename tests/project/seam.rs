//! Clocks, threads, files and the environment are reached through `base::host`. A browser has none
//! of the standard library's: there they compile, and then fail or panic.

use crate::{files_under, root};

/// What never runs in a browser.
const NATIVE: [&str; 4] = ["base/host", "cli", "main.rs", "tui/shell/terminal"];
const STD_ITEMS: [&str; 7] =
    ["fs", "thread", "env", "process", "Instant", "SystemTime", "absolute"];
const CALLS: [&str; 10] = [
    ".exists()",
    ".try_exists()",
    ".is_file()",
    ".is_dir()",
    ".is_symlink()",
    ".canonicalize()",
    ".read_dir()",
    ".read_link()",
    "tempfile::",
    "directories::",
];

/// The ways in which `source`, apart from its comments and unit tests, goes round the seam.
fn bypasses(source: &str) -> Vec<&'static str> {
    let lines = source.lines().take_while(|&line| line != "#[cfg(test)]");
    let code: String = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let paths = code.split("std::").skip(1);
    let paths = paths.filter_map(|rest| rest.split(|c| !is_name(c) && !":{}, ".contains(c)).next());
    let names: Vec<&str> = paths.flat_map(|path| path.split(|c| !is_name(c))).collect();
    let items = STD_ITEMS.into_iter().filter(|item| names.contains(item));
    items.chain(CALLS.into_iter().filter(|call| code.contains(call))).collect()
}

#[test]
fn every_way_round_the_seam_is_seen() {
    let source = "use std::{fmt, fs};\nuse std::time::{Duration, Instant};\n// std::env\n\
                  fn f() { std::thread::spawn(g); path.is_dir(); fs::is_file(path) }";
    assert_eq!(bypasses(source), ["fs", "thread", "Instant", ".is_dir()"]);
}

#[test]
fn only_the_seam_asks_the_machine() {
    let source = root().join("src");
    let mut found = Vec::new();
    for file in files_under(&source, "rs") {
        let is_native = NATIVE.iter().any(|native| file.starts_with(source.join(native)));
        let ways = bypasses(&std::fs::read_to_string(&file).unwrap());
        if !is_native && !file.ends_with("tests.rs") && !ways.is_empty() {
            found.push(format!("{}: {ways:?}", file.display()));
        }
    }
    assert!(found.is_empty(), "use `base::host` for these: {found:#?}");
}
