//! Proofs, boards and automata in other formats.
//!
//! What users typed stays text in every format, and no format holds a terminal's escape codes.
//!
//! ```
//! use safra::export::{self, Figure, Format};
//! use safra::session::Session;
//! use safra::systems::{Catalogue, Setup};
//!
//! let mut session = Session::new(Catalogue::standard(), Setup::new("mu", "nu X. []X"))?;
//! session.run_all(["nu", "mod", "link 0", "annotate"])?;
//! let mut svg = Vec::new();
//! export::write(session.proof(), &Figure::new(Format::Svg), &mut svg)?;
//! assert!(String::from_utf8(svg)?.contains("invariant"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod automaton;
mod certificate;
mod colour;
mod contexts;
mod dot;
mod html;
mod json;
mod latex;
mod legend;
mod look;
mod notation;
mod panel;
mod picture;
pub(crate) mod rules;
mod section;
#[cfg(feature = "terminal")]
pub(crate) mod sheet;
mod svg;
mod text;
mod traces;
mod underline;

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

pub use colour::{Rgb, chip_colour};
pub use latex::write_style;
pub(crate) use look::Look;
pub(crate) use {json::write_json, text::node_line, text::sequent_line};

use self::panel::Strip;
use self::section::Section;
use crate::base::Refusal;
use crate::proof::Proof;
use crate::session::{Names, Session};

/// A format to export to. It is read from its name, in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A certificate, with enough in it for a checker that shares no code with this one.
    Json,
    /// LaTeX with TikZ.
    Latex,
    /// The language of Graphviz.
    Dot,
    /// A picture that needs no other program.
    Svg,
    /// Plain text.
    Text,
    /// Slides in LaTeX: a Beamer frame for each step of a session.
    Beamer,
    /// LaTeX that can be edited: one inference to a line, for the package `ebproof`.
    Ebproof,
    /// One page for a browser, which replays a session and needs nothing else.
    Html,
}

impl Format {
    /// Five of the formats. [`Format::EVERY`] has the others too.
    pub const ALL: [Self; 5] = [Self::Json, Self::Latex, Self::Dot, Self::Svg, Self::Text];

    /// Every format.
    pub const EVERY: &[Self] = &[
        Self::Json,
        Self::Latex,
        Self::Dot,
        Self::Svg,
        Self::Text,
        Self::Beamer,
        Self::Ebproof,
        Self::Html,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Latex => "latex",
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Text => "text",
            Self::Beamer => "beamer",
            Self::Ebproof => "ebproof",
            Self::Html => "html",
        }
    }

    /// The usual extension of its files.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Latex | Self::Beamer | Self::Ebproof => "tex",
            Self::Text => "txt",
            _ => self.name(),
        }
    }

    pub(crate) fn is_latex(self) -> bool {
        self.extension() == "tex"
    }

    /// Whether it draws a proof as a tree, which can be folded and split.
    pub(crate) fn draws_trees(self) -> bool {
        self.is_latex() || self == Self::Svg
    }

    /// The format that the extension of `path` stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }
}

impl FromStr for Format {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<Self, Refusal> {
        let is_named = |format: &Self| {
            [format.name(), format.extension()].iter().any(|own| own.eq_ignore_ascii_case(name))
        };
        Self::EVERY.iter().copied().find(is_named).ok_or_else(|| {
            let hint =
                crate::base::text::suggestion(name, Self::EVERY.iter().map(|format| format.name()));
            Refusal::new(format!("there is no format `{name}`{hint}"))
        })
    }
}

/// What to export of a proof. Nodes are given by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// All of it, and then the lemmas that it rests on.
    Proof,
    /// A node and all above it.
    Subtree(usize),
    /// The board of a node.
    Board(usize),
    /// The way from a node's board to that of each premise, step by step.
    Transition(usize),
    /// The same for one premise, counted from 0.
    Premise(usize, usize),
}

/// What to export, and how. Begin with [`Figure::new`], and set what is to differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figure {
    /// The format.
    pub format: Format,
    /// The part of the proof.
    pub part: Part,
    /// For LaTeX: something to `\input`, rather than a whole document.
    pub fragment: bool,
    /// For LaTeX and SVG: the width in ems, within [`Figure::WIDTHS`], past which a proof is split
    /// into named parts. Without one, a part suits a page of A4 or a slide.
    pub width: Option<u16>,
    /// For LaTeX and SVG: the rules of a tactic are one inference, with a double line.
    pub fold_tactics: bool,
    /// For LaTeX and SVG: bookkeeping is part of the inference below it, with a double line.
    pub fold_bookkeeping: bool,
    /// For LaTeX: a fragment without macros of its own, which needs the file of [`write_style`].
    pub style: bool,
    /// Side formulas are written Γ and Δ, with a legend.
    pub shorten: bool,
    /// A trace that progresses is marked on each cycle.
    pub traces: bool,
    /// The lemmas that the proof cites are not drawn.
    pub alone: bool,
    /// For slides and pages: the finished proof is told from its root on, in place of its history.
    pub in_order: bool,
}

impl Figure {
    /// The widths that can be asked for.
    pub const WIDTHS: RangeInclusive<u16> = 24..=1_000;

