//! The one place where input is read: a file's text, with its name for messages.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use serde::Deserialize;

use super::decode::{Undecodable, clean, decode};
use super::tokens::{Token, Tokens};
use super::{FileError, Fingerprint, Key, Kind, VERSION, backslash, cyclist, syntax};
use crate::base::host::fs::File;
use crate::base::{Refusal, limits, text};

/// Strings, numbers and brackets in one file. Each takes far more memory than its few bytes.
const ITEMS: usize = 6_000_000;

/// The text of a file as if it had been typed, whatever its encoding, line ends and typeset spaces.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    fingerprint: Fingerprint,
}

/// What of a user's a file can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Work {
    Session,
    Graph,
    Calculus,
    Lesson,
    /// A workbook, a board, a theme or settings.
    Other,
}

impl Work {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Session => "a session",
            Self::Graph => "a trace graph",
            Self::Calculus => "a calculus",
            Self::Lesson => "a lesson",
            Self::Other => "a workbook, a board or another file of Safra's",
        }
    }
}

impl Source {
    /// Text from elsewhere than a file, such as a built-in example. Messages call it `name`.
    pub fn new(name: &str, text: &str) -> Self {
        let fingerprint = Fingerprint::of(text.as_bytes());
        Self { name: name.to_owned(), text: clean(text).into_owned(), fingerprint }
    }

