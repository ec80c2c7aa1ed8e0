//! A calculus from a file, set up for one goal: its sequents, and its rules applied to them.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::description::Description;
use super::instance::{Descendant, Formula, Formulas, Instance};
use super::language::{Operator, Range};
use super::pattern::{Letters, Side};
use super::print::Style;
use super::rule::Rule;
use super::terms::{Head, Term, Terms};
use crate::base::{Refusal, limits, text};
use crate::proof::Inference;
use crate::syntax::pool::Pool;
use crate::syntax::{Grammar, Reader, Role, Symbol, Token, positions};
use crate::trace::{Element, Trace, TraceMap};

/// A set of formulas on each side: first the left, and on each side the smaller ones first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sequent(pub(super) Arc<[Formula]>);

impl Sequent {
    pub(super) fn new(terms: &Terms, formulas: impl IntoIterator<Item = Formula>) -> Self {
        let mut formulas: Vec<Formula> = formulas.into_iter().collect();
        formulas.sort_by(|one, other| {
            one.side.cmp(&other.side).then_with(|| terms.compare(one.term, other.term))
        });
        formulas.dedup();
        Self(formulas.into())
    }

    pub(super) fn formulas(&self) -> Formulas {
        self.0.iter().copied().collect()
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
        let (goal, warnings) = read_goal(&mut terms, goal)?;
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

    /// Whether `sequent` is the goal of `other`. Each goal has a pool of its own, so both are copied to a third.
    pub(super) fn states(&self, sequent: &Sequent, other: &Self) -> bool {
        let (own, others) = (&self.description, &other.description);
        let mut common = Pool::default();
        let mut copy = |calculus: &Self, sequent: &Sequent| -> Vec<(Side, Term)> {
            let terms: Vec<Term> = sequent.0.iter().map(|formula| formula.term).collect();
            let copies = common.import(&calculus.terms().pool, &terms, Head::clone);
            sequent.0.iter().map(|formula| formula.side).zip(copies).collect()
        };
        (Arc::ptr_eq(own, others) || own.text.essence() == others.text.essence())
            && copy(self, sequent) == copy(other, &other.goal)
    }

    /// Applies a rule as it is typed: weakening, or one of the file that leaves nothing over.
    pub(super) fn infer(
        &self,
        sequent: &Sequent,
        line: &str,
    ) -> Result<Inference<Sequent>, Refusal> {
        let (terms, word) = (&mut *self.terms(), text::first_word(line).0);
        if word.eq_ignore_ascii_case("wk") {
            let dropped = self.description.positions(line, sequent)?;
            return Ok(self.description.weaken(sequent, &dropped));
        }
        let rule = self.description.rule(word).ok_or_else(|| {
            let words = self.description.rules.iter().map(|rule| rule.word.as_str()).chain([
                "wk",
                "only",
                "decompose",
            ]);
            Refusal::new(format!(
                "there is no rule `{:.40}`{}",
                text::printable(word),
                text::suggestion(word, words)
            ))
            .at(0)
        })?;
        let (instance, keep) = self.description.choose(terms, rule, sequent, line)?;
        let Application { inference, left_over } =
            self.description.apply(terms, rule, &instance, sequent, keep)?;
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
}

/// A goal, and the warnings about it.
pub(super) fn read_goal(terms: &mut Terms, goal: &str) -> Result<(Sequent, Vec<String>), Refusal> {
    let (language, mut atoms) = (terms.language.clone(), Letters::atoms());
    let grammar = terms.grammar.clone();
    let mut reader = Reader::new(&grammar, goal)?;
    let placed = language.sequent(&mut reader, &mut atoms)?;
    let names: BTreeSet<&str> = atoms.all.iter().map(|atom| &*atom.0).collect();
    reader.check_propositions(&names);
    for name in &names {
        if let Some(word) = language.operators.iter().find_map(|it| word_within(it, name)) {
            reader.warn(format!(
                "`{name:.64}` is read as one atom; put blanks around `{word}` if the operator is meant"
            ));
        }
    }
    if names.len() < atoms.all.len() {
        reader.warn("one name is used in two sorts, and is read as two different atoms".to_owned());
    }
    let (bindings, mut formulas) = (terms.themselves(&atoms), Vec::new());
    for it in placed {
        formulas.push(Formula { side: it.side, term: terms.build(&it.pattern, &bindings)? });
    }
    Ok((Sequent::new(terms, formulas), reader.into_warnings()))
}

/// The operator's word in capitals, if `name` has it where it could stand, as in `pUq` and `Fack`.
fn word_within<'a>(operator: &'a Operator, name: &str) -> Option<&'a str> {
    let word = operator.typed.iter().map(|piece| piece.trim()).find(|piece| !piece.is_empty())?;
    let could_stand = match operator.role? {
        Role::Prefix(_) => name.strip_prefix(word)?.starts_with(char::is_alphabetic),
        Role::Infix(..) => {
            name.starts_with(char::is_lowercase) && name.contains(word) && !name.ends_with(word)
        }
        _ => false,
    };
    (could_stand && word.chars().all(char::is_uppercase)).then_some(word)
}

