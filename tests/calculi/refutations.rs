//! Counterexamples against the semantics, playing against refutations, and analytic rules.

use fastrand::Rng;
use safra::base::Budget;
use safra::proof::Verdict;
use safra::tactics::prover::{Answer, Counterexample, Model, Play, Refutation, Standing};

use crate::meaning::{Formula, Program};
use crate::support::*;

const COMMON_KNOWLEDGE: &str = include_str!("../data/common-knowledge.ron");

fn rounds() -> usize {
    std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// The refutation and a play against it, or `None` if there is a proof that the kernel has confirmed.
fn refute(system: &Chosen, goal: &str) -> Option<(Refutation, Play)> {
    let (session, budget) = (system.session(goal, &[]).unwrap(), Budget::default());
    let (prover, sequent) = (session.prover().unwrap(), session.proof().root().sequent().clone());
    match prover.decide_with_reason(&sequent, &budget).unwrap_or_else(|why| panic!("{goal}: {why}"))
    {
        (Answer::Valid(witness), _) => {
            let (graph, logic) =
                (witness.graph(&budget).unwrap(), session.proof().system().logic());
            assert_eq!(graph.check(logic, &sequent, &budget), Ok(()), "{goal}");
            None
        }
        (_, refutation) => {
            Some((refutation.clone().unwrap(), Play::new(prover, sequent, refutation)))
        }
    }
}

fn model(system: &Chosen, goal: &str) -> Option<Model> {
    match refute(system, goal)?.0.counterexample() {
        Some(Counterexample::Model(model)) => Some(model.clone()),
        other => panic!("{goal}: {other:?}"),
    }
}

fn word(system: &Chosen, goal: &str) -> Option<Vec<String>> {
    match refute(system, goal)?.0.counterexample() {
        Some(Counterexample::Word(word)) => Some(word.clone()),
        other => panic!("{goal}: {other:?}"),
    }
}

/// Each random goal that has no proof is false in its model, which has the `shape` of the logic.
fn models_falsify(logic: &'static str, shape: impl Fn(&Model) -> bool) {
    let (mut rng, system, mut sizes) = (Rng::with_seed(26), Chosen::shipped(logic), Vec::new());
    for round in 0.. {
        if sizes.len() == 500 * rounds() {
            break;
        }
        // A disjunction of several has fewer models, and larger ones.
        let first = Formula::random(&mut rng, logic, 2 + round % 3);
        let or = |all, _| {
            let depth = rng.u32(1..=3);
            let other = Formula::random(&mut rng, logic, depth).later(&mut rng, logic);
            Formula::Binary("|", Box::new(all), Box::new(other))
        };
        let goal = (0..round % 6).fold(first, or);
        let Some(model) = model(&system, &goal.to_string()) else { continue };
        assert!(shape(&model) && !goal.truth(&model)[0], "{goal}\n{model}");
        sizes.push(model.states().len());
    }
    assert!(sizes.iter().any(|&size| size > 3), "{sizes:?}");
    assert!(sizes.iter().sum::<usize>() < 3 * sizes.len(), "the models are large: {sizes:?}");
}

#[test]
fn a_looping_word_falsifies_each_unprovable_goal_of_ltl() {
    models_falsify("ltl", |model| model.states().iter().all(|state| state.next.len() == 1));
}

#[test]
fn a_strict_order_falsifies_each_unprovable_goal_of_gl() {
    models_falsify("gl", |model| {
        model.states().iter().enumerate().all(|(at, state)| {
            let mut further = state.next.iter().flat_map(|&next| &model.states()[next].next);
            !state.next.contains(&at) && further.all(|it| state.next.contains(it))
        })
    });
}

#[test]
fn a_kripke_model_falsifies_each_unprovable_goal_of_pdl() {
    models_falsify("pdl", |model| model.states().iter().all(|state| state.next.is_empty()));
}

#[test]
fn a_word_separates_the_sides_of_each_unprovable_inclusion() {
    let (mut rng, kleene, mut lengths) =
        (Rng::with_seed(26), Chosen::shipped("kleene"), Vec::new());
    for _ in 0..1_000 * rounds() {
        let [left, right, more] = [4, 4, 2].map(|depth| Program::random(&mut rng, "kleene", depth));
        let goal = format!("{left} <= {right}, {more}");
        let Some(word) = word(&kleene, &goal) else { continue };
        assert!(
            left.accepts(&word) && !right.accepts(&word) && !more.accepts(&word),
            "{goal}: {word:?}"
        );
        lengths.push(word.len());
    }
    assert!(lengths.len() >= 500 && lengths.iter().any(|&length| length > 2), "{lengths:?}");
}

#[test]
fn counterexamples_are_the_smallest_of_their_goals() {
    for (logic, goal, states) in [
        ("ltl", "G F p -> F G p", 2),
        ("ltl", "G F p & G F q & G F r -> F G !(p & q)", 1),
        ("ltl", "p & X p & X X p -> G p", 4),
        ("gl", "[]p -> p", 1),
        ("gl", "[][]p -> []p", 2),
        ("pdl", "[a*]<a>tt -> <a*>p", 1),
        ("pdl", "[a]p -> [a][a]p", 2),
    ] {
        assert_eq!(model(&Chosen::shipped(logic), goal).unwrap().states().len(), states, "{goal}");
    }
    let kleene = Chosen::shipped("kleene");
    assert_eq!(word(&kleene, "(a + b)* <= a* . b*").unwrap(), ["b", "a"]);
    assert_eq!(word(&kleene, "a* <= a . a*").unwrap(), [""; 0]);
}

#[test]
fn a_reading_is_given_only_for_the_goals_that_it_is_claimed_for() {
    for goal in ["1, a <= 0", "<= 1"] {
        assert_eq!(refute(&Chosen::shipped("kleene"), goal).unwrap().0.counterexample(), None);
    }
    let (refutation, _) = refute(&Chosen::file(branching()), "EF p -> AG p").unwrap();
    assert!(refutation.counterexample().is_none() && refutation.to_string().contains("stuck"));
}

#[test]
fn commands_that_find_no_proof_say_why() {
    for (system, goal, said) in [
        (Chosen::shipped("kleene"), "a* <= a + 1", "fails on the word a a."),
        (Chosen::file(branching()), "EF p", "stuck"),
    ] {
        let proving = system.session(goal, &["prove"]).err().unwrap();
        let hinting = system.session(goal, &[]).unwrap().hint(0, &Budget::default()).unwrap_err();
        assert!(proving.message().contains(said) && hinting.message().contains(said), "{proving}");
    }
}

#[test]
fn mistakes_in_a_reading_are_explained() {
    for (file, old, new, said) in [
        (LTL, r#"(rule: "X")"#, r#"(rule: "nxet")"#, "there is no rule `nxet`"),
        (LTL, r#"(rule: "X")"#, r#"(rule: "G")"#, "stays in one state"),
        (LTL, r#"holds: "!p""#, r#"holds: "!A""#, "one letter for an atom"),
        (LTL, r#"holds: "!p""#, r#"shape: Word, holds: "!p""#, "drop `holds`"),
        (LTL, r#"holds: "!p""#, "shape: Word", "which letter"),
        (PDL, r#"by: "a""#, r#"by: "β""#, "no principal formula"),
    ] {
        let error = Chosen::read(&changed(file, old, new)).err().unwrap().to_string();
        assert!(error.contains(said) && error.starts_with("own.ron:"), "{error}");
    }
}

#[test]
fn a_refutation_lists_choices_stuck_sequents_and_loops() {
    let listed = |logic, goal| refute(&Chosen::shipped(logic), goal).unwrap().0.json();
    let looping = listed("ltl", "F p");
    assert_eq!(looping["positions"][0]["reached"], "p, X F p");
    assert_eq!(
        looping["positions"][0]["choices"],
        serde_json::json!([{"rule": "X", "to": 0, "loops": true}])
    );
    let stuck = listed("gl", "[]p");
    assert_eq!(stuck["positions"][0]["choices"][0]["loops"], false);
    assert_eq!(
        stuck["positions"][1],
        serde_json::json!({"sequent": "p", "reached": "p", "choices": []})
    );
    assert_eq!(stuck["whole"], true);
}

/// Prover plays at random, with a cut now and then. She never gets to a sequent that has a proof.
#[test]
fn refuter_wins_every_play() {
    let (mut rng, budget, mut ends) = (Rng::with_seed(5), Budget::default(), [0; 2]);
    for round in 0..200 * rounds() {
        let logic = ["ltl", "gl", "pdl", "kleene", "mu"][round % 5];
        let goal = match logic {
            "kleene" => {
                [(); 2].map(|()| Program::random(&mut rng, logic, 3).to_string()).join(" <= ")
            }
            "mu" => format!("nu Y. mu Z. []Y & {} | []Z", Formula::random(&mut rng, "gl", 2)),
            _ => Formula::random(&mut rng, logic, 3).to_string(),
        };
        let (system, mut commands) = (Chosen::shipped(logic), Vec::new());
        let (session, Some((refutation, _))) =
            (system.session(&goal, &[]).unwrap(), refute(&system, &goal))
        else {
            continue;
        };
        let (rules, prover) = (session.proof().system().logic(), session.prover().unwrap());
        let mut play = Play::new(prover.clone(), rules.goal(), Some(refutation));
        while matches!(play.standing(), Standing::Open | Standing::GoodLoop(_)) {
            let mut offers = rules.offers(play.sequent());
            offers.retain(|it| {
                it.asks.is_none() && (!it.command.starts_with("wk") || rng.usize(0..9) == 0)
            });
            commands.push(match rng.choice(offers) {
                _ if logic == "ltl" && rng.usize(0..20) == 0 => "cut G p".to_owned(),
                Some(offer) => offer.command,
                None => continue,
            });
            play = play.apply(commands.last().unwrap(), &budget).unwrap();
            let answer = prover.decide(play.sequent(), &budget).unwrap();
            assert!(
                !matches!(answer, Answer::Valid(_)) && commands.len() < 2_000,
                "{goal}: {commands:?}"
            );
        }
        ends[usize::from(play.standing() == Standing::Stuck)] += 1;
    }
    assert!(ends.iter().all(|&count| count >= 20), "{ends:?}");
}

/// Both premises of G have no proof, but always taking the second would give Prover a good trace.
#[test]
fn refuter_does_not_stay_in_a_good_loop() {
    let (_, play) = refute(&Chosen::shipped("ltl"), "F G p, F G !p").unwrap();
    let lap = |play: &Play, command| play.apply(command, &Budget::default()).unwrap();
    let laps = std::iter::successors(Some(play), |play| Some(lap(&lap(play, "decompose"), "next")));
    assert!(laps.take(6).any(|play| matches!(play.standing(), Standing::BadLoop(_))));
}

#[test]
fn an_analytic_rule_is_tried_with_the_formulas_of_the_closure() {
    let goal = "p -> K1 !C !p";
    let refusal = Chosen::file(COMMON_KNOWLEDGE).decide(goal, &Budget::default()).unwrap_err();
    assert!(refusal.is_limit() && refusal.message().contains("`analytic: true`"), "{refusal}");
    let analytic =
        Chosen::file(&changed(COMMON_KNOWLEDGE, r#"asks:"A""#, r#"asks:"A",analytic:true"#));
    for goal in [goal, "p -> K1 !K1 !p", "!C p -> K2 !K2 C p", "p & C(p -> K1 p & K2 p) -> C p"] {
        assert_eq!(
            verdict(&analytic.session(goal, &["prove"]).unwrap()),
            Verdict::ResetProof,
            "{goal}"
        );
    }
    for goal in ["p -> K1 p", "K1 K2 p -> K2 K1 p", "K1 p & K2 p -> C p"] {
        assert!(refute(&analytic, goal).is_some(), "{goal}");
    }
}

#[test]
fn relations_get_the_properties_that_a_reading_asks_for() {
    let reading = r#"asks:"A",analytic:true,premises:["Γ => A, Δ","Γ, A => Δ"])], counterexample: (holds: "p =>",
        steps: [(rule: "S1", by: "one"), (rule: "S2", by: "two")], closed: [Reflexive, Symmetric, Transitive])"#;
    let file =
        changed(COMMON_KNOWLEDGE, r#"asks:"A",premises:["Γ => A, Δ","Γ, A => Δ"])]"#, reading);
    let model = model(&Chosen::file(&file), "K1 p -> K2 p").unwrap();
    let holds = |&at: &usize| model.states()[at].holding == ["p"];
    assert!(
        model.successors(0, "one").iter().all(holds)
            && !model.successors(0, "two").iter().all(holds)
    );
    for (at, agent) in (0..model.states().len()).flat_map(|at| [(at, "one"), (at, "two")]) {
        let class = model.successors(at, agent);
        assert!(
            class.contains(&at) && class.iter().all(|&it| model.successors(it, agent) == class),
            "{model}"
        );
    }
}
