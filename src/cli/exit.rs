//! How a command ends.

use std::process::ExitCode;

use super::output;
use crate::base::{Refusal, Stop};
use crate::session::files::FileError;
use crate::tactics::Unannotated;

/// The exit codes. With several files, the highest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    /// A proof, a valid formula, done.
    Yes,
    /// Not a proof, unfinished, an invalid formula.
    No,
    /// Bad input or usage.
    BadInput,
    /// A limit of size or time was reached, and nothing was written.
    Limit,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// A command that ends with a message on standard error.
#[derive(Debug)]
pub(super) struct Failure {
    pub(super) exit: Exit,
    pub(super) message: String,
    /// Lines to show under the message.
    details: Vec<String>,
}

impl Failure {
    pub(super) fn new(exit: Exit, message: impl Into<String>) -> Self {
        Self { exit, message: message.into(), details: Vec::new() }
    }

    pub(super) fn with_details(self, lines: impl Iterator<Item = String>) -> Self {
        Self { details: lines.collect(), ..self }
    }

    /// Says where the failure lies.
    pub(super) fn within(self, place: &str) -> Self {
        Self { message: format!("in {place}: {}", self.message), ..self }
    }

    /// Prints the message, and gives the code.
    pub(super) fn report(self) -> Exit {
        output::remark(&format!("safra: {}", self.message));
        self.details.iter().for_each(|line| output::remark(line));
        self.exit
    }
}

fn refused(is_limit: bool) -> Exit {
    if is_limit { Exit::Limit } else { Exit::BadInput }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::new(refused(refusal.is_limit()), refusal.message())
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        let excerpt = error.excerpt().unwrap_or_default();
        Self::new(refused(error.is_limit()), error.to_string())
            .with_details(excerpt.lines().map(str::to_owned))
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Refusal::from(stop).into()
    }
}

impl From<Unannotated> for Failure {
    fn from(why: Unannotated) -> Self {
        match why {
            Unannotated::NotAProof(_) | Unannotated::NoTranslation(_) => {
                Self::new(Exit::No, why.to_string())
            }
            _ => Refusal::from(why).into(),
        }
    }
}
