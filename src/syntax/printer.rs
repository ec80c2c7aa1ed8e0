//! Writing terms with the brackets and blanks that the parser needs to read them back. Nothing here recurses.
//!
//! A logic says how one term is laid out, by the [`Role`] that its grammar gives the operator, and [`print`] does
//! the rest.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::spellings::COMMENTS;
use super::{Grammar, Grouping, Name, Role, Symbol};

/// Some text of type `X`, or a term of type `T` that is still to be laid out.
pub(crate) enum Piece<X, T> {
    Text(X),
    Part(T),
}

/// The outermost operator of a term, and its parts. A part that is neither the first piece nor the last is taken to
/// be enclosed, as in `[a]f` and `f(a, b)`. A name, a number and `f(a, b)` have [`Role::Constant`].
pub(crate) struct Layout<X, T> {
    role: Role,
    pieces: SmallVec<[Piece<X, T>; 4]>,
    is_bracketed: bool,
}

impl<X, T> Layout<X, T> {
    pub(crate) fn new(role: Role, pieces: impl IntoIterator<Item = Piece<X, T>>) -> Self {
        Self { role, pieces: pieces.into_iter().collect(), is_bracketed: false }
    }

    pub(crate) fn word(text: impl Into<X>) -> Self {
        Self::new(Role::Constant, [Piece::Text(text.into())])
    }

    pub(crate) fn prefix(role: Role, sign: impl Into<X>, operand: T) -> Self {
        Self::new(role, [Piece::Text(sign.into()), Piece::Part(operand)])
    }

    pub(crate) fn infix(role: Role, left: T, sign: impl Into<X>, right: T) -> Self {
        Self::new(role, [Piece::Part(left), Piece::Text(sign.into()), Piece::Part(right)])
    }

    /// Asks for brackets that the parser may not need, but a reader does.
    pub(crate) fn bracketed_if(self, is_bracketed: bool) -> Self {
        Self { is_bracketed, ..self }
    }
}

impl<'a, X: From<&'a str>, T> Layout<X, T> {
    /// `name(a, b)`, or the name alone.
    pub(crate) fn call(name: impl Into<X>, arguments: impl IntoIterator<Item = T>) -> Self {
        let mut call = Self::word(name);
        for (place, argument) in arguments.into_iter().enumerate() {
            let before = if place == 0 { "(" } else { ", " };
            call.pieces.extend([Piece::Text(before.into()), Piece::Part(argument)]);
        }
        call.pieces.extend((call.pieces.len() > 1).then(|| Piece::Text(")".into())));
        call
    }
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    /// The operator that it is an operand of, unless it is enclosed or the body of a binder.
    outer: Option<Role>,
    is_left: bool,
    /// Whether nothing follows it but a closing bracket or a comma.
    is_last: bool,
}

impl Place {
    const ALONE: Self = Self { outer: None, is_left: false, is_last: true };

    fn needs_brackets(self, inner: Role) -> bool {
        use Role::*;
        let level = |role: Role| match role {
            Prefix(level) | Postfix(level) | Infix(level, _) | Modality(_, level) => Some(level),
            Constant | Binder(_) => None,
        };
        let Some(outer) = self.outer else { return false };
        match (outer, inner) {
            (_, Constant) => false,
            // After its dot, a binder reaches as far right as it can.
            (_, Binder(_)) => !self.is_last,
            _ if level(outer) != level(inner) => level(outer) > level(inner),
            (Infix(_, grouping), Infix(_, same)) => {
                let free_side = if self.is_left { Grouping::Left } else { Grouping::Right };
                grouping != same || grouping != free_side
            }
            (Postfix(_), Postfix(_)) | (Prefix(_) | Modality(..), Prefix(_) | Modality(..)) => {
                false
            }
            _ => true,
        }
    }
}

