//! Playing against a refutation: Prover applies any rule, and Refuter picks the premise.

use std::sync::Arc;

use super::refutation::Turn;
use super::{Answer, Prover, Refutation, defect};
use crate::base::{Budget, Refusal};
use crate::calculus::Move;
use crate::proof::{Inference, Logic, Sequent};
use crate::trace::{self, TraceGraph};

/// How many earlier copies of the sequent are tried as the beginning of a loop.
const COMPANIONS: usize = 32;

/// One branch of an attempt to prove a goal that has no proof.
#[derive(Clone)]
pub struct Play {
    prover: Prover,
    /// Refuter's strategy, if the prover gives one, and its state.
    strategy: Option<(Refutation, usize)>,
    steps: Vec<Played>,
    sequent: Sequent,
    standing: Standing,
}

/// A rule that Prover has applied, and the premise that Refuter took.
#[derive(Clone)]
pub(crate) struct Played {
    pub(crate) conclusion: Sequent,
    pub(crate) inference: Arc<Inference<Sequent>>,
    pub(crate) premise: usize,
}

/// How a [`Play`] stands. A loop begins at the sequent that so many rules led to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// Prover has a rule to try, and the sequent is new.
    Open,
    /// Prover has lost: the rules can only drop formulas.
    Stuck,
    /// Prover has lost: this loop has no good trace.
    BadLoop(usize),
    /// This loop has a good trace, so Refuter does not stay in it.
    GoodLoop(usize),
}

impl Play {
    /// Begins at `goal`. Without a refutation, Refuter takes the first premise that has no proof.
    pub fn new(prover: Prover, goal: Sequent, refutation: Option<Refutation>) -> Self {
        let strategy = refutation.map(|refutation| (refutation, 0));
        let mut play =
            Self { prover, strategy, steps: Vec::new(), sequent: goal, standing: Standing::Open };
        if play.is_stuck() {
            play.standing = Standing::Stuck;
        }
        play
    }

    /// The sequent at which Prover is to move.
    pub fn sequent(&self) -> &Sequent {
        &self.sequent
    }

    /// Whether Prover has lost, and how.
    pub fn standing(&self) -> Standing {
        self.standing
    }

    pub(crate) fn logic(&self) -> &Logic {
        &self.prover.logic
    }

    pub(crate) fn steps(&self) -> &[Played] {
        &self.steps
    }

    /// The play after a rule or a tactic of the logic.
    pub fn apply(&self, command: &str, budget: &Budget) -> Result<Self, Refusal> {
        let mut play = self.clone();
        // The goals that the tactic has yet to come to, and whether Refuter's branch is at each.
        let mut goals = vec![(self.sequent.clone(), true)];
        for step in self.moves(command)? {
            let (Some((goal, is_played)), Move::Rule(rule)) = (goals.pop(), step) else { continue };
            let inference = self.logic().apply(&goal, &rule)?;
            let taken = is_played.then(|| play.answer(inference.clone(), budget)).transpose()?;
            let premises = inference.premises.iter().enumerate().rev();
            goals.extend(premises.map(|(number, it)| (it.0.clone(), Some(number) == taken)));
        }
        play.standing = match play.is_stuck() {
            true => Standing::Stuck,
            false => play.judge_loops(budget)?,
        };
        Ok(play)
    }

    fn moves(&self, command: &str) -> Result<Vec<Move>, Refusal> {
        let moves = self.logic().tactic(&self.sequent, command);
        let moves = moves.unwrap_or_else(|| Ok(vec![Move::Rule(command.to_owned())]))?;
        match moves.iter().all(|step| matches!(step, Move::Rule(_) | Move::Leave)) {
            true => Ok(moves),
            false => Err(Refusal::new("only the rules of the logic can be played here")),
        }
    }

    /// Has Refuter take a premise, and gives its number.
    fn answer(
        &mut self,
        inference: Arc<Inference<Sequent>>,
        budget: &Budget,
    ) -> Result<usize, Refusal> {
        let planned = self.strategy.take().and_then(|(refutation, at)| {
            let turn = refutation.strategy().reply(at, self.logic(), &self.sequent, &inference)?;
            Some((turn, Some(refutation)))
        });
        let (turn, refutation) = planned.map_or_else(|| self.improvise(&inference, budget), Ok)?;
        self.strategy = refutation.map(|refutation| (refutation, turn.at));
        let conclusion =
            std::mem::replace(&mut self.sequent, inference.premises[turn.premise].0.clone());
        self.steps.push(Played { conclusion, inference, premise: turn.premise });
        Ok(turn.premise)
    }

    /// The first premise that has no proof, with a new strategy.
    fn improvise(
        &self,
        inference: &Inference<Sequent>,
        budget: &Budget,
    ) -> Result<(Turn, Option<Refutation>), Refusal> {
        for (premise, (sequent, _)) in inference.premises.iter().enumerate() {
            let (answer, refutation) = self.prover.decide_with_reason(sequent, budget)?;
            if !matches!(answer, Answer::Valid(_)) {
                return Ok((Turn { premise, at: 0 }, refutation));
            }
        }
        Err(Refusal::new(
            "you win: every premise has a proof, so the calculus is wrong to call some rule \
             `eager`, `admissible` or `analytic`",
        ))
    }

    fn is_stuck(&self) -> bool {
        let (logic, mut offers) = (self.logic(), self.logic().offers(&self.sequent).into_iter());
        let formulas = logic.show(&self.sequent).items();
        let only_drops = |command: &str| {
            let mut sequent = self.sequent.clone();
            for step in self.moves(command).ok()? {
                let Move::Rule(rule) = step else { continue };
                let inference = logic.apply(&sequent, &rule).ok()?;
                let [(premise, _)] = &inference.premises[..] else { return None };
                sequent = premise.clone();
            }
            let left = logic.show(&sequent).items();
            Some(left.len() < formulas.len() && left.iter().all(|it| formulas.contains(it)))
        };
        offers.all(|offer| offer.asks.is_some() || only_drops(&offer.command) == Some(true))
    }

    /// The nearest bad loop that ends here, or else the nearest good one.
    fn judge_loops(&self, budget: &Budget) -> Result<Standing, Refusal> {
        let earlier = (0..self.steps.len()).rev();
        let mut standing = Standing::Open;
        for first in
            earlier.filter(|&at| self.steps[at].conclusion == self.sequent).take(COMPANIONS)
        {
            let steps = &self.steps[first..];
            let values = steps.iter().map(|step| step.conclusion.value_count()).collect();
            let mut graph = TraceGraph::new(self.logic().algebra().clone(), values)?;
            for (from, Played { inference, premise, .. }) in steps.iter().enumerate() {
                let map = inference.premises.get(*premise).ok_or_else(|| defect("no premise"))?;
                graph.add_edge(from, (from + 1) % steps.len(), map.1.clone())?;
            }
            if trace::decide(&graph, budget)?.is_some() {
                return Ok(Standing::BadLoop(first));
            } else if standing == Standing::Open {
                standing = Standing::GoodLoop(first);
            }
        }
        Ok(standing)
    }
}
