//! What every figure says about a node and about a proof, whatever its format.

use std::time::Duration;

use indexmap::IndexSet;

use super::{Look, Rgb};
use crate::base::text;
use crate::board::{Board, Chip, ResetRule, Square, Stack};
use crate::calculus::Piece;
use crate::edit::Command;
use crate::explain::{self, CycleState, Judgement};
use crate::proof::{Kind, Node, Proof};
use crate::trace::Element;

/// Characters of a row's name that a sequent repeats. A longer name gives way to the row's number.
const ROW_NAME: usize = 16;

/// How long a figure tries to decide the trace condition.
pub(super) const DECIDING: Duration = Duration::from_secs(10);

pub(super) fn words(text: impl Into<String>) -> Piece {
    Piece::Text(text.into())
}

/// The annotated sequent. In R(R) it is the paper's Γ ; (Θ, σ).
pub(super) fn sequent(node: Node<'_>, look: &Look) -> Vec<Piece> {
    let (mut pieces, control) =
        (formulas(node, look), Piece::Chips(node.board().control().to_vec()));
    match stacks(node) {
        Some(stacks) if look.lists_stacks => {
            pieces.extend([words(" ; ("), control, words(", {")]);
            pieces.extend(stacks.into_iter().chain([words("})")]));
        }
        Some(_) => pieces.extend([words(" ; "), control]),
        None => {}
    }
    pieces
}

/// The sequent as its system shows it, as `look` changes it.
pub(super) fn formulas(node: Node<'_>, look: &Look) -> Vec<Piece> {
    look.show(node).spans.into_iter().map(|span| span.piece).collect()
}

/// The board, stack by stack, unless it is empty or the system has a notation of its own.
pub(super) fn stacks(node: Node<'_>) -> Option<Vec<Piece>> {
    let (system, board) = (node.proof().system(), node.board());
    if system.shows_annotations() || board.stacks().is_empty() {
        return None;
    }
    let rows = system.rows(node.annotated());
    let is_numbered = rows.iter().any(|row| row.name.chars().nth(ROW_NAME).is_some());
    let place = |Square { value, element }: Square| {
        let row = match rows.get(value as usize).filter(|_| !is_numbered) {
            Some(row) => row.name.clone(),
            None => format!("#{}", value + 1),
        };
        let column = system.logic().algebra().name(element);
        if element == Element::ZERO { row } else { format!("({row}, {column})") }
    };
    let stack = |stack: &Stack| {
        [
            words(", "),
            words(format!("{} ↦ ", place(stack.square))),
            Piece::Chips(board.chips(&stack.pile)),
        ]
    };
    Some(board.stacks().iter().flat_map(stack).skip(1).collect())
}

/// What is written on a chip in a pile. As in the editor, a covered one is in brackets.
pub(super) fn chip(chip: Chip, covered: &[Chip]) -> String {
    if covered.contains(&chip) { format!("({chip})") } else { chip.to_string() }
}

/// The name of the node's rule, with the chip of a Reset.
pub(super) fn rule(node: Node<'_>) -> Option<Vec<Piece>> {
    let derivation = node.derivation()?;
    Some(match derivation.kind {
        Kind::Reset(chip) => vec![words(format!("{} ", derivation.name)), Piece::Chips(vec![chip])],
        _ => match node.lemma() {
            Some(lemma) => vec![words(format!("{} {}", derivation.name, lemma.name()))],
            None => vec![words(derivation.name)],
        },
    })
}

/// The name in print of the tactic `title`, which consists of `steps`: the lemma that it cites, the
/// few rules that it uses, or else its word.
pub(super) fn tactic<'a>(title: &str, steps: impl Iterator<Item = Node<'a>> + Clone) -> Vec<Piece> {
    const RULES: usize = 4;
    let word = text::first_word(title).0.to_lowercase();
    let is_command = Command::named(&word).is_some();
    if let Some(citation) = steps.clone().find(|step| is_command && step.lemma().is_some()) {
        return rule(citation).unwrap_or_default();
    }
    let logical = steps.filter(|step| !step.is_structural()).filter_map(Node::derivation);
    let names: IndexSet<&str> = logical.map(|derivation| derivation.name).collect();
    // A list that has Cut says nothing of what is cut.
    if !is_command && (names.len() > RULES || names.contains("Cut")) {
        let mut letters = word.chars();
        let initial = letters.next().into_iter().flat_map(char::to_uppercase);
        return vec![words(String::from_iter(initial.chain(letters)))];
    }
    let listed = names.iter().copied().take(RULES).chain((names.len() > RULES).then_some("…"));
    vec![words(Vec::from_iter(listed).join(", "))]
}

/// The states of the cycles of the proof that `node` is in.
pub(super) fn judge(node: Node<'_>) -> Judgement {
    Judgement::within(node.proof(), DECIDING)
}

/// What stands at a leaf that has no rule.
pub(super) fn leaf(node: Node<'_>, judgement: &Judgement) -> Option<Vec<Piece>> {
    let Some(companion) = node.companion().map(Node::number) else {
        return node.is_open().then(|| vec![words("open")]);
    };
    let state = judgement.of_bud(node);
    if is_settled(node, judgement, state) {
        return Some(vec![words(format!("bud of {companion}"))]);
    }
    let said = words(format!("{} bud of {companion}, {}", state.mark(), state.words()));
    let chips =
        node.invariant().into_iter().flat_map(|chips| [words(" "), Piece::Chips(chips.to_vec())]);
    Some([said].into_iter().chain(chips).collect())
}

/// Whether the proof has no annotations at all.
fn is_plain(node: Node<'_>) -> bool {
    !node.proof().system().shows_annotations() && node.proof().tally().structural == 0
}

