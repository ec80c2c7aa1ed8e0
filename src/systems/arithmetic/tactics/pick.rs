//! Naming a formula by a part of its text, as in `rewrite {n =}`, in place of its position.

use super::{apply, rewrite};
use crate::base::{Refusal, text};
use crate::syntax::{Grammar, Reader, Token};
use crate::systems::arithmetic::definitions::by_name;
use crate::systems::arithmetic::rules::{RULES, Rule};
use crate::systems::arithmetic::syntax::Sequent;
use crate::systems::kit::Command;

/// `line` with a position for each `{TEXT}` that follows a blank, if it has one.
pub(super) fn by_position(
    grammar: &Grammar,
    sequent: &Sequent,
    line: &str,
) -> Option<Result<String, Refusal>> {
    let (word, mut parts) = (text::first_word(line).0, line.split(" {"));
    let head = parts.next().filter(|head| head.len() < line.len())?;
    Some(parts.try_fold(head.to_owned(), |done, part| {
        let refuse = |message: String| Refusal::new(message).at(text::offset_in(line, part));
        let (wanted, rest) = part.split_once('}').ok_or_else(|| refuse("`}` is missing".into()))?;
        let fitting = fitting(sequent, line).filter(|_| done.trim() == word);
        let all = || (0..sequent.formulas().len()).collect();
        let found = Some(best(grammar, sequent, wanted, fitting.unwrap_or_default())?);
        let found = found.filter(|found| !found.is_empty());
        let shown = text::printable(wanted);
        match &found.map_or_else(|| best(grammar, sequent, wanted, all()), Ok)?[..] {
            [item] => Ok(format!("{done} {} {rest}", item + 1)),
            [] => Err(refuse(format!("no formula of this goal has `{shown}` in it"))),
            several => Err(refuse(format!(
                "`{shown}` is in the formulas {}; type more of the one that you mean",
                text::list(several.iter().take(12).map(|item| item + 1))
            ))),
        }
    }))
}

/// The formulas that the command can act on, if it says.
fn fitting(sequent: &Sequent, line: &str) -> Option<Vec<usize>> {
    match (Command::find(RULES, line), text::first_word(line).0.to_lowercase().as_str()) {
        (Some(Command { action: Rule::On(rule), .. }), _) => Some(rule.fitting(sequent).collect()),
        (_, "rewrite") => Some(rewrite::equations(sequent)),
        (_, "apply") => Some(apply::clauses(sequent)),
        _ => None,
    }
}

/// The items that are `wanted`, or else begin with it, or else have it inside.
fn best(
    grammar: &Grammar,
    sequent: &Sequent,
    wanted: &str,
    items: Vec<usize>,
) -> Result<Vec<usize>, Refusal> {
    let (wanted, mut ranked) = (tokens(grammar, wanted)?, Vec::new());
    for item in items {
        let shown = tokens(grammar, &by_name(grammar, &sequent.formulas()[item]).to_string())?;
        let is_inside = shown.windows(wanted.len().max(1)).any(|window| window == wanted);
        let rank = [shown == wanted, shown.starts_with(&wanted)];
        ranked.extend(is_inside.then_some((rank, item)));
    }
    let top = ranked.iter().map(|(rank, _)| *rank).max();
    Ok(ranked.into_iter().filter(|(rank, _)| Some(*rank) == top).map(|(_, item)| item).collect())
}

/// Tokens are compared, so that `*` finds `·`, and `k` does not find `k1`.
fn tokens(grammar: &Grammar, text: &str) -> Result<Vec<Token>, Refusal> {
    let reader = Reader::new(grammar, text).map_err(Refusal::nowhere)?;
    let all = (0..).map(|ahead| reader.ahead(ahead).clone());
    Ok(all.take_while(|token| *token != Token::End).collect())
}
