//! Free variables: fresh ones, substitutions, and the rule Subst.

use rustc_hash::FxHashSet;

use super::command::{read_name, read_term};
use super::description::Description;
use super::inference::Sequent;
use super::instance::{Formula, Instance};
use super::language::{Range, Sort};
use super::rule::Rule;
use super::terms::{Head, Term, Terms};
use super::values::{Change, Premise};
use crate::base::{Refusal, text};
use crate::proof::Inference;
use crate::syntax::printer::unused_name;
use crate::syntax::{Name, Reader, Symbol, Token};
use crate::trace::Element;

/// Variables, each with the term that is put for it.
pub(super) type Substitution = Vec<(Term, Term)>;

/// Words that rules are typed with, which no variable is called unless the user insists.
const KEYWORDS: [&str; 3] = ["keep", "with", "at"];

/// Makes the fresh variables of one premise.
pub(super) struct Fresh {
    taken: FxHashSet<Name>,
}

impl Fresh {
    /// They will differ from every name in these terms.
    pub(super) fn avoiding(terms: &Terms, used: impl IntoIterator<Item = Term>) -> Self {
        let parts = terms.subterms(used).into_iter();
        let free = parts.filter(|&part| !matches!(terms.node(part).0, Head::Opened(..)));
        Self { taken: free.filter_map(|part| terms.name(part).cloned()).collect() }
    }

    /// The variable with the name that the user has `given`, or else with one like `hint`.
    pub(super) fn variable(
        &mut self,
        terms: &mut Terms,
        sort: Sort,
        given: Option<&Name>,
        hint: &Name,
    ) -> Result<Term, Refusal> {
        let is_taken =
            |name: &Name| self.taken.contains(name) || terms.grammar.definition(name).is_some();
        let name = match given {
            Some(name) if is_taken(name) => {
                return Err(Refusal::new(format!(
                    "`{name:.40}` is not fresh, since it is in use here; choose another name, or give none"
                )));
            }
            Some(name) => name.clone(),
            None => unused_name(hint, 1, |name| is_taken(name) || KEYWORDS.contains(&&**name)),
        };
        self.taken.insert(name.clone());
        Ok(terms.pool.apply(Head::Variable(sort, name), []))
    }
}

impl Terms {
    /// The normal form of what [`Terms::replace`] gives.
    pub(super) fn substitute(
        &mut self,
        term: Term,
        pairs: &[(Term, Term)],
    ) -> Result<Term, Refusal> {
        if pairs.is_empty() {
            return Ok(term);
        }
        let replaced = self.replace(term, pairs);
        self.normalise(replaced)
    }

    /// The free variables of some terms, from left to right.
    pub(super) fn variables(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        self.subterms(roots).into_iter().filter(|&part| self.is_variable(part)).collect()
    }

    /// Extends `substitution` so that it makes `instance` of `general`, and says whether it could.
    pub(super) fn generalises(
        &self,
        general: Term,
        instance: Term,
        substitution: &mut Substitution,
    ) -> bool {
        /// Shared parts of a smaller term are cheaper to visit again than to remember.
        const SMALL: usize = 32;
        let mut pending: smallvec::SmallVec<[(Term, Term); 8]> =
            smallvec::smallvec![(general, instance)];
        let mut seen = FxHashSet::default();
        while let Some(pair @ (general, instance)) = pending.pop() {
            let ((head, parts), (other_head, others)) = (self.node(general), self.node(instance));
            let fits = match head {
                Head::Variable(..) => match substitution.iter().find(|known| known.0 == general) {
                    Some(known) => known.1 == instance,
                    None => {
                        substitution.push(pair);
                        self.pool.reach(instance) == 0
                    }
                },
                _ if parts.is_empty() => general == instance,
                _ => head == other_head && parts.len() == others.len(),
            };
            if !fits {
                return false;
            } else if self.size(general) < SMALL || seen.insert(pair) {
                pending.extend(parts.iter().copied().zip(others.iter().copied()));
            }
        }
        true
    }
}

impl Rule {
    /// The instance with a new variable for each fresh letter.
    pub(super) fn with_fresh(
        &self,
        terms: &mut Terms,
        instance: &Instance,
        sequent: &Sequent,
    ) -> Result<Instance, Refusal> {
        let mut instance = instance.clone();
        if self.fresh.is_empty() {
            return Ok(instance);
        }
        let given =
            instance.choices.as_ref().map(|choices| choices.names.clone()).unwrap_or_default();
        let mut fresh = Fresh::avoiding(
            terms,
            sequent.terms().chain(instance.bindings.iter().flatten().copied()),
        );
        for (place, &letter) in self.fresh.iter().enumerate() {
            let (own_name, range) = &self.letters.all[letter];
            let alike = (0..self.known).filter(|&other| self.letters.all[other].1 == *range);
            let bound = alike.filter_map(|other| match terms.node(instance.bindings[other]?).0 {
                Head::Opened(_, name) => Some(name.clone()),
                _ => None,
            });
            let hint = bound.into_iter().next().unwrap_or_else(|| own_name.clone());
            let variable = fresh.variable(terms, range.sort(), given.get(place), &hint)?;
            if let Some(opened) = instance.bindings[letter].replace(variable) {
                for term in instance.bindings.iter_mut().flatten() {
                    *term = terms.replace(*term, &[(opened, variable)]);
                }
            }
        }
        Ok(instance)
    }
}

