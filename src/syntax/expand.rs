//! Putting the bodies of abbreviations for their names.
//!
//! This is substitution on a [`Pool`], after names are resolved, so nothing can be captured. Binders are renamed
//! too, but only so that the result can be printed. Saved rules depend on which names they get.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::Lexeme;
use super::pool::{self, Head, Pool, Term};
use super::{Grammar, Kind, Name, Node, Referent, Role, Symbol, Syntax, Token};
use crate::base::{Refusal, limits, text};

/// Nodes that the abbreviations of one text may make.
const WORK: usize = 10 * limits::FORMULA_SIZE;

/// `NAME(PARAMETERS) := FORMULA`.
#[derive(Debug)]
pub(crate) struct Abbreviation {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Name>,
    /// With earlier abbreviations written out. Its root is its last node.
    pub(crate) body: Syntax,
    /// The names in the body that are neither bound, parameters nor defined.
    pub(super) free: BTreeSet<Name>,
}

/// A node of a [`Syntax`], whose parts are in the pool. The one part of a bound name is its index.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Written {
    node: Node,
    /// The name of a binder's variable.
    variable: Option<Name>,
}

impl Head for Written {
    fn binds(&self, place: usize) -> usize {
        let is_body = matches!(self.node.kind, Kind::Binder { guard, .. } if place == usize::from(guard.is_some()));
        usize::from(is_body)
    }
}

/// Makes terms of a formula's nodes, in their order.
#[derive(Default)]
struct Builder {
    /// The index of its first node.
    first: usize,
    /// For each node so far, its term, unless it is a binder's variable.
    terms: Vec<Option<Term>>,
    scope: Vec<Name>,
    renamed: FxHashMap<Name, Name>,
}

impl Builder {
    fn parts(&self, kind: &Kind) -> Vec<Term> {
        kind.parts().into_iter().filter_map(|part| self.terms[part - self.first]).collect()
    }

    /// Opens the scope of a variable. If it `clashes`, it gets a name that is not `taken`.
    fn bind(&mut self, name: &Name, clashes: bool, taken: &FxHashSet<Name>) {
        if clashes && !self.renamed.contains_key(name) {
            let is_taken =
                |new: &Name| taken.contains(new) || self.renamed.values().any(|it| it == new);
            self.renamed.insert(name.clone(), numbered(name, is_taken));
        }
        self.scope.push(self.renamed.get(name).unwrap_or(name).clone());
        self.terms.push(None);
    }

    fn add(&mut self, pool: &mut Pool<Written>, node: &Node, at: usize, referent: Referent) {
        let mut parts = self.parts(&node.kind);
        parts.extend(node.bound().map(|index| pool.bound(index)));
        let variable = self.scope.pop_if(|_| matches!(node.kind, Kind::Binder { .. }));
        let node = Node { kind: node.kind.with_parts(|_| 0), at, referent };
        self.terms.push(Some(pool.apply(Written { node, variable }, parts)));
    }

    fn root(&self) -> Result<Term, Refusal> {
        self.terms.last().copied().flatten().ok_or_else(|| Refusal::new("a formula is missing"))
    }
}

/// What expansion has to know about the whole of a text that uses abbreviations.
pub(super) struct Expander {
    pool: Pool<Written>,
    /// The names that a renamed binder must not get.
    taken: FxHashSet<Name>,
    /// The names that are free in the abbreviations that the text uses.
    imported: FxHashSet<Name>,
    /// The names that no binder of an abbreviation may keep. Without terms, no name may be both bound and free.
    loose: FxHashSet<Name>,
    work: usize,
}

