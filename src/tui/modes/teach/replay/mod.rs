//! Replay: a session beat by beat, on a copy, with a timeline and its author's notes.

mod notes;
mod place;
mod screen;

use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;

use super::player::Player;
use super::{Subject, step, walk};
use crate::base::{Budget, Refusal, text};
use crate::calculus::Usage;
use crate::explain::{self, Stage, Transition};
use crate::proof::Node;
use crate::session::{Scenes, Session};
use crate::tui::modes::export::{self, Exported};
use crate::tui::modes::menu::{Choice, Menu};
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::{self, Context};
use crate::tui::state::document::{Document, OnDisk};
use crate::tui::state::mode::{Mode, Pointer};
use crate::tui::state::panes::Panes;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::view::ProofView;
use place::{Bookmark, Place, WHOLE};

/// While playing, a note stays one tick longer for every so many characters, and so does a sentence.
const NOTE_IN_A_TICK: usize = 30;
const SENTENCE_IN_A_TICK: usize = 90;

/// Where the session came from, and so where a changed note goes.
pub(crate) enum Source {
    Live,
    File(OnDisk),
    /// The answer to a task, which a replay leaves as it is.
    Workbook,
}

pub(super) struct Replay {
    name: String,
    whole: Arc<Session>,
    source: Source,
    place: Place,
    /// Where it left the history for the finished proof, or the other way round.
    other: Option<Bookmark>,
    /// Where it left a proof for a lemma, the latest last.
    citing: Vec<Bookmark>,
    /// The node that the beat has selected, and the stage that led to its board.
    focus: usize,
    motion: Option<Stage>,
    player: Player,
    /// For how many ticks the present beat has been shown while playing.
    ticks: usize,
    view: ProofView,
    panes: Panes,
    /// The page of the words that is drawn.
    read: usize,
    bar: Rect,
}

/// Opens the history of `whole`, in the view that the editor has.
pub(crate) fn open(cx: &mut Context, whole: Session, name: &str, source: Source) -> Reply {
    let (scenes, start) = Scenes::history(&whole)?;
    let mut replay = Replay::new(whole.into(), name, source, Place::new(scenes, start)?);
    if let Ok(doc) = cx.doc() {
        replay.view.is_gentzen = doc.view.is_gentzen;
        replay.view.folding.hides_bookkeeping = doc.view.folding.hides_bookkeeping;
    }
    cx.open(replay);
    Ok(())
}

impl Replay {
    fn new(whole: Arc<Session>, name: &str, source: Source, place: Place) -> Self {
        Self {
            name: name.to_owned(),
            whole,
            source,
            focus: place.story.focus(place.beat, place.session.proof()).number(),
            place,
            other: None,
            citing: Vec::new(),
            motion: None,
            player: Player::default(),
            ticks: 0,
            view: ProofView::default(),
            panes: Panes::default(),
            read: 0,
            bar: Rect::ZERO,
        }
    }

    /// Shows `place`, with the node of its beat selected.
    fn arrive(&mut self, place: Place) {
        self.place = place;
        let Place { session, story, beat, judgement, .. } = &self.place;
        let (proof, node) = (session.proof(), story.focus(*beat, session.proof()));
        self.view.learn(session, judgement.clone());
        // A beat is about one board, so even a node inside a folded tactic is shown.
        match story.beats.len() {
            1 => self.view.select_near(proof, node.number()),
            _ => self.view.select_alone(node),
        }
        (self.focus, self.ticks, self.read) = (self.view.selected(), 0, 0);
        let stage = explain::arrival(self.view.node(proof)).unwrap_or_default().pop();
        self.motion = stage.filter(|stage| {
            let keeps_rows = stage.map.is_none() && stage.transition != Transition::Map;
            keeps_rows && stage.before.board != stage.after.board
        });
    }

