//! The rules that the search tries at a sequent.

use crate::base::{Budget, Refusal};
use crate::proof::Inference;
use crate::systems::custom::bridge::FITS;
use crate::systems::custom::built_in::BuiltIn;
use crate::systems::custom::description::Description;
use crate::systems::custom::inductive::Production;
use crate::systems::custom::inference::Sequent;
use crate::systems::custom::instance::{Choices, Formula, Instance};
use crate::systems::custom::language::Sort;
use crate::systems::custom::pattern::Side;
use crate::systems::custom::rule::Rule;
use crate::systems::custom::split::Split;
use crate::systems::custom::terms::{Head, Term, TermSet, Terms};
use crate::systems::custom::text::Structure;
use crate::systems::custom::variables::Substitution;

/// Ways to split one context that are tried, and choices of arguments for one rule.
const SPLITS: usize = 4_096;
const GUESSES: usize = 64;

/// A rule that the search may apply, perhaps after a weakening.
pub(super) struct Step {
    pub(super) inferences: Vec<Inference<Sequent>>,
    pub(super) cost: usize,
    pub(super) is_invertible: bool,
}

pub(super) struct Steps {
    pub(super) steps: Vec<Step>,
    /// Whether a proof, if there is one, can begin with one of them.
    pub(super) is_exhaustive: bool,
}

/// Terms for some letters or variables, and how much deeper the search must be to try them.
#[derive(Clone, Default)]
struct Guess {
    terms: Vec<Term>,
    cost: usize,
}

impl Description {
    /// An axiom, or a rule that loses nothing and cannot go on for ever, so that no other need be tried.
    pub(super) fn forced(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
    ) -> Result<Option<Step>, Refusal> {
        let step = |inferences| Ok(Some(Step { inferences, cost: 0, is_invertible: true }));
        // Without fresh terms there are only so many sets, and the search sees when it is in a loop.
        let loops_show = terms.language.is_of_sets() && !self.built_in.contains(&BuiltIn::Subst);
        let is_safe = |rule: &Rule| {
            rule.asks.is_empty()
                && (rule.premises.is_empty() || (rule.eager && (loops_show || !rule.may_recur())))
        };
        for (rule, instance) in self.applicable(terms, sequent, is_safe)? {
            if self.free_positions(terms, rule, &instance, sequent).is_empty() {
                return step(self.weaken_and_apply(terms, rule, &instance, sequent, false)?);
            }
        }
        if let Some(unification) = self.unifications(terms, sequent).into_iter().next() {
            return step(vec![unification]);
        }
        for at in sequent.positions(Side::Left, |atom| terms.is_inductive(atom)) {
            if self.is_determined(terms, sequent.0[at].term)
                && !self.is_unfolded(terms, sequent, sequent.0[at].term)
            {
                return step(vec![self.case(terms, sequent, &format!("case {} keep", at + 1))?]);
            }
        }
        Ok(None)
    }

    pub(super) fn choices(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        budget: &Budget,
    ) -> Result<Steps, Refusal> {
        let mut found = Steps { steps: Vec::new(), is_exhaustive: true };
        self.add_introductions(terms, sequent, &mut found)?;
        self.add_cases(terms, sequent, &mut found)?;
        for rule in self.rules.iter().filter(|rule| rule.asks.is_empty() || !rule.admissible) {
            for instance in self.instances(terms, rule, sequent)? {
                budget.check()?;
                self.add_uses(terms, rule, instance, sequent, &mut found)?;
            }
        }
        for at in self.equations(terms, sequent) {
            found.is_exhaustive = false;
            let ways = ["", " back"]
                .iter()
                .filter(|_| !self.terms.language.names[self.equated()].are_constructors);
            let rewritings = ways.filter_map(|way| {
                self.rewrite(terms, sequent, &format!("rewrite {}{way}", at + 1)).ok()
            });
            found.steps.extend(rewritings.map(|it| Step {
                inferences: vec![it],
                cost: 1,
                is_invertible: true,
            }));
        }
        Ok(found)
    }

