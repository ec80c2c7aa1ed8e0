//! Gathering formulas that differ only inside, as `G F A, G F B` into `G F (A | B)`.
//!
//! Refuter has a choice at each of them, so the game doubles with each, and so does any proof without
//! cuts. Nothing is assumed of the operators: each step is a cut, whose other premise the search proves.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::clauses::Clauses;
use super::closure::{Arguments, Closure, Ground, Item, Kind, is_local};
use super::expand::Expander;
use super::writer::Applied;
use super::{FIRST_PAUSE, items, write};
use crate::base::{Budget, Refusal};
use crate::systems::custom::description::Description;
use crate::systems::custom::inference::Sequent;
use crate::systems::custom::instance::{Formula, Formulas};
use crate::systems::custom::language::Range;
use crate::systems::custom::pattern::{Code, Pattern, Side};
use crate::systems::custom::rule::Rule;
use crate::systems::custom::terms::{Head, Term, Terms};
use crate::tactics::game::search::{Ending, Search};
use crate::tactics::prover::outline::Application;

/// The fewest formulas that are worth gathering, and the most operators around what differs.
const FEWEST: usize = 4;
const DEEPEST: usize = 3;
/// How much of its closure the other premise of a cut gets. It should not need what differs.
const CLOSURES: [usize; 2] = [32, 128];

type Proof = Vec<Application<Sequent>>;

/// Operators around a hole, the outermost first. Each has the hole as its last argument, after these.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Context {
    side: Side,
    operators: Vec<(usize, SmallVec<[Term; 1]>)>,
}

/// The beginning of a proof: one branch, and beside it the finished premises of its cuts.
pub(super) struct Gathered {
    /// Where the branch ends.
    pub(super) sequent: Sequent,
    branch: Vec<(Application<Sequent>, Option<Lemma>)>,
}

/// A premise of a cut, and its proof.
struct Lemma {
    premise: usize,
    proof: Proof,
}

struct Gatherer<'a> {
    description: &'a Description,
    terms: &'a mut Terms,
    closure: &'a Closure,
    budget: &'a Budget,
    cut: &'a Rule,
    /// For each side, the operator that a rule turns into a comma.
    commas: [Option<usize>; 2],
    gathered: Gathered,
}

impl Gathered {
    /// `None` if there is nothing to gather, or no cut to do it with.
    pub(super) fn of(
        (description, terms, closure): (&Description, &mut Terms, &Closure),
        goal: &Sequent,
        budget: &Budget,
    ) -> Result<Option<Self>, Refusal> {
        let is_cut = |rule: &&Rule| {
            matches!(rule.asks[..], [letter] if rule.letters.all[letter].1 == Range::Any(0))
                && rule.principal.is_empty()
                && rule.premises.len() == 2
                && is_local(description, rule)
        };
        let Some(cut) = description.rules.iter().find(is_cut) else { return Ok(None) };
        let gathered = Self { sequent: goal.clone(), branch: Vec::new() };
        let mut gatherer =
            Gatherer { description, terms, closure, budget, cut, commas: [None; 2], gathered };
        for ground in &closure.instances {
            if let Some((side, operator)) = gatherer.comma(ground) {
                gatherer.commas[side as usize] = Some(operator);
            }
        }
        let order = gatherer.order(goal);
        let contexts = gatherer.contexts(&order)?;
        if contexts.is_empty() {
            return Ok(None);
        }
        gatherer.gather(&order, &contexts)?;
        Ok(Some(gatherer.gathered))
    }

    /// The whole proof, given one of the sequent at the end.
    pub(super) fn finish(self, last: Proof) -> Proof {
        let (mut nodes, lemmas): (Proof, Vec<_>) = self.branch.into_iter().unzip();
        for (at, node) in nodes.iter_mut().enumerate() {
            node.premises.fill(at + 1);
        }
        append(&mut nodes, last);
        for (at, lemma) in lemmas.into_iter().enumerate() {
            if let Some(Lemma { premise, proof }) = lemma {
                nodes[at].premises[premise] = nodes.len();
                append(&mut nodes, proof);
            }
        }
        nodes
    }

    /// Goes on by a rule into the premise that is not the lemma's.
    fn push(&mut self, Applied { rule, premises }: Applied, lemma: Option<Lemma>) {
        let next = premises[lemma.as_ref().map_or(0, |it| 1 - it.premise)].clone();
        let sequent = std::mem::replace(&mut self.sequent, next);
        let premises = smallvec![0; premises.len()];
        self.branch.push((Application { sequent, rules: smallvec![rule], premises }, lemma));
    }
}

fn append(nodes: &mut Proof, mut proof: Proof) {
    proof.iter_mut().flat_map(|node| &mut node.premises).for_each(|it| *it += nodes.len());
    nodes.append(&mut proof);
}

