//! The stack of modes, and the way that input takes through it.

mod requests;

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::action::Reply;
use super::desk::{Desk, Errand, Request};
use super::editor::Editor;
use super::global::Global;
use super::jobs::{Finish, Purpose};
use super::key::Key;
use super::mode::{Deed, Layer, Pointer, Typed};
use super::settings::Environment;
use super::{Start, documents, teach};
use crate::base::Refusal;
use crate::systems::Catalogue;

/// What the user did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Key(Key),
    Paste(String),
    Pointer(Pointer),
    /// A command that had to wait.
    Command(String),
}

/// What wakes the editor.
pub(crate) enum Event {
    Input(Input),
    Finished(u64, Finish),
    Resized,
    Signal(i32),
    /// The terminal is gone.
    Closed,
}

/// Input waits this long for a task, so that a quick one seems to take no time at all.
const GRACE: Duration = Duration::from_millis(250);
/// How often a task's progress is drawn.
pub(super) const PROGRESS: Duration = Duration::from_millis(125);

/// The editor, apart from any terminal.
pub(super) struct App {
    pub(super) desk: Desk,
    pub(super) stack: Vec<Layer>,
    pub(super) panel: Option<Layer>,
    pub(super) global: Layer,
    pub(super) errand: Option<Errand>,
    pub(super) has_quit: bool,
    pub(super) panel_area: ratatui::layout::Rect,
    /// Whether the start screen is left out when the last mode closes.
    ends_with_mode: bool,
    input: VecDeque<Input>,
    /// The command that the input in hand came to, if it has to wait.
    deferred: Option<String>,
    ticked: Instant,
}

impl App {
    pub(super) fn new(
        catalogue: Arc<Catalogue>,
        start: Start,
        environment: Environment,
        events: Sender<Event>,
    ) -> Result<Self, Refusal> {
        let mut desk = Desk::new(catalogue, environment, events);
        match &start {
            Start::Home => desk.home(),
            Start::Open(path) => documents::open_at_start(&mut desk, path)?,
            Start::Replay(path) => documents::replay_at_start(&mut desk, path)?,
            Start::Tutorial(lesson) => teach::tutorial(&mut desk, *lesson)?,
            Start::Sandbox => teach::sandbox(&mut desk)?,
        }
        if matches!(start, Start::Home | Start::Open(_)) {
            let error = desk.requests.pop_if(|request| matches!(request, Request::Open(_)));
            documents::offer_recovery(&mut desk);
            desk.requests.extend(error);
        }
        let mut app = Self {
            desk,
            stack: Vec::new(),
            panel: None,
            global: Layer::new(Global),
            errand: None,
            has_quit: false,
            panel_area: ratatui::layout::Rect::ZERO,
            ends_with_mode: matches!(start, Start::Replay(_)),
            input: VecDeque::new(),
            deferred: None,
            ticked: Instant::now(),
        };
        app.conclude(Ok(()), None);
        Ok(app)
    }

    pub(super) fn receive(&mut self, event: Event) {
        match event {
            Event::Input(input) => self.input.push_back(input),
            Event::Finished(id, finish) => {
                if let Some(purpose) = self.desk.jobs.end(id) {
                    self.desk.is_waiting &= purpose != Purpose::Task;
                    let reply = finish(&mut self.desk);
                    self.conclude(reply, Some(self.deed("job")));
                }
            }
            Event::Resized | Event::Signal(_) | Event::Closed => {}
        }
        self.take_input();
    }

    /// How long it may sleep before [`App::wake`] is due. `None` is until something happens.
    pub(super) fn patience(&self) -> Option<Duration> {
        let shown = [Purpose::Task, Purpose::Verdict];
        let progress = shown.into_iter().find_map(|job| self.desk.jobs.get(job)).map(|_| PROGRESS);
        let tick = self.pace().map(|pace| pace.saturating_sub(self.ticked.elapsed()));
        let check = self.desk.work.as_ref().and_then(|work| work.check_due());
        [progress, tick, check].into_iter().flatten().min()
    }

    /// Does what is due after a while without input.
    pub(super) fn wake(&mut self) {
        if self.pace().is_some_and(|pace| self.ticked.elapsed() >= pace) {
            self.tick();
        }
        self.take_input();
        self.check();
    }

    /// Starts the checks that the live proof is due.
    pub(super) fn check(&mut self) {
        if let Err(refusal) = super::editor::check(&mut self.desk) {
            self.desk.complain(&refusal);
        }
    }

    fn pace(&self) -> Option<Duration> {
        self.stack.last()?.mode.pace()
    }

    pub(super) fn tick(&mut self) {
        self.ticked = Instant::now();
        let reply = self.stack.last_mut().map_or(Ok(()), |top| top.mode.tick(&mut self.desk));
        self.conclude(reply, None);
    }

