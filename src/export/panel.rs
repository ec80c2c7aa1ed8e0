//! A board, or a transition step by step, as a strip of panels that every format can draw.

use super::legend::legend;
use super::{Look, Rgb, notation};
use crate::base::Refusal;
use crate::board::{Chip, Square};
use crate::calculus::Piece;
use crate::explain::{self, Diagram, Stage, Transition};
use crate::proof::Node;
use crate::trace::TraceMap;

/// The stacks and rows that the panels of one figure may hold together.
const SIZE: usize = 4_000_000;

/// A square with a taller stack, or with more of them, has its stacks written out and not piled up.
const PILE: usize = 8;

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
    pub(super) fn start(title: String, node: Node<'_>) -> Self {
        Self::of(title, Diagram::of(node))
    }

    fn of(title: String, diagram: Diagram) -> Self {
        Self { title, about: String::new(), diagram, changed: Vec::new(), map: None }
    }

    /// Whether it follows from the panel before.
    pub(super) fn continues(&self) -> bool {
        !self.about.is_empty()
    }

    pub(super) fn is_changed(&self, square: Square) -> bool {
        self.changed.binary_search(&square).is_ok()
    }

    /// The colour of a square, given the sum of its row and column.
    pub(super) fn shade(&self, square: Square, sum: usize) -> Rgb {
        Rgb::square(sum, self.is_changed(square))
    }

    /// The stacks on a square, each from the bottom up, unless they are too large to pile up.
    pub(super) fn piles(&self, square: Square) -> Option<Vec<Vec<Chip>>> {
        let board = &self.diagram.board;
        let piles: Vec<_> =
            board.on(square).iter().take(PILE + 1).map(|it| board.chips(&it.pile)).collect();
        (piles.len() <= PILE && piles.iter().all(|pile| pile.len() <= PILE)).then_some(piles)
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

/// Panels about one node, or about the sandbox.
pub(super) struct Strip<'a> {
    pub(super) node: Option<Node<'a>>,
    pub(super) heading: String,
    pub(super) sequent: Vec<Piece>,
    pub(super) legend: Vec<String>,
    pub(super) panels: Vec<Panel>,
}

impl<'a> Strip<'a> {
    pub(super) fn board(node: Node<'a>, look: &Look) -> Self {
        let number = node.number();
        let heading = format!("The board at node {number}, in {}", notation::system(node));
        Self::at(node, heading, vec![Panel::start(format!("Node {number}"), node)], look)
    }

    fn at(node: Node<'a>, heading: String, panels: Vec<Panel>, look: &Look) -> Self {
        // The rows of the premises may need lines of the legend too.
        let premises = node.children().filter(|_| panels.len() > 1);
        let legend = legend([node].into_iter().chain(premises), look);
        Self { node: Some(node), heading, sequent: notation::sequent(node, look), legend, panels }
    }

    /// The sandbox's board, after `count` of the transitions that led to it.
    pub(super) fn sandbox(sandbox: &explain::Sandbox, count: usize) -> Self {
        let mut stages: Vec<&Stage> = sandbox.stages().rev().take(count).collect();
        stages.reverse();
        let first = match stages.first() {
            Some(stage) => Panel::of("Before".to_owned(), stage.before.clone()),
            None => Panel::of("The board".to_owned(), sandbox.diagram().clone()),
        };
        let (heading, panels) =
            ("A Safra board".to_owned(), staged(first, stages.into_iter().cloned()));
        Self { node: None, heading, sequent: Vec::new(), legend: Vec::new(), panels }
    }

    /// The way to one premise, or to each in turn, on through the bookkeeping that follows.
    pub(super) fn transitions(
        node: Node<'a>,
        premise: Option<usize>,
        look: &Look,
    ) -> Result<Self, Refusal> {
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
        Ok(Self::at(node, heading, panels, look))
    }
}

fn transition(node: Node<'_>, premise: usize) -> Result<Vec<Panel>, Refusal> {
    let stages = explain::take_apart(node, premise)?;
    let title = match node.children().len() {
        0 | 1 => format!("Node {}", node.number()),
        _ => format!("Node {}, towards premise {}", node.number(), premise + 1),
    };
    Ok(staged(Panel::start(title, node), stages.into_iter().map(|(_, stage)| stage)))
}

/// `first`, and then a panel for each of the stages that follow it.
fn staged(first: Panel, stages: impl Iterator<Item = Stage>) -> Vec<Panel> {
    let (mut panels, mut sentences) = (vec![first], Vec::new());
    for stage in stages {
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
    panels
}
