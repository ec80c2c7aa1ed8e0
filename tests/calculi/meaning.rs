//! Random formulas of the shipped logics, and evaluators that know only their semantics.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use safra::tactics::prover::Model;

pub enum Formula {
    Atom(String),
    Constant(bool),
    /// `!`, `X`, `F`, `G`, `[]` or `<>`.
    Unary(&'static str, Box<Formula>),
    /// `&`, `|`, `->`, `<->`, `U` or `R`.
    Binary(&'static str, Box<Formula>, Box<Formula>),
    Box(Program, Box<Formula>),
    Diamond(Program, Box<Formula>),
}

/// A program of PDL, or without tests a regular expression.
pub enum Program {
    Action(&'static str),
    Zero,
    One,
    Test(Box<Formula>),
    Sum(Box<Program>, Box<Program>),
    Sequence(&'static str, Box<Program>, Box<Program>),
    Star(Box<Program>),
}

impl Formula {
    pub fn random(rng: &mut Rng, logic: &str, depth: u32) -> Self {
        if depth == 0 {
            return match rng.usize(0..20) {
                0 => Self::Constant(rng.bool()),
                atom => Self::Atom(["p", "q", "r"][atom % 5 % 3].to_owned()),
            };
        }
        let part = |rng: &mut Rng| {
            let depth = depth - 1 - u32::from(depth > 1 && rng.bool());
            Box::new(Self::random(rng, logic, depth))
        };
        match (rng.usize(0..12), logic) {
            (0, _) => Self::Unary("!", part(rng)),
            (sign @ 1..=5, _) => {
                Self::Binary(["&", "|", "|", "->", "<->"][sign - 1], part(rng), part(rng))
            }
            (sign @ 6..=7, "ltl") => Self::Binary(["U", "R"][sign - 6], part(rng), part(rng)),
            (sign, "ltl") => Self::Unary(["X", "F", "G"][sign % 3], part(rng)),
            (sign, "gl") => Self::Unary(["[]", "<>"][sign % 2], part(rng)),
            (6..=8, _) => Self::Box(Program::random(rng, logic, 3), part(rng)),
            _ => Self::Diamond(Program::random(rng, logic, 3), part(rng)),
        }
    }

    /// The same under operators that make a counter-model look further.
    pub fn later(self, rng: &mut Rng, logic: &str) -> Self {
        let signs: &[&'static str] = match logic {
            "ltl" => [&["X"][..], &["X"; 2], &["X"; 3], &["G", "F"], &["F"]][rng.usize(0..5)],
            "gl" => [&[][..], &["[]"], &["[]", "<>"]][rng.usize(0..3)],
            _ => &[],
        };
        signs.iter().fold(self, |part, sign| Self::Unary(sign, Box::new(part)))
    }

    /// Its truth at each state. For LTL each state must have one successor.
    pub fn truth(&self, model: &Model) -> Vec<bool> {
        let states = model.states();
        let each = |holds: &dyn Fn(usize) -> bool| (0..states.len()).map(holds).collect();
        let negated = |truth: Vec<bool>| truth.into_iter().map(|it| !it).collect::<Vec<bool>>();
        let always = || vec![true; states.len()];
        match self {
            Self::Atom(name) => each(&|at| states[at].holding.contains(name)),
            Self::Constant(value) => each(&|_| *value),
            Self::Unary(sign, part) => match (*sign, part.truth(model)) {
                ("!", part) => negated(part),
                ("F", part) => until(model, &always(), part),
                ("G", part) => negated(until(model, &always(), negated(part))),
                ("<>", part) => each(&|at| states[at].next.iter().any(|&next| part[next])),
                (_, part) => each(&|at| states[at].next.iter().all(|&next| part[next])),
            },
            Self::Binary(sign, left, right) => match (*sign, left.truth(model), right.truth(model))
            {
                ("&", left, right) => each(&|at| left[at] && right[at]),
                ("|", left, right) => each(&|at| left[at] || right[at]),
                ("->", left, right) => each(&|at| !left[at] || right[at]),
                ("<->", left, right) => each(&|at| left[at] == right[at]),
                ("U", left, right) => until(model, &left, right),
                (_, left, right) => negated(until(model, &negated(left), negated(right))),
            },
            Self::Box(program, part) | Self::Diamond(program, part) => {
                let (part, is_box) = (part.truth(model), matches!(self, Self::Box(..)));
                let step = |at: usize, action: &str| model.successors(at, action).to_vec();
                each(&|at| {
                    let ends = program.ends([at].into(), &step, &|test| test.truth(model));
                    ends.into_iter().any(|end| part[end] != is_box) != is_box
                })
            }
        }
    }
}

fn until(model: &Model, waiting: &[bool], mut truth: Vec<bool>) -> Vec<bool> {
    loop {
        let before = truth.clone();
        for (at, state) in model.states().iter().enumerate().rev() {
            truth[at] |= waiting[at] && truth[state.next[0]];
        }
        if truth == before {
            return truth;
        }
    }
}

impl Program {
    pub fn random(rng: &mut Rng, logic: &str, depth: u32) -> Self {
        let part = |rng: &mut Rng| Box::new(Self::random(rng, logic, depth - 1));
        match (if depth == 0 { rng.usize(0..5) } else { rng.usize(2..14) }, logic) {
            (action @ 0..=3, _) => Self::Action(["a", "b"][action % 2]),
            (4, "pdl") => {
                let depth = rng.u32(0..4) / 3;
                Self::Test(Box::new(Formula::random(rng, logic, depth)))
            }
            (4, _) if rng.usize(0..4) == 0 => Self::Zero,
            (4, _) => Self::One,
            (5..=7, _) => Self::Sum(part(rng), part(rng)),
            (8..=10, _) => {
                Self::Sequence(if logic == "pdl" { ";" } else { "." }, part(rng), part(rng))
            }
            _ => Self::Star(part(rng)),
        }
    }

    pub fn accepts(&self, word: &[String]) -> bool {
        let step = |at: usize, letter: &str| {
            Vec::from_iter(word.get(at).filter(|own| *own == letter).map(|_| at + 1))
        };
        self.ends([0].into(), &step, &|_| Vec::new()).contains(&word.len())
    }

    /// Where it can lead from some states.
    fn ends(
        &self,
        from: BTreeSet<usize>,
        step: &dyn Fn(usize, &str) -> Vec<usize>,
        truth: &dyn Fn(&Formula) -> Vec<bool>,
    ) -> BTreeSet<usize> {
        match self {
            Self::Action(action) => from.into_iter().flat_map(|at| step(at, action)).collect(),
            Self::Zero => BTreeSet::new(),
            Self::One => from,
            Self::Test(test) => {
                let holds = truth(test);
                from.into_iter().filter(|&at| holds[at]).collect()
            }
            Self::Sum(one, other) => {
                &one.ends(from.clone(), step, truth) | &other.ends(from, step, truth)
            }
            Self::Sequence(_, first, then) => then.ends(first.ends(from, step, truth), step, truth),
            Self::Star(body) => match &body.ends(from.clone(), step, truth) | &from {
                more if more == from => from,
                more => self.ends(more, step, truth),
            },
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(name) => f.write_str(name),
            Self::Constant(value) => f.write_str(if *value { "tt" } else { "ff" }),
            Self::Unary(sign, part) => write!(f, "({sign} {part})"),
            Self::Binary(sign, left, right) => write!(f, "({left} {sign} {right})"),
            Self::Box(program, part) => write!(f, "([{program}]{part})"),
            Self::Diamond(program, part) => write!(f, "(<{program}>{part})"),
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Action(action) => f.write_str(action),
            Self::Zero => f.write_str("0"),
            Self::One => f.write_str("1"),
            Self::Test(test) => write!(f, "({test}?)"),
            Self::Sum(one, other) => write!(f, "({one} + {other})"),
            Self::Sequence(sign, first, then) => write!(f, "({first} {sign} {then})"),
            Self::Star(body) => write!(f, "({body}*)"),
        }
    }
}
