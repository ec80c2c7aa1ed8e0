//! What a half-typed command could become.

use crate::base::host::fs;
use crate::base::text;
use crate::edit::Edit;
use crate::tui::modes::documents;
use crate::tui::state::commands::typed_path;
use crate::tui::state::context::Context;

/// The start of a line, and the words that could follow it.
pub(super) struct Completions {
    pub(super) kept: String,
    pub(super) words: Vec<String>,
}

impl Completions {
    pub(super) fn of(cx: &Context, line: &str) -> Self {
        let command = Edit::split_number(line).1.trim_start();
        let last = line.rsplit(' ').next().unwrap_or(line);
        let Some((word, rest)) = command.split_once(' ') else {
            return Self::among(line, command, commands(cx));
        };
        let (word, rest) = (word.to_lowercase(), rest.trim_start());
        let syntax = cx.commands.iter().map(|usage| text::first_word(usage.syntax));
        let arguments =
            syntax.filter(|(own, _)| *own == word.trim_end_matches('!')).map(|own| own.1).next();
        match (word.as_str(), arguments.unwrap_or_default()) {
            _ if last.contains('$') => {
                Self::among(line, &last[last.rfind('$').unwrap_or(0)..], names(cx))
            }
            ("theme", _) => Self::among(line, rest, cx.environment.theme_names()),
            ("example", _) => {
                Self::among(line, rest, documents::examples().map(|(name, _)| name.to_owned()))
            }
            ("export", _) if !last.contains(['.', '/', std::path::MAIN_SEPARATOR]) => {
                let words = ["subtree ", "board ", "step ", "fragment "].map(str::to_owned);
                Self::among(line, last, words.into_iter().chain(files(last)))
            }
            ("use", _) => Self::among(line, last, citable(cx).into_iter().chain(files(last))),
            ("lemma" | "forget", _) => {
                let names = cx.doc.iter().flat_map(|doc| doc.session.lemma_names());
                Self::among(line, rest, names.map(str::to_owned))
            }
            ("export", _) => Self::among(line, last, files(last)),
            ("e" | "write", _) => Self::among(line, rest, files(rest)),
            (_, arguments) if arguments.contains("FILE") => Self::among(line, rest, files(rest)),
            (_, arguments) if arguments.contains("SYSTEM") => Self::among(
                line,
                last,
                cx.catalogue.listings().map(|listing| listing.name.to_owned()),
            ),
            (_, arguments) if arguments.contains("on|off") => {
                Self::among(line, last, ["on", "off"].map(str::to_owned))
            }
            (_, "RULE") => Self::among(line, rest, offers(cx)),
            _ => Self::among(line, command, offers(cx)),
        }
    }

    /// Those of `words` that begin with `end`, the end of `line`.
    fn among(line: &str, end: &str, words: impl IntoIterator<Item = String>) -> Self {
        let (mut fitting, start) = (indexmap::IndexSet::new(), end.to_lowercase());
        fitting.extend(words.into_iter().filter(|word| word.to_lowercase().starts_with(&start)));
        let kept = line.strip_suffix(end).unwrap_or(line).to_owned();
        Self { kept, words: fitting.into_iter().collect() }
    }
}

fn commands(cx: &Context) -> Vec<String> {
    let word = |syntax: &str| match text::first_word(syntax) {
        (word, "") => word.to_owned(),
        (word, _) => format!("{word} "),
    };
    cx.commands.iter().map(|usage| word(usage.syntax)).collect()
}

fn offers(cx: &Context) -> Vec<String> {
    let nodes = cx.doc.iter().map(|doc| doc.node());
    let offers = nodes.flat_map(|node| node.proof().system().offers(node.annotated()));
    offers.map(|offer| offer.command).collect()
}

/// The earlier lemmas, and those of the logic's library.
fn citable(cx: &Context) -> Vec<String> {
    let Some(proof) = cx.doc.as_ref().map(|doc| doc.session.proof()) else { return Vec::new() };
    let library = proof.system().logic().library().iter().map(|entry| entry.name.to_owned());
    proof.lemmas().iter().map(|lemma| lemma.name().to_owned()).chain(library).collect()
}

fn names(cx: &Context) -> Vec<String> {
    let names = cx.doc.iter().flat_map(|doc| doc.session.names().iter());
    names.map(|(name, _)| format!("${name}")).collect()
}

/// The entries of the folder that `typed` has reached, spelt as it spells the folder.
fn files(typed: &str) -> Vec<String> {
    let (folder, start) =
        typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let entries = fs::read_dir(typed_path(if folder.is_empty() { "." } else { folder }));
    let spell = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let slash = if fs::is_dir(entry.path()) { "/" } else { "" };
        (start.starts_with('.') || !name.starts_with('.')).then(|| format!("{folder}{name}{slash}"))
    };
    let mut names: Vec<String> =
        entries.into_iter().flatten().flatten().filter_map(spell).collect();
    names.sort();
    names
}
