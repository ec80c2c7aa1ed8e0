//! Slides, editable LaTeX and fragments. Whether they compile is for `.ci/exports` to say.

use crate::support::{Folder, SYSTEMS, session};

const PARTS: [&str; 4] = ["", "--node 1", "--board 2", "--transition 0"];

fn frames(deck: &str) -> Vec<&str> {
    deck.split("\\begin{frame}").skip(1).collect()
}

#[test]
fn every_part_of_every_system_is_a_whole_document() {
    let folder = Folder::new();
    for system in SYSTEMS.into_iter().chain(["hostile"]) {
        for (format, part) in
            ["beamer", "ebproof"].into_iter().flat_map(|it| PARTS.map(|part| (it, part)))
        {
            let latex =
                folder.run(&format!("export {system}.ron --to {format} {part}")).exits(0).out;
            assert_eq!(latex.matches("\\end{document}").count(), 1, "{system} {format} {part}");
            assert!(!latex.contains("\\input") && !latex.contains("^^"), "{latex}");
        }
    }
}

#[test]
fn a_deck_has_a_frame_for_each_step_with_its_note_and_its_board() {
    let folder = Folder::new();
    folder.write("a.ron", session("mu", "nu X. []X", "pop; nu; 1: note 100% sure; mod; link 1"));
    let deck = folder.run("export a.ron --to beamer").exits(0).out;
    let frames = frames(&deck);
    assert_eq!(frames.len(), 5);
    let noted: Vec<usize> = (0..5).filter(|&at| frames[at].contains("100\\% sure")).collect();
    assert_eq!(noted, [2]);
    assert!(frames[3].contains("Board at 3") && !frames[3].contains("bud of"));
    assert!(frames[4].contains("bud of 1") && frames[4].contains("-stealth"));
}

#[test]
fn a_frame_shows_the_part_of_a_large_tree_around_its_step() {
    let folder = Folder::new();
    let steps = vec!["nu; mod"; 30].join("; ") + "; 30: note here";
    folder.write("a.ron", session("mu", "nu X. []X", &steps));
    let deck = folder.run("export a.ron --to beamer").exits(0).out;
    let last = *frames(&deck).last().unwrap();
    let shown: Vec<usize> =
        (0..=60).filter(|node| last.contains(&format!("{{6B6B6B}}{{{node}}}"))).collect();
    assert!(shown.contains(&29) && shown.contains(&31) && shown.len() < 16, "{shown:?}");
    assert!(last.contains("more nodes") && last.contains("dotted"));

    folder.write("b.ron", session("mu", "nu X. []X", &vec!["nu; mod"; 501].join("; ")));
    let refused = folder.run("export b.ron --to beamer");
    assert!(refused.out.is_empty() && refused.err.contains("at most 1000"));
}

#[test]
fn ebproof_has_one_inference_to_a_line() {
    let folder = Folder::new();
    folder.write("a.ron", session("mu", "nu X. []X", "pop; nu; mod; nu; reset a; link 2"));
    let latex = folder.run("export a.ron --to ebproof --fragment").exits(0).out;
    let tree = latex.split("{prooftree}").nth(1).unwrap();
    let lines: Vec<&str> = tree.lines().map(str::trim).filter(|line| line.len() > 4).collect();
    let commands: Vec<&str> =
        lines.iter().map(|line| line.split(['[', '{']).next().unwrap()).collect();
    assert_eq!(commands.join(" "), r"\leaf \infer1 \infer1 \infer1 \backedges \infer1 \infer1");
    assert_eq!(lines[4], r"\backedges{\from{5}{invariant}}");
    assert_eq!(lines[6], r"\infer1[Pop]{\nu X.\,\Box X}");
    assert!(
        lines[1].starts_with(
            r"\infer1[Reset \chip{a}]{\safraprogress{\Box X} \board{\chip{a}\chip{b}}"
        ),
        "{tree}"
    );
}

/// Beamer reads a frame as a macro's body, and babel makes shorthands of `<` and `>`.
#[test]
fn a_fragment_has_nothing_that_a_frame_or_babel_would_misread() {
    let folder = Folder::new();
    for options in ["latex", "ebproof", "beamer", "latex --transition 0"] {
        let fragment = folder.run(&format!("export mu.ron --fragment --to {options}")).exits(0).out;
        for line in fragment.lines().filter(|line| !line.starts_with('%')) {
            assert!(!line.contains('#') && !line.contains("->") && !line.contains(">="), "{line}");
        }
    }
}
