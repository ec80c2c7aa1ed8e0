//! One page that replays a session, and needs nothing else.
//!
//! The page's script only draws. All that it shows is worked out here, and written as JSON:
//!
//! - `pool` has each text, board, trace map, stage, node and sheet once (`pool`, `nodes`, `sheets`).
//!   They name each other by index.
//! - `proofs` has the proof and its lemmas, each with the moments of its `steps` and of its telling
//!   in `order` (`steps`). A moment says which run of the nodes, in pre-order, it replaces by which.
//! - `address` is where the page opens if its own address does not say.
//!
//! The script is the `.js` files of this folder, in the order of [`SCRIPT`].

mod lettering;
mod nodes;
mod pool;
mod sheets;
mod steps;

use std::borrow::Cow;
use std::io::{self, Write};

use super::section::Section;
use super::svg::escape;
use super::{Figure, Look, Part, Rgb};
use crate::base::Refusal;
use crate::base::text::{cut, printable};
use crate::explain::CycleState;
use crate::proof::{Fold, Node, Proof};
use crate::session::{Names, Session, heading};
use pool::Pool;

const SCRIPT: [&str; 6] = [
    include_str!("text.js"),
    include_str!("tree.js"),
    include_str!("board.js"),
    include_str!("panel.js"),
    include_str!("address.js"),
    include_str!("player.js"),
];

/// A page shortens side formulas in its own way.
fn look(figure: &Figure) -> Look {
    Look::new(&Figure { shorten: false, ..*figure })
}

/// The theorem with its lemmas step by step, or the selected lemma alone with those that it needs.
pub(super) fn replay(session: &Session, figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    let session = if figure.alone { Ok(Cow::Borrowed(session)) } else { session.at_theorem() };
    let (session, mut pool) = (session.map_err(io::Error::other)?, Pool::new());
    let proofs = steps::of_session(&session, look(figure), &mut pool).map_err(io::Error::other)?;
    let data = pool.with_proofs(&proofs, if figure.in_order { "order=0" } else { "" });
    page(session.proof().root(), session.names(), &data, out)
}

/// A subtree as it now stands. For a board or a transition, the whole proof with that node selected.
pub(super) fn part(
    proof: &Proof,
    figure: &Figure,
    names: &Names,
    out: &mut dyn Write,
) -> io::Result<()> {
    let node = |number: usize| proof.node(number).map_err(io::Error::other);
    let (root, about, focus) = match figure.part {
        Part::Proof => (proof.root(), proof.root(), proof.root()),
        Part::Subtree(root) => (node(root)?, proof.root(), node(root)?),
        Part::Board(at) => (proof.root(), node(at)?, node(at)?),
        Part::Transition(at) | Part::Premise(at, 0) => {
            (proof.root(), node(at)?, node(at)?.children().next().unwrap_or(node(at)?))
        }
        Part::Premise(at, premise) => {
            let missing =
                || io::Error::other(Refusal::new(format!("node {at} has no such premise")));
            (proof.root(), node(at)?, node(at)?.children().nth(premise).ok_or_else(missing)?)
        }
    };
    let is_in_tactic = about.rule().is_some_and(|rule| rule.fold == Fold::Continues);
    let tactics = if is_in_tactic { "&tactics=open" } else { "" };
    let mut pool = Pool::new();
    let proofs = steps::of_tree(root, names, look(figure), &mut pool).map_err(io::Error::other)?;
    page(root, names, &pool.with_proofs(&proofs, &format!("node={}{tactics}", focus.number())), out)
}

fn page(root: Node<'_>, names: &Names, data: &str, out: &mut dyn Write) -> io::Result<()> {
    let title = heading(root, names).unwrap_or_else(|| root.show().to_string());
    let mut outline = Vec::new();
    super::text::trees(&Section::alone(root, &Look::default()), &mut outline)?;
    // The template is split before anything is put in, so no user's text can pass for a slot.
    let mut parts = include_str!("page.html").split("{{");
    write!(out, "{}", parts.next().unwrap_or_default())?;
    for (slot, rest) in parts.filter_map(|part| part.split_once("}}")) {
        let content = match slot {
            "title" => markup(&printable(&cut(&title, 80))),
            "outline" => markup(&String::from_utf8_lossy(&outline)),
            "style" => colours() + include_str!("page.css"),
            // In a script, only `<` can begin something that ends it.
            "data" => data.replace('<', "\\u003c"),
            _ => SCRIPT.join("\n"),
        };
        write!(out, "{content}{rest}")?;
    }
    Ok(())
}

/// The colours that all figures share, for the style to use.
fn colours() -> String {
    let states =
        [CycleState::Invariant, CycleState::Pending, CycleState::Undecided, CycleState::Bad];
    let states = states.map(|state| (nodes::class(state), Rgb::of_cycle(state)));
    let squares = [
        ("dark-square", Rgb::square(0, false)),
        ("light-square", Rgb::square(1, false)),
        ("dark-changed", Rgb::square(0, true)),
        ("light-changed", Rgb::square(1, true)),
    ];
    let values: String = states
        .iter()
        .chain(&squares)
        .map(|(name, colour)| format!(" --{name}: #{colour};"))
        .collect();
    format!(":root {{{values} }}\n")
}

fn markup(text: &str) -> String {
    let mut markup = String::new();
    text.chars().for_each(|c| escape(c, &mut markup));
    markup
}
