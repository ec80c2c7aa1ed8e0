//! `auto`, against the meaning of its goals on small numbers.

use fastrand::Rng;
use safra::proof::Verdict;
use safra::session::{Context, Session};

use crate::model::{Assignment, Expression};
use crate::support::*;

const CA: &str = "arithmetic";

/// True goals, which the benchmark times too.
fn trivia() -> impl Iterator<Item = &'static str> {
    include_str!("../data/trivia.txt").lines()
}

fn is_offered(session: &Session) -> bool {
    let offers = session.proof().system().offers(session.proof().root().annotated());
    offers.iter().any(|offer| offer.command == "auto")
}

/// A session with the whole library, so that it is proved once.
fn with_library(system: &str) -> Session {
    let mut session = on_goal(system, "p", "");
    for lemma in session.proof().system().logic().library() {
        session.run_all([format!("use {}", lemma.name).as_str(), "0: prune"]).unwrap();
    }
    session
}

fn on(library: &Session, goal: &str) -> Session {
    let mut session = library.clone();
    session.run(0, &format!("lemma it {goal}"), &Context::default()).unwrap();
    session
}

#[test]
fn auto_closes_trivia_and_is_offered_for_them() {
    for library in [CA, "ra"].map(with_library) {
        for goal in trivia() {
            let mut session = on(&library, goal);
            assert!(is_offered(&session), "{goal}");
            session.run_all(["auto"]).unwrap_or_else(|why| panic!("{goal}: {why}"));
            assert_eq!(verdict(&session), Verdict::ResetProof, "{goal}");
        }
    }
}

#[test]
fn auto_knows_of_defined_functions_and_sees_through_abbreviations() {
    let definitions = "define Even(n) := exists k. n = 2 * k";
    let mut library = on_goal(CA, "p", definitions);
    library.run_all(["define f(0, y) = 1; f(Sn, y) = f(n, y) + y"]).unwrap();
    for goal in [
        "a = b, c = d => f(a, c) = f(b, d)",
        "a + 1 = Sb => f(a, c) * z = z * f(b, c)",
        "f(a, a) = a => f(f(a, a), a) = a",
        "0 < y => f(n, y) < f(Sn, y)",
        "f(2, y) = 1 + 2 * y",
        "x = y + 0, Even(x) => Even(y)",
        "Even(x), Even(Sx) =>",
    ] {
        assert_eq!(verdict(&after(&on(&library, goal), "auto")), Verdict::ResetProof, "{goal}");
    }
    let why = refusal(&mut on(&library, "f(n, 2) < 6"), "auto");
    assert_eq!(why, "this goal is false for n = 3");
}

#[test]
fn only_the_lemmas_that_are_needed_come_into_the_session() {
    for goal in ["x = y, P(x) => P(y)", "x < y, y < z, a + b = c * d => x < z", "p, p -> q => q"] {
        assert!(on_goal(CA, goal, "auto").proof().lemmas().is_empty(), "{goal}");
    }
}

#[test]
fn a_false_goal_is_refused_with_numbers_and_a_true_one_never() {
    let table = [
        ("x + y < 40", "this goal is false for x = 0 and y = 40"),
        ("x * x = 2 * x => x = 0", "this goal is false for x = 2"),
        ("2 + 2 = 5", "this goal is false"),
        ("P(x) => P(Sx)", "this goal is false for x = 0 if nothing holds but P(0)"),
        ("p | q", "this goal is false if no predicate holds"),
        ("1 < n => forall d k. n = d * k -> d = 1 | d = n", "this goal is false for n = 4"),
        ("exists y < x. x = Sy", "this goal is false for x = 0"),
    ];
    for (goal, expected) in table {
        let mut session = on_goal(CA, goal, "");
        assert!(!is_offered(&session), "{goal}");
        assert_eq!(refusal(&mut session, "auto"), expected, "{goal}");
    }
    for goal in ["exists y. x + 20 < y", "forall y. P(y) => P(x)", "x * x = 2 * y * y => y = 0"] {
        let why = refusal(&mut on_goal(CA, goal, ""), "auto");
        assert!(!why.contains("is false"), "{goal}: {why}");
    }
}

