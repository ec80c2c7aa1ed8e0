//! The formulas that a goal can lead to, numbered, and every instance of a rule on them.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::outcome::sorted;
use crate::base::{Budget, Refusal, limits};
use crate::systems::custom::description::Description;
use crate::systems::custom::inference::Sequent;
use crate::systems::custom::instance::{Descendant, Formula, Formulas, Instance};
use crate::systems::custom::language::{Range, Sort};
use crate::systems::custom::pattern::Side;
use crate::systems::custom::rule::{Part, Rule};
use crate::systems::custom::terms::{Head, Term, Terms};
use crate::tactics::game::expand::Premises;
use crate::trace::digraph::Digraph;
use crate::trace::{Algebra, Element};

/// A formula of the closure by its place, counted from 1, or [`WHOLE`].
pub(super) type Item = u32;

/// The sequent as a whole, which is in every sequent and may have a trace.
pub(super) const WHOLE: Item = 0;

/// One way in which a premise gets an item.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    /// The side formula that must be there for it, or [`WHOLE`] if none must.
    pub(super) needs: Item,
    pub(super) to: Item,
    /// The item whose trace it goes on with, if that trace can be good.
    pub(super) trace: Option<(Item, Element)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Axiom,
    /// It keeps all side formulas. With `keep` it loses nothing, so it is never a choice.
    Local,
    /// Prover chooses among these. It drops or changes side formulas, as a modal rule does, or else a
    /// trace progresses in it that local rules can bring back to it, as that of `[(a*)*]p` does.
    Choice,
}

/// An instance of a rule. A local one has no arcs for its side formulas.
pub(super) struct Ground {
    pub(super) rule: usize,
    pub(super) kind: Kind,
    /// Whether a choice keeps its principal formulas.
    pub(super) keeps: bool,
    pub(super) instance: Instance,
    pub(super) principal: SmallVec<[Item; 2]>,
    pub(super) premises: SmallVec<[Vec<Arc>; 2]>,
}

/// A trace within a local rule.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) from: Item,
    pub(super) element: Element,
    pub(super) to: Item,
}

impl Ground {
    /// The formulas that a premise of a local rule brings.
    pub(super) fn brings(&self, premise: usize) -> impl Iterator<Item = Item> {
        self.premises[premise].iter().map(|arc| arc.to).filter(|&item| item != WHOLE)
    }

    /// Its traces, but for those that stay as they are.
    pub(super) fn steps(&self, premise: usize) -> impl Iterator<Item = Step> {
        let step = |arc: &Arc| arc.trace.map(|(from, element)| Step { from, element, to: arc.to });
        let steps = self.premises[premise].iter().filter_map(step);
        steps.filter(|step| step.from != step.to || step.element != Element::ZERO)
    }
}

/// What analytic rules are tried with: terms, each with its sort. Without any they are left out.
#[derive(Default)]
pub(super) struct Arguments(IndexSet<(Term, Sort), FxBuildHasher>);

impl Arguments {
    /// The formulas of a closure, and all their parts.
    pub(super) fn of(terms: &Terms, closure: &Closure) -> Self {
        let mut all = IndexSet::from_iter(closure.formulas.iter().map(|formula| (formula.term, 0)));
        let mut next = 0;
        while let Some(&(term, _)) = all.get_index(next) {
            if let (&Head::Operator(operator), parts) = terms.node(term) {
                let sorts = terms.language.operators[operator].arguments.iter().copied();
                all.extend(parts.iter().copied().zip(sorts));
            }
            next += 1;
        }
        Self(all)
    }

    /// The instances with each choice of arguments for what the rule asks.
    fn fill(
        &self,
        terms: &Terms,
        rule: &Rule,
        mut instances: Vec<Instance>,
    ) -> Result<Vec<Instance>, Refusal> {
        for &letter in &rule.asks {
            if instances.len().saturating_mul(self.0.len()) > limits::MATCHES {
                let cause = format!("gave up: `{}` has too many analytic instances", rule.word);
                return Err(Refusal::limit(cause));
            }
            let fits = |&&(term, sort): &&(Term, Sort)| match rule.letters.all[letter].1 {
                Range::Atom(own) => own == sort && matches!(terms.node(term).0, Head::Atom(_)),
                range => range == Range::Any(sort),
            };
            for instance in std::mem::take(&mut instances) {
                for &(term, _) in self.0.iter().filter(fits) {
                    let mut filled = instance.clone();
                    filled.bindings[letter] = Some(term);
                    instances.push(filled);
                }
            }
        }
        Ok(instances)
    }
}

