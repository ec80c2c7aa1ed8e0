//! A calculus from a file, set up for one goal: its sequents, and its rules applied to them.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::description::Description;
use super::instance::{Descendant, Formula, Formulas, Instance};
use super::pattern::{Letters, Placed, Side};
use super::print::Style;
use super::rule::Rule;
use super::split::Split;
use super::terms::{Head, Term, Terms};
use super::text::Structure;
use super::values::Premise;
use crate::base::{Refusal, limits, text};
use crate::proof::Inference;
use crate::syntax::pool::Pool;
use crate::syntax::{Grammar, Reader, positions};
use crate::trace::Element;

/// The formulas on the left, and then those on the right. In a set or a multiset the smaller come first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sequent(pub(super) Arc<[Formula]>);

impl Sequent {
    pub(super) fn new(terms: &Terms, formulas: impl IntoIterator<Item = Formula>) -> Self {
        Self::arrange(terms, &Vec::from_iter(formulas)).0
    }

    /// The sequent of these formulas, and the position of each. Copies in a multiset keep their order.
    pub(super) fn arrange(terms: &Terms, formulas: &[Formula]) -> (Self, Vec<usize>) {
        let structure = terms.language.structure;
        let mut order: Vec<usize> = (0..formulas.len()).collect();
        order.sort_by(|&one, &other| {
            let (one, other) = (formulas[one], formulas[other]);
            let by_side = one.side.cmp(&other.side);
            match structure {
                Structure::Lists => by_side,
                _ => by_side.then_with(|| terms.compare(one.term, other.term)),
            }
        });
        let (mut arranged, mut positions) = (Vec::with_capacity(order.len()), vec![0; order.len()]);
        for place in order {
            if structure != Structure::Sets || arranged.last() != Some(&formulas[place]) {
                arranged.push(formulas[place]);
            }
            positions[place] = arranged.len() - 1;
        }
        (Self(arranged.into()), positions)
    }

    pub(super) fn formulas(&self) -> Formulas {
        self.0.iter().copied().collect()
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        self.0.iter().map(|formula| formula.term)
    }

    /// The positions of the `wanted` formulas of a side.
    pub(super) fn positions(&self, side: Side, wanted: impl Fn(Term) -> bool) -> Vec<usize> {
        (0..self.0.len()).filter(|&at| self.0[at].side == side && wanted(self.0[at].term)).collect()
    }
}

/// A rule of the file, applied to a sequent but for the formulas that it has no place for.
struct Application {
    inference: Inference<Sequent>,
    /// Their positions. They must be weakened away first.
    left_over: Vec<usize>,
}

pub(crate) struct Custom {
    pub(super) description: Arc<Description>,
    terms: Mutex<Terms>,
    pub(super) goal: Sequent,
    pub(super) warnings: Vec<String>,
}

impl Custom {
    pub(super) fn new(
        description: Arc<Description>,
        goal: &str,
        grammar: Option<&Arc<Grammar>>,
    ) -> Result<Self, Refusal> {
        let mut terms = description.terms.clone();
        terms.grammar = grammar.cloned().unwrap_or(terms.grammar);
        let of_definitions = terms.load_productions()?;
        let (goal, of_goal) = description.read_goal(&mut terms, goal)?;
        description.rows(&mut terms, &goal)?;
        let warnings = [of_goal, of_definitions, description.warnings.clone()].concat();
        Ok(Self { description, terms: Mutex::new(terms), goal, warnings })
    }

    /// The same calculus with a copy of its terms that has grown since.
    pub(super) fn with_terms(&self, terms: Terms) -> Self {
        let (description, goal) = (self.description.clone(), self.goal.clone());
        Self { description, terms: Mutex::new(terms), goal, warnings: Vec::new() }
    }

    pub(super) fn terms(&self) -> MutexGuard<'_, Terms> {
        self.terms.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether `sequent` is the goal of `other`, under the same rules and productions. Each goal has a pool
    /// of its own, so both are copied to a third.
    pub(super) fn states(&self, sequent: &Sequent, other: &Self) -> bool {
        let mut common = Pool::default();
        let mut copy = |calculus: &Self, sequent: &Sequent| -> Vec<Vec<Term>> {
            let terms = calculus.terms();
            let side =
                |side| sequent.0.iter().filter(|it| it.side == side).map(|it| it.term).collect();
            let productions =
                terms.productions.iter().map(|it| [&[it.head], &it.body[..]].concat());
            let lists = [side(Side::Left), side(Side::Right)].into_iter().chain(productions);
            lists.map(|list: Vec<Term>| common.import(&terms.pool, &list, Head::clone)).collect()
        };
        let (one, another) = (&self.description, &other.description);
        (Arc::ptr_eq(one, another) || one.text.essence() == another.text.essence())
            && copy(self, sequent) == copy(other, &other.goal)
    }
}

