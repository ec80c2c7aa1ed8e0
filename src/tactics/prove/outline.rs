//! A winning strategy as a graph of rule applications, and that graph as a small tree with buds.
//!
//! Formulas are dropped only just before an axiom or Mod, where JS can do without Wk, and on cycles
//! without Mod, which JS never meets.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::derive::{Derivations, Next, Step};
use super::plans::Plans;
use super::table::Table;
use crate::base::{Budget, Refusal};
use crate::proof::Calculus;
use crate::systems::mu::{Connective, Formula, Kmu, Rule, Sequent, Shape, keep_only};
use crate::trace::{self, TraceGraph, TraceMap};

/// Outlines larger than this are not worth shortening for a reader.
const READABLE: usize = 3_000;

/// How many nodes the trace checks that shorten one proof may look at, in all.
const CHECKED_NODES: usize = 200_000;

/// A rule, perhaps after a weakening.
struct Application {
    sequent: Sequent,
    rules: SmallVec<[Rule; 2]>,
    premises: SmallVec<[usize; 2]>,
}

/// Node 0 is the root. An arc to node `n` leads to `stand_in[n]`, which has the same sequent.
pub(super) struct Outline {
    nodes: Vec<Application>,
    stand_in: Vec<usize>,
    /// For each node, the trace map to each premise, once a check has needed them.
    maps: Vec<SmallVec<[TraceMap; 2]>>,
}

/// Writes the proofs that plans stand for.
pub(super) struct Writer<'a> {
    pub(super) table: &'a Table,
    pub(super) plans: &'a Plans,
    pub(super) budget: &'a Budget,
    pub(super) max_nodes: usize,
    /// Whether Mod takes every ◇-formula, needed or not, as the □ rule of JS does.
    pub(super) keeps_diamonds: bool,
}

