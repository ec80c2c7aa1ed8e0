//! Putting the bodies of abbreviations for their names. A binder that would capture a name is renamed first.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::Lexeme;
use super::{Grammar, Kind, Name, Node, Role, Symbol, Syntax, Token};
use crate::base::{Refusal, limits, text};

/// Nodes that the abbreviations of one text may copy.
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

/// What expansion has to know about the whole of a text that uses abbreviations.
#[derive(Debug)]
pub(super) struct Expander {
    /// The names that a renamed binder must not get.
    taken: FxHashSet<Name>,
    /// The names that are free in the abbreviations that the text uses.
    imported: BTreeSet<Name>,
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
        let imported: BTreeSet<Name> =
            used.iter().flat_map(|it| &it.free).map(|it| stem(grammar, it).into()).collect();
        let binds = |lexeme: &Lexeme| super::shorthand::is_binder(grammar, lexeme);
        let bound: FxHashSet<Name> =
            lexemes.windows(2).filter(|it| binds(&it[0])).filter_map(|it| word(&it[1])).collect();
        let loose = words
            .difference(&bound)
            .chain(&imported)
            .filter(|_| grammar.terms.is_none())
            .cloned()
            .collect();
        let in_bodies =
            used.iter().flat_map(|it| &it.body.nodes).filter_map(|node| match &node.kind {
                Kind::Name(name) | Kind::Variable(name) => Some(name),
                _ => None,
            });
        let taken = words.iter().chain(in_bodies).map(|name| stem(grammar, name).into()).collect();
        Some(Self { taken, imported, loose, work: WORK })
    }

    /// A new name for a parameter that would capture a free name of an abbreviation.
    pub(super) fn apart(&mut self, parameter: &Name) -> Option<Name> {
        self.imported.get(parameter)?;
        let mut names = (1..).map(|number| Name::from(format!("{parameter}{number}")));
        let new = names.find(|new| !self.taken.contains(new) && !self.imported.contains(new))?;
        self.taken.insert(new.clone());
        Some(new)
    }

    /// Expands the formula that is the nodes of `syntax` from `first` on, and gives its new root.
    pub(super) fn expand(
        &mut self,
        grammar: &Grammar,
        syntax: &mut Syntax,
        first: usize,
    ) -> Result<usize, Refusal> {
        let mut source = syntax.nodes.split_off(first);
        rename_binders(grammar, &mut source, first, &self.taken, |name| {
            self.imported.contains(name)
        });
        // For each node of the source, where its expansion begins and where its root is.
        let (mut places, mut scope): (Vec<(usize, usize)>, Vec<Name>) = Default::default();
        let terms: FxHashSet<usize> =
            source.iter().flat_map(|node| term_parts(grammar, &node.kind)).collect();
        for (index, Node { kind, at }) in (first..).zip(source) {
            let part = |index: usize| places[index - first];
            let (abbreviation, arguments) = match &kind {
                Kind::Name(name) => (
                    grammar
                        .definition(name)
                        .filter(|_| !scope.contains(name) && !terms.contains(&index)),
                    &[][..],
                ),
                Kind::Applied(name, arguments) => (grammar.definition(name), &arguments[..]),
                _ => (None, &[][..]),
            };
            let start = match kind {
                // The variable stands just before the body.
                Kind::Binder { guard: None, body, .. } => part(body).0 - 1,
                _ => kind
                    .parts()
                    .into_iter()
                    .map(|index| part(index).0)
                    .min()
                    .unwrap_or(syntax.nodes.len()),
            };
            if let Some(abbreviation) =
                abbreviation.and_then(|definition| definition.abbreviation.as_ref())
            {
                let mut pieces: Vec<Vec<Node>> =
                    arguments.iter().rev().map(|&it| cut_off(syntax, part(it).0)).collect();
                pieces.reverse();
                self.instantiate(grammar, syntax, abbreviation, &pieces, at)
                    .map_err(|refusal| refusal.at(at))?;
            } else {
                match &kind {
                    Kind::Variable(name) => scope.push(name.clone()),
                    Kind::Binder { .. } => drop(scope.pop()),
                    _ => {}
                }
                syntax.add(kind.with_parts(|index| part(index).1), at);
            }
            places.push((start, syntax.nodes.len() - 1));
        }
        Ok(syntax.nodes.len() - 1)
    }

    /// Appends the body of an abbreviation, with a copy of an argument for each occurrence of a parameter.
    fn instantiate(
        &mut self,
        grammar: &Grammar,
        syntax: &mut Syntax,
        Abbreviation { name, parameters, body, .. }: &Abbreviation,
        arguments: &[Vec<Node>],
        at: usize,
    ) -> Result<(), Refusal> {
        if arguments.len() != parameters.len() {
            let (wanted, given) = (text::count(parameters.len(), "argument"), arguments.len());
            return Err(Refusal::new(format!(
                "`{name}` takes {wanted} in brackets, but has {given}"
            )));
        }
        self.spend(body.nodes.len() + arguments.iter().map(Vec::len).sum::<usize>())?;
        let free: BTreeSet<Name> = arguments
            .iter()
            .flat_map(|it| free_names(grammar, it))
            .map(|it| stem(grammar, &it).into())
            .collect();
        let mut body = body.nodes.clone();
        self.taken.extend(free.iter().chain(parameters).cloned());
        // After this no binder hides a parameter either.
        let clashes = |name: &Name| {
            free.contains(name) || self.loose.contains(name) || parameters.contains(name)
        };
        rename_binders(grammar, &mut body, 0, &self.taken, clashes);
        let mut roots: Vec<usize> = Vec::with_capacity(body.len());
        for Node { kind, .. } in body {
            let parameter = match &kind {
                Kind::Name(word) => parameters
                    .iter()
                    .position(|it| it == word || **it == *stem(grammar, word))
                    .map(|it| (it, word)),
                _ => None,
            };
            if let Some((index, word)) = parameter {
                self.spend(arguments[index].len() + word.len())?;
                let offset = syntax.nodes.len();
                arguments[index]
                    .iter()
                    .for_each(|it| _ = syntax.add(it.kind.with_parts(|part| part + offset), it.at));
                for _ in parameters[index].len()..word.len() {
                    syntax.add(Kind::Unary(Symbol::Successor, syntax.nodes.len() - 1), at);
                }
            } else {
                syntax.add(kind.with_parts(|part| roots[part]), at);
            }
            roots.push(syntax.nodes.len() - 1);
        }
        Ok(())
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

/// Takes away the nodes from `start` on, which are one tree, and numbers them from 0.
fn cut_off(syntax: &mut Syntax, start: usize) -> Vec<Node> {
    let renumbered = |node: Node| Node { kind: node.kind.with_parts(|part| part - start), ..node };
    syntax.nodes.drain(start..).map(renumbered).collect()
}

/// The variable in a word such as `SSx`.
pub(super) fn stem<'w>(grammar: &Grammar, word: &'w str) -> &'w str {
    if grammar.terms.is_some() { word.trim_start_matches('S') } else { word }
}

