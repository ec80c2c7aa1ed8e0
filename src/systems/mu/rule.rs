//! The rules of Kμ: how they are typed, when they apply, and what becomes of each formula.
//!
//! Rules work on a list of formulas, so that the annotated systems, in which a formula may stand
//! twice, can share them.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use super::closure::Closure;
use super::command::{Command, MANUAL};
use super::shape::{Formula, Shape, Sign};
use crate::base::{Refusal, text};

/// The connectives whose rules take one formula apart and leave the others alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Connective {
    Or,
    Nu,
    Mu,
    And,
}

/// The word that a rule begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Ax,
    Tt,
    Wk,
    Mod,
    Alpha,
    Logical(Connective),
}

/// The spelling that is stored comes first, and the name in print second.
const WORDS: [(Word, &[&str]); 9] = [
    (Word::Ax, &["ax", "Ax", "axiom"]),
    (Word::Tt, &["tt", "⊤", "top", "\\top"]),
    (Word::Wk, &["wk", "Wk", "weaken"]),
    (Word::Mod, &["mod", "Mod", "box", "□", "◻", "[]", "\\box"]),
    (Word::Alpha, &["alpha", "α", "\\alpha"]),
    (Word::Logical(Connective::Or), &["or", "∨", "|", "\\lor", "\\vee"]),
    (Word::Logical(Connective::And), &["and", "∧", "&", "\\land", "\\wedge"]),
    (Word::Logical(Connective::Mu), &["mu", "μ", "\\mu"]),
    (Word::Logical(Connective::Nu), &["nu", "ν", "\\nu"]),
];

impl Word {
    /// Reads any spelling, in any letter case.
    pub(crate) fn parse(word: &str) -> Option<Self> {
        let word = word.nfkc().collect::<String>().to_lowercase();
        WORDS.iter().find(|(_, spellings)| spellings.contains(&word.as_str())).map(|entry| entry.0)
    }

    fn spelling(self, which: usize) -> &'static str {
        WORDS.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1[which])
    }
}

impl Connective {
    /// The rule that takes this formula apart, if one does so on its own.
    pub(crate) fn of(closure: &Closure, formula: Formula) -> Option<Self> {
        match closure.shape(formula) {
            Shape::Or(..) => Some(Self::Or),
            Shape::And(..) => Some(Self::And),
            Shape::Fix(variable, _) if closure.sign(variable) == Sign::Mu => Some(Self::Mu),
            Shape::Fix(..) => Some(Self::Nu),
            _ => None,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Or => "a disjunction",
            Self::And => "a conjunction",
            Self::Mu => "a least fixed point",
            Self::Nu => "a greatest fixed point",
        }
    }
}

/// A rule with its arguments. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// On exactly p, ¬p.
    Ax,
    /// On exactly ⊤.
    Tt,
    /// Drops the formulas at these positions, which ascend.
    Wk(Vec<usize>),
    /// On exactly ◇Γ, □φ, all with the same action.
    Mod,
    /// ∨, ∧, μ or ν. With `keep`, the principal formula stays in the premises.
    Logical { connective: Connective, position: usize, keep: bool },
    /// Renames bound variables: puts `variant`, which has this index among the variants of the formula at `position`.
    Alpha { position: usize, index: usize, variant: Formula, keep: bool },
}

/// A formula of a premise and the formula of the conclusion that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Descendant {
    pub(crate) formula: Formula,
    /// The position in the conclusion.
    pub(crate) origin: usize,
    /// Which part of that formula it is; `None` for the formula itself or a variant of it.
    pub(crate) part: Option<usize>,
}

