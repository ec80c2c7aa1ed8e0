//! Linking a leaf to an ancestor, with the steps that this needs.

use rustc_hash::FxHashMap;

use super::Draft;
use super::closing::Position;
use super::rename::{can_rename, next_renaming};
use crate::base::{Budget, Refusal, text};
use crate::board::Chip;
use crate::calculus::Run;
use crate::edit::Change;
use crate::proof::{Derivation, Fold, Kind, Node, Sequent};
use crate::trace::{self, TraceGraph};

/// A way to make a leaf a bud.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkOption {
    /// The ancestor.
    pub companion: usize,
    /// The rules that lead to its sequent, and then to its board if that gives an invariant. They
    /// are in pre-order, and close every premise but the last.
    pub steps: Vec<Derivation>,
    /// The invariant that the cycle would have.
    pub invariant: Option<Vec<Chip>>,
    /// Whether that needs other names for some chips.
    pub(crate) renames: bool,
}

/// How many options are searched for one whose cycle has a good trace.
const JUDGED: usize = 32;

/// The ways to link `node` to one of its `within` nearest ancestors, the best first: those with an
/// invariant, then one whose cycle has a good trace, then those with the fewest logical steps, then
/// those with the least bookkeeping, then the nearest.
pub fn link_options(node: Node<'_>, within: usize) -> Vec<LinkOption> {
    let mut options: Vec<LinkOption> =
        node.ancestors().take(within).filter_map(|ancestor| option(node, ancestor)).collect();
    options.sort_by_key(|option| {
        (option.invariant.is_none(), option.logical_steps(), option.steps.len(), option.renames)
    });
    if options.len() > 1
        && let Some(good) = options.iter().take(JUDGED).position(|option| option.is_good(node))
    {
        options[..=good].rotate_right(1);
    }
    options
}

/// The same for a link that is strict, if `is_strict`: one that inserts no bookkeeping.
pub(crate) fn links(node: Node<'_>, within: usize, is_strict: bool) -> Vec<LinkOption> {
    let options = link_options(node, within).into_iter();
    let mut options: Vec<_> = options.filter_map(|option| option.limited(is_strict)).collect();
    options.sort_by_key(|option| option.invariant.is_none());
    options
}

pub(super) fn option(node: Node<'_>, companion: Node<'_>) -> Option<LinkOption> {
    let (logic, from, to) = (node.proof().system().logic(), node.sequent(), companion.sequent());
    if from == to {
        return node.follows_a_rule_since(companion).then(|| across(node, companion, &[]))?;
    }
    let bridges = logic.bridges(from, to);
    let (first, others) = bridges.split_first()?;
    let first = across(node, companion, first)?;
    if others.is_empty() || first.is_good(node) {
        return Some(first);
    }
    let mut others = others.iter().filter_map(|rules| across(node, companion, rules));
    Some(others.find(|option| option.is_good(node)).unwrap_or(first))
}

/// The steps that `rules` come to from `node`, if they lead to the plain sequent `to`.
pub(super) fn cross(node: Node<'_>, rules: &[String], to: &Sequent) -> Option<Vec<Derivation>> {
    let system = node.proof().system();
    let (mut goals, mut steps) = (vec![node.annotated().clone()], Vec::new());
    for rule in rules {
        let mut run = Run::new(system, goals.pop()?);
        let step =
            system.merge_copies(&mut run).and_then(|()| system.apply(run.at(), rule)).ok()?;
        goals.extend(step.premises.iter().rev().map(|premise| premise.annotated.clone()));
        steps.extend(run.into_steps().into_iter().chain([step]));
    }
    matches!(goals.as_slice(), [goal] if goal.sequent == *to).then_some(steps)
}

/// Those of `steps` that lie on the cycle. Each goes on in its last premise, and the others close
/// its other premises.
fn on_cycle(steps: &[Derivation]) -> Vec<&Derivation> {
    let mut goals = 1;
    let is_on_cycle = |step: &&Derivation| {
        let before = goals;
        goals = goals + step.premises.len() - 1;
        before == 1
    };
    steps.iter().filter(is_on_cycle).collect()
}

/// The link by way of `rules`, which lead to the companion's plain sequent.
fn across(node: Node<'_>, companion: Node<'_>, rules: &[String]) -> Option<LinkOption> {
    let bridge = cross(node, rules, companion.sequent())?;
    let mut option = LinkOption {
        companion: companion.number(),
        steps: bridge,
        invariant: None,
        renames: false,
    };
    let arrival = Position::of(node).beyond(on_cycle(&option.steps));
    if let Some(steps) = bookkeeping(node, &arrival, companion) {
        let bud = arrival.beyond(&steps);
        let (control, length) =
            (bud.at.board.control(), bud.standings.invariant(companion.depth() as u32)?);
        option.invariant = Some(control[..length].to_vec());
        option.renames = control != companion.board().control();
        option.steps.extend(steps);
    }
    Some(option)
}

