//! A calculus file, read and checked.

use std::sync::Arc;

use super::built_in::BuiltIn;
use super::equations::Equation;
use super::language::Language;
use super::pattern::{Code, Letters, Side};
use super::print::Style;
use super::rule::{Part, Rule, WHOLE};
use super::terms::Terms;
use super::text::{CalculusText, RuleText};
use super::values::Values;
use crate::base::Key::{Field, Item};
use crate::base::{Misread, Refusal, limits, text};
use crate::calculus::Usage;
use crate::syntax::Reader;
use crate::systems::Schema;
use crate::trace::{Algebra, AlgebraText, Element};

/// The syntax, the rules and the traces of a calculus. It serves every goal.
pub(crate) struct Description {
    pub(super) text: CalculusText,
    /// What each goal's store of terms begins as.
    pub(super) terms: Terms,
    pub(super) algebra: Algebra,
    pub(super) rules: Vec<Rule>,
    /// The rules that it has beside those of the file.
    pub(super) built_in: Vec<BuiltIn>,
    /// The operator `s = t`, if the file names one.
    pub(super) equality: Option<usize>,
    pub(super) manual: Vec<Usage>,
    /// What is legal in the file, but probably not meant.
    pub(super) warnings: Vec<String>,
    pub(super) values: Values,
    /// Whether the formulas on the left, and those on the right, have trace values.
    traced: [bool; 2],
    /// Whether the sequent as a whole has one.
    pub(super) traces_whole: bool,
    /// The fixed-point operators whose variables can progress.
    pub(super) progressing: Vec<usize>,
    /// Whether it is on lists or multisets, and every rule has just one formula on the right.
    pub(super) has_one_conclusion: bool,
}

impl Description {
    pub(super) fn new(text: CalculusText) -> Result<Self, Misread> {
        check_outline(&text)?;
        let at = |field| move |why| Misread::at(&[Field(field)], why);
        let terms = normal_form(&text, Arc::new(Language::new(&text)?))?;
        let language = terms.language.clone();
        let values = Values::of(&text, &language).map_err(at("follows"))?;
        let algebra =
            algebra(&text, values).map_err(|misread| misread.under(&[Field("algebra")]))?;
        let equality = equality(&text, &language).map_err(at("equality"))?;
        let built_in = BuiltIn::of(&text, &language, equality, values)?;
        let rules = rules(&text, &terms, &algebra, values, &built_in)?;
        let (traced, traces_whole) = progress(&rules, &algebra);
        let is_single = |parts: &Vec<Part>| {
            let right: Vec<&Part> = parts.iter().filter(|part| part.side == Side::Right).collect();
            matches!(right[..], [only] if only.context.is_none())
        };
        let has_one_conclusion = !language.is_of_sets()
            && language.turnstile.is_some()
            && rules
                .iter()
                .all(|rule| is_single(&rule.conclusion) && rule.premises.iter().all(is_single));
        let mut description = Self {
            warnings: rules.iter().filter(|_| language.is_of_sets()).filter_map(copying).collect(),
            progressing: progressing(&rules),
            manual: Vec::new(),
            text,
            terms,
            algebra,
            rules,
            built_in,
            equality,
            values,
            traced,
            traces_whole,
            has_one_conclusion,
        };
        description.check_progress().map_err(at("rules"))?;
        description.manual = description.help().map_err(at("rules"))?;
        Ok(description)
    }

    fn check_progress(&self) -> Result<(), Refusal> {
        let mut term_traces = self.rules.iter().flat_map(|rule| &rule.term_traces);
        let (can_progress, example) = match self.values {
            Values::Formulas => (self.traced != [false; 2] || self.text.inductive, "G A to X G A"),
            Values::FixedPoints => (!self.progressing.is_empty(), "nu X. A to A[nu X. A / X]"),
            Values::Terms(_) => (term_traces.any(|it| it.element > Some(Element::ZERO)), "s to t"),
        };
        if can_progress || self.traces_whole {
            return Ok(());
        }
        Err(Refusal::new(format!(
            "no trace can progress, so no cycle could be part of a proof; give the rule that unfolds a formula a \
             `progress: [\"{example}\"]`, or `progress: [\"{WHOLE}\"]` if every path through that rule is good"
        )))
    }

    /// Whether its sequents are sets without variables, on whose formulas the traces lie.
    pub(super) fn is_propositional(&self) -> bool {
        self.built_in == [BuiltIn::Weaken] && !self.terms.language.has_variables()
    }

    /// The name that its file gives it.
    pub(crate) fn name(&self) -> &str {
        &self.text.name
    }

    pub(crate) fn text(&self) -> &CalculusText {
        &self.text
    }

    pub(super) fn is_traced(&self, side: Side) -> bool {
        self.traced[side as usize]
    }

    /// The rule that is typed as `word`, or printed so.
    pub(super) fn rule(&self, word: &str) -> Option<&Rule> {
        let lower = word.to_lowercase();
        let by_name = || self.rules.iter().find(|rule| rule.name == word);
        self.rules.iter().find(|rule| rule.word == lower).or_else(by_name)
    }

