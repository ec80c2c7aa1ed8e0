//! The layouts of one tree, which the script paints.
//!
//! A sheet is a drawing. A screen shows one at a time, so each node has a sheet that serves it: one
//! with its inference, the line below, and its cycle. Paper shows the whole tree in parts. There are
//! sheets for each room, and for each way of folding that makes a difference.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::lettering::{Lettering, Room};
use super::pool::{Index, Pool};
use crate::explain::Judgement;
use crate::export::Look;
use crate::layout::buds::bud_through;
use crate::layout::{self, Area, Cut, Drawing, Focus, Item, Length, Medium, Placed, Side, Top};
use crate::proof::{Fold, Node, NodeKey};

/// The tactics of a tree with more nodes than this are seldom opened, so they get fewer sheets.
const LARGE: usize = 80;

/// All sheets of the tree above `root`: by whether tactics are open, by whether bookkeeping is
/// hidden, and by room.
pub(super) fn all(root: Node<'_>, look: &Look, judgement: &Judgement, pool: &mut Pool) -> Index {
    let continues = |node: Node<'_>| node.rule().is_some_and(|rule| rule.fold == Fold::Continues);
    let has_tactics = root.subtree().any(continues);
    let has_bookkeeping = root.proof().tally_of(root.numbers()).structural > 0;
    let mut by_tactics = Vec::new();
    for folds_tactics in [true, false].into_iter().filter(|&folds| folds || has_tactics) {
        let is_sparse = !folds_tactics && root.numbers().len() > LARGE;
        let hiding =
            [false, true].into_iter().filter(|&hides| !hides || has_bookkeeping && !is_sparse);
        let by_room = |folds_bookkeeping: bool| {
            let mut look = look.clone();
            (look.folds_tactics, look.folds_bookkeeping) = (folds_tactics, folds_bookkeeping);
            let look = look.prepared(root);
            let mut lettering = Lettering::new(root, &look, judgement);
            json!([Room::WIDE, Room::NARROW, Room::PAPER].map(|room| {
                lettering.room = room;
                match room == Room::PAPER {
                    true => parts(root, &lettering, pool),
                    false => cover(root, is_sparse, &lettering, pool),
                }
            }))
        };
        by_tactics.push(hiding.map(by_room).collect::<Value>());
    }
    pool.add(by_tactics.into())
}

/// The same with one sheet for each room, around `node`, and in one way of folding.
pub(super) fn few(
    root: Node<'_>,
    node: Node<'_>,
    look: &Look,
    judgement: &Judgement,
    pool: &mut Pool,
) -> Index {
    let mut look = look.clone();
    look.folds_tactics = true;
    look.marked = Some(node.number());
    let mut lettering = Lettering::new(root, &look, judgement);
    let sheets = [Room::WIDE, Room::NARROW, Room::PAPER].map(|room| {
        lettering.room = room;
        let drawing =
            layout::around(Focus { node, bud: bud_through(node), root }, room.size, &lettering);
        [sheet(&drawing, &[node], &lettering, pool)]
    });
    pool.add(json!([[sheets]]))
}

/// Sheets that together serve every line. Sparse ones hardly overlap: each reaches down by one
/// line, and serves every inference that it has.
fn cover<'a>(
    root: Node<'a>,
    is_sparse: bool,
    lettering: &Lettering<'a>,
    pool: &mut Pool,
) -> Vec<Index> {
    let (mut sheets, mut done) = (Vec::new(), FxHashSet::<NodeKey>::default());
    for node in lettering.folding().lines(root) {
        if !done.contains(&node.key()) {
            let below = lettering.folding().parent(node).filter(|_| is_sparse && node != root);
            let focus = Focus { node, bud: bud_through(node), root: below.unwrap_or(root) };
            let drawing = layout::around(focus, lettering.room.size, lettering);
            let served = served(&drawing, node, is_sparse, lettering);
            done.extend(served.iter().map(|node| node.key()));
            sheets.push(sheet(&drawing, &served, lettering, pool));
        }
    }
    sheets
}