    /// An instance with each split and each guess. On sets it keeps its principal formulas unless it is eager.
    fn add_uses(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        mut instance: Instance,
        sequent: &Sequent,
        found: &mut Steps,
    ) -> Result<(), Refusal> {
        let structure = terms.language.structure;
        let free = self.free_positions(terms, rule, &instance, sequent);
        let splits = splits(structure, &free, rule.groups(structure));
        found.is_exhaustive &=
            rule.asks.is_empty() && !rule.has_free_border(structure) && splits.len() < SPLITS;
        let sorts: Vec<Sort> =
            rule.asks.iter().map(|&letter| rule.letters.all[letter].1.sort()).collect();
        let is_invertible = rule.eager && rule.asks.is_empty() && free.is_empty();
        let keep = structure == Structure::Sets && !is_invertible;
        for guess in guesses(self, terms, sequent, &sorts) {
            let asked = rule.asks.iter().zip(&guess.terms);
            if !asked.clone().all(|(&letter, &term)| terms.is_in(term, rule.letters.all[letter].1))
            {
                continue;
            }
            asked.for_each(|(&letter, &term)| instance.bindings[letter] = Some(term));
            for split in &splits {
                instance.choices =
                    Some(Box::new(Choices { split: split.clone(), names: Vec::new() }));
                match self.weaken_and_apply(terms, rule, &instance, sequent, keep) {
                    Ok(inferences) => {
                        found.steps.push(Step { inferences, cost: 1 + guess.cost, is_invertible })
                    }
                    Err(refusal) if refusal.is_limit() => return Err(refusal),
                    // Not every choice of positions is a split.
                    Err(_) => {}
                }
            }
        }
        Ok(())
    }

    fn add_introductions(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        found: &mut Steps,
    ) -> Result<(), Refusal> {
        for at in sequent.positions(Side::Right, |atom| terms.is_inductive(atom)) {
            for (number, production, given) in terms.fitting_productions(sequent.0[at].term) {
                // An ordinary predicate can only be proved from the left side, which thus says what its terms are.
                let is_ordinary =
                    |&it: &Term| !terms.is_inductive(it) && self.as_equation(terms, it).is_none();
                let ordinary: Vec<Term> =
                    production.body.iter().copied().filter(is_ordinary).collect();
                let (extra, known) = (&production.variables[given.len()..], given.len());
                let mut partial = self.supports(terms, sequent, &ordinary, given.clone());
                found.is_exhaustive &= partial.len() < FITS;
                if partial.iter().any(|it| it.len() < known + extra.len()) {
                    partial.splice(0..0, self.supports(terms, sequent, &production.body, given));
                }
                for substitution in partial {
                    let value = |variable: &Term| {
                        substitution.iter().find(|it| it.0 == *variable).map(|it| it.1)
                    };
                    let open = extra.iter().filter(|it| value(it).is_none());
                    let sorts: Vec<Sort> =
                        open.filter_map(|&variable| terms.sort(variable)).collect();
                    found.is_exhaustive &= sorts.is_empty();
                    for Guess { terms: guessed, cost } in guesses(self, terms, sequent, &sorts) {
                        let mut guessed = guessed.into_iter();
                        let arguments =
                            extra.iter().filter_map(|it| value(it).or_else(|| guessed.next()));
                        let arguments: Vec<String> =
                            arguments.map(|it| terms.write(it)).collect::<Result<_, _>>()?;
                        let line =
                            format!("intro {} {} {}", at + 1, number + 1, arguments.join(", "));
                        let inferences = vec![self.intro(terms, sequent, &line)?];
                        let cost = cost + usize::from(!production.body.is_empty());
                        found.steps.push(Step { inferences, cost, is_invertible: false });
                    }
                }
            }
        }
        Ok(())
    }

