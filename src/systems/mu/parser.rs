//! The grammar of the μ-calculus, and the checks that make its syntax trees formulas.

use std::sync::{Arc, LazyLock};

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::normal::check_size;
use super::shape::{Action, Head, Name, Shape, Sign};
use crate::base::Refusal;
use crate::syntax::pool::{Pool, Term};
use crate::syntax::{Grammar, Grouping, Kind, Node, Reader, Role, Sides, Symbol, Syntax, warnings};

pub(super) static GRAMMAR: LazyLock<Arc<Grammar>> = LazyLock::new(|| {
    Grammar::new("a formula")
        .with_connectives(5)
        .with(Symbol::DoubleArrow, Role::Infix(2, Grouping::Right))
        .with(Symbol::Box, Role::Prefix(5))
        .with(Symbol::Diamond, Role::Prefix(5))
        .with(Symbol::OpenSquare, Role::Modality(Symbol::CloseSquare, 5))
        .with(Symbol::Less, Role::Modality(Symbol::Greater, 5))
        .with(Symbol::Mu, Role::Binder(5))
        .with(Symbol::Nu, Role::Binder(5))
        .with_actions()
        .with_first_words(&["mu", "nu", "μ", "ν", "tt", "ff"])
        .with_hints(HINTS)
        .into()
});

/// For mCRL2's `[true]f` and the Concurrency Workbench's `[-]f`.
const EVERY_ACTION: &str = "no modality is about every action; write `[a]f & [b]f` and `<a>f | <b>f` with each of \
    your actions, or `[]f` and `<>f` if there is only one";

const HINTS: &[(&str, &str)] = &[
    ("<->", EVERY_ACTION),
    ("AG", "write `AG(f)`, after the definition `AG(f) := nu X. f & []X`"),
    ("EG", "write `EG(f)`, after the definition `EG(f) := nu X. f & <>X`"),
    ("AF", "write `AF(f)`, after the definition `AF(f) := mu X. f | (<>tt & []X)`"),
    ("EF", "write `EF(f)`, after the definition `EF(f) := mu X. f | <>X`"),
    ("AX EX", "`AX f` of CTL is written `[]f`, and `EX f` is `<>f`"),
    (
        "A E U AU EU W R",
        "write `E[f U g]` as `mu X. g | (f & <>X)`, and `A[f U g]` as `mu X. g | (f & <>tt & []X)`",
    ),
    (
        "G F GF FG",
        "there are no temporal operators; \"always f\" is `nu X. f & []X`, and \"possibly f\" is `mu X. f | <>X`",
    ),
    (
        "* ∗ ^ ; + ? ∪",
        "there are no regular programs; write `[a*]f` as `nu X. f & [a]X`, and `[a;b]f` as `[a][b]f`",
    ),
    (
        "-",
        "write `->` for implication and `!` for negation; for `[-]f` write `[a]f & [b]f` with every action",
    ),
    ("= <", "write `->` for implication, `<->` for equivalence and `!` for negation"),
    ("xor ⊕ \\oplus", "for an exclusive or write `!(f <-> g)`"),
    (
        "∀ ∃ \\forall \\exists forall exists",
        "there are no quantifiers; the binders are `mu` and `nu`",
    ),
    (
        ".",
        "a dot belongs after a binder and its variable, and a blank between them, as in `nu X. f`",
    ),
];

/// Closed formulas in negation normal form, in which no name is both bound and free.
#[derive(Debug, Default)]
pub(super) struct Goal {
    pub(super) names: IndexSet<String>,
    pub(super) pool: Pool<Head>,
    pub(super) roots: Vec<Term>,
}

/// Reads `Γ ⊢ Δ` as the formulas `¬Γ, Δ`.
pub(super) fn parse(reader: &mut Reader<'_>) -> Result<Goal, Refusal> {
    let empty =
        Refusal::new("the goal is empty: type a formula, such as `nu X. []X`").at(reader.offset());
    let mut syntax = Syntax::default();
    let sides = if reader.is_done() { Sides::default() } else { reader.sequent(&mut syntax)? };
    if sides.left.is_empty() && sides.right.is_empty() {
        Err(empty)
    } else {
        resolve(&syntax, sides, reader)
    }
}

