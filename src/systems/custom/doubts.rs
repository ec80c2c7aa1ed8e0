//! Warnings on goals that are legal but probably not meant, and advice on text that is refused.
//! Nothing here changes how a text is read.

use std::collections::{BTreeMap, BTreeSet};

use super::language::{Language, Operator, Range};
use super::notation::Choice;
use super::pattern::{Letters, Placed, Side};
use crate::base::{Refusal, text};
use crate::syntax::{Grammar, Name, Reader, Role, Symbol, Token};

/// A token as it was typed.
struct Typed<'t> {
    token: &'t Token,
    text: &'t str,
    at: usize,
}

impl<'t> Typed<'t> {
    fn all(reader: &'t Reader<'_>) -> Vec<Self> {
        reader.lexemes().map(|(token, text, at)| Self { token, text, at }).collect()
    }

    fn touches(&self, next: &Self) -> bool {
        self.at + self.text.len() == next.at && *next.token != Token::End
    }

    fn is_name(&self) -> bool {
        matches!(self.token, Token::Word(_))
    }

    fn is_number(&self) -> bool {
        matches!(self.token, Token::Number(_))
    }

    fn is(&self, symbol: Symbol) -> bool {
        *self.token == Token::Symbol(symbol)
    }

    /// Whether it is an operator or a constant that is spelt like a name.
    fn is_reserved_word(&self) -> bool {
        matches!(self.token, Token::Symbol(_))
            && !self.text.is_empty()
            && self.text.chars().all(|c| c.is_ascii_alphabetic())
    }
}

/// A name directly after prefix operators, as in `Xu` and `GFp`.
struct Glued<'t> {
    operators: String,
    operand: &'t str,
    is_bracketed: bool,
}

/// How a goal writes its prefix operators and its atoms.
#[derive(Default)]
struct Habits<'t> {
    glued: Vec<Glued<'t>>,
    /// The names that follow no operator directly.
    plain: BTreeSet<&'t str>,
    /// Each operator with a name that it is written apart from, as in `X u` and `X(u)`.
    apart: BTreeSet<(&'t str, &'t str)>,
    /// Whether an operator is kept apart from some word, as in `X Go`.
    uses_blanks: bool,
    /// Whether a name stands alone in brackets that no operator needs, as programs write it.
    brackets_atoms: bool,
}