impl Terms {
    /// The term in full, so that it can be read back.
    pub(super) fn write(&self, term: Term) -> Result<String, Refusal> {
        self.print(term, Style::Typed, limits::SEQUENT_BYTES).map_err(|_| too_long())
    }
}

impl Description {
    /// A goal, and the warnings about it.
    pub(super) fn read_goal(
        &self,
        terms: &mut Terms,
        goal: &str,
    ) -> Result<(Sequent, Vec<String>), Refusal> {
        let (language, grammar, mut atoms) =
            (&self.terms.language, terms.grammar.clone(), Letters::atoms());
        let mut reader = Reader::new(&grammar, goal)?;
        let placed = language
            .sequent(&mut reader, &mut atoms)
            .map_err(|why| language.advise(&grammar, goal, why))?;
        language.examine(&mut reader, &placed, &atoms);
        Ok((self.build_sequent(terms, &placed, &atoms)?, reader.into_warnings()))
    }

    /// Reads a sequent up to the end of the text.
    pub(super) fn read_sequent(
        &self,
        terms: &mut Terms,
        reader: &mut Reader<'_>,
    ) -> Result<Sequent, Refusal> {
        let mut atoms = Letters::atoms();
        let placed = self.terms.language.sequent(reader, &mut atoms)?;
        self.build_sequent(terms, &placed, &atoms)
    }

    fn build_sequent(
        &self,
        terms: &mut Terms,
        placed: &[Placed],
        atoms: &Letters,
    ) -> Result<Sequent, Refusal> {
        let (bindings, mut formulas) = (terms.themselves(atoms), Vec::new());
        for Placed { side, pattern, at } in placed {
            let term = terms.build(pattern, &bindings)?;
            terms.check_monotone(term).map_err(|why| why.at(*at))?;
            formulas.push(Formula { side: *side, term });
        }
        if self.has_one_conclusion
            && formulas.iter().filter(|it| it.side == Side::Right).count() != 1
        {
            let noun = self.terms.language.noun(0);
            let cause = format!("a sequent of this calculus has {noun} on the right, and only one");
            return Err(Refusal::new(cause).at(placed.last().map_or(0, |last| last.at)));
        }
        Ok(Sequent::new(terms, formulas))
    }

    /// The sequent in full, so that it can be read back.
    pub(super) fn write(&self, terms: &Terms, sequent: &Sequent) -> Result<String, Refusal> {
        let (mut formulas, mut left) = (Vec::new(), limits::SEQUENT_BYTES);
        for formula in sequent.0.iter() {
            let written = terms.print(formula.term, Style::Typed, left).map_err(|_| too_long())?;
            left = left.saturating_sub(written.len());
            formulas.push((formula.side, written));
        }
        Ok(self.join(formulas.into_iter(), Style::Typed))
    }

    /// Applies a rule as it is typed: one that is built in, or one of the file that leaves nothing over.
    pub(super) fn infer(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        line: &str,
    ) -> Result<Inference<Sequent>, Refusal> {
        let word = text::first_word(line).0;
        if let Some(rule) =
            self.built_in.iter().find(|it| it.usage().word().eq_ignore_ascii_case(word))
        {
            return rule.apply(self, terms, sequent, line);
        }
        let rule = self.rule(word).ok_or_else(|| {
            let words = self.manual.iter().map(|usage| usage.word()).chain(["decompose"]);
            let hint = match word {
                "wk" | "only" if !terms.language.is_of_sets() => {
                    ": this calculus has only the rules of its file".into()
                }
                _ => text::suggestion(
                    word,
                    words.chain(terms.language.is_of_sets().then_some("only")),
                ),
            };
            Refusal::new(format!("there is no rule `{:.40}`{hint}", text::printable(word))).at(0)
        })?;
        let (instance, keep) = self.choose(terms, rule, sequent, line)?;
        let Application { inference, left_over } =
            self.apply(terms, rule, &instance, sequent, keep)?;
        match left_over.first() {
            None => Ok(inference),
            Some(&first) => Err(Refusal::new(format!(
                "{} has no place for {}: drop it with `wk{}`",
                rule.name,
                terms.draw(sequent.0[first].term, 80),
                positions(&left_over)
            ))),
        }
    }

    /// The instances of a rule. On multisets and lists, those only that have a place for every formula.
    pub(super) fn instances(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        sequent: &Sequent,
    ) -> Result<Vec<Instance>, Refusal> {
        if terms.language.is_of_sets() {
            return rule.instances(terms, &sequent.formulas(), 0);
        }
        let (all, mut fitting) = (rule.instances(terms, &*sequent.0, 0)?, Vec::new());
        if all.len().saturating_mul(sequent.0.len()) > 10 * limits::MATCHES {
            return Err(Refusal::limit(format!("`{}` can be matched in too many ways", rule.word)));
        }
        for instance in all {
            if rule.candidates(terms, &instance, sequent)?.is_some() {
                fitting.push(instance);
            }
        }
        Ok(fitting)
    }

