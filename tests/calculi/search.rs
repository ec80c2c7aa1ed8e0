//! The search against known verdicts, against the μ-calculus prover, and on calculi of other shapes.

use fastrand::Rng;
use safra::base::Budget;
use safra::proof::Verdict;
use safra::tactics::prover::Answer;

use crate::support::*;

fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

#[test]
fn the_known_goals_get_their_verdicts_and_reset_proofs() {
    for row in rows(include_str!("../data/goals.tsv")) {
        let (system, is_valid, goal) = (Chosen::shipped(row[0]), row[1] == "valid", row[2]);
        assert_eq!(system.is_provable(goal), is_valid, "{goal}");
        if is_valid {
            assert_eq!(
                verdict(&system.session(goal, &["prove"]).unwrap()),
                Verdict::ResetProof,
                "{goal}"
            );
        }
    }
    for row in rows(include_str!("../data/goal-families.tsv")) {
        assert_eq!(Chosen::shipped(row[1]).is_provable(row[4]), row[2] == "valid", "{}", row[0]);
    }
}

/// A random formula of `logic`, and one of the μ-calculus that means the same.
fn formula(rng: &mut Rng, logic: &str, depth: u32) -> (String, String) {
    let atom = if rng.bool() { "p" } else { "q" };
    if depth == 0 {
        return (atom.into(), atom.into());
    }
    let (a, mu) = formula(rng, logic, depth - 1);
    match (rng.u32(0..7), logic) {
        (0, _) => (format!("!{a}"), format!("!({mu})")),
        (sign @ 1..=2, _) => {
            let (sign, (b, other)) =
                (["&", "->"][sign as usize - 1], formula(rng, logic, depth / 2));
            (format!("({a} {sign} {b})"), format!("(({mu}) {sign} ({other}))"))
        }
        (3..=4, "gl") => (format!("[]{a}"), format!("(nu X. [](X & {mu}))")),
        (_, "gl") => (format!("<>{a}"), format!("(mu X. <>(X | {mu}))")),
        (3, "branching") => (format!("AX {a}"), format!("[]({mu})")),
        (4..=5, "branching") => (format!("AG {a}"), format!("(nu X. ({mu}) & []X)")),
        (_, "branching") => (format!("EF {a}"), format!("(mu X. ({mu}) | <>X)")),
        (kind, _) if kind % 2 == 0 => {
            let (program, mu) = boxed(rng, 3, &mu);
            (format!("[{program}]{a}"), mu)
        }
        _ => {
            let (program, mu) = boxed(rng, 3, &format!("!({mu})"));
            (format!("<{program}>{a}"), format!("!({mu})"))
        }
    }
}

/// A random program α with one action, and [α]`then` in the μ-calculus.
fn boxed(rng: &mut Rng, depth: u32, then: &str) -> (String, String) {
    match if depth == 0 { rng.u32(0..3) } else { rng.u32(2..8) } {
        0..=1 => ("a".into(), format!("[]({then})")),
        2 => ("(p?)".into(), format!("(!p | {then})")),
        3 => {
            let [(a, left), (b, right)] = [(); 2].map(|()| boxed(rng, depth - 1, then));
            (format!("({a} + {b})"), format!("({left} & {right})"))
        }
        4 => {
            let (b, second) = boxed(rng, depth - 1, then);
            let (a, first) = boxed(rng, depth - 1, &second);
            (format!("({a}; {b})"), first)
        }
        _ => {
            let variable = format!("Y{}", rng.u32(..));
            let (a, again) = boxed(rng, depth - 1, &variable);
            (format!("{a}*"), format!("(nu {variable}. ({then}) & {again})"))
        }
    }
}

