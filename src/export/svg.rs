//! SVG that needs no other program, no script and no particular font.

use std::io::{self, Write};

use super::notation::{self, words};
use super::panel::Strip;
use super::picture::{
    self, Area, Block, Font, Glyph, Mark, Page, Picture, Sign, Stroke, Style, Tree, Underline,
};
use super::section::Section;
use super::{Figure, Rgb, chip_colour};
use crate::explain::CycleState;

/// Pixels to the em.
const EM: f64 = 16.0;
/// Around the picture, and between its parts.
const MARGIN: f64 = 1.5;
/// The usual width of a part of a proof, and of a row of boards. Both can be read on a slide.
const PAGE: u16 = 100;
const STRIP: u16 = 80;

/// How a picture joins those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    /// On their right, if there is room.
    Beside,
    /// In a new row.
    Below,
    /// In a new row with no space before it.
    NextLine,
}

pub(super) fn trees(
    sections: &[Section<'_>],
    figure: &Figure,
    out: &mut dyn Write,
) -> io::Result<()> {
    let width = figure.width_or(PAGE);
    let page = Page { width, height: 0.75 * width, font: Font::MONO, numbers_all: true };
    let laid_out =
        Vec::from_iter(sections.iter().map(|section @ Section { root, look, .. }| {
            let tree = Tree::new(*root, page, look, notation::judge(*root));
            let remarks = notation::remarks(*root, tree.judgement());
            let footnotes = section.legend.iter().cloned().chain(section.key("twice"));
            let footnotes = Vec::from_iter(footnotes.chain(remarks));
            ([section.heading(tree.judgement())], tree, footnotes)
        }));
    let pictures = || {
        laid_out.iter().flat_map(|(heading, tree, footnotes)| {
            let measure = tree.width().max(0.5 * width);
            let flows = [Flow::Below].into_iter().chain(std::iter::repeat(Flow::Beside));
            let title = paragraphs(heading, measure, Rgb::GREY);
            title.chain(flows.zip(tree.pictures())).chain(paragraphs(
                footnotes,
                measure,
                Rgb::BLACK,
            ))
        })
    };
    document(laid_out.first().map_or("", |([heading], ..)| heading), width, pictures, out)
}

pub(super) fn boards(strip: &Strip<'_>, figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    let (width, legend) = (figure.width_or(STRIP), &strip.legend);
    let pictures = || {
        let title = paragraphs(std::slice::from_ref(&strip.heading), width, Rgb::GREY);
        let sequent = Block::new(&strip.sequent, Font::MONO, width);
        let sequent = (Flow::NextLine, Picture::of(sequent, Style::Formula, Rgb::BLACK));
        let panels = strip.panels.iter().map(|panel| {
            let flow = if panel.continues() { Flow::Beside } else { Flow::Below };
            (flow, picture::explained_chessboard(panel, Font::MONO))
        });
        title.chain([sequent]).chain(panels).chain(paragraphs(legend, width, Rgb::BLACK))
    };
    document(&strip.heading, width, pictures, out)
}

fn paragraphs(texts: &[String], width: f64, ink: Rgb) -> impl Iterator<Item = (Flow, Picture)> {
    texts.iter().enumerate().map(move |(place, text)| {
        let block = Block::prose(text, Font::MONO, width / Style::Rule.size());
        (
            if place == 0 { Flow::Below } else { Flow::NextLine },
            Picture::of(block, Style::Rule, ink),
        )
    })
}

/// Puts pictures in rows, and gives each the top left corner of its place.
fn flow(
    pictures: impl Iterator<Item = (Flow, Picture)>,
    width: f64,
) -> impl Iterator<Item = (f64, f64, Picture)> {
    let (mut right, mut top, mut bottom) = (0.0, 0.0, 0.0_f64);
    pictures.map(move |(flow, picture)| {
        if flow != Flow::Beside || right + picture.width > width {
            (right, top) = (0.0, bottom + if flow == Flow::NextLine { 0.0 } else { MARGIN });
        }
        let left = right + MARGIN;
        (right, bottom) = (left + picture.width + MARGIN / 2.0, bottom.max(top + picture.height));
        (left, top, picture)
    })
}

/// The size comes first in the file, so the pictures are made twice rather than kept.
fn document<I: Iterator<Item = (Flow, Picture)>>(
    title: &str,
    width: f64,
    pictures: impl Fn() -> I,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (right, bottom) = flow(pictures(), width).fold((0.0, 0.0), |(x, y), (left, top, it)| {
        (f64::max(x, left + it.width), f64::max(y, top + it.height))
    });
    let [right, bottom] = [right, bottom].map(|edge| px(edge + MARGIN).ceil());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let fonts = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', 'Courier New', monospace";
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{right}" height="{bottom}" "#)?;
    write!(out, r#"viewBox="0 0 {right} {bottom}" xml:space="preserve" "#)?;
    writeln!(out, r#"font-family="{fonts}" font-size="{EM}">"#)?;
    writeln!(out, "<title>{}</title>", letters(&Glyph::all(&[words(title)]).collect::<Vec<_>>()))?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    for (left, top, picture) in flow(pictures(), width) {
        writeln!(out, r#"<g transform="translate({} {})">"#, px(left), px(top))?;
        for mark in &picture.marks {
            match mark {
                Mark::Text { area, style, ink, glyphs } => text(*area, *style, *ink, glyphs, out)?,
                Mark::Line { points, stroke, ink } => line(points, *stroke, *ink, out)?,
                Mark::Fill { area, colour, rounded } => fill(*area, *colour, *rounded, out)?,
            }
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

fn px(ems: f64) -> f64 {
    (ems * EM * 10.0).round() / 10.0
}

fn fill(area: Area, colour: Rgb, rounded: bool, out: &mut dyn Write) -> io::Result<()> {
    let [x, y, width, height] = [area.left, area.top, area.width, area.height].map(px);
    let corners = if rounded { r#" rx="4""# } else { "" };
    writeln!(
        out,
        r##"<rect x="{x}" y="{y}" width="{width}" height="{height}"{corners} fill="#{colour}"/>"##
    )
}

/// Each chip and each run of letters is placed by itself, so that a font's errors do not add up.
fn text(
    area: Area,
    style: Style,
    ink: Rgb,
    glyphs: &[Glyph],
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_letter = |glyph: &Glyph| matches!(glyph.sign, Sign::Char(_));
    let mut left = area.left;
    for run in glyphs.chunk_by(|a, b| is_letter(a) && is_letter(b) && a.is_set_like(b)) {
        let (scale, lift) = if run[0].raised { (Glyph::RAISED, 0.3) } else { (1.0, 0.0) };
        let (size, width) = (style.size() * scale, Font::MONO.measure(run) * style.size());
        let middle = area.top + area.height / 2.0 - lift * style.size();
        let (mut start, mut ink) = (left, ink);
        if let Sign::Chip(chip) = run[0].sign {
            let (gap, height) = (0.04 * size, 1.15 * size);
            let tile = Area {
                left: left + gap,
                top: middle - height / 2.0,
                width: width - 2.0 * gap,
                height,
            };
            fill(tile, chip_colour(chip), true, out)?;
            (start, ink) = (left + (Font::MONO.tile - Font::MONO.digit) * size / 2.0, Rgb::BLACK);
        }
        let (colour, lines) = match run[0].trace {
            Underline::None => (ink, 0),
            Underline::Trace => (Rgb::TRACE, 1),
            Underline::Progress => (Rgb::PROGRESS, 2),
        };
        ink = colour;
        for level in (0..lines).map(|count| middle + (0.52 + 0.14 * f64::from(count)) * size) {
            line(&[(left, level), (left + width, level)], Stroke::Thin, ink, out)?;
        }
        write!(out, r#"<text x="{}" y="{}""#, px(start), px(middle + 0.33 * size))?;
        if size < 1.0 {
            write!(out, r#" font-size="{}""#, px(size))?;
        }
        if ink != Rgb::BLACK {
            write!(out, r##" fill="#{ink}""##)?;
        }
        let weight = if style == Style::Title { r#" font-weight="bold""# } else { "" };
        writeln!(out, "{weight}>{}</text>", letters(run))?;
        left += width;
    }
    Ok(())
}

fn letters(glyphs: &[Glyph]) -> String {
    let mut letters = String::new();
    for glyph in glyphs {
        match glyph.sign {
            Sign::Char(c) => escape(c, &mut letters),
            Sign::Chip(chip) => letters += &chip.to_string(),
        }
    }
    letters
}

/// Appends a printable character as XML.
pub(super) fn escape(c: char, xml: &mut String) {
    match c {
        '&' => xml.push_str("&amp;"),
        '<' => xml.push_str("&lt;"),
        '>' => xml.push_str("&gt;"),
        '"' => xml.push_str("&quot;"),
        '\u{fffe}' | '\u{ffff}' => xml.push(char::REPLACEMENT_CHARACTER),
        _ => xml.push(c),
    }
}

fn line(points: &[(f64, f64)], stroke: Stroke, ink: Rgb, out: &mut dyn Write) -> io::Result<()> {
    let is_edge = matches!(stroke, Stroke::Back(_));
    let at = |(x, y): (f64, f64)| format!("{} {}", px(x), px(y));
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return Ok(()) };
    write!(out, r#"<path d="M{}"#, at(first))?;
    for bend in points.windows(3) {
        let [from, to] = [bend[0], bend[2]].map(|other| towards(bend[1], other));
        match is_edge {
            true => write!(out, "L{}Q{} {}", at(from), at(bend[1]), at(to))?,
            false => write!(out, "L{}", at(bend[1]))?,
        }
    }
    let looks = match stroke {
        Stroke::Thin => "",
        Stroke::Frame => r#" stroke-width="1.6""#,
        Stroke::Dotted => r#" stroke-width="1.5" stroke-dasharray="1.5 3""#,
        Stroke::Back(CycleState::Invariant) => r#" stroke-width="1.6""#,
        Stroke::Back(CycleState::Pending) => r#" stroke-width="1.6" stroke-dasharray="6 3""#,
        Stroke::Back(CycleState::Undecided) => r#" stroke-width="1.6" stroke-dasharray="1.6 3""#,
        Stroke::Back(CycleState::Bad) => r#" stroke-width="3""#,
    };
    // An edge ends level, and points right if this is 1 and left if it is -1.
    let way = points.iter().nth_back(1).map_or(1.0, |before| (last.0 - before.0).signum());
    let end = if is_edge { (last.0 - 0.2 * way, last.1) } else { last };
    writeln!(out, r##"L{}" fill="none" stroke="#{ink}"{looks}/>"##, at(end))?;
    if is_edge {
        writeln!(out, r##"<path d="M{}l{} -4v8z" fill="#{ink}"/>"##, at(last), -7.0 * way)?;
    }
    Ok(())
}

/// Where a round corner meets the upright or level line from `corner` to `other`.
fn towards(corner: (f64, f64), other: (f64, f64)) -> (f64, f64) {
    const RADIUS: f64 = 0.4;
    let step = |from: f64, to: f64| from + (to - from).clamp(-RADIUS, RADIUS);
    (step(corner.0, other.0), step(corner.1, other.1))
}