impl<'a> Gatherer<'a> {
    /// The side and the operator, if all that an eager instance does is to put a comma for that.
    fn comma(&self, ground: &Ground) -> Option<(Side, usize)> {
        let ([principal], [_]) = (&ground.principal[..], &ground.premises[..]) else { return None };
        let Formula { side, term } = self.closure.formula(*principal)?;
        let (&Head::Operator(operator), parts @ [_, _]) = self.terms.node(term) else {
            return None;
        };
        let brought = ground.brings(0).map(|item| self.closure.formula(item));
        let is_comma = ground.kind == Kind::Local
            && self.description.rules[ground.rule].eager
            && brought.eq(parts.iter().map(|&term| Some(Formula { side, term })));
        is_comma.then_some((side, operator))
    }

    /// The items that commas make of the goal, each with the instance that takes it apart, if any.
    /// Those that have none come as early as they can, so that few wait at a time.
    fn order(&self, goal: &Sequent) -> Vec<(Item, Option<&'a Ground>)> {
        let closure = self.closure;
        let entry = |item: Item| {
            let uses =
                closure.uses[item as usize].iter().map(|&it| &closure.instances[it as usize]);
            (item, uses.into_iter().find(|ground| self.comma(ground).is_some()))
        };
        let mut stack: Vec<_> = (1..=goal.0.len() as Item).map(entry).collect();
        let (mut order, mut met) = (Vec::new(), FxHashSet::default());
        while let Some((item, ground)) = stack.pop() {
            if met.insert(item) {
                let mut parts: Vec<_> =
                    ground.iter().flat_map(|it| it.brings(0)).map(entry).collect();
                parts.sort_by_key(|part| part.1.is_none());
                stack.extend(parts);
                order.push((item, ground));
            }
        }
        order
    }

    /// The context in which to gather each item: the deepest that enough share, if it works for two.
    fn contexts(
        &mut self,
        order: &[(Item, Option<&Ground>)],
    ) -> Result<FxHashMap<Item, Context>, Refusal> {
        let mut contexts = FxHashMap::default();
        for depth in (1..=DEEPEST).rev() {
            let mut groups = IndexMap::<Context, Vec<(Item, Term)>, FxBuildHasher>::default();
            for &(item, _) in order.iter().filter(|it| !contexts.contains_key(&it.0)) {
                let formula = self.closure.class[item as usize].and(self.closure.formula(item));
                if let Some((context, inside)) = formula.and_then(|it| self.split(it, depth)) {
                    groups.entry(context).or_default().push((item, inside));
                }
            }
            for (context, members) in groups.into_iter().filter(|it| it.1.len() >= FEWEST) {
                let pair = [members[0].1, members[1].1];
                let sequent = self.fill_both(&context, pair)?;
                let trial =
                    Gathered { sequent: Sequent::new(self.terms, sequent), branch: Vec::new() };
                let gathered = std::mem::replace(&mut self.gathered, trial);
                let works = self.join(&context, pair)?.is_some();
                self.gathered = gathered;
                contexts.extend(members.iter().filter(|_| works).map(|it| (it.0, context.clone())));
            }
        }
        Ok(contexts)
    }

    /// The outermost operators of a formula, and what is inside, if that is their only formula.
    fn split(&self, Formula { side, mut term }: Formula, depth: usize) -> Option<(Context, Term)> {
        let mut operators = Vec::new();
        for _ in 0..depth {
            let (&Head::Operator(operator), [others @ .., last]) = self.terms.node(term) else {
                return None;
            };
            let sorts = &self.terms.language.operators[operator].arguments;
            sorts.iter().position(|&sort| sort == 0).filter(|&place| place == others.len())?;
            operators.push((operator, others.into()));
            term = *last;
        }
        Some((Context { side, operators }, term))
    }

    fn apply(&mut self, operator: usize, parts: &[Term]) -> Result<Term, Refusal> {
        let codes = (0..parts.len()).map(Code::Letter).chain([Code::Operator(operator)]);
        self.terms.build(&Pattern(codes.collect()), &parts.iter().copied().map(Some).collect())
    }

    fn fill(&mut self, context: &Context, mut term: Term) -> Result<Formula, Refusal> {
        for (operator, others) in context.operators.iter().rev() {
            term = self.apply(*operator, &[&others[..], &[term]].concat())?;
        }
        Ok(Formula { side: context.side, term })
    }

    fn fill_both(&mut self, context: &Context, pair: [Term; 2]) -> Result<[Formula; 2], Refusal> {
        Ok([self.fill(context, pair[0])?, self.fill(context, pair[1])?])
    }

