//! A lesson as a sheet to print. Like a question on the screen, it has none of the marks that would
//! give an answer away. This file says what is on it and writes it as a page; `latex/sheet.rs` sets it.

use std::io::{self, Write};

use super::svg::escape;
use crate::base::text;
use crate::board::{Board, Chip, Square};
use crate::explain::{Diagram, Sandbox};
use crate::lesson::{Lesson, Position, Task};
use crate::proof::Node;
use crate::session::{Assistance, Session};
use crate::trace::{Algebra, NamedGraph, Trace, TraceMap};

pub(crate) struct Sheet {
    pub(super) title: String,
    pub(super) parts: Vec<Part>,
}

pub(super) enum Part {
    Heading(String),
    /// Text, in which what stands in backticks is typed.
    Prose(String),
    /// What the student is to do.
    Task(String),
    Choices(Vec<String>),
    /// Rows of cells. The first row has the headings.
    Table(Vec<Vec<String>>),
}

impl Sheet {
    pub(crate) fn of(lesson: &Lesson) -> Self {
        let mut parts = vec![Part::Prose(lesson.written.about.clone())];
        for (index, task) in lesson.tasks.iter().enumerate() {
            parts.push(Part::Heading(format!("Task {}", index + 1)));
            parts.push(Part::Prose(task.written.text.clone()));
            match &*task.given {
                _ if task.given_by != index => {
                    parts.push(Part::Prose(format!("This goes on from task {index}.")));
                }
                Position::Board(sandbox) => parts.extend(board(sandbox)),
                Position::Proof(session, selected) => parts.extend(proof(session, *selected)),
            }
            parts.push(Part::Task(task.written.task.clone()));
            let choices = task.written.ask.iter().flat_map(|question| question.choices());
            parts.push(Part::Choices(choices.map(str::to_owned).collect()));
            parts.push(Part::Prose(conditions(task)));
        }
        parts.retain(|part| match part {
            Part::Prose(text) => !text.is_empty(),
            Part::Choices(choices) => !choices.is_empty(),
            _ => true,
        });
        Self { title: lesson.written.title.clone(), parts }
    }

    /// One page that needs nothing else.
    pub(crate) fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        let title = markup(&self.title);
        writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(out, "<title>{title}</title>\n<style>\n{STYLE}</style>\n<h1>{title}</h1>")?;
        for part in &self.parts {
            match part {
                Part::Heading(text) => writeln!(out, "<h2>{}</h2>", markup(text))?,
                Part::Prose(text) => writeln!(out, "<p>{}</p>", prose(text))?,
                Part::Task(text) => writeln!(out, "<p><strong>{}</strong></p>", prose(text))?,
                Part::Choices(choices) => {
                    let items = choices.iter().map(|choice| format!("<li>{}</li>", prose(choice)));
                    writeln!(out, "<ol>{}</ol>", items.collect::<String>())?;
                }
                Part::Table(rows) => {
                    writeln!(out, "<table>")?;
                    for (place, row) in rows.iter().enumerate() {
                        let tag = if place == 0 { "th" } else { "td" };
                        let cells =
                            row.iter().map(|cell| format!("<{tag}>{}</{tag}>", markup(cell)));
                        writeln!(out, "<tr>{}</tr>", cells.collect::<String>())?;
                    }
                    writeln!(out, "</table>")?;
                }
            }
        }
        writeln!(out, "</html>")
    }
}

const STYLE: &str =
    "body { font: 11pt/1.4 serif; max-width: 44em; margin: 2em auto; overflow-wrap: anywhere; }
h2 { font-size: 1.1em; margin: 1.6em 0 0.4em; break-after: avoid; }
p { white-space: pre-line; }
table { border-collapse: collapse; margin: 0.8em 0; break-inside: avoid; }
th, td { border: 1px solid #888; padding: 0.2em 0.8em; text-align: left; }
";

fn markup(text: &str) -> String {
    let mut markup = String::new();
    text.chars().for_each(|c| escape(c, &mut markup));
    markup
}

fn prose(text: &str) -> String {
    let lines = |part: &str| Vec::from_iter(part.split('\n').map(markup)).join("\n");
    with_keys(text, lines, |key| format!("<kbd>{}</kbd>", markup(key)))
}

/// `text`, with what stands in backticks written by `key` and the rest by `plain`.
pub(super) fn with_keys(
    text: &str,
    plain: impl Fn(&str) -> String,
    key: impl Fn(&str) -> String,
) -> String {
    if text.matches('`').count() % 2 == 1 {
        return plain(text);
    }
    let parts = text.split('`').enumerate();
    parts.map(|(place, part)| if place % 2 == 0 { plain(part) } else { key(part) }).collect()
}

fn conditions(task: &Task) -> String {
    let is_strict = task.withheld.contains(&Assistance::Link) && task.written.ask.is_none();
    let strict = (is_strict && task.given.session().is_some())
        .then(|| "Place every Pop, Reset and Weak yourself.".to_owned());
    let aim = task.written.aim.map(|aim| format!("Aim for {}.", text::count(aim, "node")));
    Vec::from_iter(strict.into_iter().chain(aim)).join(" ")
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).into()
}

