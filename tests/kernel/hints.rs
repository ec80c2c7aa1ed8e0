//! Following hints alone finishes a proof, a step at a time.

use std::collections::HashSet;
use std::path::Path;

use fastrand::Rng;
use safra::base::Budget;
use safra::board::ResetRule;
use safra::proof::{Node, Verdict};
use safra::session::{Context, Session, files};
use safra::systems::{Catalogue, Setup, goedel};
use safra::tactics::{Options, Unannotated};

use crate::random;
use crate::support::{
    assert_sound, logical_size, loops, on_goal, on_graph, rounds, setup, start, steps, verdict,
};

const ALTERNATION: &str = "(nu X. mu Y. (p & <>X) | <>Y) | (mu Z. nu W. (!p | []Z) & []W)";

fn load(path: &str) -> Session {
    files::load(Catalogue::standard(), &Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// Takes the step of each hint until there is none, and gives all that they said.
#[track_caller]
fn follow(session: &mut Session) -> String {
    let (beginning, mut seen, mut said) = (steps(session), HashSet::new(), String::new());
    session.set_strict(true);
    loop {
        let context = || format!("{:?}\nfrom {beginning}\n{said}", session.setup());
        let hint = session
            .advise(None, &Budget::default())
            .unwrap_or_else(|why| panic!("{why}\n{}", context()));
        assert!(seen.insert(steps(session)) && seen.len() < 3_000, "a loop: {}", context());
        let Some(step) = &hint.step else {
            assert_eq!(verdict(session), Verdict::ResetProof, "{}\n{}", hint.why(), context());
            assert_sound(session);
            return said;
        };
        assert_eq!(hint.sentences.len(), 3);
        said += &format!("{step}  {}\n", hint.why());
        let outcome =
            session.run(0, step, &Context::default()).unwrap_or_else(|why| panic!("{why}\n{said}"));
        assert!(outcome.dropped.is_empty(), "{said}");
        assert!(
            step.contains("rename") || session.steps().next_back().unwrap().actions.len() == 1,
            "{said}"
        );
    }
}

/// The logical size of the annotation, if that is small.
fn annotated_size(session: &Session) -> Option<u32> {
    let mut annotated = session.clone();
    annotated.annotate(None, &Options { max_nodes: 100, ..Options::default() }).ok()?;
    Some(logical_size(annotated.proof()))
}

/// Does what someone with no plan might: any rule, any bookkeeping and any link.
fn blunder(rng: &mut Rng, session: &mut Session, times: usize) {
    session.set_strict(true);
    for _ in 0..times {
        let goals: Vec<Node<'_>> = session.proof().nodes().filter(|node| node.is_open()).collect();
        let Some(goal) = rng.choice(goals) else { return };
        let offers = session.proof().system().offers(goal.annotated()).into_iter();
        let mut commands: Vec<String> =
            offers.map(|offer| offer.command).filter(|it| it != "explore").collect();
        commands.extend(["link".to_owned(), format!("weak {}", rng.usize(1..4))]);
        let (node, command) = (goal.number(), rng.choice(commands).unwrap());
        drop(session.run(node, &command, &Context::default()));
    }
}

#[test]
fn from_the_start_of_a_graph_hints_take_no_more_rules_than_annotation() {
    let names = ["ackermann", "lexicographic-2", "permuted-arguments", "diamond-needs-both"];
    let shipped = names.map(|name| load(&format!("tests/data/graphs/{name}.ron")));
    let random = (0..50 * rounds())
        .map(|seed| on_graph(&random::graph(&mut Rng::with_seed(seed), 3, 3), ""));
    let mut count = 0;
    for mut session in shipped.into_iter().chain(random) {
        let Some(size) = annotated_size(&session) else { continue };
        let said = follow(&mut session);
        assert!(logical_size(session.proof()) <= size && !said.contains("prune"), "{size}\n{said}");
        count += 1;
    }
    assert!(count > 12, "{count}");
}

#[test]
fn hints_finish_a_graph_from_any_position() {
    let mut count = 0;
    for seed in 0..50 * rounds() {
        let mut rng = Rng::with_seed(seed);
        let graph = random::graph(&mut rng, 3, 3);
        let reset = if seed % 4 == 0 { ResetRule::Variant } else { ResetRule::Standard };
        let mut session = start(Setup { reset, ..setup(&graph) }, "");
        let options = Options { max_nodes: 1, ..Options::default() };
        if let Err(Unannotated::NotAProof(_)) = session.clone().annotate(None, &options) {
            let hint = session.advise(None, &Budget::default()).unwrap();
            assert!(hint.step.is_none() && hint.why().contains("fails the trace condition"));
        } else if annotated_size(&session).is_some_and(|size| size < 40) {
            blunder(&mut rng, &mut session, 25);
            follow(&mut session);
            count += 1;
        }
    }
    assert!(count > 8, "{count}");
}

#[test]
fn hints_prove_an_alternating_formula_in_every_system() {
    for system in ["mu", "mu-boolean", "frk", "brk", "js"] {
        let mut session = on_goal(system, ALTERNATION, "");
        follow(&mut session);
        assert!(session.proof().len() <= 30, "{system}: {}", session.proof().len());
    }
}

#[test]
fn hints_finish_a_formula_from_any_position() {
    for (system, seed) in ["mu", "frk", "js"].into_iter().cycle().zip(0..3 * rounds()) {
        let mut session =
            on_goal(system, "nu X. mu Y. (p & <>X) | <>Y, mu Z. []Z | !p, nu W. []W & []W", "");
        blunder(&mut Rng::with_seed(seed), &mut session, 12);
        follow(&mut session);
    }
}

#[test]
fn hints_work_in_calculi_from_files() {
    for name in ["gl/loeb", "kleene/sliding", "ltl/induction", "pdl/induction"] {
        for seed in 1..=rounds() {
            let mut session = load(&format!("sessions/{name}.ron"));
            session.seek(0).unwrap();
            blunder(&mut Rng::with_seed(seed), &mut session, 8 * (seed % 3) as usize);
            follow(&mut session);
        }
    }
}

/// The plain proof of a session in `system`.
fn plain(path: &str, system: &str) -> Session {
    let mut session = load(path);
    session.strip().unwrap();
    let setup = Setup { system: system.to_owned(), ..session.setup().clone() };
    session.restart("in another system", setup).unwrap();
    session.compacted().unwrap()
}

#[test]
fn in_arithmetic_hints_follow_the_cycles_that_are_there() {
    for system in ["arithmetic", "ra"] {
        for name in ["zero-plus", "even-or-odd", "induction"] {
            follow(&mut plain(&format!("sessions/arithmetic/{name}.ron"), system));
        }
        // A lap that has not been linked will do too.
        let mut session = plain("sessions/arithmetic/zero-plus.ron", system);
        let bud = session.proof().next_blocker(0).unwrap().number();
        session.run(bud, "prune", &Context::default()).unwrap();
        follow(&mut session.compacted().unwrap());
    }
}

#[test]
fn hints_keep_the_program() {
    for system in ["goedel", "rgt"] {
        for name in ["add", "multiply"] {
            let mut session = plain(&format!("sessions/goedel/{name}.ron"), system);
            let results = |session: &Session| {
                ["0 0", "1 2", "2 1", "2 3", "3 2"].map(|numbers| {
                    goedel::evaluate(session.proof(), numbers, &Budget::default()).unwrap()
                })
            };
            let before = results(&session);
            follow(&mut session);
            assert_eq!(results(&session), before);
        }
        // Parity. Its bud has the sequent of the second Cond too, and a link there would give 1 for 2.
        let mut parity = on_goal(system, "N => N", "cond; zero; cond; cut N; zero; succ; link 0");
        follow(&mut parity);
        let result = |n: u64| goedel::evaluate(parity.proof(), &n.to_string(), &Budget::default());
        assert!((0..7).all(|n| result(n) == Ok(n % 2)));
    }
}

#[test]
fn hints_give_reasons_in_terms_of_the_board() {
    let said = follow(&mut on_graph(&loops(1, &[&[(0, 1, 0)]]), ""));
    assert!(said.contains("row x0 has no stack, so its progress would leave no chip"), "{said}");
    assert!(said.contains("go round once more, since the companion 1 has no chip yet"), "{said}");
    let graph = loops(2, &[&[(0, 1, 0)], &[(0, 1, 0), (1, 1, 1)]]);
    let session = on_graph(&graph, "0: pop; 1: step; 3: step; 5: step; 6: pop; 7: step; 9: step");
    let hint = session.advise(Some(10), &Budget::default()).unwrap();
    assert_eq!(hint.sentences[0], "This goal can be closed without another lap.");
    assert!(hint.step.as_ref().unwrap().starts_with("10: reset "), "{hint:?}");
}

#[test]
fn a_hint_says_when_to_go_back() {
    let mut session = load("tests/data/graphs/ackermann.ron");
    for _ in 0..30 {
        session.run_all(["step"]).unwrap();
    }
    let hint = session.advise(None, &Budget::default()).unwrap();
    assert_eq!(hint.step.as_deref(), Some("0: prune"));
    assert!(hint.why().contains("far longer than going back"));
    let lost = on_goal("mu", "p | !p", "or; wk 1");
    assert_eq!(lost.advise(None, &Budget::default()).unwrap().step.as_deref(), Some("1: prune"));
    assert_eq!(on_goal("mu", "p | q", "or").advise(None, &Budget::default()).unwrap().step, None);
}

#[test]
fn where_the_search_may_not_end_hints_follow_the_cycles_that_are_there() {
    for name in
        ["clkid/append", "clkid/p-and-q", "clkid/hydra", "mumall/lists", "lambek/star-commutes"]
    {
        let mut session = load(&format!("sessions/{name}.ron"));
        session.strip().unwrap();
        let said = follow(&mut session);
        assert_eq!(
            session.proof().next_blocker(0).map(|node| node.number()),
            None,
            "{name}: {said}"
        );
    }
}
