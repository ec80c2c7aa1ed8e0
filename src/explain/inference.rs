//! Taking the inferences of a proof apart. The last board of each is the kernel's own.

use super::words::{agree, few, run};
use super::{Diagram, Stage, Transition, sentences};
use crate::base::Refusal;
use crate::board::Board;
use crate::proof::{Kind, Node};
use crate::trace::TraceMap;

/// How many bookkeeping rules [`take_apart`] follows. A proof may have any number in a row.
const BOOKKEEPING: usize = 64;

/// The stages that lead from a node's parent to it. The root has none.
///
/// A logical rule of R(R) is its trace map, Move and Cover. In a concrete system, what the rule does
/// to the annotations takes the place of Cover. A bookkeeping rule is one stage.
pub fn arrival(node: Node<'_>) -> Result<Vec<Stage>, Refusal> {
    let Some((parent, rule)) = node.parent().and_then(|at| Some((at, at.derivation()?))) else {
        return Ok(Vec::new());
    };
    let (before, after) = (Diagram::of(parent), Diagram::of(node));
    let map = node.arrival().unwrap_or_default();
    let moved = Stage::moved(&before, &map, &after)?;
    let own = |from: &Diagram| {
        let say = |from: &Diagram, to: &Diagram| sentences::rule(rule.name, from, to);
        Stage::between(Transition::Rule(rule.name), from, node.board().clone(), say)
    };
    let is_abstract = before.columns.len() > 1;
    let stage = match rule.kind {
        Kind::Logical => {
            let last = match is_abstract && is_cover(&moved.after, node.board()) {
                true => Some(Stage::cover(&moved.after, node.board().clone())),
                false => (moved.after != after).then(|| own(&moved.after)),
            };
            return Ok([Stage::map(&before, &map, &after), moved]
                .into_iter()
                .chain(last)
                .collect());
        }
        Kind::Reset(chip) => Stage::reset(&before, chip, node.proof().system().reset_rule())?,
        Kind::Structural => match rule.name {
            "Weak" if is_abstract => Stage::weak(&before, node.board().clone()),
            "Pop" if is_abstract => Stage::pop(&before, node.board().clone()),
            _ => own(&moved.after),
        },
    };
    let map = Some(map).filter(|map| *map != TraceMap::identity(before.rows.len()));
    Ok(vec![Stage { before, after, map, ..stage }])
}

fn is_cover(moved: &Diagram, result: &Board) -> bool {
    let covered = Board::clone(&moved.board).cover(&moved.algebra, &[]);
    covered.is_ok_and(|covered| covered.same_up_to_names(result))
}

/// The stages from a node to one of its premises, on through the bookkeeping that follows, and
/// through the jump if that ends in a bud. Each comes with the node that it leads to.
pub fn take_apart(node: Node<'_>, premise: usize) -> Result<Vec<(Node<'_>, Stage)>, Refusal> {
    let Some(first) = node.children().nth(premise) else {
        let number = node.number();
        return jump(node).map(|jump| vec![jump]).ok_or_else(|| {
            Refusal::new(match node.derivation() {
                None => format!("node {number} is an open goal, so it has no inference yet"),
                Some(rule) if rule.premises.is_empty() => {
                    format!("node {number} is an axiom, so its board goes nowhere")
                }
                Some(_) => format!("node {number} has no premise {}", premise.saturating_add(1)),
            })
        });
    };
    let onward = |node: &Node<'_>| node.is_structural();
    let chain =
        std::iter::successors(Some(first), |at| at.children().next().filter(|_| onward(at)));
    let mut stages = Vec::new();
    for at in chain.take(BOOKKEEPING + 1) {
        stages.extend(arrival(at)?.into_iter().map(|stage| (at, stage)));
        stages.extend(jump(at));
    }
    Ok(stages)
}

/// A bud's companion, and the stage that leads there.
pub(super) fn jump(bud: Node<'_>) -> Option<(Node<'_>, Stage)> {
    let companion = bud.companion()?;
    let (before, after) = (Diagram::of(bud), Diagram::of(companion));
    let boards = match (bud.invariant(), bud.annotated() == companion.annotated()) {
        (Some(chips), _) => format!("the boards are equal, and the invariant is {}", run(chips)),
        (None, true) => "the boards are equal, but the cycle has no invariant".to_owned(),
        (None, false) => {
            let squares = bud.board().differences(companion.board());
            match squares.len() {
                count if count > 0 && before.rows == after.rows => format!(
                    "the boards should be equal, but {} {}",
                    few(squares.iter().map(|&square| before.place(square))),
                    agree(count, "differs", "differ")
                ),
                _ => "the annotations should be equal, but they differ".to_owned(),
            }
        }
    };
    let sentence =
        format!("Bud {} goes on at its companion {}: {boards}.", bud.number(), companion.number());
    Some((companion, Stage { transition: Transition::Jump, before, after, map: None, sentence }))
}
