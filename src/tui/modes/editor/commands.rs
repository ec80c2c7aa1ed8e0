//! The editor's own commands. All others are the session's.

use super::{editing, hints, lemmas, moving, prover};
use crate::base::{Refusal, limits, text};
use crate::calculus::Usage;
use crate::edit::Edit;
use crate::session::{Assistance, Outcome};
use crate::tactics::BookkeepingMode;
use crate::tui::modes::export::{self, Exported};
use crate::tui::state::action::{Reply, require};
use crate::tui::state::commands::{EVERYWHERE, switch, works_everywhere};
use crate::tui::state::context::{Context, Request};
use crate::tui::state::jobs::JobKind;

pub(super) const COMMANDS: &[Usage] = &[
    Usage {
        syntax: "go NODE",
        about: "Select the node with this number. The number alone does too.",
    },
    Usage { syntax: "find TEXT", about: "Search sequents, rules and notes." },
    Usage { syntax: "undo", about: "Take the last step back." },
    Usage { syntax: "redo", about: "Take the step again that was undone." },
    Usage {
        syntax: "greedy [on|off]",
        about: "Do the greedy bookkeeping around each rule as you go.",
    },
    Usage {
        syntax: "strict [on|off]",
        about: "Make links strict, so that they insert no Pop, Reset or Weak.",
    },
    export::USAGE,
    Usage {
        syntax: "eval NUMBER...",
        about: "Run the proof on these arguments, if the logic's proofs are programs.",
    },
    Usage {
        syntax: "check [on|off]",
        about: "Look for goals that have no proof in the background, if the logic has a prover.",
    },
    Usage {
        syntax: "compact",
        about: "Forget the history and keep the proof. This cannot be undone.",
    },
];

pub(super) fn run(cx: &mut Context, line: &str) -> Option<Reply> {
    let (word, rest) = text::first_word(line);
    let is_rule = cx.doc().is_ok_and(|doc| doc.session.is_rule_at(doc.view.selected(), word));
    Some(match word.to_lowercase().as_str() {
        _ if is_rule => editing::run(cx, line),
        _ if works_everywhere(word) => return None,
        _ if line.parse::<usize>().is_ok() => go(cx, line),
        "go" => go(cx, rest),
        "find" => moving::find(cx, rest),
        "lemmas" if rest.is_empty() => lemmas::list(cx),
        "undo" => editing::undo(cx),
        "redo" => editing::redo(cx),
        _ if Edit::split_number(line).1.eq_ignore_ascii_case("hint") => hint(cx, line),
        "strict" => hints::strict(cx, rest),
        "greedy" => greedy(cx, rest),
        "export" | "export!" => export::command(cx, line, |cx| {
            cx.doc().map(|doc| Exported::proof(doc.session.clone(), &doc.view))
        })?,
        "eval" => eval(cx, rest),
        "check" => prover::switch_check(cx, rest),
        "compact" => editing::in_background(cx, "Compacting", |session, _| {
            *session = session.compacted()?;
            let steps = text::count(session.steps().len(), "step");
            Ok(Outcome { message: format!("The history is now {steps}."), ..Outcome::default() })
        }),
        _ => misspelt(cx, line).and_then(|()| editing::run(cx, line)),
    })
}

/// Refuses a word that the session has no use for and that is nearly a command of the editor.
fn misspelt(cx: &Context, line: &str) -> Reply {
    let (doc, command) = (cx.doc()?, Edit::split_number(line).1);
    let (word, node, manual) = (text::first_word(command).0, doc.node(), doc.session.manual());

    let all = manual.iter().chain(COMMANDS).chain(EVERYWHERE).map(Usage::word);
    let meant =
        text::closest(word, all).filter(|&meant| !manual.iter().any(|usage| usage.word() == meant));
    match meant.filter(|_| {
        word.len() > 2 && node.proof().system().apply(node.annotated(), command).is_err()
    }) {
        Some(meant) if meant == word => {
            Err(Refusal::new(format!("`{word}` takes no node's number; select the node first")))
        }
        Some(meant) => Err(Refusal::new(format!(
            "there is no rule or command `{word}`; did you mean `{meant}`?"
        ))),
        None => Ok(()),
    }
}

/// The command `hint` is the key, so that the help is recorded alike.
fn hint(cx: &mut Context, line: &str) -> Reply {
    Edit::split_number(line).0.map_or(Ok(()), |node| moving::go(cx, node))?;
    hints::is_at_hand(cx).and_then(|()| hints::press(cx))
}

fn go(cx: &mut Context, number: &str) -> Reply {
    let number = number.parse().map_err(|_| Refusal::new("`go` needs a node's number"))?;
    moving::go(cx, number)
}

pub(super) fn prompt(cx: &mut Context, text: &str) -> Reply {
    cx.prompt(text);
    Ok(())
}

pub(super) fn edit_note(cx: &mut Context) -> Reply {
    let line = format!("note {}", cx.doc()?.node().note().unwrap_or_default());
    prompt(cx, &line)
}

pub(super) fn edit_goal(cx: &mut Context) -> Reply {
    if let Some(line) = cx.doc()?.session.selected_goal().map(|goal| format!("goal {goal}")) {
        return prompt(cx, &line);
    }
    require(!cx.doc()?.is_scratch(), "the goal of an exercise cannot be changed")?;
    match cx.doc()?.session.setup().goal.text().map(|goal| format!("goal {goal}")) {
        Some(line) => prompt(cx, &line),
        None => cx.request(Request::Command("graph".into())),
    }
}

pub(super) fn greedy(cx: &mut Context, argument: &str) -> Reply {
    let doc = cx.doc_mut()?;
    doc.allow(Assistance::Greedy)?;
    let is_on = switch(argument, doc.bookkeeping == BookkeepingMode::Greedy)?;
    doc.bookkeeping = if is_on { BookkeepingMode::Greedy } else { BookkeepingMode::ByHand };
    cx.say(match is_on {
        true => "Greedy: each rule now comes with its bookkeeping.",
        false => "By hand: a rule is applied alone.",
    });
    Ok(())
}

fn eval(cx: &mut Context, arguments: &str) -> Reply {
    cx.wait()?;
    let (proof, arguments) = (cx.doc()?.session.proof().clone(), arguments.to_owned());
    let on = arguments.split_whitespace().collect::<Vec<_>>().join(", ");
    let session = &cx.doc()?.session;
    let evaluate = session.catalogue().evaluator(&session.setup().system)?;
    let run = move |budget: &_| evaluate(&proof, &arguments, limits::EVALUATION_STEPS, budget);
    cx.jobs.start(JobKind::Task, "Evaluating", run, move |cx, result| {
        cx.say(format!("({on}) ↦ {}", result?));
        Ok(())
    })
}
