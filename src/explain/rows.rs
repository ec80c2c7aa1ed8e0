//! What the rows of a board are called, and what they stand for.
//!
//! Files store a row's number. People see its label, so they can type that and are shown it.

use super::words::run;
use crate::base::text;
use crate::calculus::Shown;
use crate::proof::{Annotated, Derivation, Kind, Node, System, Value};

/// For each row of the board of `node`, whose sequent is `shown`, what its name leaves unsaid.
pub(crate) fn row_meanings(node: Node<'_>, shown: &Shown) -> Vec<String> {
    let (items, values) = (shown.items(), node.proof().system().rows(node.annotated()));
    values.iter().map(|value| meaning(value, &items)).collect()
}

/// What a row stands for, if it is named only by its position: the formula of `2:X`, or the entry of `N2`.
fn meaning(value: &Value, items: &[String]) -> String {
    let (&[item], name) = (value.items.as_slice(), &value.name) else { return String::new() };
    let (position, text) = (item + 1, items.get(item).map_or("", |text| text.trim()));
    if name.starts_with(&format!("{position}:")) {
        text.to_owned()
    } else if *name == format!("{text}{position}") {
        format!("entry {position}")
    } else {
        String::new()
    }
}

/// The arguments of a Pop or a Weak of R(R), with the labels of the rows that they can name.
struct Rows<'a> {
    system: &'a System,
    /// All that stands before the arguments.
    head: &'a str,
    arguments: &'a str,
    labels: Vec<String>,
}

impl<'a> Rows<'a> {
    fn in_command(system: &'a System, at: &Annotated, command: &'a str) -> Option<Self> {
        let is_any =
            |word: &str, words: [&str; 2]| words.iter().any(|it| it.eq_ignore_ascii_case(word));
        let (mut word, mut arguments) = text::first_word(command);
        if is_any(word, ["insert", "replace"]) {
            (word, arguments) = text::first_word(arguments);
        }
        if !is_any(word, ["pop", "weak"]) || arguments.is_empty() || system.shows_annotations() {
            return None;
        }
        let labels = system.rows(at).into_iter().map(|row| row.name).collect();
        Some(Self {
            system,
            head: &command[..text::offset_in(command, arguments)],
            arguments,
            labels,
        })
    }

    /// The row that a word names by its number, as `2`, `2:0` and `2[ab]` do, and the rest of the word.
    fn by_number<'w>(&self, word: &'w str) -> Option<(usize, &'w str)> {
        let (number, rest) = word.split_at(word.find([':', '[']).unwrap_or(word.len()));
        let column = rest.split('[').next().and_then(|column| column.strip_prefix(':'));
        let algebra = self.system.logic().algebra();
        let is_column = |name: &str| name.starts_with('%') || algebra.element(name).is_some();
        Some((number.parse::<usize>().ok()?.checked_sub(1)?, rest))
            .filter(|_| column.is_none_or(is_column))
    }

    /// The one row with the longest label that `typed` begins with, and what follows the label.
    fn by_label<'t>(&self, typed: &'t str) -> Option<(usize, &'t str)> {
        let after = |label: &String| {
            let rest = match typed.strip_prefix('"') {
                Some(quoted) => after_label(quoted, label)?.strip_prefix('"')?,
                None => after_label(typed, label)?,
            };
            rest.chars().next().is_none_or(|c| is_separator(c) || ":[".contains(c)).then_some(rest)
        };
        let found =
            self.labels.iter().enumerate().filter_map(|(row, label)| Some((row, after(label)?)));
        let mut found: Vec<(usize, &str)> = found.collect();
        found.sort_by_key(|(_, rest)| rest.len());
        let is_alone = found.get(1).is_none_or(|second| second.1.len() > found[0].1.len());
        found.first().copied().filter(|_| is_alone)
    }

    /// Each argument, with the row that it names by label if it does. The text is then what follows
    /// the label. A word that reads as a number keeps that meaning.
    fn read(&self) -> Vec<(Option<usize>, &'a str)> {
        let (mut rest, mut read) = (self.arguments, Vec::new());
        while !rest.is_empty() {
            let word = rest.split(is_separator).next().unwrap_or(rest);
            let is_stored = self.by_number(word).is_some() || self.arguments == "all";
            let is_longer = |(_, after): &(usize, &str)| rest.len() - after.len() > word.len();
            let labelled = self.by_label(rest).filter(|found| !is_stored || is_longer(found));
            let after = labelled.map_or(rest, |(_, after)| after);
            let end = after.find(is_separator).unwrap_or(after.len());
            read.push((labelled.map(|(row, _)| row), &after[..end]));
            rest = after[end..].trim_start_matches(is_separator);
        }
        read
    }

    /// A way to type this row that shows its label, unless another row has the same.
    fn typed(&self, row: usize) -> Option<String> {
        let label = self.labels.get(row)?;
        let needs_quotes = self.by_number(label).is_some() || label == "all" || label.contains(' ');
        let typed = if needs_quotes { format!("\"{label}\"") } else { label.clone() };
        (self.by_label(&typed) == Some((row, ""))).then_some(typed)
    }

    fn with(&self, arguments: impl Iterator<Item = String>) -> String {
        format!("{}{}", self.head, Vec::from_iter(arguments).join(" "))
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ','
}

