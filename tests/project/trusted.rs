//! The files that docs/architecture.md lists as trusted have the sizes given, and use no advice.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use crate::{files_under, root};

/// A row of a table. Its first cell names files and folders, and after `except` those of them that are advice.
struct Row {
    files: Vec<PathBuf>,
    advice: Vec<PathBuf>,
    lines: usize,
}

fn row(line: &str) -> Option<Row> {
    let cells: Vec<&str> = line.split('|').map(str::trim).collect();
    let lines = cells.get(2)?.replace(',', "").parse().ok()?;
    let names = |text: &str| Vec::from_iter(text.split('`').skip(1).step_by(2).map(String::from));
    let (listed, excepted) = cells[1].split_once(" except ").unwrap_or((cells[1], ""));
    let listed = Vec::from_iter(names(listed).iter().map(|name| root().join("src").join(name)));
    let advice = Vec::from_iter(names(excepted).iter().map(|name| listed[0].join(name)));
    assert!(advice.iter().all(|path| path.exists()), "{line}");
    let files = listed
        .into_iter()
        .flat_map(|path| if path.is_dir() { files_under(&path, "rs") } else { vec![path] });
    let files = files.filter(|file| !advice.iter().any(|path| file.starts_with(path))).collect();
    Some(Row { files, advice, lines })
}

fn table(heading: &str) -> Vec<Row> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let section =
        page.split("\n#").find(|part| part.trim_start_matches(['#', ' ']).starts_with(heading));
    section.unwrap().lines().filter_map(row).collect()
}

const KERNEL: &str = "In the kernel";
const LOGICS: &str = "In the logics";

/// A file without its unit tests.
fn code(file: &PathBuf) -> String {
    fs::read_to_string(file).unwrap().split("#[cfg(test)]").next().unwrap().to_owned()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

#[test]
fn the_tables_list_the_kernel_the_syntax_and_every_logic_with_their_sizes() {
    let rows = Vec::from_iter([KERNEL, LOGICS].into_iter().flat_map(table));
    for file in ["proof", "syntax", "systems"]
        .iter()
        .flat_map(|it| files_under(&root().join("src").join(it), "rs"))
    {
        let lists =
            |row: &Row| row.files.iter().chain(&row.advice).any(|path| file.starts_with(path));
        assert!(
            rows.iter().any(lists) || file.ends_with("proof/mod.rs"),
            "{} is not listed",
            file.display()
        );
    }
    for Row { files, lines: given, .. } in rows {
        let lines: usize = files.iter().map(|file| code(file).lines().count()).sum();
        assert!(
            lines.abs_diff(given) <= 10.max(lines / 10),
            "{:?}: {lines} lines, not {given}",
            files[0]
        );
    }
}

/// Only a file that joins a logic's rules and its advice in one trait, or lists modules, may name both.
#[test]
fn the_rules_of_a_logic_use_no_advice() {
    for Row { files, advice, .. } in table(LOGICS) {
        let modules = advice.iter().map(|path| path.file_stem().unwrap().to_str().unwrap());
        let modules = Vec::from_iter(modules.chain(["tactics"]));
        for file in
            files.iter().filter(|file| !file.ends_with("mod.rs") && !file.ends_with("catalogue.rs"))
        {
            let source = code(file);
            let joins =
                ["impl Calculus for", "impl ResetSystem for"].iter().any(|it| source.contains(it));
            let used = modules.iter().find(|module| source.contains(&format!("{module}::")));
            assert!(joins || used.is_none(), "{} uses {used:?}", file.display());
        }
    }
}

#[test]
fn the_kernel_imports_only_itself() {
    let files: Vec<PathBuf> = table(KERNEL).into_iter().flat_map(|row| row.files).collect();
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
