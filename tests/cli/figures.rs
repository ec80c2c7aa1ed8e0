//! `safra export`. Whether the figures compile and draw is for `.ci/exports` to say.

use crate::support::{FORMATS, Folder, SYSTEMS, session};

const PARTS: [&str; 4] = ["", "--node 1", "--board 2", "--transition 0"];

#[test]
fn every_part_of_every_system_comes_in_every_format() {
    let folder = Folder::new();
    let endings = ["]}\n", "\\end{document}\n", "}\n", "</svg>\n", "\n"];
    for system in SYSTEMS {
        for (format, ending) in FORMATS.into_iter().zip(endings) {
            let export = |part| folder.run(&format!("export {system}.ron --to {format} {part}"));
            let figures = PARTS.map(|part| export(part).exits(0).out);
            assert!(figures.iter().all(|figure| figure.ends_with(ending)), "{system} {format}");
            assert!(figures.windows(2).all(|pair| pair[0] != pair[1]), "{system} {format}");
        }
    }
}

#[test]
fn a_figure_says_what_each_cycle_has() {
    let folder = Folder::new();
    folder.write("faulty.ron", session("mu", "nu X. []X", "pop; nu; mod; link 1"));
    let steps = "and; mu; mod; link 1; nu; mod; link 4";
    folder.write("mixed.ron", session("mu", "(mu X. []X) & (nu Y. []Y)", steps));
    for format in ["latex", "dot", "svg", "text"] {
        let export = |file: &str| folder.run(&format!("export {file} --to {format}")).exits(0);
        export("mu.ron").prints("Reset proof in mu").prints(", invariant ");
        export("faulty.ron").prints("Preproof in mu").prints("bud of 1, no invariant yet");
        let plain = export("plain.ron").prints("Cyclic proof in mu").prints("bud of").out;
        for unfinished in ["reproof", "invariant", "dashed", "dasharray", "A86200"] {
            assert!(!plain.contains(unfinished), "{format} has `{unfinished}`");
        }
        let mixed = export("mixed.ron").prints("not a proof").prints("bud of 1, on a bad path");
        mixed.prints("bud of 4, no invariant yet");
    }
}

#[test]
fn a_fragment_has_no_preamble() {
    let folder = Folder::new();
    let fragment = folder.run("export mu.ron --to latex --fragment").prints("{tikzpicture}").out;
    assert!(!fragment.contains("\\documentclass") && !fragment.contains("{document}"));
    folder.run("export mu.ron --to svg --fragment").exits(2);
}

#[test]
fn a_proof_is_split_into_named_parts_until_each_fits() {
    let folder = Folder::new();
    let parts = |options: &str| {
        let latex = folder.run(&format!("export graph.ron --to latex {options}")).exits(0).out;
        let widths = latex.lines().filter_map(|line| {
            let size = line.strip_prefix("\\useasboundingbox (0,0) rectangle (")?;
            size.split(',').next()?.parse::<f64>().ok()
        });
        assert_eq!(latex.matches("invariant").count(), 21, "every bud is drawn once");
        (widths.clone().count(), widths.fold(0.0, f64::max))
    };
    let (page, narrow, wide) = (parts(""), parts("--width 30"), parts("--width 600"));
    assert!(page.1 <= 530.0 && narrow.1 <= 300.0, "{page:?} {narrow:?}");
    assert!(wide.0 == 1 && 1 < page.0 && page.0 < narrow.0, "{wide:?} {page:?} {narrow:?}");
}

#[test]
fn the_legend_has_only_what_the_figure_needs() {
    let goal = "(nu X. nu Y. []X & []Y) & nu Z. []Z";
    let text = session("mu", goal, "and; nu; nu; and");
    let legend = |part: &str| {
        let figure = Folder::new().pipe(&text, &format!("export - --to text {part}")).exits(0).out;
        String::from_iter(figure.lines().filter_map(|line| Some(line.split_once(" := ")?.0)))
    };
    assert_eq!([legend(""), legend("--board 5"), legend("--node 6")], ["XY", "XY", ""]);
}

#[test]
fn typed_text_is_never_markup() {
    let folder = Folder::new();
    for part in PARTS {
        let export = |format| folder.run(&format!("export hostile.ron --to {format} {part}")).out;
        let latex = export("latex");
        assert!(!latex.contains("\\input") && !latex.contains("^^"), "{latex}");
        assert_eq!(latex.matches("\\end{document}").count(), 1);
        assert_eq!(export("svg").matches("</svg>").count(), 1);
        assert!(!export("dot").contains("</svg>"));
    }
    let certificate = folder.run("export hostile.ron --to json").json();
    assert_eq!(certificate["nodes"][0]["sequent"], "\\input{x}");
    assert_eq!(certificate["nodes"][8]["sequent"], "\u{1b}[2J\u{9b}31m\u{7}\n\u{202e}");
}

