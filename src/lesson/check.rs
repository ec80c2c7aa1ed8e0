//! What a task asks of a proof or a board, however the student got there.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::position::Position;
use super::read::{Task, squeezed};
use crate::base::{Budget, Refusal, text};
use crate::board::Chip;
use crate::explain::{Diagram, Sandbox};
use crate::proof::{Node, Proof, Tally, Verdict};
use crate::session::{Assistance, Session};

const VERDICTS: [&str; 4] = ["reset-proof", "cyclic-proof", "unfinished", "not-a-proof"];

/// One condition of a task.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) enum Check {
    /// This node is selected.
    Selected(usize),
    /// The steps from the root on begin with these words, in pre-order. `?` is an open goal.
    Steps(Vec<String>),
    /// The same, with the bookkeeping left out.
    Logical(Vec<String>),
    /// The step of some node begins with these words.
    Applied(String),
    /// At least so many logical rules are applied.
    Rules(u32),
    /// It is a proof, with or without invariants.
    Proved,
    /// The proof has this verdict.
    Verdict(String),
    /// The editor did not do the work. Which help that rules out depends on the switches.
    ByHand,
    /// The row of this name is the one whose trace is highlighted.
    Traced(String),
    /// Step mode shows this stage.
    Stage(String),
    /// A walk has been round a loop with a good trace, or round one without.
    GoodLoop,
    BadLoop,
    /// The sandbox has exactly these stacks, each as `ROW COLUMN STACK`.
    Stacks(Vec<String>),
    /// This chip of the sandbox is covered.
    Covered(String),
    /// The sandbox's board came from these transitions, and not from setting it up so.
    After(Vec<String>),
    /// Neither the sandbox's board nor its map was changed but by transitions.
    NoSetUp,
}

impl Check {
    /// Refuses a name that it cannot take.
    pub(super) fn validate(&self) -> Result<(), Refusal> {
        match self {
            Self::Verdict(name) if !VERDICTS.contains(&name.as_str()) => {
                let hint = text::suggestion(name, VERDICTS);
                Err(Refusal::new(format!("there is no verdict `{name}`{hint}")))
            }
            Self::Covered(chip) => chip.parse::<Chip>().map(drop),
            _ => Ok(()),
        }
    }

    /// Whether it is about the sandbox, and not about a proof.
    pub(super) fn needs_board(&self) -> bool {
        matches!(self, Self::Stacks(_) | Self::Covered(_) | Self::After(_) | Self::NoSetUp)
    }

    fn test_board(&self, sandbox: &Sandbox) -> Result<(), Refusal> {
        match self {
            Self::NoSetUp => {
                require(!sandbox.was_edited(), "this one is to be done by transitions alone")
            }
            Self::Stacks(wanted) => {
                let mut wanted: Vec<String> = wanted.iter().map(|stack| squeezed(stack)).collect();
                wanted.sort();
                require(stacks(sandbox.diagram()) == wanted, "the board is not as the task asks")
            }
            Self::Covered(chip) => require(
                sandbox.diagram().board.covered().contains(&chip.parse()?),
                &format!("chip {chip} is not covered"),
            ),
            Self::After(wanted) => {
                let taken = sandbox.stages().rev().map(|stage| stage.transition.to_string());
                let is_latest = taken.take(wanted.len()).eq(wanted.iter().rev().cloned());
                require(is_latest && sandbox.stage().is_some(), "other transitions are wanted")
            }
            _ => Err(Refusal::new("this task needs a proof")),
        }
    }

    fn test_proof(&self, attempt: &Attempt<'_>, budget: &Budget) -> Result<(), Refusal> {
        let Attempt { proof, selected, seen, unwanted_help } = attempt;
        let was_seen = seen.contains(self);
        match self {
            Self::Selected(node) => require(*selected == Some(*node), "another node is wanted"),
            Self::Steps(steps) => has_steps(proof.nodes(), steps),
            Self::Logical(steps) => {
                has_steps(proof.nodes().filter(|node| !node.is_structural()), steps)
            }
            Self::Applied(words) => require(
                proof.nodes().any(|node| step_begins(node, words)),
                &format!("no node has the step `{words}`"),
            ),
            Self::Rules(least) => {
                let Tally { nodes, open, buds, structural, .. } = proof.tally();
                require(nodes - open - buds - structural >= *least, "the proof has too few steps")
            }
            Self::Proved => has_verdict(proof, budget, Verdict::is_proof),
            Self::Verdict(wanted) => has_verdict(proof, budget, |verdict| verdict.name() == wanted),
            Self::ByHand => require(
                unwanted_help.is_empty(),
                &format!("this one is to be done by hand, without {}", text::list(unwanted_help)),
            ),
            Self::Traced(_) => {
                require(was_seen, "the trace that is wanted is not the highlighted one")
            }
            Self::Stage(name) => require(was_seen, &format!("step mode has not come to {name}")),
            Self::GoodLoop if seen.contains(&Self::BadLoop) => {
                Err(Refusal::new("the loop that was walked has no good trace"))
            }
            Self::BadLoop if seen.contains(&Self::GoodLoop) => {
                Err(Refusal::new("that loop has a good trace"))
            }
            Self::GoodLoop | Self::BadLoop => {
                require(was_seen, "no walk has been all the way round a loop")
            }
            Self::Stacks(_) | Self::Covered(_) | Self::After(_) | Self::NoSetUp => {
                Err(Refusal::new("this task needs a board"))
            }
        }
    }
}

