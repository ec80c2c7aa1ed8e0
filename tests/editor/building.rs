//! Building and changing proofs with keys and commands.

use crate::support::*;

#[test]
fn the_start_screen_reads_a_goal_in_the_logic_that_it_is_of() {
    for (goal, system) in
        [("nu X. []X", "mu"), ("0 + x = x", "arithmetic"), ("N, N => N", "goedel"), ("q", "mu")]
    {
        let editor = after(&format!("{goal}<enter>"));
        assert_eq!(editor.session().unwrap().setup().system, system, "{goal}");
    }
    assert_eq!(after("<tab>p<enter>").session().unwrap().setup().system, "mu-boolean");
    assert_eq!(after(":new mu X. []X<enter>").session().unwrap().setup().system, "mu");
    assert_eq!(after(":new frk nu X. []X<enter>").session().unwrap().setup().system, "frk");
    let editor = after("nu X. !X<enter>");
    assert!(editor.session().is_none());
    editor.shows("negation");
}

#[test]
fn annotating_is_one_step_and_marks_what_it_made() {
    let mut editor = after(FIRST_CYCLE);
    let plain = editor.saved_text();
    editor.keys("a");
    let annotated = editor.saved_text();
    editor.shows("+ Pop");
    editor.shows("= ν");
    editor.keys("u");
    assert_eq!(editor.saved_text(), plain);
    editor.lacks("+ ν");
    editor.keys("U");
    assert_eq!(editor.saved_text(), annotated);
}

#[test]
fn a_reset_proof_by_hand_with_the_reason_at_each_stage() {
    let mut editor = proving("mu", "nu X. []X", &["pop", "nu", "mod"]);
    editor.keys("l");
    editor.shows("The companion has no chip");
    let mut editor = proving("mu", "nu X. []X", &["nu", "mod", "nu", "link 1"]);
    editor.shows("The companion has no chip");
    editor.keys("gpG");
    editor.shows("is covered at node 4, but it is not reset");
    editor.shows("r to reset a here");
    editor.keys("r");
    editor.shows("✓ reset proof");
    editor.keys("X");
    editor.shows("1 cycle has no invariant yet");
}

#[test]
fn stacks_are_dropped_from_a_menu_and_from_the_board() {
    for keys in ["W<enter>", "bx"] {
        let mut editor = proving("mu", "nu X. []X", &["pop", "nu"]);
        editor.keys(keys);
        let last = editor.session().unwrap().proof().node(3).unwrap();
        assert!(last.board().stacks().is_empty(), "{}", editor.screen());
    }
    let mut editor = opening(&graph_file("ackermann"));
    editor.keys("bjp");
    assert_eq!(editor.session().unwrap().proof().root().rule().unwrap().text.as_ref(), "pop 2");
}

#[test]
fn a_preview_shows_the_premises_and_changes_nothing() {
    let mut editor = proving("mu", "[]p & <>q", &["and"]);
    editor.keys("u");
    let before = editor.saved_text();
    editor.keys("<enter>");
    let (first, second) = (editor.find("  □p  "), editor.find("  ◇q  "));
    assert_eq!((first.0, first.1 + 1), second);
    editor.keys("<esc>");
    assert_eq!(editor.saved_text(), before);
    editor.keys("U");
    assert_eq!(editor.nodes(), 3);
}

#[test]
fn linking_inserts_the_weakening() {
    let mut editor = proving("mu", "nu X. [](X | p)", &["nu", "mod", "or"]);
    editor.shows("It matches");
    editor.keys("l<enter>");
    let tally = editor.session().unwrap().proof().tally();
    assert_eq!((tally.nodes, tally.buds, tally.open), (5, 1, 0));
}

#[test]
fn greedy_bookkeeping_offers_to_close() {
    let mut editor = proving("mu", "nu X. []X", &[]);
    editor.keys("A");
    for _ in 0..8 {
        if editor.has("It closes") {
            break;
        }
        editor.keys("<enter><enter>");
    }
    editor.keys("<enter><enter>");
    editor.shows("✓ reset proof");
}

#[test]
fn an_edit_in_mid_branch_says_what_it_dropped() {
    let mut editor = after(FIRST_CYCLE);
    editor.keys("E<ctrl-u>goal nu X. <>X<enter>");
    editor.shows("Kept 1 step");
    editor.shows("mod");
    editor.keys("u");
    assert_eq!(editor.session().unwrap().proof().tally().buds, 1);
}

#[test]
fn a_bud_is_unfolded_and_a_subproof_repeated() {
    let mut editor = after(FIRST_CYCLE);
    editor.keys("o");
    assert_eq!(editor.nodes(), 5);
    let mut editor = proving("mu", "(p | !p) & (p | !p)", &["and", "or", "ax"]);
    editor.keys("=");
    editor.shows("✓ reset proof");
}