    /// Rule, instance and all side formulas give the premises. With `keep`, the principal formulas
    /// are in the contexts too; it is left out of the spelling where it makes no difference.
    fn apply(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        chosen: &Instance,
        sequent: &Sequent,
        keep: bool,
    ) -> Result<Application, Refusal> {
        let (instance, structure) =
            (&rule.with_fresh(terms, chosen, sequent)?, terms.language.structure);
        let (mut split, mut left_over) = (Split::default(), Vec::new());
        let drafts = if structure == Structure::Sets {
            rule.on_sets(terms, instance, sequent, keep, &mut left_over)?
        } else {
            let candidates = rule.candidates(terms, instance, sequent)?;
            let candidates = candidates
                .ok_or_else(|| Refusal::new(format!("{} does not fit here", rule.name)))?;
            let wanted = instance.choices.as_ref().map_or(&split, |choices| &choices.split);
            let (owners, stored) = rule.owners(structure, candidates, wanted)?;
            split = stored;
            rule.shared_out(terms, instance, sequent, &owners)?
        };
        let mut premises = Vec::new();
        for (number, mut premise) in drafts.into_iter().enumerate() {
            premise.whole = rule.whole[number];
            for trace in rule.term_traces.iter().filter(|trace| trace.premises.contains(&number)) {
                let (from, to) = (
                    terms.build(&trace.from, &instance.bindings)?,
                    terms.build(&trace.to, &instance.bindings)?,
                );
                premise.term_traces.push((from, trace.element, to));
            }
            premises.push(self.finish(terms, sequent, &premise)?);
        }
        if keep
            && let plain = self.apply(terms, rule, chosen, sequent, false)?
            && plain.inference.premises == premises
        {
            return Ok(plain);
        }
        let principal =
            BTreeSet::from_iter(self.named_positions(rule, instance)).into_iter().collect();
        let spelling = self.spell(terms, rule, instance, keep, &split)?;
        let inference = Inference { rule: spelling, name: rule.name, principal, premises };
        Ok(Application { inference, left_over })
    }

    /// The rule, after a weakening of the formulas that it has no place for, if there are any.
    pub(super) fn weaken_and_apply(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        instance: &Instance,
        sequent: &Sequent,
        keep: bool,
    ) -> Result<Vec<Inference<Sequent>>, Refusal> {
        let Application { inference, left_over } =
            self.apply(terms, rule, instance, sequent, keep)?;
        if left_over.is_empty() {
            return Ok(vec![inference]);
        }
        let (weakening, mut moved) = (self.weaken(terms, sequent, &left_over)?, instance.clone());
        moved
            .principal
            .iter_mut()
            .for_each(|at| *at -= left_over.partition_point(|dropped| dropped < at));
        let inference = self.apply(terms, rule, &moved, &weakening.premises[0].0, keep)?.inference;
        Ok(vec![weakening, inference])
    }

    /// Drops the formulas at some ascending positions.
    pub(super) fn weaken(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        dropped: &[usize],
    ) -> Result<Inference<Sequent>, Refusal> {
        let mut premise = Premise::default();
        for at in (0..sequent.0.len()).filter(|at| dropped.binary_search(at).is_err()) {
            premise.add(sequent.0[at], [(at, Element::ZERO)]);
        }
        let (rule, premises) =
            (format!("wk{}", positions(dropped)), vec![self.finish(terms, sequent, &premise)?]);
        Ok(Inference { rule, name: "Wk", principal: dropped.to_vec(), premises })
    }
}

impl Rule {
    /// The premises where sequents are sets. Side formulas that no context takes go to `left_over`.
    fn on_sets(
        &self,
        terms: &mut Terms,
        instance: &Instance,
        sequent: &Sequent,
        keep: bool,
        left_over: &mut Vec<usize>,
    ) -> Result<Vec<Premise>, Refusal> {
        let mut descendants = self.replacements(terms, instance)?;
        for (position, &formula) in sequent.0.iter().enumerate() {
            let is_principal = instance.principal.contains(&position);
            if (keep || !is_principal)
                && !self.place(terms, instance, (position, formula), keep, &mut descendants)?
            {
                left_over.extend((!is_principal).then_some(position));
            }
        }
        let mut premises = vec![Premise::default(); self.premises.len()];
        for Descendant { premise, formula, traces, .. } in descendants {
            premises[premise].add(formula, traces);
        }
        Ok(premises)
    }
}

fn too_long() -> Refusal {
    Refusal::limit(format!(
        "written in full, this would take more than {} MB",
        limits::SEQUENT_BYTES >> 20
    ))
}