/// Whether a cycle in this state lacks nothing, since the proof of `node` is a finished one without
/// annotations. It is drawn as journals draw a cycle.
pub(super) fn is_settled(node: Node<'_>, judgement: &Judgement, state: CycleState) -> bool {
    let is_proof = node.proof().tally().open == 0 && judgement.first_bad_path().is_none();
    state == CycleState::Pending && is_proof && is_plain(node)
}

/// The colour of a cycle of the proof of `node`.
pub(super) fn ink(node: Node<'_>, judgement: &Judgement, state: CycleState) -> Rgb {
    if is_settled(node, judgement, state) { Rgb::BLACK } else { Rgb::of_cycle(state) }
}

/// The state whose kind of line its back edge has.
pub(super) fn stroke(node: Node<'_>, judgement: &Judgement, state: CycleState) -> CycleState {
    if is_settled(node, judgement, state) { CycleState::Invariant } else { state }
}

/// The control, and which of its chips are covered.
pub(super) fn control(board: &Board) -> Vec<Piece> {
    let mut pieces = vec![words("control "), Piece::Chips(board.control().to_vec())];
    let covered = board.covered();
    if !covered.is_empty() {
        pieces.extend([words(", covered "), Piece::Chips(covered)]);
    }
    pieces
}

/// The stacks on one square, the least first.
pub(super) fn square(board: &Board, square: Square) -> Vec<Piece> {
    let stacks = board.on(square).iter().map(|stack| Piece::Chips(board.chips(&stack.pile)));
    stacks.flat_map(|stack| [words(", "), stack]).skip(1).collect()
}

/// The system, and the variant reset if it is in use.
pub(super) fn system(node: Node<'_>) -> String {
    let system = node.proof().system();
    let is_variant = system.reset_rule() == ResetRule::Variant;
    format!("{}{}", system.name(), if is_variant { " with the variant reset" } else { "" })
}

/// What the tree above `root` is.
pub(super) fn heading(root: Node<'_>, judgement: &Judgement) -> String {
    let tally = root.proof().tally_of(root.numbers());
    let lemmas = root.proof().rests_on().into_iter();
    let weak_lemmas = lemmas.filter(|lemma| lemma.proof().next_blocker(0).is_some()).count() as u32;
    let summary = judgement
        .summary(root.proof())
        .filter(|_| root.number() == 0 && tally.faulty + weak_lemmas > 0);
    let is_cyclic = summary.as_ref().is_some_and(|(state, _)| is_settled(root, judgement, *state));
    let what = match (root.number(), tally.open + tally.faulty + weak_lemmas) {
        (0, 0) => "Reset proof".to_owned(),
        (0, _) if is_cyclic => "Cyclic proof".to_owned(),
        (0, _) if is_plain(root) => "Plain preproof".to_owned(),
        (0, _) => "Preproof".to_owned(),
        (number, _) => format!("Subtree of node {number}"),
    };
    let count = |number: u32, noun: &str| text::count(number as usize, noun);
    let facts = [
        Some(count(tally.nodes, "node")),
        (tally.open > 0).then(|| count(tally.open, "open goal")),
        (tally.buds > 0).then(|| count(tally.buds, "cycle")),
    ];
    let facts = facts.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let summary =
        summary.filter(|_| !is_cyclic).map_or(String::new(), |(_, summary)| format!("; {summary}"));
    format!("{what} in {}: {facts}{summary}", system(root))
}

/// What a reader should know about the calculus and the goal.
pub(super) fn warnings(node: Node<'_>) -> Vec<String> {
    let system = node.proof().system();
    system.caveat().into_iter().chain(system.all_warnings()).collect()
}

/// A bad path, the warnings about the goal, and then each note above `root` with its node.
pub(super) fn remarks(root: Node<'_>, judgement: &Judgement) -> impl Iterator<Item = String> {
    let note = |(number, node): (usize, Node<'_>)| Some(format!("Node {number}: {}", node.note()?));
    let bad_path = judgement.first_bad_path().map(explain::no_reset_helps);
    bad_path
        .into_iter()
        .chain(warnings(root))
        .chain(root.numbers().zip(root.subtree()).filter_map(note))
}

/// The cycles of a subtree, by their companions.
pub(super) struct Cycles {
    pub(super) judgement: Judgement,
    /// The number of each companion with those of its buds, all ascending.
    buds: Vec<(usize, Vec<usize>)>,
}

impl Cycles {
    pub(super) fn above(root: Node<'_>, judgement: Judgement) -> Self {
        let link = |(number, node): (usize, Node<'_>)| Some((node.companion()?.number(), number));
        let mut links: Vec<_> = root.numbers().zip(root.subtree()).filter_map(link).collect();
        links.sort_unstable();
        let group =
            |links: &[(usize, usize)]| (links[0].0, links.iter().map(|link| link.1).collect());
        Self { judgement, buds: links.chunk_by(|a, b| a.0 == b.0).map(group).collect() }
    }

    /// The buds of the node with this number, if it is a companion.
    pub(super) fn at(&self, number: usize) -> Option<&[usize]> {
        let nth = self.buds.binary_search_by_key(&number, |(companion, _)| *companion).ok()?;
        Some(&self.buds[nth].1)
    }

    /// The worst state of the cycles of these buds of `proof`.
    pub(super) fn worst(&self, proof: &Proof, buds: &[usize]) -> CycleState {
        let states =
            buds.iter().flat_map(|&bud| proof.node(bud)).map(|bud| self.judgement.of_bud(bud));
        states.max().unwrap_or(CycleState::Invariant)
    }
}
