//! The next step of a reset proof that is built by hand. `explain/hints.rs` puts it into words.
//!
//! A goal that can close is closed. Otherwise it gets the first step of the smallest annotation,
//! from that goal on, of the plain proof that its branch follows (`guide.rs`). `mending.rs` repairs
//! faulty cycles, and `back.rs` asks whether pruning would be far shorter than going on.

mod back;
mod guide;
mod laps;
mod mending;

use std::fmt;

use fixedbitset::FixedBitSet;

pub(crate) use guide::Source;

use super::annotate::Plan;
use super::rename::{Renaming, next_renaming};
use super::{Draft, LinkOption, link_options};
use crate::base::{Budget, Refusal};
use crate::board::Chip;
use crate::edit::{Change, Edit};
use crate::proof::{Node, Proof, Rule};
use crate::trace::Lasso;
use guide::{Guide, Lost, Trail};

/// The most logical nodes that a plan may have.
const PLANNED: usize = 300_000;
/// How many ancestors are tried as companions.
const ANCESTORS: usize = 2_000;

/// One step, with its reason.
pub(crate) struct Advice {
    pub(crate) step: Option<Step>,
    pub(crate) reason: Reason,
}

/// A step that does one thing. It displays as a line of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Edit(Edit),
    Rename(Renaming),
}

pub(crate) enum Reason {
    /// The step is the link, or the first on the way to it.
    Closes { companion: usize, invariant: Vec<Chip> },
    /// It is the first of a plan of so many nodes. A good trace can stay on the `useful` values.
    Plan { nodes: usize, useful: FixedBitSet },
    /// It is a rule without premises.
    Axiom,
    /// It leads towards the sequent of this ancestor, from which the cycle has a good trace.
    Bridge { companion: usize },
    /// It gives the cycle the Reset that it lacks.
    MissingReset,
    /// It puts the first stacks on the board of the companion.
    EmptyCompanion,
    /// It opens the bud again. The goal can then close at this other ancestor, or must go on.
    Reopen { other: Option<usize> },
    /// It opens a bud on this path, which has no good trace.
    BadPath(Lasso),
    /// It prunes. The subtree then takes `back` nodes, where going on takes at least `on` more.
    Back { on: usize, back: usize },
    /// The goal has no proof. The step, if there is one, prunes where there still was one.
    Unprovable,
    /// The trace graph fails the trace condition.
    BadGraph,
    /// The next rule is the user's idea.
    NoIdea,
}

impl Advice {
    fn edit(node: Node<'_>, change: Change, reason: Reason) -> Self {
        Self { step: Some(Step::Edit(Edit { node: node.number(), change })), reason }
    }

    fn none(reason: Reason) -> Self {
        Self { step: None, reason }
    }
}

impl Step {
    pub(crate) fn node(&self) -> usize {
        match self {
            Self::Edit(edit) => edit.node,
            Self::Rename(renaming) => renaming.node,
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edit(edit) => write!(f, "{edit}"),
            Self::Rename(Renaming { node, old, new }) => write!(f, "{node}: rename {old} {new}"),
        }
    }
}

/// Advice on an open goal or a faulty bud. With `keeps_program`, it links only nodes that unfold
/// alike. It refuses only at a limit.
pub(crate) fn advise(
    leaf: Node<'_>,
    source: &Source,
    keeps_program: bool,
    budget: &Budget,
) -> Result<Advice, Refusal> {
    let guide = Guide::new(source, leaf.proof(), budget)?;
    let keeps_rules = matches!(source, Source::Built(_));
    let mut adviser = Adviser { guide, keeps_program, keeps_rules, budget };
    if let Guide::Fixed(Err(Lost::BadGraph)) = adviser.guide {
        return Ok(Advice::none(Reason::BadGraph));
    }
    match leaf.companion() {
        Some(companion) => adviser.at_bud(leaf, companion),
        None => adviser.at_goal(leaf),
    }
}

struct Adviser<'a> {
    guide: Guide<'a>,
    keeps_program: bool,
    /// Whether the logical rules are the user's idea, so that only copies of them may be pruned.
    keeps_rules: bool,
    budget: &'a Budget,
}

