//! Every tactic of every logic heeds the budget of the command, or of the file that it is a step of.

use safra::base::{Budget, Stop};
use safra::session::Context;

use crate::kernel::{loops, on_graph, picture};
use crate::support::*;

#[test]
fn no_tactic_goes_on_once_its_budget_is_spent() {
    let table = [
        ("arithmetic", "30 * 30 = 900", "ring"),
        ("arithmetic", "x < S(x + y)", "auto"),
        ("arithmetic", "x < y", "auto"),
        ("arithmetic", "P(2 * 3)", "simp"),
        ("arithmetic", "p => 0 + y = y", "use zero-plus"),
        ("ra", "P(x)", "cases x"),
        ("goedel", "N", "num 5"),
        ("mu", "(p | q) & (q | p)", "decompose"),
        ("mu", "p, q, ~p", "ax"),
        ("ltl", "(p | q) & (q | p)", "decompose"),
    ];
    let sessions = table.map(|(system, goal, tactic)| (on_goal(system, goal, ""), tactic));
    let graph = (on_graph(&loops(1, &[&[(0, 1, 0)]]), ""), "explore");
    for (mut session, tactic) in sessions.into_iter().chain([graph]) {
        let (spent, before) = (Context::default(), picture(session.proof()));
        spent.budget.cancel();
        let why = session.run(0, tactic, &spent).expect_err(tactic);
        assert!(why.is_limit() && why.message().ends_with(&Stop::Cancelled.to_string()), "{why}");
        assert_eq!(picture(session.proof()), before, "{tactic}");
        assert_eq!(Budget::heed(), Ok(()), "the budget stays in force after `{tactic}`");
    }
}

#[cfg(feature = "terminal")]
#[test]
fn a_tactic_that_is_a_step_of_a_file_stops_at_the_timeout() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("slow.ron");
    let text = r#"(version: 2, system: "arithmetic", goal: "30 * 30 = 900", steps: ["ring"])"#;
    std::fs::write(&file, text).unwrap();
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_safra"));
    let output = command.args(["check", "--timeout", "0.2"]).arg(file).output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(output.status.code(), Some(3), "{said}");
    assert!(said.contains("step 1") && said.contains("time limit"), "{said}");
}
