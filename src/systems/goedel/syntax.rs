//! Types and sequents, and how they are read and written.

use std::fmt;
use std::sync::{Arc, LazyLock};

use crate::base::{Refusal, limits};
use crate::calculus::{Piece, Shown};
use crate::syntax::{Grammar, Grouping, Kind, Reader, Role, Symbol, Syntax, Token};
use crate::systems::kit::{Measure, Tree};

const A_TYPE: &str = "a type, such as `N` or `N -> N`";

pub(super) static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let hints =
        &[("* × \\times", "there are no product types; for `A * B -> C` write `A -> B -> C`")];
    Grammar::new(A_TYPE).with(Symbol::Arrow, Role::Infix(1, Grouping::Right)).with_hints(hints)
});

pub(super) type Type = Tree<Former>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) enum Former {
    Number,
    Arrow(Type, Type),
}

impl Type {
    pub(super) fn number() -> Self {
        Self::new(Former::Number, Measure::default())
    }

    pub(super) fn arrow(from: Self, to: Self) -> Result<Self, Refusal> {
        let parts = Measure::of([from.measure(), to.measure()]);
        let arrow = Self::new(Former::Arrow(from, to), parts);
        arrow.measure().check().map(|()| arrow)
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self.kind(), Former::Number)
    }

    /// The types of the arguments that lead from this type to N.
    pub(super) fn parameters(&self) -> impl Iterator<Item = &Self> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Former::Arrow(from, to) = rest.kind() else { return None };
            rest = to;
            Some(from)
        })
    }

    /// Reads a type. Arrows group to the right.
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self, Refusal> {
        let mut syntax = Syntax::default();
        let root = reader.formula(&mut syntax)?;
        let mut types: Vec<Self> = Vec::with_capacity(syntax.nodes.len());
        for node in &syntax.nodes {
            let read = match &node.kind {
                Kind::Name(name) if ["n", "nat", "ω", "ι"].contains(&&*name.to_lowercase()) => {
                    Ok(Self::number())
                }
                &Kind::Binary(_, from, to) => Self::arrow(types[from].clone(), types[to].clone()),
                _ => Err(Refusal::new(format!("expected {A_TYPE}: the only base type is N"))),
            };
            types.push(read.map_err(|refusal| refusal.at(node.at))?);
        }
        Ok(types.swap_remove(root))
    }

    fn write(&self, out: &mut String, bracketed: bool) {
        let Former::Arrow(from, to) = self.kind() else { return out.push('N') };
        out.push_str(if bracketed { "(" } else { "" });
        from.write(out, true);
        out.push_str(" → ");
        to.write(out, false);
        out.push_str(if bracketed { ")" } else { "" });
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = String::new();
        self.write(&mut out, false);
        f.write_str(&out)
    }
}

/// A sequent Γ ⇒ A of Gödel's T. The context is a list: its order decides what a proof computes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequent {
    pub(super) context: Arc<[Type]>,
    pub(super) result: Type,
}

impl Sequent {
    pub(super) fn new(context: Vec<Type>, result: Type) -> Result<Self, Refusal> {
        if context.len() > limits::VALUES {
            return Err(Refusal::limit(format!(
                "a context may have {} entries at most",
                limits::VALUES
            )));
        }
        Measure::of(context.iter().chain([&result]).map(Type::measure)).check()?;
        Ok(Self { context: context.into(), result })
    }

    /// Reads `A, B => C`, or a type alone. Gives the names of the entries that have one, as in `x: A`.
    pub(super) fn read(text: &str) -> Result<(Self, Vec<Option<String>>), Refusal> {
        let mut reader = Reader::new(&GRAMMAR, text)?;
        let (mut context, mut names) = (Vec::new(), Vec::new());
        while !reader.sees_turnstile() {
            let name = read_name(&mut reader, &names)?;
            let entry = Type::read(&mut reader)?;
            if context.is_empty() && name.is_none() && reader.is_done() {
                return Ok((Self::new(context, entry)?, names));
            }
            context.push(entry);
            names.push(name);
            if !reader.take(Symbol::Comma) && !reader.sees_turnstile() {
                return Err(reader.expected("`->`, `,` or `=>`"));
            }
        }
        reader.advance();
        let result = Type::read(&mut reader)?;
        match reader.peek() {
            Token::End => Ok((Self::new(context, result)?, names)),
            _ => Err(reader.expected("`->` or the end, since a sequent has one type on its right")),
        }
    }

    /// The entries of type N, which are the trace values.
    pub(super) fn numbers(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.context.len()).filter(|&entry| self.context[entry].is_number())
    }

    /// Appends the sequent to `shown`, with the superscript that `annotation` gives each entry.
    pub(super) fn draw(
        &self,
        shown: &mut Shown,
        mut annotation: impl FnMut(&Type) -> Option<Piece>,
    ) {
        for (item, entry) in self.context.iter().enumerate() {
            let (raised, mut text) = (annotation(entry), String::new());
            entry.write(&mut text, raised.is_some());
            shown.item(item, text);
            raised.into_iter().for_each(|piece| shown.push(Some(item), piece));
            shown.between(if item + 1 < self.context.len() { ", " } else { " " });
        }
        shown.between("⇒ ");
        shown.item(self.context.len(), self.result.to_string());
    }
}

/// Reads the `x:` before an entry, if there is one.
fn read_name(
    reader: &mut Reader<'_>,
    earlier: &[Option<String>],
) -> Result<Option<String>, Refusal> {
    let (Token::Word(name), Token::Symbol(Symbol::Dot)) = (reader.peek().clone(), reader.ahead(1))
    else {
        return Ok(None);
    };
    if earlier.len() <= limits::VALUES && earlier.iter().flatten().any(|other| **other == *name) {
        return Err(reader.refuse(format!("two entries are called `{name}`; rename one")));
    }
    reader.advance();
    reader.advance();
    Ok(Some(name.to_string()))
}