/// The node that a drawing is about, and those that it shows as well as one of their own would.
fn served<'a>(
    drawing: &Drawing<'a>,
    focus: Node<'a>,
    is_sparse: bool,
    lettering: &Lettering<'a>,
) -> Vec<Node<'a>> {
    let sequent = |placed: &Placed<'a>| match placed.item {
        Item::Sequent { node, top, .. } => Some((node, top)),
        _ => None,
    };
    let written: Vec<(Node<'a>, Top)> = drawing.items.iter().filter_map(sequent).collect();
    let is_written = |node: Node<'a>| written.iter().any(|&(other, _)| other == node);
    let is_served = |&(node, top): &(Node<'a>, Top)| {
        let below = node.companion().or_else(|| lettering.folding().parent(node));
        let mut neighbours = lettering.folding().premises(node).chain(below);
        let is_whole = matches!(top, Top::Bar(_) | Top::Leaf(Length::Full));
        node == focus
            || (is_sparse && top != Top::Subtree)
            || is_whole && neighbours.all(is_written)
    };
    written.iter().filter(|line| is_served(line)).map(|&(node, _)| node).collect()
}

fn parts<'a>(root: Node<'a>, lettering: &Lettering<'a>, pool: &mut Pool) -> Vec<Index> {
    let parts = layout::split(root, lettering.room.size, lettering);
    parts.drawings().map(|drawing| sheet(&drawing, &[], lettering, pool)).collect()
}

/// A length in tenths of an em.
fn tenths(ems: f64) -> i32 {
    (10.0 * ems).round() as i32
}

fn area(area: Area) -> [i32; 4] {
    [area.left, area.top, area.width, area.height].map(tenths)
}

/// `tree.js` names the fields of items and arcs.
fn sheet<'a>(
    drawing: &Drawing<'a>,
    served: &[Node<'a>],
    lettering: &Lettering<'a>,
    pool: &mut Pool,
) -> Index {
    let item = |placed: &Placed<'a>| {
        let (kind, node) = match placed.item {
            Item::Sequent { node, top: Top::Bar(_), .. } => ("bar", Some(node)),
            Item::Sequent { node, top: Top::Leaf(Length::Full), .. } => ("leaf", Some(node)),
            Item::Sequent { node, top: Top::Leaf(Length::Brief), .. } => ("mark", Some(node)),
            Item::Sequent { node, top: Top::Subtree, .. } => ("subtree", Some(node)),
            Item::Named(node) => ("named", Some(node)),
            Item::Part(node, Cut::Range(_)) => ("parts", Some(node)),
            Item::Part(node, _) => ("part", Some(node)),
            Item::More(_) => ("more", None),
            Item::Below(node) => ("below", Some(node?)),
        };
        let text = lettering.text(placed.item).map(|lines| pool.lines(&lines));
        let label = lettering.label(placed.item).map(|line| pool.lines(&[line]));
        let bar = placed.bar.map(|bar| [bar.left, bar.width].map(tenths));
        let is_served = u8::from(node.is_some_and(|node| served.contains(&node)));
        let (number, foot, top) = (node.map(Node::number), area(placed.text), area(placed.label));
        Some(json!([kind, number, is_served, text, label, foot, top, bar]))
    };
    let items: Value = drawing.items.iter().filter_map(item).collect();
    let arcs = drawing.arcs.iter().map(|arc| {
        let from = drawing.items[arc.from].item.node().map(Node::number);
        let points: Value =
            arc.points.iter().map(|&(x, y)| json!([tenths(x), tenths(y)])).collect();
        json!([from, arc.companion, if arc.side == Side::Left { -1 } else { 1 }, points])
    });
    pool.add(json!({"items": items, "arcs": arcs.collect::<Value>()}))
}
