//! Reading patterns and goals. A goal is read as a pattern whose letters are its atoms and variables.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::language::{Language, Operator, Range, Sign, Sort};
use super::notation::NO_ARGUMENTS;
use crate::base::{Refusal, limits, text};
use crate::syntax::{Kind, Name, Reader, Symbol, Syntax};

/// A side of a sequent. One-sided sequents have only the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Side {
    Left,
    Right,
}

/// A node of a [`Pattern`]. A letter is given by its place among the [`Letters`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Letter(usize),
    Operator(usize),
    /// In a rule: a binder, and the letter of the variable that it binds in its body.
    Close {
        operator: usize,
        letter: usize,
        name: Name,
    },
    /// In a rule: `A[t/x]` after `A` and `t`, with the letter x.
    Substitute(usize),
    /// In a goal: a binder, whose body has [`Code::Bound`] for its variable.
    Binder {
        operator: usize,
        name: Name,
    },
    Bound(usize),
    /// In a goal: a predicate or a function that the file does not list.
    Call {
        sort: Sort,
        name: Name,
        arity: usize,
    },
}

/// A formula with letters, in postfix order: each operator follows its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Pattern(pub(super) Vec<Code>);

impl Pattern {
    pub(super) fn letters(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|code| match *code {
            Code::Letter(letter) | Code::Close { letter, .. } | Code::Substitute(letter) => {
                Some(letter)
            }
            _ => None,
        })
    }

    /// The letters of the variables that it binds.
    pub(super) fn binders(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|code| match *code {
            Code::Close { letter, .. } => Some(letter),
            _ => None,
        })
    }

    /// The letters that it substitutes for.
    pub(super) fn substituted(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|code| match *code {
            Code::Substitute(letter) => Some(letter),
            _ => None,
        })
    }
}

/// The letters of one rule or equation, or the names of one goal, as they were met.
#[derive(Clone, Debug, Default)]
pub(super) struct Letters {
    pub(super) all: Vec<(Name, Range)>,
    index: IndexSet<(Name, Sort), FxBuildHasher>,
    /// The names that a goal gives arguments, each with its sort and their number.
    pub(super) calls: IndexSet<(Name, Sort, usize), FxBuildHasher>,
    are_atoms: bool,
    /// The symbols that have been read.
    symbols: usize,
}

impl Letters {
    /// For a goal, in which every name is an atom or a variable.
    pub(super) fn atoms() -> Self {
        Self { are_atoms: true, ..Self::default() }
    }

    pub(super) fn has_name_in_two_sorts(&self) -> bool {
        self.all.iter().map(|letter| &letter.0).collect::<FxHashSet<_>>().len() < self.all.len()
    }

    pub(super) fn place(
        &mut self,
        language: &Language,
        name: &Name,
        sort: Sort,
    ) -> Result<usize, Refusal> {
        let range = match language.names[sort] {
            _ if !self.are_atoms => language.range(name).ok_or_else(|| {
                let letters = text::list(language.letters.iter().map(|letter| &letter.0));
                Refusal::new(format!(
                    "`{name:.40}` is neither an operator nor a letter; the letters are {letters}, and `sorts` can list more"
                ))
            })?,
            names if names.are_variables => Range::Variable(sort),
            names if names.are_atoms => Range::Atom(sort),
            _ => {
                return Err(Refusal::new(format!(
                    "`{name:.40}` is no operator, and {} of this calculus is never an atom",
                    language.noun(sort)
                )));
            }
        };
        if range.sort() != sort {
            let noun = match range {
                Range::Context => "a context".to_owned(),
                _ => language.noun(range.sort()),
            };
            let wanted = language.noun(sort);
            return Err(Refusal::new(format!("`{name}` is {noun}, but {wanted} is needed here")));
        }
        let (place, is_new) = self.index.insert_full((name.clone(), sort));
        self.all.extend(is_new.then(|| (name.clone(), range)));
        Ok(place)
    }

