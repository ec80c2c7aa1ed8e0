//! The certificate: a proof as JSON, with enough in it for a checker that shares no code with this.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::json::write_json;
use super::panel::{Panel, Strip};
use super::section::Section;
use super::traces::{Marked, Visit};
use crate::base::Refusal;
use crate::board::{Board, Chip, ResetRule};
use crate::proof::{Kind, Node};
use crate::trace::{Algebra, TraceMap};

/// Bytes of all the sequents of one certificate, each written in full.
const SEQUENT_BYTES: u64 = 4 << 30;

#[derive(Serialize)]
struct Table<'a> {
    elements: Vec<&'a str>,
    join: Vec<Vec<usize>>,
    alpha: usize,
}

#[derive(Serialize)]
struct Line<'a> {
    sequent: String,
    values: Vec<String>,
    #[serde(flatten)]
    board: Position,
    rule: Option<&'a str>,
    step: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lemma: Option<&'a str>,
    chip: Option<String>,
    premises: Vec<Premise>,
    companion: Option<usize>,
    invariant: Option<Vec<String>>,
    /// A bud whose companion is below an exported subtree is an open goal of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    outside: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    annotated: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
}

#[derive(Serialize)]
struct Position {
    control: Vec<String>,
    stacks: Vec<Stack>,
}

#[derive(Serialize)]
struct Stack {
    value: u32,
    element: usize,
    chips: Vec<String>,
}

#[derive(Serialize)]
struct Premise {
    node: usize,
    traces: Vec<[u32; 3]>,
}

#[derive(Serialize)]
struct Stage<'a> {
    title: &'a str,
    about: &'a str,
    values: &'a [String],
    #[serde(flatten)]
    board: Position,
    traces: Option<Vec<[u32; 3]>>,
}

/// The certificate of a subtree has the proof's lemmas only if it cites one.
/// That of a proof `alone` has only those that a checker needs.
pub(super) fn tree(section: &Section<'_>, alone: bool, out: &mut dyn Write) -> io::Result<()> {
    let root = section.root;
    let cites = root.parent().is_none() || root.subtree().any(|node| node.lemma().is_some());
    let lemmas = match alone {
        true => root.proof().rests_on(),
        false => root.proof().lemmas().iter().filter(|_| cites).collect(),
    };
    let roots = lemmas.iter().map(|lemma| lemma.proof().root()).chain([root]);
    require_writable(roots).map_err(io::Error::other)?;
    let nodes = |root: Node<'_>, out: &mut dyn Write| {
        let first = root.number();
        list("nodes", root.subtree().map(|node| line(node, first)), out)
    };
    begin(root, out)?;
    for (place, lemma) in lemmas.iter().enumerate() {
        write!(out, "{}{{\"name\": ", if place == 0 { ",\n \"lemmas\": [\n " } else { ",\n " })?;
        write_json(out, &lemma.name())?;
        nodes(lemma.proof().root(), out)?;
        write!(out, "}}{}", if place + 1 == lemmas.len() { "]" } else { "" })?;
    }
    nodes(root, out)?;
    let renumbered = |trace: &Marked| {
        let visit = |visit: &Visit| Visit { node: visit.node - root.number(), ..*visit };
        let bud = trace.bud.map(|bud| bud - root.number());
        Ok(Marked { bud, visits: trace.visits.iter().map(visit).collect() })
    };
    if !section.look.traces().is_empty() {
        list("marked", section.look.traces().iter().map(renumbered), out)?;
    }
    writeln!(out, "}}")
}

pub(super) fn boards<'a>(strip: &'a Strip<'_>, out: &mut dyn Write) -> io::Result<()> {
    let stage = |panel: &'a Panel| {
        Ok(Stage {
            title: &panel.title,
            about: &panel.about,
            values: &panel.diagram.rows,
            board: position(&panel.diagram.board),
            traces: panel.map.as_ref().map(triples),
        })
    };
    let node = strip.node.ok_or_else(|| {
        io::Error::other(Refusal::new("a certificate is about a proof; choose another format"))
    })?;
    begin(node, out)?;
    list("boards", strip.panels.iter().map(stage), out)?;
    writeln!(out, "}}")
}

