//! How the rules and tactics of the μ-calculus take their arguments.

use crate::base::{Refusal, text};
use crate::calculus::Usage;

const fn usage(syntax: &'static str, about: &'static str) -> Usage {
    Usage { syntax, about }
}

pub(super) const MANUAL: [Usage; 12] = [
    usage("ax", "Close a goal that holds p and ¬p, dropping the other formulas first"),
    usage("tt", "Close a goal that holds ⊤, dropping the other formulas first"),
    usage("or [N] [keep]", "Replace the disjunction at N by both of its sides"),
    usage("and [N] [keep]", "Prove the goal once with each side of the conjunction at N"),
    usage("mu [N] [keep]", "Unfold the least fixed point at N"),
    usage("nu [N] [keep]", "Unfold the greatest fixed point at N: its trace progresses"),
    usage(
        "mod [N]",
        "From ◇Γ, □φ go to Γ, φ, with the □ at N; other formulas and other actions are dropped first",
    ),
    usage("wk N...", "Drop the formulas at these positions"),
    usage(
        "alpha [N] [keep] [to K]",
        "Rename the bound variables at N, as another formula of the goal has them",
    ),
    usage("only N...", "Drop all formulas but those at these positions"),
    usage("unfold [N] [keep]", "Unfold the fixed point at N, least or greatest"),
    usage("decompose", "Apply or, and, mu, nu and the axioms until only modalities are left"),
];

/// A command cut into its word, its positions (from 0) and `keep`.
pub(super) struct Command<'a> {
    pub(super) word: &'a str,
    pub(super) positions: Vec<usize>,
    pub(super) keep: bool,
}

impl<'a> Command<'a> {
    /// The word that a command begins with. A position may touch it, as in `ν1`.
    pub(super) fn word(command: &'a str) -> &'a str {
        let (word, _) = text::first_word(command);
        &word[..word.find(|c: char| c.is_ascii_digit()).filter(|&at| at > 0).unwrap_or(word.len())]
    }

    /// Reads a command for a sequent of `length` formulas.
    pub(super) fn parse(command: &'a str, length: usize) -> Result<Self, Refusal> {
        let mut parsed = Self { word: Self::word(command), positions: Vec::new(), keep: false };
        let arguments = &command.trim_start()[parsed.word.len()..];
        for argument in text::words(arguments) {
            let at = text::offset_in(command, argument);
            match argument.parse::<usize>() {
                Ok(position) if (1..=length).contains(&position) => {
                    parsed.positions.push(position - 1);
                }
                _ if argument.eq_ignore_ascii_case("keep") => parsed.keep = true,
                _ => {
                    let argument = text::printable(argument);
                    let formulas = text::count(length, "formula");
                    return Err(Refusal::new(format!(
                        "`{argument:.40}` is not a position: the sequent has {formulas}, counted from 1"
                    ))
                    .at(at));
                }
            }
        }
        parsed.positions.sort_unstable();
        parsed.positions.dedup();
        Ok(parsed)
    }

    pub(super) fn without_keep(self) -> Result<Vec<usize>, Refusal> {
        if self.keep {
            return Err(Refusal::new(
                "only `or`, `and`, `mu`, `nu` and `alpha` can keep their formula",
            ));
        }
        Ok(self.positions)
    }
}
