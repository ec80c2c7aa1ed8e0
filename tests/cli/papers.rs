//! Figures for a paper: traces, Γ and Δ, the order of lemmas, and the style file.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Folder, SYSTEMS, project, session};

fn with_shipped(names: &[&str]) -> Folder {
    let folder = Folder::new();
    for name in names {
        let text = std::fs::read(project(&format!("sessions/{name}.ron"))).unwrap();
        folder.write(&format!("{}.ron", name.rsplit('/').next().unwrap()), text);
    }
    folder
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// Follows each marked trace through the certificate's own maps and boards.
fn assert_marked_traces_are_good(certificate: &Value) {
    let (nodes, marked) = (certificate["nodes"].as_array().unwrap(), &certificate["marked"]);
    let buds = nodes.iter().filter(|node| !node["companion"].is_null());
    assert_eq!(marked.as_array().unwrap().len(), buds.count());
    for trace in marked.as_array().unwrap() {
        let (bud, visits) = (&nodes[number(&trace["bud"])], trace["visits"].as_array().unwrap());
        let mut joined = 0;
        for (from, to) in visits.iter().zip(visits.iter().cycle().skip(1)) {
            let node = &nodes[number(&from["node"])];
            if let Some(chip) = bud["invariant"].as_array().and_then(|chips| chips.last()) {
                let has_chip = |stack: &Value| {
                    stack["value"] == from["value"]
                        && stack["chips"].as_array().unwrap().contains(chip)
                };
                assert!(node["stacks"].as_array().unwrap().iter().any(has_chip), "{from}");
            }
            if from["node"] == trace["bud"] {
                assert_eq!((&to["node"], &to["value"]), (&bud["companion"], &from["value"]));
                continue;
            }
            let mut premises = node["premises"].as_array().unwrap().iter();
            let premise = premises.find(|premise| premise["node"] == to["node"]).unwrap();
            let fits = |step: &&Value| {
                (&step[0], &step[2]) == (&from["value"], &to["value"])
                    && to["progress"] == (step[1] != 0)
            };
            let step = premise["traces"].as_array().unwrap().iter().find(fits).unwrap();
            joined = number(&certificate["algebra"]["join"][joined][number(&step[1])]);
        }
        assert_eq!(certificate["algebra"]["alpha"], joined, "{trace}");
    }
}

#[test]
fn each_cycle_has_a_good_trace_marked_which_follows_the_chip_of_its_invariant() {
    let names = ["arithmetic/ackermann", "goedel/add", "mu/alternation", "graph/lexicographic"];
    let folder = with_shipped(&names);
    for name in names.map(|name| name.rsplit('/').next().unwrap()) {
        for command in ["strip", "annotate"] {
            let proof = folder.run(&format!("{command} {name}.ron -o -")).exits(0).out;
            assert_marked_traces_are_good(
                &folder.pipe(&proof, "export - --to json").exits(0).json(),
            );
        }
    }
}

#[test]
fn a_trace_may_take_several_laps() {
    let swap = r#"(version: 1, system: "graph", steps: ["step", "link 0"], graph: (algebra: Boolean,
        nodes: [(name: "f", values: ["m", "n"], edges: [
            (to: "f", traces: [("m", "0", "n"), ("n", "1", "m")])])]))"#;
    let folder = Folder::new();
    assert_marked_traces_are_good(&folder.pipe(swap, "export - --to json").exits(0).json());
    let said = "Trace to 1: m from 0, n from 1, m from 1 (progress)";
    folder.pipe(swap, "export - --to text").prints(said);
}

