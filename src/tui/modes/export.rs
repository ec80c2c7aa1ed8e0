//! The command `export`, for every mode that shows a proof or a board.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::menu::{Choice, Menu, confirm_overwrite};
use crate::base::host::fs;
use crate::base::{Budget, Refusal, text};
use crate::calculus::Usage;
use crate::explain::Sandbox;
use crate::export::{self, Figure, Format, Look, Part};
use crate::proof::{Fold, Node, Proof};
use crate::session::{Session, files};
use crate::tui::state::action::{Reply, require};
use crate::tui::state::commands::typed_path;
use crate::tui::state::context::Context;
use crate::tui::state::jobs::JobKind;
use crate::tui::widgets::view::{Folding, ProofView, Trail};

pub(crate) const USAGE: Usage = Usage {
    syntax: "export [OPTION...] FILE",
    about: "Write what is shown to a file. Options: `subtree`, `board` or `step`; a format such \
        as `beamer` or `ebproof`; `fragment`, `fold`, `unfold`, `fold-bookkeeping`, `in-order`, `width EMS`, \
        `shorten`, `no-trace`, `alone`, `style`.",
};

const OPTIONS: [&str; 14] = [
    "subtree",
    "board",
    "step",
    "transition",
    "fragment",
    "fold",
    "unfold",
    "fold-bookkeeping",
    "in-order",
    "width",
    "shorten",
    "no-trace",
    "alone",
    "style",
];

/// What a mode shows.
pub(crate) enum Exported {
    /// A proof, with its selected node, what is folded, and the highlighted trace.
    Proof(Arc<Session>, usize, Box<(Folding, Trail)>),
    Board(Sandbox),
}

impl Exported {
    pub(crate) fn proof(session: impl Into<Arc<Session>>, view: &ProofView) -> Self {
        Self::Proof(
            session.into(),
            view.selected(),
            (view.folding.clone(), view.trail.clone()).into(),
        )
    }

    fn write(&self, order: &Order, out: &mut dyn Write) -> io::Result<()> {
        let figure = &order.figure;
        match self {
            Self::Proof(session, _, view) => {
                let (proof, (folding, trail)) = (session.proof(), &**view);
                let mut look =
                    if order.unfolds { Look::new(figure) } else { look(proof, folding, figure) };
                let lit =
                    |node: Node<'_>| Some((node.number(), trail.0.get(&node.key())?.rows.clone()));
                look.chosen = proof.nodes().filter_map(lit).collect();
                export::write_as_shown(session, figure, look, out)
            }
            Self::Board(sandbox) => {
                let stages = match figure.part {
                    Part::Board(_) => 0,
                    Part::Transition(_) => usize::MAX,
                    _ => 1,
                };
                export::write_sandbox(sandbox, stages, figure, out)
            }
        }
    }
}

/// The folding on the screen, with any more that `figure` asks for.
fn look(proof: &Proof, folding: &Folding, figure: &Figure) -> Look {
    let mut look = Look::new(figure);
    (look.folds_tactics, look.folds_bookkeeping) =
        (true, figure.fold_bookkeeping || folding.hides_bookkeeping);
    for node in proof.nodes() {
        let opens_tactic = node.rule().is_some_and(|rule| matches!(rule.fold, Fold::Opens(_)));
        if opens_tactic && folding.tactic(node).is_none() && !figure.fold_tactics {
            look.unfolded.insert(node.number());
        }
        if folding.is_folded(node) && figure.part != Part::Subtree(node.number()) {
            look.collapsed.insert(node.number());
        }
    }
    look
}

/// What the command asks for.
struct Order {
    figure: Figure,
    /// Whether the folding on the screen is to be ignored.
    unfolds: bool,
    path: PathBuf,
}

/// Runs `line` if it is this command. `shown` is asked for what to export.
pub(crate) fn command(
    cx: &mut Context,
    line: &str,
    shown: impl FnOnce(&Context) -> Result<Exported, Refusal>,
) -> Option<Reply> {
    let (word, arguments) = text::first_word(line);
    word.trim_end_matches('!').eq_ignore_ascii_case("export").then(|| {
        cx.wait()?;
        let shown = shown(cx)?;
        if arguments.is_empty() {
            choose(cx, &shown)
        } else {
            run(cx, shown, arguments, word.ends_with('!'))
        }
    })
}

fn run(cx: &mut Context, shown: Exported, arguments: &str, is_forced: bool) -> Reply {
    let selected = if let Exported::Proof(_, selected, _) = shown { selected } else { 0 };
    let order = read(arguments, selected)?;
    let (path, own) = (&order.path, cx.doc.as_ref().and_then(|doc| doc.file.as_ref()));
    let is_own =
        own.is_some_and(|own| fs::canonicalize(&own.path).ok() == fs::canonicalize(path).ok());
    require(
        !fs::is_file(path) || !is_own,
        "that is this proof's own file; export under another name",
    )?;
    if is_forced || !fs::is_file(path) {
        return write(cx, shown, order);
    }
    let other = Choice::prompt("Export under another name", format!("export {arguments}"));
    let objection = format!("{} exists already.", path.display());
    confirm_overwrite(cx, &objection, other, move |cx| write(cx, shown, order))
}

