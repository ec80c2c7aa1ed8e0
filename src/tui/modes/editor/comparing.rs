//! The boards of a bud and its companion, side by side.

use ratatui::layout::Rect;

use crate::base::Refusal;
use crate::explain::Diagram;
use crate::proof::Node;
use crate::tactics::fault::Fault;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::context::{self, Context};
use crate::tui::state::document::Document;
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::widgets::board_pane;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::chessboard::{Marks, Scroll};
use crate::tui::widgets::theme::Role;
use crate::tui::widgets::transition::{Between, Pair};
use crate::tui::widgets::view;

pub(crate) struct Comparing {
    scroll: Scroll,
}

/// The bud of the cycle that the selected node is on.
pub(super) fn bud(doc: &Document) -> Result<Node<'_>, Refusal> {
    doc.view
        .bud(doc.session.proof())
        .ok_or_else(|| Refusal::new("this node is on no cycle, so there is no bud to compare"))
}

pub(super) fn open(cx: &mut Context) -> Reply {
    let bud = bud(cx.doc()?)?;
    let differences = bud.companion().map(|companion| bud.board().differences(companion.board()));
    let row = differences.unwrap_or_default().first().map_or(0, |square| square.value as usize);
    cx.open(Comparing { scroll: Scroll { row, column: 0 } });
    Ok(())
}

impl Comparing {
    fn scroll(&mut self, down: isize, right: isize) -> Reply {
        self.scroll.shift(down, right);
        Ok(())
    }
}

type A = Action<Comparing>;

impl Mode for Comparing {
    const NAME: &'static str = "differences";
    const ACTIONS: &'static [A] = &[
        A::new("close", "esc d q enter", "Back to the proof.", context::close).bar("back"),
        A::new("down", "down j", "Scroll both boards down.", |m, _| m.scroll(1, 0)).bar("scroll"),
        A::new("up", "up k", "Scroll them up.", |m, _| m.scroll(-1, 0)),
        A::new("left", "left h", "Scroll them left.", |m, _| m.scroll(0, -1)),
        A::new("right", "right l", "Scroll them right.", |m, _| m.scroll(0, 1)),
    ];

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, Some(doc)) = (canvas.theme, &mut cx.doc) else { return };
        super::checks::find(doc, true);
        let Some((bud, companion)) = bud(doc).ok().and_then(|bud| Some((bud, bud.companion()?)))
        else {
            return;
        };
        let (sequents, rest) = canvas::split_rows(area, 1);
        let (boards, words) = canvas::split_rows(rest, usize::from(rest.height).saturating_sub(5));
        let (left, right) = canvas::split_columns(sequents, usize::from(area.width) / 2);
        for (node, half) in [(companion, left), (bud, right)] {
            let sequent = theme.sequent(&view::sequent(&doc.session, node, 400), &[]);
            canvas.centre(canvas::padded(half), 0, &sequent.into());
        }
        let marks = Marks { new: Vec::new(), ..super::panes::marks(&doc.view, bud) };
        let board =
            |node| board_pane::chessboard(&doc.session, node, Diagram::of(node), marks.clone());
        let is_equal = bud.annotated() == companion.annotated();
        let pair = Pair {
            boards: [companion, bud].map(board),
            titles: [format!("Companion {}", companion.number()), format!("Bud {}", bud.number())],
            between: if is_equal {
                Between::Sign("=", Role::Good)
            } else {
                Between::Sign("≠", Role::Bad)
            },
            changed: "differs",
            playing: None,
        };
        pair.draw(canvas, boards, &mut self.scroll);
        let faults = doc.view.faults().iter().map(Fault::to_string);
        let same = is_equal.then(|| "The two boards are equal.".to_owned());
        let marked =
            (!marks.changed.is_empty()).then(|| "Squares that differ are marked `!`.".to_owned());
        let text = same.into_iter().chain(faults).chain(marked).collect::<Vec<_>>().join(" ");
        let inside = canvas.pane_in(words, "", view::role_of(doc.view.judgement().of_bud(bud)));
        canvas.text_cut(canvas::padded(inside), &[theme.prose(text, Role::Text)]);
    }

    fn pointer(&mut self, _: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.scroll(notches, 0),
            Pointer::Click(_) => Ok(()),
        }
    }
}
