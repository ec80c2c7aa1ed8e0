//! Random keys at random sizes. `SAFRA_KEYS=20000` presses more of them, and `SAFRA_SEED` others.

use fastrand::Rng;
use safra::session::files::{self, Source};
use safra::systems::Catalogue;
use safra::tui::Driver;

use crate::support::*;

/// Every key but those that leave the proof or write a file.
const KEYS: &str = "<enter> <esc> <tab> <shift-tab> <up> <down> <left> <right> <home> <end> <pageup> \
    <pagedown> <space> <backspace> <delete> <ctrl-r> <ctrl-u> <ctrl-w> l m a u U s w v b d R j k h L g G \
    B c / n N z Z | . t i p r W T A x X o = e E f F ? J K 1 2 3 é 证";

const COMMANDS: &[&str] = &[
    "strip",
    "embed",
    "compare",
    "variant on",
    "variant off",
    "annotate greedy",
    "annotate frk",
    "annotate brk",
    "annotate js",
    "annotate ra",
    "annotate rgt",
    "rename a q",
    "let A = 1",
    "note 证明",
    "insert pop",
    "link",
    "ascii",
    "theme light",
    "check",
    "eval 2",
    "hint",
    "weak all",
];

fn variable(name: &str, otherwise: u64) -> u64 {
    std::env::var(name).map_or(otherwise, |value| value.parse().unwrap())
}

fn back_to_the_proof(editor: &mut Driver) {
    for _ in 0..8 {
        match editor.context() {
            "proof" => return,
            _ if editor.has("has not been used") => editor.keys("d"),
            _ => editor.keys("<esc>"),
        }
    }
    panic!("there is no way back from\n{}", editor.screen());
}

fn press_at_random(mut editor: Driver, seed: u64) {
    // If random text ever spells a save, the file lands here.
    std::env::set_current_dir(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let mut rng = Rng::with_seed(seed + 100 * variable("SAFRA_SEED", 0));
    let keys: Vec<&str> = KEYS.split_whitespace().collect();
    let (mut size, mut largest) = ((80, 24), 0);
    for _ in 0..variable("SAFRA_KEYS", 300) {
        match rng.u8(..100) {
            0..6 => {
                size = if rng.bool() {
                    (rng.u16(..14), rng.u16(..9))
                } else {
                    (rng.u16(..110), rng.u16(..30))
                };
                editor.resize(size.0, size.1);
            }
            6..10 => editor.click(rng.u16(..=size.0), rng.u16(..=size.1)),
            10..12 => editor.wheel(rng.u16(..=size.0), rng.u16(..=size.1), rng.isize(-3..4)),
            12..13 => editor.paste("p &\n\u{1b}[2J 证"),
            13..14 => editor.tick(),
            _ if editor.context() != "proof" && rng.u8(..5) == 0 => editor.keys("<esc>"),
            14..19 if editor.context() == "proof" => editor.try_run(rng.choice(COMMANDS).unwrap()),
            19..45 if editor.context() == "proof" && editor.nodes() < 300 => {
                editor.keys(&format!(
                    "<tab><enter>{}",
                    rng.choice(["<enter>", "<enter>", "<down><enter>"]).unwrap()
                ));
            }
            _ if editor.nodes() > 600 => editor.keys("<esc>u"),
            _ => editor.keys(rng.choice(&keys).unwrap()),
        }
        largest = largest.max(editor.nodes());
    }
    assert!(largest > 3, "the keys built nothing");
    editor.resize(80, 24);
    back_to_the_proof(&mut editor);

    let (session, text) = (editor.session().unwrap(), editor.saved_text());
    let loaded =
        files::open(Catalogue::standard(), &Source::new("saved", &text)).unwrap().whole().unwrap();
    assert_eq!(files::session_text(&loaded).unwrap(), text);
    assert_eq!(loaded.proof().root().edits(), session.proof().root().edits());

    let (origin, steps) = (session.origin().clone(), session.steps().len());
    editor.resize(20, 5);
    editor.keys(&"u".repeat(steps));
    let session = editor.session().unwrap();
    assert!(session.proof().root().edits().is_empty() && *session.setup() == origin);
    assert!(session.names().iter().next().is_none() && editor.is_idle());
}

macro_rules! in_systems {
    ($($test:ident: $system:literal, $goal:expr, $seed:literal;)*) => {$(
        #[test]
        fn $test() {
            press_at_random(proving($system, $goal, &[]), $seed);
        }
    )*};
}

const SUM: &str = "x < y, P(x) => forall z. z + x = y -> exists w. P(w + 1)";

in_systems! {
    mu: "mu", TWO_CYCLES, 1;
    mu_boolean: "mu-boolean", TWO_CYCLES, 2;
    frk: "frk", TWO_CYCLES, 3;
    brk: "brk", TWO_CYCLES, 4;
    js: "js", TWO_CYCLES, 5;
    arithmetic: "arithmetic", SUM, 6;
    ra: "ra", SUM, 7;
    goedel: "goedel", "N, N => N -> N", 8;
    rgt: "rgt", "N, N => N -> N", 9;
}

#[test]
fn graph() {
    press_at_random(opening(&graph_file("lexicographic-2")), 10);
}

#[test]
fn every_view_is_drawn_at_every_small_size() {
    let views = [
        "",
        "v",
        "<enter>",
        "?",
        ":",
        ":a<tab>",
        "b",
        "bz",
        "d",
        "i",
        "q",
        "||",
        ":graph<enter>",
        ":new<enter>d",
        ":example<enter>",
    ];
    for keys in views {
        let mut editor = after(&format!("{FIRST_CYCLE}a{keys}"));
        editor.set_waiting(false);
        let whole = editor.screen();
        for (width, height) in (0..12)
            .chain([20, 50])
            .flat_map(|width| (0..8).chain([10, 16]).map(move |height| (width, height)))
        {
            editor.resize(width, height);
        }
        editor.resize(80, 24);
        assert_eq!(editor.screen().lines().last(), whole.lines().last(), "{keys}");
    }
}
