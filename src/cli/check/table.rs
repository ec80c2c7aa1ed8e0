//! The findings of `check` as a table.

use super::findings::{Report, Size};
use crate::cli::csv::{Cell, Reader};
use crate::session::files::FileError;

const COLUMNS: [&str; 12] = [
    "file",
    "verdict",
    "passes",
    "goal",
    "same_goal",
    "task",
    "system",
    "nodes",
    "cycles",
    "open",
    "assisted",
    "message",
];

pub(super) fn print_heading(reader: Reader) -> Result<(), FileError> {
    reader.print_heading(COLUMNS.map(str::to_owned).into())
}

/// `passes` says whether the file alone would make the command exit 0.
pub(super) fn print_row(reader: Reader, report: &Report, passes: bool) -> Result<(), FileError> {
    let answer = |yes: bool| Cell::Text(if yes { "yes" } else { "no" }.to_owned());
    let of_size = |count: fn(&Size) -> u32| {
        report.size.as_ref().map(|size| Cell::Number(count(size) as usize))
    };
    let help = report.size.iter().flat_map(|size| &size.assisted).map(|help| help.name());
    let remarks = report.message.iter().chain(&report.faults).chain(&report.warnings);
    let cells: [Option<Cell>; COLUMNS.len()] = [
        Some(Cell::Text(report.file.clone())),
        Some(Cell::Text(report.verdict.to_owned())),
        Some(answer(passes)),
        report.goal.clone().map(Cell::Text),
        report.same_goal.map(answer),
        report.task.map(Cell::Number),
        report.system.clone().map(Cell::Text),
        of_size(|size| size.nodes),
        of_size(|size| size.cycles),
        of_size(|size| size.open),
        Some(Cell::Text(Vec::from_iter(help).join(" "))),
        Some(Cell::Text(Vec::from_iter(remarks.map(String::as_str)).join("; "))),
    ];
    reader.print_row(cells.map(|cell| cell.unwrap_or(Cell::Text(String::new()))))
}
