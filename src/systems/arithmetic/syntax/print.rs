//! Writing terms, formulas and sequents so that they are read back as themselves.

use std::borrow::Cow;
use std::fmt;

use super::{
    Connective, Form, Formula, GRAMMAR, Operator, Quantifier, Relation, Sequent, Shape, Side, Term,
};
use crate::calculus::Shown;
use crate::syntax::printer::{self, Binders};
use crate::syntax::{Role, Symbol};

/// A term or a formula, with the number of quantifiers around it.
#[derive(Clone, Copy)]
enum Part<'a> {
    Term(&'a Term, usize),
    Formula(&'a Formula, usize),
}

type Layout<'a> = printer::Layout<Cow<'a, str>, Part<'a>>;

/// The text of `root`, or its beginning if that has more than `most` bytes.
fn print(root: Part<'_>, mut binders: Binders, most: usize) -> String {
    let pieces = printer::print(root, |part, outer| match part {
        Part::Term(term, depth) => lay_out_term(term, depth, &binders),
        Part::Formula(formula, depth) => lay_out_formula(formula, depth, outer, &mut binders),
    });
    printer::concat(pieces, most).unwrap_or_else(|beginning| beginning)
}

fn lay_out_term<'a>(term: &'a Term, depth: usize, binders: &Binders) -> Layout<'a> {
    let part = |term| Part::Term(term, depth);
    let (successors, core) = term.under_successors();
    match term.shape() {
        Shape::Zero | Shape::Successor(_) if *core.shape() == Shape::Zero => {
            Layout::word(successors.to_string())
        }
        Shape::Zero | Shape::Successor(_) => {
            Layout::prefix(GRAMMAR.role(Symbol::Successor), "S".repeat(successors), part(core))
        }
        Shape::Variable(name) => Layout::word(GRAMMAR.quoted(name)),
        Shape::Bound(index) => Layout::word(match binders.name(depth, *index) {
            Some(name) => GRAMMAR.quoted(name).into_owned(),
            None => "?".to_owned(),
        }),
        Shape::Binary(Operator::Plus, s, t) => {
            Layout::infix(GRAMMAR.role(Symbol::Plus), part(s), " + ", part(t))
        }
        Shape::Binary(Operator::Times, s, t) => {
            Layout::infix(GRAMMAR.role(Symbol::Times), part(s), " · ", part(t))
        }
        Shape::Call(function, arguments) => {
            Layout::call(GRAMMAR.quoted(function.name()), arguments.iter().map(part))
        }
    }
}

fn lay_out_formula<'a>(
    formula: &'a Formula,
    depth: usize,
    outer: Option<Role>,
    binders: &mut Binders,
) -> Layout<'a> {
    let (term, part) = (|term| Part::Term(term, depth), |formula| Part::Formula(formula, depth));
    if let Some((s, sign, t)) = comparison(formula) {
        let is_negated = matches!(outer, Some(Role::Prefix(_)));
        return Layout::infix(GRAMMAR.role(Symbol::Equal), term(s), sign, term(t))
            .bracketed_if(is_negated);
    }
    match formula.kind() {
        Form::Atom(Relation::Predicate(name), terms) => {
            Layout::call(GRAMMAR.quoted(name), terms.iter().map(term))
        }
        Form::Falsum | Form::Atom(..) => Layout::word("⊥"),
        Form::Quantified(quantifier, hint, body) => {
            let sign = if *quantifier == Quantifier::Forall { '∀' } else { '∃' };
            let dot = if matches!(body.kind(), Form::Quantified(..)) { "" } else { "." };
            let binder = format!("{sign}{}{dot} ", GRAMMAR.quoted(&binders.bind(depth, &hint.0)));
            Layout::prefix(GRAMMAR.role(Symbol::Forall), binder, Part::Formula(body, depth + 1))
        }
        Form::Binary(Connective::Implies, inner, right) if *right.kind() == Form::Falsum => {
            match inner.kind() {
                Form::Falsum => Layout::word("⊤"),
                _ => Layout::prefix(GRAMMAR.role(Symbol::Not), "¬", part(inner)),
            }
        }
        Form::Binary(connective, left, right) => {
            let (symbol, left, sign, right) = match (connective, equivalence(left, right)) {
                (Connective::And, Some((left, right))) => (Symbol::Iff, left, " ↔ ", right),
                (Connective::And, None) => (Symbol::And, left, " ∧ ", right),
                (Connective::Or, _) => (Symbol::Or, left, " ∨ ", right),
                (Connective::Implies, _) => (Symbol::Arrow, left, " → ", right),
            };
            Layout::infix(GRAMMAR.role(symbol), part(left), sign, part(right))
        }
    }
}

/// s = t, s < t, s ≠ t or s ≤ t.
fn comparison(formula: &Formula) -> Option<(&Term, &'static str, &Term)> {
    let (sides, sign) = match formula.kind() {
        Form::Atom(Relation::Equal, _) => (formula.equation(), " = "),
        Form::Atom(Relation::Less, _) => (formula.inequality(), " < "),
        Form::Binary(Connective::Implies, inner, right) if *right.kind() == Form::Falsum => {
            (inner.equation(), " ≠ ")
        }
        Form::Binary(Connective::Or, less, equal) if less.inequality() == equal.equation() => {
            (less.inequality(), " ≤ ")
        }
        _ => return None,
    };
    sides.map(|(s, t)| (s, sign, t))
}

/// φ and ψ, if these are φ → ψ and ψ → φ.
fn equivalence<'a>(there: &'a Formula, back: &Formula) -> Option<(&'a Formula, &'a Formula)> {
    there
        .parts(Connective::Implies)
        .filter(|&(left, right)| back.parts(Connective::Implies) == Some((right, left)))
}

impl Term {
    /// The term, cut short after about `bytes`.
    pub(crate) fn abridged(&self, bytes: usize) -> String {
        let mut text = print(Part::Term(self, 0), Binders::avoiding([]), bytes);
        if let Some((cut, _)) = text.char_indices().find(|&(at, _)| at >= bytes) {
            text.replace_range(cut.., "…");
        }
        text
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.abridged(usize::MAX))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = self.atoms().filter_map(|atom| match atom {
            (Relation::Predicate(name), []) => Some(name),
            _ => None,
        });
        let binders = Binders::avoiding(self.variables().chain(letters).cloned());
        f.write_str(&print(Part::Formula(self, 0), binders, usize::MAX))
    }
}

impl Sequent {
    /// Appends the sequent to `shown`, with what `view` makes of each formula.
    pub(crate) fn draw(&self, shown: &mut Shown, view: impl Fn(&Formula) -> Formula) {
        for side in [Side::Left, Side::Right] {
            let items = self.items(side);
            if side == Side::Right {
                let space = |empty: bool| if empty { "" } else { " " };
                shown.between(format!("{}⇒{}", space(items.start == 0), space(items.is_empty())));
            }
            for item in items.clone() {
                if item > items.start {
                    shown.between(", ");
                }
                shown.item(item, view(&self.formulas()[item]).to_string());
            }
        }
    }
}

impl fmt::Display for Sequent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = Shown::default();
        self.draw(&mut shown, Formula::clone);
        shown.fmt(f)
    }
}