    /// Reads the file at `path`.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| FileError::io(&name, "read", &error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        require_size(size).map_err(|refusal| FileError::new(&name, refusal))?;
        Self::gather(&name, file, Vec::with_capacity(size as usize + 1))
    }

    /// Reads UTF-8, UTF-16 or UTF-32 to its end, or to the size limit.
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, FileError> {
        Self::gather(name, reader, Vec::new())
    }

    fn gather(name: &str, reader: impl Read, mut bytes: Vec<u8>) -> Result<Self, FileError> {
        let read = reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
        let size = read.map_err(|error| FileError::io(name, "read", &error))?;
        require_size(size as u64).map_err(|refusal| FileError::new(name, refusal))?;
        let fingerprint = Fingerprint::of(&bytes);
        let mut text = decode(bytes).map_err(|Undecodable { before, cause }| {
            FileError::new(name, Refusal::new(cause)).at(&clean(&before), usize::MAX)
        })?;
        if let Cow::Owned(cleaned) = clean(&text) {
            text = cleaned;
        }
        // DOS ends a text file with Ctrl+Z.
        text.truncate(text.trim_end_matches('\u{1a}').len());
        Ok(Self { name: name.to_owned(), text, fingerprint })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes that it was read from.
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    /// Reads it as RON, in which `Some(...)` may be left out. With `deny_unknown_fields` on `T`, a
    /// misspelt field gets a suggestion.
    pub(crate) fn parse<'a, T: Deserialize<'a>>(&'a self) -> Result<T, FileError> {
        require_items(&self.text)
            .and_then(|()| syntax::parse(&self.text))
            .map_err(|refusal| self.error_in_text(refusal))
    }

    /// An error in the value at the end of `path`. If that is a string, an offset in the refusal
    /// is a byte of it.
    pub(crate) fn error(&self, path: &[Key<'_>], refusal: Refusal) -> FileError {
        let token = Tokens::new(&self.text).seek(path);
        let place = match (token, refusal.offset()) {
            (Some(token), Some(offset)) if token.is_string() => token.place_of(offset),
            (token, _) => token.map_or(0, |token| token.start),
        };
        let is_latex =
            |it: Token<'_>| it.text.starts_with('"') && backslash::looks_like_latex(it.text);
        let refusal = match token.is_some_and(is_latex) && !refusal.is_limit() {
            true => Refusal::new(format!("{refusal}; {}", backslash::ADVICE)),
            false => refusal,
        };
        self.error_in_text(refusal.at(place))
    }

    /// An error whose offset, if it has one, is a byte of [`Source::text`].
    pub(crate) fn error_in_text(&self, refusal: Refusal) -> FileError {
        let offset = refusal.offset();
        let error = FileError::new(&self.name, refusal);
        match offset {
            Some(offset) => error.at(&self.text, offset),
            None => error,
        }
    }

    /// Tells the kind from the first bracket and the names of the outermost fields.
    pub(crate) fn kind(&self) -> Result<Kind, FileError> {
        let refuse = |cause: &str| Err(self.error(&[], Refusal::new(cause)));
        let mut tokens = Tokens::new(&self.text).map(|token| token.text);
        match (tokens.next(), tokens.next()) {
            (None, _) if self.text.trim().is_empty() => {
                return refuse("the file is empty; it should hold a session or a graph");
            }
            (None, _) => return refuse("the whole file is a comment; a `*/` may be missing"),
            (Some("{"), _) => return Ok(Kind::Cyclist),
            _ if cyclist::is_list(&self.text) => return Ok(Kind::Cyclist),
            (Some("("), _) | (_, Some("(")) => {}
            _ => {
                return refuse(
                    "this is neither a session nor a trace graph, which begin with `(`, nor \
                     a graph from Cyclist, which begins with `{` or a node's number",
                );
            }
        }
        // Fields of the other kinds end the search, since their values can be most of a large file.
        let names = self.outer_fields().map(|(name, _)| name);
        let mut names = names.take_while(|name| !["version", "nodes", "steps"].contains(name));
        if names.any(|name| ["sorts", "operators", "rules"].contains(&name)) {
            return Ok(Kind::Calculus);
        }
        match self.telling_field() {
            Some("algebra" | "nodes") => Ok(Kind::Graph),
            Some("tasks") => {
                refuse("this is a lesson, not a proof; `safra tutorial FILE` begins it")
            }
            Some("workbook") => refuse(
                "this is a workbook, not a proof; `safra mark LESSON FILE` judges it, and \
                 `safra FILE --task N` opens one of its proofs",
            ),
            _ => Ok(Kind::Session),
        }
    }

    /// The first outermost field that only one kind of file has, even if it is misspelt.
    fn telling_field(&self) -> Option<&'static str> {
        let known = ["algebra", "nodes", "system", "goal", "graph", "steps", "tasks", "workbook"];
        self.outer_fields().find_map(|(name, _)| text::closest(name, known))
    }

    /// Whether it is meant as a lesson, even one that does not load.
    pub(crate) fn is_lesson(&self) -> bool {
        if self.text.trim_start().starts_with('{') || cyclist::is_list(&self.text) {
            return false;
        }
        let is_titled = || self.outer_fields().next().is_some_and(|(name, _)| name == "title");
        self.telling_field().map_or_else(is_titled, |field| field == "tasks")
    }

    /// Whether it is meant as a student's workbook, even one that does not load.
    pub(crate) fn is_workbook(&self) -> bool {
        !self.text.trim_start().starts_with('{') && self.telling_field() == Some("workbook")
    }

    /// Whether it is meant as a board of the sandbox.
    pub(crate) fn is_board(&self) -> bool {
        self.outer_fields().next().is_some_and(|(name, _)| name == "board")
    }

    /// Whether it looks like a session or a trace graph, even one that does not load.
    pub(crate) fn holds_work(&self) -> bool {
        let marks = ["version", "steps", "algebra", "rules", "tasks", "\"Node\""];
        cyclist::is_list(&self.text) || self.outer_fields().any(|(name, _)| marks.contains(&name))
    }

    /// What of a user's it holds, even if it does not load.
    pub(crate) fn work(&self) -> Option<Work> {
        let has = |field: &str| self.outer_fields().any(|(name, _)| name == field);
        // What Safra exports is never RON, but its JSON has fields too.
        let is_ron = || Tokens::new(&self.text).take(2).any(|token| token.text == "(");
        let is_json = self.text.trim_start().starts_with('{');
        Some(match self.kind() {
            _ if is_json => has("\"Node\"").then_some(Work::Graph)?,
            Ok(Kind::Graph | Kind::Cyclist) => Work::Graph,
            _ if !is_ron() || self.outer_fields().next().is_none() => return None,
            _ if self.is_lesson() => Work::Lesson,
            Ok(Kind::Calculus) => Work::Calculus,
            Ok(Kind::Session) if has("system") => Work::Session,
            _ => Work::Other,
        })
    }

    /// Whether it has a comment, which saving would drop.
    pub(crate) fn has_comments(&self) -> bool {
        let mut end = 0;
        let mut has_slash_until = |start: usize, next: usize| {
            self.text[std::mem::replace(&mut end, next)..start].contains('/')
        };
        self.text.contains('/')
            && (Tokens::new(&self.text).any(|token| has_slash_until(token.start, token.end()))
                || has_slash_until(self.text.len(), 0))
    }

    /// What is legal in its strings but probably not meant, each with its place.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let warnings = backslash::warnings(&self.text);
        warnings.map(|warning| self.error_in_text(warning).to_string()).collect()
    }

    /// The names of the first few outermost fields, each with the text from its value on.
    fn outer_fields(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut last = ["", ""];
        let outer = Tokens::new(&self.text).filter(|token| token.depth == 1);
        let field = move |value: Token<'_>| {
            let [name, colon] = last;
            last = [colon, &self.text[value.start..value.end()]];
            (colon == ":").then(|| (name, &self.text[value.start..]))
        };
        outer.filter_map(field).take(256)
    }

    /// Refuses a version of the session format that this release does not read.
    pub(crate) fn require_version(&self, version: u64) -> Result<(), FileError> {
        let cause = match version {
            1..=VERSION => return Ok(()),
            0 => format!("there is no version 0 of the format; write `version: {VERSION}`"),
            newer => format!(
                "this file is in version {newer} of the format, which is newer than this release \
                 reads (version {VERSION}); update Safra to open it"
            ),
        };
        Err(self.error(&[Key::Field("version")], Refusal::new(cause)))
    }

    /// `error`, unless the file is of a newer version. That may have any other fields.
    pub(crate) fn unless_newer(&self, error: FileError) -> FileError {
        let written = self.outer_fields().find(|(name, _)| *name == "version");
        let version = written.and_then(|(_, rest)| {
            u64::deserialize(&mut ron::Deserializer::from_str(rest).ok()?).ok()
        });
        version.and_then(|version| self.require_version(version).err()).unwrap_or(error)
    }
}

pub(super) fn require_size(bytes: u64) -> Result<(), Refusal> {
    if bytes <= limits::FILE_BYTES as u64 {
        return Ok(());
    }
    let limit = limits::FILE_BYTES >> 20;
    Err(Refusal::limit(format!("the file is too large: the limit is {limit} MB")))
}

pub(super) fn require_items(text: &str) -> Result<(), Refusal> {
    let at_most = || text.bytes().filter(|byte| matches!(byte, b',' | b'(' | b'[' | b'{')).count();
    if text.len() <= ITEMS || at_most() <= ITEMS {
        return Ok(());
    }
    let mut items = Tokens::new(text).filter(|token| token.text == "," || token.opens());
    items.nth(ITEMS).map_or(Ok(()), |token| {
        let cause =
            format!("the file is too large: the limit is {ITEMS} strings, numbers and lists");
        Err(Refusal::limit(cause).at(token.start))
    })
}
