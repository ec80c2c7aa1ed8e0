//! Formulas. Negation, ≤ and ↔ are abbreviations, as in the paper's language.

use super::{Shape, Substitution, Term};
use crate::syntax::Name;
use crate::syntax::pool::Hint;
use crate::systems::kit::{Measure, Tree};

pub(crate) type Formula = Tree<Form>;

/// Sequents list their formulas in the order derived here, and saved rules name them by position.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Form {
    Quantified(Quantifier, Hint, Formula),
    Binary(Connective, Formula, Formula),
    Atom(Relation, Vec<Term>),
    Falsum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Connective {
    Implies,
    And,
    Or,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relation {
    Predicate(Name),
    Equal,
    Less,
}

/// The image of a term that stands under so many quantifiers, if it has one.
type Image<'a> = &'a dyn Fn(&Term, usize) -> Option<Term>;

impl Formula {
    pub(crate) fn falsum() -> Self {
        Self::new(Form::Falsum, Measure::default())
    }

    pub(crate) fn atom(relation: Relation, terms: Vec<Term>) -> Self {
        let parts = Measure::of(terms.iter().map(Term::measure));
        Self::new(Form::Atom(relation, terms), parts)
    }

    pub(crate) fn equal(s: &Term, t: &Term) -> Self {
        Self::atom(Relation::Equal, vec![s.clone(), t.clone()])
    }

    pub(crate) fn less(s: &Term, t: &Term) -> Self {
        Self::atom(Relation::Less, vec![s.clone(), t.clone()])
    }

    pub(crate) fn binary(connective: Connective, left: Self, right: Self) -> Self {
        let parts = Measure::of([left.measure(), right.measure()]);
        Self::new(Form::Binary(connective, left, right), parts)
    }

    pub(crate) fn quantified(quantifier: Quantifier, hint: &Name, body: Self) -> Self {
        let parts = body.measure();
        Self::new(Form::Quantified(quantifier, Hint(hint.clone()), body), parts)
    }

    pub(crate) fn negated(self) -> Self {
        Self::binary(Connective::Implies, self, Self::falsum())
    }

    /// The two sides, if it is an atom of this relation.
    pub(crate) fn sides(&self, wanted: &Relation) -> Option<(&Term, &Term)> {
        match self.kind() {
            Form::Atom(relation, terms) if relation == wanted => terms.first().zip(terms.get(1)),
            _ => None,
        }
    }

    pub(crate) fn equation(&self) -> Option<(&Term, &Term)> {
        self.sides(&Relation::Equal)
    }

    pub(crate) fn inequality(&self) -> Option<(&Term, &Term)> {
        self.sides(&Relation::Less)
    }

    /// The two parts, if this is its outermost connective.
    pub(crate) fn parts(&self, wanted: Connective) -> Option<(&Self, &Self)> {
        match self.kind() {
            Form::Binary(connective, left, right) if *connective == wanted => Some((left, right)),
            _ => None,
        }
    }

    /// What its variable is called, if it begins with this quantifier.
    pub(crate) fn binder(&self, wanted: Quantifier) -> Option<&Name> {
        match self.kind() {
            Form::Quantified(quantifier, hint, _) if *quantifier == wanted => Some(&hint.0),
            _ => None,
        }
    }

    /// φ\[t/x\] for ∀x. φ or ∃x. φ. Any other formula stays as it is.
    pub(crate) fn instance(&self, t: &Term) -> Self {
        let Form::Quantified(_, _, body) = self.kind() else { return self.clone() };
        body.rewrite(&|term, depth| (*term.shape() == Shape::Bound(depth)).then(|| t.clone()))
    }

    pub(crate) fn substitute(&self, substitution: &Substitution) -> Self {
        self.rewrite(&|term, _| substitution.get(term.name()?).cloned())
    }

    /// Undoes `substitution` wherever it can: puts each variable for the occurrences of its term.
    pub(crate) fn abstracted(&self, substitution: &Substitution) -> Self {
        self.rewrite(&|term, _| {
            substitution
                .iter()
                .find(|(_, image)| *image == term)
                .map(|(name, _)| Term::variable(name))
        })
    }

    /// Puts `new` for every occurrence of `old`.
    pub(crate) fn replace(&self, old: &Term, new: &Term) -> Self {
        self.rewrite(&|term, _| (term == old).then(|| new.clone()))
    }

    fn rewrite(&self, image: Image<'_>) -> Self {
        let new = self.rewrite_under(0, image);
        // A formula that did not change stays shared between conclusion and premise.
        if new == *self { self.clone() } else { new }
    }

    fn rewrite_under(&self, depth: usize, image: Image<'_>) -> Self {
        match self.kind() {
            Form::Falsum => self.clone(),
            Form::Atom(relation, terms) => rewrite_atom(relation, terms, depth, image),
            Form::Binary(connective, left, right) => Self::binary(
                *connective,
                left.rewrite_under(depth, image),
                right.rewrite_under(depth, image),
            ),
            Form::Quantified(quantifier, hint, body) => {
                Self::quantified(*quantifier, &hint.0, body.rewrite_under(depth + 1, image))
            }
        }
    }

    /// Its atoms from left to right.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = (&Relation, &[Term])> {
        let mut pending: smallvec::SmallVec<[&Self; 8]> = smallvec::smallvec![self];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()?.kind() {
                    Form::Atom(relation, terms) => return Some((relation, terms.as_slice())),
                    Form::Binary(_, left, right) => pending.extend([right, left]),
                    Form::Quantified(_, _, body) => pending.push(body),
                    Form::Falsum => {}
                }
            }
        })
    }

    /// Every occurrence of a term in it, with or without bound variables.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = &Term> {
        self.atoms().flat_map(|(_, terms)| terms).flat_map(Term::subterms)
    }

    /// Every occurrence of a free variable.
    pub(crate) fn variables(&self) -> impl Iterator<Item = &Name> {
        self.subterms().filter_map(Term::name)
    }
}

fn rewrite_atom(relation: &Relation, terms: &[Term], depth: usize, image: Image<'_>) -> Formula {
    Formula::atom(
        relation.clone(),
        terms.iter().map(|term| term.rewrite(&|part| image(part, depth))).collect(),
    )
}