#[test]
fn no_escape_code_reaches_the_terminal() {
    let folder = Folder::new();
    let raw = "\u{1b}[2J\u{9b}\u{7}\u{202e}";
    let files = [
        ("hostile.ron", folder.read("hostile.ron")),
        ("comment.ron", format!("// {raw}\n{}", folder.read("mu.ron"))),
        ("goal.ron", session("mu", raw, "")),
        ("system.ron", session(raw, "p", "")),
        ("step.ron", session("ra", "x = x", &format!("cut {raw}"))),
        ("title.ron", session("mu", "nu X. []X", &format!("nu # {raw}; 0: note {raw}"))),
        ("syntax.ron", format!("(version: 1, {raw})")),
        (
            "loop.ron",
            format!("(algebra: Boolean, nodes: [(name: {raw:?}, edges: [(to: {raw:?})])])"),
        ),
        ("field.json", format!("{{\"{raw}\": 1}}")),
        #[cfg(unix)]
        (raw, folder.read("plain.ron")),
    ];
    let exports = FORMATS.map(|format| format!("export --to {format}"));
    let others = [
        "check",
        "check --json",
        "annotate -o -",
        "strip -o -",
        "compare",
        "replay --print",
        "replay --transcript",
        "check --csv",
        "export --to text --transition 1",
        "automaton --kind rabin --to hoa",
        "automaton --kind buchi --to dot",
        "export --to",
        "strip a.ron -o b.ron",
    ];
    for (file, text) in files {
        folder.write(file, text);
        for command in exports.iter().map(String::as_str).chain(others) {
            let run = folder.run(&format!("{command} {file}"));
            let is_code = |c: char| c != '\n' && c.is_control() || c == '\u{202e}';
            assert!(run.code < 3 && !(run.out + &run.err).contains(is_code), "{command} {file:?}");
        }
    }
}

#[test]
fn a_figure_replaces_a_figure_but_not_a_session_or_a_graph() {
    let folder = Folder::new();
    for (file, start) in [
        ("a.svg", "<?xml"),
        ("a.tex", "%"),
        ("a.json", "{"),
        ("a.dot", "digraph"),
        ("a.txt", "Reset"),
    ] {
        for _ in 0..2 {
            folder.run(&format!("export mu.ron -o {file}")).exits(0);
            assert!(folder.read(file).starts_with(start), "{file}");
        }
    }
    folder.write("cyclist.json", r#"{"Node": [[0, []]], "Edge": []}"#);
    for file in ["plain.ron", "broken.ron", "ackermann.ron", "cyclist.json"] {
        let (before, export) = (folder.read(file), format!("export mu.ron --to svg -o {file}"));
        folder.run(&export).exits(2).remarks("--force");
        assert_eq!(folder.read(file), before);
        folder.run(&format!("{export} --force")).exits(0);
        assert!(folder.read(file).starts_with("<?xml"));
    }
    folder.write("legacy.ron", b"// G\xf6del\n(version: 1)");
    folder.run("export mu.ron --to svg -o legacy.ron").exits(2).remarks("--force");
}

#[test]
fn folding_draws_several_rules_as_one_and_keeps_every_cycle() {
    let folder = Folder::new();
    folder.write("a.ron", session("mu", "nu X. p | []X", "decompose; mod; link 0"));
    let sequents = |options: &str| {
        let latex = folder.run(&format!("export --to latex --width 1000 {options}")).exits(0);
        latex.prints("bud of").out.matches("{000000}{\\safraformula{").count()
    };
    // `decompose` is ν and ∨, and `mod` is Wk and Mod.
    assert_eq!([sequents("a.ron"), sequents("a.ron --fold")], [5, 3]);
    folder.run("export a.ron --to svg --fold").prints(">ν, ∨<");
    folder.write("b.ron", session("mu", "nu X. []X", "pop; nu; mod; nu; reset a; link 2"));
    assert_eq!([sequents("b.ron --fold"), sequents("b.ron --fold-bookkeeping")], [6, 5]);
    folder.run("export b.ron --to svg --fold-bookkeeping").prints("ν, Reset ");
    for system in SYSTEMS {
        let buds = |options: &str| {
            let svg = folder.run(&format!("export {system}.ron --to svg {options}")).exits(0);
            svg.out.matches("bud of").count()
        };
        assert_eq!(buds("--fold --fold-bookkeeping --width 24"), buds(""), "{system}");
    }
}