fn term(rng: &mut Rng, has_products: bool) -> String {
    let summand = |rng: &mut Rng| {
        let [x, y] = [0; 2].map(|_| rng.choice(["x", "y", "x1"]).unwrap());
        match rng.u8(..7) {
            0 => rng.u8(..4).to_string(),
            1 => format!("S{x}"),
            2 if has_products => format!("{x} · {y}"),
            2 | 3 => format!("{} · {x}", rng.u8(2..4)),
            _ => x.to_owned(),
        }
    };
    Vec::from_iter((0..rng.u8(1..3)).map(|_| summand(rng))).join(" + ")
}

fn formula(rng: &mut Rng, has_products: bool, depth: usize) -> String {
    let [s, t] = [0; 2].map(|_| term(rng, has_products));
    match rng.u8(..if depth == 0 { 6 } else { 9 }) {
        0 => format!("P({s})"),
        1..6 => format!("{s} {} {t}", rng.choice(["=", "=", "<", "<", "≤", "≠"]).unwrap()),
        _ => {
            let [a, b] = [0; 2].map(|_| formula(rng, has_products, depth - 1));
            format!("({a}) {} ({b})", rng.choice(["∧", "∨", "→"]).unwrap())
        }
    }
}

/// The numbers and the predicate in a refusal.
fn refutation(why: &str) -> Option<(Assignment, u64)> {
    let told = why.strip_prefix("this goal is false")?;
    let (numbers, atoms) = told.split_once(" if ").unwrap_or((told, ""));
    let words = Vec::from_iter(numbers.split([' ', ',']));
    let values = words.windows(3).filter(|three| three[1] == "=");
    let assignment = values.map(|three| (three[0].to_owned(), three[2].parse().unwrap()));
    let arguments = atoms.split(['(', ')']).filter_map(|part| part.parse::<u64>().ok());
    Some((assignment.collect(), arguments.fold(0, |bits, number| bits | 1 << (number % 64))))
}

#[test]
fn auto_proves_what_is_true_and_refutes_what_is_false() {
    let (library, mut proved, mut refuted) = (with_library(CA), 0, 0);
    let rounds: u64 = std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for (seed, mut rng) in (0..240 * rounds).map(|seed| (seed, Rng::with_seed(seed))) {
        let has_products = seed % 3 == 0;
        let [a, b, c, d] = [0; 4].map(|_| formula(&mut rng, has_products, 1));
        let goal = format!("({a}) ∧ ({b}) ∧ ({c}) → ({d})");
        let (meaning, mut session) = (Expression::read(&goal), on(&library, &goal));
        let is_false_somewhere = (0..6 * 6 * 6).any(|digits: u64| {
            let values = [("x", digits % 6), ("y", digits / 6 % 6), ("x1", digits / 36)];
            let assignment = values.map(|(name, value)| (name.to_owned(), value)).into();
            (0..4).any(|_| meaning.value(&assignment, rng.u64(..)) == 0)
        });
        let was_offered = is_offered(&session);
        let Err(why) = session.run(0, "auto", &Context::default()) else {
            assert!(!is_false_somewhere && was_offered, "{goal}");
            assert_eq!(verdict(&session), Verdict::ResetProof, "{goal}");
            proved += 1;
            continue;
        };
        assert!(!was_offered, "{goal}: {why}");
        match refutation(why.message()) {
            Some((assignment, predicate)) => {
                assert_eq!(meaning.value(&assignment, predicate), 0, "{goal}: {why}");
                refuted += 1;
            }
            // Linear goals are decided.
            None => assert!(has_products, "{goal}: {why}"),
        }
    }
    assert!(proved > 60 * rounds && refuted > 60 * rounds, "{proved} and {refuted}");
}
