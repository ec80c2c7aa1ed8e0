//! The concrete reset systems of the μ-calculus: FRKμ, BRKμ and JS.
//!
//! All three annotate single formulas, so one formula can stand several times in a sequent. They
//! take Kμ's rules as they are, and differ only in what a formula's annotation is.

mod advice;
mod entries;
mod js;
mod notation;
mod rules;

use std::sync::Arc;

use super::calculus::name_values;
use super::{Closure, Interpretation, Kmu, tactics};
use crate::base::{Refusal, text};
use crate::board::{Board, Chip, Pile, Stack};
use crate::calculus::{Offer, ResetSystem, Shown, Usage};
use crate::proof::{Annotated, Derivation, Logic, Sequent, Value};
use crate::systems::{Catalogue, Listing, kit};
use entries::{Descent, Entry};
use js::Js;

pub(super) fn register(catalogue: &mut Catalogue) {
    const EXAMPLE: &str = "(mu X. []X) | (nu Y. <>Y)";
    let mut add = |name, plain, about, interpretation, style: fn(&Closure) -> Style| {
        let listing = Listing { name, logic: "mu", plain, about, example: EXAMPLE };
        catalogue.add_concrete_in_language(
            listing,
            move |goal, language| Kmu::read(goal, language, interpretation),
            move |kmu, logic| Concrete {
                style: style(kmu.closure()),
                closure: kmu.closure().clone(),
                logic,
            },
        );
    };
    add(
        "frk",
        "mu",
        "FRKμ: the μ-calculus with an annotation for each ν-variable",
        Interpretation::Failure,
        |_| Style::Frk,
    );
    add(
        "brk",
        "mu-boolean",
        "BRKμ: the μ-calculus with annotations on the ν-quantifiers",
        Interpretation::Boolean,
        |_| Style::Brk,
    );
    add(
        super::JS,
        "mu",
        "JS: the μ-calculus with Jungteerapanich and Stirling's names",
        Interpretation::Failure,
        |closure| Style::Js(Js::new(closure)),
    );
}

/// What a formula's annotation is.
enum Style {
    /// A stack for each ν-variable.
    Frk,
    /// A stack on each ν-quantifier.
    Brk,
    /// One stack of names.
    Js(Js),
}

struct Concrete {
    closure: Arc<Closure>,
    logic: Logic,
    style: Style,
}

const RESET: Usage =
    Usage { syntax: "reset [CHIP]", about: "Cut every annotation off after a covered chip." };
const MERGE: Usage = Usage {
    syntax: "merge [N M]",
    about: "Make two copies of a formula one, with the lesser of each pair of annotations.",
};
const JS_MANUAL: [Usage; 5] = [
    Usage { syntax: "ax", about: "Close a goal that holds p and ¬p." },
    Usage { syntax: "tt", about: "Close a goal that holds ⊤." },
    Usage {
        syntax: "mod [N]",
        about: "From ◇Γ, □φ and any other formulas go to Γ, φ, with the □ at N.",
    },
    Usage {
        syntax: "thin [N M]",
        about: "Of two copies of a formula, keep the one whose annotation is less.",
    },
    Usage {
        syntax: "reset [NAME]",
        about: "Cut annotations off after a name that another name of its variable follows in each.",
    },
];

impl Concrete {
    /// The trace interpretation whose values the annotations are attached to, unless it is JS.
    fn interpretation(&self) -> Option<Interpretation> {
        match self.style {
            Style::Frk => Some(Interpretation::Failure),
            Style::Brk => Some(Interpretation::Boolean),
            Style::Js(_) => None,
        }
    }

    /// The word of the rule that makes two copies one.
    fn merge_word(&self) -> &'static str {
        if self.interpretation().is_some() { "merge" } else { "thin" }
    }
}

