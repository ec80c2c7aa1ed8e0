//! Tables as CSV, for programs or for spreadsheets.

use csv::{QuoteStyle, Terminator, WriterBuilder};

use super::output;
use crate::base::text;
use crate::session::files::FileError;

/// Who is to read a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Program,
    /// It guesses the encoding, and takes text for a number or a date where it can.
    Spreadsheet,
}

pub(super) enum Cell {
    Text(String),
    Number(usize),
}

impl Reader {
    pub(super) fn print_heading(self, names: Vec<String>) -> Result<(), FileError> {
        if self == Self::Spreadsheet {
            // Without a byte-order mark, Excel does not read UTF-8.
            output::print_safe("\u{feff}")?;
        }
        self.print_row(names.into_iter().map(Cell::Text))
    }

    /// Text is quoted, since some spreadsheets also end a cell at a semicolon.
    pub(super) fn print_row(self, row: impl IntoIterator<Item = Cell>) -> Result<(), FileError> {
        let cells = row.into_iter().map(|cell| match cell {
            Cell::Text(text) => self.as_text(&text),
            Cell::Number(number) => number.to_string(),
        });
        let end = if self == Self::Spreadsheet { Terminator::CRLF } else { Terminator::Any(b'\n') };
        output::write(None, |out| {
            let mut builder = WriterBuilder::new();
            let mut table =
                builder.quote_style(QuoteStyle::NonNumeric).terminator(end).from_writer(Vec::new());
            table.write_record(cells)?;
            out.write_all(&table.into_inner().map_err(csv::IntoInnerError::into_error)?)
        })
    }

    /// A cell that is taken for nothing but text, and that keeps to its row.
    fn as_text(self, cell: &str) -> String {
        /// Excel holds no more, and spills the rest into the next row.
        const LONGEST: usize = 32_000;
        let cell = text::printable(cell);
        let is_formula =
            cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        let needs_guard = is_formula || self == Self::Spreadsheet && looks_like_a_value(&cell);
        let cut = cell.chars().nth(LONGEST).map(|_| '…');
        needs_guard
            .then_some('\'')
            .into_iter()
            .chain(cell.chars().take(LONGEST))
            .chain(cut)
            .collect()
    }
}

/// Whether a spreadsheet might turn it into a number, a date, a time or a truth value. Quotes do
/// not keep Excel from that.
fn looks_like_a_value(cell: &str) -> bool {
    const WORDS: [&str; 15] = [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
        "am",
        "pm",
        "e",
    ];
    let cell = cell.trim().to_lowercase();
    let is_part_of_value = |run: &str| {
        WORDS.iter().any(|word| *word == run || run.len() >= 3 && word.starts_with(run))
    };
    let mut runs = cell.split(|c: char| !c.is_alphabetic()).filter(|run| !run.is_empty());
    let has_digit = cell.contains(|c: char| c.is_ascii_digit());
    let is_special = ["true", "false", "nan", "inf", "infinity"].contains(&cell.as_str());
    is_special || has_digit && runs.all(is_part_of_value)
}
