//! The syntax of a calculus: its sorts, its letters and its operators, and the grammar that reads them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::Notation;
use super::text::{CalculusText, SortText, Structure};
use crate::base::Key::{Field, Item};
use crate::base::{Misread, Refusal, text};
use crate::syntax::{Grammar, Name, Reader, Role, Symbol, Token};

/// The place of a sort in the file's list. Formulas are of the first.
pub(super) type Sort = usize;

/// The letters for contexts, unless the file has its own.
const CONTEXTS: &str = "Γ Δ Σ Π Θ Λ";

/// What a letter of a pattern stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Range {
    Any(Sort),
    Atom(Sort),
    Variable(Sort),
    /// Each of the formulas of a context.
    Context,
}

impl Range {
    pub(super) fn sort(self) -> Sort {
        match self {
            Self::Any(sort) | Self::Atom(sort) | Self::Variable(sort) => sort,
            Self::Context => 0,
        }
    }
}

/// How the parser reports an operator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sign {
    /// With its number of arguments.
    Symbol(Symbol, usize),
    Number(usize),
    Function(Name),
    Binder(Symbol),
    Brackets(usize),
}

#[derive(Debug)]
pub(super) struct Operator {
    pub(super) sort: Sort,
    pub(super) arguments: Vec<Sort>,
    /// The sort of the variable that it binds in its one argument, if it is a binder.
    pub(super) variable: Option<Sort>,
    pub(super) is_fixed_point: bool,
    /// The arguments in which it is not monotone.
    pub(super) negates: Vec<usize>,
    /// `None` for a number, a function or a pair of brackets, which needs no brackets around it.
    pub(super) role: Option<Role>,
    /// The text before, between and after its variable and arguments: as it is typed, and as it is drawn.
    pub(super) typed: Vec<String>,
    pub(super) drawn: Vec<String>,
}

/// What the names of one sort are in a goal.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Names {
    pub(super) are_atoms: bool,
    pub(super) are_variables: bool,
    /// The sort of their arguments, if they may take any.
    pub(super) arguments: Option<Sort>,
    /// Whether the functions and operators of the sort are injective, with distinct values.
    pub(super) are_constructors: bool,
}

#[derive(Debug)]
pub(super) struct Language {
    pub(super) sorts: Vec<String>,
    /// For each sort.
    pub(super) names: Vec<Names>,
    pub(super) operators: Vec<Operator>,
    pub(super) grammar: Grammar,
    pub(super) notation: Notation,
    pub(super) signs: FxHashMap<Sign, usize>,
    pub(super) letters: Vec<(String, Range)>,
    pub(super) structure: Structure,
    /// As it is typed and as it is drawn, if sequents have two sides.
    pub(super) turnstile: Option<[String; 2]>,
    /// The operator that may be left out.
    pub(super) implicit: Option<usize>,
    /// How the parser reports `A[t/x]`, if there are variables.
    pub(super) substitution: Option<usize>,
    /// Signs with blanks between them, and advice for those whose text is refused at one.
    pub(super) hints: Vec<(String, String)>,
    /// The symbols that have a role, and whether that is after an operand.
    pub(super) taken: FxHashSet<(Symbol, bool)>,
}

impl Language {
    pub(super) fn new(text: &CalculusText) -> Result<Self, Misread> {
        let printable = |(signs, advice): &(String, String)| {
            (signs.clone(), text::printable(advice).into_owned())
        };
        let mut language = Self {
            sorts: text.sorts.iter().map(|sort| sort.name.clone()).collect(),
            names: Vec::new(),
            operators: Vec::new(),
            grammar: Grammar::new("a formula"),
            notation: Notation::default(),
            signs: FxHashMap::default(),
            letters: Vec::new(),
            structure: text.sequents,
            turnstile: None,
            implicit: None,
            substitution: None,
            hints: text.hints.iter().map(printable).collect(),
            taken: FxHashSet::default(),
        };
        if text.sorts.is_empty() {
            let cause =
                r#"a calculus needs a sort, such as (name: "formula", letters: "A B", atoms: "p")"#;
            return Err(Misread::at(&[Field("sorts")], Refusal::new(cause)));
        }
        for (sort, own) in text.sorts.iter().enumerate() {
            language.add_sort(own).map_err(|it| it.under(&[Field("sorts"), Item(sort)]))?;
        }
        let contexts = if text.contexts.is_empty() { CONTEXTS } else { &text.contexts };
        let at = |field| move |why| Misread::at(&[Field(field)], why);
        language.add_letters(contexts, Range::Context).map_err(at("contexts"))?;
        language.add_turnstile(text.turnstile.trim()).map_err(at("turnstile"))?;
        language.add_operators(&text.operators)?;
        if language.has_variables() {
            let signs = ["[", "/", "]"].map(|sign| vec![language.grammar.symbol(sign)]);
            let pieces = [Vec::new()].into_iter().chain(signs).collect();
            language.substitution = Some(language.grammar.add_mixfix(pieces));
        }
        language.grammar.set_pass(Arc::new(language.notation.clone()));
        Ok(language)
    }

