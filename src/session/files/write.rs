//! Sessions and trace graphs as RON, laid out with one edit or edge to a line.

use std::fmt::{self, Display, Formatter, Write};

use super::backslash;
use super::fields::THEOREM;
use super::index::Index;
use super::load::require_actions;
use super::outline::{Line, Outline, Section, Written};
use super::source::{require_items, require_size};
use super::{VERSION, clean};
use crate::base::{Refusal, limits, text};
use crate::board::ResetRule;
use crate::session::{Action, Session, Step};
use crate::systems::{Goal, Setup};
use crate::trace::{Algebra, NamedGraph};

/// The file of `session`. It is refused if it could not be loaded again.
pub fn session_text(session: &Session) -> Result<String, Refusal> {
    let actions = session.steps().flat_map(|step| &step.actions);
    let restarts = actions.filter_map(|action| match action {
        Action::Restart(setup) => Some(&**setup),
        _ => None,
    });
    for setup in restarts.chain([session.origin()]) {
        if let Goal::Graph(graph) = &setup.goal {
            require_distinct_names(graph)?;
        }
    }
    require_actions(session.steps().map(|step| step.actions.len().max(1)).sum())
        .and_then(|()| loadable(|out| write_session(out, session)))
        .map_err(|refusal| {
            Refusal::limit(format!("{refusal}; `compact` forgets the history and keeps the proof"))
        })
}

/// The file of a trace graph. It is refused if it could not be loaded again.
pub fn graph_text(graph: &NamedGraph) -> Result<String, Refusal> {
    require_distinct_names(graph)?;
    loadable(|out| write_graph(out, graph, "").and_then(|()| out.write_char('\n')))
}

/// A text that stops growing at the size limit.
struct Bounded(String);

impl Write for Bounded {
    fn write_str(&mut self, part: &str) -> fmt::Result {
        if self.0.len() + part.len() > limits::FILE_BYTES {
            return Err(fmt::Error);
        }
        self.0.write_str(part)
    }
}

fn loadable(write: impl FnOnce(&mut Bounded) -> fmt::Result) -> Result<String, Refusal> {
    let mut out = Bounded(String::new());
    require_size(write(&mut out).map_or(u64::MAX, |()| out.0.len() as u64))?;
    require_items(&out.0).map(|()| out.0)
}

fn require_distinct_names(graph: &NamedGraph) -> Result<(), Refusal> {
    let nodes: Vec<&str> = graph.names().iter().map(|node| node.name.as_str()).collect();
    let value = || {
        let mut values = graph.names().iter().map(|node| &node.values);
        values.find_map(|values| Some(values[Index::new(values).err()?].as_str()))
    };
    match Index::new(&nodes).err().map(|twice| nodes[twice]).or_else(value) {
        Some(name) => Err(Refusal::new(format!("the graph uses the name `{name}` twice"))),
        None => Ok(()),
    }
}

/// What follows a session's last step.
pub(crate) const SESSION_TAIL: &str = "    ],\n)\n";

/// What precedes a session's first step, for a file that grows by [`step_text`].
pub(crate) fn session_head(session: &Session) -> String {
    let mut text = String::new();
    let definitions: Vec<&str> =
        session.first_catalogue().definitions().iter().map(String::as_str).collect();
    write_head(&mut text, session, &definitions, &[]).map(|()| text).unwrap_or_default()
}

/// The lines of one step, which rely on no step before it.
pub(crate) fn step_text(step: &Step) -> String {
    let mut text = String::new();
    write_step(&mut text, &Written::whole(step), &mut None, "").map(|()| text).unwrap_or_default()
}

fn write_session(out: &mut impl Write, session: &Session) -> fmt::Result {
    let Outline { definitions, lemmas, steps, .. } = Outline::of(session);
    write_head(out, session, &definitions, &lemmas)?;
    let mut goal = Some(&session.origin().goal);
    steps.iter().try_for_each(|step| write_step(out, step, &mut goal, ""))?;
    out.write_str(SESSION_TAIL)
}

