//! How the binary reads formulas of the μ-calculus, as told by the goal in its report.

use crate::support::{Folder, Run, session};

fn check(folder: &Folder, goal: &str) -> Run {
    folder.pipe(&session("mu", goal, ""), "check --json -")
}

fn read(folder: &Folder, goal: &str) -> String {
    check(folder, goal).exits(1).json()["goal"].as_str().unwrap().to_owned()
}

#[test]
fn spellings_and_brackets_are_as_promised() {
    let folder = Folder::new();
    let ascii = "(mu X. nu y. !p & []X | <>y) -> (tt <-> ff)";
    for (one, same) in [
        (ascii, "(μX. νy. ¬p ∧ □X ∨ ◇y) → (⊤ ↔ ⊥)"),
        (
            ascii,
            r"(\mu X. \nu y. \neg p \land \Box X \lor \Diamond y) \to (\top \leftrightarrow \bot)",
        ),
        (ascii, "(mu X. nu y. ~p & []X | <>y) ==> (tt <==> ff)"),
        ("p & q | r -> s <-> T", "(((p & q) | r) -> s) <-> T"),
        ("![]p & <>q", "(!([]p)) & (<>q)"),
        ("p & q & r, p | q | r", "p & (q & r), p | (q | r)"),
        ("p -> q -> r, p <-> q <-> r", "p -> (q -> r), p <-> (q <-> r)"),
        ("p & nu X. q | []X", "p & (nu X. (q | []X))"),
    ] {
        let printed = read(&folder, one);
        assert_eq!(printed, read(&folder, same));
        assert_eq!(printed, read(&folder, &printed), "what is printed in full is read back");
    }
    assert_ne!(read(&folder, "p & q & r"), read(&folder, "(p & q) & r"));
}

#[test]
fn a_variable_is_neither_negated_nor_also_free() {
    let folder = Folder::new();
    for goal in ["nu X. !X", "mu X. X -> p", "nu X. X <-> p", "(nu X. []X) & X"] {
        check(&folder, goal).exits(2).remarks("X");
    }
    check(&folder, "nu X. !![]X").exits(1);
}
