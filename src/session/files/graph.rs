//! Reading trace graphs in RON, alone or inside a session.

use serde::Deserialize;

use super::Key::{self, Field, Item};
use super::index::Index;
use super::syntax::Word;
use super::{FileError, Source};
pub(super) use crate::base::Misread;
use crate::base::{Refusal, text};
use crate::trace::{Algebra, AlgebraText, NamedGraph, NodeNames, Trace, TraceGraph, TraceMap};

#[derive(Deserialize)]
#[serde(rename = "Graph", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(super) struct GraphText<'a> {
    algebra: AlgebraText,
    nodes: Box<[NodeText<'a>]>,
}

#[derive(Deserialize)]
#[serde(rename = "Node", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct NodeText<'a> {
    name: Word<'a>,
    #[serde(default)]
    values: Box<[Word<'a>]>,
    #[serde(default)]
    edges: Box<[EdgeText<'a>]>,
}

#[derive(Deserialize)]
#[serde(rename = "Edge", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct EdgeText<'a> {
    to: Word<'a>,
    #[serde(default)]
    traces: Box<[(Word<'a>, Word<'a>, Word<'a>)]>,
}

impl Misread {
    pub(super) fn located(self, source: &Source) -> FileError {
        source.error(&self.path, self.refusal)
    }
}

pub(super) fn read(source: &Source) -> Result<NamedGraph, FileError> {
    source.parse::<GraphText<'_>>()?.resolve().map_err(|misread| misread.located(source))
}

impl Source {
    /// The graph at the end of `path` in a larger file, where it is written as `text`.
    pub(crate) fn graph_at(
        &self,
        path: &[Key<'static>],
        text: &str,
    ) -> Result<NamedGraph, FileError> {
        let start =
            |text, path| super::tokens::Tokens::new(text).seek(path).map_or(0, |it| it.start);
        let graph: GraphText<'_> = super::syntax::parse(text).map_err(|refusal| {
            self.error_in_text(
                refusal.shifted(start(self.text(), path).saturating_sub(start(text, &[]))),
            )
        })?;
        graph.resolve().map_err(|misread| misread.under(path).located(self))
    }
}

impl<'a> Index<'a, Word<'a>> {
    fn of(names: &'a [Word<'a>], noun: &str) -> Result<Self, (usize, Refusal)> {
        Self::new(names).map_err(|twice| {
            let name = &*names[twice];
            (twice, Refusal::new(format!("the {noun} `{name}` is listed twice; rename one")))
        })
    }

    /// `lacks` begins the sentence that says that the name is not there.
    fn missing(&self, name: &str, lacks: &str) -> Refusal {
        let hint = text::suggestion(name, self.names.iter().map(|name| &**name));
        Refusal::new(format!("{lacks} `{name}`{hint}"))
    }
}

impl GraphText<'_> {
    /// Turns names into numbers.
    pub(super) fn resolve(&self) -> Result<NamedGraph, Misread> {
        let at_nodes = |refusal| Misread::at(&[Field("nodes")], refusal);
        let in_node = |node: usize, path: &[Key<'static>], refusal: Refusal| {
            Misread::at(path, refusal).under(&[Field("nodes"), Item(node)])
        };
        let algebra = self.algebra.resolve().map_err(|fault| fault.under(&[Field("algebra")]))?;
        let names: Vec<Word<'_>> =
            self.nodes.iter().map(|node| Word((*node.name).into())).collect();
        let nodes = Index::of(&names, "node")
            .map_err(|(twice, refusal)| in_node(twice, &[Field("name")], refusal))?;
        let counts = self.nodes.iter().map(|node| node.values.len()).collect();
        let mut graph = TraceGraph::new(algebra, counts).map_err(at_nodes)?;
        let mut values = Vec::with_capacity(self.nodes.len());
        for (number, node) in self.nodes.iter().enumerate() {
            values.push(Index::of(&node.values, "value").map_err(|(twice, refusal)| {
                in_node(number, &[Field("values"), Item(twice)], refusal)
            })?);
        }
        for (from, node) in self.nodes.iter().enumerate() {
            for (place, edge) in node.edges.iter().enumerate() {
                let here = |fault: Misread| {
                    fault.under(&[Field("nodes"), Item(from), Field("edges"), Item(place)])
                };
                // An edge often leads to the next node in the list, so that one is tried first.
                let to = nodes.place_near(&edge.to, from + 1 + place);
                let to = to.ok_or_else(|| nodes.missing(&edge.to, "there is no node"));
                let to = to.map_err(|refusal| here(Misread::at(&[Field("to")], refusal)))?;
                let ends = [from, to].map(|end| (&*names[end], &values[end]));
                let map = edge.resolve(ends, graph.algebra()).map_err(here)?;
                graph.add_edge(from, to, map).map_err(at_nodes)?;
            }
        }
        let named = |node: &NodeText<'_>| NodeNames {
            name: String::from(&*node.name),
            values: node.values.iter().map(|value| String::from(&**value)).collect(),
        };
        NamedGraph::new(graph, self.nodes.iter().map(named).collect()).map_err(at_nodes)
    }
}

impl EdgeText<'_> {
    /// `ends` has the name and the values of the node that it leaves, and of the one that it enters.
    fn resolve<'a>(
        &'a self,
        ends: [(&str, &Index<'a, Word<'a>>); 2],
        algebra: &Algebra,
    ) -> Result<TraceMap, Misread> {
        let trace = |(place, (from, element, to)): (usize, &(Word<'a>, Word<'a>, Word<'a>))| {
            let at = |part: usize| {
                move |refusal| Misread::at(&[Field("traces"), Item(place), Item(part)], refusal)
            };
            let value = |(node, values): (&str, &Index<'a, Word<'a>>), name: &Word<'a>| {
                values
                    .place(name)
                    .ok_or_else(|| values.missing(name, &format!("the node `{node}` has no value")))
            };
            Ok(Trace::new(
                value(ends[0], from).map_err(at(0))?,
                algebra.named(element).map_err(at(1))?,
                value(ends[1], to).map_err(at(2))?,
            ))
        };
        self.traces.iter().enumerate().map(trace).collect()
    }
}