pub(super) struct Closure {
    pub(super) algebra: Algebra,
    pub(super) formulas: Formulas,
    pub(super) instances: Vec<Ground>,
    /// For each item, the instances in which it is principal. [`WHOLE`] has those without any.
    pub(super) uses: Vec<Vec<u32>>,
    /// The items that can lead to one another are a class. Only those in which a trace can be good count.
    pub(super) class: Vec<Option<u32>>,
    /// For each item, whether it can lead to one with a class.
    pub(super) leads_to_class: Vec<bool>,
    /// Whether two local rules can bring traces to the same item.
    pub(super) has_parallel_traces: bool,
    /// For each instance, how early to apply it: eager rules first, and a formula before its parts.
    pub(super) urgency: Vec<(bool, u32)>,
    /// False if formulas were left out for want of room.
    pub(super) is_whole: bool,
    pub(super) bytes: usize,
}

impl Closure {
    /// The first `most` formulas that the goal leads to. Of the rules that ask for something, only
    /// the analytic ones count.
    pub(super) fn new(
        description: &Description,
        terms: &mut Terms,
        goal: &Sequent,
        (most, arguments): (usize, &Arguments),
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let mut closure = Self {
            algebra: description.algebra.clone(),
            formulas: goal.formulas(),
            instances: Vec::new(),
            uses: Vec::new(),
            class: Vec::new(),
            leads_to_class: Vec::new(),
            has_parallel_traces: false,
            urgency: Vec::new(),
            is_whole: true,
            bytes: 0,
        };
        let is_tried = |&(number, rule): &(usize, &Rule)| {
            rule.asks.is_empty() || description.text.rules[number].analytic && !rule.admissible
        };
        let rules = description.rules.iter().enumerate().filter(is_tried);
        // Each choice, and how many formulas have been offered to its contexts.
        let (mut choices, mut done): (Vec<(usize, usize)>, _) = (Vec::new(), None);
        while done != Some(closure.formulas.len()) {
            let (known, first) = (closure.formulas.len(), closure.instances.len());
            for (number, rule) in rules.clone().filter(|(_, rule)| !rule.premises.is_empty()) {
                let is_new = |it: &Instance| it.principal.iter().all(|&at| at < known);
                let instances = rule.instances(terms, &closure.formulas, done.unwrap_or(0))?;
                for instance in arguments.fill(terms, rule, instances)?.into_iter().filter(is_new) {
                    let descendants = rule.replacements(terms, &instance)?;
                    closure.add(description, number, instance);
                    closure.extend(closure.instances.len() - 1, descendants, most);
                    budget.check_holding(closure.bytes + 100 * terms.count())?;
                }
            }
            let new = (first..closure.instances.len())
                .filter(|&at| closure.instances[at].kind == Kind::Choice);
            choices.extend(new.map(|at| (at, 0)));
            for (at, offered) in &mut choices {
                let (Ground { rule, instance, .. }, mut descendants) =
                    (&closure.instances[*at], Vec::new());
                for position in std::mem::replace(offered, known)..known {
                    let member = (position, closure.formulas[position]);
                    description.rules[*rule].place(
                        terms,
                        instance,
                        member,
                        true,
                        &mut descendants,
                    )?;
                }
                closure.extend(*at, descendants, most);
                budget.check_holding(closure.bytes + 100 * terms.count())?;
            }
            done = Some(known);
        }
        for (number, rule) in rules.filter(|(_, rule)| rule.premises.is_empty()) {
            let instances = rule.instances(terms, &closure.formulas, 0)?;
            for instance in arguments.fill(terms, rule, instances)? {
                closure.add(description, number, instance);
            }
        }
        closure.index(description, budget)?;
        Ok(closure)
    }

    pub(super) fn item_count(&self) -> usize {
        self.formulas.len() + 1
    }

    /// `None` for [`WHOLE`].
    pub(super) fn formula(&self, item: Item) -> Option<Formula> {
        self.formulas.get_index((item as usize).checked_sub(1)?).copied()
    }

    /// The premises of a choice, on a branch that `has` some items. Each is in order.
    pub(super) fn premises(&self, choice: u32, has: impl Fn(Item) -> bool) -> Premises<Item> {
        let premise = |arcs: &Vec<Arc>| {
            sorted(arcs.iter().filter(|arc| has(arc.needs)).map(|arc| arc.to).collect())
        };
        self.instances[choice as usize].premises.iter().map(premise).collect()
    }

