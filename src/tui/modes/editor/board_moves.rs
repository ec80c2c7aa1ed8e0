//! Pop, Reset and Weak at one square of a board, and the board that each would give.

use ratatui::text::Line;

use crate::board::{Chip, Square, Stack};
use crate::explain;
use crate::proof::{Annotated, Node, System};
use crate::trace::Element;
use crate::tui::widgets::theme::{Role, Theme};

/// The most stacks that a line shows.
const SHOWN: usize = 24;

/// The Pop on the row of `square`, as it is typed, if the system has one.
pub(super) fn pop(node: Node<'_>, square: Square) -> Option<String> {
    let rule = node.proof().system().write_pop(node.annotated(), &[square.value as usize])?;
    Some(explain::rows_by_label(node, &rule))
}

/// The Weak that drops these stacks, as it is typed, if the system has one.
pub(super) fn weak(node: Node<'_>, stacks: &[Stack]) -> Option<String> {
    let rule = node.proof().system().write_weak(node.annotated(), stacks)?;
    let row = stacks.first()?.square.value;
    // `all` would not say which row it is.
    let is_one_row = rule == "weak all" && stacks.iter().all(|stack| stack.square.value == row);
    let rule = if is_one_row { format!("weak {}", row + 1) } else { rule };
    Some(explain::rows_by_label(node, &rule))
}

/// The chips on `square` that can be reset.
pub(super) fn resettable(node: Node<'_>, square: Square) -> Vec<Chip> {
    let board = node.board();
    let mut chips = node.proof().system().resettable(node.annotated());
    chips.retain(|chip| {
        board.on(square).iter().any(|stack| board.chips(&stack.pile).contains(chip))
    });
    chips
}

/// All that can be done at `square`, as it is typed.
pub(super) fn at(node: Node<'_>, square: Square) -> Vec<String> {
    let stacks = node.board().on(square);
    let has_empty = node.board().on(Square::zero(square.value)).iter().any(|it| it.pile.is_empty());
    let resets = resettable(node, square).into_iter().map(|chip| format!("reset {chip}"));
    let whole = (stacks.len() > 1).then_some(stacks);
    let weakenings =
        stacks.chunks(1).take(SHOWN).chain(whole).filter_map(|stacks| weak(node, stacks));
    resets.chain(weakenings).chain(pop(node, square).filter(|_| !has_empty)).collect()
}

/// The board that the bookkeeping `command` would give at `node`, in one line.
pub(super) fn result(theme: &Theme, node: Node<'_>, command: &str) -> Option<Line<'static>> {
    let rule = explain::rows_by_number(node, command).unwrap_or_else(|| command.to_owned());
    let system = node.proof().system();
    let premise = system.apply(node.annotated(), &rule).ok()?.premises.pop()?;
    Some(board(theme, system, &premise.annotated))
}

/// A board in one line: each stack after its row, and then the covered chips.
pub(super) fn board(theme: &Theme, system: &System, at: &Annotated) -> Line<'static> {
    let (rows, algebra, board) = (system.rows(at), system.logic().algebra(), &at.board);
    let mut line = Line::default();
    for stack in board.stacks().iter().take(SHOWN) {
        let row = rows.get(stack.square.value as usize).map_or("?", |row| row.name.as_str());
        let comma = if line.spans.is_empty() { "" } else { ", " };
        let place = match stack.square.element {
            Element::ZERO => format!("{comma}{row} ↦ "),
            element => format!("{comma}({row}, {}) ↦ ", algebra.name(element)),
        };
        line.push_span(theme.span(place, Role::Text));
        line.extend(theme.run(&board.chips(&stack.pile)));
    }
    line.extend(board.stacks().is_empty().then(|| theme.span("an empty board", Role::Text)));
    line.extend((board.stacks().len() > SHOWN).then(|| theme.span(", …", Role::Dim)));
    let covered = board.covered();
    if !covered.is_empty() {
        line.push_span(theme.span("; covered: ", Role::Dim));
        line.extend(theme.run(&covered));
    }
    line
}
