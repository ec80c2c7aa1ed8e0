//! The commands that rework a proof.

use safra::proof::Verdict;
use safra::session::{Context, Session};
use safra::tactics::{Keeping, link_options};

use crate::support::*;

fn dropped(session: &mut Session, command: &str) -> Vec<String> {
    session.run(0, command, &Context::default()).unwrap().dropped
}

#[test]
fn bookkeeping_in_mid_branch_keeps_what_is_above() {
    let mut session = on_graph(
        &loops(1, &[&[(0, 1, 0)]]),
        "step; step; link 1; 1: note kept; 0: pop; 3: reset a",
    );
    assert_eq!(steps(&session), "pop; step; step; reset a; link 2");
    assert_eq!(
        (verdict(&session), session.proof().node(2).unwrap().note()),
        (Verdict::ResetProof, Some("kept"))
    );

    let dropped = dropped(&mut session, "0: remove");
    assert_eq!(steps(&session), "step; step; link 1");
    assert_eq!(
        dropped,
        ["dropped `reset a` (formerly node 3): chip a is not on this board, whose control is ε"]
    );
}

#[test]
fn a_reset_inserted_at_a_companion_joins_its_cycle_if_that_helps() {
    let mut session = on_graph(&loops(1, &[&[(0, 1, 0)]]), "pop; step; step; step");
    session.perform(&safra::session::Step::of(None, ["4: link 3".parse().unwrap()])).unwrap();
    session.run_all(["3: reset a"]).unwrap();
    assert_eq!(
        (steps(&session).as_str(), verdict(&session)),
        ("pop; step; step; reset a; step; link 3", Verdict::ResetProof)
    );
}

#[test]
fn linking_inserts_the_weakenings() {
    let session = on_goal("mu", "nu X. p | []X", "nu; or; only 2; mod; link 0");
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    let session = on_goal("mu", "nu X. [](X | p)", "nu; mod; or; link");
    assert_eq!(steps(&session), "nu 1; mod; or 1; wk 2; link 0");
}

#[test]
fn linking_renames_chips_born_on_the_cycle() {
    let session =
        on_graph(&loops(1, &[&[(0, 1, 0)]]), "pop; step; step @ k; reset a; step; link 3");
    assert_eq!(
        (steps(&session).as_str(), verdict(&session)),
        ("pop; step; step @ k; reset a; step @ k; link 3", Verdict::ResetProof)
    );
}

#[test]
fn greedy_keeping_offers_a_cycle_with_an_invariant() {
    let mut session = on_goal("mu", "nu X. []X", "");
    let greedy = Context { keeping: Keeping::Greedy, ..Context::default() };
    let mut node = 0;
    for (rule, closes) in [("nu", false), ("mod", false), ("nu", true)] {
        node = session.run(node, rule, &greedy).unwrap().focus;
        let options = link_options(session.proof().node(node).unwrap(), 100);
        assert_eq!(options.iter().any(|option| option.invariant.is_some()), closes);
    }
    session.run(node, "link", &greedy).unwrap();
    assert_eq!(verdict(&session), Verdict::ResetProof);
}

#[test]
fn a_logical_insertion_follows_the_formulas_to_their_new_positions() {
    let mut session = on_goal("mu", "q, r, p | !p", "or 3; ax");
    assert_eq!(dropped(&mut session, "0: insert wk 1"), [""; 0]);
    assert_eq!(steps(&session), "wk 1; or 2; wk 1 # ax; ax #");
}

#[test]
fn replacing_a_rule_keeps_the_subproofs_that_fit() {
    let mut session = on_goal("mu", "q, p | !p", "or 2 keep; wk 1 2; ax");
    session.run_all(["0: replace or 2"]).unwrap();
    assert_eq!(verdict(&session), Verdict::ResetProof, "{}", steps(&session));
    let mut session = on_goal("mu", "q, p | !p", "or 2; ax");
    assert!(!dropped(&mut session, "0: replace wk 2").is_empty());
    assert_eq!(steps(&session), "wk 2; ?");
}

#[test]
fn editing_the_goal_keeps_what_applies_and_can_be_undone() {
    let mut session = on_goal("mu", "nu X. []X", "nu; mod; link 0");
    assert!(dropped(&mut session, "goal nu Y. []Y").is_empty());
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    assert_eq!(dropped(&mut session, "goal nu Y. <>Y").len(), 1);
    assert_eq!(steps(&session), "nu 1; ?");
    assert!(!refusal(&mut session, "goal nu Y.").is_empty());
    session.seek(3).unwrap();
    assert_eq!(session.proof().root().show().to_string(), "νX. □X");
}

