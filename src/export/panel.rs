//! A board, or a transition step by step, as a strip of panels that every format can draw.

use super::legend::legend;
use super::notation;
use crate::base::Refusal;
use crate::board::Square;
use crate::explain::{self, Diagram, Transition};
use crate::proof::Node;
use crate::trace::TraceMap;

/// The stacks and rows that the panels of one figure may hold together.
const SIZE: usize = 4_000_000;

/// A board, and how it came about.
pub(super) struct Panel {
    pub(super) title: String,
    /// What happened, in sentences. It is empty where a transition begins.
    pub(super) about: String,
    pub(super) diagram: Diagram,
    /// The squares that differ from the panel before, ascending.
    changed: Vec<Square>,
    /// How the rows of the panel before are related to these, if not by the identity.
    pub(super) map: Option<TraceMap>,
}

impl Panel {
    fn start(title: String, node: Node<'_>) -> Self {
        let diagram = Diagram::of(node);
        Self { title, about: String::new(), diagram, changed: Vec::new(), map: None }
    }

    /// Whether it follows from the panel before.
    pub(super) fn continues(&self) -> bool {
        !self.about.is_empty()
    }

    pub(super) fn is_changed(&self, square: Square) -> bool {
        self.changed.binary_search(&square).is_ok()
    }

    /// The heading of each column. A system with annotations of its own has only one.
    pub(super) fn columns(&self) -> Vec<String> {
        let Diagram { algebra, columns, .. } = &self.diagram;
        let heading = |&element| match algebra.name(element) {
            _ if columns.len() == 1 => "annotation".to_owned(),
            name if element == algebra.alpha() => format!("{name} = α"),
            name => name.to_owned(),
        };
        columns.iter().map(heading).collect()
    }

    /// Each row's name, with its squares.
    pub(super) fn rows(&self) -> impl Iterator<Item = (&str, impl Iterator<Item = Square>)> {
        (0..).zip(self.diagram.rows.iter()).map(|(value, name)| {
            (
                name.as_str(),
                self.diagram.columns.iter().map(move |&element| Square { value, element }),
            )
        })
    }
}

/// Panels about one node.
pub(super) struct Strip<'a> {
    pub(super) node: Node<'a>,
    pub(super) heading: String,
    pub(super) panels: Vec<Panel>,
}

impl<'a> Strip<'a> {
    pub(super) fn board(node: Node<'a>) -> Self {
        let number = node.number();
        let heading = format!("The board at node {number}, in {}", notation::system(node));
        Self { node, heading, panels: vec![Panel::start(format!("Node {number}"), node)] }
    }

    /// The legend of its sequent, and of the premises' rows if it goes on to them.
    pub(super) fn legend(&self) -> Vec<String> {
        let premises = self.node.children().filter(|_| self.panels.len() > 1);
        legend([self.node].into_iter().chain(premises))
    }

    /// The way to one premise, or to each in turn, on through the bookkeeping that follows.
    pub(super) fn transitions(node: Node<'a>, premise: Option<usize>) -> Result<Self, Refusal> {
        let (number, premises) = (node.number(), node.children().len());
        let chosen = premise.map_or(0..premises.max(1), |one| one..one.saturating_add(1));
        let (mut panels, mut size) = (Vec::new(), 0);
        for premise in chosen {
            let own = transition(node, premise)?;
            let diagrams = own.iter().map(|panel| &panel.diagram);
            size += diagrams.map(|it| 8 + it.rows.len() + it.board.stacks().len()).sum::<usize>();
            if size > SIZE {
                return Err(Refusal::limit("the figure is too large; export fewer premises"));
            }
            panels.extend(own);
        }
        let heading = format!("From node {number} step by step, in {}", notation::system(node));
        Ok(Self { node, heading, panels })
    }
}

fn transition(node: Node<'_>, premise: usize) -> Result<Vec<Panel>, Refusal> {
    let stages = explain::take_apart(node, premise)?;
    let title = match node.children().len() {
        0 | 1 => format!("Node {}", node.number()),
        _ => format!("Node {}, towards premise {}", node.number(), premise + 1),
    };
    let (mut panels, mut sentences) = (vec![Panel::start(title, node)], Vec::new());
    for (_, stage) in stages {
        sentences.push(stage.sentence.clone());
        // The trace map moves no stack yet, so its sentence goes with the next board.
        if stage.transition != Transition::Map {
            sentences.extend(stage.consequences());
            panels.push(Panel {
                title: format!("{}. {}", panels.len(), stage.transition),
                about: std::mem::take(&mut sentences).join(" "),
                changed: stage.changed().1,
                diagram: stage.after,
                map: stage.map,
            });
        }
    }
    Ok(panels)
}
