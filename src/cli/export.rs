//! `safra export`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::{Exit, Failure, input, output};
use crate::export::{self, Figure, Format, Part};
use crate::systems::Catalogue;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra export proof.ron --to json
  safra export proof.ron --fold -o proof.tex
  safra export proof.ron --to latex --fragment --node 4 -o subtree.tex
  safra export proof.ron -o replay.html
  safra export proof.ron --to beamer -o slides.tex
  safra export proof.ron --to ebproof --fragment -o proof.tex
  safra export --style -o safra.sty
  safra export proof.ron --lemma bounds --fold --shorten --style -o bounds.tex
  safra export proof.ron --to svg --board 7 -o board.svg
  safra export proof.ron --to text --transition 7
  safra export proof.ron --to dot | dot -Tpdf > proof.pdf")]
pub(super) struct Args {
    /// A session, or a trace graph to export as its plain cyclic proof; `-` is standard input
    #[arg(required_unless_present = "style")]
    file: Option<PathBuf>,
    /// The format [default: by the extension of OUT]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = formats())]
    to: Option<Format>,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write even if OUT holds work, such as a session or a lesson
    #[arg(long)]
    force: bool,
    /// Only the proof of this lemma
    #[arg(long, value_name = "NAME")]
    lemma: Option<String>,
    /// Only the subtree of this node
    #[arg(long, visible_alias = "subtree", value_name = "N", group = "part")]
    node: Option<usize>,
    /// Only the board of this node
    #[arg(long, value_name = "N", group = "part")]
    board: Option<usize>,
    /// Only the transition from this node's board to each premise's, step by step
    #[arg(long, value_name = "N", group = "part")]
    transition: Option<usize>,
    /// With --transition: only this premise, counted from 1
    #[arg(long, value_name = "K", requires = "transition", conflicts_with_all = ["node", "board"])]
    premise: Option<std::num::NonZeroUsize>,
    /// With --to latex, ebproof or beamer: something to \input, rather than a whole document
    #[arg(long)]
    fragment: bool,
    /// A fragment without macros, which needs safra.sty. Without FILE, write safra.sty itself
    #[arg(long)]
    style: bool,
    /// In LaTeX or SVG: split a proof into named parts that are at most this wide, in ems
    /// [default: 53 for LaTeX, 44 on a slide, 100 for SVG]
    #[arg(long, value_name = "EMS", value_parser = widths())]
    width: Option<u16>,
    /// In LaTeX or SVG: draw the rules of a tactic as one inference
    #[arg(long)]
    fold: bool,
    /// In LaTeX or SVG: draw bookkeeping as part of the inference below it
    #[arg(long)]
    fold_bookkeeping: bool,
    /// Write Γ and Δ for side formulas, with a legend
    #[arg(long)]
    shorten: bool,
    /// Do not mark a trace on each cycle
    #[arg(long)]
    no_trace: bool,
    /// With --to beamer or html: tell the finished proof from the theorem on, without its dead ends
    #[arg(long, conflicts_with = "part")]
    in_order: bool,
}

fn widths() -> impl TypedValueParser<Value = u16> {
    let (least, most) = Figure::WIDTHS.into_inner();
    clap::value_parser!(u16).range(i64::from(least)..=i64::from(most))
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let names = Format::EVERY
        .iter()
        .map(|format| PossibleValue::new(format.name()).alias(format.extension()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

pub(super) fn run(catalogue: &Arc<Catalogue>, args: &Args) -> Result<Exit, Failure> {
    let target = output::Destination::of(args.output.as_deref(), args.force)?;
    let Some(file) = &args.file else {
        output::write(target.as_ref(), export::write_style)?;
        return Ok(Exit::Yes);
    };
    let Some(format) = args.to.or_else(|| Format::of_path(args.output.as_deref()?)) else {
        let why = "name the format with --to, or give -o a file such as proof.svg or proof.tex";
        return Err(Failure::new(Exit::BadInput, why));
    };
    let transition = |node| match args.premise {
        Some(premise) => Part::Premise(node, premise.get() - 1),
        None => Part::Transition(node),
    };
    let part = args.node.map(Part::Subtree).or(args.board.map(Part::Board));
    let part = part.or(args.transition.map(transition)).unwrap_or(Part::Proof);
    let figure = Figure {
        format,
        part,
        fragment: args.fragment,
        width: args.width,
        fold_tactics: args.fold,
        fold_bookkeeping: args.fold_bookkeeping,
        style: args.style,
        shorten: args.shorten,
        traces: !args.no_trace,
        alone: args.lemma.is_some(),
        in_order: args.in_order,
    };
    figure.check().map_err(|why| Failure::new(Exit::BadInput, why.message()))?;
    let mut session = input::proof(catalogue, file)?;
    session.select(args.lemma.as_deref())?;
    output::write(target.as_ref(), |out| export::write_session(&session, &figure, out))?;
    Ok(Exit::Yes)
}