/// What follows `label` in `typed`. Spaces do not count, and `*` will do for `·`.
fn after_label<'t>(typed: &'t str, label: &str) -> Option<&'t str> {
    label.chars().filter(|c| !c.is_whitespace()).try_fold(typed, |rest, wanted| {
        rest.trim_start().strip_prefix(|c| c == wanted || (c, wanted) == ('*', '·'))
    })
}

/// A Pop or a Weak at `node` with numbers for its labels, if it has any.
pub(crate) fn rows_by_number(node: Node<'_>, command: &str) -> Option<String> {
    let rows = Rows::in_command(node.proof().system(), node.annotated(), command)?;
    let read = rows.read();
    let numbered = |&(row, rest): &(Option<usize>, &str)| {
        row.map_or_else(|| rest.to_owned(), |row| format!("{}{rest}", row + 1))
    };
    read.iter().any(|(row, _)| row.is_some()).then(|| rows.with(read.iter().map(numbered)))
}

/// A stored rule at `node` as people should see it and can type it: with labels for its rows.
pub(crate) fn rows_by_label(node: Node<'_>, rule: &str) -> String {
    labelled(node.proof().system(), node.annotated(), rule)
}

fn labelled(system: &System, at: &Annotated, rule: &str) -> String {
    let Some(rows) = Rows::in_command(system, at, rule) else { return rule.to_owned() };
    let with_label = |word: &str| {
        let (row, rest) = rows.by_number(word)?;
        Some(format!("{}{rest}", rows.typed(row)?))
    };
    rows.with(
        text::words(rows.arguments).map(|word| with_label(word).unwrap_or_else(|| word.to_owned())),
    )
}

/// If a number in a typed Pop or Weak is also that of another row's label: which row it takes.
pub(crate) fn row_doubt(node: Node<'_>, command: &str) -> Option<String> {
    let rows = Rows::in_command(node.proof().system(), node.annotated(), command)?;
    let doubt = |(label, word): (Option<usize>, &str)| {
        let (row, _) = rows.by_number(word).filter(|_| label.is_none())?;
        let number = (row + 1).to_string();
        let has_number = |label: &str| {
            label
                .split(':')
                .next()
                .is_some_and(|head| head.trim_start_matches(char::is_alphabetic) == number)
        };
        let other = (0..rows.labels.len())
            .find(|&other| other != row && has_number(&rows.labels[other]))?;
        let taken = rows.labels.get(row).map_or("none".to_owned(), Clone::clone);
        Some(format!(
            "Row {number} from the top is {taken}; for the row labelled {} type `{}{}`.",
            rows.labels[other],
            rows.head,
            rows.typed(other)?
        ))
    };
    rows.read().into_iter().find_map(doubt)
}

/// The bookkeeping among `steps`, which lead on from `goal`, as in "`reset a` and `pop y`".
pub(crate) fn bookkeeping<'a>(
    goal: Node<'_>,
    steps: impl IntoIterator<Item = &'a Derivation>,
) -> Option<String> {
    let (mut at, mut rules) = (goal.annotated(), Vec::new());
    let steps: Vec<&Derivation> = steps.into_iter().collect();
    for step in &steps {
        if step.kind != Kind::Logical {
            rules.push(format!(
                "`{}`",
                text::cut(&labelled(goal.proof().system(), at, &step.rule), 60)
            ));
        }
        at = step.premises.last().map_or(at, |premise| &premise.annotated);
    }
    (!rules.is_empty()).then(|| text::list(rules))
}

/// The bookkeeping that a link has put above `goal`.
pub(crate) fn inserted(goal: Node<'_>) -> Option<String> {
    bookkeeping(goal, goal.subtree().filter_map(Node::derivation))
}

/// If `command` resets a chip of R(R) that is on top of a stack: the refusal, with that row's label.
pub(crate) fn uncovered(node: Node<'_>, command: &str) -> Option<String> {
    let (system, board, (word, chip)) =
        (node.proof().system(), node.board(), text::first_word(command));
    let place = board.place(chip.parse().ok().filter(|_| word.eq_ignore_ascii_case("reset"))?)?;
    let stack = board.stacks().iter().find(|stack| stack.pile.top() == Some(place))?;
    let row = system.rows(node.annotated()).into_iter().nth(stack.square.value as usize)?.name;
    let (chip, chips) = (board.control()[place], run(&board.chips(&stack.pile)));
    (!system.shows_annotations()).then(|| {
        format!(
            "Reset needs {chip} to be covered, but it is on top of the stack {chips} in row {row}"
        )
    })
}
