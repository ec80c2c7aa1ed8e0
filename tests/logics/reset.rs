//! RA and RGT.

use fastrand::Rng;
use safra::proof::{Node, Verdict};
use safra::session::{Context, Session};
use safra::tactics::{Keeping, Options, Unannotated};

use crate::programs::random_program;
use crate::support::*;

#[test]
fn the_rules_of_ra_treat_assignments_as_the_paper_does() {
    let table = [
        ("P(Sx)", "focus x, Sx", "ε; x ↦ ε, Sx ↦ ε | ⇒ P(Sx)"),
        ("y < x => P(y)", "focus x; <L", "a; y ↦ a | ⇒ P(y)"),
        ("y < x => P(x)", "focus x; less", "ε; ∅ | ⇒ P(x)"),
        ("y < x =>", "focus x; less keep", "a; y ↦ a, x ↦ ε | y < x ⇒"),
        ("y < x =>", "focus x; less keep; less keep", "ab; y ↦ a, y ↦ b, x ↦ ε | y < x ⇒"),
        ("y < x =>", "focus x; less keep; less keep; wk y [a], x", "b; y ↦ b | y < x ⇒"),
        // A logical rule makes no letter, though its premise has an inequality.
        ("y < x -> p", "focus x; impR", "ε; x ↦ ε | y < x ⇒ p"),
        ("y < x => P(y) & q", "focus x; less; andR", "a; y ↦ a | ⇒ P(y); ε; ∅ | ⇒ q"),
        // As printed, Sub would leave the assignment on a term that the premise lacks.
        (
            "y < x => P(y)",
            "focus x; less; sub u := y, v := y in P(u), P(v)",
            "a; u ↦ a, v ↦ a | ⇒ P(u), P(v)",
        ),
        ("y < x, y = Sz => P(y)", "focus x; less; eqL", "a; Sz ↦ a | ⇒ P(Sz)"),
        ("y < x, z < y => P(z)", "focus x; less 1; less", "ab; z ↦ ab | ⇒ P(z)"),
        ("y < x, z < y => P(z)", "focus x; less 1; less; reset a", "a; z ↦ a | ⇒ P(z)"),
    ];
    for (goal, commands, expected) in table {
        assert_eq!(goals(&on_goal("ra", goal, commands)), expected, "{goal} by {commands}");
    }
    let mut both = on_goal("ra", "y < x => P(x, y)", "focus x, y");
    both.run_all(["wk 1; x"]).unwrap();
    assert_eq!(goals(&both), "ε; y ↦ ε | ⇒ P(x, y)");
}

#[test]
fn the_stored_spelling_of_a_wk_in_ra_is_read_back() {
    let start = on_goal("ra", "y < x => P(x, y)", "focus x, y");
    let stored = |command: &str| {
        let mut session = start.clone();
        session.run_all([command]).unwrap_or_else(|why| panic!("{command}: {why}"));
        let rule = session.proof().node(1).unwrap().derivation().unwrap().rule.to_string();
        (rule, goals(&session))
    };
    for (typed, spelt) in [("wk x", "wk x [ε]"), ("wk ; x", "wk x [ε]"), ("wk 1 ;x", "wk 1; x [ε]")]
    {
        let first = stored(typed);
        assert_eq!(stored(&first.0), first, "{typed}");
        assert_eq!(first.0, spelt);
    }
}

#[test]
fn the_rules_of_rgt_treat_annotations_as_the_paper_does() {
    let table = [
        ("N, N -> N => N", "", "ε | N^{ε}, (N → N)^{ε} ⇒ N"),
        ("N => N", "cond", "ε | ⇒ N; a | N^{a} ⇒ N"),
        ("N => N -> N", "cond; right; zero; right; ex", "a | N^{ε}, N^{a} ⇒ N"),
        ("N => N", "cond; zero; ctr; cut N; zero", "a | N^{a}, N^{a}, N^{ε} ⇒ N"),
        ("N => N", "cond; zero; wk", "ε | ⇒ N"),
        // The numbers need not stand at the end of the context.
        ("N, N -> N => N", "cond 1; zero; cond 1; zero; reset", "a | N^{a}, (N → N)^{ε} ⇒ N"),
    ];
    for (goal, commands, expected) in table {
        assert_eq!(goals(&on_goal("rgt", goal, commands)), expected, "{goal} by {commands}");
    }
}

