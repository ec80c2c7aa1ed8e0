//! The rules of CA.

use super::axioms::{AXIOMS, Axiom};
use super::equality;
use super::syntax::Connective::{And, Implies, Or};
use super::syntax::Quantifier::{Exists, Forall};
use super::syntax::Side::{Left, Right};
use super::syntax::{Form, Formula, Sequent, Side, Term, read_formula, read_term, read_variable};
use super::traces::{self, Passage, Terms};
use crate::base::{Refusal, limits, text};
use crate::proof::Inference;
use crate::systems::kit::{Command, Name, Reader, Symbol, Token, positions};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    On(Logical),
    Axiom,
    Wk,
    Cut,
    Sub,
}

/// The rules that act on one formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Logical {
    Ax,
    BotL,
    EqR,
    ImpL,
    ImpR,
    AndL,
    AndR,
    OrL,
    OrR,
    AllL,
    AllR,
    ExL,
    ExR,
    EqL,
    Succ,
}

/// In the order of the menu: axioms, then the rules that lose nothing, then those that need a choice.
pub(super) const RULES: &[Command<Rule>] = &[
    Command::new(
        "Ax",
        "ax [N]",
        Rule::On(Logical::Ax),
        "Close a goal that has one formula on both sides.",
    ),
    Command::new("⊥L", "botL [N]", Rule::On(Logical::BotL), "Close a goal that has ⊥ on the left."),
    Command::new(
        "=R",
        "eqR [N]",
        Rule::On(Logical::EqR),
        "Close a goal that has t = t on the right.",
    ),
    Command::new(
        "→R",
        "impR [N] [keep]",
        Rule::On(Logical::ImpR),
        "For φ → ψ on the right: assume φ and prove ψ.",
    ),
    Command::new(
        "∧L",
        "andL [N] [keep]",
        Rule::On(Logical::AndL),
        "For φ ∧ ψ on the left: assume both.",
    ),
    Command::new(
        "∨R",
        "orR [N] [keep]",
        Rule::On(Logical::OrR),
        "For φ ∨ ψ on the right: prove either.",
    ),
    Command::new(
        "∀R",
        "allR [N] [VARIABLE] [keep]",
        Rule::On(Logical::AllR),
        "For ∀x. φ on the right: prove φ of a fresh variable.",
    ),
    Command::new(
        "∃L",
        "exL [N] [VARIABLE] [keep]",
        Rule::On(Logical::ExL),
        "For ∃x. φ on the left: assume φ of a fresh variable.",
    ),
    Command::new(
        "∧R",
        "andR [N] [keep]",
        Rule::On(Logical::AndR),
        "For φ ∧ ψ on the right: prove φ, and prove ψ.",
    ),
    Command::new(
        "∨L",
        "orL [N] [keep]",
        Rule::On(Logical::OrL),
        "For φ ∨ ψ on the left: a case for each.",
    ),
    Command::new(
        "→L",
        "impL [N] [keep]",
        Rule::On(Logical::ImpL),
        "For φ → ψ on the left: prove φ, then assume ψ.",
    ),
    Command::new(
        "∃R",
        "exR [N] TERM [keep]",
        Rule::On(Logical::ExR),
        "For ∃x. φ on the right: prove φ of this term.",
    ),
    Command::new(
        "∀L",
        "allL [N] TERM [keep]",
        Rule::On(Logical::AllL),
        "For ∀x. φ on the left: assume φ of this term.",
    ),
    Command::new(
        "=L",
        "eqL [N] [back] [in N...] [keep]",
        Rule::On(Logical::EqL),
        "For s = t on the left: put t for s, or with `back` s for t. `eqL N to SEQUENT` gives any other premise.",
    ),
    Command::new(
        "S",
        "succ [N] [VARIABLE] [keep]",
        Rule::On(Logical::Succ),
        "For 0 < t on the left: assume t = Sx for a fresh x.",
    ),
    Command::new(
        "Axiom",
        "axiom [NAME]",
        Rule::Axiom,
        "Close a goal by an axiom of arithmetic. Side formulas are weakened first.",
    ),
    Command::new("Cut", "cut FORMULA", Rule::Cut, "Assume this formula, and then prove it."),
    Command::new("Wk", "wk N...", Rule::Wk, "Drop these formulas."),
    Command::new(
        "Sub",
        "sub x := TERM, ... [in SEQUENT]",
        Rule::Sub,
        "Go on with a more general sequent: the one given, or this one with x for the term.",
    ),
];

