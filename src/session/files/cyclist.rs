//! Reading the trace graphs that the Cyclist prover writes as JSON.

use serde::Deserialize;

use super::Key::{self, Field, Item};
use super::graph::Misread;
use super::index::Index;
use super::source::require_items;
use super::tokens::Tokens;
use super::{FileError, Source};
use crate::base::{Refusal, text};
use crate::trace::{Algebra, Element, NamedGraph, NodeNames, Trace, TraceGraph, TraceMap};

const FIELDS: [&str; 4] = ["Node", "Edge", "Bud", "Height"];

/// A position of the edge's source, one of its target, and the slope between them.
type Slope = (i64, i64, i64);

/// The ids of its source and its target, and its slopes.
type Edge = ((i64, i64), Box<[Slope]>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Heighted {
    #[serde(rename = "Node")]
    nodes: Box<[(i64, Box<[i64]>)]>,
    #[serde(rename = "Edge")]
    edges: Box<[Edge]>,
    // Neither of these has any bearing on the trace condition.
    #[serde(rename = "Bud")]
    _buds: Option<Box<[i64]>>,
    #[serde(rename = "Height")]
    _heights: Option<Box<[i64]>>,
}

pub(super) fn read(source: &Source) -> Result<NamedGraph, FileError> {
    let heighted = parse(source.text()).map_err(|refusal| source.error_in_text(refusal))?;
    heighted.resolve().map_err(|misread| misread.located(source))
}

fn parse(text: &str) -> Result<Heighted, Refusal> {
    require_items(text)?;
    serde_json::from_str(text).or_else(|_| {
        let strict = strict(text);
        serde_json::from_str(&strict).map_err(|error| explain(&strict, &error))
    })
}

/// `text` with spaces in place of its comments and trailing commas.
fn strict(text: &str) -> String {
    let blank = |gap: &str, to: &mut String| {
        to.extend(gap.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    };
    let mut strict = String::with_capacity(text.len());
    let mut tokens = Tokens::new(text).peekable();
    while let Some(token) = tokens.next() {
        if token.text != "," || !tokens.peek().is_some_and(|next| next.closes()) {
            blank(&text[strict.len()..token.start], &mut strict);
            strict.push_str(token.text);
        }
    }
    strict
}

fn explain(text: &str, error: &serde_json::Error) -> Refusal {
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let stop = lines.map(str::len).sum::<usize>() + error.column();
    let token = Tokens::new(text).take_while(|token| token.start < stop).last();
    let (name, start) = token.map_or(("", 0), |token| (token.name(), token.start));
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let cause = if !message.starts_with("unknown field") {
        format!(
            "{}; in Cyclist's JSON, `Node` lists [id, [positions]] and `Edge` lists \
             [[from, to], [[position, position, slope]]]",
            message.replace("i64", "a whole number")
        )
    } else if name == "system" {
        "this looks like an exported certificate, which cannot be opened; use its session"
            .to_owned()
    } else {
        format!("Cyclist's JSON has no field `{name}`{}", text::suggestion(name, FIELDS))
    };
    Refusal::new(cause).at(start)
}

fn wrong(path: &[Key<'static>], cause: String) -> Misread {
    Misread::at(path, Refusal::new(cause))
}

impl Heighted {
    fn resolve(&self) -> Result<NamedGraph, Misread> {
        let at_nodes = |refusal| Misread::at(&[Field("Node")], refusal);
        let ids: Vec<i64> = self.nodes.iter().map(|(id, _)| *id).collect();
        let nodes = Index::new(&ids).map_err(|twice| {
            wrong(&[Field("Node"), Item(twice)], format!("node {} is listed twice", ids[twice]))
        })?;
        let counts = self.nodes.iter().map(|(_, positions)| positions.len()).collect();
        let mut graph = TraceGraph::new(Algebra::boolean(), counts).map_err(at_nodes)?;
        let mut positions = Vec::with_capacity(ids.len());
        for (node, (id, own)) in self.nodes.iter().enumerate() {
            positions.push(Index::new(own).map_err(|twice| {
                let path = [Field("Node"), Item(node), Item(1), Item(twice)];
                wrong(&path, format!("node {id} lists position {} twice", own[twice]))
            })?);
        }
        for (edge, ((from, to), slopes)) in self.edges.iter().enumerate() {
            let node = |end: usize, id: &i64| {
                let path = [Field("Edge"), Item(edge), Item(0), Item(end)];
                let place = nodes.place_near(id, usize::try_from(*id).unwrap_or(0));
                place.ok_or_else(|| wrong(&path, format!("`Node` lists no node {id}")))
            };
            let ends = [node(0, from)?, node(1, to)?];
            let map = trace_map(slopes, ends.map(|end| (ids[end], &positions[end])))
                .map_err(|fault| fault.under(&[Field("Edge"), Item(edge), Item(1)]))?;
            graph.add_edge(ends[0], ends[1], map).map_err(at_nodes)?;
        }
        let named = |(id, positions): &(i64, Box<[i64]>)| NodeNames {
            name: format!("n{id}"),
            values: positions.iter().map(|position| format!("x{position}")).collect(),
        };
        NamedGraph::new(graph, self.nodes.iter().map(named).collect()).map_err(at_nodes)
    }
}

fn trace_map(slopes: &[Slope], ends: [(i64, &Index<'_, i64>); 2]) -> Result<TraceMap, Misread> {
    let trace = |(place, &(from, to, slope)): (usize, &Slope)| {
        let wrong = |part: usize, cause: String| wrong(&[Item(place), Item(part)], cause);
        let value = |end: usize, position: i64| {
            let (id, positions) = ends[end];
            let missing = || wrong(end, format!("node {id} has no position {position}"));
            positions.place(&position).ok_or_else(missing)
        };
        let element = match slope {
            0 => Element::ZERO,
            1 => Element::PROGRESS,
            _ => return Err(wrong(2, format!("a slope is 1 for progress or 0, not {slope}"))),
        };
        Ok(Trace::new(value(0, from)?, element, value(1, to)?))
    };
    slopes.iter().enumerate().map(trace).collect()
}