    /// An atom is kept when it is split, since a companion may need it, and is then not split again. That is
    /// only right if the atoms that support it do not in their turn rest on it.
    fn add_cases(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        found: &mut Steps,
    ) -> Result<(), Refusal> {
        let atoms = sequent.positions(Side::Left, |atom| terms.is_inductive(atom));
        let (mut circular, new): (Vec<usize>, Vec<usize>) =
            atoms.into_iter().partition(|&at| self.is_unfolded(terms, sequent, sequent.0[at].term));
        loop {
            let others =
                (0..sequent.0.len()).filter(|at| !circular.contains(at)).map(|at| sequent.0[at]);
            let (founded, count) = (Sequent(others.collect()), circular.len());
            circular.retain(|&at| !self.is_unfolded(terms, &founded, sequent.0[at].term));
            if circular.len() == count {
                break;
            }
        }
        for (at, keep) in
            new.into_iter().map(|at| (at, " keep")).chain(circular.into_iter().map(|at| (at, "")))
        {
            let inferences = vec![self.case(terms, sequent, &format!("case {}{keep}", at + 1))?];
            found.steps.push(Step { inferences, cost: 1, is_invertible: true });
        }
        Ok(())
    }

    /// The ways to find some atoms on the left that extend `given`.
    fn supports(
        &self,
        terms: &Terms,
        sequent: &Sequent,
        atoms: &[Term],
        given: Substitution,
    ) -> Vec<Substitution> {
        let atoms = Sequent(atoms.iter().map(|&term| Formula { side: Side::Left, term }).collect());
        self.fits(terms, [&atoms, sequent], given, 0, |_| false)
            .into_iter()
            .map(|fit| fit.substitution)
            .collect()
    }

    /// The arguments of the atoms that one production derives from the left side. A variable that its body
    /// lacks may be any of `plain`.
    fn consequences(&self, terms: &mut Terms, sequent: &Sequent, plain: &TermSet) -> TermSet {
        let mut found = TermSet::default();
        for Production { head, body, variables } in terms.productions.clone().iter() {
            for known in self.supports(terms, sequent, body, Vec::new()) {
                let open = variables.iter().filter(|&&it| known.iter().all(|pair| pair.0 != it));
                for &term in
                    plain.iter().take(if known.len() < variables.len() { GUESSES } else { 1 })
                {
                    let whole: Substitution =
                        known.iter().copied().chain(open.clone().map(|&it| (it, term))).collect();
                    let atom = terms.substitute(*head, &whole).ok();
                    found.extend(atom.iter().flat_map(|&atom| terms.pool.parts(atom)));
                }
            }
        }
        found
    }

    /// Whether the left side has the body of a production for this atom.
    fn is_unfolded(&self, terms: &mut Terms, sequent: &Sequent, atom: Term) -> bool {
        terms.fitting_productions(atom).into_iter().any(
            |(_, Production { mut body, .. }, mut given)| {
                // Equations that have been solved are no longer there.
                body.retain(|&condition| match self.as_equation(terms, condition) {
                    Some((left, right)) => {
                        let is_known = |side: Term| {
                            terms
                                .variables([side])
                                .iter()
                                .all(|it| given.iter().any(|pair| pair.0 == *it))
                        };
                        let (known, other) =
                            if is_known(left) { (left, right) } else { (right, left) };
                        !(is_known(known) && {
                            let value = terms.replace(known, &given);
                            terms.generalises(other, value, &mut given)
                        })
                    }
                    None => true,
                });
                !self.supports(terms, sequent, &body, given).is_empty()
            },
        )
    }

    /// Whether the cases of an atom are none, or one with smaller atoms and no new variable.
    fn is_determined(&self, terms: &mut Terms, atom: Term) -> bool {
        let is_possible = |production: &&Production| !self.clash(terms, production.head, atom);
        let possible: Vec<&Production> = terms.productions_of(atom).filter(is_possible).collect();
        let [Production { head, body, variables }] = possible[..] else {
            return possible.is_empty();
        };
        let weight = |term: Term| terms.size(term) + terms.variables([term]).len();
        variables.len() == terms.variables([*head]).len()
            && body
                .iter()
                .all(|&it| terms.size(it) < terms.size(*head) && weight(it) < weight(*head))
            && terms.size(atom) > 1 + terms.pool.parts(atom).len()
    }

