//! The commands that change a proof, as they are typed in the editor. Start with [`Session::run`].
//! `local.rs` has the commands that work at one node, `global.rs` those that concern the
//! session, and `lemmas.rs` and `definitions.rs` the rest.

mod definitions;
mod global;
mod lemmas;
mod local;
mod manual;
mod prove;

use std::path::PathBuf;

pub use manual::COMMANDS;

use super::{Assistance, Names, Session};
use crate::base::{Budget, Refusal, text};
use crate::calculus::Usage;
use crate::edit::Edit;
use crate::proof::Node;
use crate::tactics::{BookkeepingMode, Draft, Mark, Options};

/// The circumstances of a command.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// Who keeps the books around logical rules.
    pub keeping: BookkeepingMode,
    /// What long commands may spend.
    pub budget: Budget,
    /// Where `use` looks for a file with a relative name.
    pub folder: PathBuf,
}

impl Context {
    fn options(&self) -> Options {
        Options { budget: self.budget.clone(), ..Options::default() }
    }
}

/// What a command did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// What to tell the user. It may be empty, or have several lines.
    pub message: String,
    /// A sentence for each step that no longer applied.
    pub dropped: Vec<String>,
    /// The node to look at next.
    pub focus: usize,
    /// After annotation, where each node came from; otherwise empty.
    pub marks: Vec<Option<Mark>>,
}

impl Outcome {
    pub(super) fn saying(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }
}

/// The commands that take no arguments.
const BARE: &[&str] = &[
    "lemmas", "theorem", "strip", "embed", "compare", "prune", "remove", "unfold", "prove", "hint",
    "decide",
];

impl Session {
    /// Runs one command as one step. It acts at `node`, unless it begins with a number and a colon.
    /// An offset in the refusal is a byte of `line`.
    pub fn run(&mut self, node: usize, line: &str, context: &Context) -> Result<Outcome, Refusal> {
        let (number, command) = Edit::split_number(line);
        let node = self.proof().node(number.unwrap_or(node))?.number();
        let (word, typed) = text::first_word(command);
        let word = word.to_lowercase();
        let expanded =
            match Names::are_meant(typed) && !["note", "use", "import"].contains(&word.as_str()) {
                true => Some(format!("{word} {}", self.names().expand(typed)?)),
                false => self.catalogue.by_position(self.proof().node(node)?, command),
            };
        if let Some(expanded) = expanded {
            return self
                .dispatch(node, &expanded, context)
                .map_err(|refusal| refusal.at(text::offset_in(line, typed)));
        }
        self.dispatch(node, command, context)
            .map_err(|refusal| refusal.shifted(text::offset_in(line, command)))
    }