/// What a rule gives, before its traces are worked out.
pub(super) struct Step {
    /// Its arguments in their one spelling, each after a space.
    pub(super) arguments: String,
    pub(super) principal: Vec<usize>,
    pub(super) premises: Vec<Sequent>,
    pub(super) passage: Passage,
}

impl Step {
    fn plain(arguments: String, principal: Vec<usize>, premises: Vec<Sequent>) -> Self {
        Self { arguments, principal, premises, passage: Passage::Same }
    }
}

pub(super) fn apply(
    entry: &Command<Rule>,
    sequent: &Sequent,
    line: &str,
) -> Result<Inference<Sequent>, Refusal> {
    let reader = &mut Reader::arguments(line)?;
    let step = match entry.action {
        Rule::On(rule) => {
            let item = rule.choose(entry.word(), sequent, reader)?;
            if rule == Logical::EqL {
                equality::replace(sequent, item, reader)?
            } else {
                rule.apply(sequent, item, reader)?
            }
        }
        Rule::Axiom => axiom(sequent, reader)?,
        Rule::Sub => equality::generalise(sequent, reader)?,
        Rule::Wk => {
            let mut dropped = reader.positions(sequent.formulas().len())?;
            dropped.sort_unstable();
            dropped.dedup();
            Step::plain(positions(&dropped), dropped.clone(), vec![sequent.changed(&dropped, [])?])
        }
        Rule::Cut => {
            let cut = read_formula(reader)?;
            let premises = vec![
                sequent.changed(&[], [(Left, cut.clone())])?,
                sequent.changed(&[], [(Right, cut.clone())])?,
            ];
            Step::plain(format!(" {cut}"), Vec::new(), premises)
        }
    };
    reader.finish(entry.usage.syntax)?;
    if step.arguments.len() > limits::SEQUENT_BYTES {
        return Err(Refusal::limit("this rule is too long to be saved and read back"));
    }
    let terms = Terms::of(sequent);
    let traced = |premise: Sequent| {
        traces::trace_map(&terms, &premise, &step.passage).map(|map| (premise, map.into()))
    };
    let premises = step.premises.into_iter().map(traced).collect::<Result<_, _>>()?;
    Ok(Inference {
        rule: format!("{}{}", entry.word(), step.arguments),
        name: entry.name,
        principal: step.principal,
        premises,
    })
}

impl Logical {
    /// The side of its principal formula, and what that has to be.
    fn needs(self) -> (Side, &'static str) {
        match self {
            Self::Ax => (Left, "a formula on the left that is also on the right"),
            Self::BotL => (Left, "⊥ on the left"),
            Self::EqR => (Right, "an equation t = t on the right"),
            Self::ImpL => (Left, "an implication or a negation on the left"),
            Self::ImpR => (Right, "an implication or a negation on the right"),
            Self::AndL => (Left, "a conjunction on the left"),
            Self::AndR => (Right, "a conjunction on the right"),
            Self::OrL => (Left, "a disjunction on the left"),
            Self::OrR => (Right, "a disjunction on the right"),
            Self::AllL => (Left, "a formula ∀x. φ on the left"),
            Self::AllR => (Right, "a formula ∀x. φ on the right"),
            Self::ExL => (Left, "a formula ∃x. φ on the left"),
            Self::ExR => (Right, "a formula ∃x. φ on the right"),
            Self::EqL => (Left, "an equation on the left"),
            Self::Succ => (Left, "an inequality 0 < t on the left"),
        }
    }

