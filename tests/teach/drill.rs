//! Drills, taken as a student would.

use std::collections::BTreeSet;

use safra::systems::Catalogue;
use safra::tui::{Driver, Start};

fn drill(seed: u64, round: u64) -> Driver {
    Driver::new(Catalogue::standard(), Start::Drill { seed: Some(seed), round }).unwrap()
}

/// The answer that the last hint gives.
fn told(editor: &mut Driver) -> String {
    editor.keys("HH");
    let screen = editor.screen().split_whitespace().collect::<Vec<_>>().join(" ");
    let (_, rest) =
        screen.split_once("An answer is ").unwrap_or_else(|| panic!("{}", editor.screen()));
    rest.split_once('.').unwrap().0.replace('`', "")
}

/// The keys that give an answer. A board is cleared and then built, square by square.
fn keys(answer: &str) -> String {
    if !answer.contains(" on ") {
        return format!("{answer}<enter>");
    }
    let stacks = answer.replace(" and ", " ").replace(['(', ')', ','], "");
    let words: Vec<&str> = stacks.split(' ').collect();
    let mut keys = String::new();
    for (row, name) in ["x", "y", "z"].into_iter().enumerate().rev() {
        for column in (0..3).rev() {
            keys += &format!(
                "<up><up><left><left>{}{}",
                "<down>".repeat(row),
                "<right>".repeat(column)
            );
            keys += &"<backspace>".repeat(if column == 0 { 9 } else { 4 });
            for stack in words.chunks(4).filter(|it| it[2] == name && it[3] == column.to_string()) {
                keys += &format!("-{}", stack[0].trim_matches('-'));
            }
        }
    }
    keys + "<enter>"
}

#[test]
fn every_level_can_be_answered_but_not_by_enter_alone() {
    for (seed, round) in [(1, 1), (2, 3), (3, 5), (4, 7)] {
        let mut editor = drill(seed, round);
        for number in 1..=6 {
            let title = format!("Drill {seed}, round {round} ({number} of 6)");
            editor.keys("<enter><enter>>");
            assert!(editor.screen().contains(&title), "{title}\n{}", editor.screen());
            assert_eq!(editor.context(), "question");
            let answer = told(&mut editor);
            editor.keys(&keys(&answer));
            assert!(editor.screen().contains("Right."), "{answer}\n{}", editor.screen());
            editor.keys(">");
        }
        assert!(editor.screen().contains(&format!("round {} (1 of 6)", round + 1)));
        assert!(editor.screen().contains("first try 0 of 6"), "the hints gave the answers");
    }
}

#[test]
fn the_seed_and_the_round_decide_the_exercises() {
    let exercise = |editor: Driver| editor.screen().lines().skip(2).collect::<String>();
    let mut typed = Driver::new(Catalogue::standard(), Start::Home).unwrap();
    typed.keys(":drill 7 5<enter>");
    assert_eq!(exercise(typed), exercise(drill(7, 5)));
    let others = [(7, 5), (7, 6), (8, 5), (u64::MAX, u64::MAX)]
        .map(|(seed, round)| exercise(drill(seed, round)));
    assert_eq!(BTreeSet::from(others).len(), 4);
}

#[test]
fn a_question_about_a_graph_shows_every_node_and_every_trace() {
    for (seed, round) in [(7, 5), (7, 7), (8, 7)] {
        let mut editor = drill(seed, round);
        for _ in 1..6 {
            let answer = told(&mut editor);
            editor.keys(&(keys(&answer) + ">"));
        }
        assert!(!editor.screen().contains('▸'), "{}", editor.screen());
        editor.keys("<down>");
        let screen = editor.screen();
        let traces =
            screen.split_once("Traces from 0 to 1").unwrap_or_else(|| panic!("{screen}")).1;
        assert!(!traces.contains('…'), "{screen}");
    }
}

#[test]
fn a_drill_of_proofs_is_strict_and_its_hints_lead_to_a_reset_proof() {
    for (seed, round) in [(1, 1), (2, 4), (3, 7)] {
        let start = Start::ProofDrill { seed: Some(seed), round };
        let mut editor = Driver::new(Catalogue::standard(), start).unwrap();
        for number in 1..=3 {
            let screen = editor.screen();
            assert!(screen.contains(&format!("round {round} ({number} of 3)")), "{screen}");
            editor.keys("a");
            assert!(editor.screen().contains("switched off"), "{}", editor.screen());
            for _ in 0..200 {
                if !editor.screen().contains("> next") {
                    editor.keys("F");
                }
            }
            assert!(editor.screen().contains("✓ Done in"), "{}", editor.screen());
            editor.keys(">");
        }
        assert!(editor.screen().contains(&format!("round {} (1 of 3)", round + 1)));
    }
}
