//! Replay: a session step by step, on a copy, with a timeline and its author's notes.

mod screen;

use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;

use super::player::Player;
use super::{Subject, step, walk};
use crate::base::{Budget, Refusal, text};
use crate::calculus::Usage;
use crate::explain::Judgement;
use crate::session::{Scenes, Session};
use crate::tui::modes::export::{self, Exported};
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::{self, Context};
use crate::tui::state::document::Document;
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::chessboard::Scroll;
use crate::tui::widgets::view::ProofView;

/// While playing, a note stays one beat longer for every so many characters.
const READ_IN_A_BEAT: usize = 30;

pub(super) struct Replay {
    name: String,
    scenes: Arc<Scenes>,
    session: Arc<Session>,
    /// The scene that is shown.
    scene: usize,

    player: Player,
    /// The beats for which the present scene has been shown while playing.
    beats: usize,
    view: ProofView,
    scroll: Scroll,
    /// The first line of the note that is drawn.
    read: usize,
    bar: Rect,
    board: Rect,
}

impl Replay {
    pub(super) fn new(whole: &Session, name: &str) -> Result<Self, Refusal> {
        let scenes = Scenes::new(whole.steps().cloned().collect()).into();
        let session = Session::new(whole.first_catalogue().clone(), whole.origin().clone())?.into();
        let (scene, player, beats, view, scroll, read, bar, board) = Default::default();
        let name = name.to_owned();
        Ok(Self { name, scenes, session, scene, player, beats, view, scroll, read, bar, board })
    }

    /// Goes to a scene. One step may be a whole tactic, so the steps are taken in a job, on a copy.
    fn show(&mut self, cx: &mut Context, scene: usize) -> Reply {
        let scene = scene.min(self.scenes.last());
        let (session, scenes) = (self.session.clone(), self.scenes.clone());
        let work = move |budget: &Budget| {
            let mut session = Arc::unwrap_or_clone(session);
            scenes.seek(&mut session, scene, budget)?;
            let judgement = Judgement::briefly(session.proof());
            Ok::<_, Refusal>((session, judgement))
        };
        cx.task_for(
            &format!("Going to step {scene}"),
            work,
            move |replay: &mut Self, _, reached| {
                replay.player.is_playing &= reached.is_ok() && scene < replay.scenes.last();
                let (session, judgement) = reached?;
                replay.view.learn(&session, judgement);
                replay.session = session.into();
                (replay.scene, replay.beats, replay.read) = (scene, 0, 0);
                let proof = replay.session.proof();
                replay.view.follow(&replay.session);
                replay.view.select_near(proof, replay.scenes.focus(proof, scene).number());
                Ok(())
            },
        )
    }

    /// Goes to a scene, and pauses there.
    fn go(&mut self, cx: &mut Context, scene: usize) -> Reply {
        self.player.is_playing = false;
        self.show(cx, scene)
    }

    fn next(&mut self, cx: &mut Context) -> Reply {
        require(
            self.scene < self.scenes.last(),
            "this is the last step; `e` takes over from here",
        )?;
        self.go(cx, self.scene + 1)
    }

    fn back(&mut self, cx: &mut Context) -> Reply {
        require(self.scene > 0, "this is the beginning")?;
        self.go(cx, self.scene - 1)
    }

    fn next_note(&mut self, cx: &mut Context) -> Reply {
        let found = self.scenes.noted(self.scene + 1..self.scenes.last() + 1).next();
        self.go(cx, found.ok_or_else(|| Refusal::new("no later step has a note"))?)
    }

    fn previous_note(&mut self, cx: &mut Context) -> Reply {
        let found = self.scenes.noted(0..self.scene).next_back();
        self.go(cx, found.ok_or_else(|| Refusal::new("no earlier step has a note"))?)
    }

    fn play(&mut self, cx: &mut Context) -> Reply {
        let plays = !self.player.is_playing;
        if plays && self.scene == self.scenes.last() {
            self.go(cx, 0)?;
        }
        self.player.is_playing = plays;
        Ok(())
    }

    fn take_over(&mut self, cx: &mut Context) -> Reply {
        cx.wait()?;
        self.player.is_playing = false;
        let mut doc =
            Document::new(Session::clone(&self.session), &format!("{} (copy)", self.name));
        doc.view = self.view.clone();
        cx.edit(doc);
        cx.say("This copy is yours to edit. The file stays as it is; `:w FILE` saves the copy.");
        Ok(())
    }

    /// The proof as it stands, for another mode to look at.
    fn lend(&mut self) -> Subject {
        self.player.is_playing = false;
        Subject::Replayed(self.session.clone())
    }

    fn select(&mut self, lines: isize) -> Reply {
        self.view.advance(self.session.proof(), lines);
        Ok(())
    }
}