impl Expander {
    /// `None` for a text that names no abbreviation.
    pub(super) fn of(grammar: &Grammar, lexemes: &[Lexeme]) -> Option<Self> {
        grammar.abbreviations().next()?;
        let word = |lexeme: &Lexeme| match &lexeme.token {
            Token::Word(word) => Some(word.clone()),
            _ => None,
        };
        let words: FxHashSet<Name> = lexemes.iter().filter_map(word).collect();
        let used: Vec<&Abbreviation> =
            grammar.abbreviations().filter(|it| words.contains(&it.name)).collect();
        used.first()?;
        let imported: FxHashSet<Name> =
            used.iter().flat_map(|it| &it.free).map(|it| grammar.stem(it).into()).collect();
        let binds = |lexeme: &Lexeme| super::shorthand::is_binder(grammar, lexeme);
        let bound: FxHashSet<Name> =
            lexemes.windows(2).filter(|it| binds(&it[0])).filter_map(|it| word(&it[1])).collect();
        let loose = words.difference(&bound).chain(&imported);
        let loose = loose.filter(|_| grammar.terms.is_none()).cloned().collect();
        let in_bodies =
            used.iter().flat_map(|it| &it.body.nodes).filter_map(|node| match &node.kind {
                Kind::Name(word) | Kind::Variable(word) if node.bound().is_none() => Some(word),
                _ => None,
            });
        let taken = words.iter().chain(in_bodies).map(|word| grammar.stem(word).into()).collect();
        Some(Self { pool: Pool::default(), taken, imported, loose, work: WORK })
    }

    /// What to call a parameter, so that a legend tells it from the free names of other abbreviations.
    pub(super) fn apart(&self, parameter: &Name, others: &[Name]) -> Name {
        let is_taken = |new: &Name| {
            self.taken.contains(new) || self.imported.contains(new) || others.contains(new)
        };
        if self.imported.contains(parameter) {
            numbered(parameter, is_taken)
        } else {
            parameter.clone()
        }
    }

    /// Expands the formula that is the nodes of `syntax` from `first` on, and gives its new root.
    pub(super) fn expand(
        &mut self,
        grammar: &Grammar,
        syntax: &mut Syntax,
        first: usize,
    ) -> Result<usize, Refusal> {
        let nodes = syntax.nodes.split_off(first);
        let terms: FxHashSet<usize> =
            nodes.iter().flat_map(|node| term_parts(grammar, &node.kind)).collect();
        let actions: FxHashSet<usize> =
            nodes.iter().filter_map(|node| grammar.action(&node.kind)).collect();
        let mut text = Builder { first, ..Builder::default() };
        for (index, node) in (first..).zip(&nodes) {
            let is_variable = |word: &str| node.bound().is_some() && grammar.stem(word) == word;
            let definition = match &node.kind {
                Kind::Name(word) if !is_variable(word) && !terms.contains(&index) => {
                    grammar.definition(word)
                }
                Kind::Applied(name, _) => grammar.definition(name),
                _ => None,
            };
            // An action is a name, so only another name can be meant for it.
            let fits = |it: &&Abbreviation| {
                !actions.contains(&index)
                    || matches!(it.body.nodes[..], [Node { kind: Kind::Name(_), .. }])
            };
            if let Some(abbreviation) =
                definition.and_then(|it| it.abbreviation.as_ref()).filter(fits)
            {
                let term = self.instantiate(grammar, abbreviation, &text, node);
                text.terms.push(Some(term.map_err(|refusal| refusal.at(node.at))?));
            } else if let Kind::Variable(name) = &node.kind {
                text.bind(name, self.imported.contains(name), &self.taken);
            } else {
                text.add(&mut self.pool, node, node.at, node.referent);
            }
        }
        write_out(&self.pool, text.root()?, syntax);
        Ok(syntax.nodes.len() - 1)
    }

    /// The body of an abbreviation, with the arguments that `call` has in `text` for its parameters.
    fn instantiate(
        &mut self,
        grammar: &Grammar,
        Abbreviation { name, parameters, body, .. }: &Abbreviation,
        text: &Builder,
        call: &Node,
    ) -> Result<Term, Refusal> {
        let arguments = text.parts(&call.kind);
        if arguments.len() != parameters.len() {
            let (wanted, given) = (text::count(parameters.len(), "argument"), arguments.len());
            return Err(Refusal::new(format!(
                "`{name}` takes {wanted} in brackets, but has {given}"
            )));
        }
        let mut clashing: FxHashSet<Name> = FxHashSet::default();
        for &argument in &arguments {
            self.pool.rewrite(argument, |pool, part, depth| {
                clashing.extend(
                    free_name(pool.node(part), depth, &text.scope)
                        .map(|it| grammar.stem(it).into()),
                );
                None
            });
        }
        self.taken.extend(clashing.iter().cloned());
        clashing.extend(parameters.iter().cloned());
        let mut instance = Builder::default();
        for node in &body.nodes {
            match (&node.kind, node.referent) {
                (Kind::Variable(name), _) => {
                    instance.bind(
                        name,
                        clashing.contains(name) || self.loose.contains(name),
                        &self.taken,
                    );
                }
                (Kind::Name(word), Referent::Parameter(place)) => {
                    let mut term = self.pool.lift(arguments[place], instance.scope.len());
                    for _ in grammar.stem(word).len()..word.len() {
                        let node = Node { kind: Kind::Unary(Symbol::Successor, 0), ..call.clone() };
                        term = self.pool.apply(Written { node, variable: None }, [term]);
                    }
                    self.spend(self.pool.size(term))?;
                    instance.terms.push(Some(term));
                }
                _ => instance.add(&mut self.pool, node, call.at, Referent::Imported),
            }
        }
        self.spend(body.nodes.len())?;
        instance.root()
    }

