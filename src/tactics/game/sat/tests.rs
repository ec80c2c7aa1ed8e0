//! The solver against brute force, and on problems that make it restart and forget clauses.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Answer, Literal, Sat};

const VARIABLES: u32 = 9;

/// Each literal is a variable and whether it is positive.
type Clause = Vec<(u32, bool)>;

fn add(sat: &mut Sat, clause: &Clause) {
    sat.add(clause.iter().map(|&(v, sign)| if sign { Literal::of(v) } else { !Literal::of(v) }));
}

fn satisfies(clauses: &[Clause], is_true: impl Fn(u32) -> bool) -> bool {
    clauses.iter().all(|clause| clause.iter().any(|&(v, sign)| is_true(v) == sign))
}

/// The models, as bit sets, in which the variables of `assumed` are true.
fn models(clauses: &[Clause], assumed: u32) -> impl Iterator<Item = u32> {
    let is_model =
        move |&m: &u32| m & assumed == assumed && satisfies(clauses, |v| m >> v & 1 == 1);
    (0..1 << VARIABLES).filter(is_model)
}

fn bits(is_set: impl Fn(u32) -> bool) -> u32 {
    (0..VARIABLES).filter(|&v| is_set(v)).map(|v| 1 << v).sum()
}

/// Gives the answer, asking again after every few conflicts as the search does.
fn solve(sat: &mut Sat) -> Answer {
    std::iter::repeat_with(|| sat.solve(3)).find(|it| !matches!(it, Answer::Undecided)).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Clauses come in batches, since the search adds some after each model.
    #[test]
    fn models_are_minimal_and_cores_are_unsatisfiable(
        clauses in vec(vec((0..VARIABLES, any::<bool>()), 2..5), 0..60),
        assumed in 0..5_usize,
        unwanted in vec(0..VARIABLES, 0..6),
    ) {
        let (mut sat, all) = (Sat::default(), (1 << assumed) - 1);
        sat.reset(VARIABLES as usize, assumed, &unwanted);
        let (mask, mut given) = (bits(|v| unwanted.contains(&v)), Vec::new());
        for batch in clauses.chunks(12) {
            batch.iter().for_each(|clause| add(&mut sat, clause));
            given.extend_from_slice(batch);
            if let Answer::Refuted(core) = solve(&mut sat) {
                let core = all & bits(|v| core.includes(v as usize));
                prop_assert_eq!(models(&given, core).next(), None);
                continue;
            }
            let found = bits(|v| sat.is_true(v));
            prop_assert!(models(&given, all).any(|model| model == found));
            let is_less = |model: &u32| model & mask & !found == 0 && model & mask != found & mask;
            prop_assert_eq!(models(&given, all).find(is_less), None);
        }
    }

    /// What is assumed, added or learnt about one sequent must not count for the next.
    #[test]
    fn only_lasting_clauses_outlive_a_question(
        rounds in vec((clauses(8), clauses(12), vec(0..VARIABLES, 0..4)), 1..8),
    ) {
        let (mut sat, mut lasting) = (Sat::default(), Vec::new());
        sat.reset(VARIABLES as usize, 0, &[]);
        for (more, passing, assumed) in rounds {
            more.iter().for_each(|clause| add(&mut sat, clause));
            lasting.extend(more);
            sat.enter(&assumed);
            sat.restrict(&Vec::from_iter(0..VARIABLES), &[]);
            passing.iter().for_each(|clause| add(&mut sat, clause));
            let given = [&lasting[..], &passing].concat();
            if let Answer::Refuted(core) = solve(&mut sat) {
                let is_needed = |v| (0..assumed.len()).any(|at| assumed[at] == v && core.includes(at));
                prop_assert_eq!(models(&given, bits(is_needed)).next(), None);
            } else {
                let found = bits(|v| sat.is_true(v));
                prop_assert!(models(&given, bits(|v| assumed.contains(&v))).any(|it| it == found));
            }
            sat.leave();
        }
    }
}

fn clauses(most: usize) -> impl Strategy<Value = Vec<Clause>> {
    vec(vec((0..VARIABLES, any::<bool>()), 2..5), 0..most)
}

#[test]
fn a_core_owes_nothing_to_an_earlier_question() {
    let mut sat = Sat::default();
    sat.reset(4, 0, &[]);
    add(&mut sat, &vec![(0, false), (1, true)]);
    sat.enter(&[1]);
    sat.leave();
    sat.enter(&[3, 0]);
    add(&mut sat, &vec![(1, false)]);
    assert!(
        matches!(solve(&mut sat), Answer::Refuted(core) if core.includes(1) && !core.includes(0))
    );
}

/// Each pigeon is in a hole, and no two share one.
fn pigeons(pigeons: u32, holes: u32) -> Vec<Clause> {
    let is_in = |pigeon: u32, hole: u32| pigeon * holes + hole;
    let mut clauses: Vec<Clause> =
        (0..pigeons).map(|p| (0..holes).map(|h| (is_in(p, h), true)).collect()).collect();
    for (hole, one) in (0..holes).flat_map(|hole| (0..pigeons).map(move |one| (hole, one))) {
        clauses.extend(
            (0..one).map(|other| vec![(is_in(one, hole), false), (is_in(other, hole), false)]),
        );
    }
    clauses
}

#[test]
fn forgetting_clauses_keeps_the_answer() {
    let mut sat = Sat::default();
    sat.reset(42, 0, &[]);
    // As if it had learnt so much that the first restart forgets some.
    sat.learnt = 2_000;
    pigeons(7, 6).iter().for_each(|clause| add(&mut sat, clause));
    assert!(matches!(solve(&mut sat), Answer::Refuted(_)));
    assert!(sat.reductions > 0, "the problem is too easy to test this");

    sat.reset(64, 0, &[]);
    pigeons(8, 8).iter().for_each(|clause| add(&mut sat, clause));
    assert!(matches!(solve(&mut sat), Answer::Satisfied));
    assert!(satisfies(&pigeons(8, 8), |v| sat.is_true(v)));
}