/// Bookkeeping that gives an invariant from `arrival`, where the rules above `leaf` have reached the
/// companion's plain sequent. None is best, and otherwise some that needs no renaming.
fn bookkeeping(leaf: Node<'_>, arrival: &Position, companion: Node<'_>) -> Option<Vec<Derivation>> {
    let (system, there) = (leaf.proof().system(), Position::of(companion));
    arrival.target(&there)?;
    let names = companion.board().control();
    let mut same_name = |chip: Chip, place: usize| chip == names[place];
    let mut any_name = |chip: Chip, place: usize| can_rename(leaf, chip, names[place], companion);
    if arrival.is_closed_by(&there, &mut any_name) {
        return Some(Vec::new());
    }
    let mut close = |from: &Position| {
        let by_name = from.close(system, &there, &mut same_name);
        by_name.or_else(|| from.close(system, &there, &mut any_name))
    };
    close(arrival).or_else(|| {
        // In RA it is bookkeeping that makes the chips.
        let mut run = Run::new(system, arrival.at.clone());
        system.shows_annotations().then(|| system.settle(&mut run, None).ok())??;
        let settling = Some(run.into_steps()).filter(|steps| !steps.is_empty())?;
        let rest = close(&arrival.beyond(&settling))?;
        Some([settling, rest].concat())
    })
}

impl LinkOption {
    /// Whether going round this one cycle from `leaf` for ever has a good trace. If not, no proof has it.
    pub fn is_good(&self, leaf: Node<'_>) -> bool {
        self.invariant.is_some()
            || lap(leaf, self.companion, &self.steps)
                .is_some_and(|lap| trace::decide(&lap, &Budget::default()) == Ok(None))
    }

    pub(crate) fn logical_steps(&self) -> usize {
        self.steps.iter().filter(|step| step.kind == Kind::Logical).count()
    }

    /// The Pops, Resets and Weaks among its steps.
    pub(crate) fn bookkeeping(&self) -> impl Iterator<Item = &Derivation> {
        self.steps.iter().filter(|step| step.kind != Kind::Logical)
    }

    /// The same link, but without its bookkeeping if `is_strict`. There is none if its logical
    /// rules need some first.
    fn limited(mut self, is_strict: bool) -> Option<Self> {
        if is_strict && self.bookkeeping().next().is_some() {
            self.steps.truncate(self.logical_steps());
            (self.invariant, self.renames) = (None, false);
        }
        (!is_strict || self.bookkeeping().next().is_none()).then_some(self)
    }
}

/// The cycle from `companion` to `leaf` and on through `steps`, as a graph of one node.
pub(super) fn lap(leaf: Node<'_>, companion: usize, steps: &[Derivation]) -> Option<TraceGraph> {
    let algebra = leaf.proof().system().logic().algebra();
    let values = leaf.proof().node(companion).ok()?.sequent().value_count();
    let path = leaf.ancestors().zip([leaf].into_iter().chain(leaf.ancestors()));
    let below = path.take_while(|(node, _)| node.number() >= companion);
    let below =
        below.filter_map(|(node, next)| node.derivation()?.plain_map(next.premise(), algebra));
    let above = on_cycle(steps).into_iter().rev();
    let above =
        above.filter_map(|step| step.plain_map(step.premises.len().checked_sub(1)?, algebra));
    let map = above.chain(below).reduce(|rest, map| map.then(&rest, algebra))?;
    let mut graph = TraceGraph::new(algebra.clone(), vec![values]).ok()?;
    graph.add_edge(0, 0, map).ok().map(|()| graph)
}

/// The refusal of a link from `leaf` that no ancestor matches, with what the most similar one differs in.
pub(crate) fn no_match(leaf: Node<'_>) -> Refusal {
    const COMPARED: usize = 64;
    let own = items(leaf);
    let distance = |ancestor: &Node<'_>| {
        let theirs = items(*ancestor);
        (lacking(&theirs, &own).len(), lacking(&own, &theirs).len(), ancestor.number())
    };
    let others =
        leaf.ancestors().take(COMPARED).filter(|ancestor| ancestor.sequent() != leaf.sequent());
    let closest =
        others.min_by_key(distance).map(|ancestor| format!(": {}", difference(leaf, ancestor)));
    Refusal::new(format!(
        "no ancestor matches this goal, so apply more rules first{}",
        closest.unwrap_or_default()
    ))
}

