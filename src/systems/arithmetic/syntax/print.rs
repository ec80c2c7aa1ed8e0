//! Writing terms, formulas and sequents so that they are read back as themselves.

use std::fmt;

use rustc_hash::FxHashSet;

use super::{
    Connective, Form, Formula, GRAMMAR, Operator, Quantifier, Relation, Sequent, Shape, Side, Term,
};
use crate::calculus::Shown;
use crate::syntax::Name;

/// `hint` if it is free to use, and else its stem with the first number from `first` that is.
pub(super) fn unused_name(hint: &Name, first: usize, is_taken: impl Fn(&Name) -> bool) -> Name {
    let stem: String =
        hint.trim_end_matches(|c: char| c.is_ascii_digit()).chars().take(48).collect();
    let (mut name, mut number) = (hint.clone(), first);
    while is_taken(&name) {
        name = format!("{stem}{number}").into();
        number += 1;
    }
    name
}

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Iff,
    Implies,
    Or,
    And,
    Not,
    Sum,
    Product,
    Successor,
}

/// What is still to be written. The printer keeps a list of these and does not recurse.
enum Task<'a> {
    Text(&'a str),
    /// In brackets unless it binds this tightly.
    Term(&'a Term, Level),
    /// Likewise; the flag says that nothing follows it, so a quantifier needs no brackets.
    Formula(&'a Formula, Level, bool),
    Unbind,
}

#[derive(Default)]
struct Printer<'a> {
    out: String,
    tasks: Vec<Task<'a>>,
    bound: Vec<Name>,
    /// The free variables, the predicates without arguments, and the variables bound here.
    taken: FxHashSet<Name>,
}

impl<'a> Printer<'a> {
    /// Stops soon after `bytes`.
    fn run(mut self, task: Task<'a>, bytes: usize) -> String {
        self.tasks.push(task);
        while let Some(task) = self.tasks.pop().filter(|_| self.out.len() <= bytes) {
            match task {
                Task::Text(text) => self.out.push_str(text),
                Task::Term(term, level) => self.term(term, level),
                Task::Formula(formula, level, last) => self.formula(formula, level, last),
                Task::Unbind => {
                    self.bound.pop().map(|name| self.taken.remove(&name));
                }
            }
        }
        self.out
    }

    fn bracket(&mut self, needed: bool) -> bool {
        if needed {
            self.out.push('(');
            self.tasks.push(Task::Text(")"));
        }
        needed
    }

    fn then<const N: usize>(&mut self, tasks: [Task<'a>; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn term(&mut self, term: &'a Term, level: Level) {
        let (successors, term) = term.under_successors();
        if *term.shape() == Shape::Zero {
            return self.out.push_str(&successors.to_string());
        }
        self.out.push_str(&"S".repeat(successors));
        let level = if successors > 0 { Level::Successor } else { level };
        match term.shape() {
            Shape::Variable(name) => self.out.push_str(&GRAMMAR.quoted(name)),
            Shape::Bound(index) => self.out.push_str(
                &self
                    .bound
                    .iter()
                    .rev()
                    .nth(*index)
                    .map_or("?".into(), |name| GRAMMAR.quoted(name)),
            ),
            Shape::Binary(operator, s, t) => {
                let (sign, own, right) = match operator {
                    Operator::Plus => (" + ", Level::Sum, Level::Product),
                    Operator::Times => (" · ", Level::Product, Level::Successor),
                };
                self.bracket(own < level);
                self.then([Task::Term(s, own), Task::Text(sign), Task::Term(t, right)]);
            }
            Shape::Call(function, arguments) => self.applied(function.name(), arguments),
            Shape::Zero | Shape::Successor(_) => {}
        }
    }

    fn applied(&mut self, name: &str, arguments: &'a [Term]) {
        self.out.push_str(&GRAMMAR.quoted(name));
        self.bracket(!arguments.is_empty());
        for (index, term) in arguments.iter().enumerate().rev() {
            self.then([
                Task::Text(if index > 0 { ", " } else { "" }),
                Task::Term(term, Level::Sum),
            ]);
        }
    }

    fn formula(&mut self, formula: &'a Formula, level: Level, last: bool) {
        if let Some((s, sign, t)) = comparison(formula) {
            self.bracket(level == Level::Sum);
            return self.then([
                Task::Term(s, Level::Sum),
                Task::Text(sign),
                Task::Term(t, Level::Sum),
            ]);
        }
        match formula.kind() {
            Form::Falsum => self.out.push('⊥'),
            Form::Atom(Relation::Predicate(name), terms) => self.applied(name, terms),
            Form::Atom(..) => {}
            Form::Quantified(quantifier, hint, body) => {
                self.bracket(!last);
                self.bind(*quantifier, &hint.0, body);
            }
            Form::Binary(Connective::Implies, inner, right) if *right.kind() == Form::Falsum => {
                match inner.kind() {
                    Form::Falsum => self.out.push('⊤'),
                    // `Sum` asks for brackets around a comparison as well.
                    _ => self.then([Task::Text("¬"), Task::Formula(inner, Level::Sum, last)]),
                }
            }
            Form::Binary(connective, left, right) => {
                let (left, right, sign, own, tighter) = match (connective, equivalence(left, right))
                {
                    (Connective::And, Some((left, right))) => {
                        (left, right, " ↔ ", Level::Iff, Level::Implies)
                    }
                    (Connective::And, None) => (left, right, " ∧ ", Level::And, Level::Not),
                    (Connective::Or, _) => (left, right, " ∨ ", Level::Or, Level::And),
                    (Connective::Implies, _) => (left, right, " → ", Level::Implies, Level::Or),
                };
                let last = self.bracket(own < level) || last;
                self.then([
                    Task::Formula(left, tighter, false),
                    Task::Text(sign),
                    Task::Formula(right, own, last),
                ]);
            }
        }
    }

    fn bind(&mut self, quantifier: Quantifier, hint: &Name, body: &'a Formula) {
        let name = unused_name(hint, self.bound.len().max(1), |name| self.taken.contains(name));
        self.out.push(if quantifier == Quantifier::Forall { '∀' } else { '∃' });
        self.out.push_str(&GRAMMAR.quoted(&name));
        self.out.push_str(if matches!(body.kind(), Form::Quantified(..)) { " " } else { ". " });
        self.taken.insert(name.clone());
        self.bound.push(name);
        self.then([Task::Formula(body, Level::Iff, true), Task::Unbind]);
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
        let mut text = Printer::default().run(Task::Term(self, Level::Sum), bytes);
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
        let printer = Printer {
            taken: self.variables().chain(letters).cloned().collect(),
            ..Printer::default()
        };
        f.write_str(&printer.run(Task::Formula(self, Level::Iff, true), usize::MAX))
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