#[test]
fn unfolding_and_repeating_copy_subproofs() {
    let session = on_goal("mu", "nu X. []X", "nu; mod; link 0; 2: unfold");
    assert_eq!(steps(&session), "nu 1; mod; nu 1; mod; link 2");
    let mut session = on_goal("mu", "[](p | !p) & ([](p | !p) | q)", "and; mod; or; ax; or");
    assert!(refusal(&mut session, "repeat").contains("no finished subproof"));
    session.run_all(["wk 2", "repeat"]).unwrap();
    assert_eq!(verdict(&session), Verdict::ResetProof);
}

#[test]
fn renaming_keeps_a_reset_proof() {
    let mut session = on_goal("mu", "nu X. []X", "nu; mod; link 0; annotate; 3: rename a z");
    assert_eq!(
        (steps(&session).as_str(), verdict(&session)),
        ("pop; nu 1 @ z; mod; nu 1 @ b; reset z; link 2", Verdict::ResetProof)
    );
    assert!(refusal(&mut session, "4: rename b z").contains("not fresh"));
    assert!(refusal(&mut session, "0: rename b c").contains("no chip b"));
}

#[test]
fn names_are_used_in_commands_and_on_screen() {
    let mut session = on_goal("mu", "p", "let A = nu X. []X; goal q | $A");
    assert_eq!(session.names().abbreviate(session.proof().root().show()).to_string(), "q ∨ $A");
    assert!(refusal(&mut session, "goal $B").contains("nothing is named `B`"));
    session.seek(0).unwrap();
    assert_eq!(session.names().iter().count(), 0);
}

#[test]
fn a_preview_leaves_no_trace() {
    let mut session = on_goal("mu", "nu X. []X", "nu; mod");
    session.undo().unwrap();
    let before = (session.revision(), picture(session.proof()));
    let seen =
        session.preview(|session| session.run_all(["mod", "link"]).map(|()| session.proof().len()));
    assert_eq!((seen, (session.revision(), picture(session.proof()))), (Ok(3), before));
    session.redo().unwrap();
}

fn is_proof(session: &Session) -> bool {
    verdict(session).is_proof()
}

const ZERO_PLUS: &str = "cases x y; close; simp; cong; link";

#[test]
fn a_step_that_moves_keeps_its_term() {
    let mut session = on_goal("arithmetic", "p => exists y. y = 5", "exR 5; eqR");
    assert_eq!(dropped(&mut session, "goal exists y. 5 = y"), [""; 0]);
    assert_eq!(steps(&session), "exR 1 5; eqR 1");
}

#[test]
fn replacing_a_tactic_replaces_all_of_it_and_runs_the_later_ones_again() {
    for tactic in ["cases x y", "cases x z"] {
        let mut session = on_goal("arithmetic", "0 + x = x", ZERO_PLUS);
        session.run_all(["3: note inside", "8: note outside", "11: note later"]).unwrap();
        assert_eq!(dropped(&mut session, &format!("0: replace {tactic}")), [""; 0]);
        assert!(is_proof(&session), "{}", steps(&session));
        let notes: Vec<&str> = session.proof().nodes().filter_map(|node| node.note()).collect();
        assert_eq!(notes, ["inside", "outside", "later"]);
    }
}

#[test]
fn a_goal_with_another_formula_keeps_its_tactics() {
    let mut session = on_goal("arithmetic", "0 + x = x", ZERO_PLUS);
    assert_eq!(dropped(&mut session, "goal p => 0 + x = x"), [""; 0]);
    assert!(is_proof(&session), "{}", steps(&session));
}

#[test]
fn a_side_formula_from_an_inserted_cut_is_weakened_where_it_is_in_the_way() {
    let mut session = on_goal("arithmetic", "0 + x = x", ZERO_PLUS);
    assert_eq!(dropped(&mut session, "0: insert cut p"), [""; 0]);
    assert!(is_proof(&session), "{}", steps(&session));
}

#[test]
fn an_unknown_word_is_named_at_a_finished_node_too() {
    let mut session = on_goal("mu", "nu X. []X", "nu");
    let refusal = session.run_all(["0: lesson 3"]).unwrap_err();
    assert!(refusal.message().contains("no rule `lesson`"), "{refusal}");
}

#[test]
fn a_name_can_be_given_as_files_spell_it() {
    let session = on_goal("arithmetic", "x = 2", "let B := x = 2");
    assert_eq!(Vec::from_iter(session.names().iter()), [("B", "x = 2")]);
}