    /// The formulas of a sequent, joined by commas and the turnstile.
    pub(super) fn join(
        &self,
        formulas: impl Iterator<Item = (Side, String)>,
        style: Style,
    ) -> String {
        let (left, right): (Vec<_>, Vec<_>) = formulas.partition(|formula| formula.0 == Side::Left);
        let [left, right] = [left, right]
            .map(|side| side.into_iter().map(|it| it.1).collect::<Vec<_>>().join(", "));
        match self.turnstile(style, left.is_empty() && right.is_empty()) {
            Some(turnstile) => format!("{left} {turnstile} {right}").trim().to_owned(),
            None => right,
        }
    }

    /// A one-sided sequent has a turnstile only if it is empty.
    pub(super) fn turnstile(&self, style: Style, is_empty: bool) -> Option<&str> {
        let own = self.terms.language.turnstile.as_ref().map(|both| both[style as usize].as_str());
        own.or(is_empty.then_some(["|-", "⊢"][style as usize]))
    }

    fn help(&self) -> Result<Vec<Usage>, Refusal> {
        let usage = |(rule, own): (&Rule, &RuleText)| {
            let positions = ["", " [N]", " [N...]"][self.named(rule).count().min(2)];
            let language = &self.terms.language;
            let can_keep =
                language.is_of_sets() && !rule.principal.is_empty() && !rule.premises.is_empty();
            let keep = if can_keep { " [keep]" } else { "" };
            let mut split = " with N...".repeat(rule.groups(language.structure));
            split.extend(rule.has_free_border(language.structure).then_some(" [at N]"));
            split.extend((!split.is_empty() && !rule.asks.is_empty()).then_some(':'));
            let name = |&letter: &usize| rule.letters.all[letter].0.to_string();
            let fresh = rule.fresh.iter().map(|letter| format!("[{}]", name(letter)));
            let asked: Vec<String> = rule.asks.iter().map(name).chain(fresh).collect();
            let syntax = format!("{}{positions}{keep}{split} {}", rule.word, asked.join(", "));
            let Schema { conclusion, premises, .. } = self.schema(rule);
            let about = match premises.join("  and  ") {
                _ if !own.about.is_empty() => own.about.clone(),
                _ if premises.is_empty() => format!("Close {conclusion}"),
                premises => format!("From {conclusion} go to {premises}"),
            };
            Ok(Usage {
                syntax: text::intern(syntax.trim())?,
                about: text::intern(&text::printable(&about))?,
            })
        };
        let built_in = self.built_in.iter().map(|rule| Ok(rule.usage()));
        self.rules.iter().zip(&self.text.rules).map(usage).chain(built_in).collect()
    }
}

fn check_outline(text: &CalculusText) -> Result<(), Misread> {
    let refuse = |field, refusal| Err(Misread::at(&[Field(field)], refusal));
    let is_plain = |c: char| c.is_alphanumeric() || "-_.+*".contains(c);
    if !(1..=40).contains(&text.name.chars().count()) || !text.name.chars().all(is_plain) {
        return refuse(
            "name",
            Refusal::new(
                "a name is one word of up to 40 letters, digits and hyphens, such as \"k4\"",
            ),
        );
    }
    if text.to_ron().len() > limits::CALCULUS_BYTES {
        let limit = limits::CALCULUS_BYTES >> 10;
        return refuse(
            "name",
            Refusal::limit(format!("a calculus may take {limit} KB, without its comments")),
        );
    }
    Ok(())
}

/// Traces of fixed-point variables need the failure algebra.
fn algebra(text: &CalculusText, values: Values) -> Result<Algebra, Misread> {
    let algebra = text.algebra.resolve()?;
    if values != Values::FixedPoints {
        Ok(algebra)
    } else if text.algebra == AlgebraText::default() || algebra == Algebra::failure() {
        Ok(Algebra::failure())
    } else {
        let cause = "the traces of fixed-point variables are over `Failure`; leave `algebra` out";
        Err(Misread::at(&[], Refusal::new(cause)))
    }
}

/// The operator whose form `equality` repeats.
fn equality(text: &CalculusText, language: &Language) -> Result<Option<usize>, Refusal> {
    if text.equality.is_empty() {
        return Ok(None);
    }
    let place = text.operators.iter().position(|it| it.form.trim() == text.equality.trim());
    let is_relation = |&place: &usize| {
        let operator = &language.operators[place];
        operator.sort == 0 && matches!(operator.arguments[..], [one, other] if one == other)
    };
    place.filter(is_relation).filter(|_| language.turnstile.is_some()).map(Some).ok_or_else(|| {
        Refusal::new(
            "`equality` repeats the `form` of an operator that makes a formula of two terms, such as \"s = t\"; \
             equations are used on the left, so it needs a `turnstile`",
        )
    })
}

