//! A rule of the file, read and checked: its patterns and its traces.

use smallvec::SmallVec;

use super::language::{Language, Range};
use super::pattern::{Letters, Pattern, Placed, Side};
use super::scopes::{self, Scopes};
use super::terms::Terms;
use super::text::RuleText;
use super::traces::TermTrace;
use super::values::Values;
use crate::base::Key::{Field, Item};
use crate::base::{Misread, Refusal, text};
use crate::calculus::check_rule_name;
use crate::syntax::{Name, Reader};
use crate::trace::{Algebra, Element};

/// The tactics and the words within rules that every calculus has.
const RESERVED: [&str; 2] = ["decompose", "keep"];
/// The names in print of the rules that every reset system has.
const PRINTED: [&str; 4] = ["Weak", "Pop", "Reset", "Lemma"];
/// What the trace of the sequent as a whole is called.
pub(super) const WHOLE: &str = "sequent";

/// A formula or a context in the conclusion or in a premise.
#[derive(Debug)]
pub(super) struct Part {
    pub(super) side: Side,
    pub(super) pattern: Pattern,
    /// Its context letter, if it has one.
    pub(super) context: Option<usize>,
    /// In a premise: the parts of the conclusion whose traces lead here.
    pub(super) traces: SmallVec<[(usize, Element); 1]>,
    /// The byte of its sequent at which it was written.
    at: usize,
}

impl Part {
    /// Whether it is a context letter alone, which takes formulas of any form.
    pub(super) fn is_bare(&self) -> bool {
        self.context.is_some() && self.pattern.0.len() == 1
    }
}

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) name: &'static str,
    /// What is typed.
    pub(super) word: String,
    pub(super) letters: Letters,
    /// How many of them get a value when the rule is applied. The others are bound in premises.
    pub(super) known: usize,
    pub(super) conclusion: Vec<Part>,
    pub(super) premises: Vec<Vec<Part>>,
    /// The parts of the conclusion that are no contexts.
    pub(super) principal: Vec<usize>,
    /// The letters that the user gives.
    pub(super) asks: Vec<usize>,
    /// The letters of the variables that must be new.
    pub(super) fresh: Vec<usize>,
    pub(super) term_traces: Vec<TermTrace>,
    /// For each premise, what becomes of the trace of the whole sequent.
    pub(super) whole: Vec<Option<Element>>,
    pub(super) eager: bool,
    pub(super) admissible: bool,
}

impl Rule {
    pub(super) fn read(
        text: &RuleText,
        terms: &mut Terms,
        algebra: &Algebra,
        values: Values,
    ) -> Result<Self, Misread> {
        let (language, mut letters) = (terms.language.clone(), Letters::default());
        let at = |field| move |why| Misread::at(&[Field(field)], why);
        let word = word(text, &language).map_err(at(if text.word.is_empty() {
            "name"
        } else {
            "word"
        }))?;
        let conclusion =
            parts(&language, &text.conclusion, &mut letters).map_err(at("conclusion"))?;
        let asks = arguments(&language, &text.asks, &mut letters).map_err(at("asks"))?;
        let fresh =
            fresh(&language, &text.fresh, &conclusion, &mut letters).map_err(at("fresh"))?;
        let mut rule = Self {
            name: text::intern(text.name.trim()).map_err(at("name"))?,
            word,
            principal: (0..conclusion.len())
                .filter(|&part| conclusion[part].context.is_none())
                .collect(),
            conclusion,
            premises: Vec::new(),
            known: letters.all.len(),
            letters,
            asks,
            fresh,
            whole: vec![Some(Element::ZERO); text.premises.len()],
            term_traces: Vec::new(),
            eager: text.eager,
            admissible: text.admissible,
        };
        rule.check_conclusion(terms).map_err(at("conclusion"))?;
        for (place, premise) in text.premises.iter().enumerate() {
            let premise = rule.premise(&language, premise, values);
            rule.premises
                .push(premise.map_err(|why| Misread::at(&[Field("premises"), Item(place)], why))?);
        }
        rule.read_traces(text, &language, algebra, values)?;
        Ok(rule)
    }

