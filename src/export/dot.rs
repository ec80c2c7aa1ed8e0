//! DOT for Graphviz: the tree with the goal at the bottom, and boards as tables.

use std::io::{self, Write};

use super::notation::{self, words};
use super::panel::{Panel, Strip};
use super::picture::{Block, Font, Glyph, Sign, Underline};
use super::section::Section;
use super::svg::escape;
use super::{Rgb, chip_colour};
use crate::board::{Chip, Square};
use crate::calculus::Piece;
use crate::explain::{CycleState, Judgement};
use crate::proof::Node;

/// The width at which labels are broken, in ems.
const WIDTH: f64 = 40.0;

/// The lines of the legend that fit in the caption.
const LEGEND: usize = 40;

/// The first section is the graph itself, and each lemma is a box in it.
pub(super) fn trees(sections: &[Section<'_>], out: &mut dyn Write) -> io::Result<()> {
    let Some((main, lemmas)) = sections.split_first() else { return Ok(()) };
    let caption = |it: &Section<'_>, judgement: &Judgement| {
        let lines = it.key("bold").chain(it.legend.iter().cloned()).collect();
        caption(Some(it.root), &it.heading(judgement), lines)
    };
    let judgement = notation::judge(main.root);
    begin(&caption(main, &judgement), "BT", out)?;
    writeln!(out, "  node [shape=box, style=rounded, margin=\"0.1,0.04\", height=0];")?;
    tree(main, &judgement, "n", out)?;
    for (place, lemma) in lemmas.iter().enumerate() {
        let judgement = notation::judge(lemma.root);
        writeln!(out, "  subgraph cluster{place} {{")?;
        writeln!(
            out,
            "  color=\"#{}\"; labelloc=t; label=<{}>;",
            Rgb::GREY,
            caption(lemma, &judgement)
        )?;
        tree(lemma, &judgement, &format!("l{place}n"), out)?;
        writeln!(out, "  }}")?;
    }
    writeln!(out, "}}")
}

/// The nodes and edges of one tree. Each node's name is `n` and its number.
fn tree(
    section: &Section<'_>,
    judgement: &Judgement,
    n: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (root, look, first) = (section.root, &section.look, section.root.number());
    for (number, node) in root.numbers().zip(root.subtree()) {
        let step =
            notation::rule(node).or_else(|| notation::leaf(node, judgement)).unwrap_or_default();
        let mut label = format!("{}<br/>{}", aside(&step), html(&notation::sequent(node, look)));
        if let Some(note) = node.note() {
            label += &format!("<br/><i>{}</i>", aside(&[words(note)]));
        }
        let outline = judgement
            .through(node)
            .map_or(Rgb::GREY, |state| notation::ink(node, judgement, state));
        let style = if node.is_open() { ", style=\"rounded,dashed\"" } else { "" };
        let number_cell = format!("<td>{}</td>", aside(&[words(number.to_string())]));
        let label = format!("<table border=\"0\"><tr>{number_cell}<td>{label}</td></tr></table>");
        writeln!(out, "  {n}{number} [color=\"#{outline}\"{style}, label=<{label}>];")?;
        for child in node.children() {
            writeln!(out, "  {n}{number} -> {n}{} [arrowhead=none, weight=4];", child.number())?;
        }
        if let Some(companion) = node.companion().map(Node::number).filter(|&it| it >= first) {
            let state = judgement.of_bud(node);
            let (style, width) = match notation::stroke(node, judgement, state) {
                CycleState::Invariant => ("solid", 1.5),
                CycleState::Pending => ("dashed", 1.5),
                CycleState::Undecided => ("dotted", 1.5),
                CycleState::Bad => ("solid", 3.0),
            };
            let looks = format!(
                "constraint=false, color=\"#{}\", style={style}, penwidth={width}",
                notation::ink(node, judgement, state)
            );
            writeln!(out, "  {n}{number} -> {n}{companion} [{looks}];")?;
        }
    }
    Ok(())
}

pub(super) fn boards(strip: &Strip<'_>, out: &mut dyn Write) -> io::Result<()> {
    begin(&caption(strip.node, &strip.heading, strip.legend.clone()), "TB", out)?;
    writeln!(out, "  node [shape=plaintext];")?;
    for (place, panel) in strip.panels.iter().enumerate() {
        write!(out, "  b{place} [label=<")?;
        table(panel, out)?;
        writeln!(out, ">];")?;
        if panel.continues() {
            let about = aside(&[words(&panel.about)]);
            writeln!(out, "  b{} -> b{place} [label=<{about}>];", place - 1)?;
        }
    }
    writeln!(out, "}}")
}

