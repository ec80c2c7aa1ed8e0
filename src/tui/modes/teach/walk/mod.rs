//! Walk mode: an infinite path through the buds, with the timeline of its chips and traces.

mod place;
mod screen;
mod strands;
mod timeline;
mod words;

use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;

use super::player::Player;
use super::{Subject, step};
use crate::base::{Budget, Refusal};
use crate::calculus::Usage;
use crate::explain::Judgement;
use crate::proof::{Proof, Verdict};
use crate::session::Session;
use crate::trace;
use crate::tui::modes::export::{self, Exported};
use crate::tui::modes::pager::Pager;
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::{self, Context};
use crate::tui::state::jobs::JobKind;
use crate::tui::state::mode::{Mode, Pointer, Typed};
use crate::tui::state::panes::Panes;
use crate::tui::state::teaching::Shown;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::view::ProofView;
use place::{Judged, Place};
use timeline::Timeline;

pub(super) struct Walker {
    subject: Subject,
    /// The subject's session, for jobs to share.
    session: Arc<Session>,
    place: Place,
    player: Player,
    view: ProofView,
    timeline: Timeline,
    panes: Panes,
    /// The most lines that its words have taken, so that the panes keep their places.
    said: usize,
}

/// Opens walk mode once it is known whether the proof has a lasso.
pub(super) fn open(cx: &mut Context, subject: Subject, mut view: ProofView) -> Reply {
    cx.wait()?;
    let proof = subject.session(cx)?.proof();
    require(proof.len() > 1, "there is no path to walk yet; apply a rule first")?;
    let start = view.node(proof).number();
    let (session, known) = match &subject {
        Subject::Live => (Arc::new(cx.doc()?.session.clone()), cx.doc()?.verdict().cloned()),
        Subject::Replayed(session) => (session.clone(), None),
    };
    let shared = session.clone();
    let begin = move |budget: &Budget| {
        let proof = shared.proof();
        let lasso = match known {
            Some(Verdict::NotAProof(lasso)) => Ok(Some(lasso)),
            None if proof.tally().faulty > 0 => trace::decide(&proof.graph()?, budget),
            _ => Ok(None),
        };
        let judgement = lasso
            .as_ref()
            .map_or(Judgement::UNDECIDED, |lasso| Judgement::after(proof, lasso.as_ref(), budget));
        Ok::<_, Refusal>((Place::new(proof.node(start)?, lasso)?, judgement))
    };
    cx.jobs.start(JobKind::Task, "Finding a path to walk", begin, move |cx, found| {
        let ((place, judgement), (player, timeline, panes, said)) = (found?, Default::default());
        view.learn(&session, judgement);
        let mut walker = Walker { subject, session, place, player, view, timeline, panes, said };
        walker.arrive(cx);
        cx.open(walker);
        Ok(())
    })
}

impl Walker {
    /// Changes the place in a job, since any move may close a long loop that has to be judged.
    fn go(
        &mut self,
        cx: &mut Context,
        change: impl FnOnce(&mut Place, &Proof) -> Reply + Send + 'static,
    ) -> Reply {
        let (session, mut place) = (self.session.clone(), self.place.clone());
        let work = move |_: &Budget| {
            change(&mut place, session.proof())?;
            place.catch_up(session.proof())
        };
        cx.task_for("Walking", work, |walker: &mut Self, cx, place| {
            walker.player.is_playing &= place.is_ok();
            walker.place = place?;
            walker.arrive(cx);
            Ok(())
        })
    }

    /// Shows the place in the proof, and lets a lesson see it.
    fn arrive(&mut self, cx: &mut Context) {
        let (proof, Place { walk, strands, judged, .. }) = (self.session.proof(), &mut self.place);
        self.view.select(proof, walk.node(proof).number());
        self.view.trail = strands.trail(proof, walk);

        let round = judged.as_ref().filter(|judged| judged.places.end <= walk.at());
        cx.teach.shown = round.map(|judged| Shown::Lap(judged.lap.clone()));
    }

    fn seek(&mut self, cx: &mut Context, visit: usize) -> Reply {
        self.player.is_playing = false;
        self.go(cx, move |place, proof| {
            place.walk.seek(proof, visit);
            Ok(())
        })
    }

    fn forward(&mut self, cx: &mut Context) -> Reply {
        self.go(cx, |place, proof| place.walk.forward(proof))
    }

    fn back(&mut self, cx: &mut Context) -> Reply {
        require(self.place.walk.at() > 0, "the path begins here")?;
        self.seek(cx, self.place.walk.at() - 1)
    }

    fn here(&self) -> usize {
        self.place.walk.path()[self.place.walk.at()]
    }