impl Mode for Replay {
    const NAME: &'static str = "replay";
    const COMMANDS: &'static [Usage] = &[
        Usage { syntax: "goto STEP", about: "Jump to a step. The number alone does so too." },
        export::USAGE,
    ];
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new("next", "right l enter pagedown", "Take the next step.", Self::next)
            .bar("next"),
        Action::<Self>::new("back", "left h backspace pageup", "Go back a step.", Self::back)
            .bar("back"),
        Action::<Self>::new("play", "space p", "Play or pause.", Self::play).bar("play"),
        Action::<Self>::new("edit", "e", "Take over from here, in a copy.", Self::take_over)
            .bar("take over"),
        Action::<Self>::new("close", "esc", "Leave the replay.", context::close).bar("leave"),
        Action::<Self>::new("faster", "+ =", "Play faster.", |r, _| r.player.faster())
            .bar("faster"),
        Action::<Self>::new("slower", "-", "Play slower.", |r, _| r.player.slower()),
        Action::<Self>::new("first", "home g", "Jump to the beginning.", |r, cx| r.go(cx, 0)),
        Action::<Self>::new("last", "end G", "Jump to the end.", |r, cx| r.go(cx, usize::MAX)),
        Action::<Self>::new("next-note", "n", "Jump to the next note.", Self::next_note),
        Action::<Self>::new(
            "previous-note",
            "N",
            "Jump to the previous note.",
            Self::previous_note,
        ),
        Action::<Self>::new("down", "down j", "Select the next node.", |r, _| r.select(1)),
        Action::<Self>::new("up", "up k", "Select the previous node.", |r, _| r.select(-1)),
        Action::<Self>::new("read", "tab", "Read on in a long note.", |r, _| {
            r.read += 1;
            Ok(())
        }),
        Action::<Self>::new("view", "v", "Switch between outline and Gentzen tree.", |r, _| {
            r.view.is_gentzen ^= true;
            Ok(())
        }),
        Action::<Self>::new("bookkeeping", ".", "Hide or show the structural steps.", |r, _| {
            r.view.folding.hides_bookkeeping ^= true;
            Ok(())
        }),
        Action::<Self>::new("step", "s", "Take the selected inference apart.", |r, cx| {
            cx.wait()?;
            step::open(cx, r.lend(), r.view.selected())
        }),
        Action::<Self>::new("walk", "w", "Walk an infinite path.", |r, cx| {
            walk::open(cx, r.lend(), r.view.clone())
        }),
    ];

    fn title(&self, _cx: &Context) -> Option<String> {
        let lemma = self.session.selected().map(|name| format!(", in lemma {name}"));
        Some(format!(
            "Replay of {} in {}{}; {}",
            self.name,
            self.session.setup().system,
            lemma.unwrap_or_default(),
            self.player.state()
        ))
    }

    fn draw(&mut self, _cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        self.draw_screen(canvas, area);
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        let shown = |_: &Context| Ok(Exported::proof(self.session.clone(), &self.view));
        if let Some(reply) = export::command(cx, line, shown) {
            return Some(reply);
        }
        let number = match text::first_word(line) {
            (word, rest) if word.eq_ignore_ascii_case("goto") => rest,
            (word, "") if word.starts_with(|c: char| c.is_ascii_digit()) => word,
            _ => return None,
        };
        let last = self.scenes.last();
        Some(match number.parse() {
            Ok(scene) if scene <= last => self.go(cx, scene),
            _ => Err(Refusal::new(format!("give a step from 0 to {last}"))),
        })
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Click(at) if self.bar.contains(at) => {
                let (cell, cells) =
                    (usize::from(at.x - self.bar.x), usize::from(self.bar.width - 1));
                return self.go(cx, (cell * self.scenes.last() + cells / 2) / cells.max(1));
            }
            Pointer::Click(at) => {
                let node = self.view.node_at(at).unwrap_or(self.view.selected());
                self.view.select(self.session.proof(), node);
            }
            Pointer::Wheel(at, by) if self.board.contains(at) => {
                self.scroll.row = self.scroll.row.saturating_add_signed(by);
            }
            Pointer::Wheel(_, by) => return self.select(by),
        }
        Ok(())
    }

    fn pace(&self) -> Option<Duration> {
        self.player.pace()
    }

    fn tick(&mut self, cx: &mut Context) -> Reply {
        self.beats += 1;
        let reading = self.scenes.note(self.scene).map_or(0, str::len) / READ_IN_A_BEAT;
        if !self.player.is_playing || self.beats <= reading {
            return Ok(());
        }
        self.show(cx, self.scene + 1)
    }

    fn task_stopped(&mut self) {
        self.player.is_playing = false;
    }
}