    /// The whole proof, as a document that stands alone.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            part: Part::Proof,
            fragment: false,
            width: None,
            fold_tactics: false,
            fold_bookkeeping: false,
            style: false,
            shorten: false,
            traces: true,
            alone: false,
            in_order: false,
        }
    }

    /// Refuses options that its format has no use for.
    pub(crate) fn check(&self) -> Result<(), Refusal> {
        let is_shaped = self.width.is_some() || self.fold_tactics || self.fold_bookkeeping;
        if (self.fragment || self.style) && !self.format.is_latex() {
            Err(Refusal::new("a fragment goes only with `latex`, `ebproof` or `beamer`"))
        } else if self.in_order && !matches!(self.format, Format::Beamer | Format::Html) {
            Err(Refusal::new("only `beamer` and `html` tell a proof in order"))
        } else if is_shaped && !self.format.draws_trees() {
            Err(Refusal::new(
                "a width and folding go only with `latex`, `ebproof`, `beamer` or `svg`",
            ))
        } else if self.shorten && matches!(self.format, Format::Json | Format::Html) {
            Err(Refusal::new("side formulas cannot be shortened in `json` or `html`"))
        } else {
            Ok(())
        }
    }

    fn width_or(&self, usual: u16) -> f64 {
        self.width.unwrap_or(usual).clamp(*Self::WIDTHS.start(), *Self::WIDTHS.end()).into()
    }
}

/// Writes a figure of `proof` piece by piece, without holding it in memory. For a file, see
/// [`crate::session::files::write_atomically`].
///
/// # Errors
/// Those of `out`, or one that wraps a [`Refusal`], in which case nothing has been written.
pub fn write(proof: &Proof, figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    match figure.format {
        Format::Html => html::part(proof, figure, &Names::default(), out),
        _ => write_part(proof, figure, &Look::new(figure), out),
    }
}

/// As [`write()`], with the session's names for formulas. Slides and pages of the whole
/// proof follow its steps.
///
/// # Errors
/// As for [`write()`].
pub fn write_session(session: &Session, figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    write_as_shown(session, figure, Look::new(figure), out)
}

/// As [`write_session`], folded as `look` says.
pub(crate) fn write_as_shown(
    session: &Session,
    figure: &Figure,
    look: Look,
    out: &mut dyn Write,
) -> io::Result<()> {
    match (figure.format, figure.part) {
        (Format::Beamer, Part::Proof) => latex::beamer::replay(session, figure, out),
        (Format::Html, Part::Proof) => html::replay(session, figure, out),
        (Format::Html, _) => html::part(session.proof(), figure, session.names(), out),
        _ => {
            let mut look = look.naming(session.names(), session.proof());
            look.lemma = session.selected().map(str::to_owned);
            if !figure.format.draws_trees() {
                look.unfold_all();
            }
            write_part(session.proof(), figure, &look, out)
        }
    }
}

/// Writes the board of a sandbox, after `stages` of the transitions that led to it.
pub(crate) fn write_sandbox(
    sandbox: &crate::explain::Sandbox,
    stages: usize,
    figure: &Figure,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_boards(&Strip::sandbox(sandbox, stages), figure, out)
}

fn write_part(proof: &Proof, figure: &Figure, look: &Look, out: &mut dyn Write) -> io::Result<()> {
    let node = |number: usize| proof.node(number).map_err(io::Error::other);
    let strip = match figure.part {
        Part::Proof if figure.alone || figure.format == Format::Json => {
            return write_trees(&Section::alone(proof.root(), look), figure, out);
        }
        Part::Proof => return write_trees(&Section::all(proof, look), figure, out),
        Part::Subtree(root) => return write_trees(&Section::alone(node(root)?, look), figure, out),
        Part::Board(at) => Ok(Strip::board(node(at)?, look)),
        Part::Transition(at) => Strip::transitions(node(at)?, None, look),
        Part::Premise(at, premise) => Strip::transitions(node(at)?, Some(premise), look),
    };
    write_boards(&strip.map_err(io::Error::other)?, figure, out)
}

fn write_boards(strip: &Strip<'_>, figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    match figure.format {
        Format::Json => certificate::boards(strip, out),
        Format::Latex | Format::Ebproof => latex::boards(strip, figure, out),
        Format::Beamer => latex::beamer::boards(strip, figure, out),
        Format::Dot => dot::boards(strip, out),
        Format::Svg => svg::boards(strip, figure, out),
        Format::Text => text::boards(strip, out),
        Format::Html => Err(io::Error::other(Refusal::new(
            "a page shows a proof; export a board alone as `svg`",
        ))),
    }
}

fn write_trees(sections: &[Section<'_>], figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    let Some(main @ &Section { root, .. }) = sections.first() else { return Ok(()) };
    match figure.format {
        Format::Json => certificate::tree(main, figure.alone, out),
        Format::Latex | Format::Ebproof => latex::trees(sections, figure, out),
        Format::Beamer => latex::beamer::trees(sections, figure, out),
        Format::Dot => dot::trees(sections, out),
        Format::Svg => svg::trees(sections, figure, out),
        Format::Text => text::trees(sections, out),
        Format::Html => {
            let figure = Figure { part: Part::Subtree(root.number()), ..*figure };
            html::part(root.proof(), &figure, &Names::default(), out)
        }
    }
}
