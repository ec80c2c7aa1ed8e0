//! The lines that show how an outline branches.

use crate::layout::Folding;
use crate::proof::Node;

/// How many forks below a line are looked at.
const FORKS: usize = 24;

/// A premise of a shown node that has several.
#[derive(Clone, Copy)]
struct Branch {
    /// The kernel's level of that node, which orders the columns.
    level: usize,
    start: usize,
    end: usize,
    is_last: bool,
}

/// The branch that `node` is on, if it has a shown sibling, and the shown node that it forks from.
fn branch<'a>(folding: &Folding, node: Node<'a>) -> Option<(Option<Branch>, Node<'a>)> {
    let head = node.fork()?;
    let (parent, numbers) = (folding.owner(head.parent()?), head.numbers());
    let (is_first, is_last) = match folding.tactic(parent) {
        None => (head.premise() == 0, head.premise() + 1 == parent.children().len()),
        Some(_) => (
            folding.after(parent).is_none_or(|first| first.number() >= numbers.start),
            folding.siblings(parent, folding.first_from(head.after_subtree())).next().is_none(),
        ),
    };
    let branch = Branch { level: parent.level(), start: numbers.start, end: numbers.end, is_last };
    Some(((!is_first || !is_last).then_some(branch), parent))
}

/// The innermost branches that `node` is on, the outermost first, and whether those are all.
fn branches(folding: &Folding, node: Node<'_>) -> (Vec<Branch>, bool) {
    let mut chain =
        std::iter::successors(branch(folding, node), |(_, fork)| branch(folding, *fork));
    let mut found: Vec<Branch> =
        chain.by_ref().take(FORKS).filter_map(|(branch, _)| branch).collect();
    found.reverse();
    (found, chain.next().is_none())
}

/// For each of these consecutive lines, its guides, which are at most `width` characters wide.
pub(super) fn guides(folding: &Folding, lines: &[(Node<'_>, usize)], width: usize) -> Vec<String> {
    let mut before = lines.first().and_then(|(node, _)| folding.before(*node)).map(Node::number);
    let (mut stack, mut are_whole) = (Vec::<Branch>::new(), true);
    let mut marks: Vec<Vec<(usize, char)>> = Vec::with_capacity(lines.len());
    for &(node, number) in lines {
        let is_new = |start: usize| before.is_none_or(|before| before < start);
        stack.retain(|branch| branch.end > number);
        if stack.is_empty() {
            let (found, is_whole) = branches(folding, node);
            (stack, are_whole) = (found, are_whole && is_whole);
        } else if node.fork().is_some_and(|head| is_new(head.number())) {
            stack.extend(branch(folding, node).and_then(|(branch, _)| branch));
        }
        let mark = |branch: &Branch| match (is_new(branch.start), branch.is_last) {
            (true, false) => (branch.level, '├'),
            (true, true) => (branch.level, '└'),
            (false, false) => (branch.level, '│'),
            (false, true) => (branch.level, ' '),
        };
        marks.push(stack.iter().map(mark).collect());
        before = Some(number);
    }
    // The kernel's levels count the forks inside tactics too, which would leave empty columns.
    for line in marks.iter_mut().filter(|_| are_whole) {
        line.iter_mut().enumerate().for_each(|(column, mark)| mark.0 = column);
    }
    in_columns(&marks, width)
}

/// Each level gets a column: of two characters if there is room, or else of one. If that is still too
/// wide, the levels that every line is inside go, and a line that is deeper yet gets its depth in
/// figures. So no line ever stands in another's column as if it were its sibling.
fn in_columns(marks: &[Vec<(usize, char)>], width: usize) -> Vec<String> {
    let mut levels: Vec<usize> = marks.iter().flatten().map(|&(level, _)| level).collect();
    levels.sort_unstable();
    levels.dedup();
    let depth = |line: &Vec<(usize, char)>| {
        line.last().map_or(0, |&(own, _)| levels.partition_point(|&level| level <= own))
    };
    let shared = marks.iter().map(depth).min().unwrap_or(0).saturating_sub(1);
    let is_spaced = 2 * levels.len() <= width;
    let most = if is_spaced { levels.len() } else { width.saturating_sub(1).max(1) };
    let skipped = levels.len().saturating_sub(most).min(shared);
    let text = |line: &Vec<(usize, char)>| {
        let mark = |level: &usize| line.iter().find(|(own, _)| own == level).map_or(' ', |m| m.1);
        let mut columns: Vec<char> = levels[skipped..depth(line)].iter().map(mark).collect();
        if columns.len() > most {
            let last = columns.pop();
            let ending: Vec<char> = depth(line).to_string().chars().chain(last).collect();
            columns.truncate(most.saturating_sub(ending.len()));
            columns.extend(ending);
        }
        let count = columns.len();
        let gap = |column: usize| (is_spaced || column + 1 == count).then_some(' ');
        let spaced =
            columns.into_iter().enumerate().map(|(column, mark)| [Some(mark), gap(column)]);
        spaced.flatten().flatten().collect()
    };
    marks.iter().map(text).collect()
}
