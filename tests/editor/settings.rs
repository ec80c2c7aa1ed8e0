//! Themes, keys and settings, as they ship and as people write them.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use ratatui::style::{Color, Modifier};
use safra::board::Chip;
use safra::export::{Rgb, chip_colour};
use safra::systems::Catalogue;
use safra::tui::{Driver, Environment, Start};
use tempfile::tempdir;

use crate::support::*;

const THEMES: [&str; 6] =
    ["terminal", "dark", "light", "high-contrast", "colour-blind", "monochrome"];

fn with_files(folder: &Path, files: &[(&str, &[u8])]) -> Driver {
    fs::create_dir_all(folder.join("config/themes")).unwrap();
    files
        .iter()
        .for_each(|(name, bytes)| fs::write(folder.join("config").join(name), bytes).unwrap());
    Driver::within(
        Environment { state: None, ..inside(folder) },
        Catalogue::standard(),
        Start::Home,
    )
    .unwrap()
}

fn in_theme(name: &str, keys: &str) -> Driver {
    after(&format!(":theme {name}<enter>{keys}"))
}

/// Relative luminance plus 0.05, so that a contrast is a quotient.
fn luminance(colour: Color) -> f64 {
    let Color::Rgb(r, g, b) = colour else { panic!("{colour} is the terminal's") };
    let linear = |part: u8| ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4);
    0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05
}

fn is_text(symbol: &str) -> bool {
    symbol.chars().all(char::is_alphanumeric)
}

#[test]
fn the_six_themes_differ_in_style_and_not_in_words() {
    let editors = THEMES.map(|name| in_theme(name, &format!("{FIRST_CYCLE}a")));
    for (name, editor) in THEMES.iter().zip(&editors) {
        for (cell, usual) in editor.buffer().content.iter().zip(&editors[0].buffer().content) {
            // Without colour, the squares and the chips are drawn where the others leave blanks.
            let is_outline =
                *name == "monochrome" && usual.symbol() == " " && "░│[]".contains(cell.symbol());
            assert!(
                cell.symbol() == usual.symbol() || is_outline,
                "{name}: {cell:?} for {usual:?}"
            );
        }
    }
    let looks: HashSet<_> = editors.iter().map(Driver::buffer).collect();
    assert_eq!(looks.len(), 6);
}

#[test]
fn the_default_theme_keeps_the_terminals_background() {
    let editor = after(&format!("{FIRST_CYCLE}a"));
    let theme = fs::read_to_string(repository("themes/terminal.ron")).unwrap();
    let is_named = |colour: String| theme.contains(&format!("{colour}\""));
    for cell in &editor.buffer().content {
        // Only squares and chips have a background, and they bring a colour for their text.
        let is_of_theme = match (cell.fg, cell.bg) {
            (Color::Reset, Color::Reset) => true,
            (text @ Color::Rgb(..), Color::Reset) => is_named(text.to_string().to_lowercase()),
            (Color::Rgb(..), ground @ Color::Rgb(..)) => {
                is_named(format!("on {ground}").to_lowercase())
            }
            _ => false,
        };
        assert!(is_of_theme, "{cell:?}");
        if let (Color::Rgb(r, g, b), Color::Reset, true) =
            (cell.fg, cell.bg, is_text(cell.symbol()))
        {
            let light = luminance(Color::Rgb(r, g, b));
            assert!(light / 0.05 >= 4.4 && 1.05 / light >= 4.4, "{cell:?} on black or white");
        }
    }
    assert_eq!(editor.buffer()[editor.find("Proof")].bg, Color::Reset);
    assert!(editor.buffer()[editor.find("›")].modifier.contains(Modifier::REVERSED));
}

#[test]
fn text_can_be_read_on_its_background_in_every_theme_with_colours_of_its_own() {
    for name in &THEMES[1..5] {
        for keys in ["", "a", "a<enter>", "u", "t"] {
            let editor = in_theme(name, &format!("{FIRST_CYCLE}{keys}"));
            for cell in editor
                .buffer()
                .content
                .iter()
                .filter(|cell| cell.symbol().starts_with(char::is_alphanumeric))
            {
                let ratio = luminance(cell.fg) / luminance(cell.bg);
                assert!(ratio.max(1.0 / ratio) >= 3.0, "{name}: {cell:?}");
            }
        }
    }
}

#[test]
fn a_chip_has_the_colour_that_figures_give_it() {
    for name in ["terminal", "dark", "light", "high-contrast"] {
        let editor = in_theme(name, &format!("{FIRST_CYCLE}a"));
        let Rgb(r, g, b) = chip_colour(Chip(1));
        assert!(
            editor.buffer().content.iter().any(|cell| cell.bg == Color::Rgb(r, g, b)),
            "{name}"
        );
    }
    let theme = fs::read_to_string(repository("themes/terminal.ron")).unwrap();
    let tiles: Vec<&str> = theme.split("#000000 on #").skip(1).map(|rest| &rest[..6]).collect();
    for chip in 0..40 {
        let colour = chip_colour(Chip(chip as u32)).to_string();
        assert_eq!(tiles[chip % tiles.len()].to_uppercase(), colour);
    }
    let (editor, Rgb(r, g, b)) =
        (in_theme("light", &format!("{FIRST_CYCLE}a")), chip_colour(Chip(0)));
    for text in ["a*", "ab"] {
        assert_eq!(editor.buffer()[editor.find(text)].bg, Color::Rgb(r, g, b));
    }
}

