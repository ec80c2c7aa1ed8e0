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

use super::{Assistance, Names, Session};
use crate::base::{Budget, Refusal, text};
use crate::edit::{Command, Edit, Trait, Usage};
use crate::explain;
use crate::proof::Node;
use crate::tactics::{BookkeepingMode, Draft, Mark, Options};

/// The circumstances of a command.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// Whether the user or greedy mode places Pop, Reset and Weak around logical rules.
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

impl Session {
    /// Runs one command as one step. It acts at `node`, unless it begins with a number and a colon.
    /// An offset in the refusal is a byte of `line`.
    pub fn run(&mut self, node: usize, line: &str, context: &Context) -> Result<Outcome, Refusal> {
        let (number, command) = Edit::split_number(line);
        let node = self.proof().node(number.unwrap_or(node))?.number();
        let (word, typed) = text::first_word(command);
        let word = word.to_lowercase();
        let is_verbatim = Command::named(&word).is_some_and(|named| named.is(Trait::Verbatim));
        let at = self.proof().node(node)?;
        let expanded = match Names::are_meant(typed) && !is_verbatim {
            true => Some(format!("{word} {}", self.names().expand(typed)?)),
            false => explain::rows_by_number(at, command)
                .or_else(|| self.catalogue.by_position(at, command)),
        };
        if let Some(why) = explain::uncovered(at, command) {
            return Err(Refusal::new(why));
        }
        let doubt = explain::row_doubt(at, command);
        let outcome = context.budget.enforce(|| match expanded {
            Some(expanded) => self
                .dispatch(node, &expanded, context)
                .map_err(|refusal| refusal.at(text::offset_in(line, typed))),
            None => self
                .dispatch(node, command, context)
                .map_err(|refusal| refusal.shifted(text::offset_in(line, command))),
        });
        match (outcome, doubt) {
            (Ok(outcome), Some(message)) => Ok(Outcome { message, ..outcome }),
            (Err(refusal), Some(doubt)) => Err(Refusal::new(format!("{refusal}. {doubt}"))),
            (outcome, None) => outcome,
        }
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
        Command::of(line).is_some_and(|command| command.is(Trait::Slow))
    }

    /// Whether `word` is a rule or tactic at `node`, and so is not taken for a command there.
    pub(crate) fn is_rule_at(&self, node: usize, word: &str) -> bool {
        let has_word = |usage: &Usage| usage.word().eq_ignore_ascii_case(word);
        self.proof().node(node).is_ok_and(Node::is_open)
            && self.proof().system().logic().manual().iter().any(has_word)
    }

    fn dispatch(&mut self, node: usize, line: &str, context: &Context) -> Result<Outcome, Refusal> {
        let (word, rest) = text::first_word(line);
        if word.is_empty() {
            return Err(Refusal::new("type a rule or a command"));
        }
        let Some(command) = Command::named(word).filter(|_| !self.is_rule_at(node, word)) else {
            return self.rule(node, line, context.keeping);
        };
        let outcome = match rest.is_empty() || command.takes_arguments() {
            true => self.carry_out(command, node, line, context),
            false => {
                Err(Refusal::new(format!("`{}` takes no arguments", word.to_lowercase())).at(0))
            }
        };
        outcome.map_err(|refusal| refusal.shifted(text::offset_in(line, rest)))
    }

    /// An offset in the refusal is a byte of the arguments in `line`.
    fn carry_out(
        &mut self,
        command: Command,
        node: usize,
        line: &str,
        context: &Context,
    ) -> Result<Outcome, Refusal> {
        let rest = text::first_word(line).1;
        let options = context.options();
        match command {
            Command::Link => self.link(node, rest),
            Command::Annotate => self.annotate_as_typed(rest, options),
            Command::Strip if rest.is_empty() => self.strip(),
            Command::Strip if rest.trim_start_matches('-').eq_ignore_ascii_case("refold") => {
                self.refold()
            }
            Command::Strip => Err(Refusal::new("write `strip`, or `strip refold`").at(0)),
            Command::Embed => self.embed(&options),
            Command::Compare => self.comparison(node, &options),
            Command::Prune if self.proof().node(node)?.is_open() => {
                Err(Refusal::new("this is an open goal, so there is nothing to prune"))
            }
            Command::Prune | Command::Remove | Command::Note => {
                self.stay(node, line, |draft| draft.perform(&Edit { node, change: line.parse()? }))
            }
            Command::Insert => self.stay(node, line, |draft| draft.insert(node, &rest.parse()?)),
            Command::Replace => {
                self.advance(node, line, |draft| draft.replace(node, &rest.parse()?))
            }
            Command::Unfold => self.stay(node, line, |draft| draft.unfold(node)),
            Command::Repeat => self.require_open(node).and_then(|()| {
                self.advance(node, line, |draft| draft.repeat(node, number(rest)?).map(drop))
            }),
            Command::Use => self.use_lemma(node, line, rest, context),
            Command::Lemma => self.lemma(rest),
            Command::Lemmas => self.list_lemmas(node, &options.budget),
            Command::Theorem => self.go_to(None),
            Command::Extract => self.extract(node, rest, &options),
            Command::Inline => self.inline(node, line, rest, &options.budget),
            Command::Import => self.import_file(node, rest, context),
            Command::Forget => self.forget(node, rest),
            Command::Rename => self.rename(node, line, rest),
            Command::Goal => self.change_goal(rest),
            Command::Define => self.define(node, rest),
            Command::Undefine => self.undefine(node, rest),
            Command::Let => self.name(node, rest),
            Command::Prove => {
                self.helped([Assistance::Prove], |session| session.prove(node, &options))
            }
            Command::Hint => self.suggest(node, &options.budget),
            Command::Decide => self.decide(node, &options.budget),
            Command::Variant => self.variant(rest),
        }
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

/// The help that a rule has in this mode.
fn help_of(mode: BookkeepingMode) -> Option<Assistance> {
    (mode == BookkeepingMode::Greedy).then_some(Assistance::Greedy)
}
