//! The rules and traces of CA are sound for the natural numbers.

use std::collections::BTreeMap;

use fastrand::Rng;
use safra::proof::{Logic, Node, Sequent};
use safra::session::{Context, Session};
use safra::trace::TraceMap;

use crate::model::{Assignment, Expression};
use crate::support::*;

struct Meaning {
    /// Each formula with the truth value that falsifies the sequent.
    formulas: Vec<(Expression, u64)>,
    terms: Vec<Expression>,
}

impl Meaning {
    fn of(logic: &Logic, sequent: &Sequent) -> Self {
        let text = logic.write(sequent).unwrap();
        let (left, right) = text.split_once('⇒').unwrap();
        let side = |side: &str, falsifying: u64| -> Vec<_> {
            side.split(',')
                .filter(|part| !part.trim().is_empty())
                .map(|part| (Expression::read(part), falsifying))
                .collect()
        };
        Self {
            formulas: side(left, 1).into_iter().chain(side(right, 0)).collect(),
            terms: logic
                .values(sequent)
                .iter()
                .map(|value| Expression::read(&value.name))
                .collect(),
        }
    }

    /// Each variable with its row.
    fn variables(&self) -> Vec<(usize, &String)> {
        let terms = self.terms.iter().enumerate();
        terms
            .filter_map(|(row, term)| {
                if let Expression::Variable(name) = term { Some((row, name)) } else { None }
            })
            .collect()
    }

    fn is_false(&self, assignment: &Assignment, predicate: u64) -> bool {
        self.formulas
            .iter()
            .all(|(formula, falsifying)| formula.value(assignment, predicate) == *falsifying)
    }

    fn values(&self, assignment: &Assignment) -> Vec<u64> {
        self.terms.iter().map(|term| term.value(assignment, 0)).collect()
    }

    /// Whether some assignment falsifies this premise, with no trace from `before` rising, and
    /// every trace that progresses falling.
    fn descends(&self, before: &[u64], map: &TraceMap, predicate: u64) -> bool {
        let room = |trace: &safra::trace::Trace| {
            before[trace.from as usize].checked_sub(u64::from(trace.element.0))
        };
        let choices = |&(row, _): &(usize, &String)| -> Vec<u64> {
            let most = map.traces().iter().filter(|trace| trace.to as usize == row).map(room).min();
            match most {
                Some(most) => {
                    most.map_or(Vec::new(), |most| (most.saturating_sub(3)..=most).rev().collect())
                }
                None => before.iter().map(|value| value.saturating_sub(1)).chain([0]).collect(),
            }
        };
        let variables = self.variables();
        let choices: Vec<Vec<u64>> = variables.iter().map(choices).collect();
        (0..choices.iter().map(Vec::len).product()).any(|mut index: usize| {
            let mut assignment = Assignment::new();
            for ((_, name), choices) in variables.iter().zip(&choices) {
                assignment.insert((*name).clone(), choices[index % choices.len()]);
                index /= choices.len();
            }
            let after = self.values(&assignment);
            self.is_false(&assignment, predicate)
                && map.traces().iter().all(|trace| Some(after[trace.to as usize]) <= room(trace))
        })
    }
}

fn term(rng: &mut Rng, depth: usize) -> String {
    random_term(rng, &["x", "y", "z"], depth)
}

fn formula(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(if depth == 0 { 0..6 } else { 0..11 }) {
        0 | 1 => format!("{} = {}", term(rng, 1), term(rng, 1)),
        2 | 3 => format!("{} < {}", term(rng, 1), term(rng, 1)),
        4 => format!("0 < {}", term(rng, 1)),
        5 => format!("P({})", term(rng, 2)),
        6 => format!("!{}", formula(rng, depth - 1)),
        _ => format!(
            "({} {} {})",
            formula(rng, depth - 1),
            rng.choice(["&", "|", "->"]).unwrap(),
            formula(rng, depth - 1)
        ),
    }
}

/// A rule or tactic that often applies, and often just fails to.
fn command(rng: &mut Rng, goal: Node<'_>) -> String {
    let (logic, item) = (goal.proof().system().logic(), rng.usize(1..4));
    let values = logic.values(goal.sequent());
    let present =
        |rng: &mut Rng| rng.choice(&values).map_or("0".to_owned(), |value| value.name.clone());
    let variable = rng.choice(["x", "y", "z"]).unwrap();
    let mutated = |rng: &mut Rng| {
        let letter = |c: char| {
            if "xyz0".contains(c) && rng.u8(0..5) == 0 {
                rng.choice(['x', 'y', 'z', '0']).unwrap()
            } else {
                c
            }
        };
        goal.show().to_string().chars().map(letter).collect::<String>()
    };
    match rng.u8(0..14) {
        0 => format!("cut {}", formula(rng, 0)),
        1 => format!("wk {item}"),
        2 | 3 => format!("sub {variable} := {}", present(rng)),
        4 => format!("sub {variable} := {} in {}", present(rng), mutated(rng)),
        5 | 6 => format!("eqL {item} to {}", mutated(rng)),
        7 => format!("succ {item} {variable}"),
        _ => {
            let offers =
                logic.offers(goal.sequent()).into_iter().filter(|offer| offer.asks.is_none());
            let offer = rng
                .choice(offers.collect::<Vec<_>>())
                .map_or("close".to_owned(), |offer| offer.command);
            offer + if rng.u8(0..8) == 0 { " keep" } else { "" }
        }
    }
}