/// The goal that a syntax stands for. `reader` gets the warnings.
pub(super) fn resolve(
    syntax: &Syntax,
    sides: Sides,
    reader: &mut Reader<'_>,
) -> Result<Goal, Refusal> {
    let mut normaliser = Normaliser::default();
    let actions: FxHashSet<usize> =
        syntax.nodes.iter().filter_map(|node| GRAMMAR.action(&node.kind)).collect();
    for (index, node) in syntax.nodes.iter().enumerate() {
        let forms = match &node.kind {
            _ if actions.contains(&index) => {
                if matches!(&node.kind, Kind::Name(name) if ["true", "tt"].contains(&&*name.to_lowercase()))
                {
                    reader
                        .warn(format!("`true` is read as the name of one action: {EVERY_ACTION}"));
                }
                normaliser.action(node).map(|_| None)
            }
            Kind::Variable(name) => {
                let name = normaliser.name(name);
                normaliser.scope.push((name, false));
                Ok(None)
            }
            _ => normaliser.formula(syntax, node, reader).map(Some),
        };
        normaliser.forms.push(forms?);
        // Up to half of the normal forms belong to negations that the goal does not use.
        check_size(normaliser.goal.pool.len() / 2)?;
    }
    normaliser.check_names()?;
    let left = sides.left.iter().map(|&root| Ok(normaliser.part(root)?.negation));
    let right = sides.right.iter().map(|&root| Ok(normaliser.part(root)?.formula));
    normaliser.goal.roots = left.chain(right).collect::<Result<_, Refusal>>()?;
    let Normaliser { goal, free, .. } = normaliser;
    reader.check_propositions(
        &free.keys().map(|name| goal.names[name.0 as usize].as_str()).collect(),
    );
    check_polarity(syntax, &sides).map(|()| goal)
}

/// The negation normal forms of a formula and of its negation.
#[derive(Clone, Copy)]
struct Forms {
    formula: Term,
    negation: Term,
}

impl Forms {
    fn negated(self) -> Self {
        Self { formula: self.negation, negation: self.formula }
    }
}

#[derive(Default)]
struct Normaliser {
    goal: Goal,
    /// For each node of the syntax so far, its forms if it is a formula.
    forms: Vec<Option<Forms>>,
    /// The bound variables, innermost last, and whether each has been used.
    scope: Vec<(Name, bool)>,
    /// Where each proposition first stood.
    free: FxHashMap<Name, usize>,
    bound: Vec<Name>,
}

impl Normaliser {
    fn action(&mut self, node: &Node) -> Result<Action, Refusal> {
        let Kind::Name(ref name) = node.kind else {
            let why = match node.kind {
                Kind::Constant(Symbol::Top) => EVERY_ACTION,
                Kind::Unary(Symbol::Not, _) => {
                    "an action is one name; for `[!a]f` write `[b]f & [c]f` with every other action"
                }
                _ => "an action is one name, as in `[a]f`; for either of two write `[a]f & [b]f`",
            };
            return Err(Refusal::new(why).at(node.at));
        };
        Ok(Action::named(self.name(name)))
    }

    fn part(&self, node: usize) -> Result<Forms, Refusal> {
        self.forms[node].ok_or_else(|| Refusal::new("a formula is missing"))
    }

    fn add(&mut self, shape: Shape<Forms, (Sign, Name)>) -> Forms {
        let (head, pool) = (shape.map(|binder| binder, |_| ()), &mut self.goal.pool);
        Forms {
            formula: pool.apply(head, shape.parts().map(|part| part.formula)),
            negation: pool.apply(head.negated(), shape.parts().map(|part| part.negation)),
        }
    }

    fn formula(
        &mut self,
        syntax: &Syntax,
        node: &Node,
        reader: &mut Reader<'_>,
    ) -> Result<Forms, Refusal> {
        let refuse = |message: &str| Err(Refusal::new(message).at(node.at));
        let shape = match node.kind {
            Kind::Name(ref name) => return Ok(self.atom(name, node)),
            Kind::Constant(symbol) => Shape::Constant(symbol == Symbol::Top),
            Kind::Applied(ref name, _) => {
                let hint = GRAMMAR
                    .hint(name)
                    .unwrap_or("define it first, or put a connective before the bracket");
                return refuse(&format!("`{name:.40}` is not defined: {hint}"));
            }
            Kind::Unary(Symbol::Box, part) => Shape::Box(Action::UNNAMED, self.part(part)?),
            Kind::Unary(Symbol::Diamond, part) => Shape::Diamond(Action::UNNAMED, self.part(part)?),
            Kind::Unary(_, part) => return Ok(self.part(part)?.negated()),
            Kind::Binary(Symbol::OpenSquare, action, part) => {
                Shape::Box(self.action(&syntax.nodes[action])?, self.part(part)?)
            }
            Kind::Binary(Symbol::Less, action, part) => {
                Shape::Diamond(self.action(&syntax.nodes[action])?, self.part(part)?)
            }
            Kind::Binary(symbol, left, right) => {
                let (left, right) = (self.part(left)?, self.part(right)?);
                let (there, back) =
                    (Shape::Or(left.negated(), right), Shape::Or(right.negated(), left));
                match symbol {
                    Symbol::And => Shape::And(left, right),
                    Symbol::Or => Shape::Or(left, right),
                    Symbol::Iff => Shape::And(self.add(there), self.add(back)),
                    Symbol::BackArrow => back,
                    _ => there,
                }
            }
            Kind::Binder { symbol, body, .. } => {
                let Some((name, is_used)) = self.scope.pop() else {
                    return refuse("this binder has no variable");
                };
                if !is_used {
                    reader.warn(warnings::unused(&self.goal.names[name.0 as usize]));
                }
                self.bound.push(name);
                Shape::Fix(
                    (if symbol == Symbol::Mu { Sign::Mu } else { Sign::Nu }, name),
                    self.part(body)?,
                )
            }
            _ => return refuse("a name begins with a letter, and the constants are `tt` and `ff`"),
        };
        Ok(self.add(shape))
    }

