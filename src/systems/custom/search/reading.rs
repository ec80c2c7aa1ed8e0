//! Reading a model or a word off a refutation, as the calculus file says.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::clauses::Reach;
use super::refutation::Refuter;
use crate::base::Key::{Field, Item};
use crate::base::{Budget, Misread, Refusal, limits, text};
use crate::syntax::Reader;
use crate::systems::custom::description::Description;
use crate::systems::custom::inference::Sequent;
use crate::systems::custom::language::Range;
use crate::systems::custom::pattern::{Letters, Placed, Side};
use crate::systems::custom::print::Style;
use crate::systems::custom::terms::{Bindings, Term, Terms};
use crate::systems::custom::text::{Property, ReadingText, Shape, StepText};
use crate::tactics::game::search::Reply;
use crate::tactics::prover::model::{Model, Point, merge_bisimilar};
use crate::tactics::prover::refutation::Counterexample;

/// A sequent of patterns, with their letters.
struct Patterns {
    placed: Vec<Placed>,
    letters: Letters,
}

/// A rule that goes from one state to the next, and what its arc is called.
struct Step {
    rule: usize,
    by: Label,
}

enum Label {
    /// What this letter of the rule stands for.
    Letter(usize),
    /// Empty for an arc without a name.
    Fixed(String),
}

/// The field `counterexample` of a file, checked.
pub(in crate::systems::custom) struct Reading {
    shape: Shape,
    /// The goals that it is claimed for, if not all.
    goal: Option<Patterns>,
    holds: Option<Patterns>,
    steps: Vec<Step>,
    closed: Vec<Property>,
}

impl Reading {
    /// `None` if the file has no such field.
    pub(in crate::systems::custom) fn new(
        description: &Description,
    ) -> Result<Option<Self>, Misread> {
        let text = &description.text.counterexample;
        if *text == ReadingText::default() {
            return Ok(None);
        }
        if !description.is_propositional() {
            let cause = "counterexamples are read only where sequents are sets of formulas without variables";
            return Err(Misread::at(&[Field("counterexample")], Refusal::new(cause)));
        }
        let at = |field| move |why| Misread::at(&[Field("counterexample"), Field(field)], why);
        let step = |(place, step)| {
            let here =
                |why| Misread::at(&[Field("counterexample"), Field("steps"), Item(place)], why);
            Step::read(description, step, text.shape).map_err(here)
        };
        if text.shape == Shape::Word && !(text.holds.is_empty() && text.closed.is_empty()) {
            let cause = "a word has only its letters: drop `holds` and `closed`, or `shape`";
            return Err(at("shape")(Refusal::new(cause)));
        }
        Ok(Some(Self {
            shape: text.shape,
            goal: Patterns::read(description, &text.goal).map_err(at("goal"))?,
            holds: Patterns::read_literal(description, &text.holds).map_err(at("holds"))?,
            steps: text.steps.iter().enumerate().map(step).collect::<Result<_, _>>()?,
            closed: text.closed.clone(),
        }))
    }

    /// `None` if the reading is not claimed for this goal, or the refutation is no word.
    pub(super) fn counterexample(
        &self,
        refuter: &Refuter,
        goal: &Sequent,
        budget: &Budget,
    ) -> Result<Option<Counterexample>, Refusal> {
        let terms = &mut *refuter.calculus.terms();
        if let Some(patterns) = &self.goal
            && !patterns.fit(terms, goal)?
        {
            return Ok(None);
        }
        let mut labels = IndexSet::<String, FxBuildHasher>::default();
        let mut points = self.points(refuter, terms, &mut labels, budget)?;
        if self.shape == Shape::Word {
            let word = word(&points).map(|word| word.into_iter().map(|it| labels[it].clone()));
            return Ok(word.map(|word| Counterexample::Word(word.collect())));
        }
        let fixed = self.steps.iter().filter_map(|step| match &step.by {
            Label::Fixed(name) => Some(name.clone()),
            Label::Letter(_) => None,
        });
        labels.extend(fixed);
        close(&mut points, labels.len(), &self.closed, budget)?;
        let name = |label: usize| Some(labels[label].as_str()).filter(|name| !name.is_empty());
        Ok(Some(Counterexample::Model(Model::of(merge_bisimilar(points), name)?)))
    }

