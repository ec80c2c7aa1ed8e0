//! A calculus from a file as `safra rules` prints it, with every trace spelt out.

use super::built_in::BuiltIn;
use super::description::Description;
use super::equations::Equation;
use super::language::Range;
use super::pattern::{Letters, Pattern, Side};
use super::print::Style;
use super::rule::{Part, Rule, WHOLE};
use super::text::Structure;
use super::values::Values;
use crate::base::text;
use crate::systems::rulebook::{Rulebook, Schema};
use crate::trace::Element;

impl Description {
    pub(crate) fn rulebook(&self) -> Rulebook {
        let equation = |it: &Equation| {
            format!("{} = {}", self.draw(&it.left, &it.letters), self.draw(&it.right, &it.letters))
        };
        let built_in = self.built_in.iter().map(|&rule| self.built_in_schema(rule));
        let warnings = self.warnings.iter().map(|warning| format!(" Warning: {warning}."));
        Rulebook {
            source: self.text.source.clone(),
            syntax: (0..self.text.sorts.len()).map(|sort| self.production(sort)).collect(),
            normal_form: self.terms.equations.iter().map(equation).collect(),
            traces: [self.values()].into_iter().chain(warnings).collect(),
            rules: self.rules.iter().map(|rule| self.schema(rule)).chain(built_in).collect(),
        }
    }

    fn built_in_schema(&self, rule: BuiltIn) -> Schema {
        let has_left = self.terms.language.turnstile.is_some();
        let sequent = |left: &str, right: &str| match has_left {
            true => self.join(
                [(Side::Left, left.into()), (Side::Right, right.into())].into_iter(),
                Style::Drawn,
            ),
            false => left.to_owned(),
        };
        let (name, conclusion, premise, remarks): (_, _, _, &[&str]) = match rule {
            BuiltIn::Weaken => ("Wk", sequent("Γ, Δ", "Γ′, Δ′"), sequent("Γ", "Γ′"), &[]),
            BuiltIn::Subst => {
                ("Subst", sequent("Γθ", "Δθ"), sequent("Γ", "Δ"), &["each trace goes from Aθ to A"])
            }
            BuiltIn::Rewrite => (
                "=L",
                sequent("Γ, s = t", "Δ"),
                sequent("Γ[t/s], s = t", "Δ[t/s]"),
                &["in all other formulas, or in some", "with `back`, s is put for t"],
            ),
            BuiltIn::Unify => (
                "Unify",
                sequent("Γ, s = t", "Δ"),
                sequent("Γθ, E", "Δθ"),
                &[
                    "θ and the equations E say what s = t does",
                    "no premise if it equates distinct constructors",
                ],
            ),
            BuiltIn::Intro => (
                "PRk",
                sequent("Γ", "P(u)θ, Δ"),
                sequent("Γ", "Qθ, Δ"),
                &["a premise for each Q in the kth production Q, … ⇒ P(u)"],
            ),
            BuiltIn::Case => (
                "Case P",
                sequent("Γ, P(t)", "Δ"),
                sequent("Γ, t = u, Q, …", "Δ"),
                &[
                    "a premise for each production Q, … ⇒ P(u), with fresh variables",
                    "t = u is solved at once, as by Unify",
                    "P(t) ↦ Q with progress, if Q is inductive",
                ],
            ),
        };
        let remarks = remarks.iter().map(|&remark| remark.to_owned()).collect();
        Schema {
            name: name.into(),
            word: rule.usage().word().into(),
            conclusion,
            premises: vec![premise],
            remarks,
        }
    }

