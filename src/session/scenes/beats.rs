//! A step of many edits, as the beats in which it is told.

use rustc_hash::FxHashMap;

use super::sentences;
use crate::base::{Budget, Refusal};
use crate::edit::{Change, Edit};
use crate::proof::{Fold, Kind, Node, NodeKey, Proof};
use crate::session::{Action, Session, Step};

/// The most beats of one step. What comes after them arrives with the last.
const BEATS: usize = 2_000;
/// In a step of up to this many actions that ends in a link, every bookkeeping rule is a beat.
const SHORT: usize = 8;

/// A moment within a step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Beat {
    /// How many of the step's own actions have been taken.
    pub(super) taken: usize,
    /// The node to look at.
    pub(crate) node: usize,
    /// What happens, and why. It is empty if the step's caption has said that.
    pub(crate) sentence: String,
}

/// A rule or a tactic that has begun, and is told once it is whole.
struct Line {
    node: usize,
    /// Why it is applied, if it unfolds a cycle.
    unfolding: Option<String>,
}

/// A step that is being taken one action at a time.
struct Player<'a> {
    actions: &'a [Action],
    /// The proof as it was before the step.
    old: Option<&'a Proof>,
    /// Where a step builds a proof again: the old node that each open goal stands for.
    origins: FxHashMap<NodeKey, Node<'a>>,
    line: Option<Line>,
    /// Whether the step is one tactic, which its caption tells.
    is_one_tactic: bool,
    beats: Vec<Beat>,
}

/// The beats of `step` in the proof in which it ends. `before` is the session that takes it next.
pub(super) fn of(step: &Step, before: &Session, budget: &Budget) -> Result<Vec<Beat>, Refusal> {
    let (actions, home) = (step.own_actions(), super::home(step));
    if actions.len() < 2 {
        return Ok(Vec::new());
    }
    let mut player = Player {
        actions,
        old: before.proofs().find(|&(name, _)| name == home).map(|(_, proof)| proof),
        origins: FxHashMap::default(),
        line: None,
        is_one_tactic: is_one_tactic(step),
        beats: Vec::new(),
    };
    let mut session = before.clone();
    session.select(step.lemma())?;
    for (place, action) in actions.iter().enumerate() {
        budget.check()?;
        session.perform_here(Step { title: None, actions: vec![action.clone()] })?;
        match action {
            _ if player.beats.len() >= BEATS => break,
            Action::Edit(edit) if session.selected() == home => {
                player.hear(&session, edit, place)?
            }
            _ => {}
        }
    }
    Ok(player.beats)
}

/// Whether all the logical rules of `step` are those of one tactic, which its caption tells.
pub(super) fn is_one_tactic(step: &Step) -> bool {
    let folds = super::edits(step).filter_map(|edit| fold(&edit.change));
    let tactics = folds.filter(|fold| matches!(fold, Fold::Opens(_))).count();
    tactics == 1 && !["prove", "annotate"].contains(&super::captions::command(step))
}

/// How the rule that a change applies belongs to a tactic.
fn fold(change: &Change) -> Option<&Fold> {
    if let Change::Apply(rule) = change { Some(&rule.fold) } else { None }
}

/// The first node from `node` on whose rule is not bookkeeping.
fn past_bookkeeping(node: Node<'_>) -> Node<'_> {
    let next = |node: &Node<'_>| node.is_structural();
    std::iter::successors(Some(node), |node| node.children().next().filter(|_| next(node)))
        .last()
        .unwrap_or(node)
}

impl<'a> Player<'a> {
    /// Takes note of `edit`, which is the action at `place` and has just been made.
    fn hear(&mut self, session: &Session, edit: &Edit, place: usize) -> Result<(), Refusal> {
        let (node, taken) = (session.proof().node(edit.node)?, place + 1);
        match &edit.change {
            Change::Link(_) => {
                self.beats.push(Beat { taken, node: edit.node, sentence: sentences::link(node) });
            }
            Change::Apply(rule) => {
                let (origin, unfolds) = self.follow(node);
                let is_line = rule.fold != Fold::Continues
                    && (!node.is_structural() || rule.fold != Fold::Alone);
                let is_caption = self.is_one_tactic && rule.fold != Fold::Alone;
                if unfolds || is_line && origin.is_none() && !is_caption {
                    let unfolding = unfolds.then(|| sentences::unfolding(node));
                    self.line = Some(Line { node: edit.node, unfolding });
                }
                self.bookkeeping(node, taken);
            }
            Change::Insert(_) => self.bookkeeping(node, taken),
            _ => {}
        }
        if self.line.is_some() && !self.tactic_goes_on(taken) {
            self.end_line(session, taken)?;
        }
        Ok(())
    }

    fn bookkeeping(&mut self, node: Node<'_>, taken: usize) {
        let Some(rule) = node.derivation().filter(|_| node.is_structural()) else { return };
        let links =
            matches!(self.actions.last(), Some(Action::Edit(Edit { change: Change::Link(_), .. })));
        let is_told = matches!(rule.kind, Kind::Reset(_)) || rule.name == "Pop";
        if is_told || links && self.actions.len() <= SHORT {
            let sentence = sentences::bookkeeping(node);
            self.beats.push(Beat { taken, node: node.number() + 1, sentence });
        }
    }

    /// Whether the next rule after so many actions is part of a tactic that has begun.
    fn tactic_goes_on(&self, taken: usize) -> bool {
        let next = self.actions[taken..].iter().find_map(|action| match action {
            Action::Edit(edit) => fold(&edit.change),
            _ => None,
        });
        next == Some(&Fold::Continues)
            && self.line.as_ref().is_some_and(|line| line.unfolding.is_none())
    }

    fn end_line(&mut self, session: &Session, taken: usize) -> Result<(), Refusal> {
        let Some(Line { node, unfolding }) = self.line.take() else { return Ok(()) };
        let node = session.proof().node(node)?;
        let sentence = unfolding.unwrap_or_else(|| sentences::inference(node, session.names()));
        self.beats.push(Beat { taken, node: super::outcome(node).number(), sentence });
        Ok(())
    }

    /// The old node whose rule has just been applied again at `node`, and whether a bud stood there.
    fn follow(&mut self, node: Node<'_>) -> (Option<Node<'a>>, bool) {
        let root = self.old.filter(|_| node.parent().is_none()).map(Proof::root);
        let Some(origin) = self.origins.remove(&node.key()).or(root) else { return (None, false) };
        if node.is_structural() {
            self.origins.extend(node.children().map(|premise| (premise.key(), origin)));
            return (Some(origin).filter(|origin| !origin.is_open()), false);
        }
        let origin = past_bookkeeping(origin);
        let source = origin.companion().map_or(origin, past_bookkeeping);
        if source.derivation().is_none() || source.children().len() != node.children().len() {
            return (None, false);
        }
        self.origins.extend(node.children().map(Node::key).zip(source.children()));
        (Some(source), origin.companion().is_some())
    }
}
