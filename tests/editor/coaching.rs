//! Building a reset proof by hand: hints, strict links, and bookkeeping on the board itself.

use safra::session::Assistance;
use safra::tui::Driver;

use crate::support::{Asking, opening, proving, repository};

fn help(editor: &Driver) -> Vec<Assistance> {
    editor.session().unwrap().assisted().into_iter().collect()
}

#[test]
fn each_press_says_more_and_the_last_takes_the_step() {
    let mut editor = proving("mu", "nu X. []X", &["pop", "nu", "mod", "nu"]);
    editor.keys("F");
    editor.shows("This goal can be closed without another lap.");
    editor.lacks("Compare its board");
    editor.keys("F");
    editor.shows("Compare its board with that of node 2. Which covered chip has lasted since?");
    editor.keys("d");
    editor.shows("Ancestor 2");
    editor.keys("<esc>F");
    editor.shows("reset a: a has lasted since node 2 and is covered.");
    assert_eq!((editor.nodes(), help(&editor)), (5, vec![]));
    editor.keys("F");
    assert_eq!((editor.nodes(), help(&editor)), (6, vec![Assistance::Hint]));
    editor.keys("FFFF");
    editor.shows("✓ reset proof");
}

#[test]
fn a_link_shows_its_steps_first_and_a_strict_one_leaves_them_out() {
    let mut editor = proving("mu", "nu X. []X", &["pop", "nu", "mod", "nu"]);
    editor.shows("It closes after reset a");
    editor.keys("l");
    editor.shows("This inserts reset a.");
    editor.keys("<enter>");
    assert_eq!(help(&editor), [Assistance::Link]);
    editor.keys("u");
    editor.run("strict on");
    editor.lacks("reset a");
    editor.keys("l<enter>");
    editor.shows("no invariant yet");
    editor.keys("r");
    editor.shows("✓ reset proof");
    assert_eq!(help(&editor), []);
}

#[test]
fn a_proof_finished_by_hand_is_compared_with_that_of_annotate() {
    let mut editor = proving("mu", "nu X. []X", &["nu", "mod", "pop", "nu", "mod", "nu", "link"]);
    editor.shows("Finished by hand in 8 nodes, where annotate takes 6.");
    editor.keys("V");
    editor.shows("Yours: 8 nodes, 2 bookkeeping");
    editor.shows("By annotate: 6 nodes");
    proving("mu", "nu X. []X", &["nu", "mod", "link", "annotate"]).lacks("by hand");
}

#[test]
fn bookkeeping_is_done_on_the_board_by_keys_and_by_mouse() {
    let mut editor = proving("mu", "p, nu X. <>X, nu W. []W", &[]);
    editor.keys("bj");
    editor.shows("1 pop 3:W gives 3:W ↦ ε");
    editor.keys("1<esc>");
    editor.run("nu 3");
    editor.keys("W");
    editor.shows("weak 3:W");
    editor.keys("<esc>bj");
    editor.shows("weak 3:W gives an empty board");
    let mut editor = proving("mu", "nu X. []X", &["pop", "nu", "mod", "nu"]);
    editor.keys("b");
    let (x, y) = editor.find("reset a gives 1:X ↦ a");
    editor.click(x, y);
    assert_eq!(editor.session().unwrap().proof().tally().resets, 1);
}

#[test]
fn a_board_that_only_grows_gets_a_warning() {
    let mut editor = proving("mu", "nu X. []X & [][]X", &["pop"]);
    for lap in 1..=7 {
        ["nu", "and", "mod"].iter().for_each(|rule| editor.run(rule));
        editor.keys("<tab>");
        assert_eq!(editor.has("The board has grown to 7 chips"), lap == 7);
        editor.keys("<shift-tab>");
    }
    editor.keys("<tab>FF");
    editor.shows("far longer than going back");
}

#[test]
fn the_outline_gives_each_level_a_column_wherever_the_cursor_is() {
    let mut editor = opening(&repository("sessions/graph/lexicographic.ron"));
    let shape = |editor: &Driver| {
        let guides = |line: &str| line.chars().take(30).skip(8).position(|c| "├└".contains(c));
        editor.screen().lines().skip(2).take(12).map(guides).collect::<Vec<_>>()
    };
    editor.keys("g");
    let first = shape(&editor);
    let levels = editor.session().unwrap().proof().nodes().map(|node| node.level());
    let columns: Vec<_> = first
        .iter()
        .zip(levels)
        .filter_map(|(x, level)| Some(x.as_ref()? + 20 - 2 * level))
        .collect();
    assert!(columns.len() > 4 && columns.iter().all(|&x| x == columns[0]), "{}", editor.screen());
    for _ in 0..9 {
        editor.keys("j");
        assert_eq!(shape(&editor), first, "{}", editor.screen());
    }
}
