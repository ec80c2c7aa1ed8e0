//! The rules that a file asks for and does not write: which it has, and how they are typed.

use super::description::Description;
use super::inference::Sequent;
use super::language::Language;
use super::terms::Terms;
use super::text::CalculusText;
use super::values::Values;
use crate::base::Key::Field;
use crate::base::{Misread, Refusal};
use crate::calculus::Usage;
use crate::proof::Inference;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BuiltIn {
    Weaken,
    Subst,
    Rewrite,
    Unify,
    Intro,
    Case,
}

impl BuiltIn {
    /// Those that the file asks for, if it has all that they need.
    pub(super) fn of(
        text: &CalculusText,
        language: &Language,
        equality: Option<usize>,
        values: Values,
    ) -> Result<Vec<Self>, Misread> {
        let refuse = |field, cause: &str| Err(Misread::at(&[Field(field)], Refusal::new(cause)));
        let terms = equality.map(|operator| language.operators[operator].arguments[0]);
        let has_predicates = terms.is_some_and(|sort| {
            let formulas = language.names[0];
            formulas.arguments == terms
                && !formulas.are_variables
                && language.names[sort].are_variables
        });
        if text.substitution && !language.has_variables() {
            return refuse(
                "substitution",
                "there is nothing to substitute for: give a sort `variables`",
            );
        } else if values == Values::FixedPoints && (text.substitution || equality.is_some()) {
            return refuse(
                if text.substitution { "substitution" } else { "equality" },
                "the traces of fixed-point variables cannot be followed through a substitution or a \
                 rewriting; let them follow terms, such as ordinals, with `follows`",
            );
        } else if text.inductive
            && !(has_predicates && language.is_of_sets() && values == Values::Formulas)
        {
            return refuse(
                "inductive",
                "inductive predicates need sequents of sets whose traces follow formulas, an `equality` \
                 between terms, `variables` in the sort of terms and none in that of formulas, and \
                 `arguments: \"term\"` in the sort of formulas",
            );
        }
        let asked = [
            (Self::Weaken, language.is_of_sets()),
            (Self::Subst, text.substitution),
            (Self::Rewrite, equality.is_some()),
            (Self::Unify, equality.is_some()),
            (Self::Intro, text.inductive),
            (Self::Case, text.inductive),
        ];
        Ok(asked.into_iter().filter_map(|(rule, is_asked)| is_asked.then_some(rule)).collect())
    }

    pub(super) fn usage(self) -> Usage {
        let (syntax, about) = match self {
            Self::Weaken => ("wk N...", "Drop the formulas at these positions"),
            Self::Subst => (
                "subst SEQUENT [with x := t, ...]",
                "Go to a sequent of which this one is an instance",
            ),
            Self::Rewrite => (
                "rewrite N [back] [M...]",
                "Put the right side of an equation on the left for its left side, in these formulas or all others",
            ),
            Self::Unify => (
                "unify [N]",
                "Solve an equation on the left: take constructors apart, and put terms for variables",
            ),
            Self::Intro => (
                "intro [N] [K] [keep] [TERMS]",
                "Prove an inductive predicate on the right by the Kth of its productions",
            ),
            Self::Case => (
                "case [N] [keep] [NAMES]",
                "Split an inductive predicate on the left into its productions; its trace progresses",
            ),
        };
        Usage { syntax, about }
    }

    pub(super) fn apply(
        self,
        description: &Description,
        terms: &mut Terms,
        sequent: &Sequent,
        line: &str,
    ) -> Result<Inference<Sequent>, Refusal> {
        match self {
            Self::Weaken => {
                description.weaken(terms, sequent, &description.positions(line, sequent)?)
            }
            Self::Subst => description.subst(terms, sequent, line),
            Self::Rewrite => description.rewrite(terms, sequent, line),
            Self::Unify => description.unify(terms, sequent, line),
            Self::Intro => description.intro(terms, sequent, line),
            Self::Case => description.case(terms, sequent, line),
        }
    }
}