#[test]
fn every_format_marks_the_trace_and_its_progress_in_every_system() {
    let folder = Folder::new();
    let marks = [
        ("latex", "\\safraprogress{"),
        ("ebproof", "\\safraprogress{"),
        ("svg", "stroke=\"#B0006E\""),
        ("dot", "<u><b>"),
        ("text", "(progress)"),
        ("json", "\"progress\": true"),
    ];
    for system in SYSTEMS {
        for (format, mark) in marks {
            let count = |option: &str| {
                let figure = folder.run(&format!("export {system}.ron --to {format} {option}"));
                figure
                    .exits(0)
                    .out
                    .lines()
                    .filter(|it| !it.starts_with('%') && it.contains(mark))
                    .count()
            };
            assert!(count("") > 0 && count("--no-trace") == 0, "{system} as {format}");
        }
    }
}

#[test]
fn the_theorem_reads_as_it_would_in_a_journal() {
    let folder = with_shipped(&["arithmetic/prime-divisor"]);
    let figure = folder.run("export prime-divisor.ron --to ebproof --style --fold --shorten");
    let figure = figure
        .exits(0)
        .prints("1 < \\safratrace{n} \\Rightarrow")
        .prints("\\safraprogress{d} < n")
        .prints("[Auto]")
        .prints("[Cut, Wk, Sub]")
        .prints("{plain}")
        .prints("\\Gamma_{1}")
        .prints("\\Delta_{1}")
        .out;
    for unwanted in ["use 0", "intro", "invariant", "Lemma zero", "\\providecommand"] {
        assert!(!figure.contains(unwanted), "{unwanted}");
    }
    assert!(figure.lines().position(|line| line == "\\begin{prooftree}").unwrap() < 8);
    folder.run("export --style").exits(0).prints("\\newenvironment{safrafigure}");
    folder.run("export prime-divisor.ron --to svg --style").exits(2);
}

/// The formulas on each side of each sequent of a text figure, with Γ and Δ written out.
fn sequents(text: &str) -> Vec<Vec<Vec<String>>> {
    fn written_out(list: &str, text: &str) -> Vec<String> {
        let mut depth = 0;
        let is_separator = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        };
        let meaning = |name: &str| {
            let prefix = format!("{name} := ");
            text.lines().find_map(|line| line.strip_prefix(&prefix)).unwrap()
        };
        let formula = |it: &str| match it.starts_with(['Γ', 'Δ']) {
            true => written_out(meaning(it), text),
            false => vec![it.to_owned()],
        };
        list.split(is_separator).map(str::trim).flat_map(formula).collect()
    }
    let lines = text.lines().skip(2).take_while(|line| !line.is_empty());
    let sequent = |line: &str| {
        let line = line.trim_start().split_once("  ").unwrap().1;
        let sequent = line.trim_start_matches([' ', '│', '├', '└']).split("  ").next().unwrap();
        sequent.split('⇒').map(|side| written_out(side, text)).collect()
    };
    lines.map(sequent).collect()
}

#[test]
fn the_legend_gives_back_every_side_formula_and_in_a_list_its_place() {
    let folder = with_shipped(&["arithmetic/ackermann"]);
    let long = "N -> N -> N, (N -> N) -> N, N, N -> N -> N -> N, N => N -> N -> N";
    folder.write("list.ron", session("goedel", long, "right; ex 3; right; ctr"));
    for (name, is_set) in [("ackermann", true), ("list", false)] {
        let plain = folder.run(&format!("strip {name}.ron -o -")).exits(0).out;
        let export = |option| folder.pipe(&plain, &format!("export - --to text {option}")).exits(0);
        let (whole, short) = (export("").out, export("--shorten").prints("Γ").out);
        let (whole, short) = (sequents(&whole).concat(), sequents(&short).concat());
        assert_eq!(whole.len(), short.len());
        for (whole, short) in whole.iter().zip(&short) {
            assert_eq!(BTreeSet::from_iter(whole), BTreeSet::from_iter(short));
            assert!(whole.len() == short.len() && (is_set || whole == short), "{short:?}");
        }
    }
}