    /// The place and the sort of a letter that must stand for a variable.
    pub(super) fn variable(
        &mut self,
        language: &Language,
        name: &Name,
    ) -> Result<(usize, Sort), Refusal> {
        let Some(Range::Variable(sort)) = language.range(name) else {
            return Err(Refusal::new(format!(
                "`{name:.40}` must stand for a variable here; list it in its sort, as in `variables: \"{name:.40}\"`"
            )));
        };
        Ok((self.place(language, name, sort)?, sort))
    }
}

/// A pattern in a sequent, and the byte at which it was written.
pub(super) struct Placed {
    pub(super) side: Side,
    pub(super) pattern: Pattern,
    pub(super) at: usize,
}

impl Language {
    /// Reads a sequent up to the end of the text.
    pub(super) fn sequent(
        &self,
        reader: &mut Reader<'_>,
        letters: &mut Letters,
    ) -> Result<Vec<Placed>, Refusal> {
        let mut syntax = Syntax::default();
        let sides = reader.sequent(&mut syntax)?;
        let is_one_sided = self.turnstile.is_none();
        // A one-sided calculus reads the goal Γ ⊢ Δ as ¬Γ, Δ. In a rule, a turnstile is likelier a mistake.
        let negation = self.negation().filter(|_| is_one_sided && letters.are_atoms);
        let on_left = sides.left.first().filter(|_| is_one_sided && negation.is_none());
        let arrow = || self.arrow_like_turnstile(&syntax).filter(|_| !letters.are_atoms);
        if let Some(at) = on_left.map(|&root| syntax.nodes[root].at).or_else(arrow) {
            let cause = "sequents of this calculus have one side: write only formulas, with commas \
                         between them";
            return Err(Refusal::new(cause).at(at));
        }
        let left = sides.left.iter().map(|&root| (Side::Left, root));
        let mut translator = Translator::new(self, &syntax, letters);
        let place = |(mut side, root): (Side, usize)| {
            let mut pattern = translator.translate(root, 0)?;
            if let (Side::Left, Some(not)) = (side, negation) {
                pattern.0.push(Code::Operator(not));
                side = Side::Right;
            }
            Ok(Placed { side, pattern, at: syntax.nodes[root].at })
        };
        left.chain(sides.right.iter().map(|&root| (Side::Right, root))).map(place).collect()
    }

    /// How many of the terms before it a code takes.
    pub(super) fn arity(&self, code: &Code) -> usize {
        match *code {
            Code::Letter(_) | Code::Bound(_) => 0,
            Code::Close { .. } | Code::Binder { .. } => 1,
            Code::Substitute(_) => 2,
            Code::Operator(operator) => self.operators[operator].arguments.len(),
            Code::Call { arity, .. } => arity,
        }
    }

    /// The operator `!`, if it makes a formula of a formula.
    fn negation(&self) -> Option<usize> {
        let &not = self.signs.get(&Sign::Symbol(Symbol::Not, 1))?;
        let Operator { sort, arguments, .. } = &self.operators[not];
        (*sort == 0 && arguments[..] == [0]).then_some(not)
    }

    /// The byte at which the first `A => B` begins, unless the file has such an operator.
    fn arrow_like_turnstile(&self, syntax: &Syntax) -> Option<usize> {
        let mut nodes = syntax.nodes.iter();
        let arrow = nodes.find(|it| matches!(it.kind, Kind::Binary(Symbol::DoubleArrow, ..)))?;
        (!self.signs.contains_key(&Sign::Symbol(Symbol::DoubleArrow, 2))).then_some(arrow.at)
    }

    /// Reads the longest expression that comes next. Without a `sort`, it has that of its operator.
    pub(super) fn expression(
        &self,
        reader: &mut Reader<'_>,
        sort: Option<Sort>,
        letters: &mut Letters,
    ) -> Result<(Pattern, Sort), Refusal> {
        let mut syntax = Syntax::default();
        let root = reader.formula(&mut syntax)?;
        let own = || Some(self.operators[self.find(&syntax.nodes[root].kind)?.0].sort);
        let sort = sort.or_else(own).unwrap_or(0);
        Ok((Translator::new(self, &syntax, letters).translate(root, sort)?, sort))
    }