    /// Runs commands one after another, each where the last one left off.
    pub fn run_all<'a>(&mut self, lines: impl IntoIterator<Item = &'a str>) -> Result<(), Refusal> {
        let mut node = self.proof().next_open(0).map_or(0, Node::number);
        for line in lines {
            node = self
                .run(node, line, &Context::default())
                .map_err(|refusal| refusal.within(format!("`{line}`")))?
                .focus;
        }
        Ok(())
    }

    /// Whether a command searches or reads files, so that its time has no bound in the proof's size.
    pub fn is_slow(line: &str) -> bool {
        let word = text::first_word(Edit::split_number(line).1).0;
        [
            "annotate", "embed", "compare", "use", "extract", "import", "inline", "lemmas",
            "prove", "hint", "decide",
        ]
        .iter()
        .any(|slow| slow.eq_ignore_ascii_case(word))
    }

    fn dispatch(
        &mut self,
        node: usize,
        command: &str,
        context: &Context,
    ) -> Result<Outcome, Refusal> {
        let (word, rest) = text::first_word(command);
        let word = word.to_lowercase();
        // A logic may share the name of a command that has no use at an open goal, and wins there.
        let is_named = |usage: &Usage| usage.word() == word;
        if COMMANDS.iter().any(is_named)
            && self.proof().node(node)?.is_open()
            && self.proof().system().logic().manual().iter().any(is_named)
        {
            return self.rule(node, command, context.keeping);
        }
        if !rest.is_empty() && BARE.contains(&word.as_str()) {
            return Err(Refusal::new(format!("`{word}` takes no arguments"))
                .at(text::offset_in(command, rest)));
        }
        let options = context.options();
        let outcome = match word.as_str() {
            "" => Err(Refusal::new("type a rule or a command")),
            "link" => self.link(node, rest),
            "annotate" => self.annotate_as_typed(rest, options),
            "strip" => self.strip(),
            "embed" => self.embed(&options),
            "compare" => self.comparison(node, &options),
            "prune" if self.proof().node(node)?.is_open() => {
                Err(Refusal::new("this is an open goal, so there is nothing to prune"))
            }
            "prune" | "remove" | "note" => self.stay(node, command, |draft| {
                draft.perform(&Edit { node, change: command.parse()? })
            }),
            "insert" => self.stay(node, command, |draft| draft.insert(node, &rest.parse()?)),
            "replace" => self.advance(node, command, |draft| draft.replace(node, &rest.parse()?)),
            "unfold" => self.stay(node, command, |draft| draft.unfold(node)),
            "repeat" => self.require_open(node).and_then(|()| {
                self.advance(node, command, |draft| draft.repeat(node, number(rest)?).map(drop))
            }),
            "use" => self.use_lemma(node, command, rest, context),
            "lemma" => self.lemma(rest),
            "lemmas" => self.list_lemmas(node, &options.budget),
            "theorem" => self.go_to(None),
            "extract" => self.extract(node, rest, &options),
            "inline" => self.inline(node, command, rest, &options.budget),
            "import" => self.import_file(node, rest, context),
            "forget" => self.forget(node, rest),
            "rename" => self.rename(node, command, rest),
            "goal" => self.change_goal(rest),
            "define" => self.define(node, rest),
            "undefine" => self.undefine(node, rest),
            "let" => self.name(node, rest),
            "prove" => self.prove(node, &options),
            "hint" => self.suggest(node, &options.budget),
            "decide" => self.decide(node, &options.budget),
            "variant" => self.variant(rest),
            _ => return self.rule(node, command, context.keeping),
        };
        outcome.map_err(|refusal| refusal.shifted(text::offset_in(command, rest)))
    }

    /// Makes a step, and stays at `node`.
    fn stay(
        &mut self,
        node: usize,
        command: &str,
        work: impl FnOnce(&mut Draft<'_>) -> Result<(), Refusal>,
    ) -> Result<Outcome, Refusal> {
        let ((), dropped) = self.draft(&format!("{node}: {command}"), work)?;
        Ok(Outcome { dropped, focus: node, ..Outcome::default() })
    }

    /// Makes a step, and goes on to the next open goal.
    fn advance(
        &mut self,
        node: usize,
        command: &str,
        work: impl FnOnce(&mut Draft<'_>) -> Result<(), Refusal>,
    ) -> Result<Outcome, Refusal> {
        let outcome = self.stay(node, command, work)?;
        let end = self.proof().node(node)?.numbers().end - 1;
        Ok(Outcome { focus: self.proof().next_open(node).map_or(end, Node::number), ..outcome })
    }

    fn require_open(&self, node: usize) -> Result<(), Refusal> {
        match self.proof().node(node)?.is_open() {
            true => Ok(()),
            false => Err(Refusal::new(format!(
                "node {node} is not an open goal; `replace` changes its step, and `prune` removes it"
            ))),
        }
    }
}

fn number(argument: &str) -> Result<Option<usize>, Refusal> {
    let read = || {
        argument
            .parse()
            .map_err(|_| Refusal::new(format!("`{argument}` is not a node's number")).at(0))
    };
    (!argument.is_empty()).then(read).transpose()
}

/// The title of the step that `command` makes, which records greedy mode.
fn title(command: &str, mode: BookkeepingMode) -> String {
    Assistance::marked(command, (mode == BookkeepingMode::Greedy).then_some(Assistance::Greedy))
}
