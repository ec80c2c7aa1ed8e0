//! Linking a leaf to an ancestor, with the steps that this needs.

use rustc_hash::FxHashMap;

use super::Draft;
use super::rename::birth;
use crate::base::{Budget, Refusal, text};
use crate::board::Chip;
use crate::calculus::Run;
use crate::edit::Change;
use crate::proof::{Annotated, Derivation, Fold, Kind, Node, Sequent};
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
}

/// How many options are searched for one whose cycle has a good trace.
const JUDGED: usize = 32;

/// The ways to link `node` to one of its `within` nearest ancestors, the best first: those with an
/// invariant, then one whose cycle has a good trace, then those with the fewest logical steps, then
/// the nearest.
pub fn link_options(node: Node<'_>, within: usize) -> Vec<LinkOption> {
    let mut options: Vec<LinkOption> =
        node.ancestors().take(within).filter_map(|ancestor| option(node, ancestor)).collect();
    let logical =
        |option: &LinkOption| option.steps.iter().filter(|step| step.kind == Kind::Logical).count();
    options.sort_by_key(|option| (option.invariant.is_none(), logical(option)));
    if options.len() > 1
        && let Some(good) = options.iter().take(JUDGED).position(|option| option.is_good(node))
    {
        options[..=good].rotate_right(1);
    }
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
    let closes = |settle: bool| close(node, companion, bridge.clone(), settle);
    let (steps, invariant) = match closes(false).or_else(|| closes(true)) {
        Some((steps, invariant)) => (steps, Some(invariant)),
        None => (bridge, None),
    };
    Some(LinkOption { companion: companion.number(), steps, invariant })
}

impl LinkOption {
    /// Whether going round this one cycle from `leaf` for ever has a good trace. If not, no proof has it.
    pub fn is_good(&self, leaf: Node<'_>) -> bool {
        let algebra = leaf.proof().system().logic().algebra();
        let lap = || {
            let values = leaf.proof().node(self.companion).ok()?.sequent().value_count();
            let path = leaf.ancestors().zip([leaf].into_iter().chain(leaf.ancestors()));
            let below = path.take_while(|(node, _)| node.number() >= self.companion);
            let below = below
                .filter_map(|(node, next)| node.derivation()?.plain_map(next.premise(), algebra));
            let above = on_cycle(&self.steps).into_iter().rev();
            let above = above
                .filter_map(|step| step.plain_map(step.premises.len().checked_sub(1)?, algebra));
            let map = above.chain(below).reduce(|rest, map| map.then(&rest, algebra))?;
            let mut graph = TraceGraph::new(algebra.clone(), vec![values]).ok()?;
            graph.add_edge(0, 0, map).ok().map(|()| graph)
        };
        self.invariant.is_some()
            || lap().is_some_and(|lap| trace::decide(&lap, &Budget::default()) == Ok(None))
    }
}

/// `steps` and then the bookkeeping that reaches the companion's board, if that gives an invariant.
fn close(
    node: Node<'_>,
    companion: Node<'_>,
    mut steps: Vec<Derivation>,
    settle: bool,
) -> Option<(Vec<Derivation>, Vec<Chip>)> {
    // An invariant needs a chip that has lasted since the companion, and no bookkeeping can restore
    // one.
    if node.standings().lasting(companion.depth() as u32) == 0 {
        return None;
    }
    let system = node.proof().system();
    let mut run = Run::new(system, end(node, &steps).clone());
    if settle {
        system.settle(&mut run, None).ok()?;
    }
    system
        .reach(run.at(), companion.annotated())?
        .iter()
        .try_for_each(|rule| run.apply(rule))
        .ok()?;
    steps.extend(run.into_steps());
    let (mut standings, mut control) = (node.standings().clone(), node.board().control());
    for (depth, step) in (node.depth() as u32..).zip(on_cycle(&steps)) {
        let after = step.premises.last()?.annotated.board.control();
        (standings, control) = (standings.after(depth, step.kind, control, after), after);
    }
    let invariant = control[..standings.invariant(companion.depth() as u32)?].to_vec();
    let can_become = |here: Chip, there: Chip| match node.board().place(here) {
        Some(_) => {
            birth(node, here, there).is_ok_and(|(rule, _)| rule.depth() >= companion.depth())
        }
        None => node.board().place(there).is_none(),
    };
    let renames_freely = control.iter().zip(companion.board().control()).all(|(here, there)| {
        here == there || (system.same_sort(*here, *there) && can_become(*here, *there))
    });
    (renames_freely && end(node, &steps).same_up_to_names(companion.annotated()))
        .then_some((steps, invariant))
}

fn end<'a>(node: Node<'a>, steps: &'a [Derivation]) -> &'a Annotated {
    on_cycle(steps)
        .last()
        .and_then(|step| step.premises.last())
        .map_or(node.annotated(), |premise| &premise.annotated)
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
    /// Links the open goal `node` to `companion`, after the weakenings that this needs. Gives the bud.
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
        let Some(option) = option(leaf, ancestor).filter(|_| is_ancestor) else {
            if is_ancestor && leaf.sequent() != ancestor.sequent() {
                let difference = difference(leaf, ancestor);
                let message = format!(
                    "node {node} cannot be linked to {companion}: their sequents differ; {difference}"
                );
                return Err(Refusal::new(message));
            }
            return self.change(node, Change::Link(companion)).map(|()| node);
        };
        if *fold == Fold::Alone
            && option.steps.iter().filter(|step| step.kind == Kind::Logical).count() > 1
        {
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
    fn take_names(&mut self, bud: usize, companion: usize) -> Result<(), Refusal> {
        let faulty = self.proof().tally().faulty;
        for (place, wanted) in
            self.node(companion)?.board().control().to_vec().into_iter().enumerate()
        {
            if let Some(&chip) =
                self.node(bud)?.board().control().get(place).filter(|&&chip| chip != wanted)
            {
                self.rename(bud, chip, wanted)?;
            }
        }
        if self.proof().tally().faulty < faulty {
            Ok(())
        } else {
            Err(Refusal::new("renaming does not help"))
        }
    }
}
