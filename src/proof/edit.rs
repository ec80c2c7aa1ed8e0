//! The edits that change a proof, and their spelling.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::base::{Refusal, text};
use crate::board::Chip;

/// A change at one node, written `3: nu 1`. Nodes are numbered from 0 in pre-order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// Where, by the numbers from just before the edit.
    pub node: usize,
    /// What.
    pub change: Change,
}

/// What an [`Edit`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// Applies a rule to an open goal.
    Apply(Rule),
    /// `link N`: makes an open goal a bud of its ancestor N, which has the same plain sequent.
    Link(usize),
    /// `insert RULE`: puts a bookkeeping rule before the node's step, and derives the rest again.
    Insert(Rule),
    /// `remove`: takes out the node's bookkeeping rule, and derives the rest again.
    Remove,
    /// `prune`: makes the node an open goal again.
    Prune,
    /// `note TEXT`: sets the node's note. No text removes it.
    Note(Arc<str>),
}

/// A rule as a session stores it: `step @ a b / c # title`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The rule and its arguments.
    pub text: Arc<str>,
    /// After `@`: names for the fresh chips of each premise. No names leaves the choice open.
    pub fresh: Vec<Vec<Chip>>,
    /// After `#`: the tactic that it is part of.
    pub fold: Fold,
}

/// How a step belongs to a tactic, which views can show as one line. It has no bearing on soundness.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Fold {
    /// It was made on its own.
    #[default]
    Alone,
    /// It is the first step of this tactic.
    Opens(Arc<str>),
    /// It belongs to the same tactic as its parent.
    Continues,
}

impl Rule {
    /// A rule on its own, whose fresh chips take the first free names.
    pub fn new(text: impl Into<Arc<str>>) -> Self {
        Self { text: text.into(), fresh: Vec::new(), fold: Fold::Alone }
    }

    /// The refusal of a rule whose stored spelling, `rule`, would not give the same step again.
    pub(super) fn unreadable(rule: &str) -> Refusal {
        Refusal::new(format!(
            "this step would be saved as `{rule:.200}`, which does not read back; please report that"
        ))
    }

    /// Refuses a rule that a session could not store, since it would read back as something else.
    pub(super) fn check_spelling(rule: &str) -> Result<(), Refusal> {
        let word = text::first_word(rule).0;
        let is_edit = |edit: &&str| edit.eq_ignore_ascii_case(word);
        if ["link", "insert", "remove", "prune", "note"].iter().any(is_edit) {
            return Err(Refusal::new(format!("`{word}` is an edit, and cannot be used as a rule")));
        }
        if word.is_empty() || rule.contains(['@', '#']) {
            return Err(Refusal::new(format!(
                "`{rule}` cannot be a rule: it is empty, or holds @ or #"
            )));
        }
        Ok(())
    }
}

impl Edit {
    /// Applies `rule` at `node`.
    pub fn apply(node: usize, rule: impl Into<Arc<str>>) -> Self {
        Self { node, change: Change::Apply(Rule::new(rule)) }
    }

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
        Self::check_spelling(rule).map_err(|refusal| refusal.at(0))?;
        Ok(Self { text: rule.into(), fresh, fold })
    }
}
