//! Phase spaces on the numbers 0 to 4, which are added modulo 5 or up to 4.

use fastrand::Rng;

use super::Case;

type Set = u8;
const ALL: Set = 31;

enum Formula {
    /// A constant, or else the innermost variable of that name, or else an atom.
    Name(&'static str),
    NotAtom(&'static str),
    Not(Box<Formula>),
    Binary(&'static str, Box<[Formula; 2]>),
    Fixed(&'static str, &'static str, Box<Formula>),
}
use Formula::*;

struct Space {
    is_cyclic: bool,
    bottom: Set,
    names: Vec<(&'static str, Set)>,
}

impl Space {
    fn product(&self, one: Set, other: Set) -> Set {
        let members = |set: Set| (0..5).filter(move |number| set >> number & 1 == 1);
        let sum = |m: u8, n: u8| if self.is_cyclic { (m + n) % 5 } else { (m + n).min(4) };
        members(one)
            .flat_map(|m| members(other).map(move |n| 1 << sum(m, n)))
            .fold(0, |all, it| all | it)
    }

    fn dual(&self, set: Set) -> Set {
        (0..5)
            .map(|number| 1 << number)
            .filter(|&it| self.product(it, set) & !self.bottom == 0)
            .sum()
    }

    fn fact(&self, set: Set) -> Set {
        self.dual(self.dual(set))
    }

    fn meaning(&mut self, formula: &Formula) -> Set {
        match formula {
            Name("1") => self.fact(1),
            Name("bot") => self.bottom,
            Name("0") => self.fact(0),
            Name("top") => ALL,
            Name(name) => self.fact(self.names.iter().rfind(|it| it.0 == *name).unwrap().1),
            NotAtom(name) => self.meaning(&Not(Name(name).into())),
            Not(inner) => {
                let inner = self.meaning(inner);
                self.dual(inner)
            }
            Binary(sign, parts) => {
                let (a, b) = (self.meaning(&parts[0]), self.meaning(&parts[1]));
                match *sign {
                    "*" => self.fact(self.product(a, b)),
                    "par" => self.dual(self.product(self.dual(a), self.dual(b))),
                    "+" => self.fact(a | b),
                    _ => a & b,
                }
            }
            Fixed(sign, name, body) => {
                (0..6).fold(if *sign == "mu" { 0 } else { ALL }, |approximant, _| {
                    self.names.push((name, approximant));
                    let next = self.meaning(body);
                    self.names.pop();
                    next
                })
            }
        }
    }
}

fn write(formula: &Formula) -> String {
    match formula {
        Name(name) => (*name).to_owned(),
        NotAtom(name) => format!("~{name}"),
        Not(inner) => format!("~({})", write(inner)),
        Binary(sign, parts) => format!("({} {sign} {})", write(&parts[0]), write(&parts[1])),
        Fixed(sign, name, body) => format!("({sign} {name}. {})", write(body)),
    }
}

/// X is an atom too, wherever nothing binds it.
fn formula(rng: &mut Rng, depth: u32, is_bound: bool) -> Formula {
    match if depth == 0 { rng.u8(..8) } else { rng.u8(6..20) } {
        0 => Name(["1", "bot", "0", "top"][rng.usize(..4)]),
        1 => Name("p"),
        2 => NotAtom("p"),
        3..=7 => Name(["X", "X", "Y"][rng.usize(..3)]),
        8..=12 if is_bound => {
            let parts = [formula(rng, depth - 1, true), formula(rng, depth / 2, true)];
            Binary(["*", "par", "+", "+", "&"][rng.usize(..5)], parts.into())
        }
        8..=9 => Not(formula(rng, depth, false).into()),
        _ => Fixed(
            ["mu", "nu"][rng.usize(..2)],
            ["X", "X", "Y"][rng.usize(..3)],
            formula(rng, depth - 1, true).into(),
        ),
    }
}

pub fn case(rng: &mut Rng) -> Case {
    let formulas: Vec<Formula> = (0..rng.usize(1..3)).map(|_| formula(rng, 3, false)).collect();
    let cut = write(&formula(rng, 2, false));
    let mut fails = || {
        let names = ["p", "X", "Y"].map(|name| (name, rng.u8(..=ALL))).to_vec();
        let mut space =
            Space { is_cyclic: rng.bool(), bottom: rng.u8(..=ALL) & rng.u8(..=ALL), names };
        let meanings: Vec<Set> = formulas.iter().map(|formula| space.meaning(formula)).collect();
        meanings.iter().fold(1, |all, &it| space.product(all, space.dual(it))) & !space.bottom != 0
    };
    let goal = formulas.iter().map(write).collect::<Vec<_>>().join(", ");
    Case { goal, definitions: Vec::new(), cut, is_false: (0..8).any(|_| fails()) }
}
