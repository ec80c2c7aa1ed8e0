//! The board to play with.

use fastrand::Rng;
use safra::explain::Sandbox;

use crate::support::*;

fn of(commands: &str) -> Sandbox {
    Sandbox::of(commands.split(';').map(str::trim)).unwrap()
}

fn stacks(sandbox: &Sandbox) -> String {
    let script = sandbox.script();
    script.iter().filter_map(|line| line.strip_prefix("put ")).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_greedy_step_is_its_transitions() {
    let mut sandbox = of("rows x y; put x 0 ab; map x 1 x, y 0 x");
    sandbox.run("greedy").unwrap();
    let names: Vec<String> = sandbox.stages().map(|stage| stage.transition.to_string()).collect();
    assert_eq!(names, ["Reset a", "Pop", "Move", "Cover", "Thin"]);
    assert_eq!(stacks(&sandbox), "x 0 ac", "b has just left, so its name is not fresh");
}

#[test]
fn an_algebra_is_given_by_its_order() {
    let sandbox = of("algebra 0<l<t 0<r<t alpha t; rows x; put x l a; map x r x; move; cover");
    assert_eq!(stacks(&sandbox), "x 0 ab");
}

#[test]
fn a_refusal_says_why_and_changes_nothing() {
    let mut sandbox = of("rows x y; put x 0 ab; put y 0 a; map x 1 x");
    for (command, why) in [
        ("reset a", "covered"),
        ("cover", "no stack is on α"),
        ("thin", "no square has two"),
        ("put y 0 ba", "older chips lie lower"),
        ("put z 0 a", "no row is called `z`"),
        ("put x 7 a", "no element `7`"),
        ("put x 0 aa", "each chip once"),
        ("control ba", "does not fit"),
        ("rows x x", "twice"),
        ("map x 1", "a trace is"),
        ("weak y 1", "no stack at"),
        ("algebra 0<a 0<b alpha a", "no least upper bound"),
        ("algebra 0<a<0 alpha a", "circle"),
        ("mvoe", "`move`"),
    ] {
        let before = sandbox.script();
        let refusal = sandbox.run(command).expect_err(command);
        assert!(refusal.message().contains(why), "{command}: {refusal}");
        assert_eq!(sandbox.script(), before);
    }
    sandbox.run("move").unwrap();
    assert!(sandbox.run("move").unwrap_err().message().contains("Cover"));
}

#[test]
fn any_state_reads_back_from_its_script_and_undoes_to_the_start() {
    let commands = "move;cover;thin;reset;pop;pop y;greedy;greedy;weak x;put x 0 ab;put y 1 c;put z 0 -;\
        rows x y z;rows y x;rows;trace x 1 y;trace y 1 x;trace z 2 x;map;variant on;avoid cd;\
        algebra failure;algebra boolean;algebra 0<1<2 0<r<2 alpha 2;control cab";
    let (commands, mut rng) = (commands.split(';').collect::<Vec<_>>(), Rng::with_seed(8));
    for _ in 0..60 {
        let mut sandbox = Sandbox::default();
        for _ in 0..40 {
            if sandbox.run(rng.choice(&commands).unwrap()).is_ok() {
                let copy = Sandbox::of(sandbox.script().iter().map(String::as_str)).unwrap();
                assert_eq!((copy.diagram(), copy.map()), (sandbox.diagram(), sandbox.map()));
            }
        }
        let end = sandbox.script();
        while sandbox.undo().is_ok() {}
        assert_eq!(sandbox.script(), Sandbox::default().script());
        while sandbox.redo().is_ok() {}
        assert_eq!(sandbox.script(), end);
    }
}

#[test]
fn any_node_of_any_system_can_be_played_with() {
    for session in reset_proofs() {
        for node in session.proof().nodes() {
            let script = Sandbox::from_node(node).unwrap().script();
            let copy = Sandbox::of(script.iter().map(String::as_str)).unwrap();
            assert_eq!(*copy.diagram().board, *node.board(), "{script:?}");
        }
    }
}
