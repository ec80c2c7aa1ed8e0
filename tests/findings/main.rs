//! The fuzz targets' checks, on their seeds and on every input that once failed one.
//!
//! `inputs/TARGET/` holds them, one to a file.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod checks;

use std::fs;
use std::path::Path;

fn on_inputs(target: &str, check: impl Fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/findings/inputs").join(target);
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        println!("{}", path.display());
        check(&fs::read(path).unwrap());
    }
}

fn on_texts(target: &str, check: impl Fn(&str)) {
    on_inputs(target, |bytes| check(str::from_utf8(bytes).unwrap()));
}

#[test]
fn goals() {
    for (target, system) in [("formula", "mu"), ("arithmetic", "arithmetic"), ("types", "goedel")] {
        on_texts(target, |text| checks::goal(system, text));
    }
}

#[test]
fn edits_and_chips() {
    on_texts("edit", checks::edit);
    on_texts("chips", checks::chips);
}

#[test]
fn commands() {
    on_texts("commands", checks::commands);
}

#[test]
fn files() {
    on_inputs("loader", checks::file);
}
