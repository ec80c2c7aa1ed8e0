//! The names that a user has added to a grammar.

use std::any::Any;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::expand::Abbreviation;
use super::{Grammar, Kind, Name, Reader, Referent, Symbol, Syntax, Token};
use crate::base::{Refusal, limits};

/// One entry of a session's `definitions`.
#[derive(Debug)]
pub(crate) struct Definition {
    /// The names that it defines.
    pub(crate) names: Vec<Name>,
    /// Each left side with its meaning, as a screen shows them.
    pub(crate) legend: Vec<(String, String)>,
    /// What the parser puts for the name. A name without one is left to the logic, as a function is.
    pub(crate) abbreviation: Option<Abbreviation>,
    /// What the logic has made of it.
    pub(crate) meaning: Box<dyn Any + Send + Sync>,
}

impl Definition {
    /// The entry for an abbreviation, whose body is drawn as `shown`.
    pub(crate) fn of(
        abbreviation: Abbreviation,
        shown: String,
        meaning: impl Any + Send + Sync,
    ) -> Self {
        let Abbreviation { name, parameters, .. } = &abbreviation;
        let head = if parameters.is_empty() {
            name.to_string()
        } else {
            format!("{name}({})", parameters.join(", "))
        };
        Self {
            names: vec![name.clone()],
            legend: vec![(head, shown)],
            abbreviation: Some(abbreviation),
            meaning: Box::new(meaning),
        }
    }
}

impl Grammar {
    /// Reads `NAME(PARAMETERS) := FORMULA`, or gives `None` for a text without `:=`.
    pub(crate) fn read_abbreviation(&self, text: &str) -> Result<Option<Abbreviation>, Refusal> {
        let mut reader = Reader::new(self, text)?;
        let mut tokens =
            (0..).map(|ahead| reader.ahead(ahead)).take_while(|token| **token != Token::End);
        if !tokens.any(|token| *token == Token::Symbol(Symbol::Assign)) {
            return Ok(None);
        }
        let name = word(&mut reader, "the name to be defined")?;
        self.require_new(&name).map_err(|refusal| refusal.at(0))?;
        let mut parameters: Vec<Name> = Vec::new();
        if reader.take(Symbol::Open) {
            while !reader.take(Symbol::Close) {
                let (at, parameter) =
                    (reader.offset(), word(&mut reader, "a parameter, which is only a name")?);
                if parameters.contains(&parameter)
                    || self.definition(&parameter).is_some()
                    || parameter == name
                {
                    return Err(Refusal::new(format!(
                        "`{parameter}` is taken; give the parameter another name"
                    ))
                    .at(at));
                } else if !reader.take(Symbol::Comma) && !reader.sees(Symbol::Close) {
                    return Err(reader.expected("`,` or `)`"));
                } else if parameters.len() == limits::PARAMETERS {
                    return Err(Refusal::limit(format!(
                        "a definition may have {} parameters",
                        limits::PARAMETERS
                    )));
                }
                parameters.push(parameter);
            }
        }
        if !reader.take(Symbol::Assign) {
            return Err(reader.expected("`:=`"));
        }
        let (typed, mut free) = (parameters.clone(), BTreeSet::new());
        if let Some(expander) = &reader.expander {
            for (place, parameter) in typed.iter().enumerate() {
                parameters[place] = expander.apart(parameter, &parameters);
            }
        }
        let mut body = Syntax::default();
        reader.formula(&mut body).and_then(|_| reader.finish("NAME(PARAMETERS) := FORMULA"))?;
        for node in &mut body.nodes {
            let (Kind::Name(word) | Kind::Applied(word, _)) = &node.kind else { continue };
            let place = typed.iter().position(|parameter| **parameter == *self.stem(word));
            match (&node.kind, node.referent, place) {
                (Kind::Name(_), Referent::Free, Some(place)) => {
                    let successors = &word[..word.len() - typed[place].len()];
                    node.kind = Kind::Name(format!("{successors}{}", parameters[place]).into());
                    node.referent = Referent::Parameter(place);
                }
                (_, Referent::Free, _) if typed.contains(word) => {
                    let why = format!("the parameter `{word}` cannot take arguments");
                    return Err(Refusal::new(why).at(node.at));
                }
                (Kind::Applied(..), ..) if self.definition(word).is_some() => {}
                (_, Referent::Free | Referent::Imported, _) => _ = free.insert(word.clone()),
                _ => {}
            }
        }
        if free.contains(&name) {
            return Err(Refusal::new(format!(
                "`{name}` occurs in its own definition, and an abbreviation cannot recur"
            )));
        }
        Ok(Some(Abbreviation { name, parameters, body, free }))
    }

    /// Refuses a name that is defined, or that an earlier definition has used.
    pub(crate) fn require_new(&self, name: &str) -> Result<(), Refusal> {
        let uses_it = |abbreviation: &&Abbreviation| abbreviation.free.contains(name);
        if self.definition(name).is_some() {
            Err(Refusal::new(format!(
                "`{name}` is defined twice; give one of the two another name"
            )))
        } else if let Some(earlier) = self.abbreviations().find(uses_it) {
            let earlier = &earlier.name;
            Err(Refusal::new(format!(
                "`{earlier}` uses `{name}`, so `{name}` must be defined before it"
            )))
        } else {
            Ok(())
        }
    }

    /// Adds a definition whose names [are new](Grammar::require_new).
    pub(crate) fn define(&mut self, definition: Definition) -> Result<(), Refusal> {
        let bodies =
            self.abbreviations().chain(&definition.abbreviation).map(|it| it.body.nodes.len());
        if self.definitions.len() >= limits::DEFINITIONS
            || bodies.sum::<usize>() > limits::FORMULA_SIZE
        {
            let (count, size) = (limits::DEFINITIONS, limits::FORMULA_SIZE);
            return Err(Refusal::limit(format!(
                "there may be {count} definitions, of {size} symbols when written out"
            )));
        }
        self.defined
            .extend(definition.names.iter().map(|name| (name.clone(), self.definitions.len())));
        self.definitions.push(Arc::new(definition));
        Ok(())
    }

    pub(crate) fn definition(&self, name: &str) -> Option<&Definition> {
        self.defined.get(name).map(|&index| &*self.definitions[index])
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().map(|definition| &**definition)
    }

    /// The meanings of one type, in the order of their definitions.
    pub(crate) fn meanings<T: Any>(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.definitions.iter().filter_map(|definition| definition.meaning.downcast_ref())
    }

    /// The left and right sides of all definitions.
    pub(crate) fn legend(&self) -> Vec<(String, String)> {
        self.definitions.iter().flat_map(|definition| definition.legend.iter().cloned()).collect()
    }

    pub(super) fn abbreviations(&self) -> impl Iterator<Item = &Abbreviation> {
        self.definitions.iter().filter_map(|definition| definition.abbreviation.as_ref())
    }

    /// Whether a word before a bracket is a function, under any number of S's.
    pub(super) fn is_function(&self, word: &str) -> bool {
        self.definition(self.stem(word)).is_some_and(|definition| definition.abbreviation.is_none())
    }
}

fn word(reader: &mut Reader<'_>, what: &str) -> Result<Name, Refusal> {
    let Token::Word(name) = reader.peek().clone() else {
        let typed = reader.typed(0);
        return Err(match typed.starts_with(char::is_alphabetic) {
            true => reader.refuse(format!(
                "`{typed:.40}` is read as an operator or a constant, so it cannot begin {what}; \
                 choose another name"
            )),
            false => reader.expected(what),
        });
    };
    reader.advance();
    Ok(name)
}
