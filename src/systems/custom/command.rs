//! How a rule of the file is typed: its positions, `keep`, its split, its arguments and its fresh names.

use std::collections::BTreeSet;

use super::description::Description;
use super::inference::Sequent;
use super::instance::{Choices, Instance};
use super::language::Range;
use super::pattern::{Letters, Side};
use super::rule::Rule;
use super::split::Split;
use super::terms::{Term, Terms};
use crate::base::{Refusal, text};
use crate::syntax::{Name, Reader, Symbol, Token, positions};

/// What follows the word of a rule.
#[derive(Default)]
struct Arguments {
    positions: Vec<usize>,
    keep: bool,
    /// For the letters that the rule asks for.
    terms: Vec<Term>,
    choices: Choices,
}

impl Description {
    /// The positions after the first word of `line`, ascending. There must be one.
    pub(super) fn positions(&self, line: &str, sequent: &Sequent) -> Result<Vec<usize>, Refusal> {
        let (mut reader, word) =
            (Reader::arguments(&self.terms.language.grammar, line)?, text::first_word(line).0);
        let named = BTreeSet::from_iter(reader.positions(sequent.0.len())?);
        reader.finish(&format!("{word} N..."))?;
        if named.is_empty() {
            return Err(Refusal::new(format!("say which formulas, as in `{word} 1 3`")));
        }
        Ok(named.into_iter().collect())
    }

    /// The places in [`Rule::principal`] whose positions are typed. A letter alone that is the whole right
    /// side of every sequent is a context in all but name.
    pub(super) fn named(&self, rule: &Rule) -> impl Iterator<Item = usize> {
        (0..rule.principal.len()).filter(move |&place| {
            let part = &rule.conclusion[rule.principal[place]];
            let is_letter = part.pattern.0.len() == 1 && part.pattern.letters().next().is_some();
            !(self.has_one_conclusion && part.side == Side::Right && is_letter)
        })
    }

    pub(super) fn named_positions(&self, rule: &Rule, instance: &Instance) -> Vec<usize> {
        self.named(rule).map(|place| instance.principal[place]).collect()
    }

    /// The word of a rule and its positions.
    pub(super) fn heading(&self, rule: &Rule, instance: &Instance) -> String {
        format!("{}{}", rule.word, positions(&self.named_positions(rule, instance)))
    }

    /// The one spelling of an instance whose letters all have their values.
    pub(super) fn spell(
        &self,
        terms: &Terms,
        rule: &Rule,
        instance: &Instance,
        keep: bool,
        split: &Split,
    ) -> Result<String, Refusal> {
        let given =
            rule.asks.iter().chain(&rule.fresh).filter_map(|&letter| instance.bindings[letter]);
        let arguments: Vec<String> =
            given.map(|term| terms.write(term)).collect::<Result<_, _>>()?;
        let (keep, split) = (if keep { " keep" } else { "" }, split.spelling());
        let colon = if split.is_empty() || arguments.is_empty() { "" } else { ":" };
        let spelling = format!(
            "{}{keep}{split}{colon} {}",
            self.heading(rule, instance),
            arguments.join(", ")
        );
        Ok(spelling.trim_end().to_owned())
    }

    /// The instance that `line` names, with its arguments, and whether it says `keep`.
    pub(super) fn choose(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        sequent: &Sequent,
        line: &str,
    ) -> Result<(Instance, bool), Refusal> {
        // An argument may begin with a number, so `cut 1` and `cut 1 + a` may have no position.
        let mut read = |most: usize| self.arguments(terms, rule, sequent, line, most);
        let arguments = match read(self.named(rule).count()) {
            Err(refusal) if !rule.asks.is_empty() => read(0).or(Err(refusal))?,
            read => read?,
        };
        let named = &arguments.positions;
        let mut fitting = self.instances(terms, rule, sequent)?;
        let anywhere =
            fitting.first().map(|first| format!("; `{}` does", self.heading(rule, first)));
        fitting
            .retain(|instance| named.iter().all(|position| instance.principal.contains(position)));
        let exact = fitting.iter().position(|it| self.named_positions(rule, it) == *named);
        let place = exact.or((fitting.len() == 1 || rule.premises.is_empty()).then_some(0));
        let Some(mut instance) = place.and_then(|place| fitting.get(place)).cloned() else {
            let (word, conclusion) = (&rule.word, self.schema(rule).conclusion);
            let ways = text::list(
                fitting.iter().take(8).map(|it| format!("`{}`", self.heading(rule, it))),
            );
            return Err(Refusal::new(match anywhere {
                _ if !fitting.is_empty() => {
                    format!("`{word}` fits in several ways: choose among {ways}")
                }
                Some(hint) => {
                    format!("`{word}{}` does not fit {conclusion}{hint}", positions(named))
                }
                None => format!("{} needs a sequent of the form {conclusion}", rule.name),
            }));
        };
        for (&letter, term) in rule.asks.iter().zip(arguments.terms) {
            instance.bindings[letter] = Some(term);
        }
        instance.choices = Some(Box::new(arguments.choices));
        Ok((instance, arguments.keep))
    }