    /// The operator at a node, by its own sign or a synonym, and the nodes of its arguments.
    fn find(&self, kind: &Kind) -> Option<(usize, Vec<usize>)> {
        let own = |kind: &Kind| {
            let (sign, parts) = sign(kind)?;
            Some((*self.signs.get(&sign)?, parts))
        };
        own(kind).or_else(|| match *kind {
            Kind::Unary(Symbol::Bar, part) => own(&Kind::Unary(Symbol::Not, part)),
            Kind::Binary(Symbol::DoubleArrow, from, to)
            | Kind::Binary(Symbol::BackArrow, to, from) => {
                own(&Kind::Binary(Symbol::Arrow, from, to))
            }
            _ => None,
        })
    }

    /// As [`Language::find`], if the operator fits its arguments and makes this sort.
    fn operator(&self, kind: &Kind, sort: Sort) -> Result<(usize, Vec<usize>), Refusal> {
        let Some((place, parts)) = self.find(kind) else {
            return Err(Refusal::new(match kind {
                Kind::Applied(name, _) => format!(
                    "`{name:.40}` is no operator of this calculus, so it takes no arguments"
                ),
                Kind::Number(10..) => "this number is no constant of this calculus, and a name \
                                    begins with a letter"
                    .to_owned(),
                _ => "this is no constant of this calculus".to_owned(),
            }));
        };
        let operator = &self.operators[place];
        if parts.len() != operator.arguments.len() {
            Err(Refusal::new(format!(
                "this operator takes {}",
                text::count(operator.arguments.len(), "argument")
            )))
        } else if operator.sort != sort {
            let (own, wanted) = (self.noun(operator.sort), self.noun(sort));
            let form = operator.typed.join("…");
            Err(Refusal::new(format!(
                "`{form}` makes {own}, but {wanted} is needed here; brackets may be missing"
            )))
        } else {
            Ok((place, parts))
        }
    }
}

/// Makes patterns of the formulas in one syntax tree.
struct Translator<'a> {
    language: &'a Language,
    syntax: &'a Syntax,
    letters: &'a mut Letters,
    /// By the node of each binder, the name of its variable.
    variables: FxHashMap<usize, &'a Name>,
    /// The sorts of the variables that are bound around the node in hand, the innermost last.
    scope: Vec<Sort>,
}

/// The nodes of some arguments, each with the sort that it must have.
type Parts = Vec<(usize, Sort)>;

impl<'a> Translator<'a> {
    fn new(language: &'a Language, syntax: &'a Syntax, letters: &'a mut Letters) -> Self {
        let (mut open, mut variables) = (Vec::new(), FxHashMap::default());
        for (place, node) in syntax.nodes.iter().enumerate() {
            match &node.kind {
                Kind::Variable(name) => open.push(name),
                Kind::Binder { .. } => variables.extend(open.pop().map(|name| (place, name))),
                _ => {}
            }
        }
        Self { language, syntax, letters, variables, scope: Vec::new() }
    }

    /// Goes from the root to the leaves, since a name has the sort that its place asks for.
    fn translate(&mut self, root: usize, sort: Sort) -> Result<Pattern, Refusal> {
        let (mut codes, mut pending) = (Vec::new(), vec![(root, sort, 0)]);
        while let Some((node, sort, depth)) = pending.pop() {
            self.letters.symbols += 1;
            if self.letters.symbols > limits::FORMULA_SIZE {
                let limit = limits::FORMULA_SIZE;
                return Err(Refusal::limit(format!("a goal may have {limit} symbols")));
            }
            self.scope.truncate(depth);
            let (code, parts) =
                self.code(node, sort).map_err(|why| why.at(self.syntax.nodes[node].at))?;
            pending.extend(parts.into_iter().map(|(part, sort)| (part, sort, self.scope.len())));
            codes.push(code);
        }
        codes.reverse();
        Ok(Pattern(codes))
    }

