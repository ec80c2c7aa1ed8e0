//! Slides: a Beamer frame for each beat of a replay, with the tree, the board and the note.

use std::io::{self, Write};

use super::document::{Document, Wrapping};
use super::letters::{FONT, formula, prose, sentence};
use super::tikz;
use crate::base::Refusal;
use crate::explain::Judgement;
use crate::export::legend::legend;
use crate::export::notation::{self, words};
use crate::export::panel::{Panel, Strip};
use crate::export::picture::{self, Block, Page, Picture};
use crate::export::section::Section;
use crate::export::{Figure, Look};
use crate::layout::Focus;
use crate::layout::buds::bud_through;
use crate::proof::Node;
use crate::session::{Moment, Scenes, Session};

/// The most frames of a deck. TeX sets a few in a second.
const FRAMES: usize = 1_000;
/// The room for the tree, in ems. A tree that fills it is shrunk to two thirds.
const WIDTH: u16 = 44;
const ASPECT: f64 = 0.56;
/// How much more of the tree a frame may take, if it must.
const SHRINKING: [f64; 2] = [1.2, 1.45];
/// The lines of the legend that a frame has room for.
const LEGEND: usize = 3;

const CLASS: &str = r"\documentclass[aspectratio=169,10pt]{beamer}
\usefonttheme[onlymath]{serif}
\setbeamertemplate{navigation symbols}{}
\setbeamersize{text margin left=6mm, text margin right=6mm}";

fn deck(
    frames: usize,
    figure: &Figure,
    out: &mut dyn Write,
    body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if frames > FRAMES {
        let why = format!(
            "this would be {frames} frames, and a deck has at most {FRAMES}; export a smaller subtree"
        );
        return Err(io::Error::other(Refusal::limit(why)));
    }
    let macros = include_str!("beamer.tex");
    Document { class: CLASS, packages: "amssymb,tikz", macros, wrapping: Wrapping::of(figure) }
        .write(out, body)
}

/// A frame for the goal, and one for each beat of a step. A deck that would be too long has only
/// whole steps. The deck may be of the selected lemma alone.
pub(in crate::export) fn replay(
    whole: &Session,
    figure: &Figure,
    out: &mut dyn Write,
) -> io::Result<()> {
    let only = whole.selected().filter(|_| figure.alone);
    // A lemma that came with its proof has no steps of its own.
    let has_steps = only.is_none() || whole.steps().any(|step| step.lemma() == only);
    let scenes = if figure.in_order || !has_steps {
        Scenes::in_order(whole, only)
    } else {
        Scenes::history(whole)
    };
    let (scenes, mut session) = scenes.map_err(io::Error::other)?;
    let is_wanted = |moment: &Moment<'_>| only.is_none() || moment.session.selected() == only;
    let (mut steps, mut beats) = (scenes.last() + 1, 0);
    if steps <= FRAMES || only.is_some() {
        steps = 0;
        let mut count = |moment: Moment<'_>| {
            beats += usize::from(is_wanted(&moment));
            steps += usize::from(is_wanted(&moment) && moment.beat == 0);
            Ok(())
        };
        scenes.play(&mut session.clone(), &mut count).map_err(io::Error::other)?;
    }
    deck(steps, figure, out, |out| {
        let mut written = Ok(());
        let mut write = |moment: Moment<'_>| {
            let is_whole = moment.beat + 1 == moment.story.beats.len();
            if written.is_ok() && is_wanted(&moment) && (is_whole || beats <= FRAMES) {
                written = slide(&scenes, &moment, figure, out);
            }
            Ok(())
        };
        scenes.play(&mut session, &mut write).map_err(io::Error::other)?;
        written
    })
}

fn slide(
    scenes: &Scenes,
    moment: &Moment<'_>,
    figure: &Figure,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Moment { session, scene, story, beat } = *moment;
    let (proof, beats) = (session.proof(), story.beats.len());
    let lemma = session.selected().map(|name| format!("Lemma {name}. ")).unwrap_or_default();
    let title = match (scene, scenes.told()) {
        (0, _) => format!("{lemma}The goal, in {}", notation::system(proof.root())),
        (_, Some(_)) => format!("{lemma}The proof, {scene} of {}", scenes.last()),
        (_, None) => format!("{lemma}Step {scene}"),
    };
    let title = if beats > 1 { format!("{title}, beat {} of {beats}", beat + 1) } else { title };
    let note = scenes.note(scene).filter(|_| beat == 0 || beat + 1 == beats);
    let words = story.words(beat);
    let said = Vec::from_iter(note.into_iter().chain([words.as_str()])).join(" ");
    // A frame has no room for a legend of side formulas, and leaves them out instead.
    let mut look = Look::new(&Figure { shorten: false, ..*figure }).naming(session.names(), proof);
    look.folds_tactics |= scenes.told().is_some();
    if proof.tally().open == 0 {
        look = look.prepared(proof.root());
    }
    let focus = story.focus(beat, proof);
    let slide = Slide { title, root: proof.root(), focus, note: Some(said.trim_start()) };
    slide.write(&Judgement::briefly(proof), figure, look, out)
}

