//! How terms and patterns are laid out for the printer.

use std::borrow::Cow;

use super::forms::spaced_tokens;
use super::language::{Language, Sort};
use super::notation::NO_ARGUMENTS;
use super::pattern::{Code, Letters, Pattern};
use super::terms::{Head, Term, Terms};
use crate::syntax::pool::{Hint, Node};
use crate::syntax::printer::{self, Binders, Layout, Piece};
use crate::syntax::{Level, Role};

/// Whether text is to be read back or to be looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Typed,
    Drawn,
}

/// A term that is still to be laid out.
#[derive(Clone, Copy)]
struct Inner {
    term: Term,
    /// The binders around it.
    depth: usize,
    /// The sort of the operator that it is an argument of.
    outer: Option<Sort>,
}

impl Terms {
    /// The term, or its beginning if it has more than `most` bytes.
    pub(super) fn print(&self, term: Term, style: Style, most: usize) -> Result<String, String> {
        let (language, grammar) = (&*self.language, &*self.grammar);
        let parts = self.subterms(language.has_variables().then_some(term));
        let mut binders =
            Binders::avoiding(parts.iter().filter_map(|&part| self.name(part).cloned()));
        let layout = |Inner { term, depth, outer }, role: Option<Role>| {
            let (head, arguments) = match self.pool.node(term) {
                Node::Apply(head, arguments) => (head, arguments),
                &Node::Bound(index) => {
                    let name = binders.name(depth, index).map_or("?", |name| name);
                    return Layout::word(grammar.quoted(name).into_owned());
                }
            };
            let parts =
                |depth, outer| arguments.iter().map(move |&term| Inner { term, depth, outer });
            match head {
                &Head::Operator(operator) => {
                    let (sort, own) =
                        (language.operators[operator].sort, language.operators[operator].role);
                    // `p ∧ q?` would read back, but not plainly.
                    let is_unclear = matches!(own, Some(Role::Infix(..))) && outer != Some(sort);
                    let layout = language.layout(operator, style, parts(depth, Some(sort)));
                    layout.bracketed_if(is_unclear && role.is_some())
                }
                Head::Binder(operator, Hint(hint)) => {
                    let name = binders.bind(depth, hint);
                    language
                        .binder(*operator, style, &grammar.quoted(&name), parts(depth + 1, None))
                        .bracketed_if(matches!(role, Some(Role::Infix(..))))
                }
                Head::Call(_, name) if arguments.is_empty() => {
                    Layout::word(format!("{}{NO_ARGUMENTS}", grammar.quoted(name)))
                }
                Head::Call(_, name) => Layout::call(grammar.quoted(name), parts(depth, None)),
                Head::Atom(name) | Head::Variable(_, name) => Layout::word(grammar.quoted(name)),
                Head::Letter(name) | Head::Opened(_, name) => Layout::word(&**name),
                Head::Bound => Layout::word("?"),
            }
        };
        grammar.join(printer::print(Inner { term, depth: 0, outer: None }, layout), most)
    }

    /// The term for the screen, cut short after about `most` bytes.
    pub(super) fn draw(&self, term: Term, most: usize) -> String {
        self.print(term, Style::Drawn, most).unwrap_or_else(|beginning| beginning + "…")
    }
}

impl Language {
    /// A pattern of a rule or an equation, as a paper would print it.
    pub(super) fn draw(&self, pattern: &Pattern, letters: &Letters) -> String {
        let (mut roots, mut parts) = (Vec::new(), Vec::new());
        for (place, code) in pattern.0.iter().enumerate() {
            parts.push(roots.split_off(roots.len().saturating_sub(self.arity(code))));
            roots.push(place);
        }
        let layout = |place: usize, _| {
            let inner: &[usize] = &parts[place];
            match &pattern.0[place] {
                &Code::Operator(operator) => {
                    self.layout(operator, Style::Drawn, inner.iter().copied())
                }
                Code::Close { operator, name, .. } => {
                    self.binder(*operator, Style::Drawn, name, inner.iter().copied())
                }
                &Code::Substitute(letter) => {
                    let end = format!("/{}]", letters.all[letter].0);
                    let (body, value) = (Piece::Part(inner[0]), Piece::Part(inner[1]));
                    let pieces = [body, Piece::Text("[".into()), value, Piece::Text(end.into())];
                    Layout::new(Role::Postfix(Level::MAX), pieces)
                }
                &Code::Letter(letter) => Layout::word(&*letters.all[letter].0),
                Code::Binder { .. } | Code::Bound(_) | Code::Call { .. } => Layout::word("?"),
            }
        };
        let text = roots.pop().map(|root| self.grammar.join(printer::print(root, layout), 1_000));
        text.map(|text| text.unwrap_or_else(|beginning| beginning + "…")).unwrap_or_default()
    }

    fn layout<T>(
        &self,
        operator: usize,
        style: Style,
        mut parts: impl Iterator<Item = T>,
    ) -> Layout<Cow<'_, str>, T> {
        let operator = &self.operators[operator];
        let mut pieces = Vec::new();
        for sign in if style == Style::Typed { &operator.typed } else { &operator.drawn } {
            match operator.role {
                None => pieces.extend(spaced_tokens(sign).map(|token| Piece::Text(token.into()))),
                Some(_) => {
                    pieces.extend((!sign.trim().is_empty()).then(|| Piece::Text(sign.into())))
                }
            }
            pieces.extend(parts.next().map(Piece::Part));
        }
        Layout::new(operator.role.unwrap_or(Role::Constant), pieces)
    }

    fn binder<'a, T>(
        &self,
        operator: usize,
        style: Style,
        variable: &str,
        body: impl Iterator<Item = T>,
    ) -> Layout<Cow<'a, str>, T> {
        let operator = &self.operators[operator];
        let sign = if style == Style::Typed { &operator.typed } else { &operator.drawn }[0].trim();
        let blank = if style == Style::Drawn && !sign.is_ascii() { "" } else { " " };
        let head = Piece::Text(format!("{sign}{blank}{variable}. ").into());
        Layout::new(Role::Binder(Level::MAX), [head].into_iter().chain(body.map(Piece::Part)))
    }
}
