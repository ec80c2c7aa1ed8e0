//! The layout of proof trees, for the terminal, the figures and the page alike.
//!
//! A [`Folding`] says which nodes have a line of their own. Of those, [`around`] chooses what fits
//! a room around one node, and [`split`] cuts a whole tree into parts that fit it. Both give a
//! [`Drawing`]: a place for each [`Item`], and a route for each arc. A [`Medium`] only measures
//! items and then draws them. `shorten` says which formulas give way in a sequent that is too long.
//!
//! Lengths are in the medium's own unit, and the origin is the top left corner.

mod arcs;
mod boxes;
pub(crate) mod buds;
mod choose;
mod folding;
pub(crate) mod shorten;
mod split;

pub(crate) use arcs::Route;
pub(crate) use boxes::{Drawing, Placed};
pub(crate) use choose::{Focus, around};
pub(crate) use folding::Folding;
pub(crate) use split::{Parts, split};

use crate::explain::Judgement;
use crate::proof::Node;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Size {
    pub(crate) width: f64,
    pub(crate) height: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Area {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

impl Area {
    pub(crate) fn right(self) -> f64 {
        self.left + self.width
    }

    pub(crate) fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub(crate) fn middle(self) -> f64 {
        self.left + self.width / 2.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Left,
    Right,
}

/// One thing that stands in a tree.
#[derive(Clone, Copy)]
pub(crate) enum Item<'a> {
    /// A sequent that may take up to `width`, with what stands on it.
    Sequent { node: Node<'a>, width: f64, top: Top },
    /// The least that can stand for a subtree: the number of its root, and its size.
    Named(Node<'a>),
    /// A subtree that is drawn as a part of its own.
    Part(Node<'a>, Cut),
    /// More premises, on this side of those that are drawn.
    More(Side),
    /// What lies below this node, the lowest that is drawn. It is nothing if that is the root.
    Below(Option<Node<'a>>),
}

impl<'a> Item<'a> {
    /// The node that it stands for.
    pub(crate) fn node(self) -> Option<Node<'a>> {
        match self {
            Self::Sequent { node, .. } | Self::Named(node) | Self::Part(node, _) => Some(node),
            Self::More(_) | Self::Below(_) => None,
        }
    }

    fn has_bar(self) -> bool {
        matches!(self, Self::Sequent { top: Top::Bar(_), .. })
    }
}

/// What stands on a sequent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Top {
    /// Its inference, with a label.
    Bar(Length),
    /// The state of a bud, an open goal, or a subtree that the user has folded.
    Leaf(Length),
    /// The size of its subtree, for which there was no room.
    Subtree,
}

/// How much a label says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Length {
    Brief,
    Full,
}

/// How a node appears above its parent in a tree that is split.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cut {
    /// With its subtree.
    Whole,
    /// As its sequent, under the name of its part.
    Stub,
    /// As the name of its part.
    Name,
    /// With all its siblings, as a range of this many names.
    Range(usize),
}

/// The room that an item takes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub(crate) text: Size,
    /// The width of a number that hangs on the left of the text, where no bar has to cover it.
    pub(crate) tag: f64,
    /// The label beside its bar, or the words on top of it.
    pub(crate) label: Size,
}

/// The distances that a medium keeps.
#[derive(Clone, Copy)]
pub(crate) struct Spacing {
    /// The width of a letter, and the height of a line of them.
    pub(crate) letter: Size,
    /// The height of an inference bar with the space around it.
    pub(crate) bar: f64,
    /// Between premises.
    pub(crate) gap: f64,
    /// Between a bar and its label.
    pub(crate) beside: f64,
    /// The room for arcs beside a companion's subtree, and over it.
    pub(crate) lane: Size,
    /// From a text to the end of an arc.
    pub(crate) clearance: f64,
    /// Between arcs that share a lane and differ in their state, so that each shows.
    pub(crate) apart: f64,
    /// Whether everything lies on whole units, as in a terminal.
    pub(crate) is_grid: bool,
}

impl Spacing {
    fn half(&self, length: f64) -> f64 {
        if self.is_grid { (length / 2.0).floor() } else { length / 2.0 }
    }
}

/// Something that trees are drawn on.
pub(crate) trait Medium<'a> {
    fn spacing(&self) -> Spacing;

    fn folding(&self) -> &Folding;

    fn judgement(&self) -> &Judgement;

    fn measure(&self, item: Item<'a>) -> Extent;

    /// The width that the sequent of `node` gets in a room this wide, until it is known what is left.
    fn short_width(&self, node: Node<'a>, room: f64) -> f64;
}
