//! The keys of the proof editor. Those with a label are in the bottom bar, in this order.

use super::{
    Editor, commands, comparing, editing, hints, inspector, lemmas, moving, offers, panes, prover,
    remarks, versus,
};
use crate::tui::modes::teach;
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::{Context, Request};

type A = Action<Editor>;

fn at_open_goal(_: &Editor, cx: &Context) -> Reply {
    let reason =
        || format!("this is not an open goal; `{}` goes to the next one", cx.key("proof", "next"));
    if cx.doc()?.node().is_open() { Ok(()) } else { require(false, &reason()) }
}

fn has_steps(_: &Editor, cx: &Context) -> Reply {
    require(!cx.doc()?.session.proof().root().is_open(), "no rule has been applied yet")
}

fn has_cycles(_: &Editor, cx: &Context) -> Reply {
    require(cx.doc()?.session.proof().tally().buds > 0, "there is no cycle yet: link a bud first")
}

pub(super) const ACTIONS: &[A] = &[
    A::new("rules", "enter", "List the rules that apply here, with their premises.", |_, d| {
        offers::rules(d)
    })
    .bar("rules"),
    A::new("link", "l", "Link this goal to an ancestor that matches.", |_, d| offers::link(d))
        .when(at_open_goal)
        .bar("link"),
    A::new("hint", "F", "A hint. Each press says more, and the last takes the step.", |_, d| {
        hints::press(d)
    })
    .when(|_, d| hints::is_at_hand(d))
    .bar("hint"),
    A::new("versus", "V", "Show a proof finished by hand beside that of annotate.", |_, d| {
        versus::open(d)
    })
    .when(|_, d| versus::rival(d.doc()?).map(drop))
    .bar("versus"),
    A::new("model", "m", "Show why a marked goal has no proof, and play against that.", |_, d| {
        prover::model(d)
    })
    .when(|_, d| prover::has_model(d))
    .bar("model"),
    A::new(
        "annotate",
        "a",
        "Insert Pop, Reset and Weak, and unfold, until every cycle has an invariant.",
        |_, d| editing::run(d, "annotate"),
    )
    .when(|_, d| editing::needs_annotating(d))
    .bar("annotate"),
    A::new("undo", "u", "Take the last step back.", |_, d| editing::undo(d))
        .when(|_, d| require(d.doc()?.can_undo(), "there is nothing to undo"))
        .bar("undo"),
    A::new(
        "step",
        "s",
        "Take this inference apart: trace map, Move, Cover, and the rest.",
        |_, d| teach::step(d),
    )
    .when(has_steps)
    .bar("step"),
    A::new("walk", "w", "Walk an infinite path: the bad one, if there is one.", |_, d| {
        teach::walk(d)
    })
    .when(has_cycles)
    .bar("walk"),
    A::new(
        "next",
        "tab",
        "Go to the next open goal or faulty cycle, or to a lemma that has one.",
        |_, d| moving::blocker(d, true),
    )
    .when(|_, d| moving::has_other_blocker(d))
    .bar("next"),
    A::new("redo", "U ctrl-r", "Take the step again that was undone.", |_, d| editing::redo(d))
        .when(|_, d| require(d.doc()?.can_redo(), "there is nothing to redo"))
        .bar("redo"),
    A::new("view", "v", "Change between the outline and the Gentzen tree.", |_, d| {
        moving::change_view(d)
    })
    .bar("view"),
    A::new(
        "board",
        "b",
        "Move about the board: follow a trace, and do Pop, Reset or Weak there.",
        |_, d| inspector::open(d),
    )
    .when(|_, d| require(!d.doc()?.view.hides_chips, "this lesson has no boards"))
    .bar("board"),
    A::new(
        "differences",
        "d",
        "Show the boards of a bud or goal and its companion side by side.",
        |_, d| comparing::open(d),
    )
    .when(|_, d| comparing::pair(d.doc()?).map(drop))
    .bar("compare"),
    A::new("save", "ctrl-s", "Save the session.", |_, d| d.request(Request::Command("w".into())))
        .bar("save"),
    A::new("replay", "R", "Replay the session step by step.", |_, d| {
        d.request(Request::Command("replay".into()))
    })
    .when(has_steps)
    .bar("replay"),
    A::new("lemmas", "M", "List the lemmas with their states, or make a new one.", |_, d| {
        lemmas::list(d)
    })
    .bar("lemmas"),
    A::new("down", "down j", "The next line; in the Gentzen tree, the conclusion.", |_, d| {
        moving::vertically(d, 1)
    }),
    A::new("up", "up k", "The line before; in the Gentzen tree, the first premise.", |_, d| {
        moving::vertically(d, -1)
    }),
    A::new("left", "left h", "The branch to the left, or back to where this one forks.", |_, d| {
        moving::sideways(d, false)
    }),
    A::new("right", "right L", "The branch to the right.", |_, d| moving::sideways(d, true)),
    A::new("page-down", "pagedown ctrl-d ctrl-f", "A page down.", |_, d| moving::page(d, 1)),
    A::new("page-up", "pageup ctrl-u ctrl-b", "A page up.", |_, d| moving::page(d, -1)),
    A::new("first", "home g", "The root.", |_, d| moving::go(d, 0)),
    A::new("last", "end G", "The last node.", |_, d| moving::last(d)),
    A::new("previous", "shift-tab", "The open goal or faulty cycle before.", |_, d| {
        moving::blocker(d, false)
    }),
    A::new("blockers", "B", "List all that keeps this from being a reset proof.", |_, d| {
        offers::blockers(d)
    }),
    A::new(
        "companion",
        "c %",
        "Jump between bud and companion, or from a citation to its lemma.",
        |_, d| moving::companion(d),
    ),
    A::new("citation", "C backspace", "Go back from a lemma to its citation.", |_, d| {
        lemmas::leave(d)
    }),
    A::new("next-lemma", "]", "The next lemma, or the theorem.", |_, d| lemmas::turn(d, true))
        .when(|_, d| lemmas::has_lemmas(d)),
    A::new("previous-lemma", "[", "The lemma before.", |_, d| lemmas::turn(d, false))
        .when(|_, d| lemmas::has_lemmas(d)),
    A::new("search", "/", "Search sequents, rules and notes.", |_, d| commands::prompt(d, "find ")),
    A::new("search-next", "n", "The next match.", |_, d| moving::find_again(d, true)),
    A::new("search-previous", "N", "The match before.", |_, d| moving::find_again(d, false)),
    A::new("fold", "space z", "Fold or unfold this subtree or tactic.", |_, d| moving::fold(d)),
    A::new("fold-finished", "Z", "Fold all finished subtrees, or unfold everything.", |_, d| {
        moving::fold_finished(d)
    }),
    A::new("layout", "|", "Put the board beside the proof, below it, or away.", |_, d| {
        panes::rearrange(d)
    }),
    A::new("bookkeeping", ".", "Hide or show the structural steps.", |_, d| {
        moving::hide_bookkeeping(d)
    }),
    A::new("trace", "t", "Highlight the trace of the next value along this branch.", |_, d| {
        moving::next_trace(d)
    }),
    A::new("details", "i", "Show this node in full, with the legend.", |_, d| remarks::details(d)),
    A::new(
        "clear",
        "esc",
        "Stop the work in hand, or clear the highlighted trace and the marks.",
        |_, d| moving::clear(d),
    ),
    A::new("pop", "p", "Pop: put an empty stack on each row that lacks one.", |_, d| {
        editing::run(d, "pop")
    }),
    A::new("reset", "r", "Reset a covered chip.", |_, d| offers::reset(d)),
    A::new("weak", "W", "Weak: drop stacks.", |_, d| offers::weak(d)),
    A::new("thin", "T", "Thin: keep only the least stack of each square.", |_, d| {
        editing::run(d, "thin")
    }),
    A::new(
        "greedy",
        "A",
        "Do the greedy bookkeeping around each rule from now on, or stop.",
        |_, d| commands::greedy(d, ""),
    ),
    A::new("prune", "x delete", "Make this node an open goal again.", |_, d| {
        editing::run(d, "prune")
    }),
    A::new(
        "remove",
        "X",
        "Take out this bookkeeping step, and keep what still applies.",
        |_, d| editing::run(d, "remove"),
    ),
    A::new(
        "unfold",
        "o",
        "Unfold this bud once, or put a lemma's proof in place of its citation.",
        |_, d| {
            let cited = lemmas::citation(d.doc()?.node()).map(|(leaf, _)| leaf.number());
            editing::run(d, &cited.map_or("unfold".to_owned(), |leaf| format!("{leaf}: inline")))
        },
    ),
    A::new("repeat", "=", "Prove this goal as an identical one was proved.", |_, d| {
        editing::run(d, "repeat")
    }),
    A::new("note", "e", "Write or change this node's note.", |_, d| commands::edit_note(d)),
    A::new("goal", "E", "Change the goal or the graph, and keep what still applies.", |_, d| {
        commands::edit_goal(d)
    }),
    A::new("finish", "f", "Have the prover finish this goal.", |_, d| editing::run(d, "prove"))
        .when(|_, d| prover::is_at_hand(d)),
];