    fn fits(self, sequent: &Sequent, formula: &Formula) -> bool {
        match self {
            Self::Ax => sequent.has(Right, formula),
            Self::BotL => *formula.kind() == Form::Falsum,
            Self::EqR => formula.equation().is_some_and(|(s, t)| s == t),
            Self::ImpL | Self::ImpR => formula.parts(Implies).is_some(),
            Self::AndL | Self::AndR => formula.parts(And).is_some(),
            Self::OrL | Self::OrR => formula.parts(Or).is_some(),
            Self::AllL | Self::AllR => formula.binder(Forall).is_some(),
            Self::ExL | Self::ExR => formula.binder(Exists).is_some(),
            Self::EqL => formula.equation().is_some(),
            Self::Succ => formula.inequality().is_some_and(|(s, _)| *s == Term::zero()),
        }
    }

    /// The items that it can act on.
    pub(super) fn fitting(self, sequent: &Sequent) -> impl Iterator<Item = usize> {
        sequent
            .items(self.needs().0)
            .filter(move |&item| self.fits(sequent, &sequent.formulas()[item]))
    }

    pub(super) fn closes(self) -> bool {
        matches!(self, Self::Ax | Self::BotL | Self::EqR)
    }

    pub(super) fn takes_term(self) -> bool {
        matches!(self, Self::AllL | Self::ExR)
    }

    fn choose(
        self,
        word: &str,
        sequent: &Sequent,
        reader: &mut Reader<'_>,
    ) -> Result<usize, Refusal> {
        // In `exR 2` and `exR 2 + x` the number is the term.
        let term_follows = match reader.ahead(1) {
            Token::Word(word) => !word.eq_ignore_ascii_case("keep"),
            token => matches!(token, Token::Number(_) | Token::Symbol(Symbol::Open)),
        };
        let (at, fitting) = (reader.offset(), Vec::from_iter(self.fitting(sequent)));
        let given = if self.takes_term() && !term_follows {
            None
        } else {
            reader.position(sequent.formulas().len())?
        };
        match given {
            Some(item) if fitting.contains(&item) => Ok(item),
            Some(item) => Err(misfit(word, self.needs().1, sequent, item).at(at)),
            None => reader.only(
                word,
                self.needs().1,
                if self.closes() { &fitting[..fitting.len().min(1)] } else { &fitting },
            ),
        }
    }

    fn apply(
        self,
        sequent: &Sequent,
        item: usize,
        reader: &mut Reader<'_>,
    ) -> Result<Step, Refusal> {
        let (formula, side, mut arguments) =
            (&sequent.formulas()[item], self.needs().0, positions(&[item]));
        let mut spelt = |term: Term| {
            arguments = format!("{arguments} {term}");
            term
        };
        let added: Vec<Vec<(Side, Formula)>> = match (self, formula.kind()) {
            (Self::ImpL, Form::Binary(_, a, b)) => {
                vec![vec![(Right, a.clone())], vec![(Left, b.clone())]]
            }
            (Self::ImpR, Form::Binary(_, a, b)) => {
                vec![vec![(Left, a.clone()), (Right, b.clone())]]
            }
            (Self::AndL | Self::OrR, Form::Binary(_, a, b)) => {
                vec![vec![(side, a.clone()), (side, b.clone())]]
            }
            (Self::AndR | Self::OrL, Form::Binary(_, a, b)) => {
                vec![vec![(side, a.clone())], vec![(side, b.clone())]]
            }
            (Self::AllL | Self::ExR, _) => {
                vec![vec![(side, formula.instance(&spelt(read_term(reader)?)))]]
            }
            (Self::AllR | Self::ExL, Form::Quantified(_, hint, _)) => {
                vec![vec![(
                    side,
                    formula.instance(&spelt(eigenvariable(sequent, &hint.0, reader)?)),
                )]]
            }
            (Self::Succ, Form::Atom(_, terms)) => {
                let x = spelt(eigenvariable(sequent, &predecessor_hint(&terms[1]), reader)?);
                vec![vec![(Left, Formula::equal(&terms[1], &x.successor()))]]
            }
            _ if self.closes() => Vec::new(),
            _ => return Err(misfit("this rule", self.needs().1, sequent, item)),
        };
        let keep = !self.closes() && reader.take_word("keep");
        let dropped = if keep { Vec::new() } else { vec![item] };
        let premises = added
            .into_iter()
            .map(|added| sequent.changed(&dropped, added))
            .collect::<Result<_, _>>()?;
        let twin = sequent.find(Right, formula).filter(|_| self == Self::Ax);
        Ok(Step::plain(
            arguments + if keep { " keep" } else { "" },
            [item].into_iter().chain(twin).collect(),
            premises,
        ))
    }
}

