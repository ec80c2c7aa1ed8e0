//! Formulas as they were written, before a logic gives them a meaning.

use super::{Grammar, Name, Role, Symbol};

/// Syntax trees in one list. A node's parts stand before it, so one pass can translate them without recursion.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Syntax {
    /// Every node, after its parts.
    pub nodes: Vec<Node>,
}

/// A name, a number, or an operator with its parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Node {
    /// What it is.
    pub kind: Kind,
    /// The byte at which its text begins.
    pub at: usize,
    pub(super) referent: Referent,
}

/// What a [`Kind::Name`] refers to. Once this is settled, its spelling decides nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Referent {
    Free,
    /// The variable of the binder that has this many others between itself and the name.
    Bound(usize),
    /// In the body of an abbreviation, its parameter at this place.
    Parameter(usize),
    /// A free name that an abbreviation brought into the text.
    Imported,
}

impl Node {
    /// If it is a bound variable, the number of binders between its own and it. Go by this and not by names:
    /// where an abbreviation is written out, a binder may be renamed, and its occurrences are not.
    pub fn bound(&self) -> Option<usize> {
        if let Referent::Bound(index) = self.referent { Some(index) } else { None }
    }
}

/// Parts are indices into [`Syntax::nodes`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say what they are")]
pub enum Kind {
    Name(Name),
    Number(usize),
    Constant(Symbol),
    /// `P(s, t)`.
    Applied(Name, Box<[usize]>),
    /// A prefix or postfix operator.
    Unary(Symbol, usize),
    /// An infix operator; or a modality `[a]f`, by its opening symbol, with `a` and `f`.
    Binary(Symbol, usize, usize),
    /// The variable of a binder. Its scope is the nodes from here to the matching [`Kind::Binder`].
    Variable(Name),
    Binder {
        symbol: Symbol,
        /// The `< t` of `∀x < t`, whose term stands before the variable's scope.
        guard: Option<(Symbol, usize)>,
        body: usize,
        /// Whether a dot lets the body reach as far right as it can.
        dotted: bool,
    },
    /// An operator such as `A[f U g]`, by its place among the grammar's.
    Mixfix(usize, Box<[usize]>),
}

/// The formulas before and after the turnstile. Without one, all are on the right.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sides {
    /// The nodes of the formulas on the left.
    pub left: Vec<usize>,
    /// Those on the right.
    pub right: Vec<usize>,
}

impl Kind {
    pub(super) fn parts(&self) -> Vec<usize> {
        let mut parts = Vec::new();
        self.with_parts(|part| (parts.push(part), part).1);
        parts
    }

    /// The same node over other parts.
    pub(super) fn with_parts(&self, mut new: impl FnMut(usize) -> usize) -> Self {
        match *self {
            Self::Applied(ref name, ref parts) => {
                Self::Applied(name.clone(), parts.iter().map(|&it| new(it)).collect())
            }
            Self::Mixfix(form, ref parts) => {
                Self::Mixfix(form, parts.iter().map(|&it| new(it)).collect())
            }
            Self::Unary(symbol, part) => Self::Unary(symbol, new(part)),
            Self::Binary(symbol, left, right) => Self::Binary(symbol, new(left), new(right)),
            Self::Binder { symbol, guard, body, dotted } => Self::Binder {
                symbol,
                guard: guard.map(|(sign, bound)| (sign, new(bound))),
                body: new(body),
                dotted,
            },
            Self::Name(_) | Self::Number(_) | Self::Constant(_) | Self::Variable(_) => self.clone(),
        }
    }
}

impl Syntax {
    /// Adds a node, and gives its index.
    pub(crate) fn add(&mut self, kind: Kind, at: usize) -> usize {
        self.nodes.push(Node { kind, at, referent: Referent::Free });
        self.nodes.len() - 1
    }

    /// Finds the binder of each name in the formula that begins at the node `first`.
    pub(super) fn resolve(&mut self, grammar: &Grammar, first: usize) {
        let mut scope: Vec<Name> = Vec::new();
        for node in &mut self.nodes[first..] {
            match &node.kind {
                Kind::Variable(name) => scope.push(name.clone()),
                Kind::Binder { .. } => drop(scope.pop()),
                Kind::Name(word) => {
                    let index = scope.iter().rev().position(|name| **name == *grammar.stem(word));
                    node.referent = index.map_or(Referent::Free, Referent::Bound);
                }
                _ => {}
            }
        }
    }

    /// No binder binds an action. Only when abbreviations are written out is it known which names are actions.
    pub(super) fn free_actions(&mut self, grammar: &Grammar, first: usize) {
        for index in first..self.nodes.len() {
            if let Some(action) = grammar.action(&self.nodes[index].kind)
                && self.nodes[action].bound().is_some()
            {
                self.nodes[action].referent = Referent::Free;
            }
        }
    }
}

impl Grammar {
    /// The node of the `a` in `[a]f`, if the logic has actions.
    pub(crate) fn action(&self, kind: &Kind) -> Option<usize> {
        let &Kind::Binary(symbol, action, _) = kind else { return None };
        (self.has_actions && matches!(self.before(symbol), Some(Role::Modality(..))))
            .then_some(action)
    }

    /// The variable in a word such as `SSx`.
    pub(super) fn stem<'w>(&self, word: &'w str) -> &'w str {
        if self.terms.is_some() { word.trim_start_matches('S') } else { word }
    }
}
