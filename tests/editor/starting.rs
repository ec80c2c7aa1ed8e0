//! Which logic gets a goal that is typed on the start screen.

use crate::support::*;

fn system(keys: &str) -> String {
    after(&format!("{keys}<enter>")).session().unwrap().setup().system.clone()
}

#[test]
fn renaming_does_not_change_the_logic() {
    for (goal, logic) in [("[]A -> [][]A", "mu"), ("A & !A", "mu"), ("A + 0 = A", "arithmetic")] {
        for name in ["p", "q", "a", "b", "x", "e", "rain"] {
            assert_eq!(system(&goal.replace('A', name)), logic, "{goal} with {name}");
        }
    }
}

#[test]
fn the_logics_that_read_a_goal_are_shown_and_one_key_chooses() {
    after("[]q -> [][]q").shows("A goal of [mu] gl");
    after("[]q -> [][]q<tab>").shows("A goal of mu [gl]");
    assert_eq!(system("[]q -> [][]q<tab>"), "gl");
    assert!(!after("nu X. []X").screen().contains("A goal of"));
    after(":new []q -> [][]q<enter>").shows("Read in mu. It is a goal of gl");
}
