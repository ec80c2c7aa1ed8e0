//! Back links up to weakening and substitution, and ancestors that are used as induction hypotheses.

use super::{Move, Search, Stage};
use crate::base::Refusal;
use crate::proof::Inference;
use crate::syntax::positions;
use crate::systems::custom::bridge::{Fit, Leg};
use crate::systems::custom::built_in::BuiltIn;
use crate::systems::custom::description::Description;
use crate::systems::custom::inference::Sequent;
use crate::systems::custom::instance::Formula;
use crate::systems::custom::pattern::Side;
use crate::systems::custom::text::Structure;
use crate::systems::custom::values::{Change, Premise};
use crate::systems::custom::variables::Substitution;
use crate::trace::{self, Element, TraceGraph, TraceMap};

/// The nearest ancestors that a node is compared with.
const COMPANIONS: usize = 24;
/// The most that a hypothesis costs more for fitting in many ways.
const AMBIGUITY: usize = 3;
/// The cost of a hypothesis on multisets and lists, where most proofs need none.
const LINEAR_COST: usize = 3;

/// A node, one of its ancestors, and the trace map from that to the node.
#[derive(Clone, Copy)]
struct Cycle<'a> {
    node: usize,
    companion: usize,
    lap: &'a TraceMap,
}

/// A way back from a node to its companion, with the trace map of that way.
struct Link {
    substitution: Substitution,
    map: TraceMap,
}