    /// Whether `one` is at least as near to α as `other`.
    pub(super) fn covers(&self, one: Element, other: Element) -> bool {
        self.algebra.join(one, other) == one
    }

    fn add(&mut self, description: &Description, number: usize, instance: Instance) {
        let rule = &description.rules[number];
        let kind = match rule.premises.is_empty() {
            true => Kind::Axiom,
            false if is_local(description, rule) => Kind::Local,
            false => Kind::Choice,
        };
        let trace = |whole: &Option<Element>| {
            whole.filter(|_| description.traces_whole).map(|it| (WHOLE, it))
        };
        let premises = rule
            .whole
            .iter()
            .map(|whole| vec![Arc { needs: WHOLE, to: WHOLE, trace: trace(whole) }])
            .collect();
        let principal = instance.principal.iter().map(|&at| at as Item + 1).collect();
        self.bytes += 400;
        self.instances.push(Ground {
            rule: number,
            kind,
            keeps: true,
            instance,
            principal,
            premises,
        });
    }

    fn extend(&mut self, instance: usize, descendants: Vec<Descendant>, most: usize) {
        let item = |position: usize| position as Item + 1;
        for Descendant { premise, formula, member, traces } in descendants {
            if self.formulas.len() >= most && !self.formulas.contains(&formula) {
                self.is_whole = false;
                continue;
            }
            let (needs, to) =
                (member.map_or(WHOLE, item), item(self.formulas.insert_full(formula).0));
            let traces = traces.iter().map(|&(from, element)| Some((item(from), element)));
            let traces = traces.clone().chain((traces.len() == 0).then_some(None));
            self.instances[instance].premises[premise].extend(traces.map(|trace| Arc {
                needs,
                to,
                trace,
            }));
            self.bytes += 40;
        }
    }

    /// Finds the classes, forgets the traces that cannot be good, and lists the uses of each item.
    fn index(&mut self, description: &Description, budget: &Budget) -> Result<(), Refusal> {
        let count = self.item_count();
        self.class = good_classes(&self.algebra, count, traces(self.instances.iter()));
        for arc in self.instances.iter_mut().flat_map(|ground| ground.premises.iter_mut().flatten())
        {
            let class = self.class[arc.to as usize];
            let stays = |&(from, element): &(Item, Element)| {
                class.is_some()
                    && self.class[from as usize] == class
                    && self.algebra.is_below_alpha(element)
            };
            arc.trace = arc.trace.filter(stays);
        }
        self.break_loops(description, budget)?;
        let local = self.instances.iter().filter(|ground| ground.kind == Kind::Local);
        let parts = local.flat_map(|ground| {
            let arcs = ground.premises.iter().flatten();
            arcs.flat_map(|arc| ground.principal.iter().map(|&from| (from, arc.to, ())))
        });
        let depth = Digraph::from_arcs(count, parts).components().of;
        self.uses = vec![Vec::new(); count];
        for (number, ground) in (0..).zip(&self.instances) {
            let principal = ground
                .principal
                .iter()
                .copied()
                .chain(ground.principal.is_empty().then_some(WHOLE));
            principal.clone().for_each(|item| self.uses[item as usize].push(number));
            let depth = principal.map(|item| depth[item as usize]).min().unwrap_or(0);
            self.urgency.push((description.rules[ground.rule].eager, depth));
        }
        self.uses.iter_mut().for_each(Vec::dedup);
        self.survey_traces();
        Ok(())
    }

    fn survey_traces(&mut self) {
        let count = self.item_count();
        let (mut is_entered, mut backwards) = (vec![false; count], Vec::new());
        for ground in &self.instances {
            for (premise, arcs) in ground.premises.iter().enumerate() {
                for arc in arcs.iter().filter(|arc| arc.to != WHOLE) {
                    let member =
                        Some(arc.needs).filter(|&it| it != WHOLE || ground.principal.is_empty());
                    let principal = ground.principal.iter().copied().filter(|_| member.is_none());
                    backwards.extend(principal.chain(member).map(|from| (arc.to, from, ())));
                }
                for step in ground.steps(premise).filter(|_| ground.kind == Kind::Local) {
                    self.has_parallel_traces |=
                        std::mem::replace(&mut is_entered[step.to as usize], true);
                }
            }
        }
        // One more vertex leads to every item with a class.
        let classes = (0..count as Item).filter(|&item| self.class[item as usize].is_some());
        backwards.extend(classes.map(|item| (count as Item, item, ())));
        let (reached_by, _) =
            Digraph::from_arcs(count + 1, backwards.iter().copied()).search_from(count);
        self.leads_to_class = reached_by.iter().map(Option::is_some).collect();
    }