/// The kernel confirms each `valid`, so this is above all a test of `unprovable`.
#[test]
fn random_goals_get_the_verdicts_of_their_translations() {
    let rounds: usize = std::env::var("SAFRA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let (mut rng, mu) = (Rng::with_seed(17), Chosen::shipped("mu"));
    let systems = [
        ("gl", Chosen::shipped("gl")),
        ("pdl", Chosen::shipped("pdl")),
        ("branching", Chosen::file(branching())),
    ];
    for (logic, system) in systems {
        let mut valid = 0;
        for _ in 0..120 * rounds {
            let [(a, left), (b, right)] = [3, 3].map(|depth| formula(&mut rng, logic, depth));
            // The models of GL have no infinite path.
            let unless = if logic == "gl" { "(nu X. <>X), " } else { "" };
            let session = mu.session(&format!("{unless}({left}) -> ({right})"), &[]).unwrap();
            let answer = session
                .prover()
                .unwrap()
                .decide(session.proof().root().sequent(), &Budget::default());
            let expected = matches!(answer.unwrap(), Answer::Valid(_));
            assert_eq!(system.is_provable(&format!("{a} -> {b}")), expected, "{a} -> {b}");
            valid += usize::from(expected);
        }
        assert!(valid >= 8, "only {valid} goals of {logic} are valid");
    }
}

#[test]
fn loops_starve_no_formula_with_eager_marks_or_without() {
    let atomic = changed(PDL, "Γ, A, !A", "Γ, p, !p");
    for pdl in [Chosen::file(&atomic), Chosen::file(&atomic.replace("eager: true", "eager: false"))]
    {
        for goal in [
            "q -> <(p?)*>q",
            "[a*]q -> [(a*)*]q",
            "<(p?)*>q -> q",
            "<(p?)*>r | [a]p | <a>!p",
            "[(tt?)*]tt",
        ] {
            assert!(pdl.is_provable(goal), "{goal}");
        }
        for goal in ["p -> <(p?)*>q", "[(a*)*]p", "<(a*)*>p -> p", "[(p?)*]q"] {
            assert!(!pdl.is_provable(goal), "{goal}");
        }
    }
}

#[test]
fn hints_lead_to_a_proof() {
    for (system, goal) in
        [("gl", "[]([]p -> p) -> []p"), ("ltl", "F G p -> G F p"), ("kleene", "(a*)* <= a*")]
    {
        let mut session = Chosen::shipped(system).session(goal, &[]).unwrap();
        for _ in 0..200 {
            let Some(node) = session.proof().next_open(0).map(|node| node.number()) else { break };
            session.run_all([session.hint(node, &Budget::default()).unwrap().as_str()]).unwrap();
        }
        assert!(verdict(&session).is_proof(), "{goal}");
    }
}

#[test]
fn unprovable_is_said_only_when_nothing_is_left_to_try() {
    let budget = Budget::default().with_bytes(20 << 20);
    let with_cut = Chosen::file(&changed(LTL, "admissible: true", ""));
    assert_eq!(with_cut.decide("G p -> p", &budget), Ok(true));
    let refusal = with_cut.decide("p -> G p", &budget).unwrap_err();
    assert!(refusal.is_limit() && refusal.message().contains("without `cut`"), "{refusal}");

    let growing =
        r#"(name: "grow", conclusion: "Γ, X A", premises: ["Γ, X (A | A)"]), (name: "Ax""#;
    let growing = Chosen::file(&changed(LTL, r#"(name: "Ax""#, growing));
    assert_eq!(growing.decide("G p -> X p", &budget), Ok(true));
    assert!(growing.decide("X p", &budget).unwrap_err().is_limit());
}

/// `go(B, A)` runs A, in which `again` begins B. A trace must pass both `one` and `two` for ever, and not `bad`.
const FAIR: &str = r#"(
    name: "fair", example: "go(one(two(again)), again)", turnstile: "=>",
    sorts: [(name: "word", letters: "A B")],
    operators: [(form: "again"), (form: "one(A)"), (form: "two(A)"), (form: "bad(A)"), (form: "both(A, B)"),
                (form: "any(A, B)"), (form: "go(A, B)")],
    algebra: Custom(elements: ["0", "1", "2", "12", "x"], alpha: "12", join: [
        ["0", "1", "2", "12", "x"], ["1", "1", "12", "12", "x"], ["2", "12", "2", "12", "x"],
        ["12", "12", "12", "12", "x"], ["x", "x", "x", "x", "x"]]),
    rules: [
        (name: "again", conclusion: "Γ => go(B, again), Δ", premises: ["Γ => go(B, B), Δ"], eager: true),
        (name: "one", conclusion: "Γ => go(B, one(A)), Δ", premises: ["Γ => go(B, A), Δ"], eager: true,
         traces: [("go(B, one(A))", "1", "go(B, A)")]),
        (name: "two", conclusion: "=> go(B, two(A))", premises: ["=> go(B, A)"], traces: [("go(B, two(A))", "2", "go(B, A)")]),
        (name: "bad", conclusion: "=> go(B, bad(A))", premises: ["=> go(B, A)"], traces: [("go(B, bad(A))", "x", "go(B, A)")]),
        (name: "both", conclusion: "=> go(B, both(A, A'))", premises: ["=> go(B, A)", "=> go(B, A')"]),
        (name: "any", conclusion: "=> go(B, any(A, A'))", premises: ["=> go(B, A), go(B, A')"]),
    ],
)"#;

#[test]
fn a_trace_must_collect_every_part_of_alpha() {
    let fair = Chosen::file(FAIR);
    for (body, is_good) in [
        ("one(two(again))", true),
        ("one(again)", false),
        ("two(again)", false),
        ("one(two(bad(again)))", false),
        ("any(one(again), two(again))", true),
        ("both(one(again), two(again))", false),
        ("one(both(two(again), two(two(again))))", true),
        ("one(any(bad(two(again)), two(again)))", true),
    ] {
        let goal = format!("go({body}, again)");
        assert_eq!(fair.is_provable(&goal), is_good, "{body}");
        assert_eq!(
            fair.session(&goal, &["prove"]).is_ok_and(|it| verdict(&it) == Verdict::ResetProof),
            is_good
        );
    }
}

/// Grzegorczyk's logic, where a path is good if it goes to the right premise of □ infinitely often.
const GRZ: &str = r#"(
    name: "grz", example: "[]p -> p", turnstile: "=>", contexts: "G D P",
    sorts: [(name: "formula", letters: "A B", atoms: "p")],
    operators: [(form: "A -> B", binds: 1), (form: "[]A")],
    rules: [
        (name: "id", conclusion: "G, p => p, D"),
        (name: "->L", conclusion: "G, A -> B => D", premises: ["G => A, D", "G, B => D"]),
        (name: "->R", conclusion: "G => A -> B, D", premises: ["G, A => B, D"]),
        (name: "refl", conclusion: "G, []A => D", premises: ["G, A, []A => D"]),
        (name: "box", conclusion: "G, []P => []A, D", premises: ["G, []P => A, D", "[]P => A"],
         progress: ["sequent in premise 2"]),
    ],
)"#;

#[test]
fn a_sequent_may_progress_in_one_premise_only() {
    let grz = Chosen::file(GRZ);
    for goal in ["[]([](p -> []p) -> p) -> p", "[]p -> [][]p", "[]([](p -> []p) -> p) -> []p"] {
        assert_eq!(verdict(&grz.session(goal, &["prove"]).unwrap()), Verdict::ResetProof, "{goal}");
    }
    for goal in ["p -> []p", "[]([]p -> p) -> []p"] {
        assert!(!grz.is_provable(goal), "{goal}");
    }
}

/// Without cuts, a proof of the first has a sequent for each of 2⁴⁰ sets.
#[test]
fn formulas_are_gathered_where_that_can_be_proved() {
    let links = |form: &str, last: &str| {
        let link = |n: usize| form.replace('A', &format!("(a{n} <-> a{})", n + 1));
        let links: Vec<String> = (0..40).map(link).collect();
        format!("!({} & {})", links.join(" & "), form.replace('A', last))
    };
    let ltl = Chosen::shipped("ltl");
    assert!(ltl.is_provable(&links("F G A", "(a40 <-> !a0)")));
    assert!(!ltl.is_provable(&links("F G A", "(a40 <-> a0)")));
    assert!(!ltl.is_provable(&links("F X A", "(a40 <-> !a0)")));
    let session = ltl.session(&links("F G A", "(a40 <-> !a0)"), &["prove"]).unwrap();
    assert_eq!(verdict(&session), Verdict::ResetProof);
}

/// The game has a sequent for each set of the last six letters, and the proof needs none of them.
#[test]
fn a_proof_drops_the_formulas_that_it_does_not_need() {
    let goal =
        format!("(a+b)* . a{} <= (a* . b*)* . a{}", " . (a+b)".repeat(5), " . (b+a)".repeat(5));
    let nodes = Chosen::shipped("kleene").session(&goal, &["prove"]).unwrap().proof().len();
    assert!(nodes < 1_000, "{nodes}");
}