    /// Refuses a pattern that lets a bound variable of the conclusion out, other than as one of `fresh`.
    pub(super) fn check_scopes(
        &self,
        language: &Language,
        pattern: &Pattern,
        fresh: &[usize],
    ) -> Result<(), Refusal> {
        let matched: Vec<&Pattern> = self.conclusion.iter().map(|part| &part.pattern).collect();
        Scopes::of(language, &self.letters, &matched, self.known)?.check(pattern, fresh)
    }

    /// The order in which to find the principal formulas, as places in [`Rule::principal`]. One whose
    /// letters are all known by then is built and looked up, so `!A` finds the normal form of `!A`.
    pub(super) fn matching_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.principal.len()).collect();
        order.sort_by_key(|&place| {
            let pattern = &self.conclusion[self.principal[place]].pattern;
            (std::cmp::Reverse(pattern.letters().count()), pattern.0.len())
        });
        order
    }

    fn check_conclusion(&self, terms: &mut Terms) -> Result<(), Refusal> {
        let (themselves, mut is_bound) =
            (terms.themselves(&self.letters), vec![false; self.letters.all.len()]);
        let principal =
            self.matching_order().into_iter().map(|place| &self.conclusion[self.principal[place]]);
        for part in principal.chain(self.conclusion.iter().filter(|part| part.context.is_some())) {
            let refuse = |cause: String| Err(Refusal::new(cause).at(part.at));
            let name = |letter: usize| &self.letters.all[letter].0;
            let new: Vec<usize> =
                part.pattern.letters().filter(|&letter| !is_bound[letter]).collect();
            if let Some(context) = part.context {
                if is_bound[context] {
                    return refuse(format!(
                        "the context `{}` stands twice in the conclusion; use another letter",
                        name(context)
                    ));
                } else if let Some(&other) = new.iter().find(|&&letter| {
                    letter != context && !part.pattern.binders().any(|it| it == letter)
                }) {
                    return refuse(format!(
                        "`{}` must also occur in a principal formula, which says what it is",
                        name(other)
                    ));
                }
            }
            self.check_scopes(&terms.language, &part.pattern, &[])
                .map_err(|why| why.at(part.at))?;
            scopes::check_matchable(&part.pattern).map_err(|why| why.at(part.at))?;
            let normal = terms.build(&part.pattern, &themselves)?;
            if !new.is_empty() && terms.literal(&part.pattern, &themselves) != Some(normal) {
                return refuse(format!(
                    "this never matches, since the normal form rewrites it to `{}`; write that, or drop the equation",
                    terms.draw(normal, 200)
                ));
            }
            new.into_iter().for_each(|letter| is_bound[letter] = true);
        }
        Ok(())
    }

    /// Reads a premise, in which only the known letters may stand, and variables that it binds.
    fn premise(
        &mut self,
        language: &Language,
        typed: &str,
        values: Values,
    ) -> Result<Vec<Part>, Refusal> {
        let mut premise = parts(language, typed, &mut self.letters)?;
        for part in &mut premise {
            let is_new = |&letter: &usize| {
                letter >= self.known && !part.pattern.binders().any(|it| it == letter)
            };
            if let Some(letter) = part.pattern.letters().find(is_new) {
                let (name, range) = &self.letters.all[letter];
                let known =
                    text::list(self.letters.all[..self.known].iter().map(|letter| &letter.0));
                let advice = match range {
                    Range::Context => String::new(),
                    Range::Variable(_) => format!(
                        "; add `fresh: \"{name}\"` if it must be a new variable, or `asks: \"{name}\"` if the \
                         user may give any"
                    ),
                    _ => format!("; to have the user give it, add `asks: \"{name}\"`"),
                };
                let cause = format!("`{name}` is not in the conclusion, which has {known}{advice}");
                return Err(Refusal::new(cause).at(part.at));
            }
            self.check_scopes(language, &part.pattern, &self.fresh)
                .map_err(|why| why.at(part.at))?;
            part.traces = self.usual_traces(language, values, part);
        }
        Ok(premise)
    }

    /// Whether two bare contexts of a side each go to a premise that lacks the other.
    pub(super) fn seems_to_split(&self) -> Option<[&Name; 2]> {
        let has =
            |premise: &[Part], part: &Part| premise.iter().any(|it| it.context == part.context);
        let goes_without = |one: &Part, other: &Part| {
            self.premises.iter().any(|premise| has(premise, one) && !has(premise, other))
        };
        let bare = self.conclusion.iter().filter(|part| part.is_bare());
        let mut pairs = bare.clone().flat_map(|one| bare.clone().map(move |other| (one, other)));
        let (one, other) = pairs.find(|(one, other)| {
            one.side == other.side && goes_without(one, other) && goes_without(other, one)
        })?;
        Some([one.context?, other.context?].map(|letter| &self.letters.all[letter].0))
    }
}

