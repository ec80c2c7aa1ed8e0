//! Step mode: one inference after another, each taken apart into its stages.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::boards::{self, Picture};
use super::{Sight, Subject};
use crate::base::Refusal;
use crate::explain::{self, Stage, Transition};
use crate::proof::{Node, Proof};
use crate::session::Session;
use crate::tui::action::{Action, Reply, require};
use crate::tui::canvas::{self, Canvas};
use crate::tui::chessboard::Scroll;
use crate::tui::desk::{self, Desk};
use crate::tui::mode::{Mode, Pointer};
use crate::tui::theme::{Role, Theme};
use crate::tui::view;

/// How far below a bookkeeping step its logical rule is looked for.
const BOOKKEEPING: usize = 32;

/// A stage, with the numbers of the nodes that it lies between.
struct Frame {
    from: usize,
    to: usize,
    stage: Stage,
}

/// The way from a node to one of its premises, and through the bookkeeping after it.
struct Inference {
    start: usize,
    premise: usize,
    premises: usize,
    /// At least one.
    frames: Vec<Frame>,
}

impl Inference {
    fn new(node: Node<'_>, premise: usize) -> Result<Self, Refusal> {
        let (mut frames, mut reached) = (Vec::new(), node);
        for (to, stage) in explain::take_apart(node, premise)? {
            let from = to.parent().filter(|_| stage.transition != Transition::Jump);
            frames.push(Frame { from: from.unwrap_or(reached).number(), to: to.number(), stage });
            reached = to;
        }
        require(!frames.is_empty(), "this inference has no stages")?;
        Ok(Self { start: node.number(), premise, premises: node.children().len(), frames })
    }

    /// The inference that ends in `node`, or passes through it.
    fn reaching(node: Node<'_>) -> Result<Self, Refusal> {
        let branch = [node].into_iter().chain(node.ancestors()).take(BOOKKEEPING);
        let mut ways = branch.map_while(|at| Some((at.parent()?, at.premise())));
        let mut start =
            ways.next().ok_or_else(|| Refusal::new("no inference leads to the root"))?;
        while let Some(way) = ways.next().filter(|_| start.0.is_structural()) {
            start = way;
        }
        Self::new(start.0, start.1)
    }

    /// The inference at `node`, towards a bud if there is one, since the path goes on there.
    fn leaving(node: Node<'_>) -> Result<Self, Refusal> {
        let has_bud = |next: Node<'_>| node.proof().tally_of(next.numbers()).buds > 0;
        Self::new(node, node.children().position(has_bud).unwrap_or(0))
    }
}

pub(super) struct Step {
    subject: Subject,
    inference: Inference,
    at: usize,
    /// The start and premise of each inference that has been stepped through.
    earlier: Vec<(usize, usize)>,
    scrolls: [Scroll; 2],
    strip: Vec<(Rect, usize)>,
}

/// Opens step mode at the rule of `node`, or at a leaf, at the rule that led there.
pub(super) fn open(desk: &mut Desk, subject: Subject, node: usize) -> Reply {
    let at = subject.session(desk)?.proof().node(node)?;
    let is_logical = at.children().len() > 0 && !at.is_structural();
    let inference = match at.parent() {
        Some(_) if !is_logical => Inference::reaching(at)?,
        _ => Inference::leaving(at)?,
    };
    let own = inference.frames.iter().position(|frame| frame.from == node);
    let (earlier, scrolls, strip) = Default::default();
    let mut step = Step { subject, inference, at: 0, earlier, scrolls, strip };
    step.show(desk, own.unwrap_or(0))?;
    desk.open(step);
    Ok(())
}

impl Step {
    fn frame(&self) -> &Frame {
        &self.inference.frames[self.at]
    }

    fn proof<'a>(&'a self, desk: &'a Desk) -> Result<&'a Proof, Refusal> {
        Ok(self.subject.session(desk)?.proof())
    }

    /// Goes to a stage, and scrolls to the first squares that it changes.
    fn show(&mut self, desk: &mut Desk, at: usize) -> Reply {
        self.at = at.min(self.inference.frames.len() - 1);
        let (left, entered) = self.frame().stage.changed();
        for (scroll, squares) in self.scrolls.iter_mut().zip([left, entered]) {
            scroll.row = squares.first().map_or(0, |square| square.value as usize);
        }
        desk.teach.sight = Some(Sight::Stage(self.frame().stage.transition));
        Ok(())
    }

