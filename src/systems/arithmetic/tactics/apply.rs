//! Using a hypothesis such as ∀x. φ → ∀y. ψ → χ.

use super::{Draft, choose, close, keep_given, on_left, rule_on, weaken};
use crate::base::{Refusal, text};
use crate::syntax::{Name, Reader, Symbol};
use crate::systems::arithmetic::logical::Logical;
use crate::systems::arithmetic::matching::Embeddings;
use crate::systems::arithmetic::syntax::Connective::{And, Implies};
use crate::systems::arithmetic::syntax::Quantifier::{Exists, Forall};
use crate::systems::arithmetic::syntax::Side::{Left, Right};
use crate::systems::arithmetic::syntax::{
    Form, Formula, Sequent, Side, Substitution, Term, read_term,
};
use crate::systems::kit::Goal;

/// Opening a quantifier copies the formula, so a clause may have this many.
const QUANTIFIERS: usize = 64;

/// A hypothesis taken apart, with an unknown for each of its ∀.
pub(super) struct Clause {
    /// The name of each unknown, which no user can type, and that of its bound variable.
    unknowns: Vec<(Name, Name)>,
    /// The conjuncts of its premises.
    premises: Vec<Formula>,
    pub(super) conclusion: Formula,
    /// Its free variables, each standing for itself.
    pub(super) fixed: Substitution,
}

impl Clause {
    pub(super) fn of(hypothesis: &Formula) -> Result<Self, Refusal> {
        let fixed =
            hypothesis.variables().map(|name| (name.clone(), Term::variable(name))).collect();
        let mut clause = Self {
            unknowns: Vec::new(),
            premises: Vec::new(),
            conclusion: hypothesis.clone(),
            fixed,
        };
        loop {
            let formula = clause.conclusion.clone();
            if let Some(hint) = formula.binder(Forall) {
                if clause.unknowns.len() == QUANTIFIERS {
                    return Err(Refusal::limit(format!(
                        "a tactic fills {QUANTIFIERS} quantifiers at most; use `allL` first"
                    )));
                }
                let unknown = Name::from(format!("?{}", clause.unknowns.len()));
                clause.conclusion = formula.instance(&Term::variable(&unknown));
                clause.unknowns.push((unknown, hint.clone()));
            } else if let Some((premise, rest)) = formula.parts(Implies) {
                clause.add_premise(premise);
                clause.conclusion = rest.clone();
            } else {
                return Ok(clause);
            }
        }
    }

    fn add_premise(&mut self, premise: &Formula) {
        let mut pending = vec![premise];
        while let Some(formula) = pending.pop() {
            match formula.parts(And) {
                Some((left, right)) => pending.extend([right, left]),
                None => self.premises.push(formula.clone()),
            }
        }
    }

    /// Whether `formula` is an equation under any number of ∀.
    pub(super) fn is_equation(mut formula: &Formula) -> bool {
        while let Form::Quantified(Forall, _, body) = formula.kind() {
            formula = body;
        }
        formula.equation().is_some()
    }

    pub(super) fn require_all(&self, terms: &Substitution, item: usize) -> Result<(), Refusal> {
        if self.unknowns.iter().all(|(unknown, _)| terms.contains_key(unknown)) {
            return Ok(());
        }
        let variables = text::list(self.unknowns.iter().map(|(_, hint)| hint));
        Err(Refusal::new(format!(
            "matching does not find all the terms; give them for {variables} in this order, as in `apply {} TERM, ...`",
            item + 1
        )))
    }

    /// Terms for its unknowns: from the conclusion with as many premises as are hypotheses, or
    /// else from the premises alone, in a way that gives something new.
    pub(super) fn solve(&self, sequent: &Sequent, given: &Substitution) -> Option<Substitution> {
        let (aim, premises) =
            ((Right, &self.conclusion), || self.premises.iter().map(|premise| (Left, premise)));
        let with_all: Vec<(Side, &Formula)> = [aim].into_iter().chain(premises()).collect();
        let with_one = premises().take(8).map(|premise| vec![aim, premise]);
        let attempts =
            [with_all].into_iter().chain(with_one).chain([vec![aim], premises().collect()]);
        let is_useful = |terms: &Substitution| {
            self.unknowns.iter().all(|(unknown, _)| terms.contains_key(unknown)) && {
                let instance = self.conclusion.substitute(terms);
                instance.measure().check().is_ok() && !sequent.has(Left, &instance)
            }
        };
        attempts
            .flat_map(|patterns| Embeddings::new(patterns, sequent, given.clone()).take(64))
            .find(is_useful)
    }

    /// Uses ∀L and →L on `hypothesis`, which stays. Gives the goal that assumes the conclusion, and that.
    pub(super) fn instantiate(
        &self,
        draft: &mut Draft<'_>,
        hypothesis: &Formula,
        terms: &Substitution,
        reduced: Option<&Formula>,
    ) -> Result<(Goal, Formula), Refusal> {
        let (mut goal, mut formula) = (Goal::ROOT, hypothesis.clone());
        let mut terms = self.unknowns.iter().filter_map(|(unknown, _)| terms.get(unknown));
        loop {
            let keep = keep_given(draft, &formula);
            if let Some(term) = formula.binder(Forall).and_then(|_| terms.next()) {
                [goal] = on_left(draft, goal, "allL", &formula, &format!("{term} {keep}"))?;
                formula = formula.instance(term);
            } else if let Some((premise, rest)) = formula.parts(Implies) {
                let [proved, assumed] = on_left(draft, goal, "impL", &formula, keep)?;
                discharge(draft, proved, premise, reduced)?;
                (goal, formula) = (assumed, rest.clone());
            } else {
                return Ok((goal, formula));
            }
        }
    }
}

