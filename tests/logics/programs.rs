//! What random proofs of Gödel's T compute.

use std::rc::Rc;

use fastrand::Rng;
use safra::base::Budget;
use safra::proof::Node;
use safra::session::{Context, Session};
use safra::systems::goedel::{Program, Unrunnable};
use safra::tactics::{Keeping, Options, Unannotated};

use crate::support::*;

/// A finished preproof of `N, N => N`, whose cycles may well be wrong.
pub fn random_program(rng: &mut Rng, system: &str, keeping: Keeping) -> Session {
    let (mut session, context) =
        (on_goal(system, "N, N => N", ""), Context { keeping, ..Context::default() });
    let mut turn = 0;
    while let Some(goal) = session.proof().next_open(rng.usize(0..session.proof().len())) {
        let entries = goal.show().items().len().max(2) - 1;
        let (node, entry, other) = (goal.number(), rng.usize(1..=entries), rng.usize(1..=entries));
        let command = match if turn < 2 {
            0
        } else if turn < 12 {
            rng.u8(0..13)
        } else {
            rng.u8(9..18)
        } {
            0..=2 => format!("cond {entry}"),
            3 => format!("cut {}", rng.choice(["N", "N", "N -> N", "(N -> N) -> N"]).unwrap()),
            4 => format!("left {entry}"),
            5 => format!("ctr {entry}"),
            6 => format!("rec {entry}"),
            7 => format!("ex {entry}"),
            8 => format!("use 0 {entry} {other} keep"),
            9 if turn < 12 || rng.u8(0..4) == 0 => "link".to_owned(),
            10 => "right".to_owned(),
            11 => format!("call {entry} {other}"),
            12 | 13 => format!("succ {entry}"),
            14..=16 => format!("id {entry}"),
            _ => format!("num {}", rng.u8(0..3)),
        };
        turn += usize::from(session.run(node, &command, &context).is_ok() || turn < 2);
    }
    session
}

#[derive(Clone)]
enum Value<'p> {
    Number(u64),
    Function(Rc<dyn Fn(Value<'p>) -> Value<'p> + 'p>),
}

/// The meaning of a node, by recursion on the rules.
fn denote<'p>(node: Node<'p>, mut context: Vec<Value<'p>>) -> Value<'p> {
    let Some(derivation) = node.derivation() else {
        return denote(node.companion().unwrap(), context);
    };
    let premise = |index: usize| node.children().nth(index).unwrap();
    let with = |context: &[Value<'p>], value| [context, &[value]].concat();
    match derivation.name {
        "0" => return Value::Number(0),
        "R" => {
            let body = premise(0);
            return Value::Function(Rc::new(move |argument| {
                denote(body, with(&context, argument))
            }));
        }
        "Cut" => return denote(premise(1), with(&context, denote(premise(0), context.clone()))),
        "Ex" => {
            let second: usize = derivation.rule["ex ".len()..].parse().unwrap();
            context.swap(second - 1, second);
            return denote(premise(0), context);
        }
        _ => {}
    }
    match (derivation.name, context.pop().unwrap()) {
        ("Id", last) => last,
        ("S", Value::Number(number)) => Value::Number(number + 1),
        ("Wk", _) | ("Cond", Value::Number(0)) => denote(premise(0), context),
        ("Cond", Value::Number(number)) => {
            denote(premise(1), with(&context, Value::Number(number - 1)))
        }
        ("Ctr", last) => denote(premise(0), with(&with(&context, last.clone()), last)),
        ("L", Value::Function(function)) => {
            denote(premise(1), with(&context, function(denote(premise(0), context.clone()))))
        }
        (rule, _) => panic!("{rule} is ill-typed"),
    }
}

const ARGUMENTS: [[u64; 2]; 6] = [[0, 0], [0, 3], [2, 0], [1, 1], [3, 2], [3, 5]];

fn table(session: &Session) -> Result<Vec<u64>, Unrunnable> {
    let program = Program::new(session.proof(), &Budget::default())?;
    Ok(ARGUMENTS
        .iter()
        .map(|arguments| program.run(arguments, 1_000_000, &Budget::default()).unwrap())
        .collect())
}

#[test]
fn the_machine_computes_what_the_rules_mean() {
    let (mut run, mut refused) = (0, 0);
    for seed in 0..150 {
        let session = random_program(&mut Rng::with_seed(seed), "goedel", Keeping::ByHand);
        let Ok(results) = table(&session) else {
            assert!(!strip_is_sound(&session), "seed {seed}");
            refused += 1;
            continue;
        };
        for (arguments, result) in ARGUMENTS.iter().zip(results) {
            let meant = denote(session.proof().root(), arguments.map(Value::Number).to_vec());
            assert!(matches!(meant, Value::Number(number) if number == result), "seed {seed}");
        }
        run += 1;
    }
    assert!(run > 50 && refused > 20, "{run} {refused}");
}

#[test]
fn translations_never_change_what_a_proof_computes() {
    let (options, mut cyclic) = (Options { max_nodes: 2_000, ..Options::default() }, 0);
    for seed in 0..90 {
        let session = random_program(
            &mut Rng::with_seed(seed),
            ["goedel", "rgt"][seed as usize % 2],
            Keeping::ByHand,
        );
        let results = table(&session);
        for system in ["goedel", "rgt"].into_iter().filter(|_| session.proof().tally().buds > 0) {
            let mut annotated = session.clone();
            match annotated.annotate(Some(system), &options) {
                Err(Unannotated::TooLarge(_)) => continue,
                Err(why) => assert!(
                    matches!((why, &results), (Unannotated::NotAProof(_), Err(_))),
                    "seed {seed}"
                ),
                Ok(_) => {
                    assert_eq!(
                        (annotated.proof().tally().faulty, table(&annotated)),
                        (0, results.clone()),
                        "seed {seed}"
                    );
                    let back = if system == "rgt" { "embed" } else { "strip" };
                    assert_eq!(table(&after(&annotated, back)), results, "seed {seed}");
                    assert_eq!(table(&after(&annotated, "strip")), results, "seed {seed}");
                    cyclic += 1;
                }
            }
        }
    }
    assert!(cyclic > 40, "{cyclic}");
}

#[test]
fn annotation_does_not_confuse_equal_sequents() {
    // The predecessor of the predecessor: each Cond has the sequent N ⇒ N, as has the cycle's.
    let session = on_goal("goedel", "N => N", "cond; zero; cond; num 5; cond; num 7; link 0");
    for other in [after(&session, "annotate"), after(&session, "annotate rgt")] {
        let results: Vec<u64> =
            (0..7).map(|number| eval(&other, &number.to_string()).unwrap()).collect();
        assert_eq!(results, [0, 5, 7, 0, 5, 7, 0]);
    }
}
