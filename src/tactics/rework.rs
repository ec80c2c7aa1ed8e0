//! Changing what is already built, and keeping as much of it as still applies.

use super::{Draft, Keeping};
use crate::base::{Refusal, text};
use crate::proof::{Annotated, Change, Cutting, Derivation, Kind, Node, Proof, Rule, System};

impl Draft<'_> {
    /// Puts a rule or tactic before the step of `node`.
    pub fn insert(&mut self, node: usize, rule: &Rule) -> Result<(), Refusal> {
        match self.proof().system().derive(self.node(node)?.annotated(), &rule.text, &rule.fresh) {
            Ok(derivation) if derivation.kind != Kind::Logical => {
                self.change(node, Change::Insert(rule.clone()))
            }
            _ => self.rework(node, rule, 0),
        }
    }

    /// Puts a rule or tactic in place of the step of `node`.
    pub fn replace(&mut self, node: usize, rule: &Rule) -> Result<(), Refusal> {
        self.rework(node, rule, 1)
    }

    /// Applies `rule`, and continues its goals with the old subtree's nodes from `first` on.
    fn rework(&mut self, node: usize, rule: &Rule, first: usize) -> Result<(), Refusal> {
        let (system, cutting) = (self.proof().system().clone(), Cutting::of(self.node(node)?));
        self.change(node, Change::Prune)?;
        if first == 0 && self.node(node)?.note().is_some() {
            // The note moves up with its step.
            self.change(node, Change::Note("".into()))?;
        }
        self.apply(node, rule, Keeping::ByHand)?;
        let goals: Vec<Node<'_>> =
            self.node(node)?.subtree().filter(|goal| goal.is_open()).collect();
        let heirs: Vec<usize> =
            if first == 0 { vec![0; goals.len()] } else { cutting.premises(0).collect() };
        let same = |goal: &Node<'_>| {
            cutting.nodes().enumerate().skip(first).find(|(_, (old, _))| *old == goal.sequent())
        };
        let source = |(index, goal): (usize, &Node<'_>)| {
            Some((goal.number(), same(goal).map(|(old, _)| old).or(heirs.get(index).copied())?))
        };
        let sources: Vec<(usize, usize)> = goals.iter().enumerate().filter_map(source).collect();
        let carry = |old: &Annotated, step: &Derivation, new: &Annotated| {
            carry(&system, old, step, &system, new)
        };
        for &(goal, source) in sources.iter().rev() {
            self.record(goal, |proof| proof.graft(goal, &cutting, source, node, Some(&carry)))?;
        }
        let sizes: Vec<usize> = cutting.nodes().map(|(_, size)| size).collect();
        let is_kept = |old: usize| {
            sources.iter().any(|&(_, source)| (source..source + sizes[source]).contains(&old))
        };
        match (first..sizes.len()).filter(|&old| sizes[old] > 1 && !is_kept(old)).count() {
            0 => {}
            lost => self.report(format!(
                "dropped {} that the new goals do not need",
                text::count(lost, "step")
            )),
        }
        Ok(())
    }

    /// Puts a copy of its companion's subtree in place of the bud `node`.
    pub fn unfold(&mut self, node: usize) -> Result<(), Refusal> {
        let not_a_bud =
            || Refusal::new(format!("node {node} is not a bud, so there is nothing to unfold"));
        let cutting = Cutting::of(self.node(node)?.companion().ok_or_else(not_a_bud)?);
        self.change(node, Change::Prune)?;
        self.copy(node, &cutting)
    }

    /// Proves the open goal `node` as `source` is proved, or as some finished node with its sequent is.
    pub fn repeat(&mut self, node: usize, source: Option<usize>) -> Result<usize, Refusal> {
        let goal = self.node(node)?;
        let fits =
            |source: &Node<'_>| source.sequent() == goal.sequent() && source.is_self_contained();
        let source = match source {
            Some(number) => Some(self.node(number)?).filter(fits).ok_or_else(|| {
                Refusal::new(format!("node {number} must have this sequent, no open goal, and no bud of a node below it"))
            })?,
            None => self.proof().nodes().find(fits).ok_or_else(|| Refusal::new("no finished subproof has this sequent"))?,
        };
        let (number, cutting) = (source.number(), Cutting::of(source));
        self.copy(node, &cutting).map(|()| number)
    }

    fn copy(&mut self, node: usize, cutting: &Cutting) -> Result<(), Refusal> {
        let system = self.proof().system().clone();
        let carry = |old: &Annotated, step: &Derivation, new: &Annotated| {
            carry(&system, old, step, &system, new)
        };
        self.record(node, |proof| proof.graft(node, cutting, 0, node, Some(&carry)))
    }
}

/// As much of `old` as applies to the goal of `system`, and what was dropped.
pub(crate) fn regrow(old: &Proof, system: System) -> Result<(Proof, Vec<String>), Refusal> {
    let mut proof = Proof::new(system.clone())?;
    let carry = |at: &Annotated, step: &Derivation, new: &Annotated| {
        carry(old.system(), at, step, &system, new)
    };
    let dropped = proof.graft(0, &Cutting::of(old.root()), 0, 0, Some(&carry))?;
    Ok((proof, dropped))
}

/// Rules name formulas by position, and positions shift. This spells `step` so that it acts on
/// the same formulas at `new`, or else as the only rule of its kind that applies there.
fn carry(
    from: &System,
    old: &Annotated,
    step: &Derivation,
    to: &System,
    new: &Annotated,
) -> Option<String> {
    if old.sequent == new.sequent && old.copies == new.copies {
        return None;
    }
    let applies = |rule: &String| to.apply(new, rule).is_ok();
    let word = text::first_word(&step.rule).0;
    let only_offer = || {
        let mut alike = to
            .offers(new)
            .into_iter()
            .map(|offer| offer.command)
            .filter(|offer| text::first_word(offer).0 == word);
        alike.next().filter(|_| alike.next().is_none())
    };
    let renumbered = renumber(step, &from.show(old).items(), &to.show(new).items());
    renumbered
        .filter(applies)
        .or_else(|| Some(step.rule.to_string()).filter(applies))
        .or_else(|| only_offer().filter(applies))
}

/// `step` with the new positions of its formulas, and without those that are gone, unless all are.
fn renumber(step: &Derivation, old: &[String], new: &[String]) -> Option<String> {
    let moved = |&item: &usize| {
        let same = (0..new.len()).filter(|&place| Some(&new[place]) == old.get(item));
        ((item + 1).to_string(), same.min_by_key(|place| place.abs_diff(item)))
    };
    let mut moves: Vec<(String, Option<usize>)> = step.principal.iter().map(moved).collect();
    moves.iter().find_map(|(_, place)| *place)?;
    let respell = |word: &str| match moves.iter().position(|(old, _)| old == word) {
        Some(index) => moves.remove(index).1.map(|place| (place + 1).to_string()),
        None => Some(word.to_owned()),
    };
    Some(step.rule.split(' ').filter_map(respell).collect::<Vec<_>>().join(" "))
}
