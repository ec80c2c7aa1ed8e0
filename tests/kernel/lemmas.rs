//! Lemmas: what may be cited, what a verdict says then, and the commands that work with them.

use std::cell::Cell;

use fastrand::Rng;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use safra::base::Budget;
use safra::proof::{Edit, Node, Proof, Verdict};
use safra::session::files::{self, Source};
use safra::session::{Context, Session};
use safra::systems::{Catalogue, Setup, goedel};
use safra::tactics::Options;

use crate::random;
use crate::support::{loops, on_goal, on_graph, picture, refusal, setup, start, steps, verdict};

const ZERO_PLUS: &str = "lemma zero-plus 0 + x = x; cases x y; close; simp; cong; link; theorem";
const ALWAYS: &str = "lemma always nu X. []X; nu; mod; link; theorem";
const ADD: &str = "lemma add N, N => N; rec 2; id; succ 3; theorem";

fn run(session: &mut Session, commands: &str) {
    session.run_all(commands.split(';')).unwrap();
}

/// Every proof of a session, whichever is selected.
fn pictures(session: &Session) -> Vec<(String, Vec<String>)> {
    let mut session = session.clone();
    session.select(None).unwrap();
    let lemmas = session.proof().lemmas().iter();
    let lemmas = lemmas.map(|lemma| (lemma.name().to_owned(), picture(lemma.proof())));
    lemmas.chain([(String::new(), picture(session.proof()))]).collect()
}

fn open(text: &str) -> Result<Session, files::FileError> {
    files::open(Catalogue::standard(), &Source::new("test.ron", text))?.whole()
}