/// The text of `root`, piece by piece. `layout` is asked about each term from left to right, and is told the role
/// of the operator that the term is an operand of.
pub(crate) fn print<'a, X: From<&'a str>, T>(
    root: T,
    mut layout: impl FnMut(T, Option<Role>) -> Layout<X, T>,
) -> impl Iterator<Item = X> {
    let mut pending = vec![(Piece::Part(root), Place::ALONE)];
    std::iter::from_fn(move || {
        loop {
            let (term, place) = match pending.pop()? {
                (Piece::Text(text), _) => return Some(text),
                (Piece::Part(term), place) => (term, place),
            };
            let Layout { role, pieces, is_bracketed } = layout(term, place.outer);
            let is_bracketed = is_bracketed || place.needs_brackets(role);
            pending.extend(is_bracketed.then(|| (Piece::Text(")".into()), place)));
            let (count, is_last) = (pieces.len(), is_bracketed || place.is_last);
            pending.extend(pieces.into_iter().enumerate().rev().map(|(index, piece)| {
                let is_operand = !matches!(role, Role::Constant | Role::Binder(_));
                let outer = (is_operand && (index == 0 || index + 1 == count)).then_some(role);
                let is_left = index == 0;
                (piece, Place { outer, is_left, is_last: outer.is_none() || (is_last && !is_left) })
            }));
            if is_bracketed {
                return Some("(".into());
            }
        }
    })
}

/// The pieces as one text, or its beginning if that has more than `most` bytes.
pub(crate) fn concat(
    pieces: impl Iterator<Item = impl AsRef<str>>,
    most: usize,
) -> Result<String, String> {
    let mut text = String::new();
    for piece in pieces {
        text.push_str(piece.as_ref());
        if text.len() > most {
            return Err(text);
        }
    }
    Ok(text)
}

impl Grammar {
    /// The role to print a symbol in, if it has only one.
    pub(crate) fn role(&self, symbol: Symbol) -> Role {
        self.after(symbol).or_else(|| self.before(symbol)).unwrap_or(Role::Constant)
    }

    /// As [`concat`], with a blank after each piece that the lexer would run into the next, as in `+ +p` where `++`
    /// is a sign too. A piece must hold one token, with any blanks around it.
    pub(crate) fn join(
        &self,
        pieces: impl Iterator<Item = impl AsRef<str>>,
        most: usize,
    ) -> Result<String, String> {
        let mut lengths = Vec::new();
        let close = concat(pieces.inspect(|piece| lengths.push(piece.as_ref().len())), most)?;
        let (mut text, mut rest) = (String::with_capacity(close.len()), close.as_str());
        for length in lengths {
            let (piece, after) = rest.split_at(length);
            let (token, onwards) = (piece.trim_start(), rest.trim_start());
            let comment = COMMENTS.iter().find(|(open, _)| onwards.starts_with(open));
            let read = comment.map(|(open, _)| open.len()).or_else(|| Some(self.mark(onwards)?.1));
            let in_name = |c: char| self.continues_name(c);
            let runs_on = read.is_some_and(|bytes| bytes > token.len())
                || (token.ends_with(in_name) && after.starts_with(in_name));
            text.extend([piece, if runs_on && !token.is_empty() { " " } else { "" }]);
            rest = after;
        }
        Ok(text)
    }
}

/// Names for the bound variables of a term that is being printed, which capture nothing.
pub(crate) struct Binders {
    /// The free names of the term, and those in `scope`.
    taken: FxHashSet<Name>,
    scope: Vec<Name>,
}

impl Binders {
    pub(crate) fn avoiding(free: impl IntoIterator<Item = Name>) -> Self {
        Self { taken: free.into_iter().collect(), scope: Vec::new() }
    }

    /// Names the variable of a binder that stands under `depth` others.
    pub(crate) fn bind(&mut self, depth: usize, hint: &Name) -> Name {
        self.scope
            .drain(depth.min(self.scope.len())..)
            .for_each(|ended| _ = self.taken.remove(&ended));
        let name = unused_name(hint, depth.max(1), |name| self.taken.contains(name));
        self.taken.insert(name.clone());
        self.scope.push(name.clone());
        name
    }

    /// The name of the variable with this index under `depth` binders, if one of them binds it.
    pub(crate) fn name(&self, depth: usize, index: usize) -> Option<&Name> {
        self.scope.get(depth.checked_sub(index + 1)?)
    }
}

/// `hint` if it is free to use, and else its stem with the first number from `first` that is.
pub(crate) fn unused_name(hint: &Name, first: usize, is_taken: impl Fn(&Name) -> bool) -> Name {
    let stem: String =
        hint.trim_end_matches(|c: char| c.is_ascii_digit()).chars().take(48).collect();
    let (mut name, mut number) = (hint.clone(), first);
    while is_taken(&name) {
        name = format!("{stem}{number}").into();
        number += 1;
    }
    name
}