    /// Makes a choice of each local instance in which a trace can progress for ever, so that every good
    /// path is one of the game. What an eager rule has taken apart does not go on through it.
    fn break_loops(&mut self, description: &Description, budget: &Budget) -> Result<(), Refusal> {
        let local = self.instances.iter().filter(|ground| ground.kind == Kind::Local);
        let class = good_classes(&self.algebra, self.item_count(), traces(local));
        let is_loop = |ground: &Ground| {
            let mut arcs = traces([ground].into_iter()).filter(|trace| trace.2 != Element::ZERO);
            ground.kind == Kind::Local
                && arcs.any(|(from, to, _)| {
                    class[to as usize].is_some() && class[from as usize] == class[to as usize]
                })
        };
        let is_eager =
            |ground: &Ground| description.rules[ground.rule].eager && ground.principal.len() == 1;
        let mut stays = vec![true; self.item_count()];
        for ground in self
            .instances
            .iter()
            .filter(|it| it.kind == Kind::Local && is_eager(it) && !is_loop(it))
        {
            stays[ground.principal[0] as usize] = false;
        }
        for ground in self.instances.iter_mut().filter(|ground| is_loop(ground)) {
            (ground.kind, ground.keeps) = (Kind::Choice, !is_eager(ground));
            let goes_on = |&item: &Item| {
                stays[item as usize] && (ground.keeps || ground.principal[0] != item)
            };
            let arc = |item: Item| Arc {
                needs: item,
                to: item,
                trace: self.class[item as usize].map(|_| (item, Element::ZERO)),
            };
            let sides: Vec<Arc> = (1..stays.len() as Item).filter(goes_on).map(arc).collect();
            ground.premises.iter_mut().for_each(|premise| premise.extend(&sides));
            self.bytes += ground.premises.len() * size_of_val(&*sides);
            budget.check_holding(self.bytes)?;
        }
        Ok(())
    }
}

fn traces<'c>(
    instances: impl Iterator<Item = &'c Ground> + Clone,
) -> impl Iterator<Item = (Item, Item, Element)> + Clone {
    let arcs = instances.flat_map(|ground| ground.premises.iter().flatten());
    arcs.filter_map(|arc| arc.trace.map(|(from, element)| (from, arc.to, element)))
}

/// The strongly connected component of each vertex, if the traces within it join to α.
fn good_classes(
    algebra: &Algebra,
    vertices: usize,
    traces: impl Iterator<Item = (u32, u32, Element)> + Clone,
) -> Vec<Option<u32>> {
    let traces = traces.filter(|trace| algebra.is_below_alpha(trace.2));
    let components = Digraph::from_arcs(vertices, traces.clone()).components();
    let mut joins = vec![Element::ZERO; components.count];
    for (from, _, element) in traces.filter(|&(from, to, _)| components.together(from, to)) {
        let join = &mut joins[components.of[from as usize] as usize];
        *join = algebra.join(*join, element);
    }
    components
        .of
        .iter()
        .map(|&class| (joins[class as usize] == algebra.alpha()).then_some(class))
        .collect()
}

/// Whether every premise has all side formulas as they were, with their traces, and no other context.
pub(super) fn is_local(description: &Description, rule: &Rule) -> bool {
    let is_kept = |part: &Part| {
        let is_same = |source: usize| {
            rule.conclusion[source].is_bare() && rule.conclusion[source].side == part.side
        };
        part.is_bare() && matches!(part.traces[..], [(source, Element::ZERO)] if is_same(source))
    };
    let has_left = description.terms.language.turnstile.is_some();
    let keeps_all = |premise: &Vec<Part>| {
        let contexts = premise.iter().filter(|part| part.context.is_some());
        let has = |side: Side| contexts.clone().any(|part| part.side == side);
        contexts.clone().all(is_kept) && has(Side::Right) && (has(Side::Left) || !has_left)
    };
    rule.premises.iter().all(keeps_all)
        && rule
            .whole
            .iter()
            .all(|whole| whole.is_some_and(|it| description.algebra.is_below_alpha(it)))
}