/// The nodes that are the `a` of `[a]f`. No binder binds an action.
fn actions(nodes: &[Node], first: usize) -> FxHashSet<usize> {
    let action = |node: &Node| match node.kind {
        Kind::Binary(Symbol::OpenSquare | Symbol::Less, action, _) => Some(action - first),
        _ => None,
    };
    nodes.iter().filter_map(action).collect()
}

/// The words of a tree whose variable no binder in it binds.
pub(super) fn free_names(grammar: &Grammar, nodes: &[Node]) -> BTreeSet<Name> {
    let (mut free, mut scope) = (BTreeSet::new(), Vec::<&str>::new());
    let actions = actions(nodes, 0);
    for (index, node) in nodes.iter().enumerate() {
        match &node.kind {
            Kind::Name(word) if grammar.terms.is_none() && actions.contains(&index) => {
                free.insert(word.clone());
            }
            Kind::Variable(name) => scope.push(name),
            Kind::Binder { .. } => drop(scope.pop()),
            Kind::Name(word) if !scope.contains(&stem(grammar, word)) => {
                free.insert(word.clone());
            }
            _ => {}
        }
    }
    free
}

/// Gives each binder whose variable `clashes` a name that is not `taken`, by a number at its end.
fn rename_binders(
    grammar: &Grammar,
    nodes: &mut [Node],
    first: usize,
    taken: &FxHashSet<Name>,
    clashes: impl Fn(&Name) -> bool,
) {
    let (mut renamed, mut scope): (FxHashMap<Name, Name>, Vec<Name>) = Default::default();
    let actions = actions(nodes, first);
    for (index, node) in nodes.iter_mut().enumerate() {
        match &mut node.kind {
            Kind::Name(_) if grammar.terms.is_none() && actions.contains(&index) => {}
            Kind::Variable(name) => {
                scope.push(name.clone());
                if clashes(name) && !renamed.contains_key(name) {
                    let is_free = |new: &Name| {
                        !taken.contains(new) && !renamed.values().any(|other| other == new)
                    };
                    let new =
                        (1..).map(|number| Name::from(format!("{name}{number}"))).find(is_free);
                    renamed.extend(new.map(|new| (name.clone(), new)));
                }
                *name = renamed.get(name).unwrap_or(name).clone();
            }
            Kind::Binder { .. } => drop(scope.pop()),
            Kind::Name(word) => {
                let variable = stem(grammar, word);
                if let Some(new) =
                    renamed.get(variable).filter(|_| scope.iter().any(|bound| **bound == *variable))
                {
                    *word = format!("{}{new}", &word[..word.len() - variable.len()]).into();
                }
            }
            _ => {}
        }
    }
}
