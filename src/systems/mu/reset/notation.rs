//! The sequents of FRKμ, BRKμ and JS as the paper writes them.

use super::entries::Entry;
use super::{Concrete, Style};
use crate::board::Board;
use crate::calculus::{Piece, Shown};
use crate::systems::mu::print::{self, Printed};
use crate::systems::mu::shape::Shape;

/// Bytes up to which a formula of BRKμ is written in full, with every quantifier in sight.
const IN_FULL: usize = 120;
/// Bytes after which it is cut short.
const AT_MOST: usize = 16 << 10;

impl Concrete {
    pub(super) fn notation(&self, board: &Board, entries: &[Entry]) -> Shown {
        let mut shown = Shown::default();
        shown.push(None, Piece::Chips(board.control().to_vec()));
        for (item, entry) in entries.iter().enumerate() {
            shown.between(if item == 0 { " | " } else { ", " });
            let pieces = match self.style {
                Style::Frk => self.pair(board, entry),
                Style::Js(_) => self.raised(board, entry),
                Style::Brk => self
                    .quantifiers(board, entry, print::Style::Full, IN_FULL)
                    .unwrap_or_else(|_| {
                        self.quantifiers(board, entry, print::Style::Short, AT_MOST)
                            .unwrap_or_else(|beginning| beginning)
                    }),
            };
            pieces.into_iter().for_each(|piece| shown.push(Some(item), piece));
        }
        shown
    }

    /// (φ, X ↦ u, Y ↦ v)
    fn pair(&self, board: &Board, entry: &Entry) -> Vec<Piece> {
        let mut pieces = vec![Piece::Text(format!("({}", self.closure.show(entry.formula)))];
        for (&variable, pile) in self.closure.nu_variables(entry.formula).iter().zip(&entry.piles) {
            pieces.extend([
                Piece::Text(format!(", {} ↦ ", self.closure.label(variable))),
                Piece::Chips(board.chips(pile)),
            ]);
        }
        pieces.push(Piece::Text(if entry.piles.is_empty() { ", ε)" } else { ")" }.to_owned()));
        pieces
    }

    /// φ^u
    fn raised(&self, board: &Board, entry: &Entry) -> Vec<Piece> {
        let text = self.closure.show(entry.formula);
        let is_wide = matches!(
            self.closure.shape(entry.formula),
            Shape::And(..) | Shape::Or(..) | Shape::Fix(..)
        );
        let text = if is_wide { format!("({text})") } else { text };
        [Piece::Text(text)]
            .into_iter()
            .chain(entry.piles.iter().map(|pile| Piece::Raised(board.chips(pile))))
            .collect()
    }

    /// ν^u X. φ, and X⟨u, v⟩ for a variable that abbreviates quantifiers. If the text is longer than
    /// `bytes`, the error is its beginning.
    fn quantifiers(
        &self,
        board: &Board,
        entry: &Entry,
        style: print::Style,
        bytes: usize,
    ) -> Result<Vec<Piece>, Vec<Piece>> {
        let chips = |address: usize| {
            entry.piles.get(address).map(|pile| board.chips(pile)).unwrap_or_default()
        };
        let (mut pieces, mut text, mut length) = (Vec::new(), String::new(), 0);
        for printed in self.closure.print(entry.formula, style) {
            match printed {
                Printed::Text(more) => {
                    text.push_str(more);
                    length += more.len();
                }
                Printed::Binder(address) => {
                    let variable = text
                        .split_off(text.rfind('ν').map_or(text.len(), |at| at + 'ν'.len_utf8()));
                    pieces.extend([
                        Piece::Text(std::mem::replace(&mut text, variable)),
                        Piece::Raised(chips(address)),
                    ]);
                }
                Printed::Folded(addresses) => {
                    for address in addresses.clone() {
                        text.push_str(if address == addresses.start { "⟨" } else { ", " });
                        pieces.extend([
                            Piece::Text(std::mem::take(&mut text)),
                            Piece::Chips(chips(address)),
                        ]);
                    }
                    text.extend((!addresses.is_empty()).then_some('⟩'));
                    length += 3 * addresses.len();
                }
            }
            if length > bytes {
                pieces.push(Piece::Text(text + "…"));
                return Err(pieces);
            }
        }
        pieces.push(Piece::Text(text));
        Ok(pieces)
    }
}