fn reloaded(session: &Session) -> Session {
    let text = files::session_text(session).unwrap();
    let again = open(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(pictures(&again), pictures(session), "{text}");
    assert_eq!((again.selected(), files::session_text(&again).unwrap()), (None, text));
    again
}

fn weakest(session: &Session) -> String {
    session.proof().weakest(&Budget::default()).to_string()
}

fn goal(proof: &Proof) -> String {
    proof.system().logic().write(proof.root().sequent()).unwrap()
}

/// A finished theorem that cites a lemma, in each of the ten systems.
fn in_every_system() -> Vec<Session> {
    let mut graph = loops(1, &[&[(0, 1, 0)]]);
    graph.add_edge(0, 0, crate::support::map(&[(0, 1, 0)])).unwrap();
    let mut sessions =
        vec![on_graph(&graph, "lemma loop n0; explore; theorem; step; use loop; use loop")];
    for system in ["mu", "mu-boolean", "frk", "brk", "js"] {
        let commands = format!("{ALWAYS}; or; mod; use always");
        sessions.push(on_goal(system, "<>p | []nu X. []X", &commands));
    }
    for system in ["arithmetic", "ra"] {
        sessions.push(on_goal(system, "0 + z * z = z * z", &format!("{ZERO_PLUS}; use zero-plus")));
    }
    for system in ["goedel", "rgt"] {
        sessions.push(on_goal(system, "N => N", &format!("{ADD}; use add 1 1")));
    }
    sessions
}

#[test]
fn a_lemma_is_cited_annotated_stripped_and_put_in_place_in_every_system() {
    let sessions = in_every_system();
    assert_eq!(sessions.len(), 10);
    for mut session in sessions {
        let (system, stated) = (session.setup().system.clone(), goal(session.proof()));
        assert_eq!(
            (verdict(&session), session.proof().tally().buds),
            (Verdict::CyclicProof, 0),
            "{system}"
        );
        let cited = pictures(&session);
        run(&mut session, "annotate");
        assert_eq!(verdict(&reloaded(&session)), Verdict::ResetProof, "{system}");
        run(&mut session, "strip");
        assert_eq!(
            reloaded(&session).proof().lemmas()[0].proof().tally().structural,
            0,
            "{system}"
        );
        run(&mut session, &format!("annotate {system}; inline all"));
        assert_eq!((session.proof().citations().count(), goal(session.proof())), (0, stated));
        assert!(verdict(&session).is_proof() && session.proof().tally().buds > 0, "{system}");
        run(&mut session, "annotate");
        assert_eq!(verdict(&reloaded(&session)), Verdict::ResetProof, "{system}");
        while pictures(&session) != cited {
            session.undo().unwrap();
        }
    }
}

#[test]
fn only_an_earlier_lemma_with_exactly_that_sequent_can_be_cited() {
    let mut session = on_goal("arithmetic", "0 + z = z", ZERO_PLUS);
    let error = session.proof().clone().perform(&Edit::apply(0, "use zero-plus")).unwrap_err();
    assert!(error.message().contains("not the statement"), "{error}");
    run(&mut session, "lemma later 0 + x = x; lemma zero-plus; 0: prune");
    assert!(refusal(&mut session, "use zero-plus").contains("cannot cite itself"));
    assert!(refusal(&mut session, "use later").contains("comes after"));
    for name in ["zero-plus", "later"] {
        assert!(session.proof().clone().perform(&Edit::apply(0, format!("use {name}"))).is_err());
    }
    // Each goal of the μ-calculus numbers its formulas from 0, so equal numbers must not count.
    let session = on_goal("mu", "mu X. []X", ALWAYS);
    assert!(session.proof().clone().perform(&Edit::apply(0, "use always")).is_err());
}

#[test]
fn the_verdict_is_the_weakest_of_those_that_the_proof_rests_on() {
    let mut session =
        on_goal("mu", "mu X. []X", "lemma unused ff; theorem; lemma a mu X. []X; theorem");
    run(&mut session, "lemma b mu X. []X; use a; theorem; use b");
    assert_eq!(weakest(&session), "unfinished, because of the lemma `a`");
    run(&mut session, "lemma a; mu; mod; link; theorem");
    assert_eq!(weakest(&session), "not a proof, because of the lemma `a`");
    assert!(refusal(&mut session, "annotate").starts_with("in the lemma `a`"));
    session.undo().unwrap();
    assert_eq!(session.selected(), Some("a"));
    assert_eq!(weakest(&reloaded(&session)), "unfinished, because of the lemma `a`");

    let wrong = "lemma wrong mu X. []X; mu; mod; link; theorem";
    let mut session = on_goal("mu", "nu X. []X", &format!("{wrong}; {ALWAYS}; use always"));
    assert_eq!(weakest(&session), "cyclic proof, because of the lemma `always`");
    for system in [None, Some("js")] {
        assert!(session.annotate(system, &Options::default()).unwrap().message.contains("`wrong`"));
        assert_eq!(weakest(&session), "reset proof");
    }
}

#[test]
fn no_trace_passes_through_a_citation() {
    // The lemma progresses, but the theorem's own cycle does not.
    let mut session = on_graph(&loops(1, &[&[(0, 1, 0)], &[(0, 0, 0)]]), "lemma a n0; theorem");
    run(&mut session, "step; use a; link 0");
    assert_eq!(weakest(&session), "not a proof");
}

#[test]
fn a_new_statement_reopens_the_citations_and_keeps_the_rest() {
    let mut session = on_goal("mu", "[](nu X. []X) & nu X. []X", ALWAYS);
    run(&mut session, "and; mod; use always; 2: note why; 3: use always; lemma always");
    let before = pictures(&session);
    run(&mut session, "goal νX.□X");
    assert_eq!(pictures(&session), before);
    let outcome = session.run(0, "goal p, nu X. []X", &Context::default()).unwrap();
    assert!(outcome.message.contains("Reopened 2 citations"), "{}", outcome.message);
    assert!(steps(&session).starts_with("nu 2; "), "{}", steps(&session));
    let theorem = reloaded(&session);
    assert_eq!(steps(&theorem), "and 1; mod; ?; ?");
    assert_eq!(theorem.proof().node(2).unwrap().note(), Some("why"));
    session.undo().unwrap();
    assert_eq!(pictures(&session), before);
    assert!(refusal(&mut session, "forget always").contains("the theorem cites"));
}

#[test]
fn a_goal_or_a_subtree_becomes_a_lemma() {
    let mut session =
        on_goal("mu", "(q | !q) & []nu X. []X", "and; extract later; 2: mod; nu; mod; link 3");
    run(&mut session, "4: note here; annotate");
    let at_bud = format!("{}: extract part", session.proof().len() - 1);
    assert!(refusal(&mut session, &at_bud).contains("must hold its own cycles"));
    run(&mut session, "2: extract box");
    assert_eq!(steps(&session), "and 1; use later; use box");
    assert_eq!(weakest(&session), "unfinished, because of the lemma `later`");
    run(&mut session, "lemma later; or; ax; lemma box");
    assert!(session.proof().nodes().any(|node| node.note() == Some("here")));
    assert_eq!(verdict(&reloaded(&session)), Verdict::ResetProof);
}

#[test]
fn formulas_are_followed_where_the_lemma_orders_them_otherwise() {
    let lemma = "lemma l p & q, !p | !q; or 2; and 1; ax; ax; theorem";
    let mut session =
        on_goal("mu", "(!q & r) | (!p | !q), p & q", &format!("{lemma}; or 1; use l"));
    run(&mut session, "inline all");
    assert_eq!((verdict(&session), session.proof().citations().count()), (Verdict::ResetProof, 0));
}

#[test]
fn a_program_calls_its_lemmas() {
    let double = "lemma double N => N; use add 1 1; theorem";
    let mut session =
        on_goal("goedel", "N => N", &format!("{ADD}; {double}; use double 1 keep; use add 1 2"));
    for command in ["note", "annotate rgt", "inline all"] {
        run(&mut session, command);
        assert_eq!(goedel::evaluate(session.proof(), "7", &Budget::default()), Ok(21), "{command}");
    }
    let session = on_goal("goedel", "N => N", "lemma open N => N; theorem; use open");
    let refusal = goedel::evaluate(session.proof(), "7", &Budget::default()).unwrap_err();
    assert!(refusal.message().starts_with("in the lemma `open`"), "{refusal}");
}

#[test]
fn another_file_is_imported_or_copied() {
    let folder = tempfile::tempdir().unwrap();
    let context = Context { folder: folder.path().into(), ..Context::default() };
    let double = on_goal("goedel", "N => N", &format!("{ADD}; use add 1 1; annotate"));
    files::save(&double, &folder.path().join("double.ron")).unwrap();
    for system in ["goedel", "rgt"] {
        // This `add` has the same statement, but is another program.
        let mut session = on_goal(system, "N => N", "lemma add N, N => N; id 1; theorem");
        for command in ["import double.ron", "import double.ron", "use double"] {
            session.run(0, command, &context).unwrap();
        }
        assert_eq!(Vec::from_iter(session.lemma_names()), ["add", "add-2", "double"]);
        assert_eq!(verdict(&reloaded(&session)), Verdict::ResetProof);
        assert_eq!(goedel::evaluate(session.proof(), "7", &Budget::default()), Ok(14));
        (0..2).for_each(|_| drop(session.undo().unwrap()));
        session.run(0, "use double.ron", &context).unwrap();
        assert_eq!(Vec::from_iter(session.lemma_names()), ["add", "add-2"]);
        assert_eq!(goedel::evaluate(session.proof(), "7", &Budget::default()), Ok(14));
    }
}

#[test]
fn a_tower_of_lemmas_stays_small() {
    let mut session =
        on_goal("mu", "nu X. []X & []X", "lemma l0 nu X. []X & []X; nu; and; mod; link; mod; link");
    for level in 1..=40 {
        let below = format!("mod; use l{}", level - 1);
        run(
            &mut session,
            &format!("theorem; lemma l{level} nu X. []X & []X; nu; and; {below}; {below}"),
        );
    }
    run(&mut session, "theorem; use l40; annotate js");
    let session = &mut reloaded(&session);
    assert_eq!(verdict(session), Verdict::ResetProof);
    assert!(session.proof().rests_on().iter().map(|it| it.proof().len()).sum::<usize>() < 300);
    assert!(refusal(session, "inline all").contains("more than 2000000 nodes"));
}

#[test]
fn a_file_has_each_lemma_with_its_own_steps() {
    let file = |lemmas: &str| {
        format!(
            r#"(version: 2, system: "arithmetic", lemmas: [{lemmas}], goal: "0 + Sz = Sz", steps: ["use a"])"#
        )
    };
    let a =
        r#"(name: "a", goal: "0 + x = x", steps: ["cases x y", "close", "simp", "cong", "link"])"#;
    let mut session = open(&file(a)).unwrap();
    assert_eq!(verdict(&session), Verdict::CyclicProof);
    run(
        &mut session,
        "lemma a; lemma first 0 = 0; theorem; note last; lemma first; close; annotate",
    );
    assert!(reloaded(&session).steps().eq(session.steps()));
    let text = files::session_text(&reloaded(&session).compacted().unwrap()).unwrap();
    assert!(
        text.contains("lemmas: [\n        (name: \"first\"") && !text.contains("\"in "),
        "{text}"
    );
    for (lemmas, lemma, cause) in [
        (format!("{a}, {a}"), "a", "already"),
        (r#"(name: "a", goal: "0 + x = x", steps: ["use a"])"#.into(), "a", "cannot cite itself"),
        (format!(r#"(name: "b", goal: "0 + x = x", steps: ["use a"]), {a}"#), "b", "comes after"),
        (r#"(name: "b", goal: "0 + x = x", steps: ["use c"])"#.into(), "b", "no lemma `c`"),
        (r#"(name: "b", goal: "0 +")"#.into(), "b", "expected"),
        (r#"(name: "7", goal: "0 = 0")"#.into(), "7", "cannot name a lemma"),
    ] {
        let error = open(&file(&lemmas)).err().unwrap();
        assert!(error.cause().contains(cause) && error.lemma() == Some(lemma), "{error}");
    }
}

#[test]
fn a_file_that_ends_in_a_lemma_is_still_about_its_theorem() {
    let session = open(
        r#"(version: 2, system: "mu", goal: "ff", steps: [(edits: ["lemma a := tt", "in a", "0: tt"])])"#,
    );
    assert_eq!(verdict(&session.unwrap()), Verdict::Unfinished);
}

fn random_command(rng: &mut Rng, session: &Session) -> String {
    let proof = session.proof();
    let anywhere = rng.usize(0..proof.len());
    let leaf = proof.next_open(anywhere).map_or(anywhere, Node::number);
    let (name, node) = (format!("l{}", rng.u8(0..3)), rng.u8(0..2));
    match rng.u8(0..24) {
        0..=1 => format!("lemma {name} n{node}"),
        2 => format!("lemma {name}"),
        3..=4 => "theorem".into(),
        5..=9 => format!("{leaf}: use {name}"),
        10..=11 if proof.len() < 30 => format!("{leaf}: step"),
        12..=13 => format!("{leaf}: explore"),
        14 => format!("{leaf}: link"),
        15 => format!("{anywhere}: extract {name}"),
        16 => format!("{anywhere}: {}", rng.choice(["prune", "inline", "note hello"]).unwrap()),
        17 => format!("goal n{node}"),
        18 => format!("forget {name}"),
        _ => rng
            .choice(["annotate", "strip", "variant on", "variant off", "let x = 1"])
            .unwrap()
            .into(),
    }
}

/// The claim of docs/paper.md: a proof with lemmas is one exactly if the single tree is.
#[test]
fn random_sessions_undo_reload_and_agree_with_their_single_tree() {
    let rounds = std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let (cases, rng_seed) = (150 * rounds, RngSeed::Fixed(0));
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let (seed, proofs) = (|| any::<u64>().no_shrink(), Cell::new(0));
    let result = TestRunner::new(config).run(&(seed(), vec(seed(), 0..60)), |(graph, commands)| {
        let graph: Setup = setup(&random::graph(&mut Rng::with_seed(graph), 2, 1));
        let mut session = start(graph, "");
        let mut states = vec![pictures(&session)];
        for seed in commands {
            let command = random_command(&mut Rng::with_seed(seed), &session);
            let is_done = session.run(0, &command, &Context::default()).is_ok();
            states.resize(session.steps().len() + 1, pictures(&session));
            assert_eq!(states.last(), Some(&pictures(&session)), "`{command}`");
            let mut tree = session.clone();
            if is_done && tree.run(0, "inline all", &Context::default()).is_ok() {
                let kind = |it: &Session| verdict(it).name().replace("reset", "cyclic");
                assert_eq!(
                    (kind(&tree), goal(tree.proof())),
                    (kind(&session), goal(session.proof()))
                );
                proofs.set(proofs.get() + usize::from(verdict(&session).is_proof()));
            }
        }
        reloaded(&session);
        assert_eq!(pictures(&session.compacted().unwrap()), pictures(&session));
        for steps in (0..states.len()).rev().chain(0..states.len()) {
            session.select(None).and_then(|()| session.seek(steps)).unwrap();
            assert_eq!(pictures(&session), states[steps], "after {steps} steps");
        }
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(proofs.get() > 20, "only {} proofs rested on lemmas", proofs.get());
}
