//! The table that drives the lexer and the parser: which symbols a logic has, and how each combines.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::spellings::{self, Symbol};
use super::{Definition, Name, Pass};

/// How tightly an operator binds: the higher, the tighter. Levels begin at 1.
pub type Level = u8;

/// How a row of infix operators of one level is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say what they are")]
pub enum Grouping {
    Left,
    Right,
    /// `a < b < c` is `a < b & b < c`.
    Chain,
}

/// What a symbol does in a formula. It may have one role before an operand and another after one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say what they are")]
pub enum Role {
    Constant,
    Prefix(Level),
    /// `∀x. f`. After a dot the body reaches as far right as it can, and without one it binds at this level.
    Binder(Level),
    /// `[a]f`: an expression up to the closing symbol, and then an operand at this level.
    Modality(Symbol, Level),
    Infix(Level, Grouping),
    Postfix(Level),
}

/// Advice for those who type one of these spellings, which are separated by blanks, where it cannot stand.
type Hints = &'static [(&'static str, &'static str)];

/// The symbols of a logic. A word that spells another logic's symbol is an ordinary name here.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The spellings that are not words, by their first character.
    marks: FxHashMap<char, Vec<(String, Symbol)>>,
    words: Vec<(String, Symbol)>,
    pub(super) own: Vec<String>,
    before: FxHashMap<Symbol, Role>,
    after: FxHashMap<Symbol, Role>,
    hints: Hints,
    pub(super) pass: Option<Arc<dyn Pass>>,
    /// For each operator such as `A[f U g]`, the symbols before, between and after its parts.
    pub(super) mixfixes: Vec<Vec<Vec<Symbol>>>,
    pub(super) has_actions: bool,
    pub(super) definitions: Vec<Arc<Definition>>,
    /// For each defined name, the index of its definition.
    pub(super) defined: FxHashMap<Name, usize>,
    /// What a message calls an operand.
    pub(super) noun: &'static str,
    /// The level from which operators act on numbers, if the logic has numerals.
    pub(super) terms: Option<Level>,
    /// The infix operator that may be left out between its operands.
    pub(super) implicit: Option<Symbol>,
    /// The only words that version 1 reserved, if they were not all.
    pub(super) first_words: Option<&'static [&'static str]>,
}

impl Grammar {
    /// A grammar with names, numbers, brackets, commas, dots and turnstiles. `noun` is, say, "a formula".
    pub fn new(noun: &'static str) -> Self {
        let grammar = Self {
            marks: FxHashMap::default(),
            words: Vec::new(),
            own: Vec::new(),
            before: FxHashMap::default(),
            after: FxHashMap::default(),
            hints: &[],
            pass: None,
            mixfixes: Vec::new(),
            has_actions: false,
            definitions: Vec::new(),
            defined: FxHashMap::default(),
            noun,
            terms: None,
            implicit: None,
            first_words: None,
        };
        use Symbol::*;
        let punctuation = [Open, Close, Comma, Dot, Semicolon, Assign, Turnstile, DoubleArrow];
        punctuation.into_iter().fold(grammar, |grammar, symbol| grammar.reading(symbol, symbol))
    }

    /// Adds the Boolean connectives: ↔, →, ∨ and ∧ at the levels 1 to 4, and ¬ at the level `not`.
    pub fn with_connectives(self, not: Level) -> Self {
        self.with(Symbol::Top, Role::Constant)
            .with(Symbol::Bottom, Role::Constant)
            .with(Symbol::Iff, Role::Infix(1, Grouping::Right))
            .with(Symbol::Arrow, Role::Infix(2, Grouping::Right))
            .with(Symbol::BackArrow, Role::Infix(2, Grouping::Left))
            .with(Symbol::Or, Role::Infix(3, Grouping::Right))
            .with(Symbol::And, Role::Infix(4, Grouping::Right))
            .with(Symbol::Not, Role::Prefix(not))
            .with(Symbol::Bar, Role::Prefix(Level::MAX))
    }

    /// Gives a symbol a role, in all its spellings.
    pub fn with(mut self, symbol: Symbol, role: Role) -> Self {
        self.add(symbol, role);
        self
    }

    /// As [`Grammar::with`], in place.
    pub(crate) fn add(&mut self, symbol: Symbol, role: Role) {
        match role {
            Role::Infix(..) | Role::Postfix(_) => self.after.insert(symbol, role),
            _ => self.before.insert(symbol, role),
        };
        self.read_as(symbol, symbol);
        if let Role::Modality(close, _) = role {
            self.read_as(close, close);
        }
    }

    /// As [`Grammar::read_as`].
    pub(crate) fn reading(mut self, spelt: Symbol, read: Symbol) -> Self {
        self.read_as(spelt, read);
        self
    }

    /// Reads the spellings of `spelt` as the symbol `read`.
    pub(crate) fn read_as(&mut self, spelt: Symbol, read: Symbol) {
        let own = if let Symbol::Own(index) = spelt { self.own.get(index).cloned() } else { None };
        let shared = spellings::all().filter(|entry| entry.0 == spelt).map(|entry| entry.1);
        shared.chain(own).for_each(|spelling| self.spell(spelling, read));
    }

