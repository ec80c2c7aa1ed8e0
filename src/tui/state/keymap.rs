//! Which keys run which actions: those of the tables, unless the user has bound others.

use std::collections::BTreeMap;

use crate::base::{Refusal, text};
use crate::calculus::Usage;
use crate::tui::widgets::key::Key;

/// What is said about an action.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// Its name in `keys.ron`.
    pub(crate) name: &'static str,
    /// Its keys unless they are rebound, separated by spaces.
    pub(crate) keys: &'static str,
    pub(crate) about: &'static str,
    /// Its word in the bottom bar, if it has one.
    pub(crate) label: &'static str,
}

/// A mode's actions and commands, without the code that runs them.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The name of the mode.
    pub(crate) name: &'static str,
    pub(crate) entries: Vec<Entry>,
    pub(crate) commands: &'static [Usage],
}

/// The keys of every mode.
#[derive(Clone, Debug)]
pub(crate) struct Keymap {
    tables: Vec<Table>,
    /// The user's own bindings, by mode and action.
    bound: BTreeMap<(&'static str, &'static str), Vec<Key>>,
}

impl Keymap {
    pub(crate) fn new(tables: Vec<Table>) -> Self {
        Self { tables, bound: BTreeMap::new() }
    }

    /// The first key of an action of a mode.
    pub(crate) fn first(&self, mode: &str, action: &str) -> Option<Key> {
        let table = self.tables.iter().find(|table| table.name == mode)?;
        let entry = table.entries.iter().find(|entry| entry.name == action)?;
        self.keys(table.name, entry).first().copied()
    }

    /// Gives the action called `mode.name` these keys, and takes them from others in its mode.
    pub(crate) fn bind(&mut self, action: &str, keys: &[String]) -> Result<(), Refusal> {
        let tables = self.tables.clone();
        let names: Vec<(String, &Table, &Entry)> = tables
            .iter()
            .flat_map(|table| table.entries.iter().map(move |entry| (table, entry)))
            .map(|(table, entry)| (format!("{}.{}", table.name, entry.name), table, entry))
            .collect();
        let Some((_, table, entry)) =
            names.iter().find(|(name, ..)| name.eq_ignore_ascii_case(action.trim()))
        else {
            let hint = text::suggestion(action, names.iter().map(|(name, ..)| name.as_str()));
            return Err(Refusal::new(format!("there is no action `{action}`{hint}")));
        };
        let keys: Vec<Key> = keys.iter().map(|key| key.parse()).collect::<Result<_, _>>()?;
        for other in &table.entries {
            let mut left = self.keys(table.name, other);
            left.retain(|key| !keys.contains(key));
            self.bound.insert((table.name, other.name), left);
        }
        self.bound.insert((table.name, entry.name), keys);
        Ok(())
    }

    pub(crate) fn keys(&self, mode: &'static str, entry: &Entry) -> Vec<Key> {
        let standard = || entry.keys.split(' ').filter_map(|key| key.parse().ok()).collect();
        self.bound.get(&(mode, entry.name)).cloned().unwrap_or_else(standard)
    }

    /// The place in `table` of the action that `key` runs.
    pub(crate) fn find(&self, table: &Table, key: Key) -> Option<usize> {
        table.entries.iter().position(|entry| self.keys(table.name, entry).contains(&key))
    }
}
