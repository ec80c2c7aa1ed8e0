//! A proof as logicians write it: one inference to a line, for the package `ebproof` to lay out.

use std::io::{self, Write};

use super::letters::{FONT, editable, editable_prose};
use super::tikz::pen;
use crate::calculus::Piece;
use crate::explain::CycleState;
use crate::export::notation::{self, words};
use crate::export::picture::{Block, Cut, Glyph, Tree, part_name};
use crate::export::{Rgb, colour};
use crate::proof::Node;

/// A sequent that is wider than this share of a part is broken into lines.
const LONG: f64 = 0.85;

/// The name of the style of each state's back edges.
const STYLES: [(CycleState, &str); 4] = [
    (CycleState::Invariant, "invariant"),
    (CycleState::Pending, "pending"),
    (CycleState::Undecided, "undecided"),
    (CycleState::Bad, "bad"),
];

/// The macros for chips, boards and back edges.
pub(super) fn macros() -> String {
    let tiles: Vec<String> = colour::TILES.iter().map(Rgb::to_string).collect();
    let (count, tiles) = (tiles.len(), tiles.join("\\or "));
    // \numexpr rounds its quotients, so this is the remainder.
    let index = format!("\\numexpr@1-(2*@1+{count}+1)/(2*{count})*{count}+{count}\\relax");
    let styles = STYLES.map(|(state, name)| {
        let (ink, pen) = (Rgb::of_cycle(state), pen(state));
        format!(
            "\\definecolor{{safra{name}}}{{HTML}}{{{ink}}}\\tikzset{{safra \
            {name}/.style={{{pen}, color=safra{name}}}}}%\n"
        )
    });
    let plain = "\\tikzset{safra plain/.style={semithick}}%\n";
    let colours = format!("\\providecommand{{\\safracolour}}[1]{{\\ifcase{index} {tiles}\\fi}}%\n");
    [include_str!("ebproof.tex"), &colours, &styles.concat(), plain].concat()
}

/// A `prooftree` for each part.
pub(super) fn parts(tree: &Tree<'_>, out: &mut dyn Write) -> io::Result<()> {
    for (part, &root) in tree.parts.iter().enumerate() {
        writeln!(out, "\\safrapart{{{}}}{{%", super::tikz::pt(tree.width()))?;
        if tree.parts.len() > 1 {
            writeln!(out, "${} = {{}}$%", math(&[words(part_name(part))]))?;
        }
        writeln!(out, "\\begin{{prooftree}}")?;
        subtree(tree, root, 1, out)?;
        writeln!(out, "\\end{{prooftree}}}}%")?;
    }
    Ok(())
}

/// Writes the premises of a node and then its inference. It gives the leaves that it has written,
/// in order, and how deeply the back edges above it are nested. A part is only a page high, so this does not go deep.
fn subtree(
    tree: &Tree<'_>,
    number: usize,
    depth: usize,
    out: &mut dyn Write,
) -> io::Result<(Vec<usize>, usize)> {
    let (premises, indent, mut leaves) = (tree.premises(number), "  ".repeat(depth), Vec::new());
    let mut nesting = 0;
    for &premise in &premises {
        let depth = depth + usize::from(premises.len() > 1);
        match tree.entry(premise).cut {
            Cut::Whole => {
                let (above, nested) = subtree(tree, premise, depth, out)?;
                leaves.extend(above);
                nesting = nesting.max(nested);
            }
            _ => {
                writeln!(out, "{}{}", "  ".repeat(depth), stub(tree, premise))?;
                leaves.push(premise);
            }
        }
    }
    let tag =
        if tree.is_numbered(number) { format!("\\numbered{{{number}}} ") } else { String::new() };
    let sequent = tag + &sequent(tree, tree.entry(number).node);
    if let Some(label) = tree.label(number) {
        let (style, count) = (if tree.is_folded(number) { "[double]" } else { "" }, premises.len());
        writeln!(out, "{indent}\\infer{style}{count}[{}]{{{sequent}}}", prose(&label))?;
    } else {
        let cap = prose(&tree.cap(number).unwrap_or_default());
        writeln!(out, "{indent}\\leaf{{{number}}}{{{cap}}}{{{sequent}}}")?;
        leaves.push(number);
    }
    let edge = |(leaf, state): (usize, CycleState)| {
        let is_settled = notation::is_settled(tree.entry(number).node, tree.judgement(), state);
        let style = STYLES.iter().find(|style| style.0 == state && !is_settled);
        let style = style.map_or("plain", |style| style.1);
        format!("\\from{{{}}}{{{style}}}", leaves[leaf])
    };
    let edges: String = tree.back_edges(number, &leaves).into_iter().map(edge).collect();
    if !edges.is_empty() {
        // Outer edges run higher than inner ones, as far as there is room between two parts.
        let lift = if nesting == 0 { String::new() } else { format!("[{}]", nesting.min(3)) };
        writeln!(out, "{indent}\\backedges{lift}{{{edges}}}")?;
        nesting += 1;
    }
    Ok((leaves, nesting))
}

/// What stands for a part that is cut off.
fn stub(tree: &Tree<'_>, number: usize) -> String {
    let name =
        format!("\\hypo{{\\anchor{{{number}}}{{${}$}}}}", math(&[words(tree.name_at(number))]));
    match tree.entry(number).cut {
        Cut::Stub => format!("{name} \\ellipsis{{}}{{{}}}", sequent(tree, tree.entry(number).node)),
        _ => name,
    }
}

fn sequent(tree: &Tree<'_>, node: Node<'_>) -> String {
    let whole = Block::new(&notation::sequent(node, tree.look), FONT, LONG * tree.page.width);
    let formulas = notation::formulas(node, tree.look);
    if whole.lines.len() > 1 {
        let lines: Vec<String> = whole.lines.iter().map(|line| editable(line)).collect();
        return format!("\\lines{{{} }}", lines.join(" \\\\{} "));
    }
    let control = math(&[Piece::Chips(node.board().control().to_vec())]);
    let board =
        notation::stacks(node).map(|stacks| format!(" \\board{{{control}}}{{{}}}", math(&stacks)));
    math(&formulas) + &board.unwrap_or_default()
}

fn math(pieces: &[Piece]) -> String {
    editable(&Glyph::all(pieces).collect::<Vec<_>>())
}

/// It is put in braces if a `]` would end the optional argument that it stands in.
fn prose(pieces: &[Piece]) -> String {
    let latex = editable_prose(&Glyph::all(pieces).collect::<Vec<_>>());
    if latex.contains(']') { format!("{{{latex}}}") } else { latex }
}
