//! A board as a chessboard, with a row for each trace value and chips as tiles.

use super::{Area, Block, Font, Mark, Picture, Stroke, Style};
use crate::export::Rgb;
use crate::export::notation::{self, words};
use crate::export::panel::Panel;

/// The least width and height of a square, and the space inside it.
const SQUARE: (f64, f64) = (4.2, 2.6);
const PADDING: f64 = 0.5;
/// The widths at which a square's stacks and other text are broken into lines.
const STACKS: f64 = 16.0;
const TEXT: f64 = 24.0;

/// The panel's title, control, board and explanation, one under the other.
pub(in crate::export) fn chessboard(panel: &Panel, font: Font) -> Picture {
    let mut picture = Picture::of(Block::prose(&panel.title, font, TEXT), Style::Title, Rgb::BLACK);
    let control = Block::new(&notation::control(&panel.diagram.board), font, TEXT);
    picture.append(control, Style::Formula, Rgb::BLACK);
    grid(panel, font, &mut picture);
    if panel.continues() {
        let width = picture.width.max(TEXT * 0.75) / Style::Rule.size();
        picture.append(Block::prose(&panel.about, font, width), Style::Rule, Rgb::GREY);
    }
    // Boards that are as wide stand in columns.
    picture.width = picture.width.max(TEXT * 0.75);
    picture
}

fn grid(panel: &Panel, font: Font, picture: &mut Picture) {
    let name = |name: &str| Block::new(&[words(name)], font, TEXT);
    let stacks = |square| Block::new(&notation::square(&panel.diagram.board, square), font, STACKS);
    let heads: Vec<Block> = panel.columns().iter().map(|column| name(column)).collect();
    let occupied = panel.diagram.board.stacks().chunk_by(|a, b| a.square == b.square);
    let widths =
        occupied.map(|on| stacks(on[0].square).width).chain(heads.iter().map(|it| it.width));
    let width = widths.fold(SQUARE.0, |most, width| most.max(width + 2.0 * PADDING));
    let left = panel.rows().map(|(row, _)| name(row).width).fold(0.0, f64::max) + PADDING;
    let square = |column: usize, top, height| Area {
        left: left + column as f64 * width,
        top,
        width,
        height,
    };
    let right = left + heads.len() as f64 * width;
    let head =
        square(0, picture.height, heads.iter().map(Block::height).fold(0.0, f64::max) + PADDING);
    for (column, block) in heads.into_iter().enumerate() {
        centre(block, square(column, head.top, head.height), Rgb::GREY, picture);
    }
    let top = head.top + head.height;
    let mut bottom = top;
    for (row, (label, squares)) in panel.rows().enumerate() {
        let (label, cells) = (name(label), squares.map(|it| (it, stacks(it))).collect::<Vec<_>>());
        let heights = cells.iter().map(|(_, block)| block.height()).chain([label.height()]);
        let height = heights.fold(SQUARE.1, |most, height| most.max(height + PADDING));
        let beside =
            Area { left: left - PADDING - label.width, top: bottom, width: label.width, height };
        centre(label, beside, Rgb::BLACK, picture);
        for (column, (place, block)) in cells.into_iter().enumerate() {
            let colour =
                if panel.is_changed(place) { Rgb::CHANGED } else { Rgb::square(row, column) };
            let area = square(column, bottom, height);
            picture.marks.push(Mark::Fill { area, colour, rounded: false });
            centre(block, area, Rgb::BLACK, picture);
        }
        bottom += height;
    }
    let points = vec![(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
    picture.marks.push(Mark::Line { points, stroke: Stroke::Thin, ink: Rgb::GREY });
    (picture.width, picture.height) = (picture.width.max(right), bottom + PADDING);
}

fn centre(block: Block, area: Area, ink: Rgb, picture: &mut Picture) {
    if block.width > 0.0 {
        let corner =
            (area.middle() - block.width / 2.0, area.top + (area.height - block.height()) / 2.0);
        picture.write(block, corner, Style::Formula, ink);
    }
}
