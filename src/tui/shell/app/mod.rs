//! The stack of modes, and the way that input takes through it.

mod leaving;
mod requests;

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crate::base::Refusal;
use crate::base::host::Instant;
use crate::systems::Catalogue;
use crate::tui::Start;
use crate::tui::modes::editor::Editor;
use crate::tui::modes::global::Global;
use crate::tui::modes::{documents, help, teach};
use crate::tui::state::action::Reply;
use crate::tui::state::context::{Context, Layer, Request, TerminalRequest};
use crate::tui::state::jobs::JobKind;
use crate::tui::state::keymap::Keymap;
use crate::tui::state::mode::{Activity, Pointer, Typed};
use crate::tui::state::settings::Environment;
use crate::tui::widgets::key::Key;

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
    Finished(u64),
    Resized,
    #[cfg(all(unix, feature = "terminal"))]
    Signal(i32),
    /// The terminal is gone.
    Closed,
}

/// Input waits this long for a task, so that a quick one seems to take no time at all.
const GRACE: Duration = Duration::from_millis(250);
/// How often a task's progress is drawn.
pub(crate) const PROGRESS: Duration = Duration::from_millis(125);

/// The editor, apart from any terminal.
pub(crate) struct App {
    pub(crate) cx: Context,
    pub(crate) stack: Vec<Layer>,
    pub(crate) panel: Option<Layer>,
    pub(crate) global: Layer,
    pub(crate) terminal_request: Option<TerminalRequest>,
    pub(crate) has_quit: bool,
    pub(crate) panel_area: ratatui::layout::Rect,
    /// Whether the start screen is left out when the last mode closes.
    ends_with_mode: bool,
    input: VecDeque<Input>,
    /// The command that the input in hand came to, if it has to wait.
    deferred: Option<String>,
    ticked: Instant,
}

