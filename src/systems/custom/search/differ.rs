//! Comparing two calculi on every goal of their common syntax, the smallest first.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;

use crate::base::{Budget, Refusal};
use crate::proof::Logic;
use crate::systems::Catalogue;
use crate::systems::custom::inference::{Custom, Sequent};
use crate::systems::custom::language::{Language, Operator, Range, Sort};
use crate::tactics::prover::{Answer, Decide};

/// The time after which one goal counts as unknown.
const TIME: Duration = Duration::from_secs(1);

/// What keeps the parts of a goal apart, until it is known which need that.
const GAP: char = '\t';

/// How far a comparison has come.
#[derive(Default)]
pub(crate) struct Comparison {
    /// The first goal that only one calculus proves, and which one.
    pub(crate) difference: Option<(String, usize)>,
    /// All goals with at most this many symbols were tried.
    pub(crate) size: usize,
    pub(crate) goals: usize,
    /// How many of them got no verdict in one calculus, and the first.
    pub(crate) unknown: usize,
    pub(crate) first_unknown: Option<String>,
    /// Why it ended before the greatest size, with no difference.
    pub(crate) limit: Option<Refusal>,
}

/// The expressions that have been made, by sort and then by size. Each is in brackets if it needs them.
struct Expressions<'a> {
    calculi: [&'a Custom; 2],
    operators: Vec<&'a Operator>,
    made: Vec<Vec<Vec<String>>>,
    /// The normal forms of the formulas, in both calculi.
    known: FxHashSet<[Sequent; 2]>,
    budget: &'a Budget,
    bytes: usize,
}

impl Catalogue {
    /// Tries the goals with up to `atoms` atoms of each sort and `most` symbols in two logics.
    pub(crate) fn differ(
        logics: [&Logic; 2],
        atoms: usize,
        most: usize,
        budget: &Budget,
    ) -> Result<Comparison, Refusal> {
        let [Some(first), Some(second)] = logics.map(|logic| logic.calculus::<Custom>()) else {
            return Err(Refusal::new("only calculi that are written as files can be compared"));
        };
        if !(first.description.is_propositional() && second.description.is_propositional()) {
            let cause = "only calculi whose sequents are sets of formulas without variables can be compared";
            return Err(Refusal::new(cause));
        }
        let mut expressions = Expressions::new([first, second], atoms, budget)?;
        let mut comparison = Comparison::default();
        while comparison.size < most && comparison.difference.is_none() {
            match expressions.try_size(comparison.size + 1, &mut comparison) {
                Ok(()) => comparison.size += usize::from(comparison.difference.is_none()),
                Err(limit) if limit.is_limit() => {
                    return Ok(Comparison { limit: Some(limit), ..comparison });
                }
                Err(refusal) => return Err(refusal),
            }
        }
        Ok(comparison)
    }
}

