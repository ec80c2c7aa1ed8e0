//! Formulas as text: abbreviated for screens, or in full so that they read back.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::abbreviations::{Argument, Instance};
use super::closure::Closure;
use super::parser::GRAMMAR;
use super::shape::{Action, Formula, Name, Shape, Sign, Term, Variable};
use crate::base::{Refusal, limits};
use crate::syntax::printer::{self, Piece};
use crate::syntax::{Role, Symbol};

/// Bytes after which a screen cuts a formula short. `<->` can double a formula at each level.
const SHOWN_BYTES: usize = 16 << 10;

/// How a formula is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// Logical symbols, with each unfolded fixed point as its variable.
    Short,
    /// The same, with the user's abbreviations by name. Their addresses are left out.
    Named,
    /// Logical symbols, in full.
    Full,
    /// In full, in the goal's own names and in ASCII symbols.
    Typed,
}

/// A piece of a printed formula. Addresses are numbered from 0 in the order of the full text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Printed<'a> {
    Text(&'a str),
    /// The text so far ends in the `νX` of the binder with this address.
    Binder(usize),
    /// The text so far ends in a variable that abbreviates a fixed point with these addresses.
    Folded(Range<usize>),
}

impl<'a> From<&'a str> for Printed<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

/// A subformula of `root`, whose free variables stand for their fixed points.
#[derive(Clone, Copy)]
struct Subformula {
    id: usize,
    root: usize,
    /// Whether its negation is meant, as in an argument of a negated abbreviation.
    dual: bool,
}

enum Part {
    Formula(Subformula),
    /// An action that is an argument of an abbreviation.
    Action(Name),
}

type Layout<'a> = printer::Layout<Printed<'a>, Part>;

impl Closure {
    /// The pieces of a formula from left to right.
    pub(super) fn print(
        &self,
        formula: Formula,
        style: Style,
    ) -> impl Iterator<Item = Printed<'_>> {
        let root = self.term_of(formula);
        let mut printer =
            Printer { closure: self, style, address: 0, negated: FxHashSet::default() };
        printer::print(
            Part::Formula(Subformula { id: root, root, dual: false }),
            move |part, outer| match part {
                Part::Formula(subformula) => printer.lay_out(subformula, outer),
                Part::Action(name) => Layout::word(printer.spelling(name)),
            },
        )
    }

    fn texts(&self, formula: Formula, style: Style) -> impl Iterator<Item = &str> {
        self.print(formula, style)
            .filter_map(|piece| if let Printed::Text(text) = piece { Some(text) } else { None })
    }

    fn cut_short(&self, formula: Formula, bytes: usize) -> String {
        printer::concat(self.texts(formula, Style::Named), bytes)
            .unwrap_or_else(|beginning| beginning + "…")
    }

    /// A formula as a screen shows it.
    pub(crate) fn show(&self, formula: Formula) -> String {
        self.cut_short(formula, SHOWN_BYTES)
    }

    /// The beginning of a formula, for a message.
    pub(crate) fn quote(&self, formula: Formula) -> String {
        self.cut_short(formula, 80)
    }

    /// Formulas in full, as a goal.
    pub(crate) fn write(&self, formulas: &[Formula]) -> Result<String, Refusal> {
        let pieces = formulas
            .iter()
            .flat_map(|&formula| [", "].into_iter().chain(self.texts(formula, Style::Typed)));
        printer::concat(pieces.skip(1), limits::SEQUENT_BYTES).map_err(|_| {
            Refusal::limit(format!(
                "in full, this sequent is over {} MB",
                limits::SEQUENT_BYTES >> 20
            ))
        })
    }

    /// The formula that [`Closure::write`] writes like this.
    pub(super) fn find(&self, written: &str) -> Option<Formula> {
        let rest = |formula| {
            self.texts(formula, Style::Typed)
                .try_fold(written, |rest, piece| rest.strip_prefix(piece))
        };
        self.formulas().find(|&formula| rest(formula) == Some(""))
    }

    /// The user's definitions, and then each variable with the fixed point that it abbreviates.
    pub(crate) fn legend(&self) -> Vec<(String, String)> {
        let variables =
            self.variables().map(|x| (self.label(x).to_owned(), self.show(self.fixed_point(x))));
        self.grammar.legend().into_iter().chain(variables).collect()
    }
}

struct Printer<'a> {
    closure: &'a Closure,
    style: Style,
    address: usize,
    /// The variables whose binders were printed as their duals.
    negated: FxHashSet<Variable>,
}

