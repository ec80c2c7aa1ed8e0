//! Step mode: one inference after another, each taken apart into its stages.

mod inference;
mod screen;

use ratatui::layout::Rect;

use super::Subject;
use crate::base::Refusal;
use crate::calculus::Usage;
use crate::explain::{Judgement, Transition};
use crate::proof::Proof;
use crate::tui::modes::export::{self, Exported};
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::{self, Context};
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::state::teaching::Shown;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::chessboard::Scroll;
use crate::tui::widgets::view::ProofView;
use inference::{Frame, Inference};

pub(super) struct StepMode {
    subject: Subject,
    inference: Inference,
    at: usize,
    /// The start and premise of each inference that has been stepped through.
    earlier: Vec<(usize, usize)>,
    scroll: Scroll,
    strip: Vec<(Rect, usize)>,
    view: ProofView,
}

/// Opens step mode at the rule of `node`, or at a leaf, at the rule that led there.
pub(super) fn open(cx: &mut Context, subject: Subject, node: usize) -> Reply {
    let at = subject.session(cx)?.proof().node(node)?;
    let is_logical = at.children().len() > 0 && !at.is_structural();
    let inference = match at.parent() {
        Some(_) if !is_logical => Inference::reaching(at)?,
        _ => Inference::leaving(at)?,
    };
    let own = inference.frames.iter().position(|frame| frame.from == node);
    let (earlier, scroll, strip, view) = Default::default();
    let mut step = StepMode { subject, inference, at: 0, earlier, scroll, strip, view };
    let session = step.subject.session(cx)?;
    let known =
        cx.doc().ok().map(|doc| doc.view.judgement_of(session)).filter(|known| known.is_decided());
    step.view.learn(session, known.cloned().unwrap_or_else(|| Judgement::briefly(session.proof())));
    step.show(cx, own.unwrap_or(0))?;
    cx.open(step);
    Ok(())
}

impl StepMode {
    fn frame(&self) -> &Frame {
        &self.inference.frames[self.at]
    }

    fn proof<'a>(&'a self, cx: &'a Context) -> Result<&'a Proof, Refusal> {
        Ok(self.subject.session(cx)?.proof())
    }

    /// Goes to a stage, and scrolls to the first squares that it changes.
    fn show(&mut self, cx: &mut Context, at: usize) -> Reply {
        self.at = at.min(self.inference.frames.len() - 1);
        let (left, entered) = self.frame().stage.changed();
        self.scroll.row =
            left.iter().chain(&entered).map(|square| square.value as usize).min().unwrap_or(0);
        cx.animate(usize::from(!matches!(
            self.frame().stage.transition,
            Transition::Map | Transition::Jump
        )));
        let subject = self.subject.clone();
        self.view.select(subject.session(cx)?.proof(), self.frame().from);
        cx.teach.shown = Some(Shown::Stage(self.frame().stage.transition));
        Ok(())
    }

    fn next(&mut self, cx: &mut Context) -> Reply {
        match self.at + 1 < self.inference.frames.len() {
            true => self.show(cx, self.at + 1),
            false => self.next_inference(cx),
        }
    }

    fn next_inference(&mut self, cx: &mut Context) -> Reply {
        let end = self.inference.frames.last().map_or(0, |frame| frame.to);
        let next = Inference::leaving(self.proof(cx)?.node(end)?)?;
        self.earlier.push((self.inference.start, self.inference.premise));
        self.inference = next;
        self.show(cx, 0)
    }

    fn back(&mut self, cx: &mut Context) -> Reply {
        if let Some(at) = self.at.checked_sub(1) {
            return self.show(cx, at);
        }
        let left = self.inference.start;
        self.previous_inference(cx)?;
        let arrival = self.inference.frames.iter().rposition(|frame| frame.to == left);
        self.show(cx, arrival.unwrap_or(usize::MAX))
    }

    fn previous_inference(&mut self, cx: &mut Context) -> Reply {
        self.inference = match self.earlier.pop() {
            Some((start, premise)) => Inference::new(self.proof(cx)?.node(start)?, premise)?,
            None => Inference::reaching(self.proof(cx)?.node(self.inference.start)?)?,
        };
        self.show(cx, 0)
    }

    fn other_premise(&mut self, cx: &mut Context) -> Reply {
        let Inference { start, premise, premises, .. } = self.inference;
        self.inference = Inference::new(self.proof(cx)?.node(start)?, (premise + 1) % premises)?;
        self.show(cx, 0)
    }

    fn scroll(&mut self, rows: isize, columns: isize) -> Reply {
        self.scroll.shift(rows, columns);
        Ok(())
    }
}

impl Mode for StepMode {
    const NAME: &'static str = "step";
    const COMMANDS: &'static [Usage] = &[export::USAGE];
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new(
            "next",
            "right l space enter pagedown",
            "Go to the next stage.",
            Self::next,
        )
        .bar("next"),
        Action::<Self>::new("back", "left h backspace pageup", "Go back a stage.", Self::back)
            .bar("back"),
        Action::<Self>::new("premise", "tab", "Take the rule's next premise.", Self::other_premise)
            .when(|step, _| require(step.inference.premises > 1, "this rule does not branch"))
            .bar("other premise"),
        Action::<Self>::new("close", "esc s", "Leave step mode.", context::close).bar("leave"),
        Action::<Self>::new("next-rule", "n", "Skip to the next inference.", Self::next_inference)
            .bar("next rule"),
        Action::<Self>::new(
            "previous-rule",
            "N",
            "Go to the inference before.",
            Self::previous_inference,
        ),
        Action::<Self>::new(
            "details",
            "i",
            "Show the sentence, the sequents and the map in full.",
            Self::details,
        ),
        Action::<Self>::new("edit", "e", "Leave, and select this node.", |step, cx| {
            step.subject.edit_at(cx, step.frame().from)
        })
        .when(|step, _| step.subject.require_live()),
        Action::<Self>::new("down", "down j", "Scroll the boards down.", |step, _| {
            step.scroll(1, 0)
        }),
        Action::<Self>::new("up", "up k", "Scroll the boards up.", |step, _| step.scroll(-1, 0)),
        Action::<Self>::new("columns-right", "]", "Show later columns.", |step, _| {
            step.scroll(0, 1)
        }),
        Action::<Self>::new("columns-left", "[", "Show earlier columns.", |step, _| {
            step.scroll(0, -1)
        }),
    ];

    fn title(&self, cx: &Context) -> Option<String> {
        let Inference { start, premise, premises, .. } = self.inference;
        let rule = self.proof(cx).ok()?.node(start).ok()?.derivation()?.name;
        let which = format!(", premise {} of {premises}", premise + 1);
        Some(format!("Step mode: {rule} at node {start}{}", if premises > 1 { &which } else { "" }))
    }

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        self.draw_screen(cx, canvas, area);
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        export::command(cx, line, |cx| {
            Ok(Exported::proof(self.subject.session(cx)?.clone(), &self.view))
        })
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.scroll(notches, 0),
            Pointer::Click(at) => match self.strip.iter().find(|(area, _)| area.contains(at)) {
                Some(&(_, stage)) => self.show(cx, stage),
                None => Ok(()),
            },
        }
    }
}