#[test]
fn without_colour_and_in_ascii_every_mark_is_still_there() {
    let environment = Environment { no_colour: true, ascii: true, ..Environment::default() };
    let mut editor = Driver::within(environment, Catalogue::standard(), Start::Home).unwrap();
    editor.keys(FIRST_CYCLE);
    editor.shows("0: nu X. []X");
    editor.shows("o no invariant yet");
    editor.keys("a");
    editor.shows("(a*) +b");
    for keys in [
        "",
        "v",
        "<enter>",
        "<esc>?",
        "G",
        "<esc>d",
        "<esc>i",
        "<esc>:new 0 + x * 2 <= y<enter>d",
        ":new<enter>",
    ] {
        editor.keys(keys);
        assert!(editor.screen().is_ascii() && !editor.has("\\u{"), "{}", editor.screen());
        assert!(
            editor
                .buffer()
                .content
                .iter()
                .all(|cell| cell.fg == Color::Reset && cell.bg == Color::Reset)
        );
    }
}

#[test]
fn a_theme_gives_the_same_result_however_it_was_saved() {
    let clean = "(\n base: \"dark\",\n styles: {\n \"title\": \"bold light-red on #102030\"\n }\n)";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let variants: [Vec<u8>; 8] = [
        clean.into(),
        format!("\u{feff}{clean}").into(),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        clean.replace('\n', "\r\n\r\n").into(),
        format!("// thème\n{}", clean.replace("30\"", "30\", /* mine */").replace('}', "},"))
            .into(),
        clean.replace(' ', "\u{a0}").replace('-', "−").into(),
        clean.replace("dark", "Dark").replace("title", "TITLE").replace("bold", "Bold").into(),
    ];
    for bytes in &variants {
        let folder = tempdir().unwrap();
        let editor = with_files(
            folder.path(),
            &[("themes/Thème.ron", bytes), ("settings.ron", "(theme: \"thème\")".as_bytes())],
        );
        let cell = &editor.buffer()[editor.find("Safra")];
        assert_eq!(
            (cell.fg, cell.bg),
            (Color::LightRed, Color::Rgb(0x10, 0x20, 0x30)),
            "{}",
            editor.screen()
        );
    }
}

#[test]
fn a_faulty_file_is_named_with_its_place_and_the_editor_starts() {
    for (file, text, complaint) in [
        ("themes/terminal.ron", "(styles: {\n\"titel\": \"bold\"})", "did you mean title?"),
        ("themes/terminal.ron", "(styles: {\"title\": \"gren\"})", "did you mean green?"),
        ("themes/terminal.ron", "(stiles: {})", "did you mean styles?"),
        ("settings.ron", "(theme: \"drak\")", "did you mean dark?"),
        ("settings.ron", "(theme: \"lite\")", "settings.ron:1:9"),
        ("settings.ron", "(asci: true)", "settings.ron:1:2"),
        ("keys.ron", "{\"proof.anotate\": [\"!\"]}", "did you mean proof.annotate?"),
        ("keys.ron", "{\n\"proof.annotate\": [\"entr\"]}", "keys.ron:2:"),
    ] {
        let folder = tempdir().unwrap();
        let mut editor = with_files(folder.path(), &[(file, text.as_bytes())]);
        editor.resize(200, 24);
        editor.shows(complaint);
        editor.keys(&format!("{FIRST_CYCLE}a"));
        editor.shows("✓ reset proof");
    }
}

#[test]
fn a_key_that_is_bound_anew_changes_the_bar_the_advice_and_the_help() {
    let folder = tempdir().unwrap();
    let mut editor =
        with_files(folder.path(), &[("keys.ron", br#"{"proof.annotate": ["F5", "u"]}"#)]);
    editor.keys(FIRST_CYCLE);
    editor.shows("f5 annotate");
    editor.shows("Press f5 to insert");
    editor.keys("a");
    editor.shows("does nothing here");
    editor.keys("?");
    editor.shows("f5 u Insert Pop");
    editor.keys("<esc>u");
    editor.shows("✓ reset proof");
}

#[test]
fn the_history_outlasts_the_editor() {
    let folder = tempdir().unwrap();
    let start =
        || Driver::within(inside(folder.path()), Catalogue::standard(), Start::Home).unwrap();
    let mut beside = start();
    start().keys(":new p & q<enter>");
    beside.keys(":new r<enter>");
    drop(beside);
    let mut editor = start();
    editor.keys(":<up><up><enter>");
    editor.shows("p ∧ q");
}
