//! The files that docs/architecture.md lists as trusted have the sizes given, and import no other.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use crate::{files_under, root};

/// A row of the table: the files that its first cell names, and the size in its second.
fn row(line: &str) -> Option<(Vec<PathBuf>, usize)> {
    let cells: Vec<&str> = line.split('|').map(str::trim).collect();
    let lines = cells.get(2)?.replace(',', "").parse().ok()?;
    let paths = cells[1].split('`').skip(1).step_by(2).map(|name| root().join("src").join(name));
    let files =
        paths.flat_map(|path| if path.is_dir() { files_under(&path, "rs") } else { vec![path] });
    Some((files.collect(), lines))
}

fn table() -> Vec<(Vec<PathBuf>, usize)> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let section = page.split("\n## ").find(|part| part.starts_with("What a verdict rests on"));
    section.unwrap().lines().filter_map(row).collect()
}

/// A file without its unit tests.
fn code(file: &PathBuf) -> String {
    fs::read_to_string(file).unwrap().split("#[cfg(test)]").next().unwrap().to_owned()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

#[test]
fn the_table_lists_the_whole_kernel_with_its_sizes() {
    let table = table();
    for file in files_under(&root().join("src/proof"), "rs") {
        let is_listed = table.iter().any(|(files, _)| files.contains(&file));
        assert!(is_listed || file.ends_with("proof/mod.rs"), "{} is not listed", file.display());
    }
    for (files, given) in table {
        let lines: usize = files.iter().map(|file| code(file).lines().count()).sum();
        assert!(
            lines.abs_diff(given) <= 10.max(lines / 10),
            "{files:?}: {lines} lines, not {given}"
        );
    }
}

#[test]
fn trusted_files_import_only_each_other() {
    let files: Vec<PathBuf> = table().into_iter().flat_map(|(files, _)| files).collect();
    let sources: Vec<String> = files.iter().map(code).collect();
    // The clock can only make work give up, so no verdict rests on it.
    let mut trusted = BTreeSet::from(["crate", "super", "self", "as", "host", "Instant"]);
    for (file, source) in files.iter().zip(&sources) {
        let modules = file.strip_prefix(root()).unwrap().to_str().unwrap();
        let all: Vec<&str> = words(source).collect();
        let defines =
            |pair: &&[&str]| ["struct", "enum", "trait", "type", "fn", "const"].contains(&pair[0]);
        trusted.extend(words(modules).chain(all.windows(2).filter(defines).map(|pair| pair[1])));
    }
    for (file, source) in files.iter().zip(&sources) {
        let imports = source.split("\nuse ").skip(1).map(|rest| rest.split(';').next().unwrap());
        let own = imports.filter(|path| path.starts_with("crate") || path.starts_with("super"));
        for name in own.flat_map(words) {
            assert!(trusted.contains(name), "{} imports {name}", file.display());
        }
    }
}
