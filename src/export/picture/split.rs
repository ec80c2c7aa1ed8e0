//! Measuring a proof tree from its leaves down, and cutting off parts until each fits a page.
//!
//! Each subtree has a box of its own, and a companion's box has a lane along its top and its left
//! for the edges from its buds. So no edge ever crosses text.

use super::fold::{self, Folding};
use super::{Block, Font, Style};
use crate::base::text;
use crate::calculus::Piece;
use crate::explain::{CycleState, Judgement};
use crate::export::Look;
use crate::export::notation::{self, Cycles, words};
use crate::proof::Node;

/// The room that one part has, and how it is lettered.
#[derive(Clone, Copy)]
pub(in crate::export) struct Page {
    pub(in crate::export) width: f64,
    pub(in crate::export) height: f64,
    pub(in crate::export) font: Font,
    /// Whether every node has its number, or only companions and nodes with notes.
    pub(in crate::export) numbers_all: bool,
}

/// The widest that a line of a sequent gets, and what it leaves of a page for all beside it.
const SEQUENT: f64 = 52.0;
const SEQUENT_MARGIN: f64 = 12.0;
/// What follows a part's name on its left.
pub(super) const EQUALS: f64 = 2.0;
/// Between premises.
pub(super) const GAP: f64 = 1.4;
/// The height of an inference line with the space around it.
pub(super) const RULE: f64 = 0.36;
/// Between a line or a sequent and what is written beside it.
pub(super) const BESIDE: f64 = 0.35;
/// The lane for back edges, on the left and on top.
pub(super) const LANE: (f64, f64) = (1.1, 0.7);
/// The dots between the name of a part and its conclusion.
pub(super) const DOTS: f64 = 1.0;
/// A rule with more premises than this is not even tried on one page.
const PREMISES: usize = 64;

/// How a node appears above its parent.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::export) enum Cut {
    /// With its subtree.
    #[default]
    Whole,
    /// As its sequent, under the name of its part.
    Stub,
    /// As the name of its part.
    Name,
    /// With all its siblings, as a range of this many names.
    Range(usize),
}

/// A box, and the stretch of its bottom edge that the conclusion takes.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) foot: (f64, f64),
}

/// The sizes of what is written at a node.
#[derive(Clone, Copy, Default)]
pub(super) struct Text {
    /// Its number, with the space after it.
    pub(super) tag: f64,
    pub(super) width: f64,
    pub(super) height: f64,
    /// The name of its rule, with the space before it.
    label: f64,
    /// The width and height of the words above a bud or an open goal.
    cap: (f64, f64),
}

/// Where things lie in the box of a whole subtree.
pub(super) struct Arrangement {
    pub(super) slot: Slot,
    pub(super) premises_left: f64,
    pub(super) rule: (f64, f64),
}

#[derive(Clone, Copy)]
pub(in crate::export) struct Entry<'a> {
    pub(in crate::export) node: Node<'a>,
    pub(super) text: Text,
    pub(in crate::export) cut: Cut,
    whole: Slot,
    /// Which part it is the root of, if any.
    pub(super) part: usize,
}

/// A subtree that is ready to be drawn part by part.
pub(in crate::export) struct Tree<'a> {
    pub(in crate::export) page: Page,
    pub(in crate::export) look: &'a Look,
    /// The nodes that are drawn, in pre-order.
    drawn: Vec<Node<'a>>,
    pub(super) cycles: Cycles,
    pub(super) folding: Folding,
    first: usize,
    entries: Vec<Entry<'a>>,
    /// The number of the root of each part. The premises of a rule that are cut off are in a row.
    pub(in crate::export) parts: Vec<usize>,
    /// The widest that a part's name can be.
    pub(super) name: f64,
}

/// Π₁ for the first part, and so on.
pub(in crate::export) fn part_name(part: usize) -> String {
    let lower = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    ['Π'].into_iter().chain((part + 1).to_string().bytes().filter_map(lower)).collect()
}

impl<'a> Tree<'a> {
    pub(in crate::export) fn new(
        root: Node<'a>,
        page: Page,
        look: &'a Look,
        judgement: Judgement,
    ) -> Self {
        let (text, cut, whole) = Default::default();
        let entries: Vec<_> =
            root.subtree().map(|node| Entry { node, text, cut, whole, part: 0 }).collect();
        let name = Block::new(&[words(part_name(entries.len()))], page.font, page.width).width;
        let (cycles, first) = (Cycles::above(root, judgement), root.number());
        let mut drawn = fold::shown(root, look);
        let folding = Folding::new(&drawn, look, &cycles);
        drawn.retain(|node| !folding.hidden.contains(&node.number()));
        let mut tree =
            Self { page, look, drawn, cycles, folding, first, entries, parts: vec![first], name };
        for place in (0..tree.drawn.len()).rev() {
            let number = tree.drawn[place].number();
            tree.entry_mut(number).text = tree.measure(number);
            tree.entry_mut(number).whole = tree.fit(number);
        }
        tree.number_parts();
        tree
    }

