//! Certificates of every system, before the independent checker.

use std::fs;

use serde_json::{Value, json};

use crate::checker::Certificate;
use crate::support::{Folder, SYSTEMS, project};

pub fn certificate(folder: &Folder, session: &str) -> Certificate {
    serde_json::from_str(&folder.pipe(session, "export - --to json").exits(0).out).unwrap()
}

fn judge(certificate: Value) -> Result<bool, String> {
    serde_json::from_value::<Certificate>(certificate).unwrap().check()
}

#[test]
fn a_certificate_has_the_promised_fields() {
    let folder = Folder::new();
    let graph = r#"(algebra: Boolean, nodes: [(name: "f", values: ["m", "n"], edges: [
        (to: "f", traces: [("m", "1", "m")])])])"#;
    let steps = r#"["pop 1", "step", "step", "reset a", "link 2"]"#;
    let session = format!(r#"(version: 1, system: "graph", graph: {graph}, steps: {steps})"#);
    let certificate = folder.pipe(&session, "export - --to json").exits(0).json();
    assert_eq!(certificate["system"], "graph");
    let algebra = json!({"elements": ["0", "1"], "join": [[0, 1], [1, 1]], "alpha": 1});
    assert_eq!(certificate["algebra"], algebra);
    let reset = json!({"sequent": "f", "values": ["m", "n"],
        "control": ["a", "b"], "stacks": [{"value": 0, "element": 0, "chips": ["a", "b"]}],
        "rule": "Reset", "step": "reset a", "chip": "a",
        "premises": [{"node": 4, "traces": [[0, 0, 0], [1, 0, 1]]}],
        "companion": null, "invariant": null});
    let bud = json!({"sequent": "f", "values": ["m", "n"],
        "control": ["a"], "stacks": [{"value": 0, "element": 0, "chips": ["a"]}],
        "rule": null, "step": null, "chip": null, "premises": [],
        "companion": 2, "invariant": ["a"]});
    assert_eq!(certificate["nodes"].as_array().unwrap()[3..], [reset, bud]);
    assert_eq!(certificate["nodes"][0]["step"], "pop 1");
}

#[test]
fn the_checker_accepts_a_reset_proof_of_every_system_and_not_its_strip() {
    let folder = Folder::new();
    for system in SYSTEMS {
        let session = folder.read(&format!("{system}.ron"));
        assert_eq!(certificate(&folder, &session).check(), Ok(true), "{system}");
        let plain = folder.pipe(&session, "strip - -o -").exits(0).out;
        assert_eq!(certificate(&folder, &plain).check(), Ok(false), "{system}");
    }
    assert_eq!(certificate(&folder, &folder.read("open.ron")).check(), Ok(false));
}

#[test]
fn the_checker_agrees_on_every_shipped_session() {
    let folder = Folder::new();
    let entries = |path| fs::read_dir(path).into_iter().flatten().map(|it| it.unwrap().path());
    for path in entries(project("sessions")).flat_map(entries) {
        if path.extension().is_some_and(|extension| extension == "ron") {
            let session = fs::read_to_string(&path).unwrap();
            let is_reset_proof = folder.pipe(&session, "check --reset -").code == 0;
            assert_eq!(certificate(&folder, &session).check(), Ok(is_reset_proof), "{path:?}");
        }
    }
}

#[test]
fn the_checker_accepts_every_strategy_and_the_variant_reset() {
    let folder = Folder::new();
    let graphs = ["lexicographic-2", "permuted-arguments", "failure-on-the-other-value"];
    let read = |name| fs::read_to_string(project(&format!("tests/data/graphs/{name}.ron")));
    for source in graphs.map(|name| read(name).unwrap()).into_iter().chain([folder.read("mu.ron")])
    {
        for options in ["", "--strategy eager"] {
            let proof = folder.pipe(&source, &format!("annotate - -o - {options}")).exits(0).out;
            assert_eq!(certificate(&folder, &proof).check(), Ok(true), "{options}\n{source}");
        }
    }
    for source in [read(graphs[0]).unwrap(), folder.read("mu.ron")] {
        for options in ["--variant", "--strategy greedy"] {
            let proof = folder.pipe(&source, &format!("annotate - -o - {options}")).exits(0).out;
            assert_eq!(certificate(&folder, &proof).check(), Ok(true), "{options}\n{source}");
        }
    }
}

#[test]
fn the_checker_refuses_forgeries_in_every_system() {
    let folder = Folder::new();
    for system in SYSTEMS {
        let honest = folder.run(&format!("export {system}.ron --to json")).json();
        let nodes = honest["nodes"].as_array().unwrap();
        let first = |field: &str| nodes.iter().position(|node| !node[field].is_null()).unwrap();
        let (reset, bud) = (first("chip"), first("companion"));
        let top = nodes[reset]["control"].as_array().unwrap().last().unwrap();
        for (node, field, value) in [
            (reset, "chip", top.clone()),
            (reset, "sequent", json!("another")),
            (reset, "stacks", json!([])),
            (bud, "invariant", json!(["q"])),
            (bud, "invariant", Value::Null),
            (bud, "companion", json!(bud)),
        ] {
            let mut forged = honest.clone();
            forged["nodes"][node][field] = value;
            assert!(judge(forged).is_err(), "{system}: {field} of {node}");
        }
        let mut stalled = honest.to_string();
        for value in 0..10 {
            stalled = stalled.replace(&format!("[{value},1,"), &format!("[{value},0,"));
        }
        let mut stalled: Value = serde_json::from_str(&stalled).unwrap();
        stalled["algebra"] = honest["algebra"].clone();
        assert!(judge(stalled).is_err(), "{system}: chips without progress");
    }
}

#[test]
fn a_subtree_counts_from_its_root_and_leaves_outer_cycles_open() {
    let part = Folder::new().run("export plain.ron --to json --node 1").exits(0).json();
    assert_eq!((&part["root"], &part["nodes"][0]["premises"][0]["node"]), (&json!(1), &json!(1)));
    let bud = &part["nodes"][1];
    assert_eq!((&bud["companion"], &bud["outside"]), (&Value::Null, &json!(0)));
    assert_eq!(judge(part), Ok(false));
}
