//! What a page writes for each item of a tree, and the room that this takes. Lengths are in ems of a
//! monospace font, so they hold in any browser.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::calculus::Piece;
use crate::explain::{Culprit, CycleState, Judgement};
use crate::export::Look;
use crate::export::notation::words;
use crate::export::picture::{self, Abridged, Block, Font, Glyph, Tone};
use crate::layout::{Cut, Extent, Folding, Item, Length, Medium, Size, Spacing, Top};
use crate::proof::{Node, NodeKey};

/// The size of labels and numbers. `page.css` has it too.
const SMALL: f64 = 0.85;
/// The letters of a label, at first and if there is room.
const BRIEF_LABEL: usize = 14;
const FULL_LABEL: usize = 28;
/// The chips of a control that stand before a sequent.
const CONTROL: usize = 8;

const SPACING: Spacing = Spacing {
    letter: Size { width: 0.602, height: Block::LINE },
    bar: 0.5,
    gap: 1.2,
    beside: 0.4,
    lane: Size { width: 1.7, height: 0.9 },
    clearance: 0.45,
    apart: 0.2,
    is_grid: false,
};

/// Where a sheet is shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Room {
    pub(super) size: Size,
    /// The share of its width that a sequent has at first, and the lines that one may take.
    share: f64,
    lines: usize,
}

impl Room {
    /// A laptop's pane at 13 px, a phone's at 12 px, and A4 or Letter at 10 pt.
    pub(super) const WIDE: Self = Self::new(64.0, 42.0, 0.36, 2);
    pub(super) const NARROW: Self = Self::new(30.0, 30.0, 0.55, 3);
    pub(super) const PAPER: Self = Self::new(50.0, 56.0, 0.5, 12);

    const fn new(width: f64, height: f64, share: f64, lines: usize) -> Self {
        Self { size: Size { width, height }, share, lines }
    }
}

pub(super) type Line = Vec<(Glyph, Tone)>;

fn plain(pieces: &[Piece]) -> Line {
    Glyph::all(pieces).map(|glyph| (glyph, Tone::Plain)).collect()
}

fn width(line: &[(Glyph, Tone)]) -> f64 {
    line.iter().map(|&(glyph, _)| Font::MONO.width(glyph)).sum()
}

/// `line` in at most so many letters.
fn cut(mut line: Line, letters: usize) -> Line {
    if line.len() > letters {
        line.truncate(letters - 1);
        line.extend(plain(&[words("…")]));
    }
    line
}

/// What goes wrong with a cycle, as it is written beside the node where that happens.
pub(super) fn blame(culprit: &Culprit) -> Vec<Piece> {
    let chip = culprit.chip.into_iter().flat_map(|chip| [Piece::Chips(vec![chip]), words(" ")]);
    chip.chain([words(&culprit.words)]).collect()
}

/// The words of one tree, in one way of folding.
pub(super) struct Lettering<'a> {
    pub(super) room: Room,
    look: &'a Look,
    judgement: &'a Judgement,
    folding: Folding,
    /// The width to keep free at each line where some cycle goes wrong.
    blamed: FxHashMap<NodeKey, f64>,
    /// An item is measured many times.
    sequents: RefCell<FxHashMap<NodeKey, Rc<Abridged>>>,
    labels: RefCell<FxHashMap<NodeKey, Line>>,
}

impl<'a> Lettering<'a> {
    pub(super) fn new(root: Node<'a>, look: &'a Look, judgement: &'a Judgement) -> Self {
        let (folding, mut blamed) = (picture::folding(root, look), FxHashMap::default());
        for bud in root.subtree().filter(|bud| bud.is_faulty()) {
            let Some(culprit) = bud.faults().first().map(|fault| Culprit::of(bud, fault)) else {
                continue;
            };
            let Ok(node) = root.proof().node(culprit.node) else { continue };
            let line = if folding.is_hidden(node) { folding.parent(node) } else { Some(node) };
            let room: &mut f64 = blamed.entry(line.unwrap_or(node).key()).or_default();
            *room = room.max(width(&plain(&blame(&culprit))) + 3.0);
        }
        let (sequents, labels) = Default::default();
        Self { room: Room::WIDE, look, judgement, folding, blamed, sequents, labels }
    }

    fn abridged(&self, node: Node<'_>) -> Rc<Abridged> {
        let make = || Abridged::new(node, self.look, &self.folding).into();
        self.sequents.borrow_mut().entry(node.key()).or_insert_with(make).clone()
    }

    /// The control before a sequent, unless the system writes its annotations itself.
    fn control(node: Node<'_>) -> Line {
        let control = node.board().control();
        if control.is_empty() || node.proof().system().shows_annotations() {
            return Vec::new();
        }
        let chips = cut(plain(&[Piece::Chips(control.to_vec())]), CONTROL);
        let turnstile = plain(&[words(" ⊢ ")]).into_iter().map(|(glyph, _)| (glyph, Tone::Shared));
        chips.into_iter().chain(turnstile).collect()
    }

