//! Short ways to set up sessions and to ask the prover.

use safra::base::Budget;
use safra::proof::Verdict;
use safra::session::{Context, Session};
use safra::systems::{Catalogue, Setup};
use safra::tactics::prove::{Decision, Model, Question};

pub const SYSTEMS: [&str; 5] = ["mu", "mu-boolean", "frk", "brk", "js"];

/// A session after commands that are separated by semicolons.
pub fn session(system: &str, goal: &str, commands: &str) -> Session {
    let mut session = Session::new(Catalogue::standard(), Setup::new(system, goal))
        .unwrap_or_else(|why| panic!("{goal}: {why}"));
    let commands = commands.split(';').filter(|command| !command.is_empty());
    session.run_all(commands).unwrap_or_else(|why| panic!("{goal} in {system}: {why}"));
    session
}

pub fn verdict(session: &Session) -> Verdict {
    session.proof().verdict(&Budget::default()).unwrap()
}

pub fn first_open(session: &Session) -> Option<usize> {
    session.proof().next_open(0).map(|node| node.number())
}

/// Why a command is refused at the first open goal.
pub fn refusal(session: &mut Session, command: &str) -> String {
    let node = first_open(session).unwrap();
    session.run(node, command, &Context::default()).expect_err(command).to_string()
}

/// The sequent of a node, in full.
pub fn written(session: &Session, node: usize) -> String {
    let proof = session.proof();
    proof.system().logic().write(proof.node(node).unwrap().sequent()).unwrap()
}

pub fn counter_model(goal: &str) -> Option<Model> {
    let decision = Question::parse(goal).and_then(|question| question.decide(&Budget::default()));
    match decision.unwrap_or_else(|why| panic!("{goal}: {why}")) {
        Decision::Valid(_) => None,
        Decision::Invalid(model) => Some(model),
    }
}