    /// Reads up to `most` positions, and then all else.
    fn arguments(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        sequent: &Sequent,
        line: &str,
        most: usize,
    ) -> Result<Arguments, Refusal> {
        let (language, grammar) = (&self.terms.language, terms.grammar.clone());
        let (mut reader, mut read) = (Reader::arguments(&grammar, line)?, Arguments::default());
        while read.positions.len() < most
            && let Some(position) = reader.position(sequent.0.len())?
        {
            read.positions.push(position);
        }
        read.keep = language.is_of_sets()
            && (rule.asks.is_empty() || *reader.ahead(1) != Token::End)
            && reader.take_word("keep");
        read.choices.split = self.read_split(&mut reader, rule, sequent.0.len())?;
        for (name, range) in rule.asks.iter().map(|&letter| &rule.letters.all[letter]) {
            if reader.is_done() || !(read.terms.is_empty() || reader.take(Symbol::Comma)) {
                return Err(reader.expected(&format!("{} for {name}", language.noun(range.sort()))));
            }
            read.terms.push(
                read_term(terms, &mut reader, *range)
                    .map_err(|why| language.advise(&grammar, line, why))?,
            );
        }
        while read.choices.names.len() < rule.fresh.len() && !reader.is_done() {
            reader.take(Symbol::Comma);
            read.choices.names.push(read_name(&mut reader)?);
        }
        let usage = self.manual.iter().find(|usage| usage.word() == rule.word);
        reader.finish(usage.map_or(&rule.word, |usage| usage.syntax)).map(|()| read)
    }

    fn read_split(
        &self,
        reader: &mut Reader<'_>,
        rule: &Rule,
        count: usize,
    ) -> Result<Split, Refusal> {
        let (structure, mut split) = (self.terms.language.structure, Split::default());
        while split.groups.len() < rule.groups(structure) && reader.take_word("with") {
            split.groups.push(if reader.take_word("none") {
                Vec::new()
            } else {
                reader.positions(count)?
            });
        }
        if rule.has_free_border(structure)
            && matches!(reader.ahead(1), Token::Number(_))
            && reader.take_word("at")
        {
            split.border = reader.position(count)?;
        }
        if split != Split::default() {
            reader.take(Symbol::Dot);
        }
        Ok(split)
    }
}

/// Reads the expression that comes next, which a letter with this range must be able to stand for.
pub(super) fn read_term(
    terms: &mut Terms,
    reader: &mut Reader<'_>,
    range: Range,
) -> Result<Term, Refusal> {
    let (at, mut atoms) = (reader.offset(), Letters::atoms());
    let (pattern, _) = terms.language.expression(reader, Some(range.sort()), &mut atoms)?;
    let bindings = terms.themselves(&atoms);
    let term = terms.build(&pattern, &bindings)?;
    terms.check_monotone(term).map_err(|why| why.at(at))?;
    let wanted = if matches!(range, Range::Atom(_)) { "an atom" } else { "a variable" };
    match terms.is_in(term, range) {
        true => Ok(term),
        false => Err(Refusal::new(format!("this argument must be {wanted}")).at(at)),
    }
}

/// Reads the name of a variable.
pub(super) fn read_name(reader: &mut Reader<'_>) -> Result<Name, Refusal> {
    match reader.peek().clone() {
        Token::Word(name) if !name.ends_with(')') => {
            reader.advance();
            Ok(name)
        }
        _ => Err(reader.expected("the name of a variable")),
    }
}
