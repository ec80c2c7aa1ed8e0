//! The grammar of arithmetic, and the terms and formulas that its syntax trees stand for.
//!
//! One grammar has both, since `(x + y) = z` and `(x = y) ∨ p` begin alike. A name stays
//! undecided until an operator needs it as a term or as a formula.

use std::sync::{Arc, LazyLock};

use super::{Connective, Form, Formula, Function, Operator, Quantifier, Relation, Shape, Term};
use crate::base::{Refusal, limits, text};
use crate::syntax::{Grammar, Grouping, Kind, Name, Node, Reader, Role, Symbol, Syntax, warnings};

pub(crate) static GRAMMAR: LazyLock<Arc<Grammar>> = LazyLock::new(|| {
    use Symbol::*;
    let comparisons = [Equal, Unequal, Less, AtMost, Greater, AtLeast];
    let compare = |grammar: Grammar, symbol| grammar.with(symbol, Role::Infix(6, Grouping::Chain));
    comparisons
        .into_iter()
        .fold(Grammar::new("a formula").with_connectives(5), compare)
        .with(Forall, Role::Binder(5))
        .with(Exists, Role::Binder(5))
        .with(Plus, Role::Infix(7, Grouping::Left))
        .with(Times, Role::Infix(8, Grouping::Left))
        .with_terms(7)
        .reading(In, In)
        .reading(OpenSquare, Open)
        .reading(CloseSquare, Close)
        .with_hints(HINTS)
        .into()
});

const HINTS: &[(&str, &str)] = &[
    ("^ ² ³ ⁴ ⁿ", "there are no powers; write a product, such as `x * x`, or `define` a function"),
    (
        "- ∸ \\dotminus",
        "there is no subtraction; for `x - y = z` write `x = y + z`, and in a definition `f(n + 1) = … f(n)`",
    ),
    ("/ ÷ \\frac \\div div", "there is no division; for `x / y = z` write `x = y * z`"),
    ("mod \\bmod \\pmod \\mid divides", "for \"d divides x\" write `exists k. x = d * k`"),
    ("√ \\sqrt", "there are no roots; for `√x = y` write `x = y * y`"),
    (
        "!",
        "there is no factorial and no `∃!`; write out what is meant, with `exists`, `forall` and `=`",
    ),
    ("∈ \\in", "variables range over ℕ, so write `forall x.` or `forall x < t.`"),
    ("xor ⊕ \\oplus", "for an exclusive or write `!(f <-> g)`"),
    ("*", "the product is one `*`, and there are no powers; write `x * x`"),
    (">", "for \"differs from\" write `!=`"),
];

/// Reads the longest term that comes next.
pub(crate) fn read_term(reader: &mut Reader<'_>) -> Result<Term, Refusal> {
    let mut syntax = Syntax::default();
    let root = reader.term(&mut syntax)?;
    let mut meanings = Meanings::new(reader.grammar(), &syntax);
    meanings.reach(root).and_then(|()| meanings.term(root))
}

/// Reads the longest formula that comes next.
pub(crate) fn read_formula(reader: &mut Reader<'_>) -> Result<Formula, Refusal> {
    let mut syntax = Syntax::default();
    let root = reader.formula(&mut syntax)?;
    Meanings::new(reader.grammar(), &syntax).next_formula(root)
}

enum Meaning {
    /// A name, which its place decides, or a binder's variable.
    Undecided,
    Term(Term),
    Formula(Formula),
}

/// What the nodes of a [`Syntax`] stand for, as far as they have been gone through.
pub(crate) struct Meanings<'s> {
    grammar: &'s Grammar,
    syntax: &'s Syntax,
    meanings: Vec<Meaning>,
    /// The bound variables, innermost last, and whether each has been used.
    scope: Vec<(Name, bool)>,
    /// The variables of this formula's quantifiers that had no dot, and have ended.
    ended: Vec<Name>,
    pub(super) warnings: Vec<String>,
}

