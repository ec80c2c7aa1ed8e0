//! FRKμ, BRKμ and JS.

use fastrand::Rng;
use safra::proof::{Node, Verdict};
use safra::session::{Context, Session};
use safra::tactics::{Keeping, Options, Unannotated};

use crate::support::*;

const SYSTEMS: [&str; 5] = ["mu", "mu-boolean", "frk", "brk", "js"];

fn goal(session: &Session) -> String {
    session.proof().next_open(0).unwrap().show().to_string()
}

#[test]
fn sequents_are_written_as_in_the_paper() {
    let shown = |system| goal(&on_goal(system, "nu X. []X & []X, p", "nu; and; mod; nu"));
    assert_eq!(shown("frk"), "ab | (□X ∧ □X, X ↦ ab)");
    assert_eq!(shown("brk"), "ab | □(ν^{ab}X. □X ∧ □X) ∧ □(ν^{ab}X. □X ∧ □X)");
    assert_eq!(shown("js"), "x1x2 | (□X ∧ □X)^{x1x2}");
}

#[test]
fn reset_needs_a_covered_chip_and_keeps_it() {
    for (system, chip) in [("frk", "a"), ("brk", "a"), ("js", "x1")] {
        let mut session = on_goal(system, "nu X. []X", "nu");
        assert!(refusal(&mut session, &format!("reset {chip}")).contains("covered"));
        assert!(refusal(&mut session, "pop").contains("has no `pop`"));
        session.run_all(["mod", "nu", &format!("reset {chip}")]).unwrap();
        assert!(goal(&session).starts_with(&format!("{chip} | ")));
        session.run_all(["link 1"]).unwrap();
        assert_eq!(verdict(&session), Verdict::ResetProof);
    }
}

#[test]
fn nu_trims_a_chip_that_lands_on_no_stack() {
    for system in ["frk", "brk"] {
        assert!(goal(&on_goal(system, "nu X. p", "nu")).starts_with("ε | "));
    }
}

#[test]
fn mu_clears_the_annotations_of_the_variables_that_it_subsumes() {
    let formula = "mu X. nu Y. []X & []Y";
    assert!(goal(&on_goal("frk", formula, "mu; nu; and; mod")).starts_with("a | "));
    for system in ["frk", "brk", "js"] {
        let session = on_goal(system, formula, "mu; nu; and; mod; mu");
        assert!(goal(&session).starts_with("ε | "), "{}", goal(&session));
    }
}

#[test]
fn js_resets_only_under_a_name_of_the_same_variable() {
    // The printed rule would reset x1 under y1, and so accept a cycle that unfolds only μZ and νY.
    let mut session = on_goal("js", "nu X. mu Z. nu Y. []Z & []Y & []X", "nu; mu; nu");
    assert!(goal(&session).starts_with("x1y1 | "));
    assert!(refusal(&mut session, "reset x1").contains("same variable"));
    assert!(
        refusal(&mut on_goal("js", "nu X. []X", ""), "nu @ y1")
            .contains("not a name of the variable")
    );
}

#[test]
fn js_drops_side_formulas_at_its_axiom_and_at_box() {
    let session = on_goal("js", "p | [](r | q | !q)", "or; mod; or; or; ax");
    assert_eq!(
        (steps(&session).as_str(), verdict(&session)),
        ("or 1; mod; or 1; or 2; ax", Verdict::ResetProof)
    );
    let mut translated = session.clone();
    translated.run_all(["strip"]).unwrap();
    assert_eq!(steps(&translated), "or 1; wk 1; mod; or 1; or 2; wk 1; ax");
    translated.run_all(["annotate js"]).unwrap();
    assert_eq!(steps(&translated), steps(&session));
}

#[test]
fn js_warns_of_an_unguarded_goal() {
    let warnings = |goal| on_goal("js", goal, "").proof().system().warnings();
    assert_eq!((warnings("nu X. X | p").len(), warnings("nu X. <>X").len()), (1, 0));
}

#[test]
fn a_rule_on_one_of_two_copies_strips_to_one_that_keeps_its_formula() {
    for (system, merge) in [("frk", "merge"), ("brk", "merge"), ("js", "thin")] {
        let mut session = on_goal(system, "nu X. X, nu Y. Y | Y", "nu 2; or 2 keep; nu 2");
        let copies = session.proof().next_open(0).unwrap().annotated().copies.clone();
        assert_eq!(copies.as_deref(), Some(&[0, 1, 1][..]));
        assert!(refusal(&mut session, &format!("{merge} 1 2")).contains("differ in more"));
        let mut merged = session.clone();
        merged.run_all([merge]).unwrap();
        assert!(merged.proof().next_open(0).unwrap().annotated().copies.is_none());
        session.run_all(["or 3", "strip"]).unwrap();
        assert!(
            steps(&session).ends_with("or 3 keep; ?") || steps(&session).ends_with("or 2 keep; ?"),
            "{}",
            steps(&session)
        );
    }
}

fn formula(rng: &mut Rng, depth: usize, bound: usize) -> String {
    let part = |rng: &mut Rng, bound: usize| formula(rng, depth - 1, bound);
    match if depth == 0 { 0 } else { rng.u8(if bound == 0 { 6..9 } else { 1..9 }) } {
        0 if bound > 0 => format!("X{}", rng.usize(0..bound)),
        0 => "p".to_owned(),
        1 | 2 => format!("({} | {})", part(rng, bound), part(rng, bound)),
        3 => format!("({} & {})", part(rng, bound), part(rng, bound)),
        4 => format!("[]{}", part(rng, bound)),
        5 => format!("<>{}", part(rng, bound)),
        6 => format!("(mu X{bound}. {})", part(rng, bound + 1)),
        _ => format!("(nu X{bound}. {})", part(rng, bound + 1)),
    }
}