    /// Goes to the place that `find` gives. One step may be a whole tactic, so that is a job.
    fn travel(
        &mut self,
        cx: &mut Context,
        label: &str,
        find: impl FnOnce(&Budget) -> Result<Place, Refusal> + Send + 'static,
        leave: impl FnOnce(&mut Self, &mut Context) + 'static,
    ) -> Reply {
        cx.task_for(label, find, move |replay: &mut Self, cx, reached| {
            replay.player.is_playing &= reached.as_ref().is_ok_and(|place| !place.is_last());
            let place = reached?;
            let is_next = Arc::ptr_eq(&place.scenes, &replay.place.scenes)
                && (place.scene, place.beat) == replay.place.next();
            leave(replay, cx);
            replay.arrive(place);
            let is_seen = is_next && replay.player.is_slow() && !replay.panes.board.is_empty();
            cx.animate(usize::from(is_seen && replay.motion.is_some()));
            Ok(())
        })
    }

    fn show(&mut self, cx: &mut Context, (scene, beat): (usize, usize)) -> Reply {
        let (place, scene) = (self.place.clone(), scene.min(self.place.scenes.last()));
        let find = move |budget: &Budget| place.moved(scene, beat, budget);
        self.travel(cx, &format!("Going to step {scene}"), find, |_, _| {})
    }

    /// Goes to the end of a scene, and pauses there.
    fn go(&mut self, cx: &mut Context, scene: usize) -> Reply {
        self.player.is_playing = false;
        self.show(cx, (scene, WHOLE))
    }

    fn require_more(&self, cx: &Context) -> Reply {
        let then = match self.citing.is_empty() {
            true => format!("`{}` takes over from here", cx.key(Self::NAME, "edit")),
            false => format!("`{}` goes back to where it is cited", cx.key(Self::NAME, "close")),
        };
        require(!self.place.is_last(), &format!("this is the last step; {then}"))
    }

    fn next(&mut self, cx: &mut Context) -> Reply {
        self.require_more(cx)?;
        self.player.is_playing = false;
        self.show(cx, self.place.next())
    }

    fn back(&mut self, cx: &mut Context) -> Reply {
        let Some(beat) = self.place.beat.checked_sub(1) else { return self.previous_step(cx) };
        self.player.is_playing = false;
        self.show(cx, (self.place.scene, beat))
    }

    fn next_step(&mut self, cx: &mut Context) -> Reply {
        self.require_more(cx)?;
        self.go(cx, self.place.next().0)
    }

    fn previous_step(&mut self, cx: &mut Context) -> Reply {
        require(self.place.scene > 0, "this is the beginning")?;
        self.go(cx, self.place.scene - 1)
    }

    fn next_note(&mut self, cx: &mut Context) -> Reply {
        let Place { scenes, scene, .. } = &self.place;
        let found = scenes.noted(scene + 1..scenes.last() + 1).next();
        self.go(cx, found.ok_or_else(|| Refusal::new("no later step has a note"))?)
    }

    fn previous_note(&mut self, cx: &mut Context) -> Reply {
        let found = self.place.scenes.noted(0..self.place.scene).next_back();
        self.go(cx, found.ok_or_else(|| Refusal::new("no earlier step has a note"))?)
    }

    fn play(&mut self, cx: &mut Context) -> Reply {
        let plays = !self.player.is_playing;
        if plays && self.place.is_last() {
            self.go(cx, 0)?;
        }
        self.player.is_playing = plays;
        Ok(())
    }

    /// Goes to a place in another telling. `leave` is called while it is still at the present one.
    fn tell(
        &mut self,
        cx: &mut Context,
        mark: Bookmark,
        leave: impl FnOnce(&mut Self, &mut Context) + 'static,
    ) -> Reply {
        self.player.is_playing = false;
        let whole = self.whole.clone();
        self.travel(cx, "Telling the proof", move |budget| mark.find(&whole, budget), leave)
    }

