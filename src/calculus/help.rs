//! What menus say about rules.

/// An entry in the menu of what applies at a node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    /// A rule or tactic as it is typed, or its beginning if `asks` is set.
    pub command: String,
    /// What the user has still to type, such as "a term".
    pub asks: Option<&'static str>,
}

impl Offer {
    /// A command that can be run as it stands.
    pub fn ready(command: impl Into<String>) -> Self {
        Self { command: command.into(), asks: None }
    }

    /// The beginning of a command, and what it lacks.
    pub fn asking(command: impl Into<String>, asks: &'static str) -> Self {
        Self { command: command.into(), asks: Some(asks) }
    }

    /// A rule that splits its context. The positions for its first premise follow `with`, and after a
    /// colon whatever else it `asks` for.
    pub(crate) fn splitting(rule: &str, asks: Option<&'static str>) -> Self {
        Self::asking(format!("{rule} with "), asks.unwrap_or(Self::SPLIT))
    }

    /// What a [splitting](Offer::splitting) rule asks for, if it asks for nothing else.
    pub(crate) const SPLIT: &'static str = "the formulas that go to the first premise";
}
