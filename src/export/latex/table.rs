//! A board as a table that looks like the editor's chessboard, and can be edited.

use std::io::{self, Write};

use super::letters::{FONT, formula, prose, sentence};
use crate::board::{Chip, Square};
use crate::calculus::Piece;
use crate::export::chip_colour;
use crate::export::notation::{self, words};
use crate::export::panel::Panel;
use crate::export::picture::Block;

/// The lines of one table, and its columns. A larger board goes on in further tables.
const LINES: usize = 24;
const COLUMNS: usize = 8;

/// The width at which a cell is broken into lines.
const CELL: f64 = 18.0;

/// What happened on the left, and the board on the right.
pub(super) fn panel(panel: &Panel, out: &mut dyn Write) -> io::Result<()> {
    let [title, about] = [&panel.title, &panel.about].map(|text| sentence(text));
    let control = Block::new(&notation::control(&panel.diagram.board), FONT, f64::INFINITY);
    let control = prose(&control.lines.concat());
    let mut beside =
        format!("\\textbf{{{title}}}\\par\n{control}\\par\\smallskip\n\\small {about}");
    let columns = panel.columns();
    for first in (0..columns.len()).step_by(COLUMNS) {
        let head = |name| format!(" & \\safrawide{{3em}}{{{}}}", cell(&[words(name)]).0);
        let heads: Vec<String> = columns.iter().skip(first).take(COLUMNS).map(head).collect();
        for body in bodies(panel, first) {
            writeln!(out, "\\safrastage{{{}}}{{%", std::mem::take(&mut beside))?;
            writeln!(out, "\\begin{{tabular}}{{r*{{{}}}{{c}}}}", heads.len())?;
            writeln!(out, "{} \\\\\n{body}\\end{{tabular}}}}%", heads.concat())?;
        }
    }
    Ok(())
}

/// The rows for the columns from `first` on, in runs that fit a page.
fn bodies(panel: &Panel, first: usize) -> Vec<String> {
    let (mut bodies, mut body, mut filled) = (Vec::new(), String::new(), 0);
    let covered = panel.diagram.board.covered();
    for (place, (name, squares)) in panel.rows().enumerate() {
        let (mut row, mut height) = cell(&[words(name)]);
        for (column, square) in squares.enumerate().skip(first).take(COLUMNS) {
            let ((stacks, lines), shade) =
                (stacks(panel, square, &covered), panel.shade(square, place + column));
            row += &format!(" & \\safrasquare{{{shade}}}{{{stacks}}}");
            height = height.max(lines).max(2);
        }
        if filled + height > LINES {
            bodies.push(std::mem::take(&mut body));
            filled = 0;
        }
        filled += height;
        body += &format!("{row} \\\\\n");
    }
    bodies.push(body);
    bodies
}

/// A cell, and how many lines it has.
fn cell(pieces: &[Piece]) -> (String, usize) {
    let lines: Vec<String> =
        Block::new(pieces, FONT, CELL).lines.iter().map(|it| formula(it)).collect();
    match lines.as_slice() {
        [line] => (line.clone(), 1),
        _ => (
            format!("\\begin{{tabular}}{{@{{}}l@{{}}}}{}\\end{{tabular}}", lines.join("\\\\\n")),
            lines.len(),
        ),
    }
}

/// The stacks on a square, and how many lines they take.
fn stacks(panel: &Panel, square: Square, covered: &[Chip]) -> (String, usize) {
    let Some(piles) = panel.piles(square) else {
        return cell(&notation::square(&panel.diagram.board, square));
    };
    let tile = |&chip: &Chip| {
        let name = cell(&[words(notation::chip(chip, covered))]).0;
        format!("\\safratile{{{}}}{{{name}}}", chip_colour(chip))
    };
    let pile = |chips: &Vec<Chip>| match chips.is_empty() {
        true => "\\,$\\varepsilon$\\,".to_owned(),
        false => format!("\\safrapile{{{}}}", chips.iter().rev().map(tile).collect::<String>()),
    };
    (piles.iter().map(pile).collect(), piles.iter().map(Vec::len).max().unwrap_or(0))
}