impl Description {
    /// Reads `x := t, y := u` up to the end, for variables of `general`.
    pub(super) fn read_substitution(
        &self,
        terms: &mut Terms,
        reader: &mut Reader<'_>,
        general: &Sequent,
    ) -> Result<Substitution, Refusal> {
        let (variables, mut substitution) = (terms.variables(general.terms()), Substitution::new());
        while !reader.is_done() && (substitution.is_empty() || reader.take(Symbol::Comma)) {
            let (at, name) = (reader.offset(), read_name(reader)?);
            let is_next = |&it: &Term| {
                terms.name(it) == Some(&name) && substitution.iter().all(|done| done.0 != it)
            };
            let variable = variables.iter().copied().find(is_next).ok_or_else(|| {
                Refusal::new(format!(
                    "`{name:.40}` is no free variable of that sequent, or has a term already"
                ))
                .at(at)
            })?;
            if !reader.take(Symbol::Assign) {
                return Err(reader.expected("`:=`"));
            }
            let range = Range::Any(terms.sort(variable).unwrap_or(0));
            substitution.push((variable, read_term(terms, reader, range)?));
        }
        reader.finish("x := t, ...").map(|()| substitution)
    }

    /// The sequent and the substitution in `subst SEQUENT with x := t`.
    pub(super) fn read_subst(
        &self,
        terms: &mut Terms,
        line: &str,
    ) -> Result<(Sequent, Substitution), Refusal> {
        let grammar = terms.grammar.clone();
        let whole = Reader::arguments(&grammar, line)?;
        let tokens: Vec<_> = whole.lexemes().collect();
        let assignment = tokens.windows(3).find(|it| *it[2].0 == Token::Symbol(Symbol::Assign));
        let (end, rest) = match assignment {
            Some([(_, "with", end), (_, _, rest), _]) => (*end, *rest),
            _ => (line.len(), line.len()),
        };
        let start = tokens.first().map_or(end, |first| first.2.min(end));
        let premise =
            self.read_sequent(terms, &mut Reader::within(&grammar, line, &line[start..end])?)?;
        let substitution = self.read_substitution(
            terms,
            &mut Reader::within(&grammar, line, &line[rest..])?,
            &premise,
        )?;
        Ok((premise, substitution))
    }

    pub(super) fn subst(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        line: &str,
    ) -> Result<Inference<Sequent>, Refusal> {
        let (general, substitution) = self.read_subst(terms, line)?;
        self.subst_to(terms, sequent, &general, substitution)
    }

    /// The formulas of `general` under a substitution, in its order.
    pub(super) fn images(
        terms: &mut Terms,
        general: &Sequent,
        pairs: &[(Term, Term)],
    ) -> Result<Vec<Formula>, Refusal> {
        let image =
            |&Formula { side, term }| Ok(Formula { side, term: terms.substitute(term, pairs)? });
        general.0.iter().map(image).collect()
    }

    /// From an instance of `general` to `general`.
    pub(super) fn subst_to(
        &self,
        terms: &mut Terms,
        sequent: &Sequent,
        general: &Sequent,
        mut substitution: Substitution,
    ) -> Result<Inference<Sequent>, Refusal> {
        substitution.retain(|(variable, term)| variable != term);
        substitution.sort_by(|one, other| terms.compare(one.0, other.0));
        let images = Self::images(terms, general, &substitution)?;
        let (instance, places) = Sequent::arrange(terms, &images);
        if instance != *sequent {
            let instance = text::cut(&self.write(terms, &instance)?, 200);
            return Err(Refusal::new(format!(
                "that substitution gives {instance}, which is not this goal"
            )));
        }
        let mut pairs = Vec::new();
        for &(variable, term) in &substitution {
            pairs.push(format!("{} := {}", terms.write(variable)?, terms.write(term)?));
        }
        let with = if pairs.is_empty() { "" } else { " with " };
        let rule = format!("subst {}{with}{}", self.write(terms, general)?, pairs.join(", "));
        let mut premise = Premise::default();
        premise.change = Change::Instance(substitution);
        for (&formula, from) in general.0.iter().zip(places) {
            premise.add(formula, [(from, Element::ZERO)]);
        }
        let premises = vec![self.finish(terms, sequent, &premise)?];
        Ok(Inference { rule, name: "Subst", principal: Vec::new(), premises })
    }
}