    fn next(&mut self, desk: &mut Desk) -> Reply {
        match self.at + 1 < self.inference.frames.len() {
            true => self.show(desk, self.at + 1),
            false => self.next_inference(desk),
        }
    }

    fn next_inference(&mut self, desk: &mut Desk) -> Reply {
        let end = self.inference.frames.last().map_or(0, |frame| frame.to);
        let next = Inference::leaving(self.proof(desk)?.node(end)?)?;
        self.earlier.push((self.inference.start, self.inference.premise));
        self.inference = next;
        self.show(desk, 0)
    }

    fn back(&mut self, desk: &mut Desk) -> Reply {
        if let Some(at) = self.at.checked_sub(1) {
            return self.show(desk, at);
        }
        let left = self.inference.start;
        self.previous_inference(desk)?;
        let arrival = self.inference.frames.iter().rposition(|frame| frame.to == left);
        self.show(desk, arrival.unwrap_or(usize::MAX))
    }

    fn previous_inference(&mut self, desk: &mut Desk) -> Reply {
        self.inference = match self.earlier.pop() {
            Some((start, premise)) => Inference::new(self.proof(desk)?.node(start)?, premise)?,
            None => Inference::reaching(self.proof(desk)?.node(self.inference.start)?)?,
        };
        self.show(desk, 0)
    }

    fn other_premise(&mut self, desk: &mut Desk) -> Reply {
        let Inference { start, premise, premises, .. } = self.inference;
        self.inference = Inference::new(self.proof(desk)?.node(start)?, (premise + 1) % premises)?;
        self.show(desk, 0)
    }

    fn scroll(&mut self, rows: isize, columns: isize) -> Reply {
        for scroll in &mut self.scrolls {
            scroll.row = scroll.row.saturating_add_signed(rows);
            scroll.column = scroll.column.saturating_add_signed(columns);
        }
        Ok(())
    }

    /// The two sequents that the stage lies between, with the rule.
    fn sequents(&self, theme: &Theme, session: &Session, width: u16) -> Vec<Line<'static>> {
        let Frame { from, to, .. } = *self.frame();
        let digits = from.max(to).to_string().len();
        let line = |(word, number): (&str, usize)| {
            let node = session.proof().node(number).ok()?;
            let mut line = theme.line(format!("{word:>4} {number:>digits$}  "), Role::Dim);
            let principal = node.derivation().filter(|_| number == from).map(|d| &d.principal[..]);
            let shown = view::sequent(session, node, 4 * usize::from(width));
            line.extend(theme.sequent(&shown, principal.unwrap_or_default()));
            Some(line)
        };
        [("from", from), ("to", to)].into_iter().filter_map(line).collect()
    }

    fn draw_boards(&mut self, canvas: &mut Canvas<'_>, area: Rect, proof: &Proof) {
        let Frame { from, to, stage } = &self.inference.frames[self.at];
        let (left, right) = canvas::split_columns(area, usize::from(area.width / 2));
        let ([mut before, mut after], [one, other]) = (Picture::pair(stage), &mut self.scrolls);
        let titles = match stage.transition {
            Transition::Map => [format!("Board at {from}"), "Trace map".to_owned()],
            Transition::Jump => {
                let invariant = proof.node(*from).ok().and_then(Node::invariant);
                before.marks.invariant = invariant.unwrap_or_default().to_vec();
                after.marks.invariant.clone_from(&before.marks.invariant);
                after.marks.new.clear();
                [format!("Bud {from}"), format!("Companion {to}")]
            }
            other => [format!("Before {other}"), format!("After {other}")],
        };
        before.draw(canvas, left, &titles[0], one);
        match stage.map.as_ref().filter(|_| stage.transition == Transition::Map) {
            Some(map) => {
                let inside = canvas::padded(canvas.pane(right, &titles[1]));
                let arrows = boards::arrows(canvas.theme, &stage.before, map, &stage.after);
                let lines = canvas::wrap_all(&arrows, inside.width);
                other.row = other.row.min(lines.len().saturating_sub(inside.height.into()));
                if canvas.text(inside, &lines, other.row) > other.row + usize::from(inside.height) {
                    canvas.footer(right, "↓ more");
                }
            }
            None => {
                after.draw(canvas, right, &titles[1], other);
                let is_jump = stage.transition == Transition::Jump;
                canvas
                    .footer(right, if is_jump { "! differs  invariant*" } else { boards::LEGEND });
            }
        }
    }

    /// The height of the tallest board near this stage, so that the sentence keeps its place.
    fn boards_height(&self, theme: &Theme) -> usize {
        let height = |Frame { stage, .. }: &Frame| {
            let traces = stage.map.as_ref().map_or(0, |map| map.traces().len() + 2);
            Picture::pair(stage)
                .iter()
                .map(|picture| picture.height(theme))
                .fold(traces, usize::max)
        };
        self.inference.frames.iter().skip(self.at / 8 * 8).take(8).map(height).max().unwrap_or(0)
    }
}

