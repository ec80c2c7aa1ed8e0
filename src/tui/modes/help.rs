//! Help, made from the same tables as the keys.

use super::command_line::CommandLine;
use super::documents::GraphText;
use super::editor::{Comparing, Editor, Inspector, Versus};
use super::global::Global;
use super::home::Home;
use super::menu::Menu;
use super::pager::Pager;
use super::refuting::Refuting;
use super::teach;
use crate::calculus::Usage;
use crate::tui::state::context::Context;
use crate::tui::state::keymap::Table;
use crate::tui::state::mode::Mode;
use crate::tui::widgets::theme::Role;

/// The marks on the screen, none of which needs colour.
const MARKS: &[(&str, &str)] = &[
    ("╭▶ ╰─", "An arc from a bud back to its companion."),
    ("✓ │", "A cycle that has an invariant."),
    ("○ ╎", "One that has no invariant yet. Annotating will supply it."),
    ("✗ ┃", "One on a bad path: an infinite path that has no good trace."),
    ("? ┊", "One without an invariant, while the trace condition is undecided."),
    ("◀", "Where the selected cycle goes wrong."),
    ("…", "Formulas that are left out for lack of room. The selected sequent is whole."),
    ("▲ ▼", "In the Gentzen tree: more lies above, or below."),
    ("+ =", "Inserted, or copied, by the last annotation."),
    ("▸", "Folded: a subtree or a tactic, with the Resets and companions (↺) in it."),
    ("¶", "The node has a note."),
    ("(b) +c a*", "A chip that is covered, new, or part of the invariant."),
    ("!", "A square that differs between bud and companion."),
    ("ε", "The empty stack, or the empty control."),
];

/// The table of every mode.
pub(crate) fn tables() -> Vec<Table> {
    own_tables().into_iter().chain(teach::tables()).collect()
}

/// The tables of the editor's own modes, without those that teach.
fn own_tables() -> [Table; 11] {
    [
        Table::of::<Editor>(),
        Table::of::<Global>(),
        Table::of::<Inspector>(),
        Table::of::<Comparing>(),
        Table::of::<Versus>(),
        Table::of::<Refuting>(),
        Table::of::<Home>(),
        Table::of::<GraphText>(),
        Table::of::<CommandLine>(),
        Table::of::<Menu>(),
        Table::of::<Pager>(),
    ]
}

/// Help on the modes that have these tables.
pub(crate) fn help(cx: &Context, tables: &[Table]) -> Pager {
    let (theme, mut pager) = (&*cx.theme, Pager::new("Help"));
    for table in tables.iter().filter(|table| !table.entries.is_empty()) {
        pager.heading(theme, &format!("Keys: {}", table.name));
        for entry in &table.entries {
            let keys = cx.settings.keys.keys(table.name, entry);
            let keys: Vec<String> = keys.iter().map(|key| key.short()).collect();
            pager
                .entry(theme.line(keys.join(" "), Role::Key), theme.prose(entry.about, Role::Text));
        }
    }
    let mut commands = |heading: &str, usages: &[Usage]| {
        pager.heading(theme, heading);
        for usage in usages {
            pager.entry(
                theme.line(format!(":{}", usage.syntax), Role::Key),
                theme.prose(usage.about, Role::Text),
            );
        }
    };
    let is_editing = tables.iter().any(|table| table.name == Editor::NAME);
    if let Some(doc) = cx.doc.as_ref().filter(|_| is_editing) {
        commands(
            &format!("Rules and commands of {}", doc.session.setup().system),
            &doc.session.manual(),
        );
    }
    for table in tables.iter().filter(|table| !table.commands.is_empty()) {
        commands(&format!("Commands: {}", table.name), table.commands);
    }
    pager.heading(theme, "Marks");
    for (mark, meaning) in MARKS {
        pager.entry(theme.line(mark, Role::Key), theme.line(meaning, Role::Text));
    }
    pager
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;
    use crate::tui::widgets::key::Key;

    #[test]
    fn every_key_can_be_read_and_means_one_thing_in_its_mode() {
        for table in tables() {
            let keys = table.entries.iter().flat_map(|entry| entry.keys.split_whitespace());
            let mut seen = std::collections::HashSet::new();
            for key in keys {
                assert!(seen.insert(key.parse::<Key>().unwrap()), "{}: {key}", table.name);
            }
        }
    }

    fn reference() -> String {
        let (mut text, cell) = (String::new(), |text: &str| text.replace('|', "\\|"));
        for Table { name, entries, .. } in own_tables() {
            write!(
                text,
                "\n### Keys: `{name}`\n\n| Keys | Action | What it does |\n|---|---|---|\n"
            )
            .unwrap();
            for entry in entries {
                let keys = cell(entry.keys).replace(' ', "` `");
                writeln!(text, "| `{keys}` | {} | {} |", entry.name, entry.about).unwrap();
            }
        }
        let session = ("changing a proof", crate::session::COMMANDS);
        let own = [("in a proof", Table::of::<Editor>()), ("everywhere", Table::of::<Global>())];
        for (heading, commands) in
            [session].into_iter().chain(own.map(|(name, table)| (name, table.commands)))
        {
            write!(text, "\n### Commands: {heading}\n\n| Command | What it does |\n|---|---|\n")
                .unwrap();
            for usage in commands {
                writeln!(text, "| `:{}` | {} |", cell(usage.syntax), usage.about).unwrap();
            }
        }
        text
    }

    #[test]
    fn the_manual_ends_with_these_tables() {
        const MARK: &str = "<!-- Written from the editor's tables by: SAFRA_UPDATE=1 cargo test --lib manual -->\n";
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/editor.md");
        let manual = std::fs::read_to_string(path).unwrap().replace('\r', "");
        let (prose, tables) = manual.split_once(MARK).unwrap();
        match std::env::var_os("SAFRA_UPDATE") {
            Some(_) => std::fs::write(path, format!("{prose}{MARK}{}", reference())).unwrap(),
            None => assert!(tables == reference(), "docs/editor.md is stale. {MARK}"),
        }
    }
}
