//! Abbreviations such as `Even(x)`. Sequents hold them written out, and screens show their names again.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::base::Refusal;
use crate::syntax::{Abbreviation, Definition, Grammar, Kind, Name, Symbol};
use crate::systems::arithmetic::matching::alike_under;
use crate::systems::arithmetic::syntax::{
    Form, Formula, Meanings, Relation, Shape, Term, check_variable,
};

/// The body of an abbreviation, in which its parameters are free variables.
#[derive(Clone, Debug)]
struct Predicate {
    name: Name,
    parameters: Vec<Name>,
    body: Formula,
}

pub(super) fn definition(
    grammar: &Grammar,
    abbreviation: Abbreviation,
) -> Result<Definition, Refusal> {
    let Abbreviation { name, parameters, body, .. } = &abbreviation;
    parameters.iter().try_for_each(|parameter| check_variable(parameter))?;
    let root = body.nodes.len() - 1;
    let is_term = match &body.nodes[root].kind {
        Kind::Number(_)
        | Kind::Unary(Symbol::Successor, _)
        | Kind::Binary(Symbol::Plus | Symbol::Times, ..) => true,
        Kind::Applied(head, _) => grammar.definition(head).is_some(),
        _ => false,
    };
    if is_term {
        return Err(Refusal::new(format!(
            "`:=` names a formula; define a function with `=`, as in `{name}(x) = x + x`"
        )));
    }
    let body = Meanings::new(grammar, body).next_formula(root)?;
    let shown = by_name(grammar, &body).to_string();
    let predicate = Predicate { name: name.clone(), parameters: parameters.clone(), body };
    Ok(Definition::of(abbreviation, shown, predicate))
}

/// The abbreviations of a grammar, by the first relation in their bodies, and the largest first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Predicates(FxHashMap<Option<Relation>, Vec<Predicate>>);

impl Predicates {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        let (mut all, mut index) =
            (Vec::<&Predicate>::from_iter(grammar.meanings().rev()), Self::default());
        all.sort_by_key(|predicate| Reverse(predicate.body.measure().size));
        for predicate in all {
            index.0.entry(first_relation(&predicate.body)).or_default().push(predicate.clone());
        }
        index
    }

    /// `formula` with a predicate for each outermost instance of an abbreviation. It is only for show.
    pub(crate) fn by_name(&self, formula: &Formula) -> Formula {
        if self.0.is_empty() {
            return formula.clone();
        }
        let mut candidates = self.0.get(&first_relation(formula)).into_iter().flatten();
        match (candidates.find_map(|predicate| predicate.atom_for(formula)), formula.kind()) {
            (Some(atom), _) => atom,
            (_, Form::Binary(connective, left, right)) => {
                Formula::binary(*connective, self.by_name(left), self.by_name(right))
            }
            (_, Form::Quantified(quantifier, hint, body)) => {
                Formula::quantified(*quantifier, &hint.0, self.by_name(body))
            }
            (_, Form::Atom(..) | Form::Falsum) => formula.clone(),
        }
    }
}

/// As [`Predicates::by_name`], for a single formula.
pub(crate) fn by_name(grammar: &Grammar, formula: &Formula) -> Formula {
    Predicates::of(grammar).by_name(formula)
}

fn first_relation(formula: &Formula) -> Option<Relation> {
    formula.atoms().next().map(|(relation, _)| relation.clone())
}

impl Predicate {
    /// The predicate with the arguments for which it is `formula`.
    fn atom_for(&self, formula: &Formula) -> Option<Formula> {
        let mut arguments: Vec<Option<Term>> = vec![None; self.parameters.len()];
        let bind = |pattern: &Term, term: &Term, depth: usize| {
            let place =
                self.parameters.iter().position(|parameter| Some(parameter) == pattern.name())?;
            Some(
                lowered(term, depth)
                    .is_some_and(|term| *arguments[place].get_or_insert(term.clone()) == term),
            )
        };
        alike_under(&self.body, formula, bind).then_some(())?;
        Some(Formula::atom(
            Relation::Predicate(self.name.clone()),
            arguments.into_iter().collect::<Option<_>>()?,
        ))
    }
}

/// `term` taken out from under `depth` quantifiers, unless it holds one of their variables.
fn lowered(term: &Term, depth: usize) -> Option<Term> {
    let index =
        |term: &Term| if let Shape::Bound(index) = term.shape() { Some(*index) } else { None };
    let is_caught =
        term.measure().bound && term.subterms().filter_map(index).any(|index| index < depth);
    (!is_caught).then(|| term.rewrite(&|part| Some(Term::of(Shape::Bound(index(part)? - depth)))))
}
