//! What a session is made of.

use crate::proof::Edit;
use crate::systems::Setup;

/// What one command did: the unit of undo and of replay.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Step {
    /// The command, if the actions are not simply what was typed.
    pub title: Option<String>,
    /// What it came to. Loading repeats these, and never the search that found them.
    pub actions: Vec<Action>,
}

/// One change to a session.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// An edit of the proof.
    Edit(Edit),
    /// Begins the proof again, with another goal, system or reset.
    Restart(Box<Setup>),
    /// `let NAME = TEXT`. No text takes the name away.
    Name {
        /// The name.
        name: String,
        /// What it stands for.
        text: String,
    },
}

impl Step {
    /// A step of edits.
    pub fn of(title: Option<&str>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self {
            title: title.map(str::to_owned),
            actions: edits.into_iter().map(Action::Edit).collect(),
        }
    }

    /// A step that begins again from `setup` and then makes `edits`.
    pub(crate) fn restart(
        title: &str,
        setup: Setup,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Self {
        let actions =
            [Action::Restart(setup.into())].into_iter().chain(edits.into_iter().map(Action::Edit));
        Self { title: Some(title.to_owned()), actions: actions.collect() }
    }

    /// The node that it worked at.
    pub fn node(&self) -> usize {
        match self.actions.first() {
            Some(Action::Edit(edit)) => edit.node,
            _ => 0,
        }
    }

    /// What to call it in a message or on a timeline.
    pub fn label(&self) -> String {
        match (&self.title, self.actions.first()) {
            (Some(title), _) => title.clone(),
            (None, Some(Action::Edit(edit))) => edit.to_string(),
            (None, Some(Action::Restart(setup))) => format!("begin again in {}", setup.system),
            (None, Some(Action::Name { name, text })) => format!("let {name} = {text}"),
            (None, None) => String::new(),
        }
    }
}