fn random_session(rng: &mut Rng) -> Session {
    let side = |rng: &mut Rng| {
        (0..rng.usize(1..3)).map(|_| formula(rng, 1)).collect::<Vec<_>>().join(", ")
    };
    let mut session = on_goal("arithmetic", &format!("{} => {}", side(rng), side(rng)), "");
    for _ in 0..8 {
        let Some(goal) = session.proof().next_open(rng.usize(0..session.proof().len())) else {
            break;
        };
        let (node, command) = (goal.number(), command(rng, goal));
        let _ = session.run(node, &command, &Context::default());
    }
    session
}

#[test]
fn what_falsifies_a_conclusion_falsifies_a_premise_and_traces_descend() {
    // For each rule: how often it was used, and how often its conclusion was false.
    let mut seen: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for seed in 0..180 {
        let rng = &mut Rng::with_seed(seed);
        let session = random_session(rng);
        let logic = session.proof().system().logic();
        for node in session.proof().nodes() {
            let Some(inference) = node.derivation().map(|derivation| &derivation.plain[0]) else {
                continue;
            };
            let conclusion = Meaning::of(logic, node.sequent());
            let premises: Vec<_> = inference
                .premises
                .iter()
                .map(|(premise, map)| (Meaning::of(logic, premise), map))
                .collect();
            let (used, falsified) = seen.entry(inference.name).or_default();
            *used += 1;
            for _ in 0..12 {
                let assignment: Assignment = conclusion
                    .variables()
                    .iter()
                    .map(|(_, name)| ((*name).clone(), rng.u64(0..3)))
                    .collect();
                let (predicate, before) = (rng.u64(..), conclusion.values(&assignment));
                if conclusion.is_false(&assignment, predicate) {
                    *falsified += 1;
                    let descends = premises
                        .iter()
                        .any(|(premise, map)| premise.descends(&before, map, predicate));
                    assert!(
                        descends,
                        "seed {seed}: {} by {} at {assignment:?}",
                        node.show(),
                        inference.rule
                    );
                }
            }
        }
    }
    for rule in ["→L", "→R", "∧L", "∧R", "∨L", "∨R", "=L", "S", "Wk", "Cut", "Sub"] {
        assert!(seen[rule].1 > 10, "{rule}: {seen:?}");
    }
    assert!(["Ax", "⊥L", "=R", "Axiom"].iter().all(|axiom| seen[axiom].0 > 2), "{seen:?}");
}

#[test]
fn every_ready_offer_can_be_run() {
    let mut tried = 0;
    for seed in 0..40 {
        let session = random_session(&mut Rng::with_seed(seed));
        let Some(goal) = session.proof().next_open(0) else { continue };
        for offer in session
            .proof()
            .system()
            .offers(goal.annotated())
            .iter()
            .filter(|offer| offer.asks.is_none())
        {
            let outcome = session.clone().run(goal.number(), &offer.command, &Context::default());
            assert!(outcome.is_ok(), "{} at {}: {outcome:?}", offer.command, goal.show());
            tried += 1;
        }
    }
    assert!(tried > 100, "{tried}");
}

#[test]
fn close_proves_exactly_the_true_goals_about_order() {
    let (mut closed, mut refused) = (0, 0);
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let term = |rng: &mut Rng| {
            "S".repeat(rng.usize(0..5) / 2) + rng.choice(["x", "y", "z", "x", "y", "0"]).unwrap()
        };
        let atom = |rng: &mut Rng| {
            format!("{} {} {}", term(rng), rng.choice(["<", "<", "="]).unwrap(), term(rng))
        };
        let side =
            |rng: &mut Rng| (0..rng.usize(1..4)).map(|_| atom(rng)).collect::<Vec<_>>().join(", ");
        let mut session = on_goal("arithmetic", &format!("{} => {}", side(rng), side(rng)), "");
        let meaning =
            Meaning::of(session.proof().system().logic(), session.proof().root().sequent());
        let assignment = |code: u64| {
            ["x", "y", "z"]
                .map(str::to_owned)
                .into_iter()
                .zip([code % 10, code / 10 % 10, code / 100])
                .collect()
        };
        let is_true = (0..1000).all(|code| !meaning.is_false(&assignment(code), 0));
        let outcome = session.run(0, "close", &Context::default());
        assert_eq!(
            session.proof().tally().open == 0,
            is_true,
            "{}: {outcome:?}",
            session.proof().root().show()
        );
        *if is_true { &mut closed } else { &mut refused } += 1;
    }
    assert!(closed > 40 && refused > 20, "{closed} {refused}");
}
