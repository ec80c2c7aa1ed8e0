//! The rules and tactics of Gödel's T.

use safra::proof::Verdict;

use crate::support::*;

const CGT: &str = "goedel";

#[test]
fn every_rule_gives_the_premises_of_the_paper() {
    assert_premises(
        CGT,
        &[
            ("N -> N => N -> N", "id", ""),
            ("N", "zero", ""),
            ("N", "0", ""),
            ("N => N", "S", ""),
            ("N, (N -> N) -> N => N -> N", "left", "N ⇒ N → N; N, N ⇒ N → N"),
            ("N => (N -> N) -> N", "right", "N, N → N ⇒ N"),
            ("N -> N, N => N", "cond", "N → N ⇒ N; N → N, N ⇒ N"),
            ("N, N -> N, N => N", "ex 1", "N → N, N, N ⇒ N"),
            ("N, N -> N => N", "wk", "N ⇒ N"),
            ("N, N -> N => N", "ctr", "N, N → N, N → N ⇒ N"),
            ("N => N", "cut N -> N", "N ⇒ N → N; N, N → N ⇒ N"),
        ],
    );
}

#[test]
fn a_rule_that_does_not_apply_says_which_condition_failed() {
    assert_misses(
        CGT,
        &[
            ("N, N => N", "id", "A ⇒ A"),
            ("N -> N => N", "id", "A ⇒ A"),
            ("N => N", "zero", "⇒ N"),
            ("N -> N", "zero", "⇒ N"),
            ("N -> N => N -> N", "succ", "N ⇒ N"),
            ("N -> N, N => N", "left", "the last entry to be a function"),
            ("N => N", "right", "a function type on the right"),
            ("N, N -> N => N", "cond", "the last entry to be N"),
            ("N", "cond", "which is empty"),
            ("N", "wk", "which is empty"),
            ("N => N", "ex", "two entries"),
            ("N, N => N", "ex 2", "a position from 1 to 1"),
            ("N", "cut", "expected a type"),
            ("N => N", "rec", "is a tactic"),
        ],
    );
}

#[test]
fn traces_follow_the_numbers_and_progress_only_at_cond() {
    let table = [
        ("N, N => N", "cond", 0, "N1 ~ N1"),
        ("N, N => N", "cond", 1, "N1 ~ N1, N2 > N2"),
        ("N, N => N", "ex", 0, "N1 ~ N2, N2 ~ N1"),
        ("N, N -> N, N => N", "ex 1", 0, "N1 ~ N2, N3 ~ N3"),
        // As printed, Ctr would lose N2 and give its copy the trace of N1.
        ("N, N => N", "ctr", 0, "N1 ~ N1, N2 ~ N2, N2 ~ N3"),
        ("N, N -> N => N", "ctr", 0, "N1 ~ N1"),
        ("N, N => N", "wk", 0, "N1 ~ N1"),
        ("N, N -> N => N", "wk", 0, "N1 ~ N1"),
        ("N => N", "cut N", 1, "N1 ~ N1"),
        ("N => N -> N", "right", 0, "N1 ~ N1"),
        ("N, N -> N => N", "left", 1, "N1 ~ N1"),
    ];
    for (goal, rule, premise, expected) in table {
        assert_eq!(traces(CGT, goal, rule, premise), expected, "{goal} by {rule}");
    }
}

#[test]
fn tactics_act_on_the_entry_that_was_picked() {
    let table = [
        ("id 1", 10),
        ("id 2", 20),
        ("succ 3", 31),
        ("zero", 0),
        ("num 7", 7),
        ("cond 1; zero; id 1", 9),
        ("cond 2; zero; id 3", 30),
        ("wk 1 3; id", 20),
        ("ctr 1; id 4", 10),
        ("ctr 1; id 2", 20),
        ("pick 3 3 1; id 2", 30),
        ("pick 3 3 1; id 3", 10),
        ("rec 1; id 2; succ 4", 40),
        ("use add.ron", 30),
        ("use add.ron 3 3", 60),
        ("use multiply.ron 1 3 keep; succ 4", 301),
        ("use add.ron keep; call 4 2 3; id 5", 50),
        ("use add.ron keep; call 4 2; left 5; num 2; id 5", 22),
    ];
    for (commands, result) in table {
        let session = with_lemmas(CGT, "N, N, N => N", commands).unwrap();
        assert_eq!(eval(&session, "10 20 30"), Ok(result), "{commands}");
    }
}

#[test]
fn link_finds_exchanges_and_weakenings() {
    let session = on_goal(CGT, "N -> N, N => N", "cond; zero; ex; ctr 2; link 0");
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    assert!(steps(&session).ends_with("wk # link; ex 1 #; link 0"), "{}", steps(&session));
}

#[test]
fn a_tactic_that_does_not_apply_says_why_and_changes_nothing() {
    let table = [
        ("N, N => N", "id", "fits at 1 and 2"),
        ("N, N -> N => N", "cond 2", "entry 2 is N → N"),
        ("N => N -> N", "succ", "use `right` first"),
        ("N, N -> N => N", "call 2 2", "must have type N"),
        ("N, N => N", "pick 1 2", "in this order already"),
        ("N => N", "id 2", "from 1 to 1"),
    ];
    for (goal, command, reason) in table {
        let why = refusal(&mut on_goal(CGT, goal, ""), command);
        assert!(why.contains(reason), "{goal} by {command}: {why}");
    }
}
