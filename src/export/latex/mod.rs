//! LaTeX: a proof in TikZ or in ebproof, boards as tables, and a replay as Beamer frames.
//!
//! Start here, with the TikZ figure, which is laid out beforehand so that one run is enough.
//! `letters` makes any text safe, and `document` writes what surrounds every figure.

pub(super) mod beamer;
mod document;
mod ebproof;
mod letters;
mod rules;
#[cfg(feature = "terminal")]
mod sheet;
mod style;
mod table;
mod tikz;

use std::io::{self, Write};

pub use style::write_style;

use self::document::{Document, Wrapping, display, remark, write_parts};
use self::letters::{FONT, sentence};
use super::notation::{self, words};
use super::panel::Strip;
use super::picture::{Page, Tree};
use super::section::Section;
use super::{Figure, Format};

/// The usual width of a part, which has letters of 9 pt or more on A4, and a height for any page.
const WIDTH: u16 = 53;
const HEIGHT: f64 = 52.0;

const PACKAGES: &str = "amssymb,tikz,colortbl";

pub(super) fn trees<'a>(
    sections: &'a [Section<'a>],
    figure: &Figure,
    out: &mut dyn Write,
) -> io::Result<()> {
    let page =
        Page { width: figure.width_or(WIDTH), height: HEIGHT, font: FONT, numbers_all: false };
    let is_ebproof = figure.format == Format::Ebproof;
    let (packages, macros) = match is_ebproof {
        true => ("amssymb,tikz,ebproof", ebproof::macros()),
        false => (PACKAGES, String::new()),
    };
    let document = Document {
        class: Document::ARTICLE,
        packages,
        macros: &macros,
        wrapping: Wrapping::of(figure),
    };
    let tree = |it: &'a Section<'a>| Tree::new(it.root, page, &it.look, notation::judge(it.root));
    let parts = |section: &Section<'_>, tree: &Tree<'_>, out: &mut dyn Write| {
        if is_ebproof { ebproof::parts(tree, out) } else { pictures(tree, out) }?;
        writeln!(out, "\\safrabreak")?;
        section.legend.iter().try_for_each(|line| display(&[words(line)], out))?;
        let remarks = notation::remarks(section.root, tree.judgement());
        section.key("twice").chain(remarks).try_for_each(|text| remark(&text, out))
    };
    if document.wrapping == Wrapping::Document {
        return document.write(out, |out| {
            sections.iter().try_for_each(|section| {
                let tree = tree(section);
                write_parts(&section.heading(tree.judgement()), out, |out| {
                    parts(section, &tree, out)
                })
            })
        });
    }
    // A fragment is one figure with its lemmas, so that all of it is fitted to a frame or a float.
    document.write_figure("", out, |out| {
        sections.iter().try_for_each(|section| {
            if !section.title().is_empty() {
                writeln!(out, "\\textbf{{{}}}\\safrabreak", sentence(section.title().trim_end()))?;
            }
            parts(section, &tree(section), out)
        })
    })
}

fn pictures(tree: &Tree<'_>, out: &mut dyn Write) -> io::Result<()> {
    // Each part is given the width of the widest, so that all are shrunk alike.
    let width = tikz::pt(tree.width());
    tree.pictures().try_for_each(|picture| {
        writeln!(out, "\\safrapart{{{width}}}{{%")?;
        tikz::write(&picture, out)?;
        writeln!(out, "}}%")
    })
}

pub(super) fn boards(strip: &Strip<'_>, figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    let macros = include_str!("table.tex");
    let document = Document {
        class: Document::ARTICLE,
        packages: PACKAGES,
        macros,
        wrapping: Wrapping::of(figure),
    };
    document.write_figure(&strip.heading, out, |out| {
        display(&strip.sequent, out)?;
        strip.panels.iter().try_for_each(|panel| table::panel(panel, out))?;
        writeln!(out, "\\safrabreak")?;
        strip.legend.iter().try_for_each(|line| display(&[words(line)], out))
    })
}