/// Random rules and links, with the bookkeeping sometimes done and sometimes not.
fn random_session(rng: &mut Rng, system: &str) -> Session {
    let goal = (0..rng.usize(1..3)).map(|_| formula(rng, 4, 0)).collect::<Vec<_>>().join(", ");
    let mut session = on_goal(system, &goal, "");
    for _ in 0..24 {
        let Some(leaf) = session.proof().next_open(rng.usize(0..session.proof().len())) else {
            break;
        };
        let offers = session.proof().system().offers(leaf.annotated());
        let rules = offers
            .into_iter()
            .map(|offer| offer.command)
            .filter(|rule| rule != "decompose" && (!rule.starts_with("wk") || rng.u8(0..6) == 0));
        let (rules, node) = (rules.collect::<Vec<_>>(), leaf.number());
        let rule =
            rng.choice(rules).unwrap_or_default() + if rng.u8(0..12) == 0 { " keep" } else { "" };
        let command = if leaf.depth() > 5 && rng.u8(0..3) == 0 { "link" } else { &rule };
        let keeping = if rng.u8(0..4) > 0 && !system.starts_with("mu") {
            Keeping::Greedy
        } else {
            Keeping::ByHand
        };
        let _ = session.run(node, command, &Context { keeping, ..Context::default() });
    }
    session
}

#[test]
fn what_the_kernel_accepts_strips_to_a_sound_proof() {
    for system in ["frk", "brk", "js"] {
        let (mut invariants, mut disturbed) = (0, 0);
        for seed in 0..100 {
            let mut rng = Rng::with_seed(seed);
            let mut session = random_session(&mut rng, system);
            while let Some(bud) =
                session.proof().first_from(0, |tally| tally.faulty).map(Node::number)
            {
                session.run(bud, "prune", &Context::default()).unwrap();
            }
            assert_sound(&session);
            invariants += session.proof().tally().buds;
            disturbed += disturb(&mut rng, &mut session, 10);
        }
        assert!(invariants > 15 && disturbed > 5, "{system}: {invariants} {disturbed}");
    }
}

#[test]
fn sound_preproofs_translate_between_all_five_systems() {
    let options = Options { max_nodes: 3_000, ..Options::default() };
    let (mut translated, mut too_large) = (0, 0);
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let session = random_session(&mut rng, SYSTEMS[seed as usize % 5]);
        let is_sound = strip_is_sound(&session);
        for system in SYSTEMS.into_iter().filter(|_| session.proof().tally().buds > 0) {
            let mut other = session.clone();
            match other.annotate(Some(system), &options) {
                Ok(_) => {
                    assert!(
                        is_sound
                            && other.proof().tally().faulty == 0
                            && other.setup().system == system,
                        "seed {seed}"
                    );
                    assert_sound(&other);
                    translated += 1;
                }
                Err(Unannotated::TooLarge(_)) => too_large += 1,
                Err(why) => assert!(
                    !is_sound && matches!(why, Unannotated::NotAProof(_)),
                    "seed {seed} to {system}: {why}"
                ),
            }
        }
    }
    assert!(translated > 200 && too_large * 30 < translated, "{translated} {too_large}");
}

#[test]
fn embedding_keeps_the_tree_and_the_invariants() {
    let invariants = |session: &Session| -> Vec<_> {
        session.proof().nodes().filter_map(|node| Some(node.invariant()?.to_vec())).collect()
    };
    let stripped = |session: &Session| safra::tactics::strip(session.proof());
    let mut seen = 0;
    for seed in 0..150 {
        let session = random_session(&mut Rng::with_seed(seed), "frk");
        let mut embedded = session.clone();
        embedded.run_all(["embed"]).unwrap();
        assert_eq!(
            (embedded.setup().system.as_str(), stripped(&embedded)),
            ("mu", stripped(&session))
        );
        assert!(
            invariants(&session).iter().all(|chips| invariants(&embedded).contains(chips)),
            "seed {seed}"
        );
        seen += invariants(&session).len();
    }
    assert!(seen > 20, "{seen}");
    for (system, plain) in [("brk", "mu-boolean"), ("js", "mu")] {
        let session = on_goal(system, "nu X. []X | []X", "nu; or; mod; link 0; annotate; embed");
        assert_eq!(
            (session.setup().system.as_str(), verdict(&session)),
            (plain, Verdict::ResetProof)
        );
    }
}

#[test]
fn one_command_compares_the_systems() {
    let rows = on_goal("mu", "nu X. []X", "nu; mod; link 0").compare(&Options::default()).unwrap();
    let sizes: Vec<_> =
        rows.iter().map(|row| (row.system, row.nodes, row.longest_control, row.resets)).collect();
    assert_eq!(
        sizes,
        [
            ("mu", 6, 2, 1),
            ("mu-boolean", 6, 2, 1),
            ("frk", 5, 2, 1),
            ("brk", 5, 2, 1),
            ("js", 5, 2, 1)
        ]
    );
}