impl<'a> Expressions<'a> {
    fn new(calculi: [&'a Custom; 2], atoms: usize, budget: &'a Budget) -> Result<Self, Refusal> {
        let [own, other] = calculi.map(|it| &*it.description.terms.language);
        if own.sorts.len() != other.sorts.len()
            || own.turnstile.is_some() != other.turnstile.is_some()
        {
            let cause =
                "the two calculi must have the same sorts, and a turnstile in both or in neither";
            return Err(Refusal::new(cause));
        }
        let is_shared = |&it: &&Operator| {
            let key = (it.sort, &it.arguments, &it.typed);
            other.operators.iter().any(|other| (other.sort, &other.arguments, &other.typed) == key)
        };
        let operators: Vec<&Operator> = own.operators.iter().filter(is_shared).collect();
        if operators.is_empty() {
            return Err(Refusal::new("the two calculi have no operator in common"));
        }
        let made = vec![vec![Vec::new(); 2]; own.sorts.len()];
        let mut expressions =
            Self { calculi, operators, made, known: FxHashSet::default(), budget, bytes: 0 };
        let mut names = FxHashSet::default();
        for sort in 0..own.sorts.len() {
            let fresh = atom_names(own, sort).filter(|name| names.insert(name.clone()));
            for name in fresh.take(atoms) {
                expressions.keep(sort, 1, name)?;
            }
        }
        Ok(expressions)
    }

    /// Keeps an expression, unless it is a formula with the normal forms of an earlier one.
    fn keep(&mut self, sort: Sort, size: usize, text: String) -> Result<(), Refusal> {
        self.bytes += 400 + text.len();
        self.budget.check_holding(self.bytes)?;
        if sort == 0 && !self.known.insert(self.read(&text)?) {
            return Ok(());
        }
        self.made[sort][size].push(text);
        Ok(())
    }

    /// Makes the expressions of the next size, and tries its goals until they show a difference.
    fn try_size(&mut self, size: usize, comparison: &mut Comparison) -> Result<(), Refusal> {
        self.budget.check()?;
        self.made.iter_mut().for_each(|sizes| sizes.resize(size + 1, Vec::new()));
        for operator in self.operators.clone() {
            let mut texts = Vec::new();
            self.fill(operator, 0, size - 1, String::new(), &mut texts)?;
            texts.into_iter().try_for_each(|text| self.keep(operator.sort, size, text))?;
        }
        let mut goal = [Vec::new(), Vec::new()];
        let first_side =
            usize::from(self.calculi[0].description.terms.language.turnstile.is_none());
        self.goals(&mut goal, (first_side, 0, 0), size, comparison).map(drop)
    }

    /// Adds to `texts` each way to give the arguments from `place` on `size` symbols in all.
    fn fill(
        &self,
        operator: &Operator,
        place: usize,
        size: usize,
        before: String,
        texts: &mut Vec<String>,
    ) -> Result<(), Refusal> {
        let before = before + &operator.typed[place];
        let Some(&sort) = operator.arguments.get(place) else {
            texts.extend(
                (size == 0).then(|| if place == 0 { before } else { format!("({before})") }),
            );
            return Ok(());
        };
        self.budget.check_holding(self.bytes + 100 * texts.len())?;
        let least = if place + 1 == operator.arguments.len() { size } else { 1 };
        for own in least..=size {
            for argument in &self.made[sort][own] {
                self.fill(
                    operator,
                    place + 1,
                    size - own,
                    format!("{before}{GAP}{argument}{GAP}"),
                    texts,
                )?;
            }
        }
        Ok(())
    }

    /// Tries each way to add `size` symbols to `goal`, a comma being one. Formulas are added in the
    /// order of their side, their size and their place, from `least` on.
    fn goals<'g>(
        &'g self,
        goal: &mut [Vec<&'g str>; 2],
        least: (usize, usize, usize),
        size: usize,
        comparison: &mut Comparison,
    ) -> Result<ControlFlow<()>, Refusal> {
        for (side, own) in
            (least.0..2).flat_map(|side| (1..=size).rev().map(move |own| (side, own)))
        {
            let formulas = self.made[0][own].iter().enumerate();
            for (place, formula) in formulas.filter(|&(place, _)| (side, own, place) >= least) {
                goal[side].push(formula);
                let flow = match size - own {
                    0 => self.compare(goal, comparison)?,
                    left => self.goals(goal, (side, own, place + 1), left - 1, comparison)?,
                };
                goal[side].pop();
                if flow.is_break() {
                    return Ok(flow);
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn compare(
        &self,
        [left, right]: &[Vec<&str>; 2],
        comparison: &mut Comparison,
    ) -> Result<ControlFlow<()>, Refusal> {
        let description = &self.calculi[0].description;
        let turnstile = description.terms.language.turnstile.as_ref().map_or("", |it| &it[0]);
        let text = format!("{} {turnstile} {}", left.join(", "), right.join(", "));
        let mut verdicts = [None; 2];
        for (calculus, verdict) in self.calculi.into_iter().zip(&mut verdicts) {
            // A search copies all terms of its calculus, so it gets one that has only its own.
            let calculus = Custom::new(Arc::clone(&calculus.description), &text, None)?;
            let answer = calculus.decide(&calculus.goal, &self.budget.clone().with_at_most(TIME));
            self.budget.check()?;
            *verdict = answer.ok().map(|answer| matches!(answer, Answer::Valid(_)));
        }
        comparison.goals += 1;
        self.budget.report(comparison.goals);
        match verdicts {
            [Some(first), Some(second)] if first == second => {}
            [Some(first), Some(_)] => {
                comparison.difference = Some((self.tidy(&text), usize::from(!first)));
                return Ok(ControlFlow::Break(()));
            }
            _ => {
                comparison.unknown += 1;
                comparison.first_unknown.get_or_insert_with(|| self.tidy(&text));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn read(&self, goal: &str) -> Result<[Sequent; 2], Refusal> {
        let [first, second] =
            self.calculi.map(|it| it.description.read_goal(&mut it.terms(), goal));
        Ok([first?.0, second?.0])
    }

    /// A goal without the gaps and brackets that neither calculus needs.
    fn tidy(&self, goal: &str) -> String {
        let (meant, mut kept) = (self.read(goal), Vec::from_iter(goal.chars().map(Some)));
        let (mut needless, mut open) = (Vec::new(), Vec::new());
        for (at, character) in goal.chars().enumerate() {
            match character {
                '(' => open.push(at),
                ')' => needless.extend(open.pop().map(|first| [first, at])),
                GAP => needless.insert(0, [at, at]),
                _ => {}
            }
        }
        let text = |kept: &[Option<char>]| String::from_iter(kept.iter().flatten());
        for places in needless {
            let mut fewer = kept.clone();
            places.into_iter().for_each(|at| fewer[at] = None);
            if self.read(&text(&fewer)) == meant {
                kept = fewer;
            }
        }
        text(&kept).trim().replace(GAP, " ")
    }
}

/// Names for the atoms of a sort: the letter that its file has for them, and those after it.
fn atom_names(language: &Language, sort: Sort) -> impl Iterator<Item = String> {
    let letter = language.letters.iter().find(|letter| letter.1 == Range::Atom(sort));
    let first =
        letter.map(|it| it.0.chars().next().filter(char::is_ascii_lowercase).unwrap_or('p'));
    let names = first.into_iter().flat_map(|first| (first..='z').chain('a'..first));
    names.map(String::from).filter(|name| {
        !language.operators.iter().any(|it| it.typed.iter().any(|piece| piece.trim() == name))
    })
}