impl Adviser<'_> {
    fn at_goal(&mut self, goal: Node<'_>) -> Result<Advice, Refusal> {
        let options = link_options(goal, ANCESTORS);
        let closing = self.closing(goal, &options);
        if let Some(option) = closing.filter(|option| option.logical_steps() == 0) {
            return close(goal, option);
        }
        let trail = match (self.guide.trail(goal, self.budget), closing) {
            (Ok(trail), _) => trail,
            (Err(_), Some(option)) => return close(goal, option),
            (Err(lost), None) => return self.lost(goal, lost, &options),
        };
        let plan = trail.plan(PLANNED, self.budget)?;
        // A plan that begins with an open goal is the absence of an idea.
        let rules = plan.as_ref().filter(|plan| plan.first.is_some()).map(|plan| plan.logical);
        if let Some(option) =
            closing.filter(|option| rules.is_none_or(|rules| option.logical_steps() < rules))
        {
            return close(goal, option);
        }
        if let Some(back) = self.going_back(goal, plan.as_ref())? {
            return Ok(back);
        }
        match plan {
            Some(Plan { first: Some(change), nodes, useful, .. }) => {
                Ok(Advice::edit(goal, spelt_out(goal, change), Reason::Plan { nodes, useful }))
            }
            Some(_) => Ok(without_idea(goal, &options)),
            None => Err(too_large()),
        }
    }

    /// The best of the options that has an invariant and can be taken a step at a time.
    fn closing<'o>(&mut self, leaf: Node<'_>, options: &'o [LinkOption]) -> Option<&'o LinkOption> {
        let trail: Option<Trail<'_>> =
            self.keeps_program.then(|| self.guide.trail(leaf, self.budget).ok()).flatten();
        let keeps_program = |option: &LinkOption| {
            let depth = leaf.proof().node(option.companion).map_or(0, Node::depth);
            let has_idea = |trail: &&Trail<'_>| trail.is_copy();
            trail
                .as_ref()
                .filter(has_idea)
                .is_none_or(|trail| option.logical_steps() == 0 && trail.unfolds_like(depth))
        };
        options.iter().take_while(|option| option.invariant.is_some()).find(|option| {
            is_unbranched(option) && keeps_program(option) && takes_its_names(leaf, option)
        })
    }

    fn lost(
        &mut self,
        goal: Node<'_>,
        lost: Lost,
        options: &[LinkOption],
    ) -> Result<Advice, Refusal> {
        match lost {
            Lost::Refused(refusal) => Err(refusal),
            Lost::BadGraph => Ok(Advice::none(Reason::BadGraph)),
            Lost::Unbuilt => Ok(without_idea(goal, options)),
            Lost::Unprovable => {
                for ancestor in goal.ancestors() {
                    match self.guide.trail(ancestor, self.budget) {
                        Err(Lost::Refused(refusal)) => return Err(refusal),
                        Err(_) => {}
                        Ok(_) => {
                            return Ok(Advice::edit(ancestor, Change::Prune, Reason::Unprovable));
                        }
                    }
                }
                Ok(Advice::none(Reason::Unprovable))
            }
        }
    }
}

fn too_large() -> Refusal {
    Refusal::limit(format!("no way was found to finish this in {PLANNED} rules or fewer"))
}

fn is_unbranched(option: &LinkOption) -> bool {
    option.steps.iter().all(|step| step.premises.len() == 1)
}

/// Whether the renaming that this link needs, if any, succeeds when it is tried.
fn takes_its_names(leaf: Node<'_>, option: &LinkOption) -> bool {
    let link = |proof: &mut Proof| {
        let (faulty, number) = (proof.tally().faulty - u32::from(leaf.is_faulty()), leaf.number());
        Draft::attempt(proof, |draft| {
            draft.change(number, Change::Prune)?;
            draft.link(number, option.companion)?;
            Ok(draft.proof().tally().faulty <= faulty)
        })
    };
    !option.renames || link(&mut leaf.proof().clone()).is_ok_and(|(has_invariant, _)| has_invariant)
}

/// The first step of `option`, at a goal or before a bud.
fn close(leaf: Node<'_>, option: &LinkOption) -> Result<Advice, Refusal> {
    let companion = leaf.proof().node(option.companion)?;
    let invariant = option.invariant.clone().unwrap_or_default();
    let reason = Reason::Closes { companion: option.companion, invariant };
    Ok(match (option.steps.first(), next_renaming(leaf, companion)) {
        (Some(step), _) => Advice::edit(leaf, Change::Apply(Rule::new(step.rule.clone())), reason),
        (None, Some(renaming)) => Advice { step: Some(Step::Rename(renaming)), reason },
        (None, None) => Advice::edit(leaf, Change::Link(option.companion), reason),
    })
}

/// `change`, with Thin written as the Weak that it is, so that it says what goes.
fn spelt_out(goal: Node<'_>, change: Change) -> Change {
    let (system, board) = (goal.proof().system(), goal.board());
    if !matches!(&change, Change::Apply(rule) if &*rule.text == "thin") {
        return change;
    }
    let spare =
        board.stacks().iter().filter(|&stack| board.on(stack.square).first() != Some(stack));
    let weak = system.write_weak(goal.annotated(), &spare.cloned().collect::<Vec<_>>());
    weak.map_or(change, |weak| Change::Apply(Rule::new(weak)))
}

/// What can be said of a goal for which there is no plain proof to follow.
fn without_idea(goal: Node<'_>, options: &[LinkOption]) -> Advice {
    let (system, at) = (goal.proof().system(), goal.annotated());
    let apply =
        |rule: &str, reason: Reason| Advice::edit(goal, Change::Apply(Rule::new(rule)), reason);
    let offers = system.offers(at).into_iter().filter(|offer| offer.asks.is_none());
    let mut rules = offers.filter_map(|offer| system.apply(at, &offer.command).ok());
    if let Some(axiom) = rules.find(|rule| rule.premises.is_empty()) {
        return apply(&axiom.rule, Reason::Axiom);
    }
    let best = options.first().filter(|option| is_unbranched(option) && option.is_good(goal));
    match best.and_then(|option| Some((option.companion, option.steps.first()?))) {
        Some((companion, step)) => apply(&step.rule, Reason::Bridge { companion }),
        None => Advice::none(Reason::NoIdea),
    }
}