    /// Reads one spelling as the symbol `read`, whatever it was read as before.
    pub(crate) fn spell(&mut self, spelling: String, read: Symbol) {
        let entries = match spelling.chars().next() {
            Some(first) if !first.is_alphabetic() => self.marks.entry(first).or_default(),
            _ => &mut self.words,
        };
        entries.retain(|(old, _)| *old != spelling);
        entries.push((spelling, read));
    }

    /// Adds numerals, S, and products such as `2x`. The operators from `level` on make terms.
    pub(crate) fn with_terms(self, level: Level) -> Self {
        Self { terms: Some(level), ..self.with(Symbol::Successor, Role::Prefix(Level::MAX)) }
    }

    /// Reads `a b` as `a`, this infix operator, and `b`.
    pub(crate) fn imply(&mut self, symbol: Symbol) {
        self.implicit = Some(symbol);
    }

    /// Says that a name alone in the brackets of a modality is an action, which no binder binds.
    pub(crate) fn with_actions(self) -> Self {
        Self { has_actions: true, ..self }
    }

    /// Adds an operator with these symbols before, between and after its parts, and gives its place. Only the first
    /// piece may be empty, as for `A[t/x]`, which then binds more tightly than any other operator.
    pub(crate) fn add_mixfix(&mut self, pieces: Vec<Vec<Symbol>>) -> usize {
        pieces.iter().flatten().for_each(|&symbol| self.read_as(symbol, symbol));
        self.mixfixes.push(pieces);
        self.mixfixes.len() - 1
    }

    pub(crate) fn set_pass(&mut self, pass: Arc<dyn Pass>) {
        self.pass = Some(pass);
    }

    pub(crate) fn with_hints(self, hints: Hints) -> Self {
        Self { hints, ..self }
    }

    /// Says that version 1 of the format reserved only these words, in exactly this letter case.
    pub(crate) fn with_first_words(self, words: &'static [&'static str]) -> Self {
        Self { first_words: Some(words), ..self }
    }

    /// The symbol that has this spelling: one of the table, or else a new one, such as `U`, whose letter case counts.
    pub fn symbol(&mut self, spelling: &str) -> Symbol {
        if let Some((symbol, _)) = spellings::all().find(|(_, known)| known == spelling) {
            return symbol;
        }
        Symbol::Own(self.own.iter().position(|known| known == spelling).unwrap_or_else(|| {
            self.own.push(spelling.to_owned());
            self.own.len() - 1
        }))
    }

    /// How a message spells a symbol.
    pub(crate) fn spelling(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Own(index) => self.own.get(index).cloned(),
            _ => spellings::all().find(|entry| entry.0 == symbol).map(|entry| entry.1),
        }
        .unwrap_or_default()
    }

    /// The role of a symbol where an operand begins.
    pub(super) fn before(&self, symbol: Symbol) -> Option<Role> {
        self.before.get(&symbol).copied()
    }

    /// The role of a symbol that follows an operand.
    pub(super) fn after(&self, symbol: Symbol) -> Option<Role> {
        self.after.get(&symbol).copied()
    }

    pub(super) fn word(&self, word: &str) -> Option<Symbol> {
        let spells = |(known, symbol): &&(String, Symbol)| match symbol {
            Symbol::Own(_) => known == word,
            _ => known.eq_ignore_ascii_case(word),
        };
        self.words.iter().find(spells).map(|entry| entry.1)
    }

    /// The longest spelling at the start of `text` that is not a word, and its bytes.
    pub(super) fn mark(&self, text: &str) -> Option<(Symbol, usize)> {
        let entries = self.marks.get(&hyphen(text.chars().next()?))?;
        entries
            .iter()
            .filter_map(|(spelling, symbol)| Some((*symbol, spelt(text, spelling)?)))
            .max_by_key(|it| it.1)
    }

    pub(super) fn latex_commands(&self) -> impl Iterator<Item = &str> {
        self.marks.get(&'\\').into_iter().flatten().map(|(spelling, _)| spelling.as_str())
    }

    /// What to write in place of `typed`, if the logic has advice on it.
    pub(crate) fn hint(&self, typed: &str) -> Option<&'static str> {
        let is_typed = |spelling: &str| spelling.chars().eq(typed.chars().map(hyphen));
        self.hints
            .iter()
            .find(|(spellings, _)| spellings.split(' ').any(is_typed))
            .map(|hint| hint.1)
    }
}

fn hyphen(c: char) -> char {
    if matches!(c, '−' | '\u{2010}'..='\u{2015}') { '-' } else { c }
}

/// The bytes of `spelling` at the start of `text`. A LaTeX command must end where its letters do.
fn spelt(text: &str, spelling: &str) -> Option<usize> {
    let mut rest = text.chars();
    let matches = spelling.chars().all(|wanted| rest.next().map(hyphen) == Some(wanted));
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let goes_on = spelling.ends_with(is_letter) && rest.as_str().starts_with(is_letter);
    (matches && !goes_on).then(|| text.len() - rest.as_str().len())
}
