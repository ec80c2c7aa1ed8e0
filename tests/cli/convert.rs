//! `safra annotate`, `strip`, `compare` and `replay`.

use crate::certificates::certificate;
use crate::support::{FORMATS, project};
use crate::support::{Folder, session};

#[test]
fn annotate_and_strip_go_between_plain_and_reset_proofs() {
    let folder = Folder::new();
    for file in ["plain.ron", "ackermann.ron"] {
        assert_eq!(folder.run(&format!("annotate {file} -o reset.ron")).exits(0).out, "");
        folder.run("check --reset reset.ron").exits(0);
        folder.run("strip reset.ron -o back.ron").exits(0);
        folder.run("check back.ron").exits(0).prints("cyclic-proof");
        let back = certificate(&folder, &folder.read("back.ron"));
        let mut rules = back.nodes.iter().filter_map(|node| node.rule.as_deref());
        assert!(rules.all(|rule| !["Weak", "Pop", "Reset"].contains(&rule)));
    }
}

#[test]
fn a_proof_goes_to_every_system_of_its_logic_and_to_no_other() {
    let folder = Folder::new();
    let mu = ["mu", "mu-boolean", "frk", "brk", "js"];
    for kin in [&mu[..], &["arithmetic", "ra"], &["goedel", "rgt"]] {
        for (from, to) in kin.iter().flat_map(|from| kin.iter().map(move |to| (from, to))) {
            let proof = folder.run(&format!("annotate {from}.ron --system {to} -o -")).exits(0).out;
            let report = folder.pipe(&proof, "check --reset --json -").exits(0).json();
            assert_eq!(report["system"], *to);
            assert_eq!(certificate(&folder, &proof).check(), Ok(true), "{from} to {to}");
        }
    }
    folder.run("annotate mu.ron --system FRK -o -").exits(0);
    folder.run("annotate mu.ron --system ra -o -").exits(2).remarks("another logic");
    folder.run("annotate mu.ron --system fkr -o -").exits(2).remarks("did you mean `frk`?");
    folder.run("annotate mu.ron --system js --variant -o -").exits(2).remarks("`--system mu`");
}

#[test]
fn a_reset_proof_is_written_as_it_was_read() {
    let folder = Folder::new();
    let text = format!("// A comment of mine.\n{}", folder.read("mu.ron"));
    assert_eq!(folder.pipe(&text, "annotate - -o -").exits(0).out, text);
}

#[test]
fn an_unfinished_proof_is_written_as_far_as_it_goes() {
    let folder = Folder::new();
    folder.run("annotate open.ron -o out.ron").exits(1).remarks("unfinished");
    let report = folder.run("check --json out.ron").exits(1).json();
    assert_eq!((&report["verdict"], &report["faulty"]), (&"unfinished".into(), &0.into()));
}

#[test]
fn a_failure_leaves_every_file_as_it_was() {
    let folder = Folder::new();
    folder.write("old.ron", "mine");
    for (command, code, said) in [
        ("annotate wrong.ron", 1, "loop: 0 → 1 → 2 → 0"),
        ("annotate each-loop-fine-mix-not.ron", 1, "not a proof"),
        ("annotate ackermann.ron --max-nodes 20", 3, "sound"),
        ("annotate broken.ron", 2, "broken.ron:1:"),
        ("strip broken.ron", 2, "broken.ron:1:"),
        ("export broken.ron --to svg", 2, "broken.ron:1:"),
        ("export mu.ron --to svg --board 999", 2, "999"),
    ] {
        for output in ["old.ron", "new.ron", "-"] {
            assert_eq!(
                folder.run(&format!("{command} -o {output}")).exits(code).remarks(said).out,
                ""
            );
        }
        assert!(folder.read("old.ron") == "mine" && !folder.path("new.ron").exists(), "{command}");
    }
    folder.run("export mu.ron --to json -o ./mu.ron").exits(2).remarks("would be lost");
    folder.run("automaton mu.ron --kind buchi --to hoa -o mu.ron").exits(2).remarks("be lost");
}

