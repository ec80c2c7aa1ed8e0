//! One line of a file's steps: an edit as it is saved, or a command that was written by hand.

use std::borrow::Cow;
use std::time::Duration;

use super::Loader;
use crate::base::host::Instant;
use crate::base::{Budget, Refusal, text};
use crate::edit::{Command, Edit, Trait};
use crate::proof::Node;
use crate::session::files::fields::{about_lemmas, defining, naming};
use crate::session::files::version1;
use crate::session::{Action, Context, Step};

/// The time that the hand-written commands of one file may take together. Saved files have none.
const COMMAND_TIME: Duration = Duration::from_secs(20);

impl Loader<'_> {
    /// A kernel edit if it is one, as every saved line is, and otherwise a command of the editor.
    /// After `in NAME:` it works in that lemma's proof.
    pub(super) fn line(&mut self, mut line: &str) -> Result<(), Refusal> {
        if let Some((name, rest)) = line.strip_prefix("in ").and_then(|rest| rest.split_once(": "))
            && self.session.lemma_names().any(|lemma| lemma == name)
        {
            self.session.select(Some(name))?;
            line = rest;
        }
        if let Some(grammar) =
            self.reading.old_grammar(self.session.catalogue(), &self.session.setup().system)
        {
            let respelt = version1::respell_step(grammar, line);
            let blanked = version1::without_dollars(&respelt);
            let taken = if blanked != line && self.edit(&blanked)? {
                Some(&blanked)
            } else {
                Some(&respelt).filter(|respelt| *respelt != line && self.command(respelt).is_ok())
            };
            if let Some(taken) = taken {
                self.reading.warn(version1::warning(line, taken));
                return Ok(());
            }
        }
        if !self.has_names(&self.session.setup().system, line) && self.edit(line)? {
            Ok(())
        } else {
            self.command(line)
        }
    }

    /// A logic that reads its rules in a way of its own may have another use for `$`.
    fn has_names(&self, system: &str, line: &str) -> bool {
        let catalogue = self.session.catalogue();
        version1::has_names(line)
            && (catalogue.grammar(system).is_some() || catalogue.takes_definitions(system))
    }

    /// The node at which a line acts, and the command after its number.
    fn place<'l>(&self, line: &'l str) -> (Option<usize>, &'l str) {
        let (number, command) = Edit::split_number(line);
        (number.or_else(|| self.session.proof().next_open(0).map(Node::number)), command)
    }

    /// Takes `line` as a kernel edit, and says whether it is one that applies.
    fn edit(&mut self, line: &str) -> Result<bool, Refusal> {
        let (node, command) = self.place(line);
        // A line without a number was written by hand.
        let by_hand = node.filter(|_| command.len() == line.trim().len());
        let doubt = by_hand.and_then(|node| self.session.doubt(node, command));
        let edit = || Some(Action::Edit(Edit { node: node?, change: command.parse().ok()? }));
        let edit = edit();
        let Some(action) = naming(line).or_else(|| self.defining(line)).or(edit) else {
            return Ok(false);
        };
        let is_listed = matches!(&action, Action::Define(text) if !line.ends_with(text));
        match self.session.perform_here(Step { title: None, actions: vec![action] }) {
            Err(refusal) if is_listed => return Err(refusal.nowhere()),
            Err(refusal) if !refusal.is_limit() => return Ok(false),
            done => done?,
        };
        doubt.into_iter().for_each(|doubt| self.reading.warn(doubt));
        Ok(true)
    }

    fn command(&mut self, line: &str) -> Result<(), Refusal> {
        let (node, command) = self.place(line);
        let word = text::first_word(command).0.to_lowercase();
        let argument = text::first_word(text::first_word(command).1).0;
        let named = Command::named(&word);
        let is = |wanted: Trait| named.is_some_and(|command| command.is(wanted));
        if is(Trait::Moves) {
            return Err(Refusal::new(format!(
                "`{word}` cannot be a step of a file; a lemma and its steps go in the field `lemmas`"
            )));
        }
        let is_citation = named == Some(Command::Use) && self.session.names_no_file(argument);
        if named == Some(Command::Use) && !is_citation && !argument.contains(['.', '/', '"']) {
            return Err(self.session.no_such_lemma(argument));
        }
        if is(Trait::Slow) && !is_citation {
            return Err(Refusal::new(format!(
                "`{word}` cannot be a step of a file; run it in the editor, which saves its edits"
            )));
        }
        if node.is_none() && !is(Trait::Global) {
            return Err(Refusal::new(format!(
                "no goal is open, so this step needs its node's number, as in `0: {word}`"
            )));
        }
        let Some(left) = COMMAND_TIME.checked_sub(self.spent) else {
            return Err(Refusal::limit(format!(
                "the commands in a file may take {} seconds in all; save it from the editor, which \
                 stores their edits",
                COMMAND_TIME.as_secs()
            )));
        };
        let context = Context { budget: Budget::default().with_time(left), ..Context::default() };
        let start = Instant::now();
        let line = self.as_it_was_meant(line);
        let outcome = self.budget.enforce(|| self.session.run(node.unwrap_or(0), &line, &context));
        self.spent += start.elapsed();
        outcome.map(drop)
    }

    /// Before version 3, `intro` opened abbreviations too.
    fn as_it_was_meant<'l>(&self, line: &'l str) -> Cow<'l, str> {
        let logic = self.session.proof().system().logic();
        let has_changed = self.reading.version < 3
            && Edit::split_number(line).1.trim().eq_ignore_ascii_case("intro")
            && !logic.legend().is_empty()
            && logic.manual().iter().any(|usage| usage.syntax == "intro [NAME... | all]");
        if has_changed { format!("{line} all").into() } else { line.into() }
    }

    /// `define NAME` stands for that definition of the field `definitions`.
    fn defining(&mut self, line: &str) -> Option<Action> {
        let listed = line.strip_prefix("define ").and_then(|name| self.definitions.remove(name));
        listed.map(Action::Define).or_else(|| defining(line))
    }

    /// One of the edits of a step.
    pub(super) fn action(&mut self, system: &str, line: &str) -> Result<Action, Refusal> {
        let spelt = match self.reading.old_grammar(self.session.catalogue(), system) {
            Some(grammar) => {
                let respelt = version1::without_dollars(&version1::respell_step(grammar, line));
                if respelt != line {
                    self.reading.warn(version1::warning(line, &respelt));
                }
                Cow::Owned(respelt)
            }
            None if self.has_names(system, line) => Cow::Owned(self.session.names().expand(line)?),
            None => Cow::Borrowed(line),
        };
        naming(&spelt)
            .or_else(|| about_lemmas(&spelt))
            .or_else(|| self.defining(&spelt))
            .map_or_else(|| spelt.parse().map(Action::Edit), Ok)
    }
}