impl Mode for Step {
    const CONTEXT: &'static str = "step";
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
        Action::<Self>::new("close", "esc q s", "Leave step mode.", desk::close).bar("leave"),
        Action::<Self>::new("next-rule", "n", "Skip to the next inference.", Self::next_inference)
            .bar("next rule"),
        Action::<Self>::new(
            "previous-rule",
            "N",
            "Go to the inference before.",
            Self::previous_inference,
        ),
        Action::<Self>::new("edit", "e", "Leave, and select this node.", |step, desk| {
            step.subject.edit_at(desk, step.frame().from)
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

    fn title(&self, desk: &Desk) -> Option<String> {
        let Inference { start, premise, premises, .. } = self.inference;
        let rule = self.proof(desk).ok()?.node(start).ok()?.derivation()?.name;
        let which = format!(", premise {} of {premises}", premise + 1);
        Some(format!("Step mode: {rule} at node {start}{}", if premises > 1 { &which } else { "" }))
    }

    fn draw(&mut self, desk: &mut Desk, canvas: &mut Canvas<'_>, area: Rect) {
        let subject = self.subject.clone();
        let Ok(session) = subject.session(desk) else { return };
        let (theme, text, height) = (canvas.theme, canvas::padded(area), usize::from(area.height));
        let names: Vec<String> =
            self.inference.frames.iter().map(|frame| frame.stage.transition.to_string()).collect();
        self.strip = boards::draw_strip(canvas, text, &names, self.at);

        let stage = &self.frame().stage;
        let mut words = canvas::wrap_all(&boards::words(theme, stage), text.width);
        let wanted = self.boards_height(theme);
        let mut top = 1;
        let lines_each = usize::from(height >= 16) + height.saturating_sub(wanted + 8) / 4;
        for sequent in self.sequents(theme, session, text.width).iter().filter(|_| lines_each > 0) {
            let lines = match lines_each {
                1 => vec![sequent.clone()],
                _ => canvas::wrap(sequent, text.width).into_iter().take(lines_each).collect(),
            };
            lines.iter().zip(top..).for_each(|(line, row)| canvas.line(text, row, line));
            top += lines.len();
        }
        let room = height.saturating_sub(top);
        if let Some(map) = stage.map.as_ref().filter(|_| stage.transition != Transition::Map) {
            let arrows = boards::arrows(theme, &stage.before, map, &stage.after);
            let spare = room.saturating_sub(wanted + words.len());
            words.extend(boards::flow(theme, arrows, text.width, spare.clamp(1, 4)));
        }
        let tall = wanted.min(room.saturating_sub(words.len()).max(room / 2));
        let (pictures, rest) = canvas::split_rows(canvas::below(area, top), tall);
        self.draw_boards(canvas, pictures, session.proof());
        words.iter().zip(0..).for_each(|(line, row)| canvas.line(canvas::padded(rest), row, line));
    }

    fn pointer(&mut self, desk: &mut Desk, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.scroll(notches, 0),
            Pointer::Click(at) => match self.strip.iter().find(|(area, _)| area.contains(at)) {
                Some(&(_, stage)) => self.show(desk, stage),
                None => Ok(()),
            },
        }
    }
}
