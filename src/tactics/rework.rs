//! Changing what is already built, and keeping as much of it as still applies.

use super::regrow::Heirs;
use super::{Draft, Keeping};
use crate::base::{Refusal, text};
use crate::proof::{Change, Cutting, Kind, Node, Rule};

impl Draft<'_> {
    /// Puts a rule or tactic before the step of `node`.
    pub(crate) fn insert(&mut self, node: usize, rule: &Rule) -> Result<(), Refusal> {
        match self.proof().system().derive(self.node(node)?.annotated(), &rule.text, &rule.fresh) {
            Ok(derivation) if derivation.kind != Kind::Logical => {
                self.change(node, Change::Insert(rule.clone()))
            }
            _ => {
                let cutting = self.cut(node)?;
                if cutting.steps[0].note.is_some() {
                    // The note moves up with its step.
                    self.change(node, Change::Note("".into()))?;
                }
                let heirs = self.rework(node, rule, &cutting, 0, std::iter::repeat(0))?;
                self.copy(node, &cutting, heirs)
            }
        }
    }

    /// Puts a rule or tactic in place of the step of `node`, or of the tactic that begins there.
    pub(crate) fn replace(&mut self, node: usize, rule: &Rule) -> Result<(), Refusal> {
        let cutting = self.cut(node)?;
        let (inside, exits) = cutting.tactic(0);
        let heirs = self.rework(node, rule, &cutting, 1, exits.into_iter())?;
        let mut is_lost: Vec<bool> = cutting.steps.iter().map(|cut| cut.change.is_some()).collect();
        heirs
            .iter()
            .flatten()
            .for_each(|&old| is_lost[old..old + cutting.steps[old].size].fill(false));
        for old in inside {
            self.add_note(node, cutting.steps[old].note.as_deref().filter(|_| is_lost[old]))?;
            is_lost[old] = false;
        }
        self.copy(node, &cutting, heirs)?;
        let lost = is_lost.into_iter().filter(|&is_lost| is_lost).count();
        if lost > 0 {
            self.report(format!(
                "dropped {} that the new goals do not need",
                text::count(lost, "step")
            ));
        }
        Ok(())
    }

    fn cut(&mut self, node: usize) -> Result<Cutting, Refusal> {
        let cutting = Cutting::of(self.node(node)?);
        self.change(node, Change::Prune).map(|()| cutting)
    }

    /// Applies `rule`. The heir of each goal is an old node from `first` on with its sequent, or
    /// else the one of `others` that has its place.
    fn rework(
        &mut self,
        node: usize,
        rule: &Rule,
        cutting: &Cutting,
        first: usize,
        mut others: impl Iterator<Item = usize>,
    ) -> Result<Heirs, Refusal> {
        self.apply(node, rule, Keeping::ByHand)?;
        let heir = |goal: Node<'_>| {
            let other = others.next();
            let is_same = |&old: &usize| cutting.steps[old].annotated.sequent == *goal.sequent();
            other.into_iter().chain(first..cutting.steps.len()).find(is_same).or(other)
        };
        Ok(self.node(node)?.subtree().filter(|goal| goal.is_open()).map(heir).collect())
    }

    fn copy(&mut self, node: usize, cutting: &Cutting, heirs: Heirs) -> Result<(), Refusal> {
        let system = self.proof().system().clone();
        self.regrow(node, (&system, cutting), heirs)
    }

    /// Puts a copy of its companion's subtree in place of the bud `node`.
    pub(crate) fn unfold(&mut self, node: usize) -> Result<(), Refusal> {
        let not_a_bud =
            || Refusal::new(format!("node {node} is not a bud, so there is nothing to unfold"));
        let cutting = Cutting::of(self.node(node)?.companion().ok_or_else(not_a_bud)?);
        self.change(node, Change::Prune)?;
        self.copy(node, &cutting, vec![Some(0)])
    }

    /// Proves the open goal `node` as `source` is proved, or as some finished node with its sequent is.
    pub(crate) fn repeat(&mut self, node: usize, source: Option<usize>) -> Result<usize, Refusal> {
        let goal = self.node(node)?;
        let fits =
            |source: &Node<'_>| source.sequent() == goal.sequent() && source.is_self_contained();
        let source = match source {
            Some(number) => Some(self.node(number)?).filter(fits).ok_or_else(|| {
                Refusal::new(format!(
                    "node {number} must have this sequent, no open goal, \
                     and no bud of a node below it"
                ))
            })?,
            None => self
                .proof()
                .nodes()
                .find(fits)
                .ok_or_else(|| Refusal::new("no finished subproof has this sequent"))?,
        };
        let (number, cutting) = (source.number(), Cutting::of(source));
        self.copy(node, &cutting, vec![Some(0)]).map(|()| number)
    }
}
