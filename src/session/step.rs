//! What a session is made of.

use std::collections::BTreeSet;

use super::Assistance;
use crate::edit::Edit;
use crate::systems::Setup;

/// What one command did: the unit of undo and of replay. It begins in the theorem's proof, unless
/// its first action selects a lemma.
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
    /// An edit of the selected proof.
    Edit(Edit),
    /// Begins the theorem's proof again, with another goal, system or reset. The lemmas' proofs
    /// begin again too, unless only a typed goal changes.
    Restart(Box<Setup>),
    /// `let NAME = TEXT`. No text takes the name away.
    Name {
        /// The name.
        name: String,
        /// What it stands for.
        text: String,
    },
    /// Selects the proof of this lemma, or with `None` that of the theorem.
    Select(Option<String>),
    /// States a lemma, with no steps. A new one goes just before the selected proof. One that has
    /// this name already is replaced, or with no goal removed, and nothing may cite it then.
    Lemma {
        /// Its name.
        name: String,
        /// Its statement, as a goal is typed.
        goal: String,
    },
    /// Adds a definition, or replaces the one that has its name. Every proof must still apply.
    Define(String),
    /// Removes the definition that has this name.
    Undefine(String),
    /// Records help that the step has had. It stands before the step's edits, and changes no proof.
    Help(Assistance),
    /// Replaces all definitions. Only undo needs it, so a file cannot store it.
    #[doc(hidden)]
    Definitions(Vec<String>),
}

impl Action {
    /// The names that a definition begins its parts with, as they are typed.
    pub(super) fn defined_by(text: &str) -> impl Iterator<Item = &str> {
        let parts = text.split(';').take(if text.contains(":=") { 1 } else { usize::MAX });
        let names = parts.filter_map(|part| part.split(['(', ':', '≔', '=']).next()).map(str::trim);
        indexmap::IndexSet::<&str>::from_iter(names.filter(|name| !name.is_empty())).into_iter()
    }
}

impl Step {
    /// A step of edits.
    pub fn of(title: Option<&str>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self {
            title: title.map(str::to_owned),
            actions: edits.into_iter().map(Action::Edit).collect(),
        }
    }

    /// The lemma in whose proof it begins.
    pub fn lemma(&self) -> Option<&str> {
        if let Some(Action::Select(name)) = self.actions.first() { name.as_deref() } else { None }
    }

    /// The help that it has had.
    pub fn help(&self) -> impl Iterator<Item = Assistance> {
        let head = &self.actions[..self.actions.len() - self.own_actions().len()];
        head.iter().filter_map(|action| match action {
            Action::Help(help) => Some(*help),
            _ => None,
        })
    }

    /// Records this help too.
    pub(crate) fn add_help(&mut self, help: impl IntoIterator<Item = Assistance>) {
        let all: BTreeSet<Assistance> = self.help().chain(help).collect();
        let head = self.selections()..self.actions.len() - self.own_actions().len();
        self.actions.splice(head, all.into_iter().map(Action::Help));
    }

    /// Its actions after those that say where it begins and what help it has had.
    pub(crate) fn own_actions(&self) -> &[Action] {
        let rest = &self.actions[self.selections()..];
        &rest[rest.iter().take_while(|action| matches!(action, Action::Help(_))).count()..]
    }

    /// 1 if it begins by selecting a proof, and otherwise 0.
    fn selections(&self) -> usize {
        usize::from(matches!(self.actions.first(), Some(Action::Select(_))))
    }

    /// The node that it worked at, in the proof in which it begins.
    pub fn node(&self) -> usize {
        match self.own_actions().first() {
            Some(Action::Edit(edit)) => edit.node,
            _ => 0,
        }
    }

    /// What to call it in a message or on a timeline.
    pub fn label(&self) -> String {
        match (&self.title, self.own_actions().first()) {
            (Some(title), _) => title.clone(),
            (None, Some(Action::Edit(edit))) => edit.to_string(),
            (None, Some(Action::Restart(setup))) => format!("begin again in {}", setup.system),
            (None, Some(Action::Name { name, text })) => format!("let {name} = {text}"),
            (None, Some(Action::Lemma { name, .. })) => format!("lemma {name}"),
            (None, Some(Action::Define(text))) => format!("define {text}"),
            (None, Some(Action::Undefine(name))) => format!("undefine {name}"),
            (None, None | Some(Action::Select(_) | Action::Help(_) | Action::Definitions(_))) => {
                String::new()
            }
        }
    }
}
