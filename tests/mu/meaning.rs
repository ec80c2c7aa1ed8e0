//! The semantics, written naively and sharing nothing with the library: a reader for ASCII
//! formulas, and fixed points by iteration.

use fastrand::Rng;
use safra::tactics::prove::{Model, State};

#[derive(Debug)]
pub enum Formula {
    Name(String),
    Unary(char, Box<Formula>),
    Binary(&'static str, Box<Formula>, Box<Formula>),
    Fix { is_greatest: bool, variable: String, body: Box<Formula> },
}

/// A set of at most 128 states.
pub type States = u128;

/// From loose to tight. A comma reads as a disjunction.
const CONNECTIVES: [&str; 5] = [",", "<->", "->", "|", "&"];

pub fn read(mut text: &str) -> Formula {
    let formula = binary(&mut text, 0);
    assert_eq!(text.trim(), "");
    formula
}

fn eat(text: &mut &str, token: &str) -> bool {
    text.trim_start().strip_prefix(token).map(|rest| *text = rest).is_some()
}

fn name(text: &mut &str) -> String {
    let rest = text.trim_start();
    let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    assert!(end > 0, "expected a name at `{rest}`");
    *text = &rest[end..];
    rest[..end].to_owned()
}

fn binary(text: &mut &str, level: usize) -> Formula {
    let Some(&connective) = CONNECTIVES.get(level) else { return unary(text) };
    let left = binary(text, level + 1);
    match eat(text, connective) {
        true => Formula::Binary(connective, left.into(), binary(text, level).into()),
        false => left,
    }
}

fn unary(text: &mut &str) -> Formula {
    for (token, symbol) in [("!", '¬'), ("[]", '□'), ("<>", '◇')] {
        if eat(text, token) {
            return Formula::Unary(symbol, unary(text).into());
        }
    }
    if eat(text, "(") {
        let inner = binary(text, 1);
        assert!(eat(text, ")"));
        return inner;
    }
    let word = name(text);
    if word != "mu" && word != "nu" {
        return Formula::Name(word);
    }
    let variable = name(text);
    assert!(eat(text, "."));
    Formula::Fix { is_greatest: word == "nu", variable, body: binary(text, 1).into() }
}

fn select(model: &Model, test: impl Fn(&State) -> bool) -> States {
    model.states().iter().enumerate().map(|(at, state)| States::from(test(state)) << at).sum()
}

impl Formula {
    pub fn true_at(&self, model: &Model) -> States {
        self.value(model, &mut Vec::new())
    }

    pub fn is_true_throughout(&self, model: &Model) -> bool {
        self.true_at(model).count_ones() as usize == model.states().len()
    }

    fn value<'a>(&'a self, model: &Model, bound: &mut Vec<(&'a str, States)>) -> States {
        let all = States::MAX >> (128 - model.states().len());
        match self {
            Self::Name(name) => match bound.iter().rfind(|entry| entry.0 == name) {
                Some(entry) => entry.1,
                None => select(model, |state| name == "tt" || state.holding.contains(name)),
            },
            Self::Unary(symbol, part) => {
                let part = part.value(model, bound);
                let holds = |&next: &usize| part >> next & 1 == 1;
                match symbol {
                    '□' => select(model, |state| state.next.iter().all(holds)),
                    '◇' => select(model, |state| state.next.iter().any(holds)),
                    _ => all & !part,
                }
            }
            Self::Binary(connective, left, right) => {
                let (left, right) = (left.value(model, bound), right.value(model, bound));
                all & match *connective {
                    "&" => left & right,
                    "->" => !left | right,
                    "<->" => !(left ^ right),
                    _ => left | right,
                }
            }
            Self::Fix { is_greatest, variable, body } => {
                let mut guess = if *is_greatest { all } else { 0 };
                loop {
                    bound.push((variable, guess));
                    let next = body.value(model, bound);
                    bound.pop();
                    if std::mem::replace(&mut guess, next) == next {
                        return guess;
                    }
                }
            }
        }
    }
}

/// A model of up to four states over p and q.
pub fn model(rng: &mut Rng) -> Model {
    let (size, density) = (rng.usize(1..=4), rng.f64());
    let state = |_| State {
        holding: ["p", "q"].into_iter().filter(|_| rng.bool()).map(str::to_owned).collect(),
        next: (0..size).filter(|_| rng.f64() < density).collect(),
    };
    Model::new((0..size).map(state).collect()).unwrap()
}