impl Rule {
    /// Reads a rule and checks that it applies to `formulas`.
    pub(crate) fn parse(
        closure: &Closure,
        formulas: &[Formula],
        rule: &str,
    ) -> Result<Self, Refusal> {
        let typed = Command::word(rule);
        let word = Word::parse(typed).ok_or_else(|| unknown(typed))?;
        let (rule, index) =
            rule.split_once(" to ").filter(|_| word == Word::Alpha).unwrap_or((rule, ""));
        let command = Command::parse(rule, formulas.len())?;
        match word {
            Word::Alpha => Self::alpha(closure, formulas, &command, index.trim()),
            Word::Logical(connective) => {
                let fits = |formula| Connective::of(closure, formula) == Some(connective);
                let position =
                    choose(closure, formulas, &command.positions, connective.noun(), fits)?;
                Ok(Self::Logical { connective, position, keep: command.keep })
            }
            Word::Wk => match command.without_keep()? {
                dropped if dropped.is_empty() => {
                    Err(Refusal::new("say which formulas to drop, as in `wk 1 3`"))
                }
                dropped if dropped.len() == formulas.len() => {
                    Err(Refusal::new("that would drop every formula: keep one to prove"))
                }
                dropped => Ok(Self::Wk(dropped)),
            },
            Word::Ax | Word::Tt | Word::Mod => {
                let (rule, used) = Self::with_sides(closure, formulas, word, command)?;
                match (0..formulas.len()).find(|position| used.binary_search(position).is_err()) {
                    None => Ok(rule),
                    Some(side) => Err(Refusal::new(format!(
                        "{} takes no side formulas: drop {} with `wk {}`",
                        rule.name(),
                        closure.quote(formulas[side]),
                        side + 1
                    ))),
                }
            }
        }
    }

    /// `index` counts the variants from 1. Without it, the first other variant is meant.
    fn alpha(
        closure: &Closure,
        formulas: &[Formula],
        command: &Command<'_>,
        index: &str,
    ) -> Result<Self, Refusal> {
        const WORK: usize = 100_000_000;
        let position = match *command.positions {
            [position] => position,
            _ => {
                let has_variants = |formula| closure.variants(formula).len() > 1;
                choose(
                    closure,
                    formulas,
                    &command.positions,
                    "one that has variants",
                    has_variants,
                )?
            }
        };
        let (formula, variants) = (formulas[position], closure.variants(formulas[position]));
        let Some(first_other) = variants.iter().position(|&variant| variant != formula) else {
            let formula = closure.quote(formula);
            return Err(Refusal::new(format!(
                "the goal has {formula} under no other names for its bound variables"
            )));
        };
        let index = if index.is_empty() {
            Some(first_other)
        } else {
            index.parse::<usize>().ok().and_then(|it| it.checked_sub(1))
        };
        let Some((index, &variant)) = index.and_then(|index| Some((index, variants.get(index)?)))
        else {
            return Err(Refusal::new(format!(
                "after `to` comes the variant's number, from 1 to {}",
                variants.len()
            )));
        };
        if variant == formula {
            return Err(Refusal::new(format!("the formula is its variant {} already", index + 1)));
        } else if closure.variables().len().saturating_mul(closure.formulas().len()) > WORK {
            return Err(Refusal::limit(
                "the goal has too many fixed points to follow their traces through α",
            ));
        }
        Ok(Self::Alpha { position, index, variant, keep: command.keep })
    }

    /// Ax, ⊤ or Mod, with the ascending positions of the formulas that it would use.
    pub(super) fn with_sides(
        closure: &Closure,
        formulas: &[Formula],
        word: Word,
        command: Command<'_>,
    ) -> Result<(Self, Vec<usize>), Refusal> {
        let named = command.without_keep()?;
        match word {
            Word::Tt => {
                let is_true = |formula| closure.shape(formula) == Shape::Constant(true);
                Ok((Self::Tt, vec![choose(closure, formulas, &named, "⊤", is_true)?]))
            }
            Word::Mod => {
                let is_box = |formula| matches!(closure.shape(formula), Shape::Box(..));
                let chosen = choose(closure, formulas, &named, "a □-formula", is_box)?;
                let is_diamond = |at: usize| closure.goes_with(formulas[chosen], formulas[at]);
                let used = (0..formulas.len()).filter(|&at| at == chosen || is_diamond(at));
                Ok((Self::Mod, used.collect()))
            }
            _ => complementary(closure, formulas)
                .find(|pair| named.iter().all(|position| pair.contains(position)))
                .map(|pair| (Self::Ax, pair.to_vec()))
                .ok_or_else(|| Refusal::new("Ax needs a proposition and its negation, p and ¬p")),
        }
    }

    fn word(&self) -> Word {
        match self {
            Self::Ax => Word::Ax,
            Self::Tt => Word::Tt,
            Self::Wk(_) => Word::Wk,
            Self::Mod => Word::Mod,
            Self::Alpha { .. } => Word::Alpha,
            Self::Logical { connective, .. } => Word::Logical(*connective),
        }
    }

