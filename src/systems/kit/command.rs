//! The tables in which a logic lists its rules and its tactics.

use crate::base::{Refusal, text};
use crate::calculus::Usage;

/// A rule or tactic in a table of them.
#[non_exhaustive]
pub struct Command<A> {
    /// Its name in print, which may be typed in place of its word.
    pub name: &'static str,
    /// Its help. The first word of the syntax is the command's own.
    pub usage: Usage,
    /// What it does, in a form that its logic chooses.
    pub action: A,
}

impl<A> Command<A> {
    /// An entry, whose `syntax` begins with its word.
    pub const fn new(
        name: &'static str,
        syntax: &'static str,
        action: A,
        about: &'static str,
    ) -> Self {
        Self { name, usage: Usage { syntax, about }, action }
    }

    /// What is typed.
    pub fn word(&self) -> &'static str {
        text::first_word(self.usage.syntax).0
    }

    /// The entry of `table` that `line` begins with, in any letter case.
    pub fn find<'t>(table: &'t [Self], line: &str) -> Option<&'t Self> {
        let word = text::first_word(line).0.replace('−', "-").replace("->", "→");
        let word = word.replace("/\\", "∧").replace('&', "∧").replace("\\/", "∨").replace('|', "∨");
        let is_named = |entry: &&Self| {
            [entry.word(), entry.name].iter().any(|name| name.eq_ignore_ascii_case(&word))
        };
        table.iter().find(is_named).filter(|_| !word.is_empty())
    }
}

/// The help of every rule, and then of every tactic.
pub fn manual<R, T>(rules: &[Command<R>], tactics: &[Command<T>]) -> Vec<Usage> {
    rules.iter().map(|rule| rule.usage).chain(tactics.iter().map(|tactic| tactic.usage)).collect()
}

/// The rule that `line` begins with. The tactics only improve the refusal.
pub fn rule<'t, R, T>(
    rules: &'t [Command<R>],
    tactics: &[Command<T>],
    line: &str,
) -> Result<&'t Command<R>, Refusal> {
    Command::find(rules, line).ok_or_else(|| {
        let word = text::first_word(line).0;
        let message = if Command::find(tactics, line).is_some() {
            format!("`{word}` is a tactic, which runs only at an open goal; a single rule is needed here")
        } else {
            let known = rules.iter().map(Command::word).chain(tactics.iter().map(Command::word));
            format!("there is no rule `{}`{}", text::printable(word), text::suggestion(word, known))
        };
        Refusal::new(message).at(0)
    })
}