    pub(in crate::export) fn judgement(&self) -> &Judgement {
        &self.cycles.judgement
    }

    pub(in crate::export) fn entry(&self, number: usize) -> &Entry<'a> {
        &self.entries[number - self.first]
    }

    fn entry_mut(&mut self, number: usize) -> &mut Entry<'a> {
        &mut self.entries[number - self.first]
    }

    pub(super) fn block(&self, pieces: &[Piece]) -> Block {
        Block::new(pieces, self.page.font, SEQUENT.min(self.page.width - SEQUENT_MARGIN))
    }

    pub(in crate::export) fn nodes(&self) -> impl Iterator<Item = Node<'a>> {
        self.drawn.iter().copied()
    }

    fn is_collapsed(&self, number: usize) -> bool {
        self.look.collapsed.contains(&number)
    }

    /// Whether the inference at a node stands for several rules.
    pub(in crate::export) fn is_folded(&self, number: usize) -> bool {
        self.folding.inferences.contains_key(&number)
    }

    pub(in crate::export) fn is_numbered(&self, number: usize) -> bool {
        self.page.numbers_all
            || self.cycles.at(number).is_some()
            || self.entry(number).node.note().is_some()
    }

    pub(super) fn tag(&self, number: usize) -> Option<Block> {
        self.is_numbered(number).then(|| self.block(&[words(number.to_string())]))
    }

    /// The words above a node that has no inference.
    pub(in crate::export) fn cap(&self, number: usize) -> Option<Vec<Piece>> {
        let node = self.entry(number).node;
        match self.is_collapsed(number) {
            true => Some(vec![words(format!(
                "⋯ {}",
                text::count(node.numbers().len() - 1, "more node")
            ))]),
            false => notation::leaf(node, self.judgement()),
        }
    }

    /// The name of the part, or of the range of parts, that is cut off at a node.
    pub(in crate::export) fn name_at(&self, number: usize) -> String {
        let Entry { part, cut, .. } = *self.entry(number);
        match cut {
            Cut::Range(siblings) => {
                format!("{} ⋯ {}", part_name(part), part_name(part + siblings - 1))
            }
            _ => part_name(part),
        }
    }

    /// The edges into a companion. Each starts at one of `drawn`, which is in pre-order: at a bud,
    /// or at the node that stands for it.
    pub(in crate::export) fn back_edges(
        &self,
        companion: usize,
        drawn: &[usize],
    ) -> Vec<(usize, CycleState)> {
        let buds = self.cycles.at(companion).filter(|_| !self.is_collapsed(companion));
        let start = |bud: &usize| drawn.partition_point(|number| number <= bud) - 1;
        let proof = self.entry(companion).node.proof();
        let groups = buds.unwrap_or_default().chunk_by(|a, b| start(a) == start(b));
        groups.map(|buds| (start(&buds[0]), self.cycles.worst(proof, buds))).collect()
    }

    fn measure(&self, number: usize) -> Text {
        let node = self.entry(number).node;
        let (sequent, aside) =
            (self.block(&notation::sequent(node, self.look)), Style::Aside.size());
        let label = self.label(number).map(|rule| self.block(&rule));
        let cap = self.cap(number).map(|leaf| self.block(&leaf));
        Text {
            tag: self.tag(number).map_or(0.0, |tag| tag.width * aside + BESIDE),
            width: sequent.width,
            height: sequent.height(),
            label: label.map_or(0.0, |label| label.width * Style::Rule.size() + BESIDE),
            cap: cap.map_or((0.0, 0.0), |cap| (cap.width * aside, cap.height() * aside)),
        }
    }

    pub(in crate::export) fn label(&self, number: usize) -> Option<Vec<Piece>> {
        if self.is_collapsed(number) {
            return None;
        }
        let folded = self.folding.inferences.get(&number).map(|folded| folded.label.clone());
        folded.or_else(|| notation::rule(self.entry(number).node))
    }

    fn all_premises(&self, number: usize) -> Vec<usize> {
        if self.is_collapsed(number) {
            return Vec::new();
        }
        let folded = self.folding.inferences.get(&number).map(|folded| folded.premises.clone());
        folded.unwrap_or_else(|| self.entry(number).node.children().map(Node::number).collect())
    }

    /// The numbers of the premises that take room above a node: of a range, only the first.
    pub(in crate::export) fn premises(&self, number: usize) -> Vec<usize> {
        let mut premises = self.all_premises(number);
        if premises.first().is_some_and(|&first| matches!(self.entry(first).cut, Cut::Range(_))) {
            premises.truncate(1);
        }
        premises
    }

    /// The room that a node takes if it is cut like this.
    pub(super) fn slot(&self, number: usize, cut: Cut) -> Slot {
        let Entry { text, whole, .. } = *self.entry(number);
        let bare = |width: f64, height: f64| Slot { width, height, foot: (0.0, width) };
        match cut {
            Cut::Whole => whole,
            Cut::Stub => bare(text.width.max(self.name), text.height + DOTS + Block::LINE),
            Cut::Name => bare(self.name, Block::LINE),
            Cut::Range(_) => bare(2.0 * self.name + 2.0, Block::LINE),
        }
    }

    /// Centres the conclusion under the conclusions of the premises.
    pub(super) fn arrange(&self, number: usize) -> Arrangement {
        let Entry { node, text, .. } = *self.entry(number);
        let (mut row, mut feet) = (Slot::default(), None);
        for premise in self.premises(number) {
            let slot = self.slot(premise, self.entry(premise).cut);
            let left = row.width + if feet.is_some() { GAP } else { 0.0 };
            feet = Some((feet.map_or(slot.foot.0, |(start, _)| start), left + slot.foot.1));
            (row.width, row.height) = (left + slot.width, row.height.max(slot.height));
        }
        let (start, end) = feet.unwrap_or((0.0, text.cap.0));
        let foot = ((start + end - text.width) / 2.0, (start + end + text.width) / 2.0);
        let rule = (start.min(foot.0), end.max(foot.1));
        let has_edges = self.cycles.at(number).is_some() && !self.is_collapsed(number);
        let lane = if has_edges { LANE } else { (0.0, 0.0) };
        let shift = lane.0 + (text.tag - foot.0).max(0.0);
        let above = match node.rule().filter(|_| !self.is_collapsed(number)) {
            Some(_) => RULE + row.height.max(Block::LINE / 2.0),
            None => text.cap.1,
        };
        let slot = Slot {
            width: shift + row.width.max(rule.1 + text.label),
            height: text.height + above + lane.1,
            foot: (shift + foot.0, shift + foot.1),
        };
        Arrangement { slot, premises_left: shift, rule: (shift + rule.0, shift + rule.1) }
    }

    /// Cuts premises off until the subtree fits the page, and gives its box.
    fn fit(&mut self, number: usize) -> Slot {
        let premises = self.premises(number);
        while premises.len() <= PREMISES {
            let slot = self.arrange(number).slot;
            let is_wide = slot.width + self.name + EQUALS > self.page.width;
            if premises.is_empty() || !is_wide && slot.height <= self.page.height {
                return slot;
            }
            let size = |slot: Slot| if is_wide { slot.width } else { slot.height };
            let best = |cut: Cut, least: f64| {
                let gain =
                    |it: usize| size(self.slot(it, self.entry(it).cut)) - size(self.slot(it, cut));
                let gains = premises.iter().map(|&premise| (gain(premise), premise, cut));
                gains.filter(|it| it.0 > least).max_by(|a, b| a.0.total_cmp(&b.0))
            };
            // A stub is worth a part of its own only if it saves a good deal.
            let Some((_, premise, cut)) = best(Cut::Stub, 4.0).or_else(|| best(Cut::Name, 0.0))
            else {
                break;
            };
            self.entry_mut(premise).cut = cut;
        }
        let cut = if premises.len() > 1 { Cut::Range(premises.len()) } else { Cut::Name };
        premises.into_iter().for_each(|premise| self.entry_mut(premise).cut = cut);
        self.arrange(number).slot
    }

    /// Numbers the parts in the order in which a reader meets their names.
    fn number_parts(&mut self) {
        let mut next = 0;
        while let Some(&root) = self.parts.get(next) {
            let mut pending = vec![root];
            while let Some(number) = pending.pop() {
                if self.entry(number).cut == Cut::Whole || number == root {
                    pending.extend(self.all_premises(number).into_iter().rev());
                } else {
                    self.entry_mut(number).part = self.parts.len();
                    self.parts.push(number);
                }
            }
            next += 1;
        }
    }
}