#[test]
fn no_command_writes_over_work_of_another_kind() {
    let folder = Folder::new();
    folder.run("annotate plain.ron -o reset.ron").exits(0);
    let others = [
        "calculi/gl.ron",
        "lessons/05-reset.ron",
        "lessons/boards/worked-example.ron",
        "themes/dark.ron",
        "tests/data/graphs/shuffle-5.ron",
    ];
    let commands = [
        "annotate plain.ron",
        "annotate reset.ron",
        "strip reset.ron",
        "prove tt",
        "export plain.ron --to json",
        "rules gl --to ron",
        "automaton plain.ron --kind buchi --to hoa",
    ];
    for command in commands {
        for other in others {
            let work = std::fs::read_to_string(project(other)).unwrap();
            folder.write("work", &work);
            folder.run(&format!("{command} -o work")).exits(2).remarks("would be lost");
            assert_eq!(folder.read("work"), work, "{command} on {other}");
        }
        folder.run(&format!("{command} -o work --force")).exits(0);
        assert_ne!(folder.read("work"), std::fs::read_to_string(project(others[4])).unwrap());
    }
    folder.run("annotate ackermann.ron -o ackermann.ron").exits(0);
    folder.run("prove tt -o reset.ron").exits(0);
    for format in FORMATS.iter().chain(&["html", "beamer", "ebproof"]).flat_map(|it| [it, it]) {
        folder.run(&format!("export plain.ron --to {format} -o figure")).exits(0);
    }
}

#[test]
fn max_nodes_counts_every_node() {
    let folder = Folder::new();
    folder.run("annotate ackermann.ron -o out.ron").exits(0);
    let nodes = certificate(&folder, &folder.read("out.ron")).nodes.len();
    folder.run(&format!("annotate ackermann.ron -o - --max-nodes {nodes}")).exits(0);
    folder.run(&format!("annotate ackermann.ron -o - --max-nodes {}", nodes - 1)).exits(3);
    folder.run("annotate --help").prints("[default: 1000000]");
}

#[test]
fn compare_gives_the_sizes_that_annotate_makes() {
    let folder = Folder::new();
    let rows = folder.run("compare plain.ron --json").exits(0).json_lines();
    assert_eq!(rows.len(), 5);
    for row in rows {
        let system = row["system"].as_str().unwrap();
        let proof = folder.run(&format!("annotate plain.ron --system {system} -o -")).out;
        let nodes = certificate(&folder, &proof).nodes;
        let resets = nodes.iter().filter(|node| node.rule.as_deref() == Some("Reset")).count();
        assert_eq!(
            [&row["nodes"], &row["resets"], &row["longest_control"]],
            [nodes.len(), resets, 2]
        );
    }
    folder.run("compare ra.ron").exits(0).prints("longest control").prints("\narithmetic ");
    folder.run("compare wrong.ron").exits(1).remarks("loop:");
}

#[test]
fn replay_prints_each_step_with_what_it_made() {
    let text = session("mu", "nu X. []X", "pop; nu; 0: note Begin here.");
    let run = Folder::new().pipe(&text, "replay - --print").exits(0);
    run.prints("Goal in mu: nu X. []X\n\nStep 1 of 3: 0: pop\n")
        .prints("Step 2 of 3: 1: nu 1\n    1  νX. □X ; (ε, {1:X ↦ ε})    [nu 1]\n")
        .prints("    2  □X ; (a, {1:X ↦ a})    [open]\n")
        .prints("Node 0: Begin here.");
}

#[test]
fn a_transcript_tells_what_happened_with_the_numbers_of_the_screen() {
    let steps = "pop; 0: note Begin here.; nu; mod; link 0; 3: prune; let B = 1";
    let run = Folder::new().pipe(&session("mu", "nu X. []X", steps), "replay - --transcript");
    run.exits(0)
        .prints("Step 1 of 6: 0: pop\n  `pop` at node 0 leaves 1 goal:\n")
        .prints("  Note: Begin here.\n\nStep 2 of 6: 1: nu 1\n")
        .prints("the empty stack becomes a.")
        .prints("becomes a bud, with node 0 as its companion. The cycle has no invariant.")
        .prints("Node 3 is an open goal again.")
        .prints("The proof is unfinished.");
    let folder = Folder::new();
    folder.run("annotate ackermann.ron -o proof.ron").exits(0);
    let run = folder.run("replay proof.ron --transcript").prints("It now has 10 logical rules");
    run.prints("The result is a reset proof.");
}