impl<'s> Meanings<'s> {
    pub(crate) fn new(grammar: &'s Grammar, syntax: &'s Syntax) -> Self {
        Self {
            grammar,
            syntax,
            meanings: Vec::new(),
            scope: Vec::new(),
            ended: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The formula at `root`. The formulas of a text must be asked for in order.
    pub(crate) fn next_formula(&mut self, root: usize) -> Result<Formula, Refusal> {
        self.ended.clear();
        self.reach(root).and_then(|()| self.formula(root))
    }

    fn reach(&mut self, root: usize) -> Result<(), Refusal> {
        for node in &self.syntax.nodes[self.meanings.len()..=root] {
            let meaning = self.meaning(node)?;
            match &meaning {
                Meaning::Undecided => Ok(()),
                Meaning::Term(term) => term.measure().check(),
                Meaning::Formula(formula) => formula.measure().check(),
            }
            .map_err(|refusal| self.blame_numeral().unwrap_or(refusal.at(node.at)))?;
            self.meanings.push(meaning);
        }
        Ok(())
    }

    /// A large numeral is the likely reason why a formula nests too deeply.
    fn blame_numeral(&self) -> Option<Refusal> {
        let mut read = self.syntax.nodes[..self.meanings.len()].iter();
        let numeral = read.find(
            |node| matches!(node.kind, Kind::Number(number) if number > limits::NESTING / 2),
        )?;
        Some(too_large(numeral.at))
    }

    fn meaning(&mut self, node: &Node) -> Result<Meaning, Refusal> {
        let at = node.at;
        Ok(match node.kind {
            Kind::Name(_) => {
                if let Some((_, is_used)) =
                    node.bound().and_then(|index| self.scope.iter_mut().nth_back(index))
                {
                    *is_used = true;
                }
                Meaning::Undecided
            }
            Kind::Mixfix(..) => Meaning::Undecided,
            Kind::Number(number) => Meaning::Term(successors(Term::zero(), number, at)?),
            Kind::Constant(Symbol::Top) => Meaning::Formula(Formula::falsum().negated()),
            Kind::Constant(_) => Meaning::Formula(Formula::falsum()),
            Kind::Applied(ref name, ref arguments) => {
                let terms = arguments
                    .iter()
                    .map(|&argument| self.term(argument))
                    .collect::<Result<_, _>>()?;
                self.applied(name, terms, at)?
            }
            Kind::Unary(Symbol::Successor, part) => Meaning::Term(self.term(part)?.successor()),
            Kind::Unary(_, part) => Meaning::Formula(self.formula(part)?.negated()),
            Kind::Binary(symbol, left, right) => self.binary(symbol, left, right)?,
            Kind::Variable(ref name) => {
                check_variable(name).map_err(|refusal| refusal.at(at))?;
                self.scope.push((name.clone(), false));
                Meaning::Undecided
            }
            Kind::Binder { symbol, guard, body, dotted } => {
                Meaning::Formula(self.quantify(symbol, guard, body, dotted)?)
            }
        })
    }

    /// A predicate, or a defined function under any number of S's.
    fn applied(&self, word: &Name, terms: Vec<Term>, at: usize) -> Result<Meaning, Refusal> {
        let name = word.trim_start_matches('S');
        let functions =
            self.grammar.definition(name).and_then(|it| it.meaning.downcast_ref::<Vec<Function>>());
        let Some(function) =
            functions.into_iter().flatten().find(|function| **function.name() == *name)
        else {
            return Ok(Meaning::Formula(Formula::atom(Relation::Predicate(word.clone()), terms)));
        };
        if terms.len() != function.arity() {
            let (wanted, given) = (text::count(function.arity(), "argument"), terms.len());
            return Err(
                Refusal::new(format!("`{name}` takes {wanted}, but has {given} here")).at(at)
            );
        }
        successors(
            Term::of(Shape::Call(function.clone(), terms.into())),
            word.len() - name.len(),
            at,
        )
        .map(Meaning::Term)
    }

    fn quantify(
        &mut self,
        symbol: Symbol,
        guard: Option<(Symbol, usize)>,
        body: usize,
        dotted: bool,
    ) -> Result<Formula, Refusal> {
        let (quantifier, connective) = match symbol {
            Symbol::Forall => (Quantifier::Forall, Connective::Implies),
            _ => (Quantifier::Exists, Connective::And),
        };
        let mut body = self.formula(body)?;
        let (name, is_used) = self.scope.pop().unwrap_or_default();
        if let Some((sign, bound)) = guard {
            // The bound stands under the quantifier, but cannot mention its variable.
            let guard = compare(sign, &Term::of(Shape::Bound(0)), &self.term(bound)?.lifted());
            body = Formula::binary(connective, guard, body);
        } else if !is_used {
            self.warnings.push(warnings::unused(&name));
        }
        self.ended.extend((!dotted).then(|| name.clone()));
        Ok(Formula::quantified(quantifier, &name, body))
    }

    fn binary(&mut self, symbol: Symbol, left: usize, right: usize) -> Result<Meaning, Refusal> {
        use Symbol::*;
        if !matches!(symbol, And | Or | Arrow | BackArrow | Iff) {
            let (s, t) = (self.term(left)?, self.term(right)?);
            return Ok(match symbol {
                Plus => Meaning::Term(s.binary(Operator::Plus, &t)),
                Times => Meaning::Term(s.binary(Operator::Times, &t)),
                _ => Meaning::Formula(compare(symbol, &s, &t)),
            });
        }
        let (left, right) = (self.formula(left)?, self.formula(right)?);
        let implies = |from: &Formula, to: &Formula| {
            Formula::binary(Connective::Implies, from.clone(), to.clone())
        };
        Ok(Meaning::Formula(match symbol {
            And => Formula::binary(Connective::And, left, right),
            Or => Formula::binary(Connective::Or, left, right),
            Iff => Formula::binary(Connective::And, implies(&left, &right), implies(&right, &left)),
            BackArrow => implies(&right, &left),
            _ => implies(&left, &right),
        }))
    }

    fn term(&mut self, node: usize) -> Result<Term, Refusal> {
        let at = self.syntax.nodes[node].at;
        let message = match (&self.meanings[node], &self.syntax.nodes[node].kind) {
            (Meaning::Term(term), _) => return Ok(term.clone()),
            (_, Kind::Name(word)) => return self.word(word, self.syntax.nodes[node].bound(), at),
            (Meaning::Formula(formula), _)
                if matches!(formula.kind(), Form::Atom(Relation::Predicate(_), _)) =>
            {
                format!(
                    "a term is needed, but `{:.60}` is a formula: the only functions are S, + and *, and those that \
                     have been defined before, as by `define f(0) = 1; f(Sx) = 2 * f(x)`",
                    formula.to_string()
                )
            }
            _ => {
                "a term is needed, but a formula begins here; join comparisons with `&`".to_owned()
            }
        };
        Err(Refusal::new(message).at(at))
    }

    /// `x`, `SSx` or `S0`.
    fn word(&mut self, word: &str, bound: Option<usize>, at: usize) -> Result<Term, Refusal> {
        let name = word.trim_start_matches('S');
        let inner = if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit()) {
            successors(Term::zero(), name.parse().unwrap_or(usize::MAX), at)?
        } else if let Some(index) = bound {
            Term::of(Shape::Bound(index))
        } else {
            check_variable(name).map_err(|refusal| refusal.at(at))?;
            if self.ended.iter().rev().take(64).any(|ended| **ended == *name) {
                self.warnings.push(format!(
                    "`{name}` is free after its quantifier has ended: without a dot, a quantifier binds like ¬"
                ));
            }
            Term::of(Shape::Variable(name.into()))
        };
        successors(inner, word.len() - name.len(), at)
    }

    fn formula(&self, node: usize) -> Result<Formula, Refusal> {
        match (&self.meanings[node], &self.syntax.nodes[node].kind) {
            (Meaning::Formula(formula), _) => Ok(formula.clone()),
            // `Sx` alone is a proposition, whatever binds `x`.
            (_, Kind::Name(name))
                if self.syntax.nodes[node].bound().is_none() || name.starts_with('S') =>
            {
                Ok(Formula::atom(Relation::Predicate(name.clone()), Vec::new()))
            }
            _ => Err(Refusal::new(
                "a formula is needed, but this is a term; compare it with `=` or `<`",
            )
            .at(self.syntax.nodes[node].at)),
        }
    }
}

pub(crate) fn check_variable(name: &str) -> Result<(), Refusal> {
    if name.starts_with('S') {
        Err(Refusal::new(format!(
            "`{name}` cannot be a variable, since S in front of a term is the successor"
        )))
    } else if !name.starts_with(char::is_alphabetic) || name.eq_ignore_ascii_case("keep") {
        Err(Refusal::new(format!("`{name}` cannot be a variable; choose another name")))
    } else {
        Ok(())
    }
}

/// A numeral is a stack of S's, so the limit on nesting bounds it.
fn successors(term: Term, count: usize, at: usize) -> Result<Term, Refusal> {
    if count > 0 && term.measure().depth.saturating_add(count) > limits::NESTING {
        return Err(too_large(at));
    }
    Ok((0..count).fold(term, |term, _| term.successor()))
}

fn too_large(at: usize) -> Refusal {
    let why = format!(
        "this numeral is too large: it stands for that many S's, and formulas may nest {} deep; write it with \
         smaller ones, as in `40 * 50`, or use a variable",
        limits::NESTING
    );
    Refusal::limit(why).at(at)
}

fn compare(symbol: Symbol, s: &Term, t: &Term) -> Formula {
    let at_most = |s: &Term, t: &Term| {
        Formula::binary(Connective::Or, Formula::less(s, t), Formula::equal(s, t))
    };
    match symbol {
        Symbol::Less => Formula::less(s, t),
        Symbol::Greater => Formula::less(t, s),
        Symbol::AtMost => at_most(s, t),
        Symbol::AtLeast => at_most(t, s),
        Symbol::Unequal => Formula::equal(s, t).negated(),
        _ => Formula::equal(s, t),
    }
}
