//! Plain text: a proof as an outline with the goal on top, and boards as tables.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::Look;
use super::notation;
use super::panel::{Panel, Strip};
use super::section::Section;
use crate::base::text::printable;
use crate::calculus::Piece;
use crate::explain::Judgement;
use crate::proof::Node;

/// Branchings that are indented. Past them the depth is a number, so that lines stay short.
const LEVELS: usize = 20;

/// The widest that padding makes a column. A longer entry pushes only its own line out.
const COLUMN: usize = 72;

fn plain(pieces: &[Piece]) -> String {
    printable(&pieces.iter().map(Piece::to_string).collect::<String>()).into_owned()
}

fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width()))
}

/// What is done at a node, as it is typed.
fn step(node: Node<'_>, judgement: &Judgement) -> String {
    match node.rule() {
        Some(rule) => printable(&rule.text).into_owned(),
        None => plain(&notation::leaf(node, judgement).unwrap_or_default()),
    }
}

/// A node's number and its annotated sequent.
pub(crate) fn sequent_line(node: Node<'_>) -> String {
    format!("{}  {}", node.number(), plain(&notation::sequent(node, &Look::default())))
}

/// A node by itself: its number, its annotated sequent and its step.
pub(crate) fn node_line(node: Node<'_>) -> String {
    let step = match node.companion().filter(|_| node.is_faulty()) {
        // Its state would take deciding the trace condition.
        Some(companion) => format!("bud of {}, no invariant", companion.number()),
        None => step(node, &Judgement::UNDECIDED),
    };
    format!("{}    [{step}]", sequent_line(node))
}

pub(super) fn trees(sections: &[Section<'_>], out: &mut dyn Write) -> io::Result<()> {
    sections.iter().enumerate().try_for_each(|(place, section)| {
        write!(out, "{}", if place == 0 { "" } else { "\n" })?;
        tree(section, out)
    })
}

fn tree(section: &Section<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (root, look) = (section.root, &section.look);
    let judgement = &notation::judge(root);
    writeln!(out, "{}\n", printable(&section.heading(judgement)))?;
    let digits = (root.numbers().end - 1).to_string().len();
    let mut width = 0;
    for (_, sequent) in outline(root, look) {
        width = sequent.width().clamp(width, COLUMN);
        if width == COLUMN {
            break;
        }
    }
    for (number, (node, sequent)) in root.numbers().zip(outline(root, look)) {
        writeln!(
            out,
            "{number:>digits$}  {sequent}{}  {}",
            padding(&sequent, width),
            step(node, judgement)
        )?;
    }
    let traces = look.traces().iter().map(|trace| trace.describe(root));
    let notes = section.legend.iter().cloned().chain(traces).chain(section.library());
    footnotes(notes.chain(notation::remarks(root, judgement)), out)
}

/// Each node with its sequent, behind the lines that show its branch.
fn outline<'a>(root: Node<'a>, look: &Look) -> impl Iterator<Item = (Node<'a>, String)> {
    // For each branching below the node, whether more premises are to come.
    let mut more: Vec<bool> = Vec::new();
    root.subtree().map(move |node| {
        let level = node.level() - root.level();
        let siblings = node.parent().filter(|_| node != root).map_or(0, |it| it.children().len());
        more.resize(level, false);
        if let Some(last) = more.last_mut().filter(|_| siblings > 1) {
            *last = node.premise() + 1 < siblings;
        }
        let hidden = level.saturating_sub(LEVELS);
        let mut line = if hidden > 0 { format!("+{hidden} ") } else { String::new() };
        for (depth, &more) in more.iter().enumerate().skip(hidden) {
            line.push_str(match (siblings > 1 && depth + 1 == level, more) {
                (true, true) => "├ ",
                (true, false) => "└ ",
                (false, true) => "│ ",
                (false, false) => "  ",
            });
        }
        (node, line + &plain(&notation::sequent(node, look)))
    })
}

fn footnotes(lines: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    for (place, line) in lines.enumerate() {
        writeln!(out, "{}{}", if place == 0 { "\n" } else { "" }, printable(&line))?;
    }
    Ok(())
}

pub(super) fn boards(strip: &Strip<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}\n{}", printable(&strip.heading), plain(&strip.sequent))?;
    for panel in &strip.panels {
        writeln!(out, "\n{}", printable(&panel.title))?;
        if panel.continues() {
            writeln!(out, "{}", printable(&panel.about))?;
        }
        writeln!(out, "{}", plain(&notation::control(&panel.diagram.board)))?;
        table(panel, out)?;
    }
    footnotes(strip.legend.clone().into_iter(), out)
}

fn table(panel: &Panel, out: &mut dyn Write) -> io::Result<()> {
    let safe = |text: &str| printable(text).into_owned();
    let head = [String::new()].into_iter().chain(panel.columns().into_iter().map(|it| safe(&it)));
    let body = panel.rows().map(|(name, squares)| {
        let cells = squares.map(|square| plain(&notation::square(&panel.diagram.board, square)));
        [safe(name)].into_iter().chain(cells).collect()
    });
    let rows: Vec<Vec<String>> = [head.collect()].into_iter().chain(body).collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(|it| widest(it).min(COLUMN)).collect();
    for (place, row) in rows.iter().enumerate() {
        for (cell, &width) in row.iter().zip(&widths) {
            write!(out, " {cell}{} │", padding(cell, width))?;
        }
        writeln!(out)?;
        if place == 0 {
            let rules: Vec<String> = widths.iter().map(|width| "─".repeat(width + 2)).collect();
            writeln!(out, "{}┤", rules.join("┼"))?;
        }
    }
    Ok(())
}
