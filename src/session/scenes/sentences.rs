//! What happens at a node, in sentences about the proof.

use crate::base::text;
use crate::board::Chip;
use crate::calculus::Span;
use crate::explain::{self, Diagram};
use crate::proof::{Fold, Node};
use crate::session::Names;
use crate::trace::Trace;

/// The characters of a formula or a sequent that a sentence quotes.
const QUOTED: usize = 60;
/// The formulas or goals that a sentence names.
const NAMED: usize = 3;
/// The nodes of a tactic that are looked at.
const READ: usize = 2_000;

/// The sequent of `node`, with the user's names.
pub(super) fn sequent(node: Node<'_>, names: &Names) -> String {
    text::cut(&names.abbreviate(node.show()).to_string(), 2 * QUOTED)
}

/// "a, b and c", or "a, b, c and 5 more".
pub(super) fn few(mut items: Vec<String>) -> String {
    if items.len() > NAMED + 1 {
        let more = items.split_off(NAMED).len();
        items.push(format!("{more} more"));
    }
    text::list(items)
}

/// The formulas of `node` that `other` lacks.
fn beyond(node: Node<'_>, other: Node<'_>, names: &Names) -> Vec<String> {
    let mut others = names.abbreviate(other.show()).items();
    let mut items = names.abbreviate(node.show()).items();
    items.retain(|item| {
        let place = others.iter().position(|other| other == item);
        place.map(|place| others.swap_remove(place)).is_none()
    });
    items.iter().map(|item| text::cut(item, QUOTED)).collect()
}

/// The side of the turnstile on which `formula` stands at `node`, which tells the premises of a cut
/// apart. It is nothing if there is no turnstile.
fn side(node: Node<'_>, formula: &str, names: &Names) -> &'static str {
    let shown = names.abbreviate(node.show());
    let item = shown.items().iter().position(|item| text::cut(item, QUOTED) == formula);
    let is_turnstile =
        |span: &Span| span.item.is_none() && span.piece.to_string().contains(['⇒', '⊢']);
    let turnstile = shown.spans.iter().rposition(is_turnstile);
    match turnstile.zip(shown.spans.iter().position(|span| span.item == item)) {
        Some((turnstile, place)) if place < turnstile => " on the left",
        Some(_) => " on the right",
        None => "",
    }
}

/// What the rule or the tactic at `node` has done, when all above it is still open.
pub(super) fn inference(node: Node<'_>, names: &Names) -> String {
    let goals: Vec<Node<'_>> = node.subtree().take(READ).filter(|goal| goal.is_open()).collect();
    let (subject, number) = (subject(node), node.number());
    let sentence = match goals[..] {
        [] => match sequent(node, names) {
            short if short.chars().count() <= QUOTED => {
                format!("{subject} proves node {number}: {short}.")
            }
            _ => format!("{subject} proves node {number}."),
        },
        [goal] => {
            let (gone, new) = (few(beyond(node, goal, names)), few(beyond(goal, node, names)));
            match (gone.is_empty(), new.is_empty()) {
                (false, false) => format!("{subject} turns {gone} into {new}."),
                (true, false) => format!("{subject} adds {new}."),
                (false, true) => format!("{subject} drops {gone}."),
                (true, true) => format!("{subject} leads on to {}.", sequent(goal, names)),
            }
        }
        _ => {
            let news = |goal: Node<'_>| beyond(goal, node, names);
            let case = |&goal: &Node<'_>| match few(news(goal)) {
                new if new.is_empty() => {
                    format!("node {} is {}", goal.number(), sequent(goal, names))
                }
                new if goals.len() == 2 && news(goals[0]) == news(goals[1]) => {
                    format!("node {} has {new}{}", goal.number(), side(goal, &news(goal)[0], names))
                }
                new => format!("node {} has {new}", goal.number()),
            };
            let cases: Vec<String> = goals.iter().take(NAMED).map(case).collect();
            let more = if goals.len() > NAMED { "; and so on" } else { "" };
            let count = goals.len();
            format!(
                "{subject} splits node {number} into {count} goals: {}{more}.",
                cases.join("; ")
            )
        }
    };
    sentence + &progress(node).unwrap_or_default()
}