    pub(super) fn schema(&self, rule: &Rule) -> Schema {
        let draw = |part: &Part| self.draw(&part.pattern, &rule.letters);
        let sequent = |parts: &Vec<Part>| {
            self.join(parts.iter().map(|part| (part.side, draw(part))), Style::Drawn)
        };
        let trace = |from: String, element: Option<Element>, to: String| match element {
            Some(Element::ZERO) => format!("{from} ↦ {to}"),
            Some(element) if element == self.algebra.alpha() => {
                format!("{from} ↦ {to} with progress")
            }
            Some(element) => format!("{from} ↦ {to} with {}", self.algebra.name(element)),
            None => format!("{to} has no trace"),
        };
        let fresh =
            rule.fresh.iter().map(|&letter| format!("{} is fresh", rule.letters.all[letter].0));
        let mut remarks: Vec<String> = fresh.collect();
        for (number, premise) in rule.premises.iter().enumerate() {
            let first = remarks.len();
            for part in premise.iter().filter(|part| self.is_traced(part.side)) {
                let traces = part
                    .traces
                    .iter()
                    .map(|&(source, element)| (&rule.conclusion[source], element));
                let traces = traces.filter(|(source, element)| {
                    source.pattern != part.pattern || *element != Element::ZERO
                });
                remarks.extend(
                    traces.map(|(source, element)| trace(draw(source), Some(element), draw(part))),
                );
                remarks
                    .extend(part.traces.is_empty().then(|| trace(String::new(), None, draw(part))));
            }
            for listed in rule.term_traces.iter().filter(|it| it.premises.contains(&number)) {
                let [from, to] =
                    [&listed.from, &listed.to].map(|end| self.draw(end, &rule.letters));
                remarks.push(trace(from, listed.element, to));
            }
            let is_notable = self.traces_whole && rule.whole[number] != Some(Element::ZERO);
            remarks
                .extend(is_notable.then(|| trace(WHOLE.into(), rule.whole[number], WHOLE.into())));
            if rule.premises.len() > 1 {
                remarks[first..]
                    .iter_mut()
                    .for_each(|remark| *remark = format!("premise {}: {remark}", number + 1));
            }
        }
        remarks.dedup();
        let (conclusion, premises) =
            (sequent(&rule.conclusion), rule.premises.iter().map(sequent).collect());
        Schema {
            name: rule.name.to_owned(),
            word: rule.word.clone(),
            conclusion,
            premises,
            remarks,
        }
    }

    fn draw(&self, pattern: &Pattern, letters: &Letters) -> String {
        self.terms.language.draw(pattern, letters)
    }

    /// "formula A ::= p ∣ ¬A ∣ A ∧ A".
    fn production(&self, sort: usize) -> String {
        let language = &self.terms.language;
        let letter =
            |range: Range| language.letters.iter().find(|it| it.1 == range).map(|it| it.0.clone());
        let any = |sort: usize| letter(Range::Any(sort)).unwrap_or_default();
        let forms = language.operators.iter().filter(|it| it.sort == sort).map(|operator| {
            let variable = operator.variable.and_then(|sort| letter(Range::Variable(sort)));
            let arguments = operator.arguments.iter().map(|&sort| any(sort));
            let holes = variable.into_iter().chain(arguments).chain([String::new()]);
            let form: String = operator
                .drawn
                .iter()
                .zip(holes)
                .map(|(piece, hole)| format!("{piece}{hole}"))
                .collect();
            let is_tight = operator.variable.is_some() && !operator.drawn[0].is_ascii();
            if is_tight { form.replacen(' ', "", 1) } else { form }
        });
        let call = language.names[sort]
            .arguments
            .map(|inner| format!("{}({}, …)", if sort == 0 { "P" } else { "f" }, any(inner)));
        let names = [letter(Range::Atom(sort)), letter(Range::Variable(sort)), call];
        let forms: Vec<String> = names.into_iter().flatten().chain(forms).collect();
        format!("{} {} ::= {}", language.sorts[sort], any(sort), forms.join(" ∣ "))
    }

    fn values(&self) -> String {
        let language = &self.terms.language;
        let formulas = match [Side::Left, Side::Right].map(|side| self.is_traced(side)) {
            [false, false] => None,
            [true, false] => Some("each formula on the left"),
            [false, true] if language.turnstile.is_some() => Some("each formula on the right"),
            _ => Some("each formula"),
        };
        let (values, more) = match self.values {
            Values::Formulas => (formulas.map(str::to_owned), ""),
            Values::FixedPoints => (
                formulas.map(|it| {
                    format!("{it} with each of its fixed-point variables that can progress")
                }),
                " Progress is on the variable that is unfolded, and 2 spoils the variables that it subsumes.",
            ),
            Values::Terms(sort) => {
                (Some(format!("each {} in the sequent", language.sorts[sort])), "")
            }
        };
        let atoms = self.text.inductive && !self.is_traced(Side::Left);
        let others = [
            (atoms, "each inductive predicate on the left"),
            (self.traces_whole, "the sequent as a whole"),
        ];
        let values = text::list(
            values.as_deref().into_iter().chain(others.iter().filter(|it| it.0).map(|it| it.1)),
        );
        let sequents = match language.structure {
            Structure::Sets => {
                "sets of formulas, so a principal formula may also stand in a context"
            }
            Structure::Multisets => {
                "multisets of formulas, and each side formula belongs to one context"
            }
            Structure::Lists => "lists of formulas, and each side formula belongs to one context",
        };
        format!(
            "Sequents are made of {sequents}. There is a trace value for {values}. What stands in a premise as it \
             does in the conclusion keeps its trace, and the other traces are listed.{more}"
        )
    }
}
