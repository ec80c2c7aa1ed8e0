//! The pane that shows the board of a node, and under it the traces that lead there.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{self, Canvas};
use super::chessboard::{Chessboard, Marks, Scroll, Squares};
use super::theme::{Role, Theme};
use super::traces::Traces;
use super::view;
use crate::explain::Diagram;
use crate::proof::Node;
use crate::session::Session;

/// What the outline needs beside its sequents: arcs, numbers, controls and rules.
pub(crate) const OUTLINE_MARGINS: usize = 31;
const NARROWEST: usize = 32;
/// How much of a sequent is read for what the rows stand for.
const READ: usize = 2_000;
/// The height of squares that the traces under the board do not take away, if it has one or two rows.
const SIDE: usize = 3;
/// A pane with fewer lines than this is low.
const LOW: usize = 11;
/// In a zoomed pane that is lower than this, large letters need the lines of the frame.
const FRAMED: u16 = 23;

/// `diagram` with these marks, and with rows that say what they stand for at `node`.
pub(crate) fn chessboard(
    session: &Session,
    node: Node<'_>,
    diagram: Diagram,
    marks: Marks,
) -> Chessboard {
    Chessboard::new(diagram, marks).explained_by(node, &view::sequent(session, node, READ))
}

/// The board of a node in a frame.
pub(crate) struct BoardPane<'a> {
    node: Node<'a>,
    board: Chessboard,
    has_only_traces: bool,
}

impl<'a> BoardPane<'a> {
    pub(crate) fn new(session: &Session, node: Node<'a>, marks: Marks) -> Self {
        let mut board = chessboard(session, node, Diagram::of(node), marks);
        // The cursor can be put on any row.
        board.gathers_minor_rows = board.marks.cursor.is_none();
        Self { node, board, has_only_traces: false }
    }

    /// Leaves the board out, if `view` hides chips.
    pub(crate) fn beside(self, view: &view::ProofView) -> Self {
        Self { has_only_traces: view.hides_chips, ..self }
    }

    /// Splits `area` between a proof whose widest sequent is `widest`, on the left, and this pane.
    ///
    /// The board gets what it needs to show its stacks upright, and then what the proof can spare, as far as squares
    /// in a pane of this height can use it.
    pub(crate) fn share(&self, theme: &Theme, area: Rect, widest: usize) -> (Rect, Rect) {
        let width = usize::from(area.width);
        let share = if widest < width { width / 3 } else { width / 4 };
        let least = (self.board.width(theme, SIDE) + 2).max(NARROWEST).max(share).min(width / 2);
        let best =
            self.board.width(theme, (usize::from(area.height) * 3 / 4).saturating_sub(5) / 2) + 8;
        let own = width
            .saturating_sub(widest + OUTLINE_MARGINS)
            .min(best)
            .min(width * 11 / 20)
            .max(least);
        // Small changes would make the panes shake as the selection moves.
        canvas::split_columns(area, width - own.next_multiple_of(4).min(width))
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, scroll: &mut Scroll) -> Squares {
        let role = if self.board.marks.cursor.is_some() { Role::Key } else { Role::Border };
        let parent = self.node.parent().map(|parent| (parent.number(), Diagram::of(parent)));
        let map = self.node.arrival().unwrap_or_default();
        let traces =
            parent.as_ref().map(|(_, from)| Traces { from, map: &map, to: &self.board.diagram });
        let title = parent.as_ref().map_or("Traces".to_owned(), |(from, _)| {
            format!("Traces from {from} to {}", self.node.number())
        });
        if self.has_only_traces {
            let inside = canvas::padded(canvas.pane(area, &title));
            draw_traces(canvas, inside, traces);
            return Squares::default();
        }
        let inside = canvas.pane_in(area, &self.title(), role);
        let lines = self.lines_for_traces(
            canvas.theme,
            traces.map_or(1, |traces| traces.height()),
            inside.height.into(),
        );
        let (above, under) = canvas::split_rows(inside, usize::from(inside.height) - lines);
        if !under.is_empty() {
            divide(canvas, Rect { y: under.y, height: 1, ..area }, &title, role);
            draw_traces(canvas, canvas::padded(canvas::below(under, 1)), traces);
        }
        canvas.legend(area, &self.board.legend("differs"));
        // A large board can spare a line to stand clear of the frame.
        let height = usize::from(above.height)
            - usize::from(usize::from(above.height) > self.board.height(canvas.theme, 5));
        self.board.draw(canvas, canvas::split_rows(above, height).0, scroll)
    }

    /// Draws the board alone, as large as it can be.
    pub(crate) fn draw_zoomed(
        mut self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        scroll: &mut Scroll,
    ) -> Squares {
        self.board.is_zoomed = true;
        if area.height < FRAMED {
            canvas.right(canvas::padded(area), 0, &canvas.theme.line(self.title(), Role::Title));
            return self.board.draw(canvas, area, scroll);
        }
        let inside = canvas.pane_in(area, &self.title(), Role::Key);
        canvas.legend(area, &self.board.legend("differs"));
        self.board.draw(canvas, inside, scroll)
    }

    fn title(&self) -> String {
        format!("Board at {}", self.node.number())
    }

    /// The lines that the traces get of `room`, with their heading. They seldom change, so the board keeps its size.
    fn lines_for_traces(&self, theme: &Theme, wanted: usize, room: usize) -> usize {
        let Diagram { board, rows, .. } = &self.board.diagram;
        // In a question, and in the little room beside a lesson, traces say more than empty squares do.
        let is_question = self.board.marks.hides_covered;
        if room >= 4
            && (room < LOW || is_question)
            && board.stacks().is_empty()
            && self.node.parent().is_some()
        {
            return if self.board.height(theme, 1) + wanted < room { wanted + 1 } else { room };
        }
        let side = if rows.len() > 2 {
            1
        } else if room < LOW {
            SIDE - 1
        } else {
            SIDE
        };
        let kept = if room >= 2 * LOW { room / 5 } else { 0 };
        let spare = room.saturating_sub(self.board.height(theme, side)).max(kept);
        let lines = (wanted.max(room / 4) + 1).min(spare).min(room * 2 / 5);
        if lines > wanted.min(2) { lines } else { 0 }
    }
}

/// The root has none.
fn draw_traces(canvas: &mut Canvas<'_>, area: Rect, traces: Option<Traces<'_>>) {
    match traces {
        Some(traces) => drop(traces.draw(canvas, area)),
        None => {
            let words = canvas.theme.line("They begin at the root.", Role::Dim);
            canvas.centre(area, usize::from(area.height) / 2, &words);
        }
    }
}

/// Draws a heading across a frame.
fn divide(canvas: &mut Canvas<'_>, line: Rect, title: &str, role: Role) {
    let (theme, inside) = (canvas.theme, usize::from(line.width).saturating_sub(2));
    let title = canvas::shortened(theme.span(format!(" {title} "), Role::Title), inside);
    let rule = |text: String| Span::styled(text, theme.style(role));
    let rest = rule(format!("{}┤", "─".repeat(inside - title.width())));
    canvas.line(line, 0, &Line::from(vec![rule("├".to_owned()), title, rest]));
}