impl Description {
    /// The positions of the formulas that have a trace value. That of the whole sequent comes last.
    pub(super) fn traced(&self, sequent: &Sequent) -> std::ops::Range<usize> {
        let middle = sequent.0.partition_point(|formula| formula.side == Side::Left);
        let first = if self.is_traced(Side::Left) { 0 } else { middle };
        first..if self.is_traced(Side::Right) { sequent.0.len() } else { middle }
    }

    /// Rule, instance and all side formulas give the premises. With `keep`, the principal formulas
    /// are in the contexts too; it is left out of the spelling where it makes no difference.
    fn apply(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        instance: &Instance,
        sequent: &Sequent,
        keep: bool,
    ) -> Result<Application, Refusal> {
        let (mut descendants, mut left_over) = (rule.replacements(terms, instance)?, Vec::new());
        for (position, &formula) in sequent.0.iter().enumerate() {
            let is_principal = instance.principal.contains(&position);
            if (keep || !is_principal)
                && !rule.place(terms, instance, (position, formula), keep, &mut descendants)?
            {
                left_over.extend((!is_principal).then_some(position));
            }
        }
        let premise = |number: usize| {
            let own: Vec<&Descendant> =
                descendants.iter().filter(|it| it.premise == number).collect();
            let premise = Sequent::new(terms, own.iter().map(|it| it.formula));
            let places = premise.formulas();
            let traces = own.iter().flat_map(|it| {
                let to = places.get_index_of(&it.formula).unwrap_or(0);
                it.traces.iter().map(move |&(from, element)| (from, element, to))
            });
            let map = self.trace_map([sequent, &premise], traces, rule.whole[number]);
            (premise, map)
        };
        let premises: Vec<(Sequent, TraceMap)> = (0..rule.premises.len()).map(premise).collect();
        if keep
            && let plain = self.apply(terms, rule, instance, sequent, false)?
            && plain.inference.premises == premises
        {
            return Ok(plain);
        }
        let mut arguments = Vec::new();
        for term in rule.asks.iter().filter_map(|&letter| instance.bindings[letter]) {
            arguments.push(
                terms.print(term, Style::Typed, limits::SEQUENT_BYTES).map_err(|_| too_long())?,
            );
        }
        let keep = if keep { " keep" } else { "" };
        let spelling = format!(
            "{}{}{keep} {}",
            rule.word,
            positions(&instance.principal),
            arguments.join(", ")
        );
        let principal =
            BTreeSet::from_iter(instance.principal.iter().copied()).into_iter().collect();
        let inference = Inference {
            rule: spelling.trim_end().to_owned(),
            name: rule.name,
            principal,
            premises,
        };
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
        let (weakening, mut moved) = (self.weaken(sequent, &left_over), instance.clone());
        moved
            .principal
            .iter_mut()
            .for_each(|at| *at -= left_over.partition_point(|dropped| dropped < at));
        let inference = self.apply(terms, rule, &moved, &weakening.premises[0].0, keep)?.inference;
        Ok(vec![weakening, inference])
    }

    /// Drops the formulas at some ascending positions.
    pub(super) fn weaken(&self, sequent: &Sequent, dropped: &[usize]) -> Inference<Sequent> {
        let kept: Vec<usize> =
            (0..sequent.0.len()).filter(|at| dropped.binary_search(at).is_err()).collect();
        let premise = Sequent(kept.iter().map(|&at| sequent.0[at]).collect());
        let traces = kept.iter().enumerate().map(|(to, &from)| (from, Element::ZERO, to));
        let map = self.trace_map([sequent, &premise], traces, Some(Element::ZERO));
        let rule = format!("wk{}", positions(dropped));
        Inference { rule, name: "Wk", principal: dropped.to_vec(), premises: vec![(premise, map)] }
    }

    /// From traces between positions to traces between values.
    fn trace_map(
        &self,
        sequents: [&Sequent; 2],
        traces: impl Iterator<Item = (usize, Element, usize)>,
        whole: Option<Element>,
    ) -> TraceMap {
        let [below, above] = sequents.map(|sequent| self.traced(sequent));
        let traces = traces.filter(|(from, _, to)| below.contains(from) && above.contains(to));
        let traces = traces
            .map(|(from, element, to)| Trace::new(from - below.start, element, to - above.start));
        let whole = whole
            .filter(|_| self.traces_whole)
            .map(|element| Trace::new(below.len(), element, above.len()));
        traces.chain(whole).collect()
    }