/// A student's proof, with what the checks ask about it.
struct Attempt<'a> {
    /// The theorem's proof.
    proof: &'a Proof,
    /// The selected node, unless it is in a lemma.
    selected: Option<usize>,
    seen: &'a [Check],
    /// The help that it has had, and that `ByHand` minds.
    unwanted_help: Vec<Assistance>,
}

impl Task {
    /// Whether `work`, begun at `start`, does this task. `seen` has the checks that the screen has
    /// met. The refusal says what is missing, without giving the answer away.
    pub(super) fn judge(
        &self,
        start: &Position,
        work: &Position,
        seen: &[Check],
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let checks = &self.written.until;
        let (session, selected, given) = match (work, self.given.session()) {
            (Position::Proof(session, selected), Some(given)) => (session, *selected, given),
            (Position::Board(sandbox), None) => {
                return checks.iter().try_for_each(|check| check.test_board(sandbox));
            }
            _ => return Err(Refusal::new("this is the work of another task")),
        };
        let whole = session.at_theorem()?;
        require(has_goal_of(&whole, &*given.at_theorem()?), "this proof has another goal")?;
        let minds = |help: &Assistance| match self.is_strict {
            true => self.withheld.contains(help),
            false => !matches!(help, Assistance::Link | Assistance::Hint),
        };
        let attempt = Attempt {
            proof: whole.proof(),
            selected: session.selected().is_none().then_some(selected),
            seen,
            unwanted_help: help_since(given, session).into_iter().filter(minds).collect(),
        };
        checks.iter().try_for_each(|check| check.test_proof(&attempt, budget))?;
        // An earlier task on the same proof may have allowed what this one does not.
        let mut help = help_since(start.session().unwrap_or(given), session);
        help.retain(|help| self.withheld.contains(help));
        let why = format!("the proof has had help that is switched off: {}", text::list(&help));
        require(help.is_empty(), &why)
    }
}

/// Whether two theorems are the same, in the same logic. The system and the spelling may differ.
pub(super) fn has_goal_of(session: &Session, other: &Session) -> bool {
    let logic_of = |session: &Session| {
        session.catalogue().listing(&session.setup().system).ok().map(|listing| listing.logic)
    };
    let is_written_alike = session.setup().goal == other.setup().goal
        && session.catalogue().definitions() == other.catalogue().definitions();
    let is_read_alike = || {
        let (logic, wanted) = (session.proof().system().logic(), other.proof().system().logic());
        other.setup().goal.text().is_some() && logic.is_goal_of(&logic.goal(), wanted)
    };
    logic_of(session) == logic_of(other) && (is_written_alike || is_read_alike())
}

/// The help in the steps that `session` does not share with `start`.
fn help_since(start: &Session, session: &Session) -> BTreeSet<Assistance> {
    let shared = start.steps().zip(session.steps()).take_while(|(old, new)| old == new).count();
    session.steps().skip(shared).flat_map(|step| step.help()).collect()
}

fn require(condition: bool, reason: &str) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(Refusal::new(reason)) }
}

fn step_begins(node: Node<'_>, words: &str) -> bool {
    let step = node.change().map_or("?".to_owned(), |change| change.to_string());
    format!("{step} ").starts_with(&format!("{words} "))
}

fn has_steps<'a>(
    mut nodes: impl Iterator<Item = Node<'a>>,
    steps: &[String],
) -> Result<(), Refusal> {
    steps.iter().try_for_each(|words| {
        let node = nodes.next().ok_or_else(|| Refusal::new("the proof has too few steps"))?;
        let fault =
            if node.is_open() { "is still an open goal" } else { "is not as the task asks" };
        require(step_begins(node, words), &format!("node {} {fault}", node.number()))
    })
}

fn has_verdict(
    proof: &Proof,
    budget: &Budget,
    is_wanted: impl Fn(&Verdict) -> bool,
) -> Result<(), Refusal> {
    let verdict = proof.verdict(budget)?;
    let reason = match verdict {
        Verdict::ResetProof => "this is a reset proof, which is not what the task asks for",
        Verdict::CyclicProof => "a cycle lacks an invariant",
        Verdict::Unfinished => "a goal is still open",
        Verdict::NotAProof(_) => "some infinite path has no good trace",
    };
    require(is_wanted(&verdict), reason)
}

/// The stacks of a board as [`Check::Stacks`] has them, sorted.
fn stacks(diagram: &Diagram) -> Vec<String> {
    let written = diagram.board.stacks().iter().map(|stack| {
        let chips = match diagram.board.chips(&stack.pile) {
            none if none.is_empty() => "-".to_owned(),
            chips => Chip::write_run(chips),
        };
        let (row, column) = (stack.square.value, stack.square.element);
        format!("{} {} {chips}", diagram.row(row), diagram.algebra.name(column))
    });
    let mut stacks: Vec<String> = written.collect();
    stacks.sort();
    stacks
}