impl Writer<'_> {
    /// The outline of a proof of `goal` by `plan`, unless it is too large.
    pub(super) fn proof(&self, goal: &Sequent, plan: u32) -> Result<Option<Outline>, Refusal> {
        let Some((mut outline, classes)) = self.outline(goal, plan, &[])? else { return Ok(None) };
        if outline.nodes.len() <= READABLE {
            let mut checker = Checker {
                kmu: Kmu::over_failure(self.table.closure.clone()),
                budget: self.budget,
                left: CHECKED_NODES,
            };
            // Traces that the strategy happened to follow keep formulas that it may not need.
            let mut ignored = Vec::new();
            for &class in classes.iter().take(24).filter(|_| classes.len() > 1) {
                ignored.push(class);
                match self.outline(goal, plan, &ignored)? {
                    Some((mut leaner, _)) if leaner.nodes.len() <= outline.nodes.len() => {
                        match checker.is_sound(&mut leaner)? {
                            true => outline = leaner,
                            false => _ = ignored.pop(),
                        }
                    }
                    _ => _ = ignored.pop(),
                }
            }
            outline.close_early(&mut checker)?;
        }
        Ok(Some(outline))
    }

    /// The outline and the classes whose traces it keeps, unless it is too large.
    fn outline(
        &self,
        goal: &Sequent,
        plan: u32,
        ignored: &[u32],
    ) -> Result<Option<(Outline, Vec<u32>)>, Refusal> {
        let forks = self.max_nodes.saturating_mul(2).max(100_000);
        let Some(derivations) =
            Derivations::new((self.table, self.plans, self.budget), plan, ignored, forks)?
        else {
            return Ok(None);
        };
        let mut met = IndexSet::<_, FxBuildHasher>::from_iter([(
            derivations.first_step(Next::Plan(plan)),
            goal.clone(),
        )]);
        let (mut nodes, mut bytes) = (Vec::new(), 0);
        while let Some((step, sequent)) = met.get_index(nodes.len()).cloned() {
            if nodes.len() > self.max_nodes.max(READABLE) {
                return Ok(None);
            }
            bytes += 200 + size_of_val(sequent.formulas());
            self.budget.check_holding(bytes)?;
            let (rules, premises) = self.rules(&sequent, &derivations.steps[step])?;
            let steps = match &derivations.steps[step] {
                Step::Axiom(_) => SmallVec::new(),
                Step::Modal(_, next) => SmallVec::from_slice(&[derivations.first_step(*next)]),
                Step::Logical { premises, .. } => premises.clone(),
            };
            let premises =
                steps.into_iter().zip(premises).map(|key| met.insert_full(key).0).collect();
            nodes.push(Application { sequent, rules, premises });
        }
        let outline = Outline { stand_in: (0..nodes.len()).collect(), nodes, maps: Vec::new() };
        Ok(Some((outline, derivations.classes.into_iter().collect())))
    }

    /// The rules that make a step at a sequent, and their premises.
    fn rules(
        &self,
        sequent: &Sequent,
        step: &Step,
    ) -> Result<(SmallVec<[Rule; 2]>, Vec<Sequent>), Refusal> {
        let closure = &self.table.closure;
        let kept: Sequent = match step {
            Step::Modal(formulas, _) if self.keeps_diamonds => {
                let is_diamond = |&&f: &&Formula| matches!(closure.shape(f), Shape::Diamond(_));
                sequent.formulas().iter().filter(is_diamond).chain(formulas).copied().collect()
            }
            Step::Axiom(formulas) | Step::Modal(formulas, _) => formulas.iter().copied().collect(),
            Step::Logical { formula, beside: Some(beside), .. } => {
                beside.iter().chain([formula]).copied().collect()
            }
            Step::Logical { .. } => sequent.clone(),
        };
        let missing = || super::defect("a step lacks a formula");
        let place = |&formula: &Formula| sequent.position(formula).ok_or_else(missing);
        let places: Vec<usize> = kept.formulas().iter().map(place).collect::<Result<_, _>>()?;
        let rule = match *step {
            Step::Axiom(_) if places.len() == 1 => Rule::Tt,
            Step::Axiom(_) => Rule::Ax,
            Step::Modal(..) => Rule::Mod,
            Step::Logical { formula, keep, .. } => Rule::Logical {
                connective: Connective::of(closure, formula).ok_or_else(missing)?,
                position: kept.position(formula).ok_or_else(missing)?,
                keep,
            },
        };
        let premises = rule.premises(closure, kept.formulas());
        let premises =
            premises.iter().map(|premise| premise.iter().map(|d| d.formula).collect()).collect();
        Ok((
            keep_only(sequent.formulas().len(), &places).into_iter().chain([rule]).collect(),
            premises,
        ))
    }
}

impl Outline {
    fn premises(&self, node: usize) -> impl DoubleEndedIterator<Item = usize> {
        self.nodes[node].premises.iter().map(|&premise| self.stand_in[premise])
    }

    /// The nodes that the root leads to, nearest first.
    fn reachable(&self) -> IndexSet<usize, FxBuildHasher> {
        let mut met = IndexSet::from_iter([0]);
        let mut next = 0;
        while let Some(&node) = met.get_index(next) {
            met.extend(self.premises(node));
            next += 1;
        }
        met
    }

    /// Lets earlier nodes stand in for later ones with the same sequent, while the trace condition holds.
    fn close_early(&mut self, checker: &mut Checker<'_>) -> Result<(), Refusal> {
        const COUNTED: usize = 20 * READABLE;
        let size = |outline: &Self| outline.tree_size(COUNTED).unwrap_or(usize::MAX);
        let mut best = size(self);
        let mut earlier: FxHashMap<Sequent, Vec<usize>> = FxHashMap::default();
        let mut reachable = self.reachable();
        for node in 0..self.nodes.len() {
            if !reachable.contains(&node) {
                continue;
            }
            let alike = earlier.entry(self.nodes[node].sequent.clone()).or_default();
            for &other in alike.iter().filter(|other| reachable.contains(*other)) {
                self.stand_in[node] = other;
                if checker.is_sound(self)? {
                    let now = size(self);
                    checker.left = checker.left.saturating_sub(now.min(COUNTED) / 50);
                    if now <= best {
                        best = now;
                        break;
                    }
                }
                self.stand_in[node] = node;
            }
            if self.stand_in[node] == node {
                alike.push(node);
            } else {
                reachable = self.reachable();
            }
        }
        Ok(())
    }