    /// Takes the goal apart, and joins as a binary counter carries, which keeps the cuts small.
    fn gather(
        &mut self,
        order: &[(Item, Option<&Ground>)],
        contexts: &FxHashMap<Item, Context>,
    ) -> Result<(), Refusal> {
        let mut waiting = IndexMap::<&Context, Vec<(u32, Term)>, FxBuildHasher>::default();
        for &(item, ground) in order {
            let Some(formula) = self.closure.formula(item) else { continue };
            if let Some(ground) = ground {
                self.take_apart(ground, formula)?;
            } else if let Some(context) = contexts.get(&item)
                && let Some((_, inside)) = self.split(formula, context.operators.len())
            {
                let stack = waiting.entry(context).or_default();
                stack.push((0, inside));
                self.carry(context, stack, |below, top| below == top)?;
            }
        }
        waiting
            .into_iter()
            .try_for_each(|(context, mut stack)| self.carry(context, &mut stack, |_, _| true))
    }

    /// Joins the top two of a stack, for as long as their heights are `due`.
    fn carry(
        &mut self,
        context: &Context,
        stack: &mut Vec<(u32, Term)>,
        due: impl Fn(u32, u32) -> bool,
    ) -> Result<(), Refusal> {
        while let [.., below, top] = stack[..]
            && due(below.0, top.0)
        {
            stack.truncate(stack.len() - 2);
            stack.push((below.0 + 1, self.join(context, [below.1, top.1])?.unwrap_or(top.1)));
        }
        Ok(())
    }

    fn take_apart(&mut self, ground: &Ground, formula: Formula) -> Result<(), Refusal> {
        let (sequent, rule) = (self.gathered.sequent.clone(), &self.description.rules[ground.rule]);
        let Some(position) = sequent.0.iter().position(|&it| it == formula) else { return Ok(()) };
        let mut instance = ground.instance.clone();
        instance.principal[0] = position;
        let steps =
            self.description.weaken_and_apply(self.terms, rule, &instance, &sequent, false)?;
        steps.into_iter().for_each(|step| self.gathered.push(step.into(), None));
        Ok(self.budget.check()?)
    }

    /// Puts one formula for the two that have these insides, and gives its inside, if that can be proved.
    fn join(&mut self, context: &Context, pair: [Term; 2]) -> Result<Option<Term>, Refusal> {
        let Some(comma) = self.commas[context.side as usize] else { return Ok(None) };
        let (inside, old) = (self.apply(comma, &pair)?, self.fill_both(context, pair)?);
        let (new, sequent) = (self.fill(context, inside)?, self.gathered.sequent.clone());
        let instances = self.cut.instances(self.terms, &Formulas::default(), 0)?;
        let Some(mut instance) = instances.into_iter().next() else {
            return Ok(None);
        };
        instance.bindings[self.cut.asks[0]] = Some(new.term);
        let mut steps =
            self.description.weaken_and_apply(self.terms, self.cut, &instance, &sequent, false)?;
        let Some(cut) = steps.pop().filter(|_| steps.is_empty()).map(Applied::from) else {
            return Ok(None);
        };
        let Some(premise) = cut.premises.iter().position(|it| !it.0.contains(&new)) else {
            return Ok(None);
        };
        let is_needed = |it: &Formula| old.contains(it) || !sequent.0.contains(it);
        let Some(proof) = self.prove(&cut.premises[premise], is_needed)? else { return Ok(None) };
        self.gathered.push(cut, Some(Lemma { premise, proof }));
        if self.gathered.sequent.0.iter().any(|it| old.contains(it)) {
            let weakening = Applied::weakening(&self.gathered.sequent, |it| !old.contains(it));
            self.gathered.push(weakening, None);
        }
        Ok(Some(inside))
    }

    /// A proof that uses only some formulas, if one is found at once.
    fn prove(
        &mut self,
        sequent: &Sequent,
        is_needed: impl Fn(&Formula) -> bool,
    ) -> Result<Option<Proof>, Refusal> {
        let mut start = Gathered { sequent: sequent.clone(), branch: Vec::new() };
        if !sequent.0.iter().all(&is_needed) {
            start.push(Applied::weakening(sequent, is_needed), None);
        }
        let (goal, budget) = (start.sequent.clone(), self.budget);
        for most in CLOSURES {
            let bounds = (most, &Arguments::default());
            let closure = Closure::new(self.description, self.terms, &goal, bounds, budget)?;
            let clauses = Clauses::new(&closure);
            let mut search = Search::new(Expander::new(&clauses), &items(&goal), budget);
            if let Ending::Proved(plan) = search.run(FIRST_PAUSE, 1, |_, _| Ok(Some(())))? {
                let proof =
                    write((self.description, self.terms, &closure), search, &goal, plan, budget)?;
                return Ok(Some(start.finish(proof)));
            }
        }
        Ok(None)
    }
}
