//! A proof that was finished by hand, beside the one that the editor would have made.

use std::time::Duration;

use ratatui::layout::Rect;

use crate::base::{Budget, Refusal, text};
use crate::proof::Proof;
use crate::session::{Assistance, Session};
use crate::tactics::Options;
use crate::tui::state::action::{Action, Reply};
use crate::tui::state::context::{self, Context};
use crate::tui::state::document::{Document, LARGE};
use crate::tui::state::jobs::JobKind;
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::Role;
use crate::tui::widgets::view::ProofView;

const TIME: Duration = Duration::from_secs(5);

/// Has the editor make its own proof, if the user has just finished one by hand.
pub(super) fn prepare(cx: &mut Context) -> Reply {
    let doc = cx.doc_mut()?;
    let (session, revision) = (&doc.session, doc.session.proof_revision());
    let (proof, is_known) =
        (session.proof(), doc.checks.rival.as_ref().is_some_and(|(of, _)| *of == revision));
    let is_finished =
        proof.tally().buds > 0 && proof.next_blocker(0).is_none() && proof.len() < LARGE;
    if is_known || !is_finished || doc.checks.opened_at == Some(revision) {
        return Ok(());
    }
    if session
        .assisted()
        .iter()
        .any(|help| [Assistance::Annotate, Assistance::Prove].contains(help))
    {
        return Ok(());
    }
    let session = session.clone();
    doc.checks.rival = Some((revision, None));
    let make = move |budget: &Budget| {
        let budget = budget.clone().with_time(TIME);
        session.by_machine(&Options { budget, max_nodes: 10 * LARGE, ..Options::default() }).ok()
    };
    cx.jobs.start(JobKind::Verdict, "Checking", make, move |cx, rival| {
        cx.doc_mut()?.checks.rival = Some((revision, rival));
        Ok(())
    })
}

pub(super) fn rival(doc: &Document) -> Result<&Session, Refusal> {
    let known = doc.checks.rival.as_ref().filter(|(of, _)| *of == doc.session.proof_revision());
    known.and_then(|(_, rival)| rival.as_ref()).ok_or_else(|| {
        Refusal::new(
            "finish a reset proof by hand first; it is then compared with that of `annotate`",
        )
    })
}

fn size(proof: &Proof) -> String {
    format!("{}, {} bookkeeping", text::count(proof.len(), "node"), proof.tally().structural)
}

/// How the two sizes compare.
pub(super) fn remark(cx: &Context, doc: &Document) -> Option<String> {
    let (yours, other) = (doc.session.proof(), rival(doc).ok()?.proof());
    let verdict = match yours.len().cmp(&other.len()) {
        std::cmp::Ordering::Less => format!("fewer than the {} of `annotate`", other.len()),
        std::cmp::Ordering::Equal => "as many as `annotate` takes".to_owned(),
        std::cmp::Ordering::Greater => format!("where `annotate` takes {}", other.len()),
    };
    let (nodes, key) = (text::count(yours.len(), "node"), cx.key("proof", "versus"));
    Some(format!("Finished by hand in {nodes}, {verdict}. `{key}` shows the two."))
}

pub(crate) struct Versus {
    /// The user's proof, and the editor's.
    sessions: [Session; 2],
    views: [ProofView; 2],
    areas: [Rect; 2],
    /// Which of the two the keys move in.
    active: usize,
}

pub(super) fn open(cx: &mut Context) -> Reply {
    let doc = cx.doc()?;
    let sessions = [doc.session.clone(), rival(doc)?.clone()];
    cx.open(Versus { sessions, views: Default::default(), areas: [Rect::ZERO; 2], active: 0 });
    Ok(())
}

impl Versus {
    fn advance(&mut self, lines: isize) -> Reply {
        self.views[self.active].advance(self.sessions[self.active].proof(), lines);
        Ok(())
    }
}

type A = Action<Versus>;

impl Mode for Versus {
    const NAME: &'static str = "versus";
    const ACTIONS: &'static [A] = &[
        A::new("close", "esc V q enter", "Back to your proof.", context::close).bar("back"),
        A::new("other", "tab left right", "Move in the other proof.", |m, _| {
            m.active ^= 1;
            Ok(())
        })
        .bar("other proof"),
        A::new("down", "down j", "The next line.", |m, _| m.advance(1)).bar("scroll"),
        A::new("up", "up k", "The line before.", |m, _| m.advance(-1)),
        A::new("page-down", "pagedown", "Ten lines down.", |m, _| m.advance(10)),
        A::new("page-up", "pageup", "Ten lines up.", |m, _| m.advance(-10)),
    ];

    fn draw(&mut self, _: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        /// What an outline needs beside its sequents.
        const MARGINS: usize = 34;
        let (width, widest) =
            (usize::from(area.width), self.sessions[0].proof().root().show().to_string());
        self.areas = match width / 2 >= widest.chars().count().min(40) + MARGINS {
            true => canvas::split_columns(area, width / 2).into(),
            false => canvas::split_rows(area, usize::from(area.height) / 2).into(),
        };
        for (side, whose) in ["Yours", "By annotate"].into_iter().enumerate() {
            let (heading, rest) = canvas::split_rows(self.areas[side], 1);
            let role = if side == self.active { Role::Key } else { Role::Dim };
            let words = format!(" {whose}: {}", size(self.sessions[side].proof()));
            canvas.line(heading, 0, &canvas.theme.line(words, role));
            self.views[side].draw(&self.sessions[side], canvas, rest);
        }
    }

    fn pointer(&mut self, _: &mut Context, pointer: Pointer) -> Reply {
        let (Pointer::Wheel(at, _) | Pointer::Click(at)) = pointer;
        self.active = usize::from(self.areas[1].contains(at));
        match (pointer, self.views[self.active].node_at(at)) {
            (Pointer::Wheel(_, notches), _) => return self.advance(notches.saturating_mul(3)),
            (_, Some(node)) => {
                self.views[self.active].select(self.sessions[self.active].proof(), node)
            }
            (_, None) => {}
        }
        Ok(())
    }
}