    /// The positions after the first word of `line`, ascending. There must be one.
    pub(super) fn positions(&self, line: &str, sequent: &Sequent) -> Result<Vec<usize>, Refusal> {
        let (mut reader, word) =
            (Reader::arguments(&self.terms.language.grammar, line)?, text::first_word(line).0);
        let named = BTreeSet::from_iter(reader.positions(sequent.0.len())?);
        reader.finish(&format!("{word} N..."))?;
        if named.is_empty() {
            return Err(Refusal::new(format!("say which formulas, as in `{word} 1 3`")));
        }
        Ok(named.into_iter().collect())
    }

    /// The instance that `line` names, with its arguments, and whether it says `keep`.
    pub(super) fn choose(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        sequent: &Sequent,
        line: &str,
    ) -> Result<(Instance, bool), Refusal> {
        // An argument may begin with a number, so `cut 1` and `cut 1 + a` may have no position.
        let mut read = |most: usize| self.arguments(terms, rule, sequent, line, most);
        let (named, keep, given) = match read(rule.principal.len()) {
            Err(refusal) if !rule.asks.is_empty() => read(0).or(Err(refusal))?,
            read => read?,
        };
        let mut fitting = rule.instances(terms, &sequent.formulas(), 0)?;
        let anywhere = fitting
            .first()
            .map(|first| format!("; `{}{}` does", rule.word, positions(&first.principal)));
        fitting
            .retain(|instance| named.iter().all(|position| instance.principal.contains(position)));
        let exact = fitting.iter().position(|instance| instance.principal[..] == named[..]);
        let place = exact.or((fitting.len() == 1 || rule.premises.is_empty()).then_some(0));
        let Some(mut instance) = place.and_then(|place| fitting.get(place)).cloned() else {
            let (word, conclusion) = (&rule.word, self.schema(rule).conclusion);
            let ways = text::list(
                fitting.iter().take(8).map(|it| format!("`{word}{}`", positions(&it.principal))),
            );
            return Err(Refusal::new(match anywhere {
                _ if !fitting.is_empty() => {
                    format!("`{word}` fits in several ways: choose among {ways}")
                }
                Some(hint) => {
                    format!("`{word}{}` does not fit {conclusion}{hint}", positions(&named))
                }
                None => format!("{} needs a sequent of the form {conclusion}", rule.name),
            }));
        };
        rule.asks
            .iter()
            .zip(given)
            .for_each(|(&letter, term)| instance.bindings[letter] = Some(term));
        Ok((instance, keep))
    }

    /// Up to `most` positions, `keep`, and a term for each letter that the rule asks for.
    fn arguments(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        sequent: &Sequent,
        line: &str,
        most: usize,
    ) -> Result<(Vec<usize>, bool, Vec<Term>), Refusal> {
        let (language, grammar) = (&self.terms.language, terms.grammar.clone());
        let (mut reader, mut named, mut given) =
            (Reader::arguments(&grammar, line)?, Vec::new(), Vec::new());
        while named.len() < most
            && let Some(position) = reader.position(sequent.0.len())?
        {
            named.push(position);
        }
        let keep =
            (rule.asks.is_empty() || *reader.ahead(1) != Token::End) && reader.take_word("keep");
        for (name, range) in rule.asks.iter().map(|&letter| &rule.letters.all[letter]) {
            let (Range::Any(sort) | Range::Atom(sort)) = *range else { continue };
            if reader.is_done() || !(given.is_empty() || reader.take(Symbol::Comma)) {
                return Err(reader.expected(&format!("{} for {name}", language.noun(sort))));
            }
            let (at, mut atoms) = (reader.offset(), Letters::atoms());
            let (pattern, _) = language.expression(&mut reader, Some(sort), &mut atoms)?;
            let bindings = terms.themselves(&atoms);
            let term = terms.build(&pattern, &bindings)?;
            if matches!(range, Range::Atom(_)) && !matches!(terms.node(term).0, Head::Atom(_)) {
                return Err(Refusal::new(format!("{name} must be an atom")).at(at));
            }
            given.push(term);
        }
        let usage = self.manual.iter().find(|usage| usage.word() == rule.word);
        reader.finish(usage.map_or(&rule.word, |usage| usage.syntax)).map(|()| (named, keep, given))
    }
}

pub(super) fn too_long() -> Refusal {
    Refusal::limit(format!(
        "written in full, this would take more than {} MB",
        limits::SEQUENT_BYTES >> 20
    ))
}
