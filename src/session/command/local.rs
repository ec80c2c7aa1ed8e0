//! The commands that work at one node: rules, links and renaming.

use super::{Outcome, Session, help_of, number};
use crate::base::{Refusal, text};
use crate::board::Chip;
use crate::calculus::Usage;
use crate::explain;
use crate::proof::{Kind, Rule};
use crate::tactics::{self, BookkeepingMode};

/// How many ancestors `link` tries when it is not told which.
const LINK_SEARCH: usize = 2_000;

impl Session {
    pub(super) fn rule(
        &mut self,
        node: usize,
        command: &str,
        mode: BookkeepingMode,
    ) -> Result<Outcome, Refusal> {
        let (rule, at): (Rule, _) = (command.parse()?, self.proof().node(node)?);
        let word = text::first_word(&rule.text).0;
        let tried = self.proof().system().apply(at.annotated(), &rule.text);
        let is_known =
            |usages: &[Usage]| usages.iter().any(|usage| usage.word().eq_ignore_ascii_case(word));
        let logic = self.proof().system().logic();
        let tactic = tried.is_err().then(|| logic.tactic(at.sequent(), &rule.text)).flatten();
        match tried {
            Ok(derivation) if !at.is_open() && derivation.kind != Kind::Logical => {
                return self.stay(node, command, |draft| draft.insert(node, &rule));
            }
            Err(refusal) if !at.is_open() && is_known(&self.proof().system().manual()) => {
                return Err(refusal);
            }
            Err(refusal) if !is_known(&self.manual()) && tactic.is_none() => {
                let manual = self.manual();
                if let Some(meant) = text::closest(word, manual.iter().map(|usage| usage.word()))
                    .filter(|_| word.is_ascii())
                {
                    return Err(Refusal::new(format!(
                        "there is no rule or command `{word}`; did you mean `{meant}`?"
                    ))
                    .at(0));
                }
                return Err(refusal);
            }
            _ => {}
        }
        self.require_open(node)?;
        let message = self.doubt(node, command).unwrap_or_default();
        let outcome =
            self.helped(help_of(mode), |session| match tactic.filter(|_| rule.fresh.is_empty()) {
                Some(moves) => session.follow_tactic(node, command, (&rule.text, moves?), mode),
                None => session.advance(node, command, |draft| draft.apply(node, &rule, mode)),
            });
        Ok(Outcome { message, ..outcome? })
    }

    /// What else a user may have meant by the rule `command` at `node`.
    pub(in crate::session) fn doubt(&self, node: usize, command: &str) -> Option<String> {
        self.proof().system().doubt(self.proof().node(node).ok()?.annotated(), command)
    }

    pub(super) fn link(&mut self, node: usize, argument: &str) -> Result<Outcome, Refusal> {
        self.require_open(node)?;
        let best = || {
            let leaf = self.proof().node(node)?;
            let options = tactics::links(leaf, LINK_SEARCH, self.is_strict());
            options.first().map(|option| option.companion).ok_or_else(|| tactics::no_match(leaf))
        };
        let companion = number(argument)?.map_or_else(best, Ok)?;
        let outcome = self.advance(node, &format!("link {companion}"), |draft| {
            draft.link(node, companion).map(drop)
        })?;
        let bud = self.proof().node(self.proof().node(node)?.numbers().end - 1)?;
        let verdict = match bud.invariant() {
            Some(chips) => format!("has the invariant {}", Chip::write_run(chips.iter().copied())),
            None => "lacks an invariant".to_owned(),
        };
        let inserted =
            explain::inserted(self.proof().node(node)?).map(|steps| format!(" after {steps}"));
        Ok(Outcome {
            message: format!(
                "Linked {} to {companion}{}. The cycle {verdict}.",
                bud.number(),
                inserted.unwrap_or_default()
            ),
            ..outcome
        })
    }

    pub(super) fn rename(
        &mut self,
        node: usize,
        command: &str,
        arguments: &str,
    ) -> Result<Outcome, Refusal> {
        let (old, new) = text::first_word(arguments);
        if new.is_empty() {
            return Err(Refusal::new("`rename` needs a chip and its new name, as in `rename b c`"));
        }
        self.stay(node, command, |draft| draft.rename(node, old.parse()?, new.parse()?))
    }
}