#[test]
fn near_misses_of_the_bookkeeping_say_which_condition_failed() {
    let table = [
        // The printed Reset needs no cover, and would make an invariant of any letter that lasts.
        ("ra", "y < x => P(y)", "focus x; less", "reset a", "it ends the assignment y ↦ a"),
        ("ra", "y < x, z < y => P(z)", "focus x; less 1; less keep", "reset a", "covered"),
        ("rgt", "N => N", "cond; zero", "reset a", "it ends the annotation a of entry 1"),
        ("rgt", "N => N", "cond; zero; ctr; cond; zero", "reset a", "covered"),
        ("ra", "y < x =>", "focus y", "less", "nothing is assigned to x"),
        ("ra", "y < x", "focus x", "less 1", "on the right"),
        (
            "ra",
            "y < x, z < y =>",
            "focus x; less 1 keep; less 1 keep",
            "less 2",
            "`less 2 [a]` and `less 2 [b]`",
        ),
        ("ra", "y < x =>", "focus x; less keep", "less keep @ a", "not fresh"),
        ("ra", "P(x)", "", "focus y", "not a term of this sequent"),
        ("ra", "forall x. P(Sx)", "", "focus Sx", "not a term of this sequent"),
        ("ra", "P(x)", "focus x", "wk x [a]", "no assignment x ↦ a"),
        ("ra", "P(x)", "", "pop", "`focus TERM`"),
        ("rgt", "N => N", "", "pop", "RGT has no `pop`"),
    ];
    for (system, goal, commands, command, reason) in table {
        let why = refusal(&mut on_goal(system, goal, commands), command);
        assert!(why.contains(reason), "{goal} by {commands}; {command}: {why}");
    }
}

#[test]
fn each_less_strips_to_a_step_that_progresses() {
    let session = on_goal("ra", "y < x, z < y => P(z)", "focus x; less 1; less");
    assert_eq!(steps(&after(&session, "strip")), "wk; wk 1; wk; wk 1; ?");
    // The only rule on this cycle is <L.
    let session =
        on_goal("ra", "x < x =>", "focus x; less keep; wk x [ε]; less keep; wk x [a]; reset; link");
    assert_eq!(verdict(&session), Verdict::ResetProof);
    assert_eq!(verdict(&after(&session, "strip")), Verdict::CyclicProof);
    assert_eq!(verdict(&after(&session, "strip; annotate ra")), Verdict::ResetProof);
}

#[test]
fn translating_back_and_forth_does_not_grow_a_proof() {
    for name in ["zero-plus", "induction", "strong-induction-ra"] {
        let notes = |session: &Session| {
            session.proof().nodes().filter_map(Node::note).collect::<Vec<_>>().join(" ")
        };
        let given = shipped("arithmetic", name);
        let once = after(&given, "strip; annotate ra");
        let again = after(&once, "strip; annotate ra; annotate arithmetic; annotate ra");
        assert!(
            logical_size(again.proof()) <= logical_size(once.proof()),
            "{name}: {}\n{}",
            steps(&once),
            steps(&again)
        );
        assert!(
            again.proof().nodes().all(|node| node.rule().is_none_or(|rule| &*rule.text != "wk"))
        );
        assert_eq!((verdict(&again), notes(&again)), (Verdict::ResetProof, notes(&given)));
    }
}

/// Inequalities, calls of the goal on other terms, and bookkeeping. Most goals stay open.
fn random_descent(rng: &mut Rng, system: &str, keeping: Keeping) -> Session {
    let (mut session, context) =
        (on_goal(system, "P(x, y)", ""), Context { keeping, ..Context::default() });
    let mut node = 0;
    for turn in 0..rng.usize(4..9) {
        let goal = session.proof().node(node).unwrap();
        let values = session.proof().system().logic().values(goal.sequent());
        let term =
            |rng: &mut Rng| rng.choice(&values).map_or("0".to_owned(), |value| value.name.clone());
        let offers = session
            .proof()
            .system()
            .offers(goal.annotated())
            .into_iter()
            .map(|offer| offer.command);
        let books: Vec<String> = offers
            .filter(|rule| ["focus", "less", "reset"].iter().any(|word| rule.starts_with(word)))
            .collect();
        let command = match if turn < 2 { 0 } else { rng.u8(0..8) } {
            0 | 1 => format!("cut z{turn} < {}", term(rng)),
            2 => rng.choice(books).unwrap_or(format!("cut {} = {}", term(rng), term(rng))),
            3 => format!("cut P(z{}, {})", rng.u8(0..2), term(rng)),
            4 => format!("use 0 x := {}, y := {}", term(rng), term(rng)),
            _ => format!("use 0 {} := z{}", rng.choice(["x", "y"]).unwrap(), rng.u8(0..2)),
        };
        node = session.run(node, &command, &context).map_or(node, |outcome| outcome.focus);
    }
    session
}

