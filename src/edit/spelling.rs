//! How edits are written in files and on the command line, and read back.

use std::fmt;
use std::str::FromStr;

use super::{Change, Command, Edit, Trait};
use crate::base::{Refusal, text};
use crate::board::Chip;
use crate::proof::{Fold, Rule};

impl Edit {
    /// Splits `3: rest` into its number and its rest. Other text has no number.
    pub(crate) fn split_number(line: &str) -> (Option<usize>, &str) {
        let numbered = line
            .split_once(':')
            .and_then(|(number, rest)| Some((number.trim().parse().ok()?, rest)));
        numbered.map_or((None, line.trim()), |(number, rest)| (Some(number), rest.trim()))
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.node, self.change)
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Apply(rule) => write!(f, "{rule}"),
            Self::Link(companion) => write!(f, "link {companion}"),
            Self::Insert(rule) => write!(f, "insert {rule}"),
            Self::Remove => f.write_str("remove"),
            Self::Prune => f.write_str("prune"),
            Self::Note(note) if note.is_empty() => f.write_str("note"),
            Self::Note(note) => write!(f, "note {note}"),
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        for (premise, names) in self.fresh.iter().enumerate() {
            f.write_str(if premise == 0 { " @" } else { " /" })?;
            names.iter().try_for_each(|name| write!(f, " {name}"))?;
        }
        match &self.fold {
            Fold::Alone => Ok(()),
            Fold::Opens(title) => write!(f, " # {title}"),
            Fold::Continues => f.write_str(" #"),
        }
    }
}

impl FromStr for Edit {
    type Err = Refusal;

    fn from_str(line: &str) -> Result<Self, Refusal> {
        let (Some(node), rest) = Self::split_number(line) else {
            return Err(
                Refusal::new("an edit begins with its node and a colon, as in `3: pop`").at(0)
            );
        };
        let change = rest
            .parse()
            .map_err(|refusal: Refusal| refusal.shifted(text::offset_in(line, rest)))?;
        Ok(Self { node, change })
    }
}

impl FromStr for Change {
    type Err = Refusal;

    fn from_str(line: &str) -> Result<Self, Refusal> {
        let (word, rest) = text::first_word(line);
        let here = |message: String| Refusal::new(message).at(text::offset_in(line, rest));
        match word.to_ascii_lowercase().as_str() {
            "link" => rest
                .parse()
                .map(Self::Link)
                .map_err(|_| here("`link` needs the companion's number".into())),
            "insert" => rest
                .parse()
                .map(Self::Insert)
                .map_err(|r: Refusal| r.shifted(text::offset_in(line, rest))),
            "remove" | "prune" if !rest.is_empty() => {
                Err(here(format!("`{word}` takes no arguments")))
            }
            "remove" => Ok(Self::Remove),
            "prune" => Ok(Self::Prune),
            "note" => Ok(Self::Note(rest.into())),
            "use" if word != "use" => format!("use {rest}").parse().map(Self::Apply),
            _ => line.parse().map(Self::Apply),
        }
    }
}

impl FromStr for Rule {
    type Err = Refusal;

    fn from_str(line: &str) -> Result<Self, Refusal> {
        let (rest, fold) = match line.split_once('#').map(|(rest, title)| (rest, title.trim())) {
            None => (line, Fold::Alone),
            Some((rest, "")) => (rest, Fold::Continues),
            Some((rest, title)) => (rest, Fold::Opens(title.into())),
        };
        let read = |run: &str| {
            Chip::parse_run(run).map_err(|refusal| refusal.shifted(text::offset_in(line, run)))
        };
        let (rule, fresh) = match rest.split_once('@') {
            None => (rest.trim(), Vec::new()),
            Some((rule, names)) => {
                (rule.trim(), names.split('/').map(read).collect::<Result<_, _>>()?)
            }
        };
        if rule.is_empty() {
            return Err(Refusal::new("a rule is missing here").at(0));
        }
        check(rule).map_err(|refusal| refusal.at(0))?;
        Ok(Self { text: rule.into(), fresh, fold })
    }
}

/// Refuses a rule that a session could not store, since it would read back as something else.
pub(super) fn check(rule: &str) -> Result<(), Refusal> {
    let word = text::first_word(rule).0;
    if Command::named(word).is_some_and(|command| command.is(Trait::Edit)) {
        return Err(Refusal::new(format!("`{word}` is an edit, and cannot be used as a rule")));
    }
    if word.is_empty() || rule.contains(['@', '#']) {
        return Err(Refusal::new(format!(
            "`{rule}` cannot be a rule: it is empty, or holds @ or #"
        )));
    }
    Ok(())
}
