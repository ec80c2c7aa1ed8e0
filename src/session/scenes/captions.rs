//! What a whole step comes to, in a sentence about the proof.

use super::sentences::{self, few};
use crate::base::text;
use crate::edit::{Change, Edit};
use crate::explain::Diagram;
use crate::proof::{Fold, Node, Tally};
use crate::session::{Action, Names, Session, Step};

/// What a caption needs to know of the session before its step.
pub(super) struct Before {
    system: String,
    /// That of the proof in which the step ends.
    tally: Option<Tally>,
}

impl Before {
    pub(super) fn new(session: &Session, step: &Step) -> Self {
        let proof = session.proofs().find(|&(name, _)| name == super::home(step));
        let tally = proof.map(|(_, proof)| proof.tally());
        Self { system: session.setup().system.clone(), tally }
    }
}

/// Whether the proof is of a trace graph, whose sequents are only the names of its nodes.
fn is_graph(root: Node<'_>) -> bool {
    root.proof().system().name() == "graph"
}

/// What the proof above `root` is about, if its sequent does not say.
pub(crate) fn heading(root: Node<'_>, names: &Names) -> Option<String> {
    let sequent = sentences::sequent(root, names);
    is_graph(root).then(|| match few(Diagram::of(root).rows.to_vec()) {
        values if values.is_empty() => format!("The paths from {sequent}"),
        values => format!("The paths from {sequent}, with traces on {values}"),
    })
}

/// The caption before the first step.
pub(super) fn opening(session: &Session) -> String {
    let goal = sentences::sequent(session.proof().root(), session.names());
    match session.selected() {
        Some(name) => format!("The lemma {name} states {goal}."),
        None if is_graph(session.proof().root()) => {
            format!("To be proved: every infinite path from {goal} has a good trace.")
        }
        None => format!("To be proved: {goal}."),
    }
}

/// The word of the command that made `step`, if that is not simply its edit.
pub(super) fn command(step: &Step) -> &str {
    text::first_word(Edit::split_number(step.title.as_deref().unwrap_or_default()).1).0
}

/// Whether `step` annotates a proof by taking it down first.
pub(super) fn builds_again(step: &Step) -> bool {
    let clears = |edit: &Edit| edit.node == 0 && edit.change != Change::Note("".into());
    command(step) == "annotate" && super::edits(step).next().is_some_and(clears)
}

/// The caption of `step`, which `session` has just taken.
pub(super) fn of(step: &Step, before: &Before, session: &Session) -> String {
    let is_note = |edit: &&Edit| matches!(edit.change, Change::Note(_));
    let edits: Vec<&Edit> = super::edits(step).filter(|edit| !is_note(edit)).collect();
    let system = &session.setup().system;
    let restarts = step.actions.iter().any(|action| matches!(action, Action::Restart(_)));
    match (command(step), edits.first()) {
        ("annotate", _) => annotation(session, restarts),
        ("strip", _) => "All bookkeeping is stripped, which leaves the plain proof.".to_owned(),
        _ if restarts && *system != before.system => {
            format!("The proof is carried over to {system}.")
        }
        _ if restarts => format!("The proof begins again. {}", opening(session)),
        (_, None) => without_rules(step, session),
        (command, Some(first)) => {
            let node = session.proof().node(first.node).unwrap_or(session.proof().root());
            let grows = |edit: &&Edit| matches!(edit.change, Change::Apply(_) | Change::Link(_));
            match edits.iter().all(grows) {
                true => growth(node, command, before.tally, session),
                false => rework(node, command, &edits),
            }
        }
    }
}

fn annotation(session: &Session, restarts: bool) -> String {
    let tally = session.proof().tally();
    let system = if restarts { format!(" in {}", session.setup().system) } else { String::new() };
    if tally.buds == 0 {
        return format!("Annotation{system} gives the cycles of the lemmas their invariants.");
    }
    let count = |number: u32, noun: &str| text::count(number as usize, noun);
    format!(
        "Annotation{system} gives every cycle an invariant. The proof now has {}, {} and {}.",
        count(tally.nodes, "node"),
        count(tally.buds, "cycle"),
        count(tally.resets, "Reset"),
    )
}

