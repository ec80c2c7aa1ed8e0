//! The help that a proof has had. Each step records its own, and a lesson can switch any kind off.
//! A file is plain text, so the record informs and does not police.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Session;
use crate::base::{Refusal, text};
use crate::edit::Edit;

/// A way in which the editor does part of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Assistance {
    /// Annotation gave the cycles their invariants.
    Annotate,
    /// Greedy mode did the bookkeeping around a rule.
    Greedy,
    /// The prover finished a goal.
    Prove,
    /// A link inserted Pop, Reset or Weak.
    Link,
    /// A hint gave the step.
    Hint,
    /// A lemma came from the logic's library.
    Library,
    /// The tactic `auto` closed a goal.
    Auto,
}

impl Assistance {
    /// Its word in files and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Annotate => "annotate",
            Self::Greedy => "greedy",
            Self::Prove => "prove",
            Self::Link => "link",
            Self::Hint => "hint",
            Self::Library => "library",
            Self::Auto => "auto",
        }
    }

    /// Files of versions 1 and 2 record help in titles: as the command, as in `3: prove`, or in
    /// brackets, as in `3: nu [greedy]`.
    pub(super) fn in_old_title(title: &str) -> impl Iterator<Item = Self> {
        let command = text::first_word(Edit::split_number(title).1).0;
        let marks = title.strip_suffix(']').and_then(|title| title.rsplit_once(" ["));
        let words = marks.into_iter().flat_map(|(_, marks)| marks.split(", ")).chain([command]);
        let kinds = [Self::Annotate, Self::Greedy, Self::Prove];
        words.filter_map(move |word| {
            kinds.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(word))
        })
    }
}

impl fmt::Display for Assistance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Session {
    /// The help that its steps have had. Whoever edits the file can remove the record.
    pub fn assisted(&self) -> BTreeSet<Assistance> {
        self.steps().flat_map(|step| step.help()).collect()
    }

    /// Switches these kinds of help off, and all others on. Of this, files store only whether
    /// links are strict.
    pub(crate) fn withhold(&mut self, kinds: impl IntoIterator<Item = Assistance>) {
        self.withheld = kinds.into_iter().collect();
    }

    /// Refuses help that is switched off.
    pub(crate) fn allow(&self, help: Assistance) -> Result<(), Refusal> {
        let subject = match help {
            _ if !self.withheld.contains(&help) => return Ok(()),
            Assistance::Annotate => "annotation is",
            Assistance::Greedy => "greedy mode is",
            Assistance::Prove => "the prover is",
            Assistance::Link => "links that insert Pop, Reset or Weak are",
            Assistance::Hint => "hints are",
            Assistance::Library => "the library of lemmas is",
            Assistance::Auto => "`auto` is",
        };
        Err(Refusal::new(format!("{subject} switched off for this exercise")))
    }

    /// Runs `work` as one step, which records `help`. It refuses if some of that is switched off.
    pub(crate) fn helped<T, E: From<Refusal>>(
        &mut self,
        help: impl IntoIterator<Item = Assistance>,
        work: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let help: BTreeSet<Assistance> = help.into_iter().collect();
        help.iter().try_for_each(|&kind| self.allow(kind))?;
        let steps = self.steps().len();
        let result = self.together(None, work)?;
        if self.steps().len() > steps {
            self.record_help(help);
        }
        Ok(result)
    }
}