    /// Works through the input as far as the running task allows.
    fn take_input(&mut self) {
        while !self.has_quit {
            let task = self.desk.jobs.get(Purpose::Task).map(|task| task.age());
            if task.is_some_and(|age| age < GRACE) {
                return;
            }
            if task.is_some() && self.desk.is_waiting {
                let stops = |input: &Input| matches!(input, Input::Key(key) if key.interrupts());
                let Some(place) = self.input.iter().position(stops) else { return };
                self.input.drain(..=place);
                self.close_floating();
                self.stop_task();
            }
            let Some(input) = self.input.pop_front() else { return };
            self.desk.is_waiting = false;
            self.handle(&input);
            if self.desk.is_waiting {
                self.desk.message = None;
                self.input.push_front(self.deferred.take().map_or(input, Input::Command));
            }
        }
    }

    fn stop_task(&mut self) {
        self.desk.jobs.stop(Purpose::Task);
        self.desk.after_saving.clear();
        self.desk.say("Stopped. Nothing was changed.");
    }

    fn handle(&mut self, input: &Input) {
        self.desk.message = None;
        if self.pace().is_none() {
            self.ticked = Instant::now();
        }
        let (reply, deed) = match input {
            Input::Key(key) => self.key(*key),
            Input::Command(line) => (self.desk.request(Request::Command(line.clone())), None),
            Input::Paste(text) => {
                let reply = self.typed(Typed::Paste(text)).unwrap_or_else(|| {
                    Err(Refusal::new("there is no place for text here; `:` opens the command line"))
                });
                (reply, None)
            }
            Input::Pointer(pointer @ (Pointer::Click(at) | Pointer::Wheel(at, _))) => {
                let deed = self.deed("pointer");
                let panel = self.panel.as_mut().filter(|_| self.panel_area.contains(*at));
                let layer = panel.or(self.stack.last_mut());
                (
                    layer.map_or(Ok(()), |layer| layer.mode.pointer(&mut self.desk, *pointer)),
                    Some(deed),
                )
            }
        };
        self.conclude(reply, deed);
    }

    fn typed(&mut self, typed: Typed<'_>) -> Option<Reply> {
        self.stack.last_mut()?.mode.typed(&mut self.desk, typed)
    }

    fn key(&mut self, key: Key) -> (Reply, Option<Deed>) {
        let floats = self.stack.last().is_some_and(|top| top.floats);
        if key.interrupts() && !floats && self.desk.jobs.get(Purpose::Task).is_some() {
            self.stop_task();
            return (Ok(()), None);
        }
        let is_text = self.stack.last().is_some_and(|top| top.types(key));
        let passes = |top: &Layer| key.character().is_some_and(|c| top.mode.passes(c));
        let is_passed = self.stack.last().is_some_and(passes);
        let act = |layer: Option<&mut Layer>, desk: &mut Desk| {
            let Layer { table, mode, .. } = layer?;
            let index = desk.settings.keys.find(table, key)?;
            let deed = Deed {
                context: table.context,
                action: table.entries[index].name,
                line: String::new(),
            };
            Some((mode.act(desk, index), Some(deed)))
        };
        act(self.stack.last_mut().filter(|_| !is_text), &mut self.desk)
            .or_else(|| {
                Some((
                    self.stack
                        .last_mut()
                        .filter(|_| !is_passed)?
                        .mode
                        .typed(&mut self.desk, Typed::Key(key))?,
                    None,
                ))
            })
            .or_else(|| act(self.panel.as_mut().filter(|_| !floats), &mut self.desk))
            .or_else(|| act(Some(&mut self.global), &mut self.desk))
            .unwrap_or_else(|| {
                (
                    Err(Refusal::new(format!(
                        "the key {key} does nothing here; `?` lists the keys"
                    ))),
                    None,
                )
            })
    }

    /// The top mode that is not a menu.
    pub(super) fn screen(&self) -> Option<&Layer> {
        self.stack.iter().rfind(|layer| !layer.floats)
    }

    fn deed(&self, action: &'static str) -> Deed {
        Deed {
            context: self.screen().map_or("", |layer| layer.table.context),
            action,
            line: String::new(),
        }
    }

    /// Shows a refusal, carries out what was requested, and lets the panel and the journal see the result.
    pub(super) fn conclude(&mut self, reply: Reply, deed: Option<Deed>) {
        if let Err(refusal) = &reply {
            self.desk.complain(refusal);
        }
        self.carry_out();
        if let Some((panel, deed)) = self.panel.as_mut().zip(deed).filter(|_| reply.is_ok()) {
            panel.mode.watch(&mut self.desk, &deed);
            self.carry_out();
        }
        if self.stack.is_empty() && !self.has_quit {
            self.desk.requests.push(match &self.desk.work {
                Some(_) => Request::Open(Layer::new(Editor)),
                None if self.ends_with_mode => Request::Quit,
                None => Request::Home,
            });
            self.carry_out();
        }
        // What waits for a save is called off if that is no longer being asked about or made.
        if !self.stack.last().is_some_and(|top| top.floats) && !self.desk.is_busy() {
            self.desk.after_saving.clear();
        }
        documents::keep_safe(&mut self.desk);
    }
}