/// Whether the tactic that begins at `node` leads to a bud: `link`, or `use` with a node's number.
pub(super) fn makes_link(node: Node<'_>) -> bool {
    let Some(Fold::Opens(title)) = node.rule().map(|rule| &rule.fold) else { return false };
    let (word, rest) = text::first_word(title);
    word == "link" || word == "use" && text::first_word(rest).0.parse::<usize>().is_ok()
}

/// What acts at `node`: a lemma, an earlier goal, a tactic or a rule.
fn subject(node: Node<'_>) -> String {
    let above = || node.subtree().take(READ);
    let title = match node.rule().map(|rule| &rule.fold) {
        Some(Fold::Opens(title)) => title,
        _ => {
            return match (node.lemma(), node.derivation()) {
                (Some(lemma), _) => format!("The lemma {}", lemma.name()),
                (None, rule) => format!("The rule {}", rule.map_or("", |rule| rule.name)),
            };
        }
    };
    let is_named = |name: &&str| title.split_whitespace().any(|word| word == *name);
    let lemma = above().filter_map(Node::lemma).map(|lemma| lemma.name()).find(is_named);
    let earlier = above().filter_map(Node::companion).find(|to| to.depth() < node.depth());
    match (lemma, earlier.filter(|_| makes_link(node))) {
        (Some(name), _) => format!("The lemma {name}"),
        (None, Some(companion)) => format!("An appeal to node {}", companion.number()),
        (None, None) if makes_link(node) => "An appeal to an earlier goal".to_owned(),
        (None, None) => format!("The tactic {}", text::first_word(title).0),
    }
}

/// The traces that progress above `node`, as a sentence with a space before it.
fn progress(node: Node<'_>) -> Option<String> {
    let alpha = node.proof().system().logic().algebra().alpha();
    let mut rows: Vec<String> = Vec::new();
    for premise in node.subtree().take(READ).skip(1) {
        let map = premise.arrival().unwrap_or_default();
        // A value that also carries on unchanged, as every term does, is no news.
        let is_news =
            |trace: &&Trace| map.leaving(trace.from).iter().all(|way| way.element == alpha);
        for trace in map.traces().iter().filter(is_news) {
            let row =
                text::cut(Diagram::of(premise.parent()?).rows.get(trace.from as usize)?, QUOTED);
            rows.extend((!rows.contains(&row)).then_some(row));
        }
    }
    match rows.len() {
        0 => None,
        1 => Some(format!(" The trace on {} progresses.", few(rows))),
        _ => Some(format!(" The traces on {} progress.", few(rows))),
    }
}

/// What the bookkeeping rule at `node` does to the board.
pub(super) fn bookkeeping(node: Node<'_>) -> String {
    let stages = node.children().next().and_then(|premise| explain::arrival(premise).ok());
    let said = stages.into_iter().flatten().flat_map(|stage| {
        let consequences = stage.consequences();
        [stage.sentence].into_iter().chain(consequences)
    });
    said.collect::<Vec<_>>().join(" ")
}

/// The cycle that `bud` closes, and why it has an invariant if it does.
pub(super) fn link(bud: Node<'_>) -> String {
    let companion = bud.companion().map_or(0, Node::number);
    let closes = format!("Node {} repeats node {companion}, which closes a cycle.", bud.number());
    match bud.invariant() {
        Some(chips @ [.., last]) => {
            let chips = Chip::write_run(chips.iter().copied());
            format!(
                "{closes} Every control on it begins with {chips}, and {last} is reset on it, so {chips} is its invariant."
            )
        }
        _ if bud.board().stacks().is_empty() => closes,
        _ => format!("{closes} It has no invariant."),
    }
}

/// Why a rule is applied at `node`, where there was a bud.
pub(super) fn unfolding(node: Node<'_>) -> String {
    let is_same = |other: &Node<'_>| !other.is_structural() && other.sequent() == node.sequent();
    let number = node.number();
    let Some(earlier) = node.ancestors().find(is_same) else {
        return format!(
            "Node {number} was a bud. Its cycle is unfolded, and its rules are applied again."
        );
    };
    let why = match node.invariant_with(earlier) {
        _ if node.annotated() != earlier.annotated() => ", but not its board",
        None => ", but no chip has lasted and been reset since",
        Some(_) => "",
    };
    format!(
        "Node {number} has the sequent of node {}{why}. So the cycle is unfolded: its rules are applied once more.",
        earlier.number()
    )
}
