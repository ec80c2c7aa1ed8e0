//! Working on an open goal with a rule, a tactic of the calculus, or a lemma.

use super::{Draft, Original};
use crate::base::{Budget, Refusal, text};
use crate::calculus::{Move, ResetSystem, Run};
use crate::edit::Change;
use crate::proof::{Fold, Kind, Lemma, Logic, Rule};

/// Who keeps the books around logical rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BookkeepingMode {
    /// The user does.
    #[default]
    ByHand,
    /// Pop comes before each rule, and Thin and Reset after it.
    Greedy,
}

/// What stands at the leaf that has a lemma's sequent.
#[derive(Clone, Copy)]
pub(crate) enum Leaf<'a> {
    Citation(&'a Lemma),
    /// A copy of this proof.
    Copy(&'a Original),
    /// A bud of this ancestor: an induction hypothesis, or a recursive call.
    Bud(usize),
}

impl Draft<'_> {
    /// Runs a rule or a tactic of the calculus at the open goal `node`.
    pub(crate) fn apply(
        &mut self,
        node: usize,
        rule: &Rule,
        mode: BookkeepingMode,
    ) -> Result<(), Refusal> {
        let (system, at) = (self.proof().system().clone(), self.node(node)?.annotated().clone());
        if let Some((name, arguments)) = Lemma::name_in(&rule.text).map(text::first_word) {
            let leaf = Leaf::Citation(system.logic().lemma(name)?);
            return self.use_lemma(node, leaf, arguments, &rule.text, mode);
        }
        let direct = system.derive(&at, &rule.text, &rule.fresh);
        // A tactic may have a rule's name. If the rule applies as it is, as it may in a concrete
        // system, the tactic is not needed.
        let tactic =
            system.logic().tactic(&at.sequent, &rule.text).filter(|_| rule.fresh.is_empty());
        match (direct, tactic) {
            (Err(_), Some(moves)) => self.follow(node, &moves?, &rule.text, mode),
            (Ok(derivation), _)
                if mode == BookkeepingMode::Greedy && derivation.kind == Kind::Logical =>
            {
                let node =
                    self.bookkeep(node, &mut Fold::Alone, |system, run| system.prepare(run, None))?;
                self.change(node, Change::Apply(Rule { text: derivation.rule, ..rule.clone() }))?;
                self.settle_premises(node)
            }
            _ => self.change(node, Change::Apply(rule.clone())),
        }
    }

    /// Leads from the open goal `node` to the sequent of a lemma, and ends there with `leaf`.
    pub(crate) fn use_lemma(
        &mut self,
        node: usize,
        leaf: Leaf<'_>,
        arguments: &str,
        title: &str,
        mode: BookkeepingMode,
    ) -> Result<(), Refusal> {
        let (logic, goal) =
            (self.proof().system().logic(), |logic: &Logic| logic.write(&logic.goal()));
        let statement = match leaf {
            Leaf::Citation(lemma) => goal(lemma.proof().system().logic()),
            Leaf::Copy(original) => goal(original.preproof.logic()),
            Leaf::Bud(ancestor)
                if ancestor < node && self.node(ancestor)?.numbers().contains(&node) =>
            {
                logic.write(self.node(ancestor)?.sequent())
            }
            Leaf::Bud(other) => Err(Refusal::new(format!(
                "node {other} is not an ancestor of this goal, so it cannot be used here"
            ))),
        };
        let moves = logic.use_lemma(self.node(node)?.sequent(), &statement?, arguments)?;
        self.follow_to(node, &moves, title, mode, Some(leaf))
    }

    /// Makes a tactic's moves, which then show as one line called `title`.
    pub(crate) fn follow(
        &mut self,
        node: usize,
        moves: &[Move],
        title: &str,
        mode: BookkeepingMode,
    ) -> Result<(), Refusal> {
        self.follow_to(node, moves, title, mode, None)
    }

    /// As [`Draft::follow`], with `leaf` at each [`Move::Lemma`].
    fn follow_to(
        &mut self,
        mut node: usize,
        moves: &[Move],
        title: &str,
        mode: BookkeepingMode,
        leaf: Option<Leaf<'_>>,
    ) -> Result<(), Refusal> {
        let count = |step: &Move| match (step, leaf) {
            (Move::Rule(_) | Move::Cite(_), _) | (Move::Lemma, Some(Leaf::Citation(_))) => 1,
            (Move::Lemma, Some(Leaf::Copy(original))) => original.preproof.nodes().len(),
            _ => 0,
        };
        let rules: usize = moves.iter().map(count).sum();
        let mut fold =
            if rules > 1 && !title.is_empty() { Fold::Opens(title.into()) } else { Fold::Alone };
        let mut made_at: Vec<usize> = Vec::with_capacity(moves.len());
        let mut goals = 1;
        while goals > 0 {
            Budget::heed()?;
            goals -= 1;
            if mode == BookkeepingMode::Greedy && !made_at.is_empty() {
                node = self.bookkeep(node, &mut fold, |system, run| system.settle(run, None))?;
            }
            made_at.push(node);
            match moves.get(made_at.len() - 1) {
                None | Some(Move::Leave) => {}
                Some(Move::Lemma) => match leaf {
                    Some(Leaf::Citation(lemma)) => self.cite(node, lemma.name(), &mut fold)?,
                    Some(Leaf::Copy(original)) => {
                        node = self.copy(node, original, Some(&mut fold))?
                    }
                    Some(Leaf::Bud(ancestor)) => {
                        node = self.link_folded(node, ancestor, &mut fold)?
                    }
                    None => {}
                },
                Some(Move::Cite(name)) => self.cite(node, name, &mut fold)?,
                Some(Move::Link(index)) => {
                    let companion = made_at
                        .get(*index)
                        .ok_or_else(|| Refusal::new("the tactic links to a later node"))?;
                    node = self.link_folded(node, *companion, &mut fold)?;
                }
                Some(Move::Rule(rule)) => {
                    node = self.bookkeep(node, &mut fold, |system, run| {
                        system.merge_copies(run)?;
                        if mode == BookkeepingMode::Greedy {
                            system.prepare(run, None)
                        } else {
                            Ok(())
                        }
                    })?;
                    let change =
                        Change::Apply(Rule { fold: fold.advance(), ..Rule::new(rule.as_str()) });
                    self.change(node, change)
                        .map_err(|refusal| Refusal::within(refusal, format!("at `{rule}`")))?;
                    goals += self.node(node)?.children().len();
                }
            }
            node += 1;
        }
        match moves.len().saturating_sub(made_at.len()) {
            0 => Ok(()),
            left => Err(Refusal::new(format!(
                "the tactic has {} left but no goal",
                text::count(left, "move")
            ))),
        }
    }

    /// Cites the lemma `name` at a leaf that is its statement. A lemma of the library may have been
    /// brought in under another name, so any other with that statement will do too.
    fn cite(&mut self, node: usize, name: &str, fold: &mut Fold) -> Result<(), Refusal> {
        let (lemmas, sequent) = (self.proof().lemmas(), self.node(node)?.sequent());
        let logic = self.proof().system().logic();
        let named = lemmas.iter().filter(|lemma| lemma.name() == name);
        let fitting =
            named.chain(lemmas).find(|it| logic.is_goal_of(sequent, it.proof().system().logic()));
        let rule = Rule::new(format!("use {}", fitting.map_or(name, |lemma| lemma.name())));
        self.change(node, Change::Apply(Rule { fold: fold.advance(), ..rule }))
    }

    /// Applies the bookkeeping that `advice` asks for, and gives the goal that it ends in.
    pub(super) fn bookkeep(
        &mut self,
        node: usize,
        fold: &mut Fold,
        advice: impl FnOnce(&dyn ResetSystem, &mut Run<'_>) -> Result<(), Refusal>,
    ) -> Result<usize, Refusal> {
        let system = self.proof().system().clone();
        let mut run = Run::new(&system, self.node(node)?.annotated().clone());
        advice(&*system, &mut run)?;
        self.chain(node, &run.into_steps(), fold)
    }

    fn settle_premises(&mut self, mut node: usize) -> Result<(), Refusal> {
        let premises = self.node(node)?.children().len();
        for _ in 0..premises {
            node =
                self.bookkeep(node + 1, &mut Fold::Alone, |system, run| system.settle(run, None))?;
        }
        Ok(())
    }
}