    /// The size of the tree in which a node that recurs on its branch is a bud, unless that passes
    /// `limit`. Weakenings are not counted, since JS does without them.
    pub(super) fn tree_size(&self, limit: usize) -> Option<usize> {
        let mut on_branch = vec![false; self.nodes.len()];
        let (mut stack, mut size) = (vec![(0, false)], 0);
        while let Some((node, is_done)) = stack.pop() {
            size += usize::from(!is_done);
            if size > limit {
                return None;
            }
            if !std::mem::replace(&mut on_branch[node], !is_done) {
                stack.push((node, true));
                stack.extend(self.premises(node).map(|premise| (premise, false)));
            }
        }
        Some(size)
    }

    /// Each rule with the numbers of its premises, every node after one that it is a premise of.
    pub(super) fn rules(&self) -> Vec<(String, Vec<usize>)> {
        let reachable = self.reachable();
        let (mut firsts, mut count) = (vec![0; self.nodes.len()], 0);
        for &node in &reachable {
            firsts[node] = count;
            count += self.nodes[node].rules.len();
        }
        let mut rules = Vec::with_capacity(count);
        for &node in &reachable {
            let own = &self.nodes[node].rules;
            for (index, rule) in own.iter().enumerate() {
                let premises = match index + 1 == own.len() {
                    true => self.premises(node).map(|premise| firsts[premise]).collect(),
                    false => vec![rules.len() + 1],
                };
                rules.push((rule.to_string(), premises));
            }
        }
        rules
    }
}

/// Checks the trace condition on outlines, until its allowance is spent.
struct Checker<'a> {
    kmu: Kmu,
    budget: &'a Budget,
    left: usize,
}

impl Checker<'_> {
    /// Whether the outline is known to be a proof.
    fn is_sound(&mut self, outline: &mut Outline) -> Result<bool, Refusal> {
        if self.left == 0 {
            return Ok(false);
        }
        if outline.maps.is_empty() {
            outline.maps =
                outline.nodes.iter().map(|node| self.maps(node)).collect::<Result<_, _>>()?;
        }
        let reachable = outline.reachable();
        self.left = self.left.saturating_sub(reachable.len());
        let values =
            reachable.iter().map(|&node| self.kmu.value_count(&outline.nodes[node].sequent));
        let mut graph = TraceGraph::new(self.kmu.algebra().clone(), values.collect())?;
        for (from, &node) in reachable.iter().enumerate() {
            for (premise, map) in outline.premises(node).zip(&outline.maps[node]) {
                graph.add_edge(from, reachable.get_index_of(&premise).unwrap_or(0), map.clone())?;
            }
        }
        Ok(trace::decide(&graph, self.budget)?.is_none())
    }

    fn maps(&self, node: &Application) -> Result<SmallVec<[TraceMap; 2]>, Refusal> {
        let mut ends =
            vec![(node.sequent.clone(), TraceMap::identity(self.kmu.value_count(&node.sequent)))];
        for rule in &node.rules {
            let Some((sequent, so_far)) = ends.pop() else { break };
            let premises = self.kmu.apply(&sequent, &rule.to_string())?.premises;
            ends.extend(
                premises
                    .into_iter()
                    .map(|(premise, map)| (premise, so_far.then(&map, self.kmu.algebra()))),
            );
        }
        Ok(ends.into_iter().map(|(_, map)| map).collect())
    }
}