/// Opens the document, with the system and its algebra.
fn begin(at: Node<'_>, out: &mut dyn Write) -> io::Result<()> {
    let system = at.proof().system();
    let reset = if system.reset_rule() == ResetRule::Variant { "variant" } else { "standard" };
    write!(out, "{{\"system\": ")?;
    write_json(out, &system.name())?;
    write!(out, ", \"reset\": \"{reset}\", \"root\": {},\n \"algebra\": ", at.number())?;
    write_json(out, &table(system.logic().algebra()))?;
    // Sequents are written in full, but the equations of functions are axioms that a checker must know.
    let definitions =
        Vec::from_iter(system.logic().legend().into_iter().filter(|(left, _)| left.ends_with(')')));
    if !definitions.is_empty() {
        write!(out, ",\n \"definitions\": ")?;
        write_json(out, &definitions)?;
    }
    Ok(())
}

/// A further field: a list with one item to a line.
fn list(
    name: &str,
    items: impl Iterator<Item = Result<impl Serialize, Refusal>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, ",\n \"{name}\": [")?;
    for (place, item) in items.enumerate() {
        write!(out, "{}\n  ", if place == 0 { "" } else { "," })?;
        write_json(out, &item.map_err(io::Error::other)?)?;
    }
    write!(out, "\n ]")
}

/// Finds any refusal before the first byte is out.
fn require_writable<'a>(roots: impl Iterator<Item = Node<'a>>) -> Result<(), Refusal> {
    let (mut sizes, mut total) = (FxHashMap::default(), 0);
    for node in roots.flat_map(Node::subtree) {
        let logic = node.proof().system().logic();
        total += match sizes.get(node.sequent()) {
            Some(&size) => size,
            None => {
                let written = logic.write(node.sequent());
                let written =
                    written.map_err(|why| why.within(format!("node {}", node.number())))?;
                *sizes.entry(node.sequent()).or_insert(written.len() as u64)
            }
        };
        if total > SEQUENT_BYTES {
            let limit = SEQUENT_BYTES >> 30;
            return Err(Refusal::limit(format!("the certificate would be over {limit} GB")));
        }
    }
    Ok(())
}

fn line(node: Node<'_>, first: usize) -> Result<Line<'_>, Refusal> {
    let system = node.proof().system();
    let premise = |child: Node<'_>| Premise {
        node: child.number() - first,
        traces: child.arrival().as_ref().map(triples).unwrap_or_default(),
    };
    let companion = node.companion().map(Node::number);
    let inside = companion.and_then(|number| number.checked_sub(first));
    Ok(Line {
        sequent: system.logic().write(node.sequent())?,
        values: system.rows(node.annotated()).into_iter().map(|row| row.name).collect(),
        board: position(node.board()),
        rule: node.derivation().map(|derivation| derivation.name),
        step: node.rule().map(|rule| &*rule.text),
        lemma: node.lemma().map(|lemma| lemma.name()),
        chip: match node.derivation().map(|derivation| derivation.kind) {
            Some(Kind::Reset(chip)) => Some(chip.to_string()),
            _ => None,
        },
        premises: node.children().map(premise).collect(),
        companion: inside,
        invariant: inside.and(node.invariant()).map(names),
        outside: companion.filter(|_| inside.is_none()),
        annotated: system.shows_annotations().then(|| node.show().to_string()),
        note: node.note(),
    })
}

fn table(algebra: &Algebra) -> Table<'_> {
    let row = |a| algebra.elements().map(|b| algebra.join(a, b).index()).collect();
    Table {
        elements: algebra.elements().map(|element| algebra.name(element)).collect(),
        join: algebra.elements().map(row).collect(),
        alpha: algebra.alpha().index(),
    }
}

fn position(board: &Board) -> Position {
    let stacks = board.stacks().iter().map(|stack| Stack {
        value: stack.square.value,
        element: stack.square.element.index(),
        chips: names(&board.chips(&stack.pile)),
    });
    Position { control: names(board.control()), stacks: stacks.collect() }
}

fn names(chips: &[Chip]) -> Vec<String> {
    chips.iter().map(Chip::to_string).collect()
}

fn triples(map: &TraceMap) -> Vec<[u32; 3]> {
    map.traces().iter().map(|trace| [trace.from, trace.element.0.into(), trace.to]).collect()
}
