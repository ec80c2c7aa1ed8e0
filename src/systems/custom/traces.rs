//! The traces of a rule: those that it has unless it says otherwise, and those that it lists.

use smallvec::SmallVec;

use super::language::{Language, Sort};
use super::pattern::{Code, Pattern};
use super::rule::{Part, Rule, WHOLE};
use super::text::RuleText;
use super::values::Values;
use crate::base::Key::{Field, Item};
use crate::base::{Misread, Refusal, text};
use crate::syntax::{Reader, Syntax};
use crate::trace::{Algebra, Element};

/// After the end of a trace, before the number of the only premise that is meant.
const IN_PREMISE: &str = " in premise ";
/// In place of an element: there is no such trace.
const NONE: &str = "none";

/// A trace between two terms, in a calculus whose traces follow terms.
#[derive(Debug)]
pub(super) struct TermTrace {
    pub(super) premises: std::ops::Range<usize>,
    pub(super) from: Pattern,
    pub(super) element: Option<Element>,
    pub(super) to: Pattern,
}

impl Rule {
    /// Unfolding a fixed point spoils the traces of the variables that it subsumes, unless it progresses.
    pub(super) fn usual_traces(
        &self,
        language: &Language,
        values: Values,
        part: &Part,
    ) -> SmallVec<[(usize, Element); 1]> {
        let unfolds = |code: &Code| {
            matches!(*code, Code::Close { operator, letter, .. }
                if language.operators[operator].is_fixed_point
                    && part.pattern.substituted().any(|substituted| substituted == letter))
        };
        let element = |source: usize| {
            let fails = values == Values::FixedPoints
                && self.conclusion[source].pattern.0.iter().any(unfolds);
            if fails { Element::FAILURE } else { Element::ZERO }
        };
        self.sources(part).into_iter().map(|source| (source, element(source))).collect()
    }

    /// A context keeps its traces, and so does a formula that is copied. Any other formula takes
    /// those of the principal formulas that it shares a letter with, or of all if it has no letter.
    fn sources(&self, part: &Part) -> Vec<usize> {
        let all = |wanted: &dyn Fn(&Part) -> bool| -> Vec<usize> {
            (0..self.conclusion.len()).filter(|&at| wanted(&self.conclusion[at])).collect()
        };
        let copied = all(&|own| own.pattern == part.pattern && own.side == part.side);
        let shares = |own: &Part| {
            own.pattern.letters().any(|letter| part.pattern.letters().any(|it| it == letter))
        };
        match part.context {
            Some(_) => all(&|own| own.context == part.context),
            None if !copied.is_empty() => copied,
            None => all(&|own| {
                own.context.is_none() && (shares(own) || part.pattern.letters().next().is_none())
            }),
        }
    }

    pub(super) fn read_traces(
        &mut self,
        text: &RuleText,
        language: &Language,
        algebra: &Algebra,
        values: Values,
    ) -> Result<(), Misread> {
        let mut given = Vec::new();
        for (place, typed) in text.progress.iter().enumerate() {
            // An operator may be spelt `to` as well.
            let is_whole = |text: &str| {
                let read = |mut reader: Reader<'_>| reader.formula(&mut Syntax::default()).is_ok();
                Reader::new(&language.grammar, text).is_ok_and(read)
            };
            let mut cuts =
                typed.match_indices(" to ").map(|(at, to)| (&typed[..at], &typed[at + to.len()..]));
            let (from, to) = (cuts.clone().find(|cut| is_whole(cut.0)).or_else(|| cuts.next()))
                .unwrap_or((typed, if typed.trim().starts_with(WHOLE) { typed } else { "" }));
            let ends = [from, to].map(|end| (typed.as_str(), end));
            let set = self.set_trace(language, values, ends, Some(algebra.alpha()), &mut given);
            set.map_err(|(_, why)| Misread::at(&[Field("progress"), Item(place)], why))?;
        }
        for (place, (from, element, to)) in text.traces.iter().enumerate() {
            let at =
                |part: usize, why| Misread::at(&[Field("traces"), Item(place), Item(part)], why);
            let element = (element != NONE)
                .then(|| algebra.named(element))
                .transpose()
                .map_err(|why| at(1, why))?;
            let ends = [from, to].map(|end| (end.as_str(), end.as_str()));
            self.set_trace(language, values, ends, element, &mut given)
                .map_err(|(end, why)| at(2 * end, why))?;
        }
        Ok(())
    }