impl App {
    pub(crate) fn new(
        catalogue: Arc<Catalogue>,
        start: Start,
        environment: Environment,
        events: Sender<Event>,
    ) -> Result<Self, Refusal> {
        // If nobody listens, the editor has ended.
        let notify = Arc::new(move |job| _ = events.send(Event::Finished(job)));
        let mut cx = Context::new(catalogue, environment, Keymap::new(help::tables()), notify);
        match &start {
            Start::Home => cx.home(),
            Start::Open(path) => documents::open_at_start(&mut cx, path)?,
            Start::Replay(path) => documents::replay_at_start(&mut cx, path)?,
            Start::Tutorial(lesson) => teach::tutorial(&mut cx, *lesson)?,
            Start::Lessons(path) => teach::open_lessons(&mut cx, path)?,
            Start::Drill { seed, round } => teach::drill(&mut cx, *seed, *round, false)?,
            Start::ProofDrill { seed, round } => teach::drill(&mut cx, *seed, *round, true)?,
            Start::Workbook { lesson, file } => teach::open_workbook(&mut cx, lesson, file)?,
            Start::HandedIn { file, task } => documents::open_handed_in(&mut cx, file, *task)?,
            Start::Sandbox => teach::sandbox(&mut cx)?,
        }
        if matches!(start, Start::Home | Start::Open(_) | Start::Workbook { .. }) {
            let error = cx.requests.pop_if(|request| matches!(request, Request::Open(_)));
            documents::offer_recovery(&mut cx);
            cx.requests.extend(error);
        }
        let mut app = Self {
            cx,
            stack: Vec::new(),
            panel: None,
            global: Layer::new(Global),
            terminal_request: None,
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

    pub(crate) fn receive(&mut self, event: Event) {
        match event {
            Event::Input(input) => self.input.push_back(input),
            Event::Finished(id) => {
                if let Some((kind, finish)) = self.cx.jobs.end(id) {
                    self.cx.is_waiting &= kind != JobKind::Task;
                    let reply = finish(&mut self.cx);
                    self.conclude(reply, Some(self.activity("job")));
                }
            }
            _ => {}
        }
        self.take_input();
    }

    /// Runs a command that a button stands for, in place of whatever menu is open.
    #[cfg(browser)]
    pub(crate) fn interject(&mut self, line: String) {
        self.close_floating();
        self.receive(Event::Input(Input::Command(line)));
    }

    /// How long it may sleep before [`App::wake`] is due. `None` is until something happens.
    pub(crate) fn patience(&self) -> Option<Duration> {
        let shown = [JobKind::Task, JobKind::Verdict];
        let progress = shown.into_iter().find_map(|job| self.cx.jobs.get(job)).map(|_| PROGRESS);
        let tick = self.pace().map(|pace| pace.saturating_sub(self.ticked.elapsed()));
        let check = self.cx.doc.as_ref().and_then(|doc| doc.check_due());
        [progress, tick, check].into_iter().flatten().min()
    }

    /// Does what is due after a while without input.
    pub(crate) fn wake(&mut self) {
        if self.pace().is_some_and(|pace| self.ticked.elapsed() >= pace) {
            self.tick();
        }
        self.take_input();
        self.check();
    }

    /// Starts the checks that the live proof is due.
    pub(crate) fn check(&mut self) {
        if let Err(refusal) = crate::tui::modes::editor::check(&mut self.cx) {
            self.cx.complain(&refusal);
        }
    }

    fn pace(&self) -> Option<Duration> {
        self.cx
            .animation
            .pace()
            .or_else(|| self.stack.last().filter(|_| !self.cx.is_busy())?.mode.pace())
    }

    pub(crate) fn tick(&mut self) {
        self.ticked = Instant::now();
        if self.cx.animation.pace().is_some() {
            return self.cx.animation.tick();
        }
        let reply = self.stack.last_mut().map_or(Ok(()), |top| top.mode.tick(&mut self.cx));
        self.conclude(reply, None);
    }

    /// Works through the input as far as the running task allows.
    fn take_input(&mut self) {
        while !self.has_quit {
            let task = self.cx.jobs.get(JobKind::Task).map(|task| task.age());
            if task.is_some_and(|age| age < GRACE) {
                return;
            }
            if task.is_some() && self.cx.is_waiting {
                let stops = |input: &Input| matches!(input, Input::Key(key) if key.interrupts());
                let Some(place) = self.input.iter().position(stops) else { return };
                self.input.drain(..=place);
                self.close_floating();
                self.stop_task();
            }
            let Some(input) = self.input.pop_front() else { return };
            self.cx.is_waiting = false;
            self.handle(&input);
            if self.cx.is_waiting {
                self.cx.message = None;
                self.input.push_front(self.deferred.take().map_or(input, Input::Command));
            }
        }
    }

    pub(crate) fn stop_all_jobs(&mut self) {
        self.stop_task();
        self.cx.jobs.stop_all();
        self.take_input();
    }

    fn stop_task(&mut self) {
        self.cx.jobs.stop(JobKind::Task);
        self.stack.iter_mut().for_each(|layer| layer.mode.task_stopped());
        self.cx.after_saving.clear();
        self.cx.say("Stopped. Nothing was changed.");
    }

    fn handle(&mut self, input: &Input) {
        self.cx.message = None;
        self.cx.animate(0);
        if self.stack.last().is_none_or(|top| top.mode.pace().is_none()) {
            self.ticked = Instant::now();
        }
        let (reply, activity) = match input {
            Input::Key(key) => self.key(*key),
            Input::Command(line) => (self.cx.request(Request::Command(line.clone())), None),
            Input::Paste(text) => {
                let reply = self.typed(Typed::Paste(text)).unwrap_or_else(|| {
                    Err(Refusal::new("there is no place for text here; `:` opens the command line"))
                });
                (reply, None)
            }
            Input::Pointer(pointer @ (Pointer::Click(at) | Pointer::Wheel(at, _))) => {
                let activity = self.activity("pointer");
                let panel = self.panel.as_mut().filter(|_| self.panel_area.contains(*at));
                let layer = panel.or(self.stack.last_mut());
                (
                    layer.map_or(Ok(()), |layer| layer.mode.pointer(&mut self.cx, *pointer)),
                    Some(activity),
                )
            }
        };
        self.conclude(reply, activity);
    }

    fn typed(&mut self, typed: Typed<'_>) -> Option<Reply> {
        self.stack.last_mut()?.mode.typed(&mut self.cx, typed)
    }

    fn key(&mut self, key: Key) -> (Reply, Option<Activity>) {
        let floats = self.stack.last().is_some_and(|top| top.floats);
        if key.interrupts() && !floats && self.cx.jobs.get(JobKind::Task).is_some() {
            self.stop_task();
            return (Ok(()), None);
        }
        let is_text = self.stack.last().is_some_and(|top| top.types(key));
        let passes = |top: &Layer| key.character().is_some_and(|c| top.mode.passes(c));
        let is_passed = self.stack.last().is_some_and(passes);
        let act = |layer: Option<&mut Layer>, cx: &mut Context| {
            let Layer { table, mode, .. } = layer?;
            let index = cx.settings.keys.find(table, key)?;
            let activity = Activity {
                mode: table.name,
                action: table.entries[index].name,
                line: String::new(),
            };
            Some((mode.act(cx, index), Some(activity)))
        };
        act(self.stack.last_mut().filter(|_| !is_text), &mut self.cx)
            .or_else(|| {
                Some((
                    self.stack
                        .last_mut()
                        .filter(|_| !is_passed)?
                        .mode
                        .typed(&mut self.cx, Typed::Key(key))?,
                    None,
                ))
            })
            .or_else(|| act(self.panel.as_mut().filter(|_| !floats), &mut self.cx))
            .or_else(|| act(Some(&mut self.global), &mut self.cx))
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
    pub(crate) fn screen(&self) -> Option<&Layer> {
        self.stack.iter().rfind(|layer| !layer.floats)
    }

    fn activity(&self, action: &'static str) -> Activity {
        Activity {
            mode: self.screen().map_or("", |layer| layer.table.name),
            action,
            line: String::new(),
        }
    }

    /// Shows a refusal, carries out what was requested, and lets the panel and the journal see the result.
    pub(crate) fn conclude(&mut self, reply: Reply, activity: Option<Activity>) {
        if let Err(refusal) = &reply {
            self.cx.complain(refusal);
        }
        self.carry_out();
        if let Some((panel, activity)) = self.panel.as_mut().zip(activity).filter(|_| reply.is_ok())
        {
            panel.mode.watch(&mut self.cx, &activity);
            self.carry_out();
        }
        if self.stack.is_empty() && !self.has_quit {
            self.cx.requests.push(match &self.cx.doc {
                Some(_) => Request::Open(Layer::new(Editor)),
                None if self.ends_with_mode => Request::Quit,
                None => Request::Home,
            });
            self.carry_out();
        }
        // What waits for a save is called off if that is no longer being asked about or made.
        if !self.stack.last().is_some_and(|top| top.floats) && !self.cx.is_busy() {
            self.cx.after_saving.clear();
        }
        documents::update_journal(&mut self.cx);
    }
}