    /// Whether two atoms have distinct constructors at the top of some argument.
    fn clash(&self, terms: &Terms, one: Term, other: Term) -> bool {
        let mut arguments = terms.pool.parts(one).iter().zip(terms.pool.parts(other));
        arguments.any(|(&one, &other)| {
            [one, other].iter().all(|&it| terms.is_constructed(it, self.equated()))
                && terms.node(one).0 != terms.node(other).0
        })
    }
}

/// The ways to send the `free` positions to the premises, or the first [`SPLITS`] of them.
fn splits(structure: Structure, free: &[usize], groups: usize) -> Vec<Split> {
    let mut splits = vec![Split { groups: vec![Vec::new(); groups], border: None }];
    for &position in free {
        for place in 0..splits.len() {
            for group in 0..groups {
                // In a list, one context takes a stretch of neighbours.
                let is_apart =
                    splits[place].groups[group].last().is_some_and(|&last| last + 1 < position);
                if splits.len() < SPLITS
                    && !(structure == Structure::Lists && is_apart && free.len() > 8)
                {
                    splits.push(splits[place].clone());
                    splits
                        .last_mut()
                        .into_iter()
                        .for_each(|split| split.groups[group].push(position));
                }
            }
        }
    }
    splits
}

/// For each sort a term of the sequent, or at a higher cost one that a production or a function of one
/// argument makes of those.
fn guesses(
    description: &Description,
    terms: &mut Terms,
    sequent: &Sequent,
    sorts: &[Sort],
) -> Vec<Guess> {
    let mut guesses = vec![Guess::default()];
    for &sort in sorts {
        let candidates = candidates(description, terms, sequent, sort);
        let extend = |guess: &Guess, &(term, cost): &(Term, usize)| Guess {
            terms: [&guess.terms[..], &[term]].concat(),
            cost: guess.cost + cost,
        };
        guesses = guesses
            .iter()
            .flat_map(|guess| candidates.iter().map(move |it| extend(guess, it)))
            .collect();
        guesses.sort_by_key(|guess| guess.cost);
        guesses.truncate(GUESSES);
    }
    guesses
}

fn candidates(
    description: &Description,
    terms: &mut Terms,
    sequent: &Sequent,
    sort: Sort,
) -> Vec<(Term, usize)> {
    if sort == 0 {
        return Vec::new();
    }
    let has_sort = |&term: &Term| terms.sort(term) == Some(sort);
    let mut plain: TermSet = terms.subterms(sequent.terms()).into_iter().filter(has_sort).collect();
    let heads = terms.subterms(sequent.terms().chain(terms.productions.iter().map(|it| it.head)));
    let is_unary = |&term: &Term| matches!(terms.node(term), (Head::Call(..), [_]) if terms.language.names[sort].arguments == Some(sort));
    let mut functions: Vec<Head> = heads
        .into_iter()
        .filter(has_sort)
        .filter(is_unary)
        .map(|it| terms.node(it).0.clone())
        .collect();
    functions.sort();
    functions.dedup();
    plain.retain(|&term| terms.pool.reach(term) == 0);
    let language = terms.language.clone();
    let constants = language
        .operators
        .iter()
        .enumerate()
        .filter(|(_, it)| it.sort == sort && it.arguments.is_empty());
    plain.extend(constants.map(|(operator, _)| terms.pool.apply(Head::Operator(operator), [])));
    if plain.is_empty() && language.names[sort].are_variables {
        plain.insert(terms.pool.apply(Head::Variable(sort, "a".into()), []));
    }
    let mut larger = description.consequences(terms, sequent, &plain);
    larger.retain(|&term| terms.sort(term) == Some(sort));
    for function in functions {
        larger.extend(plain.iter().map(|&term| terms.pool.apply(function.clone(), [term])));
    }
    plain
        .iter()
        .map(|&term| (term, 0))
        .chain(larger.difference(&plain).map(|&term| (term, 1)))
        .collect()
}