    fn fates(&mut self, cx: &mut Context) -> Reply {
        let none = || Refusal::new("traces are judged on a loop; walk on until a node comes back");
        let Judged { lap, buds, .. } = self.place.judged.as_deref().ok_or_else(none)?;
        let mut pager = Pager::new("Where the traces go");
        words::long(&cx.theme, lap, buds).into_iter().for_each(|line| pager.paragraph(line));
        cx.open(pager);
        Ok(())
    }
}

impl Mode for Walker {
    const NAME: &'static str = "walk";
    const COMMANDS: &'static [Usage] = &[export::USAGE];
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new("next", "right l pagedown", "Go on by one node.", Self::forward)
            .bar("on"),
        Action::<Self>::new("back", "left h backspace pageup", "Go back by one node.", Self::back)
            .bar("back"),
        Action::<Self>::new(
            "stride",
            "enter n",
            "Go on to a branch, or through a bud.",
            |w, cx| w.go(cx, Place::stride),
        )
        .bar("skip"),
        Action::<Self>::new(
            "way",
            "tab down j",
            "Choose the next way; 1 to 9 take one.",
            |w, cx| w.go(cx, |place, proof| place.turn(proof, 1)),
        ),
        Action::<Self>::new("way-back", "shift-tab up k", "Choose the previous way.", |w, cx| {
            w.go(cx, |place, proof| place.turn(proof, -1))
        }),
        Action::<Self>::new("close", "esc w", "Leave walk mode.", context::close).bar("leave"),
        Action::<Self>::new("trace", "t", "Follow the trace of the next row.", |w, cx| {
            w.go(cx, |place, proof| place.strands.pick_next(proof, &place.walk))
        })
        .bar("trace"),
        Action::<Self>::new("play", "space p", "Play or pause.", |w, _| {
            w.player.is_playing ^= true;
            Ok(())
        })
        .bar("play"),
        Action::<Self>::new("faster", "+ =", "Play faster.", |w, _| w.player.faster()),
        Action::<Self>::new("slower", "-", "Play slower.", |w, _| w.player.slower()),
        Action::<Self>::new("fates", "f", "List what each trace does on the loop.", Self::fates),
        Action::<Self>::new("lasso", "b", "Return to the path without a good trace.", |w, cx| {
            w.go(cx, Place::rejoin)
        }),
        Action::<Self>::new("lap", "end G", "Skip to the next lap of a lasso.", |w, cx| {
            w.go(cx, Place::next_lap)
        }),
        Action::<Self>::new("first", "home g", "Go back to the root.", |w, cx| w.seek(cx, 0)),
        Action::<Self>::new("view", "v", "Switch between outline and Gentzen tree.", |w, _| {
            w.view.is_gentzen ^= true;
            Ok(())
        }),
        Action::<Self>::new(
            "layout",
            "|",
            "Put the board beside the proof, below it, or away.",
            |w, cx| {
                cx.settings.arrangement = Some(w.panes.next_arrangement());
                Ok(())
            },
        ),
        Action::<Self>::new("step", "s", "Take this inference apart.", |w, cx| {
            step::open(cx, w.subject.clone(), w.here())
        }),
        Action::<Self>::new("edit", "e", "Leave, and select this node.", |w, cx| {
            w.subject.edit_at(cx, w.here())
        })
        .when(|walker, _| walker.subject.require_live()),
    ];

    fn title(&self, _cx: &Context) -> Option<String> {
        let at = self.place.walk.at();
        let place = match self.place.walk.lasso() {
            Some(cycle) if at < cycle.start => {
                "a path without a good trace, on its stem".to_owned()
            }
            Some(cycle) => {
                format!("a path without a good trace, lap {}", (at - cycle.start) / cycle.len() + 1)
            }
            None => format!("visit {at}"),
        };
        Some(format!("Walk mode: {place}, at node {}; {}", self.here(), self.player.state()))
    }

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        self.draw_screen(cx, canvas, area);
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        export::command(cx, line, |_| Ok(Exported::proof(self.session.clone(), &self.view)))
    }

    fn typed(&mut self, cx: &mut Context, typed: Typed<'_>) -> Option<Reply> {
        let Typed::Key(key) = typed else { return None };
        let premise = key.character()?.to_digit(10)?.checked_sub(1)?;
        Some(self.go(cx, move |place, proof| {
            place.choose(proof, premise as usize)?;
            place.walk.forward(proof)
        }))
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, by) => {
                self.seek(cx, self.place.walk.at().saturating_add_signed(by.signum()))
            }
            Pointer::Click(at) => {
                self.timeline.place_at(at).map_or(Ok(()), |place| self.seek(cx, place))
            }
        }
    }

    fn pace(&self) -> Option<Duration> {
        self.player.pace()
    }

    fn tick(&mut self, cx: &mut Context) -> Reply {
        if !self.player.is_playing {
            return Ok(());
        }
        self.forward(cx)
    }

    fn task_stopped(&mut self) {
        self.player.is_playing = false;
    }
}