fn rules(
    text: &CalculusText,
    terms: &Terms,
    algebra: &Algebra,
    values: Values,
    built_in: &[BuiltIn],
) -> Result<Vec<Rule>, Misread> {
    let mut rules: Vec<Rule> = Vec::new();
    for (place, written) in text.rules.iter().enumerate() {
        let here = |misread: Misread| misread.under(&[Field("rules"), Item(place)]);
        let rule = Rule::read(written, &mut terms.clone(), algebra, values)
            .map_err(|misread| here(misread).within(format!("rule `{:.40}`", written.name)))?;
        let words = rules.iter().map(|other| other.word.as_str());
        if words.chain(built_in.iter().map(|other| other.usage().word())).any(|it| it == rule.word)
        {
            let cause = format!(
                "two rules are typed as `{}`, and letter case does not count; give one a `word` of its own",
                rule.word
            );
            return Err(here(Misread::at(&[Field("name")], Refusal::new(cause))));
        }
        rules.push(rule);
    }
    Ok(rules)
}

/// A store of terms with the file's equations, each of which has been tried on its own left side.
fn normal_form(text: &CalculusText, language: Arc<Language>) -> Result<Terms, Misread> {
    for (place, operator) in text.operators.iter().enumerate() {
        let here = |why| Misread::at(&[Field("operators"), Item(place), Field("form")], why);
        check_reading(&language, place, &operator.form).map_err(here)?;
    }
    let here = |place: usize| move |why| Misread::at(&[Field("normal_form"), Item(place)], why);
    let read = |(place, typed): (usize, &String)| {
        let equation = Equation::read(&language, typed);
        equation.map_err(|why| here(place)(language.advise(&language.grammar, typed, why)))
    };
    let equations: Arc<[Equation]> =
        text.normal_form.iter().enumerate().map(read).collect::<Result<_, _>>()?;
    let terms = Terms::new(language, equations.clone());
    let mut scratch = terms.clone();
    for (place, equation) in equations.iter().enumerate() {
        let themselves = scratch.themselves(&equation.letters);
        scratch
            .build(&equation.left, &themselves)
            .map_err(|why| here(place)(Refusal::new(why.message())))?;
    }
    Ok(terms)
}

/// The whole grammar must read an operator's form as that operator.
fn check_reading(language: &Language, operator: usize, form: &str) -> Result<(), Refusal> {
    let mut reader = Reader::new(&language.grammar, form)?;
    let read = language.expression(&mut reader, None, &mut Letters::default());
    let arguments = language.operators[operator].arguments.len();
    let is_it = |code: &Code| matches!(*code, Code::Operator(read) | Code::Close { operator: read, .. } if read == operator);
    match read {
        Ok((pattern, _))
            if reader.is_done()
                && matches!(pattern.0.get(arguments..), Some([last]) if is_it(last)) =>
        {
            Ok(())
        }
        _ => Err(Refusal::new(format!(
            "the grammar is ambiguous: `{form}` is not read as this operator, since one of its signs or letters is \
             also another operator's, or begins a comment; choose another"
        ))),
    }
}

/// The sides whose formulas need trace values, and whether the whole sequent does.
fn progress(rules: &[Rule], algebra: &Algebra) -> ([bool; 2], bool) {
    let join = |all: Element, element: Element| {
        if algebra.is_below_alpha(element) { algebra.join(all, element) } else { all }
    };
    let (mut reached, mut crosses) = ([Element::ZERO; 2], false);
    for (rule, (_, part)) in
        rules.iter().flat_map(|rule| rule.premise_parts().map(move |part| (rule, part)))
    {
        for &(source, element) in &part.traces {
            reached[part.side as usize] = join(reached[part.side as usize], element);
            crosses |= rule.conclusion[source].side != part.side;
        }
    }
    if crosses {
        reached = [join(reached[0], reached[1]); 2];
    }
    let whole = rules
        .iter()
        .flat_map(|rule| rule.whole.iter().flatten().copied())
        .fold(Element::ZERO, join);
    let (traced, whole) =
        (reached.map(|element| element == algebra.alpha()), whole == algebra.alpha());
    (traced, whole)
}

fn progressing(rules: &[Rule]) -> Vec<usize> {
    let mut operators = Vec::new();
    for (rule, (_, part)) in
        rules.iter().flat_map(|rule| rule.premise_parts().map(move |it| (rule, it)))
    {
        for &(source, _) in part.traces.iter().filter(|trace| trace.1 == Element::PROGRESS) {
            if let Some(&Code::Close { operator, .. }) = rule.conclusion[source].pattern.0.last() {
                operators.push(operator);
            }
        }
    }
    operators
}

/// The warning about a rule that is written as if it split a context, which with sets it cannot.
fn copying(rule: &Rule) -> Option<String> {
    let [one, other] = rule.seems_to_split()?;
    Some(format!(
        "the rule `{}` does not split its context: with sets, `{one}` and `{other}` each take all side formulas, \
         so both premises get a copy; write `sequents: Multisets` for splitting, or one context for copying",
        rule.name
    ))
}