fn random_session(rng: &mut Rng, system: &str) -> Session {
    let keeping = if rng.bool() { Keeping::Greedy } else { Keeping::ByHand };
    match system {
        "arithmetic" | "ra" => random_descent(rng, system, keeping),
        _ => random_program(rng, system, keeping),
    }
}

/// Changes the bookkeeping at random, and counts the changed proofs that still had all invariants.
fn disturb(rng: &mut Rng, session: &mut Session) -> usize {
    let mut accepted = 0;
    for _ in 0..10 {
        let node = session.proof().node(rng.usize(0..session.proof().len())).unwrap();
        let offers = session
            .proof()
            .system()
            .offers(node.annotated())
            .into_iter()
            .map(|offer| offer.command);
        let books = offers.filter(|rule| {
            ["focus", "less", "reset"].iter().any(|word| rule.starts_with(word))
                || rule.ends_with(']')
        });
        let reset = rng.choice(node.board().control()).map(|chip| format!("reset {chip}"));
        let offered = rng.choice(books.collect::<Vec<_>>());
        let command = if node.is_structural() {
            "remove".to_owned()
        } else {
            offered.or(reset).unwrap_or_default()
        };
        if session.run(node.number(), &command, &Context::default()).is_ok() {
            assert_sound(session);
            match session.proof().tally() {
                tally if tally.faulty == 0 && tally.buds > 0 => accepted += 1,
                _ => drop(session.undo().unwrap()),
            }
        }
    }
    accepted
}

fn options() -> Options {
    Options { max_nodes: 600, ..Options::default() }
}

#[test]
fn what_the_kernel_accepts_strips_to_a_sound_proof() {
    for system in ["ra", "rgt"] {
        let (mut invariants, mut disturbed) = (0, 0);
        for seed in 0..50 {
            let rng = &mut Rng::with_seed(seed);
            let mut session = random_session(rng, system);
            assert_sound(&session);
            if session.annotate(None, &options()).is_err() {
                while let Some(bud) =
                    session.proof().first_from(0, |tally| tally.faulty).map(Node::number)
                {
                    session.run(bud, "prune", &Context::default()).unwrap();
                }
            }
            assert_sound(&session);
            invariants += session.proof().tally().buds;
            disturbed += disturb(rng, &mut session);
        }
        assert!(invariants > 15 && disturbed > 5, "{system}: {invariants} {disturbed}");
    }
}

#[test]
fn sound_preproofs_of_arithmetic_translate_both_ways() {
    let (mut translated, mut wrong, mut too_large) = (0, 0, 0);
    for seed in 0..100 {
        let session =
            random_session(&mut Rng::with_seed(seed), ["arithmetic", "ra"][seed as usize % 2]);
        let is_sound = strip_is_sound(&session);
        for system in ["arithmetic", "ra"].into_iter().filter(|_| session.proof().tally().buds > 0)
        {
            let mut other = session.clone();
            match other.annotate(Some(system), &options()) {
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
                Err(why) => {
                    assert!(
                        !is_sound && matches!(why, Unannotated::NotAProof(_)),
                        "seed {seed} to {system}: {why}"
                    );
                    wrong += 1;
                }
            }
        }
    }
    assert!(
        translated > 30 && wrong > 30 && too_large * 5 < translated,
        "{translated} {wrong} {too_large}"
    );
}

#[test]
fn embedding_keeps_the_tree_and_the_invariants() {
    let invariants = |session: &Session| -> Vec<_> {
        session.proof().nodes().filter_map(|node| Some(node.invariant()?.to_vec())).collect()
    };
    let rules = |session: &Session| -> Vec<_> {
        let stripped = after(session, "strip");
        let step = |node: Node<'_>| {
            (node.rule().map(|rule| rule.text.clone()), node.companion().map(Node::number))
        };
        stripped.proof().nodes().map(step).collect()
    };
    for (system, plain) in [("ra", "arithmetic"), ("rgt", "goedel")] {
        let mut seen = 0;
        for seed in 0..50 {
            let mut session = random_session(&mut Rng::with_seed(seed), system);
            let _ = session.annotate(None, &options());
            let embedded = after(&session, "embed");
            assert_eq!(embedded.setup().system, plain);
            assert_eq!(rules(&embedded), rules(&session), "seed {seed}");
            assert!(
                invariants(&session).iter().all(|chips| invariants(&embedded).contains(chips)),
                "seed {seed}"
            );
            seen += invariants(&session).len();
        }
        assert!(seen > 15, "{system}: {seen}");
    }
}
