//! The boards of a bud and its companion, side by side.

use ratatui::layout::Rect;

use crate::base::Refusal;
use crate::proof::{Fault, Node};
use crate::tui::action::{Action, Reply};
use crate::tui::canvas::{self, Canvas};
use crate::tui::chessboard::{self, Chessboard, Column, Marks, Scroll};
use crate::tui::desk::{self, Desk};
use crate::tui::mode::{Mode, Pointer};
use crate::tui::theme::Role;
use crate::tui::view;
use crate::tui::work::Work;

pub(in crate::tui) struct Comparing {
    scroll: Scroll,
}

/// The bud of the cycle that the selected node is on.
pub(super) fn bud(work: &Work) -> Result<Node<'_>, Refusal> {
    view::bud_through(work.node())
        .ok_or_else(|| Refusal::new("this node is on no cycle, so there is no bud to compare"))
}

pub(super) fn open(desk: &mut Desk) -> Reply {
    let bud = bud(desk.work()?)?;
    let differences = bud.companion().map(|companion| bud.board().differences(companion.board()));
    let row = differences.unwrap_or_default().first().map_or(0, |square| square.value as usize);
    desk.open(Comparing { scroll: Scroll { row, column: 0 } });
    Ok(())
}

impl Comparing {
    fn scroll(&mut self, down: isize, right: isize) -> Reply {
        let Scroll { row, column } = self.scroll;
        self.scroll = Scroll {
            row: row.saturating_add_signed(down),
            column: column.saturating_add_signed(right),
        };
        Ok(())
    }
}

type A = Action<Comparing>;

impl Mode for Comparing {
    const CONTEXT: &'static str = "differences";
    const ACTIONS: &'static [A] = &[
        A::new("close", "esc d q enter", "Back to the proof.", desk::close).bar("back"),
        A::new("down", "down j", "Scroll both boards down.", |m, _| m.scroll(1, 0)).bar("scroll"),
        A::new("up", "up k", "Scroll them up.", |m, _| m.scroll(-1, 0)),
        A::new("left", "left h", "Scroll them left.", |m, _| m.scroll(0, -1)),
        A::new("right", "right l", "Scroll them right.", |m, _| m.scroll(0, 1)),
    ];

    fn draw(&mut self, desk: &mut Desk, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, Some(work)) = (canvas.theme, &mut desk.work) else { return };
        super::checks::find(work, true);
        let Some((bud, companion)) = bud(work).ok().and_then(|bud| Some((bud, bud.companion()?)))
        else {
            return;
        };
        let (boards, words) = canvas::split_rows(area, usize::from(area.height).saturating_sub(5));
        let halves = canvas::split_columns(boards, usize::from(boards.width) / 2);
        let marks = Marks { new: Vec::new(), ..super::panes::marks(&work.view, bud) };
        let (columns, asked) = (Column::of(bud.proof().system()), self.scroll);
        for (node, name, half) in [(companion, "Companion", halves.0), (bud, "Bud", halves.1)] {
            let inside = canvas::padded(canvas.pane(half, &format!("{name} {}", node.number())));
            canvas.line(
                inside,
                0,
                &theme.sequent(&view::sequent(&work.session, node, 400), &[]).into(),
            );
            let rows = chessboard::rows_of(node);
            self.scroll = asked;
            let board =
                Chessboard { board: node.board(), rows: &rows, columns: &columns, marks: &marks };
            board.draw(canvas, canvas::below(inside, 2), &mut self.scroll);
        }
        let faults = work.checks.findings.faults.iter().map(Fault::to_string);
        let same = (bud.annotated() == companion.annotated())
            .then(|| "The two boards are equal.".to_owned());
        let marked =
            (!marks.changed.is_empty()).then(|| "Squares that differ are marked `!`.".to_owned());
        let text = same.into_iter().chain(faults).chain(marked).collect::<Vec<_>>().join(" ");
        let inside =
            canvas.pane_in(words, "", if bud.is_faulty() { Role::Bad } else { Role::Good });
        canvas.text_cut(canvas::padded(inside), &[theme.prose(text, Role::Text)]);
    }

    fn pointer(&mut self, _: &mut Desk, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.scroll(notches, 0),
            Pointer::Click(_) => Ok(()),
        }
    }
}