    /// A state for the goal, and for each world that a step leads to. Its arcs are numbered in `labels`.
    fn points(
        &self,
        refuter: &Refuter,
        terms: &mut Terms,
        labels: &mut IndexSet<String, FxBuildHasher>,
        budget: &Budget,
    ) -> Result<Vec<Point<usize>>, Refusal> {
        let closure = &refuter.closure;
        let mut atoms = vec![None];
        for formula in &closure.formulas {
            let literal = self.holds.as_ref().filter(|it| it.placed[0].side == formula.side);
            let atom = literal.map(|it| it.binding(terms, 0, formula.term)).transpose()?.flatten();
            atoms.push(
                atom.map(|bindings| bindings[0].map(|it| name(terms, it)).unwrap_or_default()),
            );
        }
        let mut met = IndexSet::<u32, FxBuildHasher>::from_iter([self.settle(refuter, 0)]);
        let (mut points, mut reach) = (Vec::new(), Reach::new(closure));
        while let Some(&world) = met.get_index(points.len()) {
            if points.len().is_multiple_of(1024) {
                budget.check()?;
            }
            let world = &refuter.worlds[world as usize];
            world.follow(closure, &mut reach);
            let mut holding: Vec<String> =
                reach.items.iter().filter_map(|&item| atoms[item as usize].clone()).collect();
            holding.sort_unstable();
            let mut next = BTreeSet::new();
            for reply in &world.replies {
                let Some(step) = self.step(refuter, reply) else { continue };
                let bindings = &closure.instances[reply.choice as usize].instance.bindings;
                let label = match &step.by {
                    Label::Letter(letter) => bindings[*letter].map(|it| name(terms, it)),
                    Label::Fixed(name) => Some(name.clone()),
                };
                let to = met.insert_full(self.settle(refuter, reply.world)).0;
                next.insert((labels.insert_full(label.unwrap_or_default()).0, to));
            }
            points.push(Point { holding, next: next.into_iter().collect() });
        }
        Ok(points)
    }

    fn step(&self, refuter: &Refuter, reply: &Reply<u32>) -> Option<&Step> {
        let rule = refuter.closure.instances[reply.choice as usize].rule;
        self.steps.iter().find(|step| step.rule == rule)
    }

    /// The world at which a state is complete. A choice that is no step, as on `[(a*)*]p`, only
    /// takes more of the same state apart.
    fn settle(&self, refuter: &Refuter, mut world: u32) -> u32 {
        let mut met = FxHashSet::default();
        loop {
            let mut replies = refuter.worlds[world as usize].replies.iter();
            match replies.find(|reply| self.step(refuter, reply).is_none()) {
                Some(reply) if met.insert(world) => world = reply.world,
                _ => return world,
            }
        }
    }
}

fn name(terms: &Terms, term: Term) -> String {
    terms.print(term, Style::Typed, limits::SEQUENT_BYTES).unwrap_or_else(|cut| cut)
}

/// The labels along the states, if they form one finite path.
fn word(points: &[Point<usize>]) -> Option<Vec<usize>> {
    let (last, others) = points.split_last()?;
    let label = |(at, point): (usize, &Point<usize>)| match point.next[..] {
        [(label, to)] if to == at + 1 => Some(label),
        _ => None,
    };
    others.iter().enumerate().map(label).collect::<Option<_>>().filter(|_| last.next.is_empty())
}

/// Adds the fewest arcs that give the relation of each label these properties.
fn close(
    points: &mut [Point<usize>],
    labels: usize,
    properties: &[Property],
    budget: &Budget,
) -> Result<(), Refusal> {
    for at in 0..points.len() {
        if properties.contains(&Property::Reflexive) {
            points[at].next.extend((0..labels).map(|label| (label, at)));
        }
        if properties.contains(&Property::Symmetric) {
            for (label, to) in points[at].next.clone() {
                points[to].next.push((label, at));
            }
        }
    }
    let mut arcs = 0;
    for at in (0..points.len()).rev().filter(|_| !properties.is_empty()) {
        let mut seen = IndexSet::<_, FxBuildHasher>::from_iter(points[at].next.iter().copied());
        let mut next = 0;
        while let Some(&(label, to)) = seen.get_index(next)
            && properties.contains(&Property::Transitive)
        {
            seen.extend(points[to].next.iter().filter(|arc| arc.0 == label));
            next += 1;
        }
        arcs += seen.len();
        budget.check_holding(32 * arcs)?;
        seen.sort_unstable();
        points[at].next = seen.into_iter().collect();
    }
    Ok(())
}

