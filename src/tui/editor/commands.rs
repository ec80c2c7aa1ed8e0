//! The editor's own commands. All others are the session's.

use super::{editing, export, moving, prover};
use crate::base::{Refusal, text};
use crate::proof::{Edit, Usage};
use crate::session::Outcome;
use crate::systems::Goal;
use crate::systems::goedel;
use crate::tactics::Keeping;
use crate::tui::action::{Reply, require};
use crate::tui::desk::Desk;
use crate::tui::documents;
use crate::tui::global::{Global, switch};
use crate::tui::jobs::Purpose;
use crate::tui::mode::Mode;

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
        syntax: "export [PART] FILE",
        about: "Write a .tex, .svg, .dot, .txt or .json file. PART is `subtree`, `board` or `step`, at the selected node; add `fragment` for LaTeX to \\input.",
    },
    Usage { syntax: "eval NUMBER...", about: "Run a proof of Gödel's T on these arguments." },
    Usage {
        syntax: "check [on|off]",
        about: "Look for false goals of the μ-calculus in the background.",
    },
    Usage {
        syntax: "compact",
        about: "Forget the history and keep the proof. This cannot be undone.",
    },
];

pub(super) fn run(desk: &mut Desk, line: &str) -> Option<Reply> {
    let (word, rest) = text::first_word(line);
    Some(match word.to_lowercase().as_str() {
        _ if Global::knows(word) => return None,
        _ if line.parse::<usize>().is_ok() => go(desk, line),
        "go" => go(desk, rest),
        "find" => moving::find(desk, rest),
        "undo" => editing::undo(desk),
        "redo" => editing::redo(desk),
        "greedy" => greedy(desk, rest),
        "export" => export::run(desk, rest, false),
        "export!" => export::run(desk, rest, true),
        "eval" => eval(desk, rest),
        "check" => prover::switch_check(desk, rest),
        "compact" => editing::in_background(desk, "Compacting", |session, _| {
            *session = session.compacted()?;
            let steps = text::count(session.steps().len(), "step");
            Ok(Outcome { message: format!("The history is now {steps}."), ..Outcome::default() })
        }),
        _ => misspelt(desk, line).and_then(|()| editing::run(desk, line)),
    })
}

/// Refuses a word that the session has no use for and that is nearly a command of the editor.
fn misspelt(desk: &Desk, line: &str) -> Reply {
    let (work, command) = (desk.work()?, Edit::split_number(line).1);
    let (word, node, manual) = (text::first_word(command).0, work.node(), work.session.manual());

    let all = manual.iter().chain(COMMANDS).chain(Global::COMMANDS).map(Usage::word);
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

fn go(desk: &mut Desk, number: &str) -> Reply {
    let number = number.parse().map_err(|_| Refusal::new("`go` needs a node's number"))?;
    moving::go(desk, number)
}

pub(super) fn prompt(desk: &mut Desk, text: &str) -> Reply {
    desk.prompt(text);
    Ok(())
}

pub(super) fn edit_note(desk: &mut Desk) -> Reply {
    let line = format!("note {}", desk.work()?.node().note().unwrap_or_default());
    prompt(desk, &line)
}

pub(super) fn edit_goal(desk: &mut Desk) -> Reply {
    require(!desk.work()?.is_scratch(), "the goal of an exercise cannot be changed")?;
    match desk.work()?.session.setup().goal.clone() {
        Goal::Text(goal) => prompt(desk, &format!("goal {goal}")),
        Goal::Graph(_) => documents::write_graph(desk),
    }
}

pub(super) fn greedy(desk: &mut Desk, argument: &str) -> Reply {
    let work = desk.work_mut()?;
    let is_on = switch(argument, work.keeping == Keeping::Greedy)?;
    work.keeping = if is_on { Keeping::Greedy } else { Keeping::ByHand };
    desk.say(match is_on {
        true => "Greedy: each rule now comes with its bookkeeping.",
        false => "By hand: a rule is applied alone.",
    });
    Ok(())
}

fn eval(desk: &mut Desk, arguments: &str) -> Reply {
    desk.wait()?;
    let (proof, arguments) = (desk.work()?.session.proof().clone(), arguments.to_owned());
    let on = arguments.split_whitespace().collect::<Vec<_>>().join(", ");
    let run = move |budget: &_| goedel::evaluate(&proof, &arguments, budget);
    desk.jobs.start(Purpose::Task, "Evaluating", run, move |desk, result| {
        desk.say(format!("({on}) ↦ {}", result?));
        Ok(())
    })
}