/// Each item of a plain sequent in quotes, with its side if there is a turnstile.
fn items(node: Node<'_>) -> Vec<String> {
    let shown = node.proof().system().logic().show(node.sequent());
    let turnstile = shown
        .spans
        .iter()
        .position(|span| span.item.is_none() && span.piece.to_string().contains(['⇒', '⊢']));
    let on_left = turnstile.map(|at| shown.spans[..at].iter().filter_map(|span| span.item).max());
    let side = |item: usize| {
        on_left.map_or("", |last| if Some(item) <= last { " on the left" } else { " on the right" })
    };
    shown.items().iter().enumerate().map(|(item, text)| format!("`{text}`{}", side(item))).collect()
}

/// The items of `these` that are not matched, copy for copy, by one of `those`.
fn lacking<'a>(these: &'a [String], those: &[String]) -> Vec<&'a str> {
    let mut copies: FxHashMap<&str, usize> = FxHashMap::default();
    those.iter().for_each(|item| *copies.entry(item).or_default() += 1);
    let is_lacking = |item: &&str| {
        copies.get_mut(*item).filter(|left| **left > 0).map(|left| *left -= 1).is_none()
    };
    these.iter().map(String::as_str).filter(is_lacking).collect()
}

/// What each of two different sequents has that the other lacks.
fn difference(leaf: Node<'_>, ancestor: Node<'_>) -> String {
    const NAMED: usize = 3;
    let has = |node: Node<'_>, other: Node<'_>| {
        let (own, theirs) = (items(node), items(other));
        let extra = lacking(&own, &theirs);
        let more = (extra.len() > NAMED).then(|| format!("{} more", extra.len() - NAMED));
        let named =
            text::list(extra.iter().take(NAMED).map(|item| text::cut(item, 120)).chain(more));
        (!extra.is_empty()).then(|| {
            format!("node {} has {named}, which node {} lacks", node.number(), other.number())
        })
    };
    let sentences: Vec<String> =
        [has(ancestor, leaf), has(leaf, ancestor)].into_iter().flatten().collect();
    if sentences.is_empty() {
        "they have the same items, but in another order".to_owned()
    } else {
        sentences.join("; ")
    }
}

impl Draft<'_> {
    /// Links the open goal `node` to `companion`, after the logical steps that this needs, and
    /// unless links are strict, the bookkeeping that gives it an invariant. Gives the bud.
    pub(crate) fn link(&mut self, node: usize, companion: usize) -> Result<usize, Refusal> {
        self.link_folded(node, companion, &mut Fold::Alone)
    }

    pub(super) fn link_folded(
        &mut self,
        node: usize,
        companion: usize,
        fold: &mut Fold,
    ) -> Result<usize, Refusal> {
        let (leaf, ancestor) = (self.node(node)?, self.node(companion)?);
        let is_ancestor = companion < node && ancestor.numbers().contains(&node);
        let Some(option) = is_ancestor.then(|| option(leaf, ancestor)).flatten() else {
            if is_ancestor && leaf.sequent() != ancestor.sequent() {
                let difference = difference(leaf, ancestor);
                let message = format!(
                    "node {node} cannot be linked to {companion}: their sequents differ; {difference}"
                );
                return Err(Refusal::new(message));
            }
            return self.change(node, Change::Link(companion)).map(|()| node);
        };
        let option = option.limited(self.is_strict()).ok_or_else(|| {
            Refusal::new(
                "a formula stands twice here, and a strict link merges no copies; do that first",
            )
        })?;
        if option.bookkeeping().next().is_some() {
            self.note_linked_bookkeeping();
        }
        if *fold == Fold::Alone && option.logical_steps() > 1 {
            *fold = Fold::Opens("link".into());
        }
        let bud = self.chain(node, &option.steps, fold)?;
        self.change(bud, Change::Link(companion))?;
        if option.invariant.is_some() && self.node(bud)?.is_faulty() {
            // Renaming fails if other cycles need the present names. The link then stays, and its
            // fault tells the user which names differ.
            let _ = self.or_back(|draft| draft.take_names(bud, companion));
        }
        Ok(bud)
    }

    /// Gives the chips that were born on a cycle the names that its companion has for them.
    pub(super) fn take_names(&mut self, bud: usize, companion: usize) -> Result<(), Refusal> {
        let faulty = self.proof().tally().faulty;
        for _ in 0..2 * self.node(companion)?.board().control().len() {
            let Some(renaming) = next_renaming(self.node(bud)?, self.node(companion)?) else {
                break;
            };
            self.rename(renaming.node, renaming.old, renaming.new)?;
        }
        if self.proof().tally().faulty < faulty {
            Ok(())
        } else {
            Err(Refusal::new("renaming does not help"))
        }
    }
}