    /// Each end is a slice of some text, which comes first. An error says which end is at fault. The
    /// first entry about two formulas replaces their usual trace, and later ones add to it.
    fn set_trace(
        &mut self,
        language: &Language,
        values: Values,
        mut ends: [(&str, &str); 2],
        element: Option<Element>,
        given: &mut Vec<(usize, [Pattern; 2])>,
    ) -> Result<(), (usize, Refusal)> {
        let premises = self.premises_of(ends[1].1).map_err(|why| (1, why))?;
        ends.iter_mut().for_each(|end| end.1 = end.1.split(IN_PREMISE).next().unwrap_or(end.1));
        match ends.map(|end| end.1.trim()) {
            [WHOLE, WHOLE] => {
                self.whole[premises].fill(element);
                return Ok(());
            }
            [_, ""] => {
                return Err((
                    1,
                    Refusal::new(format!("a trace is like \"G A to X G A\", or it is \"{WHOLE}\"")),
                ));
            }
            [WHOLE, _] | [_, WHOLE] => {
                return Err((
                    0,
                    Refusal::new(format!("the trace of the `{WHOLE}` leads only to `{WHOLE}`")),
                ));
            }
            _ => {}
        }
        if let Values::Terms(sort) = values {
            let from = self.term(language, sort, ends[0]).map_err(|why| (0, why))?;
            let to = self.term(language, sort, ends[1]).map_err(|why| (1, why))?;
            self.term_traces.push(TermTrace { premises, from, element, to });
            return Ok(());
        }
        let from = self.end(
            language,
            ends[0],
            &self.conclusion.iter().collect::<Vec<_>>(),
            "the conclusion",
        );
        let to = self.end(
            language,
            ends[1],
            &self.premises[premises.clone()].iter().flatten().collect::<Vec<_>>(),
            "a premise",
        );
        let ((from, from_context), (to, to_context)) =
            (from.map_err(|why| (0, why))?, to.map_err(|why| (1, why))?);
        if from_context != to_context {
            let cause =
                "a trace leads from a context to the same context, or from a formula to a formula";
            return Err((1, Refusal::new(cause)));
        }
        let sources: Vec<usize> =
            (0..self.conclusion.len()).filter(|&at| self.conclusion[at].pattern == from).collect();
        let pair = [from, to];
        for premise in premises {
            let entry = (premise, pair.clone());
            for part in self.premises[premise].iter_mut().filter(|part| part.pattern == pair[1]) {
                part.traces.retain(|trace| given.contains(&entry) || !sources.contains(&trace.0));
                part.traces.extend(sources.iter().filter_map(|&source| Some((source, element?))));
            }
            given.push(entry);
        }
        Ok(())
    }

    /// The premises that the end of a trace is about.
    fn premises_of(&self, end: &str) -> Result<std::ops::Range<usize>, Refusal> {
        let count = self.premises.len();
        match end.split_once(IN_PREMISE).map(|(_, number)| number.trim().parse::<usize>()) {
            None => Ok(0..count),
            Some(Ok(number)) if (1..=count).contains(&number) => Ok(number - 1..number),
            Some(_) => Err(Refusal::new(format!(
                "this rule has {}, counted from 1",
                text::count(count, "premise")
            ))),
        }
    }

    /// The term at one end of a trace, which may have only the rule's letters.
    fn term(
        &self,
        language: &Language,
        sort: Sort,
        (whole, end): (&str, &str),
    ) -> Result<Pattern, Refusal> {
        let mut reader = Reader::within(&language.grammar, whole, end)?;
        let (pattern, _) =
            language.expression(&mut reader, Some(sort), &mut self.letters.clone())?;
        reader.finish("one term")?;
        if pattern.letters().any(|letter| letter >= self.known) {
            let cause = format!("`{}` has a letter that this rule gives no value", end.trim());
            return Err(Refusal::new(cause).at(text::offset_in(whole, end)));
        }
        self.check_scopes(language, &pattern, &self.fresh).map(|()| pattern)
    }

    /// The pattern at one end of a trace, which must be one of `parts`, and its context letter.
    fn end(
        &self,
        language: &Language,
        (whole, end): (&str, &str),
        parts: &[&Part],
        place: &str,
    ) -> Result<(Pattern, Option<usize>), Refusal> {
        let mut reader = Reader::within(&language.grammar, whole, end)?;
        let (pattern, _) = language.expression(&mut reader, Some(0), &mut self.letters.clone())?;
        reader.finish("one formula")?;
        let part = parts.iter().find(|part| part.pattern == pattern).ok_or_else(|| {
            let cause = format!(
                "`{}` is not a formula of {place}; write it exactly as it stands there",
                end.trim()
            );
            Refusal::new(cause).at(text::offset_in(whole, end))
        })?;
        Ok((pattern, part.context))
    }
}
