//! The small derivation that a tactic builds before it hands its moves to the kernel.

use crate::base::{Budget, Refusal, text};
use crate::calculus::{Calculus, Move, Usage};
use crate::syntax::Reader;

/// The rules of one tactic, and the symbols of their conclusions. They keep it to about a second.
const STEPS: usize = 50_000;
const WORK: usize = 2_000_000;

/// A node of a [`Draft`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal(usize);

impl Goal {
    /// The goal that the tactic was asked about.
    pub const ROOT: Self = Self(0);
}

struct DraftNode<S> {
    sequent: S,
    /// A link holds the number of a goal, until [`Draft::finish`] turns it into that of a move.
    step: Move,
    premises: Vec<Goal>,
}

/// A derivation whose goals can be worked on in any order.
pub struct Draft<'c, C: Calculus> {
    calculus: &'c C,
    nodes: Vec<DraftNode<C::Sequent>>,
    /// The size of a sequent, so that few steps on huge sequents reach the limit too.
    weigh: fn(&C::Sequent) -> usize,
    work: usize,
    most_work: usize,
}

impl<'c, C: Calculus> Draft<'c, C> {
    /// Begins at `sequent`. `weigh` gives the size of a sequent, for the limit on work.
    pub fn new(calculus: &'c C, sequent: &C::Sequent, weigh: fn(&C::Sequent) -> usize) -> Self {
        let root = DraftNode { sequent: sequent.clone(), step: Move::Leave, premises: Vec::new() };
        Self { calculus, nodes: vec![root], weigh, work: 0, most_work: WORK }
    }

    /// The moves that `tactic` makes at the root, given its arguments.
    pub fn run(
        mut self,
        mut reader: Reader<'_>,
        usage: Usage,
        tactic: impl FnOnce(&mut Self, &mut Reader<'_>) -> Result<(), Refusal>,
    ) -> Result<Vec<Move>, Refusal> {
        tactic(&mut self, &mut reader)?;
        reader.finish(usage.syntax).map(|()| self.finish())
    }

    /// Allows several seconds, to a tactic that knows that it will succeed.
    pub(crate) fn allow_more_work(&mut self) {
        self.most_work = 8 * WORK;
    }

    /// The sequent at a goal.
    pub fn sequent(&self, goal: Goal) -> C::Sequent {
        self.nodes[goal.0].sequent.clone()
    }

    /// Applies a rule with any number of premises.
    pub fn branch(&mut self, goal: Goal, rule: &str) -> Result<Vec<Goal>, Refusal> {
        Budget::heed()?;
        self.work += (self.weigh)(&self.nodes[goal.0].sequent);
        if self.nodes.len() > STEPS || self.work > self.most_work {
            return Err(Refusal::limit(
                "this tactic would take too many steps; do part of the work by hand",
            ));
        }
        // The offset of a refusal is in a text that the user never typed.
        let inference =
            self.calculus.apply(&self.nodes[goal.0].sequent, rule).map_err(|refusal| {
                if refusal.is_limit() {
                    Refusal::limit(refusal.message())
                } else {
                    Refusal::new(refusal.message())
                }
            })?;
        let first = self.nodes.len();
        let open = |(sequent, _)| DraftNode { sequent, step: Move::Leave, premises: Vec::new() };
        self.nodes.extend(inference.premises.into_iter().map(open));
        let premises: Vec<Goal> = (first..self.nodes.len()).map(Goal).collect();
        self.nodes[goal.0].step = Move::Rule(inference.rule);
        self.nodes[goal.0].premises.clone_from(&premises);
        Ok(premises)
    }

    /// Applies a rule with `N` premises.
    pub fn apply<const N: usize>(&mut self, goal: Goal, rule: &str) -> Result<[Goal; N], Refusal> {
        let premises = self.branch(goal, rule)?;
        premises.try_into().map_err(|_| {
            Refusal::new(format!("`{rule}` does not have {}", text::count(N, "premise")))
        })
    }

    /// Applies rules in pre-order, which must leave one goal.
    pub fn chain(
        &mut self,
        goal: Goal,
        rules: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Goal, Refusal> {
        let not_one = || Refusal::new("these rules do not leave exactly one goal");
        let mut goals = vec![goal];
        for rule in rules {
            let premises = self.branch(goals.pop().ok_or_else(not_one)?, rule.as_ref())?;
            goals.extend(premises.into_iter().rev());
        }
        goals.pop().filter(|_| goals.is_empty()).ok_or_else(not_one)
    }

    /// Makes `bud` a bud of `companion`.
    pub fn link(&mut self, bud: Goal, companion: Goal) {
        self.nodes[bud.0].step = Move::Link(companion.0);
    }

    /// Marks the goal at which a lemma is used.
    pub fn lemma(&mut self, goal: Goal) {
        self.nodes[goal.0].step = Move::Lemma;
    }

    /// Ends at `goal`, which is exactly the lemma `name` of the calculus's library.
    pub(crate) fn cite(&mut self, goal: Goal, name: &str) {
        self.nodes[goal.0].step = Move::Cite(name.to_owned());
    }

    /// Its moves in pre-order.
    pub fn finish(self) -> Vec<Move> {
        let (mut moves, mut numbers, mut pending) =
            (Vec::new(), vec![0; self.nodes.len()], vec![Goal::ROOT]);
        while let Some(Goal(index)) = pending.pop() {
            numbers[index] = moves.len();
            moves.push(match &self.nodes[index].step {
                Move::Link(companion) => Move::Link(numbers[*companion]),
                step => step.clone(),
            });
            pending.extend(self.nodes[index].premises.iter().rev());
        }
        moves
    }
}
