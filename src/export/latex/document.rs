//! What surrounds a figure in LaTeX: the preamble, the macros, and the lines under it.

use std::io::{self, Write};

use super::letters::{FONT, formula, sentence};
use crate::calculus::Piece;
use crate::export::Figure;
use crate::export::picture::Block;

/// The width of a line of a displayed formula.
const DISPLAY: f64 = 46.0;

const GET_STYLE: &str = "`safra export --style -o safra.sty`";

const FONTS: &str = r"\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
\else
  \usepackage{fontspec}
  \IfFontExistsTF{DejaVu Serif}{\newfontfamily\safrafont{DejaVu Serif}[Scale=MatchLowercase]}{}
\fi";

/// The kind of a file: what it needs, and the macros that it has beside the common ones.
pub(super) struct Document<'a> {
    /// The lines that begin it, unless it is a fragment.
    pub(super) class: &'a str,
    pub(super) packages: &'a str,
    pub(super) macros: &'a str,
    pub(super) wrapping: Wrapping,
}

/// What stands around a figure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wrapping {
    Document,
    /// Its macros.
    Fragment,
    /// An environment of `safra.sty`.
    Style,
}

impl Wrapping {
    pub(super) fn of(figure: &Figure) -> Self {
        match figure {
            Figure { style: true, .. } => Self::Style,
            Figure { fragment: true, .. } => Self::Fragment,
            _ => Self::Document,
        }
    }
}

impl Document<'_> {
    pub(super) const ARTICLE: &'static str =
        "\\documentclass[a4paper]{article}\n\\usepackage[margin=2cm]{geometry}\n\\pagestyle{empty}";

    /// Writes the whole file around `body`.
    pub(super) fn write(
        &self,
        out: &mut dyn Write,
        body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let Self { class, packages, macros, wrapping } = *self;
        let is_fragment = wrapping != Wrapping::Document;
        if wrapping == Wrapping::Style {
            writeln!(out, "% Made by Safra. It needs \\usepackage{{safra}}, from {GET_STYLE}.")?;
            writeln!(out, "\\begin{{safrafigure}}")?;
            return body(out).and_then(|()| writeln!(out, "\\end{{safrafigure}}"));
        } else if is_fragment {
            writeln!(out, "% Made by Safra. It needs \\usepackage{{{packages}}}.")?;
            if packages.contains("ebproof") {
                writeln!(out, "% Beside bussproofs, load safra.sty in their place: {GET_STYLE}.")?;
            }
        } else {
            writeln!(out, "% Made by Safra.\n{class}\n{FONTS}\n\\usepackage{{{packages}}}")?;
            writeln!(out, "\\begin{{document}}")?;
        }
        writeln!(out, "% Parameters are written with @, since a Beamer frame cannot hold a #.")?;
        writeln!(
            out,
            "\\par\\begingroup\\edef\\safrarestore{{\\catcode64=\\the\\catcode64\\relax}}%"
        )?;
        writeln!(
            out,
            "\\scantokens{{\\catcode64=6\\relax\n{}{macros}\\safrarestore}}%",
            include_str!("macros.tex")
        )?;
        body(out)?;
        writeln!(out, "\\endgroup{}", if is_fragment { "" } else { "\n\\end{document}" })
    }

    /// Writes the whole file around the parts of one figure. A fragment has no heading.
    pub(super) fn write_figure(
        &self,
        heading: &str,
        out: &mut dyn Write,
        parts: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let heading = if self.wrapping == Wrapping::Document { heading } else { "" };
        self.write(out, |out| write_parts(heading, out, parts))
    }
}

/// A formula on lines of its own.
pub(super) fn display(pieces: &[Piece], out: &mut dyn Write) -> io::Result<()> {
    Block::new(pieces, FONT, DISPLAY).lines.iter().try_for_each(|line| {
        writeln!(out, "\\safrafit{{\\linewidth}}{{\\strut{}}}\\safrabreak", formula(line))
    })
}

/// Sentences on lines of their own.
pub(super) fn remark(text: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{{\\small {}}}\\safrabreak", sentence(text))
}

/// The parts of one figure, under its heading unless that is empty.
pub(super) fn write_parts(
    heading: &str,
    out: &mut dyn Write,
    parts: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if !heading.is_empty() {
        writeln!(out, "\\par\\noindent\\textbf{{{}}}\\par\\nobreak", sentence(heading))?;
    }
    writeln!(out, "\\safrabegin")?;
    parts(out)?;
    writeln!(out, "\\safraend")
}