/// Closes what it can of a premise, conjunct by conjunct. What stays open loses `reduced`.
fn discharge(
    draft: &mut Draft<'_>,
    goal: Goal,
    premise: &Formula,
    reduced: Option<&Formula>,
) -> Result<(), Refusal> {
    let mut pending = vec![(goal, premise)];
    while let Some((goal, formula)) = pending.pop() {
        if close::attempt(draft, goal)? {
            continue;
        }
        if let Some((left, right)) = formula.parts(And) {
            let [first, second] =
                draft.apply(goal, &rule_on(draft, goal, "andR", (Right, formula), "")?)?;
            pending.extend([(first, left), (second, right)]);
        } else {
            weaken(draft, goal, |side, other| {
                side == Left || other == formula || Some(other) != reduced
            })?;
        }
    }
    Ok(())
}

/// The hypotheses that begin with ∀ or are implications.
pub(super) fn clauses(sequent: &Sequent) -> Vec<usize> {
    let is_clause =
        |formula: &Formula| formula.binder(Forall).is_some() || formula.parts(Implies).is_some();
    sequent.items(Left).filter(|&item| is_clause(&sequent.formulas()[item])).collect()
}

/// Those of [`clauses`] whose conclusion is an instance away from a formula on the right.
fn aimed(sequent: &Sequent) -> Vec<usize> {
    let is_aimed = |clause: Clause| {
        Embeddings::new(vec![(Right, &clause.conclusion)], sequent, clause.fixed.clone())
            .next()
            .is_some()
    };
    clauses(sequent)
        .into_iter()
        .filter(|&item| Clause::of(&sequent.formulas()[item]).is_ok_and(is_aimed))
        .collect()
}

pub(super) fn apply(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    let sequent = draft.sequent(Goal::ROOT);
    let is_done = |reader: &Reader<'_>| reader.is_done() || reader.sees_word("keep");
    let fitting = Some(aimed(&sequent))
        .filter(|aimed| is_done(reader) && !aimed.is_empty())
        .unwrap_or_else(|| clauses(&sequent));
    let item = choose(reader, &sequent, "apply", "a hypothesis ∀x. φ or φ → ψ", &fitting)?;
    let hypothesis = &sequent.formulas()[item];
    let clause = Clause::of(hypothesis)?;
    let mut given = clause.fixed.clone();
    for (unknown, _) in &clause.unknowns {
        if !is_done(reader) {
            given.insert(unknown.clone(), read_term(reader)?);
            reader.take(Symbol::Comma);
        }
    }
    let terms = clause.solve(&sequent, &given).unwrap_or(given);
    clause.require_all(&terms, item)?;
    // If the conclusion is the goal, the premises take its place.
    let reduced = (!reader.take_word("keep")).then(|| clause.conclusion.substitute(&terms));
    let (goal, _) = clause.instantiate(draft, hypothesis, &terms, reduced.as_ref())?;
    close::attempt(draft, goal).map(drop)
}

/// `exR` with several terms.
pub(super) fn witnesses(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    fill(draft, reader, Right)
}

/// `allL` with several terms.
pub(super) fn instances(draft: &mut Draft<'_>, reader: &mut Reader<'_>) -> Result<(), Refusal> {
    fill(draft, reader, Left)
}

/// Gives a term to each of the quantifiers with which a formula on that side begins.
fn fill(draft: &mut Draft<'_>, reader: &mut Reader<'_>, side: Side) -> Result<(), Refusal> {
    let (rule, word, quantifier) =
        if side == Left { (Logical::AllL, "allL", Forall) } else { (Logical::ExR, "exR", Exists) };
    let given = draft.sequent(Goal::ROOT);
    let principal = &given.formulas()[rule.choose(word, &given, reader)?];
    let mut terms = vec![(reader.offset(), read_term(reader)?)];
    while reader.take(Symbol::Comma) || !(reader.is_done() || reader.sees_word("keep")) {
        terms.push((reader.offset(), read_term(reader)?));
    }
    let (mut goal, mut formula, keep) = (Goal::ROOT, principal.clone(), reader.take_word("keep"));
    for (filled, (at, term)) in terms.iter().enumerate() {
        if formula.binder(quantifier).is_none() {
            let room = text::count(filled, "term");
            return Err(Refusal::new(format!("{principal} has room for only {room}")).at(*at));
        }
        let stays = if filled == 0 { keep } else { given.has(side, &formula) };
        let rest = format!("{term}{}", if stays { " keep" } else { "" });
        [goal] = draft.apply(goal, &rule_on(draft, goal, word, (side, &formula), &rest)?)?;
        formula = formula.instance(term);
    }
    Ok(())
}