impl Step {
    fn read(description: &Description, text: &StepText, shape: Shape) -> Result<Self, Refusal> {
        let (rules, found) = (&description.rules, description.rule(&text.rule));
        let place = found.and_then(|found| rules.iter().position(|rule| rule.word == found.word));
        let rule = place.ok_or_else(|| {
            let hint = text::suggestion(&text.rule, rules.iter().map(|rule| rule.name));
            Refusal::new(format!("there is no rule `{:.40}`{hint}", text::printable(&text.rule)))
        })?;
        let (own, by) = (&rules[rule], text::printable(text.by.trim()));
        if own.premises.is_empty() || super::closure::is_local(description, own) {
            return Err(Refusal::new(format!(
                "{} stays in one state; a step is a rule that drops or changes side formulas",
                own.name
            )));
        }
        let is_meant = |(name, range): &(_, Range)| {
            *range != Range::Context && by == AsRef::<str>::as_ref(name)
        };
        let is_letter = description.terms.language.letters.iter().any(|letter| letter.0 == by);
        match own.letters.all.iter().position(is_meant) {
            Some(letter) => Ok(Self { rule, by: Label::Letter(letter) }),
            None if is_letter => {
                Err(Refusal::new(format!("`{by}` is in no principal formula of {}", own.name)))
            }
            None if by.is_empty() && shape == Shape::Word => {
                Err(Refusal::new("say which letter of the rule the word gets, as in `by: \"a\"`"))
            }
            None => Ok(Self { rule, by: Label::Fixed(by.into_owned()) }),
        }
    }
}

impl Patterns {
    fn read(description: &Description, typed: &str) -> Result<Option<Self>, Refusal> {
        if typed.trim().is_empty() {
            return Ok(None);
        }
        let (language, mut letters) = (&description.terms.language, Letters::default());
        let placed = language.sequent(&mut Reader::new(&language.grammar, typed)?, &mut letters)?;
        Ok(Some(Self { placed, letters }))
    }

    fn read_literal(description: &Description, typed: &str) -> Result<Option<Self>, Refusal> {
        match Self::read(description, typed)? {
            Some(Self { placed, letters })
                if placed.len() != 1 || !matches!(letters.all[..], [(_, Range::Atom(_))]) =>
            {
                Err(Refusal::new(
                    "give one formula with one letter for an atom, such as `!p`, or `p =>` if \
                     sequents have two sides",
                ))
            }
            read => Ok(read),
        }
    }

    /// What the letters stand for, if the pattern at `place` matches.
    fn binding(
        &self,
        terms: &mut Terms,
        place: usize,
        term: Term,
    ) -> Result<Option<Bindings>, Refusal> {
        let mut bindings = SmallVec::from_elem(None, self.letters.all.len());
        let pattern = (&self.placed[place].pattern, &self.letters);
        Ok(terms.matches(pattern, term, &mut bindings)?.then_some(bindings))
    }

    /// Whether each formula of `goal` has a pattern, and each pattern that is no context has one formula.
    fn fit(&self, terms: &mut Terms, goal: &Sequent) -> Result<bool, Refusal> {
        let is_context = |place: usize| {
            self.placed[place].pattern.letters().any(|it| self.letters.all[it].1 == Range::Context)
        };
        let mut free: Vec<(usize, Side)> =
            self.placed.iter().map(|it| it.side).enumerate().collect();
        free.sort_by_key(|&(place, _)| is_context(place));
        'formulas: for formula in goal.0.iter() {
            for (at, &(place, side)) in free.iter().enumerate() {
                if side == formula.side && self.binding(terms, place, formula.term)?.is_some() {
                    if !is_context(place) {
                        free.remove(at);
                    }
                    continue 'formulas;
                }
            }
            return Ok(false);
        }
        Ok(free.iter().all(|&(place, _)| is_context(place)))
    }
}