impl<'a> Printer<'a> {
    fn lay_out(
        &mut self,
        subformula @ Subformula { id, root, dual }: Subformula,
        outer: Option<Role>,
    ) -> Layout<'a> {
        let closure = self.closure;
        let instance =
            |id| (self.style == Style::Named).then(|| closure.instance((id, dual))).flatten();
        match closure.terms[id].term {
            Term::Compound(shape) => match instance(id) {
                Some(instance) => by_name(instance, root),
                None => self.compound(shape, subformula, outer),
            },
            Term::Var(variable) if !closure.is_free_in(variable, root) => {
                let sign = if dual == self.negated.contains(&variable) { "" } else { "¬" };
                Layout::new(Role::Constant, [text(sign), text(self.name(variable))])
            }
            Term::Var(variable) => {
                let id = closure.binders[variable.index()].term;
                if matches!(self.style, Style::Full | Style::Typed) || instance(id).is_some() {
                    return self.lay_out(Subformula { id, root: id, dual }, outer);
                }
                let first = self.address;
                self.address = first.saturating_add(closure.terms[id].addresses);
                let folded = Piece::Text(Printed::Folded(first..self.address));
                Layout::new(
                    Role::Constant,
                    [text(if dual { "¬" } else { "" }), text(self.name(variable)), folded],
                )
            }
        }
    }

    fn spell(&self, symbol: &'static str, typed: &'static str) -> &'static str {
        if self.style == Style::Typed { typed } else { symbol }
    }

    fn spelling(&self, name: Name) -> &'a str {
        &self.closure.spellings[name.0 as usize]
    }

    /// Substitution puts in closed formulas only, so the goal's own names capture nothing.
    fn name(&self, variable: Variable) -> &'a str {
        let binder = &self.closure.binders[variable.index()];
        if self.style == Style::Typed { self.spelling(binder.name) } else { &binder.label }
    }

    /// Brackets go around every fixed point that is an operand, and between ∧ and ∨.
    fn compound(
        &mut self,
        shape: Shape<usize>,
        whole: Subformula,
        outer: Option<Role>,
    ) -> Layout<'a> {
        let part = |id: usize| Part::Formula(Subformula { id, ..whole });
        let infix = |symbol: Symbol, left: usize, sign: &'static str, right: usize| {
            let role = GRAMMAR.role(symbol);
            Layout::infix(role, part(left), sign, part(right))
                .bracketed_if(outer.is_some_and(|outer| outer != role))
        };
        let modality = |action: Action,
                        alone: &'static str,
                        [open, close]: [&'static str; 2],
                        body: usize| {
            let role = GRAMMAR.role(Symbol::Box);
            match action.name() {
                Some(name) => Layout::new(
                    role,
                    [text(open), text(self.spelling(name)), text(close), Piece::Part(part(body))],
                ),
                None => Layout::prefix(role, alone, part(body)),
            }
        };
        match if whole.dual { shape.dual() } else { shape } {
            Shape::Constant(true) => Layout::word(self.spell("⊤", "tt")),
            Shape::Constant(false) => Layout::word(self.spell("⊥", "ff")),
            Shape::Literal(name, true) => Layout::word(self.spelling(name)),
            Shape::Literal(name, false) => {
                Layout::new(Role::Constant, [text(self.spell("¬", "!")), text(self.spelling(name))])
            }
            Shape::And(left, right) => infix(Symbol::And, left, self.spell(" ∧ ", " & "), right),
            Shape::Or(left, right) => infix(Symbol::Or, left, self.spell(" ∨ ", " | "), right),
            Shape::Box(action, body) => modality(action, self.spell("□", "[]"), ["[", "]"], body),
            Shape::Diamond(action, body) => modality(
                action,
                self.spell("◇", "<>"),
                [self.spell("⟨", "<"), self.spell("⟩", ">")],
                body,
            ),
            Shape::Fix(variable, body) => {
                self.binder(variable, whole.dual, part(body)).bracketed_if(outer.is_some())
            }
        }
    }

    fn binder(&mut self, variable: Variable, dual: bool, body: Part) -> Layout<'a> {
        _ = if dual { self.negated.insert(variable) } else { self.negated.remove(&variable) };
        let is_nu = (self.closure.sign(variable) == Sign::Nu) != dual;
        let sign = if is_nu { self.spell("ν", "nu ") } else { self.spell("μ", "mu ") };
        let address = is_nu.then_some(Piece::Text(Printed::Binder(self.address)));
        self.address = self.address.saturating_add(usize::from(is_nu));
        let binder = [text(sign), text(self.name(variable))].into_iter().chain(address);
        Layout::new(GRAMMAR.role(Symbol::Nu), binder.chain([text(". "), Piece::Part(body)]))
    }
}

fn text(text: &str) -> Piece<Printed<'_>, Part> {
    Piece::Text(Printed::Text(text))
}

fn by_name(instance: &Instance, root: usize) -> Layout<'_> {
    let part = |argument: &Argument| match *argument {
        Argument::Formula((id, dual)) => Some(Part::Formula(Subformula { id, root, dual })),
        Argument::Action(action) => action.name().map(Part::Action),
    };
    Layout::call(instance.name.as_str(), instance.arguments.iter().filter_map(part))
}
