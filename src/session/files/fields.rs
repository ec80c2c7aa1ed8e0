//! The fields of a session file, as RON gives them.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::Key::Field;
use super::graph::{GraphText, Misread};
use super::syntax::Word;
use crate::base::Refusal;
use crate::board::ResetRule;
use crate::session::{Action, Assistance};
use crate::systems::{CalculusText, Catalogue, Goal, Setup};

/// What follows `in` to select the theorem. No lemma has a space in its name.
pub(super) const THEOREM: &str = "the theorem";

#[derive(Deserialize)]
#[serde(rename = "Session", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct SessionText<'a> {
    pub(super) version: u64,
    pub(super) system: Word<'a>,
    pub(super) calculus: Option<Box<CalculusText>>,
    pub(super) goal: Option<Word<'a>>,
    pub(super) graph: Option<GraphText<'a>>,
    pub(super) reset: Option<ResetText>,
    #[serde(default)]
    pub(super) strict: bool,
    #[serde(default)]
    pub(super) definitions: Vec<Word<'a>>,
    #[serde(default)]
    pub(super) lemmas: Vec<LemmaText<'a>>,
    #[serde(default)]
    pub(super) steps: Vec<LineOr<'a, Group<'a>>>,
}

impl SessionText<'_> {
    /// The lines of all its steps, those of its lemmas too.
    pub(super) fn lines(&self) -> impl Iterator<Item = &str> {
        let of_lemmas = self.lemmas.iter().flat_map(|lemma| &lemma.steps);
        of_lemmas.chain(&self.steps).flat_map(LineOr::lines)
    }
}

#[derive(Deserialize)]
#[serde(rename = "Lemma", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct LemmaText<'a> {
    pub(super) name: Word<'a>,
    pub(super) goal: Word<'a>,
    #[serde(default)]
    pub(super) steps: Vec<LineOr<'a, Group<'a>>>,
}

#[derive(Deserialize)]
#[serde(rename = "Restart", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct SetupText<'a> {
    pub(super) system: Word<'a>,
    pub(super) goal: Option<Word<'a>>,
    pub(super) graph: Option<GraphText<'a>>,
    pub(super) reset: Option<ResetText>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename = "Reset")]
pub(super) enum ResetText {
    #[serde(alias = "standard", alias = "STANDARD")]
    Standard,
    #[serde(alias = "variant", alias = "VARIANT")]
    Variant,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct Group<'a> {
    pub(super) title: Option<String>,
    #[serde(default)]
    pub(super) help: Vec<Assistance>,
    pub(super) edits: Box<[LineOr<'a, SetupText<'a>>]>,
}

/// A string, or fields in brackets. Serde's untagged enums would lose the place of an error.
pub(super) enum LineOr<'a, T> {
    Line(Cow<'a, str>),
    Fields(Box<T>),
}

impl<'de: 'a, 'a, T: Deserialize<'de>> Deserialize<'de> for LineOr<'a, T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(LineOrVisitor(PhantomData))
    }
}

impl LineOr<'_, Group<'_>> {
    /// Whether the step begins by saying which proof it is in.
    pub(super) fn is_placed(&self) -> bool {
        let Self::Fields(group) = self else { return false };
        matches!(group.edits.first(), Some(LineOr::Line(line)) if line.starts_with("in "))
    }

    /// Its lines, whether it is one or has several.
    pub(super) fn lines(&self) -> impl Iterator<Item = &str> {
        let edits = if let Self::Fields(group) = self { &group.edits[..] } else { &[] };
        self.line().into_iter().chain(edits.iter().filter_map(LineOr::line))
    }
}

impl<T> LineOr<'_, T> {
    pub(super) fn line(&self) -> Option<&str> {
        if let Self::Line(line) = self { Some(line) } else { None }
    }
}

struct LineOrVisitor<'a, T>(PhantomData<LineOr<'a, T>>);

impl<'de: 'a, 'a, T: Deserialize<'de>> Visitor<'de> for LineOrVisitor<'a, T> {
    type Value = LineOr<'a, T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a step in double quotes")
    }

    fn visit_borrowed_str<E>(self, line: &'de str) -> Result<Self::Value, E> {
        Ok(LineOr::Line(line.into()))
    }

    fn visit_str<E>(self, line: &str) -> Result<Self::Value, E> {
        Ok(LineOr::Line(line.to_owned().into()))
    }

    fn visit_unit<E: serde::de::Error>(self) -> Result<Self::Value, E> {
        Err(E::custom("a step needs double quotes around it"))
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Self::Value, A::Error> {
        Box::deserialize(MapAccessDeserializer::new(fields)).map(LineOr::Fields)
    }
}

impl SetupText<'_> {
    /// Without a goal of its own, it has the goal `before`.
    pub(super) fn resolve(
        self,
        catalogue: &Catalogue,
        before: Option<&Goal>,
    ) -> Result<Setup, Misread> {
        let listing = catalogue.listing(&self.system);
        let system = listing.map_err(|refusal| Misread::at(&[Field("system")], refusal))?.name;
        let goal = match (self.goal, self.graph, before) {
            (Some(goal), None, _) => Goal::Text(goal.0.into_owned()),
            (None, Some(graph), _) => {
                Goal::Graph(graph.resolve().map_err(|fault| fault.under(&[Field("graph")]))?.into())
            }
            (None, None, Some(before)) => before.clone(),
            _ => {
                let cause = "a session needs either `goal: \"...\"` or, in the system `graph`, \
                             `graph: (algebra: ..., nodes: [...])`";
                return Err(Misread::at(&[Field("goal")], Refusal::new(cause)));
            }
        };
        let reset = match self.reset {
            Some(ResetText::Variant) => ResetRule::Variant,
            Some(ResetText::Standard) | None => ResetRule::Standard,
        };
        Ok(Setup { system: system.to_owned(), goal, reset })
    }
}

/// `let NAME := TEXT`, which unlike the command takes its text as it stands.
pub(super) fn naming(line: &str) -> Option<Action> {
    let (name, text) = line.strip_prefix("let ")?.split_once(" :=")?;
    let text = text.strip_prefix(' ').unwrap_or(text);
    Some(Action::Name { name: name.to_owned(), text: text.to_owned() })
}

/// `define TEXT` or `undefine NAME`.
pub(super) fn defining(line: &str) -> Option<Action> {
    match line.split_once(' ')? {
        ("define", text) => Some(Action::Define(text.to_owned())),
        ("undefine", name) => Some(Action::Undefine(name.to_owned())),
        _ => None,
    }
}

/// `in NAME`, `in the theorem`, or `lemma NAME := GOAL`.
pub(super) fn about_lemmas(line: &str) -> Option<Action> {
    if let Some(place) = line.strip_prefix("in ") {
        return Some(Action::Select((place != THEOREM).then(|| place.to_owned())));
    }
    let (name, goal) = line.strip_prefix("lemma ")?.split_once(" :=")?;
    Some(Action::Lemma { name: name.to_owned(), goal: goal.trim().to_owned() })
}

/// The name in `lemma NAME`, which states that lemma of the field `lemmas`.
pub(super) fn stating(line: &str) -> Option<&str> {
    line.strip_prefix("lemma ").filter(|name| !name.contains([' ', ':']))
}

/// The name that a definition begins with, if `define NAME` can stand for it.
pub(super) fn first_name(definition: &str) -> Option<&str> {
    let is_word = |name: &&str| name.chars().all(|c| c.is_ascii_alphanumeric() || "_'".contains(c));
    Action::defined_by(definition).next().filter(is_word)
}