fn chips(run: &[Chip]) -> String {
    if run.is_empty() { "ε".to_owned() } else { Chip::write_run(run.iter().copied()) }
}

fn stacks(board: &Board, square: Square) -> String {
    Vec::from_iter(board.on(square).iter().map(|stack| chips(&board.chips(&stack.pile)))).join(", ")
}

fn traces(map: &TraceMap, algebra: &Algebra, from: &[String], to: &[String]) -> String {
    let name =
        |names: &[String], value: u32| names.get(value as usize).cloned().unwrap_or_default();
    let trace = |trace: &Trace| {
        let element = algebra.name(trace.element);
        format!("({}, {element}, {})", name(from, trace.from), name(to, trace.to))
    };
    Vec::from_iter(map.traces().iter().map(trace)).join(", ")
}

fn board(sandbox: &Sandbox) -> Vec<Part> {
    let Diagram { algebra, rows, columns, board, .. } = sandbox.diagram();
    let headings = columns.iter().map(|&column| algebra.name(column).to_owned());
    let mut table = vec![Vec::from_iter([String::new()].into_iter().chain(headings))];
    for (value, name) in (0..).zip(rows.iter()) {
        let squares = columns.iter().map(|&element| stacks(board, Square { value, element }));
        table.push([name.clone()].into_iter().chain(squares).collect());
    }
    let alpha = algebra.name(algebra.alpha());
    let mut words = format!("The control is {}, and α is {alpha}.", chips(board.control()));
    if !sandbox.map().traces().is_empty() {
        words += &format!(" The trace map is {{{}}}.", traces(sandbox.map(), algebra, rows, rows));
    }
    vec![Part::Table(table), Part::Prose(words)]
}

fn graph(named: &NamedGraph) -> Part {
    let (graph, names) = (named.graph(), named.names());
    let mut table = vec![row(["From", "To", "Traces"])];
    let call = |node: usize| format!("{}({})", names[node].name, names[node].values.join(", "));
    for (from, node) in names.iter().enumerate() {
        for edge in graph.edges(from) {
            let traces = traces(&edge.map, graph.algebra(), &node.values, &names[edge.to].values);
            table.push(vec![call(from), call(edge.to), traces]);
        }
    }
    Part::Table(table)
}

fn proof(session: &Session, selected: usize) -> Vec<Part> {
    let (proof, setup) = (session.proof(), session.setup());
    let mut parts = vec![match setup.goal.graph() {
        Some(named) => graph(named),
        None => {
            let logic = proof.system().logic();
            let goal = logic.write(proof.root().sequent());
            let goal = goal.unwrap_or_else(|_| proof.root().show().to_string());
            Part::Prose(format!("The goal, in {}: {goal}", setup.system))
        }
    }];
    if proof.len() > 1 {
        let headings = row(["Node", "Sequent", "Board", "Step"]);
        parts.push(Part::Table([headings].into_iter().chain(proof.nodes().map(line)).collect()));
        parts.push(Part::Prose(format!("Node {selected} is selected.")));
    }
    parts
}

fn line(node: Node<'_>) -> Vec<String> {
    let Diagram { algebra, rows, board, .. } = &Diagram::of(node);
    let stacks = board.stacks().iter().map(|stack| {
        let (row, column) = (rows.get(stack.square.value as usize), stack.square.element);
        let row = row.map_or("?", String::as_str);
        format!("; {} on ({row}, {})", chips(&board.chips(&stack.pile)), algebra.name(column))
    });
    let premises = Vec::from_iter(node.children().map(|premise| premise.number()));
    let step = match (node.companion(), node.rule()) {
        (Some(companion), _) => format!("bud of {}", companion.number()),
        (None, Some(rule)) if premises.len() > 1 => {
            format!("{}, to {}", rule.text, text::list(premises))
        }
        (None, Some(rule)) => rule.text.to_string(),
        (None, None) => "open".to_owned(),
    };
    let board = chips(board.control()) + &stacks.collect::<String>();
    vec![node.number().to_string(), node.show().to_string(), board, step]
}
