//! Automata in HOA and DOT, from the library and from the command line.

use std::collections::HashMap;

use safra::base::Budget;
use safra::board::automata::{Alphabet, Automaton, State};
use safra::export::automaton::{write_dot, write_hoa};
use safra::trace::Algebra;

use crate::families::{self, map, named};

fn hoa<S: State>(automaton: &Automaton<S>) -> String {
    let mut out = Vec::new();
    write_hoa(&mut out, automaton, "test").unwrap();
    String::from_utf8(out).unwrap()
}

fn descent() -> Alphabet {
    let loops = [true, false].map(|falls| (0, 0, map([(0, falls, 0)])));
    Alphabet::of_graph(&named(families::graph(1, 1, loops))).unwrap()
}

fn after_tool(text: &str) -> String {
    text.lines().skip(3).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_buchi_automaton_in_hoa() {
    let text = hoa(&Automaton::buchi(descent(), 100, &Budget::default()).unwrap());
    assert!(text.starts_with("HOA: v1\nname: \"test\"\ntool: \"safra\" "));
    let expected = r#"States: 3
Start: 0
AP: 2 "t0 = edge 0 of n0: {(x0, 1, x0)}" "t1 = edge 1 of n0: {(x0, 0, x0)}"
acc-name: Buchi
Acceptance: 1 Inf(0)
properties: trans-labels explicit-labels state-acc
--BODY--
State: 0 "{x0}"
[0&!1] 0
[0&!1] 1
[!0&1] 0
[!0&1] 1
State: 1 "{x0}; (x0, 0)"
[0&!1] 2
[!0&1] 1
State: 2 "{x0}; (x0, 0*)" {0}
[0&!1] 2
[!0&1] 1
--END--"#;
    assert_eq!(after_tool(&text), expected);
}

#[test]
fn a_rabin_pair_is_a_chip_that_is_missing_and_a_chip_that_is_covered() {
    let text = hoa(&Automaton::rabin(descent(), 100, &Budget::default()).unwrap());
    for line in [
        "acc-name: Rabin 3",
        "Acceptance: 6 (Fin(0)&Inf(1))|(Fin(2)&Inf(3))|(Fin(4)&Inf(5))",
        r#"State: 0 "{x0}; control ε" {0 2 4}"#,
        r#"State: 3 "{x0}; control ab; (x0, 0) ab" {1 4}"#,
    ] {
        assert!(text.lines().any(|own| own == line), "{line} is not in\n{text}");
    }
}

#[test]
fn an_alias_holds_exactly_if_its_own_proposition_alone_does() {
    let alphabet = Alphabet::of_graph(&named(families::lexicographic(40))).unwrap();
    let text = hoa(&Automaton::buchi(alphabet, 1_000, &Budget::default()).unwrap());
    for holding in [&[][..], &[0], &[17], &[39], &[0, 39], &[16, 17]] {
        let mut aliases: HashMap<&str, bool> = HashMap::from([("t", true)]);
        for definition in text.lines().filter_map(|line| line.strip_prefix("Alias: ")) {
            let (name, conjunction) = definition.split_once(' ').unwrap();
            let value =
                conjunction.split('&').all(|part| match part.trim_start_matches('!').parse() {
                    Ok(proposition) => holding.contains(&proposition) != part.starts_with('!'),
                    Err(_) => aliases[part],
                });
            assert_eq!(aliases.insert(name, value), None);
        }
        assert!((0..40).all(|letter| aliases[&*format!("@t{letter}")] == (holding == [letter])));
    }
}

#[test]
fn names_stay_text() {
    let name = "\"\\N &lt;\u{1b}[2J\n--END--";
    let mut alphabet = Alphabet::new(Algebra::boolean(), vec![name.into()]);
    alphabet.letter(0, map([(0, true, 0)]), 0, name).unwrap();
    let automaton = Automaton::rabin(alphabet, 100, &Budget::default()).unwrap();
    let mut dot = Vec::new();
    write_dot(&mut dot, &automaton, name).unwrap();
    for (text, spelt) in [
        (hoa(&automaton), r#"{\"\\N &lt;\\u{1b}[2J\\n--END--}"#),
        (String::from_utf8(dot).unwrap(), r#"{\"\\N &amp;lt;\\u{1b}[2J\\n--END--}"#),
    ] {
        assert!(text.contains(spelt) && !text.contains('\u{1b}'), "{text}");
    }
}

#[cfg(feature = "terminal")]
mod command {
    use assert_cmd::Command;

    fn automaton(input: &str, arguments: &str) -> (Option<i32>, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_safra"));
        command.args(["automaton", "-"]).args(arguments.split(' ')).write_stdin(input);
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        (output.status.code(), out, err)
    }

    const ACKERMANN: &str = include_str!("../data/graphs/ackermann.ron");

    #[test]
    fn two_edges_with_one_map_are_one_letter() {
        let (code, out, _) = automaton(ACKERMANN, "--kind Rabin --to HOA");
        assert_eq!(code, Some(0));
        assert!(out.contains("\nAP: 2 \"t0 = ") && out.ends_with("--END--\n"), "{out}");
    }

    #[test]
    fn the_letters_of_a_proof_are_its_rules() {
        let session =
            r#"(version: 1, system: "mu", goal: "nu X. []X", steps: ["nu", "mod", "link 0"])"#;
        let (code, out, _) = automaton(session, "--kind buchi --to dot");
        assert_eq!(code, Some(0));
        assert!(out.contains("t1 = premise 1 of `mod") && !out.contains("t2"), "{out}");
    }

    #[test]
    fn at_the_limit_nothing_is_written() {
        let (code, out, err) = automaton(ACKERMANN, "--kind rabin --to hoa --max-states 5");
        assert_eq!((code, out.as_str()), (Some(3), ""));
        assert!(err.contains("more than 5 states") && err.contains("--max-states"), "{err}");
    }
}
