//! Just below a limit nothing overflows a test's small stack, and past it there is a refusal.

use safra::base::limits::NESTING;
use safra::session::Context;

use crate::support::*;

/// Goals that nest `depth` deep in one way each.
fn deep(depth: usize) -> Vec<(&'static str, String)> {
    let around =
        |before: &str, core: &str, after: &str| before.repeat(depth) + core + &after.repeat(depth);
    let arithmetic = [
        around("!", "P(x)", ""),
        around("P(x) -> ", "P(x)", ""),
        around("(", "P(x)", " & q)"),
        around("exists z. ", "P(x)", ""),
        format!("P({})", around("S", "x", "")),
        format!("P({})", around("", "x", " + y")),
        format!("P({})", around("y * (", "x", ")")),
        format!("P(x, {depth})"),
    ];
    let goedel = [around("N -> ", "N", ""), around("(", "N", " -> N)")];
    let goals = arithmetic.map(|formula| ("ra", format!("x = y, {formula} => q & ({formula})")));
    goals.into_iter().chain(goedel.map(|deep| ("rgt", format!("{deep} => {deep}")))).collect()
}

#[test]
fn the_deepest_goals_can_be_read_printed_and_worked_on() {
    for (system, goal) in deep(NESTING - 10) {
        let session = on_goal(system, &goal, "");
        let (root, rules) = (session.proof().root(), session.proof().system());
        let printed = written(system, &goal);
        assert_eq!(written(system, &printed), printed);
        assert!(!rules.offers(root.annotated()).is_empty());
        let commands =
            if system == "ra" { "focus x; sub w := x; eqL; andR; 5: ax" } else { "ctr; wk; id" };
        assert_eq!(after(&session, commands).proof().tally().open, u32::from(system == "ra"));
    }
}

#[test]
fn deeper_goals_are_refused() {
    for (system, goal) in deep(NESTING + 1).into_iter().chain(deep(5 * NESTING)) {
        assert!(read(system, &goal).err().unwrap().is_limit(), "{}", &goal[..40]);
    }
    for goal in
        ["x = 99999999999999999999999", "x = S18446744073709551615", &["p"; 40].join(" <-> ")]
    {
        assert!(read("arithmetic", goal).err().unwrap().is_limit(), "{goal}");
    }
    let bracketed = "(".repeat(100_000) + "p" + &")".repeat(100_000);
    assert_eq!(written("arithmetic", &bracketed), "⇒ p");
}

#[test]
fn rules_and_tactics_cannot_grow_a_sequent_past_the_limits() {
    let table = [
        ("arithmetic", format!("forall x. P({}x) =>", "S".repeat(1_500)), "allL 1500"),
        ("arithmetic", "x = x + x + x + x + x + x + x + x => P(x)".to_owned(), "eqL keep"),
        ("arithmetic", "P(1500 * 1500)".to_owned(), "simp"),
        ("goedel", "N".to_owned(), "num 99999999999"),
    ];
    for (system, goal, command) in table {
        let (mut session, mut node) = (on_goal(system, &goal, ""), 0);
        let refused = (0..30).find_map(|_| {
            session
                .run(node, command, &Context::default())
                .map(|outcome| node = outcome.focus)
                .err()
        });
        assert!(refused.as_ref().is_some_and(|why| why.is_limit()), "{command}: {refused:?}");
    }
}

#[test]
fn deep_recursion_and_long_chains_of_closures_stay_off_the_stack() {
    assert_eq!(eval(&shipped("goedel", "add"), "1 100000"), Ok(100_001));
    // Each step wraps the function so far in another, and the last is dropped or called.
    let chain = "cut N -> N; rec 1; right; id; right; call 2 3; succ 4";
    for (end, result) in [("call 2 1; id 3", 100_000), ("id 1", 50_000)] {
        assert_eq!(
            eval(&on_goal("goedel", "N => N", &format!("{chain}; {end}")), "50000"),
            Ok(result)
        );
    }
}