fn write_head(
    out: &mut impl Write,
    session: &Session,
    definitions: &[&str],
    lemmas: &[Section<'_>],
) -> fmt::Result {
    writeln!(out, "(\n    version: {VERSION},")?;
    let origin = session.origin();
    write_setup(out, origin, Some(&origin.goal), "    ")?;
    if session.is_strict() {
        writeln!(out, "    strict: true,")?;
    }
    if let Some(calculus) = session.catalogue().carried(&origin.system) {
        writeln!(out, "    calculus: {},", calculus.text().to_ron().replace('\n', "\n    "))?;
    }
    if !definitions.is_empty() {
        writeln!(out, "    definitions: [")?;
        definitions.iter().try_for_each(|text| writeln!(out, "        {},", Quoted(text)))?;
        writeln!(out, "    ],")?;
    }
    if !lemmas.is_empty() {
        writeln!(out, "    lemmas: [")?;
        for Section { name, goal, steps } in lemmas {
            writeln!(out, "        (name: {}, goal: {}, steps: [", Quoted(name), Quoted(goal))?;
            steps.iter().try_for_each(|step| write_step(out, step, &mut None, "    "))?;
            writeln!(out, "        ]),")?;
        }
        writeln!(out, "    ],")?;
    }
    write_goal(out, &origin.goal, "    ")?;
    writeln!(out, "    steps: [")
}

/// The goal is left out if it is the one `before`.
fn write_setup(
    out: &mut impl Write,
    setup: &Setup,
    before: Option<&Goal>,
    indent: &str,
) -> fmt::Result {
    writeln!(out, "{indent}system: {},", Quoted(&setup.system))?;
    if setup.reset == ResetRule::Variant {
        writeln!(out, "{indent}reset: Variant,")?;
    }
    if Some(&setup.goal) == before { Ok(()) } else { write_goal(out, &setup.goal, indent) }
}

fn write_goal(out: &mut impl Write, goal: &Goal, indent: &str) -> fmt::Result {
    match goal {
        Goal::Text(goal) => writeln!(out, "{indent}goal: {},", Quoted(goal)),
        Goal::Graph(graph) => {
            write!(out, "{indent}graph: ")?;
            write_graph(out, graph, indent)?;
            writeln!(out, ",")
        }
    }
}

fn write_step<'a>(
    out: &mut impl Write,
    written: &Written<'a>,
    goal: &mut Option<&'a Goal>,
    margin: &str,
) -> fmt::Result {
    const STEP: &str = "        ";
    const EDIT: &str = "            ";
    let help = Vec::from_iter(written.help.iter().map(|help| help.name())).join(", ");
    let is_line = written.title.is_none() && help.is_empty() && written.is_one_line();
    if !is_line {
        write!(out, "{margin}{STEP}(")?;
        written.title.iter().try_for_each(|title| write!(out, "title: {}, ", Quoted(title)))?;
        if !help.is_empty() {
            write!(out, "help: [{help}], ")?;
        }
        writeln!(out, "edits: [")?;
    }
    let indent = if is_line { STEP } else { EDIT };
    for part in &written.lines {
        let mut line = |text: String| writeln!(out, "{margin}{indent}{},", Quoted(&text));
        let action = match *part {
            Line::Action(action) => action,
            Line::Definition(name) => {
                line(format!("define {name}"))?;
                continue;
            }
            Line::Lemma(name) => {
                line(format!("lemma {name}"))?;
                continue;
            }
        };
        match action {
            Action::Edit(edit) => line(edit.to_string())?,
            Action::Name { name, text } => line(format!("let {name} := {text}"))?,
            Action::Define(text) => line(format!("define {text}"))?,
            Action::Undefine(name) => line(format!("undefine {name}"))?,
            Action::Help(_) | Action::Definitions(_) => {}
            Action::Select(name) => line(format!("in {}", name.as_deref().unwrap_or(THEOREM)))?,
            Action::Lemma { name, goal } => line(format!("lemma {name} := {goal}"))?,
            Action::Restart(setup) => {
                writeln!(out, "{EDIT}Restart(")?;
                write_setup(out, setup, *goal, &format!("{EDIT}    "))?;
                writeln!(out, "{EDIT}),")?;
                *goal = Some(&setup.goal);
            }
        }
    }
    if is_line { Ok(()) } else { writeln!(out, "{margin}{STEP}]),") }
}