    fn code(&mut self, place: usize, sort: Sort) -> Result<(Code, Parts), Refusal> {
        let (language, node) = (self.language, &self.syntax.nodes[place]);
        let in_goal = self.letters.are_atoms;
        let arguments = language.names[sort].arguments.filter(|_| in_goal);
        match (&node.kind, node.bound().filter(|_| in_goal), arguments) {
            (Kind::Name(name), Some(index), _) => match self.scope.iter().nth_back(index) {
                Some(&bound) if bound == sort => Ok((Code::Bound(index), Vec::new())),
                bound => Err(Refusal::new(format!(
                    "`{name:.40}` is bound as {}, but {} is needed here; rename one of the two",
                    language.noun(bound.copied().unwrap_or(0)),
                    language.noun(sort)
                ))),
            },
            (Kind::Name(name), ..) => match (name.strip_suffix(NO_ARGUMENTS), arguments) {
                (None, _) => {
                    Ok((Code::Letter(self.letters.place(language, name, sort)?), Vec::new()))
                }
                (Some(name), Some(_)) => Ok((self.call(name.into(), sort, 0), Vec::new())),
                (Some(name), None) => {
                    Err(Refusal::new(format!("`{name:.40}` takes no arguments here")))
                }
            },
            (Kind::Applied(name, parts), _, Some(inner)) if language.find(&node.kind).is_none() => {
                let code = self.call(name.clone(), sort, parts.len());
                Ok((code, parts.iter().map(|&part| (part, inner)).collect()))
            }
            (Kind::Mixfix(sign, parts), ..) if language.substitution == Some(*sign) => {
                self.substitution(parts, sort)
            }
            (kind, ..) => {
                let (operator, parts) = language.operator(kind, sort)?;
                let sorts = language.operators[operator].arguments.iter().copied();
                Ok((self.operator(operator, place)?, parts.into_iter().zip(sorts).collect()))
            }
        }
    }

    fn call(&mut self, name: Name, sort: Sort, arity: usize) -> Code {
        self.letters.calls.insert((name.clone(), sort, arity));
        Code::Call { sort, name, arity }
    }

    fn substitution(&mut self, parts: &[usize], sort: Sort) -> Result<(Code, Parts), Refusal> {
        if let (&[body, value, variable], false) = (parts, self.letters.are_atoms)
            && let Kind::Name(name) = &self.syntax.nodes[variable].kind
        {
            let (letter, inner) = self.letters.variable(self.language, name)?;
            return Ok((Code::Substitute(letter), vec![(body, sort), (value, inner)]));
        }
        Err(Refusal::new("`A[t/x]` is for the patterns of a calculus file, where x is a variable"))
    }

    /// The code of the operator at a node. A binder opens its scope.
    fn operator(&mut self, operator: usize, node: usize) -> Result<Code, Refusal> {
        let Some(sort) = self.language.operators[operator].variable else {
            return Ok(Code::Operator(operator));
        };
        let name = self.variables.get(&node).map_or_else(|| Name::from("x"), |&name| name.clone());
        self.scope.push(sort);
        if self.letters.are_atoms {
            return Ok(Code::Binder { operator, name });
        }
        self.letters.variable(self.language, &name)?;
        let letter = self.letters.place(self.language, &name, sort)?;
        Ok(Code::Close { operator, letter, name })
    }
}

/// The sign of a node that is no name, and its arguments.
fn sign(kind: &Kind) -> Option<(Sign, Vec<usize>)> {
    Some(match *kind {
        Kind::Number(number) => (Sign::Number(number), Vec::new()),
        Kind::Constant(symbol) => (Sign::Symbol(symbol, 0), Vec::new()),
        Kind::Unary(symbol, part) => (Sign::Symbol(symbol, 1), vec![part]),
        Kind::Binary(symbol, left, right) => (Sign::Symbol(symbol, 2), vec![left, right]),
        Kind::Applied(ref name, ref arguments) => {
            (Sign::Function(name.clone()), arguments.to_vec())
        }
        Kind::Binder { symbol, body, guard: None, .. } => (Sign::Binder(symbol), vec![body]),
        Kind::Mixfix(sign, ref parts) => (Sign::Brackets(sign), parts.to_vec()),
        _ => return None,
    })
}
