//! Random abbreviations whose names clash on purpose, against the naive model.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use safra::base::Budget;
use safra::proof::{Edit, Verdict};
use safra::session::{Context, Session};
use safra::systems::{Catalogue, Setup};

use crate::naive::{ALL, Abbreviation, Model, Tree, apply, bind, name};
use crate::support::*;

/// Variables, parameters, actions and propositions all have these names. Renaming `x` would give `x1`.
const NAMES: [&str; 4] = ["x", "x1", "y", "x11"];
const DOUBLE: &str = "double(0) = 0; double(n + 1) = double(n) + 2";

/// With arithmetic's one function.
static CATALOGUE: LazyLock<Arc<Catalogue>> = LazyLock::new(|| {
    Catalogue::standard().with_definitions("arithmetic", &[DOUBLE.to_owned()]).unwrap().into()
});

struct Generator {
    rng: Rng,
    system: &'static str,
    abbreviations: Vec<Abbreviation>,
    catalogue: Arc<Catalogue>,
}

impl Generator {
    fn new(system: &'static str, seed: u64) -> Self {
        let mut generator = Self {
            rng: Rng::with_seed(seed),
            system,
            abbreviations: Vec::new(),
            catalogue: CATALOGUE.clone(),
        };
        generator.catalogue =
            CATALOGUE.with_definitions(system, &generator.definitions()).unwrap().into();
        for name in ["A", "B", "C"] {
            let mut parameters = NAMES.to_vec();
            generator.rng.shuffle(&mut parameters);
            parameters.truncate(generator.rng.usize(0..3));
            let body = generator.formula(2);
            generator.abbreviations.push(Abbreviation { name: name.to_owned(), parameters, body });
            match generator.catalogue.with_definitions(system, &generator.definitions()) {
                Ok(catalogue) => generator.catalogue = catalogue.into(),
                // In the μ-calculus, a name may not be both bound and free.
                Err(_) if system == "mu" => drop(generator.abbreviations.pop()),
                Err((_, why)) => panic!("{:?}: {why}", generator.definitions()),
            }
        }
        generator
    }

    fn definitions(&self) -> Vec<String> {
        let function = (self.system == "arithmetic").then(|| DOUBLE.to_owned());
        function.into_iter().chain(self.abbreviations.iter().map(Abbreviation::typed)).collect()
    }

    fn session(&self, goal: &Tree) -> Option<Session> {
        let session = Session::new(self.catalogue.clone(), Setup::new(self.system, &goal.typed()));
        session.inspect_err(|why| assert!(self.system == "mu", "{}: {why}", goal.typed())).ok()
    }