fn write_graph(out: &mut impl Write, named: &NamedGraph, indent: &str) -> fmt::Result {
    let (graph, names) = (named.graph(), named.names());
    let algebra = graph.algebra();
    write!(out, "(\n{indent}    algebra: ")?;
    write_algebra(out, algebra, indent)?;
    writeln!(out, ",\n{indent}    nodes: [")?;
    for (number, node) in names.iter().enumerate() {
        write!(out, "{indent}        (name: {}, values: ", Quoted(&node.name))?;
        write_list(out, node.values.iter().map(|value| Quoted(value)))?;
        out.write_str(", edges: [")?;
        for edge in graph.edges(number) {
            let to = &names[edge.to];
            write!(out, "\n{indent}            (to: {}, traces: ", Quoted(&to.name))?;
            let traces = edge.map.traces().iter().map(|trace| {
                let (from, to) = (&node.values[trace.from as usize], &to.values[trace.to as usize]);
                let [from, element, to] = [from, algebra.name(trace.element), to].map(Quoted);
                format!("({from}, {element}, {to})")
            });
            write_list(out, traces)?;
            out.write_str("),")?;
        }
        if !graph.edges(number).is_empty() {
            write!(out, "\n{indent}        ")?;
        }
        writeln!(out, "]),")?;
    }
    write!(out, "{indent}    ],\n{indent})")
}

fn write_algebra(out: &mut impl Write, algebra: &Algebra, indent: &str) -> fmt::Result {
    if *algebra == Algebra::boolean() {
        return out.write_str("Boolean");
    } else if *algebra == Algebra::failure() {
        return out.write_str("Failure");
    }
    let name = |element| Quoted(algebra.name(element));
    out.write_str("Custom(elements: ")?;
    write_list(out, algebra.elements().map(name))?;
    write!(out, ", alpha: {}, join: [", name(algebra.alpha()))?;
    for a in algebra.elements() {
        write!(out, "\n{indent}        ")?;
        write_list(out, algebra.elements().map(|b| name(algebra.join(a, b))))?;
        out.write_char(',')?;
    }
    write!(out, "\n{indent}    ])")
}

fn write_list(out: &mut impl Write, items: impl Iterator<Item = impl Display>) -> fmt::Result {
    out.write_char('[')?;
    for (place, item) in items.enumerate() {
        write!(out, "{}{item}", if place == 0 { "" } else { ", " })?;
    }
    out.write_char(']')
}

/// A string as a RON literal that is safe on a terminal and that reading will not [`clean`].
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
            return write!(f, "\"{}\"", self.0);
        }
        let mut escaped = self.0.replace('\\', "\\\\").replace('"', "\\\"");
        if backslash::looks_like_latex(&text::printable(&escaped)) {
            for c in ['\n', '\r', '\t'] {
                escaped = escaped.replace(c, &c.escape_unicode().to_string());
            }
        }
        let literal = text::printable(&escaped);
        if clean(&literal) == literal {
            return write!(f, "\"{literal}\"");
        }
        // Only the characters that cleaning could change, or join to their neighbour, are escaped.
        f.write_char('"')?;
        for c in literal.chars() {
            let is_stable = c.is_ascii() || {
                let alone = c.to_string();
                matches!(clean(&alone), std::borrow::Cow::Borrowed(_))
                    && unicode_normalization::char::canonical_combining_class(c) == 0
            };
            if is_stable { f.write_char(c)? } else { write!(f, "{}", c.escape_unicode())? }
        }
        f.write_char('"')
    }
}