    fn spend(&mut self, nodes: usize) -> Result<(), Refusal> {
        let too_large = || {
            Refusal::limit(format!(
                "writing out these abbreviations takes more than {WORK} symbols"
            ))
        };
        self.work = self.work.checked_sub(nodes).ok_or_else(too_large)?;
        Ok(())
    }
}

/// What a node under `depth` binders of an argument is called, if none of them binds it.
fn free_name<'a>(
    node: &'a pool::Node<Written>,
    depth: usize,
    scope: &'a [Name],
) -> Option<&'a Name> {
    match node {
        pool::Node::Bound(index) => scope.iter().rev().nth(index.checked_sub(depth)?),
        pool::Node::Apply(Written { node: Node { kind: Kind::Name(word), .. }, .. }, parts) => {
            parts.is_empty().then_some(word)
        }
        pool::Node::Apply(..) => None,
    }
}

/// Appends the nodes of a term to `syntax`.
fn write_out(pool: &Pool<Written>, term: Term, syntax: &mut Syntax) {
    // Each term, with the number of its parts that have been written. Their roots are the last of `roots`.
    let (mut pending, mut roots) = (vec![(term, 0)], Vec::new());
    while let Some((term, written)) = pending.pop() {
        let pool::Node::Apply(head @ Written { node, variable }, parts) = pool.node(term) else {
            continue;
        };
        let referent = match parts.get(written).map(|&part| (part, pool.node(part))) {
            Some((_, &pool::Node::Bound(index))) => Referent::Bound(index),
            Some((part, _)) => {
                if let Some(name) = variable.as_ref().filter(|_| head.binds(written) > 0) {
                    syntax.add(Kind::Variable(name.clone()), node.at);
                }
                pending.extend([(term, written + 1), (part, 0)]);
                continue;
            }
            None => node.referent,
        };
        let mut parts = roots.split_off(roots.len() - written).into_iter();
        let kind = node.kind.with_parts(|_| parts.next().unwrap_or_default());
        roots.push(syntax.nodes.len());
        syntax.nodes.push(Node { kind, at: node.at, referent });
    }
}

/// `name` with the first number at its end that is not taken.
fn numbered(name: &Name, is_taken: impl Fn(&Name) -> bool) -> Name {
    let mut names = (1..).map(|number| Name::from(format!("{name}{number}")));
    names.find(|new| !is_taken(new)).unwrap_or_default()
}

/// The parts of a node that must be terms. A name there is a variable, even if it is also that of a formula.
fn term_parts(grammar: &Grammar, kind: &Kind) -> Vec<usize> {
    let Some(comparisons) = grammar.terms.map(|terms| terms - 1) else { return Vec::new() };
    let takes_terms = match kind {
        Kind::Applied(name, _) => {
            grammar.definition(name).is_none_or(|definition| definition.abbreviation.is_none())
        }
        Kind::Unary(symbol, _) => *symbol == Symbol::Successor,
        Kind::Binary(symbol, ..) => {
            matches!(grammar.after(*symbol), Some(Role::Infix(level, _)) if level >= comparisons)
        }
        Kind::Binder { guard, .. } => return Vec::from_iter(guard.map(|(_, bound)| bound)),
        _ => false,
    };
    if takes_terms { kind.parts() } else { Vec::new() }
}
