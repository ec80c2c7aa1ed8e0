//! How bookkeeping rules name rows, stacks and chips.

use std::cell::LazyCell;
use std::fmt::Write;

use crate::base::{Refusal, text};
use crate::board::{Board, Chip, Square, Stack};
use crate::proof::{Annotated, Value};
use crate::trace::{Algebra, Element};

/// The chip of a Reset, which may be left out when only one can be reset.
pub(crate) fn read_chip(
    argument: &str,
    resettable: impl FnOnce() -> Vec<Chip>,
) -> Result<Chip, Refusal> {
    if !argument.is_empty() {
        return argument.parse().map_err(|refusal: Refusal| refusal.at(0));
    }
    match resettable().as_slice() {
        [chip] => Ok(*chip),
        [] => Err(Refusal::new(
            "no chip can be reset here: Reset needs a chip that is on top of no stack",
        )),
        chips => {
            Err(Refusal::new(format!("say which chip to reset: {} can be", text::list(chips))))
        }
    }
}

/// Rows given by number from 1 or by name, as indices in ascending order.
pub(super) fn read_rows(
    arguments: &str,
    count: usize,
    rows: impl FnOnce() -> Vec<Value>,
) -> Result<Vec<usize>, Refusal> {
    let rows = LazyCell::new(rows);
    let read = |word: &str| {
        read_row(word, count, || &rows)
            .map_err(|refusal| refusal.at(text::offset_in(arguments, word)))
    };
    let mut indices = text::words(arguments).map(read).collect::<Result<Vec<_>, _>>()?;
    indices.sort_unstable();
    indices.dedup();
    Ok(indices)
}

fn read_row<'a>(
    word: &str,
    count: usize,
    rows: impl FnOnce() -> &'a [Value],
) -> Result<usize, Refusal> {
    if let Ok(number) = word.parse::<usize>() {
        let missing = || {
            Refusal::new(format!(
                "there is no row {number}: the board has {}",
                text::count(count, "row")
            ))
        };
        return number.checked_sub(1).filter(|&row| row < count).ok_or_else(missing);
    }
    let rows = rows();
    let mut named = (0..rows.len()).filter(|&row| rows[row].name == word);
    match (named.next(), named.next()) {
        (Some(row), None) => Ok(row),
        (Some(_), Some(_)) => {
            Err(Refusal::new(format!("several rows are called `{word}`; give the row's number")))
        }
        (None, _) => {
            let hint = text::suggestion(word, rows.iter().map(|row| row.name.as_str()));
            Err(Refusal::new(format!(
                "no row is called `{word}` (a row's number will do too){hint}"
            )))
        }
    }
}

/// The stacks that a Weak drops, sorted. Each word must name at least one.
pub(super) fn read_stacks(
    arguments: &str,
    at: &Annotated,
    algebra: &Algebra,
    rows: impl FnOnce() -> Vec<Value>,
) -> Result<Vec<Stack>, Refusal> {
    if at.board.stacks().is_empty() {
        return Err(Refusal::new("the board is empty, so Weak has nothing to drop"));
    }
    if arguments.eq_ignore_ascii_case("all") {
        return Ok(at.board.stacks().to_vec());
    }
    let rows = LazyCell::new(rows);
    let mut stacks = Vec::new();
    for word in text::words(arguments) {
        let named = read_word(word, at, algebra, || &rows);
        stacks.extend(named.map_err(|refusal| refusal.at(text::offset_in(arguments, word)))?);
    }
    if stacks.is_empty() {
        return Err(Refusal::new(
            "say what Weak drops: `all`, a row by its label or number, a square `2:0`, or a stack `2:0[ab]`",
        ));
    }
    stacks.sort_unstable();
    stacks.dedup();
    Ok(stacks)
}

fn read_word<'a>(
    word: &str,
    at: &Annotated,
    algebra: &Algebra,
    rows: impl FnOnce() -> &'a [Value],
) -> Result<Vec<Stack>, Refusal> {
    let (square, chips) = match word.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
        Some((square, run)) => (square, Some(Chip::parse_run(run)?)),
        None => (word, None),
    };
    let (row, elements) = match square.split_once(':') {
        Some((row, column)) => (row, vec![read_column(column, algebra)?]),
        None => (square, algebra.elements().collect()),
    };
    let value = read_row(row, at.sequent.value_count(), rows)? as u32;
    let stacks = elements.into_iter().flat_map(|element| at.board.on(Square { value, element }));
    let fits =
        |stack: &&Stack| chips.as_ref().is_none_or(|chips| *chips == at.board.chips(&stack.pile));
    let named: Vec<Stack> = stacks.filter(fits).cloned().collect();
    if named.is_empty() {
        Err(Refusal::new(format!("the board has no stack at `{word}`")))
    } else {
        Ok(named)
    }
}

fn read_column(word: &str, algebra: &Algebra) -> Result<Element, Refusal> {
    let by_index = || algebra.elements().nth(word.strip_prefix('%')?.parse().ok()?);
    by_index().or_else(|| algebra.element(word)).ok_or_else(|| {
        let hint = text::suggestion(word, algebra.elements().map(|element| algebra.name(element)));
        Refusal::new(format!("no column is called `{word}`{hint}"))
    })
}

pub(crate) fn write_pop(rows: &[usize]) -> String {
    rows.iter().fold("pop".to_owned(), |rule, row| rule + " " + &(row + 1).to_string())
}

/// The shortest spelling that drops exactly `dropped`, which must be sorted.
pub(crate) fn write_weak(board: &Board, dropped: &[Stack], algebra: &Algebra) -> String {
    if dropped.len() == board.stacks().len() {
        return "weak all".to_owned();
    }
    let mut rule = "weak".to_owned();
    for row in dropped.chunk_by(|a, b| a.square.value == b.square.value) {
        let value = row[0].square.value;
        let all: usize =
            algebra.elements().map(|element| board.on(Square { value, element }).len()).sum();
        if all == row.len() {
            let _ = write!(rule, " {}", value + 1);
            continue;
        }
        for Stack { square, pile } in row {
            let name = algebra.name(square.element);
            // A name with spaces or punctuation could not be read back.
            let is_word = !name.is_empty() && name.chars().all(char::is_alphanumeric);
            let column = if is_word { name.to_owned() } else { format!("%{}", square.element.0) };
            let _ = write!(rule, " {}:{column}[{}]", value + 1, Chip::write_run(board.chips(pile)));
        }
    }
    rule
}