    /// Changes between the history and the theorem's finished proof.
    fn reorder(&mut self, cx: &mut Context) -> Reply {
        let here = self.citing.first().cloned().unwrap_or(self.place.bookmark());
        let told = here.told.is_none().then_some(None);
        let mark = self.other.clone().unwrap_or(Bookmark { told, scene: 0, beat: 0 });
        self.tell(cx, mark, |replay, _| (replay.other, replay.citing) = (Some(here), Vec::new()))
    }

    /// The lemmas that the scene's line or the selected one cites.
    fn cited(&self) -> Vec<String> {
        let (proof, folding) = (self.place.session.proof(), &self.view.folding);
        let step = self.place.scenes.main_step(self.place.scene);
        let step = step.filter(|step| step.lemma() == self.place.session.selected());
        let made = step.filter(|_| self.view.selected() == self.focus);
        let made = made.and_then(|step| proof.node(step.node()).ok());
        let lines = [self.view.node(proof)].into_iter().chain(made);
        let rules = lines.flat_map(|line| [line].into_iter().chain(folding.inside(line)));
        let names = rules.filter_map(Node::lemma).map(|lemma| lemma.name().to_owned());
        names.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// Tells the finished proof of a lemma. With no name, that is the one that is cited here.
    fn enter_lemma(&mut self, cx: &mut Context, name: &str) -> Reply {
        let mut names = if name.is_empty() { self.cited() } else { vec![name.to_owned()] };
        if let [name] = &names[..] {
            let mark = Bookmark { told: Some(Some(name.clone())), scene: 0, beat: 0 };
            return self.tell(cx, mark, |replay, cx| {
                replay.citing.push(replay.place.bookmark());
                cx.say(format!("`{}` goes back.", cx.key(Self::NAME, "close")));
            });
        }
        if names.is_empty() {
            names = self.whole.lemma_names().map(str::to_owned).collect();
        }
        require(!names.is_empty(), "this session has no lemma")?;
        let choices = names.iter().map(|name| Choice::command(name, format!("lemma {name}")));
        cx.open(Menu::new("Lemmas", choices));
        Ok(())
    }

    fn close(&mut self, cx: &mut Context) -> Reply {
        match self.citing.last() {
            Some(mark) => self.tell(cx, mark.clone(), |replay, _| drop(replay.citing.pop())),
            None => context::close(self, cx),
        }
    }

    fn take_over(&mut self, cx: &mut Context) -> Reply {
        cx.wait()?;
        self.player.is_playing = false;
        let mut doc =
            Document::new(Session::clone(&self.place.session), &format!("{} (copy)", self.name));
        doc.view = self.view.clone();
        cx.edit(doc);
        cx.say("This copy is yours to edit. The file stays as it is; `:w FILE` saves the copy.");
        Ok(())
    }

    /// The proof as it stands, for another mode to look at.
    fn lend(&mut self) -> Subject {
        self.player.is_playing = false;
        Subject::Replayed(self.place.session.clone())
    }

    fn select(&mut self, lines: isize) -> Reply {
        self.view.advance(self.place.session.proof(), lines);
        Ok(())
    }
}

impl Mode for Replay {
    const NAME: &'static str = "replay";
    const COMMANDS: &'static [Usage] = &[
        Usage { syntax: "goto STEP", about: "Jump to a step. The number alone does so too." },
        Usage { syntax: "lemma [NAME]", about: "Tell the finished proof of a lemma." },
        Usage { syntax: "note [TEXT]", about: "Set or remove the note that is shown." },
        export::USAGE,
    ];
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new(
            "next",
            "right l enter pagedown",
            "Show the next beat or step.",
            Self::next,
        )
        .bar("next"),
        Action::<Self>::new(
            "next-step",
            "]",
            "Skip to the end of this step, or of the next.",
            Self::next_step,
        )
        .bar("skip"),
        Action::<Self>::new(
            "back",
            "left h backspace pageup",
            "Go back a beat or a step.",
            Self::back,
        )
        .bar("back"),
        Action::<Self>::new("previous-step", "[", "Go back a whole step.", Self::previous_step),
        Action::<Self>::new(
            "order",
            "t",
            "Tell the finished proof in order, or the history again.",
            Self::reorder,
        ),
        Action::<Self>::new("lemma", "L", "Enter the lemma that is cited here.", |r, cx| {
            r.enter_lemma(cx, "")
        }),
        Action::<Self>::new(
            "note",
            "E",
            "Correct, add or remove the note that is shown.",
            Self::edit_note,
        ),
        Action::<Self>::new("play", "space p", "Play or pause.", Self::play).bar("play"),
        Action::<Self>::new("close", "esc", "Leave the lemma, or the replay.", Self::close)
            .bar("leave"),
        Action::<Self>::new("edit", "e", "Take over from here, in a copy.", Self::take_over)
            .bar("take over"),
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
        Action::<Self>::new(
            "layout",
            "|",
            "Put the board beside the proof, below it, or away.",
            |r, cx| {
                cx.settings.arrangement = Some(r.panes.next_arrangement());
                Ok(())
            },
        ),
        Action::<Self>::new("step", "s", "Take the selected inference apart.", |r, cx| {
            cx.wait()?;
            step::open(cx, r.lend(), r.view.selected())
        }),
        Action::<Self>::new("walk", "w", "Walk an infinite path.", |r, cx| {
            walk::open(cx, r.lend(), r.view.clone())
        }),
    ];

    fn title(&self, _cx: &Context) -> Option<String> {
        let session = &self.place.session;
        let lemma = session.selected().map(|name| format!(", in lemma {name}"));
        Some(format!(
            "Replay of {} in {}{}; {}",
            self.name,
            session.setup().system,
            lemma.unwrap_or_default(),
            self.player.state()
        ))
    }

    fn draw(&mut self, cx: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        self.draw_screen(cx, canvas, area);
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        let shown = |_: &Context| Ok(Exported::proof(self.place.session.clone(), &self.view));
        if let Some(reply) = export::command(cx, line, shown) {
            return Some(reply);
        }
        let number = match text::first_word(line) {
            (word, rest) if word.eq_ignore_ascii_case("goto") => rest,
            (word, rest) if word.eq_ignore_ascii_case("lemma") => {
                return Some(self.enter_lemma(cx, rest));
            }
            (word, rest) if word.eq_ignore_ascii_case("note") => {
                return Some(self.set_note(cx, rest));
            }
            (word, "") if word.starts_with(|c: char| c.is_ascii_digit()) => word,
            _ => return None,
        };
        let last = self.place.scenes.last();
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
                return self.go(cx, (cell * self.place.scenes.last() + cells / 2) / cells.max(1));
            }
            Pointer::Click(at) => {
                let node = self.view.node_at(at).unwrap_or(self.view.selected());
                self.view.select(self.place.session.proof(), node);
            }
            Pointer::Wheel(at, by) if self.panes.board.contains(at) => {
                self.panes.scroll.shift(by, 0)
            }
            Pointer::Wheel(_, by) => return self.select(by),
        }
        Ok(())
    }

    fn pace(&self) -> Option<Duration> {
        self.player.pace()
    }

    fn tick(&mut self, cx: &mut Context) -> Reply {
        self.ticks += 1;
        let Place { scenes, scene, story, beat, .. } = &self.place;
        let note = scenes.note(*scene).filter(|_| *beat == 0).map_or(0, str::len);
        let reading = note / NOTE_IN_A_TICK + story.words(*beat).len() / SENTENCE_IN_A_TICK;
        if !self.player.is_playing || self.ticks <= reading {
            return Ok(());
        }
        self.show(cx, self.place.next())
    }

    fn task_stopped(&mut self) {
        self.player.is_playing = false;
    }
}