    pub(super) fn has_variables(&self) -> bool {
        self.names.iter().any(|names| names.are_variables)
    }

    pub(super) fn is_of_sets(&self) -> bool {
        self.structure == Structure::Sets
    }

    /// The sort of this name.
    pub(super) fn sort(&self, name: &str) -> Result<Sort, Refusal> {
        self.sorts.iter().position(|sort| sort == name).ok_or_else(|| {
            let hint = text::suggestion(name, self.sorts.iter().map(String::as_str));
            Refusal::new(format!("there is no sort `{name}`{hint}"))
        })
    }

    /// What a letter stands for. It may be followed by digits and primes, as in `A1` and `Γ'`.
    pub(super) fn range(&self, letter: &str) -> Option<Range> {
        let find = |name: &str| self.letters.iter().find(|known| known.0 == name).map(|it| it.1);
        find(letter)
            .or_else(|| find(letter.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'')))
    }

    /// "a formula", "an action".
    pub(super) fn noun(&self, sort: Sort) -> String {
        let name = &self.sorts[sort];
        format!("a{} {name}", if name.starts_with(['a', 'e', 'i', 'o']) { "n" } else { "" })
    }

    fn add_sort(&mut self, text: &SortText) -> Result<(), Misread> {
        let at = |field| move |why| Misread::at(&[Field(field)], why);
        let sort = self.names.len();
        if self.sorts[..sort].contains(&text.name) {
            return Err(at("name")(Refusal::new("this sort is listed twice; rename one")));
        }
        self.add_letters(&text.letters, Range::Any(sort)).map_err(at("letters"))?;
        self.add_letters(&text.atoms, Range::Atom(sort)).map_err(at("atoms"))?;
        self.add_letters(&text.variables, Range::Variable(sort)).map_err(at("variables"))?;
        let arguments = (!text.arguments.is_empty()).then(|| self.sort(&text.arguments));
        let has = |range: Range| self.letters.iter().any(|letter| letter.1 == range);
        let names = Names {
            are_atoms: has(Range::Atom(sort)),
            are_variables: has(Range::Variable(sort)),
            arguments: arguments.transpose().map_err(at("arguments"))?,
            are_constructors: text.constructors,
        };
        self.notation.has_calls |= names.arguments.is_some();
        self.names.push(names);
        Ok(())
    }

    fn add_letters(&mut self, letters: &str, range: Range) -> Result<(), Refusal> {
        for letter in text::words(letters) {
            let refuse = |cause: String| Refusal::new(cause).at(text::offset_in(letters, letter));
            let reader = Reader::new(&self.grammar, letter)?;
            let (Token::Word(name), Token::End) = (reader.peek(), reader.ahead(1)) else {
                return Err(refuse(format!(
                    "`{letter}` cannot be a letter: use a name such as A or φ"
                )));
            };
            if self.letters.iter().any(|known| known.0 == **name) {
                return Err(refuse(format!(
                    "the letter `{letter}` is taken: a letter belongs to one sort or to the contexts, \
                     which have {CONTEXTS} unless `contexts` lists others"
                )));
            }
            self.letters.push((name.to_string(), range));
        }
        Ok(())
    }

    fn add_turnstile(&mut self, typed: &str) -> Result<(), Refusal> {
        if !typed.is_empty() {
            let symbol = self.grammar.symbol(typed);
            if ![Symbol::Turnstile, Symbol::DoubleArrow].contains(&symbol) {
                self.claim(symbol, typed, true)?;
                self.grammar.read_as(symbol, Symbol::Turnstile);
            }
            self.taken.extend([(symbol, false), (symbol, true)]);
            self.turnstile = Some([typed.to_owned(), symbol.drawn().unwrap_or(typed).to_owned()]);
        }
        Ok(())
    }
}
