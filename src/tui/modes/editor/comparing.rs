//! The boards of a bud and its companion, or of a goal and the ancestor that it matches, side by side.

use ratatui::layout::Rect;

use crate::base::Refusal;
use crate::explain::Diagram;
use crate::proof::Node;
use crate::tactics::fault::Fault;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::context::{self, Context};
use crate::tui::state::document::Document;
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::state::panes::marks;
use crate::tui::widgets::board_pane;
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::chessboard::{Marks, Scroll};
use crate::tui::widgets::theme::Role;
use crate::tui::widgets::transition::{Between, Pair};
use crate::tui::widgets::view;

pub(crate) struct Comparing {
    scroll: Scroll,
}

/// The companion and the bud of the selected cycle, or the selected goal after its likely companion.
pub(super) fn pair(doc: &Document) -> Result<[Node<'_>; 2], Refusal> {
    let (node, proof) = (doc.node(), doc.session.proof());
    let hinted =
        doc.checks.hint_on(&doc.session, node.number()).and_then(|asked| asked.hint.companion);
    let matched =
        doc.checks.findings.link.as_ref().filter(|_| doc.gives_advice).map(|link| link.companion);
    let bud = if node.is_open() { Some(node) } else { doc.view.bud(proof) };
    let pair = bud.and_then(|bud| {
        let likely = hinted
            .or(matched)
            .filter(|_| node.is_open())
            .and_then(|number| proof.node(number).ok());
        let companion = likely.or(bud.companion()).filter(|other| other.sequent() == bud.sequent());
        Some([companion?, bud])
    });
    pair.ok_or_else(|| Refusal::new("this node is on no cycle, so there is no bud to compare"))
}

pub(super) fn open(cx: &mut Context) -> Reply {
    let [companion, bud] = pair(cx.doc()?)?;
    let differences = bud.board().differences(companion.board());
    let row = differences.first().map_or(0, |square| square.value as usize);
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
        let Ok([companion, bud]) = pair(doc) else { return };
        let (sequents, rest) = canvas::split_rows(area, 1);
        let (boards, words) = canvas::split_rows(rest, usize::from(rest.height).saturating_sub(5));
        let (left, right) = canvas::split_columns(sequents, usize::from(area.width) / 2);
        for (node, half) in [(companion, left), (bud, right)] {
            let sequent = theme.sequent(&view::sequent(&doc.session, node, 400), &[]);
            canvas.centre(canvas::padded(half), 0, &sequent.into());
        }
        let marks = Marks {
            new: Vec::new(),
            changed: bud.board().differences(companion.board()),
            ..marks(&doc.view, bud)
        };
        let board =
            |node| board_pane::chessboard(&doc.session, node, Diagram::of(node), marks.clone());
        let is_equal = bud.annotated() == companion.annotated();
        let pair = Pair {
            boards: [companion, bud].map(board),
            titles: match bud.is_open() {
                true => {
                    [format!("Ancestor {}", companion.number()), format!("Goal {}", bud.number())]
                }
                false => {
                    [format!("Companion {}", companion.number()), format!("Bud {}", bud.number())]
                }
            },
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
        let role = if bud.is_open() {
            Role::Border
        } else {
            view::role_of(doc.view.judgement().of_bud(bud))
        };
        let inside = canvas.pane_in(words, "", role);
        canvas.text_cut(canvas::padded(inside), &[theme.prose(text, Role::Text)]);
    }

    fn pointer(&mut self, _: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.scroll(notches, 0),
            Pointer::Click(_) => Ok(()),
        }
    }
}
