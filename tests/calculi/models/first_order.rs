//! The numbers, and one more element that is its own successor. P and Q have random productions whose
//! bodies have no larger terms than their heads, so that they can be computed on an initial segment.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::Case;

/// The element that no term names, and the largest number at which the predicates are known.
const OMEGA: usize = usize::MAX;
const KNOWN: usize = 10;
const TRIED: [usize; 5] = [0, 1, 2, 3, OMEGA];
const VARIABLES: [&str; 2] = ["x", "y"];

/// So many successors of a variable, or of 0.
#[derive(Clone, Copy)]
struct Term(usize, Option<usize>);

/// P and Q are inductive, R is ordinary, and all are unary but Q.
#[derive(Clone)]
struct Atom(&'static str, Vec<Term>);

#[derive(Clone)]
enum Formula {
    Holds(Atom),
    Not(Box<Formula>),
    Binary(&'static str, Box<[Formula; 2]>),
    Quantified(&'static str, usize, Box<Formula>),
}
use Formula::*;

type Facts = BTreeSet<(&'static str, Vec<usize>)>;

impl Term {
    fn random(rng: &mut Rng) -> Self {
        Self(
            [0, 0, 0, 1, 1, 2][rng.usize(..6)],
            [None, Some(0), Some(0), Some(0), Some(1)][rng.usize(..5)],
        )
    }

    fn write(&self) -> String {
        format!(
            "{}{}{}",
            "s(".repeat(self.0),
            self.1.map_or("0", |it| VARIABLES[it]),
            ")".repeat(self.0)
        )
    }
}

impl Atom {
    fn new(name: &'static str, mut term: impl FnMut() -> Term) -> Self {
        Self(name, (0..if "Q=".contains(name) { 2 } else { 1 }).map(|_| term()).collect())
    }

    fn at(&self, values: [usize; 2]) -> (&'static str, Vec<usize>) {
        (
            self.0,
            self.1
                .iter()
                .map(|term| term.1.map_or(0, |it| values[it]).saturating_add(term.0))
                .collect(),
        )
    }

    fn write(&self) -> String {
        let terms: Vec<String> = self.1.iter().map(Term::write).collect();
        if self.0 == "=" {
            format!("({})", terms.join(" = "))
        } else {
            format!("{}({})", self.0, terms.join(", "))
        }
    }
}

/// `None` if the elements that are tried do not tell.
fn truth(formula: &Formula, facts: &Facts, mut values: [usize; 2]) -> Option<bool> {
    match formula {
        Holds(atom) => {
            let fact = atom.at(values);
            Some(if atom.0 == "=" { fact.1[0] == fact.1[1] } else { facts.contains(&fact) })
        }
        Not(inner) => truth(inner, facts, values).map(|it| !it),
        Binary(sign, parts) => {
            let [mut a, b] = [0, 1].map(|part| truth(&parts[part], facts, values));
            a = a.map(|it| it != (*sign == "->"));
            let decisive = Some(*sign != "&");
            if a == decisive || b == decisive { decisive } else { a.and(b) }
        }
        Quantified(sign, variable, body) => {
            let decisive = Some(*sign == "exists");
            let mut decides = |&value: &usize| {
                values[*variable] = value;
                truth(body, facts, values) == decisive
            };
            decisive.filter(|_| TRIED.iter().any(&mut decides))
        }
    }
}

fn write(formula: &Formula) -> String {
    match formula {
        Holds(atom) => atom.write(),
        Not(inner) => format!("!{}", write(inner)),
        Binary(sign, parts) => format!("({} {sign} {})", write(&parts[0]), write(&parts[1])),
        Quantified(sign, variable, body) => {
            format!("({sign} {}. {})", VARIABLES[*variable], write(body))
        }
    }
}

fn formula(rng: &mut Rng, depth: u32) -> Formula {
    match if depth == 0 { 0 } else { rng.u8(..10) } {
        0..=4 => {
            Holds(Atom::new(["P", "P", "Q", "Q", "R", "="][rng.usize(..6)], || Term::random(rng)))
        }
        5 => Not(formula(rng, depth - 1).into()),
        6..=7 => Binary(
            ["&", "|", "->"][rng.usize(..3)],
            [formula(rng, depth - 1), formula(rng, depth - 1)].into(),
        ),
        _ => Quantified(
            ["forall", "exists"][rng.usize(..2)],
            rng.usize(..2),
            formula(rng, depth - 1).into(),
        ),
    }
}

fn production(rng: &mut Rng, name: &'static str) -> (Vec<Atom>, Atom) {
    let head = Atom::new(name, || Term::random(rng));
    let condition = |rng: &mut Rng| {
        Atom::new([name, name, "P", "Q", "R"][rng.usize(..5)], || {
            let Term(successors, variable) = head.1[rng.usize(..head.1.len())];
            Term(rng.usize(..=successors), variable)
        })
    };
    ((0..[0, 1, 1, 1, 1, 2][rng.usize(..6)]).map(|_| condition(rng)).collect(), head.clone())
}

fn least_model(productions: &[(Vec<Atom>, Atom)], ordinary: u16) -> Facts {
    let elements = || (0..=KNOWN).chain([OMEGA]);
    let mut facts: Facts =
        elements().filter(|it| ordinary >> (it % 16) & 1 == 1).map(|it| ("R", vec![it])).collect();
    loop {
        let count = facts.len();
        for values in elements().flat_map(|x| elements().map(move |y| [x, y])) {
            for (body, head) in productions {
                if body.iter().all(|atom| facts.contains(&atom.at(values))) {
                    facts.insert(head.at(values));
                }
            }
        }
        if facts.len() == count {
            return facts;
        }
    }
}

pub fn case(rng: &mut Rng) -> Case {
    let productions: Vec<_> = ["P", "P", "Q", "Q"].map(|name| production(rng, name)).into();
    let [left, mut right] =
        [1..3, 0..2].map(|count| Vec::from_iter((0..rng.usize(count)).map(|_| formula(rng, 2))));
    // A hypothesis is no reason for its own generalisation, unless a variable is captured or not fresh.
    right.extend((rng.u8(..4) == 0).then(|| Quantified("forall", 0, left[0].clone().into())));
    let fails = |facts: &Facts| {
        TRIED.iter().flat_map(|&x| TRIED.map(|y| [x, y])).any(|values| {
            left.iter().all(|it| truth(it, facts, values) == Some(true))
                && right.iter().all(|it| truth(it, facts, values) == Some(false))
        })
    };
    let is_false =
        [u16::MAX, rng.u16(..)].iter().any(|&ordinary| fails(&least_model(&productions, ordinary)));
    let written = |(body, head): &(Vec<Atom>, Atom)| {
        format!(
            "{} => {}",
            body.iter().map(Atom::write).collect::<Vec<_>>().join(", "),
            head.write()
        )
    };
    let [left, right] =
        [left, right].map(|side| side.iter().map(write).collect::<Vec<_>>().join(", "));
    Case {
        goal: format!("{left} |- {right}"),
        definitions: vec![productions.iter().map(written).collect::<Vec<_>>().join("; ")],
        cut: write(&formula(rng, 1)),
        is_false,
    }
}