/// A step that only adds rules and links, from `node` on.
fn growth(node: Node<'_>, command: &str, before: Option<Tally>, session: &Session) -> String {
    let begins_line = |node: &Node<'_>| match node.rule().map(|rule| &rule.fold) {
        Some(Fold::Opens(_)) => true,
        Some(Fold::Alone) => !node.is_structural(),
        _ => false,
    };
    let lines: Vec<Node<'_>> = node.subtree().filter(begins_line).take(2).collect();
    let bud = node.subtree().find(|bud| bud.companion().is_some());
    match (&lines[..], bud) {
        ([], Some(bud)) => return sentences::link(bud),
        ([], None) => return sentences::bookkeeping(node),
        ([line], _) if command != "prove" => return sentences::inference(*line, session.names()),
        _ => {}
    }
    let (after, number) = (session.proof().tally(), node.number());
    let more = |after: u32, before: u32, noun: &str| {
        (after > before).then(|| text::count((after - before) as usize, noun))
    };
    let (nodes, buds) = before.map_or((1, 0), |before| (before.nodes, before.buds));
    let sizes = [more(after.nodes, nodes, "more node"), more(after.buds, buds, "cycle")];
    let sizes = Some(text::list(sizes.into_iter().flatten())).filter(|sizes| !sizes.is_empty());
    let sizes = sizes.unwrap_or_else(|| "one rule".to_owned());
    match session.proof().tally_of(node.numbers()).open {
        0 if command == "prove" => {
            format!("The prover finds a proof of node {number}, with {sizes}.")
        }
        0 => format!("Node {number} is proved, with {sizes}."),
        _ => format!("The proof grows from node {number} on, by {sizes}."),
    }
}

/// A step that changes what was there, from `node` on.
fn rework(node: Node<'_>, command: &str, edits: &[&Edit]) -> String {
    let number = node.number();
    match (command, edits) {
        (_, [Edit { change: Change::Prune, .. }]) => {
            format!("All above node {number} is given up, so it is an open goal again.")
        }
        (_, [Edit { change: Change::Remove, .. }]) => {
            format!("The bookkeeping rule at node {number} is taken out.")
        }
        (_, [Edit { change: Change::Insert(_), .. }]) => {
            format!("Bookkeeping is put in at node {number}. {}", sentences::bookkeeping(node))
        }
        ("rename", _) => format!("A chip is renamed, from node {number} on."),
        _ => format!("The proof is reworked from node {number} on."),
    }
}

/// A step that applies no rule to the proof in which it ends.
fn without_rules(step: &Step, session: &Session) -> String {
    let stated = step.actions.iter().filter_map(|action| match action {
        Action::Lemma { name, goal } if !goal.is_empty() => Some(name.clone()),
        _ => None,
    });
    let stated: Vec<String> = stated.collect();
    match &stated[..] {
        [] => {}
        [name] => {
            let lemma = session.proofs().find(|&(other, _)| other == Some(name));
            let goal = lemma.map(|(_, proof)| sentences::sequent(proof.root(), session.names()));
            return format!("The lemma {name} states {}.", goal.unwrap_or_default());
        }
        _ => return format!("The lemmas {} are brought in.", few(stated)),
    }
    match step.own_actions().first() {
        Some(Action::Edit(Edit { node, change: Change::Note(note) })) if note.is_empty() => {
            format!("The note on node {node} is removed.")
        }
        Some(Action::Edit(Edit { node, change: Change::Note(_) })) => {
            format!("A remark on node {node}.")
        }
        Some(Action::Name { name, text }) if text.is_empty() => {
            format!("${name} names nothing now.")
        }
        Some(Action::Name { name, text }) => format!("From here on, ${name} stands for {text}."),
        Some(Action::Define(text)) => format!("By definition, {text}."),
        Some(Action::Undefine(name)) => format!("The definition of {name} is removed."),
        Some(Action::Lemma { name, .. }) => format!("The lemma {name} is removed."),
        _ => "Nothing changes in this proof.".to_owned(),
    }
}