impl ResetSystem for Concrete {
    fn start(&self, goal: Sequent) -> Result<Annotated, Refusal> {
        let bare = |&formula| {
            Descent::new(Entry { formula, piles: vec![Pile::default(); self.width(formula)] })
        };
        let entries = goal.get::<super::Sequent>()?.formulas().iter().map(bare).collect();
        Ok(self.assemble(goal, &[], entries)?.annotated)
    }

    fn apply(&self, at: &Annotated, rule: &str) -> Result<Derivation, Refusal> {
        let word = text::first_word(rule).0;
        match word.to_ascii_lowercase().as_str() {
            "reset" => self.reset(at, rule),
            word if word == self.merge_word() => self.merge(at, rule),
            word @ ("pop" | "weak" | "thin" | "merge") => {
                let merge = self.merge_word();
                Err(Refusal::new(format!(
                    "this system has no `{word}`: every formula has its annotation, and the \
                     bookkeeping rules are `{merge}` and `reset`"
                )))
            }
            _ => self.logical(at, rule),
        }
    }

    fn offers(&self, at: &Annotated) -> Vec<Offer> {
        let formulas = self.formulas(at).unwrap_or_default();
        let mut offers = tactics::offers(&self.closure, &formulas);
        let pairs = (1..formulas.len()).filter(|&second| formulas[second - 1] == formulas[second]);
        offers.extend(
            pairs.map(|first| Offer::ready(format!("{} {first} {}", self.merge_word(), first + 1))),
        );
        offers.extend(kit::reset::offers(self, at));
        offers
    }

    fn manual(&self) -> Vec<Usage> {
        if self.interpretation().is_some() { vec![MERGE, RESET] } else { JS_MANUAL.to_vec() }
    }

    fn show(&self, at: &Annotated) -> Shown {
        self.notation(&at.board, &self.entries(at).unwrap_or_default())
    }

    fn rows(&self, at: &Annotated) -> Vec<Value> {
        let rows = |(position, formula)| match self.interpretation() {
            Some(interpretation) => name_values(&self.closure, interpretation, formula, position),
            None => vec![Value { name: self.closure.quote(formula), items: vec![position] }],
        };
        self.formulas(at).unwrap_or_default().into_iter().enumerate().flat_map(rows).collect()
    }

    /// The copies of a formula share its rows. BRKμ's one chip for all copies of a quantifier and
    /// JS's names have no counterpart in R(Kμ).
    fn as_board(&self, at: &Annotated) -> Option<Board> {
        let entries = self.entries(at).ok().filter(|_| matches!(self.style, Style::Frk))?;
        let (mut stacks, mut first) = (Vec::new(), 0);
        for copies in entries.chunk_by(|a, b| a.formula == b.formula) {
            let piles = copies.iter().flat_map(|entry| entry.piles.iter().enumerate());
            stacks.extend(piles.map(|(own, pile)| Stack::on_zero(first + own, pile.clone())));
            first += copies[0].piles.len();
        }
        Board::new(at.board.control(), stacks).ok()
    }

    fn resettable(&self, at: &Annotated) -> Vec<Chip> {
        let mut chips = at.board.covered();
        chips.retain(|&chip| self.check_reset(&at.board, chip).is_ok());
        chips
    }

    fn sorts(&self) -> u32 {
        match &self.style {
            Style::Js(js) => js.sorts(),
            _ => 1,
        }
    }

    fn warnings(&self) -> Vec<String> {
        let unguarded = self.closure.unguarded().filter(|_| self.interpretation().is_none());
        let warn = |variable| {
            let name = self.closure.label(variable);
            format!(
                "The variable {name} is not guarded by a modality, so JS may not prove this goal even if it is valid."
            )
        };
        unguarded.map(warn).into_iter().collect()
    }
}

impl Concrete {
    /// What this system's Reset asks beyond a covered chip.
    fn check_reset(&self, board: &Board, chip: Chip) -> Result<(), Refusal> {
        match &self.style {
            Style::Js(js) => js.check_reset(board, chip),
            _ => Ok(()),
        }
    }
}