impl Search<'_> {
    /// Adds the links from a node whose cycles have a good trace, and the hypotheses that cost at most `depth`.
    pub(super) fn add_links(&mut self, node: usize, depth: usize) -> Result<(), Refusal> {
        let is_linear = !self.terms.language.is_of_sets();
        let has_subst = self.description.built_in.contains(&BuiltIn::Subst);
        if !(has_subst || (is_linear && depth >= LINEAR_COST)) {
            return Ok(());
        }
        let (mut path, mut left): (Option<TraceMap>, usize) = (None, COMPANIONS);
        for place in (0..self.branch.len()).rev() {
            let (companion, first) = (self.branch[place].node, self.branch[place].map.clone());
            let lap = path
                .map_or_else(|| first.clone(), |rest| first.then(&rest, &self.description.algebra));
            if left == 0 || lap.traces().is_empty() {
                break;
            } else if self.nodes[companion].stage == Stage::Choosing && progresses(&lap) {
                left -= 1;
                let cycle = Cycle { node, companion, lap: &lap };
                if has_subst {
                    self.add_plain_links(cycle)?;
                }
                if progresses(&first) && is_linear {
                    self.add_linear_hypotheses(cycle)?;
                } else if progresses(&first) {
                    self.add_hypotheses(cycle, depth)?;
                }
            }
            path = Some(lap);
        }
        Ok(())
    }

    /// A link is left out if another has all its traces.
    fn add_plain_links(&mut self, cycle: Cycle<'_>) -> Result<(), Refusal> {
        if !self.compared.insert((cycle.node, cycle.companion)) {
            return Ok(());
        }
        let (general, sequent) =
            (&self.nodes[cycle.companion].sequent, &self.nodes[cycle.node].sequent);
        let fits = self.description.closed_fits(self.terms, general, sequent);
        let mut links = self.good_links(cycle, fits)?;
        links.sort_by_key(|link| std::cmp::Reverse(link.map.traces().len()));
        let mut kept: Vec<TraceMap> = Vec::new();
        for Link { substitution, map } in links {
            let covers =
                |other: &TraceMap| map.traces().iter().all(|trace| other.traces().contains(trace));
            if !kept.iter().any(covers) && self.add_route(cycle, &substitution, 0)? {
                kept.push(map);
            }
        }
        Ok(())
    }

    /// A hypothesis that fits in many ways says little about what to do, so it waits for a deeper round.
    fn add_hypotheses(&mut self, cycle: Cycle<'_>, depth: usize) -> Result<(), Refusal> {
        let pair = (cycle.node, cycle.companion);
        let least = self.hypothesis_costs.get(&pair).copied().unwrap_or(1);
        if least > depth {
            self.is_cut_off |= least < usize::MAX;
            return Ok(());
        }
        let [general, sequent] =
            [cycle.companion, cycle.node].map(|it| self.nodes[it].sequent.clone());
        let fits = self.hypotheses(&general, &sequent);
        let mut links = self.good_links(cycle, fits)?;
        let mut conclusions = Vec::new();
        links.retain(|link| {
            let conclusion =
                general.terms().last().map(|it| self.terms.replace(it, &link.substitution));
            let is_new = !conclusions.contains(&conclusion);
            conclusions.push(conclusion);
            is_new
        });
        let cost = 1 + (links.len().max(1).ilog2() as usize).min(AMBIGUITY);
        self.is_cut_off |= cost > depth;
        self.hypothesis_costs.insert(pair, if cost > depth { cost } else { usize::MAX });
        for link in links.iter().filter(|_| cost <= depth) {
            self.add_route(cycle, &link.substitution, cost)?;
        }
        Ok(())
    }

    /// Cuts on a formula of an ancestor whose other formulas are all here, so that one premise is the ancestor.
    fn add_linear_hypotheses(&mut self, cycle: Cycle<'_>) -> Result<(), Refusal> {
        let description = self.description;
        let is_new =
            self.hypothesis_costs.insert((cycle.node, cycle.companion), usize::MAX).is_none();
        let Some(cut) = description.cut().filter(|_| is_new) else { return Ok(()) };
        self.bytes += 40;
        let [general, sequent] =
            [cycle.companion, cycle.node].map(|it| self.nodes[it].sequent.clone());
        for at in general.positions(Side::Right, |_| true) {
            let rest = Sequent([&general.0[..at], &general.0[at + 1..]].concat().into());
            for group in places(self.terms.language.structure, &rest, &sequent) {
                let line = format!(
                    "{} with{}: {}",
                    cut.word,
                    positions(&group),
                    self.terms.write(general.0[at].term)?
                );
                let Ok(inference) = description.infer(self.terms, &sequent, &line) else {
                    continue;
                };
                let (premise, map) = &inference.premises[0];
                if *premise == general
                    && self.is_good(&general, cycle.lap.then(map, &description.algebra))?
                {
                    let leg = Leg { inference, onward: 0, aside: Vec::new() };
                    self.add_legs(cycle.node, cycle.companion, vec![leg], LINEAR_COST)?;
                }
            }
        }
        Ok(())
    }

    /// The fits whose cycles have a good trace. This is asked of most nodes, so it applies no rule.
    fn good_links(&mut self, cycle: Cycle<'_>, fits: Vec<Fit>) -> Result<Vec<Link>, Refusal> {
        self.bytes += 40;
        let [general, sequent] =
            [cycle.companion, cycle.node].map(|it| self.nodes[it].sequent.clone());
        let mut links = Vec::new();
        for Fit { substitution, .. } in fits {
            let mut premise = Premise::default();
            for (&formula, image) in
                general.0.iter().zip(Description::images(self.terms, &general, &substitution)?)
            {
                let position = sequent.0.iter().position(|&it| it == image);
                premise.add(formula, position.map(|from| (from, Element::ZERO)));
            }
            premise.change = Change::Instance(substitution.clone());
            let (_, map) = self.description.finish(self.terms, &sequent, &premise)?;
            if self.is_good(&general, cycle.lap.then(&map, &self.description.algebra))? {
                links.push(Link { substitution, map });
            }
        }
        Ok(links)
    }

    /// Adds the rules of a link, and says whether they apply.
    fn add_route(
        &mut self,
        cycle: Cycle<'_>,
        substitution: &Substitution,
        cost: usize,
    ) -> Result<bool, Refusal> {
        let ends = [cycle.companion, cycle.node].map(|it| &self.nodes[it].sequent);
        match self.description.route(self.terms, ends, substitution) {
            Ok(legs) => self.add_legs(cycle.node, cycle.companion, legs, cost).map(|()| true),
            Err(_) => Ok(false),
        }
    }

    /// Closes a node at once if productions derive an atom of its right side from its left.
    pub(super) fn close_by_productions(&mut self, node: usize) -> Result<bool, Refusal> {
        let sequent = self.nodes[node].sequent.clone();
        let atoms = sequent.positions(Side::Right, |term| self.terms.is_inductive(term));
        let rules = atoms
            .into_iter()
            .find_map(|at| self.description.derive(self.terms, &sequent, sequent.0[at].term));
        rules.as_ref().map_or(Ok(false), |rules| self.add_closed(node, rules).map(|()| true))
    }

    /// The instances of an ancestor whose left side holds here, and whose one conclusion is news.
    fn hypotheses(&mut self, general: &Sequent, sequent: &Sequent) -> Vec<Fit> {
        let description = self.description;
        let Some((&conclusion, left)) =
            general.0.split_last().filter(|_| description.cut_rule().is_some())
        else {
            return Vec::new();
        };
        if conclusion.side == Side::Left || left.iter().any(|formula| formula.side == Side::Right) {
            return Vec::new();
        }
        let mut fits = description.closed_fits(self.terms, &Sequent(left.into()), sequent);
        fits.retain(|fit| {
            self.terms.substitute(conclusion.term, &fit.substitution).is_ok_and(|term| {
                [Side::Left, Side::Right]
                    .iter()
                    .all(|&side| !sequent.0.contains(&Formula { side, term }))
            })
        });
        fits
    }

    /// Whether going round a cycle with this trace map for ever has a good trace.
    fn is_good(&mut self, companion: &Sequent, cycle: TraceMap) -> Result<bool, Refusal> {
        if !progresses(&cycle) {
            return Ok(false);
        }
        let values = self.description.value_count(self.terms, companion);
        let mut graph = TraceGraph::new(self.description.algebra.clone(), vec![values])?;
        graph.add_edge(0, 0, cycle)?;
        Ok(trace::decide(&graph, self.budget)?.is_none())
    }

    fn add_legs(
        &mut self,
        mut node: usize,
        companion: usize,
        legs: Vec<Leg>,
        mut cost: usize,
    ) -> Result<(), Refusal> {
        let count = legs.len();
        for (number, Leg { inference, onward, aside }) in legs.into_iter().enumerate() {
            let (mut premises, mut next) = (Vec::new(), companion);
            for (place, (sequent, map)) in inference.premises.into_iter().enumerate() {
                let premise = match place == onward {
                    true if number + 1 == count => companion,
                    true => self.add_node(sequent, Stage::Passing),
                    false if aside.is_empty() => self.node(sequent),
                    false => {
                        let closed = self.add_node(sequent, Stage::Passing);
                        self.add_closed(closed, &aside).map(|()| closed)?
                    }
                };
                next = if place == onward { premise } else { next };
                premises.push((premise, map));
            }
            self.add_move(node, passing(inference.rule, premises, std::mem::take(&mut cost)))?;
            node = next;
        }
        Ok(())
    }

    /// Adds the proof of a node by these rules, in pre-order.
    fn add_closed(&mut self, root: usize, rules: &[String]) -> Result<(), Refusal> {
        let mut goals = vec![root];
        for rule in rules {
            let Some(goal) = goals.pop() else { break };
            let Inference { rule, premises, .. } =
                self.description.infer(self.terms, &self.nodes[goal].sequent, rule)?;
            let premises: Vec<_> = premises
                .into_iter()
                .map(|(it, map)| (self.add_node(it, Stage::Passing), map))
                .collect();
            goals.extend(premises.iter().rev().map(|&(premise, _)| premise));
            self.add_move(goal, passing(rule, premises, 0))?;
        }
        Ok(())
    }
}

/// Positions at which a sequent has the formulas of `part`, unless that is empty: each stretch of a list.
fn places(structure: Structure, part: &Sequent, sequent: &Sequent) -> Vec<Vec<usize>> {
    let length = part.0.len();
    if length == 0 {
        Vec::new()
    } else if structure == Structure::Lists {
        let stretches = sequent.0.windows(length).enumerate().filter(|(_, it)| **it == *part.0);
        stretches.map(|(first, _)| (first..first + length).collect()).collect()
    } else {
        let all_but =
            |others: Vec<usize>| (0..sequent.0.len()).filter(|at| !others.contains(at)).collect();
        sequent.beyond(part).map(all_but).into_iter().collect()
    }
}

fn passing(rule: String, premises: Vec<(usize, TraceMap)>, cost: usize) -> Move {
    Move {
        rules: [rule].into_iter().collect(),
        premises,
        cost,
        is_invertible: false,
        is_link: true,
    }
}

fn progresses(map: &TraceMap) -> bool {
    map.traces().iter().any(|trace| trace.element != Element::ZERO)
}
