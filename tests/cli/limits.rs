//! Past a limit, the binary refuses within 2 GB. Below them, depth costs no stack.

use std::fs::File;

use crate::support::{FORMATS, Folder, Run, project, session};

fn confined(folder: &Folder, arguments: &str) -> Run {
    folder.shell(&format!("ulimit -v 2000000 -s 1024; safra {arguments}"))
}

fn numbered(count: usize, between: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(between)
}

/// One node with a loop on which each of its values falls.
fn falling(values: usize) -> String {
    let names = numbered(values, ",", |value| format!("\"{value}\""));
    let traces = numbered(values, ",", |value| format!("(\"{value}\", \"1\", \"{value}\")"));
    let node =
        format!("(name: \"f\", values: [{names}], edges: [(to: \"f\", traces: [{traces}])])");
    format!("(algebra: Boolean, nodes: [{node}])")
}

fn chain(elements: usize) -> String {
    let row = |a: usize| format!("[{}]", numbered(elements, ",", |b| format!("\"{}\"", a.max(b))));
    let (names, join) = (row(0), numbered(elements, ",", row));
    format!(
        r#"(algebra: Custom(elements: {names}, join: [{join}], alpha: "1"), nodes: [(name: "f")])"#
    )
}

#[test]
fn each_limit_of_a_file_is_named() {
    let folder = Folder::new();
    let nested = |depth| format!("{}p{}", "(".repeat(depth), ")".repeat(depth));
    let popped = format!(
        r#"(version: 1, system: "graph", graph: {}, steps: ["pop", "step"])"#,
        falling(4_001)
    );
    for (text, said) in [
        (session("mu", &nested(2_001), ""), "2000 deep"),
        (session("ra", &format!("{}0 = 0", "S".repeat(2_001)), ""), "2000 deep"),
        (session("goedel", &format!("{}N", "N -> ".repeat(2_001)), ""), "2000 deep"),
        (session("arithmetic", &numbered(200, " <-> ", |n| format!("x{n} = 0")), ""), "200000"),
        (session("mu", &format!("{}p", "[]".repeat(200_001)), ""), "200000"),
        (falling(20_001), "limit is 20000"),
        (chain(65), "limit is 64"),
        (popped, "4000 chips"),
        (format!("{{\"Node\": [{}", ",".repeat(6_000_001)), "limit is 6000000"),
    ] {
        folder.write("big", text);
        let report = confined(&folder, "check --json big").exits(3).remarks(said).json();
        assert_eq!(report["verdict"], "unknown");
    }
    for text in [session("mu", &nested(2_000), ""), falling(20_000), chain(64)] {
        folder.write("big", text);
        assert!(confined(&folder, "check big").code < 2);
    }
    File::create(folder.path("big")).unwrap().set_len(1 << 32).unwrap();
    confined(&folder, "check big").exits(3).remarks("128 MB");
    confined(&folder, "check - </dev/zero").exits(3).remarks("128 MB");
}

#[test]
fn each_limit_of_a_command_is_named_and_nothing_is_written() {
    let folder = Folder::new();
    folder.write(
        "five.ron",
        std::fs::read(project("tests/data/graphs/lexicographic-5.ron")).unwrap(),
    );
    folder.write("iff.ron", session("mu", &numbered(200, " <-> ", |n| format!("p{n}")), ""));
    confined(&folder, "check five.ron").exits(0);
    for (arguments, said) in [
        ("annotate five.ron --max-nodes 5000 -o out", "the proof is sound"),
        ("annotate five.ron --timeout 0.01 -o out", "--timeout"),
        ("annotate five.ron --max-memory 0 -o out", "--max-memory"),
        ("automaton five.ron --kind rabin --to hoa --max-states 50 -o out", "--max-states"),
        ("export iff.ron --to json -o out", "4 MB"),
        ("eval rgt.ron 1 1000 --max-steps 100", "steps"),
    ] {
        assert_eq!(confined(&folder, arguments).exits(3).remarks(said).out, "");
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn nothing_recurses_over_a_proof_or_a_file() {
    let folder = Folder::new();
    folder.write("deep.ron", session("mu", "nu X. []X", &("nu; mod;".repeat(4_000) + "link 0")));
    let exports = FORMATS.map(|format| format!("export --to {format}"));
    let others = ["check", "annotate -o -", "replay --print"];
    for command in exports.iter().map(String::as_str).chain(others) {
        confined(&folder, &format!("{command} deep.ron")).exits(0);
    }
    for (start, open) in [("(steps: [", "("), ("(steps: [", "(edits: ["), ("{\"Bud\": ", "[")] {
        folder.write("deep", format!("{start}{}", open.repeat(100_000)));
        confined(&folder, "check deep").exits(2);
    }
}