/// Says that `word` needs `what`, and what stands at `item` instead.
pub(super) fn misfit(word: &str, what: &str, sequent: &Sequent, item: usize) -> Refusal {
    let side = if sequent.side_of(item) == Left { "left" } else { "right" };
    Refusal::new(format!(
        "`{word}` needs {what}, but formula {} is {} on the {side}",
        item + 1,
        sequent.formulas()[item]
    ))
}

/// What to call a variable for the predecessor of `term`.
pub(super) fn predecessor_hint(term: &Term) -> Name {
    term.name().cloned().unwrap_or_else(|| "n".into())
}

/// The variable that comes next, or one like `hint`. It must be free nowhere in the conclusion,
/// not even in the principal formula.
pub(super) fn eigenvariable(
    sequent: &Sequent,
    hint: &Name,
    reader: &mut Reader<'_>,
) -> Result<Term, Refusal> {
    if reader.is_done() || reader.sees_word("keep") {
        return Ok(Term::variable(&sequent.fresh(hint)));
    }
    let (at, name) = (reader.offset(), read_variable(reader)?);
    match sequent
        .formulas()
        .iter()
        .position(|formula| formula.variables().any(|free| *free == name))
    {
        None => Ok(Term::variable(&name)),
        Some(item) => {
            let (formula, fresh) = (&sequent.formulas()[item], sequent.fresh(&name));
            Err(Refusal::new(format!("the variable {name} is not fresh: it is free in formula {}, {formula}; use {fresh}", item + 1)).at(at))
        }
    }
}

/// The axioms that the argument allows: the one that it names, or all.
pub(super) fn read_axioms(reader: &mut Reader<'_>) -> Result<&'static [Axiom], Refusal> {
    let Token::Word(name) = reader.peek().clone() else { return Ok(&AXIOMS) };
    let named = AXIOMS.iter().find(|axiom| reader.take_word(axiom.word)).map(std::slice::from_ref);
    named.ok_or_else(|| {
        reader.refuse(format!(
            "there is no axiom `{name}`{}",
            text::suggestion(&name, AXIOMS.iter().map(|axiom| axiom.word))
        ))
    })
}

/// Why none of `axioms` closes a goal.
pub(super) fn no_axiom(axioms: &[Axiom]) -> Refusal {
    Refusal::new(match axioms {
        [axiom] => format!("this goal is no instance of the axiom {}", axiom.scheme),
        _ => "this goal is no instance of an axiom of arithmetic".to_owned(),
    })
}

fn axiom(sequent: &Sequent, reader: &mut Reader<'_>) -> Result<Step, Refusal> {
    let axioms = read_axioms(reader)?;
    let axiom = axioms.iter().find(|axiom| axiom.is(sequent)).ok_or_else(|| no_axiom(axioms))?;
    Ok(Step::plain(format!(" {}", axiom.word), (0..sequent.formulas().len()).collect(), Vec::new()))
}
