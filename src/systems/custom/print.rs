//! How terms are laid out for the printer.

use std::borrow::Cow;

use super::terms::{Head, Term, Terms};
use crate::syntax::Role;
use crate::syntax::printer::{self, Layout, Piece};

/// Whether text is to be read back or to be looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Typed,
    Drawn,
}

impl Terms {
    /// The term, or its beginning if it has more than `most` bytes.
    pub(super) fn print(&self, term: Term, style: Style, most: usize) -> Result<String, String> {
        let pieces = printer::print((term, None), |(term, outer_sort), outer| {
            let (operator, arguments) = match self.node(term) {
                (&Head::Operator(operator), arguments) => {
                    (&self.language.operators[operator], arguments)
                }
                (Head::Atom(name), _) => return Layout::word(self.grammar.quoted(name)),
                (Head::Letter(name), _) => return Layout::word(&**name),
                (Head::Bound, _) => return Layout::word("?"),
            };
            let signs = if style == Style::Typed { &operator.typed } else { &operator.drawn };
            let pieces = signs.iter().enumerate().flat_map(|(place, sign)| {
                let text = (!sign.is_empty()).then(|| Piece::Text(Cow::from(sign.as_str())));
                let part = arguments.get(place).map(|&it| Piece::Part((it, Some(operator.sort))));
                text.into_iter().chain(part)
            });
            let role = operator.role.unwrap_or(Role::Constant);
            // `p ∧ q?` would read back, but not plainly.
            let is_unclear = matches!(role, Role::Infix(..)) && outer_sort != Some(operator.sort);
            Layout::new(role, pieces).bracketed_if(is_unclear && outer.is_some())
        });
        self.grammar.join(pieces, most)
    }

    /// The term for the screen, cut short after about `most` bytes.
    pub(super) fn draw(&self, term: Term, most: usize) -> String {
        self.print(term, Style::Drawn, most).unwrap_or_else(|beginning| beginning + "…")
    }
}
