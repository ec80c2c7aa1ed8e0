//! Whole screens. After a change that is meant, `INSTA_UPDATE=always cargo test --test editor`.

use insta::assert_snapshot;

use crate::support::*;

#[test]
fn the_main_story() {
    let mut editor = home();
    assert_snapshot!("start", editor.screen());
    editor.keys("nu X. []X<enter><enter>");
    assert_snapshot!("rules", editor.screen());
    editor.keys("<enter><enter><enter>l<enter>");
    assert_snapshot!("faulty-cycle", editor.screen());
    editor.keys("a");
    assert_snapshot!("reset-proof", editor.screen());
    editor.keys("v");
    assert_snapshot!("gentzen", editor.screen());
    editor.keys("v:ascii<enter>");
    assert_snapshot!("ascii", editor.screen());
}

#[test]
fn a_graph_on_a_large_screen() {
    let mut editor = opening(&graph_file("lexicographic-2"));
    editor.resize(120, 36);
    editor.keys("a<up>");
    assert_snapshot!("graph", editor.screen());
}

#[test]
fn a_wrong_proof() {
    let editor = proving("mu", "mu X. []X", &["mu", "mod", "link"]);
    assert_snapshot!("not-a-proof", editor.screen());
}

#[test]
fn boards_that_differ() {
    let mut editor = proving("mu", "nu X. []X", &["pop", "nu", "mod", "link 1"]);
    editor.keys("d");
    assert_snapshot!("differences", editor.screen());
}

#[test]
fn an_error_in_a_graph_that_is_being_written() {
    let editor = after(":graph<enter><down><down><down><down><end><backspace><backspace>,");
    assert_snapshot!("graph-text", editor.screen());
}