fn caption(at: Option<Node<'_>>, heading: &str, legend: Vec<String>) -> String {
    let legend = legend.into_iter().take(LEGEND).chain(at.into_iter().flat_map(notation::warnings));
    let lines = [heading.to_owned()].into_iter().chain(legend).map(|line| html(&[words(line)]));
    lines.collect::<Vec<_>>().join("<br/>")
}

fn begin(caption: &str, direction: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph safra {{")?;
    writeln!(out, "  graph [rankdir={direction}, ordering=out, ranksep=0.25, labelloc=b];")?;
    writeln!(out, "  label=<{caption}>;")
}

fn table(panel: &Panel, out: &mut dyn Write) -> io::Result<()> {
    let (board, columns) = (&panel.diagram.board, panel.columns());
    let (title, control) = (html(&[words(&panel.title)]), html(&notation::control(board)));
    writeln!(out, "<table border=\"0\" cellborder=\"0\" cellspacing=\"0\" cellpadding=\"4\">")?;
    let covered = board.covered();
    let span = columns.len() + 1;
    writeln!(
        out,
        "    <tr><td colspan=\"{span}\" border=\"0\"><b>{title}</b><br/>{control}</td></tr>"
    )?;
    write!(out, "    <tr><td border=\"0\"></td>")?;
    for column in columns {
        write!(out, "<td border=\"0\">{}</td>", html(&[words(column)]))?;
    }
    for (row, (name, squares)) in panel.rows().enumerate() {
        write!(out, "</tr>\n    <tr><td border=\"0\">{}</td>", html(&[words(name)]))?;
        for (column, square) in squares.enumerate() {
            let (shade, stacks) =
                (panel.shade(square, row + column), stacks(panel, square, &covered));
            write!(
                out,
                "<td bgcolor=\"#{shade}\" width=\"56\" height=\"44\" valign=\"bottom\">{stacks}</td>"
            )?;
        }
    }
    write!(out, "</tr></table>")
}

/// The stacks on a square, as a table with a column for each pile.
fn stacks(panel: &Panel, square: Square, covered: &[Chip]) -> String {
    let white = |text: String| format!("<font color=\"#{}\">{text}</font>", Rgb::WHITE);
    let Some(piles) = panel.piles(square).filter(|piles| !piles.is_empty()) else {
        return white(html(&notation::square(&panel.diagram.board, square)));
    };
    let cell = |pile: &Vec<Chip>, level: usize| match pile.get(level) {
        Some(&chip) => format!(
            "<td bgcolor=\"#{}\" width=\"32\">{}</td>",
            chip_colour(chip),
            notation::chip(chip, covered)
        ),
        None if level == 0 => format!("<td>{}</td>", white("ε".to_owned())),
        None => "<td></td>".to_owned(),
    };
    let row = |level| {
        format!("<tr>{}</tr>", piles.iter().map(|pile| cell(pile, level)).collect::<String>())
    };
    let rows: String = (0..piles.iter().map(Vec::len).fold(1, usize::max)).rev().map(row).collect();
    format!("<table border=\"0\" cellspacing=\"1\">{rows}</table>")
}

fn aside(pieces: &[Piece]) -> String {
    format!("<font point-size=\"11\" color=\"#{}\">{}</font>", Rgb::GREY, html(pieces))
}

/// The text of an HTML-like label. It is never empty, which Graphviz would refuse.
fn html(pieces: &[Piece]) -> String {
    let mut html = String::new();
    for (place, line) in Block::new(pieces, Font::MONO, WIDTH).lines.iter().enumerate() {
        html.push_str(if place == 0 { "" } else { "<br/>" });
        for run in line.chunk_by(|a, b| a.trace == b.trace) {
            let letters: String = run.iter().map(glyph).collect();
            html += &match run[0].trace {
                Underline::None => letters,
                Underline::Trace => {
                    format!("<font color=\"#{}\"><u>{letters}</u></font>", Rgb::TRACE)
                }
                Underline::Progress => {
                    format!("<font color=\"#{}\"><u><b>{letters}</b></u></font>", Rgb::PROGRESS)
                }
            };
        }
    }
    if html.is_empty() { " ".to_owned() } else { html }
}

fn glyph(glyph: &Glyph) -> String {
    let mut html = String::new();
    match glyph.sign {
        // Graphviz would read `\N` and the like as the node's name.
        Sign::Char('\\') => html.push_str("\\\\"),
        // Graphviz loses a bracket that stands alone in a label, and refuses `]]>`.
        Sign::Char(c @ ('[' | ']')) => html = format!("&#{};", u32::from(c)),
        Sign::Char(c) => escape(c, &mut html),
        Sign::Chip(chip) => {
            html = format!("<font color=\"#{}\"><b>{chip}</b></font>", chip_colour(chip).dark());
        }
    }
    if glyph.raised { format!("<sup>{html}</sup>") } else { html }
}