    /// A sequent in lines of at most `most`. It takes several only for what it cannot leave out.
    fn sequent(&self, node: Node<'_>, most: f64) -> Vec<Line> {
        let (mut line, abridged) = (Self::control(node), self.abridged(node));
        let letters = |lines: f64| ((lines * most - width(&line)) / SPACING.letter.width) as usize;
        // A line that is broken is seldom full.
        let wanted = abridged.least_length().min(letters(0.85 * self.room.lines as f64));
        line.extend(abridged.shortened(wanted.max(letters(1.0))));
        if width(&line) <= most {
            return vec![line];
        }
        let block = Block::of(line.iter().map(|&(glyph, _)| glyph), Font::MONO, most);
        let mut rest = line.into_iter();
        let mut toned =
            |glyph: Glyph| rest.find(|&(other, _)| other == glyph).unwrap_or((glyph, Tone::Plain));
        block.lines.into_iter().map(|line| line.into_iter().map(&mut toned).collect()).collect()
    }

    /// The lines of an item's sequent, if it shows one.
    pub(super) fn text(&self, item: Item<'a>) -> Option<Vec<Line>> {
        match item {
            Item::Sequent { node, width, .. } => Some(self.sequent(node, width)),
            Item::Part(node, Cut::Stub) => {
                Some(self.sequent(node, self.short_width(node, self.room.size.width)))
            }
            _ => None,
        }
    }

    /// The label of an item's bar, if it has one.
    pub(super) fn label(&self, item: Item<'_>) -> Option<Line> {
        let Item::Sequent { node, top: Top::Bar(length), .. } = item else { return None };
        let make = || plain(&picture::label(node, &self.folding.inside(node)));
        let label = self.labels.borrow_mut().entry(node.key()).or_insert_with(make).clone();
        Some(cut(label, if length == Length::Brief { BRIEF_LABEL } else { FULL_LABEL }))
    }

    /// The widest that the script writes on top of an item. That depends on the step that is shown.
    fn cap(&self, item: Item<'_>) -> Line {
        let size = |node: Node<'_>| node.numbers().len();
        // In parts, an arc may not reach its companion, so a bud names it.
        let companion = item.node().and_then(Node::companion).filter(|_| self.room == Room::PAPER);
        let companion = companion.map(|companion| words(format!(" ↺ {}", companion.number())));
        let mut pieces = match item {
            Item::Sequent { top: Top::Leaf(Length::Brief), .. } => vec![words("✓")],
            Item::Sequent { node, top: Top::Leaf(_), .. } => match node.invariant() {
                Some(chips) => vec![words("✓ invariant "), Piece::Chips(chips.to_vec())],
                None if node.is_open() => vec![words("? open")],
                None => vec![words(format!("○ {}", CycleState::Pending.words()))],
            },
            Item::Sequent { node, .. } => vec![words(format!("▲ {} nodes", size(node)))],
            Item::Named(node) => vec![words(format!("▲{}", size(node)))],
            Item::Part(_, Cut::Range(_)) => vec![words("parts 999–999")],
            Item::Part(..) => vec![words("part 999")],
            Item::More(_) | Item::Below(_) => Vec::new(),
        };
        pieces.extend(companion);
        plain(&pieces)
    }
}

impl<'a> Medium<'a> for Lettering<'a> {
    fn spacing(&self) -> Spacing {
        SPACING
    }

    fn folding(&self) -> &Folding {
        &self.folding
    }

    fn judgement(&self) -> &Judgement {
        self.judgement
    }

    fn measure(&self, item: Item<'a>) -> Extent {
        let line =
            |letters: f64| Size { width: letters * SPACING.letter.width, height: Block::LINE };
        let text = match (self.text(item), item) {
            (Some(lines), _) => Size {
                width: lines.iter().map(|line| width(line)).fold(0.0, f64::max),
                height: lines.len() as f64 * Block::LINE,
            },
            (None, Item::Below(None)) => Size::default(),
            (None, Item::Below(Some(node))) => {
                line(format!("▼ {} below", node.depth()).chars().count() as f64)
            }
            (None, _) => line(2.0),
        };
        let Some(node) = item.node() else { return Extent { text, ..Extent::default() } };
        let blamed = self.blamed.get(&node.key()).filter(|_| matches!(item, Item::Sequent { .. }));
        let label = width(&self.label(item).unwrap_or_else(|| self.cap(item)));
        // A note's sign follows the label.
        let label = label + blamed.unwrap_or(&0.0) + node.note().map_or(0.0, |_| 1.2);
        Extent {
            text,
            tag: SMALL * width(&plain(&[words(node.number().to_string())])) + 0.5,
            label: Size { width: SMALL * label, height: SMALL * Block::LINE },
        }
    }

    fn short_width(&self, node: Node<'a>, room: f64) -> f64 {
        let least = self.abridged(node).least_length() as f64 * SPACING.letter.width;
        (width(&Self::control(node)) + least + 0.1).min(self.room.share * room)
    }
}