impl Language {
    /// The refusal of `text`, with what the file or the notation suggests in its place.
    pub(super) fn advise(&self, grammar: &Grammar, text: &str, refusal: Refusal) -> Refusal {
        let (Ok(reader), Some(at)) = (Reader::new(grammar, text), refusal.offset()) else {
            return refusal;
        };
        let tokens = Typed::all(&reader);
        let found = tokens.partition_point(|token| token.at < at);
        let near = [found, found.wrapping_sub(1)].into_iter().filter_map(|it| tokens.get(it));
        let quote = |token: &Typed<'_>| {
            let word = token.text;
            (token.is_reserved_word() && refusal.message().starts_with("expected"))
                .then(|| format!("if `{word}` is meant as an atom, write \"{word}\" in quotes"))
        };
        let advice = near.clone().find_map(|token| self.hint(token.text).map(str::to_owned));
        let advice = self.on_substitution(text, at).or(advice);
        match advice.or_else(|| near.clone().find_map(quote)).filter(|_| !refusal.is_limit()) {
            Some(advice) => Refusal::new(format!("{}: {advice}", refusal.message())).at(at),
            None => refusal,
        }
    }

    /// Advice for a file without variables that is refused within `A[t/x]`.
    fn on_substitution(&self, text: &str, at: usize) -> Option<String> {
        let opening = text.match_indices('[').map(|it| it.0).take_while(|&it| it <= at).last()?;
        let (inside, _) = text[opening..].split_once(']')?;
        (inside.contains('/') && at <= opening + inside.len() && !self.has_variables()).then(|| {
            "a substitution such as `A[t/x]` needs a sort with variables, such as \
             (name: \"term\", letters: \"t\", variables: \"x y\")"
                .to_owned()
        })
    }

    fn hint(&self, typed: &str) -> Option<&str> {
        let is_about = |signs: &str| signs.split_whitespace().any(|sign| sign == typed);
        self.hints.iter().find(|(signs, _)| is_about(signs)).map(|(_, advice)| advice.as_str())
    }

    /// Warns of what is doubtful in the goal that `reader` has read.
    pub(super) fn examine(&self, reader: &mut Reader<'_>, goal: &[Placed], atoms: &Letters) {
        let is_proposition = |letter: &&(Name, Range)| self.names[letter.1.sort()].are_atoms;
        let names: BTreeSet<&str> =
            atoms.all.iter().filter(is_proposition).map(|it| &*it.0).collect();
        let (tokens, mut warnings) = (Typed::all(reader), Vec::new());
        for name in &names {
            let word = self.operators.iter().find_map(|operator| word_within(operator, name));
            let word =
                word.filter(|&it| name.len() == 3 || !self.notation.contextual.contains_key(it));
            warnings.extend(word.map(|word| {
                format!("`{name:.64}` is read as one atom; put blanks around `{word}` if the operator is meant")
            }));
        }
        if atoms.has_name_in_two_sorts() {
            warnings
                .push("one name is used in two sorts, and is read as two different atoms".into());
        }
        warnings.extend(atoms.warnings());
        let habits = self.habits(&tokens);
        warnings.extend(habits.names_taken_apart());
        warnings.extend(habits.constants_among_names(&tokens));
        warnings.extend(self.doubtful_overloads(&tokens));
        if let Some(product) = self.implicit.map(|place| self.operators[place].typed[1].trim()) {
            warnings.extend(self.numbers_as_letters(&tokens));
            warnings.extend(self.signs_as_postfixes(&tokens));
            if self.is_of_sets() && goal.iter().filter(|it| it.side == Side::Left).count() > 1 {
                warnings.push(format!(
                    "a comma on the left makes a set, which means the intersection of its members; \
                     for their product, write `{product}`"
                ));
            }
        }
        reader.check_propositions(&names);
        warnings.into_iter().for_each(|warning| reader.warn(warning));
    }

    fn habits<'t>(&self, tokens: &[Typed<'t>]) -> Habits<'t> {
        let is_prefix = |token: &Typed<'_>| {
            let has_role = |symbol| {
                self.notation.beginnings.contains(symbol)
                    && !self.notation.constants.contains(symbol)
            };
            token.is_reserved_word() && matches!(token.token, Token::Symbol(it) if has_role(it))
        };
        let mut habits = Habits::default();
        for (place, name) in tokens.iter().enumerate().filter(|(_, token)| token.is_name()) {
            let is_glued =
                |&at: &usize| is_prefix(&tokens[at]) && tokens[at].touches(&tokens[at + 1]);
            let first = (0..place).rev().take_while(is_glued).last().unwrap_or(place);
            let before = |back: usize| tokens.get(first.wrapping_sub(back));
            let is_bracketed = before(1).is_some_and(|it| it.is(Symbol::Open))
                && tokens.get(place + 1).is_some_and(|it| it.is(Symbol::Close));
            let operator = before(1 + usize::from(is_bracketed)).filter(|it| is_prefix(it));
            if first < place {
                let operators = tokens[first..place].iter().map(|token| token.text).collect();
                habits.glued.push(Glued { operators, operand: name.text, is_bracketed });
                habits.uses_blanks |= operator.is_some() && !is_bracketed;
            } else {
                habits.plain.insert(name.text);
                habits.apart.extend(operator.map(|operator| (operator.text, name.text)));
                habits.uses_blanks |= operator.is_some();
                habits.brackets_atoms |= is_bracketed && operator.is_none();
            }
        }
        habits
    }

    fn doubtful_overloads(&self, tokens: &[Typed<'_>]) -> Vec<String> {
        let bare: Vec<&Token> = tokens.iter().map(|typed| typed.token).collect();
        let warning = |choice| {
            let Choice::Doubtful(place, overload) = choice else { return None };
            let (typed, sort) = (tokens[place].text, &self.sorts[overload.sort]);
            let sign = self.grammar.spelling(overload.meaning);
            Some(format!(
                "`{typed}` is read within the argument of the operator after it; put brackets around that \
                 argument, or write `{sign}` if it is to join two {sort}s"
            ))
        };
        self.notation.choices(&bare).into_iter().filter_map(warning).collect()
    }

    /// Where a product may be left out, digits look like the letters of an alphabet.
    fn numbers_as_letters(&self, tokens: &[Typed<'_>]) -> Option<String> {
        let is_in_word = |pair: &[Typed<'_>]| {
            let (first, next) = (&pair[0], &pair[1]);
            (first.is_number() && first.text.len() > 1 && first.text.starts_with('0'))
                || (first.is_number()
                    && (next.is_number() || (next.is_name() && first.touches(next))))
        };
        let is_alphabet = |three: &[Typed<'_>]| {
            three[0].is_number() && three[1].text == "|" && three[2].is_number()
        };
        let number = tokens.iter().find(|token| token.is_number())?.text;
        let is_doubtful = !tokens.iter().any(Typed::is_name)
            || tokens.windows(2).any(is_in_word)
            || tokens.windows(3).any(is_alphabet);
        is_doubtful.then(|| {
            format!(
                "digits such as `{number:.20}` are read as a number, which is a constant of this calculus and no \
                 letter; for an alphabet of digits, write names such as `a` and `b`, or `d0` and `d1`"
            )
        })
    }

    /// `(a b)+ c` and `a{0}` can be read, but not as other tools read them.
    fn signs_as_postfixes(&self, tokens: &[Typed<'_>]) -> Vec<String> {
        let warning = |three: &[Typed<'_>]| {
            let (before, sign, after) = (&three[0], &three[1], &three[2]);
            let reading = match sign.token {
                _ if !before.touches(sign) => return None,
                Token::Symbol(Symbol::Open) if after.is_number() => "a bracket",
                Token::Symbol(it)
                    if self.notation.infixes.contains_key(it) && !sign.touches(after) =>
                {
                    "standing between two operands"
                }
                _ => return None,
            };
            Some(format!("`{}` is read as {reading}: {}", sign.text, self.hint(sign.text)?))
        };
        tokens.windows(3).filter_map(warning).collect()
    }
}

impl Habits<'_> {
    /// `Go` is `G o`. That is doubted if the goal writes its other operators or atoms in another way.
    fn names_taken_apart(&self) -> Vec<String> {
        let mut spellings: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for Glued { operators, operand, .. } in &self.glued {
            spellings.entry(operand).or_default().insert(operators);
        }
        let is_long = |name: &&str| name.chars().filter(|c| c.is_alphabetic()).count() > 1;
        let has_long_names = !self.plain.is_empty() && self.plain.iter().all(is_long);
        let warning = |Glued { operators, operand, is_bracketed }: &Glued<'_>| {
            let is_unknown = !self.plain.contains(operand) && spellings[operand].len() == 1;
            let is_doubtful = (is_unknown && (self.uses_blanks || has_long_names))
                || (*is_bracketed && self.brackets_atoms)
                || self.apart.contains(&(operators.as_str(), operand));
            let spaced: String = operators.chars().flat_map(|sign| [sign, ' ']).collect();
            is_doubtful.then(|| {
                format!(
                    "`{operators}{operand}` is read as `{spaced}{operand}`; if it is one atom, write \
                     \"{operators}{operand}\" in quotes"
                )
            })
        };
        self.glued.iter().filter_map(warning).collect()
    }

    /// `ff` is false. That is doubted beside atoms such as `fg`, or where false is also spelt out.
    fn constants_among_names(&self, tokens: &[Typed<'_>]) -> Vec<String> {
        let is_pair =
            |name: &&&str| name.len() == 2 && name.bytes().all(|it| it.is_ascii_lowercase());
        let pairs: Vec<&&str> = self.plain.iter().filter(is_pair).collect();
        let is_constant = |token: &&Typed<'_>| token.is(Symbol::Top) || token.is(Symbol::Bottom);
        let constants = tokens.iter().filter(is_constant).filter(|token| token.is_reserved_word());
        let (short, long): (BTreeSet<&str>, BTreeSet<&str>) =
            constants.map(|token| token.text).partition(|word| word.len() == 2);
        let is_alone = |four: &[Typed<'_>], word: &str| {
            let is_bracketed =
                four[1].is(Symbol::Open) && four[2].text == word && four[3].is(Symbol::Close);
            is_bracketed
                && (four[0].is(Symbol::Open) || four[0].is(Symbol::And) || four[0].is(Symbol::Or))
        };
        let warning = |word: &&str| {
            let is_doubtful = !long.is_empty()
                || self.brackets_atoms
                || tokens.windows(4).any(|four| is_alone(four, word))
                || pairs.len() > 1
                || pairs.iter().any(|name| name.contains(&word[..1]));
            is_doubtful.then(|| {
                let word = text::printable(word);
                format!(
                    "`{word}` is read as a constant; if it is an atom, write \"{word}\" in quotes"
                )
            })
        };
        short.iter().filter_map(warning).collect()
    }
}

impl Letters {
    /// Warns of names that take different numbers of arguments, and of variables that look like constants.
    pub(super) fn warnings(&self) -> Vec<String> {
        const CONSTANTS: [&str; 6] = ["nil", "null", "zero", "empty", "leaf", "unit"];
        let bare = self.all.iter().map(|(name, range)| (name, range.sort(), None));
        let calls = self.calls.iter().map(|(name, sort, arity)| (name, *sort, Some(*arity)));
        let (mut seen, mut warnings) = (BTreeMap::new(), Vec::new());
        for (name, sort, arity) in bare.chain(calls) {
            if *seen.entry((name, sort)).or_insert(arity) != arity {
                warnings.push(format!(
                "`{name:.64}` is used with different numbers of arguments, and is read as a different name with each"
            ));
            }
        }
        for (name, range) in &self.all {
            if matches!(range, Range::Variable(1..)) && CONSTANTS.contains(&&*name.to_lowercase()) {
                warnings.push(format!(
                    "`{name}` is read as a variable; a constant is written `{name}()`"
                ));
            }
        }
        warnings
    }
}

/// The operator's word in capitals, if `name` has it where it could stand, as in `pUq` and `Fack`.
fn word_within<'a>(operator: &'a Operator, name: &str) -> Option<&'a str> {
    let word = operator.typed.iter().map(|piece| piece.trim()).find(|piece| !piece.is_empty())?;
    let could_stand = match operator.role? {
        Role::Prefix(_) => name.strip_prefix(word)?.starts_with(char::is_alphabetic),
        Role::Infix(..) => {
            name.starts_with(char::is_lowercase) && name.contains(word) && !name.ends_with(word)
        }
        _ => false,
    };
    (could_stand && word.chars().all(char::is_uppercase)).then_some(word)
}
