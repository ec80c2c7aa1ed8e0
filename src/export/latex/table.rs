//! A board as a table, with a row for each trace value as in the paper.

use std::io::{self, Write};

use super::glyphs;
use super::letters::{FONT, formula, prose};
use crate::export::Rgb;
use crate::export::notation::{self, words};
use crate::export::panel::Panel;
use crate::export::picture::Block;
use crate::proof::Piece;

/// The lines of one table, and its columns. A larger board goes on in further tables.
const LINES: usize = 24;
const COLUMNS: usize = 8;

/// The width at which a cell is broken into lines.
const CELL: f64 = 18.0;

/// What happened on the left, and the board on the right.
pub(super) fn panel(panel: &Panel, out: &mut dyn Write) -> io::Result<()> {
    let [title, about] = [&panel.title, &panel.about].map(|text| prose(&glyphs(text)));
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
            writeln!(out, "\\begin{{tabular}}{{|r|*{{{}}}{{c|}}}}\\hline", heads.len())?;
            writeln!(out, "{} \\\\\\hline\n{body}\\end{{tabular}}}}", heads.concat())?;
        }
    }
    Ok(())
}

/// The rows for the columns from `first` on, in runs that fit a page.
fn bodies(panel: &Panel, first: usize) -> Vec<String> {
    let (mut bodies, mut body, mut filled) = (Vec::new(), String::new(), 0);
    for (name, squares) in panel.rows() {
        let (mut row, mut height) = cell(&[words(name)]);
        for square in squares.skip(first).take(COLUMNS) {
            let (stacks, lines) = cell(&notation::square(&panel.diagram.board, square));
            let shade =
                panel.is_changed(square).then(|| format!("\\cellcolor[HTML]{{{}}}", Rgb::CHANGED));
            row += &format!(" & {}{stacks}", shade.unwrap_or_default());
            height = height.max(lines);
        }
        if filled + height > LINES {
            bodies.push(std::mem::take(&mut body));
            filled = 0;
        }
        filled += height;
        body += &format!("{row} \\\\\\hline\n");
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
