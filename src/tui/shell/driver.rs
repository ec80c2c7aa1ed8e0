//! The editor without a terminal: keys in, screen out.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use unicode_width::UnicodeWidthStr;

use super::app::{App, Event, Input};
use crate::base::Refusal;
use crate::session::Session;
use crate::systems::Catalogue;
use crate::tui::Start;
use crate::tui::state::document::Document;
use crate::tui::state::mode::Pointer;
use crate::tui::state::settings::Environment;
use crate::tui::widgets::key::{Key, KeyCode};

/// Runs the editor without a terminal, for tests, benchmarks and pictures.
///
/// ```
/// use safra::systems::Catalogue;
/// use safra::tui::{Driver, Start};
///
/// let mut editor = Driver::new(Catalogue::standard(), Start::Home)?;
/// editor.keys("nu X. []X<enter>:nu<enter>:mod<enter>:link<enter>");
/// assert!(editor.screen().contains("no invariant"));
/// # Ok::<(), safra::base::Refusal>(())
/// ```
pub struct Driver {
    pub(super) app: App,
    events: Receiver<Event>,
    buffer: Buffer,
    waits: bool,
    pub(super) patience: Duration,
}

impl Driver {
    /// An editor of 80×24 that reads no settings and keeps no journal.
    pub fn new(catalogue: impl Into<Arc<Catalogue>>, start: Start) -> Result<Self, Refusal> {
        Self::within(Environment::default(), catalogue, start)
    }

    /// An editor of 80×24 with these folders for its settings and its journal.
    pub fn within(
        environment: Environment,
        catalogue: impl Into<Arc<Catalogue>>,
        start: Start,
    ) -> Result<Self, Refusal> {
        let (sender, events) = mpsc::channel();
        let app = App::new(catalogue.into(), start, environment, sender)?;
        let mut driver =
            Self { app, events, buffer: Buffer::default(), waits: true, patience: Duration::MAX };
        driver.resize(80, 24);
        Ok(driver)
    }

    /// An editor of 80×24 in which `session` is open.
    pub fn editing(session: Session) -> Result<Self, Refusal> {
        let mut driver = Self::new(session.catalogue().clone(), Start::Home)?;
        driver.open(session, "proof");
        Ok(driver)
    }

    /// Opens `session` as a file called `name` would be.
    pub fn open(&mut self, session: Session, name: &str) {
        self.app.cx.edit(Document::new(session, name));
        self.app.conclude(Ok(()), None);
        self.settle();
    }

    /// Whether input returns only when background work and animations have ended, as it does at first.
    pub fn set_waiting(&mut self, waits: bool) {
        self.waits = waits;
    }

    /// Stops background work that it has waited for this long, as a user would with `esc`. At first
    /// it waits for ever, and a command such as `annotate` has no time limit of its own.
    pub fn set_patience(&mut self, patience: Duration) {
        self.patience = patience;
    }

    /// Gives the screen another size.
    pub fn resize(&mut self, width: u16, height: u16) {
        self.buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.settle();
    }

    /// Presses keys, drawing a frame after each. A character is its own key, and others are named
    /// in angle brackets: `<enter>`, `<esc>`, `<up>`, `<ctrl-r>`.
    pub fn keys(&mut self, keys: &str) {
        script(keys).for_each(|key| self.give(Input::Key(key)));
    }

    /// Pastes text, as a terminal with bracketed paste does.
    pub fn paste(&mut self, text: &str) {
        self.give(Input::Paste(text.to_owned()));
    }

    /// Clicks a cell, counted from 0.
    pub fn click(&mut self, x: u16, y: u16) {
        self.give(Input::Pointer(Pointer::Click(Position::new(x, y))));
    }

    /// Turns the wheel over a cell, downwards if `notches` is positive.
    pub fn wheel(&mut self, x: u16, y: u16, notches: isize) {
        self.give(Input::Pointer(Pointer::Wheel(Position::new(x, y), notches)));
    }

    /// Lets the time of one step of an animation pass.
    pub fn tick(&mut self) {
        self.app.tick();
        self.settle();
    }

    /// The text on the screen, without spaces at the ends of lines.
    pub fn screen(&self) -> String {
        let line = |cells: &[ratatui::buffer::Cell]| {
            let (mut text, mut column) = (String::new(), 0);
            while let Some(cell) = cells.get(column) {
                text.push_str(cell.symbol());
                column += cell.symbol().width().max(1);
            }
            text.trim_end().to_owned() + "\n"
        };
        self.buffer.content.chunks(usize::from(self.buffer.area.width).max(1)).map(line).collect()
    }

    /// The screen with its styles.
    pub fn buffer(&self) -> &Buffer {
        &self.buffer
    }

    /// The session that is being edited.
    pub fn session(&self) -> Option<&Session> {
        self.app.cx.doc.as_ref().map(|doc| &doc.session)
    }

    /// The number of the selected node of that session.
    pub fn selected(&self) -> Option<usize> {
        self.app.cx.doc.as_ref().map(|doc| doc.view.selected())
    }

    /// The name of the mode that has the keys, such as `proof` or `start`.
    pub fn context(&self) -> &str {
        self.app.stack.last().map_or("", |top| top.table.name)
    }

    /// Whether it would sleep until the next key, using no processor time.
    pub fn is_idle(&self) -> bool {
        self.app.patience().is_none() && self.app.cx.jobs.is_empty()
    }

    /// Whether the user has quit.
    pub fn has_quit(&self) -> bool {
        self.app.has_quit
    }

    pub(super) fn give(&mut self, input: Input) {
        self.app.receive(Event::Input(input));
        self.settle();
    }

    pub(super) fn settle(&mut self) {
        if self.waits {
            self.app.cx.animate(0);
        }
        self.draw();
        while self.waits && !self.app.has_quit {
            let was_due = self.app.cx.doc.as_ref().is_some_and(|doc| doc.check_due().is_some());
            self.app.check();
            if !self.app.cx.jobs.is_empty() {
                match self.events.recv_timeout(self.patience) {
                    Ok(event) => self.app.receive(event),
                    Err(_) => self.app.stop_all_jobs(),
                }
            } else if !was_due {
                return;
            }
            self.app.cx.animate(0);
            self.draw();
        }
    }

    fn draw(&mut self) {
        self.buffer.reset();
        self.app.draw(&mut self.buffer);
    }
}

/// The keys that [`Driver::keys`] presses.
pub(super) fn script(mut keys: &str) -> impl Iterator<Item = Key> {
    std::iter::from_fn(move || {
        let first = keys.chars().next()?;
        let named = keys.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        let named = named.filter(|(name, _)| name.len() > 1 && name.is_ascii());
        let plain = (Key::plain(KeyCode::Char(first)), &keys[first.len_utf8()..]);
        let key;
        (key, keys) =
            named.and_then(|(name, rest)| Some((name.parse().ok()?, rest))).unwrap_or(plain);
        Some(key)
    })
}
