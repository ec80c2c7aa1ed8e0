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
    for format in ["latex", "dot", "svg", "text"] {
        let export = |file: &str| folder.run(&format!("export {file} --to {format}")).exits(0);
        export("mu.ron").prints("Reset proof in mu").prints(", invariant ");
        export("faulty.ron").prints("Preproof in mu").prints("bud of 1, no invariant");
        assert!(!export("plain.ron").prints("Plain preproof in mu").out.contains("invariant"));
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
    let (page, narrow, wide) = (parts(""), parts("--width 30"), parts("--width 400"));
    assert!(page.1 <= 600.0 && narrow.1 <= 300.0, "{page:?} {narrow:?}");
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
