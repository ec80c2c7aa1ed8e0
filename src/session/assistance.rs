//! The help that a proof has had, as the titles of its steps record it.
//!
//! A title shows help if it is that command, as in `3: prove`, or ends with its name in brackets,
//! as in `3: nu [greedy]`. Titles are plain text in a file, so this informs and does not police.

use std::fmt;

use serde::Serialize;

use crate::base::text;
use crate::edit::Edit;

/// A way in which the editor does part of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Assistance {
    /// Annotation gave the cycles their invariants.
    Annotate,
    /// Greedy mode did the bookkeeping around a rule.
    Greedy,
    /// The prover finished a goal.
    Prove,
}

impl Assistance {
    const ALL: [Self; 3] = [Self::Annotate, Self::Greedy, Self::Prove];

    /// Its word in titles and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Annotate => "annotate",
            Self::Greedy => "greedy",
            Self::Prove => "prove",
        }
    }

    /// The help that a step with this title has had.
    pub(super) fn shown_by(title: &str) -> impl Iterator<Item = Self> {
        let command = text::first_word(Edit::split_number(title).1).0;
        let marks = title.strip_suffix(']').and_then(|title| title.rsplit_once(" ["));
        let words = marks.into_iter().flat_map(|(_, marks)| marks.split(", ")).chain([command]);
        let named =
            |word: &str| Self::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(word));
        words.filter_map(named)
    }

    /// `title` with a record of `help`, if there is any.
    pub(crate) fn marked(title: &str, help: impl IntoIterator<Item = Self>) -> String {
        match Vec::from_iter(help.into_iter().map(Self::name)).join(", ") {
            none if none.is_empty() => title.to_owned(),
            marks => format!("{title} [{marks}]"),
        }
    }
}

impl fmt::Display for Assistance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
