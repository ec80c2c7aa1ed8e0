//! The eager procedure in its plainest form, as the baseline that annotation must beat.

use safra::board::{Board, Chip, ResetRule};
use safra::trace::{Element, TraceGraph};

struct Ancestor {
    node: usize,
    board: Board,
    /// The chips reset on the way here, and every control on the way.
    resets: Vec<Chip>,
    controls: Vec<Vec<Chip>>,
}

/// Rule applications and buds, unless there are more than `limit`.
pub fn size(graph: &TraceGraph, limit: usize) -> Option<usize> {
    let mut size = 0;
    grow(graph, 0, Board::default(), &mut Vec::new(), &mut size, limit).then_some(size)
}

fn grow(
    graph: &TraceGraph,
    node: usize,
    arrived: Board,
    path: &mut Vec<Ancestor>,
    size: &mut usize,
    limit: usize,
) -> bool {
    *size += 1;
    let thin = arrived.thin();
    let resets = thin.greedy_resets(ResetRule::Standard).unwrap();
    let board = resets.last().map_or(&thin, |(_, board)| board).clone();
    let controls = [&arrived, &thin, &board].map(|board| board.control().to_vec()).to_vec();
    path.push(Ancestor {
        node,
        board: board.clone(),
        resets: resets.iter().map(|(chip, _)| *chip).collect(),
        controls,
    });
    let closes = (0..path.len() - 1)
        .any(|index| path[index].node == node && closes(&path[index], &path[index + 1..], &board));
    let populated = board.populate(board.unpopulated(graph.value_count(node)));
    let done = *size <= limit
        && path.len() < 150
        && (closes
            || graph.edges(node).iter().all(|edge| {
                grow(
                    graph,
                    edge.to,
                    populated.successor(&edge.map, graph.algebra()).unwrap(),
                    path,
                    size,
                    limit,
                )
            }));
    path.pop();
    done
}

fn closes(companion: &Ancestor, cycle: &[Ancestor], board: &Board) -> bool {
    let target = &companion.board;
    let is_wanted = |stack: &safra::board::Stack| {
        target
            .on(stack.square)
            .iter()
            .any(|other| target.chips(&other.pile) == board.chips(&stack.pile))
    };
    let empty = target
        .stacks()
        .iter()
        .filter(|stack| stack.pile.is_empty() && stack.square.element == Element::ZERO);
    let reached = board.weaken(is_wanted).populate(empty.map(|stack| stack.square.value as usize));
    let is_invariant = |length: usize| {
        let prefix = &target.control()[..length];
        cycle.iter().flat_map(|step| &step.controls).all(|control| control.starts_with(prefix))
            && cycle.iter().any(|step| step.resets.contains(&prefix[length - 1]))
    };
    reached == *target && (1..=target.control().len()).any(is_invariant)
}