    /// Its name in print.
    pub(crate) fn name(&self) -> &'static str {
        self.word().spelling(1)
    }

    /// The positions that it acts on, in a sequent of `length` formulas.
    pub(crate) fn principal(&self, length: usize) -> Vec<usize> {
        match self {
            Self::Ax | Self::Tt | Self::Mod => (0..length).collect(),
            Self::Wk(dropped) => dropped.clone(),
            Self::Logical { position, .. } | Self::Alpha { position, .. } => vec![*position],
        }
    }

    /// The formulas of each premise, in no order and perhaps repeated, for a rule that applies.
    pub(crate) fn premises(&self, closure: &Closure, formulas: &[Formula]) -> Vec<Vec<Descendant>> {
        let same = |origin: usize| Descendant { formula: formulas[origin], origin, part: None };
        let parts = |origin: usize| {
            let parts = closure.shape(formulas[origin]).parts().enumerate();
            parts.map(move |(part, formula)| Descendant { formula, origin, part: Some(part) })
        };
        let all = 0..formulas.len();
        match *self {
            Self::Ax | Self::Tt => Vec::new(),
            Self::Wk(ref dropped) => {
                vec![all.filter(|at| dropped.binary_search(at).is_err()).map(same).collect()]
            }
            Self::Mod => vec![all.flat_map(parts).collect()],
            Self::Alpha { position, variant, keep, .. } => {
                let sides = all.filter(|&at| keep || at != position).map(same);
                vec![sides.chain([Descendant { formula: variant, ..same(position) }]).collect()]
            }
            Self::Logical { connective, position, keep } => {
                let sides = all.filter(|&at| keep || at != position).map(same);
                if connective == Connective::And {
                    parts(position).map(|part| sides.clone().chain([part]).collect()).collect()
                } else {
                    vec![sides.chain(parts(position)).collect()]
                }
            }
        }
    }
}

impl fmt::Display for Rule {
    /// The spelling that sessions store.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word().spelling(0))?;
        match self {
            Self::Ax | Self::Tt | Self::Mod => Ok(()),
            Self::Wk(dropped) => dropped.iter().try_for_each(|at| write!(f, " {}", at + 1)),
            Self::Alpha { position, index, keep, .. } => {
                write!(f, " {}{} to {}", position + 1, if *keep { " keep" } else { "" }, index + 1)
            }
            Self::Logical { position, keep, .. } => {
                write!(f, " {}{}", position + 1, if *keep { " keep" } else { "" })
            }
        }
    }
}

/// The positions, ascending, of each proposition and its negation.
pub(crate) fn complementary<'a>(
    closure: &'a Closure,
    formulas: &'a [Formula],
) -> impl Iterator<Item = [usize; 2]> + 'a {
    let mut seen = rustc_hash::FxHashMap::default();
    formulas.iter().enumerate().filter_map(move |(position, &formula)| {
        let Shape::Literal(name, positive) = closure.shape(formula) else { return None };
        seen.insert((name, positive), position);
        Some([*seen.get(&(name, !positive))?, position])
    })
}

/// The position that was named, or else the only one that fits.
pub(super) fn choose(
    closure: &Closure,
    formulas: &[Formula],
    named: &[usize],
    noun: &str,
    fits: impl Fn(Formula) -> bool,
) -> Result<usize, Refusal> {
    let fitting: Vec<usize> = (0..formulas.len()).filter(|&at| fits(formulas[at])).collect();
    let listed = || text::list(fitting.iter().take(12).map(|at| at + 1));
    Err(Refusal::new(match (named, fitting.as_slice()) {
        (&[position], _) if fits(formulas[position]) => return Ok(position),
        (&[], &[position]) => return Ok(position),
        (&[], &[]) => format!("no formula here is {noun}"),
        (&[], _) => format!("each of the formulas {} is {noun}: add a position", listed()),
        (&[position], _) => {
            let formula = closure.quote(formulas[position]);
            let hint = fitting.first().map(|at| format!("; formula {} is", at + 1));
            format!(
                "formula {}, {formula}, is not {noun}{}",
                position + 1,
                hint.unwrap_or_default()
            )
        }
        _ => "this rule acts on one formula: give one position".to_owned(),
    }))
}

fn unknown(word: &str) -> Refusal {
    let known = MANUAL.iter().map(|usage| usage.word());
    let hint = text::suggestion(word, known);
    Refusal::new(format!("Kμ has no rule `{:.40}`{hint}", text::printable(word)))
}
