//! Each folder of `src/` uses only those before it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::{files_under, root};

const LAYERS: &[&str] = &[
    "base", "trace", "board", "proof", "edit", "calculus", "tactics", "syntax", "systems",
    "explain", "session", "lesson", "layout", "export", "tui", "cli",
];

/// The top-level modules that a file names, `depth` modules below the crate's root.
fn used(source: &str, depth: usize) -> Vec<String> {
    let code: String = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.replace(&"super::".repeat(depth), "crate::");
    let mut names = Vec::new();
    for path in code.split("crate::").skip(1) {
        let Some(group) = path.strip_prefix('{') else {
            names.push(first_name(path));
            continue;
        };
        let mut nesting = 0;
        names.push(first_name(group));
        for (at, c) in group.char_indices() {
            match c {
                '{' => nesting += 1,
                '}' if nesting == 0 => break,
                '}' => nesting -= 1,
                ',' if nesting == 0 => names.push(first_name(&group[at + 1..])),
                _ => {}
            }
        }
    }
    names
}

fn first_name(path: &str) -> String {
    path.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
}

#[test]
fn every_way_of_naming_a_module_is_seen() {
    let source =
        "use crate::a::b;\nuse crate::{c::{d, e}, f};\n// crate::g\nlet x = super::super::h::i();";
    assert_eq!(used(source, 2), ["a", "c", "f", "h"]);
}

#[test]
fn folders_depend_on_each_other_one_way() {
    let source = root().join("src");
    for file in files_under(&source, "rs") {
        let parts: Vec<_> =
            file.strip_prefix(&source).unwrap().iter().map(|part| part.to_str().unwrap()).collect();
        let [folder, .., name] = parts[..] else { continue };
        let layer = LAYERS
            .iter()
            .position(|&layer| layer == folder)
            .unwrap_or_else(|| panic!("{folder} is not a layer"));
        let text = std::fs::read_to_string(&file).unwrap();
        for module in used(&text, parts.len() - usize::from(name == "mod.rs")) {
            assert!(
                !LAYERS[layer + 1..].contains(&module.as_str()),
                "{} uses {module}",
                file.display()
            );
        }
    }
}

/// An old path would hide from the test above which folder an item is in.
#[test]
fn released_paths_are_for_outside_programs_only() {
    let released = std::fs::read_to_string(root().join("src/released.rs")).unwrap();
    let moved = released.split("mod proof {").nth(1).unwrap().split("\n}").next().unwrap();
    let moved: Vec<&str> = paths(moved).iter().filter_map(|path| path.last().copied()).collect();
    assert!(moved.contains(&"Calculus") && moved.contains(&"Edit"));
    for file in files_under(&root().join("src"), "rs") {
        let text = std::fs::read_to_string(&file).unwrap();
        let is_code = |line: &&str| {
            !line.trim_start().starts_with("//") && !line.starts_with("pub use crate::released::")
        };
        for path in paths(&text.lines().filter(is_code).collect::<Vec<_>>().join("\n")) {
            let is_old = match path[..] {
                ["crate", "proof", name, ..] => moved.contains(&name),
                ["crate", "released", ..] | ["crate", "tactics", "Keeping" | "prove", ..] => true,
                _ => false,
            };
            assert!(!is_old, "{} uses {}", file.display(), path.join("::"));
        }
    }
}

/// The folders of `tui/`. Each uses only those before it.
const EDITOR_LAYERS: [&str; 4] = ["widgets", "state", "modes", "shell"];

/// The paths that a piece of code names, with groups such as `a::{b, c::d}` multiplied out.
fn paths(code: &str) -> Vec<Vec<&str>> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let (mut paths, mut groups, mut path) = (Vec::new(), Vec::<Vec<&str>>::new(), Vec::new());
    let mut rest = code;
    while let Some(first) = rest.chars().next() {
        let end = if is_name(first) {
            rest.find(|c| !is_name(c)).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        let word;
        (word, rest) = rest.split_at(end);
        match word {
            "{" if !path.is_empty() => groups.push(std::mem::take(&mut path)),
            "}" => _ = groups.pop(),
            _ if is_name(first) => {
                if path.is_empty() {
                    path.extend(groups.last().into_iter().flatten());
                }
                path.push(word);
                if !rest.starts_with("::") {
                    paths.push(std::mem::take(&mut path));
                }
            }
            ":" => {}
            _ => path.clear(),
        }
    }
    paths
}

#[test]
fn groups_of_imports_are_multiplied_out() {
    let found: Vec<String> =
        paths("use a::{b, c::{d}, e}; f::g()").iter().map(|path| path.join(" ")).collect();
    assert_eq!(found, ["use", "a b", "a c d", "a e", "f g"]);
}

/// Each pair of files or folders that lie side by side in `tui/`, of which the first uses the second.
fn editor_imports() -> BTreeSet<(PathBuf, PathBuf)> {
    let (editor, mut imports) = (root().join("src/tui"), BTreeSet::new());
    let is_module = |path: &Path| {
        editor.join(path).is_dir() || editor.join(path).with_extension("rs").is_file()
    };
    for file in files_under(&editor, "rs") {
        let own = file.strip_prefix(&editor).unwrap().with_extension("");
        let own: Vec<&str> =
            own.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod").collect();
        let text = std::fs::read_to_string(&file).unwrap();
        let lines = text.lines().take_while(|&line| line != "#[cfg(test)]");
        let code: Vec<&str> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
        for path in paths(&code.join("\n")) {
            let ups = path.iter().take_while(|&&part| part == "super").count();
            let target = match &path[..] {
                ["crate", "tui", rest @ ..] => rest.to_vec(),
                _ if ups > 0 => [&own[..own.len().saturating_sub(ups)], &path[ups..]].concat(),
                _ => continue,
            };
            let Some(fork) = own.iter().zip(&target).position(|(own, target)| own != target) else {
                continue;
            };
            let (user, used): (PathBuf, PathBuf) =
                (own[..=fork].iter().collect(), target[..=fork].iter().collect());
            if is_module(&used) {
                imports.insert((user, used));
            }
        }
    }
    imports
}

#[test]
fn the_editors_folders_depend_on_each_other_one_way() {
    let layer = |path: &Path| EDITOR_LAYERS.iter().position(|&layer| path == Path::new(layer));
    let imports = editor_imports();
    assert!(imports.contains(&("shell".into(), "modes".into())));
    for (user, used) in imports.iter().filter(|(user, _)| user.iter().count() == 1) {
        assert!(layer(used).is_some() && layer(used) < layer(user), "{user:?} uses {used:?}");
    }
}

/// A file may use what its own `mod.rs` defines, but its neighbours must not use it in return.
#[test]
fn the_editors_files_form_no_circle() {
    let mut imports = editor_imports();
    // An import lies on no circle if nothing uses its user, or if what it uses uses nothing.
    while let Some(free) = imports.iter().find(|(user, used)| {
        imports.iter().all(|other| other.1 != *user) || imports.iter().all(|other| other.0 != *used)
    }) {
        imports.remove(&free.clone());
    }
    assert!(imports.is_empty(), "these imports form a circle: {imports:#?}");
}