    fn pick<const N: usize>(&mut self, choices: [&'static str; N]) -> &'static str {
        choices[self.rng.usize(..N)]
    }

    fn term(&mut self, depth: usize) -> Tree {
        match self.rng.u8(if depth == 0 { 0..5 } else { 0..9 }) {
            0..4 => name(self.pick(NAMES)),
            4 => apply("0", []),
            5..8 => apply(self.pick(["S", "S", "double"]), [self.term(depth - 1)]),
            _ => apply(self.pick(["+", "*"]), [self.term(depth - 1), self.term(depth - 1)]),
        }
    }

    fn call(&mut self, depth: usize) -> Tree {
        let place = self.rng.usize(..self.abbreviations.len());
        let argument = |generator: &mut Self| match generator.system {
            "mu" if generator.rng.u8(..4) > 0 => name(generator.pick(NAMES)),
            "mu" => generator.formula(depth),
            _ => generator.term(1),
        };
        let arguments =
            (0..self.abbreviations[place].parameters.len()).map(|_| argument(self)).collect();
        Tree::Apply(self.abbreviations[place].name.clone(), arguments)
    }

    fn formula(&mut self, depth: usize) -> Tree {
        let (variable, below) = (self.pick(NAMES), depth.saturating_sub(1));
        match (self.system, self.rng.u8(if depth == 0 { 0..3 } else { 0..12 })) {
            (_, 0 | 3 | 4) if !self.abbreviations.is_empty() => self.call(below),
            ("mu", 0..2) => name(variable),
            ("mu", 2) => {
                apply(self.pick(["[", "<"]), [name(variable), apply(self.pick(["tt", "ff"]), [])])
            }
            ("mu", 3..6) => apply(self.pick(["[", "<"]), [name(variable), self.formula(below)]),
            ("mu", 6..10) => {
                let step = apply(self.pick(["[", "<"]), [name(self.pick(NAMES)), name(variable)]);
                bind(
                    self.pick(["mu", "nu"]),
                    variable,
                    apply(self.pick(["&", "|"]), [self.formula(below), step]),
                )
            }
            ("mu", _) => apply(self.pick(["&", "|"]), [self.formula(below), self.formula(below)]),
            (_, 0..3) => apply(self.pick(["=", "lt", "<=", "!="]), [self.term(2), self.term(1)]),
            (_, 3..6) => apply("!", [self.formula(below)]),
            (_, 6..9) => {
                let (binder, connective) =
                    if self.rng.bool() { ("forall", "->") } else { ("exists", "&") };
                let guard =
                    apply("lt", [name(variable), apply("S", [apply("S", [apply("0", [])])])]);
                bind(binder, variable, apply(connective, [guard, self.formula(below)]))
            }
            _ => apply(
                self.pick(["&", "|", "->", "<->"]),
                [self.formula(below), self.formula(below)],
            ),
        }
    }

    /// The formula with some of its names changed.
    fn mutated(&mut self, tree: &Tree) -> Tree {
        match tree {
            Tree::Name(_) if self.rng.u8(..3) == 0 => name(self.pick(NAMES)),
            Tree::Name(_) => tree.clone(),
            Tree::Apply(head, parts) if head == "lt" => {
                apply(head, [parts[0].clone(), parts[1].clone()])
            }
            Tree::Apply(head, parts) => {
                Tree::Apply(head.clone(), parts.iter().map(|it| self.mutated(it)).collect())
            }
            Tree::Bind(binder, variable, body) => bind(binder, variable, self.mutated(body)),
        }
    }

    fn is_true(&self, goal: &Tree) -> bool {
        let goal = goal.expanded(&self.abbreviations);
        let values = |code: u64| -> BTreeMap<String, u64> {
            NAMES
                .iter()
                .zip(0..)
                .map(|(name, place)| (name.to_string(), code / 3_u64.pow(place) % 3))
                .collect()
        };
        (0..81).all(|code| match self.system {
            "mu" => goal.states(&mut Model::new(code)) == ALL,
            _ => goal.number(&values(code)) == 1,
        })
    }
}

fn goal_in_full(session: &Session) -> String {
    let logic = session.proof().system().logic();
    logic.write(&logic.goal()).unwrap()
}

#[test]
fn expanding_is_naive_expansion_with_fresh_names_and_the_result_reads_back() {
    for system in ["mu", "arithmetic"] {
        let (mut accepted, mut renamed) = (0, 0);
        for seed in 0..200 * rounds() {
            let mut generator = Generator::new(system, seed);
            let goal = generator.formula(3);
            let Some(session) = generator.session(&goal) else { continue };
            let (printed, case) = (goal_in_full(&session), (generator.definitions(), goal.typed()));
            let (found, wanted) = (Tree::read(&printed), goal.expanded(&generator.abbreviations));
            assert_eq!(found.normal(), wanted.normal(), "{case:?} gives {printed}");
            let again = Session::new(generator.catalogue.clone(), Setup::new(system, &printed));
            let again = again.unwrap_or_else(|why| panic!("{case:?} gives {printed}: {why}"));
            assert_eq!(Tree::read(&goal_in_full(&again)).normal(), found.normal(), "{case:?}");
            accepted += 1;
            renamed += usize::from(["x2", "x12", "y1"].iter().any(|name| printed.contains(name)));
        }
        assert!(accepted > 70 && renamed > 12, "{system}: {accepted} {renamed}");
    }
}

/// Tries to finish the selected proof, with no regard to whether its goal is true.
fn try_to_prove(session: &mut Session, rng: &mut Rng) {
    for _ in 0..12 {
        let Some(goal) = session.proof().next_open(0) else { return };
        let offers = session.proof().system().logic().offers(goal.sequent());
        let ready = offers.into_iter().filter(|offer| offer.asks.is_none()).take(2);
        let offer = rng.choice(Vec::from_iter(ready)).map(|offer| offer.command);
        let node = goal.number();
        let mut commands =
            ["use l", "prove", "ax", "close"].map(String::from).into_iter().chain(offer);
        if !commands.any(|command| session.run(node, &command, &Context::default()).is_ok()) {
            return;
        }
    }
}

#[test]
fn what_a_random_session_with_a_lemma_and_definitions_proves_is_true() {
    for system in ["mu", "arithmetic"] {
        let (mut proved, mut cited, mut false_goals) = (0, 0, 0);
        for seed in 0..80 * rounds() {
            let mut generator = Generator::new(system, seed);
            let premise = generator.formula(1);
            let lemma = apply("->", [premise.clone(), generator.mutated(&premise)]);
            let goal = if seed % 2 == 0 { generator.mutated(&lemma) } else { lemma.clone() };
            let Some(mut session) = generator.session(&goal) else { continue };
            if session.run_all([format!("lemma l {}", lemma.typed()).as_str()]).is_ok() {
                try_to_prove(&mut session, &mut generator.rng);
                session.run_all(["theorem"]).unwrap();
            }
            // The bare citation goes to the kernel, with no tactic to look at it first.
            let mut proof = session.proof().clone();
            if proof.perform(&Edit::apply(0, "use l")).is_err() {
                try_to_prove(&mut session, &mut generator.rng);
                proof = session.proof().clone();
            }
            let is_true = generator.is_true(&goal);
            false_goals += usize::from(!is_true);
            let verdict = proof.verdict(&Budget::default()).unwrap();
            if matches!(verdict, Verdict::CyclicProof | Verdict::ResetProof) {
                assert!(is_true, "{:?}: {}", generator.definitions(), goal.typed());
                proved += 1;
                cited += proof.citations().count().min(1);
            }
        }
        assert!(
            proved > 12 && cited > 6 && false_goals > 6,
            "{system}: {proved} {cited} {false_goals}"
        );
    }
}

#[test]
fn a_citation_needs_the_same_formulas_however_each_goal_numbers_them() {
    for (lemma, goal, is_same) in [
        ("p, !p", "!p, p", true),
        ("q | nu X. [a]X, p", "p, q | nu X. [a]X", true),
        ("p, !p", "q, !q", false),
        ("p, !p", "p, !q", false),
        ("p, !p", "p, !p, q", false),
        ("[a]p, <a>!p", "[a]p, <b>!p", false),
        ("nu X. mu Y. []X", "nu X. mu Y. []Y", false),
        ("nu X. []X", "mu X. []X", false),
    ] {
        let session = on_goal("mu", goal, &format!("lemma l {lemma}; theorem"));
        assert_eq!(
            session.proof().clone().perform(&Edit::apply(0, "use l")).is_ok(),
            is_same,
            "{lemma} for {goal}"
        );
    }
}