fn word(text: &RuleText, language: &Language) -> Result<String, Refusal> {
    let word = if text.word.is_empty() { &text.name } else { &text.word }.trim().to_lowercase();
    let advice = if text.word.is_empty() {
        "; `word: \"...\"` says what to type, and the name can stay"
    } else {
        ""
    };
    let is_bad = |c: char| c.is_whitespace() || c.is_control() || "@#$:".contains(c);
    let is_name = |taken: &&&str| **taken == text.name.trim();
    let is_word = |taken: &&&str| **taken == word;
    let (names, words): (&[&str], &[&str]) =
        if language.is_of_sets() { (&["Wk"], &["wk", "only"]) } else { (&[], &[]) };
    let taken =
        PRINTED.iter().chain(names).find(is_name).or(RESERVED.iter().chain(words).find(is_word));
    if text.name.trim().is_empty()
        || word.contains(is_bad)
        || word.chars().all(|c| c.is_ascii_digit())
    {
        Err(Refusal::new(format!(
            "a rule is typed as one word that is no number and has no @, #, $ or colon{advice}"
        )))
    } else if let Some(taken) = taken {
        Err(Refusal::new(format!(
            "`{taken}` is built into every calculus; drop this rule, or give it another name"
        )))
    } else {
        check_rule_name(&word).map(|()| word).map_err(|why| Refusal::new(format!("{why}{advice}")))
    }
}

fn parts(language: &Language, typed: &str, letters: &mut Letters) -> Result<Vec<Part>, Refusal> {
    let placed = match typed.trim() {
        "" => Vec::new(),
        _ => language
            .sequent(&mut Reader::new(&language.grammar, typed)?, letters)
            .map_err(|why| language.advise(&language.grammar, typed, why))?,
    };
    let part = |Placed { side, pattern, at }| {
        let mut contexts =
            pattern.letters().filter(|&letter| letters.all[letter].1 == Range::Context);
        let context = contexts.next();
        if contexts.any(|other| Some(other) != context) {
            return Err(
                Refusal::new("a formula may hold one context; put a comma between two").at(at)
            );
        }
        drop(contexts);
        Ok(Part { side, pattern, context, traces: SmallVec::new(), at })
    };
    placed.into_iter().map(part).collect()
}

fn arguments(
    language: &Language,
    typed: &str,
    letters: &mut Letters,
) -> Result<Vec<usize>, Refusal> {
    let argument = |name: &str| {
        let (known, refuse) = (letters.all.len(), |cause: String| {
            Refusal::new(cause).at(text::offset_in(typed, name))
        });
        let Some(Range::Any(sort) | Range::Atom(sort) | Range::Variable(sort)) =
            language.range(name)
        else {
            return Err(refuse(format!(
                "`{name}` is not a letter of a sort; write the letter that the user gives, such as \"A\""
            )));
        };
        language.expression(&mut Reader::new(&language.grammar, name)?, Some(sort), letters)?;
        let is_new = letters.all.len() > known;
        is_new.then_some(known).ok_or_else(|| {
            refuse(format!("`{name}` is known already, so there is no need to ask for it"))
        })
    };
    text::words(typed).map(argument).collect()
}

/// The letters that `fresh` lists: new ones, or those that the conclusion binds.
fn fresh(
    language: &Language,
    typed: &str,
    conclusion: &[Part],
    letters: &mut Letters,
) -> Result<Vec<usize>, Refusal> {
    let (known, mut fresh) = (letters.all.len(), Vec::new());
    for name in text::words(typed) {
        let at = text::offset_in(typed, name);
        let (letter, _) = letters.variable(language, &name.into()).map_err(|why| why.at(at))?;
        let is_bound = conclusion.iter().any(|part| part.pattern.binders().any(|it| it == letter));
        if (letter < known && !is_bound) || fresh.contains(&letter) {
            let cause =
                format!("`{name}` has a value already, so it cannot be fresh; use another letter");
            return Err(Refusal::new(cause).at(at));
        }
        fresh.push(letter);
    }
    Ok(fresh)
}
