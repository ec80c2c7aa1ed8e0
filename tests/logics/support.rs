//! Single rules in the user's own syntax, and the shipped sessions.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use fastrand::Rng;
use safra::base::{Budget, Refusal};
use safra::proof::{Inference, Logic, Node, Sequent};
use safra::session::{Context, Session, files};
use safra::systems::{Catalogue, Setup, goedel};

pub use crate::kernel::{
    assert_sound, logical_size, on_goal, refusal, steps, strip_is_sound, verdict,
};

pub fn read(system: &str, goal: &str) -> Result<Logic, Refusal> {
    Ok(Catalogue::standard().open(&Setup::new(system, goal))?.logic().clone())
}

pub fn written(system: &str, goal: &str) -> String {
    let logic = read(system, goal).unwrap_or_else(|why| panic!("{goal}: {why}"));
    logic.write(&logic.goal()).unwrap()
}

fn infer(system: &str, goal: &str, rule: &str) -> (Logic, Arc<Inference<Sequent>>) {
    let logic = read(system, goal).unwrap();
    let inference =
        logic.apply(&logic.goal(), rule).unwrap_or_else(|why| panic!("{goal} by {rule}: {why}"));
    (logic, inference)
}

/// Each row is a goal, a rule, and its premises with `;` between them.
pub fn assert_premises(system: &str, table: &[(&str, &str, &str)]) {
    for &(goal, rule, expected) in table {
        let (logic, inference) = infer(system, goal, rule);
        let premises: Vec<String> =
            inference.premises.iter().map(|(premise, _)| logic.write(premise).unwrap()).collect();
        assert_eq!(premises.join("; "), expected, "{goal} by {rule}");
        // A new logic remembers nothing, so this applies the stored spelling afresh.
        let (again, repeated) = infer(system, goal, &inference.rule);
        assert!(
            repeated.premises.iter().map(|(premise, _)| again.write(premise).unwrap()).eq(premises)
        );
        assert_eq!(repeated.rule, inference.rule);
    }
}

/// Each row is a goal, a rule that must not apply, and a part of the reason.
pub fn assert_misses(system: &str, table: &[(&str, &str, &str)]) {
    for &(goal, rule, reason) in table {
        let logic = read(system, goal).unwrap();
        let why = logic.apply(&logic.goal(), rule).expect_err(&format!("{goal} by {rule}"));
        assert!(why.message().contains(reason), "{goal} by {rule}: {why}");
    }
}

/// The trace map to one premise, sorted: `s ~ t` without progress, and `s > t` with it.
pub fn traces(system: &str, goal: &str, rule: &str, premise: usize) -> String {
    let (logic, inference) = infer(system, goal, rule);
    let (premise, map) = &inference.premises[premise];
    let (from, to) = (logic.values(&logic.goal()), logic.values(premise));
    let spell = |trace: &safra::trace::Trace| {
        let sign = if trace.element.0 == 0 { '~' } else { '>' };
        format!("{} {sign} {}", from[trace.from as usize].name, to[trace.to as usize].name)
    };
    let mut traces: Vec<String> = map.traces().iter().map(spell).collect();
    traces.sort();
    traces.join(", ")
}

/// The open goals as they are shown, with `;` between them.
pub fn goals(session: &Session) -> String {
    let open = session.proof().nodes().filter(|node| node.is_open());
    open.map(|node| node.show().to_string()).collect::<Vec<_>>().join("; ")
}

pub fn folder(logic: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions").join(logic)
}

pub fn shipped(logic: &str, name: &str) -> Session {
    files::load(Catalogue::standard(), &folder(logic).join(format!("{name}.ron"))).unwrap()
}

/// Runs commands at the first open goal, with the shipped sessions of `logic` as lemmas.
pub fn with_lemmas(logic: &str, goal: &str, commands: &str) -> Result<Session, Refusal> {
    let (mut session, context) =
        (on_goal(logic, goal, ""), Context { folder: folder(logic), ..Context::default() });
    for command in commands.split(';') {
        let node = session.proof().next_open(0).map_or(0, Node::number);
        session.run(node, command, &context)?;
    }
    Ok(session)
}

/// A copy of the session after these commands.
pub fn after(session: &Session, commands: &str) -> Session {
    let mut session = session.clone();
    session.run_all(commands.split(';')).unwrap();
    session
}

pub fn eval(session: &Session, arguments: &str) -> Result<u64, Refusal> {
    goedel::evaluate(session.proof(), arguments, &Budget::default())
}

pub fn random_term(rng: &mut Rng, variables: &[&str], depth: usize) -> String {
    let part = |rng: &mut Rng| random_term(rng, variables, depth - 1);
    match rng.u8(if depth == 0 { 0..5 } else { 0..9 }) {
        0..=3 => (*rng.choice(variables).unwrap()).to_owned(),
        4 => "0".to_owned(),
        5 | 6 => format!("S({})", part(rng)),
        _ => format!("({} {} {})", part(rng), rng.choice(["+", "*"]).unwrap(), part(rng)),
    }
}

/// By how much `SAFRA_ROUNDS` multiplies the seeds of a property test, for a long run.
pub fn rounds() -> u64 {
    std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}