    /// A variable is its own negation here, since it is negated along with its binder.
    fn atom(&mut self, name: &str, node: &Node) -> Forms {
        if let Some(index) = node.bound() {
            self.scope
                .iter_mut()
                .nth_back(index)
                .into_iter()
                .for_each(|(_, is_used)| *is_used = true);
            let variable = self.goal.pool.bound(index);
            return Forms { formula: variable, negation: variable };
        }
        let name = self.name(name);
        self.free.entry(name).or_insert(node.at);
        self.add(Shape::Literal(name, true))
    }

    fn name(&mut self, name: &str) -> Name {
        let names = &mut self.goal.names;
        Name(names.get_index_of(name).unwrap_or_else(|| names.insert_full(name.to_owned()).0) as u32)
    }

    fn check_names(&self) -> Result<(), Refusal> {
        let clashes = self.bound.iter().filter_map(|name| Some((*self.free.get(name)?, *name)));
        let Some((at, name)) = clashes.min() else { return Ok(()) };
        let name = &self.goal.names[name.0 as usize];
        let message = format!(
            "`{name}` is free here and bound elsewhere: check the brackets, or rename one of them"
        );
        Err(Refusal::new(message).at(at))
    }
}

/// The negations and equivalences that a subformula stands under.
#[derive(Clone, Copy, Default)]
struct Context {
    negated: bool,
    equivalences: usize,
}

fn check_polarity(syntax: &Syntax, sides: &Sides) -> Result<(), Refusal> {
    let mut binders: Vec<Context> = Vec::new();
    let roots = sides.left.iter().chain(&sides.right).rev();
    let mut stack: Vec<(usize, Context, usize)> =
        roots.map(|&root| (root, Context::default(), 0)).collect();
    while let Some((index, context, depth)) = stack.pop() {
        binders.truncate(depth);
        let (node, negated) =
            (&syntax.nodes[index], Context { negated: !context.negated, ..context });
        match (&node.kind, node.bound()) {
            (Kind::Name(name), Some(index)) => {
                check_variable(name, binders[depth - 1 - index], context)
                    .map_err(|refusal| refusal.at(node.at))?;
            }
            (&Kind::Unary(Symbol::Box | Symbol::Diamond, part), _) => {
                stack.push((part, context, depth))
            }
            (&Kind::Unary(_, part), _) => stack.push((part, negated, depth)),
            (&Kind::Binary(symbol, left, right), _) => {
                let both = Context { equivalences: context.equivalences + 1, ..context };
                let (on_left, on_right) = match symbol {
                    Symbol::Iff => (both, both),
                    Symbol::Arrow | Symbol::DoubleArrow => (negated, context),
                    Symbol::BackArrow => (context, negated),
                    _ => (context, context),
                };
                stack.extend([(right, on_right, depth), (left, on_left, depth)]);
            }
            (&Kind::Binder { body, .. }, _) => {
                binders.push(context);
                stack.push((body, context, depth + 1));
            }
            _ => {}
        }
    }
    Ok(())
}

fn check_variable(name: &str, binder: Context, here: Context) -> Result<(), Refusal> {
    let fault = if here.equivalences != binder.equivalences {
        "a `<->`, which negates both of its sides"
    } else if here.negated != binder.negated {
        "an odd number of negations (the left side of `->` counts as one)"
    } else {
        return Ok(());
    };
    Err(Refusal::new(format!(
        "the variable `{name}` stands under {fault}, so its fixed point need not exist"
    )))
}
