//! A frame as lines of text with escape codes, which the page's terminal emulator shows.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

const EFFECTS: [(Modifier, u8); 6] = [
    (Modifier::BOLD, 1),
    (Modifier::DIM, 2),
    (Modifier::ITALIC, 3),
    (Modifier::UNDERLINED, 4),
    (Modifier::REVERSED, 7),
    (Modifier::CROSSED_OUT, 9),
];

const SIXTEEN: [Color; 16] = {
    use Color::*;
    [
        Black,
        Red,
        Green,
        Yellow,
        Blue,
        Magenta,
        Cyan,
        Gray,
        DarkGray,
        LightRed,
        LightGreen,
        LightYellow,
        LightBlue,
        LightMagenta,
        LightCyan,
        White,
    ]
};

/// Each row can be written on its own.
pub(super) fn rows(buffer: &Buffer) -> Vec<String> {
    buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(row).collect()
}

fn row(cells: &[Cell]) -> String {
    let (mut text, mut column, mut last) = (String::new(), 0, None);
    while let Some(cell) = cells.get(column) {
        if !last.is_some_and(|last| continues(last, cell)) {
            text += &style(cell);
            last = Some(cell);
        }
        let symbol = cell.symbol();
        text += symbol;
        column += symbol.width().max(1);
        // The emulator may take such a character to be of another width.
        if symbol.chars().any(|c| c >= '\u{2e80}') || symbol.width() != 1 {
            text += &format!("\x1b[{}G", column + 1);
        }
    }
    text
}

/// Whether `cell` looks right in the style of `last`. Each change of style costs the page an element.
fn continues(last: &Cell, cell: &Cell) -> bool {
    let show_in_space = Modifier::UNDERLINED | Modifier::REVERSED | Modifier::CROSSED_OUT;
    let is_blank =
        cell.symbol() == " " && !(last.modifier | cell.modifier).intersects(show_in_space);
    last.bg == cell.bg && (is_blank || (last.fg, last.modifier) == (cell.fg, cell.modifier))
}

fn style(cell: &Cell) -> String {
    let effects = EFFECTS.iter().filter(|(effect, _)| cell.modifier.contains(*effect));
    let effects: String = effects.map(|(_, code)| format!(";{code}")).collect();
    format!("\x1b[0{effects}{}{}m", colour(38, cell.fg), colour(48, cell.bg))
}

fn colour(ground: u8, colour: Color) -> String {
    match (colour, SIXTEEN.iter().position(|&named| named == colour)) {
        (Color::Rgb(r, g, b), _) => format!(";{ground};2;{r};{g};{b}"),
        (Color::Indexed(index), _) => format!(";{ground};5;{index}"),
        (_, Some(index)) => format!(";{ground};5;{index}"),
        (_, None) => String::new(),
    }
}
