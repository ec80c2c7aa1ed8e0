//! What is said about a file that is wrong, and how much of it is kept.

use safra::session::files::{self, Opened};

use crate::{CYCLIST, GRAPH, SESSION, load, open};

/// With `old` changed to `new`, the error of `text` is at this line and column, and has `cause`.
#[track_caller]
fn assert_errors(text: &str, cases: &[(&str, &str, (usize, usize), &str)]) {
    let wrong = |&(old, new, place, cause): &(&str, &str, (usize, usize), &str)| {
        assert!(text.contains(old), "{old}");
        match open(text.replacen(old, new, 1)).and_then(Opened::whole) {
            Err(error) if error.position() == Some(place) && error.cause().contains(cause) => None,
            Err(error) => Some(format!("{new}: {error}\n")),
            Ok(_) => Some(format!("{new}: no error\n")),
        }
    };
    let wrong: String = cases.iter().filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn misspellings_get_a_suggestion_at_their_place() {
    assert_errors(
        SESSION,
        &[
            ("version", "verison", (2, 5), "did you mean `version`?"),
            ("system", "System", (3, 5), "did you mean `system`?"),
            ("steps", "step", (5, 5), "did you mean `steps`?"),
            ("\"mu\"", "\"mu-bolean\"", (3, 13), "did you mean `mu-boolean`?"),
            (
                "\"mod\"",
                "\"3: mdo\"",
                (9, 13),
                "step 4: there is no rule or command `mdo`; did you mean `mod`?",
            ),
            ("link", "lnik", (10, 10), "did you mean `link`?"),
            ("\"or\"", "(titel: \"t\", edits: [])", (6, 10), "did you mean `title`?"),
            ("\"or\"", "(edits: [\"0: ro\"])", (6, 18), "did you mean `or`?"),
            ("steps", "reset: Varaint, steps", (5, 12), "did you mean `Variant`?"),
        ],
    );
    assert_errors(
        GRAPH,
        &[
            ("algebra", "algbra", (2, 5), "did you mean `algebra`?"),
            ("Boolean", "Bolean", (2, 14), "did you mean `Boolean`?"),
            ("edges", "edgs", (4, 50), "did you mean `edges`?"),
            ("traces", "trace", (5, 26), "did you mean `traces`?"),
            ("to: \"café", "to: \"cafe", (5, 18), "did you mean `café`?"),
            ("\"1\", \"n-1", "\"1\", \"n-2", (5, 50), "did you mean `n-1`?"),
            ("\"1\"", "\"2\"", (5, 45), "its elements are 0 and 1"),
        ],
    );
    assert_errors(
        CYCLIST,
        &[
            ("Edge", "Edges", (3, 5), "did you mean `Edge`?"),
            ("Bud", "bud", (4, 5), "did you mean `Bud`?"),
        ],
    );
}

#[test]
fn other_faults_name_their_cause() {
    assert_errors(
        SESSION,
        &[
            ("version: 1", "version: 4, colour: Red", (2, 14), "newer than this release"),
            ("version: 1", "version: 0x20", (2, 14), "version 32 of the format"),
            ("version: 1", "version: +7", (2, 14), "version 7 of the format"),
            ("version: 1", "version: 1_0, nodes: []", (2, 14), "version 10 of the format"),
            ("version: 1", "r#version: 9u64", (2, 16), "version 9 of the format"),
            ("version: 1", "version: 0b0", (2, 14), "no version 0"),
            ("version: 1", "version: 0", (2, 14), "no version 0"),
            ("version: 1,", "", (1, 1), "add `version: 3`"),
            ("[]X", "[]X &", (4, 28), "formula"),
            ("[]X", "\\u{25a1}\\x58 \\\n   & )", (5, 6), "formula"),
            ("nu X", "\\nuX", (4, 21), "write a backslash as `\\\\`"),
            ("[]X", "\\Box X", (4, 23), "write a backslash as `\\\\`"),
            ("nu X", "\\nu X", (4, 17), "write a backslash as `\\\\`"),
            ("\"mu\"", "“mu”", (3, 13), "use a plain `\"`"),
            ("\"mu\"", "mu", (3, 13), "double quotes"),
            ("\"nu\",", "\"nu\"", (9, 9), "comma"),
            ("\"nu\",", "\"nu,", (8, 9), "closing `\"`"),
            ("\"nu\",", "nu,", (8, 9), "double quotes"),
            ("\"nu\",", "# nu", (8, 9), "a comment begins with `//`"),
            ("link 2", "link 9", (10, 9), "no node 9"),
            ("link 2", "annotate", (10, 9), "cannot be a step of a file"),
            ("goal", "system: \"js\", goal", (4, 5), "given twice"),
            ("    ],\n)", "", (10, 18), "cut short"),
            (SESSION, " \n", (1, 1), "empty"),
            (SESSION, "nu X. []X", (1, 1), "neither a session nor a trace graph"),
        ],
    );
    let custom =
        |join: &str| format!("Custom(elements: [\"0\", \"1\"], join: {join}, alpha: \"1\")");
    assert_errors(
        GRAPH,
        &[
            ("\"n-1\"]", "\"левый\"]", (4, 42), "listed twice"),
            ("\"1\"", "1", (5, 45), "double quotes"),
            ("\"1\", ", "", (5, 35), "size 3, but found 2 items"),
            ("Boolean", &custom(r#"[["0", "1"], ["1", "0"]]"#), (2, 14), "idempotent"),
            ("Boolean", &custom(r#"[["0", "1"], ["1", "2"]]"#), (2, 68), "no element `2`"),
        ],
    );
    assert_errors(
        CYCLIST,
        &[
            ("[0, 7]", "[0, 8]", (3, 19), "no node 8"),
            ("1, 1]", "1, 2]", (3, 32), "a slope is 1 for progress or 0"),
            ("[[-2", "[[3", (3, 25), "node 0 has no position 3"),
            ("[7, [1]]", "[0, [1]]", (2, 28), "listed twice"),
        ],
    );
}

#[test]
fn a_name_that_is_listed_twice_is_found_in_a_list_of_any_length_and_order() {
    for ids in [vec![1, 2, 2], vec![2, 1, 2], Vec::from_iter((0..20).rev().chain([2]))] {
        let nodes = Vec::from_iter(ids.iter().map(|id| format!("\n[{id}, []]"))).join(",");
        let error = open(format!("{{\"Edge\": [], \"Node\": [{nodes}]}}")).err().unwrap();
        assert_eq!(error.to_string(), format!("f:{}:1: node 2 is listed twice", ids.len() + 1));
    }
}

#[test]
fn bytes_that_are_not_unicode_are_not_guessed_at() {
    let error = |bytes: &[u8]| open(bytes).err().unwrap().to_string();
    assert!(error(b"(\n  name: \"caf\xe9\")").starts_with("f:2:13: the byte 0xE9 is not UTF-8"));
    assert!(error(b"\x1f\x8b\x08\0").contains("compressed"));
    assert!(error(b"\xff\xfe(\0a").contains("UTF-16"));
}

#[test]
fn a_session_that_goes_wrong_keeps_the_steps_before() {
    let start = r#"(version: 1, system: "mu", goal: "nu X. []X", steps: ["#;
    let good: String = ["\n\"nu\",", "\n\"mod\","].into_iter().cycle().take(39).collect();
    let faults = [
        r#""nu""#,
        r#""mod"#,
        "mod",
        r#"(edits: ["39: mod", "40: mod"])"#,
        r#"(edit: [])"#,
        "“mod”",
    ];
    let whole = faults.map(|fault| format!("{start}{good}\n{fault},\n\"nu\",\n])"));
    for text in whole.into_iter().chain([format!("{start}{good}\n\"mo")]) {
        let Opened { session, stopped, .. } = open(&text).unwrap();
        assert_eq!((session.steps().len(), session.proof().len()), (39, 40), "{text}");
        assert_eq!(stopped.unwrap().position().unwrap().0, 41, "{text}");
    }
}

#[test]
fn no_file_that_is_cut_short_passes_for_whole() {
    let mut session = load(SESSION);
    session.run_all(["annotate js", "0: note é"]).unwrap();
    for text in [&files::session_text(&session).unwrap(), GRAPH, CYCLIST] {
        for end in 0..text.trim_end().len() {
            assert!(open(&text.as_bytes()[..end]).and_then(Opened::whole).is_err(), "{end}");
        }
    }
}

#[test]
fn a_rule_at_a_node_that_has_one_is_not_ignored() {
    let error = open(SESSION.replace("\"link 2\"", "\"link 2\", \"2: mod\"")).unwrap().stopped;
    assert!(error.unwrap().cause().contains("not an open goal"));
}