#[test]
fn notes_are_written_shown_and_changed() {
    let mut editor = after(FIRST_CYCLE);
    editor.keys("eback to the root<enter>");
    editor.shows("¶ back to the root");
    editor.keys("e again<enter>");
    assert!(editor.saved_text().contains("back to the root again"));
}

#[test]
fn a_named_formula_is_shown_by_its_name() {
    let editor = proving("mu", "[](p & q), r", &["let A = p & q"]);
    editor.shows("□$A");
    editor.shows("$A = p");
}

#[test]
fn a_refused_action_says_why() {
    let mut editor = proving("mu", "nu X. []X", &[]);
    for (keys, reason) in [
        ("u", "nothing to undo"),
        ("l", "no ancestor matches"),
        ("a", "no cycle"),
        ("r", "no chip can be reset"),
        ("c", "on no cycle"),
        ("x", "nothing to prune"),
        ("~", "does nothing here"),
        (":exprot a.svg<enter>", "did you mean export?"),
        (":anotate<enter>", "did you mean annotate?"),
        (":99<enter>", "there is no node 99"),
    ] {
        editor.keys(keys);
        editor.shows(reason);
    }
    assert_eq!(editor.session().unwrap().steps().len(), 0);
}

#[test]
fn a_wrong_proof_is_not_annotated_and_its_path_is_given() {
    let mut editor = proving("mu", "mu X. []X", &["mu", "mod", "link"]);
    let before = editor.saved_text();
    editor.keys("a");
    editor.shows("✗ No Reset can help: the path that repeats 0 1 2 for ever");
    assert_eq!(editor.saved_text(), before);
    let mut editor = opening(&graph_file("each-loop-fine-mix-not"));
    editor.shows("The graph fails the trace condition: the path that");
    editor.run("explore");
    editor.shows("not a proof");
}

#[test]
fn the_command_line_completes_and_remembers() {
    let mut editor = after(FIRST_CYCLE);
    editor.keys(":anno<tab>fr<tab><enter>");
    assert_eq!(editor.session().unwrap().setup().system, "frk");
    editor.keys(":m<up>");
    editor.shows(":mod ");
    editor.keys("<down><backspace><up><up>");
    editor.shows(":link ");
    editor.keys("<ctrl-u>");
    editor.paste(&format!("open {}", graph_file("ackermann").with_file_name("acker").display()));
    editor.keys("<tab><enter>d");
    editor.shows("ackermann.ron");
}

#[test]
fn a_pasted_newline_runs_nothing() {
    let mut editor = proving("mu", "nu X. []X", &[]);
    editor.paste(":nu\n:q!\n");
    editor.shows("no place for text");
    editor.keys(":");
    editor.paste("note one\r\nq!\n");
    assert_eq!((editor.context(), editor.session().unwrap().steps().len()), ("line", 0));
    editor.keys("<enter>");
    editor.shows("¶ one q!");
}

#[test]
fn a_graph_is_written_with_its_errors_shown_and_then_changed() {
    let mut editor = after(":graph<enter>");
    editor.shows("✓ 1 node and 2 edges");
    editor.keys("<down><down><down><down><end><left>x");
    editor.shows("✗ Line 5");
    editor.keys("<ctrl-s>");
    assert_eq!(editor.context(), "graph");
    editor.keys("<ctrl-z><ctrl-s>:step<enter>");
    assert_eq!(editor.nodes(), 3);
    editor.keys("E<down><down><down><end>(to: \"f\", traces: []),<ctrl-s>");
    assert_eq!((editor.context(), editor.nodes()), ("proof", 4));
    editor.run("3: link 0");
    editor.keys("E<down><down><down><down><ctrl-k><ctrl-s>");
    editor.shows("its premise is gone");
    editor.keys("Ex<esc>");
    editor.shows("has not been used");
    editor.keys("d");
    assert_eq!(editor.context(), "proof");
}

#[test]
fn a_weakening_that_loses_the_proof_shows_at_once() {
    let mut editor = proving("mu", "p | !p", &["or"]);
    editor.lacks("false");
    editor.run("wk 1");
    editor.shows("✗ false");
    editor.keys("m");
    editor.shows("state 0:");
    editor.keys("<esc>");
    editor.run("check off");
    editor.lacks("✗ false");
    assert!(editor.is_idle());
}

#[test]
fn the_prover_finishes_a_goal_or_suggests_one_step() {
    let mut editor = proving("mu", TWO_CYCLES, &[]);
    editor.keys("FFF");
    assert_eq!(editor.nodes(), 1);
    editor.keys("F");
    assert_eq!(editor.nodes(), 2);
    editor.keys("f");
    assert_eq!(editor.session().unwrap().proof().tally().open, 0);
    let mut editor = proving("mu", "[]p", &[]);
    editor.keys("f");
    editor.shows("state 0");
    assert_eq!(editor.nodes(), 1);
}