fn choose(cx: &mut Context, shown: &Exported) -> Reply {
    let typed = |label: String, rest: String| Choice::prompt(label, format!("export {rest}"));
    let choices: Vec<Choice> = match shown {
        Exported::Board(_) => [
            ("What is on the screen", "board.svg"),
            ("The board alone", "board board.svg"),
            ("Every transition so far", "step board.svg"),
            ("Every transition as a slide", "step beamer board.tex"),
        ]
        .map(|(label, rest)| typed(label.to_owned(), rest.to_owned()))
        .into(),
        Exported::Proof(_, node, _) => {
            let name = Path::new(cx.doc.as_ref().map_or("proof", |doc| &doc.name));
            let stem = name.file_stem().unwrap_or_default().to_string_lossy();
            let whole =
                Format::EVERY.iter().cycle().skip(1).take(Format::EVERY.len()).map(|&format| {
                    let (name, ending) = (format.name(), format.extension());
                    let rest = match format {
                        Format::Json => format!("{stem}.certificate.json"),
                        _ if ending.parse() == Ok(format) => format!("{stem}.{ending}"),
                        _ => format!("{name} {stem}-{name}.{ending}"),
                    };
                    typed(format!("The proof as {name}"), rest)
                });
            let part =
                |part| typed(format!("The {part} at {node}"), format!("{part} {stem}-{node}.svg"));
            whole.chain(["subtree", "board", "step"].map(part)).collect()
        }
    };
    cx.open(Menu::new("Export", choices));
    Ok(())
}

/// Reads the options, which may be spelt as on the command line, and then the file's name.
fn read(mut arguments: &str, node: usize) -> Result<Order, Refusal> {
    let (mut figure, mut format, mut unfolds) = (Figure::new(Format::Svg), None, false);
    while let (word, mut rest) = text::first_word(arguments)
        && !rest.is_empty()
    {
        match word.trim_start_matches("--").to_lowercase().as_str() {
            "subtree" => figure.part = Part::Subtree(node),
            "board" => figure.part = Part::Board(node),
            "step" | "transition" => figure.part = Part::Transition(node),
            "fragment" => figure.fragment = true,
            "fold" => figure.fold_tactics = true,
            "fold-bookkeeping" => figure.fold_bookkeeping = true,
            "in-order" => figure.in_order = true,
            "shorten" => figure.shorten = true,
            "no-trace" => figure.traces = false,
            "alone" => figure.alone = true,
            "style" => figure.style = true,
            "unfold" => unfolds = true,
            "width" => {
                let ems;
                (ems, rest) = text::first_word(rest);
                figure.width = Some(width(ems)?);
            }
            "to" | "-o" => {}
            other => match other.parse::<Format>() {
                Ok(named) => format = Some(named),
                Err(_) => {
                    require_no_option(word)?;
                    break;
                }
            },
        }
        arguments = rest;
    }
    let path = typed_path(arguments);
    figure.format = format.or_else(|| Format::of_path(&path)).ok_or_else(|| {
        Refusal::new("name a file that ends in .tex, .html, .svg, .dot, .txt or .json, as in `export subtree part.svg`")
    })?;
    figure.check().map(|()| Order { figure, unfolds, path })
}

fn width(ems: &str) -> Result<u16, Refusal> {
    let (least, most) = Figure::WIDTHS.into_inner();
    let width = ems.parse().ok().filter(|width| Figure::WIDTHS.contains(width));
    width.ok_or_else(|| {
        Refusal::new(format!("`width` needs a number of ems from {least} to {most}"))
    })
}

/// Refuses the first word of a file's name if it was probably meant as an option.
fn require_no_option(word: &str) -> Reply {
    let formats = Format::EVERY.iter().map(|format| format.name());
    match text::closest(word.trim_start_matches('-'), OPTIONS.into_iter().chain(formats)) {
        Some(meant) if !word.starts_with('"') => Err(Refusal::new(format!(
            "there is no option `{word}`; did you mean `{meant}`? A file's name can be put in quotes"
        ))),
        _ => require(!word.starts_with('-'), &format!("there is no option `{word}`")),
    }
}

fn write(cx: &mut Context, shown: Exported, order: Order) -> Reply {
    cx.require_disk()?;
    cx.wait()?;
    let message = format!("Exported to {}.", order.path.display());
    let write = move |budget: &Budget| {
        files::write_atomically(&order.path, |out| {
            shown.write(&order, out)?;
            // Once it has been stopped, the old file stays.
            budget.check().map_err(io::Error::other)
        })
        .map(|()| fs::hand_over(&order.path))
    };
    cx.jobs.start(JobKind::Task, "Exporting", write, |cx, written| {
        written?;
        cx.say(message);
        Ok(())
    })
}