/// A frame for each node above `root` that is not folded away.
pub(in crate::export) fn trees(
    sections: &[Section<'_>],
    figure: &Figure,
    out: &mut dyn Write,
) -> io::Result<()> {
    let shown = Vec::from_iter(sections.iter().map(|Section { root, look, .. }| {
        Vec::from_iter(picture::folding(*root, look).lines(*root))
    }));
    deck(shown.iter().map(Vec::len).sum(), figure, out, |out| {
        sections.iter().zip(shown).try_for_each(|(section @ Section { root, look, .. }, nodes)| {
            let judgement = notation::judge(*root);
            nodes.into_iter().try_for_each(|focus| {
                let title = format!("{}Node {}", section.title(), focus.number());
                let slide = Slide { title, root: *root, focus, note: focus.note() };
                slide.write(&judgement, figure, look.clone(), out)
            })
        })
    })
}

/// A frame for each stage, with the board before it and after it.
pub(in crate::export) fn boards(
    strip: &Strip<'_>,
    figure: &Figure,
    out: &mut dyn Write,
) -> io::Result<()> {
    deck(strip.panels.len(), figure, out, |out| {
        for (place, panel) in strip.panels.iter().enumerate() {
            let before = strip.panels[..place].last().filter(|_| panel.continues());
            let pictures: Vec<_> = before.into_iter().chain([panel]).map(board).collect();
            let share = 1.0 / pictures.len() as f64;
            let lines = strip.legend.iter().map(|line| vec![words(line)]);
            let formulas = [strip.sequent.clone()].into_iter().chain(lines);
            let formulas: Vec<Block> =
                formulas.take(LEGEND).map(|it| Block::new(&it, FONT, 60.0)).collect();
            let pictures: Vec<_> = pictures.into_iter().map(|picture| (share, picture)).collect();
            frame([&strip.heading, ""], &pictures, &formulas, &panel.about, out)?;
        }
        Ok(())
    })
}

fn board(panel: &Panel) -> Picture {
    picture::chessboard(panel, FONT)
}

/// A frame about one node.
struct Slide<'a> {
    title: String,
    root: Node<'a>,
    focus: Node<'a>,
    note: Option<&'a str>,
}

impl Slide<'_> {
    fn write(
        &self,
        judgement: &Judgement,
        figure: &Figure,
        mut look: Look,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Self { root, focus, .. } = *self;
        let width = figure.width_or(WIDTH);
        // The board stands beside the tree, so a sequent has only its control.
        (look.marked, look.lists_stacks) = (Some(focus.number()), false);
        let bud = bud_through(focus);
        let window = |width: f64| {
            let page = Page { width, height: ASPECT * width, font: FONT, numbers_all: true };
            picture::window(Focus { node: focus, bud, root }, page, &look, judgement.clone())
        };
        // Smaller letters are the price for seeing a bud's companion, or the rule that gave a goal.
        let wanted =
            focus.companion().or(focus.parent()).unwrap_or(focus).depth().max(root.depth());
        let reaches = |(_, nodes): &(Picture, Vec<Node<'_>>)| {
            nodes.first().is_some_and(|lowest| lowest.depth() <= wanted)
        };
        let usual = window(width);
        let wider = SHRINKING.iter().take_while(|_| !reaches(&usual));
        let wider = wider.map(|factor| window(factor * width)).find(reaches);
        let (tree, nodes) = wider.unwrap_or(usual);
        let pictures = [
            (0.7, tree),
            (0.3, board(&Panel::start(format!("Board at {}", focus.number()), focus))),
        ];
        let legend = legend(nodes, &look).into_iter().take(LEGEND);
        let legend: Vec<Block> =
            legend.map(|line| Block::new(&[words(line)], FONT, 60.0)).collect();
        let verdict = judgement.summary(focus.proof()).map(|(_, words)| words).unwrap_or_default();
        let caveat = root.proof().system().caveat().filter(|_| focus.number() == root.number());
        let said: Vec<&str> = self.note.into_iter().chain(caveat.as_deref()).collect();
        frame([&self.title, &verdict], &pictures, &legend, &said.join(" "), out)
    }
}

/// Pictures side by side, each with its share of the width, and under them formulas and a note.
fn frame(
    heading: [&str; 2],
    pictures: &[(f64, Picture)],
    formulas: &[Block],
    note: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [title, verdict] = heading.map(|text| prose(&Block::prose(text, FONT, 70.0).lines[0]));
    writeln!(out, "\n\\begin{{frame}}{{\\safratitle{{{title}}}{{{verdict}}}}}\\noindent")?;
    for (share, picture) in pictures {
        writeln!(out, "\\safracolumn{{{share}}}{{%")?;
        tikz::write(picture, out)?;
        writeln!(out, "}}%")?;
    }
    let lines = formulas.iter().flat_map(|block| &block.lines);
    let lines: Vec<String> =
        lines.map(|line| format!("\\mbox{{\\scriptsize{}}}", formula(line))).collect();
    writeln!(out, "\\safracaption{{{}}}{{%\n{}}}", lines.join("\\qquad "), sentence(note))?;
    writeln!(out, "\\end{{frame}}")
}