const WITH_LEMMAS: &str = r#"(version: 3, system: "arithmetic",
    definitions: ["Big(x) := 0 < x", "Unused(x) := x < 7", "twice(x) = x + x"],
    lemmas: [
        (name: "spare", goal: "Unused(0)", steps: ["close"]),
        (name: "zero-plus", goal: "0 + x = x", steps: ["cases x y", "close", "simp", "cong", "link"]),
        (name: "big", goal: "Big(S(0 + x))", steps: ["use zero-plus", "close"]),
    ],
    goal: "Big(S(0 + x)) & Stwice(x) * y = y * Stwice(x)",
    steps: ["andR", "use big", "use times-commutes"])"#;

#[test]
fn the_theorem_comes_first_and_only_what_it_needs_follows() {
    let folder = Folder::new();
    let text = folder.pipe(WITH_LEMMAS, "export - --to text").exits(0).out;
    let headings = text.lines().filter(|line| line.contains(" in arithmetic: "));
    let titles = Vec::from_iter(headings.filter_map(|line| line.split('.').next()));
    assert_eq!(titles, ["Theorem", "Lemma zero-plus", "Lemma big"]);
    let counts = ["Big(x) :=", "twice(x) :=", "Unused", "library: times-commutes."];
    assert_eq!(counts.map(|line| text.matches(line).count()), [1, 1, 0, 1], "{text}");
    let certificate = folder.pipe(WITH_LEMMAS, "export - --to json").exits(0).json();
    assert_eq!(certificate["lemmas"][0]["name"], "spare");
}

#[test]
fn no_lemma_of_the_library_is_drawn() {
    let catalogue = safra::systems::Catalogue::standard();
    let system = catalogue.open(&safra::systems::Setup::new("arithmetic", "p")).unwrap();
    let uses = Vec::from_iter(system.logic().library().iter().map(|it| format!("use {}", it.name)));
    let file = format!(r#"(version: 3, system: "arithmetic", goal: "p", steps: {uses:?})"#);
    let text = Folder::new().pipe(&file, "export - --to text").exits(0).out;
    assert_eq!(text.matches(" in arithmetic: ").count(), 1);
}

#[test]
fn one_lemma_can_be_exported_alone_in_every_format() {
    let folder = Folder::new();
    for format in ["text", "dot", "svg", "latex", "ebproof"] {
        let figure = folder.pipe(WITH_LEMMAS, &format!("export - --lemma big --to {format}"));
        let figure = figure.exits(0).prints("Lemma big. ").out;
        assert!(!figure.contains("Lemma zero-plus. ") && !figure.contains("twice("), "{format}");
    }
    let certificate = folder.pipe(WITH_LEMMAS, "export - --lemma big --to json").exits(0).json();
    assert_eq!(certificate["nodes"][0]["sequent"], "⇒ 0 < S(0 + x)");
    assert_eq!(certificate["lemmas"].as_array().unwrap().len(), 1);
    folder.pipe(WITH_LEMMAS, "export - --lemma bug --to text").exits(2).remarks("big");
}

#[test]
fn refolding_gives_the_figure_that_there_was_before_annotation() {
    let folder = with_shipped(&["arithmetic/prime-divisor"]);
    let figure = |session: &str| folder.pipe(session, "export - --to text").exits(0).out;
    folder.run("annotate prime-divisor.ron -o reset.ron").exits(0);
    let stripped = |option| folder.run(&format!("strip reset.ron {option} -o -")).exits(0).out;
    let before = figure(&folder.read("prime-divisor.ron"));
    assert_ne!(figure(&stripped("")), before);
    assert_eq!(figure(&stripped("--refold")), before);
}

#[test]
fn a_trace_that_ends_in_a_blank_keeps_its_closing_brace() {
    let folder = Folder::new();
    folder.write("stacks.ron", include_str!("../../sessions/mu/frk-stacks.ron"));
    let figure = folder.run("export stacks.ron --to latex").exits(0).prints(r"\mapsto \ }").out;
    let braces = figure.replace(r"\{", "").replace(r"\}", "");
    assert_eq!(braces.matches('{').count(), braces.matches('}').count());
}
