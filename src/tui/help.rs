//! Help, made from the same tables as the keys.

use super::action::Table;
use super::command_line::CommandLine;
use super::desk::Desk;
use super::documents::GraphText;
use super::editor::{Comparing, Editor, Inspector};
use super::global::Global;
use super::home::Home;
use super::menu::Menu;
use super::pager::Pager;
use super::teach;
use super::theme::Role;
use crate::proof::Usage;

/// The marks on the screen, none of which needs colour.
const MARKS: &[(&str, &str)] = &[
    ("╭▶ ╰─", "An arc from a bud back to its companion."),
    ("┃", "On a cycle that lacks an invariant, or on an infinite path without a good trace."),
    ("┆", "On the selected cycle, which has an invariant."),
    ("+ =", "Inserted, or copied, by the last annotation."),
    ("▸", "Folded: a subtree, or the steps of a tactic."),
    ("¶", "The node has a note."),
    ("(b) +c a*", "A chip that is covered, new, or part of the invariant."),
    ("!", "A square that differs between bud and companion."),
    ("ε", "The empty stack, or the empty control."),
];

/// The table of every mode.
pub(super) fn tables() -> Vec<Table> {
    let own = [
        Table::of::<Editor>(),
        Table::of::<Global>(),
        Table::of::<Inspector>(),
        Table::of::<Comparing>(),
        Table::of::<Home>(),
        Table::of::<GraphText>(),
        Table::of::<CommandLine>(),
        Table::of::<Menu>(),
        Table::of::<Pager>(),
    ];
    own.into_iter().chain(teach::tables()).collect()
}

/// Help on the modes that have these tables.
pub(super) fn help(desk: &Desk, tables: &[Table]) -> Pager {
    let (theme, mut pager) = (&*desk.theme, Pager::new("Help"));
    for table in tables.iter().filter(|table| !table.entries.is_empty()) {
        pager.heading(theme, &format!("Keys: {}", table.context));
        for entry in &table.entries {
            let keys = desk.settings.keys.keys(table.context, entry);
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
    let is_editing = tables.iter().any(|table| table.context == Editor::NAME);
    if let Some(work) = desk.work.as_ref().filter(|_| is_editing) {
        commands(
            &format!("Rules and commands of {}", work.session.setup().system),
            &work.session.manual(),
        );
    }
    for table in tables.iter().filter(|table| !table.commands.is_empty()) {
        commands(&format!("Commands: {}", table.context), table.commands);
    }
    pager.heading(theme, "Marks");
    for (mark, meaning) in MARKS {
        pager.entry(theme.line(mark, Role::Key), theme.line(meaning, Role::Text));
    }
    pager
}
